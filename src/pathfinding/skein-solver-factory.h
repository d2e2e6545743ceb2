/* Makes solvers. It is apart from skein-solver.h, which every solver includes. */

#pragma once

#include "pathfinding/skein-solver.h"

/* The solver that the run's options name, in the wrappers that they ask for. */
SkeinSolver *skein_solver_new (const SkeinRun *run, GError **error);
