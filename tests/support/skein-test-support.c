/* Converts between metres around the tests' centre and degrees, and builds items in those
 * metres. */

#include "support/skein-test-support.h"

#define PAD_SPACING_M 30

static SkeinLonLat test_centre = { 140.86, 38.31 };

void
skein_test_set_centre (SkeinLonLat centre)
{
  test_centre = centre;
}

SkeinLonLat
skein_test_position (double x_m, double y_m)
{
  SkeinProjection projection = skein_projection_at (test_centre);

  return skein_unproject (&projection, (SkeinVec2){ x_m, y_m });
}

SkeinVec2
skein_test_metres (SkeinLonLat position)
{
  SkeinProjection projection = skein_projection_at (test_centre);

  return skein_project (&projection, position);
}

SkeinWaypoint
skein_test_waypoint (double x_m, double y_m, double altitude_m, double time_s)
{
  SkeinLonLat position = skein_test_position (x_m, y_m);

  return (SkeinWaypoint){ position.lon, position.lat, altitude_m, time_s };
}

SkeinWaypoint
skein_test_locate (const GArray *waypoints, double time_s)
{
  const SkeinWaypoint *at = (const SkeinWaypoint *)waypoints->data;
  SkeinLonLat position;
  double share;

  for (guint k = 2; k < waypoints->len && at[1].time_s < time_s; k++)
    at++;
  share = skein_clamp ((time_s - at[0].time_s) / (at[1].time_s - at[0].time_s), 0, 1);
  position =
      skein_geodesic_lerp (skein_waypoint_position (at[0]), skein_waypoint_position (at[1]), share);
  return (SkeinWaypoint){ position.lon, position.lat,
                          skein_lerp (at[0].altitude_m, at[1].altitude_m, share), time_s };
}

SkeinScenario *
skein_test_scenario_new (double half_m)
{
  SkeinScenario *scenario = skein_scenario_new ();

  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.bounds =
      (SkeinBounds){ skein_test_position (-half_m, 0).lon, skein_test_position (0, -half_m).lat,
                     skein_test_position (half_m, 0).lon, skein_test_position (0, half_m).lat };
  return scenario;
}

SkeinOperation *
skein_test_add_operation (SkeinScenario *scenario,
                          const char *id,
                          double start_x,
                          double start_y,
                          double goal_x,
                          double goal_y)
{
  SkeinOperation *operation = skein_operation_new (id);

  operation->start.position = skein_test_position (start_x, start_y);
  operation->goal.position = skein_test_position (goal_x, goal_y);
  skein_scenario_add (scenario, operation);
  return operation;
}

SkeinPort *
skein_test_add_port (SkeinScenario *scenario, const char *id, double x_m, double y_m, guint n_pads)
{
  SkeinPort *port = skein_port_new (id);

  port->position = skein_test_position (x_m, y_m);
  for (guint k = 0; n_pads > 1 && k < n_pads; k++)
    {
      SkeinLonLat pad = skein_test_position (x_m + PAD_SPACING_M * (k - (n_pads - 1) / 2.0), y_m);

      g_array_append_val (port->pads, pad);
    }
  skein_scenario_add (scenario, port);
  return port;
}

void
skein_test_add_box_ring (SkeinZone *zone, double west, double south, double east, double north)
{
  SkeinLonLat corners[] = { skein_test_position (west, south), skein_test_position (east, south),
                            skein_test_position (east, north), skein_test_position (west, north) };

  g_array_append_vals (skein_zone_add_ring (zone), corners, G_N_ELEMENTS (corners));
}

SkeinZone *
skein_test_add_box (SkeinScenario *scenario,
                    const char *id,
                    double west,
                    double south,
                    double east,
                    double north)
{
  SkeinZone *zone = skein_zone_new (id);

  skein_test_add_box_ring (zone, west, south, east, north);
  skein_scenario_add (scenario, zone);
  return zone;
}

SkeinZone *
skein_test_add_circle (SkeinScenario *scenario,
                       const char *id,
                       double x_m,
                       double y_m,
                       double radius_m)
{
  SkeinZone *zone = skein_zone_new (id);

  zone->centre = skein_test_position (x_m, y_m);
  zone->radius_m = radius_m;
  skein_scenario_add (scenario, zone);
  return zone;
}

void
skein_test_set_service (SkeinOperation *operation, double x_m, double y_m, double duration_s)
{
  operation->has_service = TRUE;
  operation->service.position = skein_test_position (x_m, y_m);
  operation->service.duration_s = duration_s;
}

void
skein_test_set_terrain (SkeinScenario *scenario,
                        double step_m,
                        double (*height_m) (double x_m, double y_m))
{
  SkeinBounds bounds = scenario->airspace.bounds;
  guint cells = (guint)round (
      2 * skein_test_metres ((SkeinLonLat){ test_centre.lon, bounds.north }).y / step_m);
  SkeinTerrain *terrain = skein_terrain_new (bounds, cells + 1, cells + 1);

  for (guint row = 0; row <= cells; row++)
    for (guint column = 0; column <= cells; column++)
      {
        SkeinVec2 p = skein_test_metres (
            (SkeinLonLat){ bounds.west + skein_bounds_width_deg (bounds) * column / cells,
                           skein_lerp (bounds.north, bounds.south, (double)row / cells) });

        terrain->heights_m[row * (cells + 1) + column] = height_m (p.x, p.y);
      }
  g_clear_pointer (&scenario->terrain, skein_terrain_unref);
  scenario->terrain = terrain;
}
