/* The default planner, on small scenarios whose right answers are known. */

#include "pathfinding/skein-plan.h"
#include "support/skein-test-oracle.h"

#include <string.h>

/* Up to the floor and down again, at the default 5 m/s. */
#define COLUMNS_S 12

static SkeinScenario *
plan_with (const SkeinScenario *scenario, SkeinSolverOptions options)
{
  g_autoptr (GError) error = NULL;
  SkeinScenario *plan = skein_plan (scenario, &options, NULL, NULL, &error);

  g_assert_no_error (error);
  return plan;
}

static SkeinSpan
fly (const SkeinScenario *scenario, const char *operation)
{
  g_autoptr (SkeinScenario) plan = plan_with (scenario, (SkeinSolverOptions){ 0 });

  skein_test_assert_clean (plan);
  return skein_waypoints_get_span (skein_test_get_flight (plan, operation)->waypoints);
}

/* "a" flies 1,500 m east, which takes 100 s. */
static SkeinScenario *
new_crossing (SkeinOperation **operation)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);

  *operation = skein_test_add_operation (scenario, "a", -750, 0, 750, 0);
  return scenario;
}

static void
assert_rejected (const SkeinScenario *scenario, const char *words)
{
  g_autoptr (SkeinScenario) more = skein_scenario_copy (scenario);
  g_autoptr (SkeinScenario) plan = NULL;
  const char *reason;

  skein_test_add_operation (more, "other", -900, -900, -900, -700);
  plan = plan_with (more, (SkeinSolverOptions){ 0 });
  reason = skein_test_get_flight (plan, "a")->rejected;
  if (reason == NULL || strstr (reason, words) == NULL)
    g_error ("“%s” does not say “%s”", reason != NULL ? reason : "", words);
  g_assert_cmpuint (skein_scenario_count_rejected (plan), ==, 1);
}

static void
test_goes_round (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);

  g_assert_cmpfloat_with_epsilon (fly (scenario, "a").until, 100 + COLUMNS_S, 0.01);
  skein_test_add_circle (scenario, "round", 0, 0, 290);
  /* Two tangents and an arc of 300 m radius. */
  g_assert_cmpfloat_with_epsilon (
      fly (scenario, "a").until,
      (2 * sqrt (750 * 750 - 300 * 300) + 600 * asin (0.4)) / 15 + COLUMNS_S, 0.1);
}

static void
test_over_and_under (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  SkeinZone *low = skein_test_add_box (scenario, "low", -400, -2000, -200, 2000);
  SkeinZone *high = skein_test_add_box (scenario, "high", 100, -2000, 300, 2000);

  low->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 70 };
  high->floor = (SkeinLevel){ SKEIN_LEVEL_AMSL, 45 };
  g_assert_cmpfloat (fly (scenario, "a").until, <, 101 + COLUMNS_S);
  high->floor.height_m = 39;
  assert_rejected (scenario, "In the way: “high”");
}

static void
test_waits_for_a_zone_to_lift (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  SkeinZone *zone = skein_test_add_box (scenario, "fair", 10, -800, 100, 800);
  SkeinSpan flies;

  /* It would come to the zone at 56 s. */
  skein_zone_add_window (zone, -INFINITY, 66);
  flies = fly (scenario, "a");
  g_assert_cmpfloat_with_epsilon (flies.from, 10, 0.1);
  g_assert_cmpfloat_with_epsilon (flies.until, 110 + COLUMNS_S, 0.1);

  operation->max_delay_s = 0;
  g_assert_cmpfloat_with_epsilon (fly (scenario, "a").until, 110 + COLUMNS_S, 0.1);
  g_array_index (zone->active, SkeinSpan, 0).until = 600;
  g_assert_cmpfloat (fly (scenario, "a").until, <, 170);
  operation->endurance_s = 120;
  assert_rejected (scenario, "“fair” is in its way until 600 s (10 min after its departure time)");
}

