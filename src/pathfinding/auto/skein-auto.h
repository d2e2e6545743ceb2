/* The solver `auto`. See docs/design/planner.md. */

#pragma once

#include "pathfinding/skein-solver.h"

/* Unlike other solvers it accepts routes that are flown already, and only improves those. */
SkeinSolver *skein_auto_solver_new (const SkeinRun *run);
