/* The order in which a fleet's tasks are planned: those in the air first, since they cannot wait
 * on the ground; then by priority; then by departure. */

#pragma once

#include "pathfinding/skein-solver.h"

/* The indices, as guint, of the tasks whose @routes are not flown yet. */
GArray *skein_order_tasks (const SkeinProblem *problem, const SkeinRoute *routes);
