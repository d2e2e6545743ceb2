/* A solver that runs out of time must still return a valid plan, so it finishes by priority in
 * overtime. This file sets how long that may take. */

#include "pathfinding/voxel/skein-voxel-budget.h"

/* Hurried searches share the time limit over again, and this much more. After that each has only
 * a moment, which is enough for an ordinary flight and not for a hopeless one. */
#define OVERTIME_S 10
#define MOMENT_S 0.05

static double
get_elapsed_s (const SkeinRun *run)
{
  return (double)(g_get_monotonic_time () - run->started_us) / G_USEC_PER_SEC;
}

gboolean
skein_voxel_budget_is_spent (const SkeinVoxelBudget *budget, gsize bytes)
{
  return bytes > budget->max_bytes || g_cancellable_is_cancelled (budget->run->cancellable)
         || (budget->is_overtime ? get_elapsed_s (budget->run) >= budget->limit_s
                                 : skein_run_is_over (budget->run, budget->limit_s));
}

SkeinVoxelBudget
skein_voxel_budget_get_overtime (const SkeinVoxelBudget *budget)
{
  double limit_s =
      skein_max (2 * budget->limit_s + OVERTIME_S, get_elapsed_s (budget->run) + MOMENT_S);

  return (SkeinVoxelBudget){
    .run = budget->run, .limit_s = limit_s, .max_bytes = budget->max_bytes, .is_overtime = TRUE
  };
}
