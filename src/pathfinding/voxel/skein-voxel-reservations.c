/* Tests a drone's moves and waits against its reservation table, geometrically and in continuous
 * time. A move that is not allowed gets the least delay that could help, so that the searches skip
 * over a closure and do not try it tick by tick. */

#include "pathfinding/voxel/skein-voxel-reservations.h"

/* The same whichever comes first, as the constraints of CBS need. */
static inline SkeinBuffer
get_separation (const SkeinVoxelSweep *a, const SkeinVoxelSweep *b)
{
  double margin_m = skein_min (a->margin_m, b->margin_m);

  if (a->buffer.is_sphere)
    return skein_separation_between (a->buffer, skein_voxel_get_clearance (b->buffer, margin_m));
  return skein_separation_between (b->buffer, skein_voxel_get_clearance (a->buffer, margin_m));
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
                                get_separation (a, b), approach != NULL ? &next : NULL))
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
conflicts_if_delayed (const SkeinPoint a[2],
                      const SkeinPoint b[2],
                      SkeinBuffer separation,
                      gint64 ms)
{
  SkeinPoint from = a[0], to = a[1];

  from.t += (double)ms / 1000;
  to.t += (double)ms / 1000;
  return skein_moves_conflict (&from, &to, &b[0], &b[1], separation, NULL);
}

/* The delays at which two steady moves conflict are one interval, so bisection finds its end. */
static gint64
extend_lag_ms (const SkeinPoint a[2], const SkeinPoint b[2], SkeinBuffer separation, gint64 lag_ms)
{
  gint64 clear_ms = skein_voxel_to_ms (b[1].t - a[0].t + separation.time_s) + 1;

  if (!conflicts_if_delayed (a, b, separation, lag_ms))
    return lag_ms;
  while (clear_ms - lag_ms > 1)
    {
      gint64 middle_ms = (lag_ms + clear_ms) / 2;

      if (conflicts_if_delayed (a, b, separation, middle_ms))
        lag_ms = middle_ms;
      else
        clear_ms = middle_ms;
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
              extend_lag_ms (&a->points[i - 1], &b->points[j - 1], get_separation (a, b), lag_ms);
    }
  while (lag_ms > before_ms);
  return lag_ms;
}

typedef struct
{
  const SkeinWorld *world;
  const SkeinTask *task;
  const SkeinPoint *move;
  SkeinBuffer buffer;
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
                                     found->buffer, found->spans))
    return FALSE;
  for (guint k = 0; k < found->spans->len; k++)
    {
      SkeinSpan span = g_array_index (found->spans, SkeinSpan, k);
      const SkeinSpan *window =
          skein_volume_find_window (volume, (SkeinSpan){ span.from - found->buffer.time_s,
                                                         span.until + found->buffer.time_s });

      if (span.until <= grace_s || window == NULL)
        continue;
      span.from = skein_max (span.from, grace_s);
      found->from_s = skein_min (found->from_s, span.from);
      found->delay_s = skein_max (found->delay_s, window->until + found->buffer.time_s - span.from);
    }
  return FALSE;
}

gboolean
skein_voxel_meets_zone (const SkeinWorld *world,
                        const SkeinTask *task,
                        const SkeinPoint move[2],
                        SkeinBuffer buffer,
                        GArray *spans,
                        double *from_s,
                        double *delay_s)
{
  Intrusions found = { .world = world,
                       .task = task,
                       .move = move,
                       .buffer = buffer,
                       .spans = spans,
                       .from_s = INFINITY,
                       .delay_s = 0 };

  skein_box_tree_along (world->volume_tree, skein_point_xy (move[0]), skein_point_xy (move[1]),
                        buffer.horizontal_m, note_intrusions, &found);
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
  return MAX (skein_voxel_timing_cover (&drone->timing, ms), 1);
}

