/* Sweeps along the course with a list of the blocks that are under way, and takes each from the
 * band of heights. Where a block's edge crosses the floor or the ceiling within a slab, the
 * trapezoid is drawn inside the true free space. */

#include "pathfinding/auto/geometry/skein-corridor.h"

#include <stdlib.h>
#include <string.h>

/* A slab is at least this long, so that slopes across it can be worked out. */
#define SHORTEST_SLAB_M 1e-4
#define TOLERANCE_M 1e-6
/* Up to this many values, insertion is the quickest sort. */
#define FEW 64
#define THINNEST_BLOCK_M 0.001

typedef struct
{
  double at_m;
  const SkeinBlock *block;
} Start;

typedef struct
{
  SkeinCorridor *corridor;
  SkeinArena *arena;
  const SkeinSection *section;
  guint count, room; /* of the trapezoids */
} Builder;

static int
compare_starts (const void *a, const void *b)
{
  return skein_compare (((const Start *)a)->at_m, ((const Start *)b)->at_m);
}

static void
sort_starts (Start *starts, guint count)
{
  if (count > FEW)
    {
      qsort (starts, count, sizeof *starts, compare_starts);
      return;
    }
  for (guint k = 1; k < count; k++)
    {
      Start start = starts[k];
      guint place = k;

      for (; place > 0 && starts[place - 1].at_m > start.at_m; place--)
        starts[place] = starts[place - 1];
      starts[place] = start;
    }
}

static void
make_room (Builder *builder)
{
  gsize n_bytes = builder->room * sizeof (SkeinTrapezoid);

  if (builder->count < builder->room)
    return;
  builder->room *= 2;
  builder->corridor->trapezoids =
      skein_arena_grow (builder->arena, builder->corridor->trapezoids, n_bytes, 2 * n_bytes);
}

static inline gboolean
is_open (const SkeinTrapezoid *trapezoid)
{
  return trapezoid->low[0] <= trapezoid->high[0] && trapezoid->low[1] <= trapezoid->high[1];
}

/* Takes the altitudes @near and @far from the slab's trapezoids, which begin at @first. */
static void
subtract (Builder *builder, guint first, SkeinSpan near, SkeinSpan far)
{
  /* High ground can lift a zone's floor over its ceiling. Trapezoids must not overlap even so, or a
   * profile's search would double its work at every slab. */
  if (near.from >= near.until && far.from >= far.until)
    return;
  near.until = skein_max (near.until, near.from + THINNEST_BLOCK_M);
  far.until = skein_max (far.until, far.from + THINNEST_BLOCK_M);

  for (guint k = builder->count; k > first; k--)
    {
      SkeinTrapezoid *all = builder->corridor->trapezoids, under = all[k - 1], over = under;
      guint n_after = builder->count - k;

      under.high[0] = skein_min (under.high[0], near.from);
      under.high[1] = skein_min (under.high[1], far.from);
      over.low[0] = skein_max (over.low[0], near.until);
      over.low[1] = skein_max (over.low[1], far.until);
      if (is_open (&under) && is_open (&over))
        {
          make_room (builder);
          all = builder->corridor->trapezoids;
          memmove (all + k + 1, all + k, n_after * sizeof *all);
          all[k - 1] = under;
          all[k] = over;
          builder->count++;
        }
      else if (is_open (&under) || is_open (&over))
        all[k - 1] = is_open (&under) ? under : over;
      else
        {
          memmove (all + k - 1, all + k, n_after * sizeof *all);
          builder->count--;
        }
    }
}

/* @ground is the piece of it that the slab lies on. */
static void
add_slab (Builder *builder,
          SkeinSpan at_m,
          const SkeinVec2 ground[2],
          const SkeinBlock *const *blocks,
          guint n_blocks)
{
  const SkeinSection *section = builder->section;
  SkeinCorridor *corridor = builder->corridor;
  double slope = (ground[1].y - ground[0].y) / (ground[1].x - ground[0].x);
  double near_m = ground[0].y + slope * (at_m.from - ground[0].x);
  double far_m = ground[0].y + slope * (at_m.until - ground[0].x);
  double room_m =
      skein_min (section->ground_error_m, (section->band_m.until - section->band_m.from) / 2);
  double floor_m = section->band_m.from + room_m;
  double ceiling_m = skein_max (section->band_m.until - room_m, floor_m);
  guint first = builder->count;

  corridor->at_m[corridor->n_slabs] = at_m.from;
  corridor->first[corridor->n_slabs++] = first;
  make_room (builder);
  corridor->trapezoids[builder->count++] =
      (SkeinTrapezoid){ { near_m + floor_m, far_m + floor_m },
                        { near_m + ceiling_m, far_m + ceiling_m } };
  for (guint k = 0; k < n_blocks; k++)
    subtract (builder, first, skein_block_get_z (blocks[k], near_m),
              skein_block_get_z (blocks[k], far_m));
}

