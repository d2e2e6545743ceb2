/* Other courses for a leg that something holds up: round timed walls, or beside an aircraft. Each
 * lives in the scratch's arena. */

#pragma once

#include "pathfinding/auto/search/skein-leg.h"

/* A course round the walls that are closed when @leg would pass. With @only_out, or if there is no
 * other, it first takes the nearest way out of a wall that is closing over it. NULL if there is
 * none, or if it is no other than the leg's own. */
const SkeinCourse *
skein_bypass_timed_walls (SkeinScratch *scratch, const SkeinLeg *leg, gboolean only_out);

/* @course with a step past an aircraft that it meets at @at_m and must keep @width_m from. @side is
 * 1 for the left and -1 for the right. NULL if there is no room for the step. */
const SkeinCourse *skein_bypass_aircraft (SkeinScratch *scratch,
                                          const SkeinCourse *course,
                                          double at_m,
                                          double width_m,
                                          int side);
