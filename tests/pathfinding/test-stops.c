/* Stops, via points, roofs, bands and permits: as the planner flies them and the checker judges. */

#include "conflict/skein-check.h"
#include "model/skein-aircraft-presets.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

static SkeinOperation *
add_crossing (SkeinScenario *scenario)
{
  return skein_test_add_operation (scenario, "a", -600, 0, 600, 0);
}

static void
add_stop (SkeinOperation *operation, SkeinStop stop)
{
  guint n_stops;

  skein_operation_get_stops (operation, &n_stops);
  skein_operation_insert_stop (operation, n_stops, stop);
}

static void
add_via (SkeinOperation *operation, double x_m, double y_m)
{
  add_stop (operation, skein_stop_via (skein_test_position (x_m, y_m)));
}

static SkeinZone *
add_building (SkeinScenario *scenario, const char *id, double x_m, double height_m)
{
  SkeinZone *zone = skein_test_add_box (scenario, id, x_m - 30, -30, x_m + 30, 30);

  zone->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, height_m };
  return zone;
}

static void
equip_with_autopilot (SkeinScenario *scenario, SkeinOperation *operation)
{
  SkeinAircraft *type = skein_preset_new_aircraft (SKEIN_PRESET_ARDUPILOT);

  g_ptr_array_add (scenario->aircraft, type);
  operation->aircraft = g_strdup (type->id);
}

static SkeinScenario *
plan_cleanly (const SkeinScenario *scenario)
{
  SkeinScenario *plan = skein_test_plan (scenario);

  skein_test_assert_clean (plan);
  return plan;
}

/* @zones are the ids that it must blame, joined by spaces. */
static void
assert_impossible (const SkeinScenario *scenario, const char *words, const char *zones)
{
  g_autoptr (SkeinScenario) plan = skein_test_plan (scenario);
  const SkeinFlight *flight = skein_test_get_flight (plan, "a");
  g_autofree char *blamed =
      flight->blocked_by != NULL ? g_strjoinv (" ", flight->blocked_by) : NULL;

  g_assert_nonnull (flight->rejected);
  skein_assert_contains (flight->rejected, words);
  g_assert_false (flight->gave_up);
  g_assert_cmpstr (blamed, ==, zones);
}

static void
assert_verdict (const SkeinScenario *plan, guint n_conflicts, const char *fault)
{
  g_autoptr (SkeinVerdict) verdict = skein_check (plan, NULL, NULL);

  g_assert_cmpuint (verdict->conflicts->len, ==, n_conflicts);
  g_assert_cmpuint (verdict->faults->len, ==, fault != NULL ? 1 : 0);
  if (fault != NULL)
    skein_assert_contains (g_array_index (verdict->faults, SkeinFault, 0).message, fault);
}

static void
test_order_counts (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), plan = NULL;
  SkeinOperation *operation = add_crossing (scenario), *edited;
  SkeinStop hover = skein_stop_hover (skein_test_position (300, 400), 20);

  add_stop (operation, hover);
  add_via (operation, -300, 400);
  plan = plan_cleanly (scenario);
  g_assert_cmpfloat_with_epsilon (skein_test_get_landing_s (plan, "a"),
                                  12 + 20 + (2 * hypot (900, 400) + 600) / 15, 0.1);

  edited = skein_scenario_edit (plan, SKEIN_ITEM_OPERATION, 0);
  skein_operation_edit_stop (edited, 0)->duration_s = 21;
  assert_verdict (plan, 0, "at its stop 1 for 21.0 s");
  skein_operation_remove_stop (edited, 0);
  add_stop (edited, hover);
  assert_verdict (plan, 0, "at its stop 2 for 20.0 s");
  skein_flight_skip_stop (plan->flights->pdata[0], edited, 1);
  assert_verdict (plan, 0, NULL);
  skein_operation_edit_stop (edited, 0)->position = skein_test_position (-300, 401);
  assert_verdict (plan, 0, "no waypoint, in its turn, at its stop 1");
}

/* On the straight way it costs nothing, even to an autopilot, which would lose seconds by stopping.
 */
