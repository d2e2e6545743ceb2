/* A square is judged from its centre: no point of it is nearer to or farther from an obstacle than
 * the centre is by more than half the diagonal. */

#include "pathfinding/auto/search/skein-cells.h"

#include <string.h>

/* The root covers all that a flight can reach. */
#define ROOT_DOUBLINGS 21
/* A larger square is only asked whether anything is near. */
#define LARGEST_JUDGED_M 200
/* Ends are given, and may have less than a metre to spare. */
#define END_ROOM_M 2.0

typedef struct
{
  SkeinCells *cells;
  SkeinCell *cell;
  double half_diagonal_m;
  SkeinSpan during;   /* when the drone could be in the square */
  SkeinSpan ground_m; /* NAN until it is needed */
  gboolean is_finest, is_unsure;
} Judge;

/* How near @point is to the nearest of @ends. */
static double
find_nearest_m (SkeinEnds ends, SkeinVec2 point)
{
  double least_m = INFINITY;

  for (guint k = 0; k < ends.count; k++)
    least_m = skein_min (least_m, skein_vec2_distance (ends.points[k], point));
  return least_m;
}

static SkeinBox
get_box (const SkeinCell *cell)
{
  return skein_box_grow ((SkeinBox){ cell->centre, cell->centre }, cell->size_m / 2);
}

static SkeinSpan
get_ground_m (Judge *judge)
{
  if (isnan (judge->ground_m.from))
    judge->ground_m =
        skein_ground_find_range (&judge->cells->scratch->world->ground, get_box (judge->cell));
  return judge->ground_m;
}

/* An obstacle that is @beside_m from the centre, and takes up @sure_m or at most @possible_m. */
static void
add_obstacle (Judge *judge,
              const SkeinItem *item,
              SkeinBuffer buffer,
              double beside_m,
              SkeinSpan sure_m,
              SkeinSpan possible_m)
{
  SkeinSpan band_m = judge->cells->scratch->task->band_m;
  double nearest_m = beside_m - judge->half_diagonal_m;
  double farthest_m = judge->is_finest ? nearest_m : beside_m + judge->half_diagonal_m, reach_m;

  if (nearest_m >= buffer.horizontal_m)
    return;
  reach_m = skein_buffer_get_reach_m (buffer, nearest_m);
  possible_m = (SkeinSpan){ possible_m.from - reach_m, possible_m.until + reach_m };
  g_array_append_val (judge->cells->possible, possible_m);

  reach_m = skein_buffer_get_reach_m (buffer, farthest_m);
  sure_m = (SkeinSpan){ sure_m.from - reach_m, sure_m.until + reach_m };
  if (farthest_m >= buffer.horizontal_m || sure_m.from >= sure_m.until
      || sure_m.from >= band_m.until || sure_m.until <= band_m.from)
    return;
  g_array_append_val (judge->cells->sure, sure_m);
  judge->cell->blockers[judge->cell->blockers[0] != NULL ? 1 : 0] = item;
}

static gboolean
is_always_active (const Judge *judge, const SkeinVolume *volume)
{
  SkeinSpan during = judge->during;
  const SkeinSpan *window =
      skein_volume_find_window (volume, (SkeinSpan){ during.from, during.from + 1e-3 });

  return window != NULL && window->from <= during.from && window->until >= during.until
         && skein_task_get_grace_s (judge->cells->scratch->task, volume) < during.from;
}

static gboolean
judge_zone (guint item, gpointer data)
{
  Judge *judge = data;
  const SkeinScratch *scratch = judge->cells->scratch;
  const SkeinVolume *volume = &scratch->world->volumes[item];
  SkeinBuffer buffer = scratch->task->performance->buffer;
  SkeinSpan ground_m = { 0, 0 };
  double beside_m;

  if (skein_obstacles_get_kind (skein_scratch_get_obstacles (scratch), volume)
      == SKEIN_OBSTACLE_NONE)
    return FALSE;
  if (judge->cell->size_m > LARGEST_JUDGED_M)
    return judge->is_unsure = TRUE;
  judge->cells->n_steps++;
  beside_m = skein_shape_signed_distance_m (&volume->shape, judge->cell->centre,
                                            buffer.horizontal_m + judge->half_diagonal_m);
  if (beside_m >= buffer.horizontal_m + judge->half_diagonal_m)
    return FALSE;
  if (!is_always_active (judge, volume))
    {
      /* In a smaller square it may be, since the drone cannot come to all of this one as soon. */
      double slack_s = 2 * judge->half_diagonal_m / scratch->task->performance->speed_mps;
      Judge later = { judge->cells,
                      .during = { judge->during.from + slack_s, judge->during.until - slack_s } };

      judge->is_unsure |= is_always_active (&later, volume);
      return FALSE;
    }
  if (volume->zone->floor.reference == SKEIN_LEVEL_AMSL
      || volume->zone->ceiling.reference == SKEIN_LEVEL_AMSL)
    ground_m = get_ground_m (judge);
  add_obstacle (judge, &volume->zone->item, buffer, beside_m,
                skein_volume_find_heights (volume, ground_m, TRUE),
                skein_volume_find_heights (volume, ground_m, FALSE));
  return FALSE;
}

