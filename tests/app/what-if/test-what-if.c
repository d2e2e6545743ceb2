/* Preparing events and rerouting for them, in the real window. */

#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "app/what-if/skein-what-if.h"
#include "formats/document/skein-document.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

static SkeinReview *
get_review (void)
{
  return skein_ui_part ("review");
}

static const SkeinEvent *
get_event (void)
{
  return ((SkeinWhatIf *)skein_ui_part ("what_if"))->event;
}

static void
open_example (void)
{
  skein_ui_open (NULL);
  skein_ui_click ("Try the Example");
  skein_ui_settle ();
}

static void
scrub (double share)
{
  GtkWidget *scale = skein_ui_find ("Playhead");

  skein_ui_drag (scale, (SkeinVec2){ gtk_widget_get_width (scale) * 0.8, 20 },
                 (SkeinVec2){ gtk_widget_get_width (scale) * share, 20 });
}

static void
draw_circle (SkeinLonLat centre, double radius_m)
{
  skein_ui_click ("Close Circle");
  skein_ui_click_map (centre);
  skein_ui_click_map (skein_geodesic_step (centre, 90, radius_m));
  skein_ui_settle ();
}

static void
reroute (void)
{
  skein_ui_click ("Reroute");
  skein_ui_find ("Take This Event Back");
  skein_ui_settle ();
}

static void
assert_same_until (const SkeinFlight *before, const SkeinFlight *after, double time_s)
{
  for (guint k = 0; k < before->waypoints->len
                    && g_array_index (before->waypoints, SkeinWaypoint, k).time_s <= time_s;
       k++)
    g_assert_cmpmem (&g_array_index (before->waypoints, SkeinWaypoint, k), sizeof (SkeinWaypoint),
                     &g_array_index (after->waypoints, SkeinWaypoint, k), sizeof (SkeinWaypoint));
}

static void
check_export (const char *path, const SkeinScenario *planned, double at_s, GHashTable *hit)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinScenario) exported = skein_document_load (file, NULL, NULL);
  g_autoptr (SkeinVerdict) verdict = skein_check (exported, NULL, NULL);
  const SkeinEventRecord *record = exported->events->pdata[0];
  const SkeinZone *closure = exported->zones->pdata[planned->zones->len];
  guint n_hit = 0;

  g_assert_cmpuint (verdict->conflicts->len + verdict->faults->len, ==, 0);
  g_assert_cmpfloat (record->at_s, ==, at_s);
  g_assert_cmpfloat (g_array_index (closure->active, SkeinSpan, 0).from, ==, at_s + 120);
  g_assert_cmpfloat (g_array_index (closure->active, SkeinSpan, 0).until, ==, at_s + 120 + 600);
  for (guint k = 0; k < record->changes->len; k++)
    n_hit += g_hash_table_contains (hit, g_array_index (record->changes, SkeinChange, k).operation);
  g_assert_cmpuint (n_hit, ==, g_hash_table_size (hit));
  for (guint k = 0; k < planned->flights->len; k++)
    assert_same_until (planned->flights->pdata[k], exported->flights->pdata[k], at_s - 0.001);
}

static void
test_plan_to_export (void)
{
  static const SkeinLonLat corners[] = {
    { 140.862, 38.331 }, { 140.876, 38.329 }, { 140.877, 38.312 }, { 140.864, 38.314 }
  };
  g_autoptr (SkeinScenario) planned = NULL;
  g_autoptr (GHashTable) hit = NULL;
  SkeinSpan span;
  double at_s;

  open_example ();
  skein_ui_plan ();
  planned = skein_scenario_ref (skein_ui_scenario ());
  span = get_review ()->routes->span;
  scrub (0.3);
  at_s = skein_ui_playhead_s ();
  g_assert_cmpfloat_with_epsilon (at_s, skein_lerp (span.from, span.until, 0.3), 30);
  skein_ui_screenshot ("review-timeline");

  skein_ui_click ("What If");
  skein_ui_click ("Close Area");
  for (guint k = 0; k < G_N_ELEMENTS (corners); k++)
    skein_ui_click_map (corners[k]);
  skein_ui_keys ("Return");
  skein_ui_fill ("Notice", "soon");
  g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("Reroute")));
  skein_ui_fill ("Notice", "2 min");
  skein_ui_fill ("Duration", "10");
  skein_ui_settle ();
  hit = g_hash_table_ref (get_review ()->hit);
  g_assert_cmpuint (g_hash_table_size (hit), >, 1);
  g_assert_true (skein_ui_scenario ()->flights->pdata[0] == planned->flights->pdata[0]);
  skein_ui_assert_named ();
  skein_ui_screenshot ("review-what-if");

  reroute ();
  g_assert_cmpstr (skein_ui_read_label ("Conflicts After"), ==, "0 conflicts");
  g_assert_cmpstr (skein_ui_read_label ("Conflicts Before"), !=, "0 conflicts");
  skein_ui_assert_named ();
  skein_ui_screenshot ("review-outcome");
  skein_ui_keys ("ctrl+j");
  skein_ui_choose_file (skein_ui_path ("rerouted.json"));
  check_export (skein_ui_path ("rerouted.json"), planned, at_s, hit);
  skein_ui_keys ("ctrl+z");
  g_assert_true (skein_ui_scenario ()->flights->pdata[0] == planned->flights->pdata[0]);
  g_assert_null (skein_ui_lookup ("Events"));
  skein_ui_close ();
}

