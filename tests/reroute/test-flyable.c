/* A flight that is rerouted in the air is one that its autopilot keeps to, or is reported. */

#include "conflict/skein-check.h"
#include "reroute/skein-reroute.h"
#include "support/skein-test-planning.h"

static double
get_rough_m (double x_m, double y_m)
{
  return 100 + 3 * sin (x_m / 37) * cos (y_m / 23) + 0.4 * sin (x_m / 11 + y_m / 13);
}

static SkeinAircraft *
equip (SkeinScenario *scenario, SkeinAutopilot autopilot)
{
  SkeinAircraft *type = skein_test_equip (
      scenario, (SkeinBuffer){ .horizontal_m = 10, .vertical_m = 2, .time_s = 1 });

  type->autopilot = autopilot;
  type->motion = skein_motion_parameters_get_defaults (autopilot);
  return type;
}

/* Closes a circle in the middle of the map. */
static SkeinScenario *
close_middle (const SkeinScenario *plan, double at_s, double radius_m, SkeinPlanSummary *summary)
{
  g_autoptr (SkeinScenario) additions = skein_scenario_new ();
  g_autoptr (SkeinEvent) event = NULL;
  g_autoptr (GError) error = NULL;
  SkeinScenario *after;

  skein_test_add_circle (additions, "fire", 0, 0, radius_m);
  event = skein_test_event_new (at_s, additions);
  after = skein_reroute (plan, event, &(SkeinRerouteOptions){ 0 }, summary, NULL, &error);
  g_assert_no_error (error);
  return after;
}

/* A flight in such a band follows every crease, and many of its bends are barely corners. */
static void
test_shallow_band (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), plan = NULL;

  scenario->airspace.ceiling_m = scenario->airspace.floor_m + 0.1;
  skein_test_set_terrain (scenario, 30, get_rough_m);
  for (int k = 0; k < 8; k++)
    {
      g_autofree char *id = g_strdup_printf ("%d", k);

      skein_test_add_operation (scenario, id, -900, 60 * k - 210, 900, 70 * k - 245);
    }
  equip (scenario, SKEIN_AUTOPILOT_ARDUPILOT);
  plan = skein_test_plan (scenario);
  for (int at_s = 24; at_s <= 30; at_s += 2)
    {
      SkeinPlanSummary summary;
      g_autoptr (SkeinScenario) after = close_middle (plan, at_s, 240 + at_s, &summary);

      skein_test_assert_honest (after, 1);
      g_assert_cmpuint (((SkeinEventRecord *)after->events->pdata[0])->changes->len, >=, 4);
      g_assert_cmpuint (summary.n_unflyable, ==, 0);
    }
}

/* No new route can mend what was flown. The drone must still get one, and keep out of the zone. */
static void
test_unflyable_past (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), plan = NULL, after = NULL;
  g_autoptr (SkeinVerdict) verdict = NULL;
  SkeinPlanSummary summary;

  skein_test_add_operation (scenario, "a", -900, 0, 900, 0);
  equip (scenario, SKEIN_AUTOPILOT_DJI);
  plan = skein_test_plan (scenario);
  ((SkeinAircraft *)plan->aircraft->pdata[0])->motion.spool_up_s += 10;
  after = close_middle (plan, 30, 100, &summary);

  verdict = skein_check (after, NULL, NULL);
  g_assert_cmpuint (verdict->conflicts->len, ==, 0);
  g_assert_cmpuint (verdict->faults->len, ==, 1);
  g_assert_cmpuint (summary.n_unflyable, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/flyable/shallow-band", test_shallow_band);
  g_test_add_func ("/flyable/unflyable-past", test_unflyable_past);
  return g_test_run ();
}
