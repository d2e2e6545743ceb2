/* Finds who is in the way by planning the task as if they were not there. */

#include "pathfinding/auto/skein-rescue.h"

#define MAX_ORDERS 6
/* A rescue plans dozens of flights, so each gets this share of the usual effort. */
#define EFFORT_SHARE 8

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

static void
move_to_front (guint *members, guint place)
{
  guint member = members[place];

  for (; place > 0; place--)
    members[place] = members[place - 1];
  members[0] = member;
}

/* Plans @task first, and then the flights of at most that priority which are in its way. One of
 * those that then finds no route goes first in the next try. */
static gboolean
replan_with_blockers (SkeinFleet *fleet, guint task, double priority)
{
  Rank rank = { fleet->problem->tasks, priority };
  SkeinReservationTable table = skein_fleet_get_table (fleet, ranks_no_higher, &rank);
  SkeinEffort effort = skein_fleet_get_effort (fleet, task);
  SkeinTrial trial = { .members = { task }, .n_members = 1 };
  g_auto (SkeinRoute) wished = { 0 };

  effort.lift_m = 0;
  effort.steps_to_better = 0;
  effort.steps_to_find /= EFFORT_SHARE;
  if (!skein_planner_run (fleet->planners[0], &rank.tasks[task], &table, effort, &wished))
    return FALSE;
  skein_fleet_add_blockers (fleet, &wished.track, &trial);
  for (int tries = 0; tries < MAX_ORDERS && !g_cancellable_is_cancelled (fleet->run->cancellable);
       tries++)
    {
      guint failed = 0;
      gboolean is_adopted;

      skein_fleet_try (fleet, 0, &trial, effort);
      while (!trial.succeeded && skein_route_is_flown (&trial.routes[failed]))
        failed++;
      is_adopted = skein_fleet_adopt (fleet, &trial);
      skein_fleet_end_batch (fleet);
      if (is_adopted || failed == 0)
        return is_adopted;
      move_to_front (trial.members, failed);
    }
  return FALSE;
}

gboolean
skein_fleet_rescue (SkeinFleet *fleet, guint task)
{
  double priority = fleet->problem->tasks[task].priority;

  if (replan_with_blockers (fleet, task, priority))
    return TRUE;
  /* A flight of higher priority gives way last, but does rather than see another rejected. */
  for (guint k = 0; k < fleet->problem->n_tasks; k++)
    if (fleet->problem->tasks[k].priority > priority)
      return replan_with_blockers (fleet, task, INFINITY);
  return FALSE;
}
