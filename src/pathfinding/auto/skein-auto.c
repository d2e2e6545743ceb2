/* Prioritised planning: each task in turn is planned around those before it.
 *
 * The tasks of a batch are planned in parallel against the same routes, and adopted in order. One
 * that clashes with an earlier one of its batch goes into the next. The size of a batch depends
 * only on such clashes, so the flights are the same for any number of threads. */

#include "pathfinding/auto/skein-auto.h"

#include "pathfinding/auto/skein-crowding.h"
#include "pathfinding/auto/skein-improve.h"
#include "pathfinding/auto/skein-order.h"
#include "pathfinding/auto/skein-rescue.h"

#define MIN_BATCH 8
/* For a queue, where all of a batch want the same moment. */
#define QUEUE_BATCH 2
#define MAX_BATCH 320
/* When so many rescues in a row have failed, a pad is simply full. From then on only the 16th,
 * 32nd, 64th task and so on is tried, until one succeeds. */
#define MAX_FAILED_RESCUES 8

typedef struct
{
  SkeinSolver parent;
  const SkeinRun *run;
  SkeinAtlas *atlas;
  SkeinPlanner **planners; /* one for each worker, and then NULL */
} AutoSolver;

typedef struct
{
  SkeinFleet *fleet;
  guint *order; /* the batch's tasks */
  SkeinTrial *trials;
  gboolean met_drone[MAX_BATCH];
  guint n_shut_out; /* since the last rescue that succeeded */
} Batch;

static void
try_task (guint item, guint worker, gpointer data)
{
  Batch *batch = data;
  SkeinFleet *fleet = batch->fleet;
  SkeinTrial *trial = &batch->trials[item];
  guint task = batch->order[item];
  SkeinPlannerReport report;

  trial->members[0] = task;
  trial->n_members = 1;
  trial->succeeded = FALSE;
  if (g_cancellable_is_cancelled (fleet->run->cancellable))
    return;
  skein_fleet_try (fleet, worker, trial, skein_fleet_get_effort (fleet, task));
  report = skein_planner_get_report (fleet->planners[worker]);
  batch->met_drone[item] = report.met_drone;
  fleet->ideal_s[task] = report.alone_s;
}

static void
rescue (Batch *batch, guint task)
{
  guint count = ++batch->n_shut_out;
  gboolean is_power_of_two = (count & (count - 1)) == 0;

  if ((count <= MAX_FAILED_RESCUES || is_power_of_two) && skein_fleet_rescue (batch->fleet, task))
    batch->n_shut_out = 0;
}

/* Trials that clash with others of the batch must be tried again. Returns how many there are,
 * and leaves their tasks at the end of the batch's order. */
static guint
place_batch (Batch *batch, guint count)
{
  SkeinFleet *fleet = batch->fleet;
  guint clashed[MAX_BATCH], n_clashes = 0;

  for (guint k = 0; k < count; k++)
    skein_fleet_drop_claims (fleet, batch->order[k]);
  skein_team_run (fleet->run->team, count, try_task, batch);
  for (guint k = 0; k < count; k++)
    {
      SkeinTrial *trial = &batch->trials[k];

      if (!trial->succeeded)
        {
          fleet->routes[batch->order[k]] = trial->routes[0];
          trial->routes[0] = (SkeinRoute){ 0 };
        }
      else if (!skein_fleet_adopt (fleet, trial))
        clashed[n_clashes++] = batch->order[k];
    }
  skein_fleet_end_batch (fleet);

  for (guint k = 0; k < count; k++)
    if (!batch->trials[k].succeeded && batch->met_drone[k] && fleet->problem->n_tasks > 1
        && !fleet->run->options.alone)
      rescue (batch, batch->order[k]);
  for (guint k = 0; k < n_clashes; k++)
    batch->order[count - n_clashes + k] = clashed[k];
  return n_clashes;
}

/* How many of the next @count tasks rank with the first. A batch holds no others, so that none
 * is placed before a clashing one that outranks it. */
static guint
count_peers (const SkeinTask *tasks, const guint *order, guint count)
{
  guint n_peers = 1;

  while (n_peers < count && tasks[order[n_peers]].priority == tasks[order[0]].priority
         && tasks[order[n_peers]].airborne == tasks[order[0]].airborne)
    n_peers++;
  return n_peers;
}

