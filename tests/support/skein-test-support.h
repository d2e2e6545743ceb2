/* Builds small scenarios in metres around a centre, for the tests. */

#pragma once

#include "geo/skein-projection.h"
#include "model/skein-scenario.h"

/* Until the next call, positions are metres east and north of @centre. It starts near Sendai. */
void skein_test_set_centre (SkeinLonLat centre);
SkeinLonLat skein_test_position (double x_m, double y_m);
SkeinVec2 skein_test_metres (SkeinLonLat position);
SkeinWaypoint skein_test_waypoint (double x_m, double y_m, double altitude_m, double time_s);
/* Where a flight is at @time_s, held at its ends. Unlike skein_waypoints_at(), on the geodesic. */
SkeinWaypoint skein_test_locate (const GArray *waypoints, double time_s);

/* An empty scenario whose bounds reach @half_m from the centre. */
SkeinScenario *skein_test_scenario_new (double half_m);

/* Each adds an item to @scenario, and lends it for further setting up. */
SkeinOperation *skein_test_add_operation (SkeinScenario *scenario,
                                          const char *id,
                                          double start_x,
                                          double start_y,
                                          double goal_x,
                                          double goal_y);
SkeinPort *
skein_test_add_port (SkeinScenario *scenario, const char *id, double x_m, double y_m, guint n_pads);
SkeinZone *skein_test_add_box (SkeinScenario *scenario,
                               const char *id,
                               double west,
                               double south,
                               double east,
                               double north);
SkeinZone *skein_test_add_circle (SkeinScenario *scenario,
                                  const char *id,
                                  double x_m,
                                  double y_m,
                                  double radius_m);

void skein_test_set_service (SkeinOperation *operation, double x_m, double y_m, double duration_s);
void
skein_test_add_box_ring (SkeinZone *zone, double west, double south, double east, double north);
/* Covers the scenario's bounds with terrain that samples @height_m about every @step_m. */
void skein_test_set_terrain (SkeinScenario *scenario,
                             double step_m,
                             double (*height_m) (double x_m, double y_m));