static void
test_tools (void)
{
  const SkeinEventRecord *record;

  skein_ui_open_crossing ();
  skein_ui_plan ();
  skein_ui_click_map (skein_test_position (700, 0));
  skein_ui_click ("What If");
  skein_ui_fill ("Takes effect at", "00:09:00");
  skein_ui_click ("Emergency");
  skein_ui_find ("First select a flight that is in the air at 00:09:00");
  skein_ui_fill ("Takes effect at", "00:00:20");
  skein_ui_click ("Emergency");
  skein_ui_click ("Landing Site");
  skein_ui_click_map (skein_test_position (-1200, 500));
  skein_ui_click ("Helicopter");
  skein_ui_click_map (skein_test_position (900, 1200));
  skein_ui_click_map (skein_test_position (-900, 900));
  skein_ui_keys ("Return");
  skein_ui_fill ("Altitude", "-50");
  skein_ui_find ("Hits 1 flight\n“Helicopter 1” goes up to 50 m under the ground.");
  skein_ui_fill ("Altitude", "75");
  skein_ui_click ("Draw a New Operation");
  skein_ui_click_map (skein_test_position (-1500, -600));
  skein_ui_click_map (skein_test_position (-600, -600));
  skein_ui_keys ("Return");
  skein_ui_fill ("Takes effect at", "00:00:30");
  skein_ui_find ("Hits 1 flight");
  skein_ui_screenshot ("review-tools");
  reroute ();

  record = skein_ui_scenario ()->events->pdata[0];
  g_assert_cmpfloat (record->at_s, ==, 30);
  g_assert_cmpstr (((SkeinFlight *)skein_ui_scenario ()->flights->pdata[0])->diverted_to, ==,
                   record->added[SKEIN_ITEM_PORT]->pdata[0]);
  g_assert_cmpfloat (skein_waypoints_get_span (
                         ((SkeinTraffic *)skein_ui_scenario ()->traffic->pdata[0])->waypoints)
                         .from,
                     ==, 90);
  g_assert_cmpuint (get_review ()->routes->counts[SKEIN_OUTCOME_DIVERTED], ==, 1);
  g_assert_cmpuint (get_review ()->routes->counts[SKEIN_OUTCOME_NEW], ==, 1);
  gtk_test_accessible_assert_property (
      GTK_ACCESSIBLE (gtk_widget_get_ancestor (skein_ui_find ("Diverted"), GTK_TYPE_BUTTON)),
      GTK_ACCESSIBLE_PROPERTY_LABEL, "Diverted: 1");
  skein_ui_click ("Diverted");
  skein_ui_find ("Showing 1 of 4");
  skein_ui_close ();
}

static void
load_event (const char *text)
{
  g_assert_true (g_file_set_contents (skein_ui_path ("event.json"), text, -1, NULL));
  skein_ui_activate ("load-event");
  skein_ui_choose_file (skein_ui_path ("event.json"));
}

static void
load_closure (const char *id, double at_s, SkeinVec2 centre)
{
  SkeinLonLat position = skein_test_position (centre.x, centre.y);
  g_autofree char *text = g_strdup_printf (
      "{\"format\": \"skein-event\", \"version\": 1, \"at_s\": %.0f, \"zones\": [{\"id\": \"%s\", \"circle\": {\"center\": [%.7f, %.7f], \"radius_m\": 200}}]}",
      at_s, id, position.lon, position.lat);

  load_event (text);
}

/* The file is made to claim that all went well, though its last event is left unhandled. */
static void
save_with_false_record (const char *path)
{
  g_autoptr (SkeinScenario) forged =
      skein_step_dup_scenario (skein_ui_scenario (), (SkeinStep){ 2, TRUE });
  g_autoptr (GFile) file = g_file_new_for_path (path);

  g_assert_cmpuint (((SkeinEventRecord *)forged->events->pdata[1])->conflicts_after, ==, 0);
  g_assert_true (skein_document_save (forged, file, NULL, NULL));
}

/* Whether the map has a zone's colour near the edge of the closure north of the centre. */
static gboolean
shows_crane (void)
{
  SkeinView view = skein_map_get_view (skein_ui_map ());
  guint32 colour = skein_ui_get_pixel (skein_view_project (&view, skein_test_position (90, 920)));

  return (int)(colour >> 16 & 255) - (int)(colour & 255) > 15;
}

