/* Reads from the part of a flight that is flown how much of its stops, its endurance and its
 * battery is left. */

#include "reroute/skein-drone.h"

#include "conflict/skein-rules.h"

/* Lower than this under the floor, a drone is in a column that it may only leave by the top. */
#define IN_COLUMN_M 0.3

void
skein_drone_clear (SkeinDrone *drone)
{
  g_clear_pointer (&drone->fault, g_free);
  skein_track_clear (&drone->old_track);
  skein_track_clear (&drone->old_rest);
  skein_track_clear (&drone->lead);
  skein_route_clear (&drone->intent.route);
  g_clear_pointer (&drone->graces, g_array_unref);
  g_clear_pointer (&drone->group, g_ptr_array_unref);
  g_clear_pointer (&drone->lists, g_ptr_array_unref);
}

/* An array that lasts as long as the drone. */
static GArray *
new_list (SkeinDrone *drone, guint element_size)
{
  GArray *list = g_array_new (FALSE, FALSE, element_size);

  if (drone->lists == NULL)
    drone->lists = g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);
  g_ptr_array_add (drone->lists, list);
  return list;
}

/* A flight that skips a stop carries its payload to the end. */
static void
set_fewer_stops (SkeinTask *task, const GArray *stops)
{
  if (stops->len > 0)
    task->stops = (const SkeinPoint *)stops->data;
  task->n_stops = stops->len;
  task->load = SKEIN_LOAD_TO_THE_END;
}

void
skein_drone_recall (SkeinDrone *drone,
                    const SkeinTaskList *tasks,
                    const SkeinTrack *track,
                    double now_s)
{
  SkeinTask *task = &drone->first_task;
  GArray *kept;

  if (drone->flight->diverted_to != NULL)
    skein_task_list_divert (tasks, task, drone->flight->diverted_to);
  if (track->points[0].t < now_s && task->start_height_m > 0)
    {
      drone->start = skein_point_xy (track->points[0]);
      task->starts = &drone->start;
      task->n_starts = 1;
    }
  if (!skein_flight_skips_any_stop (drone->flight))
    return;

  kept = new_list (drone, sizeof (SkeinPoint));
  drone->stop_indexes = new_list (drone, sizeof (guint));
  for (guint k = 0; k < task->n_stops; k++)
    if (!skein_flight_skips_stop (drone->flight, k))
      {
        g_array_append_val (kept, task->stops[k]);
        g_array_append_val (drone->stop_indexes, k);
      }
  set_fewer_stops (task, kept);
}

SkeinIntent
skein_drone_keep_stops (SkeinDrone *drone, const gboolean *is_kept)
{
  const SkeinTask *whole = &drone->whole_task;
  guint n_done = drone->first_task.n_stops - whole->n_stops;
  GArray *kept = new_list (drone, sizeof (SkeinPoint)), *skipped = new_list (drone, sizeof (guint));
  SkeinIntent intent = { *whole };

  for (guint k = 0; k < whole->n_stops; k++)
    {
      guint index = drone->stop_indexes != NULL
                        ? g_array_index (drone->stop_indexes, guint, n_done + k)
                        : n_done + k;

      if (is_kept != NULL && is_kept[k])
        g_array_append_val (kept, whole->stops[k]);
      else
        g_array_append_val (skipped, index);
    }
  if (skipped->len == 0)
    return intent;
  intent.skipped = skipped;
  set_fewer_stops (&intent.task, kept);
  if (is_kept == NULL || !is_kept[0])
    intent.task.stays_in_column = FALSE;
  return intent;
}

/* The rules let a flight under the floor only over the pads that it uses. So one that has begun to
 * come down on a pad, and has left it to evade, must come back to it. */
static void
review_descent (SkeinDrone *drone, const SkeinWorld *world, const SkeinTrack *flown)
{
  SkeinTask *task = &drone->whole_task;
  SkeinVec2 pad = skein_point_xy (skein_track_get_end (&drone->old_track));
  double floor_z = skein_world_ground_m (world, pad) + task->band_m.from - IN_COLUMN_M;

  drone->is_bound_to_pad = FALSE;
  if (task->n_stops > 0
      || skein_vec2_distance (pad, skein_point_xy (flown->points[0])) <= SKEIN_POSITION_SLACK_M)
    return;
  for (guint k = 0; k < flown->n_points; k++)
    if (flown->points[k].z < floor_z
        && skein_vec2_distance (pad, skein_point_xy (flown->points[k])) <= SKEIN_POSITION_SLACK_M)
      drone->is_bound_to_pad = TRUE;
  if (!drone->is_bound_to_pad)
    return;
  drone->pad = pad;
  task->goals = &drone->pad;
  task->n_goals = 1;
}

