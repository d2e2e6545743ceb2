/* Braking makes a drone late on its old route, where others may be due to pass just behind it. So
 * several moments to brake are tried. */

#include "reroute/skein-lead.h"

#include "model/skein-motion-recovery.h"
#include "model/skein-pace.h"
#include "reroute/skein-harm.h"
#include "reroute/skein-wing-lead.h"

#include <string.h>

/* How late a drone may come to rest, for the whole flight still to be one that it can fly. */
#define MAX_LATE_S 1.0

/* After the event. */
static const double brakes_after_s[] = { 0, 2, 4, 6, 8, 10, 13, 16, 20, 24, 28, 33, 38, 45 };

/* The least time that a move takes in the wind as it begins, were it to change speed at once. */
static double
time_in_wind_s (const SkeinTask *task, SkeinPoint from, SkeinPoint to)
{
  g_autoptr (GArray) track = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  SkeinAircraft ideal = *task->performance->type;
  SkeinPerformance performance = *task->performance;
  SkeinPathPoint path[] = { { from.x, from.y, from.z }, { to.x, to.y, to.z } };

  ideal.autopilot = SKEIN_AUTOPILOT_NONE;
  performance.type = &ideal;
  skein_pace_fly (&(SkeinPace){ &performance, task->air },
                  &(SkeinMotionStart){ from.t + 0.001, TRUE }, path, 2, track);
  return g_array_index (track, SkeinPoint, 1).t - from.t;
}

/* A sudden headwind holds a drone back as it begins to brake, and it makes most of that good near
 * rest. If not, @stopped is left as it is, and is past the airspeed. */
static void
hold_back (const SkeinTask *task, GArray *stopped, double now_s)
{
  const SkeinPoint *planned = (const SkeinPoint *)stopped->data;
  SkeinTrack track = skein_track_view (stopped);
  g_auto (SkeinTrack) ahead = skein_track_copy_from (&track, now_s), held = { 0 };
  SkeinDeparture departure;

  if (skein_task_measure (task, &ahead, INFINITY).top_airspeed_mps
      <= task->performance->type->airspeed_mps)
    return;
  held = skein_track_copy (&track);
  for (guint k = held.n_points - ahead.n_points + 1; k < held.n_points; k++)
    {
      SkeinPoint before = held.points[k - 1];
      double lasts_s = skein_point_distance (before, planned[k]) > 0
                           ? time_in_wind_s (task, before, planned[k])
                           : planned[k].t - planned[k - 1].t;

      held.points[k].t = skein_max (planned[k].t, skein_round_up_to_ms (before.t + lasts_s));
    }
  departure = skein_motion_find_departure (task->performance, held.points, held.n_points);
  if (departure.is_flyable && fabs (departure.late_s) <= MAX_LATE_S)
    memcpy (stopped->data, held.points, held.n_points * sizeof (SkeinPoint));
}

static SkeinHarm
measure (const SkeinWorld *world,
         const SkeinDrone *drone,
         GArray *stopped,
         double now_s,
         const SkeinIndex *aircraft)
{
  SkeinPoint later = g_array_index (stopped, SkeinPoint, stopped->len - 1);
  g_auto (SkeinTrack) ahead = { 0 };
  SkeinTask roomy = drone->whole_task;
  SkeinPerformance performance = *roomy.performance;
  double too_fast_s = 0;
  SkeinTrack track;

  later.t += SKEIN_GETAWAY_S;
  track = skein_track_view (g_array_append_val (stopped, later));
  ahead = skein_track_copy_from (&track, now_s);
  g_array_set_size (stopped, stopped->len - 1);

  /* A speed that the wind no longer allows is as bad as time in a zone. */
  if (world->air.wind != NULL)
    too_fast_s = skein_task_measure (&drone->whole_task, &ahead, INFINITY).airspeed.duration_s;

  /* With room for its intent, and a little short of room for the other's, which a plan has. */
  performance.buffer = skein_buffer_with_intent_room (performance.buffer);
  roomy.performance = &performance;
  return (SkeinHarm){ .closeness = skein_harm_measure (world, &roomy, &ahead, aircraft).closeness,
                      .in_zones_s =
                          skein_harm_measure (world, &drone->whole_task, &ahead, NULL).in_zones_s
                          + too_fast_s };
}

/* Where it is about to brake for an earlier event, a stop can come out nearer than it can make. */
static gboolean
can_stop_so (const SkeinDrone *drone, const GArray *stopped)
{
  return skein_motion_find_departure (drone->whole_task.performance,
                                      (const SkeinPoint *)stopped->data, stopped->len)
      .is_flyable;
}

static GArray *
list_brakings (const SkeinWorld *world,
               const SkeinDrone *drone,
               double now_s,
               const SkeinIndex *aircraft,
               guint max_count)
{
  const SkeinTrack *old = &drone->old_track;
  g_autoptr (GArray) stopped = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  GArray *leads = g_array_new (FALSE, FALSE, sizeof (SkeinTrack));
  SkeinHarm least = { 0 };

  g_array_set_clear_func (leads, (GDestroyNotify)skein_track_clear);
  for (guint k = 0; k < G_N_ELEMENTS (brakes_after_s); k++)
    {
      double time_s = now_s + brakes_after_s[k];
      SkeinTrack track, lead;
      SkeinHarm harm;
      gboolean is_better;

      if (time_s >= skein_track_get_end (old).t
          || !skein_motion_cut_short (drone->whole_task.performance, old->points, old->n_points,
                                      time_s, stopped))
        break;
      if (k == 0 && world->air.wind != NULL
          && skein_motion_has_autopilot (drone->whole_task.performance))
        hold_back (&drone->whole_task, stopped, now_s);
      harm = measure (world, drone, stopped, now_s, aircraft);
      is_better = k == 0 || skein_harm_compare (harm, least) < 0;
      if (!is_better && !skein_harm_is_none (harm))
        continue;
      /* Another drone can still be asked to give way, but a zone cannot. */
      if (k > 0 && (harm.in_zones_s > least.in_zones_s || !can_stop_so (drone, stopped)))
        continue;
      if (is_better)
        {
          g_array_set_size (leads, 0);
          least = harm;
        }
      track = skein_track_view (stopped);
      lead = skein_track_copy_from (&track, now_s);
      g_array_append_val (leads, lead);
      if (skein_harm_is_none (least) && leads->len == max_count)
        break;
    }
  return leads;
}

GArray *
skein_lead_list (const SkeinWorld *world,
                 const SkeinDrone *drone,
                 double now_s,
                 const SkeinIndex *aircraft,
                 guint max_count)
{
  if (skein_drone_has_wings (drone))
    return skein_wing_lead_list (world, drone, now_s, max_count);
  return list_brakings (world, drone, now_s, aircraft, max_count);
}