/* Two wedges whose tips, at any angle, leave @gap_m. */
static SkeinScenario *
new_gap (double gap_m, double angle)
{
  SkeinOperation *operation;
  SkeinScenario *scenario = new_crossing (&operation);

  for (int side = -1; side <= 1; side += 2)
    {
      SkeinZone *zone = skein_zone_new (side < 0 ? "south" : "north");
      SkeinLonLat corners[] = {
        skein_test_position (side * gap_m / 2 * sin (angle), 200 + side * gap_m / 2 * cos (angle)),
        skein_test_position (-200, side * 3000), skein_test_position (200, side * 3000)
      };

      g_array_append_vals (skein_zone_add_ring (zone), corners, 3);
      skein_scenario_add (scenario, zone);
    }
  return scenario;
}

static void
test_uses_any_gap_that_fits (void)
{
  for (int step = -10; step <= 10; step++)
    {
      g_autoptr (SkeinScenario) wide = new_gap (20.15, step * 0.1);
      g_autoptr (SkeinScenario) narrow = new_gap (19.95, step * 0.1);

      g_assert_cmpfloat (fly (wide, "a").until, <, 108 + COLUMNS_S);
      assert_rejected (narrow, "“south”");
    }
}

static void
test_names_what_blocks (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  SkeinZone *zone = skein_test_add_box (scenario, "moat", 600, -150, 900, 150);

  assert_rejected (scenario, "goal is inside or under zone “moat”");
  skein_test_add_box_ring (zone, 700, -50, 800, 50);
  assert_rejected (scenario, "In the way: “moat”");
  g_ptr_array_set_size (scenario->zones, 0);

  operation->endurance_s = 111;
  assert_rejected (scenario, "at least 113 s");
  operation->endurance_s = INFINITY;
  skein_test_set_service (operation, 1200, 0, 5);
  assert_rejected (scenario, "service point is outside");
  skein_test_set_service (operation, 0, 0, 5);
  operation->service.height_m = 130;
  assert_rejected (scenario, "above the ceiling of 120 m");
}

static void
test_places_at_the_very_edge (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);

  skein_test_add_box (scenario, "beside", -739.99, -100, -600, 100);
  skein_test_add_circle (scenario, "round", 689.9, 0, 50);
  skein_test_set_service (operation, 0, 0, 0);
  operation->service.height_m = 2;
  skein_test_add_operation (scenario, "nowhere", 0, 500, 0, 500);
  g_assert_cmpfloat (fly (scenario, "a").until, <, 140);
}

static void
test_priority_and_traffic (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  SkeinTraffic *traffic = skein_traffic_new ("helicopter");
  SkeinWaypoint hover[] = { skein_test_waypoint (-750, 0, 60, 0),
                            skein_test_waypoint (-750, 0, 60, 40) };

  skein_test_add_operation (scenario, "urgent", -750, 0, 750, 0)->priority = 1;
  g_assert_cmpfloat_with_epsilon (fly (scenario, "urgent").until, 100 + COLUMNS_S, 0.01);
  g_assert_cmpfloat (fly (scenario, "a").until, >, 110 + COLUMNS_S);

  traffic->radius_m = 100;
  g_array_append_vals (traffic->waypoints, hover, 2);
  skein_scenario_add (scenario, traffic);
  g_assert_cmpfloat_with_epsilon (fly (scenario, "urgent").from, 40, 0.6);
}

/* The one that cannot wait comes second in the order, and so has to move the first. */
static void
test_moves_others_before_rejecting (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  SkeinOperation *punctual = skein_test_add_operation (scenario, "punctual", -750, 0, 0, 700);

  punctual->depart_s = 1;
  punctual->max_delay_s = 0;
  g_assert_cmpfloat (fly (scenario, "punctual").from, ==, 1);
  operation->max_delay_s = 0;
  operation->depart_s = 1.5;
  assert_rejected (scenario, "No way past “punctual”");
}

