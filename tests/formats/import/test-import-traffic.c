/* Traffic from Skein plans, KML tracks and missions. */

#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#define TRACK(mode)                                                                                \
  "<kml xmlns:gx='x'><Placemark><name>heli</name><gx:Track>" mode                                  \
  "<when>2030-04-01T00:02:00Z</when><when>2030-04-01T09:01:00+09:00</when>"                        \
  "<gx:coord>140.87 38.31 80</gx:coord><gx:coord>140.86 38.31 60</gx:coord></gx:Track></Placemark></kml>"

static double
plateau_m (double x_m, double y_m)
{
  return 500;
}

static SkeinScenario *
new_plateau (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (3000);

  scenario->epoch = g_strdup ("2030-04-01T00:00:00Z");
  skein_test_set_terrain (scenario, 1000, plateau_m);
  return scenario;
}

static SkeinImport *
import_text (const char *text, const SkeinScenario *into, const char *start)
{
  g_autofree char *quoted = skein_test_quote (text);

  return skein_test_import (skein_test_write ("source", quoted), into,
                            &(SkeinImportOptions){ .start = start, .radius_m = 40 });
}

/* A negative @index counts from the end. */
static void
assert_waypoint (const SkeinTraffic *traffic, int index, double altitude_m, double time_s)
{
  SkeinWaypoint at = g_array_index (traffic->waypoints, SkeinWaypoint,
                                    index < 0 ? traffic->waypoints->len + index : (guint)index);

  g_assert_cmpfloat_with_epsilon (at.altitude_m, altitude_m, 0.01);
  g_assert_cmpfloat_with_epsilon (at.time_s, time_s, 0.1);
}

static void
test_kml_track (void)
{
  g_autoptr (SkeinScenario) into = new_plateau ();
  g_autoptr (SkeinImport) import =
      import_text (TRACK ("<altitudeMode>relativeToGround</altitudeMode>"), into, NULL);
  g_autoptr (SkeinImport) alone =
      import_text (TRACK ("<altitudeMode>absolute</altitudeMode>"), NULL, NULL);
  g_autofree char *message =
      skein_test_refuse_import (skein_test_write ("flat.kml", TRACK ("")), into);
  const SkeinTraffic *traffic = skein_test_imported (import, "heli");

  assert_waypoint (traffic, 0, 560, 60);
  assert_waypoint (traffic, -1, 580, 120);
  g_assert_cmpfloat (traffic->radius_m, ==, 40);
  g_assert_cmpstr (alone->epoch, ==, "2030-04-01T00:02:00Z");
  assert_waypoint (skein_test_imported (alone, "heli"), -1, 80, 0);
  skein_assert_contains (message, "heights are unknown");
}

static void
test_skein_plan (void)
{
  g_autoptr (SkeinScenario) into = new_plateau ();
  g_autoptr (SkeinImport) import = NULL;
  const SkeinTraffic *traffic;

  skein_test_add_operation (into, "a", 0, 0, 100, 0);
  import = import_text (
      "{'format': 'skein', 'version': 1, 'epoch': '2030-04-01T10:00:00+09:00',"
      "'zones': [{'id': 'z', 'circle': {'center': [140.86, 38.31], 'radius_m': 5}}],"
      "'operations': [{'id': 'a', 'start': [140.86, 38.31], 'goal': [140.86, 38.31], 'radius_m': 7}, {'id': 'b', 'start': [1, 2], 'goal': [1, 2]}],"
      "'flights': [{'operation': 'b', 'rejected': 'no'}, {'operation': 'a', 'waypoints': [[140.86, 38.31, 0, 5], [140.86, 38.31, 30, 11], [140.86, 38.31, 0, 17]]}]}",
      into, NULL);
  traffic = skein_test_imported (import, "a-2");
  g_assert_cmpfloat (traffic->radius_m, ==, 7);
  assert_waypoint (traffic, 1, 530, 3611);
  assert_waypoint (traffic, -1, 500, 3627);
  g_assert_cmpuint (skein_import_count (import, NULL).skipped, ==, 2);
}

