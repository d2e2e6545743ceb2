/* Laying out a scenario with the pointer and the keys. */

#include "app/editor/skein-points.h"
#include "app/settings/skein-settings.h"
#include "formats/document/skein-document.h"
#include "skein-ui-test.h"
#include "support/skein-test-fleet.h"
#include "support/skein-test-support.h"

#define AT skein_test_position
#define CLICK_ERROR_M 15 /* two pixels */

static gpointer
item_at (const SkeinScenario *scenario, SkeinItemKind kind, guint index)
{
  g_assert_cmpuint (index, <, scenario->items[kind]->len);
  return scenario->items[kind]->pdata[index];
}

static SkeinZone *
first_zone (void)
{
  return item_at (skein_ui_scenario (), SKEIN_ITEM_ZONE, 0);
}

static SkeinLonLat
corner (guint index)
{
  return skein_item_get_point (&first_zone ()->item, index, NULL);
}

static void
assert_near (SkeinLonLat position, double x_m, double y_m)
{
  g_assert_cmpfloat (skein_geodesic_distance_m (position, AT (x_m, y_m)), <, CLICK_ERROR_M);
}

static void
click_all (const double (*points)[2], guint n)
{
  for (guint k = 0; k < n; k++)
    skein_ui_click_map (AT (points[k][0], points[k][1]));
}

#define CLICK(...)                                                                                 \
  click_all ((const double[][2]){ __VA_ARGS__ },                                                   \
             G_N_ELEMENTS (((const double[][2]){ __VA_ARGS__ })))

static void
go_to (const char *text)
{
  skein_ui_keys ("ctrl+l");
  skein_ui_type (text);
  skein_ui_screenshot ("go-to");
  skein_ui_keys ("Return");
}

static void
check_saved (const SkeinScenario *saved)
{
  g_autoptr (SkeinVerdict) verdict = skein_check (saved, NULL, NULL);
  const SkeinOperation *round_trip = item_at (saved, SKEIN_ITEM_OPERATION, 0),
                       *direct = item_at (saved, SKEIN_ITEM_OPERATION, 1),
                       *one_way = item_at (saved, SKEIN_ITEM_OPERATION, 2);
  const SkeinPort *depot = item_at (saved, SKEIN_ITEM_PORT, 0),
                  *other = item_at (saved, SKEIN_ITEM_PORT, 1);

  g_assert_cmpuint (saved->ports->len, ==, 2);
  g_assert_cmpuint (saved->zones->len, ==, 1);
  g_assert_cmpuint (saved->flights->len, ==, 3);
  g_assert_cmpstr (depot->item.name, ==, "Depot <&>");
  g_assert_cmpuint (depot->pads->len, ==, 4);
  assert_near (depot->position, -1500, 0);
  assert_near (other->position, 1500, 0);
  g_assert_cmpstr (round_trip->goal.port, ==, depot->item.id);
  assert_near (round_trip->service.position, 900, 700);
  g_assert_false (direct->has_service);
  g_assert_cmpstr (direct->goal.port, ==, other->item.id);
  g_assert_true (one_way->has_service);
  g_assert_cmpfloat (one_way->depart_s, ==, 300);
  g_assert_false (saved->plan_outdated);
  g_assert_cmpuint (skein_scenario_count_rejected (saved) + verdict->conflicts->len
                        + verdict->faults->len,
                    ==, 0);
  /* The zone lies between the ports, so the direct flight has to bend. */
  g_assert_cmpfloat (
      skein_waypoints_get_length_m (((SkeinFlight *)saved->flights->pdata[1])->waypoints), >, 3150);
}

