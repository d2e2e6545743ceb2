/* Keeps the index in step with the routes. Those that a batch adopts are entered together. */

#include "pathfinding/auto/skein-fleet.h"

/* A crowd is where neighbours are fewer than this many half-widths apart. */
#define THIN_WIDTHS 20
#define THICK_WIDTHS 6
/* A group that is planned again, of fewer tasks than this, has few to be courteous to. */
#define FEWEST_IN_CROWD 32

typedef struct
{
  guint in_all, fewest, most;
} Budget;

/* The full search's steps are shared out, so that a large fleet is not held up for long by each of
 * its flights, and a small one gets the best that can be had. A step takes about 10 µs. */
static const Budget
    steps_to_better = { .in_all = 120000, .fewest = 200, .most = 60000 },
    steps_to_find = { .in_all = 1500000, .fewest = 40000, .most = 300000 },
    /* Rerouting asks for many routes that cannot be had, and has something to fall back on. */
    steps_in_flight = { .in_all = 200000, .fewest = 1500, .most = 6000 };

#define USUAL_LEGS 40

/* A route that was adopted in this batch, with its extent for a quick test. */
typedef struct
{
  guint task;
  SkeinBox box;
  SkeinSpan time_s;
} Adopted;

static SkeinBuffer
get_buffer (const SkeinFleet *fleet, guint task)
{
  return fleet->problem->tasks[task].performance->buffer;
}

/* What the planner keeps between the two. */
static SkeinBuffer
get_separation (const SkeinFleet *fleet, guint a, guint b)
{
  return skein_buffer_grow (
      skein_separation_between_drones (get_buffer (fleet, a), get_buffer (fleet, b)),
      SKEIN_MARGIN_M);
}

static void
stage (const SkeinFleet *fleet, guint task)
{
  if (!fleet->run->options.alone)
    skein_index_stage (fleet->index, task, &fleet->routes[task].track, get_buffer (fleet, task),
                       fleet->run->world->airspace->pad_clear_s);
}

void
skein_fleet_init (SkeinFleet *fleet,
                  const SkeinRun *run,
                  const SkeinProblem *problem,
                  SkeinPlanner **planners,
                  SkeinRoute *routes)
{
  *fleet = (SkeinFleet){
    .run = run,
    .problem = problem,
    .planners = planners,
    .routes = routes,
    .index =
        skein_index_sized_new (run->world->spacing_m, run->options.alone ? 0 : problem->n_tasks),
    .ideal_s = g_new0 (double, problem->n_tasks),
    .adopted = g_array_new (FALSE, FALSE, sizeof (Adopted)),
  };
  for (guint k = 0; k < problem->n_tasks; k++)
    {
      if (skein_route_is_flown (&routes[k]))
        stage (fleet, k);
      if (problem->tasks[k].lead.n_points > 1 && !run->options.alone)
        skein_index_stage (
            fleet->index, problem->n_tasks + k, &problem->tasks[k].lead, get_buffer (fleet, k),
            skein_motion_has_autopilot (problem->tasks[k].performance) ? SKEIN_GETAWAY_S : 0);
    }
  skein_index_commit (fleet->index, run->team);
}

void
skein_fleet_clear (SkeinFleet *fleet)
{
  g_clear_pointer (&fleet->ideal_s, g_free);
  g_clear_pointer (&fleet->index, skein_index_free);
  g_clear_pointer (&fleet->claims, skein_index_free);
  g_clear_pointer (&fleet->adopted, g_array_unref);
}

SkeinCrowd
skein_fleet_get_crowd (const SkeinFleet *fleet, guint task)
{
  double widths = fleet->run->world->spacings_m[fleet->problem->tasks[task].owner]
                  / get_buffer (fleet, task).horizontal_m;

  if (fleet->run->options.alone || fleet->problem->n_tasks < FEWEST_IN_CROWD
      || widths >= THIN_WIDTHS)
    return SKEIN_CROWD_NONE;
  return widths < THICK_WIDTHS ? SKEIN_CROWD_THICK : SKEIN_CROWD_THIN;
}

static guint
share_out (Budget budget, const SkeinFleet *fleet)
{
  guint share = budget.in_all / fleet->run->world->scenario->operations->len;

  return CLAMP (share, budget.fewest, budget.most);
}

SkeinEffort
skein_fleet_get_effort (const SkeinFleet *fleet, guint task)
{
  SkeinCrowd crowd = skein_fleet_get_crowd (fleet, task);
  guint to_find =
      share_out (fleet->problem->tasks[task].airborne ? steps_in_flight : steps_to_find, fleet);

  return (SkeinEffort){
    .crowd = crowd,
    .max_legs = USUAL_LEGS,
    .lift_m = crowd != SKEIN_CROWD_NONE ? get_separation (fleet, task, task).vertical_m + 0.01 : 0,
    .max_cost_s = INFINITY,
    .steps_to_better = MIN (share_out (steps_to_better, fleet), to_find / 4),
    .steps_to_find = to_find,
  };
}

SkeinReservationTable
skein_fleet_get_table (const SkeinFleet *fleet, SkeinMoveFunc ignores, gpointer data)
{
  return (SkeinReservationTable){
    .fixed = fleet->problem->fixed,
    .fleet = fleet->index,
    .tasks = fleet->problem->tasks,
    .n_tasks = fleet->problem->n_tasks,
    .ignores = ignores,
    .ignores_data = data,
  };
}

static gboolean
has_member (const SkeinTrial *trial, guint task)
{
  for (guint k = 0; k < trial->n_members; k++)
    if (trial->members[k] == task)
      return TRUE;
  return FALSE;
}

