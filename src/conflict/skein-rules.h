/* The rules that each flight must keep on its own. */

#pragma once

#include "conflict/skein-world.h"

/* How near a waypoint must be to a pad, a service point, the floor or the ceiling. */
#define SKEIN_POSITION_SLACK_M 0.5

/* Adds a translated sentence to @messages for each rule that @flight breaks. @owner is its
 * operation's index, and @ports maps ids to ports. Returns the flight's track, which is empty if
 * its waypoints make no sense as one. */
SkeinTrack skein_rules_check (const SkeinWorld *world,
                              GHashTable *ports,
                              guint owner,
                              const SkeinFlight *flight,
                              GPtrArray *messages);

/* Where the operation hovers; t is for how long. */
SkeinPoint skein_rules_get_service_point (const SkeinWorld *world, const SkeinOperation *operation);

/* The longest unbroken stay of @track at @place, or an empty span (from > until) if it never
 * has a point there. */
SkeinSpan skein_rules_find_stay (const SkeinTrack *track, SkeinPoint place);

/* Whether a stay lasts as long as the service that @place describes. */
gboolean skein_rules_stay_serves (SkeinSpan stay, SkeinPoint place);
