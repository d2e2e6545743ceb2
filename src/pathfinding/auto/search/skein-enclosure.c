/* Looks for a way through all the squares that are not surely shut. If there is none, the ends are
 * apart. If there is one, the squares on it that are not surely open are split, and it looks
 * again. So squares get small only at the gaps that matter. */

#include "pathfinding/auto/search/skein-enclosure.h"

#include "pathfinding/auto/search/skein-cells.h"

/* A step that is not surely open counts this many times its length. */
#define UNSURE_WEIGHT 3.0
#define HEURISTIC_WEIGHT 2.0
#define MAX_CULPRITS 64

/* One end of the leg. */
typedef struct
{
  SkeinEnds places;
  double height_m; /* above the ground, within the band; NAN for any */
} End;

typedef struct
{
  SkeinCells cells;
  SkeinHeap queue;
  GPtrArray *queued; /* of SkeinLayer; the heap's items index it */
  GPtrArray *neighbours;
  GPtrArray *coarse; /* large squares that the search passed, not knowing if it could */
  guint visit;

  /* What the last search ran up against. */
  GHashTable *blockers; /* from an item to its SkeinCell nearest the straight line */
  gboolean met_range;
  double area_m2;
} Flood;

static gboolean
overlap (SkeinSpan a, SkeinSpan b)
{
  return skein_max (a.from, b.from) <= skein_min (a.until, b.until);
}

static gboolean
is_sure_step (const SkeinLayer *from, const SkeinLayer *to)
{
  return overlap (from->sure_m, to->sure_m);
}

/* An end may be a little off its layer, since it need not have a metre to spare. */
static SkeinSpan
get_heights_m (const End *end)
{
  if (isnan (end->height_m))
    return (SkeinSpan){ -INFINITY, INFINITY };
  return (SkeinSpan){ end->height_m - 1, end->height_m + 1 };
}

static gboolean
holds_end (Flood *flood, const SkeinLayer *layer, const End *end)
{
  SkeinBox box = skein_box_grow ((SkeinBox){ layer->cell->centre, layer->cell->centre },
                                 layer->cell->size_m / 2);

  for (guint k = 0; k < end->places.count; k++)
    if (skein_box_contains (box, end->places.points[k])
        && overlap (layer->open_m, get_heights_m (end)))
      return TRUE;
  return FALSE;
}

static void
offer (Flood *flood, SkeinLayer *layer, SkeinLayer *from, const End *target)
{
  double length_m = 0;

  if (layer->visit == flood->visit)
    return;
  if (from != NULL)
    length_m = from->length_m
               + skein_vec2_distance (from->cell->centre, layer->cell->centre)
                     * (is_sure_step (from, layer) ? 1 : UNSURE_WEIGHT);
  layer->visit = flood->visit;
  layer->length_m = length_m;
  layer->from = from;
  skein_heap_push (&flood->queue,
                   (SkeinHeapEntry){ length_m
                                         + HEURISTIC_WEIGHT
                                               * skein_vec2_distance (layer->cell->centre,
                                                                      target->places.points[0]),
                                     flood->queued->len });
  g_ptr_array_add (flood->queued, layer);
}

static double
find_offset_m (const Flood *flood, const SkeinCell *cell)
{
  return skein_vec2_distance (
      cell->centre, skein_vec2_nearest_on_segment (cell->centre, flood->cells.from.points[0],
                                                   flood->cells.to.points[0]));
}

static void
note_blockers (Flood *flood, const SkeinCell *cell)
{
  flood->met_range |= cell->is_too_far;
  for (guint k = 0;
       k < G_N_ELEMENTS (cell->blockers) && cell->blockers[k] != NULL && flood->blockers != NULL;
       k++)
    {
      const SkeinCell *known = g_hash_table_lookup (flood->blockers, cell->blockers[k]);

      if (known == NULL || find_offset_m (flood, cell) < find_offset_m (flood, known))
        g_hash_table_insert (flood->blockers, (gpointer)cell->blockers[k], (gpointer)cell);
    }
}

/* Offers the layers of @cell that overlap @heights_m. */
static void
enter (Flood *flood, SkeinCell *cell, SkeinSpan heights_m, SkeinLayer *from, const End *target)
{
  gboolean is_entered = FALSE;

  for (SkeinLayer *layer = cell->layers; layer < cell->layers + cell->n_layers; layer++)
    if (overlap (layer->open_m, heights_m))
      {
        offer (flood, layer, from, target);
        is_entered = TRUE;
      }
  if (is_entered)
    return;
  note_blockers (flood, cell);
  if (from != NULL)
    note_blockers (flood, from->cell);
}