static int
find_zone_delay (const SkeinVoxelDrone *drone,
                 const SkeinVoxelStep *step,
                 const SkeinVoxelSweep *sweep)
{
  const SkeinVoxelGrid *grid = drone->grid;
  const SkeinPoint *points = sweep->points;
  /* A landed drone's stay on its pad is no intrusion. */
  guint n_points = step->to.kind == SKEIN_VOXEL_LANDED ? 2 : sweep->n_points;
  int delay = 0;

  if (n_points == 0 || is_in_the_clear (drone, step))
    return 0;
  /* A sloping move into or out of a shaft is not on the map, and may leave the heights. */
  if ((step->from.kind != SKEIN_VOXEL_GRID || step->to.kind != SKEIN_VOXEL_GRID)
      && step->from.leg == step->to.leg && step->to.kind != SKEIN_VOXEL_LANDED
      && (points[0].x != points[1].x || points[0].y != points[1].y)
      && !skein_voxel_keeps_heights (grid->run->world, points[0], points[1], grid->profile))
    return SKEIN_VOXEL_NEVER;

  for (guint k = 1; k < n_points; k++)
    {
      double from_s, delay_s;

      if (skein_voxel_meets_zone (grid->run->world, drone->task, &points[k - 1],
                                  skein_buffer_grow (sweep->buffer, sweep->margin_m), grid->spans,
                                  &from_s, &delay_s))
        delay = MAX (delay, cover_delay (drone, skein_voxel_to_ms (delay_s) - 1));
    }
  return delay;
}

static gboolean
keep_move (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  *(SkeinVoxelSweep *)data = (SkeinVoxelSweep){ .points = { move->from, move->to },
                                                .n_points = 2,
                                                .buffer = move->buffer,
                                                .margin_m = SKEIN_MARGIN_M };
  return TRUE;
}

int
skein_voxel_reservations_find_delay (const SkeinVoxelReservations *reservations,
                                     const SkeinVoxelStep *step,
                                     const SkeinVoxelSweep *sweep)
{
  SkeinVoxelSweep other;
  int delay;

  /* Past the end of the take-off window. */
  if (step->from.kind == SKEIN_VOXEL_READY
      && step->tick + (step->to.kind == SKEIN_VOXEL_READY ? step->ticks : 0)
             > reservations->drone->last_takeoff)
    return SKEIN_VOXEL_NEVER;
  for (guint k = 0; reservations->constraints != NULL && k < reservations->constraints->len; k++)
    {
      const SkeinVoxelConstraint *constraint =
          &g_array_index (reservations->constraints, SkeinVoxelConstraint, k);

      if (constraint->from.key == step->from.key && constraint->to.key == step->to.key
          && constraint->first <= step->tick && step->tick <= constraint->last)
        return constraint->last + 1 - step->tick;
    }
  delay = find_zone_delay (reservations->drone, step, sweep);
  if (delay > 0)
    return delay;
  for (guint n = 0; n < G_N_ELEMENTS (reservations->hard); n++)
    for (guint k = 1; reservations->hard[n] != NULL && k < sweep->n_points; k++)
      if (skein_index_find (reservations->hard[n], &sweep->points[k - 1], &sweep->points[k],
                            skein_voxel_get_clearance (sweep->buffer, sweep->margin_m), keep_move,
                            &other))
        return cover_delay (reservations->drone, skein_voxel_sweeps_find_lag_ms (sweep, &other));
  return 0;
}

typedef struct
{
  guint self, count;
  double first_s;
} SoftConflicts;

static gboolean
note_soft_conflict (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  SoftConflicts *soft_conflicts = data;

  if (move->owner != soft_conflicts->self)
    {
      soft_conflicts->count++;
      soft_conflicts->first_s = skein_min (soft_conflicts->first_s, approach->during.from);
    }
  return FALSE;
}

static void
find_soft_conflicts (const SkeinIndex *index,
                     const SkeinVoxelSweep *sweep,
                     guint self,
                     SoftConflicts *soft_conflicts)
{
  soft_conflicts->self = self;
  for (guint k = 1; index != NULL && k < sweep->n_points; k++)
    skein_index_find (index, &sweep->points[k - 1], &sweep->points[k],
                      skein_voxel_get_clearance (sweep->buffer, sweep->margin_m),
                      note_soft_conflict, soft_conflicts);
}

guint
skein_voxel_reservations_count_soft_conflicts (const SkeinVoxelReservations *reservations,
                                               const SkeinVoxelSweep *sweep)
{
  SoftConflicts soft_conflicts = { 0 };

  find_soft_conflicts (reservations->soft[0], sweep, reservations->self, &soft_conflicts);
  find_soft_conflicts (reservations->soft[1], sweep, G_MAXUINT, &soft_conflicts);
  return soft_conflicts.count;
}

