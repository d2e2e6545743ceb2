/* Groups are kept in a disjoint-set forest. Each is planned on its own; where two conflict, one
 * tries to step aside, and failing that they are merged and planned as one. */

#include "pathfinding/skein-independence.h"

/* Solvers keep the whole margin, so what they have kept apart is never taken for a conflict. */
#define DETECTION_MARGIN_M (SKEIN_MARGIN_M - 0.002)
#define NONE G_MAXUINT

typedef struct
{
  SkeinSolver solver;
  const SkeinRun *run;
  SkeinRun inner_run;
  SkeinSolver *inner;
  double limit_s;
  SkeinIndex *spare; /* stands in for a problem's missing fixed index */
} Independence;

/* A task in the disjoint-set forest. The rest of a group is kept at its root. */
typedef struct
{
  guint parent, next; /* the group's members form a ring */
  guint size, serial;
  double cost_s, bound_s;
  double base_s; /* its bound, or failing that its first cost */
  gboolean is_queued;
} Member;

typedef struct
{
  Independence *self;
  const SkeinProblem *problem;
  SkeinRoute *routes;
  SkeinSolveStats *stats;
  Member *members;
  SkeinIndex *fixed;
  SkeinIndex *planned; /* all the routes, by task */
  GHashTable *met;     /* pairs of groups' serials */
  GQueue unchecked;
  guint n_serials;
  GError *error;
} Detection;

static guint
find_root (const Detection *detection, guint task)
{
  Member *members = detection->members;

  while (members[task].parent != task)
    task = members[task].parent = members[members[task].parent].parent;
  return task;
}

static guint
unite (Detection *detection, guint a, guint b)
{
  Member *members = detection->members;
  guint root = members[a].size >= members[b].size ? a : b, other = a + b - root;
  guint next = members[root].next;

  members[root].next = members[other].next;
  members[other].next = next;
  members[other].parent = root;
  members[root].size += members[other].size;
  members[root].bound_s += members[other].bound_s;
  members[root].serial = detection->n_serials++;
  return root;
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return skein_compare (*(const guint *)a, *(const guint *)b);
}

/* In the problem's order, which may decide who gives way. */
static GArray *
list_group (const Detection *detection, guint root, gboolean only_flown)
{
  GArray *group = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint k = 0, task = root; k < detection->members[root].size;
       k++, task = detection->members[task].next)
    if (!only_flown || skein_route_is_flown (&detection->routes[task]))
      g_array_append_val (group, task);
  g_array_sort (group, compare_numbers);
  return group;
}

static void
enter (const Detection *detection, SkeinIndex *index, guint owner, guint task)
{
  skein_index_add (index, owner, &detection->routes[task].track,
                   detection->problem->tasks[task].performance->buffer,
                   detection->self->run->world->airspace->pad_clear_s);
}

static void
set_fixed (const Detection *detection, guint task, gboolean is_fixed)
{
  if (is_fixed)
    enter (detection, detection->fixed, detection->problem->tasks[task].owner, task);
  else
    skein_index_remove (detection->fixed, detection->problem->tasks[task].owner);
}

static void
enqueue (Detection *detection, guint task)
{
  if (!detection->members[task].is_queued)
    g_queue_push_tail (&detection->unchecked, GUINT_TO_POINTER (task));
  detection->members[task].is_queued = TRUE;
}

/* Plans the group anew. With a positive @max_cost_s it takes the result only if all fly within it.
 */
