/* Cuts the corners of voxel routes. A shortcut first keeps the times of its two ends, so that it
 * can be checked alone. Then the whole route is flown at full speed, if that too is clear. */

#include "pathfinding/voxel/skein-voxel-solver.h"

#include "pathfinding/voxel/skein-voxel-reservations.h"

#include <string.h>

/* How many points past the last good shortcut are still tried. */
#define LOOKAHEAD 8
#define BULGE_SLACK_DEG 2e-6

typedef struct
{
  SkeinSolver solver;
  const SkeinRun *run;
  SkeinSolver *inner;
} Smoother;

typedef struct
{
  const SkeinWorld *world;
  const SkeinIndex *indices[2]; /* nullable */
  const SkeinTask *task;
  GArray *profile, *spans;
} Pass;

static gboolean
meets_aircraft (const Pass *pass, const SkeinTrack *track, double stays_s)
{
  for (guint k = 0; k < G_N_ELEMENTS (pass->indices); k++)
    if (pass->indices[k] != NULL
        && skein_index_find_along (
            pass->indices[k], track,
            skein_voxel_get_clearance (pass->task->performance->buffer, SKEIN_MARGIN_M), stays_s,
            NULL, NULL))
      return TRUE;
  return FALSE;
}

static gboolean
is_clear (const Pass *pass, const SkeinTrack *track, double stays_s)
{
  double from_s, delay_s;

  for (guint k = 1; k < track->n_points; k++)
    if (skein_voxel_meets_zone (pass->world, pass->task, &track->points[k - 1],
                                skein_buffer_grow (pass->task->performance->buffer, SKEIN_MARGIN_M),
                                pass->spans, &from_s, &delay_s))
      return FALSE;
  return !meets_aircraft (pass, track, stays_s);
}

static gboolean
is_service (const Pass *pass, SkeinPoint point)
{
  return pass->task->n_stops > 0 && skein_point_distance (point, pass->task->stops[0]) < 1e-3;
}

static double
time_move_s (const Pass *pass, SkeinPoint a, SkeinPoint b)
{
  return skein_task_time_move_s (pass->task, skein_point_distance (a, b), b.z - a.z);
}

static gboolean
can_cut (const Pass *pass, SkeinPoint a, SkeinPoint b)
{
  SkeinPoint ends[] = { a, b };

  return time_move_s (pass, a, b) <= b.t - a.t + 1e-6
         && is_clear (pass, &(SkeinTrack){ ends, 2 }, 0)
         && skein_voxel_keeps_heights (pass->world, a, b, pass->profile)
         && !skein_world_find_bulge (pass->world, skein_point_xy (a), skein_point_xy (b),
                                     BULGE_SLACK_DEG, NULL);
}

/* From each point it goes to the farthest that it can reach directly, but never past the
 * service. */
static void
cut_corners (const Pass *pass, SkeinTrack *track)
{
  SkeinPoint *points = track->points;
  guint kept = 1;

  for (guint from = 0, to; from + 1 < track->n_points; from = to)
    {
      to = from + 1;
      for (guint next = from + 2;
           next < MIN (track->n_points, to + 1 + LOOKAHEAD) && !is_service (pass, points[next - 1]);
           next++)
        if (can_cut (pass, points[from], points[next]))
          to = next;
      points[kept++] = points[to];
    }
  track->n_points = kept;
}

/* Flies each move at full speed and leaves out the waits. */
static void
speed_up (const Pass *pass, SkeinTrack *track)
{
  g_auto (SkeinTrack) quick = skein_track_copy (track);

  quick.n_points = 1;
  for (guint k = 1; k < track->n_points; k++)
    {
      SkeinPoint from = track->points[k - 1], to = track->points[k];
      double lasts_s = time_move_s (pass, from, to);

      if (skein_point_distance (from, to) < 1e-3)
        lasts_s = is_service (pass, from) ? pass->task->stops[0].t : 0;
      to.t = (double)skein_voxel_to_ms (quick.points[quick.n_points - 1].t
                                        + skein_min (lasts_s, to.t - from.t))
             / 1000;
      if (to.t > quick.points[quick.n_points - 1].t)
        quick.points[quick.n_points++] = to;
    }
  if (quick.n_points > 1 && is_clear (pass, &quick, pass->world->airspace->pad_clear_s))
    {
      memcpy (track->points, quick.points, quick.n_points * sizeof (SkeinPoint));
      track->n_points = quick.n_points;
    }
}

static gboolean
solve (SkeinSolver *solver,
       const SkeinProblem *problem,
       SkeinRoute *routes,
       SkeinSolveStats *stats,
       GError **error)
{
  const Smoother *self = (const Smoother *)solver;
  const SkeinWorld *world = self->run->world;
  gboolean alone = skein_solver_options_is_alone (&self->run->options);
  g_autoptr (SkeinIndex) peers = skein_world_new_index (world);
  g_autoptr (GArray) profile = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  Pass pass = { .world = world,
                .indices = { problem->fixed, alone ? NULL : peers },
                .task = NULL,
                .profile = profile,
                .spans = spans };

  if (!self->inner->solve (self->inner, problem, routes, stats, error))
    return FALSE;
  /* The routes leave the voxels, and with them the model that the bound holds for. */
  stats->lower_bound_s = NAN;

  for (guint k = 0; k < problem->n_tasks; k++)
    skein_index_add (peers, k, &routes[k].track, problem->tasks[k].performance->buffer,
                     world->airspace->pad_clear_s);
  for (guint k = 0; k < problem->n_tasks; k++)
    {
      if (g_cancellable_set_error_if_cancelled (self->run->cancellable, error))
        return FALSE;
      pass.task = &problem->tasks[k];
      if (!skein_route_is_flown (&routes[k]))
        continue;
      skein_index_remove (peers, k);
      cut_corners (&pass, &routes[k].track);
      speed_up (&pass, &routes[k].track);
      skein_index_add (peers, k, &routes[k].track, pass.task->performance->buffer,
                       world->airspace->pad_clear_s);
    }
  return TRUE;
}

static void
free_smoother (SkeinSolver *solver)
{
  skein_solver_free (((Smoother *)solver)->inner);
  g_free (solver);
}

SkeinSolver *
skein_voxel_smoother_new (const SkeinRun *run, SkeinSolver *inner)
{
  Smoother *self = g_new (Smoother, 1);

  *self =
      (Smoother){ .solver = { .solve = solve, .free = free_smoother }, .run = run, .inner = inner };
  return &self->solver;
}
