/* Runs an experiment. For each seed and size it generates one instance and gives it to every
 * solver, so that their figures differ by the solver alone. A row sums its runs, and is divided at
 * the end. */

#include "experiment/skein-experiment.h"

#include "experiment/skein-generate.h"
#include "reroute/skein-reroute.h"

#include <time.h>

/* What all the solvers are given in one run. */
typedef struct
{
  SkeinScenario *scenario; /* planned, if there is an event */
  SkeinEvent *event;
  double hit;
} Instance;

static void
instance_clear (Instance *instance)
{
  g_clear_pointer (&instance->scenario, skein_scenario_unref);
  g_clear_pointer (&instance->event, skein_event_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Instance, instance_clear)

/* For `auto` a time limit would mean time to improve in. */
static SkeinSolverOptions
get_solver_options (const SkeinExperimentOptions *options, SkeinSolverKind solver)
{
  return (SkeinSolverOptions){ .solver = solver,
                               .time_limit_s =
                                   solver != SKEIN_SOLVER_AUTO ? options->time_limit_s : 0 };
}

static gboolean
instance_init (Instance *instance,
               const SkeinExperimentOptions *options,
               guint n_operations,
               guint32 seed,
               GCancellable *cancellable,
               GError **error)
{
  gboolean has_ports = options->table == SKEIN_THESIS_TABLE_REROUTE_PORTS;
  /* With more drones than pads leaving at once, the cheapest plan is out of CBS's reach. */
  SkeinSolverOptions planner =
      get_solver_options (options, has_ports ? SKEIN_SOLVER_ECBS : SKEIN_SOLVER_CBS);
  SkeinScenarioRecipe recipe = skein_scenario_recipe_default ();
  SkeinEventRecipe event_recipe = skein_event_recipe_default ();
  g_autoptr (SkeinScenario) scenario = NULL;
  g_autoptr (GPtrArray) hit = NULL;

  recipe.kind = has_ports ? SKEIN_FLEET_PORTS : SKEIN_FLEET_OPEN;
  recipe.n_operations = n_operations;
  recipe.one_leg = TRUE;
  recipe.seed = event_recipe.seed = seed;
  scenario = skein_generate_scenario (&recipe, error);
  if (scenario == NULL || options->table == SKEIN_THESIS_TABLE_SOLVERS)
    {
      *instance = (Instance){ .scenario = g_steal_pointer (&scenario), .event = NULL, .hit = NAN };
      return instance->scenario != NULL;
    }

  instance->scenario = skein_plan (scenario, &planner, NULL, cancellable, error);
  if (instance->scenario == NULL)
    return FALSE;
  instance->event = skein_generate_event (scenario, &event_recipe, error);
  if (instance->event == NULL)
    return FALSE;
  hit = skein_reroute_find_hit (instance->scenario, instance->event, cancellable, error);
  if (hit == NULL)
    return FALSE;
  instance->hit = hit->len;
  return TRUE;
}

/* As the thesis counts: drones, however many conflicts each has. */
static guint
count_in_conflict (const SkeinScenario *plan)
{
  g_autoptr (GHashTable) drones = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < plan->conflicts->len; k++)
    {
      const SkeinConflict *conflict = plan->conflicts->pdata[k];

      g_hash_table_add (drones, conflict->between[0]);
      if (conflict->kind == SKEIN_CONFLICT_SEPARATION)
        g_hash_table_add (drones, conflict->between[1]);
    }
  return g_hash_table_size (drones);
}

/* Adds one run's figures to the sums in @row. */
static gboolean
add_run (SkeinExperimentRow *row,
         const Instance *instance,
         const SkeinExperimentOptions *options,
         GCancellable *cancellable,
         GError **error)
{
  SkeinRerouteOptions how = { .strategy = row->solver == SKEIN_SOLVER_ASTAR
                                              ? SKEIN_STRATEGY_SINGLE_AGENT
                                              : SKEIN_STRATEGY_UAVREROUTE,
                              .solver = get_solver_options (options, row->solver) };
  clock_t started = clock ();
  SkeinPlanSummary summary;
  g_autoptr (SkeinScenario) plan =
      instance->event != NULL
          ? skein_reroute (instance->scenario, instance->event, &how, &summary, cancellable, error)
          : skein_plan (instance->scenario, &how.solver, &summary, cancellable, error);
  double n_flown;

  if (plan == NULL)
    return FALSE;
  row->processor_s += (double)(clock () - started) / CLOCKS_PER_SEC;
  n_flown = MAX (summary.n_flights - summary.n_rejected, 1);
  for (guint k = 0; k < plan->flights->len; k++)
    row->ours.length_m +=
        skein_waypoints_get_length_m (((SkeinFlight *)plan->flights->pdata[k])->waypoints)
        / n_flown;
  row->ours.solve_s += summary.solve_ms / 1000;
  row->ours.hit += instance->hit;
  row->ours.left += count_in_conflict (plan);
  row->cost_s += summary.cost_s / n_flown;
  row->rejected += summary.n_rejected;
  row->nodes_expanded += (double)summary.stats.nodes_expanded;
  if (summary.stats.timed_out)
    row->n_timed_out++;
  return TRUE;
}

