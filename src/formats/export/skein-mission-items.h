/* A flight as the items of a MAVLink mission, for ArduPilot or for PX4. */

#pragma once

#include "formats/io/skein-mavlink.h"
#include "geo/skein-projection.h"
#include "model/skein-flight.h"
#include "model/skein-motion-recovery.h"

typedef struct
{
  const GArray *waypoints; /* of SkeinWaypoint; two or more, in order of time */
  SkeinPerformance performance;
  SkeinAutopilot autopilot;          /* who flies it: ArduPilot or PX4 */
  const SkeinProjection *projection; /* the plane in which it was planned */
  GDateTime *epoch;
} SkeinMissionFlight;

/* Whether the flight was planned for the motion of the autopilot that flies it. If not, its
 * mission gives each leg a speed, and makes no allowance for acceleration. */
gboolean skein_mission_is_modelled (const SkeinMissionFlight *flight);

/* The whole mission, of SkeinMavItem. Altitudes are above the first waypoint, which is home.
 * @departure gets how far a modelled mission would be from the flight. */
GArray *skein_mission_items_new (const SkeinMissionFlight *flight, SkeinDeparture *departure);
/* What is left of it at @time_s, for an aircraft that is then in the air. */
GArray *skein_mission_items_new_rest (const SkeinMissionFlight *flight, double time_s);
