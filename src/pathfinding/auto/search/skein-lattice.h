/* The quick try for a thick crowd, where nearly every departure meets something.
 *
 * It keeps to the itinerary's courses and to level layers, a separation apart, and tries all layers
 * and many delays at once. Flights on layers also leave more room than those at any height. */

#pragma once

#include "pathfinding/auto/search/skein-findings.h"
#include "pathfinding/auto/search/skein-itinerary.h"

/* Whether the task is that of a sphere which takes off from flat ground and can climb at 45 degrees
 * at full speed, as the thesis's drones do. Layers cost any other more than they gain. */
gboolean skein_lattice_fits (const SkeinScratch *scratch);

/* Offers its route, if it finds one, to @findings. It finds none unless the stops are at the floor.
 */
void skein_lattice_search (const SkeinReservations *reservations,
                           SkeinItinerary *itinerary,
                           SkeinFindings *findings);