static double
peak_m (double x_m, double y_m)
{
  return 500 + 600 * exp (-(x_m * x_m + y_m * y_m) / (2 * 120 * 120));
}

static double
bumps_m (double x_m, double y_m)
{
  return 500 + 8 * sin (x_m / 20);
}

static void
test_terrain (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  g_autoptr (SkeinScenario) plan = NULL;

  /* Over the top would take 240 s of climbing and sinking. */
  skein_test_set_terrain (scenario, 25, peak_m);
  g_assert_cmpfloat (fly (scenario, "a").until, <, 115 + COLUMNS_S);

  skein_test_set_terrain (scenario, 10, bumps_m);
  plan = plan_with (scenario, (SkeinSolverOptions){ 0 });
  skein_test_assert_clean (plan);
  g_assert_cmpuint (skein_test_get_flight (plan, "a")->waypoints->len, <=, 8);
}

static SkeinScenario *
new_crowd (guint count, guint32 seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  SkeinScenario *scenario = skein_test_scenario_new (500);

  skein_test_add_port (scenario, "port", 0, -400, 4);
  skein_test_add_circle (scenario, "round", 0, 0, 60);
  for (guint k = 0; k < count; k++)
    {
      g_autofree char *id = g_strdup_printf ("op-%u", k);
      SkeinOperation *operation = skein_test_add_operation (
          scenario, id, g_rand_double_range (rand, -450, -100),
          g_rand_double_range (rand, -450, 450), g_rand_double_range (rand, 100, 450),
          g_rand_double_range (rand, -450, 450));

      skein_test_set_service (operation, g_rand_double_range (rand, -450, 450),
                              g_rand_double_range (rand, 100, 450), 10);
      operation->start.port = k % 4 == 0 ? g_strdup ("port") : NULL;
      operation->goal.port = k % 3 == 0 ? g_strdup ("port") : NULL;
      operation->radius_m = 6 + k % 3 * 3;
    }
  return scenario;
}

static void
test_anywhere_on_earth (void)
{
  static const SkeinLonLat centres[] = {
    { 30, 0 }, { 144, 38 }, { 180, -17 }, { 19, 70 }, { 140.86, 38.31 }
  };

  for (guint k = 0; k < G_N_ELEMENTS (centres); k++)
    {
      g_autoptr (SkeinScenario) scenario = NULL;

      skein_test_set_centre (centres[k]);
      scenario = new_crowd (50, k);
      g_assert_cmpfloat (fly (scenario, "op-0").until, >, 50);
    }
}

/* The geodesic between the ends would bulge 400 m out. */
static void
test_follows_the_poleward_bound (void)
{
  for (int north = -1; north <= 1; north += 2)
    {
      g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
      g_autoptr (SkeinScenario) plan = NULL;
      SkeinOperation *operation = skein_test_add_operation (scenario, "a", 0, 0, 0, 0);
      const GArray *waypoints;

      scenario->airspace.bounds =
          (SkeinBounds){ 9.9, north > 0 ? 59.9 : -60, 12.1, north > 0 ? 60 : -59.9 };
      operation->start.position = (SkeinLonLat){ 10, 60 * north };
      operation->goal.position = (SkeinLonLat){ 12, 60 * north };
      plan = plan_with (scenario, (SkeinSolverOptions){ 0 });
      waypoints = skein_test_get_flight (plan, "a")->waypoints;
      g_assert_cmpuint (waypoints->len, >, 30);
      for (guint k = 1; k < waypoints->len; k++)
        g_assert_cmpfloat (
            fabs (skein_geodesic_lerp (
                      skein_waypoint_position (g_array_index (waypoints, SkeinWaypoint, k - 1)),
                      skein_waypoint_position (g_array_index (waypoints, SkeinWaypoint, k)), 0.5)
                      .lat),
            <, 60 + 3e-6);
    }
}