static void
test_from_nothing (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_ui_path ("new.json"));
  g_autoptr (SkeinScenario) saved = NULL;
  g_autoptr (GBytes) before = NULL;
  g_autoptr (GBytes) after = NULL;

  skein_ui_open (NULL);
  skein_ui_click ("New Scenario");
  skein_ui_screenshot ("new");
  go_to ("54 S 486884 4239112");
  skein_ui_click ("Port (P)");
  CLICK ({ -1500, 0 });
  skein_ui_fill ("Name", "Depot <&>");
  skein_ui_fill ("Pads", "4");
  CLICK ({ 1500, 0 });
  skein_ui_keys ("z");
  CLICK ({ -400, -500 }, { -300, 500 }, { 400, 450 });
  skein_ui_screenshot ("drawing");
  CLICK ({ 300, -550 });
  skein_ui_keys ("Return o");
  CLICK ({ -1490, 20 }, { 900, 700 });
  skein_ui_keys ("Return");
  CLICK ({ -1500, 0 });
  /* One operation ends at this port, and the next begins there. */
  skein_ui_double_click_map (AT (1500, 0));
  CLICK ({ 0, -1200 }, { -1500, 0 });
  skein_ui_fill ("Departs", "8:05");
  skein_ui_assert_named ();
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  skein_ui_keys ("Escape ctrl+s");
  skein_ui_choose_file (g_file_peek_path (file));
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  saved = skein_document_load (file, NULL, NULL);
  check_saved (saved);

  before = skein_document_serialize (skein_ui_scenario ());
  skein_ui_keys ("ctrl+n");
  g_assert_cmpuint (skein_ui_scenario ()->ports->len, ==, 0);
  skein_ui_keys ("ctrl+o");
  skein_ui_choose_file (g_file_peek_path (file));
  skein_ui_find ("No Conflicts");
  after = skein_document_serialize (skein_ui_scenario ());
  g_assert_true (g_bytes_equal (before, after));
  skein_ui_close ();
}

static SkeinWindow *
open_small (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);

  skein_test_add_port (scenario, "depot", -1500, -1500, 1);
  skein_test_add_box (scenario, "box", -500, 500, 500, 1200);
  skein_test_add_operation (scenario, "east", -1500, 0, 1500, 0);
  skein_test_add_operation (scenario, "slow", -1500, -500, 1500, -500)->speed_mps = 8;
  return skein_ui_open_scenario (scenario);
}

static void
test_pan_places_nothing (void)
{
  SkeinMap *map = skein_window_get_map (open_small ());
  SkeinView view = skein_map_get_view (map);

  skein_ui_keys ("p");
  skein_ui_drag_map (AT (0, -1000), AT (600, -1000));
  g_assert_cmpfloat (skein_map_get_view (map).centre.x, <, view.centre.x - 50 / view.world_px);
  skein_ui_keys ("z");
  CLICK ({ 0, -900 }, { 500, -900 }, { 500, -1400 });
  skein_ui_keys ("Escape");
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_ui_close ();
}

static void
test_double_clicks (void)
{
  SkeinMap *map = skein_window_get_map (open_small ());
  double zoom = skein_map_get_zoom (map);

  skein_ui_keys ("p");
  skein_ui_double_click_map (AT (1500, -1500));
  g_assert_cmpuint (skein_ui_scenario ()->ports->len, ==, 2);
  skein_ui_keys ("z");
  CLICK ({ -500, -900 }, { 500, -900 }, { 500, -1400 }, { -500, -1400 });
  skein_ui_double_click_map (AT (-500, -900));
  g_assert_cmpuint (skein_item_count_points (item_at (skein_ui_scenario (), SKEIN_ITEM_ZONE, 1)),
                    ==, 4);
  skein_ui_keys ("c");
  CLICK ({ -1500, 1000 });
  skein_ui_double_click_map (AT (-1500, 1300));
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 3);

  /* It selects a zone by its corner, and removes a corner only of a selected one. */
  skein_ui_double_click_map (corner (0));
  g_assert_cmpuint (skein_item_count_points (&first_zone ()->item), ==, 4);
  skein_ui_double_click_map (corner (2));
  g_assert_cmpuint (skein_item_count_points (&first_zone ()->item), ==, 3);
  g_assert_cmpfloat (skein_map_get_zoom (map), ==, zoom);
  skein_ui_double_click_map (AT (1500, 1000));
  g_assert_cmpfloat_with_epsilon (skein_map_get_zoom (map), zoom + 1, 1e-9);
  skein_ui_close ();
}

static void
test_reshape (void)
{
  GtkWidget *map = GTK_WIDGET (skein_window_get_map (open_small ()));
  const SkeinScenario *original = skein_ui_scenario ();
  SkeinView view = skein_map_get_view (SKEIN_MAP (map));

  CLICK ({ 0, 800 });
  skein_ui_drag_map (AT (0, 800), AT (200, 1000));
  assert_near (corner (0), -300, 700);
  skein_ui_drag_map (corner (0), AT (-800, 400));
  assert_near (corner (0), -800, 400);
  skein_ui_drag_map (skein_geodesic_lerp (corner (1), corner (2), 0.5), AT (1200, 1000));
  assert_near (corner (2), 1200, 1000);
  skein_ui_screenshot ("zone");
  skein_ui_keys ("shift+Delete");
  g_assert_cmpuint (skein_item_count_points (&first_zone ()->item), ==, 4);

  skein_ui_move (map, skein_view_project (&view, corner (0)));
  skein_ui_xdotool ("mousedown", "1", "mousemove_relative", "40", "40", NULL);
  skein_ui_keys ("Escape");
  skein_ui_xdotool ("mousemove_relative", "10", "10", "mouseup", "1", NULL);
  assert_near (corner (0), -800, 400);
  skein_ui_keys ("ctrl+z ctrl+z ctrl+z ctrl+z");
  g_assert_true (skein_ui_scenario () == original);
  skein_ui_close ();
}

