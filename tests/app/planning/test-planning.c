/* The Plan button and its menu. */

#include "formats/document/skein-document.h"
#include "pathfinding/skein-plan.h"
#include "skein-ui-test.h"

#include "app/editor/skein-type-edits.h"
#include "model/skein-differences.h"
#include "reroute/skein-reroute.h"
#include "support/skein-test-support.h"

static void
plan_example (void)
{
  skein_ui_open (NULL);
  skein_ui_click ("Try the Example");
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
}

static void
test_plan_and_export (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_ui_path ("plan.json"));
  g_autoptr (SkeinScenario) exported = NULL;
  g_autoptr (SkeinVerdict) verdict = NULL;

  plan_example ();
  skein_ui_screenshot ("planned");
  skein_ui_keys ("ctrl+j");
  skein_ui_choose_file (g_file_peek_path (file));
  exported = skein_document_load (file, NULL, NULL);
  verdict = skein_check (exported, NULL, NULL);
  g_assert_cmpuint (exported->flights->len, ==, skein_ui_scenario ()->operations->len);
  g_assert_cmpuint (skein_scenario_count_rejected (exported) + verdict->conflicts->len
                        + verdict->faults->len,
                    ==, 0);
  skein_ui_keys ("ctrl+z");
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, ==, 0);
  skein_ui_close ();
}

/* The total that the progress bar shows; NAN until it shows one. */
static double
read_cost_s (void)
{
  GtkWidget *label = skein_ui_lookup ("Improving · Total time*");

  return label != NULL
             ? g_ascii_strtod (strrchr (gtk_label_get_text (GTK_LABEL (label)), '(') + 1, NULL)
             : NAN;
}

static void
test_improve (void)
{
  double cost_s, shown_s;

  skein_ui_open_scenario (skein_ui_new_crowded_plan ());
  cost_s = skein_plan_summarise (skein_ui_scenario ()).cost_s;
  skein_ui_keys ("ctrl+shift+Return");
  SKEIN_UI_WAIT ((shown_s = read_cost_s ()) < cost_s - 2);
  skein_ui_find ("No Conflicts");
  skein_ui_click ("Stop");
  skein_ui_settle ();
  g_assert_cmpstr (skein_workspace_get_undo_label (skein_ui_workspace ()), ==, "Improve");
  g_assert_cmpfloat (skein_plan_summarise (skein_ui_scenario ()).cost_s, <=, shown_s + 1);
  skein_ui_find ("No Conflicts");

  skein_ui_keys ("ctrl+z");
  skein_ui_settle ();
  skein_ui_keys ("ctrl+shift+Return");
  skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                          SKEIN_COMMIT_EDIT, "Edit");
  g_assert_true (g_cancellable_is_cancelled (
      skein_job_get_enough (skein_workspace_get_job (skein_ui_workspace (), SKEIN_JOB_PLAN))));
  skein_ui_find ("The scenario was edited meanwhile*");
  skein_ui_find ("Out of Date");
  skein_ui_close ();
}

/* The voxel solvers refuse those. */
static void
drop_drones_and_wind (void)
{
  SkeinScenario *edited = skein_scenario_copy (skein_ui_scenario ());

  g_ptr_array_set_size (edited->drones, 0);
  skein_scenario_set_wind (edited, NULL);
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Edit");
}

/* They refuse autopilots too. */
static void
drop_autopilots (void)
{
  SkeinScenario *edited = skein_scenario_copy (skein_ui_scenario ());

  for (guint k = 0; k < edited->aircraft->len; k++)
    {
      SkeinAircraft *type = skein_aircraft_copy (edited->aircraft->pdata[k]);

      type->autopilot = SKEIN_AUTOPILOT_NONE;
      skein_edit_replace_type (edited, k, type);
    }
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Edit");
}

static void
test_solver_and_cancel (void)
{
  SkeinWindow *window = skein_ui_open (NULL);

  skein_ui_click ("Try the Example");
  skein_ui_settle ();
  drop_drones_and_wind ();
  gtk_widget_activate_action (GTK_WIDGET (window), "win.plan", NULL);
  skein_workspace_cancel_job (skein_ui_workspace (), SKEIN_JOB_PLAN);
  skein_ui_click ("Planning Options");
  skein_ui_click ("Solver");
  skein_ui_click (skein_solver_get_purpose (SKEIN_SOLVER_ASTAR));
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, ==, 0);
  skein_ui_keys ("Escape F5");
  skein_ui_find ("The solver “astar” takes aircraft to change speed at once*");
  skein_ui_keys ("Escape");
  SKEIN_UI_WAIT (skein_ui_lookup ("The solver “astar”*") == NULL);
  drop_autopilots ();
  skein_ui_click ("Plan");
  /* This solver ignores the other drones, and the window must say so. */
  SKEIN_UI_WAIT (skein_workspace_get_plan_state (skein_ui_workspace ()) == SKEIN_PLAN_UNSAFE);
  skein_ui_close ();
}

