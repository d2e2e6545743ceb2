/* Importing and exporting in the window. */

#include "formats/export/skein-export.h"
#include "pathfinding/skein-plan.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#include <glib/gstdio.h>

#define EPOCH_ROW "Date and Time, as 2030-04-01 08:00"

static const char openair[] =
    "AC P\nAN Palace <b> & Park\nAL GND\nAH 1000ft AGL\nV X=38:18:36 N 140:51:00 E\nDC 0.2\n"
    "AC R\nAN Range\nAL GND\nAH FL65\nV X=38:18:00 N 140:52:00 E\nDC 0.3\n"
    "AC R\nAN Upper Range\nAL 3000ft AGL\nAH UNL\nV X=38:19:00 N 140:52:00 E\nDC 0.3\n"
    "AC P\nAN Far Away\nAL GND\nAH UNL\nV X=35:00:00 N 139:00:00 E\nDC 1\n";

static SkeinScenario *
new_plan (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2500);
  SkeinPlanSummary summary;

  skein_test_add_port (scenario, "depot", 0, -2000, 1);
  skein_test_add_port (scenario, "clinic", 0, 2000, 1);
  skein_test_add_operation (scenario, "east", -1000, 0, 1000, 0);
  skein_test_add_operation (scenario, "north", 0, -1000, 0, 1000);
  return skein_plan (scenario, &(SkeinSolverOptions){ 0 }, &summary, NULL, NULL);
}

static void
import (const char *name, const char *text)
{
  if (text != NULL)
    g_assert_true (g_file_set_contents (skein_ui_path (name), text, -1, NULL));
  skein_ui_keys ("ctrl+i");
  skein_ui_choose_file (skein_ui_path (name));
}

static void
test_import_zones (void)
{
  const SkeinScenario *before;

  skein_ui_open_scenario (new_plan ());
  before = skein_ui_scenario ();
  import ("zones.txt", openair);
  skein_ui_find ("Taken: 3 zones.*");
  skein_ui_click ("Skipped: 1");
  skein_ui_find ("Far Away");
  skein_ui_assert_named ();
  skein_ui_screenshot ("import");
  skein_ui_click ("Skip zones whose floor is higher than");
  skein_ui_find ("Taken: 2 zones.*");
  skein_ui_click ("P (1)");
  skein_ui_find ("Taken: 1 zone.*");
  skein_ui_find ("Its kind was left out.");
  g_assert_true (skein_ui_scenario () == before);

  skein_ui_click ("Add to Scenario");
  skein_ui_find ("Out of Date");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 1);
  g_assert_cmpstr (skein_item_get_title (skein_ui_scenario ()->zones->pdata[0]), ==, "Range");
  g_assert_null (skein_ui_lookup ("Add to Scenario"));
  skein_ui_keys ("ctrl+z");
  g_assert_true (skein_ui_scenario () == before);
  skein_ui_close ();
}

static void
test_edit_during_preview (void)
{
  SkeinScenario *edited;

  skein_ui_open_scenario (new_plan ());
  import ("zones.txt", openair);
  skein_ui_click ("Also Outside the Airspace");
  skein_ui_find ("Taken: 4 zones.*");
  edited = skein_scenario_copy (skein_ui_scenario ());
  skein_test_add_circle (edited, "range", 0, 0, 50);
  skein_workspace_commit (skein_ui_workspace (), edited, SKEIN_COMMIT_EDIT, "Add Zone");
  skein_ui_settle ();
  skein_ui_click ("Add to Scenario");
  g_assert_cmpuint (skein_ui_scenario ()->zones->len, ==, 5);
  g_autoptr (GHashTable) ids = skein_scenario_map_ids (skein_ui_scenario (), SKEIN_ITEM_ZONE);

  g_assert_cmpuint (g_hash_table_size (ids), ==, 5);
  skein_ui_close ();
}

