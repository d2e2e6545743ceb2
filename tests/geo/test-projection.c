/* The planning plane against PROJ, and bounds across the antimeridian. */

#include "support/skein-test-support.h"

#include <proj.h>

static const SkeinLonLat centres[] = { { 140.86, 38.31 }, { 0, 0 },        { 179.99, -17 },
                                       { 19, 70 },        { -71.3, 44.3 }, { 30, -88 } };

static void
test_agrees_with_proj (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint k = 0; k < G_N_ELEMENTS (centres); k++)
    {
      g_autofree char *definition = g_strdup_printf (
          "+proj=tmerc +ellps=WGS84 +lon_0=%.2f +lat_0=%.2f", centres[k].lon, centres[k].lat);
      PJ *proj = proj_create (NULL, definition);
      SkeinProjection projection = skein_projection_at (centres[k]);

      for (int n = 0; n < 200; n++)
        {
          SkeinLonLat position = skein_geodesic_step (
              centres[k], g_rand_double_range (rand, 0, 360), g_rand_double_range (rand, 0, 500e3));
          PJ_COORD expected =
              proj_trans (proj, PJ_FWD,
                          proj_coord (proj_torad (position.lon), proj_torad (position.lat), 0, 0));
          SkeinVec2 point = skein_project (&projection, position);

          g_assert_cmpfloat (hypot (point.x - expected.xy.x, point.y - expected.xy.y), <, 1e-4);
          g_assert_cmpfloat (
              skein_geodesic_distance_m (skein_unproject (&projection, point), position), <, 1e-4);
        }
      proj_destroy (proj);
    }
}

static void
test_parts_follow_geodesic (void)
{
  SkeinProjection projection = skein_projection_at (centres[0]);
  SkeinVec2 a = { 200e3, -100e3 }, b = { 200e3, 100e3 };
  guint parts = skein_projection_count_parts (a, b);
  SkeinVec2 next = skein_vec2_lerp (a, b, 1.0 / parts);
  SkeinVec2 middle =
      skein_project (&projection, skein_geodesic_lerp (skein_unproject (&projection, a),
                                                       skein_unproject (&projection, next), 0.5));

  g_assert_cmpfloat (fabs (middle.x - a.x), <, 0.005);
  g_assert_cmpuint (skein_projection_count_parts ((SkeinVec2){ 7e3, 0 }, (SkeinVec2){ 7e3, 8e3 }),
                    ==, 1);
}

static void
test_bounds_across_antimeridian (void)
{
  SkeinBounds bounds = skein_bounds_add ((SkeinBounds){ 179, 0, 179, 0 }, (SkeinLonLat){ -178, 1 });

  g_assert_cmpfloat (skein_bounds_width_deg (bounds), ==, 3);
  g_assert_cmpfloat (skein_bounds_centre (bounds).lon, ==, -179.5);
  g_assert_true (skein_bounds_contain (bounds, (SkeinLonLat){ 180, 0.5 }, 0));
  g_assert_false (skein_bounds_contain (bounds, (SkeinLonLat){ 0, 0.5 }, 0));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/projection/agrees-with-proj", test_agrees_with_proj);
  g_test_add_func ("/projection/parts-follow-geodesic", test_parts_follow_geodesic);
  g_test_add_func ("/projection/bounds-across-antimeridian", test_bounds_across_antimeridian);
  return g_test_run ();
}
