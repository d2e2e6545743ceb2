/* The searches' heuristic: the ticks from a column to a destination, around walls and over the
 * terrain. It is a backward search of the plan view that goes only as far as it is asked to
 * (Reverse Resumable A*: Silver, "Cooperative Pathfinding", 2005), led by the octile distance. */

#pragma once

#include "pathfinding/voxel/skein-voxel-map.h"

/* More ticks than any flight has, and few enough that several can be added. */
#define SKEIN_VOXEL_NEVER (1 << 28)

/* A drone's clock. Every move takes whole ticks, and a wait takes one. */
typedef struct
{
  const SkeinTask *task;
  int tick_ms;
  int ticks[2][2]; /* of a move over flat ground, by [diagonal][changes layer] */
} SkeinVoxelPace;

/* A column next to the destination, and the ticks from there. */
typedef struct
{
  gint32 x, y, ticks;
} SkeinVoxelSeed;

typedef struct _SkeinVoxelGuide SkeinVoxelGuide;

SkeinVoxelPace skein_voxel_pace_new (const SkeinVoxelAtlas *atlas, const SkeinTask *task);

static inline gint64
skein_voxel_to_ms (double seconds)
{
  double ms = skein_clamp (seconds * 1000, -1e15, 1e15);

  return (gint64)(ms < 0 ? ms - 0.5 : ms + 0.5);
}

/* The whole ticks that cover @ms. */
static inline int
skein_voxel_pace_cover (const SkeinVoxelPace *pace, gint64 ms)
{
  return (int)MIN ((ms + pace->tick_ms - 1) / pace->tick_ms, SKEIN_VOXEL_NEVER);
}

static inline int
skein_voxel_pace_time (const SkeinVoxelPace *pace, double run_m, double rise_m)
{
  return skein_voxel_pace_cover (pace,
                                 skein_voxel_to_ms (skein_task_time_move_s (
                                     pace->task, sqrt (run_m * run_m + rise_m * rise_m), rise_m)));
}

/* The guide to @seeds, which all drones of one kind share until the atlas is trimmed. Its search
 * turns towards @asked_from, which affects only speed. */
SkeinVoxelGuide *skein_voxel_guide_find (SkeinVoxelMap *map,
                                         const SkeinVoxelPace *pace,
                                         const GArray *seeds,
                                         SkeinVec2 asked_from);
void skein_voxel_guide_free (SkeinVoxelGuide *guide);

/* SKEIN_VOXEL_NEVER if there is no way, and also once the atlas has given up. */
int skein_voxel_guide_get (SkeinVoxelGuide *guide, int x, int y);
