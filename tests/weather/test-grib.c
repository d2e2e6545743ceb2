/* GRIB files, which the test writes itself: simply packed, on a grid of 4 × 3 points. */

#include "formats/import/skein-import-wind.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#define N_POINTS 12
#define MISSING 255

typedef enum
{
  GLOBAL,       /* 0°, 90°, 180° and 270° east; 60° north, the equator and 60° south */
  LAMBERT,      /* a cone that touches at 30° north, about 100° west; points 1000 km apart */
  LAMBERT_AXES, /* the same, with the wind's components along its axes */
} Grid;

typedef enum
{
  U = 2,
  V = 3,
  GUST = 22,
} Quantity;

/* Takes pairs of a length in bytes and a number, and then 0. */
static void
put (GByteArray *file, ...)
{
  va_list pairs;

  va_start (pairs, file);
  for (int length; (length = va_arg (pairs, int)) > 0;)
    {
      int number = va_arg (pairs, int);
      /* GRIB has a sign bit, not a complement. */
      guint64 bits = number < 0 ? (guint64)-number | 1u << (8 * length - 1) : (guint64)number;

      while (length-- > 0)
        g_byte_array_append (file, &(guint8){ bits >> 8 * length }, 1);
    }
  va_end (pairs);
}

static void
put_grid (GByteArray *file, Grid grid)
{
  put (file, 4, grid == GLOBAL ? 72 : 81, 1, 3, 1, 0, 4, N_POINTS, 2, 0, 2, grid == GLOBAL ? 0 : 30,
       1, 6, 5, 0, 5, 0, 5, 0, 4, 4, 4, 3, 0);
  if (grid == GLOBAL)
    put (file, 8, 0, 4, 60000000, 4, 0, 1, 0x30, 4, -60000000, 4, 270000000, 4, 90000000, 4,
         60000000, 1, 0, 0);
  else
    put (file, 4, 25000000, 4, 260000000, 1, grid == LAMBERT_AXES ? 0x08 : 0, 4, 30000000, 4,
         260000000, 4, 1000000000, 4, 1000000000, 1, 0, 1, 0x40, 4, 30000000, 4, 30000000, 8, 0, 0);
}

/* @row has the whole m/s of every row of the grid. @hour counts from 2030-04-01 06:00 UTC. */
static void
put_message (GByteArray *file,
             Grid grid,
             Quantity quantity,
             int hour,
             int height_m,
             const int row[4])
{
  g_autoptr (GByteArray) body = g_byte_array_new (), data = g_byte_array_new ();
  int bitmap = 0;

  for (guint k = 0; k < N_POINTS; k++)
    if (row[k % 4] != MISSING)
      {
        bitmap |= 0x8000 >> k;
        put (data, 1, row[k % 4], 0);
      }
  put (body, 4, 21, 1, 1, 2, 7, 2, 0, 1, 2, 1, 1, 1, 1, 2, 2030, 1, 4, 1, 1, 1, 6, 3, 0, 1, 1, 0);
  put_grid (body, grid);
  put (body, 4, 34, 1, 4, 4, 0, 1, 2, 1, quantity, 1, 2, 5, 0, 1, 1, 4, hour, 1, 103, 1, 0, 4,
       height_m, 1, 255, 5, 0, 0);
  put (body, 4, 21, 1, 5, 4, data->len, 2, 0, 8, 0, 1, 8, 1, 0, 0);
  put (body, 4, 8, 1, 6, 1, 0, 2, bitmap, 4, 5 + data->len, 1, 7, 0);
  g_byte_array_append (body, data->data, data->len);
  g_byte_array_append (body, (const guint8 *)"7777", 4);

  g_byte_array_append (file, (const guint8 *)"GRIB", 4);
  put (file, 3, 0, 1, 2, 8, 16 + body->len, 0);
  g_byte_array_append (file, body->data, body->len);
}

static void
put_wind (GByteArray *file, Grid grid, int hour, int height_m, int u, int v)
{
  put_message (file, grid, U, hour, height_m, (int[]){ u, u, u, u });
  put_message (file, grid, V, hour, height_m, (int[]){ v, v, v, v });
}

