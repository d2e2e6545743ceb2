/* Independence detection (Standley, "Finding Optimal Solutions to Cooperative Pathfinding
 * Problems", 2010): plans drones together only where they cannot be planned apart. */

#pragma once

#include "pathfinding/skein-solver.h"

typedef SkeinSolver *(*SkeinSolverFactory) (const SkeinRun *run);

/* Wraps the solver that @factory makes. A group steps aside for another if it then costs at most
 * the run's independence factor times its lower bound. After @limit_s, the groups still in
 * conflict are planned as one around all the others.
 *
 * While it solves, it enters routes in the problem's fixed index, and it takes them out again. */
SkeinSolver *
skein_independence_new (const SkeinRun *run, SkeinSolverFactory factory, double limit_s);
