/* Plans, improves, and plans again after each edit.
 *
 * Property to bind to: "notice", which is NULL unless the routes are not deconflicted.
 *
 * Given at construction: "workspace", "parent-window". */

#pragma once

#include "pathfinding/skein-solver.h"

#define SKEIN_TYPE_PLANNER (skein_planner_get_type ())
G_DECLARE_FINAL_TYPE (SkeinPlanner, skein_planner, SKEIN, PLANNER, GObject)

/* The solver that Plan uses from now on. */
void skein_planner_set_solver (SkeinPlanner *self, SkeinSolverKind solver);

/* Starts planning, as the action "plan" does: it keeps every flight that is still valid. */
void skein_planner_plan (SkeinPlanner *self);

/* Lends its actions: plan, replan-all, replan-selected, improve, clear-plan, check-alone,
 * compare-solvers. */
GActionMap *skein_planner_get_actions (SkeinPlanner *self);
