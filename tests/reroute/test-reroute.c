/* What each kind of event does to one flight, and to those near it. */

#include "base/skein-error.h"
#include "formats/document/skein-document.h"
#include "reroute/skein-reroute.h"
#include "support/skein-test-oracle.h"

#include <string.h>

/* "a" leaves (-750, 0) at 0 s, serves at the origin from 56 s to 76 s, and lands at 132 s. */
typedef struct
{
  SkeinScenario *scenario, *additions, *before, *after;
  SkeinOperation *operation;
  SkeinEvent *event;
  SkeinRerouteOptions options;
} Fixture;

static void
set_up (Fixture *f, gconstpointer data)
{
  f->scenario = skein_test_scenario_new (2000);
  f->additions = skein_scenario_new ();
  f->event = skein_event_new (0);
  f->operation = skein_test_add_operation (f->scenario, "a", -750, 0, 750, 0);
  f->operation->endurance_s = 600;
  skein_test_set_service (f->operation, 0, 0, 20);
  skein_test_add_operation (f->scenario, "bystander", -1500, 1500, 1500, 1500);
  skein_test_add_port (f->scenario, "north", 400, 600, 1);
  skein_test_add_port (f->scenario, "south", -400, -900, 1);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  skein_scenario_unref (f->scenario);
  skein_scenario_unref (f->additions);
  g_clear_pointer (&f->before, skein_scenario_unref);
  g_clear_pointer (&f->after, skein_scenario_unref);
  skein_event_free (f->event);
}

static gboolean
same_waypoints (const SkeinFlight *a, const SkeinFlight *b)
{
  return a->waypoints->len == b->waypoints->len
         && (a->waypoints->len == 0
             || memcmp (a->waypoints->data, b->waypoints->data,
                        a->waypoints->len * sizeof (SkeinWaypoint))
                    == 0);
}

/* Plans the scenario, applies the additions at @at_s, and returns the flight of "a". */
static const SkeinFlight *
reroute (Fixture *f, double at_s)
{
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&f->before, skein_scenario_unref);
  g_clear_pointer (&f->after, skein_scenario_unref);
  f->before = skein_plan (f->scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
  f->event->at_s = at_s;
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      g_ptr_array_unref (f->event->items[kind]);
      f->event->items[kind] = g_ptr_array_ref (f->additions->items[kind]);
    }
  f->after = skein_reroute (f->before, f->event, &f->options, NULL, NULL, &error);
  g_assert_no_error (error);
  skein_test_assert_honest (f->after, 0.02);
  skein_test_assert_past_kept (f->before, f->after, at_s);
  if (f->options.strategy != SKEIN_STRATEGY_REPLAN_ALL)
    g_assert_true (same_waypoints (skein_test_get_flight (f->before, "bystander"),
                                   skein_test_get_flight (f->after, "bystander")));
  return skein_test_get_flight (f->after, "a");
}

static SkeinZone *
close_circle (Fixture *f, double x_m, double radius_m, double from_s, double until_s)
{
  SkeinZone *zone = skein_test_add_circle (f->additions, "closure", x_m, 0, radius_m);

  skein_zone_add_window (zone, from_s, until_s);
  return zone;
}

static double
get_landing_s (const SkeinFlight *flight)
{
  return skein_waypoints_get_span (flight->waypoints).until;
}

static const SkeinChange *
get_only_change (const Fixture *f)
{
  const SkeinEventRecord *record = f->after->events->pdata[0];

  g_assert_cmpuint (record->changes->len, ==, 1);
  return &g_array_index (record->changes, SkeinChange, 0);
}

static void
test_goes_round_and_records (Fixture *f, gconstpointer data)
{
  const SkeinZone *zone = close_circle (f, 400, 150, -INFINITY, INFINITY);
  const SkeinFlight *flight = reroute (f, 20);
  const SkeinChange *change = get_only_change (f);
  g_autoptr (SkeinScenario) rewound = skein_reroute_rewind (f->after, 0);
  g_autoptr (GBytes) original = skein_document_serialize (f->before);
  g_autoptr (GBytes) restored = skein_document_serialize (rewound);
  g_autoptr (GPtrArray) hit = skein_reroute_find_hit (f->before, f->event, NULL, NULL);

  skein_test_assert_clean (f->after);
  g_assert_true (skein_zone_is_active (zone, 19));
  g_assert_false (skein_zone_is_active (f->after->zones->pdata[0], 19));
  g_assert_cmpint (change->cause, ==, SKEIN_CAUSE_ZONE);
  g_assert_cmpstr (change->because_of, ==, "closure");
  g_assert_cmpfloat_with_epsilon (change->added_s,
                                  get_landing_s (flight) - get_landing_s (change->before), 0.002);
  g_assert_cmpfloat_with_epsilon (change->added_m, 70, 2);
  g_assert_true (g_bytes_equal (original, restored));
  g_assert_cmpuint (hit->len, ==, 1);
}

