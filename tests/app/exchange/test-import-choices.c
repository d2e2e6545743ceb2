/* Saying in the preview what a file's columns and points mean. */

#include "formats/import/skein-import-form.h"
#include "model/skein-aircraft-presets.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#define SITES "Waar,Breedte,Lengte,Top\nMast <1>,38.31,140.86,400\nMast 2,38.315,140.87,250\n"

static void
import (const char *name, const char *text)
{
  g_assert_true (g_file_set_contents (skein_ui_path (name), text, -1, NULL));
  skein_ui_drop ((const char *[]){ skein_ui_path (name), NULL });
  skein_ui_settle ();
}

static void
choose (const char *list, guint position)
{
  gtk_drop_down_set_selected (GTK_DROP_DOWN (skein_ui_find (list)), position);
  skein_ui_settle ();
}

static double
get_ceiling_m (guint index)
{
  return ((SkeinZone *)skein_ui_scenario ()->zones->pdata[index])->ceiling.height_m;
}

static void
test_columns (void)
{
  skein_ui_open_scenario (skein_test_scenario_new (2500));
  import ("masts.csv", SITES);
  skein_ui_find ("Say below what this file holds.");
  skein_ui_find ("400 · 250");
  choose ("Role of “Breedte”", SKEIN_ROLE_LAT);
  choose ("Role of “Lengte”", SKEIN_ROLE_LON);
  choose ("Role of “Top”", SKEIN_ROLE_HEIGHT);
  choose ("Unit of “Top”", 2);
  skein_ui_find ("Taken: 2 zones.*");
  skein_ui_assert_named ();
  skein_ui_screenshot ("import-columns");
  skein_ui_click ("Add to Scenario");
  g_assert_cmpfloat (get_ceiling_m (0), ==, 121.92);

  import ("more.csv", "Top,Waar,Breedte,Lengte\n100,Mast 3,38.3,140.85\n");
  skein_ui_find ("3 of 4 used, as you chose before");
  adw_combo_row_set_selected (
      ADW_COMBO_ROW (gtk_widget_get_ancestor (skein_ui_find ("Points Are"), ADW_TYPE_COMBO_ROW)),
      SKEIN_POINTS_PORTS);
  skein_ui_find ("Taken: 1 port.*");
  skein_ui_click ("Forget the Choices");
  skein_ui_find ("Say below what this file holds.");
  skein_ui_close ();
}

static void
test_missing_heights (void)
{
  skein_ui_open_scenario (skein_test_scenario_new (2500));
  import (
      "town.geojson",
      "{\"exceededTransferLimit\": true, \"features\": [{\"properties\": {\"building\": \"yes\"}, \"geometry\": {\"type\": \"Polygon\", "
      "\"coordinates\": [[[140.86, 38.31], [140.861, 38.31], [140.86, 38.311]]]}}]}");
  skein_ui_find ("This download was cut short*");
  skein_ui_find ("1 has no height*");
  skein_ui_click_at (skein_ui_find ("building-height"), (SkeinVec2){ 15, 15 });
  skein_ui_keys ("ctrl+a 2 5 Return");
  skein_ui_find ("It is a building with no height, and was given the chosen 25 m.");
  skein_ui_screenshot ("import-heights");
  skein_ui_click ("Add to Scenario");
  g_assert_cmpfloat (get_ceiling_m (0), ==, 25);
  skein_ui_close ();
}

static const char *
get_type (guint index)
{
  return ((SkeinOperation *)skein_ui_scenario ()->operations->pdata[index])->aircraft;
}

/* Without a type they would feel no wind, need no drone and have no margin in time. */
static void
test_aircraft (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2500);
  SkeinAircraft *type = skein_preset_new_aircraft (SKEIN_PRESET_PX4);

  g_ptr_array_add (scenario->aircraft, type);
  skein_test_add_port (scenario, "depot", 0, 0, 1);
  skein_test_add_port (scenario, "clinic", 500, 0, 1);
  skein_ui_open_scenario (scenario);
  import ("orders.csv", "id,from,to,speed_mps\nown,depot,clinic,7\nplain,depot,clinic,\n");
  skein_ui_screenshot ("import-aircraft");
  skein_ui_click ("Add to Scenario");
  g_assert_null (get_type (0));
  g_assert_cmpstr (get_type (1), ==, type->id);

  import ("more.csv", "id,from,to\nuntyped,depot,clinic\n");
  adw_combo_row_set_selected (ADW_COMBO_ROW (skein_ui_find ("For Operations That Name None")), 1);
  skein_ui_settle ();
  skein_ui_click ("Add to Scenario");
  g_assert_null (get_type (2));
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/import-choices/columns", test_columns);
  g_test_add_func ("/import-choices/missing-heights", test_missing_heights);
  g_test_add_func ("/import-choices/aircraft", test_aircraft);
  return skein_ui_run ();
}
