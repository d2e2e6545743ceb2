/* Files of heights. GDAL's own programs write them, and read them for comparison. */

#include "base/skein-error.h"
#include "elevation/skein-survey.h"
#include "support/skein-test-files.h"
#include "support/skein-test-server.h"
#include "support/skein-test-support.h"

#define SIDE 120

static const char *folder;

/* Runs a shell command in the test's folder, and returns what it prints. */
G_GNUC_PRINTF (1, 2)
static const char *
run (const char *format, ...)
{
  g_autofree char *command = NULL;
  char *output;
  va_list arguments;
  int status;

  va_start (arguments, format);
  command = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_assert_true (g_spawn_sync (folder, (char *[]){ "sh", "-ec", command, NULL }, NULL,
                               G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
  g_test_queue_free (output);
  return output;
}

/* An ASCII grid, for gdal_translate to place on the globe. */
static void
write_grid (double (*height_m) (int column, int row))
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *path = NULL;

  folder = skein_test_make_folder ();
  path = g_build_filename (folder, "grid.asc", NULL);
  g_string_printf (text,
                   "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -500\n",
                   SIDE, SIDE);
  for (int k = 0; k < SIDE * SIDE; k++)
    g_string_append_printf (text, "%.2f%c", height_m (k % SIDE, k / SIDE),
                            k % SIDE == SIDE - 1 ? '\n' : ' ');
  g_assert_true (g_file_set_contents (path, text->str, -1, NULL));
}

static SkeinScenario *
new_area (SkeinBounds bounds)
{
  SkeinScenario *scenario = skein_scenario_new ();

  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.bounds = bounds;
  return scenario;
}

/* @names are apart by bars. */
static SkeinTerrain *
survey (const SkeinScenario *scenario, const char *names, double spacing_m, GError **error)
{
  g_auto (GStrv) paths = g_strsplit (names, "|", -1);
  g_autoptr (SkeinSurvey) job = NULL;

  for (guint k = 0; paths[k] != NULL; k++)
    {
      g_autofree char *name = paths[k];

      paths[k] = g_canonicalize_filename (name, folder);
    }
  job = skein_survey_new (
      scenario,
      &(SkeinSurveyOptions){ .files = (const char *const *)paths, .spacing_m = spacing_m }, error);
  return skein_survey_run (job, NULL, error);
}

static SkeinTerrain *
load (SkeinBounds bounds, const char *names, double spacing_m)
{
  g_autoptr (SkeinScenario) scenario = new_area (bounds);
  g_autoptr (GError) error = NULL;
  SkeinTerrain *terrain = survey (scenario, names, spacing_m, &error);

  g_assert_no_error (error);
  g_assert_true (skein_bounds_cover (terrain->bounds, bounds));
  return terrain;
}

static void
assert_refused (SkeinBounds bounds, const char *name, const char *words)
{
  g_autoptr (SkeinScenario) scenario = new_area (bounds);
  g_autoptr (GError) error = NULL;

  g_assert_null (survey (scenario, name, 0, &error));
  if (strstr (error->message, words) == NULL || strstr (error->message, name) == NULL)
    g_error ("“%s” should name %s and say “%s”", error->message, name, words);
}

/* Holds each pixel of @file that lies in @bounds, as GDAL reads and places it, against @terrain. */
static void
compare (const SkeinTerrain *terrain,
         SkeinBounds bounds,
         const char *file,
         double unit_m,
         double most_above_m)
{
  const char *text = run (
      "gdal_translate -q -of XYZ '%s' all.xyz; gdalsrsinfo -o wkt1 '%s' > system.wkt; if grep -q PROJCS system.wkt; then gdaltransform -s_srs system.wkt -t_srs EPSG:4326; else cat; fi < all.xyz",
      file, file);
  double lowest_m = INFINITY, highest_m = -INFINITY, sum_m = 0;
  guint n = 0;

  for (char *next = (char *)text; *next != '\0'; next++)
    {
      double lon = g_ascii_strtod (next, &next), lat = g_ascii_strtod (next, &next),
             height_m = g_ascii_strtod (next, &next) * unit_m;
      double above_m = skein_terrain_height_m (terrain, (SkeinLonLat){ skein_lon_wrap (lon), lat })
                       - skein_max (height_m, 0);

      if (!skein_bounds_contain (bounds, (SkeinLonLat){ skein_lon_wrap (lon), lat }, 0))
        continue;
      lowest_m = skein_min (lowest_m, above_m);
      highest_m = skein_max (highest_m, above_m);
      sum_m += above_m;
      n++;
    }
  g_test_message ("%u pixels; the terrain lies %.2f to %.2f m above them, %.2f m on average", n,
                  lowest_m, highest_m, sum_m / n);
  g_assert_cmpuint (n, >, 1000);
  g_assert_cmpfloat (lowest_m, >=, -0.1);
  g_assert_cmpfloat (highest_m, <=, most_above_m);
}

static double
get_rolling_m (int column, int row)
{
  return 200 + 60 * sin (column / 17.0) + 40 * cos (row / 11.0) + 0.2 * row;
}

#define IN_DEGREES "gdal_translate -q -a_srs EPSG:4326 -a_ullr 8 47.036 8.036 47 "
#define INSIDE ((SkeinBounds){ 8.004, 47.004, 8.032, 47.032 })

static void
test_systems (void)
{
  static const struct
  {
    const char *placing;
    SkeinBounds bounds;
    double most_above_m;
  } cases[] = {
    { "EPSG:4326 -a_ullr 8 47.036 8.036 47", { 8, 47, 8.036, 47.036 }, 0.11 },
    { "EPSG:4326 -a_ullr 179.982 -16 180.018 -16.036", { 179.99, -16.03, -179.99, -16.01 }, 0.11 },
    { "EPSG:32632 -a_ullr 424000 5209000 427600 5205400", { 8.004, 47.002, 8.04, 47.028 }, 0.5 },
    { "EPSG:2056 -a_ullr 2600000 1203600 2603600 1200000", { 7.445, 46.955, 7.48, 46.98 }, 0.5 },
  };

  write_grid (get_rolling_m);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (SkeinTerrain) terrain = NULL;

      run ("gdal_translate -q -a_srs %s grid.asc dem.tif", cases[k].placing);
      terrain = load (cases[k].bounds, "dem.tif", 0);
      g_assert_cmpstr (terrain->source, ==, "dem.tif");
      if (k < 3)
        compare (terrain, cases[k].bounds, "dem.tif", 1, cases[k].most_above_m);
      else
        g_assert_cmpfloat_with_epsilon (
            skein_terrain_height_m (terrain, (SkeinLonLat){ 7.46, 46.97 }),
            g_ascii_strtod (run ("gdallocationinfo -valonly -wgs84 dem.tif 7.46 46.97"), NULL), 4);
    }
}