static void
place_all (SkeinFleet *fleet)
{
  g_autoptr (GArray) order = skein_order_tasks (fleet->problem, fleet->routes);
  g_autofree SkeinTrial *trials = g_new0 (SkeinTrial, MIN (order->len, MAX_BATCH));
  Batch batch = { fleet, .trials = trials };
  guint size = fleet->run->options.alone ? MAX_BATCH : 4 * MIN_BATCH;

  for (guint done = 0; done < order->len && !g_cancellable_is_cancelled (fleet->run->cancellable);)
    {
      guint count, n_clashes;

      batch.order = &g_array_index (order, guint, done);
      count = count_peers (fleet->problem->tasks, batch.order, MIN (size, order->len - done));
      n_clashes = place_batch (&batch, count);
      done += count - n_clashes;
      /* A clash is work lost, so batches shrink as the air fills. */
      if (8 * n_clashes > count)
        size = MAX (size * 3 / 4, n_clashes + 1 == count ? QUEUE_BATCH : MIN (size, MIN_BATCH));
      else if (20 * n_clashes <= count)
        size = MIN (size + MAX (size / 4, 1), MAX_BATCH);
      skein_run_report_flights (fleet->run, done, order->len);
    }
}

static gboolean
auto_solve (SkeinSolver *solver,
            const SkeinProblem *problem,
            SkeinRoute *routes,
            SkeinSolveStats *stats,
            GError **error)
{
  AutoSolver *self = (AutoSolver *)solver;
  const SkeinRun *run = self->run;
  g_auto (SkeinFleet) fleet = { 0 };

  /* Were a search to build a roadmap, the other threads would wait for it. */
  for (guint k = 0; k < MIN (problem->n_tasks, MAX_BATCH); k++)
    skein_atlas_get (self->atlas, &problem->tasks[k], SKEIN_FIT_SHARED, run->team);
  skein_fleet_init (&fleet, run, problem, self->planners, routes);
  skein_fleet_stake_claims (&fleet);
  place_all (&fleet);
  if (!run->options.alone)
    skein_fleet_polish (&fleet);
  /* The time is for the plan as a whole, not for a group that a wrapper asks about. */
  if (run->options.time_limit_s > 0 && !run->options.alone
      && run->options.independence != SKEIN_CHOICE_ON)
    skein_fleet_improve (&fleet);

  *stats = (SkeinSolveStats){ .lower_bound_s = NAN };
  for (guint k = 0; k < skein_team_get_size (run->team); k++)
    stats->nodes_expanded += skein_planner_take_steps (self->planners[k]);
  return !g_cancellable_set_error_if_cancelled (run->cancellable, error);
}

static void
auto_free (SkeinSolver *solver)
{
  AutoSolver *self = (AutoSolver *)solver;

  for (SkeinPlanner **planner = self->planners; *planner != NULL; planner++)
    skein_planner_free (*planner);
  g_free (self->planners);

  if (self->run->shared == NULL)
    skein_atlas_free (self->atlas);
  g_free (self);
}

static SkeinAtlas *
obtain_atlas (const SkeinRun *run)
{
  if (run->shared == NULL)
    return skein_atlas_new (run->world);
  if (g_datalist_get_data (run->shared, "atlas") == NULL)
    g_datalist_set_data_full (run->shared, "atlas", skein_atlas_new (run->world),
                              (GDestroyNotify)skein_atlas_free);
  return g_datalist_get_data (run->shared, "atlas");
}

SkeinSolver *
skein_auto_solver_new (const SkeinRun *run)
{
  AutoSolver *self = g_new (AutoSolver, 1);
  guint n_workers = skein_team_get_size (run->team);

  *self = (AutoSolver){
    { auto_solve, auto_free }, run, obtain_atlas (run), g_new0 (SkeinPlanner *, n_workers + 1)
  };
  for (guint k = 0; k < n_workers; k++)
    self->planners[k] = skein_planner_new (self->atlas, run->world, run->cancellable);
  return &self->parent;
}
