/* Opening, judging and exporting in the real window. */

#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "formats/document/skein-document.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

static void
add_flight (SkeinScenario *scenario, const char *id, double x_m, double y_m, double depart_s)
{
  SkeinFlight *flight = skein_flight_new (id);
  SkeinWaypoint waypoints[] = {
    skein_test_waypoint (-x_m, -y_m, 0, depart_s),
    skein_test_waypoint (-x_m, -y_m, 50, depart_s + 20),
    skein_test_waypoint (x_m, y_m, 50, depart_s + 120),
    skein_test_waypoint (x_m, y_m, 0, depart_s + 140),
  };

  skein_test_add_operation (scenario, id, -x_m, -y_m, x_m, y_m);
  g_array_append_vals (flight->waypoints, waypoints, G_N_ELEMENTS (waypoints));
  g_ptr_array_add (scenario->flights, flight);
}

/* Two flights that cross at the centre, the second @gap_s later. It declares no conflict. */
static SkeinScenario *
new_crossing (double gap_s)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);

  add_flight (scenario, "east", 500, 0, 0);
  add_flight (scenario, "north", 0, 500, gap_s);
  return scenario;
}

static void
test_undeclared_conflict (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_ui_path ("unsafe.json"));
  g_autoptr (SkeinScenario) exported = NULL;

  skein_ui_open_scenario (new_crossing (0));
  skein_ui_find ("1 Conflict");
  g_assert_null (skein_ui_lookup ("No Conflicts"));
  skein_ui_keys ("F9 F8");
  skein_ui_find ("GtkListView");
  g_assert_null (skein_ui_lookup ("Filter and Sort"));
  skein_ui_screenshot ("conflict");
  skein_ui_keys ("ctrl+j");
  skein_ui_click ("Export Anyway");
  skein_ui_choose_file (g_file_peek_path (file));
  exported = skein_document_load (file, NULL, NULL);
  g_assert_cmpuint (exported->conflicts->len, ==, 1);
  skein_ui_close ();
}

static void
test_fault_and_rejection (void)
{
  SkeinScenario *scenario = new_crossing (60);
  SkeinFlight *rejected = skein_flight_new ("walled-in");

  ((SkeinOperation *)scenario->operations->pdata[0])->speed_mps = 5;
  skein_ui_open_scenario (scenario);
  skein_ui_find ("1 Fault");

  scenario = new_crossing (60);
  skein_test_add_operation (scenario, "walled-in", 0, 0, 100, 100);
  rejected->rejected = g_strdup ("No way out.");
  g_ptr_array_add (scenario->flights, rejected);
  skein_workspace_replace (skein_ui_workspace (), scenario);
  skein_ui_find ("1 Rejected");
  skein_ui_close ();
}

static void
add_unflown (SkeinScenario *scenario, const char *id, gboolean gave_up)
{
  SkeinFlight *flight = skein_flight_new (id);

  skein_test_add_operation (scenario, id, 0, 0, 100, 100);
  flight->rejected = g_strdup (gave_up ? "Out of steps." : "No way out.");
  flight->gave_up = gave_up;
  g_ptr_array_add (scenario->flights, flight);
}

static void
test_gave_up (void)
{
  SkeinScenario *scenario = new_crossing (60);
  const SkeinReview *review;

  add_unflown (scenario, "hard", TRUE);
  skein_ui_open_scenario (scenario);
  skein_ui_find ("1 Undecided");

  scenario = new_crossing (60);
  add_unflown (scenario, "hard", TRUE);
  add_unflown (scenario, "walled-in", FALSE);
  skein_workspace_replace (skein_ui_workspace (), scenario);
  skein_ui_find ("1 Rejected · 1 Undecided");
  skein_ui_activate ("show-problems");
  skein_ui_find ("Undecided, so it may yet be possible: Out of steps.");
  skein_ui_find ("Rejected: No way out.");
  skein_ui_screenshot ("undecided");
  review = skein_ui_part ("review");
  g_assert_cmpuint (review->routes->counts[SKEIN_OUTCOME_GAVE_UP], ==, 1);
  g_assert_cmpuint (review->routes->counts[SKEIN_OUTCOME_REJECTED], ==, 1);
  skein_ui_close ();
}

static void
test_outdated_plan (void)
{
  SkeinScenario *edited;

  skein_ui_open_scenario (new_crossing (60));
  skein_ui_find ("No Conflicts");
  edited = skein_scenario_copy (skein_ui_scenario ());
  skein_test_add_circle (edited, "new", 0, 0, 100);
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Add Zone");
  skein_ui_find ("Out of Date");
  skein_ui_keys ("ctrl+j");
  skein_ui_find ("The Plan Is Out of Date");
  g_assert_null (skein_ui_lookup ("Export Anyway"));
  skein_ui_click ("Cancel");
  skein_ui_keys ("ctrl+z");
  skein_ui_find ("No Conflicts");
  skein_ui_close ();
}

static void
test_bad_file (void)
{
  g_file_set_contents (skein_ui_path ("bad.json"), "{\"format\": <b>", -1, NULL);
  skein_ui_open (skein_ui_path ("bad.json"));
  skein_ui_find ("Could Not Open the File");
  skein_ui_click ("Close");
  skein_ui_find ("Welcome to Skein");
  skein_ui_close ();
}

static void
test_example (void)
{
  SkeinWindow *window;
  int width, height;

  window = skein_ui_open (NULL);
  skein_ui_screenshot ("welcome");
  skein_ui_click ("Try the Example");
  skein_ui_find ("Izumi-Chuo Depot");
  skein_ui_settle ();
  skein_ui_assert_named ();
  skein_ui_screenshot ("example");
  gtk_widget_measure (GTK_WIDGET (window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL,
                      NULL);
  gtk_widget_measure (GTK_WIDGET (window), GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL,
                      NULL);
  g_assert_cmpint (width, <=, 1024);
  g_assert_cmpint (height, <=, 600);
  skein_ui_keys ("ctrl+comma");
  skein_ui_find ("Work Offline");
  skein_ui_screenshot ("preferences");
  skein_ui_keys ("Escape ctrl+question");
  skein_ui_find ("GtkShortcutsShortcut");
  skein_ui_screenshot ("shortcuts");
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/window/example", test_example);
  g_test_add_func ("/window/undeclared-conflict", test_undeclared_conflict);
  g_test_add_func ("/window/fault-and-rejection", test_fault_and_rejection);
  g_test_add_func ("/window/gave-up", test_gave_up);
  g_test_add_func ("/window/outdated-plan", test_outdated_plan);
  g_test_add_func ("/window/bad-file", test_bad_file);
  return skein_ui_run ();
}
