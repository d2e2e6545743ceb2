/* The searches' heuristic: the ticks from a column to a destination, around walls and over the
 * terrain. It is a backward search of the plan view that goes only as far as it is asked to
 * (Reverse Resumable A*: Silver, "Cooperative Pathfinding", 2005), led by the octile distance. */

#pragma once

#include "pathfinding/voxel/skein-voxel-map.h"

/* More ticks than any flight has, and few enough that several can be added. */
#define SKEIN_VOXEL_NEVER (1 << 28)

/* How long a drone's moves take. Every move takes whole ticks, and a wait takes one. */
typedef struct
{
  /* It climbs and descends at the slower of its two rates, so a move takes as long as the way back.
   * The backward search needs that. */
  SkeinPerformance performance;
  int tick_ms;
  int ticks[2][2]; /* of a move over flat ground, by [diagonal][changes layer] */
} SkeinVoxelTiming;

/* A column next to the destination, and the ticks from there. */
typedef struct
{
  gint32 x, y, ticks;
} SkeinVoxelSeed;

typedef struct _SkeinVoxelHeuristic SkeinVoxelHeuristic;

SkeinVoxelTiming skein_voxel_timing_new (const SkeinVoxelGrid *grid, const SkeinTask *task);

static inline gint64
skein_voxel_to_ms (double seconds)
{
  double ms = skein_clamp (seconds * 1000, -1e15, 1e15);

  return (gint64)(ms < 0 ? ms - 0.5 : ms + 0.5);
}

/* The whole ticks that cover @ms. */
static inline int
skein_voxel_timing_cover (const SkeinVoxelTiming *timing, gint64 ms)
{
  return (int)MIN ((ms + timing->tick_ms - 1) / timing->tick_ms, SKEIN_VOXEL_NEVER);
}

/* The ticks of a straight move of @run_m over the ground and @rise_m up or down. */
static inline int
skein_voxel_timing_time (const SkeinVoxelTiming *timing, double run_m, double rise_m)
{
  return skein_voxel_timing_cover (timing,
                                   skein_motion_move_ms (&timing->performance, run_m, rise_m));
}

/* The heuristic to @seeds, which all drones of one kind share until the grid is trimmed. Its search
 * turns towards @asked_from, which affects only speed. */
SkeinVoxelHeuristic *skein_voxel_heuristic_find (SkeinVoxelMap *map,
                                                 const SkeinVoxelTiming *timing,
                                                 const GArray *seeds,
                                                 SkeinVec2 asked_from);

/* SKEIN_VOXEL_NEVER if there is no way, and also once the grid has given up. */
int skein_voxel_heuristic_get (SkeinVoxelHeuristic *heuristic, int x, int y);
