/* One list of fallbacks for each case that a drone can be in. */

#include "reroute/skein-fallback.h"

/* However little delay an operation allows, a hover this short beats giving anything up. */
#define ALWAYS_WAITS_S 30
#define DAY_S 86400

typedef const SkeinFallback *const List[SKEIN_MAX_FALLBACKS];

static const SkeinFallback nothing = { 0 };
static const SkeinFallback restart = { .restarts_service = TRUE };
static const SkeinFallback skip = { .skips_service = TRUE };
static const SkeinFallback divert = { .diverts = TRUE };
static const SkeinFallback skip_and_divert = { .skips_service = TRUE, .diverts = TRUE };
static const SkeinFallback wait_long = { .waits_long = TRUE };
static const SkeinFallback skip_and_wait = { .skips_service = TRUE, .waits_long = TRUE };

static List grounded_or_landing = { &wait_long };
static List emergency = { &skip_and_divert, &skip_and_wait };
static List homeward = { &nothing, NULL, &divert, NULL, NULL, &wait_long };
static List goal_closed = { &nothing,         &restart,   &divert,       &skip,
                            &skip_and_divert, &wait_long, &skip_and_wait };
static List outward = { &nothing,         &restart,   &skip,         &divert,
                        &skip_and_divert, &wait_long, &skip_and_wait };

/* Whether a zone is, or will be, over any of these spots. */
static gboolean
is_covered (const SkeinSituation *situation,
            const SkeinTask *task,
            const SkeinVec2 *spots,
            guint n_spots)
{
  for (guint k = 0; k < n_spots; k++)
    {
      SkeinPoint from = { spots[k].x, spots[k].y,
                          skein_world_ground_m (situation->world, spots[k]) + task->band_m.from,
                          situation->now_s };
      SkeinPoint until = from;

      until.t += skein_min (skein_task_find_longest_s (task), DAY_S);
      if (skein_world_find_intrusion (situation->world, from, until,
                                      skein_buffer_grow (task->performance->buffer, 1), NULL)
          != NULL)
        return TRUE;
    }
  return FALSE;
}

static const SkeinFallback *const *
choose_list (const SkeinSituation *situation, const SkeinDrone *drone, guint step)
{
  const SkeinTask *task = &drone->whole_task;
  SkeinVec2 service;

  if (!task->airborne || skein_task_is_landing (task))
    return grounded_or_landing;
  if (drone->is_emergency)
    return emergency;
  if (task->n_stops == 0)
    return homeward;
  service = skein_point_xy (task->stops[0]);
  if (goal_closed[step] != outward[step] && is_covered (situation, task, task->goals, task->n_goals)
      && !is_covered (situation, task, &service, 1))
    return goal_closed;
  return outward;
}

gboolean
skein_fallback_choose (const SkeinSituation *situation,
                       const SkeinDrone *drone,
                       guint step,
                       SkeinFallback *fallback)
{
  const SkeinFallback *chosen;

  g_return_val_if_fail (step < SKEIN_MAX_FALLBACKS, FALSE);

  chosen = choose_list (situation, drone, step)[step];
  if (chosen == NULL || (chosen->restarts_service && !drone->whole_task.stays_in_column))
    return FALSE;
  *fallback = *chosen;
  return TRUE;
}

SkeinIntent
skein_fallback_make_intent (const SkeinDrone *drone, SkeinFallback fallback)
{
  SkeinIntent intent = { drone->whole_task };

  intent.skips_service = fallback.skips_service && intent.task.n_stops > 0;
  if (drone->graces != NULL)
    {
      intent.task.graces = (const SkeinGrace *)drone->graces->data;
      intent.task.n_graces = drone->graces->len;
    }
  if (intent.skips_service)
    intent.task.n_stops = 0;
  if (fallback.restarts_service)
    intent.task.stops = drone->first_task.stops;
  if (intent.skips_service || fallback.restarts_service)
    intent.task.stays_in_column = FALSE;
  return intent;
}

gboolean
skein_fallback_accepts (SkeinFallback fallback, const SkeinTask *task, const SkeinTrack *track)
{
  double waits_s = 0;

  for (guint k = 0; k < task->n_stops; k++)
    waits_s -= task->stops[k].t;
  for (guint k = 1; k < track->n_points; k++)
    if (skein_point_distance (track->points[k - 1], track->points[k]) < 0.001)
      waits_s += track->points[k].t - track->points[k - 1].t;
  return track->n_points > 0
         && (fallback.waits_long
             || waits_s <= skein_max (task->operation->max_delay_s, ALWAYS_WAITS_S));
}
