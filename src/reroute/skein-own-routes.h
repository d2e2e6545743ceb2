/* Gives a drone a route of its own, giving up as little as it can. */

#pragma once

#include "reroute/skein-situation.h"

/* For each of @drones, with no regard to other drones. One on the ground may be rejected; one in
 * the air always ends with a route, if need be the least bad. */
void skein_own_routes_find (SkeinSituation *situation, const GPtrArray *drones);

/* For an airborne drone that the others leave no way: tries to clear them all by giving more up.
 * Returns whether it could. */
gboolean skein_own_routes_concede (SkeinSituation *situation, SkeinDrone *drone);

/* For one that cannot clear them all even so: keeps as far from them as it can. Returns whether
 * its route is better for it. */
gboolean skein_own_routes_evade (SkeinSituation *situation, SkeinDrone *drone);