static gboolean
plan_group (Detection *detection, guint root, double max_cost_s)
{
  g_autoptr (GArray) group = list_group (detection, root, max_cost_s > 0);
  g_autofree SkeinTask *tasks = g_new (SkeinTask, group->len);
  SkeinRoute *routes = g_new0 (SkeinRoute, group->len);
  SkeinProblem problem = { tasks, group->len, detection->fixed, max_cost_s, detection->planned };
  SkeinSolver *inner = detection->self->inner;
  SkeinSolveStats stats = { 0 };
  double cost_s = 0;
  gboolean is_taken;

  for (guint k = 0; k < group->len; k++)
    {
      tasks[k] = detection->problem->tasks[g_array_index (group, guint, k)];
      skein_index_remove (detection->planned, g_array_index (group, guint, k));
    }
  is_taken =
      detection->error == NULL && inner->solve (inner, &problem, routes, &stats, &detection->error);
  for (guint k = 0; k < group->len; k++)
    if (max_cost_s > 0 || skein_route_is_flown (&routes[k]))
      cost_s += skein_route_get_cost_s (&routes[k], &tasks[k]);
  is_taken = is_taken && (max_cost_s <= 0 || cost_s <= max_cost_s);

  for (guint k = 0; k < group->len; k++)
    {
      guint task = g_array_index (group, guint, k);

      if (is_taken)
        {
          skein_route_clear (&detection->routes[task]);
          detection->routes[task] = routes[k];
          routes[k] = (SkeinRoute){ 0 };
          enqueue (detection, task);
        }
      enter (detection, detection->planned, task, task);
    }
  skein_routes_free (routes, group->len);

  detection->stats->nodes_expanded += stats.nodes_expanded;
  detection->stats->timed_out |= is_taken && stats.timed_out;
  if (is_taken)
    detection->members[root].cost_s = cost_s;
  if (is_taken && max_cost_s <= 0)
    {
      detection->members[root].bound_s = stats.lower_bound_s;
      detection->members[root].base_s = isnan (stats.lower_bound_s) ? cost_s : stats.lower_bound_s;
    }
  return is_taken;
}

/* The limit is a multiple of the group's lower bound, or stepping aside twice would compound it. */
static gboolean
steps_aside (Detection *detection, guint root, guint other_root)
{
  g_autoptr (GArray) others = list_group (detection, other_root, TRUE);
  double factor = skein_max (detection->self->run->options.independence_factor, 1);
  gboolean stepped;

  for (guint k = 0; k < others->len; k++)
    set_fixed (detection, g_array_index (others, guint, k), TRUE);
  stepped = plan_group (
      detection, root,
      skein_max (factor * detection->members[root].base_s, detection->members[root].cost_s) + 1e-5);
  for (guint k = 0; k < others->len; k++)
    set_fixed (detection, g_array_index (others, guint, k), FALSE);
  return stepped;
}

static void
resolve (Detection *detection, guint a, guint b)
{
  const Member *members = detection->members;
  guint smaller = members[a].size <= members[b].size ? a : b, larger = a + b - smaller;
  gint64 pair = (gint64)MIN (members[a].serial, members[b].serial) << 32
                | MAX (members[a].serial, members[b].serial);

  if (!g_hash_table_add (detection->met, g_memdup2 (&pair, sizeof pair))
      || !(steps_aside (detection, smaller, larger) || steps_aside (detection, larger, smaller)))
    plan_group (detection, unite (detection, a, b), 0);
}

typedef struct
{
  const Detection *detection;
  guint root, other_root;
} Rival;

static gboolean
note_rival (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  Rival *rival = data;

  rival->other_root = find_root (rival->detection, move->owner);
  return rival->other_root != rival->root;
}

/* With the room that the intents of both aircraft need. */
static SkeinBuffer
get_detection_buffer (const SkeinTask *task)
{
  SkeinBuffer roomy =
      skein_buffer_with_intent_room (skein_buffer_with_intent_room (task->performance->buffer));

  return skein_buffer_grow (roomy, DETECTION_MARGIN_M);
}

/* The root of another group that the task's route conflicts with, or NONE. */
static guint
find_rival (const Detection *detection, guint task)
{
  Rival rival = { detection, find_root (detection, task) };

  return skein_index_find_along (detection->planned, &detection->routes[task].track,
                                 get_detection_buffer (&detection->problem->tasks[task]),
                                 detection->self->run->world->airspace->pad_clear_s, note_rival,
                                 &rival)
             ? rival.other_root
             : NONE;
}

