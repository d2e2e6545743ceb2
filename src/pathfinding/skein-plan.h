/* Plans a whole scenario: solves it, writes the flights down, and checks them as written. */

#pragma once

#include "pathfinding/skein-solver.h"

typedef struct
{
  guint n_flights; /* one for each operation, rejected ones too, but not for ferries */
  guint n_rejected;
  guint n_conflicts;
  double cost_s;     /* the sum over the flights of landing time less depart_s */
  double makespan_s; /* from the earliest depart_s to the last landing */
  double solve_ms;   /* from the loaded scenario to the checked result */
  SkeinSolveStats stats;
  guint n_kept; /* flights of an earlier plan that were left as they were */
  guint n_ferries;
  double ferry_m; /* the length of their routes */
  /* After an event: of the flights that changed or are in the air, those that their autopilot would
   * not keep to. A document cannot declare that; skein_check() gives a fault for each. */
  guint n_unflyable;
} SkeinPlanSummary;

/* Returns a copy of @scenario with new flights, all the conflicts that remain, and no events.
 * Locked flights stay as they are, and so do all valid ones if the options say to keep them.
 * It knows no drones; see skein_dispatch_plan(). It blocks; call it from a worker thread. @summary
 * is nullable. */
SkeinScenario *skein_plan (const SkeinScenario *scenario,
                           const SkeinSolverOptions *options,
                           SkeinPlanSummary *summary,
                           GCancellable *cancellable,
                           GError **error);

/* Makes the plan in @scenario cheaper until the options' time limit, with the solver `auto`.
 * The plan must be current, free of conflicts and faults, and without events. Locked flights stay.
 */
SkeinScenario *skein_plan_improve (const SkeinScenario *scenario,
                                   const SkeinSolverOptions *options,
                                   SkeinPlanSummary *summary,
                                   GCancellable *cancellable,
                                   GError **error);

/* What improving takes of @options, and its test of the plan in the run's world. */
SkeinSolverOptions skein_plan_get_improving_options (const SkeinSolverOptions *options);
gboolean skein_plan_check_improvable (const SkeinRun *run, GError **error);

/* The counts, cost and makespan of the flights and declared conflicts in @plan. */
SkeinPlanSummary skein_plan_summarise (const SkeinScenario *plan);

/* The last step of a run: checks @plan, declares its conflicts and fills in @summary. */
gboolean skein_plan_conclude (const SkeinRun *run,
                              SkeinScenario *plan,
                              const SkeinSolveStats *stats,
                              SkeinPlanSummary *summary,
                              GError **error);
