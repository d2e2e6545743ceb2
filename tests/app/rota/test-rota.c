/* A fleet of drones, as a user meets it in the window. */

#include "skein-ui-test.h"

#include "app/rota/skein-schedule-chart.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

static void
add_order (SkeinScenario *scenario,
           const char *id,
           const char *from,
           const char *to,
           double depart_s)
{
  SkeinOperation *operation = skein_test_add_operation (scenario, id, 0, 0, 0, 0);
  const SkeinPort *start = skein_scenario_find (scenario, SKEIN_ITEM_PORT, from, NULL);
  const SkeinPort *goal = skein_scenario_find (scenario, SKEIN_ITEM_PORT, to, NULL);

  operation->start = (SkeinPlace){ .port = g_strdup (from), .position = start->position };
  operation->goal = (SkeinPlace){ .port = g_strdup (to), .position = goal->position };
  operation->depart_s = depart_s;
  operation->max_delay_s = 7200;
}

/* Three orders go one way, so fewer than three drones at the depot need ferries. */
static SkeinScenario *
new_day (guint n_drones)
{
  SkeinScenario *scenario = skein_test_scenario_new (1500);
  SkeinAircraft *type;

  skein_test_add_port (scenario, "depot", -600, 0, 2);
  skein_test_add_port (scenario, "clinic", 600, 0, 1);
  add_order (scenario, "blood", "depot", "clinic", 0);
  add_order (scenario, "serum", "depot", "clinic", 60);
  add_order (scenario, "swabs", "depot", "clinic", 120);
  type = skein_test_equip (scenario,
                           (SkeinBuffer){ .horizontal_m = 10, .vertical_m = 5, .time_s = 1 });
  type->name = g_strdup ("Courier");
  skein_scenario_set_drone_count (scenario, type->id, "depot", n_drones);
  return scenario;
}

static const SkeinAirframe *
get_drone (guint number)
{
  g_assert_cmpuint (number, <, skein_ui_scenario ()->drones->len);
  return skein_ui_scenario ()->drones->pdata[number];
}

static SkeinScheduleChart *
get_chart (void)
{
  return SKEIN_SCHEDULE_CHART (skein_ui_find ("Schedule Chart"));
}

static const SkeinBar *
get_bar (const char *id)
{
  const SkeinBar *bar = skein_schedule_find (skein_schedule_chart_get_schedule (get_chart ()), id);

  g_assert_nonnull (bar);
  return bar;
}

static SkeinVec2
locate (const char *id, guint row)
{
  return skein_schedule_chart_locate (get_chart (), row,
                                      (get_bar (id)->span_s.from + get_bar (id)->span_s.until) / 2);
}

static gboolean
is_selected (const char *id)
{
  const SkeinItem *item = skein_workspace_get_selected (skein_ui_workspace ());

  return item != NULL && g_str_equal (item->id, id);
}

static gboolean
is_flown_by (const char *id, const char *drone)
{
  return !skein_ui_scenario ()->plan_outdated
         && g_strcmp0 (skein_ui_flight (id)->drone, drone) == 0;
}

static void
test_adding (void)
{
  skein_ui_open_scenario (new_day (0));
  skein_ui_plan ();
  g_assert_null (skein_ui_lookup ("Schedule"));
  g_assert_false (g_action_group_get_action_enabled (skein_ui_actions (), "fleet-size"));

  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_PORT, "depot");
  skein_ui_click ("Add Drones");
  SKEIN_UI_WAIT (skein_ui_scenario ()->drones->len == 1);
  skein_ui_type ("3");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (skein_ui_scenario ()->drones->len == 3);
  skein_ui_fill ("Turnaround", "soon");
  skein_ui_find ("Enter a*");
  skein_ui_fill ("Turnaround", "5");
  SKEIN_UI_WAIT (get_drone (0)->turnaround_s == 300 && get_drone (2)->turnaround_s == 300);

  gtk_widget_activate_action (skein_ui_find ("Whose Times to Change"), "drones.choose", "s",
                              get_drone (1)->id);
  skein_ui_fill ("Ready at", "00:10");
  SKEIN_UI_WAIT (get_drone (1)->ready_s == 600);
  g_assert_cmpfloat (get_drone (0)->ready_s + get_drone (2)->ready_s, ==, 0);
  skein_ui_assert_named ();
  skein_ui_screenshot ("rota-port");
  skein_ui_click ("Remove This Drone");
  SKEIN_UI_WAIT (skein_ui_scenario ()->drones->len == 2);
  g_assert_cmpfloat (get_drone (0)->ready_s + get_drone (1)->ready_s, ==, 0);

  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "blood");
  skein_ui_fill ("Drone", "nobody");
  skein_ui_find ("There is no drone “nobody”.");
  skein_ui_fill ("Drone", get_drone (1)->id);
  skein_ui_plan ();
  g_assert_true (is_flown_by ("blood", get_drone (1)->id));
  skein_ui_find ("2 drones · 1 ferry");
  skein_ui_close ();
}