/* 150 round trips that all want one pad at one moment. */
static SkeinPlanSummary
plan_queue (double max_delay_s)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  g_autoptr (SkeinScenario) plan = NULL;
  SkeinPlanSummary summary;

  skein_test_add_port (scenario, "depot", 0, 0, 1);
  for (int k = 0; k < 150; k++)
    {
      g_autofree char *id = g_strdup_printf ("%d", k);
      SkeinOperation *operation = skein_test_add_operation (scenario, id, 0, 0, 0, 0);

      operation->start.port = g_strdup ("depot");
      operation->goal.port = g_strdup ("depot");
      operation->max_delay_s = max_delay_s;
      skein_test_set_service (operation, 900 * cos (k), 900 * sin (k), 0);
    }
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, &summary, NULL, NULL);
  g_assert_cmpuint (plan->conflicts->len, ==, 0);
  return summary;
}

/* A take-off and a landing hold the pad for about 20 s. */
static void
test_long_queue (void)
{
  SkeinPlanSummary patient = plan_queue (1e6), hurried = plan_queue (900);

  g_assert_cmpuint (patient.n_rejected, ==, 0);
  g_assert_cmpfloat (patient.makespan_s, <, 150 * 30);
  g_assert_cmpuint (patient.stats.nodes_expanded, <, 150 * 1000);
  g_assert_cmpuint (hurried.n_rejected, <=, 150 - 900 / 30);
  g_assert_cmpuint (hurried.stats.nodes_expanded, <, 150 * 10000);
}

/* Alone, each takes 222 s. The second need only come once the first has served for 10 s, and pass
 * over it on the way in; it need not wait until the first is home. */
static void
test_same_way_out_and_back (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2000);

  skein_test_set_service (skein_test_add_operation (scenario, "a", 0, 0, 0, 0), 1500, 0, 10);
  skein_test_set_service (skein_test_add_operation (scenario, "b", 0, 25, 0, 25), 1500, 0, 10);
  g_assert_cmpfloat (fly (scenario, "b").until, <, 222 + 15);
}

/* "a" is planned first, and crosses the place where "b" hovers from 16 s to 76 s. */
static void
test_passer_by_gives_way (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (5000);

  skein_test_add_operation (scenario, "a", -750, 0, 750, 0);
  skein_test_set_service (skein_test_add_operation (scenario, "b", 0, 150, 0, -150), 0, 0, 60);
  for (int k = 0; k < 40; k++)
    {
      g_autofree char *id = g_strdup_printf ("%d", k);

      skein_test_add_operation (scenario, id, 100 * k, 1000, 100 * k, 2000);
    }
  g_assert_cmpfloat (fly (scenario, "b").until, <, 92.5);
  g_assert_cmpfloat (fly (scenario, "a").until, <, 112.5);
}

static void
test_same_for_any_threads (void)
{
  g_autoptr (SkeinScenario) scenario = new_crowd (120, 9);
  g_autoptr (SkeinScenario) one = plan_with (scenario, (SkeinSolverOptions){ .n_threads = 1 });
  g_autoptr (SkeinScenario) five = plan_with (scenario, (SkeinSolverOptions){ .n_threads = 5 });
  g_autoptr (SkeinScenario) alone = plan_with (scenario, (SkeinSolverOptions){ .alone = TRUE });

  skein_test_assert_clean (one);
  for (guint k = 0; k < one->flights->len; k++)
    {
      const GArray *a = ((SkeinFlight *)one->flights->pdata[k])->waypoints,
                   *b = ((SkeinFlight *)five->flights->pdata[k])->waypoints;

      g_assert_cmpmem (a->data, a->len * sizeof (SkeinWaypoint), b->data,
                       b->len * sizeof (SkeinWaypoint));
    }
  g_assert_cmpuint (alone->conflicts->len, >, 100);
  skein_test_assert_honest (alone, 0.1);
}

typedef struct
{
  GCancellable *stop;
  guint n_reports;
  double cost_s;
} Watch;

