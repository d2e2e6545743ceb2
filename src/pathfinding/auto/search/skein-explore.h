/* How the full search's graph grows: which places to add for what a move has run into. */

#pragma once

#include "pathfinding/auto/geometry/skein-course.h"
#include "pathfinding/auto/search/skein-places.h"

/* Places by which to get past the zones that shut @course at @at_m. */
void skein_explore_blockage (SkeinPlaces *places, const SkeinCourse *course, double at_m);

/* The corners of the zone that reaches farthest across the straight way, if it makes @profile dear.
 */
void
skein_explore_climb (SkeinPlaces *places, const SkeinCourse *course, const SkeinProfile *profile);

/* Places by which to go round what a move between two places met, or to wait for it. A drone that
 * @must_leave the first, sooner or later, also gets places to dodge to. */
void skein_explore_encounter (SkeinPlaces *places,
                              guint from_place,
                              guint to_place,
                              gboolean must_leave,
                              const SkeinEncounter *encounter);