/* 0.009 degrees of latitude are 999.0 m here. */
static const char plan[] =
    "{'fileType': 'Plan', 'mission': {'hoverSpeed': 10, 'vehicleType': 2, 'plannedHomePosition': [38.31, 140.86, 480], 'items': ["
    "{'command': 22, 'frame': 3, 'params': [0, 0, 0, null, 0, 0, 50]},"
    "{'type': 'ComplexItem', 'TransectStyleComplexItem': {'Items': [{'command': 16, 'frame': 3, 'params': [7, 0, 0, null], 'coordinate': [38.319, 140.86, 50]}]}},"
    "{'command': 178, 'frame': 2, 'params': [1, 20, -1, 0, 0, 0, 0]}, {'command': 20, 'frame': 2, 'params': [0, 0, 0, 0, 0, 0, 0]}]},"
    "'geoFence': {'polygons': [{'inclusion': true, 'polygon': [[38.3, 140.85], [38.33, 140.85], [38.33, 140.87], [38.3, 140.87]]}],"
    " 'circles': [{'inclusion': false, 'circle': {'center': [38.32, 140.865], 'radius': 90}}]},"
    "'rallyPoints': {'points': [[38.311, 140.861, 0], {'coordinate': [38.312, 140.862, 0]}]}}";

static void
test_qgc_plan (void)
{
  g_autoptr (SkeinScenario) into = new_plateau ();
  g_autoptr (SkeinImport) import = import_text (plan, into, "2030-04-01T00:01:40Z"),
                          timeless = import_text (plan, into, NULL);
  const SkeinTraffic *traffic = skein_test_imported (import, "mission");

  assert_waypoint (traffic, 0, 500, 100);
  assert_waypoint (traffic, 1, 550, 120);
  assert_waypoint (traffic, 3, 550, 120 + 99.9 + 7);
  assert_waypoint (traffic, -1, 500, 120 + 99.9 + 7 + 49.95 + 50 / 1.5);
  g_assert_cmpuint (((SkeinZone *)skein_test_imported (import, "fence-1"))->rings->len, ==, 2);
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "fence-2"))->radius_m, ==, 90);
  g_assert_cmpfloat (((SkeinPort *)skein_test_imported (import, "rally-2"))->position.lon, ==,
                     140.862);
  g_assert_true (timeless->wants_start);
  g_assert_cmpuint (skein_import_count (timeless, NULL).skipped, ==, 1);
}

#define WPL "QGC WPL 110\r\n0\t1\t0\t16\t0\t0\t0\t0\t38.31\t140.86\t480\t1\r\n# a note\r\n"

static void
test_wpl (void)
{
  g_autoptr (SkeinImport) import =
      import_text (WPL "1\t0\t0\t16\t0\t0\t0\tnan\t38,319\t140,86\t530\t1\r\n", NULL, "0");
  g_autoptr (SkeinImport) fence = import_text (
      "QGC WPL 110\n0 0 0 5002 3 0 0 0 38.3 140.8 0 0\n1 0 0 5002 3 0 0 0 38.31 140.8 0 0\n2 0 0 5002 3 0 0 0 38.3 140.81 0 0\n"
      "3 0 0 5004 25 0 0 0 38.3 140.8 0 0\n4 0 0 5100 0 0 0 0 38.3 140.8 0 0\n",
      NULL, NULL);
  g_autofree char *cut =
      skein_test_refuse_import (skein_test_write ("cut.txt", WPL "1\t0\t3\t16\n"), NULL);
  g_autofree char *timeless = skein_test_refuse_import (
      skein_test_write ("timeless.txt", WPL "1 0 3 22 0 0 0 0 0 0 30 1\n"), NULL);

  /* Without terrain the ground is at 0 m, so an altitude counts from the mission's home. */
  assert_waypoint (skein_test_imported (import, "mission"), -1, 50, 20 + 999.0 / 10);
  g_assert_cmpuint (((SkeinZone *)skein_test_imported (fence, "fence-1"))->rings->len, ==, 1);
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (fence, "fence-2"))->radius_m, ==, 25);
  g_assert_cmpuint (fence->entries->len, ==, 3);
  skein_assert_contains (cut, "Line 4");
  skein_assert_contains (timeless, "start time");
}

static void
test_return (void)
{
  g_autoptr (SkeinImport) import = import_text (
      WPL "1 0 3 16 0 0 0 0 38.319 140.86 10 1\n2 0 2 20 0 0 0 0 0 0 0 1\n", NULL, "0");

  assert_waypoint (skein_test_imported (import, "mission"), -2, 10, 4 + 2 * 999.0 / 10);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_TAKEN, "return height"), ==, 1);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/import/traffic/kml-track", test_kml_track);
  g_test_add_func ("/import/traffic/skein-plan", test_skein_plan);
  g_test_add_func ("/import/traffic/qgc-plan", test_qgc_plan);
  g_test_add_func ("/import/traffic/wpl", test_wpl);
  g_test_add_func ("/import/traffic/return", test_return);
  return g_test_run ();
}
