/* Zones from each format, and the safer reading of what a file leaves unclear. */

#include "base/skein-scan.h"
#include "conflict/skein-world.h"
#include "geo/skein-geoid.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#define SQUARE "[[8.0, 47.0], [8.01, 47.0], [8.01, 47.01], [8.0, 47.01], [8.0, 47.0]]"
#define HOLE "[[8.004, 47.004], [8.004, 47.006], [8.006, 47.006], [8.006, 47.004], [8.004, 47.004]]"
#define FEATURE(properties, rings)                                                                 \
  "{'type': 'Feature', 'properties': {" properties                                                 \
  "}, 'geometry': {'type': 'Polygon', 'coordinates': [" rings "]}}"
#define COLLECTION(features) "{'type': 'FeatureCollection', 'features': [" features "]}"
#define VOLUME                                                                                                                                                         \
  "{'uomDimensions': 'M', 'lowerLimit': 0, 'upperLimit': 99999, 'upperVerticalReference': 'AMSL', 'horizontalProjection': {'type': 'Polygon', 'coordinates': [" SQUARE \
  "]}}"
#define HOUR_S 3600

/* A Monday, at 06:00 UTC. */
static const SkeinImportOptions monday = { .epoch = "2030-04-01T08:00:00+02:00" };

static SkeinImport *
import_text (const char *text, const SkeinScenario *into, const SkeinImportOptions *options)
{
  g_autofree char *quoted = skein_test_quote (text);

  return skein_test_import (skein_test_write ("zones", quoted), into, options);
}

static void
assert_level (SkeinLevel level, SkeinLevelReference reference, double height_m)
{
  g_assert_cmpint (level.reference, ==, reference);
  g_assert_cmpfloat_with_epsilon (level.height_m, height_m, 0.01);
}

/* Judged by the geometry that the planner uses. */
static gboolean
covers (const SkeinZone *zone, double lon, double lat)
{
  SkeinProjection projection = skein_projection_at ((SkeinLonLat){ lon, lat });
  SkeinVolume volume;
  gboolean inside;

  skein_volume_init (&volume, zone, &(SkeinGround){ projection });
  inside = skein_shape_contains (&volume.shape, (SkeinVec2){ 0, 0 });
  skein_volume_clear (&volume);
  return inside;
}

static void
test_heights (void)
{
  static const struct
  {
    const char *text;
    double height_m;
    SkeinDatum datum;
  } cases[] = {
    { "FL65", 1981.2, SKEIN_DATUM_PRESSURE },
    { "fl 065", 1981.2, SKEIN_DATUM_PRESSURE },
    { "2500ft MSL", 762, SKEIN_DATUM_SEA },
    { "2,500 FT AMSL", 762, SKEIN_DATUM_SEA },
    { "2500FTMSL", 762, SKEIN_DATUM_SEA },
    { "1000ft GND", 304.8, SKEIN_DATUM_GROUND },
    { "1000F SFC", 304.8, SKEIN_DATUM_GROUND },
    { "300\u00a0m\u202fAGL", 300, SKEIN_DATUM_GROUND },
    { "300M AGL", 300, SKEIN_DATUM_GROUND },
    { "60,5 m above ground level", 60.5, SKEIN_DATUM_GROUND },
    { "400' AGL", 121.92, SKEIN_DATUM_GROUND },
    { "8400 ft", 2560.32, SKEIN_DATUM_UNSTATED },
    { "90 m WGS84", 90, SKEIN_DATUM_ELLIPSOID },
    { ".5 m AGL", 0.5, SKEIN_DATUM_GROUND },
    { "GND", 0, SKEIN_DATUM_GROUND },
    { "-5 m AMSL", -5, SKEIN_DATUM_SEA },
  };
  SkeinStatedHeight height;

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_assert_true (skein_scan_height (cases[k].text, &height));
      g_assert_cmpfloat_with_epsilon (height.value * height.unit_m, cases[k].height_m, 1e-6);
      g_assert_cmpint (height.datum, ==, cases[k].datum);
    }
  g_assert_false (skein_scan_height ("by NOTAM", &height));
  g_assert_false (skein_scan_height ("1000ft AGL or 3500ft MSL", &height));
}