static void
finish_as_one (Detection *detection, guint root)
{
  guint n_tasks = detection->problem->n_tasks;
  double bound_s;

  for (guint k = 0; k < n_tasks; k++)
    for (guint rival; (rival = find_rival (detection, k)) != NONE;)
      root = unite (detection, root, rival != root ? rival : find_root (detection, k));
  for (guint k = 0; k < n_tasks; k++)
    set_fixed (detection, k, find_root (detection, k) != root);

  /* A bound found around routes that were fixed for haste does not hold for the problem. */
  bound_s = detection->members[root].bound_s;
  plan_group (detection, root, 0);
  detection->members[root].bound_s = bound_s;
  for (guint k = 0; k < n_tasks; k++)
    {
      set_fixed (detection, k, FALSE);
      if (find_root (detection, k) == root && !skein_route_is_flown (&detection->routes[k]))
        detection->members[root].bound_s = NAN;
    }
  detection->stats->timed_out = TRUE;
}

static void
detect (Detection *detection)
{
  const SkeinRun *run = detection->self->run;
  guint n_tasks = detection->problem->n_tasks;
  double done = 0.5;

  for (guint k = 0; k < n_tasks; k++)
    detection->members[k] = (Member){ k, k, 1, detection->n_serials++ };
  for (guint k = 0; k < n_tasks && detection->error == NULL; k++)
    {
      skein_run_report (run, SKEIN_STAGE_PLANNING, 0.5 * k / n_tasks, 0);
      plan_group (detection, k, 0);
    }

  while (detection->unchecked.length > 0 && detection->error == NULL)
    {
      guint task = GPOINTER_TO_UINT (g_queue_pop_head (&detection->unchecked));
      guint rival = find_rival (detection, task);

      detection->members[task].is_queued = FALSE;
      if (rival == NONE)
        continue;
      if (skein_run_is_over (run, detection->self->limit_s))
        {
          finish_as_one (detection, rival);
          return;
        }
      done = skein_max (done, 1 - 0.5 * detection->unchecked.length / n_tasks);
      skein_run_report (run, SKEIN_STAGE_PLANNING, done, 0);
      resolve (detection, find_root (detection, task), rival);
      enqueue (detection, task);
    }
}

static void
update_inner_run (Independence *self)
{
  self->inner_run = *self->run;
  self->inner_run.options.progress = NULL;
  /* It would spend the whole limit on improving the first group. */
  if (self->run->options.solver == SKEIN_SOLVER_AUTO)
    self->inner_run.options.time_limit_s = 0;
}

static gboolean
solve (SkeinSolver *solver,
       const SkeinProblem *problem,
       SkeinRoute *routes,
       SkeinSolveStats *stats,
       GError **error)
{
  Independence *self = (Independence *)solver;
  g_autofree Member *members = g_new (Member, problem->n_tasks);
  g_autoptr (SkeinIndex) planned = skein_world_new_index (self->run->world);
  g_autoptr (GHashTable) met = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  SkeinIndex *fixed = problem->fixed != NULL ? (SkeinIndex *)problem->fixed : self->spare;
  Detection detection = { self, problem, routes, stats, members, fixed, planned, met };

  update_inner_run (self);
  if (problem->n_tasks == 1)
    return self->inner->solve (self->inner, problem, routes, stats, error);

  *stats = (SkeinSolveStats){ 0 };
  detect (&detection);
  g_queue_clear (&detection.unchecked);
  for (guint k = 0; k < problem->n_tasks; k++)
    if (members[k].parent == k)
      stats->lower_bound_s += members[k].bound_s;
  if (detection.error == NULL)
    return TRUE;
  g_propagate_error (error, detection.error);
  return FALSE;
}

static void
free_independence (SkeinSolver *solver)
{
  Independence *self = (Independence *)solver;

  skein_solver_free (self->inner);
  skein_index_free (self->spare);
  g_free (self);
}

SkeinSolver *
skein_independence_new (const SkeinRun *run, SkeinSolverFactory factory, double limit_s)
{
  Independence *self = g_new (Independence, 1);

  *self = (Independence){ { solve, free_independence },
                          run,
                          .limit_s = limit_s,
                          .spare = skein_world_new_index (run->world) };
  update_inner_run (self);
  self->inner = factory (&self->inner_run);
  return &self->solver;
}