static double
get_jagged_m (int column, int row)
{
  return 100 + g_test_rand_double_range (0, 5)
         + (g_test_rand_int_range (0, 200) == 0 || column == 61 ? 300 : 0);
}

static void
test_ridges_stay (void)
{
  write_grid (get_jagged_m);
  run (
      IN_DEGREES
      "grid.asc degrees.tif; gdal_translate -q -a_srs EPSG:32632 -a_ullr 424000 5209600 427600 5205400 grid.asc utm.tif");
  for (int k = 0; k < 2; k++)
    {
      const char *file = k == 0 ? "degrees.tif" : "utm.tif";
      g_autoptr (SkeinTerrain) terrain = load (INSIDE, file, g_test_rand_double_range (70, 300));

      g_assert_cmpuint (terrain->rows, <, SIDE / 2);
      compare (terrain, INSIDE, file, 1, 305 + 0.25 * 300);
    }
}

static void
test_several_files (void)
{
  g_autoptr (SkeinTerrain) halves = NULL, mixed = NULL;

  write_grid (get_rolling_m);
  run (
      IN_DEGREES
      "grid.asc whole.tif; gdal_translate -q -srcwin 0 0 60 120 whole.tif west.tif; gdal_translate -q -srcwin 60 0 60 120 whole.tif east.tif;"
      "gdal_translate -q -outsize 12 12 -scale 0 1 900 900.001 whole.tif coarse.tif");
  halves = load (INSIDE, "east.tif|west.tif", 0);
  compare (halves, INSIDE, "whole.tif", 1, 0.11);
  assert_refused (INSIDE, "west.tif", "too wide a gap");

  mixed = load (INSIDE, "coarse.tif|west.tif", 0);
  compare (mixed, (SkeinBounds){ 8.004, 47.004, 8.017, 47.032 }, "whole.tif", 1, 0.11);
  g_assert_cmpfloat (skein_terrain_height_m (mixed, (SkeinLonLat){ 8.03, 47.02 }), >=, 900);
}

static void
test_units (void)
{
  g_autoptr (SkeinTerrain) feet = NULL, scaled = NULL;

  write_grid (get_rolling_m);
  run (
      IN_DEGREES
      "grid.asc plain.tif; gdal_translate -q -a_srs EPSG:4326+6360 plain.tif feet.tif; gdal_translate -q -a_scale 0.5 plain.tif scaled.tif");
  feet = load (INSIDE, "feet.tif", 0);
  compare (feet, INSIDE, "plain.tif", 0.3048, 0.11);
  scaled = load (INSIDE, "scaled.tif", 0);
  compare (scaled, INSIDE, "plain.tif", 0.5, 0.11);
}

