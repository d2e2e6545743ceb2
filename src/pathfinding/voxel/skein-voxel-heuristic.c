/* The backward search behind the heuristic. It is A* from the destination towards the drone that
 * asks, over columns and not voxels. A question about a column that is not yet settled resumes it.
 * Layers and all zones but walls are ignored, which keeps the answer a lower bound. */

#include "pathfinding/voxel/skein-voxel-heuristic.h"

#include <stdlib.h>

/* Cells hold one more than their ticks, so that zero is a cell not yet reached. */
#define SETTLED 0x80000000U

typedef struct
{
  gint32 x, y;
} Place;

struct _SkeinVoxelHeuristic
{
  SkeinVoxelMap *map;
  SkeinVoxelTiming timing;
  Place aim;
  SkeinVoxelRaster cells;
  SkeinVoxelHeap open;
  GArray *places; /* of the heap's entries */
  GArray *unused; /* of guint32: places free for reuse */
  gsize bytes;    /* charged to the grid, beside the cells */
};

/* 5 and 7 ticks are within 1 % of a straight and a diagonal move, and so are 12 and 17. Slopes
 * need the finer ticks, and a little slack so that gentle ones cost none. */
SkeinVoxelTiming
skein_voxel_timing_new (const SkeinVoxelGrid *grid, const SkeinTask *task)
{
  double diagonal_ms = 1000 * skein_task_time_move_s (task, G_SQRT2 * grid->voxel_m, 0);
  SkeinVoxelTiming timing = { .performance = *task->performance,
                              .tick_ms = (int)ceil (grid->run->world->ground.terrain != NULL
                                                        ? diagonal_ms * 1.015 / 17
                                                        : diagonal_ms / 7) };
  SkeinVoxelColumn flat = { 0 };

  timing.performance.climb_mps =
      skein_min (task->performance->climb_mps, task->performance->descent_mps);
  timing.performance.descent_mps = timing.performance.climb_mps;
  skein_voxel_grid_set_layers (grid, &flat, 0);
  for (int diagonal = 0; diagonal < 2; diagonal++)
    for (int climbs = 0; climbs < 2; climbs++)
      timing.ticks[diagonal][climbs] = skein_voxel_timing_time (
          &timing, grid->voxel_m * (diagonal ? G_SQRT2 : 1), climbs ? flat.step_m : 0);
  return timing;
}

/* The key is f, and among equals the octile distance that is left. */
static inline void
enqueue (SkeinVoxelHeuristic *heuristic, guint32 number, int ticks)
{
  Place place = g_array_index (heuristic->places, Place, number);
  gint64 dx = abs (place.x - heuristic->aim.x), dy = abs (place.y - heuristic->aim.y);
  gint64 ahead = MIN (dx, dy) * heuristic->timing.ticks[1][0]
                 + llabs (dx - dy) * heuristic->timing.ticks[0][0];

  skein_voxel_heap_push (&heuristic->open, (guint64)(ticks + ahead) << 32 | (guint32)ahead, number);
}

/* Offers a way of @ticks to @place, whose cell is @cell. */
static inline void
reach (SkeinVoxelHeuristic *heuristic, guint32 *cell, Place place, int ticks)
{
  guint32 number = heuristic->places->len;

  if (ticks >= SKEIN_VOXEL_NEVER || (*cell != 0 && *cell <= (guint32)ticks + 1))
    return;
  *cell = ticks + 1;
  if (heuristic->unused->len > 0)
    number = g_array_index (heuristic->unused, guint32, --heuristic->unused->len);
  else
    {
      gsize bytes = 2 * sizeof (SkeinVoxelEntry) + sizeof place;

      g_array_append_val (heuristic->places, place);
      heuristic->bytes += bytes;
      heuristic->map->grid->bytes += bytes;
    }
  g_array_index (heuristic->places, Place, number) = place;
  enqueue (heuristic, number, ticks);
}

/* The quickest move between the two columns, on whichever layers. */
static int
time_slope (const SkeinVoxelHeuristic *heuristic,
            const SkeinVoxelColumn *a,
            const SkeinVoxelColumn *b,
            gboolean diagonal)
{
  const SkeinVoxelGrid *grid = heuristic->map->grid;
  double rise_m = INFINITY;

  if (grid->run->world->ground.terrain == NULL)
    return heuristic->timing.ticks[diagonal][0];
  for (guint from = 0; from < grid->n_layers; from++)
    for (guint to = MAX (from, 1) - 1; to < MIN (from + 2, grid->n_layers); to++)
      rise_m = skein_min (rise_m, fabs (skein_voxel_column_altitude_m (a, from)
                                        - skein_voxel_column_altitude_m (b, to)));
  return skein_voxel_timing_time (&heuristic->timing, grid->voxel_m * (diagonal ? G_SQRT2 : 1),
                                  rise_m);
}