/* In edition 1, with points 60° apart and no bits for each value. @sixteenths are of 1 m/s. */
static void
put_old_constant (GByteArray *file,
                  Quantity quantity,
                  int sixteenths,
                  int binary_scale,
                  int decimal_scale)
{
  g_byte_array_append (file, (const guint8 *)"GRIB", 4);
  put (file, 3, 92, 1, 1, 0);
  put (file, 3, 28, 1, 2, 1, 7, 1, 0, 1, 255, 1, 0xc0, 1, quantity == U ? 33 : 34, 1, 105, 2, 10, 1,
       30, 1, 4, 1, 1, 1, 6, 1, 0, 1, 1, 6, 0, 1, 21, 1, 0, 2, decimal_scale, 0);
  put (file, 3, 32, 1, 0, 1, 255, 1, 0, 2, 4, 2, 3, 3, 60000, 3, 0, 1, 0x80, 3, -60000, 3, 180000,
       2, 60000, 2, 60000, 5, 0, 0);
  put (file, 3, 8, 1, 4, 2, 0, 2, 0xeee0, 0); /* the last column is missing */
  put (file, 3, 12, 1, 8, 2, binary_scale, 4,
       sixteenths < 0 ? sixteenths - 0x45000000 : sixteenths + 0x45000000, 2, 0, 0);
  g_byte_array_append (file, (const guint8 *)"7777", 4);
}

static SkeinForecast *
read_at (const GByteArray *file, double lon, double lat, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (file->data, file->len);
  g_autoptr (GFile) saved = g_file_new_for_path (skein_test_write_bytes ("model.grb", bytes));
  g_autoptr (SkeinScenario) scenario = NULL;

  skein_test_set_centre ((SkeinLonLat){ lon, lat });
  scenario = skein_test_scenario_new (100);
  scenario->epoch = g_strdup ("2030-04-01T08:00:00Z");
  return skein_import_wind (saved, scenario, NULL, error);
}

static void
assert_first_sample (const GByteArray *file, double lon, double lat, double east, double north)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinForecast) forecast = read_at (file, lon, lat, &error);

  g_assert_no_error (error);
  g_assert_cmpfloat_with_epsilon (forecast->wind->mps[0].x, east, 0.01);
  g_assert_cmpfloat_with_epsilon (forecast->wind->mps[0].y, north, 0.01);
}

static void
assert_refused (const GByteArray *file, double lon, double lat, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (read_at (file, lon, lat, &error));
  skein_assert_contains (error->message, "model.grb: ");
  skein_assert_contains (error->message, words);
}

static void
test_times_and_heights (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  g_autoptr (SkeinForecast) forecast = NULL;

  put_wind (file, GLOBAL, 3, 100, 9, 4);
  put_wind (file, GLOBAL, 0, 10, 3, 1);
  put_message (file, GLOBAL, GUST, 0, 10, (int[]){ 11, 11, 11, 11 });
  put_wind (file, GLOBAL, 3, 10, 6, 1);
  put_wind (file, GLOBAL, 0, 100, 6, 1);
  forecast = read_at (file, 8, 47, NULL);
  g_assert_cmpfloat (forecast->wind->times_s[0], ==, -7200);
  g_assert_cmpfloat_with_epsilon (skein_wind_at (forecast->wind, 0, 100).x, 8, 1e-9);
  g_assert_cmpfloat_with_epsilon (skein_wind_at (forecast->wind, 0, 100).y, 3, 1e-9);
  g_assert_cmpfloat (forecast->wind->gusts_mps[0], ==, 11);
  g_assert_cmpuint (forecast->notes->len, ==, 0);
}

static void
test_round_the_earth (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();

  put_message (file, GLOBAL, U, 0, 10, (int[]){ 2, 4, 8, 20 });
  put_message (file, GLOBAL, V, 0, 10, (int[]){ 1, 1, 1, 1 });
  assert_first_sample (file, 45, 10, 3, 1);
  assert_first_sample (file, -30, 10, 8, 1);
  assert_first_sample (file, 157.5, -10, 7, 1);
  assert_first_sample (file, -150, -10, 12, 1);
}