static void
test_goal_closed (Fixture *f, gconstpointer data)
{
  SkeinZone *zone = close_circle (f, 750, 100, 30, 200);
  const SkeinFlight *flight = reroute (f, 20);

  g_assert_null (flight->diverted_to);
  g_assert_cmpfloat_with_epsilon (get_landing_s (flight), 200 + 110.0 / 15 + 6, 0.3);

  f->operation->max_delay_s = 60;
  g_assert_cmpstr (reroute (f, 20)->diverted_to, ==, "north");
  f->operation->max_delay_s = 900;
  g_array_index (zone->active, SkeinSpan, 0).until = 595;
  flight = reroute (f, 20);
  skein_test_assert_clean (f->after);
  g_assert_cmpstr (flight->diverted_to, ==, "north");
  g_assert_false (flight->service_skipped);
}

static void
test_service_closed (Fixture *f, gconstpointer data)
{
  SkeinZone *zone = close_circle (f, 0, 50, 90, INFINITY);
  SkeinSpan *window = &g_array_index (zone->active, SkeinSpan, 0);

  /* Done, or under way with time to finish: nothing changes. */
  g_assert_cmpfloat_with_epsilon (get_landing_s (reroute (f, 60)), 132, 0.02);
  *window = (SkeinSpan){ 70, INFINITY };
  g_assert_true (reroute (f, 60)->service_skipped);
  skein_test_assert_clean (f->after);
  g_assert_true (reroute (f, 20)->service_skipped);

  *window = (SkeinSpan){ 70, 100 };
  for (int at_s = 20; at_s <= 60; at_s += 40)
    {
      const SkeinFlight *flight = reroute (f, at_s);

      skein_test_assert_clean (f->after);
      g_assert_false (flight->service_skipped);
      g_assert_cmpfloat_with_epsilon (get_landing_s (flight), 100 + 4 + 20 + 56, 0.3);
    }
}

static void
test_service_is_not_repeated (Fixture *f, gconstpointer data)
{
  close_circle (f, 400, 50, 0, INFINITY);
  g_assert_cmpfloat_with_epsilon (get_landing_s (reroute (f, 66)), 132.7, 0.2);
  g_assert_cmpfloat_with_epsilon (get_landing_s (reroute (f, 80)), 132.7, 0.2);
}

static void
test_leaves_by_the_quickest_way (Fixture *f, gconstpointer data)
{
  /* At 96 s it is at x = 300, heading for the centre: 110 m from being clear behind it. */
  SkeinZone *zone = close_circle (f, 400, 200, 96 + 7.5, INFINITY);

  reroute (f, 96);
  skein_test_assert_clean (f->after);

  g_array_index (zone->active, SkeinSpan, 0).from = 0;
  reroute (f, 96);
  g_assert_cmpuint (f->after->conflicts->len, ==, 1);
  g_assert_cmpfloat_with_epsilon (((SkeinConflict *)f->after->conflicts->pdata[0])->duration_s,
                                  110.0 / 15, 0.2);

  zone->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 35 };
  reroute (f, 96);
  g_assert_cmpfloat_with_epsilon (((SkeinConflict *)f->after->conflicts->pdata[0])->duration_s, 3,
                                  0.2);
}

static void
test_on_the_ground (Fixture *f, gconstpointer data)
{
  SkeinZone *zone = close_circle (f, -750, 50, 0, 300);

  f->operation->depart_s = 100;
  g_assert_cmpfloat_with_epsilon (skein_waypoints_get_span (reroute (f, 20)->waypoints).from, 300,
                                  0.1);
  g_array_index (zone->active, SkeinSpan, 0).until = 1100;
  g_assert_nonnull (strstr (reroute (f, 20)->rejected, "“closure”"));
}

static void
test_no_valid_route (Fixture *f, gconstpointer data)
{
  close_circle (f, 0, 5000, 30, INFINITY);
  g_ptr_array_remove_index (f->scenario->operations, 1);
  skein_test_add_operation (f->scenario, "bystander", -1500, 1500, -1400, 1500);
  /* The nearest port is soonest out of the zone. */
  g_assert_cmpstr (reroute (f, 76)->diverted_to, ==, "north");
  g_assert_cmpuint (f->after->conflicts->len, ==, 1);
}

