/* One drone's reservation table: what it must avoid (zones, fixed aircraft and the constraints of
 * CBS), and the aircraft that it had better avoid. Meeting one of those is a soft conflict. */

#pragma once

#include "pathfinding/voxel/skein-voxel-drone.h"

/* A constraint of CBS: the move, or the wait of one tick, may not begin in these ticks. */
typedef struct
{
  SkeinVoxelNode from, to;
  int first, last;
} SkeinVoxelConstraint;

typedef struct
{
  SkeinVoxelDrone *drone;
  const SkeinIndex *hard[2]; /* never to be met; nullable */
  const SkeinIndex *soft[2]; /* to be met as seldom as the cost allows; nullable */
  guint self;                /* the drone's own number in soft[0] */
  const GArray *constraints; /* nullable */

  /* Once it is open: the earliest and latest tick at which each leg can end. */
  int earliest[2], latest[2];
} SkeinVoxelReservations;

/* Attaches the drone, and finds when its service and its landing are possible, by @deadline. */
void skein_voxel_reservations_open (SkeinVoxelReservations *reservations, int deadline);

/* A lower bound on the landing tick of a drone on @leg at @tick; SKEIN_VOXEL_NEVER if too late. */
static inline int
skein_voxel_reservations_bound (const SkeinVoxelReservations *reservations,
                                guint leg,
                                int tick,
                                int to_go)
{
  const SkeinVoxelLeg *legs = reservations->drone->legs;
  int ends = skein_voxel_leg_skip_gaps (
      &legs[leg], MAX (tick + to_go - legs[leg].after, reservations->earliest[leg]));
  int lands = skein_voxel_leg_skip_gaps (
      &legs[SKEIN_VOXEL_TO_GOAL],
      MAX (ends + legs[leg].after, reservations->earliest[SKEIN_VOXEL_TO_GOAL]));

  return ends > reservations->latest[leg] || lands > reservations->latest[SKEIN_VOXEL_TO_GOAL]
             ? SKEIN_VOXEL_NEVER
             : lands;
}

/* 0 if the step is allowed. Else it must begin at least this many ticks later. */
int skein_voxel_reservations_find_delay (const SkeinVoxelReservations *reservations,
                                         const SkeinVoxelStep *step,
                                         const SkeinVoxelSweep *sweep);
/* How many moves of the soft aircraft the sweep meets. */
guint skein_voxel_reservations_count_soft_conflicts (const SkeinVoxelReservations *reservations,
                                                     const SkeinVoxelSweep *sweep);
/* The tick until which a wait is allowed and meets nothing, at most @wait's end. */
int skein_voxel_reservations_limit_wait (const SkeinVoxelReservations *reservations,
                                         const SkeinVoxelStep *wait);

/* Whether the move intrudes on a zone without the task's grace. If so, @from_s is the earliest
 * intrusion and @delay_s the least delay that could end them all. @spans is scratch. */
gboolean skein_voxel_meets_zone (const SkeinWorld *world,
                                 const SkeinTask *task,
                                 const SkeinPoint move[2],
                                 SkeinBuffer buffer,
                                 GArray *spans,
                                 double *from_s,
                                 double *delay_s);

/* Whether two sweeps come too near. @approach is nullable, and becomes the nearest. */
gboolean skein_voxel_sweeps_conflict (const SkeinVoxelSweep *a,
                                      const SkeinVoxelSweep *b,
                                      SkeinApproach *approach);
/* The least delay of @a that ends its conflict with @b. Every shorter one leaves it. */
gint64 skein_voxel_sweeps_find_lag_ms (const SkeinVoxelSweep *a, const SkeinVoxelSweep *b);