static void
test_hole (void)
{
  open_small ();
  CLICK ({ 400, 600 });
  skein_ui_xdotool ("click", "3", NULL);
  skein_ui_click ("Cut a Hole");
  CLICK ({ -200, 700 }, { 200, 700 }, { 0, 1000 }, { -200, 700 });
  g_assert_cmpuint (first_zone ()->rings->len, ==, 2);
  g_settings_set_boolean (skein_settings_get (), "use-feet", TRUE);
  skein_ui_fill ("Ceiling", "200");
  g_assert_cmpfloat (first_zone ()->ceiling.height_m, ==, 60.96);
  skein_ui_find ("Always · up to 200 ft AGL");
  CLICK ({ 40, 820 });
  g_assert_null (skein_workspace_get_selected (skein_ui_workspace ()));
  skein_ui_close ();
}

static void
test_band_leaves_ferries (void)
{
  skein_ui_open_scenario (skein_test_ferried_plan_new ());
  skein_ui_xdotool ("keydown", "shift", NULL);
  skein_ui_drag_map (AT (-300, 300), AT (1200, -300));
  skein_ui_xdotool ("keyup", "shift", NULL);
  SKEIN_UI_WAIT (skein_workspace_get_selection (skein_ui_workspace ())->len > 0);
  g_assert_cmpuint (skein_workspace_get_selection (skein_ui_workspace ())->len, ==, 4);
  skein_ui_keys ("Delete");
  SKEIN_UI_WAIT (skein_ui_scenario ()->operations->len == 0);
  skein_ui_close ();
}

static void
test_several_at_once (void)
{
  open_small ();
  skein_ui_xdotool ("keydown", "shift", NULL);
  skein_ui_drag_map (AT (-1800, 200), AT (1800, -700));
  skein_ui_xdotool ("keyup", "shift", NULL);
  skein_ui_find ("2 Operations");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (skein_ui_find ("Speed"))), ==, "");
  skein_ui_fill ("Speed", "fast");
  skein_ui_find ("Enter a number.");
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_ui_screenshot ("several");
  skein_ui_fill ("Speed", "72 km/h");
  for (guint k = 0; k < 2; k++)
    g_assert_cmpfloat (
        ((SkeinOperation *)item_at (skein_ui_scenario (), SKEIN_ITEM_OPERATION, k))->speed_mps, ==,
        20);
  skein_ui_click ("Aircraft");
  skein_ui_click ("DJI FlyCart 30");
  g_assert_cmpuint (skein_ui_scenario ()->aircraft->len, ==, 1);
  g_assert_cmpstr (
      ((SkeinOperation *)item_at (skein_ui_scenario (), SKEIN_ITEM_OPERATION, 1))->aircraft, ==,
      "flycart");
  skein_ui_keys ("ctrl+m ctrl+d");
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, ==, 4);
  skein_ui_keys ("Delete");
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, ==, 2);
  skein_ui_keys ("m");
  skein_ui_assert_named ();
  skein_ui_screenshot ("add-many");
  skein_ui_type ("12");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (skein_ui_scenario ()->operations->len == 14);
  skein_ui_close ();
}

/* Text that was typed for one item must not land on the next. */
static void
test_half_typed_field (void)
{
  open_small ();
  CLICK ({ 0, 0 });
  skein_ui_click ("Name");
  skein_ui_type ("First");
  skein_ui_click ("slow");
  g_assert_cmpstr (skein_item_get_title (item_at (skein_ui_scenario (), SKEIN_ITEM_OPERATION, 0)),
                   ==, "First");
  g_assert_cmpstr (skein_item_get_title (skein_workspace_get_selected (skein_ui_workspace ())), ==,
                   "slow");
  skein_ui_fill ("Id", "slower");
  g_assert_cmpstr (skein_workspace_get_selected (skein_ui_workspace ())->id, ==, "slower");
  skein_ui_close ();
}