static void
test_via_is_flown_through (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), direct = NULL, plan = NULL;
  SkeinOperation *operation = add_crossing (scenario);
  double direct_s;

  equip_with_autopilot (scenario, operation);
  direct = plan_cleanly (scenario);
  direct_s = skein_test_get_landing_s (direct, "a");
  add_via (operation, 0, 0);
  plan = plan_cleanly (scenario);
  g_assert_cmpfloat_with_epsilon (skein_test_get_landing_s (plan, "a"), direct_s, 0.5);
}

static void
test_via_is_passed_at_any_height (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  SkeinZone *tower = add_building (scenario, "tower", 0, 100);

  add_via (add_crossing (scenario), 0, 0);
  skein_scenario_unref (plan_cleanly (scenario));
  tower->ceiling.height_m = 115;
  assert_impossible (scenario, "Its stop 1 is inside zone “tower”", "tower");
}

static SkeinScenario *
new_roofs (double from_m, double to_m)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);
  SkeinOperation *operation = add_crossing (scenario);

  skein_test_add_port (scenario, "west", -600, 0, 1)->height_m = from_m;
  skein_test_add_port (scenario, "east", 600, 0, 1)->height_m = to_m;
  add_building (scenario, "west", -600, from_m);
  add_building (scenario, "east", 600, to_m);
  operation->start.port = g_strdup ("west");
  operation->goal.port = g_strdup ("east");
  return scenario;
}

static void
test_roofs (void)
{
  static const double heights_m[][2] = { { 5, 28 }, { 30, 80 }, { 105, 12 } };

  for (guint k = 0; k < 2 * G_N_ELEMENTS (heights_m); k++)
    {
      g_autoptr (SkeinScenario) scenario = new_roofs (heights_m[k / 2][0], heights_m[k / 2][1]);

      if (k % 2 == 1)
        equip_with_autopilot (scenario, scenario->operations->pdata[0]);
      skein_scenario_unref (plan_cleanly (scenario));
    }
}

static void
test_roof_exempts_only_what_is_under_it (void)
{
  g_autoptr (SkeinScenario) scenario = new_roofs (40, 40), plan = plan_cleanly (scenario);

  ((SkeinZone *)skein_scenario_edit (plan, SKEIN_ITEM_ZONE, 1))->ceiling.height_m = 40.4;
  ((SkeinPort *)skein_scenario_edit (plan, SKEIN_ITEM_PORT, 0))->height_m = 0;
  assert_verdict (plan, 2, "does not begin on the ground");

  ((SkeinZone *)scenario->zones->pdata[1])->ceiling.height_m = 42;
  assert_impossible (scenario, "Its goal is inside or under zone “east”", "east");
  ((SkeinPort *)scenario->ports->pdata[1])->height_m = 121;
  assert_impossible (scenario, "above the ceiling", NULL);
}

/* It sinks into its own building and climbs out again, all within the airspace's heights. */
static void
test_roof_exempts_nothing_below_it (void)
{
  g_autoptr (SkeinScenario) scenario = new_roofs (80, 80), plan = plan_cleanly (scenario);
  g_autoptr (SkeinVerdict) verdict = NULL;
  GArray *waypoints = ((SkeinFlight *)plan->flights->pdata[0])->waypoints;
  SkeinWaypoint dip[2] = { g_array_index (waypoints, SkeinWaypoint, 0),
                           g_array_index (waypoints, SkeinWaypoint, 0) };

  dip[0].altitude_m = 40;
  dip[0].time_s += 50;
  dip[1].time_s += 100;
  for (guint k = 1; k < waypoints->len; k++)
    g_array_index (waypoints, SkeinWaypoint, k).time_s += 100;
  g_array_insert_vals (waypoints, 1, dip, 2);
  verdict = skein_check (plan, NULL, NULL);
  g_assert_cmpuint (verdict->conflicts->len, ==, 1);
  g_assert_cmpstr (((SkeinConflict *)verdict->conflicts->pdata[0])->between[1], ==, "west");
}

