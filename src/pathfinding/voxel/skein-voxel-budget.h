/* What searches may spend, and what they have. */

#pragma once

#include "pathfinding/skein-solver.h"

typedef struct
{
  const SkeinRun *run;
  double limit_s; /* since the run began */
  gsize max_bytes;
  gboolean is_overtime; /* it goes on even when the user has had enough */
  guint64 nodes_expanded;
} SkeinVoxelBudget;

gboolean skein_voxel_budget_is_spent (const SkeinVoxelBudget *budget, gsize bytes);
/* The budget of one hurried search that begins now, after @budget was not enough. */
SkeinVoxelBudget skein_voxel_budget_get_overtime (const SkeinVoxelBudget *budget);
