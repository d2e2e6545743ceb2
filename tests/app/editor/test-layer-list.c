/* Imported layers in the real window: their locks, and hiding, ignoring, replacing and removing
 * them. */

#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#define CONTROL_ZONE "AC CTR\nAN Tower\nAL GND\nAH FL65\nV X=38:18:36 N 140:51:36 E\nDC 0.4\n"
#define RANGE "AC R\nAN Range\nAL GND\nAH FL65\nV X=38:19:20 N 140:52:20 E\nDC 0.1\n"

static guint32
get_colour (double x_m, double y_m)
{
  SkeinView view;

  skein_ui_settle ();
  view = skein_map_get_view (skein_ui_map ());
  return skein_ui_get_pixel (skein_view_project (&view, skein_test_position (x_m, y_m)));
}

static void
open_empty (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);

  skein_test_add_operation (scenario, "across", -1500, 0, 1500, 0);
  skein_ui_open_scenario (scenario);
}

static double
get_length_m (void)
{
  return skein_waypoints_get_length_m (skein_ui_flight ("across")->waypoints);
}

static void
test_locked (void)
{
  const SkeinScenario *imported;
  SkeinVec2 centre;

  open_empty ();
  skein_ui_import ("airspace.txt", CONTROL_ZONE);
  imported = skein_ui_scenario ();
  skein_ui_click_map (skein_test_position (100, 300));
  skein_ui_find ("The layer “airspace.txt” is locked.*");
  g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("Ceiling")));
  skein_ui_screenshot ("locked-zone");
  centre = skein_map_get_view (skein_ui_map ()).centre;
  skein_ui_drag_map (skein_test_position (100, 300), skein_test_position (400, 300));
  skein_ui_keys ("ctrl+Left Delete Insert");
  g_assert_true (skein_ui_scenario () == imported);
  g_assert_cmpfloat (skein_map_get_view (skein_ui_map ()).centre.x, <, centre.x);

  skein_ui_click ("Unlock");
  skein_ui_drag_map (skein_test_position (100, 300), skein_test_position (400, 300));
  g_assert_cmpstr (skein_workspace_get_undo_label (skein_ui_workspace ()), ==, "Move");
  skein_ui_close ();
}

static void
test_commands (void)
{
  guint32 bare;

  open_empty ();
  bare = get_colour (100, 300);
  skein_ui_import ("airspace.txt", CONTROL_ZONE);
  g_assert_cmphex (get_colour (100, 300), !=, bare);
  skein_ui_keys ("ctrl+shift+l");
  skein_ui_find ("Imported 2*");
  skein_ui_assert_named ();
  skein_ui_screenshot ("layers");
  skein_ui_click ("Shown");
  g_assert_cmphex (get_colour (100, 300), ==, bare);
  skein_ui_keys ("Escape");
  skein_ui_plan ();
  g_assert_cmpfloat (get_length_m (), >, 3300);

  skein_ui_click ("Layers");
  skein_ui_click ("Ignored");
  skein_ui_find ("Ignores zones");
  skein_ui_keys ("Escape");
  skein_ui_activate ("replan-all");
  g_assert_cmpfloat (get_length_m (), <, 3100);

  g_assert_true (g_file_set_contents (skein_ui_path ("newer.txt"), CONTROL_ZONE RANGE, -1, NULL));
  skein_ui_activate ("layers");
  skein_ui_click ("Replace by a Newer File…");
  skein_ui_choose_file (skein_ui_path ("newer.txt"));
  skein_ui_click ("Replace the Layer");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 2);
  g_assert_cmpuint (skein_ui_scenario ()->layers->len, ==, 1);

  skein_ui_click ("Layers");
  skein_ui_find ("newer.txt");
  skein_ui_click ("Remove Layer");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 0);
  skein_ui_click ("Undo");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 2);
  skein_ui_close ();
}

static SkeinZone *
add_zone (SkeinScenario *scenario, const char *kind, double x_m, double y_m, double radius_m)
{
  g_autofree char *id = g_strdup_printf ("zone-%u", scenario->zones->len);
  SkeinZone *zone = skein_test_add_circle (scenario, id, x_m, y_m, radius_m);

  zone->kind = g_strdup (kind);
  return zone;
}

static void
test_styles (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);

  add_zone (scenario, "building", -900, -900, 200)->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 10 };
  add_zone (scenario, "building", 900, -900, 200)->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 100 };
  for (int k = 0; k < 5; k++)
    add_zone (scenario, "CTR", -900, 900, 400 + 100 * k);
  add_zone (scenario, "P", 900, 900, 400);
  skein_ui_open_scenario (scenario);

  /* Five zones deep is no darker than one. */
  g_assert_cmphex (get_colour (-900, 700), ==, get_colour (-900, 150));
  g_assert_cmphex (get_colour (-900, 700), !=, get_colour (900, 700));
  g_assert_cmpuint (get_colour (900, -900) & 255, <, get_colour (-900, -900) & 255);

  skein_ui_click ("2 Buildings");
  g_assert_cmpuint (skein_workspace_get_selection (skein_ui_workspace ())->len, ==, 2);
  skein_ui_fill ("GtkSearchEntry", "zone-1");
  skein_ui_find ("Always · up to 100 m AGL · building");
  skein_ui_close ();
}

static void
test_real_times (void)
{
  static const char zones[] =
      "{\"features\": [{\"identifier\": \"SHOW\", \"name\": \"Air Show\", \"restriction\": \"PROHIBITED\", "
      "\"applicability\": [{\"permanent\": \"NO\", \"startDateTime\": \"2030-04-01T10:00:00Z\", \"endDateTime\": \"2030-04-01T12:00:00Z\"}], "
      "\"geometry\": [{\"uomDimensions\": \"M\", \"lowerLimit\": 0, \"lowerVerticalReference\": \"AGL\", \"upperLimit\": 500, \"upperVerticalReference\": \"AGL\", "
      "\"horizontalProjection\": {\"type\": \"Circle\", \"center\": [140.86, 38.31], \"radius\": 700}}]}]}";

  open_empty ();
  skein_ui_fill ("Starts", "2030-04-01 08:00 +00:00");
  skein_ui_import ("show.json", zones);
  skein_ui_plan ();
  g_assert_cmpfloat (get_length_m (), <, 3100);
  skein_ui_fill ("Starts", "2030-04-01 10:30 +00:00");
  skein_ui_find ("Out of Date");
  skein_ui_find ("10:00:00 to 12:00:00 · *");
  skein_ui_plan ();
  g_assert_cmpfloat (get_length_m (), >, 3300);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/layers/locked", test_locked);
  g_test_add_func ("/layers/commands", test_commands);
  g_test_add_func ("/layers/styles", test_styles);
  g_test_add_func ("/layers/real-times", test_real_times);
  return skein_ui_run ();
}