static void
test_band (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), plan = NULL;
  SkeinOperation *operation = add_crossing (scenario);

  skein_test_add_box (scenario, "ridge", -10, -1100, 10, 1100)->ceiling =
      (SkeinLevel){ SKEIN_LEVEL_AGL, 70 };
  operation->floor_m = 50;
  plan = plan_cleanly (scenario);
  operation->floor_m = 60;
  assert_verdict (plan, 0, "under the floor of 60.0 m");
  operation->floor_m = 0;
  operation->ceiling_m = 75;
  assert_verdict (plan, 0, "over the ceiling of 75.0 m");
  assert_impossible (scenario, "would need a ceiling of 81 m", "ridge");
  operation->ceiling_m = 20;
  assert_impossible (scenario, "none of the airspace’s heights", NULL);
}

static void
test_permits (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), plan = NULL;
  SkeinOperation *operation = add_crossing (scenario);
  SkeinZone *park = skein_test_add_circle (scenario, "park", 600, 0, 100);

  skein_test_add_circle (scenario, "airport", -600, 0, 400)->kind = g_strdup ("CTR");
  skein_test_add_operation (scenario, "unpermitted", -600, -700, -600, 700);
  assert_impossible (scenario, "Its start is inside or under zone “airport”", "airport park");
  skein_operation_set_permit (operation, "CTR", TRUE);
  assert_impossible (scenario, "Its goal is inside or under zone “park”", "park");
  skein_operation_set_permit (operation, "park", TRUE);
  plan = plan_cleanly (scenario);
  g_assert_cmpfloat_with_epsilon (skein_test_get_landing_s (plan, "a"), 92, 0.1);

  skein_operation_set_permit (operation, "park", FALSE);
  assert_verdict (plan, 1, NULL);
  park->ignored = TRUE;
  assert_verdict (plan, 0, NULL);
}

static void
test_voxel_solvers_refuse (void)
{
  static const char *const reasons[] = { "via points", "a permit", "own floor", "raised pad" };

  for (guint k = 0; k < G_N_ELEMENTS (reasons); k++)
    {
      g_autoptr (SkeinScenario) scenario = new_roofs (k == 3 ? 10 : 0, 0);
      SkeinOperation *operation = scenario->operations->pdata[0];
      g_autoptr (GError) error = NULL;

      if (k == 0)
        add_via (operation, 0, 0);
      skein_operation_set_permit (operation, "west", k == 1);
      operation->floor_m = k == 2 ? 40 : 10;
      g_assert_null (skein_plan (scenario, &(SkeinSolverOptions){ .solver = SKEIN_SOLVER_CBS },
                                 NULL, NULL, &error));
      skein_assert_contains (error->message, reasons[k]);
    }
}

static double
cliff_m (double x_m, double y_m)
{
  return x_m + y_m / 3 > 0 ? 1000 : 0;
}

/* On its face, a centimetre aside is ten metres in height. */
static void
test_cliff (void)
{
  for (guint k = 0; k < 18; k++)
    {
      g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (40);
      double y_m = g_test_rand_double_range (-20, 20);
      double face_m = -y_m / 3 + g_test_rand_double_range (-0.5, 0.5);
      SkeinOperation *operation = skein_test_add_operation (
          scenario, "a", k % 3 == 0 ? face_m : -30, y_m, k % 3 == 1 ? face_m : 30, y_m);

      skein_test_set_terrain (scenario, 1, cliff_m);
      if (k % 3 == 2)
        skein_test_set_service (operation, face_m, y_m, 10);
      if (k % 2 == 1)
        equip_with_autopilot (scenario, operation);
      skein_scenario_unref (plan_cleanly (scenario));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/stops/order-counts", test_order_counts);
  g_test_add_func ("/stops/via-is-flown-through", test_via_is_flown_through);
  g_test_add_func ("/stops/via-is-passed-at-any-height", test_via_is_passed_at_any_height);
  g_test_add_func ("/stops/roofs", test_roofs);
  g_test_add_func ("/stops/roof-exempts-only-what-is-under-it",
                   test_roof_exempts_only_what_is_under_it);
  g_test_add_func ("/stops/roof-exempts-nothing-below-it", test_roof_exempts_nothing_below_it);
  g_test_add_func ("/stops/band", test_band);
  g_test_add_func ("/stops/permits", test_permits);
  g_test_add_func ("/stops/voxel-solvers-refuse", test_voxel_solvers_refuse);
  g_test_add_func ("/stops/cliff", test_cliff);
  return g_test_run ();
}
