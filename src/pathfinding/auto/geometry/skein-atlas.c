/* A list of roadmaps behind a lock. */

#include "pathfinding/auto/geometry/skein-atlas.h"

#include "pathfinding/auto/geometry/skein-eras.h"

#define MAX_EXACT_SIZES 24
/* Shared sizes are this many to a doubling. */
#define SIZES_PER_OCTAVE 12

struct _SkeinAtlas
{
  const SkeinWorld *world;
  double from_s; /* no flight begins sooner */
  gboolean has_few_sizes;
  GArray *eras;
  GRWLock lock;
  GPtrArray *roadmaps;
};

static gboolean
has_few_sizes (const SkeinWorld *world)
{
  double sizes_m[MAX_EXACT_SIZES];
  guint count = 0;

  for (guint k = 0; k < world->scenario->operations->len; k++)
    {
      double size_m = world->performances[k].buffer.horizontal_m;
      guint n = 0;

      while (n < count && sizes_m[n] != size_m)
        n++;
      if (n == MAX_EXACT_SIZES)
        return FALSE;
      if (n == count)
        sizes_m[count++] = size_m;
    }
  return TRUE;
}

SkeinAtlas *
skein_atlas_new (const SkeinWorld *world)
{
  const GPtrArray *operations = world->scenario->operations;
  SkeinAtlas *atlas = g_new0 (SkeinAtlas, 1);

  atlas->world = world;
  atlas->from_s = INFINITY;
  for (guint k = 0; k < operations->len; k++)
    atlas->from_s =
        skein_min (atlas->from_s, ((const SkeinOperation *)operations->pdata[k])->depart_s);
  atlas->eras = skein_eras_find (world, atlas->from_s);
  atlas->has_few_sizes = has_few_sizes (world);
  atlas->roadmaps = g_ptr_array_new_with_free_func ((GDestroyNotify)skein_roadmap_free);
  g_rw_lock_init (&atlas->lock);
  return atlas;
}

void
skein_atlas_free (SkeinAtlas *atlas)
{
  g_ptr_array_unref (atlas->roadmaps);
  g_array_unref (atlas->eras);
  g_rw_lock_clear (&atlas->lock);
  g_free (atlas);
}

SkeinSizeClass
skein_size_class_of (const SkeinTask *task)
{
  SkeinSizeClass size = { skein_buffer_grow (task->performance->buffer, SKEIN_MARGIN_M),
                          task->band_m, task->permitted };

  /* The margin in time makes no difference to what is an obstacle. */
  size.buffer.time_s = 0;
  return size;
}

gboolean
skein_size_class_equal (SkeinSizeClass a, SkeinSizeClass b)
{
  return skein_buffer_equal (a.buffer, b.buffer) && a.band_m.from == b.band_m.from
         && a.band_m.until == b.band_m.until && a.permitted == b.permitted;
}

static double
round_size_m (double size_m)
{
  return exp2 (ceil (log2 (size_m) * SIZES_PER_OCTAVE) / SIZES_PER_OCTAVE);
}

static SkeinRoadmap *
find_roadmap (const SkeinAtlas *atlas, SkeinSizeClass size, SkeinSpan era)
{
  for (guint k = 0; k < atlas->roadmaps->len; k++)
    {
      SkeinRoadmap *roadmap = atlas->roadmaps->pdata[k];

      if (skein_size_class_equal (roadmap->obstacles.size, size)
          && skein_span_equal (roadmap->obstacles.during, era))
        return roadmap;
    }
  return NULL;
}

SkeinSpan
skein_atlas_get_era (const SkeinAtlas *atlas, const SkeinTask *task, SkeinFit fit)
{
  const SkeinSpan *era = fit != SKEIN_FIT_EXACT ? skein_eras_choose (atlas->eras, task) : NULL;

  return era != NULL ? *era : (SkeinSpan){ atlas->from_s, INFINITY };
}

const SkeinRoadmap *
skein_atlas_get (SkeinAtlas *atlas, const SkeinTask *task, SkeinFit fit, SkeinTeam *team)
{
  SkeinSizeClass size = skein_size_class_of (task);
  SkeinSpan era = skein_atlas_get_era (atlas, task, fit);
  SkeinRoadmap *roadmap;

  if (fit == SKEIN_FIT_SHARED && !atlas->has_few_sizes)
    {
      size.buffer.horizontal_m = round_size_m (size.buffer.horizontal_m);
      size.buffer.vertical_m = round_size_m (size.buffer.vertical_m);
    }

  g_rw_lock_reader_lock (&atlas->lock);
  roadmap = find_roadmap (atlas, size, era);
  g_rw_lock_reader_unlock (&atlas->lock);
  if (roadmap != NULL)
    return roadmap;

  g_rw_lock_writer_lock (&atlas->lock);
  roadmap = find_roadmap (atlas, size, era);
  if (roadmap == NULL)
    {
      roadmap = skein_roadmap_new (atlas->world, size, era, team);
      g_ptr_array_add (atlas->roadmaps, roadmap);
    }
  g_rw_lock_writer_unlock (&atlas->lock);
  return roadmap;
}