static double
get_pitted_m (int column, int row)
{
  return abs (column - 60) < 2 && abs (row - 60) < 2 ? -500
         : column == 30 && row == 30                 ? -32768
                                                     : 700;
}

static void
test_voids (void)
{
  g_autoptr (SkeinTerrain) terrain = NULL;

  write_grid (get_pitted_m);
  run (IN_DEGREES "grid.asc pitted.tif");
  terrain = load (INSIDE, "pitted.tif", 0);
  g_assert_cmpstr (terrain->source, ==, "pitted.tif; voids filled");
  for (guint k = 0; k < terrain->columns * terrain->rows; k++)
    g_assert_cmpfloat (terrain->heights_m[k], ==, 700);
}

static void
test_srtm (void)
{
  g_autoptr (SkeinTerrain) terrain = NULL;
  SkeinBounds bounds = { 8, 47.9, 8.1, 48 };

  write_grid (get_rolling_m);
  run (
      "gdal_translate -q -a_srs EPSG:4326 -a_ullr 7.99958333333 48.00041666667 9.00041666667 46.99958333333 -outsize 1201 1201 -r bilinear -ot Int16 -of SRTMHGT grid.asc N47E008.hgt;"
      "gdal_translate -q -srcwin 0 0 130 130 N47E008.hgt part.tif; cp N47E008.hgt renamed.hgt");
  terrain = load (bounds, "N47E008.hgt", 0);
  g_assert_cmpuint (terrain->columns, ==, 121);
  compare (terrain, bounds, "part.tif", 1, 0.01);
  assert_refused (bounds, "renamed.hgt", "keep the name");
}

/* Beyond the edge of what was warped the values are 0, and only a mask says that they are none. */
static void
test_masks (void)
{
  write_grid (get_rolling_m);
  run (
      IN_DEGREES
      "grid.asc dem.tif; for type in Float32 UInt16; do gdalwarp -q -ot $type -dstalpha -te 8 46.9 9.2 47.2 -ts 120 30 dem.tif $type.tif; done;"
      "gdal_translate -q -b 1 -mask 2 --config GDAL_TIFF_INTERNAL_MASK YES UInt16.tif masked.tif");
  assert_refused ((SkeinBounds){ 9, 47, 9.1, 47.1 }, "Float32.tif", "no heights for 100 %");
  assert_refused ((SkeinBounds){ 9, 47, 9.1, 47.1 }, "UInt16.tif", "no heights for 100 %");
  assert_refused ((SkeinBounds){ 9, 47, 9.1, 47.1 }, "masked.tif", "no heights for 100 %");
}

