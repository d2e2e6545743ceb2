/* A long schedule is dealt from many times of day at once. Flights that far apart seldom clash, so
 * the batches in which they are planned can be large. */

#include "pathfinding/auto/skein-order.h"

#include "pathfinding/auto/search/skein-itinerary.h"

#include <stdlib.h>

#define MAX_LANES 80
#define LANE_S 600

/* A task's place in the order of planning. */
typedef struct
{
  double priority, start_s, slack_s, first_leg_m;
  guint task;
} Turn;

static int
compare_turns (const void *first, const void *second)
{
  const Turn *a = first, *b = second;

  if (a->priority != b->priority)
    return skein_compare (b->priority, a->priority);
  if (a->start_s != b->start_s)
    return skein_compare (a->start_s, b->start_s);
  if (a->slack_s != b->slack_s)
    return skein_compare (a->slack_s, b->slack_s);
  /* A short flight is soon out of the others' way. */
  if (a->first_leg_m != b->first_leg_m)
    return skein_compare (a->first_leg_m, b->first_leg_m);
  return skein_compare (a->task, b->task);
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

GArray *
skein_order_tasks (const SkeinProblem *problem, const SkeinRoute *routes)
{
  g_autofree Turn *turns = g_new (Turn, problem->n_tasks + 1);
  GArray *order = g_array_sized_new (FALSE, FALSE, sizeof (guint), problem->n_tasks);

  for (int airborne = 1; airborne >= 0; airborne--)
    {
      guint count = 0;

      for (guint k = 0; k < problem->n_tasks; k++)
        {
          const SkeinTask *task = &problem->tasks[k];

          if (!task->airborne == !airborne && !skein_route_is_flown (&routes[k]))
            turns[count++] = (Turn){ task->priority, skein_task_get_start_s (task),
                                     task->airborne ? !task->stays_in_column
                                                    : task->takeoff.until - task->takeoff.from,
                                     skein_task_find_gap_m (task, 0), k };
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