static void
test_ed269 (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "\xef\xbb\xbf{'UASZoneList': [{'identifier': 'A', 'name': 'Field', 'restriction': 'REQ_AUTHORISATION', 'geometry': [" VOLUME
      ","
      "{'uomDimensions': 'FT', 'lowerLimit': '100', 'lowerVerticalReference': 'AGL', 'upperLimit': 2000, 'upperVerticalReference': 'AMSL',"
      " 'horizontalProjection': {'type': 'Circle', 'center': [8, 47], 'radius': 500}}]}, {'identifier': 'B', 'restriction': 'PROHIBITED'}]}",
      NULL, NULL);
  const SkeinZone *first = skein_test_imported (import, "A"),
                  *second = skein_test_imported (import, "A-2");

  g_assert_cmpstr (import->format, ==, "ED-269");
  g_assert_cmpstr (((SkeinImportEntry *)import->entries->pdata[0])->kind, ==, "REQ_AUTHORIZATION");
  assert_level (first->floor, SKEIN_LEVEL_NONE, 0);
  assert_level (first->ceiling, SKEIN_LEVEL_NONE, 0);
  assert_level (second->floor, SKEIN_LEVEL_AGL, 30.48);
  assert_level (second->ceiling, SKEIN_LEVEL_AMSL, 609.6);
  g_assert_cmpfloat (second->radius_m, ==, 500);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_REPAIRED, "radius"), ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "no geometry"), ==, 1);
}

static void
test_schedules (void)
{
  /* Hours after the epoch at which the zone is active, and then at which it is not. */
  static const struct
  {
    const char *period;
    double active_h[3], inactive_h[3];
  } cases[] = {
    { "'startDateTime': '2030-04-01T07:00Z', 'endDateTime': '2030-04-01T10:00:00+02:00'",
      { 1, 1.5, 1.99 },
      { 0.99, 2, -1 } },
    { "'schedule': [{'day': ['TUE'], 'startTime': '10:00:00+02:00', 'endTime': '09:00Z'}]",
      { 26, 26.9 + 168, 24 * 40 },
      { 2.5, 25.9, 27 } },
    { "'dailyPeriod': {'day': 'SUN', 'startTime': '22:00Z', 'endTime': '07:00Z'}",
      { 0, 0.9, 160.5 },
      { 1, 16.5, 159 } },
    { "'endDateTime': '2030-04-02', 'schedule': [{'day': ['ANY'], 'startTime': '12:00Z', 'endTime': '23:59Z'}]",
      { 6, 17.999, 41 },
      { 18, 55, 24 * 40 } },
    { "'schedule': [{'day': ['MON'], 'startEvent': 'SS', 'endEvent': 'SR'}]",
      { 12, 20, 23 },
      { 11.7, 23.4, 100 } },
    { "'schedule': [{'day': ['MON'], 'startTime': '12:00+02:00', 'endEvent': 'EECT'}]",
      { 4, 12, 12.4 },
      { 3.9, 12.7, 28 } },
    { "'schedule': [{'day': ['TUE'], 'startEvent': 'BMCT', 'endTime': '10:00+02:00'}]",
      { 22.6, 24, 25.9 },
      { 1, 22.3, 26 } },
    { "'startDateTime': 'soon', 'endDateTime': '9999-12-31T00:00:00Z'",
      { -100, 0, 1e5 },
      { NAN, NAN, NAN } },
    { "'permanent': 'YES', 'endDateTime': '2020-01-01T00:00:00Z'",
      { -100, 0, 1e5 },
      { NAN, NAN, NAN } },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *text = g_strdup_printf (
          "[{'identifier': 'A', 'restriction': 'PROHIBITED', 'applicability': [{%s}], 'geometry': [" VOLUME
          "]}]",
          cases[k].period);
      g_autoptr (SkeinImport) import = import_text (text, NULL, &monday),
                              undated = import_text (text, NULL, NULL);
      const SkeinZone *zone = skein_test_imported (import, "A");

      for (guint n = 0; n < 3; n++)
        {
          g_assert_true (skein_zone_is_active (zone, cases[k].active_h[n] * HOUR_S));
          g_assert_true (isnan (cases[k].inactive_h[n])
                         || !skein_zone_is_active (zone, cases[k].inactive_h[n] * HOUR_S));
        }
      g_assert_null (((SkeinZone *)skein_test_imported (undated, "A"))->active);
      g_assert_cmpuint (skein_import_count (undated, NULL).repaired, ==, 1);
    }
}

