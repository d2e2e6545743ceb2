#include "pathfinding/voxel/skein-voxel-guide.h"

#include <stdlib.h>

/* Cells hold one more than their ticks, so that zero is a cell not yet reached. */
#define SETTLED 0x80000000U

typedef struct
{
  gint32 x, y;
} Place;

struct _SkeinVoxelGuide
{
  SkeinVoxelMap *map;
  SkeinOperation craft; /* only its speeds: the guide outlives the task that it was made for */
  SkeinTask task;
  SkeinVoxelPace pace;
  Place aim;
  SkeinVoxelSheet cells;
  SkeinVoxelHeap open;
  GArray *places; /* of the heap's entries */
  GArray *unused; /* of guint32: places free for reuse */
  gsize bytes;    /* charged to the atlas, beside the cells */
};

/* 5 and 7 ticks are within 1 % of a straight and a diagonal move, and so are 12 and 17. Slopes
 * need the finer ticks, and a little slack so that gentle ones cost none. */
SkeinVoxelPace
skein_voxel_pace_new (const SkeinVoxelAtlas *atlas, const SkeinTask *task)
{
  double diagonal_ms = 1000 * skein_task_time_move_s (task, G_SQRT2 * atlas->voxel_m, 0);
  SkeinVoxelPace pace = { task, (int)ceil (atlas->run->world->ground.terrain != NULL
                                               ? diagonal_ms * 1.015 / 17
                                               : diagonal_ms / 7) };
  SkeinVoxelColumn flat = { 0 };

  skein_voxel_atlas_set_layers (atlas, &flat, 0);
  for (int diagonal = 0; diagonal < 2; diagonal++)
    for (int climbs = 0; climbs < 2; climbs++)
      pace.ticks[diagonal][climbs] = skein_voxel_pace_time (
          &pace, atlas->voxel_m * (diagonal ? G_SQRT2 : 1), climbs ? flat.step_m : 0);
  return pace;
}

static inline void
enqueue (SkeinVoxelGuide *guide, guint32 number, int ticks)
{
  Place place = g_array_index (guide->places, Place, number);
  gint64 dx = abs (place.x - guide->aim.x), dy = abs (place.y - guide->aim.y);
  gint64 ahead = MIN (dx, dy) * guide->pace.ticks[1][0] + llabs (dx - dy) * guide->pace.ticks[0][0];

  skein_voxel_heap_push (&guide->open, (guint64)(ticks + ahead) << 32 | (guint32)ahead, number);
}

static inline void
reach (SkeinVoxelGuide *guide, guint32 *cell, Place place, int ticks)
{
  guint32 number = guide->places->len;

  if (ticks >= SKEIN_VOXEL_NEVER || (*cell != 0 && *cell <= (guint32)ticks + 1))
    return;
  *cell = ticks + 1;
  if (guide->unused->len > 0)
    number = g_array_index (guide->unused, guint32, --guide->unused->len);
  else
    {
      gsize bytes = 2 * sizeof (SkeinVoxelEntry) + sizeof place;

      g_array_append_val (guide->places, place);
      guide->bytes += bytes;
      guide->map->atlas->bytes += bytes;
    }
  g_array_index (guide->places, Place, number) = place;
  enqueue (guide, number, ticks);
}

/* The quickest move between the two columns, on whichever layers. */
static int
time_slope (const SkeinVoxelGuide *guide,
            const SkeinVoxelColumn *a,
            const SkeinVoxelColumn *b,
            gboolean diagonal)
{
  const SkeinVoxelAtlas *atlas = guide->map->atlas;
  double rise_m = INFINITY;

  if (atlas->run->world->ground.terrain == NULL)
    return guide->pace.ticks[diagonal][0];
  for (guint from = 0; from < atlas->n_layers; from++)
    for (guint to = MAX (from, 1) - 1; to < MIN (from + 2, atlas->n_layers); to++)
      rise_m = skein_min (rise_m, fabs (skein_voxel_column_altitude_m (a, from)
                                        - skein_voxel_column_altitude_m (b, to)));
  return skein_voxel_pace_time (&guide->pace, atlas->voxel_m * (diagonal ? G_SQRT2 : 1), rise_m);
}

static void
settle_next (SkeinVoxelGuide *guide)
{
  guint32 number = skein_voxel_heap_pop (&guide->open).value;
  Place place = g_array_index (guide->places, Place, number);
  guint32 *cell = skein_voxel_sheet_get (&guide->cells, place.x, place.y);
  const SkeinVoxelColumn *column;
  int ticks = (int)(*cell & ~SETTLED) - 1;

  g_array_append_val (guide->unused, number);
  if (*cell & SETTLED)
    return;
  *cell |= SETTLED;
  column = skein_voxel_map_get (guide->map, place.x, place.y);
  for (guint k = 0; k < SKEIN_VOXEL_N_DIRECTIONS; k++)
    {
      Place next = { place.x + skein_voxel_dx[k], place.y + skein_voxel_dy[k] };
      guint32 *next_cell = skein_voxel_sheet_get (&guide->cells, next.x, next.y);
      const SkeinVoxelColumn *next_column;

      if (!(column->exits & 1 << k) || (*next_cell & SETTLED))
        continue;
      next_column = skein_voxel_map_get (guide->map, next.x, next.y);
      if (next_column->exits != 0)
        reach (guide, next_cell, next,
               ticks + time_slope (guide, column, next_column, (gboolean)(k & 1)));
    }
}

