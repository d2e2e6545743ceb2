/* The generators against the thesis's description of them, and small runs of its tables. */

#include "support/skein-test-support.h"

#include "base/skein-error.h"
#include "conflict/skein-world.h"
#include "experiment/skein-experiment.h"
#include "experiment/skein-generate.h"
#include "formats/document/skein-document.h"

#include <string.h>

static SkeinScenario *
generate (SkeinFleetKind kind, guint32 seed, guint n_operations)
{
  SkeinScenario *scenario = skein_generate_scenario (
      &(SkeinScenarioRecipe){ kind, seed, n_operations, .share = 0.05 }, NULL);

  g_assert_nonnull (scenario);
  return scenario;
}

/* By counting the points of a lattice that lie in a zone. */
static double
measure_share (const SkeinScenario *scenario)
{
  g_autoptr (SkeinWorld) world = skein_world_new (scenario, NULL);
  guint inside = 0;

  for (guint row = 0; row < 200; row++)
    for (guint column = 0; column < 200; column++)
      for (guint k = 0; k < world->n_volumes; k++)
        inside += skein_shape_contains (
            &world->volumes[k].shape,
            (SkeinVec2){ skein_lerp (world->box.low.x, world->box.high.x, column / 200.0),
                         skein_lerp (world->box.low.y, world->box.high.y, row / 200.0) });
  return inside / 40000.0;
}

/* The expected position is PROJ's, for the map's north-west corner. */
static void
test_map (void)
{
  g_autoptr (SkeinScenario) scenario = generate (SKEIN_FLEET_OPEN, 1, 0);
  SkeinLonLat corner = skein_generate_from_utm ((SkeinVec2){ 482604, 4245254 });

  g_assert_cmpfloat (skein_geodesic_distance_m (corner, (SkeinLonLat){ 140.80089756, 38.35527977 }),
                     <, 0.01);
  g_assert_cmpfloat_with_epsilon (scenario->airspace.bounds.west, corner.lon, 1e-7);
  g_assert_cmpfloat (scenario->airspace.ceiling_m, ==, 150);
  g_assert_cmpfloat_with_epsilon (measure_share (scenario), 0.051, 0.004);
}

/* Uniform over the ring, 5/12 of the legs are under 1.5 km; uniform in length, half would be. The
 * map's edge takes more of the long ones. */
static void
test_legs (void)
{
  g_autoptr (SkeinScenario) scenario = generate (SKEIN_FLEET_OPEN, 2, 5000);
  guint n_short = 0;

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];
      double first_m =
          skein_geodesic_distance_m (operation->start.position, operation->service.position);

      g_assert_cmpfloat_with_epsilon (first_m, 1500, 501);
      g_assert_cmpfloat_with_epsilon (
          skein_geodesic_distance_m (operation->service.position, operation->goal.position), 1500,
          501);
      n_short += first_m < 1500;
    }
  g_assert_cmpfloat_with_epsilon (n_short / 5000.0, 0.44, 0.03);
}

static void
test_ports (void)
{
  g_autoptr (SkeinScenario) scenario = generate (SKEIN_FLEET_PORTS, 3, 50);

  g_assert_cmpuint (scenario->ports->len, ==, 15);
  g_assert_cmpuint (scenario->operations->len, ==, 50);
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];
      const SkeinPort *port =
          skein_scenario_find (scenario, SKEIN_ITEM_PORT, operation->start.port, NULL);

      g_assert_cmpstr (operation->goal.port, ==, operation->start.port);
      g_assert_cmpuint (port->pads->len, ==, 10);
      g_assert_cmpfloat_with_epsilon (
          skein_geodesic_distance_m (port->position, operation->service.position), 1500, 501);
    }
}

static void
test_seeds (void)
{
  g_autoptr (SkeinScenario) a = generate (SKEIN_FLEET_PORTS, 4, 20),
                            b = generate (SKEIN_FLEET_PORTS, 4, 20),
                            other = generate (SKEIN_FLEET_PORTS, 5, 20);
  g_autoptr (GBytes) a_bytes = skein_document_serialize (a), b_bytes = skein_document_serialize (b);
  g_autoptr (SkeinScenario) read_back = skein_document_parse (a_bytes, "generated", NULL);

  g_assert_true (g_bytes_equal (a_bytes, b_bytes));
  g_assert_nonnull (read_back);
  g_assert_cmpfloat (((SkeinPort *)a->ports->pdata[0])->position.lon, !=,
                     ((SkeinPort *)other->ports->pdata[0])->position.lon);
}

