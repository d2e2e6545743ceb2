/* A second chance for a task that the drones before it have shut out. Planning by priority is not
 * complete for a fleet, and this mends the commonest case: it plans the task first, and the few
 * flights in its way after it. */

#pragma once

#include "pathfinding/auto/skein-fleet.h"

/* Returns whether the task is now flown. If not, no route has changed. */
gboolean skein_fleet_rescue (SkeinFleet *fleet, guint task);
