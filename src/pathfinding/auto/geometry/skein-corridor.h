/* The free space along a course, seen from the side: x is the distance along it, and y altitude.
 *
 * The ground and the ends of the blocks cut it into slabs. In each, the free heights are one or
 * more trapezoids:
 *
 *     ceiling -----+------+---+------+-------
 *                  |      |###|      |
 *                  |      +---+      |            # blocks
 *                  +------+   |      |
 *                  |######|   +------+
 *       floor -----+######+---+######+-------                                                   */

#pragma once

#include "conflict/skein-volume.h"
#include "pathfinding/auto/geometry/skein-arena.h"

/* Heights that are taken along a stretch of the course, by a zone or a passing aircraft. */
typedef struct
{
  SkeinSpan at_m;
  SkeinSpan z; /* either end may be infinite */
  gboolean bottom_follows_ground, top_follows_ground;
  const SkeinVolume *volume; /* NULL for an aircraft */
} SkeinBlock;

/* Altitudes at the near and the far side of a slab. */
typedef struct
{
  double low[2], high[2];
} SkeinTrapezoid;

typedef struct
{
  guint n_slabs;
  double *at_m;               /* where each slab begins, and where the last ends */
  guint *first;               /* each slab's first trapezoid, and one more */
  SkeinTrapezoid *trapezoids; /* of each slab from the bottom up */
} SkeinCorridor;

/* What a corridor is made from. */
typedef struct
{
  const SkeinVec2 *ground; /* from x = 0 to the course's length, which is positive */
  guint n_ground;
  double ground_error_m; /* 0 on flat ground */
  SkeinSpan band_m;
  const SkeinBlock *blocks;
  guint n_blocks;
} SkeinSection;

void skein_corridor_init (SkeinCorridor *corridor, SkeinArena *arena, const SkeinSection *section);

/* Whether the segment, which runs forwards, lies in the free space. */
gboolean skein_corridor_contains (const SkeinCorridor *corridor, SkeinVec2 a, SkeinVec2 b);

/* The altitude at @at_m of a @line whose x increases. */
double skein_line_at (const SkeinVec2 *line, guint count, double at_m);

/* The altitudes of @block over ground at @ground_m. */
static inline SkeinSpan
skein_block_get_z (const SkeinBlock *block, double ground_m)
{
  return (SkeinSpan){ block->z.from + (block->bottom_follows_ground ? ground_m : 0),
                      block->z.until + (block->top_follows_ground ? ground_m : 0) };
}
