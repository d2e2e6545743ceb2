/* Items against the ground and the buildings beneath them. */

#pragma once

#include "model/skein-scenario.h"

/* How far the track goes under the ground at its worst; 0 if it never does. @where, which is
 * nullable, gets that place. No @terrain is flat ground at 0 m. */
double skein_waypoints_find_depth_m (const GArray *waypoints,
                                     const SkeinTerrain *terrain,
                                     SkeinLonLat *where);

/* Returns a track through the same places at the same times, which keeps the heights above the
 * ground that @waypoints have, changing steadily between them. Waypoints are added until it is
 * within SKEIN_FOLLOWING_SLACK_M, or half its height, of that. */
GArray *skein_waypoints_follow_terrain (const GArray *waypoints, const SkeinTerrain *terrain);

#define SKEIN_FOLLOWING_SLACK_M 10.0

/* Whether the zone's ceiling is under the ground all over its outline's box. */
gboolean skein_zone_is_underground (const SkeinZone *zone, const SkeinTerrain *terrain);

/* Whether its kind is "building". */
gboolean skein_zone_is_building (const SkeinZone *zone);

/* The height above the ground of the highest roof over any of @port's pads; 0 if there is none. */
double skein_scenario_find_roof_m (const SkeinScenario *scenario, const SkeinPort *port);
