/* One working day in the real window, from an empty one to the last mission, and then what it
 * exported. With SKEIN_SCREENSHOTS set, the exports are kept there too, for other judges. */

#include "app/settings/skein-settings.h"
#include "conflict/skein-check.h"
#include "formats/export/skein-export.h"
#include "skein-ui-test.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"
#include "support/skein-test-server.h"

#include <glib/gstdio.h>

#define EVENT_S 360

static const char sites[] = "name,lat,lon\nDepot,38.3050,140.8500\nClinic,38.3160,140.8700\n";

/* The control zone lies over the clinic, and the prison between that and the depot. */
static const char airspace[] =
    "AC CTR\nAN Hospital CTR\nAL GND\nAH FL65\nV X=38:18:58 N 140:52:12 E\nDC 0.15\n"
    "AC P\nAN Prison\nAL GND\nAH FL65\nV X=38:18:38 N 140:51:36 E\nDC 0.08\n";

static const char buildings[] =
    "{'type': 'FeatureCollection', 'features': ["
    "{'type': 'Feature', 'properties': {'name': 'Flats', 'building': 'yes', 'height': 45}, 'geometry':"
    " {'type': 'Polygon', 'coordinates': [[[140.8485, 38.309], [140.8515, 38.309], [140.8515, 38.3094],"
    " [140.8485, 38.3094], [140.8485, 38.309]]]}},"
    "{'type': 'Feature', 'properties': {'name': 'Tower', 'building': 'yes', 'height': 170}, 'geometry':"
    " {'type': 'Polygon', 'coordinates': [[[140.857, 38.3046], [140.8578, 38.3046], [140.8578, 38.3053],"
    " [140.857, 38.3053], [140.857, 38.3046]]]}}]}";

static const char orders[] =
    "id;From;To;service_lat;service_lon;service_duration_s;Departure;payload_kg\n"
    "pharmacy;Depot;Depot;38,3140;140,8500;20;08:00;0,4\n"
    "blood;Depot;Clinic;;;;08:01;0,3\n"
    "groceries;Depot;Depot;38,3048;140,8690;30;08:05;1\n"
    "books;Depot;Depot;38,3000;140,8560;20;08:14;0,8\n"
    "post;Depot;Depot;38,3100;140,8440;20;08:15;0,2\n";

static const char forecast[] =
    "{'latitude': 38.31, 'longitude': 140.86, 'utc_offset_seconds': 32400, 'hourly_units':"
    " {'wind_speed_10m': 'km/h', 'wind_speed_180m': 'km/h'}, 'hourly': {'time': ['2030-04-01T07:00',"
    " '2030-04-01T12:00'], 'wind_speed_10m': [18, 18], 'wind_speed_180m': [21.6, 21.6],"
    " 'wind_direction_10m': [270, 270], 'wind_direction_180m': [270, 270]}}";

/* It rises by 20 m from west to east. */
static double
get_slope_m (SkeinLonLat position)
{
  return 60 + (position.lon - 140.84) * 500;
}

static void
await_verdict (const char *verdict)
{
  skein_ui_settle ();
  skein_ui_find (verdict);
  skein_ui_settle ();
}

static void
await_closing (const char *label)
{
  SKEIN_UI_WAIT (skein_ui_lookup (label) == NULL);
  skein_ui_settle ();
}

static void
import_the_town (void)
{
  g_autofree char *features = skein_test_quote (buildings);

  skein_ui_import ("sites.csv", sites);
  skein_ui_keys ("ctrl+m Escape");
  skein_ui_fill ("Name", "Monday round");
  skein_ui_fill ("Starts", "2030-04-01 08:00 +09:00");
  skein_ui_fill ("Bounds", "140.84 38.297 140.88 38.322");
  skein_ui_import ("airspace.txt", airspace);
  skein_ui_import ("buildings.geojson", features);
  skein_ui_activate ("zoom-fit");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 4);
  skein_ui_screenshot ("day-town");
}

static void
describe_the_aircraft (void)
{
  skein_ui_keys ("ctrl+m Escape");
  skein_ui_click ("Aircraft Types…");
  skein_ui_click ("ArduPilot Quadcopter");
  skein_ui_fill ("Airspeed", "13");
  skein_ui_fill ("Strongest wind", "10");
  skein_ui_click ("From Published Figures…");
  skein_ui_find ("Enter the mass and the battery’s capacity.");
  skein_ui_keys ("5 Tab 3 0 0 Tab 3 0");
  skein_ui_find ("It hovers on 600 W*");
  skein_ui_click ("Apply");
  await_closing ("Apply");
  skein_ui_screenshot ("day-type");
  skein_ui_keys ("Escape");
  await_closing ("Add Type");
}