static void
test_ed318 (void)
{
  g_autoptr (SkeinImport) import = import_text (
      COLLECTION (
          "{'properties': {'identifier': 'Z', 'country': 'NLD', 'variant': 'COMMON', 'type': 'PROHIBITED', 'name': [{'text': 'Veld', 'lang': 'nl'}, {'text': 'Field', 'lang': 'en-GB'}]},"
          "'geometry': {'type': 'GeometryCollection', 'geometries': ["
          "{'type': 'Polygon', 'coordinates': [" SQUARE "," HOLE
          "], 'layer': {'lower': 100, 'lowerReference': 'AMSL', 'upper': 400, 'upperReference': 'AGL', 'uom': 'ft'}},"
          "{'type': 'Point', 'coordinates': [5, 52], 'extent': {'subType': 'Circle', 'radius': 5}, 'layer': {'upper': 143.418, 'upperReference': 'WGS84'}}]}}"),
      NULL, NULL);
  const SkeinZone *holed = skein_test_imported (import, "Z"),
                  *round = skein_test_imported (import, "Z-2");

  g_assert_cmpstr (import->format, ==, "ED-318");
  g_assert_cmpstr (holed->item.name, ==, "Field");
  g_assert_true (covers (holed, 8.002, 47.002) && !covers (holed, 8.005, 47.005));
  assert_level (holed->floor, SKEIN_LEVEL_AMSL, 30.48);
  assert_level (holed->ceiling, SKEIN_LEVEL_AGL, 121.92);
  assert_level (round->floor, SKEIN_LEVEL_NONE, 0);
  assert_level (round->ceiling, SKEIN_LEVEL_AMSL, 100);
}

static void
test_safer_readings (void)
{
  g_autoptr (SkeinImport) import = import_text (
      COLLECTION (FEATURE ("'id': 'bare', 'Lower': '100 AMSL', 'Upper': '200 m'", SQUARE) "," FEATURE (
          "'id': 'words', 'floor': 'see NOTAM', 'ceiling': 0",
          SQUARE) "," FEATURE ("'id': 'upside-down', 'floor_m_agl': 90, 'ceiling_m_agl': 50",
                               SQUARE) "," FEATURE ("'id': 'faa', 'CEILING': 200, 'APT1_ICAO': 'KXYZ'",
                                                    SQUARE)),
      NULL, NULL);

  assert_level (((SkeinZone *)skein_test_imported (import, "bare"))->floor, SKEIN_LEVEL_AMSL,
                30.48);
  assert_level (((SkeinZone *)skein_test_imported (import, "bare"))->ceiling, SKEIN_LEVEL_AGL, 200);
  assert_level (((SkeinZone *)skein_test_imported (import, "words"))->ceiling, SKEIN_LEVEL_NONE, 0);
  assert_level (((SkeinZone *)skein_test_imported (import, "upside-down"))->floor, SKEIN_LEVEL_NONE,
                0);
  assert_level (((SkeinZone *)skein_test_imported (import, "upside-down"))->ceiling,
                SKEIN_LEVEL_AGL, 90);
  assert_level (((SkeinZone *)skein_test_imported (import, "faa"))->floor, SKEIN_LEVEL_AGL, 60.96);
  assert_level (((SkeinZone *)skein_test_imported (import, "faa"))->ceiling, SKEIN_LEVEL_NONE, 0);
  g_assert_cmpuint (skein_import_count (import, NULL).repaired, ==, 3);
}

static void
test_repairs (void)
{
  g_autoptr (SkeinImport) import = import_text (
      COLLECTION (
          FEATURE ("'id': 'bow'", "[[8, 47], [8.01, 47.01], [8.01, 47], [8, 47.01]]") "," FEATURE ("'id': 'inside-out'", HOLE "," SQUARE) "," FEATURE (
              "'id': 'filled'", SQUARE
              "," SQUARE) "," FEATURE ("'id': 'cable'",
                                       "[[8, 47], [8, 47.01]]") "," FEATURE ("'id': 'tail'",
                                                                             "[[8, 47], [8.01, 47], [8, 47.01], [8, 47.02], [8, 47.01]]") "," FEATURE ("'id': 'dot'",
                                                                                                                                                       "[[8, 47]]") "," FEATURE ("'id': 'text'",
                                                                                                                                                                                 "[[8, 47], [8.01, 'x'], [8, 47.01]]")),
      NULL, NULL);
  const SkeinZone *bow = skein_test_imported (import, "bow"),
                  *inside_out = skein_test_imported (import, "inside-out");

  g_assert_true (covers (bow, 8.001, 47.005) && covers (bow, 8.009, 47.005)
                 && !covers (bow, 8.005, 47.001));
  g_assert_true (covers (inside_out, 8.002, 47.002) && !covers (inside_out, 8.005, 47.005));
  g_assert_true (covers (skein_test_imported (import, "filled"), 8.005, 47.005));
  g_assert_true (covers (skein_test_imported (import, "cable"), 8, 47.005));
  g_assert_true (covers (skein_test_imported (import, "tail"), 8, 47.018));
  g_assert_cmpuint (skein_import_count (import, NULL).repaired, ==, 5);
  g_assert_cmpuint (skein_import_count (import, NULL).skipped, ==, 2);
}