static void
test_schedule (void)
{
  g_autoptr (SkeinScenario) before = NULL;
  GtkWidget *chart;
  guint row;

  skein_ui_open_scenario (new_day (2));
  skein_ui_shrink ();
  skein_ui_plan ();
  before = skein_scenario_ref (skein_ui_scenario ());
  chart = GTK_WIDGET (get_chart ());
  row = get_bar ("serum")->row;

  skein_ui_click_at (chart, locate ("serum", row));
  SKEIN_UI_WAIT (is_selected ("serum"));
  skein_ui_find ("Drone “*");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (skein_ui_playhead_s () == get_bar ("serum")->span_s.from);
  skein_ui_assert_named ();
  skein_ui_screenshot ("rota-schedule");
  g_assert_cmpint (gtk_widget_get_height (GTK_WIDGET (gtk_widget_get_root (chart))), <=, 600);

  skein_ui_drag (chart, locate ("serum", row), locate ("serum", 1 - row));
  SKEIN_UI_WAIT (is_flown_by ("serum", get_drone (1 - row)->id));
  skein_ui_find ("No Conflicts");
  /* It is not left to the end of that drone's day. */
  g_assert_cmpfloat (skein_test_get_landing_s (skein_ui_scenario (), "serum"), <,
                     skein_test_get_landing_s (before, "swabs") + 1);
  g_assert_true (is_selected ("serum"));
  skein_ui_keys ("ctrl+z");
  SKEIN_UI_WAIT (skein_ui_scenario () == before);
  skein_ui_settle ();

  skein_ui_keys (row == 0 ? "ctrl+g shift+Down Return" : "ctrl+g shift+Up Return");
  SKEIN_UI_WAIT (is_flown_by ("serum", get_drone (1 - row)->id));
  skein_ui_keys ("ctrl+z");
  SKEIN_UI_WAIT (skein_ui_scenario () == before);
  skein_ui_settle ();

  /* The last order waits for a ferry, which can be looked at but not changed. */
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "swabs");
  skein_ui_keys ("Left");
  skein_ui_find ("Ferry of “*");
  skein_ui_keys ("Delete");
  skein_ui_settle ();
  g_assert_true (skein_ui_scenario () == before);

  skein_ui_click ("By Pad");
  SKEIN_UI_WAIT (skein_schedule_chart_get_schedule (get_chart ())->rows->len == 3);
  g_assert_cmpuint (
      skein_schedule_get_row (skein_schedule_chart_get_schedule (get_chart ()), 2)->bars->len, ==,
      4);

  skein_ui_keys ("ctrl+t");
  skein_ui_find ("3 operations");
  skein_ui_find (get_drone (0)->id);
  skein_ui_close ();
}

static void
test_questions (void)
{
  skein_ui_open_scenario (new_day (1));
  skein_ui_activate ("fleet-size");
  skein_ui_find ("An operation waits *");
  skein_ui_assert_named ();
  skein_ui_screenshot ("rota-sizes");
  skein_ui_click ("Use 3 Drones");
  SKEIN_UI_WAIT (skein_scenario_count_drones (skein_ui_scenario (), NULL, "depot") == 3);

  skein_ui_activate ("compare-solvers");
  skein_ui_screenshot ("rota-compare");
  skein_ui_click ("Adopt the Result of Token Passing");
  skein_ui_find ("3 drones · 0 ferries");
  skein_ui_close ();
}

static void
load_event (const char *text)
{
  g_autofree char *json = skein_test_quote (text);

  g_assert_true (g_file_set_contents (skein_ui_path ("event.json"), json, -1, NULL));
  skein_ui_activate ("load-event");
  skein_ui_choose_file (skein_ui_path ("event.json"));
}

/* Neither an emergency that is misspelt nor a grounding may vanish without a word. */
static void
test_emergency_is_not_lost (void)
{
  skein_ui_open_scenario (new_day (3));
  skein_ui_plan ();
  load_event ("{'format': 'skein-event', 'version': 1, 'at_s': 30, 'emergency': ['blood']}");
  skein_ui_find ("These members have no effect*");
  skein_ui_keys ("Escape");
  load_event ("{'format': 'skein-event', 'version': 1, 'at_s': 30, 'emergencies': ['blood']}");
  skein_ui_click ("Reroute");
  skein_ui_find ("Take This Event Back");
  skein_ui_click ("Plan");
  skein_assert_contains (gtk_label_get_text (GTK_LABEL (skein_ui_find ("This plan was rerouted*"))),
                         "no longer be grounded");
  skein_ui_close ();
}

static void
test_schedule_covers_nothing (void)
{
  SkeinView view;

  skein_ui_open_scenario (new_day (3));
  skein_ui_plan ();
  skein_ui_find ("Schedule Chart");
  SKEIN_UI_WAIT (
      (view = skein_map_get_view (skein_ui_map ()),
       skein_view_project (&view, skein_test_position (0, 1500)).y > 0
           && skein_view_project (&view, skein_test_position (0, -1500)).y < view.height));
  skein_ui_close ();
}

static void
test_deleted_with_port (void)
{
  skein_ui_open_scenario (new_day (3));
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_PORT, "depot");
  skein_ui_activate ("delete");
  skein_ui_find ("“depot” deleted, with 3 drones");
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/rota/adding", test_adding);
  g_test_add_func ("/rota/schedule", test_schedule);
  g_test_add_func ("/rota/questions", test_questions);
  g_test_add_func ("/rota/emergency-is-not-lost", test_emergency_is_not_lost);
  g_test_add_func ("/rota/deleted-with-port", test_deleted_with_port);
  g_test_add_func ("/rota/schedule-covers-nothing", test_schedule_covers_nothing);
  return skein_ui_run ();
}
