/* The test of aircraft against zone, compared with sampling. */

#include "conflict/skein-volume.h"
#include "support/skein-test-oracle.h"

static double
hills_m (double x_m, double y_m)
{
  return 20 + 15 * sin (x_m / 40) + 10 * cos (y_m / 25);
}

static SkeinLevel
random_level (GRand *rand, double low_m, double high_m)
{
  return (SkeinLevel){ g_rand_int_range (rand, 0, 3), g_rand_double_range (rand, low_m, high_m) };
}

/* A circle, or a star with a hole. */
static SkeinZone *
add_random_zone (SkeinScenario *scenario, GRand *rand)
{
  SkeinZone *zone = skein_test_add_circle (scenario, "zone", 5, -5, 70);

  if (g_rand_int_range (rand, 0, 3) > 0)
    {
      GArray *ring = skein_zone_add_ring (zone);

      for (int k = 0; k < 11; k++)
        {
          double reach_m = g_rand_double_range (rand, 50, 140);
          SkeinLonLat corner = skein_test_position (reach_m * cos (k * 2 * G_PI / 11),
                                                    reach_m * sin (k * 2 * G_PI / 11));

          g_array_append_val (ring, corner);
        }
      skein_test_add_box_ring (zone, -25, -25, 25, 25);
    }
  zone->floor = random_level (rand, 10, 50);
  zone->ceiling = random_level (rand, 50, 90);
  if (g_rand_boolean (rand))
    {
      skein_zone_add_window (zone, 6, INFINITY);
      skein_zone_add_window (zone, 1, 4);
    }
  return zone;
}

static SkeinPoint
random_point (GRand *rand, double time_s)
{
  return (SkeinPoint){ g_rand_double_range (rand, -160, 160), g_rand_double_range (rand, -160, 160),
                       g_rand_double_range (rand, 0, 140), time_s };
}

static gboolean
spans_hold (const GArray *spans, double time_s)
{
  for (guint k = 0; k < spans->len; k++)
    if (time_s >= g_array_index (spans, SkeinSpan, k).from
        && time_s <= g_array_index (spans, SkeinSpan, k).until)
      return TRUE;
  return FALSE;
}

static gboolean
compare_move (const SkeinScenario *scenario,
              const SkeinVolume *volume,
              const SkeinGround *ground,
              SkeinPoint a,
              SkeinPoint b,
              SkeinBuffer buffer)
{
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  double slack_m = scenario->terrain != NULL ? SKEIN_PROFILE_ERROR_M : 1e-4;

  skein_volume_find_intrusions (volume, ground, a, b, buffer, spans);
  for (int k = 0; k < 100; k++)
    {
      SkeinPoint place = skein_point_lerp (a, b, (k + 0.5) / 100);
      double distance_m = skein_test_zone_distance_m (scenario, volume->zone, place);
      double spare_m = skein_test_zone_spare_m (scenario, volume->zone, place, buffer);

      if (fabs (spare_m) > slack_m)
        {
          g_assert_cmpint (
              spans_hold (spans, place.t), ==,
              spare_m < 0
                  && skein_test_zone_is_active_within (volume->zone, place.t, buffer.time_s));
          g_assert_cmpint (skein_volume_touches (volume, ground, place, buffer), ==, spare_m < 0);
        }
      g_assert_cmpfloat_with_epsilon (skein_volume_distance_m (volume, ground, place, 40),
                                      MIN (distance_m, 40), 1e-4);
    }
  return spans->len > 0;
}

static SkeinBuffer
make_sphere (GRand *rand)
{
  return skein_buffer_sphere (12);
}

/* Flat ones, tall ones, and some whose margin in time joins the zone's two windows. */
static SkeinBuffer
make_cylinder (GRand *rand)
{
  SkeinBuffer buffer = { 0 };

  buffer.horizontal_m = g_rand_double_range (rand, 1, 30);
  buffer.vertical_m = g_rand_double_range (rand, 1, 30);
  buffer.time_s = g_rand_double_range (rand, 0, 1.5);
  return buffer;
}

static void
compare_random_moves (SkeinBuffer (*make_buffer) (GRand *rand))
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (6);
  guint n_intrusions = 0;

  for (int n = 0; n < 80; n++)
    {
      g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (200);
      SkeinGround ground = { skein_projection_at (skein_test_position (0, 0)) };
      SkeinVolume volume;

      if (n % 2 == 1)
        skein_test_set_terrain (scenario, 25, hills_m);
      ground.terrain = scenario->terrain;
      skein_volume_init (&volume, add_random_zone (scenario, rand), &ground);
      for (int k = 0; k < 16; k++)
        {
          SkeinPoint a = random_point (rand, 0), b = random_point (rand, 10);

          /* Some climb straight up, some hover, and some fly level. */
          b = k % 4 == 0   ? (SkeinPoint){ a.x, a.y, k % 8 == 0 ? a.z : b.z, b.t }
              : k % 4 == 1 ? (SkeinPoint){ b.x, b.y, a.z, b.t }
                           : b;
          n_intrusions += compare_move (scenario, &volume, &ground, a, b, make_buffer (rand));
        }
      skein_volume_clear (&volume);
    }
  g_assert_cmpuint (n_intrusions, >, 400);
}

static void
test_spheres_agree_with_sampling (void)
{
  compare_random_moves (make_sphere);
}

static void
test_cylinders_agree_with_sampling (void)
{
  compare_random_moves (make_cylinder);
}

/* Far from the centre the straight line in the plane is metres off the true edge. */
static void
test_long_edges_are_geodesics (void)
{
  g_autoptr (SkeinScenario) scenario = skein_scenario_new ();
  const SkeinZone *zone = skein_test_add_box (scenario, "zone", 100e3, -100e3, 200e3, 100e3);
  const SkeinLonLat *corners = (const SkeinLonLat *)((GArray *)zone->rings->pdata[0])->data;
  SkeinProjection projection = skein_projection_at (skein_test_position (0, 0));
  SkeinVec2 on_edge = skein_test_metres (skein_geodesic_lerp (corners[0], corners[3], 0.4));
  SkeinVolume volume;

  g_assert_cmpfloat (fabs (on_edge.x - 100e3), >, 5);
  skein_volume_init (&volume, zone, &(SkeinGround){ projection });
  g_assert_cmpfloat_with_epsilon (
      skein_shape_distance_m (&volume.shape, (SkeinVec2){ on_edge.x - 1, on_edge.y }, 50), 1, 0.01);
  skein_volume_clear (&volume);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/volume/spheres-agree-with-sampling", test_spheres_agree_with_sampling);
  g_test_add_func ("/volume/cylinders-agree-with-sampling", test_cylinders_agree_with_sampling);
  g_test_add_func ("/volume/long-edges-are-geodesics", test_long_edges_are_geodesics);
  return g_test_run ();
}
