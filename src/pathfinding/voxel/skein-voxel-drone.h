/* One task as a graph: the voxels, and the shafts that join its places to them.
 *
 * A shaft is a column of nodes, one on each layer, straight above a pad, a service point or an
 * airborne drone. A flight has one leg, or two with a service between them; each leads from a
 * source shaft over the grid to a target shaft. Taking off, serving and landing are single moves.
 */

#pragma once

#include "pathfinding/voxel/skein-voxel-heuristic.h"

typedef enum
{
  SKEIN_VOXEL_GRID,
  SKEIN_VOXEL_SHAFT,
  SKEIN_VOXEL_READY,  /* on the ground, where it takes no room */
  SKEIN_VOXEL_ORIGIN, /* in the air, where it is when it is rerouted */
  SKEIN_VOXEL_LANDED,
} SkeinVoxelKind;

typedef enum
{
  SKEIN_VOXEL_TO_SERVICE,
  SKEIN_VOXEL_TO_GOAL,
} SkeinVoxelLegKind;

/* @key is all the rest as one number, to compare and to hash. */
typedef union
{
  guint64 key;
  struct
  {
    gint64 x : 24, y : 24; /* off the grid, x is a shaft's number */
    guint64 layer : 8, kind : 4, leg : 4;
  };
} SkeinVoxelNode;

typedef struct
{
  SkeinVoxelNode to;
  int ticks;
  int to_go; /* at least this many ticks remain after it */
} SkeinVoxelEdge;

/* A move at a time. From a node to itself it is a wait. */
typedef struct
{
  SkeinVoxelNode from, to;
  int tick, ticks;
} SkeinVoxelStep;

/* The room that a step takes, a landed drone's stay included. */
typedef struct
{
  SkeinPoint points[4];
  guint n_points;
  SkeinBuffer buffer;
  double margin_m; /* kept beyond the buffers; negative where all that is extra is waived */
} SkeinVoxelSweep;

typedef struct
{
  SkeinVec2 place;
  double ground_m;
  SkeinVoxelColumn column;
  int x, y;      /* the south-west one of the 4 × 4 columns around it */
  guint16 links; /* a bit for each of those that it is joined to */
  int to_go;     /* as a source: a lower bound on the ticks to the end of the flight */
  int finish;    /* as a target: the ticks of the service or the landing */
} SkeinVoxelShaft;

/* A leg cannot end between these ticks, for a zone over its targets. */
typedef struct
{
  int after, until;
} SkeinVoxelGap;

#define SKEIN_VOXEL_MAX_GAPS 8

typedef struct
{
  guint first_target, n_targets;
  guint low_layer, high_layer;              /* those that it can end on */
  SkeinBox reach;                           /* around the columns joined to a target */
  int after;                                /* a lower bound on the ticks that follow it */
  int per_layer;                            /* the least that a change of layer adds to a move */
  SkeinVoxelGap gaps[SKEIN_VOXEL_MAX_GAPS]; /* in order */
  guint n_gaps;
  GArray *seeds;                  /* of SkeinVoxelSeed */
  SkeinVoxelHeuristic *heuristic; /* the grid's own */
} SkeinVoxelLeg;

typedef struct
{
  const SkeinTask *task;
  SkeinVoxelGrid *grid;
  SkeinVoxelMap *map;
  SkeinVoxelTiming timing;
  gint64 start_ms;
  int last_takeoff, endurance; /* in ticks */
  double battery_s; /* how long its battery lasts at the most that it draws; may be infinite */
  /* It starts nearer to something than the planning margin, which its first moves then waive. */
  gboolean starts_in_margin;
  SkeinVoxelNode root;
  int ideal; /* a lower bound on its ticks, or SKEIN_VOXEL_NEVER; known once attached */
  GArray *shafts;
  guint n_sources; /* the first shafts; the service's follows, and then the goals' */
  SkeinVoxelLeg legs[2];
} SkeinVoxelDrone;

