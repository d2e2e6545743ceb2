/* The places at which a shortest way round an outline can bend.
 *
 * An aircraft keeps a clearance from the outline, so it rounds each convex vertex on an arc. A few
 * corners just outside the arc stand for it:
 *
 *          o-------o
 *                   \       o corners
 *     ------+        o      + the vertex
 *      zone |        |                                                                          */

#pragma once

#include "pathfinding/auto/geometry/skein-obstacles.h"

/* How far a corner may stand outside its arc. With the planner's margin it is under a metre, so
 * every route that has a metre to spare passes outside all corners. */
#define SKEIN_CORNER_EXCESS_M 0.85

typedef struct
{
  SkeinVec2 at;
  SkeinVec2 before, after; /* outward normals of the two sides that meet here */
} SkeinCorner;

/* Appends to @corners those that round the end of one @edge of @shape at @clearance_m. Corners in
 * a wall or out of bounds are left out. Facing a wall there are more, so as not to close a gap. */
void skein_corners_add (GArray *corners,
                        const SkeinObstacles *obstacles,
                        const SkeinShape *shape,
                        guint edge,
                        double clearance_m);

/* Whether the line from @corner to @point touches the outline there, give or take @slack_m. */
static inline gboolean
skein_corner_is_tangent (const SkeinCorner *corner, SkeinVec2 point, double slack_m)
{
  SkeinVec2 line = skein_vec2_sub (point, corner->at);
  double a = skein_vec2_dot (line, corner->before), b = skein_vec2_dot (line, corner->after);

  return (skein_max (a, b) >= -slack_m) & (skein_min (a, b) <= slack_m);
}

/* The same for the end of a leg, which may lie between a corner and its arc. */
static inline gboolean
skein_corner_faces (const SkeinCorner *corner, SkeinVec2 end)
{
  return skein_corner_is_tangent (corner, end, SKEIN_CORNER_EXCESS_M + 0.1);
}

/* Whether @heading passes @corner anticlockwise around its outline. */
static inline gboolean
skein_corner_is_ahead (const SkeinCorner *corner, SkeinVec2 heading)
{
  return skein_vec2_cross (corner->before, heading) + skein_vec2_cross (corner->after, heading) > 0;
}