static void
test_emergency (Fixture *f, gconstpointer data)
{
  const SkeinFlight *flight;

  /* It is about to land on the pad that the emergency needs. */
  SkeinOperation *rival = skein_test_add_operation (f->scenario, "rival", -400, -1900, 0, 0);

  rival->goal.port = g_strdup ("south");
  rival->priority = 5;
  rival->depart_s = 10;
  g_ptr_array_add (f->event->emergencies, g_strdup ("a"));
  flight = reroute (f, 26);
  skein_test_assert_clean (f->after);
  g_assert_cmpstr (flight->diverted_to, ==, "south");
  g_assert_true (flight->service_skipped);
  g_assert_cmpfloat_with_epsilon (get_landing_s (flight), 26 + hypot (50, 900) / 15 + 6, 0.1);
  g_assert_cmpfloat (get_landing_s (skein_test_get_flight (f->after, "rival")), >,
                     get_landing_s (flight));
}

static void
test_helicopter_and_newcomer (Fixture *f, gconstpointer data)
{
  SkeinWaypoint track[] = { skein_test_waypoint (-300, -1000, 40, 16),
                            skein_test_waypoint (-300, 1000, 40, 56) };
  SkeinTraffic *traffic = skein_traffic_new ("helicopter");

  traffic->radius_m = 120;
  g_array_append_vals (traffic->waypoints, track, 2);
  skein_scenario_add (f->additions, traffic);
  reroute (f, 15);
  g_assert_cmpint (get_only_change (f)->cause, ==, SKEIN_CAUSE_TRAFFIC);

  skein_test_add_operation (f->additions, "new", 750, 0, -750, 0);
  reroute (f, 15);
  skein_test_assert_clean (f->after);
  g_assert_cmpfloat (
      skein_waypoints_get_span (skein_test_get_flight (f->after, "new")->waypoints).from, >=, 15);
}

/* "a" is climbing from the pad that the newcomer, who outranks it, wants to leave at once. */
static void
test_newcomer_waits_for_the_pad (Fixture *f, gconstpointer data)
{
  skein_test_add_operation (f->additions, "new", -750, 0, -750, 700)->priority = 1;
  reroute (f, 2);
  skein_test_assert_clean (f->after);
}

/* A take-off holds the pad for just over 4 s, so 100 s are enough for 25 at most. */
static void
test_queue_of_newcomers (Fixture *f, gconstpointer data)
{
  for (int k = 0; k < 60; k++)
    {
      g_autofree char *id = g_strdup_printf ("new-%d", k);
      SkeinOperation *operation = skein_test_add_operation (
          f->additions, id, 0, 0, -400 + 500 * cos (k), -900 + 500 * sin (k));

      operation->start.port = g_strdup ("south");
      operation->depart_s = 20;
      operation->max_delay_s = 100;
    }
  reroute (f, 20);
  g_assert_cmpuint (f->after->conflicts->len, ==, 0);
  g_assert_cmpuint (skein_scenario_count_rejected (f->after), ==, 60 - 25);
}

/* Both are nearest to the one pad of "near", and would come to it together. */
static void
test_diverted_together (Fixture *f, gconstpointer data)
{
  f->scenario->airspace.pad_clear_s = 100;
  f->operation->has_service = FALSE;
  skein_test_add_operation (f->scenario, "b", -750, -300, 750, -40);
  skein_test_add_port (f->scenario, "near", -450, -140, 1);
  skein_test_add_port (f->scenario, "next", -450, 200, 1);
  close_circle (f, 750, 100, 0, INFINITY);
  g_assert_cmpstr (reroute (f, 26)->diverted_to, ==, "next");
  g_assert_cmpstr (skein_test_get_flight (f->after, "b")->diverted_to, ==, "near");

  f->options.nearest_first = TRUE;
  g_assert_cmpstr (reroute (f, 26)->diverted_to, ==, "near");
  g_assert_cmpstr (skein_test_get_flight (f->after, "b")->diverted_to, ==, "next");
}

/* Mirror images, whose ways round the closure meet head on. */
static void
add_opposites (Fixture *f)
{
  f->operation->has_service = FALSE;
  skein_test_add_operation (f->scenario, "b", 750, 30, -750, 30);
  skein_zone_add_window (skein_test_add_box (f->additions, "closure", -50, -900, 50, 200), 0,
                         INFINITY);
}

static void
test_strategies (Fixture *f, gconstpointer data)
{
  add_opposites (f);
  for (f->options.strategy = 0; f->options.strategy < SKEIN_N_STRATEGIES; f->options.strategy++)
    {
      reroute (f, 10);
      g_assert_cmpuint (f->after->conflicts->len, ==,
                        f->options.strategy == SKEIN_STRATEGY_SINGLE_AGENT);
      g_assert_cmpuint (((SkeinEventRecord *)f->after->events->pdata[0])->conflicts_before, ==, 2);
    }
  f->options = (SkeinRerouteOptions){ .solver.solver = SKEIN_SOLVER_ECBS };
  reroute (f, 10);
  skein_test_assert_clean (f->after);
}

