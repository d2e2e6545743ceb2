/* Finds the tasks that no solver need be asked about. */

#pragma once

#include "pathfinding/skein-task.h"

/* If no solver could fly @task even in an empty sky, as far as its places and straight-line time
 * tell, rejects it in the empty @route and returns TRUE. Solvers are given only tasks that pass. */
gboolean skein_screen_task (const SkeinTask *task, const SkeinWorld *world, SkeinRoute *route);
