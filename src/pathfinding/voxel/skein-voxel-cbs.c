/* Conflict-based search: the high level. Each branch of the constraint tree holds one path for
 * every drone. Expanding it picks a conflict and makes two children, each of which forbids one of
 * the two drones its part in the conflict and replans that drone. skein-voxel-tree.c decides which
 * branch is expanded next, which is where CBS, GCBS and ECBS differ.
 *
 * The optimal form has the three improvements of Boyarski and others, "ICBS" (2015): it splits
 * cardinal conflicts first, bypasses, and merges and restarts. Merging matters in open air: two
 * drones that must cross on like headings meet on every one of their many shortest paths. */

#include "pathfinding/voxel/skein-voxel-cbs.h"

#include "pathfinding/voxel/skein-voxel-joint.h"
#include "pathfinding/voxel/skein-voxel-tree.h"

#include <string.h>

/* The joint search is exponential in its drones. */
#define MAX_MERGED 3
/* How many of a branch's conflicts are split on trial, in search of a cardinal one. */
#define CONFLICTS_WEIGHED 3
/* Splits before two drones are merged, and the memory that their joint search then has. Both grow
 * fourfold whenever that is not enough, so neither way of searching can starve the other. */
#define FIRST_MERGE_THRESHOLD 8
#define FIRST_JOINT_BYTES (24 << 20)

typedef enum
{
  GO_ON,
  SOLVED,
  RESTART,
  GIVE_UP
} Verdict;

typedef struct
{
  SkeinVoxelFleet *fleet;
  SkeinSolverKind kind;
  SkeinVoxelWeights weights;
  guint *leaders;                 /* merged drones share one */
  gboolean *is_stale;             /* merged or parted since the fleet's path for it was found */
  guint failed_merges;            /* joint searches that ran out of memory */
  SkeinVoxelTable splits;         /* by pair of leaders */
  const SkeinVoxelPath **entered; /* what the fleet's index now shows of each drone */

  /* The tree since the last restart. */
  GPtrArray *branches, *paths;
  SkeinVoxelFrontier *frontier;
  SkeinVoxelBranch *fallback; /* has the fewest conflicts so far */
  gsize bytes;
} Cbs;

static void
free_branch (gpointer data)
{
  g_array_unref (((SkeinVoxelBranch *)data)->conflicts);
  g_free (data);
}

static SkeinVoxelBranch *
add_branch (Cbs *cbs, SkeinVoxelPath *const *paths)
{
  gsize size = cbs->fleet->n_drones * sizeof *paths;
  SkeinVoxelBranch *branch = g_malloc0 (sizeof *branch + size);

  memcpy (branch->paths, paths, size);
  branch->serial = cbs->branches->len;
  branch->conflicts = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelConflict));
  g_ptr_array_add (cbs->branches, branch);
  cbs->bytes += 4 * sizeof *branch + size;
  return branch;
}

/* Makes the fleet's index show @paths. Branches share most paths, so only those that differ from
 * the last call's are entered. */
static void
enter_paths (Cbs *cbs, SkeinVoxelPath *const *paths)
{
  for (guint k = 0; k < cbs->fleet->n_drones; k++)
    if (paths[k] != NULL && cbs->entered[k] != paths[k])
      {
        skein_voxel_path_enter (paths[k], cbs->fleet->peers, k);
        cbs->entered[k] = paths[k];
      }
}

static guint
list_members (const Cbs *cbs, guint drone, guint members[MAX_MERGED])
{
  guint count = 0;

  for (guint k = 0; k < cbs->fleet->n_drones; k++)
    if (cbs->leaders[k] == cbs->leaders[drone])
      members[count++] = k;
  return count;
}

