#include "pathfinding/voxel/skein-voxel-sky.h"

static inline double
get_separation_m (const SkeinVoxelSweep *a, const SkeinVoxelSweep *b)
{
  return a->radius_m + b->radius_m + skein_min (a->margin_m, b->margin_m);
}

gboolean
skein_voxel_sweeps_conflict (const SkeinVoxelSweep *a,
                             const SkeinVoxelSweep *b,
                             SkeinApproach *approach)
{
  gboolean found = FALSE;
  SkeinApproach next;

  for (guint i = 1; i < a->n_points; i++)
    for (guint j = 1; j < b->n_points; j++)
      if (skein_moves_conflict (&a->points[i - 1], &a->points[i], &b->points[j - 1], &b->points[j],
                                get_separation_m (a, b), approach != NULL ? &next : NULL))
        {
          if (approach == NULL)
            return TRUE;
          if (!found || next.distance_m < approach->distance_m)
            *approach = next;
          found = TRUE;
        }
  return found;
}

static gboolean
conflicts_if_delayed (const SkeinPoint a[2], const SkeinPoint b[2], double separation_m, gint64 ms)
{
  SkeinPoint from = a[0], to = a[1];

  from.t += (double)ms / 1000;
  to.t += (double)ms / 1000;
  return skein_moves_conflict (&from, &to, &b[0], &b[1], separation_m, NULL);
}

/* The delays at which two steady moves conflict are one interval, so bisection finds its end. */
static gint64
extend_lag_ms (const SkeinPoint a[2], const SkeinPoint b[2], double separation_m, gint64 lag_ms)
{
  gint64 clear_ms = skein_voxel_to_ms (b[1].t - a[0].t) + 1;

  if (!conflicts_if_delayed (a, b, separation_m, lag_ms))
    return lag_ms;
  while (clear_ms - lag_ms > 1)
    {
      gint64 middle_ms = (lag_ms + clear_ms) / 2;

      *(conflicts_if_delayed (a, b, separation_m, middle_ms) ? &lag_ms : &clear_ms) = middle_ms;
    }
  return clear_ms;
}

gint64
skein_voxel_sweeps_find_lag_ms (const SkeinVoxelSweep *a, const SkeinVoxelSweep *b)
{
  gint64 lag_ms = 0, before_ms;

  do
    {
      before_ms = lag_ms;
      for (guint i = 1; i < a->n_points; i++)
        for (guint j = 1; j < b->n_points; j++)
          lag_ms =
              extend_lag_ms (&a->points[i - 1], &b->points[j - 1], get_separation_m (a, b), lag_ms);
    }
  while (lag_ms > before_ms);
  return lag_ms;
}

typedef struct
{
  const SkeinWorld *world;
  const SkeinTask *task;
  const SkeinPoint *move;
  double radius_m;
  GArray *spans;
  double from_s, delay_s;
} Intrusions;

static gboolean
note_intrusions (guint item, gpointer data)
{
  Intrusions *found = data;
  const SkeinVolume *volume = &found->world->volumes[item];
  double grace_s = skein_task_get_grace_s (found->task, volume);

  if (!skein_volume_find_intrusions (volume, &found->world->ground, found->move[0], found->move[1],
                                     found->radius_m, found->spans))
    return FALSE;
  for (guint k = 0; k < found->spans->len; k++)
    {
      SkeinSpan span = g_array_index (found->spans, SkeinSpan, k);
      const SkeinSpan *window = skein_volume_find_window (volume, span);

      if (span.until <= grace_s || window == NULL)
        continue;
      span.from = skein_max (span.from, grace_s);
      found->from_s = skein_min (found->from_s, span.from);
      found->delay_s = skein_max (found->delay_s, window->until - span.from);
    }
  return FALSE;
}

gboolean
skein_voxel_meets_zone (const SkeinWorld *world,
                        const SkeinTask *task,
                        const SkeinPoint move[2],
                        double radius_m,
                        GArray *spans,
                        double *from_s,
                        double *delay_s)
{
  Intrusions found = { world, task, move, radius_m, spans, INFINITY, 0 };

  skein_box_tree_along (world->volume_tree, skein_point_xy (move[0]), skein_point_xy (move[1]),
                        radius_m, note_intrusions, &found);
  *from_s = found.from_s;
  *delay_s = found.delay_s;
  return found.from_s < INFINITY;
}

