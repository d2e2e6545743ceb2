#include "pathfinding/auto/skein-auto.h"

#include "pathfinding/auto/skein-backlog.h"
#include "pathfinding/auto/skein-claims.h"
#include "pathfinding/auto/skein-improve.h"

#include <stdlib.h>

#define MIN_BATCH 8
/* For a queue, where all of a batch want the same moment. */
#define QUEUE_BATCH 2
#define MAX_BATCH 320
/* A long schedule is planned from this many times of day at once, since those seldom clash. */
#define MAX_LANES 80
#define LANE_S 600
#define MAX_RESCUES 6

#define CROWD_RAMP 4.5

static const SkeinEffort usual_effort = { 0.015, 160, INFINITY, TRUE };
static const SkeinEffort last_effort = { 0.004, 1000, INFINITY, TRUE };

typedef struct
{
  SkeinSolver parent;
  const SkeinRun *run;
  SkeinAtlas *atlas;
  SkeinSearch **searches;
  SkeinBacklog *backlog;
} AnyAngle;

/* A task's place in the order of planning. */
typedef struct
{
  double priority, start_s, slack_s;
  guint task;
} Turn;

typedef struct
{
  SkeinFleet *fleet;
  SkeinBacklog *backlog;
  guint *order; /* the batch's tasks */
  SkeinTrial *trials;
  gboolean met_aircraft[MAX_BATCH], was_held_up[MAX_BATCH];
} Batch;

static int
compare_turns (const void *first, const void *second)
{
  const Turn *a = first, *b = second;

  if (a->priority != b->priority)
    return skein_compare (b->priority, a->priority);
  if (a->start_s != b->start_s)
    return skein_compare (a->start_s, b->start_s);
  return a->slack_s != b->slack_s ? skein_compare (a->slack_s, b->slack_s)
                                  : skein_compare (a->task, b->task);
}

/* Appends turns of one priority, dealt from each lane in rotation. */
static void
deal (const Turn *turns, guint count, GArray *order)
{
  guint n_lanes =
      (guint)skein_clamp ((turns[count - 1].start_s - turns[0].start_s) / LANE_S, 1, MAX_LANES);
  guint length = (count + n_lanes - 1) / n_lanes;

  for (guint step = 0; step < length; step++)
    for (guint k = step; k < count; k += length)
      g_array_append_val (order, turns[k].task);
}

/* An airborne drone cannot wait on the ground, so it goes before any that can. */
static GArray *
order_tasks (const SkeinFleet *fleet)
{
  g_autofree Turn *turns = g_new (Turn, fleet->problem->n_tasks + 1);
  GArray *order = g_array_sized_new (FALSE, FALSE, sizeof (guint), fleet->problem->n_tasks);

  for (int airborne = 1; airborne >= 0; airborne--)
    {
      guint count = 0;

      for (guint k = 0; k < fleet->problem->n_tasks; k++)
        {
          const SkeinTask *task = &fleet->problem->tasks[k];

          if (!task->airborne == !airborne && !skein_route_is_flown (&fleet->routes[k]))
            turns[count++] = (Turn){ task->priority, skein_task_get_start_s (task),
                                     task->airborne ? !task->stays_in_column
                                                    : task->takeoff.until - task->takeoff.from,
                                     k };
        }
      qsort (turns, count, sizeof *turns, compare_turns);
      for (guint first = 0, last = 1; first < count; first = last++)
        {
          while (last < count && turns[last].priority == turns[first].priority)
            last++;
          deal (turns + first, last - first, order);
        }
    }
  return order;
}

static void
try_task (guint item, guint worker, gpointer data)
{
  Batch *batch = data;
  SkeinTrial *trial = &batch->trials[item];
  SkeinEffort effort = usual_effort;

  effort.ramp = batch->fleet->claims != NULL ? CROWD_RAMP : 0;
  effort.queues =
      skein_backlog_get_ends (batch->backlog, &batch->fleet->problem->tasks[batch->order[item]]);
  trial->members[0] = batch->order[item];
  trial->n_members = 1;
  skein_fleet_try (batch->fleet, worker, trial, effort);

  batch->met_aircraft[item] = skein_search_met_aircraft (batch->fleet->searches[worker]);
  if (trial->succeeded && batch->met_aircraft[item])
    batch->fleet->ideal_s[batch->order[item]] =
        skein_search_get_ideal_s (batch->fleet->searches[worker]);
  batch->was_held_up[item] = skein_search_was_held_up (batch->fleet->searches[worker]);
}

static gboolean
adopt_now (SkeinFleet *fleet, SkeinTrial *trial)
{
  gboolean adopted = skein_fleet_adopt (fleet, trial);

  skein_fleet_end_batch (fleet);
  return adopted;
}

typedef struct
{
  const SkeinTask *tasks;
  double priority;
} Rank;

static gboolean
ranks_no_higher (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Rank *rank = data;

  return rank->tasks[move->owner].priority <= rank->priority;
}

/* Plans @task first, and then the flights of at most that priority which are in its way. One of
 * those that then finds no route goes first in the next try. */
static gboolean
replan_with_blockers (SkeinFleet *fleet, guint task, double priority)
{
  Rank rank = { fleet->problem->tasks, priority };
  SkeinSky sky = { fleet->problem->fixed, fleet->index, .tasks = rank.tasks,
                   .ignores = ranks_no_higher, .ignores_data = &rank };
  SkeinTrial trial = { .members = { task }, .n_members = 1 };
  g_auto (SkeinRoute) wished = { 0 };

  if (!skein_search_run (fleet->searches[0], &rank.tasks[task], &sky, usual_effort, &wished))
    return FALSE;
  skein_fleet_add_blockers (fleet, &wished.track, &trial);
  for (int tries = 0; tries < MAX_RESCUES && !g_cancellable_is_cancelled (fleet->run->cancellable);
       tries++)
    {
      guint failed = 0;

      skein_fleet_try (fleet, 0, &trial, usual_effort);
      while (!trial.succeeded && skein_route_is_flown (&trial.routes[failed]))
        failed++;
      if (adopt_now (fleet, &trial))
        return TRUE;
      if (failed == 0)
        return FALSE;
      for (guint member = trial.members[failed]; failed > 0; trial.members[--failed] = member)
        trial.members[failed] = trial.members[failed - 1];
    }
  return FALSE;
}