static SkeinVoxelOutcome
search_merged (Cbs *cbs,
               SkeinVoxelReservations *reservations,
               guint count,
               gint64 others_ms,
               SkeinVoxelPath **paths)
{
  SkeinVoxelBudget budget = cbs->fleet->budget;
  SkeinVoxelOutcome outcome;

  for (guint k = 0; k < count; k++)
    {
      skein_index_remove (cbs->fleet->peers, reservations[k].self);
      cbs->entered[reservations[k].self] = NULL;
    }
  budget.max_bytes = (gsize)skein_min ((double)budget.max_bytes,
                                       ldexp (FIRST_JOINT_BYTES, 2 * (int)cbs->failed_merges));
  outcome = skein_voxel_search_jointly (reservations, count, cbs->fleet->max_cost_ms - others_ms,
                                        &budget, paths);
  cbs->fleet->budget.nodes_expanded = budget.nodes_expanded;
  return outcome;
}

/* Gives the drone, and those merged with it, new paths under the branch's constraints. */
static SkeinVoxelOutcome
replan (Cbs *cbs, SkeinVoxelBranch *branch, const guint *members, guint count, gint64 others_ms)
{
  SkeinVoxelReservations reservations[MAX_MERGED];
  SkeinVoxelPath *paths[MAX_MERGED] = { NULL };
  GArray *constraints[MAX_MERGED];
  SkeinVoxelOutcome outcome;

  for (guint k = 0; k < count; k++)
    {
      reservations[k] = skein_voxel_fleet_get_reservations (cbs->fleet, members[k]);
      reservations[k].constraints = constraints[k] =
          g_array_new (FALSE, FALSE, sizeof (SkeinVoxelConstraint));
      for (const SkeinVoxelBranch *above = branch; above->parent != NULL; above = above->parent)
        if (above->drone == members[k])
          g_array_append_val (constraints[k], above->constraint);
      others_ms -= skein_voxel_path_get_bound_ms (branch->paths[members[k]]);
    }
  others_ms = MAX (others_ms, 0);
  if (count == 1)
    outcome =
        skein_voxel_search (reservations, cbs->weights,
                            skein_voxel_fleet_get_deadline (cbs->fleet, members[0], others_ms),
                            &cbs->fleet->budget, paths);
  else
    outcome = search_merged (cbs, reservations, count, others_ms, paths);

  for (guint k = 0; k < count; k++)
    {
      g_array_unref (constraints[k]);
      if (paths[k] == NULL)
        continue;
      if (count == 1 && branch->parent != NULL)
        paths[k]->bound = MAX (paths[k]->bound, branch->paths[members[k]]->bound);
      branch->paths[members[k]] = paths[k];
      g_ptr_array_add (cbs->paths, paths[k]);
      cbs->bytes += skein_voxel_path_get_bytes (paths[k]);
    }
  return outcome;
}

/* Only the conflicts of the drones that were replanned are looked for anew. */
static void
update_conflicts (Cbs *cbs, SkeinVoxelBranch *child, const guint *members, guint count)
{
  const GArray *before = child->parent->conflicts;

  for (guint k = 0; k < before->len; k++)
    {
      const SkeinVoxelConflict *conflict = &g_array_index (before, SkeinVoxelConflict, k);

      if (cbs->leaders[conflict->drones[0]] != cbs->leaders[child->drone]
          && cbs->leaders[conflict->drones[1]] != cbs->leaders[child->drone])
        g_array_append_vals (child->conflicts, conflict, 1);
    }
  for (guint k = 0; k < count; k++)
    skein_voxel_find_conflicts (child->paths, members[k], cbs->fleet->peers, 0, child->conflicts);
  skein_voxel_branch_summarise (child, cbs->fleet->n_drones);
  cbs->bytes += 2 * sizeof (SkeinVoxelConflict) * child->conflicts->len;
}

/* After a search gave up. If it was a joint one and time is left, its drones are parted again, and
 * the tree starts over with a higher threshold for merging. */