/* Returns the layer at the target, from which the way leads back, or NULL. */
static SkeinLayer *
find_way (Flood *flood, const End *source, const End *target)
{
  double coarse_m = flood->cells.scratch->task->performance->buffer.horizontal_m;

  flood->visit++;
  flood->queue.count = 0;
  flood->met_range = FALSE;
  flood->area_m2 = 0;
  g_ptr_array_set_size (flood->queued, 0);
  g_ptr_array_set_size (flood->coarse, 0);
  for (guint k = 0; k < source->places.count; k++)
    enter (flood, skein_cells_find (&flood->cells, source->places.points[k]),
           get_heights_m (source), NULL, target);

  while (flood->queue.count > 0)
    {
      SkeinLayer *layer = flood->queued->pdata[skein_heap_pop (&flood->queue).item];

      if (holds_end (flood, layer, target))
        return layer;
      flood->cells.n_steps++;
      flood->area_m2 += layer->cell->size_m * layer->cell->size_m;
      if (layer->cell->size_m > coarse_m && layer->sure_m.from > layer->sure_m.until)
        g_ptr_array_add (flood->coarse, layer->cell);
      skein_cells_list_neighbours (&flood->cells, layer->cell, flood->neighbours);
      for (guint k = 0; k < flood->neighbours->len; k++)
        enter (flood, flood->neighbours->pdata[k], layer->open_m, layer, target);
    }
  return NULL;
}

/* Returns FALSE if the way needs no smaller squares, or can have none. */
static gboolean
refine (Flood *flood, SkeinLayer *last, const End *source, const End *target)
{
  gboolean is_split = FALSE;

  if (!overlap (last->sure_m, get_heights_m (target)))
    is_split |= skein_cells_split (&flood->cells, last->cell);
  for (SkeinLayer *layer = last; layer != NULL; layer = layer->from)
    {
      const SkeinLayer *from = layer->from;

      if (from != NULL ? is_sure_step (from, layer)
                       : overlap (layer->sure_m, get_heights_m (source)))
        continue;
      /* A square that is free throughout has nothing more to tell. */
      if (layer->sure_m.from != layer->open_m.from || layer->sure_m.until != layer->open_m.until)
        is_split |= skein_cells_split (&flood->cells, layer->cell);
      if (from != NULL
          && (from->sure_m.from != from->open_m.from || from->sure_m.until != from->open_m.until))
        is_split |= skein_cells_split (&flood->cells, from->cell);
    }
  /* Closing a long wall a square at a time would take as many searches. */
  for (guint k = 0; k < flood->coarse->len && is_split; k++)
    skein_cells_split (&flood->cells, flood->coarse->pdata[k]);
  return is_split;
}

/* The squares' centres, and a point on each side between them, which both can see. */
static GArray *
list_way (const SkeinLayer *last)
{
  GArray *way = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));

  for (const SkeinLayer *layer = last; layer != NULL; layer = layer->from)
    {
      const SkeinCell *cell = layer->cell, *next = layer->from != NULL ? layer->from->cell : cell;
      const SkeinCell *small = cell->size_m < next->size_m ? cell : next,
                      *large = small == cell ? next : cell;
      SkeinVec2 door = { skein_clamp (small->centre.x, large->centre.x - large->size_m / 2,
                                      large->centre.x + large->size_m / 2),
                         skein_clamp (small->centre.y, large->centre.y - large->size_m / 2,
                                      large->centre.y + large->size_m / 2) };

      g_array_append_val (way, cell->centre);
      if (large->size_m > 2 * small->size_m)
        g_array_append_val (way, door);
    }
  return way;
}

typedef struct
{
  const Flood *flood;
  GHashTable *blockers;
} Ranking;

static int
compare_culprits (gconstpointer first, gconstpointer second, gpointer data)
{
  const Ranking *ranking = data;
  const SkeinItem *a = *(const SkeinItem *const *)first, *b = *(const SkeinItem *const *)second;
  int order =
      skein_compare (find_offset_m (ranking->flood, g_hash_table_lookup (ranking->blockers, a)),
                     find_offset_m (ranking->flood, g_hash_table_lookup (ranking->blockers, b)));

  return order != 0 ? order : g_strcmp0 (a->id, b->id);
}

/* Each side also runs up against zones that have nothing to do with it. Those that both sides meet
 * surely stand between them; failing those, the smaller side's hem it in. */