static void
test_import_mission (void)
{
  const SkeinTraffic *traffic;

  skein_ui_open_scenario (new_plan ());
  import (
      "mission.waypoints",
      "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t38.31\t140.85\t0\t1\n1\t0\t3\t16\t0\t0\t0\t0\t38.31\t140.86\t50\t1\n2\t0\t3\t21\t0\t0\t0\t0\t38.32\t140.86\t0\t1\n");
  skein_ui_find ("This file needs a time.");
  skein_ui_fill ("Mission Start, as 08:15 or in Seconds", "08:15");
  skein_ui_fill (EPOCH_ROW, "2030-04-01 08:00 +09:00");
  skein_ui_find ("Taken: 1 aircraft*");
  skein_ui_settle ();
  skein_ui_assert_named ();
  skein_ui_screenshot ("import-mission");
  skein_ui_click ("Add to Scenario");
  g_assert_cmpstr (skein_ui_scenario ()->epoch, ==, "2030-04-01T08:00:00+09:00");
  traffic = skein_ui_scenario ()->traffic->pdata[0];
  g_assert_cmpfloat (skein_waypoints_get_span (traffic->waypoints).from, ==, 900);
  skein_ui_close ();
}

static void
test_import_from_welcome (void)
{
  skein_ui_open (NULL);
  import ("nonsense.bin", "\x01\x02 nothing of use");
  skein_ui_find ("This file cannot be imported.");
  skein_ui_click ("Add to Scenario");
  g_assert_null (skein_workspace_get_undo_label (skein_ui_workspace ()));
  skein_ui_click ("Cancel");
  import ("sites.csv", "name;lat;lon\nHarbour;53,54;9,97\nAirfield;53,63;9,99\n");
  skein_ui_click ("Add to Scenario");
  g_assert_cmpuint (skein_ui_scenario ()->ports->len, ==, 2);
  skein_ui_close ();
}

static void
add_sites (const char *name, guint n_ports)
{
  skein_ui_find (name);
  skein_ui_settle ();
  skein_ui_click ("Add to Scenario");
  g_assert_cmpuint (skein_ui_scenario ()->ports->len, ==, n_ports);
}

/* Each is read against what the one before has added, or their ids would clash. */
static void
test_several_files (void)
{
  const char *paths[] = { skein_ui_path ("sites/a.csv"), skein_ui_path ("sites/b.csv"), NULL };
  g_autoptr (GHashTable) ids = NULL;

  g_mkdir (skein_ui_path ("sites"), 0700);
  g_file_set_contents (paths[0], "name,lat,lon\nDepot,53.54,9.97\n", -1, NULL);
  g_file_set_contents (paths[1], "name,lat,lon\nDepot,53.55,9.98\nPier,53.56,9.99\n", -1, NULL);
  skein_ui_open (NULL);
  skein_ui_drop (paths);
  add_sites ("a.csv", 1);
  add_sites ("b.csv", 3);
  ids = skein_scenario_map_ids (skein_ui_scenario (), SKEIN_ITEM_PORT);
  g_assert_cmpuint (g_hash_table_size (ids), ==, 3);

  skein_ui_keys ("ctrl+z ctrl+z ctrl+i");
  skein_ui_answer_chooser (skein_ui_path ("sites/"), 2);
  skein_ui_find ("a.csv");
  skein_ui_click ("Cancel");
  add_sites ("b.csv", 2);
  g_assert_null (skein_ui_lookup ("Add to Scenario"));
  skein_ui_close ();
}

static void
test_template (void)
{
  SkeinWindow *window = skein_ui_open_scenario (new_plan ());

  gtk_widget_activate_action (GTK_WIDGET (window), "win.save-template", NULL);
  skein_ui_choose_file (skein_ui_path ("template.csv"));
  import ("template.csv", NULL);
  skein_ui_click ("Add to Scenario");
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, >, 2);
  skein_ui_close ();
}

static void
choose (const char *title, guint position)
{
  adw_combo_row_set_selected (
      ADW_COMBO_ROW (gtk_widget_get_ancestor (skein_ui_find (title), ADW_TYPE_COMBO_ROW)),
      position);
  skein_ui_settle ();
}

