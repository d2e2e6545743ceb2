/* Braking makes a drone late on its old route, where others may be due to pass just behind it. So
 * several moments to brake are tried, and the first that harms nothing is taken. */

#include "reroute/skein-lead.h"

#include "model/skein-motion-recovery.h"
#include "reroute/skein-harm.h"

/* After the event. */
static const double brakes_after_s[] = { 0, 3, 6, 10, 15, 22, 30, 45 };

/* It takes about this long to get away again from where it has stopped. */
#define GETAWAY_S 6.0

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
  SkeinTrack track;

  later.t += GETAWAY_S;
  track = skein_track_view (g_array_append_val (stopped, later));
  ahead = skein_track_copy_from (&track, now_s);
  g_array_set_size (stopped, stopped->len - 1);

  /* With room for its intent, and a little short of room for the other's, which a plan has. */
  performance.buffer = skein_buffer_with_intent_room (performance.buffer);
  roomy.performance = &performance;
  return (SkeinHarm){ .closeness = skein_harm_measure (world, &roomy, &ahead, aircraft).closeness,
                      .in_zones_s =
                          skein_harm_measure (world, &drone->whole_task, &ahead, NULL).in_zones_s };
}

SkeinTrack
skein_lead_find (const SkeinWorld *world,
                 const SkeinDrone *drone,
                 double now_s,
                 const SkeinIndex *aircraft)
{
  const SkeinTrack *old = &drone->old_track;
  g_autoptr (GArray) stopped = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  SkeinHarm least = { 0 };
  SkeinTrack lead = { 0 };

  for (guint k = 0; k < G_N_ELEMENTS (brakes_after_s); k++)
    {
      double time_s = now_s + brakes_after_s[k];
      SkeinHarm harm;

      if (time_s >= skein_track_get_end (old).t
          || !skein_motion_cut_short (drone->whole_task.performance, old->points, old->n_points,
                                      time_s, stopped))
        break;
      harm = measure (world, drone, stopped, now_s, aircraft);
      if (k == 0 || skein_harm_compare (harm, least) < 0)
        {
          SkeinTrack track = skein_track_view (stopped);

          skein_track_clear (&lead);
          lead = skein_track_copy_from (&track, now_s);
          least = harm;
        }
      if (skein_harm_is_none (least))
        break;
    }
  return lead;
}