/* Traffic that stays within one move for all the time in question is an obstacle too: a sphere or
 * cylinder that is smaller by as much as it drifts. */
static void
judge_traffic (Judge *judge, guint number)
{
  const SkeinWorld *world = judge->cells->scratch->world;
  const SkeinTrack *track = &world->traffic[number];
  SkeinBuffer buffer = skein_separation_between (judge->cells->scratch->task->performance->buffer,
                                                 world->traffic_buffers[number]);
  double drift_m = 0, beside_m;
  SkeinSpan ground_m;
  SkeinPoint first;

  if (track->n_points == 0 || track->points[0].t > judge->during.from
      || skein_track_get_end (track).t < judge->during.until)
    return;
  first = skein_track_at (track, judge->during.from);
  drift_m = skein_point_distance (first, skein_track_at (track, judge->during.until));
  for (guint k = 0; k < track->n_points && drift_m < buffer.vertical_m; k++)
    if (track->points[k].t > judge->during.from && track->points[k].t < judge->during.until)
      drift_m = skein_max (drift_m, skein_point_distance (first, track->points[k]));
  buffer = skein_buffer_grow (buffer, -drift_m);
  beside_m = skein_vec2_distance (judge->cell->centre, skein_point_xy (first));
  if (skein_min (buffer.horizontal_m, buffer.vertical_m) <= 0
      || beside_m >= buffer.horizontal_m + judge->half_diagonal_m)
    return;
  if (judge->cell->size_m > LARGEST_JUDGED_M)
    {
      judge->is_unsure = TRUE;
      return;
    }
  ground_m = get_ground_m (judge);
  add_obstacle (judge, world->scenario->traffic->pdata[number], buffer, beside_m,
                (SkeinSpan){ first.z - ground_m.from, first.z - ground_m.until },
                (SkeinSpan){ first.z - ground_m.until, first.z - ground_m.from });
}

/* The largest part of @span that none of the sorted, disjoint @taken overlap. */
static SkeinSpan
find_largest_free (SkeinSpan span, const GArray *taken)
{
  SkeinSpan largest = { 1, 0 };

  for (guint k = 0; k <= taken->len; k++)
    {
      SkeinSpan next =
          k < taken->len ? g_array_index (taken, SkeinSpan, k) : (SkeinSpan){ INFINITY, INFINITY };
      SkeinSpan free = { span.from, skein_min (span.until, next.from) };

      if (free.until - free.from > largest.until - largest.from)
        largest = free;
      span.from = skein_max (span.from, next.until);
    }
  return largest.from <= largest.until ? largest : (SkeinSpan){ INFINITY, -INFINITY };
}

static void
set_layers (const Judge *judge)
{
  SkeinCells *cells = judge->cells;
  SkeinCell *cell = judge->cell;
  SkeinSpan rest_m = cells->scratch->task->band_m;

  skein_spans_merge (cells->sure);
  skein_spans_merge (cells->possible);
  cell->layers = skein_arena_new (&cells->scratch->arena, SkeinLayer, cells->sure->len + 1);
  for (guint k = 0; k <= cells->sure->len; k++)
    {
      SkeinSpan taken = k < cells->sure->len ? g_array_index (cells->sure, SkeinSpan, k)
                                             : (SkeinSpan){ INFINITY, INFINITY };
      SkeinLayer layer = { cell,
                           { rest_m.from, skein_min (rest_m.until, taken.from) },
                           { INFINITY, -INFINITY } };

      rest_m.from = skein_max (rest_m.from, taken.until);
      if (layer.open_m.from > layer.open_m.until)
        continue;
      if (!judge->is_unsure)
        layer.sure_m = find_largest_free (layer.open_m, cells->possible);
      cell->layers[cell->n_layers++] = layer;
    }
}