/* The map has already kept moves on the grid clear of walls, the floor and the ceiling. */
static gboolean
is_in_the_clear (const SkeinVoxelDrone *drone, const SkeinVoxelStep *step)
{
  return step->from.kind == SKEIN_VOXEL_GRID && step->to.kind == SKEIN_VOXEL_GRID
         && !skein_voxel_map_get (drone->map, step->from.x, step->from.y)->is_near_zone;
}

static int
cover_delay (const SkeinVoxelDrone *drone, gint64 ms)
{
  return MAX (skein_voxel_pace_cover (&drone->pace, ms), 1);
}

static int
find_zone_delay (const SkeinVoxelDrone *drone,
                 const SkeinVoxelStep *step,
                 const SkeinVoxelSweep *sweep)
{
  const SkeinVoxelAtlas *atlas = drone->atlas;
  const SkeinPoint *points = sweep->points;
  guint n_points = step->to.kind == SKEIN_VOXEL_LANDED ? 2 : sweep->n_points;
  int delay = 0;

  if (n_points == 0 || is_in_the_clear (drone, step))
    return 0;
  if ((step->from.kind != SKEIN_VOXEL_GRID || step->to.kind != SKEIN_VOXEL_GRID)
      && step->from.leg == step->to.leg && step->to.kind != SKEIN_VOXEL_LANDED
      && (points[0].x != points[1].x || points[0].y != points[1].y)
      && !skein_voxel_keeps_heights (atlas->run->world, points[0], points[1], atlas->profile))
    return SKEIN_VOXEL_NEVER;

  for (guint k = 1; k < n_points; k++)
    {
      double from_s, delay_s;

      if (skein_voxel_meets_zone (atlas->run->world, drone->task, &points[k - 1],
                                  sweep->radius_m + sweep->margin_m, atlas->spans, &from_s,
                                  &delay_s))
        delay = MAX (delay, cover_delay (drone, skein_voxel_to_ms (delay_s) - 1));
    }
  return delay;
}

static gboolean
keep_move (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  *(SkeinVoxelSweep *)data =
      (SkeinVoxelSweep){ { move->from, move->to }, 2, move->radius_m, SKEIN_MARGIN_M };
  return TRUE;
}

int
skein_voxel_sky_find_delay (const SkeinVoxelSky *sky,
                            const SkeinVoxelStep *step,
                            const SkeinVoxelSweep *sweep)
{
  SkeinVoxelSweep other;
  int delay;

  if (step->from.kind == SKEIN_VOXEL_READY
      && step->tick + (step->to.kind == SKEIN_VOXEL_READY ? step->ticks : 0)
             > sky->drone->last_takeoff)
    return SKEIN_VOXEL_NEVER;
  for (guint k = 0; sky->bans != NULL && k < sky->bans->len; k++)
    {
      const SkeinVoxelBan *ban = &g_array_index (sky->bans, SkeinVoxelBan, k);

      if (ban->from.key == step->from.key && ban->to.key == step->to.key && ban->first <= step->tick
          && step->tick <= ban->last)
        return ban->last + 1 - step->tick;
    }
  if ((delay = find_zone_delay (sky->drone, step, sweep)) > 0)
    return delay;
  for (guint n = 0; n < G_N_ELEMENTS (sky->hard); n++)
    for (guint k = 1; sky->hard[n] != NULL && k < sweep->n_points; k++)
      if (skein_index_find (sky->hard[n], &sweep->points[k - 1], &sweep->points[k],
                            sweep->radius_m + sweep->margin_m, keep_move, &other))
        return cover_delay (sky->drone, skein_voxel_sweeps_find_lag_ms (sweep, &other));
  return 0;
}

typedef struct
{
  guint self, count;
  double first_s;
} Meetings;

static gboolean
note_meeting (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  Meetings *meetings = data;

  if (move->owner != meetings->self)
    {
      meetings->count++;
      meetings->first_s = skein_min (meetings->first_s, approach->during.from);
    }
  return FALSE;
}

static void
find_meetings (const SkeinIndex *index,
               const SkeinVoxelSweep *sweep,
               guint self,
               Meetings *meetings)
{
  meetings->self = self;
  for (guint k = 1; index != NULL && k < sweep->n_points; k++)
    skein_index_find (index, &sweep->points[k - 1], &sweep->points[k],
                      sweep->radius_m + sweep->margin_m, note_meeting, meetings);
}

