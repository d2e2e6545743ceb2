/* The files in cases/, through the command line. Each was once read wrongly without a word, or
 * refused. The epoch of base.json is 08:00 +02:00 on 12 May 2031. */

#include "geo/skein-outline.h"
#include "model/skein-calendar.h"
#include "support/skein-test-files.h"

typedef struct
{
  const char *file;
  const char *words;                              /* in the report; nullable */
  guint n_ports, n_zones, n_operations, n_tracks; /* that it adds */
  /* Paths in the result, each with its value; "none" is for a member that must be absent. */
  const char *values[4][2];
} Case;

#define ZONE(words, ...)                                                                           \
  words, 0, 1, 0, 0, { __VA_ARGS__ }
#define CEILING(m, reference)                                                                      \
  { "zones/0/ceiling/m", m }, { "zones/0/ceiling/ref", reference }
#define FLOOR(m)                                                                                   \
  { "zones/0/floor/m", m }, { "zones/0/floor/ref", "agl" }, { "zones/0/ceiling", "none" }
#define DEPARTURE(s)                                                                               \
  NULL, 0, 0, 1, 0,                                                                                \
  {                                                                                                \
    {                                                                                              \
      "operations/1/depart_s", s                                                                   \
    }                                                                                              \
  }
#define CRUISE(words, m)                                                                           \
  words, 0, 0, 0, 1,                                                                               \
  {                                                                                                \
    { "traffic/0/waypoints/1/2", m }, { "traffic/0/waypoints/2/2", m }                             \
  }

static const Case cases[] = {
  { "radius-unit.geojson", ZONE (NULL, { "zones/0/circle/radius_m", "3704" }) },
  { "nodata-ceiling.geojson", ZONE ("-9998", { "zones/0/ceiling", "none" }) },
  { "not-a-limit.geojson", ZONE ("“maxheight”", CEILING ("96", "agl")) },
  { "facility-map.geojson", ZONE ("facility map", FLOOR ("15.24")) },
  { "std-level.geojson", ZONE (NULL, CEILING ("1981.2", "amsl")) },
  { "building.geojson", ZONE (NULL, CEILING ("8.5", "agl"), { "zones/0/kind", "building" }) },
  { "storeys.geojson", ZONE ("estimate", CEILING ("15.5", "agl")) },
  { "cut-short.geojson",
    ZONE ("WARNING: This download was cut short", { "zones/0/floor", "none" }) },
  { "zone-as-port.csv", ZONE (NULL, CEILING ("150", "agl"), { "zones/0/circle/radius_m", "500" }) },
  { "mast.csv", ZONE (NULL, CEILING ("140", "agl")) },
  { "litchi.csv", CRUISE (NULL, "60") },
  { "dji.kmz", CRUISE (NULL, "60") },
  { "depart-clock.csv", DEPARTURE ("5400") },
  { "date.csv", DEPARTURE ("5400") },
  { "depart-header.csv", DEPARTURE ("12600") },
  { "split-column.csv",
    NULL,
    0,
    0,
    2,
    0,
    { { "operations/1/depart_s", "5400" }, { "operations/2/depart_s", "91800" } } },
  { "compact-dms.csv",
    NULL,
    1,
    0,
    0,
    0,
    { { "ports/2/position/0", "21.02" }, { "ports/2/position/1", "52.008333" } } },
  { "underground.waypoints", CRUISE ("underground", "35") },
  { "keep-altitude.waypoints", CRUISE (NULL, "50") },
  { "esri.json", ZONE (NULL, FLOOR ("30.48")) },
  { "openaip.json", ZONE (NULL, CEILING ("609.6", "amsl")) },
  { "dof.dat", ZONE (NULL, CEILING ("121.92", "agl"), { "zones/0/circle/radius_m", "16.096" }) },
  { "track.gpx",
    NULL,
    1,
    0,
    0,
    1,
    { { "traffic/0/waypoints/0/3", "0" }, { "traffic/0/waypoints/1/3", "120" } } },
  { "outline.poly",
    ZONE (NULL, { "zones/0/polygon/0/0/0", "21.015" }, { "zones/0/ceiling", "none" }) },
  { "lines.geojsonl", NULL, 0, 2 },
};

