/* Closing the window, or quitting, in the middle of work. */

#include "app/settings/skein-settings.h"
#include "formats/document/skein-document.h"
#include "skein-ui-test.h"
#include "support/skein-test-server.h"
#include "support/skein-test-support.h"

#include <glib/gstdio.h>

/* Held, as by a dialog or an event, so that the window's end does not tidy up for its closing. */
static SkeinWindow *window;

static void
open_plan (void)
{
  window = g_object_ref (skein_ui_open_scenario (skein_ui_new_crowded_plan ()));
}

static void
run (const char *action)
{
  g_action_group_activate_action (G_ACTION_GROUP (window), action, NULL);
}

static gboolean
is_open (void)
{
  return gtk_widget_get_realized (GTK_WIDGET (window));
}

static void
finish (void)
{
  SKEIN_UI_WAIT (!is_open ());
  g_clear_object (&window);
  skein_ui_close ();
}

static void
close_during (const char *job)
{
  SkeinWorkspace *workspace = skein_ui_workspace ();
  const SkeinScenario *before = skein_ui_scenario ();

  g_assert_nonnull (skein_workspace_get_job (workspace, job));
  gtk_window_close (GTK_WINDOW (window));
  SKEIN_UI_WAIT (!is_open () && !skein_job_any_pending ());
  g_assert_true (skein_workspace_get_scenario (workspace) == before);
  finish ();
}

static void
test_planning (gconstpointer action)
{
  open_plan ();
  run (action);
  close_during (g_str_equal (action, "compare-solvers") ? "compare" : SKEIN_JOB_PLAN);
}

static void
test_rerouting (void)
{
  open_plan ();
  run ("event-circle");
  skein_ui_click_map (skein_test_position (500, 0));
  skein_ui_click_map (skein_test_position (700, 0));
  skein_ui_find ("Hits *");
  /* The event is part of the document, and closing would ask to save it. */
  skein_workspace_mark_saved (skein_ui_workspace (), skein_ui_scenario ());
  run ("reroute");
  close_during (SKEIN_JOB_PLAN);
}

static void
test_importing (void)
{
  g_file_set_contents (skein_ui_path ("sites.csv"), "name,lat,lon\nPier,38.3,140.85\n", -1, NULL);
  open_plan ();
  run ("import");
  skein_ui_choose_file (skein_ui_path ("sites.csv"));
  /* Any change has the file read again. */
  skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                          SKEIN_COMMIT_KEEP, "Edit");
  skein_workspace_mark_saved (skein_ui_workspace (), skein_ui_scenario ());
  close_during ("import");
}

static SkeinTestServer *
new_stalling_server (void)
{
  SkeinTestServer *server = skein_test_server_new (skein_test_hills_m);

  server->fault = SKEIN_FAULT_STALL;
  server->n_faults = G_MAXUINT;
  return server;
}

static void
test_fetching (void)
{
  g_autoptr (SkeinTestServer) server = new_stalling_server ();

  open_plan ();
  g_settings_set_string (skein_settings_get (), "terrarium-url", server->url);
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  run ("load-terrain");
  skein_ui_click ("Load");
  SKEIN_UI_WAIT (server->n_requests > 0);
  close_during ("terrain");
}

/* A pipe stands for a slow disk: the writing cannot end until the test reads it. */
static void
test_writing (gconstpointer action)
{
  const char *path = skein_ui_path (action);
  g_autofree char *text = NULL;

  g_assert_no_errno (mkfifo (path, 0600));
  open_plan ();
  run (action);
  skein_ui_settle ();
  if (g_str_equal (action, "export"))
    skein_ui_click ("Export…");
  skein_ui_answer_chooser (path, 1);
  skein_ui_keys ("ctrl+q");
  skein_ui_find ("Cancel");
  g_assert_true (is_open ());
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  g_assert_nonnull (strstr (text, "parcel-39"));
  finish ();
}

