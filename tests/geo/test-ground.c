/* The ground under a move. */

#include "geo/skein-ground.h"
#include "support/skein-test-support.h"

static double
crags_m (double x_m, double y_m)
{
  return 300 + 200 * sin (x_m * 0.031) * cos (y_m * 0.047) + (x_m > 100 ? 150 : 0);
}

static void
test_bilinear (void)
{
  g_autoptr (SkeinTerrain) terrain = skein_terrain_new ((SkeinBounds){ 179, 0, -179, 2 }, 2, 2);

  terrain->heights_m[1] = 100;
  terrain->heights_m[3] = 300;
  g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (terrain, (SkeinLonLat){ 180, 1 }), 100,
                                  1e-9);
  g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (terrain, (SkeinLonLat){ -170, 5 }), 100,
                                  1e-9);
  g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (terrain, (SkeinLonLat){ -179, 0 }), 300,
                                  1e-9);
}

static void
test_profile_keeps_its_error (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (600);
  g_autoptr (GArray) profile = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);
  SkeinGround ground = { skein_projection_at (skein_test_position (0, 0)) };

  skein_test_set_terrain (scenario, 30, crags_m);
  ground.terrain = scenario->terrain;
  for (int n = 0; n < 100; n++)
    {
      SkeinVec2 a = { g_rand_double_range (rand, -800, 800),
                      g_rand_double_range (rand, -800, 800) };
      SkeinVec2 b = { n % 10 == 0 ? a.x : g_rand_double_range (rand, -800, 800),
                      g_rand_double_range (rand, -800, 800) };

      skein_ground_profile (&ground, a, b, profile);
      g_assert_cmpfloat (g_array_index (profile, SkeinGroundSample, profile->len - 1).share, ==, 1);
      for (guint k = 1; k < profile->len; k++)
        {
          const SkeinGroundSample *pair = &g_array_index (profile, SkeinGroundSample, k - 1);
          double share = g_rand_double (rand);

          g_assert_cmpfloat_with_epsilon (
              skein_lerp (pair[0].height_m, pair[1].height_m, share),
              skein_ground_height_m (
                  &ground,
                  skein_vec2_lerp (a, b, skein_lerp (pair[0].share, pair[1].share, share))),
              SKEIN_PROFILE_ERROR_M);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/ground/bilinear", test_bilinear);
  g_test_add_func ("/ground/profile-keeps-its-error", test_profile_keeps_its_error);
  return g_test_run ();
}
