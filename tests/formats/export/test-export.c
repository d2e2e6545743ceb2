/* What every export shares, and the formats for maps and zones. */

#include "formats/export/skein-export.h"
#include "geo/skein-outline.h"
#include "support/skein-test-files.h"

#define NASTY "=1+1,<script>&]]>"

/* Astride the antimeridian. "a" and "../A" meet, but no conflict is declared. */
static const char document[] =
    "{'format': 'skein', 'version': 1, 'name': '" NASTY
    "\\u0001', 'epoch': '2030-04-01T08:00:00+12:00',"
    "'ports': [{'id': 'p', 'name': '" NASTY "', 'position': [179.999, 0]}],"
    "'zones': [{'id': 'a-long-id', 'name': '" NASTY
    "', 'kind': 'CONDITIONAL', 'country': 'FJI', 'floor': {'m': 20, 'ref': 'agl'}, 'ceiling': {'m': 90.5, 'ref': 'amsl'},"
    " 'active': [[null, 60], [120, 180]], 'polygon': [[[179.9, 0.1], [179.9, 0.2], [179.95, 0.2], [179.95, 0.1]], [[179.91, 0.11], [179.92, 0.11], [179.92, 0.12]]]},"
    " {'id': 'Z000001', 'circle': {'center': [180, 0.3], 'radius_m': 500}}],"
    "'operations': [{'id': 'a', 'name': '" NASTY
    "', 'start': 'p', 'goal': [-179.999, 0]}, {'id': '../A', 'start': [-179.999, 0], 'goal': 'p'},"
    " {'id': '_._a', 'start': 'p', 'goal': 'p', 'depart_s': 100}, {'id': '-no', 'start': 'p', 'goal': 'p'}],"
    "'flights': [{'operation': 'a', 'waypoints': [[179.999, 0, 0, 0], [179.999, 0, 30, 6], [-179.999, 0, 30, 26], [-179.999, 0, 0, 32.5]]},"
    " {'operation': '../A', 'waypoints': [[-179.999, 0, 0, 0], [-179.999, 0, 30, 6], [179.999, 0, 30, 26], [179.999, 0, 0, 32]]},"
    " {'operation': '_._a', 'waypoints': [[179.999, 0, 0, 100], [179.999, 0, 30, 106], [179.999, 0, 0, 112]]}, {'operation': '-no', 'rejected': '" NASTY
    "'}],"
    "'events': [{'at_s': 5, 'name': '" NASTY
    "', 'changes': [{'operation': 'a', 'cause': 'zone', 'because_of': 'fire'}]}]}";

static SkeinExport *
export_to (const char *name, SkeinExportOptions options)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) plan = skein_test_parse (document, &error);
  g_autoptr (GFile) target = g_file_new_for_path (skein_test_path (name));
  SkeinExport *export;

  g_assert_no_error (error);
  export = skein_export_prepare (plan, &options, NULL, &error);
  g_assert_no_error (error);
  skein_export_write (export, target, NULL, &error);
  g_assert_no_error (error);
  return export;
}

static char *
export_text (const char *name, SkeinExportFormat format)
{
  skein_export_free (export_to (name, (SkeinExportOptions){ format }));
  return skein_test_read (name);
}

static void
test_briefing_has_the_days_hours (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_parse (document, NULL);
  g_autoptr (GFile) target = g_file_new_for_path (skein_test_path ("hours.html"));
  g_autoptr (SkeinExport) export = NULL;
  g_autofree char *html = NULL;

  for (int hour = -9; hour < 9; hour++)
    skein_zone_add_window (plan->zones->pdata[1], hour * 3600, hour * 3600 + 600);
  export = skein_export_prepare (plan, &(SkeinExportOptions){ SKEIN_EXPORT_REPORT }, NULL, NULL);
  g_assert_true (skein_export_write (export, target, NULL, NULL));
  html = skein_test_read ("hours.html");
  skein_assert_contains (html, "<td>08:00:00 – 08:10:00; 09:00:00");
}

static void
test_briefing_dots_ignored_zones (void)
{
  for (guint is_ignored = 0; is_ignored < 2; is_ignored++)
    {
      g_autoptr (SkeinScenario) plan = skein_test_parse (document, NULL);
      g_autoptr (SkeinExport) export = NULL;
      g_autoptr (GFile) target = g_file_new_for_path (skein_test_path ("map.html"));
      g_autofree char *html = NULL;

      ((SkeinZone *)plan->zones->pdata[0])->ignored = is_ignored;
      export =
          skein_export_prepare (plan, &(SkeinExportOptions){ SKEIN_EXPORT_REPORT }, NULL, NULL);
      g_assert_true (skein_export_write (export, target, NULL, NULL));
      html = skein_test_read ("map.html");
      g_assert_cmpint (strstr (html, "<path fill=\"none\" stroke=\"#777\"") != NULL, ==,
                       is_ignored);
      g_assert_cmpint (strstr (html, "dotted in grey") != NULL, ==, is_ignored);
      g_assert_cmpint (strstr (html, "<path stroke-dasharray=\"6 4\"") != NULL, ==, !is_ignored);
    }
}

