/* The scenario and its items. */

#include "base/skein-parallel.h"
#include "support/skein-test-support.h"

static void
test_copies_share_nothing (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  SkeinZone *zone = skein_test_add_box (scenario, "zone", 0, 0, 10, 10);
  g_autoptr (SkeinScenario) snapshot = NULL;
  g_autoptr (SkeinZone) copy = NULL;

  skein_zone_add_window (zone, 5, 9);
  snapshot = skein_scenario_copy (scenario);
  copy = skein_item_copy (zone);
  g_array_set_size (copy->rings->pdata[0], 1);
  g_array_set_size (copy->active, 0);
  g_ptr_array_set_size (scenario->zones, 0);

  g_assert_true (skein_scenario_find (snapshot, SKEIN_ITEM_ZONE, "zone", NULL) == zone);
  g_assert_cmpuint (((GArray *)zone->rings->pdata[0])->len, ==, 4);
  g_assert_true (skein_zone_is_active (zone, 5));
  g_assert_false (skein_zone_is_active (zone, 9));
  g_assert_false (skein_zone_is_active (copy, 5));
}

static void
test_pairs_flights_in_any_order (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  g_autofree const SkeinFlight **flights = NULL;

  skein_test_add_operation (scenario, "a", 0, 0, 1, 1);
  skein_test_add_operation (scenario, "b", 0, 0, 1, 1);
  g_ptr_array_add (scenario->flights, skein_flight_new ("b"));
  flights = skein_scenario_pair_flights (scenario);
  g_assert_null (flights[0]);
  g_assert_true (flights[1] == scenario->flights->pdata[0]);
}

static void
count_turn (guint item, guint worker, gpointer data)
{
  g_assert_cmpuint (worker, <, 4);
  ((guint *)data)[item]++;
}

static void
test_team_takes_each_turn_once (void)
{
  g_autoptr (SkeinTeam) team = skein_team_new (4);
  guint counts[600] = { 0 };

  for (guint n_items = 0; n_items <= G_N_ELEMENTS (counts); n_items++)
    skein_team_run (team, n_items, count_turn, counts);
  for (guint k = 0; k < G_N_ELEMENTS (counts); k++)
    g_assert_cmpuint (counts[k], ==, G_N_ELEMENTS (counts) - k);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/model/copies-share-nothing", test_copies_share_nothing);
  g_test_add_func ("/model/pairs-flights-in-any-order", test_pairs_flights_in_any_order);
  g_test_add_func ("/model/team-takes-each-turn-once", test_team_takes_each_turn_once);
  return g_test_run ();
}
