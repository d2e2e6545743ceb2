/* Awkward scenarios and chains of events: each result must be valid, or declare what is wrong.
 * SKEIN_AWKWARD_FIRST and SKEIN_AWKWARD_COUNT choose the seeds. With SKEIN_AWKWARD_KEEP naming a
 * folder, each step's files are left there. */

#include "formats/document/skein-document.h"
#include "reroute/skein-reroute.h"
#include "support/skein-test-fleet.h"
#include "support/skein-test-maker.h"

static void
keep (GBytes *bytes, guint seed, int step, const char *ending)
{
  g_autofree char *path =
      g_strdup_printf ("%s/%u-%d.%s", g_getenv ("SKEIN_AWKWARD_KEEP"), seed, step, ending);

  g_assert_true (g_file_set_contents (path, g_bytes_get_data (bytes, NULL),
                                      (gssize)g_bytes_get_size (bytes), NULL));
  g_bytes_unref (bytes);
}

static void
assert_same_with_threads (const SkeinScenario *before,
                          const SkeinEvent *event,
                          const SkeinScenario *after)
{
  g_autoptr (SkeinScenario) again = skein_reroute (
      before, event, &(SkeinRerouteOptions){ .solver.n_threads = 3 }, NULL, NULL, NULL);
  g_autoptr (GBytes) expected = skein_document_serialize (after);
  g_autoptr (GBytes) actual = skein_document_serialize (again);

  g_assert_true (g_bytes_equal (actual, expected));
}

/* Locks some flights, adds to the scenario, and plans what that leaves invalid. */
static SkeinScenario *
lock_and_add (SkeinTestMaker *maker, const SkeinScenario *plan)
{
  gboolean adds_zone = g_rand_int_range (maker->rand, 0, 2) == 0;
  g_autoptr (SkeinScenario) edited = skein_test_make_edit (maker, plan, adds_zone);
  g_autoptr (GError) error = NULL;
  SkeinScenario *again;

  again = skein_plan (edited, &(SkeinSolverOptions){ .keep = TRUE, .checked = plan }, NULL, NULL,
                      &error);
  g_assert_no_error (error);
  skein_test_assert_honest (again, 0.1);
  for (guint k = 0; k < edited->flights->len; k++)
    {
      const SkeinFlight *flight = edited->flights->pdata[k];

      if (flight->locked || (!adds_zone && skein_flight_is_flown (flight)))
        g_assert_true (again->flights->pdata[k] == flight);
    }
  for (guint k = 0; k < again->conflicts->len; k++)
    g_assert_true (
        skein_test_get_flight (again, ((SkeinConflict *)again->conflicts->pdata[k])->between[0])
            ->locked);
  return again;
}

/* A locked flight changes only for what the event itself brings. */
static void
assert_locks_held (const SkeinScenario *after)
{
  const SkeinEventRecord *record = after->events->pdata[after->events->len - 1];

  for (guint k = 0; k < record->changes->len; k++)
    {
      const SkeinChange *change = &g_array_index (record->changes, SkeinChange, k);

      if (change->before != NULL && change->before->locked)
        g_assert_cmpint (change->cause, !=, SKEIN_CAUSE_GAVE_WAY);
    }
}

static void
assert_stalls_only_in_new_wind (const SkeinScenario *plan)
{
  for (guint k = 0; k < plan->events->len; k++)
    if (((SkeinEventRecord *)plan->events->pdata[k])->brought_wind)
      return;
  for (guint k = 0; k < plan->conflicts->len; k++)
    g_assert_cmpint (((SkeinConflict *)plan->conflicts->pdata[k])->kind, !=, SKEIN_CONFLICT_STALL);
}