static void
settle_next (SkeinVoxelHeuristic *heuristic)
{
  guint32 number = skein_voxel_heap_pop (&heuristic->open).value;
  Place place = g_array_index (heuristic->places, Place, number);
  guint32 *cell = skein_voxel_raster_get (&heuristic->cells, place.x, place.y);
  const SkeinVoxelColumn *column;
  int ticks = (int)(*cell & ~SETTLED) - 1;

  g_array_append_val (heuristic->unused, number);
  if (*cell & SETTLED)
    return;
  *cell |= SETTLED;
  column = skein_voxel_map_get (heuristic->map, place.x, place.y);
  for (guint k = 0; k < SKEIN_VOXEL_N_DIRECTIONS; k++)
    {
      Place next = { place.x + skein_voxel_dx[k], place.y + skein_voxel_dy[k] };
      guint32 *next_cell = skein_voxel_raster_get (&heuristic->cells, next.x, next.y);
      const SkeinVoxelColumn *next_column;

      if (!(column->exits & 1 << k) || (*next_cell & SETTLED))
        continue;
      next_column = skein_voxel_map_get (heuristic->map, next.x, next.y);
      if (next_column->exits != 0)
        reach (heuristic, next_cell, next,
               ticks + time_slope (heuristic, column, next_column, (gboolean)(k & 1)));
    }
}

int
skein_voxel_heuristic_get (SkeinVoxelHeuristic *heuristic, int x, int y)
{
  SkeinVoxelGrid *grid = heuristic->map->grid;
  const guint32 *cell = skein_voxel_raster_get (&heuristic->cells, x, y);

  for (guint turn = 1; !(*cell & SETTLED); turn++)
    {
      grid->gave_up |= grid->bytes > grid->max_bytes
                       || (turn % 1024 == 0 && skein_voxel_budget_is_spent (&grid->budget, 0));
      if (heuristic->open.count == 0 || grid->gave_up)
        return SKEIN_VOXEL_NEVER;
      settle_next (heuristic);
    }
  return (int)(*cell & ~SETTLED) - 1;
}

static SkeinVoxelHeuristic *
heuristic_new (SkeinVoxelMap *map, const SkeinVoxelTiming *timing, const GArray *seeds, Place aim)
{
  SkeinVoxelHeuristic *heuristic = g_new0 (SkeinVoxelHeuristic, 1);

  heuristic->map = map;
  heuristic->timing = *timing;
  heuristic->aim = aim;
  skein_voxel_raster_init (&heuristic->cells, sizeof (guint32), &map->grid->bytes);
  heuristic->places = g_array_new (FALSE, FALSE, sizeof (Place));
  heuristic->unused = g_array_new (FALSE, FALSE, sizeof (guint32));
  for (guint k = 0; k < seeds->len; k++)
    {
      SkeinVoxelSeed seed = g_array_index (seeds, SkeinVoxelSeed, k);

      reach (heuristic, skein_voxel_raster_get (&heuristic->cells, seed.x, seed.y),
             (Place){ seed.x, seed.y }, seed.ticks);
    }
  return heuristic;
}

/* What is settled is exact whatever the aim was, so only the open list needs sorting anew. */
static void
turn_towards (SkeinVoxelHeuristic *heuristic, Place aim)
{
  g_auto (SkeinVoxelHeap) old = heuristic->open;

  heuristic->open = (SkeinVoxelHeap){ 0 };
  heuristic->aim = aim;
  for (guint k = 0; k < old.count; k++)
    {
      Place place = g_array_index (heuristic->places, Place, old.entries[k].value);
      const guint32 *cell = skein_voxel_raster_get (&heuristic->cells, place.x, place.y);

      enqueue (heuristic, old.entries[k].value, (int)(*cell & ~SETTLED) - 1);
    }
}

static void
heuristic_free (SkeinVoxelHeuristic *heuristic)
{
  heuristic->map->grid->bytes -= heuristic->bytes;
  skein_voxel_raster_clear (&heuristic->cells);
  skein_voxel_heap_clear (&heuristic->open);
  g_array_unref (heuristic->places);
  g_array_unref (heuristic->unused);
  g_free (heuristic);
}

SkeinVoxelHeuristic *
skein_voxel_heuristic_find (SkeinVoxelMap *map,
                            const SkeinVoxelTiming *timing,
                            const GArray *seeds,
                            SkeinVec2 asked_from)
{
  const SkeinPerformance *performance = &timing->performance;
  /* A type's speed is horizontal, and a sphere's is along its path. */
  double craft[] = { map->radius_m, performance->speed_mps, performance->climb_mps,
                     performance->type != NULL };
  Place aim = { (gint32)lround (asked_from.x / map->grid->voxel_m),
                (gint32)lround (asked_from.y / map->grid->voxel_m) };
  GByteArray *name = g_byte_array_new ();
  g_autoptr (GBytes) key = NULL;
  SkeinVoxelHeuristic *heuristic;

  /* Drones can share a search if they have the same size, speeds and destination. */
  g_byte_array_append (name, (const guint8 *)craft, sizeof craft);
  g_byte_array_append (name, (const guint8 *)seeds->data, seeds->len * sizeof (SkeinVoxelSeed));
  key = g_byte_array_free_to_bytes (name);
  if (map->grid->heuristics == NULL)
    map->grid->heuristics = g_hash_table_new_full (
        g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, (GDestroyNotify)heuristic_free);
  heuristic = g_hash_table_lookup (map->grid->heuristics, key);
  if (heuristic == NULL)
    {
      heuristic = heuristic_new (map, timing, seeds, aim);
      g_hash_table_insert (map->grid->heuristics, g_steal_pointer (&key), heuristic);
    }
  else if (heuristic->aim.x != aim.x || heuristic->aim.y != aim.y)
    turn_towards (heuristic, aim);
  return heuristic;
}
