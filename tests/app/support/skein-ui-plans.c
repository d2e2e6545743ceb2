/* Scenarios and plans that several tests start from. */

#include "pathfinding/skein-plan.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

SkeinScenario *
skein_ui_new_crowded_plan (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  scenario->name = g_strdup ("Crowd");
  skein_test_add_port (scenario, "hub", 0, 0, 3);
  for (guint k = 0; k < 40; k++)
    {
      g_autofree char *id = g_strdup_printf ("parcel-%u", k);
      SkeinOperation *operation = skein_test_add_operation (scenario, id, 0, 0, 0, 0);
      double x_m = g_rand_double_range (random, 100, 900),
             y_m = g_rand_double_range (random, -900, 900);

      operation->start.port = g_strdup ("hub");
      operation->goal.port = g_strdup ("hub");
      skein_test_set_service (operation, x_m, y_m, 30);
    }
  return skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
}

void
skein_ui_plan (void)
{
  skein_ui_click ("Plan");
  skein_ui_find ("No Conflicts");
  skein_ui_settle ();
}

void
skein_ui_open_crossing (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);

  skein_test_add_port (scenario, "field", -1500, 1500, 2);
  skein_test_add_operation (scenario, "east", -1500, 0, 1500, 0)->endurance_s = 900;
  skein_test_add_operation (scenario, "north", 0, -1500, 0, 1500);
  skein_test_add_operation (scenario, "aside", 600, -1500, 1800, -1500)->depart_s = 400;
  skein_ui_open_scenario (scenario);
}

const SkeinFlight *
skein_ui_flight (const char *id)
{
  const GPtrArray *flights = skein_ui_scenario ()->flights;

  for (guint k = 0; k < flights->len; k++)
    if (g_str_equal (((const SkeinFlight *)flights->pdata[k])->operation, id))
      return flights->pdata[k];
  g_error ("“%s” has no flight", id);
}

void
skein_ui_import (const char *name, const char *text)
{
  g_assert_true (g_file_set_contents (skein_ui_path (name), text, -1, NULL));
  skein_ui_drop ((const char *[]){ skein_ui_path (name), NULL });
  skein_ui_find ("Taken: *");
  skein_ui_click ("Add to Scenario");
  skein_ui_settle ();
}