static void
take_means (SkeinExperimentRow *row, guint n_runs)
{
  double *sums[] = {
    &row->ours.solve_s, &row->ours.length_m, &row->ours.hit, &row->ours.left,
    &row->processor_s,  &row->cost_s,        &row->rejected, &row->nodes_expanded
  };

  for (guint k = 0; k < G_N_ELEMENTS (sums); k++)
    *sums[k] /= n_runs;
}

static void
lay_out (SkeinExperiment *experiment, const SkeinExperimentOptions *options)
{
  static const SkeinSolverKind rerouters[] = { SKEIN_SOLVER_ASTAR, SKEIN_SOLVER_ECBS,
                                               SKEIN_SOLVER_AUTO };
  g_autoptr (GArray) usual_sizes = skein_thesis_list_sizes (options->table);
  const GArray *sizes = options->sizes != NULL ? options->sizes : usual_sizes;
  gboolean reroutes = options->table != SKEIN_THESIS_TABLE_SOLVERS;

  experiment->n_solvers = reroutes ? G_N_ELEMENTS (rerouters) : SKEIN_N_SOLVERS;
  if (options->solvers != NULL)
    experiment->n_solvers = options->solvers->len;
  for (guint k = 0; k < sizes->len; k++)
    for (guint n = 0; n < experiment->n_solvers; n++)
      {
        SkeinExperimentRow row = { .n_operations = g_array_index (sizes, guint, k), .solver = n };

        if (options->solvers != NULL)
          row.solver = g_array_index (options->solvers, SkeinSolverKind, n);
        else if (reroutes)
          row.solver = rerouters[n];
        row.thesis = skein_thesis_get_figures (options->table, row.n_operations, row.solver);
        g_array_append_val (experiment->rows, row);
      }
}

SkeinExperiment *
skein_experiment_run (const SkeinExperimentOptions *options,
                      GCancellable *cancellable,
                      GError **error)
{
  g_autoptr (SkeinExperiment) experiment = g_new0 (SkeinExperiment, 1);
  guint n_runs = options->n_runs > 0 ? options->n_runs : SKEIN_EXPERIMENT_DEFAULT_RUNS;
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (SkeinExperimentRow));

  g_return_val_if_fail (options != NULL && options->table >= SKEIN_THESIS_TABLE_REROUTE_PORTS,
                        NULL);
  g_return_val_if_fail (options->table <= SKEIN_THESIS_TABLE_SOLVERS, NULL);

  *experiment =
      (SkeinExperiment){ .table = options->table, .n_runs = n_runs, .n_solvers = 0, .rows = rows };
  lay_out (experiment, options);
  /* Runs are the outer loop, so a spell of other load on the machine falls on all rows alike. */
  for (guint run = 0; run < n_runs; run++)
    for (guint first = 0; first < rows->len; first += experiment->n_solvers)
      {
        SkeinExperimentRow *same_size = &g_array_index (rows, SkeinExperimentRow, first);
        g_auto (Instance) instance = { .scenario = NULL };

        if (options->progress != NULL)
          options->progress ((run + (double)first / rows->len) / n_runs);
        if (!instance_init (&instance, options, same_size->n_operations, options->seed + run,
                            cancellable, error))
          return NULL;
        for (guint k = 0; k < experiment->n_solvers; k++)
          if (!add_run (&same_size[k], &instance, options, cancellable, error))
            return NULL;
      }
  for (guint k = 0; k < rows->len; k++)
    take_means (&g_array_index (rows, SkeinExperimentRow, k), n_runs);
  return g_steal_pointer (&experiment);
}

void
skein_experiment_free (SkeinExperiment *experiment)
{
  g_array_unref (experiment->rows);
  g_free (experiment);
}
