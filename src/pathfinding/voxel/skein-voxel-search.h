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

/* Of the nodes whose f is within @focal_weight of the least, the search expands the one with the
 * fewest soft conflicts, and then the one with the least g + @h_weight · h. So A* has both at 1,
 * weighted A* has an infinite @focal_weight, and a focal search a finite one. */
typedef struct
{
  double focal_weight, h_weight;
  double max_h_weight; /* if higher, a search that drags on raises @h_weight up to this */
} SkeinVoxelWeights;

#define SKEIN_VOXEL_MAX_H_WEIGHT 5
#define SKEIN_VOXEL_OPTIMAL ((SkeinVoxelWeights){ .focal_weight = 1, .h_weight = 1 })

/* Finds a path that has landed by the tick @deadline; @path is NULL unless it does. It trims the
 * grid and opens @reservations. */
SkeinVoxelOutcome skein_voxel_search (SkeinVoxelReservations *reservations,
                                      SkeinVoxelWeights weights,
                                      int deadline,
                                      SkeinVoxelBudget *budget,
                                      SkeinVoxelPath **path);

/* A translated sentence on why the drone has no path. */
char *skein_voxel_outcome_explain (SkeinVoxelOutcome outcome, const SkeinVoxelDrone *drone);