static void
test_problems_are_told (void)
{
  for (guint format = 0; format < SKEIN_N_EXPORT_FORMATS; format++)
    {
      const char *name = skein_export_get_name (format);
      g_autoptr (SkeinExport) all = NULL, one = NULL;

      if (format == SKEIN_EXPORT_ED318)
        continue;
      all = export_to (name, (SkeinExportOptions){ format });
      g_assert_true (all->n_flights == 4 && all->n_conflicts == 1 && all->n_rejected == 1
                     && all->n_faults == 0);
      skein_assert_contains (all->warnings->pdata[0], "not safe");
      if (!skein_export_is_folder (format))
        {
          g_autofree char *text = skein_test_read (name);

          skein_assert_contains (text, format == SKEIN_EXPORT_CSV ? ",conflict," : "not safe");
        }
      one = export_to (name, (SkeinExportOptions){ format, (const char *[]){ "_._a", NULL } });
      g_assert_true (one->n_flights == 1 && one->n_conflicts == 0 && one->n_rejected == 0);
      if (skein_export_is_folder (format))
        skein_assert_contains (one->warnings->pdata[one->warnings->len - 1],
                               "4 missions that are not from this export");
    }
}

static void
assert_refused (const SkeinScenario *plan, SkeinExportOptions options, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (skein_export_prepare (plan, &options, NULL, &error));
  skein_assert_contains (error->message, words);
}

static void
test_refusals (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_parse (document, NULL);

  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_CSV, (const char *[]){ "b", NULL } },
                  "no operation with the id “b”");
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_WPL, (const char *[]){ "-no", NULL } },
                  "has a route");
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_KML, .epoch = "2031-01-01T00:00:00Z" },
                  "its own epoch");
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_ED318, .country = "Fiji" },
                  "three letters");
  g_clear_pointer (&plan->epoch, g_free);
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_F3548 }, "no epoch");
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_ED318 }, "no epoch");
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_KML, .epoch = "tomorrow" },
                  "not a date");
  g_array_index (((SkeinFlight *)plan->flights->pdata[0])->waypoints, SkeinWaypoint, 1).time_s = 0;
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_QGC_PLAN }, "do not increase");
  plan->plan_outdated = TRUE;
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_REPORT }, "out of date");
  skein_scenario_clear_plan (plan);
  assert_refused (plan, (SkeinExportOptions){ SKEIN_EXPORT_CSV }, "Plan the scenario first");
}

static void
test_text_stays_text (void)
{
  g_autofree char *csv = export_text ("out.csv", SKEIN_EXPORT_CSV),
                  *html = export_text ("out.html", SKEIN_EXPORT_REPORT);

  skein_assert_contains (
      csv,
      "\r\na,\"'" NASTY
      "\",conflict,p,,2030-04-01T08:00:00+12:00,2030-04-01T08:00:32.500+12:00,0,32.5,0,32.5,282.6,0,179.999,0,-179.999,,,,,,,,,,,,,,,,,\r\n");
  skein_assert_contains (csv,
                         "\r\n'-no,,rejected,p,p,,,,,,,,,,,,,\"'" NASTY "\",,,,,,,,,,,,,,,\r\n");
  g_assert_null (strstr (html, "<script"));
  g_assert_null (strstr (html, "http"));
  skein_assert_contains (html, "<h1>=1+1,&lt;script&gt;&amp;]]&gt; </h1>");
  skein_assert_contains (html, "<svg");
  skein_assert_contains (html, "met the zone “fire”");
  skein_assert_contains (html, "<td>08:01:40</td><td>08:01:52</td>");

  skein_export_free (export_to ("missions", (SkeinExportOptions){ SKEIN_EXPORT_QGC_PLAN }));
  g_assert_cmpuint (skein_test_count_files ("missions"), ==, 5);
  g_assert_true (g_file_test (skein_test_path ("missions/_._A.plan"), G_FILE_TEST_EXISTS));
}

