/* The line under an item's name in the list. */

#pragma once

#include "model/skein-scenario.h"

/* Such as "08:15:00 · round trip from Depot". @item is in @scenario. */
char *skein_item_dup_summary (const SkeinScenario *scenario, const SkeinItem *item);