/* Returns what the file at @name holds, or one of the files in it. */
static char *export(const char *button, const char *name, const char *inner)
{
  g_autofree char *path = g_build_filename (skein_ui_path (name), inner, NULL);
  char *text = NULL;

  if (inner != NULL)
    g_mkdir (skein_ui_path (name), 0700);
  skein_ui_settle ();
  skein_ui_click (button);
  skein_ui_choose_file (skein_ui_path (name));
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
test_export_formats (void)
{
  static const char *const marks[SKEIN_N_EXPORT_FORMATS] = {
    "LineString", "<when>2030-03-31T23:00", "east", "\"firmwareType\": 12", "QGC WPL 110", "PK",
    "W84",        "FeatureCollection",      "<html"
  };

  skein_ui_open_scenario (new_plan ());
  for (guint format = 0; format < SKEIN_N_EXPORT_FORMATS; format++)
    {
      g_autofree char *inner = g_strconcat ("east.", skein_export_get_suffix (format), NULL),
                      *text = NULL;

      skein_ui_keys ("ctrl+e");
      choose ("Format", format);
      if (skein_export_needs_epoch (format, skein_ui_scenario ()))
        {
          g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("Export…")));
          skein_ui_click (EPOCH_ROW);
          skein_ui_type ("2030-04-01 08:00+09:00");
        }
      if (skein_export_is_folder (format))
        skein_ui_find ("The folder also gets “mission-sheet.txt”*");
      if (format == SKEIN_EXPORT_QGC_PLAN)
        {
          choose ("Autopilot", 1);
          skein_ui_screenshot ("export-missions");
        }
      if (format == SKEIN_EXPORT_F3548)
        {
          skein_ui_find ("The plan has no terrain*");
          skein_ui_assert_named ();
          skein_ui_screenshot ("export");
        }
      text = export("Export…", skein_export_get_name (format),
                    skein_export_is_folder (format) ? inner : NULL);
      g_assert_nonnull (strstr (text, marks[format]));
    }
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_ui_close ();
}

static double
get_level_m (double x_m, double y_m)
{
  return 0;
}

static void
test_export_problems (void)
{
  SkeinScenario *plan = new_plan ();
  g_autofree char *one = NULL, *all = NULL;

  /* Slipped in without outdating the plan, as in a file that claims to be safe. */
  skein_test_add_circle (plan, "late", 700, 0, 100);
  plan->airspace.bounds.west += 0.01;
  skein_test_set_terrain (plan, 500, get_level_m);
  plan->airspace.bounds.west -= 0.01;
  skein_ui_open_scenario (plan);
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "north");
  skein_ui_keys ("ctrl+e");
  skein_ui_find ("These flights have 1 conflict*");
  skein_ui_find ("The terrain does not cover*");
  skein_ui_screenshot ("export-unsafe");
  all = export("Export Anyway…", "all.geojson", NULL);
  skein_ui_find ("Exported an unsafe plan*");
  g_assert_nonnull (strstr (all, "\"east\""));

  skein_ui_keys ("ctrl+e");
  choose ("Flights", 1);
  skein_ui_find ("1 flight was checked*");
  one = export("Export…", "one.geojson", NULL);
  g_assert_null (strstr (one, "\"east\""));
  g_assert_nonnull (strstr (one, "\"north\""));

  skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                          SKEIN_COMMIT_EDIT, "Edit");
  skein_ui_keys ("ctrl+e");
  skein_ui_find ("The plan is out of date*");
  g_assert_false (gtk_widget_is_sensitive (skein_ui_find ("Export…")));
  skein_ui_screenshot ("export-outdated");
  skein_ui_click ("Plan Now");
  skein_ui_find ("2 flights were checked*");
  skein_ui_keys ("Escape");
  skein_ui_find ("No Conflicts");
  skein_ui_close ();
}

/* As when terrain arrives while the user looks for a folder. */
static void
test_edit_behind_chooser (void)
{
  for (int json = 0; json < 2; json++)
    {
      skein_ui_open_scenario (new_plan ());
      skein_ui_keys (json ? "ctrl+j" : "ctrl+e");
      skein_ui_settle ();
      if (!json)
        skein_ui_click ("Export…");
      skein_workspace_commit (skein_ui_workspace (), skein_scenario_copy (skein_ui_scenario ()),
                              SKEIN_COMMIT_EDIT, "Edit");
      skein_ui_choose_file (skein_ui_path ("stale"));
      skein_ui_find ("Nothing Was Exported");
      g_assert_false (g_file_test (skein_ui_path ("stale"), G_FILE_TEST_EXISTS));
      skein_ui_close ();
    }
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/exchange/import-zones", test_import_zones);
  g_test_add_func ("/exchange/edit-during-preview", test_edit_during_preview);
  g_test_add_func ("/exchange/import-mission", test_import_mission);
  g_test_add_func ("/exchange/import-from-welcome", test_import_from_welcome);
  g_test_add_func ("/exchange/several-files", test_several_files);
  g_test_add_func ("/exchange/edit-behind-chooser", test_edit_behind_chooser);
  g_test_add_func ("/exchange/template", test_template);
  g_test_add_func ("/exchange/export-formats", test_export_formats);
  g_test_add_func ("/exchange/export-problems", test_export_problems);
  return skein_ui_run ();
}
