/* Which leg of an operation lies under the pointer. */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-scenario.h"

/* The point, as skein-points.h numbers them, at which the leg nearest to @pixel begins. A leg runs
 * as the operation's flight does, or straight if that does not pass all its stops. */
guint skein_legs_find (const SkeinScenario *scenario,
                       const SkeinOperation *operation,
                       const SkeinView *view,
                       SkeinVec2 pixel);
