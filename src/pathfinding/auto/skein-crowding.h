/* Courtesies for where the sky is crowded. Every drone must come down to the floor to take off,
 * serve and land, and one that finds a passer-by there waits for seconds, where passing over would
 * have cost the other a fraction of one. So in a crowd drones cruise above the floor, and keep out
 * of the places that later ones have claimed. */

#pragma once

#include "pathfinding/auto/skein-fleet.h"

/* Claims the pads and stops of each task that is in a crowd and has no route yet. */
void skein_fleet_stake_claims (SkeinFleet *fleet);
void skein_fleet_drop_claims (SkeinFleet *fleet, guint task);
