/* A claim is a hover at the floor, at about the time that the task would be there if it flew
 * straight. Claim n of task k has the owner k + n × the number of tasks. */

#include "pathfinding/auto/skein-crowding.h"

/* How much later than on straight lines a flight is expected, as a share of its time so far. */
#define LATENESS 0.04
#define SPARE_S 1.0

static void
stake (SkeinFleet *fleet, guint task, guint number, SkeinPoint place, double lasts_s)
{
  const SkeinTask *claimant = &fleet->problem->tasks[task];
  SkeinPoint hover[] = { place, place };

  hover[0].t -= SPARE_S;
  hover[1].t += lasts_s + SPARE_S + LATENESS * (place.t - skein_task_get_start_s (claimant));
  skein_index_stage (fleet->claims, task + number * fleet->problem->n_tasks,
                     &(SkeinTrack){ hover, 2 }, claimant->performance->buffer, 0);
}

static SkeinPoint
get_top (const SkeinFleet *fleet, const SkeinTask *task, SkeinVec2 pad, double height_m)
{
  return (SkeinPoint){ pad.x, pad.y,
                       skein_world_ground_m (fleet->run->world, pad)
                           + skein_task_get_column_top_m (task, height_m) };
}

static SkeinPoint
fly_straight (const SkeinTask *task, SkeinPoint from, SkeinPoint to)
{
  to.t = from.t + skein_motion_stop_s (task->performance)
         + skein_motion_cruise_s (task->performance,
                                  skein_vec2_distance (skein_point_xy (from), skein_point_xy (to)),
                                  to.z - from.z);
  return to;
}

/* Which of a port's pads it will use is not known, so those are not claimed. */
static void
stake_task (SkeinFleet *fleet, guint number)
{
  const SkeinTask *task = &fleet->problem->tasks[number];
  SkeinPoint place = task->origin;

  if (!task->airborne)
    {
      place = get_top (fleet, task, task->starts[0], task->start_height_m);
      place.t =
          task->takeoff.from + skein_motion_cruise_s (task->performance, 0, task->band_m.from);
      if (task->n_starts == 1)
        stake (fleet, number, 0, place, 0);
    }
  for (guint k = 0; k < task->n_stops; k++)
    {
      SkeinPoint stop = task->stops[k];

      if (skein_stop_is_via (stop))
        stop.z = place.z;
      place = fly_straight (task, place, stop);
      if (!skein_stop_is_via (task->stops[k]))
        stake (fleet, number, k + 2, place, stop.t);
      place.t += stop.t;
    }
  if (task->n_goals == 1)
    stake (fleet, number, 1,
           fly_straight (task, place, get_top (fleet, task, task->goals[0], task->goal_height_m)),
           0);
}

void
skein_fleet_stake_claims (SkeinFleet *fleet)
{
  for (guint k = 0; k < fleet->problem->n_tasks; k++)
    if (skein_fleet_get_crowd (fleet, k) != SKEIN_CROWD_NONE
        && !skein_route_is_flown (&fleet->routes[k]))
      {
        if (fleet->claims == NULL)
          fleet->claims =
              skein_index_sized_new (fleet->run->world->spacing_m, fleet->problem->n_tasks);
        stake_task (fleet, k);
      }
  if (fleet->claims != NULL)
    skein_index_commit (fleet->claims, fleet->run->team);
}

void
skein_fleet_drop_claims (SkeinFleet *fleet, guint task)
{
  for (guint k = 0; k < fleet->problem->tasks[task].n_stops + 2 && fleet->claims != NULL; k++)
    skein_index_remove (fleet->claims, task + k * fleet->problem->n_tasks);
}
