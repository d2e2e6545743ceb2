/* A second, slow opinion on a plan, by sampling. It shares no geometry with src/conflict. */

#pragma once

#include "support/skein-test-support.h"

/* From @point, in the tests' metres, to the zone, whether that is active or not. */
double
skein_test_zone_distance_m (const SkeinScenario *scenario, const SkeinZone *zone, SkeinPoint point);

/* By how much the @buffer around @point misses the zone; negative if it reaches into it. */
double skein_test_zone_spare_m (const SkeinScenario *scenario,
                                const SkeinZone *zone,
                                SkeinPoint point,
                                SkeinBuffer buffer);
gboolean skein_test_zone_is_active_within (const SkeinZone *zone, double time_s, double margin_s);

/* Where a list of waypoints is at @time_s, in the tests' metres; held at the ends. */
SkeinPoint skein_test_place_at (const GArray *waypoints, double time_s);

/* Asserts that the checker finds no fault, and that every conflict which sampling each @step_s
 * can see is declared. */
void skein_test_assert_honest (const SkeinScenario *plan, double step_s);

/* The same, and that there is no conflict and no rejection. */
void skein_test_assert_clean (const SkeinScenario *plan);

const SkeinFlight *skein_test_get_flight (const SkeinScenario *plan, const char *operation);

/* Asserts that what was flown until @at_s is the same in both, and that none took off earlier. */
void
skein_test_assert_past_kept (const SkeinScenario *before, const SkeinScenario *after, double at_s);
