/* Plans, improves, and plans again after each edit.
 *
 * Property to bind to: "notice", which is NULL unless the routes are not deconflicted.
 *
 * Given at construction: "workspace", "parent-window". */

#pragma once

#include "pathfinding/skein-solver.h"

#define SKEIN_TYPE_PLAN_RUNNER (skein_plan_runner_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPlanRunner, skein_plan_runner, SKEIN, PLAN_RUNNER, GObject)

/* The solver that Plan uses from now on. */
void skein_plan_runner_set_solver (SkeinPlanRunner *self, SkeinSolverKind solver);

/* Starts planning, as the action "plan" does: it keeps every flight that is still valid. */
void skein_plan_runner_plan (SkeinPlanRunner *self);

/* Lends its actions: plan, replan-all, replan-selected, improve, clear-plan, check-alone,
 * compare-solvers. */
GActionMap *skein_plan_runner_get_actions (SkeinPlanRunner *self);