static double
measure_ring (JsonNode *ring)
{
  g_autoptr (GArray) corners = skein_ring_new ();

  for (guint k = 0; k < skein_test_length (ring, ""); k++)
    {
      JsonNode *corner = json_array_get_element (json_node_get_array (ring), k);

      g_array_append_vals (
          corners,
          &(SkeinLonLat){ skein_test_number (corner, "0"), skein_test_number (corner, "1") }, 1);
    }
  return skein_ring_get_area (corners);
}

static void
test_geojson (void)
{
  g_autofree char *text = export_text ("out.geojson", SKEIN_EXPORT_GEOJSON);
  g_autoptr (JsonNode) root = json_from_string (text, NULL);

  g_assert_cmpstr (skein_test_string (root, "features/0/geometry/type"), ==, "MultiLineString");
  g_assert_cmpfloat (skein_test_number (root, "features/0/geometry/coordinates/0/2/0"), ==, 180);
  g_assert_cmpfloat (skein_test_number (root, "features/0/geometry/coordinates/1/0/0"), ==, -180);
  g_assert_cmpfloat_with_epsilon (skein_test_number (root, "features/0/properties/times_s/2"), 16,
                                  1e-6);
  g_assert_cmpstr (skein_test_string (root, "features/0/properties/times/5"), ==,
                   "2030-03-31T20:00:32.500Z");
  g_assert_true (json_node_is_null (skein_test_at (root, "features/3/geometry")));
  g_assert_cmpfloat_with_epsilon (
      measure_ring (skein_test_at (root, "features/5/geometry/coordinates/0")), 0.005, 1e-9);
  g_assert_cmpfloat (measure_ring (skein_test_at (root, "features/5/geometry/coordinates/1")), <,
                     0);
  g_assert_cmpuint (skein_test_length (root, "features/6/geometry/coordinates"), ==, 2);
  g_assert_cmpstr (skein_test_string (root, "features/7/properties/kind"), ==, "conflict");
}

static void
test_zones_come_back (void)
{
  static const SkeinExportFormat formats[] = { SKEIN_EXPORT_ED318, SKEIN_EXPORT_GEOJSON,
                                               SKEIN_EXPORT_KML };

  for (guint k = 0; k < G_N_ELEMENTS (formats); k++)
    {
      g_autoptr (SkeinImport) import = NULL;
      const SkeinZone *zone;

      g_free (export_text ("out", formats[k]));
      import = skein_test_import (skein_test_path ("out"), NULL,
                                  &(SkeinImportOptions){ .epoch = "2030-03-31T20:00:00Z" });
      zone = skein_test_imported (import, "a-long-id");
      g_assert_cmpstr (zone->item.name, ==, NASTY);
      g_assert_true (zone->rings->len == 2 && zone->floor.height_m == 20
                     && zone->ceiling.height_m == 90.5
                     && zone->ceiling.reference == SKEIN_LEVEL_AMSL);
      g_assert_true (skein_zone_is_active (zone, -5) && skein_zone_is_active (zone, 179)
                     && !skein_zone_is_active (zone, 180));
      g_assert_cmpint (skein_zone_is_active (zone, 90), ==, formats[k] == SKEIN_EXPORT_KML);
      g_assert_cmpint (((SkeinZone *)skein_test_imported (import, "Z000001"))->ceiling.reference,
                       ==, SKEIN_LEVEL_NONE);
      g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_PORT], ==,
                        formats[k] != SKEIN_EXPORT_ED318);
      g_assert_cmpuint (skein_import_count (import, NULL).taken[SKEIN_ITEM_TRAFFIC], ==,
                        formats[k] == SKEIN_EXPORT_KML ? 3 : 0);
    }
}

static SkeinImport *
export_and_import (const SkeinScenario *plan, SkeinExportFormat format)
{
  g_autoptr (SkeinExport) export =
      skein_export_prepare (plan, &(SkeinExportOptions){ format }, NULL, NULL);

  return skein_test_import (skein_test_write_bytes ("out", skein_export_get_bytes (export)), NULL,
                            NULL);
}

