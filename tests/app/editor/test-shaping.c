/* Shaping a route in the real window: via points, stops, and its own floor and ceiling. */

#include "app/editor/skein-drawing.h"
#include "model/skein-heights.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

static const SkeinOperation *
get_operation (const char *id)
{
  return skein_scenario_find (skein_ui_scenario (), SKEIN_ITEM_OPERATION, id, NULL);
}

static guint
count_stops (const char *id)
{
  guint n_stops;

  skein_operation_get_stops (get_operation (id), &n_stops);
  return n_stops;
}

static const SkeinStop *
get_stop (const char *id, guint index)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (get_operation (id), &n_stops);

  g_assert_cmpuint (index, <, n_stops);
  return &stops[index];
}

/* When the flight is at that stop, which it must be. */
static double
get_visit_s (const char *id, guint index)
{
  const GArray *waypoints = skein_ui_flight (id)->waypoints;

  for (guint k = 0; k < waypoints->len; k++)
    if (skein_geodesic_distance_m (
            skein_waypoint_position (g_array_index (waypoints, SkeinWaypoint, k)),
            get_stop (id, index)->position)
        < 0.5)
      return g_array_index (waypoints, SkeinWaypoint, k).time_s;
  g_error ("“%s” misses its stop %u", id, index);
}

static void
await_safe_plan (void)
{
  skein_ui_settle ();
  SKEIN_UI_WAIT (skein_workspace_get_plan_state (skein_ui_workspace ()) == SKEIN_PLAN_SAFE);
  skein_ui_settle ();
}

/* "round" serves a point on its way from one port to the other, and "hop" has no stop. */
static void
open_planned (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);
  SkeinOperation *round = skein_test_add_operation (scenario, "round", 0, 0, 0, 0);
  SkeinOperation *hop = skein_test_add_operation (scenario, "hop", 0, 0, 0, 0);

  skein_test_add_port (scenario, "west", -1500, -500, 1);
  skein_test_add_port (scenario, "east", 1500, -500, 1);
  round->start.port = g_strdup ("west");
  round->goal.port = g_strdup ("east");
  skein_test_set_service (round, 0, 1000, 20);
  hop->start.port = g_strdup ("east");
  hop->goal.port = g_strdup ("west");
  skein_ui_open_scenario (scenario);
  skein_ui_plan ();
}

static void
test_via_point (void)
{
  const SkeinScenario *planned;
  const SkeinFlight *other;

  open_planned ();
  planned = skein_ui_scenario ();
  other = skein_ui_flight ("hop");
  skein_ui_click_map (skein_test_position (400, 600));
  skein_ui_settle ();
  skein_ui_drag_map (skein_test_position (400, 600), skein_test_position (1200, 900));
  await_safe_plan ();
  g_assert_cmpuint (count_stops ("round"), ==, 2);
  g_assert_cmpfloat (
      skein_geodesic_distance_m (get_stop ("round", 0)->position, skein_test_position (0, 1000)), <,
      0.1);
  g_assert_true (get_stop ("round", 1)->is_via);
  g_assert_cmpfloat (get_visit_s ("round", 0), <, get_visit_s ("round", 1));
  g_assert_cmpmem (other->waypoints->data, other->waypoints->len * sizeof (SkeinWaypoint),
                   skein_ui_flight ("hop")->waypoints->data,
                   skein_ui_flight ("hop")->waypoints->len * sizeof (SkeinWaypoint));
  skein_ui_click ("Changes");
  skein_ui_find ("The last planning changed 1 of 2 flights");
  skein_ui_find ("Lands *");
  skein_ui_screenshot ("changes");

  /* The detour would still be valid without its via point. */
  skein_ui_activate ("remove-point");
  await_safe_plan ();
  g_assert_cmpfloat_with_epsilon (
      skein_waypoints_get_length_m (skein_ui_flight ("round")->waypoints),
      skein_waypoints_get_length_m (((SkeinFlight *)planned->flights->pdata[0])->waypoints), 1);
  skein_ui_keys ("ctrl+z ctrl+z");
  g_assert_true (skein_ui_scenario () == planned);

  /* Nothing of this one can move, so nothing is out of date. */
  skein_ui_click_map (skein_test_position (600, -500));
  skein_ui_keys ("ctrl+Up");
  g_assert_true (skein_ui_scenario () == planned);
  skein_ui_close ();
}

