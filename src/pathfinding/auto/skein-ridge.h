/* Ways round high or low ground, for drones that climb slowly. */

#pragma once

#include "pathfinding/auto/skein-course.h"

/* A course between the same ends that is quicker over the terrain, or else @course itself. */
const SkeinCourse *skein_ridge_go_round (SkeinSurveyor *surveyor, const SkeinCourse *course);