static void
test_absurd_files (void)
{
  g_autoptr (SkeinScenario) scenario = new_area ((SkeinBounds){ 8, 47, 8.01, 47.01 });
  g_autoptr (GError) error = NULL;

  folder = skein_test_make_folder ();
  run (
      "create() { gdal_create -q -a_srs EPSG:4326 -co SPARSE_OK=YES -co TILED=YES \"$@\"; };"
      "create -outsize 70000 70000 -a_ullr 8 47.01 8.01 47 fine.tif; create -outsize 9 9 -a_ullr 0 48 1e-300 46 thin.tif");
  assert_refused (scenario->airspace.bounds, "thin.tif", "cannot be converted");
  g_assert_null (survey (scenario, "fine.tif", 0, &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_LIMIT);
}

static void
test_refusals (void)
{
  write_grid (get_rolling_m);
  run (
      IN_DEGREES
      "grid.asc dem.tif; head -c 9000 dem.tif > cut.tif; : > empty.tif; gdal_translate -q grid.asc nowhere.tif; gdal_translate -q -b 1 -b 1 -b 1 dem.tif photo.tif;"
      "gdal_translate -q -of VRT dem.tif link.tif; gdal_translate -q -a_srs EPSG:2276 -a_ullr 2300000 6960000 2310000 6950000 dem.tif state-plane.tif");
  assert_refused (INSIDE, "missing.tif", "no such file");
  assert_refused (INSIDE, "empty.tif", "cannot be read");
  assert_refused (INSIDE, "link.tif", "cannot be read");
  assert_refused (INSIDE, "cut.tif", "cut short");
  assert_refused (INSIDE, "nowhere.tif", "where on Earth");
  assert_refused (INSIDE, "photo.tif", "picture");
  assert_refused (INSIDE, "state-plane.tif", "does not say what its heights are in");
  assert_refused ((SkeinBounds){ 9, 47, 9.1, 47.1 }, "dem.tif", "no heights for 100 %");
}

static void
test_coverage (void)
{
  g_autoptr (SkeinScenario) scenario = skein_scenario_new (), covered = NULL, again = NULL;
  g_autoptr (SkeinTerrain) terrain = NULL, same = NULL;

  write_grid (get_rolling_m);
  run (IN_DEGREES "grid.asc dem.tif");
  skein_test_set_centre ((SkeinLonLat){ 8.018, 47.018 });
  skein_test_add_operation (scenario, "a", -900, -900, 900, 900);
  g_ptr_array_add (scenario->flights, skein_flight_new ("a"));
  g_assert_cmpint (skein_coverage_judge (scenario), ==, SKEIN_COVERAGE_NONE);
  terrain = survey (scenario, "dem.tif", 0, NULL);
  covered = skein_survey_apply (scenario, terrain);
  g_assert_cmpint (skein_coverage_judge (covered), ==, SKEIN_COVERAGE_FULL);
  g_assert_true (covered->plan_outdated);

  covered->plan_outdated = FALSE;
  same = survey (scenario, "dem.tif", 0, NULL);
  again = skein_survey_apply (covered, same);
  g_assert_false (again->plan_outdated);
  skein_test_add_port (again, "far", 3000, 0, 1);
  g_assert_cmpint (skein_coverage_judge (again), ==, SKEIN_COVERAGE_PARTIAL);
}

static void
test_public_files (void)
{
  const char *srtm = skein_test_require_sample ("elevation/N44W072.hgt"),
             *tiff = srtm != NULL ? skein_test_require_sample ("elevation/pysheds-dem.tif") : NULL;
  SkeinBounds mountains = { -71.36, 44.22, -71.22, 44.32 }, city = { -97.4, 32.7, -97.3, 32.8 };
  g_autoptr (SkeinTerrain) first = NULL, second = NULL;

  if (srtm == NULL || tiff == NULL)
    return;
  folder = skein_test_make_folder ();
  run ("gdal_translate -q -projwin -71.37 44.33 -71.21 44.21 '%s' part.tif", srtm);
  first = load (mountains, srtm, 0);
  compare (first, mountains, "part.tif", 1, 0.01);
  second = load (city, tiff, 0);
  run ("gdal_translate -q -projwin -97.41 32.81 -97.29 32.69 '%s' part.tif", tiff);
  compare (second, city, "part.tif", 1, 0.01);
}

static void
test_public_tiles (void)
{
  static const struct
  {
    const char *name;
    int zoom, x, y;
    SkeinBounds bounds;
    double spacing_m, most_above_m;
  } tiles[] = {
    { "elevation/terrarium_12_646_1400.png",
      12,
      646,
      1400,
      { -123.2226, 49.3252, -123.1348, 49.3823 },
      0,
      3 },
    { "elevation/terrarium_9_272_179.png", 9, 272, 179, { 11.3, 47.2, 11.6, 47.35 }, 250, 4 },
  };

  folder = skein_test_make_folder ();
  for (guint k = 0; k < G_N_ELEMENTS (tiles); k++)
    {
      const char *path = skein_test_require_sample (tiles[k].name);
      double side_m = ldexp (40075016.6856, -tiles[k].zoom),
             west_m = tiles[k].x * side_m - 20037508.3428,
             north_m = 20037508.3428 - tiles[k].y * side_m;
      g_autoptr (SkeinTestServer) server = skein_test_server_new (NULL);
      g_autoptr (SkeinScenario) scenario = new_area (tiles[k].bounds);
      g_autoptr (SkeinSurvey) job =
          skein_survey_new (scenario,
                            &(SkeinSurveyOptions){ .url = server->url,
                                                   .spacing_m = tiles[k].spacing_m,
                                                   .cache_folder = skein_test_make_folder () },
                            NULL);
      g_autoptr (GMappedFile) file = path != NULL ? g_mapped_file_new (path, FALSE, NULL) : NULL;
      g_autoptr (SkeinTerrain) terrain = NULL;

      if (path == NULL)
        return;
      server->tile = g_mapped_file_get_bytes (file);
      terrain = skein_survey_run (job, NULL, NULL);
      g_assert_cmpuint (server->n_requests, ==, 1);
      run (
          "for b in 1 2 3; do gdal_translate -q -of XYZ -b $b -a_ullr %f %f %f %f '%s' $b.xyz; done;"
          "paste 1.xyz 2.xyz 3.xyz | awk '{ printf \"%%s %%s %%.4f\\n\", $1, $2, $3 * 256 + $6 + $9 / 256 - 32768 }' > sum.xyz; gdal_translate -q -a_srs EPSG:3857 sum.xyz tile.tif",
          west_m, north_m, west_m + side_m, north_m - side_m, path);
      compare (terrain, tiles[k].bounds, "tile.tif", 1, tiles[k].most_above_m);
    }
}

static double
get_holed_ramp_m (int column, int row)
{
  return column == 60 && row == 60 ? -500 : 10 * column + 0.03;
}

/* Pixel (60, 60) is a void between 590.03 and 610.03 m. */
static void
test_guesses_err_upwards (void)
{
  g_autoptr (SkeinTerrain) terrain = NULL;

  write_grid (get_holed_ramp_m);
  run ("gdal_translate -q -a_srs EPSG:4326 -a_ullr 0 0.12 0.12 0 grid.asc ramp.tif");
  terrain = load ((SkeinBounds){ 0.04, 0.04, 0.08, 0.08 }, "ramp.tif", 0);
  g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (terrain, (SkeinLonLat){ 0.0505, 0.0595 }),
                                  500.1, 0.001);
  g_assert_cmpfloat_with_epsilon (skein_terrain_height_m (terrain, (SkeinLonLat){ 0.0605, 0.0595 }),
                                  610.1, 0.001);
}