static SkeinScenario *
new_scenario_at (double lon, double lat)
{
  skein_test_set_centre ((SkeinLonLat){ lon, lat });
  return skein_test_scenario_new (2000);
}

static void
test_into_airspace (void)
{
  static const char text[] = COLLECTION (
      FEATURE ("'id': 'near'", SQUARE) "," FEATURE ("'id': 'around'", "[[7, 46], [9, 46], [9, 48], [7, 48]]") "," FEATURE ("'id': 'ring'", "[[7, 46], [9, 46], [9, 48], [7, 48]], [[7.5, 46.5], [8.5, 46.5], [8.5, 47.5], [7.5, 47.5]]") "," FEATURE (
          "'id': 'far'",
          "[[9, 47], [9.1, 47], [9, 47.1]]") "," FEATURE ("'id': 'world'",
                                                          "[[-180, -90], [180, -90], [180, 90], [-180, 90]], " SQUARE) "," FEATURE ("'id': 'high', 'type': 'TMA', 'floor': '500 m AGL'",
                                                                                                                                    SQUARE));
  g_autoptr (SkeinScenario) into = new_scenario_at (8, 47), merged = NULL;
  g_autoptr (SkeinImport) import = NULL, again = NULL;
  g_autoptr (SkeinWorld) world = NULL;
  const SkeinZone *mask;

  skein_test_add_circle (into, "near", 0, 0, 10);
  g_ptr_array_add (into->flights, skein_flight_new ("planned"));
  import = import_text (text, into, NULL);
  mask = skein_test_imported (import, "world");
  g_assert_true (covers (mask, 7.99, 47) && !covers (mask, 8.005, 47.005));
  g_assert_true (covers (skein_test_imported (import, "near-2"), 8.005, 47.005));
  /* Its southern edge follows the parallel, not the geodesic half a kilometre north of it. */
  g_assert_true (covers (skein_test_imported (import, "around"), 8, 46.0001));
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "outside the airspace"),
                    ==, 2);
  g_assert_cmpuint (skein_import_count (import, &(SkeinImportFilter){ .max_floor_m = 150 }).skipped,
                    ==, 3);
  g_assert_cmpuint (
      skein_import_count (import,
                          &(SkeinImportFilter){ .only_kinds = (const char *[]){ "tma", NULL } })
          .skipped,
      ==, 5);

  merged = skein_import_apply (import, into, NULL);
  world = skein_world_new (merged, NULL);
  g_assert_nonnull (world);
  g_assert_true (merged->plan_outdated);
  again = import_text (text, merged, NULL);
  g_assert_cmpuint (skein_test_count_remarks (again, SKEIN_IMPORT_SKIPPED, "already"), ==, 4);
}

static void
test_antimeridian (void)
{
  g_autoptr (SkeinScenario) into = new_scenario_at (-179.995, -17);
  g_autoptr (SkeinImport) import = import_text (
      COLLECTION (
          FEATURE ("'id': 'jumps'", "[[179.99, -17.01], [-179.99, -17.01], [-179.99, -16.99], [179.99, -16.99]]") "," FEATURE (
              "'id': 'runs-on'",
              "[[179.99, -17.01], [180.01, -17.01], [180.01, -16.99], [179.99, -16.99]]")),
      into, NULL);

  for (guint k = 0; k < 2; k++)
    {
      const SkeinZone *zone = skein_test_imported (import, k == 0 ? "jumps" : "runs-on");

      g_assert_true (covers (zone, -179.995, -17) && covers (zone, 179.995, -17)
                     && !covers (zone, 179.98, -17));
    }
}