static void
test_event_files_and_history (void)
{
  skein_ui_open_crossing ();
  skein_ui_plan ();
  load_event ("{\"format\": \"skein-event\", \"version\": 1}");
  skein_ui_find ("Could Not Load the Event");
  skein_ui_click ("Close");
  load_closure ("<fire>", 20, (SkeinVec2){ 800, 0 });
  g_assert_cmpfloat (skein_ui_playhead_s (), ==, 20);
  reroute ();
  g_assert_cmpuint (skein_route_set_get (get_review ()->routes, 0)->old_line.n_vertices, >, 1);
  load_closure ("early", 10, (SkeinVec2){ 0, 800 });
  skein_ui_find ("The event is at 10.0 s, before the plan’s last event*");
  skein_ui_click ("Discard");
  g_assert_cmpuint (get_event ()->items[SKEIN_ITEM_ZONE]->len, ==, 0);
  load_closure ("crane", 40, (SkeinVec2){ 0, 800 });
  reroute ();
  save_with_false_record (skein_ui_path ("events.json"));
  skein_ui_close ();

  skein_ui_open (skein_ui_path ("events.json"));
  skein_ui_click ("Events");
  g_assert_cmpstr (skein_ui_read_label ("Conflicts After"), ==, "1 conflict");
  SKEIN_UI_WAIT (shows_crane ());
  skein_ui_click ("Previous Event");
  skein_ui_find ("These are the routes after “<fire>”, not the current plan");
  skein_ui_click ("Before");
  skein_ui_settle ();
  g_assert_cmpstr (skein_ui_read_label ("Conflicts After"), ==, "0 conflicts");
  g_assert_cmpuint (skein_review_get_conflicts (get_review ())->len, ==, 1);
  g_assert_cmpstr (
      ((SkeinConflict *)skein_review_get_conflicts (get_review ())->pdata[0])->between[1], ==,
      "<fire>");
  SKEIN_UI_WAIT (!shows_crane ());
  skein_ui_screenshot ("review-before");
  skein_ui_click ("Show Current Plan");
  SKEIN_UI_WAIT (shows_crane ());

  /* Committing the field returns to the last event, which has no next. */
  skein_ui_activate ("previous-event");
  skein_ui_click ("Scenario");
  skein_ui_click ("Name");
  skein_ui_type ("Typed");
  skein_ui_activate ("next-event");
  g_assert_cmpstr (skein_ui_scenario ()->name, ==, "Typed");
  g_assert_cmpuint (get_review ()->step.n_events, ==, 2);
  skein_ui_click ("Events");
  skein_ui_click ("Take This Event Back");
  skein_ui_find ("No Conflicts");
  g_assert_cmpuint (skein_ui_scenario ()->events->len, ==, 1);
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 1);
  skein_ui_close ();
}

static void
adopt (const char *title)
{
  g_autofree char *button = g_strdup_printf ("Adopt the Result of %s", title);

  skein_ui_settle ();
  skein_ui_assert_named ();
  skein_ui_screenshot ("review-compare");
  skein_ui_click (button);
  skein_ui_settle ();
}

static void
test_compare (void)
{
  skein_ui_open_crossing ();
  skein_ui_activate ("compare-solvers");
  adopt (skein_solver_get_title (SKEIN_SOLVER_ECBS));
  skein_ui_find ("No Conflicts");
  skein_ui_activate ("what-if");
  draw_circle (skein_test_position (800, 0), 300);
  skein_ui_click ("Compare…");
  adopt (skein_strategy_get_title (SKEIN_STRATEGY_REPLAN_ALL));
  g_assert_cmpstr (((SkeinEventRecord *)skein_ui_scenario ()->events->pdata[0])->strategy, ==,
                   "replan-all");
  g_assert_cmpuint (get_event ()->items[SKEIN_ITEM_ZONE]->len, ==, 0);

  /* An edit leaves nothing that calls the plan safe, or offers to reroute it. */
  skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                          SKEIN_COMMIT_EDIT, "Edit");
  skein_ui_settle ();
  g_assert_cmpstr (skein_ui_read_label ("Conflicts After"), ==, "Not checked");
  g_assert_false (g_action_group_get_action_enabled (skein_ui_actions (), "event-area"));
  g_action_group_activate_action (skein_ui_actions (), "compare-solvers", NULL);
  skein_ui_close ();
}