static gboolean
is_member (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  return has_member (data, move->owner);
}

void
skein_fleet_try (SkeinFleet *fleet, guint worker, SkeinTrial *trial, SkeinEffort effort)
{
  const SkeinTask *tasks = fleet->problem->tasks;
  /* Cells as large as can be make a handful of routes the quickest to enter. */
  g_autoptr (SkeinIndex) newly = trial->n_members > 1 ? skein_index_new (INFINITY) : NULL;
  SkeinReservationTable table = skein_fleet_get_table (fleet, is_member, trial);
  double spare_s = effort.max_cost_s;

  table.trial = newly;
  table.members = trial->members;
  table.claims = fleet->claims;
  for (guint k = 0; k < trial->n_members && isfinite (spare_s); k++)
    spare_s -= fleet->ideal_s[trial->members[k]];
  trial->succeeded = TRUE;
  for (guint k = 0; k < trial->n_members && trial->succeeded; k++)
    {
      guint task = trial->members[k];

      effort.max_cost_s = isfinite (spare_s) ? spare_s + fleet->ideal_s[task] : INFINITY;
      trial->succeeded = skein_planner_run (fleet->planners[worker], &tasks[task], &table, effort,
                                            &trial->routes[k]);
      if (trial->succeeded && isfinite (spare_s))
        spare_s = effort.max_cost_s - skein_route_get_cost_s (&trial->routes[k], &tasks[task]);
      if (trial->succeeded && k + 1 < trial->n_members)
        skein_index_add (newly, k, &trial->routes[k].track, get_buffer (fleet, task),
                         fleet->run->world->airspace->pad_clear_s);
    }
}

typedef struct
{
  SkeinTrial *trial;
  guint n_tasks;
} Blockers;

static gboolean
add_blocker (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Blockers *blockers = data;
  SkeinTrial *trial = blockers->trial;

  if (move->owner >= blockers->n_tasks || has_member (trial, move->owner))
    return FALSE;
  if (trial->n_members == SKEIN_MAX_MEMBERS)
    return TRUE;
  trial->members[trial->n_members++] = move->owner;
  return FALSE;
}

gboolean
skein_fleet_add_blockers (const SkeinFleet *fleet, const SkeinTrack *track, SkeinTrial *trial)
{
  SkeinBuffer buffer = get_buffer (fleet, trial->members[0]);

  /* The index has bare buffers, so this one brings the room for both intents. */
  buffer = skein_buffer_with_intent_room (skein_buffer_with_intent_room (buffer));
  return !skein_index_find_along (fleet->index, track, skein_buffer_grow (buffer, SKEIN_MARGIN_M),
                                  fleet->run->world->airspace->pad_clear_s, add_blocker,
                                  &(Blockers){ trial, fleet->problem->n_tasks });
}

void
skein_fleet_end_batch (SkeinFleet *fleet)
{
  skein_index_commit (fleet->index, fleet->run->team);
  g_array_set_size (fleet->adopted, 0);
}

static Adopted
measure (const SkeinFleet *fleet, guint task, const SkeinTrack *track)
{
  SkeinBuffer buffer = skein_buffer_with_intent_room (get_buffer (fleet, task));
  Adopted extent = { task,
                     SKEIN_BOX_EMPTY,
                     { track->points[0].t, track->points[track->n_points - 1].t
                                               + fleet->run->world->airspace->pad_clear_s } };

  for (guint k = 0; k < track->n_points; k++)
    extent.box = skein_box_add (extent.box, skein_point_xy (track->points[k]));
  extent.box = skein_box_grow (extent.box, buffer.horizontal_m + SKEIN_MARGIN_M);
  extent.time_s.until += buffer.time_s;
  extent.time_s.from -= buffer.time_s;
  return extent;
}

static gboolean
clashes (const SkeinFleet *fleet, const Adopted *mine, const SkeinTrack *track)
{
  double stays_s = fleet->run->world->airspace->pad_clear_s;

  for (guint k = 0; k < fleet->adopted->len && !fleet->run->options.alone; k++)
    {
      const Adopted *other = &g_array_index (fleet->adopted, Adopted, k);

      if (other->task == mine->task)
        return TRUE;
      if ((other->time_s.from < mine->time_s.until) & (mine->time_s.from < other->time_s.until)
          && skein_box_overlaps (other->box, mine->box)
          && skein_tracks_conflict (track, stays_s, &fleet->routes[other->task].track, stays_s,
                                    get_separation (fleet, mine->task, other->task)))
        return TRUE;
    }
  return FALSE;
}

gboolean
skein_fleet_adopt (SkeinFleet *fleet, SkeinTrial *trial)
{
  Adopted extents[SKEIN_MAX_MEMBERS];
  gboolean adopts = trial->succeeded;

  for (guint k = 0; k < trial->n_members && adopts; k++)
    {
      extents[k] = measure (fleet, trial->members[k], &trial->routes[k].track);
      adopts = !clashes (fleet, &extents[k], &trial->routes[k].track);
    }
  for (guint k = 0; k < trial->n_members; k++)
    {
      SkeinRoute *route = &fleet->routes[trial->members[k]];

      skein_route_clear (adopts ? route : &trial->routes[k]);
      if (!adopts)
        continue;
      *route = trial->routes[k];
      trial->routes[k] = (SkeinRoute){ 0 };
      stage (fleet, trial->members[k]);
      g_array_append_val (fleet->adopted, extents[k]);
    }
  return adopts;
}