static const char *
get_path (const char *name)
{
  return g_test_get_filename (G_TEST_DIST, "tests", "formats", "import", "cases", name, NULL);
}

/* Writes out.json, and returns the report. @option is nullable. */
static char *
import (const char *name, const char *into, const char *option)
{
  char *report;

  g_assert_cmpint (skein_test_run ((const char *[]){ g_getenv ("SKEIN_CLI"), "import",
                                                     get_path (name), "--into", get_path (into),
                                                     "--start=0", "-o", "out.json", option, NULL },
                                   &report, NULL),
                   ==, 0);
  return report;
}

static SkeinScenario *
load_result (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_test_path ("out.json"));
  SkeinScenario *scenario = skein_document_load (file, NULL, NULL);

  g_assert_nonnull (scenario);
  return scenario;
}

static void
test_case (gconstpointer data)
{
  const Case *c = data;
  g_autofree char *report = import (c->file, "base.json", NULL);
  g_autoptr (SkeinScenario) result = load_result ();
  g_autoptr (JsonNode) root = skein_test_read_json ("out.json");

  skein_assert_contains (report, c->words != NULL ? c->words : "Skipped: 0");
  g_assert_cmpuint (result->ports->len, ==, 2 + c->n_ports);
  g_assert_cmpuint (result->zones->len, ==, c->n_zones);
  g_assert_cmpuint (result->operations->len, ==, 1 + c->n_operations);
  g_assert_cmpuint (result->traffic->len, ==, c->n_tracks);
  for (guint k = 0; k < G_N_ELEMENTS (c->values) && c->values[k][0] != NULL; k++)
    {
      const char *path = c->values[k][0], *value = c->values[k][1];

      if (g_str_equal (value, "none"))
        g_assert_null (skein_test_at (root, path));
      else if (g_ascii_isdigit (value[0]))
        g_assert_cmpfloat_with_epsilon (skein_test_number (root, path),
                                        g_ascii_strtod (value, NULL), 1e-6);
      else
        g_assert_cmpstr (skein_test_string (root, path), ==, value);
    }
}

static void
test_comment_in_arc (void)
{
  g_autofree char *report = import ("openair-semicolon.txt", "base.json", NULL);
  g_autoptr (SkeinScenario) result = load_result ();
  double square_degrees =
      fabs (skein_ring_get_area (((SkeinZone *)result->zones->pdata[0])->rings->pdata[0]));

  g_assert_cmpfloat_with_epsilon (square_degrees * 111.267 * 68.678, 8.08, 0.01);
}

static void
test_subfolder (void)
{
  g_autofree char *with = import ("kind.kml", "base.json", "--kind=Prohibited");
  g_autofree char *without = import ("kind.kml", "base.json", "--without-kind=North");

  skein_assert_contains (with, "Taken: 2 zones");
  skein_assert_contains (without, "Taken: 1 zone");
}

/* The climb, 11 laps of two legs, and no way back after the last. */
static void
test_laps (void)
{
  g_autofree char *report = import ("ten-laps.waypoints", "base.json", NULL);
  g_autoptr (SkeinScenario) result = load_result ();
  const GArray *track = ((SkeinTraffic *)result->traffic->pdata[0])->waypoints;

  g_assert_cmpuint (track->len, ==, 2 + 11 * 2);
  g_assert_cmpfloat_with_epsilon (g_array_index (track, SkeinWaypoint, track->len - 1).time_s,
                                  20 + (556.3 + 21 * 686.8) / 10, 1);
}

/* At 08:00 on a Monday in Sendai it is still Sunday in UTC. The sun is up from 05:22 to 18:00, and
 * on the longest day from 04:13. */
static void
test_sunrise (void)
{
  g_autofree char *report = import ("sunrise.json", "monday.json", NULL);
  g_autoptr (SkeinScenario) result = load_result ();
  const SkeinZone *zone = result->zones->pdata[0];

  g_assert_true (skein_zone_is_active (zone, -158 * 60) && !skein_zone_is_active (zone, -165 * 60));
  g_assert_true (skein_zone_is_active (zone, 600 * 60) && !skein_zone_is_active (zone, 608 * 60));
  g_assert_true (skein_scenario_set_epoch (result, "2030-06-21T04:13:00+09:00", NULL));
  zone = result->zones->pdata[0];
  g_assert_true (skein_zone_is_active (zone, 0) && !skein_zone_is_active (zone, -8 * 60));
  g_assert_false (skein_zone_is_active (zone, 32 * 3600));
}