static Verdict
recover (Cbs *cbs, const guint *members, guint count)
{
  if (count == 1 || skein_voxel_budget_is_spent (&cbs->fleet->budget, 0))
    return GIVE_UP;
  for (guint k = 0; k < count; k++)
    {
      cbs->leaders[members[k]] = members[k];
      cbs->is_stale[members[k]] = TRUE;
    }
  cbs->failed_merges++;
  skein_voxel_table_clear (&cbs->splits);
  return RESTART;
}

/* A child that has no path under its constraint stays NULL. */
static Verdict
split (Cbs *cbs,
       const SkeinVoxelBranch *branch,
       const SkeinVoxelConflict *conflict,
       SkeinVoxelBranch *children[2])
{
  SkeinVoxelConstraint constraints[2];

  skein_voxel_conflict_split (conflict, branch->paths, constraints);
  for (guint k = 0; k < 2; k++)
    {
      SkeinVoxelBranch *child = add_branch (cbs, branch->paths);
      guint members[MAX_MERGED], count = list_members (cbs, conflict->drones[k], members);
      SkeinVoxelOutcome outcome;

      child->parent = branch;
      child->drone = conflict->drones[k];
      child->constraint = constraints[k];
      enter_paths (cbs, branch->paths);
      outcome = replan (cbs, child, members, count, branch->bound_ms);
      if (outcome == SKEIN_VOXEL_GAVE_UP)
        return recover (cbs, members, count);
      children[k] = outcome == SKEIN_VOXEL_FOUND ? child : NULL;
      if (children[k] != NULL)
        update_conflicts (cbs, child, members, count);
    }
  return GO_ON;
}

/* Whether the conflict's drones have clashed so often that they are now merged. */
static gboolean
merges (Cbs *cbs, const SkeinVoxelConflict *conflict)
{
  guint a = cbs->leaders[conflict->drones[0]], b = cbs->leaders[conflict->drones[1]];
  guint64 pair = (guint64)MIN (a, b) << 32 | MAX (a, b);
  guint members[MAX_MERGED],
      count = list_members (cbs, a, members) + list_members (cbs, b, members);
  /* A split costs a joint search once either side is merged, and so it counts for more. */
  guint splits = skein_voxel_table_get (&cbs->splits, pair)
                 + (count > 2 ? 1U << MIN (2 * cbs->failed_merges, 16) : 1);

  /* The joint search compares only moves that overlap in time, which is not enough for a type. */
  for (guint k = 0; k < 2; k++)
    if (cbs->fleet->drones[conflict->drones[k]]->task->performance->type != NULL)
      return FALSE;

  skein_voxel_table_set (&cbs->splits, pair, splits);
  if (splits <= ldexp (FIRST_MERGE_THRESHOLD, 2 * (int)cbs->failed_merges) || count > MAX_MERGED)
    return FALSE;
  for (guint k = 0; k < cbs->fleet->n_drones; k++)
    if (cbs->leaders[k] == b)
      cbs->leaders[k] = a;
  cbs->is_stale[a] = TRUE;
  return TRUE;
}

/* How many of the four ends of the two steps lie on the grid. */
static int
count_ends_on_grid (const SkeinVoxelConflict *conflict, SkeinVoxelPath *const *paths)
{
  int count = 0;

  for (guint k = 0; k < 2; k++)
    {
      const SkeinVoxelStep *step = &paths[conflict->drones[k]]->steps[conflict->steps[k]];

      if (step->from.kind == SKEIN_VOXEL_GRID)
        count++;
      if (step->to.kind == SKEIN_VOXEL_GRID)
        count++;
    }
  return count;
}

/* Moves off the grid have no alternative but waiting, so their conflicts are likely cardinal. */
static int
compare_conflicts (gconstpointer a, gconstpointer b, gpointer paths)
{
  const SkeinVoxelConflict *x = a, *y = b;
  int difference = count_ends_on_grid (x, paths) - count_ends_on_grid (y, paths);

  return difference != 0 ? difference : skein_compare (x->time_s, y->time_s);
}

