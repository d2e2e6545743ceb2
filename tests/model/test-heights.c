/* Tracks, zones and ports against the ground and the buildings beneath them. */

#include "model/skein-heights.h"
#include "support/skein-test-planning.h"

static double
mountain_m (double x_m, double y_m)
{
  return 400 + 900 * exp (-(x_m * x_m + y_m * y_m) / 1e6) + 30 * sin (x_m / 90);
}

static SkeinScenario *
new_mountain (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (4000);

  skein_test_set_terrain (scenario, 60, mountain_m);
  return scenario;
}

static void
test_track_follows_terrain (void)
{
  g_autoptr (SkeinScenario) scenario = new_mountain ();
  SkeinTraffic *traffic = skein_test_add_traffic (
      scenario, "t", 10, (SkeinPoint){ -3500, 0, mountain_m (-3500, 0) + 75, 0 },
      (SkeinPoint){ 3500, 0, mountain_m (3500, 0) + 75, 140 });
  g_autoptr (GArray) followed =
      skein_waypoints_follow_terrain (traffic->waypoints, scenario->terrain);
  SkeinLonLat where;

  g_assert_cmpfloat (skein_waypoints_find_depth_m (traffic->waypoints, scenario->terrain, &where),
                     >, 800);
  g_assert_cmpfloat (fabs (skein_test_metres (where).x), <, 200);
  g_assert_true (skein_waypoints_are_in_order (followed));
  for (int time_s = 0; time_s <= 140; time_s++)
    {
      SkeinWaypoint at = skein_test_locate (followed, time_s);

      g_assert_cmpfloat_with_epsilon (
          at.altitude_m - skein_terrain_height_m (scenario->terrain, skein_waypoint_position (at)),
          75, SKEIN_FOLLOWING_SLACK_M + 2);
    }
}

static void
test_zone_underground (void)
{
  g_autoptr (SkeinScenario) scenario = new_mountain ();
  SkeinZone *summit = skein_test_add_circle (scenario, "summit", 0, 0, 300);

  g_assert_false (skein_zone_is_underground (summit, scenario->terrain));
  summit->ceiling = (SkeinLevel){ SKEIN_LEVEL_AMSL, 600 };
  g_assert_true (skein_zone_is_underground (summit, scenario->terrain));
  summit->radius_m = 3000;
  g_assert_false (skein_zone_is_underground (summit, scenario->terrain));
}

static void
test_roof (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (500);
  SkeinZone *house = skein_test_add_box (scenario, "house", -20, -20, 20, 20);
  const SkeinPort *on = skein_test_add_port (scenario, "on", 0, 0, 1),
                  *beside = skein_test_add_port (scenario, "beside", 25, 0, 1);

  house->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 24 };
  g_assert_cmpfloat (skein_scenario_find_roof_m (scenario, on), ==, 0);
  house->kind = g_strdup ("building");
  g_assert_cmpfloat (skein_scenario_find_roof_m (scenario, on), ==, 24);
  g_assert_cmpfloat (skein_scenario_find_roof_m (scenario, beside), ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/heights/track-follows-terrain", test_track_follows_terrain);
  g_test_add_func ("/heights/zone-underground", test_zone_underground);
  g_test_add_func ("/heights/roof", test_roof);
  return g_test_run ();
}