static double
level_with_void_m (int column, int row)
{
  return column == 60 && row == 60 ? 0 : 1000;
}

#define PLACE "gdal_translate -q -a_nodata none -a_ullr 20.8 52.1 21.2 51.9 grid.asc "
#define NEAR_VOID ((SkeinBounds){ 20.99, 51.99, 21.01, 52.01 })

static void
test_side_file (void)
{
  g_autoptr (SkeinTerrain) terrain = NULL;

  write_grid (level_with_void_m);
  run (PLACE "-a_srs EPSG:4326 feet.tif");
  run (
      "echo '<PAMDataset><PAMRasterBand band=\"1\"><NoDataValue>0</NoDataValue><UnitType>ft</UnitType></PAMRasterBand></PAMDataset>' >feet.tif.aux.xml");
  terrain = load (NEAR_VOID, "feet.tif", 0);
  for (guint k = 0; k < terrain->columns * terrain->rows; k++)
    g_assert_cmpfloat_with_epsilon (terrain->heights_m[k], 304.8, 0.11);
  g_assert_cmpstr (run ("ls"), ==, "feet.tif\nfeet.tif.aux.xml\ngrid.asc\n");
  run ("echo '<PAMDataset><PAMRasterBand' >feet.tif.aux.xml");
  assert_refused (NEAR_VOID, "feet.tif", ".aux.xml");
}

/* Sea level lies 31 to 32 m above the ellipsoid here. */
static void
test_ellipsoid (void)
{
  static const struct
  {
    const char *system;
    double height_m;
  } cases[] = { { "EPSG:4979", 968.5 }, { "EPSG:4937", 968.5 }, { "EPSG:4326+5773", 1000 } };

  write_grid (level_with_void_m);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (SkeinTerrain) terrain = NULL;

      run (PLACE "-a_srs %s dem.tif", cases[k].system);
      terrain = load ((SkeinBounds){ 21.02, 52.02, 21.04, 52.04 }, "dem.tif", 0);
      g_assert_cmpfloat_with_epsilon (
          skein_terrain_height_m (terrain, (SkeinLonLat){ 21.03, 52.03 }), cases[k].height_m, 1);
    }
}

int
main (int argc, char **argv)
{
  g_setenv ("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/dem/systems", test_systems);
  g_test_add_func ("/dem/ridges-stay", test_ridges_stay);
  g_test_add_func ("/dem/several-files", test_several_files);
  g_test_add_func ("/dem/units", test_units);
  g_test_add_func ("/dem/voids", test_voids);
  g_test_add_func ("/dem/guesses-err-upwards", test_guesses_err_upwards);
  g_test_add_func ("/dem/side-file", test_side_file);
  g_test_add_func ("/dem/ellipsoid", test_ellipsoid);
  g_test_add_func ("/dem/srtm", test_srtm);
  g_test_add_func ("/dem/masks", test_masks);
  g_test_add_func ("/dem/absurd-files", test_absurd_files);
  g_test_add_func ("/dem/refusals", test_refusals);
  g_test_add_func ("/dem/coverage", test_coverage);
  g_test_add_func ("/dem/public-files", test_public_files);
  g_test_add_func ("/dem/public-tiles", test_public_tiles);
  return g_test_run ();
}
