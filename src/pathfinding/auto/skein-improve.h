/* Makes a valid plan cheaper by replanning small neighbourhoods, and keeping what is better
 * (Li and others, "Anytime Multi-Agent Path Finding via Large Neighborhood Search", 2021). */

#pragma once

#include "pathfinding/auto/skein-fleet.h"

/* One try for each of the few flights that lost most. It does not look at the clock. */
void skein_fleet_polish (SkeinFleet *fleet);

/* Goes on until the run's time limit, or until no flight is worse than it would be alone. */
void skein_fleet_improve (SkeinFleet *fleet);