static void
test_openair (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "* M\xfcnchen\r\nAC UNC\r\nAY P\r\nAN S\xfc"
      "d * a comment\r\nAH 1000ft GND\r\nAL GND\r\nAA 2030-04-01T07:00Z/2030-04-01T24:00Z\r\n"
      "V X=47:00:00 N 008:00:00 E\r\nV D=-\r\nDP 47:00:00N 008:00:00E\r\nDA 1,270,90\r\n\r\n"
      "AC R\nAN North\nAL 2500 ft\nAH FL65\nV X = 47:00.000N 008:00.000E\nDB 47:00:00 N 007:58:00 E , 47:00:00 N 008:02:00 E\n"
      "AC Q\nAN Round\nAL SFC\nAH UNL\nV X=33:30:00 S 070:45:00 W\nDC 1.5\n"
      "AC R\nAN Broken\nAL GND\nAH UNL\nDP 47:00:00 N\nTO Lake\nDP 1:00:00 N 1:00:00 E\n",
      NULL, &monday);
  const SkeinZone *south = skein_test_imported (import, "Süd"),
                  *north = skein_test_imported (import, "North"),
                  *round = skein_test_imported (import, "Round");

  g_assert_true (covers (south, 8, 46.9835) && !covers (south, 8, 46.983)
                 && !covers (south, 8, 47.005));
  g_assert_true (covers (north, 8, 47.02) && !covers (north, 8, 46.995));
  g_assert_cmpstr (((SkeinImportEntry *)import->entries->pdata[0])->kind, ==, "P");
  g_assert_cmpfloat (g_array_index (south->active, SkeinSpan, 0).until, ==, 18 * HOUR_S);
  assert_level (south->ceiling, SKEIN_LEVEL_AGL, 304.8);
  assert_level (north->floor, SKEIN_LEVEL_AMSL, 762);
  assert_level (north->ceiling, SKEIN_LEVEL_AMSL, 1981.2);
  g_assert_true (round->radius_m == 2778 && round->centre.lon == -70.75
                 && round->centre.lat == -33.5);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "Line 29 "), ==, 1);
}

#define KML_RING                                                                                   \
  "<LinearRing><coordinates>8,47,120 8.01, 47, 120\n8.01,47.01,120 8,47,120</coordinates></LinearRing>"

static void
test_kml (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "<?xml version='1.0' encoding='ISO-8859-2'?><k:kml xmlns:k='http://www.opengis.net/kml/2.2'><Folder><name>Fields</name>"
      "<Placemark><name><![CDATA[\xa3 & <b>]]></name><MultiGeometry><Polygon><extrude>1</extrude><altitudeMode>absolute</altitudeMode><outerBoundaryIs>" KML_RING
      "</outerBoundaryIs></Polygon>"
      "<Polygon><outerBoundaryIs>" KML_RING
      "</outerBoundaryIs></Polygon></MultiGeometry></Placemark>"
      "<Placemark><name>pad</name><Point><coordinates>8,47</coordinates></Point></Placemark>"
      "<Placemark><LineString><coordinates>8,47 8,48</coordinates></LineString></Placemark>"
      "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Folder></k:kml>",
      NULL, NULL);

  assert_level (((SkeinZone *)skein_test_imported (import, "Ł & <b>"))->ceiling, SKEIN_LEVEL_AMSL,
                120);
  assert_level (((SkeinZone *)skein_test_imported (import, "Ł & <b>-2"))->ceiling, SKEIN_LEVEL_NONE,
                0);
  g_assert_cmpstr (((SkeinImportEntry *)import->entries->pdata[0])->kind, ==, "Fields");
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "among zones"), ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "open line"), ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "link"), ==, 1);
}