static void
run_case (guint seed, gboolean has_wings, guint *n_flown)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  SkeinTestMaker maker = { rand, .uses_version_2 = seed % 4 >= 2,
                           .has_weather =
                               has_wings ? seed % 3 == 2 : seed % 9 == 2 || seed % 9 == 5,
                           .has_wings = has_wings };
  g_autoptr (SkeinScenario) scenario =
      skein_test_make_scenario (&maker, has_wings || seed % 3 == 2 ? 2 : 0);
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) plan = NULL;
  gboolean keeps = g_getenv ("SKEIN_AWKWARD_KEEP") != NULL;
  double at_s = 0;

  if (keeps)
    keep (skein_document_serialize (scenario), seed, 0, "scenario");
  plan =
      skein_plan (scenario, &(SkeinSolverOptions){ .n_threads = 1 + seed % 2 }, NULL, NULL, &error);
  g_assert_no_error (error);
  g_assert (plan != NULL);
  if (keeps)
    keep (skein_document_serialize (plan), seed, 0, "json");
  skein_test_assert_honest (plan, 0.1);
  g_assert_cmpuint (plan->conflicts->len, ==, 0);
  *n_flown += plan->flights->len - skein_scenario_count_rejected (plan);
  if (seed % 4 == 3)
    {
      g_autoptr (SkeinScenario) first = plan;

      plan = lock_and_add (&maker, first);
      if (keeps)
        keep (skein_document_serialize (plan), seed, 0, "json");
    }

  for (int step = 1; step <= 3; step++)
    {
      g_autoptr (SkeinEvent) event =
          skein_test_make_event (&maker, plan, at_s += g_rand_double_range (rand, 0.5, 35));
      g_autoptr (SkeinScenario) before = g_steal_pointer (&plan);

      if (keeps)
        keep (skein_event_serialize (event), seed, step, "event");
      plan = skein_reroute (before, event, &(SkeinRerouteOptions){ .solver.n_threads = 1 }, NULL,
                            NULL, &error);
      g_assert_no_error (error);
      if (keeps)
        keep (skein_document_serialize (plan), seed, step, "json");
      skein_test_assert_honest (plan, 0.1);
      skein_test_assert_past_kept (before, plan, at_s);
      assert_locks_held (plan);
      assert_stalls_only_in_new_wind (plan);
      if (seed % 8 == 1 || seed % 8 == 2)
        assert_same_with_threads (before, event, plan);
    }
}

static void
run_cases (gboolean has_wings, guint usual_count)
{
  guint first = skein_test_read_number ("SKEIN_AWKWARD_FIRST", 0),
        count = skein_test_read_number ("SKEIN_AWKWARD_COUNT", usual_count), n_flown = 0;

  for (guint seed = first; seed < first + count; seed++)
    {
      g_test_message ("seed %u", seed);
      run_case (seed, has_wings, &n_flown);
    }
  /* Rejecting everything would be honest too. */
  if (count >= usual_count)
    g_assert_cmpuint (n_flown, >, (has_wings ? 4 : 5) * count);
}

static void
test_valid_or_declared (void)
{
  run_cases (FALSE, 72);
}

static void
test_wings (void)
{
  run_cases (TRUE, 8);
}

/* A leg ends in a timed zone, where rounding could hide the hover from the planner. */
static void
test_hover_in_timed_zone (void)
{
  guint n_flown = 0;

  run_case (561, TRUE, &n_flown);
}

/* It comes down a cliff 12 cm from its pad, and rounding moves where the landing begins. */
static void
test_nearly_upright_descent (void)
{
  guint n_flown = 0;

  run_case (20780, TRUE, &n_flown);
}

/* An event comes while a drone serves on its own pad, before its spool-up. */
static void
test_event_before_takeoff (void)
{
  guint n_flown = 0;

  run_case (31691, FALSE, &n_flown);
  g_assert_cmpuint (n_flown, >, 0);
}

/* An event comes a second before a drone brakes for the last one. */
static void
test_event_before_braking (void)
{
  guint n_flown = 0;

  run_case (30138, TRUE, &n_flown);
  g_assert_cmpuint (n_flown, >, 0);
}

/* A first stop is on the ground, on the pad, and the spool-up comes after it. */
static void
test_stop_before_takeoff (void)
{
  guint n_flown = 0;

  run_case (22583, FALSE, &n_flown);
  g_assert_cmpuint (n_flown, ==, 9);
}

/* New wind makes it worth while to shelter under the floor, over a pad that it will not land on. */
static void
test_shelter_over_other_pad (void)
{
  guint n_flown = 0;

  run_case (3161, FALSE, &n_flown);
}

