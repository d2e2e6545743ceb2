/* Which of the scenario's own items is drawn at a pixel. Each returns NULL if none is. */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-scenario.h"

/* Traffic first, then operations that have no route, then zones. */
const SkeinItem *
skein_pick_ground (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel);

/* Ports, and then the points of operations: both are smaller targets than a route. */
const SkeinItem *
skein_pick_points (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel);