static void
stop_after_some (const SkeinProgress *progress, gpointer data)
{
  Watch *watch = data;

  if (progress->stage != SKEIN_STAGE_IMPROVING)
    return;
  g_assert_cmpfloat (progress->cost_s, <=, watch->cost_s + 0.01);
  watch->cost_s = progress->cost_s;
  if (++watch->n_reports == 10)
    g_cancellable_cancel (watch->stop);
}

static void
test_improves_and_cancels (void)
{
  g_autoptr (SkeinScenario) scenario = new_crowd (60, 3);
  g_autoptr (SkeinScenario) plan = plan_with (scenario, (SkeinSolverOptions){ 0 });
  g_autoptr (GCancellable) stop = g_cancellable_new ();
  Watch watch = { stop, 0, INFINITY };
  SkeinSolverOptions options = {
    .time_limit_s = 1000, .progress = stop_after_some, .progress_data = &watch, .enough = stop
  };
  g_autoptr (SkeinScenario) better = skein_plan_improve (plan, &options, NULL, NULL, NULL);
  g_autoptr (GError) error = NULL;

  skein_test_assert_clean (better);
  g_assert_cmpfloat (skein_plan_summarise (better).cost_s, <,
                     skein_plan_summarise (plan).cost_s - 10);
  g_assert_cmpfloat_with_epsilon (skein_plan_summarise (better).cost_s, watch.cost_s, 0.1);

  g_assert_null (skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, stop, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static void
test_absurd_values (void)
{
  SkeinOperation *operation;
  g_autoptr (SkeinScenario) scenario = new_crossing (&operation);
  g_autoptr (SkeinScenario) plan = NULL;
  SkeinOperation *snail = skein_test_add_operation (scenario, "snail", 0, -300, 0, 300);

  skein_test_set_service (operation, 0, 0, 365 * 86400.0);
  snail->speed_mps = snail->climb_mps = 0.1;
  skein_test_add_operation (scenario, "giant", 900, 900, -900, 900)->radius_m = 5000;
  plan = plan_with (scenario, (SkeinSolverOptions){ 0 });
  g_assert_cmpuint (plan->conflicts->len, ==, 0);
  g_assert_cmpuint (skein_scenario_count_rejected (plan), ==, 0);
  g_assert_cmpfloat (skein_waypoints_get_span (skein_test_get_flight (plan, "a")->waypoints).until,
                     >, 365 * 86400.0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/auto/goes-round", test_goes_round);
  g_test_add_func ("/auto/over-and-under", test_over_and_under);
  g_test_add_func ("/auto/waits-for-a-zone-to-lift", test_waits_for_a_zone_to_lift);
  g_test_add_func ("/auto/uses-any-gap-that-fits", test_uses_any_gap_that_fits);
  g_test_add_func ("/auto/names-what-blocks", test_names_what_blocks);
  g_test_add_func ("/auto/places-at-the-very-edge", test_places_at_the_very_edge);
  g_test_add_func ("/auto/priority-and-traffic", test_priority_and_traffic);
  g_test_add_func ("/auto/moves-others-before-rejecting", test_moves_others_before_rejecting);
  g_test_add_func ("/auto/terrain", test_terrain);
  g_test_add_func ("/auto/anywhere-on-earth", test_anywhere_on_earth);
  g_test_add_func ("/auto/same-for-any-threads", test_same_for_any_threads);
  g_test_add_func ("/auto/improves-and-cancels", test_improves_and_cancels);
  g_test_add_func ("/auto/absurd-values", test_absurd_values);
  g_test_add_func ("/auto/follows-the-poleward-bound", test_follows_the_poleward_bound);
  g_test_add_func ("/auto/long-queue", test_long_queue);
  g_test_add_func ("/auto/same-way-out-and-back", test_same_way_out_and_back);
  g_test_add_func ("/auto/passer-by-gives-way", test_passer_by_gives_way);
  return g_test_run ();
}