static void
test_keyboard_alone (void)
{
  const SkeinScenario *scenario;

  skein_ui_open (NULL);
  skein_ui_keys ("ctrl+n");
  go_to ("Sendai");
  skein_ui_keys ("p space Right Right Right space o space Left Left Left space");
  skein_ui_keys (
      "c Up space Up space t Left space Down space Return b Left Down space Right Right Right Right Right Right Up Up Up Up Up space");
  skein_ui_keys ("ctrl+f");
  skein_ui_type ("zone");
  skein_ui_keys ("Return F2");
  skein_ui_type ("Park");
  skein_ui_keys ("ctrl+Return");
  skein_ui_settle ();
  scenario = skein_ui_scenario ();
  g_assert_cmpstr (((SkeinOperation *)item_at (scenario, SKEIN_ITEM_OPERATION, 0))->goal.port, ==,
                   "port-1");
  g_assert_cmpstr (first_zone ()->item.name, ==, "Park");
  g_assert_cmpfloat (first_zone ()->radius_m, >, 100);
  g_assert_cmpuint (scenario->traffic->len, ==, 1);
  g_assert_true (scenario->airspace.has_bounds);
  g_assert_cmpuint (scenario->flights->len, ==, 1);
  skein_ui_close ();
}

static double
get_first_route_m (void)
{
  return skein_waypoints_get_length_m (
      ((SkeinFlight *)skein_ui_scenario ()->flights->pdata[0])->waypoints);
}

static void
test_routes_follow_a_drag (void)
{
  GtkWidget *map = GTK_WIDGET (skein_window_get_map (open_small ()));
  SkeinView view;
  double straight_m;

  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  skein_ui_settle ();
  view = skein_map_get_view (SKEIN_MAP (map));
  straight_m = get_first_route_m ();
  g_settings_set_boolean (skein_settings_get (), "auto-plan", TRUE);
  CLICK ({ 0, 850 });
  skein_ui_xdotool ("mousedown", "1", NULL);
  skein_ui_move (map, skein_view_project (&view, AT (0, 0)));
  SKEIN_UI_WAIT (get_first_route_m () > straight_m + 50);
  skein_ui_xdotool ("mouseup", "1", NULL);
  skein_ui_find ("No Conflicts");
  skein_ui_keys ("ctrl+z");
  g_assert_cmpfloat (get_first_route_m (), ==, straight_m);
  skein_ui_close ();
}

static void
test_problem_while_editing (void)
{
  open_small ();
  skein_ui_drag_map (AT (-1500, -1500), AT (0, 800));
  skein_ui_find ("The port is in or too near the zone “box”.");
  skein_ui_screenshot ("problem");
  skein_ui_keys ("ctrl+z");
  SKEIN_UI_WAIT (skein_ui_lookup ("The port is in*") == NULL);
  skein_ui_close ();
}

static void
click_corners (double north_m)
{
  skein_ui_click_map (skein_test_position (-300, north_m - 200));
  skein_ui_click_map (skein_test_position (300, north_m - 200));
  skein_ui_click_map (skein_test_position (0, north_m + 200));
}

/* It looks like a zone, and a plan straight through it would be called safe. */
static void
test_zone_without_enter (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1500);

  skein_test_add_operation (scenario, "across", -1000, 0, 1000, 0);
  skein_ui_open_scenario (scenario);
  skein_ui_keys ("z");
  click_corners (0);
  skein_ui_keys ("Escape z");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 0);
  click_corners (600);
  skein_ui_keys ("z");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 1);
  click_corners (0);
  skein_ui_plan ();
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 2);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  skein_test_set_centre ((SkeinLonLat){ 140.85, 38.3 });
  g_test_add_func ("/authoring/from-nothing", test_from_nothing);
  g_test_add_func ("/authoring/pan-places-nothing", test_pan_places_nothing);
  g_test_add_func ("/authoring/double-clicks", test_double_clicks);
  g_test_add_func ("/authoring/reshape", test_reshape);
  g_test_add_func ("/authoring/hole", test_hole);
  g_test_add_func ("/authoring/several-at-once", test_several_at_once);
  g_test_add_func ("/authoring/band-leaves-ferries", test_band_leaves_ferries);
  g_test_add_func ("/authoring/half-typed-field", test_half_typed_field);
  g_test_add_func ("/authoring/keyboard-alone", test_keyboard_alone);
  g_test_add_func ("/authoring/routes-follow-a-drag", test_routes_follow_a_drag);
  g_test_add_func ("/authoring/problem-while-editing", test_problem_while_editing);
  g_test_add_func ("/authoring/zone-without-enter", test_zone_without_enter);
  return skein_ui_run ();
}