/* Makes the whole task's first stop the rest of a hover that has lasted since @since_s. */
static void
go_on_hovering (SkeinDrone *drone, double since_s)
{
  SkeinTask *task = &drone->whole_task;
  GArray *stops =
      g_array_append_vals (new_list (drone, sizeof (SkeinPoint)), task->stops, task->n_stops);
  SkeinPoint *hover = &g_array_index (stops, SkeinPoint, 0);

  *hover = (SkeinPoint){ task->origin.x, task->origin.y, task->origin.z,
                         hover->t - (task->origin.t - since_s) };
  task->stops = hover;
  task->stays_in_column = TRUE;
}

/* Takes from the whole task the stops that are done. Returns when the last was, or INFINITY if some
 * are left. */
static double
review_stops (SkeinDrone *drone, const SkeinTrack *flown)
{
  SkeinTask *task = &drone->whole_task;
  SkeinVisit visit = { .done_s = flown->points[0].t };

  for (; task->n_stops > 0; task->stops++, task->n_stops--)
    {
      visit = skein_rules_find_visit (flown, task->stops[0], visit.done_s);
      if (isinf (visit.done_s))
        {
          if (visit.since_s < task->origin.t)
            go_on_hovering (drone, visit.since_s);
          return INFINITY;
        }
    }
  if (task->load == SKEIN_LOAD_TO_LAST_STOP)
    task->load = SKEIN_LOAD_DELIVERED;
  return visit.done_s;
}

/* Under the floor it could not go anywhere else by the rules, so it lands where it is. The same
 * holds close above a roof, which only a flight that uses the pad may come so near to. A VTOL may
 * hover only near where it lands, so for it that holds at any height. */
static void
review_landing (SkeinDrone *drone, const SkeinWorld *world)
{
  SkeinTask *task = &drone->whole_task;
  const SkeinTrack *old = &drone->old_track;
  SkeinVec2 here = skein_point_xy (task->origin);
  double top_m = task->band_m.from - IN_COLUMN_M;

  if (task->goal_height_m > 0)
    top_m = skein_max (top_m, task->goal_height_m + task->performance->buffer.vertical_m
                                  + SKEIN_POSITION_SLACK_M);
  if (skein_drone_has_wings (drone))
    top_m = INFINITY;
  if (task->n_stops > 0 || task->origin.z - skein_world_ground_m (world, here) > top_m)
    return;
  for (guint k = old->n_points; k > 0 && old->points[k - 1].t >= drone->lead.points[0].t; k--)
    if (skein_vec2_distance (here, skein_point_xy (old->points[k - 1])) > SKEIN_POSITION_SLACK_M
        && (k == old->n_points || old->points[k - 1].t > task->origin.t))
      return;
  drone->pad = here;
  task->goals = &drone->pad;
  task->n_goals = 1;
  task->stays_in_column = TRUE;
}

SkeinTrack
skein_drone_view_waypoints (const SkeinDrone *drone, const SkeinTrack *rest)
{
  if (drone->state != SKEIN_DRONE_AIRBORNE || !skein_drone_has_wings (drone) || rest->n_points < 2)
    return *rest;
  return (SkeinTrack){ rest->points + 1, rest->n_points - 1 };
}

static void
review_heading (SkeinTask *task, const SkeinTrack *flown)
{
  SkeinPose pose = skein_pose_after (flown->points, flown->n_points, task->performance->type);

  task->heading = pose.heading;
  task->straight_m = pose.straight_m;
}

void
skein_drone_set_lead (SkeinDrone *drone, const SkeinWorld *world, SkeinTrack lead)
{
  SkeinTrack written = skein_drone_view_waypoints (drone, &lead);
  g_auto (SkeinTrack) flown = skein_track_join (&drone->old_track, &written);
  SkeinTask *task = &drone->whole_task;
  double served_s = INFINITY;

  skein_track_clear (&drone->lead);
  drone->lead = lead;
  *task = drone->first_task;
  task->airborne = TRUE;
  task->lead = lead;
  task->old_track = drone->old_track;
  task->origin = skein_track_get_end (&lead);
  task->endurance_s -= task->origin.t - flown.points[0].t;
  if (task->n_stops > 0)
    served_s = review_stops (drone, &flown);
  review_descent (drone, world, &flown);
  if (isfinite (task->energy_wh))
    task->energy_wh -= skein_task_measure (&drone->first_task, &flown, served_s).energy_wh;
  if (skein_drone_has_wings (drone))
    review_heading (task, &flown);
  review_landing (drone, world);
}
