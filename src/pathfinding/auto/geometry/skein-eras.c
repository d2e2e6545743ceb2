/* Cuts time where most outlines, counted by their edges, open or close for long. */

#include "pathfinding/auto/geometry/skein-eras.h"

#define LONG_S 1200
/* Each era has roadmaps of its own, so there must not be many, nor any for a few small zones. */
#define MAX_CUTS 16
#define FEWEST_EDGES 128
/* A drone gets nowhere much in the first, and has no use for an era that ends within the second. */
#define SETTING_OUT_S 30
#define SHORTEST_REST_S 120

typedef struct
{
  double time_s;
  guint n_edges;
} Cut;

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return skein_compare (((const Cut *)a)->time_s, ((const Cut *)b)->time_s);
}

static int
compare_weights (gconstpointer a, gconstpointer b)
{
  return skein_compare (((const Cut *)b)->n_edges, ((const Cut *)a)->n_edges);
}

static void
merge_equal_cuts (GArray *cuts)
{
  Cut *all = (Cut *)cuts->data;
  guint count = 0;

  g_array_sort (cuts, compare_times);
  for (guint k = 0; k < cuts->len; k++)
    {
      if (count > 0 && all[count - 1].time_s == all[k].time_s)
        all[count - 1].n_edges += all[k].n_edges;
      else
        all[count++] = all[k];
    }
  g_array_set_size (cuts, count);
}

static GArray *
list_cuts (const SkeinWorld *world, double from_s)
{
  GArray *cuts = g_array_new (FALSE, FALSE, sizeof (Cut));

  for (const SkeinVolume *volume = world->volumes; volume < world->volumes + world->n_volumes;
       volume++)
    for (guint k = 0; k < volume->windows->len; k++)
      {
        SkeinSpan window = g_array_index (volume->windows, SkeinSpan, k);
        Cut ends[] = { { skein_max (window.from, from_s), volume->shape.n_edges },
                       { window.until, volume->shape.n_edges } };

        if (ends[1].time_s - ends[0].time_s >= LONG_S
            && (window.from > from_s || isfinite (window.until)))
          g_array_append_vals (cuts, ends, 2);
      }
  merge_equal_cuts (cuts);
  g_array_sort (cuts, compare_weights);
  g_array_set_size (cuts, MIN (cuts->len, MAX_CUTS));
  g_array_sort (cuts, compare_times);
  return cuts;
}

static guint
count_timed_edges (const SkeinWorld *world, SkeinSpan era, double from_s)
{
  guint n_edges = 0;

  for (const SkeinVolume *volume = world->volumes; volume < world->volumes + world->n_volumes;
       volume++)
    if (skein_volume_is_active_throughout (volume, era)
        && !skein_volume_is_active_throughout (volume, (SkeinSpan){ from_s, INFINITY }))
      n_edges += volume->shape.n_edges;
  return n_edges;
}

GArray *
skein_eras_find (const SkeinWorld *world, double from_s)
{
  g_autoptr (GArray) cuts = list_cuts (world, from_s);
  GArray *eras = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));

  for (guint k = 1; k < cuts->len; k++)
    {
      SkeinSpan era = { g_array_index (cuts, Cut, k - 1).time_s,
                        g_array_index (cuts, Cut, k).time_s };

      if (era.until - era.from > SHORTEST_REST_S
          && count_timed_edges (world, era, from_s) >= FEWEST_EDGES)
        g_array_append_val (eras, era);
    }
  return eras;
}

const SkeinSpan *
skein_eras_choose (const GArray *eras, const SkeinTask *task)
{
  double start_s = skein_task_get_start_s (task);

  /* One that has to leave a zone must know that it is timed. */
  for (guint k = 0; k < eras->len && task->n_graces == 0; k++)
    {
      const SkeinSpan *era = &g_array_index (eras, SkeinSpan, k);

      if (era->from <= start_s + SETTING_OUT_S && era->until >= start_s + SHORTEST_REST_S)
        return era;
    }
  return NULL;
}
