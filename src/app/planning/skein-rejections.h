/* Words for the operations that a plan does not fly. */

#pragma once

#include "model/skein-scenario.h"

/* How many of the operations that do not fly were given up on. */
guint skein_rejections_count_undecided (const SkeinScenario *plan);

/* Such as "2 Rejected", "1 Undecided" or both. Some operation must be without a route. */
char *skein_rejections_dup_headline (const SkeinScenario *plan);

/* Why @flight, which has no route, has none. On any thread. */
char *skein_rejections_dup_reason (const SkeinFlight *flight);