static void
add_drones (void)
{
  skein_ui_click_map ((SkeinLonLat){ 140.85, 38.305 });
  skein_ui_click ("Add Drones");
  SKEIN_UI_WAIT (skein_ui_scenario ()->drones->len == 1);
  skein_ui_type ("3");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (skein_ui_scenario ()->drones->len == 3);
  skein_ui_screenshot ("day-drones");
  skein_ui_keys ("ctrl+m Escape");
}

static void
load_terrain_and_wind (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_slope_m);

  server->forecast = forecast;
  g_settings_set_string (skein_settings_get (), "terrarium-url", server->url);
  g_settings_set_string (skein_settings_get (), "open-meteo-url", server->url);
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  skein_ui_click ("Load Terrain…");
  skein_ui_click ("Load");
  SKEIN_UI_WAIT (skein_ui_scenario ()->terrain != NULL);
  skein_ui_activate ("wind");
  skein_ui_click ("Fetch Forecast");
  skein_ui_click ("Fetch");
  skein_ui_find ("Weather data by Open-Meteo.com");
  skein_ui_screenshot ("day-wind");
  skein_ui_click ("Apply");
  await_closing ("Apply");
  g_settings_set_boolean (skein_settings_get (), "offline", TRUE);
}

static void
assert_clear_of_the_wind_card (void)
{
  GtkWidget *card = skein_ui_part ("wind_card");
  SkeinView view;
  graphene_rect_t box;
  SkeinVec2 corner;

  skein_ui_activate ("zoom-fit");
  view = skein_map_get_view (skein_ui_map ());
  corner = skein_view_project (&view, (SkeinLonLat){ 140.84, 38.322 });
  g_assert_true (gtk_widget_compute_bounds (card, GTK_WIDGET (skein_ui_map ()), &box));
  g_assert_true (corner.x > box.origin.x + box.size.width
                 || corner.y > box.origin.y + box.size.height);
}

static void
plan_with_a_permit (void)
{
  skein_ui_click ("Plan");
  await_verdict ("1 Rejected");
  skein_ui_screenshot ("day-rejected");
  skein_ui_click ("Give It a Permit for “Hospital CTR”");
  await_verdict ("No Conflicts");
  skein_ui_screenshot ("day-planned");
}

static void
lock_and_add_an_order (void)
{
  g_autoptr (SkeinScenario) approved = NULL;
  double zoom;

  /* The window is small, and the map is wanted now. */
  skein_ui_click ("Schedule");
  skein_ui_settle ();
  zoom = skein_map_get_zoom (skein_ui_map ());
  skein_ui_keys ("ctrl+m l");
  SKEIN_UI_WAIT (skein_ui_flight ("blood")->locked);
  skein_ui_settle ();
  g_assert_cmpfloat (skein_map_get_zoom (skein_ui_map ()), ==, zoom);
  skein_ui_keys ("ctrl+m Escape ctrl+0 ctrl+f");
  skein_ui_type ("pharmacy");
  skein_ui_keys ("Return ctrl+a l");
  SKEIN_UI_WAIT (skein_ui_flight ("pharmacy")->locked);
  approved = skein_scenario_ref (skein_ui_scenario ());

  skein_ui_keys ("ctrl+m Escape");
  skein_ui_click ("Operation (O)");
  g_assert_true (skein_map_is_drawing (skein_ui_map ()));
  skein_ui_click_map ((SkeinLonLat){ 140.85, 38.305 });
  skein_ui_click_map ((SkeinLonLat){ 140.8565, 38.3125 });
  skein_ui_keys ("Return v");
  skein_ui_fill ("Name", "Late order");
  skein_ui_fill ("Departs", "08:20");
  skein_ui_plan ();
  g_assert_true (skein_test_flies_alike (approved, skein_ui_scenario (), "pharmacy"));
  g_assert_true (skein_test_flies_alike (approved, skein_ui_scenario (), "blood"));
  skein_ui_screenshot ("day-late-order");
}

/* At 08:06 "groceries" is on its way east, and the closure lies across that. */
static void
close_an_area_and_send_a_helicopter (void)
{
  await_closing ("Planned, and no earlier flight changed");
  skein_ui_keys ("ctrl+m Escape ctrl+0");
  skein_ui_click ("What If");
  skein_ui_fill ("Takes effect at", "08:06");
  skein_ui_click ("Close Circle");
  skein_ui_click_map ((SkeinLonLat){ 140.8645, 38.3047 });
  skein_ui_click_map ((SkeinLonLat){ 140.8645, 38.3062 });
  skein_ui_click ("Helicopter");
  skein_ui_click_map ((SkeinLonLat){ 140.875, 38.311 });
  skein_ui_click_map ((SkeinLonLat){ 140.875, 38.304 });
  skein_ui_keys ("Return");
  skein_ui_find ("Hits *");
  skein_ui_screenshot ("day-what-if");
  skein_ui_click ("Reroute");
  skein_ui_find ("Take This Event Back");
  skein_ui_settle ();
  g_assert_cmpstr (skein_ui_read_label ("Conflicts Before"), !=, "0 conflicts");
  g_assert_cmpstr (skein_ui_read_label ("Conflicts After"), ==, "0 conflicts");
  skein_ui_click_map ((SkeinLonLat){ 140.869, 38.3048 });
  skein_ui_find ("Battery left");
  skein_ui_assert_named ();
  skein_ui_screenshot ("day-review");
}