static void
test_event (void)
{
  g_autoptr (SkeinScenario) scenario = generate (SKEIN_FLEET_OPEN, 1, 0),
                            full = skein_test_scenario_new (1000);
  SkeinEventRecipe recipe = skein_event_recipe_default ();
  g_autoptr (GError) error = NULL;

  recipe.n_operations = 3;
  for (guint turn = 1; turn <= 2; turn++)
    {
      g_autoptr (SkeinEvent) event = skein_generate_event (scenario, &recipe, NULL);
      const GPtrArray *zones = event->items[SKEIN_ITEM_ZONE];

      g_assert_cmpuint (event->items[SKEIN_ITEM_PORT]->len, ==, 5);
      g_assert_cmpfloat (((SkeinOperation *)event->items[SKEIN_ITEM_OPERATION]->pdata[2])->depart_s,
                         ==, 40);
      for (guint k = 0; k < zones->len; k++)
        {
          g_assert_false (skein_zone_is_active (zones->pdata[k], 74));
          g_assert_true (skein_zone_is_active (zones->pdata[k], 76));
          g_assert_null (skein_scenario_find (scenario, SKEIN_ITEM_ZONE,
                                              ((SkeinItem *)zones->pdata[k])->id, NULL));
          skein_scenario_add (scenario, skein_item_ref (zones->pdata[k]));
        }
      g_assert_cmpfloat_with_epsilon (measure_share (scenario), 0.051 * (turn + 1), 0.008);
    }

  skein_test_add_box (full, "all", -2000, -2000, 2000, 2000);
  g_assert_null (skein_generate_event (full, &recipe, &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_UNSUPPORTED);
}

static void
test_event_on_large_map (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (100000);
  SkeinEventRecipe recipe = skein_event_recipe_default ();
  g_autoptr (SkeinEvent) event = skein_generate_event (scenario, &recipe, NULL);
  const GPtrArray *zones = event->items[SKEIN_ITEM_ZONE];
  g_autofree SkeinVec2 *corners = g_new (SkeinVec2, zones->len);
  double nearest_m = INFINITY;

  g_assert_cmpuint (zones->len, >, 10000);
  for (guint k = 0; k < zones->len; k++)
    corners[k] = skein_test_metres (
        g_array_index ((GArray *)((SkeinZone *)zones->pdata[k])->rings->pdata[0], SkeinLonLat, 0));
  for (guint k = 0; k < zones->len; k++)
    for (guint n = 0; n < MIN (k, 1000); n++)
      nearest_m = skein_min (nearest_m, skein_vec2_distance (corners[k], corners[n]));
  g_assert_cmpfloat (nearest_m, >, 99.9);
}

static SkeinExperiment *
run (SkeinThesisTable table)
{
  g_autoptr (GArray) sizes = g_array_new (FALSE, FALSE, sizeof (guint));
  guint values[] = { 20, 100 };
  SkeinExperiment *experiment;

  g_array_append_vals (sizes, values, 2);
  experiment = skein_experiment_run (&(SkeinExperimentOptions){ table, 2, 1, sizes }, NULL, NULL);
  g_assert_nonnull (experiment);
  return experiment;
}

static void
test_planning_table (void)
{
  g_autoptr (SkeinExperiment) experiment = run (SKEIN_THESIS_TABLE_SOLVERS);
  const SkeinExperimentRow *row =
      &g_array_index (experiment->rows, SkeinExperimentRow, SKEIN_N_SOLVERS);
  g_autofree char *csv = skein_experiment_to_csv (experiment),
                  *svg = skein_experiment_to_svg (experiment),
                  *text = skein_experiment_to_text (experiment);
  g_autoptr (GMarkupParseContext) parser =
      g_markup_parse_context_new (&(GMarkupParser){ NULL }, 0, NULL, NULL);

  g_assert_cmpuint (experiment->rows->len, ==, 2 * SKEIN_N_SOLVERS);
  for (guint k = 0; k < SKEIN_N_SOLVERS; k++)
    {
      g_assert_cmpint (row[k].ours.left > 0, ==, k == SKEIN_SOLVER_ASTAR);
      g_assert_cmpfloat_with_epsilon (row[k].ours.length_m, 1680, 120);
    }
  g_assert_cmpfloat_with_epsilon (row[SKEIN_SOLVER_CBS].cost_s, row[SKEIN_SOLVER_OD_ID].cost_s,
                                  1e-6);
  g_assert_cmpfloat (row[SKEIN_SOLVER_CBS].cost_s, <=, row[SKEIN_SOLVER_ECBS].cost_s);

  g_assert_true (
      g_regex_match_simple ("^100,cbs,[0-9.]+,[0-9.]+,5,[0-9.]+,1890,1,[0-9.]+,,,0,,0,0,[0-9]+,2$",
                            csv, G_REGEX_MULTILINE, 0));
  g_assert_true (g_regex_match_simple ("^ +100 +ecbs +[0-9.]+ +[0-9.]+ +4.0 +[0-9.]+ +1890 ", text,
                                       G_REGEX_MULTILINE, 0));
  g_assert_true (g_markup_parse_context_parse (parser, svg, -1, NULL)
                 && g_markup_parse_context_end_parse (parser, NULL));
  g_assert_nonnull (strstr (svg, ">gcbs (thesis)<"));
  g_assert_null (strstr (svg, "auto (thesis)"));
}

static void
test_rerouting_tables (void)
{
  for (SkeinThesisTable table = SKEIN_THESIS_TABLE_REROUTE_PORTS;
       table <= SKEIN_THESIS_TABLE_REROUTE_OPEN; table++)
    {
      g_autoptr (SkeinExperiment) experiment = run (table);
      const SkeinExperimentRow *row = &g_array_index (experiment->rows, SkeinExperimentRow, 3);

      g_assert_cmpfloat (row[0].ours.hit, >, 5);
      g_assert_cmpfloat (row[1].ours.left + row[2].ours.left, ==, 0);
      g_assert_cmpfloat (row[1].thesis.left, ==,
                         table == SKEIN_THESIS_TABLE_REROUTE_PORTS ? 2.6 : 0.2);
      g_assert_true (isnan (row[2].thesis.left));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/experiment/generate/map", test_map);
  g_test_add_func ("/experiment/generate/legs", test_legs);
  g_test_add_func ("/experiment/generate/ports", test_ports);
  g_test_add_func ("/experiment/generate/seeds", test_seeds);
  g_test_add_func ("/experiment/generate/event", test_event);
  g_test_add_func ("/experiment/generate/large-map", test_event_on_large_map);
  g_test_add_func ("/experiment/tables/planning", test_planning_table);
  g_test_add_func ("/experiment/tables/rerouting", test_rerouting_tables);
  return g_test_run ();
}
