/* Braking makes a drone late on its old route, where others may be due to pass just behind it. So
 * several moments to brake are tried. */

#include "reroute/skein-lead.h"

#include "model/skein-motion-recovery.h"
#include "reroute/skein-harm.h"

/* After the event. */
static const double brakes_after_s[] = { 0, 2, 4, 6, 8, 10, 13, 16, 20, 24, 28, 33, 38, 45 };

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

  later.t += SKEIN_GETAWAY_S;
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

GArray *
skein_lead_list (const SkeinWorld *world,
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

      if (time_s >= skein_track_get_end (old).t
          || !skein_motion_cut_short (drone->whole_task.performance, old->points, old->n_points,
                                      time_s, stopped))
        break;
      harm = measure (world, drone, stopped, now_s, aircraft);
      /* Another drone can still be asked to give way, but a zone cannot. */
      if (k > 0 && harm.in_zones_s > least.in_zones_s)
        continue;
      if (k == 0 || skein_harm_compare (harm, least) < 0)
        {
          g_array_set_size (leads, 0);
          least = harm;
        }
      else if (!skein_harm_is_none (harm))
        continue;
      track = skein_track_view (stopped);
      lead = skein_track_copy_from (&track, now_s);
      g_array_append_val (leads, lead);
      if (skein_harm_is_none (least) && leads->len == max_count)
        break;
    }
  return leads;
}
