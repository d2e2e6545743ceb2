/* Terrain in the window, from a server on loopback. */

#include "app/settings/skein-settings.h"
#include "elevation/skein-coverage.h"
#include "pathfinding/skein-plan.h"
#include "skein-ui-test.h"
#include "support/skein-test-server.h"
#include "support/skein-test-support.h"

#define FLAT "There is no terrain*"

static double
get_coast_m (SkeinLonLat position)
{
  return skein_test_hills_m (position) - 180;
}

static SkeinScenario *
new_scenario (gboolean planned)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2500);
  SkeinPlanSummary summary;

  skein_test_add_operation (scenario, "a", -1500, -1500, 1500, 1500);
  return planned ? skein_plan (scenario, &(SkeinSolverOptions){ 0 }, &summary, NULL, NULL)
                 : g_steal_pointer (&scenario);
}

static void
go_online (const SkeinTestServer *server, gboolean automatic)
{
  /* A path of its own, so that an earlier server on the same port has left nothing in the cache. */
  g_autofree char *url = g_strdup_printf ("%s%u", server->url, g_random_int ());

  g_settings_set_string (skein_settings_get (), "terrarium-url", url);
  g_settings_set_boolean (skein_settings_get (), "auto-terrain", automatic);
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
}

/* Longer than the window waits before it loads unasked. */
static void
linger (void)
{
  gint64 until_us = g_get_monotonic_time () + G_TIME_SPAN_SECOND;

  SKEIN_UI_WAIT (g_get_monotonic_time () > until_us);
  skein_ui_settle ();
}

static void
add_port (const char *id, double x_m)
{
  SkeinScenario *edited = skein_scenario_copy (skein_ui_scenario ());

  edited->airspace.has_bounds = FALSE;
  skein_test_add_port (edited, id, x_m, 0, 1);
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Add Port");
}

static void
test_background (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_coast_m);

  skein_ui_open_scenario (new_scenario (FALSE));
  skein_ui_find (FLAT);
  go_online (server, TRUE);
  SKEIN_UI_WAIT (skein_ui_scenario ()->terrain != NULL);
  skein_ui_find ("Heights: Terrain Tiles*");
  g_assert_null (skein_ui_lookup (FLAT));
  skein_ui_click ("Problems");
  skein_ui_find ("Terrain");
  skein_ui_settle ();
  skein_ui_screenshot ("terrain");

  add_port ("far", 9000);
  skein_ui_find ("The terrain does not cover*");
  SKEIN_UI_WAIT (skein_coverage_judge (skein_ui_scenario ()) == SKEIN_COVERAGE_FULL);
  skein_ui_keys ("ctrl+z");
  linger ();
  g_assert_cmpint (skein_coverage_judge (skein_ui_scenario ()), ==, SKEIN_COVERAGE_PARTIAL);
  skein_ui_close ();
}

static void
test_asked (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_coast_m);

  skein_ui_open_scenario (new_scenario (TRUE));
  go_online (server, TRUE);
  linger ();
  skein_ui_find ("No Conflicts");
  skein_ui_click ("Load Terrain…");
  skein_ui_find ("This area needs *");
  g_assert_cmpuint (server->n_requests, ==, 0);
  skein_ui_screenshot ("terrain-question");
  skein_ui_click ("Ground below sea level is dry land here");
  skein_ui_click ("Load");
  skein_ui_find ("Out of Date");
  g_assert_null (strstr (skein_ui_scenario ()->terrain->source, "raised"));
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  skein_ui_close ();
}