/* GDAL's own tool writes the same zone in each format, in a national grid where it can. */
static void
test_gis_formats (void)
{
  static const char *const formats[][2] = { { "ESRI Shapefile", "z.shp" },
                                            { "ESRI Shapefile", "z.shp.zip" },
                                            { "GPKG", "z.gpkg" },
                                            { "GeoJSON", "z.geojson" },
                                            { "LIBKML", "z.kmz" } };
  g_autofree char *source = skein_test_quote (
      COLLECTION (FEATURE ("'name': 'Zürich', 'ceiling': '400 ft AGL'", SQUARE "," HOLE)));

  if (!skein_test_require ("ogr2ogr"))
    return;
  skein_test_write ("source.json", source);
  for (guint k = 0; k < G_N_ELEMENTS (formats); k++)
    {
      g_autoptr (SkeinImport) import = NULL;
      const SkeinZone *zone;

      g_assert_cmpint (
          skein_test_run ((const char *[]){ "ogr2ogr", "-f", formats[k][0], "-t_srs", "EPSG:25832",
                                            formats[k][1], "source.json", NULL },
                          NULL, NULL),
          ==, 0);
      import = skein_test_import (skein_test_path (formats[k][1]), NULL, NULL);
      zone = skein_test_imported (import, "Zürich");
      g_assert_true (covers (zone, 8.00002, 47.00002) && !covers (zone, 7.99998, 47.00002)
                     && !covers (zone, 8.005, 47.005));
      assert_level (zone->ceiling, SKEIN_LEVEL_AGL, 121.92);
    }
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "", "empty" },
    { "{'a': 1}", "not GeoJSON" },
    { "{'features': [", ":1:15: the file ends too soon" },
    { "<html><body/></html>", "not KML" },
    { "<kml><Placemark></kml>", "line 1" },
    { "PK\3\4 damaged", "archive is damaged" },
    { "Dear Sir", "not a format" },
    { COLLECTION (""), "holds no zones" },
    { COLLECTION (FEATURE ("", "[[400000, 5200000], [400100, 5200000], [400000, 5200100]]")),
      "projected" },
    { COLLECTION (FEATURE ("", "[[38.3, 140.8], [38.4, 140.8], [38.3, 140.9]]")), "swapped" },
    { COLLECTION (FEATURE ("", "[[47, 8], [47.01, 8], [47, 8.01]]")), "swapped" },
  };
  g_autoptr (SkeinScenario) into = new_scenario_at (8, 47);

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *text = skein_test_quote (cases[k][0]);
      g_autofree char *message =
          skein_test_refuse_import (skein_test_write ("bad-file", text), into);

      skein_assert_contains (message, cases[k][1]);
    }
}

#define POINT(properties)                                                                          \
  "{'properties': {" properties "}, 'geometry': {'type': 'Point', 'coordinates': [8, 47]}}"

static void
test_circle_is_no_port (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "[" POINT ("'id': 'a', 'radius': '1,5 km'") "," POINT ("'id': 'b', 'radius_nm': 2") "," POINT (
          "'id': 'c', 'radius': 1e3, 'radius_unit': 'ft'") "," POINT ("'radius': 'wide'") "," POINT ("'variant': 'COMMON', 'country': 'CHE'") "]",
      NULL, NULL);

  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "a"))->radius_m, ==, 1500);
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "b"))->radius_m, ==, 3704);
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "c"))->radius_m, ==, 304.8);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "radius"), ==, 2);
  g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_PORT], ==, 0);
}

static void
test_ceiling_is_not_lowered (void)
{
  g_autoptr (SkeinImport) import =
      import_text ("[" FEATURE ("'id': 'a', 'ceiling': '1.500 ft AGL'", SQUARE) "," FEATURE (
                       "'id': 'b', 'ceiling': '0 m AMSL', 'kind': 'conflict'",
                       SQUARE) "," FEATURE ("'id': 'c', 'ceiling': '121.920 m AGL'", SQUARE) "]",
                   NULL, NULL);

  assert_level (((SkeinZone *)skein_test_imported (import, "a"))->ceiling, SKEIN_LEVEL_AGL, 457.2);
  assert_level (((SkeinZone *)skein_test_imported (import, "b"))->ceiling, SKEIN_LEVEL_NONE, 0);
  assert_level (((SkeinZone *)skein_test_imported (import, "c"))->ceiling, SKEIN_LEVEL_AGL, 121.92);
}

static gboolean
any_covers (const SkeinImport *import, double lon, double lat)
{
  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinItem *item = ((SkeinImportEntry *)import->entries->pdata[k])->item;

      if (item != NULL && covers ((const SkeinZone *)item, lon, lat))
        return TRUE;
    }
  return FALSE;
}

