/* Every route passes through here, and so is held to the task's limits in one place. */

#include "pathfinding/auto/search/skein-findings.h"

#include "model/skein-motion-recovery.h"

/* A drone that takes longer than this to wait out counts as an obstacle. */
#define LONG_WAIT_S 45
/* In a shallower band a flight follows every crease of the terrain. */
#define SHALLOW_BAND_M 5
/* Rounding can make the end of a move upright if it leans less than this, in metres per metre. */
#define SLIGHT_LEAN 0.05
/* The checker allows more, which leaves room to round for the file. */
#define SPEED_SLACK_MPS 0.02

void
skein_findings_init (SkeinFindings *findings, double max_cost_s)
{
  *findings =
      (SkeinFindings){ .max_cost_s = max_cost_s, .too_long_s = INFINITY, .too_dear_wh = INFINITY };
}

void
skein_findings_forget_limits (SkeinFindings *findings)
{
  findings->too_long_s = findings->too_dear_wh = INFINITY;
  findings->met_wind = FALSE;
}

void
skein_findings_note (SkeinFindings *findings, const SkeinEncounter *encounter, double delay_s)
{
  const SkeinMove *other = encounter->other;

  if (encounter->culprit == NULL || encounter->culprit->kind != SKEIN_ITEM_OPERATION)
    findings->met_obstacle = TRUE;
  else
    {
      findings->met_drone = TRUE;
      if (delay_s > LONG_WAIT_S && other->to.t - other->from.t > LONG_WAIT_S
          && skein_point_distance (other->from, other->to) < 1)
        findings->met_obstacle = TRUE;
    }
  if (encounter->culprit != NULL)
    findings->culprit = encounter->culprit;
}

static gboolean
is_within_wind (const SkeinTask *task, const SkeinDemand *demand)
{
  return demand->top_wind_mps <= task->max_wind_mps + SPEED_SLACK_MPS
         && demand->top_airspeed_mps <= task->performance->type->airspeed_mps + SPEED_SLACK_MPS;
}

static gboolean
heeds_wind (const SkeinTask *task)
{
  return task->air->wind != NULL && isfinite (skein_task_get_wind_limit_mps (task));
}

/* A drone that is caught aloft can do no better than to come straight down out of the wind. */
static SkeinTrack
skip_first_descent (const SkeinTask *task, SkeinTrack track)
{
  if (!task->airborne || track.points[0].t != task->origin.t)
    return track;
  while (track.n_points > 1 && track.points[1].z < track.points[0].z
         && track.points[1].x == task->origin.x && track.points[1].y == task->origin.y)
    track = (SkeinTrack){ track.points + 1, track.n_points - 1 };
  return track;
}

gboolean
skein_findings_admit_wind (SkeinFindings *findings,
                           const SkeinScratch *scratch,
                           const SkeinTrack *track)
{
  const SkeinTask *task = scratch->task;
  SkeinTrack rest;
  SkeinDemand demand;

  if (!heeds_wind (task))
    return TRUE;
  rest = skip_first_descent (task, *track);
  demand = skein_task_measure (task, &rest, -INFINITY);
  findings->met_wind |= !is_within_wind (task, &demand);
  return is_within_wind (task, &demand);
}

gboolean
skein_findings_admit (SkeinFindings *findings,
                      const SkeinScratch *scratch,
                      const SkeinTrack *flight,
                      double served_s,
                      double *energy_wh)
{
  const SkeinTask *task = scratch->task;
  double lasts_s = skein_track_get_end (flight).t - flight->points[0].t;
  SkeinDemand demand = { 0 };

  if (isfinite (task->energy_wh) || heeds_wind (task))
    demand = skein_task_measure (task, flight, served_s);
  if (energy_wh != NULL)
    *energy_wh = demand.energy_wh;
  if (heeds_wind (task) && !is_within_wind (task, &demand)
      && !skein_findings_admit_wind (findings, scratch, flight))
    return FALSE;
  if (lasts_s <= task->endurance_s && demand.energy_wh <= task->energy_wh)
    return TRUE;
  findings->too_long_s = skein_min (findings->too_long_s, lasts_s);
  if (demand.energy_wh > task->energy_wh)
    findings->too_dear_wh = skein_min (findings->too_dear_wh, demand.energy_wh);
  return FALSE;
}

static gboolean
leans_slightly (const SkeinTrack *flight)
{
  for (guint k = 1; k < flight->n_points; k++)
    {
      SkeinPoint from = flight->points[k - 1], to = flight->points[k];
      double run_m = skein_vec2_distance (skein_point_xy (from), skein_point_xy (to));

      if (run_m > 1e-6 && run_m < SLIGHT_LEAN * fabs (to.z - from.z))
        return TRUE;
    }
  return FALSE;
}

/* Rounding for the file can change whether a slight bend is a corner. That tells if there are
 * hundreds, if the aircraft stops at each, or if one is where its slow landing begins. */
static gboolean
minds_slight_bends (const SkeinScratch *scratch, const SkeinTrack *flight)
{
  const SkeinTask *task = scratch->task;

  if (!skein_motion_has_autopilot (task->performance)
      || skein_aircraft_has_wings (task->performance->type))
    return FALSE;
  /* With a stop on its own pad, it is in doubt which leg is the take-off. */
  if (!task->airborne && flight->n_points > 1 && flight->points[1].z == flight->points[0].z)
    return TRUE;
  return skein_motion_get_corner_cut_m (task->performance) == 0 || leans_slightly (flight)
         || (scratch->world->ground.terrain != NULL
             && task->band_m.until - task->band_m.from < SHALLOW_BAND_M);
}

/* @flight, after all that the drone flies before it. */
static SkeinTrack
copy_from_takeoff (const SkeinTask *task, const SkeinTrack *flight)
{
  g_auto (SkeinTrack) rest = skein_track_join (&task->lead, flight);

  return skein_track_join (&task->old_track, &rest);
}

static gboolean
survives_rounding (const SkeinScratch *scratch, const SkeinTrack *flight)
{
  const SkeinTask *task = scratch->task;
  g_autoptr (GArray) waypoints = NULL;
  g_auto (SkeinTrack) whole = { 0 }, written = { 0 };

  if (!minds_slight_bends (scratch, flight))
    return TRUE;
  whole = copy_from_takeoff (task, flight);
  waypoints = g_array_new (FALSE, FALSE, sizeof (SkeinWaypoint));
  skein_world_append_waypoints (scratch->world, &whole, waypoints);
  written = skein_world_project_track (scratch->world, waypoints);
  return skein_motion_find_departure (task->performance, written.points, written.n_points)
      .is_flyable;
}

static SkeinTrack
copy_to_arena (SkeinScratch *scratch, const SkeinTrack *track)
{
  return (SkeinTrack){ skein_arena_dup (&scratch->arena, track->points,
                                        track->n_points * sizeof (SkeinPoint)),
                       track->n_points };
}

gboolean
skein_findings_offer (SkeinFindings *findings,
                      SkeinScratch *scratch,
                      const SkeinTrack *flight,
                      double served_s)
{
  double cost_s = skein_track_get_end (flight).t - skein_task_get_start_s (scratch->task);

  if (!skein_findings_admit (findings, scratch, flight, served_s, NULL)
      || cost_s >= findings->max_cost_s)
    return FALSE;
  if (!survives_rounding (scratch, flight))
    {
      if (findings->too_bendy.n_points == 0)
        findings->too_bendy = copy_to_arena (scratch, flight);
      return FALSE;
    }
  findings->max_cost_s = cost_s;
  findings->best = copy_to_arena (scratch, flight);
  return TRUE;
}
