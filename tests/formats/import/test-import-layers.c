/* An import as a layer: what can be done with it, and that it keeps its real times. */

#include "formats/document/skein-document.h"
#include "formats/import/skein-import.h"
#include "model/skein-calendar.h"
#include "model/skein-layers.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

#define ZONE(id, period)                                                                           \
  "{'identifier': '" id "', 'restriction': 'PROHIBITED', 'applicability': [{" period               \
  "}], 'geometry': [{'horizontalProjection': {'type': 'Circle', 'center': [8.5, 47.4], 'radius': 90}}]}"
#define MORNING "'startDateTime': '2030-03-30T10:00+01:00', 'endDateTime': '2030-03-30T12:00+01:00'"
#define TUESDAYS "'schedule': [{'day': ['TUE'], 'startTime': '09:00Z', 'endTime': '11:00Z'}]"
#define WINTER "2030-03-30T08:00:00+01:00"
#define HOUR_S 3600.0

/* The result has been through a file, so that nothing rests on what is only in memory. */
static SkeinScenario *
import_into (const SkeinScenario *into, const char *name, const char *text, const char *epoch)
{
  g_autofree char *quoted = skein_test_quote (text);
  g_autoptr (SkeinImport) import = skein_test_import (skein_test_write (name, quoted), into,
                                                      &(SkeinImportOptions){ .epoch = epoch });
  g_autoptr (SkeinScenario) merged = skein_import_apply (import, into, NULL);
  g_autoptr (GBytes) bytes = skein_document_serialize (merged);

  return skein_document_parse (bytes, "merged", NULL);
}

static SkeinScenario *
new_airspace (const char *epoch)
{
  return import_into (NULL, "zones.json",
                      "[" ZONE ("fair", MORNING) "," ZONE ("range", TUESDAYS) "]", epoch);
}

static SkeinZone *
get_zone (const SkeinScenario *scenario, const char *id)
{
  return skein_scenario_find (scenario, SKEIN_ITEM_ZONE, id, NULL);
}

static void
assert_window (const SkeinZone *zone, double from_h, double until_h)
{
  g_assert_false (skein_zone_is_active (zone, from_h * HOUR_S - 1));
  g_assert_true (skein_zone_is_active (zone, from_h * HOUR_S));
  g_assert_true (skein_zone_is_active (zone, until_h * HOUR_S - 1));
  g_assert_false (skein_zone_is_active (zone, until_h * HOUR_S));
}

static void
test_zones_keep_real_times (void)
{
  g_autoptr (SkeinScenario) scenario = new_airspace (WINTER);

  skein_test_set_centre ((SkeinLonLat){ 8.5, 47.4 });
  skein_zone_add_window (skein_test_add_circle (scenario, "drawn", 0, 0, 50), HOUR_S, 2 * HOUR_S);
  g_ptr_array_add (scenario->flights, skein_flight_new ("a"));
  assert_window (get_zone (scenario, "fair"), 2, 4);
  g_assert_true (skein_scenario_set_epoch (scenario, "2030-03-30T10:30:00+01:00", NULL));
  assert_window (get_zone (scenario, "fair"), -0.5, 1.5);
  assert_window (get_zone (scenario, "drawn"), 1, 2);
  g_assert_true (scenario->plan_outdated);
  g_assert_false (skein_scenario_set_epoch (scenario, NULL, NULL));
}

/* 9:00 UTC is 11:00 in summer and 10:00 in winter, and these dates are far beyond the first month.
 */
static void
test_weekly_hours_on_any_date (void)
{
  g_autoptr (SkeinScenario) scenario = new_airspace (WINTER), undated = new_airspace (NULL);

  g_assert_true (skein_scenario_set_epoch (scenario, "2030-07-02T08:00:00+02:00", NULL));
  assert_window (get_zone (scenario, "range"), 3, 5);
  g_assert_true (skein_scenario_set_epoch (scenario, "2029-12-03T08:00:00+01:00", NULL));
  assert_window (get_zone (scenario, "range"), 26, 28);

  g_assert_null (get_zone (undated, "range")->active);
  g_assert_true (skein_scenario_set_epoch (undated, "2030-07-02T08:00:00+02:00", NULL));
  assert_window (get_zone (undated, "range"), 3, 5);
}

static void
test_later_imports_keep_hours_right (void)
{
  g_autoptr (SkeinScenario) undated = new_airspace (NULL);
  g_autoptr (SkeinScenario) dated = import_into (
      undated, "late.csv",
      "id,start_lat,start_lon,goal_lat,goal_lon,depart\na,47.4,8.51,47.4,8.52,2030-07-02 08:00\n",
      WINTER);

  assert_window (get_zone (dated, "range"), 94 * 24 + 2, 94 * 24 + 4);
}

static void
test_edited_hours_are_kept (void)
{
  g_autoptr (SkeinScenario) scenario = new_airspace (WINTER);

  skein_zone_add_window (get_zone (scenario, "fair"), 6 * HOUR_S, 7 * HOUR_S);
  g_assert_true (skein_scenario_set_epoch (scenario, "2030-03-30T09:00:00+01:00", NULL));
  assert_window (get_zone (scenario, "fair"), 1, 3);
  assert_window (get_zone (scenario, "fair"), 5, 6);
}

