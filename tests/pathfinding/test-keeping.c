/* Planning around flights that are locked or still valid, and the list of what changed. */

#include "model/skein-differences.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

/* "a" flies east along y = 0, and "b" and "c" along y = 300 and y = 600. */
static SkeinScenario *
new_plan (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);

  skein_test_add_operation (scenario, "a", -600, 0, 600, 0);
  skein_test_add_operation (scenario, "b", -600, 300, 600, 300);
  skein_test_add_operation (scenario, "c", -600, 600, 600, 600);
  return skein_test_plan (scenario);
}

static SkeinFlight *
lock (SkeinScenario *plan, guint index)
{
  g_autoptr (SkeinFlight) former = plan->flights->pdata[index];
  SkeinFlight *flight = plan->flights->pdata[index] = skein_flight_copy (former);

  flight->locked = TRUE;
  return flight;
}

static SkeinScenario *
keep (const SkeinScenario *edited, const SkeinScenario *checked, guint n_kept)
{
  g_autoptr (GError) error = NULL;
  SkeinPlanSummary summary;
  SkeinScenario *plan = skein_plan (
      edited, &(SkeinSolverOptions){ .keep = TRUE, .checked = checked }, &summary, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (summary.n_kept, ==, n_kept);
  skein_test_assert_honest (plan, 0.05);
  return plan;
}

static void
test_newcomer_gives_way (void)
{
  g_autoptr (SkeinScenario) first = new_plan (), edited = skein_scenario_copy (first), plan = NULL;
  g_autoptr (GArray) differences = NULL;

  skein_test_add_operation (edited, "urgent", -600, 0, 600, 0)->priority = 9;
  plan = keep (edited, first, 3);
  skein_test_assert_clean (plan);
  differences = skein_differences_find (first, plan);
  g_assert_cmpuint (differences->len, ==, 1);
  g_assert_cmpint (g_array_index (differences, SkeinDifference, 0).kind, ==, SKEIN_DIFFERENCE_NEW);
}

static void
edit (SkeinScenario *scenario, guint way)
{
  if (way == 0)
    skein_test_add_circle (scenario, "fair", 0, 300, 100);
  else if (way == 1)
    skein_test_add_traffic (scenario, "kite", 20, (SkeinPoint){ 0, 300, 30, 0 },
                            (SkeinPoint){ 0, 300, 30, 900 });
  else if (way == 2)
    ((SkeinOperation *)skein_scenario_edit (scenario, SKEIN_ITEM_OPERATION, 1))->depart_s = 60;
  else
    scenario->airspace.floor_m = 40;
}

/* An earlier check must hide no edit. */
static void
test_only_the_invalid_are_planned (void)
{
  g_autoptr (SkeinScenario) first = new_plan ();

  for (guint k = 0; k < 8; k++)
    {
      g_autoptr (SkeinScenario) edited = skein_scenario_copy (first), plan = NULL;

      edit (edited, k / 2);
      plan = keep (edited, k % 2 == 0 ? first : NULL, k / 2 < 3 ? 2 : 0);
      skein_test_assert_clean (plan);
      g_assert_false (skein_test_flies_alike (first, plan, "b"));
    }
}

static void
test_differences_are_measured (void)
{
  g_autoptr (SkeinScenario) first = new_plan (), edited = skein_scenario_copy (first), plan = NULL;
  g_autoptr (GArray) differences = NULL;
  const SkeinDifference *all;
  SkeinOperation *b = skein_scenario_edit (edited, SKEIN_ITEM_OPERATION, 1);
  g_autofree char *phrase = NULL;

  b->depart_s = 60;
  skein_operation_insert_stop (b, 0, skein_stop_via (skein_test_position (0, 50)));
  skein_test_add_circle (edited, "fair", 600, 600, 50);
  g_ptr_array_remove_index (edited->operations, 0);
  skein_scenario_drop_stray_flights (edited);
  plan = keep (edited, first, 0);
  differences = skein_differences_find (first, plan);
  all = (const SkeinDifference *)differences->data;

  g_assert_cmpuint (differences->len, ==, 3);
  g_assert_true (all[0].kind == SKEIN_DIFFERENCE_REJECTED && g_str_equal (all[0].operation, "c"));
  g_assert_true (all[2].kind == SKEIN_DIFFERENCE_REMOVED && g_str_equal (all[2].operation, "a"));
  phrase = skein_difference_describe (&all[1]);
  g_assert_cmpstr (
      phrase, ==,
      "Changed: takes off 60 s later, lands 67 s later, 100 m longer, up to 250 m to the side");
}

/* A flight that is held up for long meets kept flights that a first guess leaves out. */
static void
test_long_wait (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000), first = NULL, edited = NULL,
                            plan = NULL;

  skein_zone_add_window (skein_test_add_circle (scenario, "closure", -600, 0, 50), -100, 4999);
  skein_test_add_operation (scenario, "a", -600, 0, 600, 0)->depart_s = 5000;
  skein_test_add_operation (scenario, "b", -600, 300, 600, 300);
  first = skein_test_plan (scenario);
  edited = skein_scenario_copy (first);
  skein_test_add_operation (edited, "patient", -600, 0, 600, 0)->max_delay_s = 9000;
  plan = keep (edited, first, 2);
  skein_test_assert_clean (plan);
}

static void
test_locked_flight_stays (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (), afresh = NULL, improved = NULL;
  SkeinFlight *locked = lock (plan, 0);

  for (guint k = 0; k < locked->waypoints->len; k++)
    g_array_index (locked->waypoints, SkeinWaypoint, k).time_s += 1;
  improved =
      skein_plan_improve (plan, &(SkeinSolverOptions){ .time_limit_s = 0.05 }, NULL, NULL, NULL);
  g_assert_true (improved->flights->pdata[0] == locked);

  skein_test_add_operation (plan, "urgent", -600, 0, 600, 0)->priority = 9;
  afresh = skein_test_plan (plan);
  skein_test_assert_clean (afresh);
  g_assert_true (afresh->flights->pdata[0] == locked);
}

static void
test_invalid_lock_is_never_safe (void)
{
  g_autoptr (SkeinScenario) edited = new_plan (), plan = NULL, again = NULL;
  g_autoptr (GError) error = NULL;
  const SkeinFlight *locked = lock (edited, 1);

  edit (edited, 0);
  plan = keep (edited, NULL, 3);
  g_assert_true (plan->flights->pdata[1] == locked);
  g_assert_cmpuint (plan->conflicts->len, ==, 1);
  again = keep (plan, plan, 3);
  g_assert_cmpuint (again->conflicts->len, ==, 1);

  edit (edited, 2);
  g_assert_null (skein_plan (edited, &(SkeinSolverOptions){ 0 }, NULL, NULL, &error));
  skein_assert_contains (error->message,
                         "“b” is locked, but is no longer valid. It takes off 60.0 s before");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/keeping/newcomer-gives-way", test_newcomer_gives_way);
  g_test_add_func ("/keeping/only-the-invalid-are-planned", test_only_the_invalid_are_planned);
  g_test_add_func ("/keeping/differences-are-measured", test_differences_are_measured);
  g_test_add_func ("/keeping/long-wait", test_long_wait);
  g_test_add_func ("/keeping/locked-flight-stays", test_locked_flight_stays);
  g_test_add_func ("/keeping/invalid-lock-is-never-safe", test_invalid_lock_is_never_safe);
  return g_test_run ();
}