static void
test_decimal_commas (void)
{
  g_autofree char *message = skein_test_refuse_import (get_path ("comma.kml"), NULL);

  skein_assert_contains (message, "decimal commas");
}

static void
test_short_report (void)
{
  g_autofree char *report = import ("flood.txt", "base.json", NULL),
                  *whole = import ("flood.txt", "base.json", "--verbose");
  g_auto (GStrv) lines = g_strsplit (report, "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), <, 15);
  skein_assert_contains (whole, "Plot 29: Its record “AP” on line 208");
}

static void
test_dems (void)
{
  static const struct
  {
    const char *file;
    double height_m;
  } dems[] = { { "feet.tif", 304.8 }, { "ellipsoid-dem.tif", 103 } };

  for (guint k = 0; k < G_N_ELEMENTS (dems); k++)
    {
      g_autoptr (SkeinScenario) result = NULL;

      g_assert_cmpint (
          skein_test_run ((const char *[]){ g_getenv ("SKEIN_CLI"), "terrain",
                                            get_path ("base.json"), "--dem",
                                            get_path (dems[k].file), "-o", "out.json", NULL },
                          NULL, NULL),
          ==, 0);
      result = load_result ();
      g_assert_cmpfloat_with_epsilon (
          skein_terrain_height_m (result->terrain, (SkeinLonLat){ 21.02, 52 }), dems[k].height_m,
          0.3);
    }
}

/* Choices are kept only when asked, and only for the same columns. */
static void
test_remembered_choices (void)
{
  g_autofree char *listed = NULL, *chosen = NULL, *again = NULL, *other = NULL, *forgotten = NULL,
                  *plain = NULL;

  g_setenv ("XDG_CONFIG_HOME", skein_test_path ("config"), TRUE);
  listed = import ("mast.csv", "base.json", "--columns");
  skein_assert_contains (listed, "height_m=height:m");
  g_assert_cmpint (
      skein_test_run ((const char *[]){ g_getenv ("SKEIN_CLI"), "import", get_path ("mast.csv"),
                                        "--points=ports", "--column=height_m=height:ft",
                                        "--remember", "-o", "out.json", NULL },
                      &chosen, NULL),
      ==, 0);
  again = import ("mast.csv", "base.json", NULL);
  skein_assert_contains (again, "Taken: 1 port");
  {
    g_autoptr (SkeinScenario) result = load_result ();

    g_assert_cmpfloat (((SkeinPort *)result->ports->pdata[2])->height_m, ==, 42.672);
  }
  other = import ("zone-as-port.csv", "base.json", NULL);
  skein_assert_contains (other, "Taken: 1 zone");
  forgotten = import ("mast.csv", "base.json", "--remember");
  plain = import ("mast.csv", "base.json", NULL);
  skein_assert_contains (plain, "Taken: 1 zone");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  /* Nothing that the user's own Skein remembers may come in. */
  g_setenv ("XDG_CONFIG_HOME", "/nonexistent", TRUE);
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *path = g_strconcat ("/import/cases/", cases[k].file, NULL);

      g_test_add_data_func (path, &cases[k], test_case);
    }
  g_test_add_func ("/import/cases/comment-in-arc", test_comment_in_arc);
  g_test_add_func ("/import/cases/subfolder", test_subfolder);
  g_test_add_func ("/import/cases/sunrise", test_sunrise);
  g_test_add_func ("/import/cases/laps", test_laps);
  g_test_add_func ("/import/cases/decimal-commas", test_decimal_commas);
  g_test_add_func ("/import/cases/short-report", test_short_report);
  g_test_add_func ("/import/cases/dems", test_dems);
  g_test_add_func ("/import/cases/remembered-choices", test_remembered_choices);
  return g_test_run ();
}