static void
test_reroute_options (void)
{
  SkeinRerouteOptions options = { .solver.solver = SKEIN_SOLVER_COOPERATIVE,
                                  .nearest_first = TRUE };
  g_autoptr (SkeinScenario) usual = NULL, wanted = NULL;

  skein_ui_open_crossing ();
  skein_ui_plan ();
  load_closure ("fire", 20, (SkeinVec2){ 800, 0 });
  usual = skein_reroute (skein_ui_scenario (), get_event (), &(SkeinRerouteOptions){ 0 }, NULL,
                         NULL, NULL);
  wanted = skein_reroute (skein_ui_scenario (), get_event (), &options, NULL, NULL, NULL);
  skein_ui_click ("Rerouting Options");
  skein_ui_click (skein_solver_get_purpose (SKEIN_SOLVER_COOPERATIVE));
  skein_ui_click ("Divert each drone to its nearest port");
  g_assert_true (((SkeinWhatIf *)skein_ui_part ("what_if"))->options.nearest_first);
  skein_ui_keys ("Escape ctrl+r");
  skein_ui_find ("Take This Event Back");
  g_assert_cmpfloat (skein_plan_summarise (skein_ui_scenario ()).cost_s, ==,
                     skein_plan_summarise (wanted).cost_s);
  g_assert_cmpfloat (skein_plan_summarise (usual).cost_s, !=, skein_plan_summarise (wanted).cost_s);
  skein_ui_close ();
}

static double
get_closing_s (void)
{
  const SkeinZone *zone = get_event ()->items[SKEIN_ITEM_ZONE]->pdata[0];

  return g_array_index (zone->active, SkeinSpan, 0).from - get_event ()->at_s;
}

static void
test_undo_and_save (void)
{
  skein_ui_open_crossing ();
  skein_ui_plan ();
  skein_ui_activate ("what-if");

  /* While drawing, Undo takes back a point and then the drawing, and leaves the plan. */
  skein_ui_click ("Close Area");
  skein_ui_click_map (skein_test_position (500, 500));
  skein_ui_keys ("ctrl+z");
  skein_ui_find ("Click the first corner");
  skein_ui_keys ("ctrl+z");
  g_assert_false (skein_map_is_drawing (skein_ui_map ()));
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, ==, 3);

  draw_circle (skein_test_position (800, 0), 300);
  skein_ui_fill ("Notice", "45");
  skein_ui_activate ("undo");
  g_assert_cmpfloat (get_closing_s (), ==, 60);
  skein_ui_activate ("undo");
  g_assert_null (skein_ui_lookup ("Notice"));
  skein_ui_activate ("redo");
  skein_ui_activate ("redo");
  g_assert_cmpstr (gtk_editable_get_text (GTK_EDITABLE (skein_ui_find ("Notice"))), ==, "45");

  reroute ();
  g_assert_null (skein_ui_scenario ()->what_if);
  skein_ui_activate ("undo");
  g_assert_cmpfloat (get_closing_s (), ==, 45);
  skein_ui_keys ("ctrl+q");
  skein_ui_click ("Save");
  skein_ui_answer_chooser (skein_ui_path ("prepared.json"), 1);
  SKEIN_UI_WAIT (g_file_test (skein_ui_path ("prepared.json"), G_FILE_TEST_EXISTS));
  skein_ui_close ();

  skein_ui_open (skein_ui_path ("prepared.json"));
  skein_ui_click ("What If");
  skein_ui_find ("Hits 1 flight");
  reroute ();
  skein_ui_click ("Adjust This Event and Try Again");
  skein_ui_find ("Hits 1 flight");
  g_assert_cmpfloat (get_closing_s (), ==, 45);
  g_assert_cmpuint (skein_ui_scenario ()->events->len + skein_ui_scenario ()->zones->len, ==, 0);
  skein_ui_close ();
}

/* Another program's member of that name is kept, and makes way when Skein needs the name. */
static void
test_foreign_member (void)
{
  static const char text[] =
      "{\"format\": \"skein\", \"version\": 1, \"what_if\": {\"rain\": true}}";
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text)), saved = NULL;
  g_autoptr (SkeinScenario) scenario = skein_document_parse (bytes, "", NULL), reread = NULL;

  g_assert_null (scenario->what_if);
  scenario->what_if = skein_event_new (7);
  saved = skein_document_serialize (scenario);
  reread = skein_document_parse (saved, "", NULL);
  g_assert_cmpfloat (reread->what_if->at_s, ==, 7);
  g_assert_nonnull (strstr (reread->extra, "unknown_what_if"));
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/what-if/plan-to-export", test_plan_to_export);
  g_test_add_func ("/what-if/tools", test_tools);
  g_test_add_func ("/what-if/event-files-and-history", test_event_files_and_history);
  g_test_add_func ("/what-if/reroute-options", test_reroute_options);
  g_test_add_func ("/what-if/compare", test_compare);
  g_test_add_func ("/what-if/undo-and-save", test_undo_and_save);
  g_test_add_func ("/what-if/foreign-member", test_foreign_member);
  return skein_ui_run ();
}
