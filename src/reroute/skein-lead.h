/* Where an aircraft can leave its old route. One without an autopilot can anywhere; one with has
 * to brake to a stop first. */

#pragma once

#include "reroute/skein-drone.h"

/* Leads, of SkeinTrack: what the airborne drone might fly from @now_s until it is at rest. They are
 * the first @max_count that stop it in no zone and in the way of none of the other @aircraft, or
 * else the one that does least harm. There is none if it is too late to stop its landing. */
GArray *skein_lead_list (const SkeinWorld *world,
                         const SkeinDrone *drone,
                         double now_s,
                         const SkeinIndex *aircraft,
                         guint max_count);