static void
judge_cell (SkeinCells *cells, SkeinCell *cell)
{
  const SkeinWorld *world = cells->scratch->world;
  const SkeinPerformance *performance = cells->scratch->task->performance;
  Judge judge = { cells, cell, cell->size_m * G_SQRT2 / 2, .ground_m = { NAN, NAN } };
  double come_m = find_nearest_m (cells->from, cell->centre),
         go_m = find_nearest_m (cells->to, cell->centre);
  double come_s = skein_max (come_m - judge.half_diagonal_m, 0) / performance->speed_mps;
  double go_s = skein_max (go_m - judge.half_diagonal_m, 0) / performance->speed_mps;
  SkeinBox allowed = skein_world_get_limits (world), box = get_box (cell);

  cells->n_steps++;
  cell->is_too_far = come_s + go_s > cells->times.longest_s;
  if (cell->is_too_far || !skein_box_overlaps (box, allowed))
    return;
  judge.during = (SkeinSpan){ cells->times.earliest_s + come_s, cells->times.latest_s - go_s };
  judge.is_finest = cell->size_m <= SKEIN_FINEST_CELL_M && skein_min (come_m, go_m) > END_ROOM_M;
  judge.is_unsure = !skein_box_contains (allowed, box.low)
                    || !skein_box_contains (allowed, box.high)
                    || (come_m + go_m + 2 * judge.half_diagonal_m) / performance->speed_mps
                           > cells->times.longest_s;

  g_array_set_size (cells->sure, 0);
  g_array_set_size (cells->possible, 0);
  skein_box_tree_along (world->volume_tree, cell->centre, cell->centre,
                        cell->size_m / 2 + performance->buffer.horizontal_m, judge_zone, &judge);
  for (guint k = 0; k < world->scenario->traffic->len && isfinite (judge.during.until); k++)
    judge_traffic (&judge, k);
  set_layers (&judge);
}

void
skein_cells_init (SkeinCells *cells,
                  SkeinScratch *scratch,
                  SkeinEnds from,
                  SkeinEnds to,
                  SkeinLegTimes times)
{
  *cells = (SkeinCells){
    .scratch = scratch,
    .times = times,
    .from = from,
    .to = to,
    .root.size_m = ldexp (SKEIN_FINEST_CELL_M, ROOT_DOUBLINGS),
    .sure = g_array_new (FALSE, FALSE, sizeof (SkeinSpan)),
    .possible = g_array_new (FALSE, FALSE, sizeof (SkeinSpan)),
  };
  judge_cell (cells, &cells->root);
}

void
skein_cells_clear (SkeinCells *cells)
{
  g_array_unref (cells->sure);
  g_array_unref (cells->possible);
}

gboolean
skein_cells_split (SkeinCells *cells, SkeinCell *cell)
{
  if (cell->children != NULL || cell->size_m <= SKEIN_FINEST_CELL_M)
    return FALSE;
  cell->children = skein_arena_new (&cells->scratch->arena, SkeinCell, 4);
  for (guint k = 0; k < 4; k++)
    {
      SkeinVec2 side = { k & 1 ? 1 : -1, k & 2 ? 1 : -1 };

      cell->children[k] =
          (SkeinCell){ skein_vec2_step (cell->centre, side, cell->size_m / 4), cell->size_m / 2 };
      judge_cell (cells, &cell->children[k]);
    }
  return TRUE;
}

SkeinCell *
skein_cells_find (SkeinCells *cells, SkeinVec2 point)
{
  SkeinCell *cell = &cells->root;

  while (cell->children != NULL)
    cell =
        &cell->children[(point.x >= cell->centre.x ? 1 : 0) + (point.y >= cell->centre.y ? 2 : 0)];
  return cell;
}

static void
add_neighbours (SkeinCell *within, const SkeinCell *cell, GPtrArray *neighbours)
{
  double reach_m = (within->size_m + cell->size_m) / 2;
  double gap_x = fabs (within->centre.x - cell->centre.x) - reach_m,
         gap_y = fabs (within->centre.y - cell->centre.y) - reach_m;

  /* Squares that meet only at a corner are no neighbours. */
  if (skein_max (gap_x, gap_y) > 0.01 || skein_min (gap_x, gap_y) > -0.01 || within == cell)
    return;
  if (within->children == NULL)
    g_ptr_array_add (neighbours, within);
  for (guint k = 0; k < 4 && within->children != NULL; k++)
    add_neighbours (&within->children[k], cell, neighbours);
}

void
skein_cells_list_neighbours (SkeinCells *cells, const SkeinCell *cell, GPtrArray *neighbours)
{
  g_ptr_array_set_size (neighbours, 0);
  add_neighbours (&cells->root, cell, neighbours);
}