static void
test_traffic_keeps_real_times (void)
{
  g_autoptr (SkeinScenario) scenario = import_into (
      NULL, "other.json",
      "{'format': 'skein', 'version': 1, 'epoch': '" WINTER
      "', 'traffic': [{'id': 't', 'waypoints': [[8.5, 47.4, 500, 600], [8.6, 47.4, 500, 900]]}]}",
      NULL);

  g_assert_true (skein_scenario_set_epoch (scenario, "2030-03-30T09:05:00+02:00", NULL));
  g_assert_cmpfloat (
      skein_waypoints_get_span (((SkeinTraffic *)scenario->traffic->pdata[0])->waypoints).from, ==,
      300);
  g_assert_false (skein_scenario_set_epoch (scenario, "2099-01-01T00:00:00Z", NULL));
  g_assert_cmpstr (scenario->epoch, ==, "2030-03-30T09:05:00+02:00");
}

static guint
count_rejected (const SkeinScenario *scenario)
{
  g_autoptr (SkeinScenario) plan = skein_test_plan (scenario);

  return skein_scenario_count_rejected (plan);
}

static void
test_hiding_never_unbinds (void)
{
  g_autoptr (SkeinScenario) scenario = new_airspace (NULL);
  g_autofree char *id = g_strdup (get_zone (scenario, "fair")->item.layer);

  skein_test_set_centre ((SkeinLonLat){ 8.5, 47.4 });
  skein_test_add_operation (scenario, "a", 0, 0, 500, 0);
  g_assert_cmpstr (skein_layers_find (scenario, id)->source, ==, "zones.json");
  g_assert_true (skein_layers_lock_item (scenario, get_zone (scenario, "fair")));
  skein_layers_edit (scenario, id)->hidden = TRUE;
  g_assert_true (skein_layers_hide_item (scenario, get_zone (scenario, "fair")));
  g_assert_cmpuint (count_rejected (scenario), ==, 1);
  skein_layers_set_ignored (scenario, id, TRUE);
  g_assert_cmpuint (count_rejected (scenario), ==, 0);
}

static void
test_replace (void)
{
  g_autoptr (SkeinScenario) before = new_airspace (WINTER), without = NULL, after = NULL;
  g_autofree char *id = g_strdup (get_zone (before, "fair")->item.layer);

  skein_layers_set_ignored (before, id, TRUE);
  skein_layers_edit (before, id)->locked = FALSE;
  without = skein_scenario_copy (before);
  skein_layers_remove (without, id);
  g_assert_cmpuint (without->zones->len + without->layers->len, ==, 0);
  after = import_into (without, "newer.json",
                       "[" ZONE ("range", TUESDAYS) "," ZONE ("new", MORNING) "]", NULL);
  skein_layers_inherit (after, before, id);

  g_assert_null (get_zone (after, "fair"));
  g_assert_true (get_zone (after, "range")->ignored);
  g_assert_false (get_zone (after, "new")->ignored);
  g_assert_false (skein_layers_lock_item (after, get_zone (after, "new")));
}

/* The zones have no ids of their own, so the second is "zone-2" in both files. */
static void
test_replace_numbered_zones (void)
{
  g_autoptr (SkeinScenario) before =
      import_into (NULL, "a.csv", "lat,lon,radius_m\n47,8,300\n47,8.1,300\n", NULL);
  g_autoptr (SkeinScenario) without = NULL, after = NULL;

  skein_layers_set_ignored (before, "layer-1", TRUE);
  skein_test_set_centre ((SkeinLonLat){ 8, 47 });
  skein_test_add_operation (before, "a", 0, 0, 500, 0)->permits =
      g_strsplit ("CTR zone-1 zone-2", " ", -1);
  without = skein_scenario_copy (before);
  skein_layers_remove (without, "layer-1");
  g_assert_cmpstrv (((SkeinOperation *)without->operations->pdata[0])->permits,
                    ((const char *[]){ "CTR", NULL }));

  after = import_into (without, "b.csv", "lat,lon,radius_m\n47,8,300\n47,8.2,300\n", NULL);
  skein_layers_inherit (after, before, "layer-1");
  g_assert_true (get_zone (after, "zone-1")->ignored && !get_zone (after, "zone-2")->ignored);
  g_assert_cmpstrv (((SkeinOperation *)after->operations->pdata[0])->permits,
                    ((const char *[]){ "CTR", "zone-1", NULL }));
}

static void
test_used_port_outlives_its_layer (void)
{
  g_autoptr (SkeinScenario) scenario =
      import_into (NULL, "ports.csv", "id,lat,lon\nused,47.4,8.5\nidle,47.4,8.6\n", NULL);

  skein_test_add_operation (scenario, "a", 0, 0, 500, 0)->start.port = g_strdup ("used");
  skein_layers_remove (scenario, "layer-1");
  g_assert_cmpuint (scenario->ports->len, ==, 1);
  g_assert_cmpstr (((SkeinItem *)scenario->ports->pdata[0])->id, ==, "used");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/import/layers/zones-keep-real-times", test_zones_keep_real_times);
  g_test_add_func ("/import/layers/weekly-hours-on-any-date", test_weekly_hours_on_any_date);
  g_test_add_func ("/import/layers/later-imports-keep-hours-right",
                   test_later_imports_keep_hours_right);
  g_test_add_func ("/import/layers/edited-hours-are-kept", test_edited_hours_are_kept);
  g_test_add_func ("/import/layers/traffic-keeps-real-times", test_traffic_keeps_real_times);
  g_test_add_func ("/import/layers/hiding-never-unbinds", test_hiding_never_unbinds);
  g_test_add_func ("/import/layers/replace", test_replace);
  g_test_add_func ("/import/layers/replace-numbered-zones", test_replace_numbered_zones);
  g_test_add_func ("/import/layers/used-port-outlives-its-layer",
                   test_used_port_outlives_its_layer);
  return g_test_run ();
}
