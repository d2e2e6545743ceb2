/* The search for one drone: A*, weighted A* and focal A* in space and time. */

#pragma once

#include "pathfinding/voxel/skein-voxel-path.h"

typedef enum
{
  SKEIN_VOXEL_FOUND,
  SKEIN_VOXEL_WALLED_OFF,
  SKEIN_VOXEL_TOO_FAR,        /* for its endurance */
  SKEIN_VOXEL_SERVICE_CLOSED, /* whenever it could be there */
  SKEIN_VOXEL_GOAL_CLOSED,
  SKEIN_VOXEL_BLOCKED,
  SKEIN_VOXEL_GAVE_UP, /* out of time or memory, or cancelled */
} SkeinVoxelOutcome;

/* Of the nodes whose f is within @weight of the least, the search expands the one that has met the
 * fewest soft aircraft, and then the one with the least g + @greed · h. So A* is { 1, 1 }, weighted
 * A* is { INFINITY, w }, and a focal search has a finite @weight. */
typedef struct
{
  double weight, greed;
  double most_greed; /* if higher, a search that drags on grows greedier, up to this */
} SkeinVoxelStyle;

#define SKEIN_VOXEL_MOST_GREED 5
#define SKEIN_VOXEL_OPTIMAL ((SkeinVoxelStyle){ 1, 1 })

/* Finds a path that has landed by the tick @deadline. It trims the atlas and opens @sky. */
SkeinVoxelOutcome skein_voxel_search (SkeinVoxelSky *sky,
                                      SkeinVoxelStyle style,
                                      int deadline,
                                      SkeinVoxelBudget *budget,
                                      SkeinVoxelPath **path);

/* A translated sentence on why the drone has no path. */
char *skein_voxel_outcome_explain (SkeinVoxelOutcome outcome, const SkeinVoxelDrone *drone);