/* Locks some flights, adds an operation, and plans again with any dispatcher. */
static SkeinScenario *
lock_and_dispatch (SkeinTestMaker *maker, const SkeinScenario *plan)
{
  SkeinDispatcher dispatcher =
      (SkeinDispatcher)g_rand_double_range (maker->rand, 0, SKEIN_N_DISPATCHERS);
  SkeinSolverOptions options = { .dispatcher = dispatcher,
                                 .keep = g_rand_int_range (maker->rand, 0, 2) == 0 };
  g_autoptr (SkeinScenario) edited = skein_test_make_edit (maker, plan, FALSE);
  SkeinScenario *again = skein_test_dispatch (edited, options);

  for (guint k = 0; k < edited->flights->len; k++)
    {
      const SkeinFlight *flight = edited->flights->pdata[k];
      gboolean is_ferry = ((const SkeinOperation *)edited->operations->pdata[k])->is_ferry;

      if (flight->locked || (options.keep && skein_flight_is_flown (flight) && !is_ferry))
        g_assert_true (skein_test_get_flight (again, flight->operation) == flight);
    }
  return again;
}

static void
run_case_with_drones (guint seed, guint *n_flown)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  SkeinTestMaker maker = { rand, .uses_version_2 = seed % 4 >= 2, .has_weather = seed % 5 >= 3,
                           .has_wings = seed % 7 == 6, .has_drones = TRUE };
  g_autoptr (SkeinScenario) scenario = skein_test_make_scenario (&maker, 2), plan = NULL;
  gboolean keeps = g_getenv ("SKEIN_AWKWARD_KEEP") != NULL;
  double at_s = 0;

  skein_test_make_drones (&maker, scenario);
  if (keeps)
    keep (skein_document_serialize (scenario), seed, 0, "scenario");
  plan = skein_test_dispatch (scenario,
                              (SkeinSolverOptions){ .dispatcher = seed % SKEIN_N_DISPATCHERS });
  for (guint k = 0; k < plan->flights->len; k++)
    if (((const SkeinFlight *)plan->flights->pdata[k])->drone != NULL)
      (*n_flown)++;
  if (seed % 2 == 1)
    {
      g_autoptr (SkeinScenario) first = plan;

      plan = lock_and_dispatch (&maker, first);
    }
  if (keeps)
    keep (skein_document_serialize (plan), seed, 0, "json");
  g_assert_cmpuint (plan->conflicts->len, ==, 0);
  skein_test_assert_honest (plan, 0.1);
  for (int step = 1; step <= 2; step++)
    {
      g_autoptr (SkeinScenario) before = plan;
      g_autoptr (SkeinEvent) event = skein_test_make_event (
          &maker, before, at_s += round (g_rand_double_range (rand, 1, 200)));

      if (keeps)
        keep (skein_event_serialize (event), seed, step, "event");
      plan =
          skein_test_dispatch_event (before, event, seed % 7 < SKEIN_N_STRATEGIES ? seed % 7 : 0);
      if (keeps)
        keep (skein_document_serialize (plan), seed, step, "json");
      skein_test_assert_honest (plan, 0.1);
    }
}

static void
test_drones (void)
{
  guint first = skein_test_read_number ("SKEIN_AWKWARD_FIRST", 0),
        count = skein_test_read_number ("SKEIN_AWKWARD_COUNT", 14), n_flown = 0;

  for (guint seed = first; seed < first + count; seed++)
    {
      g_test_message ("seed %u", seed);
      run_case_with_drones (seed, &n_flown);
    }
  if (count >= 14)
    g_assert_cmpuint (n_flown, >, 2 * count);
}

/* In the first, a bend is at the limit of being a corner. In the second, a sphere steps aside on a
 * course that cuts a wall's edge. */
static void
test_slight_bend_and_rounded_wall (void)
{
  guint n_flown = 0;

  run_case_with_drones (1202, &n_flown);
  run_case_with_drones (1559, &n_flown);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/awkward/valid-or-declared", test_valid_or_declared);
  g_test_add_func ("/awkward/drones", test_drones);
  g_test_add_func ("/awkward/wings", test_wings);
  g_test_add_func ("/awkward/hover-in-timed-zone", test_hover_in_timed_zone);
  g_test_add_func ("/awkward/slight-bend-and-rounded-wall", test_slight_bend_and_rounded_wall);
  g_test_add_func ("/awkward/shelter-over-other-pad", test_shelter_over_other_pad);
  g_test_add_func ("/awkward/nearly-upright-descent", test_nearly_upright_descent);
  g_test_add_func ("/awkward/stop-before-takeoff", test_stop_before_takeoff);
  g_test_add_func ("/awkward/event-before-braking", test_event_before_braking);
  g_test_add_func ("/awkward/event-before-takeoff", test_event_before_takeoff);
  return g_test_run ();
}