/* Drops the blocks that have ended by @at_m. Returns where the first of the rest ends. */
static double
drop_ended (const SkeinBlock **blocks, guint *count, double at_m)
{
  double end_m = INFINITY;

  for (guint k = *count; k > 0; k--)
    {
      if (blocks[k - 1]->at_m.until <= at_m)
        blocks[k - 1] = blocks[--*count];
      else
        end_m = skein_min (end_m, blocks[k - 1]->at_m.until);
    }
  return end_m;
}

void
skein_corridor_init (SkeinCorridor *corridor, SkeinArena *arena, const SkeinSection *section)
{
  guint room = section->n_ground + 2 * section->n_blocks, n_started = 0, n_active = 0;
  Builder builder = { corridor, arena, section, .room = 2 * room };
  Start *starts = skein_arena_new (arena, Start, section->n_blocks);
  const SkeinBlock **active = skein_arena_new (arena, const SkeinBlock *, section->n_blocks);
  const SkeinVec2 *ground = section->ground, *last = ground + section->n_ground - 1;

  *corridor =
      (SkeinCorridor){ .at_m = skein_arena_new (arena, double, room + 1),
                       .first = skein_arena_new (arena, guint, room + 1),
                       .trapezoids = skein_arena_new (arena, SkeinTrapezoid, builder.room) };
  for (guint k = 0; k < section->n_blocks; k++)
    starts[k] = (Start){ section->blocks[k].at_m.from, &section->blocks[k] };
  sort_starts (starts, section->n_blocks);

  for (double at_m = 0; at_m < last->x;)
    {
      double next_m = at_m + SHORTEST_SLAB_M, end_m;

      while (n_started < section->n_blocks && starts[n_started].at_m <= next_m)
        active[n_active++] = starts[n_started++].block;
      while (ground + 1 < last && ground[1].x <= next_m)
        ground++;
      end_m = skein_min (drop_ended (active, &n_active, at_m), ground[1].x);
      if (n_started < section->n_blocks)
        end_m = skein_min (end_m, starts[n_started].at_m);
      end_m = skein_min (skein_max (end_m, next_m), last->x);
      add_slab (&builder, (SkeinSpan){ at_m, end_m }, ground, active, n_active);
      at_m = end_m;
    }
  corridor->at_m[corridor->n_slabs] = last->x;
  corridor->first[corridor->n_slabs] = builder.count;
}

static gboolean
slab_contains (const SkeinCorridor *corridor, guint slab, SkeinVec2 a, SkeinVec2 b)
{
  double per_m = 1 / (corridor->at_m[slab + 1] - corridor->at_m[slab]);
  double near = (a.x - corridor->at_m[slab]) * per_m, far = (b.x - corridor->at_m[slab]) * per_m;

  for (guint k = corridor->first[slab]; k < corridor->first[slab + 1]; k++)
    {
      const SkeinTrapezoid *free = &corridor->trapezoids[k];

      if (a.y >= skein_lerp (free->low[0], free->low[1], near) - TOLERANCE_M
          && b.y >= skein_lerp (free->low[0], free->low[1], far) - TOLERANCE_M
          && a.y <= skein_lerp (free->high[0], free->high[1], near) + TOLERANCE_M
          && b.y <= skein_lerp (free->high[0], free->high[1], far) + TOLERANCE_M)
        return TRUE;
    }
  return FALSE;
}

gboolean
skein_corridor_contains (const SkeinCorridor *corridor, SkeinVec2 a, SkeinVec2 b)
{
  guint slab = 0, end = corridor->n_slabs;
  double slope;

  if (!(a.x >= 0 && a.x < b.x && b.x <= corridor->at_m[end]))
    return FALSE;
  slope = (b.y - a.y) / (b.x - a.x);
  while (end - slab > 1)
    {
      guint middle = (slab + end) / 2;

      if (corridor->at_m[middle] <= a.x)
        slab = middle;
      else
        end = middle;
    }
  for (; slab < corridor->n_slabs && corridor->at_m[slab] < b.x; slab++)
    {
      double near_m = skein_max (corridor->at_m[slab], a.x);
      double far_m = skein_min (corridor->at_m[slab + 1], b.x);

      if (!slab_contains (corridor, slab, (SkeinVec2){ near_m, a.y + slope * (near_m - a.x) },
                          (SkeinVec2){ far_m, a.y + slope * (far_m - a.x) }))
        return FALSE;
    }
  return TRUE;
}

double
skein_line_at (const SkeinVec2 *line, guint count, double at_m)
{
  const SkeinVec2 *before = line, *after = line + count - 1;

  while (after - before > 1)
    {
      const SkeinVec2 *middle = before + (after - before) / 2;

      if (middle->x <= at_m)
        before = middle;
      else
        after = middle;
    }
  if (after->x <= before->x)
    return after->y;
  return skein_lerp (before->y, after->y,
                     skein_clamp ((at_m - before->x) / (after->x - before->x), 0, 1));
}