/* 20° east of its meridian, this cone's axes are turned by 20° × sin 30° = 10° clockwise. */
static void
test_turned_axes (void)
{
  g_autoptr (GByteArray) turned = g_byte_array_new (), straight = g_byte_array_new ();

  put_wind (turned, LAMBERT_AXES, 0, 10, 0, 10);
  put_wind (straight, LAMBERT, 0, 10, 0, 10);
  assert_first_sample (turned, -80, 35, 1.736, 9.848);
  assert_first_sample (straight, -80, 35, 0, 10);
}

static void
test_constant (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();

  put_old_constant (file, U, 200, -10, 0);
  put_old_constant (file, V, -48, 2, 0);
  assert_first_sample (file, 8, 47, 12.5, -3);
  assert_refused (file, 170, 47, "are missing");

  g_byte_array_set_size (file, 0);
  put_old_constant (file, U, 0, 0, 1);
  put_old_constant (file, V, 200, 0, 1);
  assert_refused (file, 8, 47, "message 2 has one value for all its points and a decimal scale");
}

static void
test_constant_in_edition_2 (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();
  guint8 *packing;

  put_wind (file, GLOBAL, 0, 10, 0, 3);
  packing = file->data + 16 + 21 + 72 + 34;
  packing[11] = 0x41; /* a reference value of 8 */
  packing[19] = 0;    /* bits for each value */
  assert_first_sample (file, 8, 47, 8, 3);
  packing[18] = 1; /* the decimal scale */
  assert_refused (file, 8, 47, "message 1 has one value for all its points and a decimal scale");
}

static void
test_misplaced_grids (void)
{
  /* In edition 1 and then 2: the scanning mode, and the step along a row. */
  static const struct
  {
    gboolean is_old;
    guint offset, n_bytes;
  } changes[] = {
    { TRUE, 36 + 27, 1 }, { TRUE, 36 + 23, 2 }, { FALSE, 37 + 71, 1 }, { FALSE, 37 + 63, 4 }
  };

  for (guint k = 0; k < G_N_ELEMENTS (changes); k++)
    {
      g_autoptr (GByteArray) file = g_byte_array_new ();

      if (changes[k].is_old)
        put_old_constant (file, U, 200, 0, 0);
      else
        put_message (file, GLOBAL, U, 0, 10, (int[]){ 2, 4, 8, 20 });
      memset (file->data + changes[k].offset, 0xff, changes[k].n_bytes);
      assert_refused (file, 8, 47,
                      "message 1 has a grid that runs from east to west or states no step");
    }
}

static void
test_refusals (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new ();

  put_message (file, GLOBAL, U, 0, 10, (int[]){ 2, MISSING, 8, 20 });
  assert_refused (file, -135, 10, "has no wind");
  put_message (file, GLOBAL, V, 0, 10, (int[]){ 1, 1, 1, 1 });
  assert_first_sample (file, -135, 10, 14, 1);
  assert_refused (file, 1, 10, "are missing");
  put_wind (file, LAMBERT, 3, 10, 1, 1);
  assert_refused (file, -80, 35, "message 3 has another grid");

  g_byte_array_set_size (file, 0);
  put_wind (file, LAMBERT, 3, 10, 1, 1);
  assert_refused (file, 8, 47, "outside its grid");
  g_byte_array_set_size (file, file->len - 9);
  assert_refused (file, -80, 35, "message 2 is damaged or cut short");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/grib/times-and-heights", test_times_and_heights);
  g_test_add_func ("/grib/round-the-earth", test_round_the_earth);
  g_test_add_func ("/grib/turned-axes", test_turned_axes);
  g_test_add_func ("/grib/constant", test_constant);
  g_test_add_func ("/grib/constant-in-edition-2", test_constant_in_edition_2);
  g_test_add_func ("/grib/misplaced-grids", test_misplaced_grids);
  g_test_add_func ("/grib/refusals", test_refusals);
  return g_test_run ();
}
