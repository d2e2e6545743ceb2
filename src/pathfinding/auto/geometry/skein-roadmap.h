/* The tangent graph around the walls, for one class of aircraft.
 *
 * A shortest way among walls bends only at their corners, along lines that touch a wall at both
 * ends. A corner's links are worked out when a search first comes to it, and all threads share
 * them: whoever does the work, the result is the same. */

#pragma once

#include "base/skein-parallel.h"
#include "pathfinding/auto/geometry/skein-corners.h"

#include <stdatomic.h>

typedef enum
{
  SKEIN_SIGHT_UNKNOWN,
  SKEIN_SIGHT_CLEAR,
  SKEIN_SIGHT_BLOCKED,
} SkeinSight;

typedef struct
{
  double length_m;
  guint corner;
  atomic_uchar sight; /* past the permanent walls */
} SkeinLink;

typedef struct
{
  guint count, n_ahead;
  SkeinLink links[]; /* those that leave anticlockwise, and then the others */
} SkeinLinks;

typedef struct _SkeinWallEdge SkeinWallEdge;

typedef struct
{
  SkeinObstacles obstacles;
  SkeinCorner *corners;       /* of the permanent walls, and then of the timed ones */
  const SkeinVolume **owners; /* the wall of each corner */
  guint n_corners, n_permanent;

  /* private */
  SkeinWallEdge *edges;
  SkeinBoxTree *edge_tree;
  _Atomic (SkeinLinks *) *links;
} SkeinRoadmap;

/* Zones that are active all through @during are permanent. @team, which is nullable, helps. */
SkeinRoadmap *
skein_roadmap_new (const SkeinWorld *world, SkeinSizeClass size, SkeinSpan during, SkeinTeam *team);
void skein_roadmap_free (SkeinRoadmap *roadmap);

static inline double
skein_roadmap_get_clearance_m (const SkeinRoadmap *roadmap)
{
  return roadmap->obstacles.size.buffer.horizontal_m;
}

/* The corners that a line from @corner touches, less most of those that are out of sight. */
SkeinLinks *skein_roadmap_get_links (const SkeinRoadmap *roadmap, guint corner);
/* Replaces @corners, of guint, likewise for the end of a leg, which must not be in a wall. */
void skein_roadmap_list_facing (const SkeinRoadmap *roadmap, SkeinVec2 end, GArray *corners);

/* Whether the segment comes nearer than @clearance_m to the outline of a permanent wall. */
gboolean skein_roadmap_is_blocked (const SkeinRoadmap *roadmap,
                                   SkeinVec2 a,
                                   SkeinVec2 b,
                                   double clearance_m);
