/* Positions as people type them. */

#include "geo/skein-coordinates.h"

#include <math.h>

static void
test_notations (void)
{
  static const struct
  {
    const char *text;
    double lat, lon;
  } cases[] = {
    { "38.3, 140.85", 38.3, 140.85 },
    { "38.3,140.85", 38.3, 140.85 },
    { " (38.3 140.85) ", 38.3, 140.85 },
    { "140.85, 38.3", 38.3, 140.85 },
    { "38,3 140,85", 38.3, 140.85 },
    { "38,3; 140,85", 38.3, 140.85 },
    { "38,3, 140,85", 38.3, 140.85 },
    { "38,3,140,85", 38.3, 140.85 },
    { "38,140", 38, 140 },
    { "-33.5 -70.25", -33.5, -70.25 },
    { "−0.5, 10", -0.5, 10 },
    { "33.5S 70.25W", -33.5, -70.25 },
    { "w 70.25 s 33.5", -33.5, -70.25 },
    { "10 E 20 N", 20, 10 },
    { "38°18′00″N 140°51′36″E", 38.3, 140.86 },
    { "38°18'N, 140°51'36\"E", 38.3, 140.86 },
    { "N38 18,6 E140 51,6", 38.31, 140.86 },
    { "38 18 0 140 51 36", 38.3, 140.86 },
    { "-0°30' 10°", -0.5, 10 },
    { "38º18' 140º51'", 38.3, 140.85 },
    { "３８．３，１４０．８５", 38.3, 140.85 },
    { "38.30000° N, 140.85000° E", 38.3, 140.85 },
    /* From gdaltransform. */
    { "54 S 482604 4245254", 38.3552798, 140.8008976 },
    { "54S 482604,0 4245254,0", 38.3552798, 140.8008976 },
    { "(482604, 4245254) zone 54 S", 38.3552798, 140.8008976 },
    { "54N 482604mE 4245254mN", 38.3552798, 140.8008976 },
    { "54S 482604,4245254", 38.3552798, 140.8008976 },
    { "56H 334369 6250948", -33.8688032, 151.2093039 },
    { "56S 334369 6250948", -33.8688032, 151.2093039 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      SkeinReading readings[SKEIN_MAX_READINGS];

      g_test_message ("%s", cases[k].text);
      g_assert_cmpuint (skein_coordinates_parse (cases[k].text, readings), >, 0);
      g_assert_cmpfloat_with_epsilon (readings[0].position.lat, cases[k].lat, 1e-6);
      g_assert_cmpfloat_with_epsilon (readings[0].position.lon, cases[k].lon, 1e-6);
    }
}

static void
test_refusals (void)
{
  static const char *const cases[] = { "",
                                       "Sendai",
                                       "38.3",
                                       "95 200",
                                       "38N 140N",
                                       "38 61 0 140 0 0",
                                       "-38 S 140 E",
                                       "1 2 3",
                                       "1.2.3 4",
                                       "54C 482604 4245254",
                                       "61N 482604 4245254",
                                       "10 Downing Street",
                                       "\xff" };
  SkeinReading readings[SKEIN_MAX_READINGS];

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    g_assert_cmpuint (skein_coordinates_parse (cases[k], readings), ==, 0);
}

static void
test_band_s_is_north (void)
{
  SkeinReading readings[SKEIN_MAX_READINGS];

  g_assert_cmpuint (skein_coordinates_parse ("54 S 482604 4245254", readings), ==, 2);
  g_assert_cmpint (readings[0].notation, ==, SKEIN_NOTATION_UTM_BAND);
  g_assert_cmpint (readings[1].notation, ==, SKEIN_NOTATION_UTM_SOUTH);
  g_assert_cmpfloat (readings[1].position.lat, <, -50);
}

static void
test_utm_round_trip (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint k = 0; k < 1000; k++)
    {
      SkeinLonLat position = { g_rand_double_range (random, -180, 180),
                               g_rand_double_range (random, -80, 84) };
      g_autofree char *text = skein_coordinates_dup_utm (position);
      SkeinReading readings[SKEIN_MAX_READINGS];

      g_assert_cmpuint (skein_coordinates_parse (text, readings), >, 0);
      g_assert_cmpfloat (skein_geodesic_distance_m (position, readings[0].position), <, 1);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/coordinates/notations", test_notations);
  g_test_add_func ("/coordinates/refusals", test_refusals);
  g_test_add_func ("/coordinates/band-s-is-north", test_band_s_is_north);
  g_test_add_func ("/coordinates/utm-round-trip", test_utm_round_trip);
  return g_test_run ();
}
