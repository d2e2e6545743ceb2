/* Aircraft types and buffers, as a user meets them in the window. */

#include "model/skein-aircraft-presets.h"
#include "skein-ui-test.h"

#include "app/editor/skein-type-edits.h"
#include "support/skein-test-support.h"

static const SkeinAircraft *
get_type_at (guint index)
{
  g_assert_cmpuint (index, <, skein_ui_scenario ()->aircraft->len);
  return skein_ui_scenario ()->aircraft->pdata[index];
}

static const SkeinOperation *
get_operation (guint index)
{
  return skein_ui_scenario ()->operations->pdata[index];
}

static void
open_two_spheres (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);

  skein_test_add_operation (scenario, "east", -400, 0, 400, 0);
  skein_test_add_operation (scenario, "north", 0, -400, 0, 400);
  skein_ui_open_scenario (scenario);
}

static void
close_dialog (void)
{
  skein_ui_keys ("Escape");
  SKEIN_UI_WAIT (skein_ui_lookup ("Add Type") == NULL);
}

static void
test_spheres_are_offered_a_type (void)
{
  open_two_spheres ();
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  skein_ui_click ("No margin for timing");
  skein_ui_find ("2 flights have no aircraft type, and so no margin for timing*");
  skein_ui_screenshot ("types-verdict-spheres");
  skein_ui_click ("Give Them a Type…");
  skein_ui_find ("The stock parameters of ArduCopter*");
  skein_ui_screenshot ("types-presets");
  skein_ui_click ("ArduPilot Quadcopter");
  SKEIN_UI_WAIT (skein_ui_scenario ()->aircraft->len == 1);
  g_assert_false (skein_ui_scenario ()->plan_outdated);
  skein_ui_screenshot ("types-dialog");
  skein_ui_assert_named ();
  skein_ui_click ("Give Them This Type");
  g_assert_cmpuint (skein_scenario_count_of_type (skein_ui_scenario (), "quad"), ==, 2);
  g_assert_true (skein_ui_scenario ()->plan_outdated);
  g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("A type that operations use*")));
  close_dialog ();

  skein_ui_keys ("F5");
  skein_ui_click ("Margins: 10 m, 5 m, 3 s");
  skein_ui_find ("Each flight is checked with margins of 10 m sideways*");
  g_assert_null (skein_ui_lookup ("Give Them a Type…"));
  skein_ui_screenshot ("types-verdict");
  skein_ui_keys ("Escape");
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "east");
  skein_workspace_set_playhead_s (skein_ui_workspace (), 50);
  skein_ui_settle ();
  skein_ui_screenshot ("types-flight");
  skein_ui_close ();
}

static void
open_editor (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);

  skein_edit_add_type (scenario, skein_preset_new_aircraft (SKEIN_PRESET_ARDUPILOT));
  skein_test_add_operation (scenario, "east", -400, 0, 400, 0)->aircraft = g_strdup ("quad");
  skein_ui_open_scenario (scenario);
  skein_ui_click ("Aircraft Types…");
}

static void
test_editing (void)
{
  open_editor ();
  skein_ui_fill ("Sideways", "50 ft");
  g_assert_cmpfloat (get_type_at (0)->buffer.horizontal_m, ==, 15.24);
  skein_ui_fill ("Jerk", "2.5");
  g_assert_cmpfloat (get_type_at (0)->motion.jerk_mps3, ==, 2.5);
  skein_ui_screenshot ("types-motion");

  skein_ui_keys ("ctrl+z");
  g_assert_true (skein_aircraft_has_stock_motion (get_type_at (0)));
  skein_ui_click ("Undo Change of Type");
  g_assert_cmpfloat (get_type_at (0)->buffer.horizontal_m, ==, 10);
  g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("Undo Change of Type")));
  skein_ui_click ("Redo Change of Type");
  skein_ui_click ("Redo Change of Type");
  g_assert_cmpfloat (get_type_at (0)->motion.jerk_mps3, ==, 2.5);
  skein_ui_click ("Reset Motion");
  g_assert_true (skein_aircraft_has_stock_motion (get_type_at (0)));

  skein_ui_click ("Duplicate Type");
  g_assert_cmpstr (get_type_at (1)->id, ==, "quad-2");
  skein_ui_click ("Delete Type");
  g_assert_cmpuint (skein_ui_scenario ()->aircraft->len, ==, 1);
  close_dialog ();
  skein_ui_close ();
}