static gboolean
request_close (gpointer unused)
{
  gtk_window_close (GTK_WINDOW (window));
  return G_SOURCE_REMOVE;
}

/* Before the job that is being added can report back. */
static void
close_soon (void)
{
  g_idle_add_full (G_PRIORITY_HIGH, request_close, NULL, NULL);
}

static void
test_failed_export (void)
{
  open_plan ();
  run ("export-json");
  g_signal_connect (skein_ui_workspace (), "job-added", close_soon, NULL);
  skein_ui_answer_chooser ("/dev/full", 1);
  skein_ui_find ("Could Not Export");
  skein_ui_click ("Close");
  g_assert_true (is_open ());
  gtk_window_close (GTK_WINDOW (window));
  finish ();
}

/* A window manager's close button works even while the question is open. */
static void
test_asked_twice (void)
{
  open_plan ();
  run ("clear-plan");
  gtk_window_close (GTK_WINDOW (window));
  gtk_window_close (GTK_WINDOW (window));
  skein_ui_click ("Cancel");
  g_assert_null (skein_ui_lookup ("Discard"));
  gtk_window_close (GTK_WINDOW (window));
  skein_ui_click ("Discard");
  finish ();
}

static void
quit (GSubprocess *app)
{
  skein_ui_xdotool ("key", "ctrl+q", NULL);
  SKEIN_UI_WAIT (g_subprocess_get_identifier (app) == NULL);
  g_assert_true (g_subprocess_get_successful (app));
}

static void
test_quit_while_fetching (void)
{
  g_autoptr (SkeinTestServer) server = new_stalling_server ();
  g_autoptr (SkeinScenario) scenario = skein_ui_new_crowded_plan ();
  g_autoptr (GFile) file = g_file_new_for_path (skein_ui_path ("crowd.json"));
  g_autofree char *settings = g_strdup_printf (
      "[org/skein/Skein]\nmap-source='built-in'\nsearch-url=''\nterrarium-url='%s'\n", server->url);
  g_autoptr (GSubprocess) app = NULL;

  skein_scenario_clear_plan (scenario);
  g_assert_true (skein_document_save (scenario, file, NULL, NULL));
  g_mkdir_with_parents (skein_ui_path ("XDG_CONFIG_HOME/glib-2.0/settings"), 0700);
  g_assert_true (g_file_set_contents (skein_ui_path ("XDG_CONFIG_HOME/glib-2.0/settings/keyfile"),
                                      settings, -1, NULL));
  app = skein_ui_spawn ("Crowd", g_file_peek_path (file), NULL);
  SKEIN_UI_WAIT (server->n_requests > 0);
  quit (app);
}

/* Nobody writes to the pipe, so its reader never returns. */
static void
test_quit_while_blocked (void)
{
  g_autoptr (GSubprocess) app = NULL;

  g_assert_no_errno (mkfifo (skein_ui_path ("silent"), 0600));
  app = skein_ui_spawn ("Skein", "--offline", skein_ui_path ("silent"), NULL);
  quit (app);
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_data_func ("/closing/planning", "plan", test_planning);
  g_test_add_data_func ("/closing/improving", "improve", test_planning);
  g_test_add_data_func ("/closing/comparing", "compare-solvers", test_planning);
  g_test_add_func ("/closing/rerouting", test_rerouting);
  g_test_add_func ("/closing/importing", test_importing);
  g_test_add_func ("/closing/fetching", test_fetching);
  g_test_add_data_func ("/closing/saving", "save-as", test_writing);
  g_test_add_data_func ("/closing/exporting", "export", test_writing);
  g_test_add_data_func ("/closing/exporting-json", "export-json", test_writing);
  g_test_add_func ("/closing/failed-export", test_failed_export);
  g_test_add_func ("/closing/asked-twice", test_asked_twice);
  g_test_add_func ("/closing/quit-while-fetching", test_quit_while_fetching);
  g_test_add_func ("/closing/quit-while-blocked", test_quit_while_blocked);
  return skein_ui_run ();
}
