/* Reads from the part of a flight that is flown how much of its service, its endurance and its
 * battery is left. */

#include "reroute/skein-drone.h"

#include "conflict/skein-rules.h"

/* Lower than this under the floor, a drone is in a column that it may only leave by the top. */
#define IN_COLUMN_M 0.3

void
skein_drone_clear (SkeinDrone *drone)
{
  g_clear_pointer (&drone->fault, g_free);
  skein_track_clear (&drone->old_track);
  skein_track_clear (&drone->old_rest);
  skein_track_clear (&drone->lead);
  skein_route_clear (&drone->intent.route);
  g_clear_pointer (&drone->graces, g_array_unref);
  g_clear_pointer (&drone->group, g_ptr_array_unref);
}

/* Returns when its service was done, or INFINITY if it is not. */
static double
review_service (SkeinDrone *drone, const SkeinTrack *flown)
{
  SkeinTask *task = &drone->whole_task;
  SkeinPoint stop = task->stops[0];
  SkeinVisit visit = skein_rules_find_visit (flown, stop, -INFINITY);
  double since_s = visit.since_s;

  if (isfinite (visit.done_s))
    {
      task->n_stops = 0;
      task->is_unloaded = TRUE;
      return visit.done_s;
    }
  if (since_s < task->origin.t)
    {
      drone->hover = task->origin;
      drone->hover.t = stop.t - (task->origin.t - since_s);
      task->stops = &drone->hover;
      task->stays_in_column = TRUE;
    }
  return INFINITY;
}

/* Under the floor it could not go anywhere else by the rules, so it lands where it is. */
static void
review_landing (SkeinDrone *drone, const SkeinWorld *world)
{
  SkeinTask *task = &drone->whole_task;
  const SkeinTrack *old = &drone->old_track;
  SkeinVec2 here = skein_point_xy (task->origin);

  if (task->n_stops > 0
      || task->origin.z - skein_world_ground_m (world, here) > task->band_m.from - IN_COLUMN_M)
    return;
  for (guint k = old->n_points; k > 0 && old->points[k - 1].t >= drone->lead.points[0].t; k--)
    if (skein_vec2_distance (here, skein_point_xy (old->points[k - 1])) > SKEIN_POSITION_SLACK_M
        && (k == old->n_points || old->points[k - 1].t > task->origin.t))
      return;
  drone->pad = here;
  task->goals = &drone->pad;
  task->n_goals = 1;
  task->stays_in_column = TRUE;
}

void
skein_drone_set_lead (SkeinDrone *drone, const SkeinWorld *world, SkeinTrack lead)
{
  g_auto (SkeinTrack) flown = skein_track_join (&drone->old_track, &lead);
  SkeinTask *task = &drone->whole_task;
  double served_s = INFINITY;

  skein_track_clear (&drone->lead);
  drone->lead = lead;
  *task = drone->first_task;
  task->airborne = TRUE;
  task->lead = lead;
  task->origin = skein_track_get_end (&lead);
  task->endurance_s -= task->origin.t - flown.points[0].t;
  if (task->n_stops > 0)
    served_s = review_service (drone, &flown);
  if (isfinite (task->energy_wh))
    task->energy_wh -= skein_task_find_energy_wh (&drone->first_task, &flown, served_s);
  review_landing (drone, world);
}
