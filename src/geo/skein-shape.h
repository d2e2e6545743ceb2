/* An area of the plane: a polygon with holes, or a disc. */

#pragma once

#include "geo/skein-box-tree.h"

typedef struct
{
  SkeinVec2 a, b;
  guint ring; /* 0 is the outline */
  guint next; /* the edge that starts at @b */
} SkeinEdge;

/* A disc is one edge of no length, with a reach. */
typedef struct
{
  SkeinEdge *edges;
  guint n_edges;
  double reach_m; /* how far the area extends beyond its edges */
  SkeinBox box;
  SkeinBoxTree *tree;
} SkeinShape;

/* @rings holds a GArray of SkeinVec2 for the outline and for each hole, in either direction,
 * closed or not. Every loop of an outline that crosses itself counts as inside. So that rings in
 * the wrong order cannot make an area vanish, so does a hole outside the outline or in another. */
void skein_shape_init_polygon (SkeinShape *shape, const GPtrArray *rings);
void skein_shape_init_disc (SkeinShape *shape, SkeinVec2 centre, double radius_m);
void skein_shape_clear (SkeinShape *shape);

gboolean skein_shape_contains (const SkeinShape *shape, SkeinVec2 point);

/* The distance from @point to the area, 0 inside it; @limit_m if that is less. */
double skein_shape_distance_m (const SkeinShape *shape, SkeinVec2 point, double limit_m);

/* The distance from @point to the nearest edge, negative inside the area; at most @limit_m. */
double skein_shape_signed_distance_m (const SkeinShape *shape, SkeinVec2 point, double limit_m);

/* Whether the segments from @a to @b and from @c to @d come nearer than @radius_m. */
gboolean
skein_segments_are_near (SkeinVec2 a, SkeinVec2 b, SkeinVec2 c, SkeinVec2 d, double radius_m);

/* Whether the segment comes nearer than @radius_m to an edge. One that lies deep inside does not.
 */
gboolean
skein_shape_edges_block (const SkeinShape *shape, SkeinVec2 a, SkeinVec2 b, double radius_m);

/* Appends to @spans, unsorted and overlapping, the shares of the move from @a to @b that are
 * nearer than @radius_m to the area. z is the height over the area's plane, and is not negative. */
void skein_shape_find_near (const SkeinShape *shape,
                            SkeinPoint a,
                            SkeinPoint b,
                            double radius_m,
                            GArray *spans);

/* Sorts an array of SkeinSpan and joins those that touch. */
void skein_spans_merge (GArray *spans);

/* The first of such merged @spans that overlaps @during, or NULL. */
static inline const SkeinSpan *
skein_spans_find (const GArray *spans, SkeinSpan during)
{
  const SkeinSpan *all = (const SkeinSpan *)spans->data;
  guint low = 0, high = spans->len;

  while (low < high)
    {
      guint middle = (low + high) / 2;

      if (all[middle].until > during.from)
        high = middle;
      else
        low = middle + 1;
    }
  return low < spans->len && all[low].from < during.until ? &all[low] : NULL;
}