static void
test_second_zone_is_kept (void)
{
#define AIRSPACE(lon)                                                                              \
  "AN " lon "\nAH 500 ft AGL\nDP 47 N " lon " E\nDP 47.01 N " lon " E\nDP 47 N " lon "1 E\n"
#define OUTLINE(lon)                                                                               \
  "<outerBoundaryIs><LinearRing><coordinates>" lon ",47 " lon ",47.01 " lon                        \
  "1,47</coordinates></LinearRing></outerBoundaryIs>"
  static const char *const files[] = {
    "AC R\n" AIRSPACE ("8.0") "\xef\xbb\xbf"
                              "AC R\n" AIRSPACE ("9.0"),
    "AC R\n" AIRSPACE ("8.0") AIRSPACE ("9.0"),
    AIRSPACE ("8.0") "AC R\n" AIRSPACE ("9.0"),
    "<Placemark><Polygon>" OUTLINE ("8.0") OUTLINE ("9.0") "</Polygon></Placemark>",
    "{'permanent': [{'geometry': " VOLUME
    "}], 'temporary': [{'geometry': {'horizontalProjection': {'type': 'Circle', 'center': [9, 47], 'radius': 500}}}]}",
    FEATURE ("", SQUARE ", [[9, 47], [9.005, 47], [9, 47.005]]"),
  };

  for (guint k = 0; k < G_N_ELEMENTS (files); k++)
    {
      g_autoptr (SkeinImport) import = import_text (files[k], NULL, NULL);

      g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_ZONE], ==, 2);
      g_assert_true (any_covers (import, 8.001, 47.001) && any_covers (import, 9.001, 47.001));
    }
}

static void
test_lost_centre (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "AC R\nAN a\nV X=47 N 8 E\nDC 1\nAC R\nVX=48 N 9 E\nDC 1\nAC R\nV X=here\nDC 1\nAC R\nDC 2\n",
      NULL, NULL);

  g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_ZONE], ==, 1);
  g_assert_cmpuint (skein_import_count (import, NULL).skipped, ==, 3);
}

static void
test_long_geodesic (void)
{
  g_autoptr (SkeinScenario) into = skein_test_parse (
      "{'format': 'skein', 'version': 1, 'airspace': {'bounds': [8, 47, 8.1, 47.1]}}", NULL);
  /* The northern edge bows up to 49°. */
  g_autoptr (SkeinImport) import =
      import_text ("AC R\nAN a\nDP 45 N 22 W\nDP 45 N 38 E\nDP 20 N 8 E\n", into, NULL);

  g_assert_true (any_covers (import, 8, 48.9));
  g_assert_false (any_covers (import, 8, 49.3));
}

static void
test_shuffled_corners (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (GString) text = g_string_new ("{'type': 'Polygon', 'coordinates': [[");
  g_autoptr (SkeinImport) import = NULL;

  for (guint k = 0; k < 5000; k++)
    g_string_append_printf (text, "[8.0%04d, 47.0%04d],", g_rand_int_range (rand, 0, 10000),
                            g_rand_int_range (rand, 0, 10000));
  import = import_text (g_string_append (text, "[8, 47]]]}")->str, NULL, NULL);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_REPAIRED, "convex"), ==, 1);
  g_assert_true (any_covers (import, 8.05, 47.05) && any_covers (import, 8, 47));
}

/* Sea level rises and falls by metres across this zone, and the limits must hold at every corner.
 */
static void
test_ellipsoid_errs_outwards (void)
{
  g_autoptr (SkeinGeoid) geoid = skein_geoid_new (NULL);
  g_autoptr (SkeinImport) import = import_text (
      COLLECTION (FEATURE ("'id': 'z', 'floor': '100 m WGS84', 'ceiling': '200 m WGS84'",
                           "[[8, 45], [12, 45], [12, 48], [8, 48], [8, 45]]")),
      NULL, NULL);
  const SkeinZone *zone = skein_test_imported (import, "z");
  const SkeinLonLat corners[] = { { 8, 45 }, { 12, 45 }, { 12, 48 }, { 8, 48 } };

  if (geoid == NULL)
    {
      g_test_skip ("The geoid grid is not installed");
      return;
    }
  g_assert_cmpfloat (zone->ceiling.height_m - zone->floor.height_m, <, 120);
  for (guint k = 0; k < G_N_ELEMENTS (corners); k++)
    {
      g_assert_cmpfloat (zone->floor.height_m + skein_geoid_height_m (geoid, corners[k]), <,
                         100.001);
      g_assert_cmpfloat (zone->ceiling.height_m + skein_geoid_height_m (geoid, corners[k]), >,
                         199.999);
    }
}