/* For a task that other aircraft have shut out. */
static void
rescue (SkeinFleet *fleet, guint task)
{
  SkeinTrial trial = { .members = { task }, .n_members = 1 };
  double priority = fleet->problem->tasks[task].priority;
  gboolean has_superiors = FALSE;

  if (replan_with_blockers (fleet, task, priority))
    return;
  skein_fleet_try (fleet, 0, &trial, last_effort);
  if (adopt_now (fleet, &trial))
    return;
  for (guint k = 0; k < fleet->problem->n_tasks && !has_superiors; k++)
    has_superiors = fleet->problem->tasks[k].priority > priority;
  if (has_superiors)
    replan_with_blockers (fleet, task, INFINITY);
}

static void
follow_up (Batch *batch, guint item)
{
  const SkeinTask *task = &batch->fleet->problem->tasks[batch->order[item]];
  const SkeinRoute *route = &batch->fleet->routes[batch->order[item]];
  gboolean is_shut_out = !batch->trials[item].succeeded && batch->met_aircraft[item];

  if (is_shut_out && !skein_backlog_is_full (batch->backlog, task))
    rescue (batch->fleet, batch->order[item]);
  if (batch->was_held_up[item] && (is_shut_out || skein_route_is_flown (route)))
    skein_backlog_note (batch->backlog, task, route);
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

      fleet->routes[batch->order[k]].rejected = g_steal_pointer (&trial->routes[0].rejected);
      if (trial->succeeded && !skein_fleet_adopt (fleet, trial))
        clashed[n_clashes++] = batch->order[k];
    }
  skein_fleet_end_batch (fleet);

  for (guint k = 0; k < count; k++)
    follow_up (batch, k);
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
place_all (SkeinFleet *fleet, SkeinBacklog *backlog)
{
  g_autoptr (GArray) order = order_tasks (fleet);
  g_autofree SkeinTrial *trials = g_new0 (SkeinTrial, MIN (order->len, MAX_BATCH));
  Batch batch = { fleet, backlog, .trials = trials };
  guint size = fleet->run->options.alone ? MAX_BATCH : 4 * MIN_BATCH;

  for (guint done = 0; done < order->len && !g_cancellable_is_cancelled (fleet->run->cancellable);)
    {
      guint count, n_clashes;

      batch.order = &g_array_index (order, guint, done);
      count = count_peers (fleet->problem->tasks, batch.order, MIN (size, order->len - done));
      n_clashes = place_batch (&batch, count);
      done += count - n_clashes;
      /* A clash is work lost, so batches shrink as the sky fills. */
      if (8 * n_clashes > count)
        size = MAX (size * 3 / 4, n_clashes + 1 == count ? QUEUE_BATCH : MIN (size, MIN_BATCH));
      else if (20 * n_clashes <= count)
        size = MIN (size + MAX (size / 4, 1), MAX_BATCH);
      skein_run_report (fleet->run, SKEIN_STAGE_PLANNING, (double)done / order->len, NAN);
    }
}

static gboolean
any_angle_solve (SkeinSolver *solver,
                 const SkeinProblem *problem,
                 SkeinRoute *routes,
                 SkeinSolveStats *stats,
                 GError **error)
{
  AnyAngle *self = (AnyAngle *)solver;
  const SkeinRun *run = self->run;
  g_auto (SkeinFleet) fleet = { 0 };

  /* Were a search to build a roadmap, the other threads would wait for it. */
  for (guint k = 0; k < MIN (problem->n_tasks, MAX_BATCH); k++)
    skein_atlas_get (self->atlas, problem->tasks[k].operation->radius_m, FALSE, run->team);
  skein_fleet_init (&fleet, run, problem, self->searches, routes);
  skein_fleet_stake_claims (&fleet);
  place_all (&fleet, self->backlog);
  if (!run->options.alone)
    skein_fleet_polish (&fleet);
  /* The time is for the plan as a whole, not for a group that a wrapper asks about. */
  if (run->options.time_limit_s > 0 && !run->options.alone
      && run->options.independence != SKEIN_CHOICE_ON)
    skein_fleet_improve (&fleet);

  *stats = (SkeinSolveStats){ .lower_bound_s = NAN };
  for (guint k = 0; k < skein_team_get_size (run->team); k++)
    stats->nodes_expanded += skein_search_take_steps (self->searches[k]);
  return !g_cancellable_set_error_if_cancelled (run->cancellable, error);
}

static void
any_angle_free (SkeinSolver *solver)
{
  AnyAngle *self = (AnyAngle *)solver;

  for (SkeinSearch **search = self->searches; *search != NULL; search++)
    skein_search_free (*search);
  g_free (self->searches);
  skein_backlog_free (self->backlog);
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
  AnyAngle *self = g_new (AnyAngle, 1);
  guint n_workers = skein_team_get_size (run->team);

  *self = (AnyAngle){ { any_angle_solve, any_angle_free },
                      run,
                      obtain_atlas (run),
                      g_new0 (SkeinSearch *, n_workers + 1),
                      skein_backlog_new () };
  for (guint k = 0; k < n_workers; k++)
    self->searches[k] = skein_search_new (run, self->atlas);
  return &self->parent;
}
