/* The routes of one problem, and the trials that change a few of them at a time.
 *
 * The trials of a batch run in parallel against the same routes. They are then adopted in order,
 * each unless it clashes with an earlier one, so the result is the same for any thread count. */

#pragma once

#include "pathfinding/auto/search/skein-planner.h"
#include "pathfinding/skein-solver.h"

#define SKEIN_MAX_MEMBERS 12

typedef struct
{
  const SkeinRun *run;
  const SkeinProblem *problem;
  SkeinPlanner **planners; /* one for each worker */
  SkeinRoute *routes;
  SkeinIndex *index;  /* of the routes; owners are as the reservation table has them */
  SkeinIndex *claims; /* nullable */
  double *ideal_s;    /* what each task would cost with no other drone about; 0 if unknown */

  /* private */
  GArray *adopted; /* in this batch */
} SkeinFleet;

/* New routes for a few tasks, planned one after another. */
typedef struct
{
  guint members[SKEIN_MAX_MEMBERS];
  SkeinRoute routes[SKEIN_MAX_MEMBERS];
  guint n_members;
  gboolean succeeded;
} SkeinTrial;

/* Enters any of @routes that are flown already. */
void skein_fleet_init (SkeinFleet *fleet,
                       const SkeinRun *run,
                       const SkeinProblem *problem,
                       SkeinPlanner **planners,
                       SkeinRoute *routes);
void skein_fleet_clear (SkeinFleet *fleet);

static inline double
skein_fleet_get_cost_s (const SkeinFleet *fleet, guint task)
{
  return skein_route_get_cost_s (&fleet->routes[task], &fleet->problem->tasks[task]);
}

SkeinCrowd skein_fleet_get_crowd (const SkeinFleet *fleet, guint task);
/* What is usually spent on it. */
SkeinEffort skein_fleet_get_effort (const SkeinFleet *fleet, guint task);
/* The fixed aircraft and the fleet's routes, but for those for which @ignores returns TRUE. */
SkeinReservationTable
skein_fleet_get_table (const SkeinFleet *fleet, SkeinMoveFunc ignores, gpointer data);

/* Plans the members around all the others. The effort's cost limit is for their sum. */
void skein_fleet_try (SkeinFleet *fleet, guint worker, SkeinTrial *trial, SkeinEffort effort);

/* Appends to @trial the tasks whose routes conflict with @track, flown by its first member.
 * Returns FALSE if there is no room for them all. */
gboolean
skein_fleet_add_blockers (const SkeinFleet *fleet, const SkeinTrack *track, SkeinTrial *trial);

/* Takes the routes of a trial that succeeded, unless it clashes. Empties its routes either way. */
gboolean skein_fleet_adopt (SkeinFleet *fleet, SkeinTrial *trial);
/* Call it after a batch's adoptions, before the next trial. */
void skein_fleet_end_batch (SkeinFleet *fleet);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinFleet, skein_fleet_clear)
