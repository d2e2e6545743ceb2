/* The figures behind the review, without a window. */

#include "app/review/skein-flight-study.h"
#include "app/review/skein-route-set.h"
#include "app/review/skein-route-style.h"
#include "conflict/skein-check.h"
#include "model/skein-aircraft-presets.h"
#include "reroute/skein-reroute.h"
#include "support/skein-test-fleet.h"

static SkeinScenario *
plan_at_random (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1500);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (guint k = 0; k < 30; k++)
    {
      g_autofree char *id = g_strdup_printf ("drone-%u", k);
      double ends[4];

      for (guint n = 0; n < G_N_ELEMENTS (ends); n++)
        ends[n] = g_rand_double_range (random, -1200, 1200);
      skein_test_add_operation (scenario, id, ends[0], ends[1], ends[2], ends[3])->depart_s =
          7.0 * k;
    }
  return skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
}

static double
measure_gap_m (const SkeinFlight *a, const SkeinFlight *b, double time_s)
{
  SkeinWaypoint p = skein_waypoints_at (a->waypoints, time_s),
                q = skein_waypoints_at (b->waypoints, time_s);

  return hypot (
      skein_geodesic_distance_m (skein_waypoint_position (p), skein_waypoint_position (q)),
      p.altitude_m - q.altitude_m);
}

static double
sample_nearest_m (const SkeinScenario *plan, const SkeinFlight *own)
{
  double least_m = INFINITY;

  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *other = plan->flights->pdata[k];
      SkeinSpan a = skein_waypoints_get_span (own->waypoints),
                b = skein_waypoints_get_span (other->waypoints);
      double from_s = MAX (a.from, b.from),
             until_s = MIN (a.until, b.until) + plan->airspace.pad_clear_s;

      for (guint step = 0; other != own && from_s + step * 0.1 < until_s; step++)
        least_m = MIN (least_m, measure_gap_m (own, other, from_s + step * 0.1));
    }
  return least_m;
}

static void
test_nearest_approach (void)
{
  g_autoptr (SkeinScenario) plan = plan_at_random ();

  for (guint k = 0; k < plan->flights->len; k += 3)
    {
      g_autoptr (SkeinFlightStudy) study =
          skein_flight_study_new (plan, plan->operations->pdata[k], plan->flights->pdata[k], NULL);
      double sampled_m = sample_nearest_m (plan, study->flight);

      g_assert_cmpfloat (study->nearest_m, <=, sampled_m + 0.5);
      g_assert_cmpfloat (study->nearest_m, >=, sampled_m - 3);
    }
}

static void
test_airborne (void)
{
  g_autoptr (SkeinScenario) plan = plan_at_random ();
  g_autoptr (SkeinRouteSet) set = skein_route_set_new (plan, (SkeinStep){ 0 });
  g_autofree guint *peaks = skein_route_set_count_airborne (set, 1);
  guint most = 0;

  for (guint k = 0; k < set->routes->len; k++)
    {
      guint n = 0;

      for (guint other = 0; other < set->routes->len; other++)
        n += skein_route_line_is_airborne (&skein_route_set_get (set, other)->line,
                                           skein_route_set_get (set, k)->line.span.from);
      most = MAX (most, n);
    }
  g_assert_cmpuint (peaks[0], ==, most);
}

static void
test_passage (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2000), plan = NULL;
  g_autoptr (SkeinFlightStudy) study = NULL;
  const SkeinPassage *passages;

  skein_test_add_operation (scenario, "over", -1500, 0, 1500, 0);
  skein_test_add_box (scenario, "low", -600, -1900, 0, 1900)->ceiling =
      (SkeinLevel){ SKEIN_LEVEL_AGL, 50 };
  skein_zone_add_window (skein_test_add_box (scenario, "later", 600, -300, 900, 300), 5000, 6000);
  skein_test_add_circle (scenario, "aside", 1000, 900, 100);
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
  study = skein_flight_study_new (plan, plan->operations->pdata[0], plan->flights->pdata[0], NULL);
  passages = (SkeinPassage *)(gpointer)study->passages->data;
  g_assert_cmpuint (study->passages->len, ==, 2);
  g_assert_true (passages[0].is_active && !passages[1].is_active);
  g_assert_cmpfloat_with_epsilon (passages[0].during.until - passages[0].during.from, 610 / 15.0,
                                  1);
  g_assert_null (study->nearest);
}

static guint
get_outcomes (const SkeinRouteSet *set, const char *id)
{
  return ((SkeinShownRoute *)g_hash_table_lookup (set->by_id, id))->outcomes;
}

static SkeinScenario *
close_zones (const SkeinScenario *plan)
{
  g_autoptr (SkeinScenario) zones = skein_test_scenario_new (3000);
  g_autoptr (SkeinEvent) event = skein_event_new (20);

  skein_test_add_circle (zones, "on-the-way", 0, 2000, 200);
  skein_zone_add_window (skein_test_add_circle (zones, "on-the-pad", -1500, 1000, 100), 20, 300);
  skein_test_add_circle (zones, "on-the-customer", 0, 0, 100);
  skein_test_add_circle (zones, "on-the-goal", 1500, -1000, 100);
  for (guint k = 0; k < zones->zones->len; k++)
    g_ptr_array_add (event->items[SKEIN_ITEM_ZONE], skein_item_ref (zones->zones->pdata[k]));
  return skein_reroute (plan, event, &(SkeinRerouteOptions){ 0 }, NULL, NULL, NULL);
}

