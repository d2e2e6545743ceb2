/* In a crowd, a flight that is planned late would find others passing through the very places
 * where it must be: over its pads and at its service point. To wait for them costs it seconds,
 * while to pass over it costs them hundredths. So it claims those places beforehand. */

#pragma once

#include "pathfinding/auto/skein-fleet.h"

/* Enters the claims of all tasks that have no route yet, if the fleet is crowded. */
void skein_fleet_stake_claims (SkeinFleet *fleet);
void skein_fleet_drop_claims (SkeinFleet *fleet, guint task);
