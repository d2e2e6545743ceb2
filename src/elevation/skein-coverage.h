/* Where a scenario needs terrain, and whether it has it. */

#pragma once

#include "model/skein-scenario.h"

typedef enum
{
  SKEIN_COVERAGE_NONE, /* planning assumes flat ground at sea level */
  SKEIN_COVERAGE_PARTIAL,
  SKEIN_COVERAGE_FULL,
} SkeinCoverage;

/* @needed is the airspace's bounds or, without usable ones, the box around the ports, operations
 * and current flights. In that case @wanted is wider, to leave room for detours.
 * Returns FALSE if there is none of these. */
gboolean
skein_coverage_get_area (const SkeinScenario *scenario, SkeinBounds *needed, SkeinBounds *wanted);
SkeinCoverage skein_coverage_judge (const SkeinScenario *scenario);
/* A translated warning, or NULL for full coverage. */
const char *skein_coverage_describe (SkeinCoverage coverage);

gboolean skein_bounds_cover (SkeinBounds outer, SkeinBounds inner);
/* East to west through the middle, and north to south. */
SkeinVec2 skein_bounds_get_size_m (SkeinBounds bounds);