static void
find_culprits (Flood *flood, SkeinEnclosure *enclosure, const End ends[2])
{
  GHashTable *blockers[2];
  double areas_m2[2];
  gboolean met_range[2];
  guint smaller;
  GHashTableIter iter;
  gpointer item;

  for (guint side = 0; side < 2; side++)
    {
      flood->blockers = blockers[side] = g_hash_table_new (NULL, NULL);
      find_way (flood, &ends[side], &ends[1 - side]);
      areas_m2[side] = flood->area_m2;
      met_range[side] = flood->met_range;
    }
  smaller = areas_m2[0] < areas_m2[1] ? 0 : 1;
  enclosure->is_too_far = met_range[0] && met_range[1];
  enclosure->culprits = g_ptr_array_new ();
  for (guint pass = 0; pass < 2 && enclosure->culprits->len == 0; pass++)
    for (g_hash_table_iter_init (&iter, blockers[smaller]);
         g_hash_table_iter_next (&iter, &item, NULL);)
      if (pass == 1 || g_hash_table_contains (blockers[1 - smaller], item))
        g_ptr_array_add (enclosure->culprits, item);
  g_ptr_array_sort_with_data (enclosure->culprits, compare_culprits,
                              &(Ranking){ flood, blockers[smaller] });
  g_ptr_array_set_size (enclosure->culprits, (int)MIN (enclosure->culprits->len, MAX_CULPRITS));
  g_hash_table_unref (blockers[0]);
  g_hash_table_unref (blockers[1]);
}

/* Of @point, or with NULL of the way to a pad that is @pad_height_m high. */
static double
find_height_m (const SkeinScratch *scratch, const SkeinPoint *point, double pad_height_m)
{
  SkeinSpan band_m = scratch->task->band_m;

  /* Over a roof the drone rises through its building's margin, as far as it needs to. */
  if (pad_height_m > 0 || (point != NULL && skein_stop_is_via (*point)))
    return NAN;
  if (point == NULL)
    return band_m.from;
  return skein_clamp (point->z - skein_scratch_get_ground_m (scratch, skein_point_xy (*point)),
                      band_m.from, band_m.until);
}

void
skein_enclosure_find (SkeinEnclosure *enclosure,
                      SkeinScratch *scratch,
                      guint leg,
                      SkeinLegTimes times,
                      guint max_steps)
{
  const SkeinTask *task = scratch->task;
  const SkeinPoint *origin = task->airborne ? &task->origin : NULL;
  g_autoptr (GPtrArray) queued = g_ptr_array_new (), neighbours = g_ptr_array_new (),
                        coarse = g_ptr_array_new ();
  Flood flood = { .queued = queued, .neighbours = neighbours, .coarse = coarse };
  double roof_m = skein_max (task->start_height_m, task->goal_height_m);
  SkeinVec2 source, target;
  End ends[] = {
    { skein_task_get_sources (task, leg, &source),
      find_height_m (scratch, leg > 0 ? &task->stops[leg - 1] : origin, roof_m) },
    { skein_task_get_targets (task, leg, &target),
      find_height_m (scratch, leg < task->n_stops ? &task->stops[leg] : NULL, roof_m) },
  };

  *enclosure = (SkeinEnclosure){ SKEIN_ENCLOSURE_UNKNOWN };
  skein_cells_init (&flood.cells, scratch, ends[0].places, ends[1].places, times);
  while (enclosure->verdict == SKEIN_ENCLOSURE_UNKNOWN && flood.cells.n_steps < max_steps
         && !g_cancellable_is_cancelled (scratch->cancellable))
    {
      /* From inside a pocket the search is short, and either end may be in one. */
      guint side = flood.visit % 2;
      SkeinLayer *last = find_way (&flood, &ends[side], &ends[1 - side]);

      if (last == NULL)
        {
          enclosure->verdict = SKEIN_ENCLOSURE_SHUT;
          find_culprits (&flood, enclosure, ends);
        }
      else if (!refine (&flood, last, &ends[side], &ends[1 - side]))
        {
          enclosure->verdict = SKEIN_ENCLOSURE_OPEN;
          enclosure->way = list_way (last);
        }
    }
  skein_cells_clear (&flood.cells);
  g_free (flood.queue.entries);
}

void
skein_enclosure_clear (SkeinEnclosure *enclosure)
{
  g_clear_pointer (&enclosure->culprits, g_ptr_array_unref);
  g_clear_pointer (&enclosure->way, g_array_unref);
}