static void
test_refusals (void)
{
  GtkWindow *dialog;

  open_editor ();
  dialog = GTK_WINDOW (gtk_widget_get_root (skein_ui_find ("Add Type")));
  skein_ui_fill ("Early or late", "1 h");
  skein_ui_find ("The most is 600 s.");
  gtk_window_close (dialog);
  skein_ui_find ("The most is 600 s.");
  skein_ui_keys ("Escape");
  SKEIN_UI_WAIT (skein_ui_lookup ("The most is 600 s.") == NULL);
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));

  g_assert_null (skein_ui_lookup ("This buffer is too small*"));
  skein_ui_fill ("Early or late", "0");
  skein_ui_find ("This buffer is too small*");

  skein_ui_fill ("Capacity", "400");
  skein_ui_find ("A capacity needs a mass and a power*");
  skein_ui_fill ("Power", "8: 480; 0: 520");
  skein_ui_find ("Each airspeed must be higher*");
  skein_ui_screenshot ("types-refusal");
  skein_ui_fill ("Power", "0: 520; 8: 480");
  skein_ui_fill ("Mass", "4");
  skein_ui_fill ("Capacity", "400");
  skein_ui_fill ("Reserve", "25");
  g_assert_cmpfloat (skein_aircraft_get_usable_wh (get_type_at (0)), ==, 300);
  g_assert_cmpfloat (skein_aircraft_get_power_w (get_type_at (0), 4, 0, 0), ==, 500);
  close_dialog ();
  skein_ui_close ();
}

static void
test_choosing_in_the_inspector (void)
{
  open_two_spheres ();
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "north");
  skein_ui_click ("Aircraft");
  skein_ui_click ("DJI FlyCart 30");
  skein_ui_fill ("Payload", "20 kg");
  g_assert_null (skein_ui_lookup ("Safety radius"));
  g_assert_null (get_operation (0)->aircraft);
  g_assert_cmpstr (get_operation (1)->aircraft, ==, get_type_at (0)->id);
  g_assert_cmpfloat (get_operation (1)->payload_kg, ==, 20);
  skein_ui_screenshot ("types-inspector");

  skein_ui_click ("Aircraft");
  skein_ui_click ("No Type (a Sphere)");
  skein_ui_find ("Safety radius");
  g_assert_null (get_operation (1)->aircraft);
  skein_ui_close ();
}

static void
test_new_scenario_has_a_type (void)
{
  skein_ui_open (NULL);
  skein_ui_click ("New Scenario");
  SKEIN_UI_WAIT (skein_ui_scenario ()->aircraft->len == 1);
  skein_map_show_bounds (skein_ui_part ("map"), (SkeinBounds){ 140.85, 38.30, 140.87, 38.32 });
  skein_ui_settle ();
  skein_ui_keys ("ctrl+m o");
  skein_ui_click_map (skein_test_position (-300, 0));
  skein_ui_double_click_map (skein_test_position (300, 0));
  SKEIN_UI_WAIT (skein_ui_scenario ()->operations->len == 1);
  g_assert_cmpstr (get_operation (0)->aircraft, ==, get_type_at (0)->id);
  skein_ui_keys ("F5");
  skein_ui_find ("Margins: 10 m, 5 m, 3 s");
  skein_ui_close ();
}

static SkeinBuffer
get_traffic_buffer (void)
{
  return skein_traffic_get_buffer (skein_ui_scenario ()->traffic->pdata[0]);
}

static void
test_helicopter (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (3000);
  SkeinView view;
  SkeinVec2 beside;
  guint32 tinted;

  skein_ui_open_scenario (scenario);
  skein_ui_keys ("ctrl+m t");
  skein_ui_click_map (skein_test_position (-1500, 0));
  skein_ui_double_click_map (skein_test_position (1500, 0));
  SKEIN_UI_WAIT (skein_ui_scenario ()->traffic->len == 1);
  g_assert_true (skein_buffer_equal (get_traffic_buffer (), skein_buffer_well_clear ()));
  skein_ui_find ("Well Clear");
  skein_ui_settle ();
  skein_ui_screenshot ("types-helicopter");
  view = skein_map_get_view (skein_ui_part ("map"));
  beside = skein_view_project (&view, skein_test_position (700, 400));
  tinted = skein_ui_get_pixel (beside);

  skein_ui_fill ("Sideways", "150");
  skein_ui_find ("Custom Buffer");
  skein_ui_settle ();
  g_assert_cmphex (skein_ui_get_pixel (beside), !=, tinted);
  skein_ui_click ("Kept clear");
  skein_ui_click ("Sphere");
  g_assert_true (skein_buffer_equal (get_traffic_buffer (), skein_buffer_sphere (150)));
  skein_ui_click ("Kept clear");
  skein_ui_click ("Well Clear");
  g_assert_true (skein_buffer_equal (get_traffic_buffer (), skein_buffer_well_clear ()));
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/types/spheres-are-offered-a-type", test_spheres_are_offered_a_type);
  g_test_add_func ("/types/editing", test_editing);
  g_test_add_func ("/types/refusals", test_refusals);
  g_test_add_func ("/types/choosing-in-the-inspector", test_choosing_in_the_inspector);
  g_test_add_func ("/types/new-scenario-has-a-type", test_new_scenario_has_a_type);
  g_test_add_func ("/types/helicopter", test_helicopter);
  return skein_ui_run ();
}
