/* Ways round high ground, for an aircraft that would lose more time in climbing over it. */

#pragma once

#include "pathfinding/auto/geometry/skein-course.h"

/* A course between the same ends that is quicker over the terrain, or else @course itself. */
const SkeinCourse *skein_ridge_go_round (SkeinScratch *scratch, const SkeinCourse *course);