int
skein_voxel_reservations_limit_wait (const SkeinVoxelReservations *reservations,
                                     const SkeinVoxelStep *wait)
{
  const SkeinVoxelDrone *drone = reservations->drone;
  int limit = wait->tick + wait->ticks;
  SoftConflicts soft_conflicts = { .first_s = INFINITY };
  SkeinVoxelSweep sweep;
  double delay_s;

  if (wait->from.kind == SKEIN_VOXEL_READY)
    return MIN (limit, drone->last_takeoff);
  for (guint k = 0; reservations->constraints != NULL && k < reservations->constraints->len; k++)
    {
      const SkeinVoxelConstraint *constraint =
          &g_array_index (reservations->constraints, SkeinVoxelConstraint, k);

      if (constraint->from.key == wait->from.key && constraint->to.key == wait->from.key
          && constraint->last >= wait->tick)
        limit = MIN (limit, constraint->first);
    }

  skein_voxel_drone_sweep (drone, wait, &sweep);
  if (!is_in_the_clear (drone, wait))
    skein_voxel_meets_zone (drone->grid->run->world, drone->task, sweep.points,
                            skein_buffer_grow (sweep.buffer, sweep.margin_m), drone->grid->spans,
                            &soft_conflicts.first_s, &delay_s);
  for (guint k = 0; k < 2; k++)
    {
      find_soft_conflicts (reservations->hard[k], &sweep, G_MAXUINT, &soft_conflicts);
      find_soft_conflicts (reservations->soft[k], &sweep, k == 0 ? reservations->self : G_MAXUINT,
                           &soft_conflicts);
    }
  return MAX (MIN (limit, skein_voxel_drone_get_tick (drone, soft_conflicts.first_s)), wait->tick);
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
admit_ending (SkeinVoxelReservations *reservations,
              guint leg,
              SkeinVoxelStep step,
              int soonest,
              int deadline)
{
  int last = deadline - step.ticks, delay = 0;

  step.tick =
      MAX (skein_voxel_leg_skip_gaps (&reservations->drone->legs[leg], soonest) - step.ticks, 0);
  do
    {
      SkeinVoxelSweep sweep;

      step.tick += delay;
      if (step.tick > last)
        return;
      skein_voxel_drone_sweep (reservations->drone, &step, &sweep);
      delay = skein_voxel_reservations_find_delay (reservations, &step, &sweep);
    }
  while (delay > 0);
  reservations->earliest[leg] = MIN (reservations->earliest[leg], step.tick + step.ticks);

  /* Bisects for the tick at which it closes. */
  if (is_closed_for_good (reservations->drone, step, last))
    for (int open = step.tick; last - open > 1;)
      {
        int middle = (open + last) / 2;

        if (is_closed_for_good (reservations->drone, step, middle))
          last = middle;
        else
          open = middle;
      }
  reservations->latest[leg] = MAX (reservations->latest[leg], last + step.ticks);
}

void
skein_voxel_reservations_open (SkeinVoxelReservations *reservations, int deadline)
{
  SkeinVoxelDrone *drone = reservations->drone;
  g_autoptr (GArray) endings = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelStep));
  int soonest;

  skein_voxel_drone_attach (drone);
  deadline = MIN (deadline, MIN (drone->last_takeoff + drone->endurance, SKEIN_VOXEL_NEVER - 1));
  soonest = drone->ideal - drone->legs[drone->root.leg].after;
  for (guint leg = drone->root.leg; leg <= SKEIN_VOXEL_TO_GOAL; leg++)
    {
      reservations->earliest[leg] = SKEIN_VOXEL_NEVER;
      reservations->latest[leg] = -1;
      skein_voxel_drone_list_endings (drone, leg, endings);
      for (guint k = 0; drone->ideal < SKEIN_VOXEL_NEVER && k < endings->len; k++)
        admit_ending (reservations, leg, g_array_index (endings, SkeinVoxelStep, k), soonest,
                      deadline - drone->legs[leg].after);
      soonest = reservations->earliest[leg] + drone->legs[leg].after;
    }
}