guint
skein_voxel_sky_count_meetings (const SkeinVoxelSky *sky, const SkeinVoxelSweep *sweep)
{
  Meetings meetings = { 0 };

  find_meetings (sky->soft[0], sweep, sky->self, &meetings);
  find_meetings (sky->soft[1], sweep, G_MAXUINT, &meetings);
  return meetings.count;
}

int
skein_voxel_sky_limit_wait (const SkeinVoxelSky *sky, const SkeinVoxelStep *wait)
{
  const SkeinVoxelDrone *drone = sky->drone;
  int limit = wait->tick + wait->ticks;
  Meetings meetings = { .first_s = INFINITY };
  SkeinVoxelSweep sweep;
  double delay_s;

  if (wait->from.kind == SKEIN_VOXEL_READY)
    return MIN (limit, drone->last_takeoff);
  for (guint k = 0; sky->bans != NULL && k < sky->bans->len; k++)
    {
      const SkeinVoxelBan *ban = &g_array_index (sky->bans, SkeinVoxelBan, k);

      if (ban->from.key == wait->from.key && ban->to.key == wait->from.key
          && ban->last >= wait->tick)
        limit = MIN (limit, ban->first);
    }

  skein_voxel_drone_sweep (drone, wait, &sweep);
  if (!is_in_the_clear (drone, wait))
    skein_voxel_meets_zone (drone->atlas->run->world, drone->task, sweep.points,
                            sweep.radius_m + sweep.margin_m, drone->atlas->spans, &meetings.first_s,
                            &delay_s);
  for (guint k = 0; k < 2; k++)
    {
      find_meetings (sky->hard[k], &sweep, G_MAXUINT, &meetings);
      find_meetings (sky->soft[k], &sweep, k == 0 ? sky->self : G_MAXUINT, &meetings);
    }
  return MAX (MIN (limit, skein_voxel_drone_get_tick (drone, meetings.first_s)), wait->tick);
}

static gboolean
is_closed_for_good (const SkeinVoxelDrone *drone, SkeinVoxelStep step, int tick)
{
  SkeinVoxelSweep sweep;

  step.tick = tick;
  skein_voxel_drone_sweep (drone, &step, &sweep);
  return find_zone_delay (drone, &step, &sweep) >= SKEIN_VOXEL_NEVER;
}

/* Widens the leg's times to those at which it can end with @step, between @soonest and @deadline.
 */
static void
admit_ending (SkeinVoxelSky *sky, guint leg, SkeinVoxelStep step, int soonest, int deadline)
{
  int last = deadline - step.ticks, delay = 0;

  step.tick = MAX (skein_voxel_leg_skip_gaps (&sky->drone->legs[leg], soonest) - step.ticks, 0);
  do
    {
      SkeinVoxelSweep sweep;

      step.tick += delay;
      if (step.tick > last)
        return;
      skein_voxel_drone_sweep (sky->drone, &step, &sweep);
      delay = skein_voxel_sky_find_delay (sky, &step, &sweep);
    }
  while (delay > 0);
  sky->earliest[leg] = MIN (sky->earliest[leg], step.tick + step.ticks);

  if (is_closed_for_good (sky->drone, step, last))
    for (int open = step.tick; last - open > 1;)
      {
        int middle = (open + last) / 2;

        *(is_closed_for_good (sky->drone, step, middle) ? &last : &open) = middle;
      }
  sky->latest[leg] = MAX (sky->latest[leg], last + step.ticks);
}

void
skein_voxel_sky_open (SkeinVoxelSky *sky, int deadline)
{
  SkeinVoxelDrone *drone = sky->drone;
  g_autoptr (GArray) endings = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelStep));
  int soonest;

  skein_voxel_drone_attach (drone);
  deadline = MIN (deadline, MIN (drone->last_takeoff + drone->endurance, SKEIN_VOXEL_NEVER - 1));
  soonest = drone->ideal - drone->legs[drone->root.leg].after;
  for (guint leg = drone->root.leg; leg <= SKEIN_VOXEL_TO_GOAL; leg++)
    {
      sky->earliest[leg] = SKEIN_VOXEL_NEVER;
      sky->latest[leg] = -1;
      skein_voxel_drone_list_endings (drone, leg, endings);
      for (guint k = 0; drone->ideal < SKEIN_VOXEL_NEVER && k < endings->len; k++)
        admit_ending (sky, leg, g_array_index (endings, SkeinVoxelStep, k), soonest,
                      deadline - drone->legs[leg].after);
      soonest = sky->earliest[leg] + drone->legs[leg].after;
    }
}