/* On the antimeridian, which must not tear a route apart. */
static void
test_outcomes (void)
{
  g_autoptr (SkeinScenario) scenario = NULL, plan = NULL, after = NULL;
  g_autoptr (SkeinRouteSet) set = NULL;
  const SkeinShownRoute *late;

  skein_test_set_centre ((SkeinLonLat){ 180, -17 });
  scenario = skein_test_scenario_new (3000);
  skein_test_add_port (scenario, "refuge", 1500, -1500, 1);
  skein_test_add_operation (scenario, "round", -1500, 2000, 1500, 2000);
  skein_test_add_operation (scenario, "late", -1500, 1000, 1500, 1000)->depart_s = 100;
  skein_test_set_service (skein_test_add_operation (scenario, "skips", -1500, 0, -1500, 300), 0, 0,
                          30);
  skein_test_add_operation (scenario, "diverts", -1500, -1000, 1500, -1000);
  skein_test_add_operation (scenario, "free", -1500, -2500, 1500, -2500);
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
  after = close_zones (plan);
  set = skein_route_set_new (after, (SkeinStep){ 1 });

  g_assert_cmpuint (get_outcomes (set, "round"), ==, 1 << SKEIN_OUTCOME_REROUTED);
  g_assert_cmpuint (get_outcomes (set, "late"), ==, 1 << SKEIN_OUTCOME_DELAYED);
  g_assert_cmpuint (get_outcomes (set, "skips"), ==, 1 << SKEIN_OUTCOME_SKIPPED);
  g_assert_cmpuint (get_outcomes (set, "diverts"), ==, 1 << SKEIN_OUTCOME_DIVERTED);
  g_assert_cmpuint (get_outcomes (set, "free"), ==, 1 << SKEIN_OUTCOME_UNCHANGED);
  late = g_hash_table_lookup (set->by_id, "late");
  g_assert_cmpfloat_with_epsilon (late->delay_s, 200, 2);
  g_assert_cmpfloat (late->line.box.high.x - late->line.box.low.x, <, 1e-3);
  g_assert_cmpfloat_with_epsilon (skein_route_line_at (&late->line, 400).heading, G_PI / 2, 0.01);
  g_assert_false (skein_route_style_admits (&(SkeinRouteStyle){ .within_s = 60 }, late, 200));
  g_assert_true (skein_route_style_admits (&(SkeinRouteStyle){ .within_s = 60 }, late, 250));
}

/* Braking and the new corners cost it far more than the added metres do, but it never waits. */
static void
test_detour_of_an_autopilot (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (3000), plan = NULL, after = NULL;
  g_autoptr (SkeinRouteSet) set = NULL;
  SkeinAircraft *type = skein_preset_new_aircraft (SKEIN_PRESET_ARDUPILOT);

  type->speed_mps = 15;
  g_ptr_array_add (scenario->aircraft, type);
  skein_test_add_operation (scenario, "round", -1000, 2000, 1500, 2000)->aircraft =
      g_strdup (type->id);
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
  after = close_zones (plan);
  set = skein_route_set_new (after, (SkeinStep){ 1 });
  g_assert_cmpuint (get_outcomes (set, "round"), ==, 1 << SKEIN_OUTCOME_REROUTED);
}

static void
test_one_of_two_stops_skipped (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (3000), plan = NULL, after = NULL;
  g_autoptr (SkeinRouteSet) at_event = NULL, overall = NULL;
  const SkeinStop stops[] = { skein_stop_hover (skein_test_position (0, 0), 10),
                              skein_stop_hover (skein_test_position (0, 500), 10) };

  skein_operation_set_stops (skein_test_add_operation (scenario, "round", -1500, 0, -1500, 300),
                             stops, G_N_ELEMENTS (stops));
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
  after = close_zones (plan);
  at_event = skein_route_set_new (after, (SkeinStep){ 1 });
  g_assert_cmpuint (get_outcomes (at_event, "round"), ==, 1 << SKEIN_OUTCOME_SKIPPED);

  g_ptr_array_set_size (after->events, 0);
  overall = skein_route_set_new (after, (SkeinStep){ 0 });
  g_assert_cmpuint (get_outcomes (overall, "round"), ==, 1 << SKEIN_OUTCOME_SKIPPED);
}

static void
test_before_a_ferry_was_dropped (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_ferried_plan_new (), after = NULL;
  g_autoptr (SkeinEvent) event = skein_event_new (30);
  g_autoptr (SkeinRouteSet) set = NULL;
  g_autoptr (SkeinVerdict) verdict = NULL;

  g_ptr_array_add (event->emergencies, g_strdup ("a"));
  after = skein_dispatch_reroute (plan, event, &(SkeinRerouteOptions){ 0 }, NULL, NULL, NULL);
  g_assert_cmpuint (skein_scenario_count_ferries (after), ==, 0);
  set = skein_route_set_new (after, (SkeinStep){ 1, TRUE });
  verdict = skein_check (set->shown, NULL, NULL);
  g_assert_cmpuint (verdict->faults->len, ==, 0);
  g_assert_cmpuint (skein_scenario_count_ferries (set->shown), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/route-set/nearest-approach", test_nearest_approach);
  g_test_add_func ("/route-set/airborne", test_airborne);
  g_test_add_func ("/route-set/passage", test_passage);
  g_test_add_func ("/route-set/outcomes", test_outcomes);
  g_test_add_func ("/route-set/detour-of-an-autopilot", test_detour_of_an_autopilot);
  g_test_add_func ("/route-set/one-of-two-stops-skipped", test_one_of_two_stops_skipped);
  g_test_add_func ("/route-set/before-a-ferry-was-dropped", test_before_a_ferry_was_dropped);
  return g_test_run ();
}