static void
test_edit_while_planning (void)
{
  SkeinWindow *window = skein_ui_open (NULL);

  skein_ui_click ("Try the Example");
  skein_ui_settle ();
  gtk_widget_activate_action (GTK_WIDGET (window), "win.plan", NULL);
  skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                          SKEIN_COMMIT_EDIT, "Edit");
  skein_ui_find ("The scenario was edited meanwhile*");
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, ==, 0);
  skein_ui_close ();
}

/* Stands for a solver that is part of the way through, until it is cancelled. */
static gpointer
report_and_wait (SkeinJob *job, gpointer unused, GError **error)
{
  SkeinProgress progress = { SKEIN_STAGE_PLANNING, .fraction = 0.4, .n_done = 120, .n_total = 300 };

  skein_job_report_solver (&progress, job);
  while (!g_cancellable_is_cancelled (skein_job_get_cancellable (job)))
    g_usleep (G_TIME_SPAN_MILLISECOND);
  return NULL;
}

static void
on_never_done (gpointer result, const GError *error, gpointer unused)
{
  g_assert_not_reached ();
}

static void
test_flights_done (void)
{
  static const SkeinJobFuncs funcs = { report_and_wait, on_never_done };

  skein_ui_open_crossing ();
  skein_workspace_run (skein_ui_workspace (), SKEIN_JOB_PLAN, "Planning", &funcs, NULL);
  skein_ui_find ("Planning · 120 of 300 flights");
  skein_ui_screenshot ("progress");
  skein_ui_click ("Cancel");
  SKEIN_UI_WAIT (skein_ui_lookup ("Planning · *") == NULL && !skein_job_any_pending ());
  skein_ui_close ();
}

static void
test_keeps_what_is_valid (void)
{
  g_autoptr (SkeinScenario) approved = NULL;
  g_autoptr (GArray) differences = NULL;
  SkeinScenario *edited;

  skein_ui_open_crossing ();
  skein_ui_plan ();
  g_assert_null (skein_ui_lookup ("Changes"));
  approved = skein_scenario_ref (skein_ui_scenario ());

  /* It meets "east" head on, and would go first if all were planned afresh. */
  edited = skein_scenario_copy (approved);
  skein_test_add_operation (edited, "urgent", 1450, 0, -1450, 0)->priority = 9;
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Edit");
  skein_ui_plan ();
  skein_ui_find ("Planned, and no earlier flight changed");
  differences = skein_differences_find (approved, skein_ui_scenario ());
  g_assert_cmpuint (differences->len, ==, 1);
  g_assert_cmpstr (g_array_index (differences, SkeinDifference, 0).operation, ==, "urgent");

  skein_ui_click ("Planning Options");
  skein_ui_click ("Replan All");
  skein_ui_find ("The last planning changed *");
  skein_ui_click ("east");
  g_assert_cmpstr (skein_workspace_get_selected (skein_ui_workspace ())->id, ==, "east");
  skein_ui_activate ("delete");
  skein_ui_find ("No Conflicts");
  g_assert_cmpuint (skein_ui_scenario ()->flights->len, ==, 3);
  skein_ui_close ();
}

static void
test_asks_before_dropping_events (void)
{
  g_autoptr (SkeinEvent) event = skein_event_new (20);

  skein_ui_open_crossing ();
  skein_ui_plan ();
  g_ptr_array_add (event->emergencies, g_strdup ("east"));
  skein_workspace_replace (
      skein_ui_workspace (),
      skein_reroute (skein_ui_scenario (), event, &(SkeinRerouteOptions){ 0 }, NULL, NULL, NULL));
  skein_ui_keys ("shift+F5");
  skein_ui_find ("Drop the Event?");
  skein_ui_screenshot ("drop-events");
  skein_ui_click ("Cancel");
  skein_ui_settle ();
  g_assert_cmpuint (skein_ui_scenario ()->events->len, ==, 1);
  skein_ui_keys ("F5");
  skein_ui_click ("Drop and Plan");
  skein_ui_settle ();
  g_assert_cmpuint (skein_ui_scenario ()->events->len, ==, 0);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/planning/plan-and-export", test_plan_and_export);
  g_test_add_func ("/planning/improve", test_improve);
  g_test_add_func ("/planning/edit-while-planning", test_edit_while_planning);
  g_test_add_func ("/planning/solver-and-cancel", test_solver_and_cancel);
  g_test_add_func ("/planning/flights-done", test_flights_done);
  g_test_add_func ("/planning/keeps-what-is-valid", test_keeps_what_is_valid);
  g_test_add_func ("/planning/asks-before-dropping-events", test_asks_before_dropping_events);
  return skein_ui_run ();
}