static char *
dup_path (const char *name)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");

  return g_build_filename (folder != NULL ? folder : skein_ui_path ("."), name, NULL);
}

static void
export_as (SkeinExportFormat format, const char *name)
{
  g_autofree char *path = dup_path (name);

  if (skein_export_is_folder (format))
    g_mkdir (path, 0700);
  skein_ui_keys ("ctrl+e");
  adw_combo_row_set_selected (
      ADW_COMBO_ROW (gtk_widget_get_ancestor (skein_ui_find ("Format"), ADW_TYPE_COMBO_ROW)),
      format);
  skein_ui_settle ();
  skein_ui_screenshot ("day-export");
  skein_ui_click ("Export…");
  skein_ui_choose_file (path);
}

static char *
read_export (const char *name)
{
  g_autofree char *path = dup_path (name);
  char *text = NULL;

  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static SkeinScenario *
export_the_plan (void)
{
  g_autofree char *path = dup_path ("day.json");
  g_autoptr (GFile) file = g_file_new_for_path (path);

  skein_ui_keys ("ctrl+j");
  skein_ui_choose_file (path);
  return skein_document_load (file, NULL, NULL);
}

static void
check_plan (const SkeinScenario *plan)
{
  const SkeinEventRecord *record = plan->events->pdata[0];

  skein_test_assert_clean (plan);
  g_assert_cmpfloat (record->at_s, ==, EVENT_S);
  g_assert_cmpuint (plan->traffic->len, ==, 1);
  g_assert_cmpfloat_with_epsilon (skein_wind_at (plan->wind, 0, 10).x, 5, 0.001);
  g_assert_true (skein_test_get_flight (plan, "pharmacy")->locked);
  g_assert_cmpuint (plan->flights->len, >=, 6);
  for (guint k = 0; k < plan->flights->len; k++)
    g_assert_nonnull (((SkeinFlight *)plan->flights->pdata[k])->drone);
}

/* A mission begins and lands where its flight does. */
static void
check_mission (const SkeinFlight *flight)
{
  g_autofree char *name =
      g_strdup_printf ("missions/%s_%s.waypoints", flight->drone, flight->operation);
  g_autofree char *text = read_export (name);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);
  g_auto (GStrv) home = g_strsplit (lines[1], "\t", -1);
  g_auto (GStrv) landing = g_strsplit (lines[g_strv_length (lines) - 1], "\t", -1);
  SkeinWaypoint first = g_array_index (flight->waypoints, SkeinWaypoint, 0);
  SkeinWaypoint last = g_array_index (flight->waypoints, SkeinWaypoint, flight->waypoints->len - 1);

  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (home[9], NULL), first.lon, 1e-7);
  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (home[10], NULL),
                                  get_slope_m (skein_waypoint_position (first)), 0.5);
  g_assert_cmpstr (landing[3], ==, "21");
  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (landing[8], NULL), last.lat, 1e-7);
  g_assert_cmpfloat_with_epsilon (g_ascii_strtod (landing[9], NULL), last.lon, 1e-7);
}

static void
check_exports (const SkeinScenario *plan)
{
  g_autofree char *sheet = read_export ("missions/mission-sheet.txt");
  g_autofree char *intents = read_export ("intents.json");
  g_autofree char *briefing = read_export ("briefing.html");

  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *flight = plan->flights->pdata[k];

      check_mission (flight);
      skein_assert_contains (sheet, flight->operation);
      skein_assert_contains (intents, flight->operation);
      skein_assert_contains (briefing, flight->drone);
    }
  skein_assert_contains (briefing, "Monday round");
  skein_assert_contains (briefing, "Hospital CTR");
  skein_assert_contains (briefing, "Open-Meteo");
  skein_assert_contains (briefing, "Late order");
}

static void
test_day (void)
{
  g_autoptr (SkeinScenario) plan = NULL;

  skein_ui_open (NULL);
  skein_ui_shrink ();
  import_the_town ();
  describe_the_aircraft ();
  skein_ui_import ("orders.csv", orders);
  add_drones ();
  load_terrain_and_wind ();
  assert_clear_of_the_wind_card ();
  plan_with_a_permit ();
  lock_and_add_an_order ();
  close_an_area_and_send_a_helicopter ();
  export_as (SKEIN_EXPORT_WPL, "missions");
  export_as (SKEIN_EXPORT_F3548, "intents.json");
  export_as (SKEIN_EXPORT_REPORT, "briefing.html");
  plan = export_the_plan ();
  skein_ui_close ();

  check_plan (plan);
  check_exports (plan);
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/working-day/first-file-to-last-mission", test_day);
  return skein_ui_run ();
}
