/* Flies through via points without stopping.
 *
 * The searches end a leg at each via point, where the aircraft comes to rest at whatever height
 * suits that leg. Here the legs on either side are joined into one, and flown again. */

#pragma once

#include "pathfinding/auto/search/skein-schedule.h"

/* Replaces the best route of @findings if the same way, flown through, is clear and cheaper. */
void skein_via_fly_through (const SkeinReservations *reservations,
                            SkeinScheduleOptions options,
                            SkeinFindings *findings);
