/* The tangent graph around the zones, for drones of one radius.
 *
 * Zones keep their true outlines. Each convex vertex is rounded by a few corners just outside the
 * drone's radius, and a shortest path bends only at those. Links between corners are worked out
 * when first asked for, and shared by all threads. */

#pragma once

#include "pathfinding/skein-task.h"

#include <stdatomic.h>

typedef struct
{
  SkeinVec2 at;
  SkeinVec2 before, after; /* outward normals of the two sides that meet here */
  guint volume;
} SkeinCorner;

typedef enum
{
  SKEIN_SIGHT_UNKNOWN,
  SKEIN_SIGHT_CLEAR,
  SKEIN_SIGHT_BLOCKED
} SkeinSight;

typedef struct
{
  guint corner;
  atomic_uchar sight; /* past the walls */
} SkeinLink;

typedef struct
{
  guint count, n_ahead;
  SkeinLink links[]; /* those ahead and then those behind, each in order of corner */
} SkeinLinks;

typedef struct
{
  const SkeinWorld *world;
  double clearance_m; /* what a path keeps from every outline */
  gboolean *is_wall;  /* for each volume */
  guint n_walls;
  SkeinCorner *corners;
  guint n_corners;
  guint *first_corner; /* for each volume, and one more */

  /* private */
  _Atomic (SkeinLinks *) *links;
} SkeinRoadmap;

/* The roadmaps of one world, each built on first use. */
typedef struct _SkeinAtlas SkeinAtlas;

SkeinAtlas *skein_atlas_new (const SkeinWorld *world);
void skein_atlas_free (SkeinAtlas *atlas);
/* A fleet of very many sizes shares the roadmaps of slightly larger ones, unless @exact.
 * @team, which is nullable, helps to build it. */
const SkeinRoadmap *
skein_atlas_get (SkeinAtlas *atlas, double radius_m, gboolean exact, SkeinTeam *team);

/* The corners to which a line from @corner touches the zones at both ends. */
SkeinLinks *skein_roadmap_get_links (const SkeinRoadmap *roadmap, guint corner);

/* Whether the segment comes nearer than @clearance_m to a wall's outline. */
gboolean skein_roadmap_is_blocked (const SkeinRoadmap *roadmap,
                                   SkeinVec2 a,
                                   SkeinVec2 b,
                                   double clearance_m);
/* Whether @point is inside a wall, or nearer than @clearance_m to one. */
gboolean
skein_roadmap_is_in_wall (const SkeinRoadmap *roadmap, SkeinVec2 point, double clearance_m);

/* Whether the line from @corner to @point touches the zone there, give or take @slack_m. */
static inline gboolean
skein_corner_is_tangent (const SkeinCorner *corner, SkeinVec2 point, double slack_m)
{
  SkeinVec2 line = skein_vec2_sub (point, corner->at);
  double a = skein_vec2_dot (line, corner->before), b = skein_vec2_dot (line, corner->after);

  return (skein_max (a, b) >= -slack_m) & (skein_min (a, b) <= slack_m);
}

/* Whether @heading passes @corner anticlockwise around its zone. */
static inline gboolean
skein_corner_is_ahead (const SkeinCorner *corner, SkeinVec2 heading)
{
  return skein_vec2_cross (corner->before, heading) + skein_vec2_cross (corner->after, heading) > 0;
}

/* How far a corner may stand outside the arc that it rounds. */
#define SKEIN_CORNER_EXCESS_M 0.8