static void
test_mends_conflicts_left_before (Fixture *f, gconstpointer data)
{
  g_autoptr (SkeinEvent) quiet = skein_event_new (11);
  g_autoptr (GPtrArray) hit = NULL;
  g_autoptr (SkeinScenario) mended = NULL;

  add_opposites (f);
  f->options.strategy = SKEIN_STRATEGY_SINGLE_AGENT;
  reroute (f, 10);
  hit = skein_reroute_find_hit (f->after, quiet, NULL, NULL);
  g_assert_cmpuint (hit->len, ==, 2);
  mended = skein_reroute (f->after, quiet, &(SkeinRerouteOptions){ 0 }, NULL, NULL, NULL);
  skein_test_assert_clean (mended);
  g_assert_cmpuint (((SkeinEventRecord *)mended->events->pdata[1])->conflicts_before, ==, 1);
}

static void
test_out_of_time_leaves_routes (Fixture *f, gconstpointer data)
{
  add_opposites (f);
  f->options.solver.time_limit_s = 1e-9;
  reroute (f, 10);
  g_assert_cmpuint (f->after->conflicts->len, ==, 1);
  g_assert_cmpint (((SkeinConflict *)f->after->conflicts->pdata[0])->kind, ==,
                   SKEIN_CONFLICT_SEPARATION);
}

static void
test_groups_persist (Fixture *f, gconstpointer data)
{
  g_autoptr (SkeinEvent) quiet = skein_event_new (20);
  g_autoptr (GBytes) saved = NULL;
  g_autoptr (SkeinScenario) loaded = NULL;
  g_autoptr (SkeinScenario) later = NULL;
  guint group;

  add_opposites (f);
  f->options.factor = 1;
  group = reroute (f, 10)->group;
  g_assert_cmpuint (group, >, 0);
  saved = skein_document_serialize (f->after);
  loaded = skein_document_parse (saved, "saved", NULL);
  later = skein_reroute (loaded, quiet, &f->options, NULL, NULL, NULL);
  g_assert_cmpuint (skein_test_get_flight (later, "b")->group, ==, group);
  g_assert_cmpuint (skein_test_get_flight (later, "bystander")->group, ==, 0);
}

static void
assert_refused (const SkeinScenario *plan, const SkeinEvent *event, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (skein_reroute (plan, event, &(SkeinRerouteOptions){ 0 }, NULL, NULL, &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_INVALID);
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_refusals (Fixture *f, gconstpointer data)
{
  close_circle (f, 400, 50, 0, INFINITY);
  reroute (f, 20);
  assert_refused (f->scenario, f->event, "plan the scenario first");
  assert_refused (f->after, f->event, "has that id already");
  f->event->at_s = 19;
  assert_refused (f->after, f->event, "before the plan’s last event");
  f->operation->speed_mps = 10;
  assert_refused (f->before, f->event, "breaks a rule");
  g_ptr_array_add (f->event->emergencies, g_strdup ("nobody"));
  assert_refused (f->before, f->event, "“nobody”");
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*func) (Fixture *f, gconstpointer data);
  } tests[] = {
    { "/reroute/goes-round-and-records", test_goes_round_and_records },
    { "/reroute/goal-closed", test_goal_closed },
    { "/reroute/service-closed", test_service_closed },
    { "/reroute/service-is-not-repeated", test_service_is_not_repeated },
    { "/reroute/leaves-by-the-quickest-way", test_leaves_by_the_quickest_way },
    { "/reroute/on-the-ground", test_on_the_ground },
    { "/reroute/no-valid-route", test_no_valid_route },
    { "/reroute/emergency", test_emergency },
    { "/reroute/helicopter-and-newcomer", test_helicopter_and_newcomer },
    { "/reroute/newcomer-waits-for-the-pad", test_newcomer_waits_for_the_pad },
    { "/reroute/queue-of-newcomers", test_queue_of_newcomers },
    { "/reroute/diverted-together", test_diverted_together },
    { "/reroute/strategies", test_strategies },
    { "/reroute/mends-conflicts-left-before", test_mends_conflicts_left_before },
    { "/reroute/out-of-time-leaves-routes", test_out_of_time_leaves_routes },
    { "/reroute/groups-persist", test_groups_persist },
    { "/reroute/refusals", test_refusals },
  };

  g_test_init (&argc, &argv, NULL);
  for (guint k = 0; k < G_N_ELEMENTS (tests); k++)
    g_test_add (tests[k].path, Fixture, NULL, set_up, tests[k].func, tear_down);
  return g_test_run ();
}
