#include "pathfinding/auto/skein-fleet.h"

/* A route that was adopted in this batch, with its extent for a quick test. */
typedef struct
{
  guint task;
  SkeinBox box;
  SkeinSpan time_s;
} Adopted;

static double
get_radius_m (const SkeinFleet *fleet, guint task)
{
  return fleet->problem->tasks[task].operation->radius_m;
}

static void
stage (const SkeinFleet *fleet, guint task)
{
  if (!fleet->run->options.alone)
    skein_index_stage (fleet->index, task, &fleet->routes[task].track, get_radius_m (fleet, task),
                       fleet->run->world->airspace->pad_clear_s);
}

void
skein_fleet_init (SkeinFleet *fleet,
                  const SkeinRun *run,
                  const SkeinProblem *problem,
                  SkeinSearch **searches,
                  SkeinRoute *routes)
{
  *fleet = (SkeinFleet){
    .run = run,
    .problem = problem,
    .searches = searches,
    .routes = routes,
    .index =
        skein_index_sized_new (run->world->spacing_m, run->options.alone ? 0 : problem->n_tasks),
    .ideal_s = g_new0 (double, problem->n_tasks),
    .adopted = g_array_new (FALSE, FALSE, sizeof (Adopted)),
  };
  for (guint k = 0; k < problem->n_tasks; k++)
    if (skein_route_is_flown (&routes[k]))
      stage (fleet, k);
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
  SkeinSky sky = { fleet->problem->fixed, fleet->index, newly,     trial->members,
                   fleet->claims,         tasks,        is_member, trial };
  double spare_s = effort.max_cost_s;

  for (guint k = 0; k < trial->n_members && isfinite (spare_s); k++)
    spare_s -= fleet->ideal_s[trial->members[k]];
  trial->succeeded = TRUE;
  for (guint k = 0; k < trial->n_members && trial->succeeded; k++)
    {
      guint task = trial->members[k];

      effort.max_cost_s = isfinite (spare_s) ? spare_s + fleet->ideal_s[task] : INFINITY;
      trial->succeeded =
          skein_search_run (fleet->searches[worker], &tasks[task], &sky, effort, &trial->routes[k]);
      if (trial->succeeded && isfinite (spare_s))
        spare_s = effort.max_cost_s - skein_route_get_cost_s (&trial->routes[k], &tasks[task]);
      if (trial->succeeded && k + 1 < trial->n_members)
        skein_index_add (newly, k, &trial->routes[k].track, get_radius_m (fleet, task),
                         fleet->run->world->airspace->pad_clear_s);
    }
}

static gboolean
add_blocker (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  SkeinTrial *trial = data;

  if (has_member (trial, move->owner))
    return FALSE;
  if (trial->n_members == SKEIN_MAX_MEMBERS)
    return TRUE;
  trial->members[trial->n_members++] = move->owner;
  return FALSE;
}

gboolean
skein_fleet_add_blockers (const SkeinFleet *fleet, const SkeinTrack *track, SkeinTrial *trial)
{
  return !skein_index_find_along (fleet->index, track,
                                  get_radius_m (fleet, trial->members[0]) + SKEIN_MARGIN_M,
                                  fleet->run->world->airspace->pad_clear_s, add_blocker, trial);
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
  Adopted extent = { task,
                     SKEIN_BOX_EMPTY,
                     { track->points[0].t, track->points[track->n_points - 1].t
                                               + fleet->run->world->airspace->pad_clear_s } };

  for (guint k = 0; k < track->n_points; k++)
    extent.box = skein_box_add (extent.box, skein_point_xy (track->points[k]));
  extent.box = skein_box_grow (extent.box, get_radius_m (fleet, task) + SKEIN_MARGIN_M);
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
                                    get_radius_m (fleet, mine->task)
                                        + get_radius_m (fleet, other->task) + SKEIN_MARGIN_M,
                                    NULL))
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
