/* How long a drone needs to get out of the zones that it is in. */

#pragma once

#include "reroute/skein-situation.h"

/* Sets the drone's graces: for each zone that closes before it can have left, the time of its
 * quickest way out plus @extra_s. With no extra time, a zone that it can just leave gets none.
 * Returns whether it is in any zone that is yet to lift. */
gboolean skein_escape_grant (const SkeinSituation *situation, SkeinDrone *drone, double extra_s);

/* Lets it into every zone that is not always active, at any time. */
void skein_escape_grant_all (const SkeinSituation *situation, SkeinDrone *drone);