static void
test_roofs_and_buffers_come_back (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_parse (
      "{'format': 'skein', 'version': 2, 'epoch': '2030-04-01T08:00:00Z', 'ports': [{'id': 'p', 'position': [8, 47], 'height_m': 12}],"
      "'zones': [{'id': 'z', 'circle': {'center': [8, 47.2], 'radius_m': 50}}],"
      "'operations': [{'id': 'a', 'start': 'p', 'goal': 'p', 'stops': [{'position': [8.001, 47], 'duration_s': 5}, {'position': [8, 47.001]}]}],"
      "'traffic': [{'id': 'heli', 'buffer': {'horizontal_m': 600, 'vertical_m': 75, 'time_s': 10}, 'waypoints': [[8, 47.1, 200, 0], [8.1, 47.1, 200, 99]]}]}",
      NULL);
  g_autoptr (SkeinImport) geojson = export_and_import (plan, SKEIN_EXPORT_GEOJSON);
  g_autoptr (SkeinImport) kml = export_and_import (plan, SKEIN_EXPORT_KML);
  const SkeinImport *both[] = { geojson, kml };

  for (guint k = 0; k < G_N_ELEMENTS (both); k++)
    {
      g_assert_cmpfloat (((SkeinPort *)skein_test_imported (both[k], "p"))->height_m, ==, 12);
      g_assert_cmpuint (skein_import_count (both[k], NULL).taken[SKEIN_ITEM_ZONE], ==, 1);
      g_assert_cmpuint (skein_test_count_remarks (both[k], SKEIN_IMPORT_SKIPPED, "a stop"), ==, 2);
    }
  for (guint k = 0; k < kml->notes->len; k++)
    g_assert_null (strstr (kml->notes->pdata[k], "not used"));
  g_assert_true (skein_buffer_equal (skein_traffic_get_buffer (skein_test_imported (kml, "heli")),
                                     (SkeinBuffer){ 600, 75, 10 }));
}

static void
test_ed318 (void)
{
  g_autofree char *text = export_text ("out.json", SKEIN_EXPORT_ED318);
  g_autoptr (JsonNode) root = json_from_string (text, NULL);

  g_assert_cmpstr (skein_test_string (root, "features/0/properties/identifier"), ==, "Z000002");
  g_assert_cmpstr (skein_test_string (root, "features/0/properties/country"), ==, "FJI");
  g_assert_cmpstr (skein_test_string (root, "features/0/properties/type"), ==, "CONDITIONAL");
  g_assert_cmpfloat (skein_test_number (root, "features/1/geometry/extent/radius"), ==, 500);
}

static void
test_opens_in_gdal (void)
{
  static const char *const files[][3] = { { "geojson", "out.geojson", "Feature Count: 8" },
                                          { "kml", "out.kml", "Feature Count: 3" },
                                          { "ed318", "out.json", "Feature Count: 2" },
                                          { "csv", "out.csv", "Feature Count: 4" } };

  if (!skein_test_require ("ogrinfo"))
    return;
  for (guint k = 0; k < G_N_ELEMENTS (files); k++)
    {
      g_autofree char *out = NULL, *err = NULL;
      SkeinExportFormat format;

      g_assert_true (skein_export_from_name (files[k][0], &format, NULL));
      g_free (export_text (files[k][1], format));
      g_assert_cmpint (
          skein_test_run ((const char *[]){ "ogrinfo", "-ro", "-al", files[k][1], NULL }, &out,
                          &err),
          ==, 0);
      g_assert_cmpstr (err, ==, "");
      skein_assert_contains (out, files[k][2]);
    }
}

static void
test_published_schemas (void)
{
  const char *kml = skein_test_require_sample ("schemas/kml/kml22gx.xsd");
  const char *ed318 = skein_test_require_sample ("schemas/ed318/Schema_GeoZones.json");

  if (kml == NULL || !skein_test_require ("xmllint") || !skein_test_require (SKEIN_TEST_VALIDATOR))
    return;
  g_free (export_text ("out.kml", SKEIN_EXPORT_KML));
  g_free (export_text ("out.json", SKEIN_EXPORT_ED318));
  g_assert_cmpint (skein_test_run ((const char *[]){ "xmllint", "--noout", "--nonet", "--schema",
                                                     kml, "out.kml", NULL },
                                   NULL, NULL),
                   ==, 0);
  g_assert_true (skein_test_matches_schema ("out.json", ed318));
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/export/problems-are-told", test_problems_are_told);
  g_test_add_func ("/export/briefing-has-the-days-hours", test_briefing_has_the_days_hours);
  g_test_add_func ("/export/briefing-dots-ignored-zones", test_briefing_dots_ignored_zones);
  g_test_add_func ("/export/refusals", test_refusals);
  g_test_add_func ("/export/text-stays-text", test_text_stays_text);
  g_test_add_func ("/export/geojson", test_geojson);
  g_test_add_func ("/export/zones-come-back", test_zones_come_back);
  g_test_add_func ("/export/roofs-and-buffers-come-back", test_roofs_and_buffers_come_back);
  g_test_add_func ("/export/ed318", test_ed318);
  g_test_add_func ("/export/opens-in-gdal", test_opens_in_gdal);
  g_test_add_func ("/export/published-schemas", test_published_schemas);
  return g_test_run ();
}