static void
test_failure (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_coast_m);
  SkeinWindow *window = skein_ui_open_scenario (new_scenario (FALSE));
  const SkeinScenario *before = skein_ui_scenario ();

  server->fault = SKEIN_FAULT_NOT_FOUND;
  server->n_faults = G_MAXUINT;
  go_online (server, TRUE);
  SKEIN_UI_WAIT (strstr (gtk_label_get_text (GTK_LABEL (skein_ui_find (FLAT))), "status 404")
                 != NULL);
  skein_ui_screenshot ("terrain-failure");
  gtk_widget_activate_action (GTK_WIDGET (window), "win.load-terrain", NULL);
  skein_ui_find ("Load Terrain?");
  skein_ui_keys ("Return");
  skein_ui_find ("Could Not Load Terrain");
  g_assert_true (skein_ui_scenario () == before);
  skein_ui_close ();
}

static void
test_stall_blocks_nothing (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_coast_m);

  skein_ui_open_scenario (new_scenario (FALSE));
  server->fault = SKEIN_FAULT_STALL;
  server->n_faults = G_MAXUINT;
  go_online (server, TRUE);
  SKEIN_UI_WAIT (server->n_requests > 0);
  add_port ("meanwhile", 100);
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  g_assert_nonnull (skein_workspace_get_job (skein_ui_workspace (), "terrain"));
  g_settings_set_boolean (skein_settings_get (), "offline", TRUE);
  g_assert_null (skein_workspace_get_job (skein_ui_workspace (), "terrain"));
  g_assert_null (skein_ui_scenario ()->terrain);
  skein_ui_close ();
}

static void
test_offline_with_file (void)
{
  g_autoptr (SkeinTestServer) server = skein_test_server_new (get_coast_m);
  const char *path = skein_ui_path ("<b>&.tif");
  SkeinWindow *window = skein_ui_open_scenario (new_scenario (FALSE));

  g_assert_true (g_spawn_sync (NULL,
                               (char *[]){ "gdal_create", "-outsize", "99", "99", "-burn", "77",
                                           "-a_srs", "EPSG:4326", "-a_ullr", "140", "39", "142",
                                           "38", (char *)path, NULL },
                               NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL, NULL, NULL));
  g_settings_set_string (skein_settings_get (), "terrarium-url", server->url);
  g_settings_set_boolean (skein_settings_get (), "auto-terrain", TRUE);
  linger ();
  skein_ui_click ("Load Terrain…");
  skein_ui_click ("Choose Files…");
  skein_ui_choose_file (path);
  skein_ui_click ("Load");
  skein_ui_find ("Heights: <b>&.tif");
  g_assert_cmpfloat (
      skein_terrain_height_m (skein_ui_scenario ()->terrain, skein_test_position (0, 0)), ==, 77);
  g_assert_cmpuint (server->n_requests, ==, 0);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.remove-terrain", NULL);
  skein_ui_find (FLAT);
  g_assert_null (skein_ui_lookup ("Heights: *"));
  skein_ui_close ();
}

static void
test_preferences (void)
{
  g_autofree char *url = NULL;

  skein_ui_open (NULL);
  g_settings_set_string (skein_settings_get (), "terrain-provider", "google");
  skein_ui_keys ("ctrl+comma");
  skein_ui_click ("Terrain");
  skein_ui_fill ("Address", "http://127.0.0.1/elevation");
  url = g_settings_get_string (skein_settings_get (), "google-elevation-url");
  g_assert_cmpstr (url, ==, "http://127.0.0.1/elevation");
  /* The tests have no session bus, and so no keyring. */
  skein_ui_fill ("New API Key", SKEIN_TEST_KEY);
  skein_ui_find ("The key was not stored*");
  skein_ui_assert_named ();
  skein_ui_screenshot ("terrain-preferences");
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/terrain/background", test_background);
  g_test_add_func ("/terrain/asked", test_asked);
  g_test_add_func ("/terrain/failure", test_failure);
  g_test_add_func ("/terrain/stall-blocks-nothing", test_stall_blocks_nothing);
  g_test_add_func ("/terrain/offline-with-file", test_offline_with_file);
  g_test_add_func ("/terrain/preferences", test_preferences);
  return skein_ui_run ();
}
