/* Plans one task among the aircraft that are already in the sky. docs/design/planner.md has the
 * whole picture.
 *
 * The quick try settles nearly every flight. The full search runs if that finds no route, or one
 * that obstacles have made much dearer than the bound. A task is called impossible only if its
 * deadlines or its enclosure show that; otherwise the planner has given up, and says so. */

#pragma once

#include "pathfinding/auto/geometry/skein-atlas.h"
#include "pathfinding/auto/search/skein-reservations.h"

/* One thread's planner. */
typedef struct _SkeinPlanner SkeinPlanner;

/* How close together the other drones are, at a task's own place and time. */
typedef enum
{
  SKEIN_CROWD_NONE,
  SKEIN_CROWD_THIN,
  SKEIN_CROWD_THICK,
} SkeinCrowd;

typedef struct
{
  SkeinCrowd crowd;
  guint max_legs; /* for the quick try */
  double lift_m;  /* how far over the floor to cruise, in a crowd */
  double max_cost_s;
  /* Steps of the full search: to better a route that the quick try found, and to find one at all.
   * With none of the latter, a task that is not flown gets no reason. */
  guint steps_to_better, steps_to_find;
} SkeinEffort;

/* What a run learnt, besides its route. */
typedef struct
{
  gboolean met_drone;
  double alone_s; /* about what the task would cost with no other drone; 0 if not known */
} SkeinPlannerReport;

SkeinPlanner *
skein_planner_new (SkeinAtlas *atlas, const SkeinWorld *world, GCancellable *cancellable);
void skein_planner_free (SkeinPlanner *planner);

/* Fills in the empty @route, and returns whether it is flown. */
gboolean skein_planner_run (SkeinPlanner *planner,
                            const SkeinTask *task,
                            const SkeinReservationTable *table,
                            SkeinEffort effort,
                            SkeinRoute *route);

/* On the last run. */
SkeinPlannerReport skein_planner_get_report (const SkeinPlanner *planner);
/* The legs that it has flown since the last call. */
guint64 skein_planner_take_steps (SkeinPlanner *planner);