/* A drone on the airspace's edge is within its radius of a zone 8 m beyond it. */
static void
test_zone_just_outside (void)
{
  g_autoptr (SkeinScenario) into = skein_scenario_new ();
  g_autoptr (SkeinImport) import = NULL;

  into->airspace.has_bounds = TRUE;
  into->airspace.bounds = (SkeinBounds){ 7.9, 46.9, 7.9999, 47.1 };
  import = import_text (COLLECTION (FEATURE ("'id': 'z'", SQUARE)), into, NULL);
  g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_ZONE], ==, 1);
}

static void
test_openair_from_a_web_page (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "AC\u00a0R\nAN\u00a0Range\nV\u00a0X=47:00:00N 008:00:00E\nDC\u00a01\n", NULL, NULL);

  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "Range"))->radius_m, ==, 1852);
}

/* The zone is 150 m beyond the edge. */
static void
test_zone_within_a_buffer (void)
{
  g_autoptr (SkeinScenario) into = skein_scenario_new ();
  g_autoptr (SkeinImport) near = NULL, far = NULL;
  SkeinAircraft *type = skein_aircraft_new ("wide");

  into->airspace.has_bounds = TRUE;
  into->airspace.bounds = (SkeinBounds){ 7.9, 46.9, 7.998, 47.1 };
  far = import_text (COLLECTION (FEATURE ("'id': 'z'", SQUARE)), into, NULL);
  type->speed_mps = type->climb_mps = type->descent_mps = 5;
  type->buffer = (SkeinBuffer){ .horizontal_m = 200, .vertical_m = 5 };
  g_ptr_array_add (into->aircraft, type);
  near = import_text (COLLECTION (FEATURE ("'id': 'z'", SQUARE)), into, NULL);
  g_assert_cmpuint (skein_import_count (far, NULL).taken[SKEIN_ITEM_ZONE], ==, 0);
  g_assert_cmpuint (skein_import_count (near, NULL).taken[SKEIN_ITEM_ZONE], ==, 1);
}

/* The room to fly in must lie wholly within the fence. */
static void
test_round_fence_errs_inwards (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "{'fileType': 'Plan', 'geoFence': {'circles': [{'inclusion': true, 'circle': {'center': [47, 8], 'radius': 2000}}]}}",
      NULL, NULL);
  const GArray *hole = ((SkeinZone *)skein_test_imported (import, "fence-1"))->rings->pdata[1];

  g_assert_cmpuint (hole->len, >, 20);
  for (guint k = 0; k < hole->len; k++)
    g_assert_cmpfloat (
        skein_geodesic_distance_m (g_array_index (hole, SkeinLonLat, k), (SkeinLonLat){ 8, 47 }), <,
        2000.01);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/import/zones/heights", test_heights);
  g_test_add_func ("/import/zones/ed269", test_ed269);
  g_test_add_func ("/import/zones/schedules", test_schedules);
  g_test_add_func ("/import/zones/ed318", test_ed318);
  g_test_add_func ("/import/zones/safer-readings", test_safer_readings);
  g_test_add_func ("/import/zones/repairs", test_repairs);
  g_test_add_func ("/import/zones/into-airspace", test_into_airspace);
  g_test_add_func ("/import/zones/antimeridian", test_antimeridian);
  g_test_add_func ("/import/zones/openair", test_openair);
  g_test_add_func ("/import/zones/kml", test_kml);
  g_test_add_func ("/import/zones/gis-formats", test_gis_formats);
  g_test_add_func ("/import/zones/refusals", test_refusals);
  g_test_add_func ("/import/zones/circle-is-no-port", test_circle_is_no_port);
  g_test_add_func ("/import/zones/ceiling-is-not-lowered", test_ceiling_is_not_lowered);
  g_test_add_func ("/import/zones/second-zone-is-kept", test_second_zone_is_kept);
  g_test_add_func ("/import/zones/lost-centre", test_lost_centre);
  g_test_add_func ("/import/zones/long-geodesic", test_long_geodesic);
  g_test_add_func ("/import/zones/shuffled-corners", test_shuffled_corners);
  g_test_add_func ("/import/zones/ellipsoid-errs-outwards", test_ellipsoid_errs_outwards);
  g_test_add_func ("/import/zones/just-outside", test_zone_just_outside);
  g_test_add_func ("/import/zones/openair-from-a-web-page", test_openair_from_a_web_page);
  g_test_add_func ("/import/zones/within-a-buffer", test_zone_within_a_buffer);
  g_test_add_func ("/import/zones/round-fence-errs-inwards", test_round_fence_errs_inwards);
  return g_test_run ();
}