static void
drag_row (const char *from, const char *to)
{
  GtkWidget *row = skein_ui_find (from);
  graphene_point_t target;

  g_assert_true (
      gtk_widget_compute_point (skein_ui_find (to), row, &GRAPHENE_POINT_INIT (20, 8), &target));
  skein_ui_drag (row, (SkeinVec2){ 20, 8 }, (SkeinVec2){ target.x, target.y });
}

static void
test_stops (void)
{
  open_planned ();
  skein_ui_click_map (skein_test_position (400, 600));
  skein_ui_keys ("s");
  skein_ui_click_map (skein_test_position (-900, 1200));
  await_safe_plan ();
  skein_ui_fill ("Hovers for", "soon");
  g_assert_true (gtk_widget_has_css_class (skein_ui_find ("Hovers for"), "error"));
  skein_ui_fill ("Hovers for", "45");
  skein_ui_fill ("Hover height", "50");
  await_safe_plan ();
  skein_ui_click ("1. Hover for 20 s");
  skein_ui_assert_named ();
  skein_ui_screenshot ("stops");

  drag_row ("2. Hover for 45 s", "1. Hover for 20 s");
  skein_ui_find ("1. Hover for 45 s");
  await_safe_plan ();
  g_assert_cmpfloat (get_stop ("round", 0)->height_m, ==, 50);
  g_assert_cmpfloat (get_visit_s ("round", 0), <, get_visit_s ("round", 1));
  skein_ui_keys ("alt+Down");
  skein_ui_find ("2. Hover for 45 s");
  skein_ui_click ("Remove This Stop");
  await_safe_plan ();
  g_assert_true (get_operation ("round")->has_service);
  g_assert_cmpfloat (get_stop ("round", 0)->duration_s, ==, 20);
  skein_ui_close ();
}

static void
test_band (void)
{
  open_planned ();
  skein_ui_click_map (skein_test_position (600, -500));
  skein_ui_fill ("Floor", "150");
  skein_ui_find ("That leaves “hop” no room: it must stay above 150 m and below 120 m.");
  skein_ui_fill ("Floor", "90");
  skein_ui_plan ();
  g_assert_cmpfloat (skein_waypoints_at (skein_ui_flight ("hop")->waypoints, 120).altitude_m, >=,
                     90);
  skein_ui_find ("The last planning changed 1 of 2 flights");
  skein_ui_close ();
}

static double
get_mountain_m (double x_m, double y_m)
{
  return 900 * exp (-(x_m * x_m + y_m * y_m) / (600 * 600));
}

static void
test_drawn_track_follows_terrain (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2000);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SkeinLonLat));
  g_autoptr (SkeinTraffic) traffic = NULL;
  SkeinSpan span;

  skein_test_set_terrain (scenario, 50, get_mountain_m);
  g_array_append_vals (
      points, (SkeinLonLat[]){ skein_test_position (-1800, 0), skein_test_position (1800, 0) }, 2);
  traffic = skein_drawing_to_traffic (&(SkeinDrawing){ SKEIN_DRAWING_TRACK, points }, scenario, 0);
  span = skein_waypoints_get_span (traffic->waypoints);
  for (int k = 0; k <= 200; k++)
    {
      SkeinWaypoint at =
          skein_waypoints_at (traffic->waypoints, skein_lerp (span.from, span.until, k / 200.0));

      g_assert_cmpfloat_with_epsilon (
          at.altitude_m - skein_terrain_height_m (scenario->terrain, skein_waypoint_position (at)),
          75, SKEIN_FOLLOWING_SLACK_M + 1);
    }
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/shaping/via-point", test_via_point);
  g_test_add_func ("/shaping/stops", test_stops);
  g_test_add_func ("/shaping/band", test_band);
  g_test_add_func ("/shaping/drawn-track-follows-terrain", test_drawn_track_follows_terrain);
  return skein_ui_run ();
}