/* Takes over the paths of a child that costs no more and has fewer conflicts. */
static gboolean
bypasses (SkeinVoxelBranch *branch, SkeinVoxelBranch *child, guint n_drones)
{
  GArray *conflicts = branch->conflicts;

  if (child == NULL || child->cost_ms != branch->cost_ms || child->conflicts->len >= conflicts->len)
    return FALSE;
  memcpy (branch->paths, child->paths, n_drones * sizeof *branch->paths);
  branch->conflicts = child->conflicts;
  child->conflicts = conflicts;
  skein_voxel_branch_summarise (branch, n_drones);
  return TRUE;
}

/* A conflict is cardinal if both children cost more than their parent. Splitting such a one raises
 * the lower bound at once, so the optimal form tries a few and keeps the best. */
static Verdict
expand (Cbs *cbs, SkeinVoxelBranch *branch)
{
  gboolean is_optimal = cbs->kind == SKEIN_SOLVER_CBS;
  SkeinVoxelBranch *chosen[2] = { NULL };
  int most_costlier = -1;
  guint n_tried = MIN (branch->conflicts->len, is_optimal ? CONFLICTS_WEIGHED : 1), choice = 0;

  g_array_sort_with_data (branch->conflicts, compare_conflicts, branch->paths);
  for (guint k = 0; k < n_tried && most_costlier < 2; k++)
    {
      SkeinVoxelBranch *children[2] = { NULL };
      Verdict verdict =
          split (cbs, branch, &g_array_index (branch->conflicts, SkeinVoxelConflict, k), children);
      int costlier = 0;

      if (verdict != GO_ON)
        return verdict;
      for (guint n = 0; n < 2; n++)
        {
          if (is_optimal && bypasses (branch, children[n], cbs->fleet->n_drones))
            {
              skein_voxel_frontier_push (cbs->frontier, branch);
              return GO_ON;
            }
          if (children[n] == NULL || children[n]->cost_ms > branch->cost_ms)
            costlier++;
        }
      if (costlier <= most_costlier)
        continue;
      most_costlier = costlier;
      choice = k;
      memcpy (chosen, children, sizeof chosen);
    }

  if (is_optimal && merges (cbs, &g_array_index (branch->conflicts, SkeinVoxelConflict, choice)))
    return RESTART;
  for (guint n = 0; n < 2; n++)
    if (chosen[n] != NULL)
      skein_voxel_frontier_push (cbs->frontier, chosen[n]);
  return GO_ON;
}

/* The root's paths are the fleet's, but for the stale ones. */
static Verdict
add_root (Cbs *cbs)
{
  SkeinVoxelBranch *root = add_branch (cbs, cbs->fleet->paths);
  guint n_drones = cbs->fleet->n_drones;

  cbs->fallback = root;
  for (guint k = 0; k < n_drones; k++)
    if (cbs->is_stale[k])
      {
        guint members[MAX_MERGED], count = list_members (cbs, k, members);
        SkeinVoxelOutcome outcome;

        enter_paths (cbs, root->paths);
        skein_voxel_branch_summarise (root, n_drones);
        outcome = replan (cbs, root, members, count, count > 1 ? root->bound_ms : 0);
        cbs->is_stale[k] = FALSE;
        if (outcome != SKEIN_VOXEL_FOUND)
          return outcome == SKEIN_VOXEL_GAVE_UP ? recover (cbs, members, count) : GO_ON;
      }

  enter_paths (cbs, root->paths);
  for (guint k = 0; k < n_drones; k++)
    if (root->paths[k] != NULL)
      skein_voxel_find_conflicts (root->paths, k, cbs->fleet->peers, k, root->conflicts);
  skein_voxel_branch_summarise (root, n_drones);
  skein_voxel_frontier_push (cbs->frontier, root);
  return GO_ON;
}