int
skein_voxel_guide_get (SkeinVoxelGuide *guide, int x, int y)
{
  SkeinVoxelAtlas *atlas = guide->map->atlas;
  const guint32 *cell = skein_voxel_sheet_get (&guide->cells, x, y);

  for (guint turn = 1; !(*cell & SETTLED); turn++)
    {
      atlas->gave_up |= atlas->bytes > atlas->max_bytes
                        || (turn % 1024 == 0 && skein_voxel_budget_is_spent (&atlas->budget, 0));
      if (guide->open.count == 0 || atlas->gave_up)
        return SKEIN_VOXEL_NEVER;
      settle_next (guide);
    }
  return (int)(*cell & ~SETTLED) - 1;
}

static SkeinVoxelGuide *
guide_new (SkeinVoxelMap *map, const SkeinVoxelPace *pace, const GArray *seeds, Place aim)
{
  SkeinVoxelGuide *guide = g_new0 (SkeinVoxelGuide, 1);

  guide->map = map;
  guide->craft.speed_mps = pace->task->operation->speed_mps;
  guide->craft.climb_mps = pace->task->operation->climb_mps;
  guide->task.operation = &guide->craft;
  guide->pace = *pace;
  guide->pace.task = &guide->task;
  guide->aim = aim;
  skein_voxel_sheet_init (&guide->cells, sizeof (guint32), &map->atlas->bytes);
  guide->places = g_array_new (FALSE, FALSE, sizeof (Place));
  guide->unused = g_array_new (FALSE, FALSE, sizeof (guint32));
  for (guint k = 0; k < seeds->len; k++)
    {
      SkeinVoxelSeed seed = g_array_index (seeds, SkeinVoxelSeed, k);

      reach (guide, skein_voxel_sheet_get (&guide->cells, seed.x, seed.y),
             (Place){ seed.x, seed.y }, seed.ticks);
    }
  return guide;
}

/* What is settled is exact whatever the aim was, so only the open list needs sorting anew. */
static void
turn_towards (SkeinVoxelGuide *guide, Place aim)
{
  g_auto (SkeinVoxelHeap) old = guide->open;

  guide->open = (SkeinVoxelHeap){ 0 };
  guide->aim = aim;
  for (guint k = 0; k < old.count; k++)
    {
      Place place = g_array_index (guide->places, Place, old.entries[k].value);
      const guint32 *cell = skein_voxel_sheet_get (&guide->cells, place.x, place.y);

      enqueue (guide, old.entries[k].value, (int)(*cell & ~SETTLED) - 1);
    }
}

SkeinVoxelGuide *
skein_voxel_guide_find (SkeinVoxelMap *map,
                        const SkeinVoxelPace *pace,
                        const GArray *seeds,
                        SkeinVec2 asked_from)
{
  const SkeinOperation *operation = pace->task->operation;
  double craft[] = { operation->radius_m, operation->speed_mps, operation->climb_mps };
  Place aim = { (gint32)lround (asked_from.x / map->atlas->voxel_m),
                (gint32)lround (asked_from.y / map->atlas->voxel_m) };
  GByteArray *name = g_byte_array_new ();
  g_autoptr (GBytes) key = NULL;
  SkeinVoxelGuide *guide;

  g_byte_array_append (name, (const guint8 *)craft, sizeof craft);
  g_byte_array_append (name, (const guint8 *)seeds->data, seeds->len * sizeof (SkeinVoxelSeed));
  key = g_byte_array_free_to_bytes (name);
  guide = g_hash_table_lookup (map->atlas->guides, key);
  if (guide == NULL)
    {
      guide = guide_new (map, pace, seeds, aim);
      g_hash_table_insert (map->atlas->guides, g_steal_pointer (&key), guide);
    }
  else if (guide->aim.x != aim.x || guide->aim.y != aim.y)
    turn_towards (guide, aim);
  return guide;
}

void
skein_voxel_guide_free (SkeinVoxelGuide *guide)
{
  guide->map->atlas->bytes -= guide->bytes;
  skein_voxel_sheet_clear (&guide->cells);
  skein_voxel_heap_clear (&guide->open);
  g_array_unref (guide->places);
  g_array_unref (guide->unused);
  g_free (guide);
}
