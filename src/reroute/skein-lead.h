/* Where an aircraft can leave its old route. One without an autopilot can anywhere; one with has
 * to brake to a stop first. */

#pragma once

#include "reroute/skein-drone.h"

/* What the airborne drone flies from @now_s until it is at rest. It brakes at once, unless that
 * would stop it in a zone or in the way of the other @aircraft, and braking later would not. Empty
 * if it is too late to stop its landing. */
SkeinTrack skein_lead_find (const SkeinWorld *world,
                            const SkeinDrone *drone,
                            double now_s,
                            const SkeinIndex *aircraft);