/* Makes the branch's paths the fleet's, before the tree that owns them is freed. The contents are
 * exchanged, so each side still frees what it allocated. */
static void
adopt_paths (Cbs *cbs, const SkeinVoxelBranch *branch)
{
  enter_paths (cbs, branch->paths);
  for (guint k = 0; k < cbs->fleet->n_drones; k++)
    if (branch->paths[k] != cbs->fleet->paths[k])
      {
        SkeinVoxelPath old = *cbs->fleet->paths[k];

        *cbs->fleet->paths[k] = *branch->paths[k];
        *branch->paths[k] = old;
        cbs->entered[k] = cbs->fleet->paths[k];
      }
}

/* Builds and searches one tree. GO_ON means that the tree is exhausted. */
static Verdict
search_tree (Cbs *cbs)
{
  g_autoptr (GPtrArray) branches = cbs->branches = g_ptr_array_new_with_free_func (free_branch);
  g_autoptr (GPtrArray) paths = cbs->paths =
      g_ptr_array_new_with_free_func ((GDestroyNotify)skein_voxel_path_free);
  g_autoptr (SkeinVoxelFrontier) frontier = cbs->frontier =
      skein_voxel_frontier_new (cbs->kind, cbs->weights.focal_weight);
  SkeinVoxelFleet *fleet = cbs->fleet;
  SkeinVoxelBranch *branch;
  Verdict verdict;

  cbs->bytes = 0;
  verdict = add_root (cbs);
  while (verdict == GO_ON
         && (branch = skein_voxel_frontier_pop (frontier, &fleet->bound_ms)) != NULL)
    {
      /* Too costly, and either a finished plan or unable to lead to a cheap enough one. */
      if (branch->cost_ms > fleet->max_cost_ms
          && (branch->conflicts->len == 0 || branch->bound_ms > fleet->max_cost_ms))
        continue;
      fleet->budget.nodes_expanded++;
      if (branch->conflicts->len == 0 || branch->conflicts->len < cbs->fallback->conflicts->len)
        cbs->fallback = branch;
      if (branch->conflicts->len == 0)
        verdict = SOLVED;
      else if (skein_voxel_budget_is_spent (&fleet->budget,
                                            cbs->bytes + paths->len * sizeof (gpointer)))
        verdict = GIVE_UP;
      else
        verdict = expand (cbs, branch);
    }
  adopt_paths (cbs, verdict == RESTART ? branches->pdata[0] : cbs->fallback);
  return verdict;
}

SkeinVoxelOutcome
skein_voxel_cbs (SkeinVoxelFleet *fleet, SkeinSolverKind kind, SkeinVoxelWeights weights)
{
  g_autofree guint *leaders = g_new (guint, fleet->n_drones);
  g_autofree gboolean *is_stale = g_new0 (gboolean, fleet->n_drones);
  g_autofree const SkeinVoxelPath **entered = g_new (const SkeinVoxelPath *, fleet->n_drones);
  SkeinVoxelOutcome outcome = skein_voxel_fleet_plan_singly (fleet, weights, TRUE);
  Cbs cbs = { .fleet = fleet,
              .kind = kind,
              .weights = weights,
              .leaders = leaders,
              .is_stale = is_stale,
              .entered = entered };
  Verdict verdict = RESTART;

  if (outcome != SKEIN_VOXEL_FOUND || fleet->n_drones < 2)
    return outcome;
  for (guint k = 0; k < fleet->n_drones; k++)
    {
      leaders[k] = k;
      entered[k] = fleet->paths[k];
    }
  while (verdict == RESTART)
    verdict = search_tree (&cbs);
  skein_voxel_table_clear (&cbs.splits);
  if (verdict == SOLVED)
    return SKEIN_VOXEL_FOUND;
  return verdict == GIVE_UP ? SKEIN_VOXEL_GAVE_UP : SKEIN_VOXEL_BLOCKED;
}
