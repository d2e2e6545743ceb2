/* The order in which CBS, GCBS and ECBS take branches from their open list. */

#include "pathfinding/voxel/skein-voxel-tree.h"

typedef struct
{
  guint n_conflicts, n_pairs, n_involved;
  gint64 cost_ms, bound_ms;
} Counts;

/* Each of GCBS's three heuristics, and the cost, puts these in another order. */
static const Counts counts[] = {
  { .n_conflicts = 10, .n_pairs = 9, .n_involved = 12, .cost_ms = 160, .bound_ms = 120 },
  { .n_conflicts = 11, .n_pairs = 8, .n_involved = 13, .cost_ms = 149, .bound_ms = 110 },
  { .n_conflicts = 22, .n_pairs = 4, .n_involved = 8, .cost_ms = 140, .bound_ms = 140 },
  { .n_conflicts = 21, .n_pairs = 5, .n_involved = 9, .cost_ms = 130, .bound_ms = 130 },
  { .n_conflicts = 31, .n_pairs = 6, .n_involved = 4, .cost_ms = 120, .bound_ms = 120 },
  { .n_conflicts = 30, .n_pairs = 7, .n_involved = 5, .cost_ms = 110, .bound_ms = 100 },
};

/* @expected has the number of each branch as a digit. */
static void
assert_order (SkeinSolverKind kind, double weight, const char *expected)
{
  g_autoptr (SkeinVoxelFrontier) frontier = skein_voxel_frontier_new (kind, weight);
  g_autoptr (GString) order = g_string_new (NULL);
  SkeinVoxelBranch *branch;
  gint64 bound_ms = 0;

  for (guint k = 0; k < G_N_ELEMENTS (counts); k++)
    {
      branch = g_new0 (SkeinVoxelBranch, 1);
      branch->serial = k;
      branch->conflicts = g_array_new (FALSE, TRUE, sizeof (SkeinVoxelConflict));
      g_array_set_size (branch->conflicts, counts[k].n_conflicts);
      branch->n_pairs = counts[k].n_pairs;
      branch->n_involved = counts[k].n_involved;
      branch->cost_ms = counts[k].cost_ms;
      branch->bound_ms = counts[k].bound_ms;
      skein_voxel_frontier_push (frontier, branch);
    }
  while ((branch = skein_voxel_frontier_pop (frontier, &bound_ms)) != NULL)
    {
      g_string_append_printf (order, "%u", branch->serial);
      g_array_unref (branch->conflicts);
      g_free (branch);
    }
  g_assert_cmpstr (order->str, ==, expected);
}

static void
test_cbs_takes_cheapest (void)
{
  assert_order (SKEIN_SOLVER_CBS, 1, "543210");
}

static void
test_gcbs_takes_turns (void)
{
  assert_order (SKEIN_SOLVER_GCBS, INFINITY, "024135");
}

/* Branch 0 has the fewest conflicts, but is too costly until branch 5 is gone and the bound rises.
 */
static void
test_ecbs_keeps_to_focal (void)
{
  assert_order (SKEIN_SOLVER_ECBS, 1.5, "132504");
}

/* Two drones that meet twice and a chain of three others: every count differs. */
static void
test_counts (void)
{
  static const SkeinVoxelConflict conflicts[] = {
    { .drones = { 0, 1 } },
    { .drones = { 1, 0 } },
    { .drones = { 2, 3 } },
    { .drones = { 3, 4 } },
  };
  g_autoptr (GArray) list = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelConflict));
  g_autofree SkeinVoxelBranch *branch = g_malloc0 (sizeof *branch + 5 * sizeof *branch->paths);

  branch->conflicts = g_array_append_vals (list, conflicts, G_N_ELEMENTS (conflicts));
  skein_voxel_branch_summarise (branch, 5);
  g_assert_cmpuint (branch->n_pairs, ==, 3);
  g_assert_cmpuint (branch->n_involved, ==, 5);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/voxel/tree/cbs-takes-cheapest", test_cbs_takes_cheapest);
  g_test_add_func ("/voxel/tree/gcbs-takes-turns", test_gcbs_takes_turns);
  g_test_add_func ("/voxel/tree/ecbs-keeps-to-focal", test_ecbs_keeps_to_focal);
  g_test_add_func ("/voxel/tree/counts", test_counts);
  return g_test_run ();
}