/* This is cheap: the graph is laid out when it is first attached. */
SkeinVoxelDrone *skein_voxel_drone_new (SkeinVoxelGrid *grid, const SkeinTask *task);
void skein_voxel_drone_free (SkeinVoxelDrone *drone);
/* Finds its map and heuristics. The functions below need them, anew after the grid is trimmed. */
void skein_voxel_drone_attach (SkeinVoxelDrone *drone);

/* Replaces @edges with the moves from @node that can lead to the goal. Waits are not among them. */
void
skein_voxel_drone_list_edges (const SkeinVoxelDrone *drone, SkeinVoxelNode node, GArray *edges);
/* Replaces @steps with the moves that end the leg, at tick 0. */
void skein_voxel_drone_list_endings (const SkeinVoxelDrone *drone,
                                     SkeinVoxelLegKind kind,
                                     GArray *steps);
/* Sets the shafts' and legs' lower bounds, and @ideal. */
void skein_voxel_drone_estimate (SkeinVoxelDrone *drone);
/* Sets the legs' gaps. The drone must have a way to its goal. */
void skein_voxel_drone_find_gaps (SkeinVoxelDrone *drone);

/* These two work on a drone that was attached at any time. */
SkeinPoint skein_voxel_drone_locate (const SkeinVoxelDrone *drone, SkeinVoxelNode node);
void skein_voxel_drone_sweep (const SkeinVoxelDrone *drone,
                              const SkeinVoxelStep *step,
                              SkeinVoxelSweep *sweep);
/* The ticks of a move that does not keep to the grid. */
int skein_voxel_drone_time (const SkeinVoxelDrone *drone, SkeinVoxelNode from, SkeinVoxelNode to);

/* What a drone keeps clear of other aircraft, which are taken at their own buffers. So it leaves
 * the room that the intents of both need. */
static inline SkeinBuffer
skein_voxel_get_clearance (SkeinBuffer buffer, double margin_m)
{
  if (margin_m >= 0)
    buffer = skein_buffer_with_intent_room (skein_buffer_with_intent_room (buffer));
  return skein_buffer_grow (buffer, margin_m);
}

static inline SkeinVoxelNode
skein_voxel_node (SkeinVoxelKind kind, guint leg, int x, int y, guint layer)
{
  return (SkeinVoxelNode){ .x = x, .y = y, .layer = layer, .kind = kind, .leg = leg };
}

/* The first tick from @tick on at which no gap keeps the leg from ending. */
static inline int
skein_voxel_leg_skip_gaps (const SkeinVoxelLeg *leg, int tick)
{
  for (guint k = 0; k < leg->n_gaps; k++)
    if (tick > leg->gaps[k].after && tick < leg->gaps[k].until)
      tick = leg->gaps[k].until;
  return tick;
}

static inline SkeinVoxelShaft *
skein_voxel_drone_get_shaft (const SkeinVoxelDrone *drone, guint number)
{
  return &g_array_index (drone->shafts, SkeinVoxelShaft, number);
}

/* Ticks count from the drone's own start. These two give the scenario's time. */
static inline gint64
skein_voxel_drone_get_ms (const SkeinVoxelDrone *drone, int tick)
{
  return drone->start_ms + (gint64)tick * drone->timing.tick_ms;
}

static inline double
skein_voxel_drone_get_s (const SkeinVoxelDrone *drone, int tick)
{
  return (double)skein_voxel_drone_get_ms (drone, tick) / 1000;
}

/* The last tick that is not after @time_s. */
static inline int
skein_voxel_drone_get_tick (const SkeinVoxelDrone *drone, double time_s)
{
  return (int)skein_clamp ((time_s * 1000 - (double)drone->start_ms + 1e-3) / drone->timing.tick_ms,
                           0, SKEIN_VOXEL_NEVER - 1);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinVoxelDrone, skein_voxel_drone_free)
