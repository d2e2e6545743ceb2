/* Splits each flight at the event, and keeps one index of all the routes while they change. */

#include "config.h"

#include "reroute/skein-situation.h"

#include "base/skein-error.h"
#include "conflict/skein-rules.h"
#include "pathfinding/skein-screening.h"
#include "pathfinding/skein-solver-factory.h"
#include "reroute/skein-event-record.h"
#include "reroute/skein-hits.h"
#include "reroute/skein-lead.h"

#include <glib/gi18n-lib.h>

/* Routes this near may be too near once they are written down. */
#define ROUNDING_M 0.01
#define ROUNDING_S 0.01

static double
get_stay_s (const SkeinSituation *situation)
{
  return situation->world->airspace->pad_clear_s;
}

/* Takes @track, the drone's whole flight. */
static void
split_flight (const SkeinSituation *situation, SkeinDrone *drone, SkeinTrack track)
{
  drone->state = SKEIN_DRONE_AIRBORNE;
  drone->old_track = track;
  drone->old_rest = skein_track_copy_from (&track, situation->now_s);
  drone->is_ready = !skein_drone_needs_lead (drone);
  skein_drone_set_lead (drone, situation->world,
                        skein_track_copy (&(SkeinTrack){ drone->old_rest.points, 1 }));
}

/* Empty if the flight breaks a rule. */
static SkeinTrack
read_track (const SkeinSituation *situation, SkeinDrone *drone)
{
  g_autoptr (GPtrArray) faults = g_ptr_array_new_with_free_func (g_free);
  SkeinTrack track = skein_rules_check (situation->world, situation->ports,
                                        skein_drone_get_owner (drone), drone->flight, faults);

  if (faults->len > 0)
    {
      drone->fault = g_ptr_array_steal_index (faults, 0);
      skein_track_clear (&track);
    }
  return track;
}

static void
review_flight (guint owner, guint worker, gpointer data)
{
  SkeinSituation *situation = data;
  SkeinDrone *drone = &situation->drones[owner];
  const SkeinFlight *flight = drone->flight;
  SkeinTask *task = &drone->first_task;
  SkeinTrack track;
  SkeinSpan flies;

  *task = situation->tasks->tasks[owner];
  task->takeoff.from =
      skein_max (task->takeoff.from, skein_task_round_up_s (task, situation->now_s));
  drone->whole_task = *task;
  drone->is_ready = TRUE;
  drone->state = flight == NULL ? SKEIN_DRONE_WAITING : SKEIN_DRONE_DONE;
  if (!skein_flight_is_flown (flight))
    return;
  flies = skein_waypoints_get_span (flight->waypoints);
  if (flies.until + get_stay_s (situation) + situation->memory_s <= situation->now_s)
    return;
  track = read_track (situation, drone);
  if (track.n_points == 0)
    return;

  skein_drone_recall (drone, situation->tasks, &track, situation->now_s);
  drone->whole_task = *task;
  if (flies.from < situation->now_s && flies.until > situation->now_s)
    split_flight (situation, drone, track);
  else
    drone->old_rest = track;
  if (flies.from >= situation->now_s)
    drone->state = SKEIN_DRONE_WAITING;
}

static void
reset_intent (SkeinDrone *drone)
{
  skein_route_clear (&drone->intent.route);
  drone->intent = (SkeinIntent){ drone->whole_task, { skein_track_copy (&drone->old_rest) } };
  drone->is_changed = FALSE;
  drone->least_cost_s = skein_drone_get_cost_s (drone);
}

static void
stage (SkeinSituation *situation, const SkeinDrone *drone)
{
  skein_index_stage (situation->routes, skein_drone_get_owner (drone), &drone->intent.route.track,
                     skein_drone_get_buffer (drone), get_stay_s (situation));
}

void
skein_situation_index_pasts (const SkeinSituation *situation, SkeinIndex *index)
{
  guint first_free = situation->n_drones + situation->plan->traffic->len;

  /* A voxel solver would take a drone's own past for another aircraft. */
  if (situation->memory_s == 0 || situation->options.solver.solver != SKEIN_SOLVER_AUTO)
    return;
  for (guint k = 0; k < situation->n_drones; k++)
    if (situation->drones[k].state == SKEIN_DRONE_AIRBORNE)
      {
        const SkeinDrone *drone = &situation->drones[k];
        g_auto (SkeinTrack) flown =
            skein_track_join (&drone->old_track, &(SkeinTrack){ drone->old_rest.points, 1 });
        g_auto (SkeinTrack) past = skein_track_copy_from (
            &flown, skein_max (situation->now_s - situation->memory_s, flown.points[0].t));

        skein_index_add_for (index, first_free + k, k, &past, skein_drone_get_buffer (drone));
      }
}

static void
index_routes (SkeinSituation *situation)
{
  situation->routes = skein_index_sized_new (situation->world->spacing_m, situation->n_drones);
  /* A pair is met from the side that was entered first, so what cannot change comes last. */
  for (int done = 0; done < 2; done++)
    for (guint k = 0; k < situation->n_drones; k++)
      if ((situation->drones[k].state == SKEIN_DRONE_DONE) == done)
        {
          reset_intent (&situation->drones[k]);
          stage (situation, &situation->drones[k]);
        }
  skein_index_commit (situation->routes, situation->joint_run.team);
  skein_world_index_traffic (situation->world, situation->routes);
}

static gboolean
init_solvers (SkeinSituation *situation, GError **error)
{
  SkeinSolverOptions *options = &situation->joint_run.options;

  /* Progress is the reroute's to report, and `auto` is not to spend the time limit improving. */
  *options = situation->options.solver;
  options->progress = NULL;
  options->time_limit_s = options->solver == SKEIN_SOLVER_AUTO ? 0 : options->time_limit_s;
  situation->alone_run = situation->joint_run;
  situation->alone_run.options.alone = TRUE;
  situation->alone_run.options.independence = SKEIN_CHOICE_DEFAULT;
  situation->alone_run.options.independence_factor = 0;
  return (situation->joint_solver = skein_solver_new (&situation->joint_run, error)) != NULL
         && (situation->alone_solver = skein_solver_new (&situation->alone_run, error)) != NULL;
}

static gboolean
init_drones (SkeinSituation *situation, GError **error)
{
  guint n_old = situation->n_old[SKEIN_ITEM_OPERATION];
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (situation->plan);

  situation->ports = skein_scenario_map_ids (situation->plan, SKEIN_ITEM_PORT);
  situation->tasks = skein_task_list_new (situation->world, NULL, situation->joint_run.team);
  situation->n_drones = situation->tasks->n_tasks;
  situation->drones = g_new0 (SkeinDrone, situation->n_drones);
  for (guint k = 0; k < n_old; k++)
    situation->drones[k].flight = flights[k];
  skein_team_run (situation->joint_run.team, situation->n_drones, review_flight, situation);

  if (situation->plan->flights->len > n_old)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("The plan has more flights than operations; plan it again first"));
  for (SkeinDrone *drone = situation->drones; drone < situation->drones + n_old; drone++)
    {
      const char *id = drone->whole_task.operation->item.id;

      if (drone->flight == NULL)
        return skein_fail (error, SKEIN_ERROR_INVALID,
                           _ ("The operation “%s” has no flight; plan the scenario again first"),
                           id);
      if (drone->fault != NULL)
        return skein_fail (
            error, SKEIN_ERROR_INVALID,
            _ ("The plan cannot be rerouted, because the flight of “%s” breaks a rule. %s"), id,
            drone->fault);
    }
  return TRUE;
}

SkeinSituation *
skein_situation_new (const SkeinScenario *plan,
                     const SkeinEvent *event,
                     const SkeinRerouteOptions *options,
                     GCancellable *cancellable,
                     GError **error)
{
  g_autoptr (SkeinSituation) situation = g_new0 (SkeinSituation, 1);

  situation->options = *options;
  situation->now_s = skein_round_up_to_ms (event->at_s);
  situation->has_new_wind = event->wind != NULL;
  situation->stats.lower_bound_s = NAN;
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    situation->n_old[kind] = plan->items[kind]->len;
  situation->joint_run = (SkeinRun){ .team = skein_team_new (options->solver.n_threads),
                                     .cancellable = cancellable,
                                     .started_us = g_get_monotonic_time () };
  if ((situation->plan = skein_event_apply (plan, event, error)) == NULL
      || (situation->world = skein_world_new (situation->plan, error)) == NULL)
    return NULL;
  situation->memory_s =
      situation->plan->aircraft->len > 0 ? skein_world_find_memory_s (situation->world) : 0;
  situation->joint_run.world = situation->world;
  situation->joint_run.shared = &situation->shared;
  if (!init_solvers (situation, error) || !init_drones (situation, error))
    return NULL;
  index_routes (situation);
  situation->conflicts_before =
      skein_hits_find (situation->world, event, situation->n_old, situation->routes,
                       situation->drones, situation->joint_run.team);
  skein_situation_index_pasts (situation, situation->routes);
  return g_steal_pointer (&situation);
}

void
skein_situation_free (SkeinSituation *situation)
{
  for (guint k = 0; k < situation->n_drones; k++)
    skein_drone_clear (&situation->drones[k]);
  g_free (situation->drones);
  g_clear_pointer (&situation->joint_solver, skein_solver_free);
  g_clear_pointer (&situation->alone_solver, skein_solver_free);
  g_datalist_clear (&situation->shared);
  g_clear_pointer (&situation->routes, skein_index_free);
  g_clear_pointer (&situation->ports, g_hash_table_unref);
  g_clear_pointer (&situation->tasks, skein_task_list_free);
  g_clear_pointer (&situation->world, skein_world_free);
  g_clear_pointer (&situation->plan, skein_scenario_unref);
  skein_team_free (situation->joint_run.team);
  g_free (situation);
}

static void
put_lead_first (SkeinRoute *route, const SkeinTask *task)
{
  SkeinTrack whole;

  if (task->lead.n_points < 2 || !skein_route_is_flown (route))
    return;
  whole = skein_track_join (&task->lead, &route->track);
  skein_track_clear (&route->track);
  route->track = whole;
}

SkeinRoute *
skein_situation_solve (SkeinSituation *situation,
                       gboolean alone,
                       const SkeinTask *tasks,
                       guint n_tasks,
                       const SkeinIndex *fixed)
{
  return skein_situation_solve_problem (
      situation, alone, &(SkeinProblem){ .tasks = tasks, .n_tasks = n_tasks, .fixed = fixed });
}

SkeinRoute *
skein_situation_solve_problem (SkeinSituation *situation, gboolean alone, const SkeinProblem *asked)
{
  const SkeinTask *tasks = asked->tasks;
  guint n_tasks = asked->n_tasks;
  SkeinSolver *solver = alone ? situation->alone_solver : situation->joint_solver;
  SkeinRoute *routes = g_new0 (SkeinRoute, n_tasks + 1);
  g_autofree SkeinRoute *solved = g_new0 (SkeinRoute, n_tasks + 1);
  g_autofree SkeinTask *possible = g_new (SkeinTask, n_tasks + 1);
  SkeinProblem problem = { possible, 0, asked->fixed, asked->max_cost_s, asked->avoid };
  SkeinSolveStats stats = { 0 };
  gboolean finished;

  for (guint k = 0; k < n_tasks; k++)
    if (!skein_screen_task (&tasks[k], situation->world, &routes[k]))
      possible[problem.n_tasks++] = tasks[k];
  finished = problem.n_tasks == 0 || solver->solve (solver, &problem, solved, &stats, NULL);
  for (guint k = 0, next = 0; k < n_tasks; k++)
    {
      if (routes[k].rejected == NULL)
        routes[k] = solved[next++];
      if (!finished)
        skein_route_clear (&routes[k]);
      put_lead_first (&routes[k], &tasks[k]);
    }
  situation->stats.nodes_expanded += stats.nodes_expanded;
  situation->stats.timed_out |= stats.timed_out;
  return routes;
}

gboolean
skein_situation_can_move (SkeinSituation *situation, SkeinDrone *drone)
{
  if (skein_drone_is_held (drone))
    return FALSE;
  if (!drone->is_ready)
    {
      g_autoptr (GArray) leads =
          skein_lead_list (situation->world, drone, situation->now_s, situation->routes, 1);

      drone->is_ready = TRUE;
      drone->is_stuck = leads->len == 0;
      if (!drone->is_stuck)
        skein_drone_set_lead (drone, situation->world,
                              skein_track_copy (&g_array_index (leads, SkeinTrack, 0)));
      reset_intent (drone);
    }
  return drone->state != SKEIN_DRONE_DONE && !drone->is_stuck
         && skein_route_is_flown (&drone->intent.route);
}

void
skein_situation_hide (SkeinSituation *situation, const SkeinDrone *drone)
{
  skein_index_remove (situation->routes, skein_drone_get_owner (drone));
}

void
skein_situation_show (SkeinSituation *situation, const SkeinDrone *drone)
{
  stage (situation, drone);
  skein_index_commit (situation->routes, NULL);
}

void
skein_situation_set_route (SkeinSituation *situation, SkeinDrone *drone, SkeinRoute *route)
{
  skein_route_clear (&drone->intent.route);
  drone->intent.route = *route;
  *route = (SkeinRoute){ 0 };
  drone->is_changed = TRUE;
  skein_situation_show (situation, drone);
}

void
skein_situation_restore (SkeinSituation *situation, SkeinDrone *drone)
{
  reset_intent (drone);
  skein_situation_show (situation, drone);
}

typedef struct
{
  const SkeinSituation *situation;
  SkeinBuffer buffer;
  SkeinPoint from, to;
  SkeinMoveFunc func;
  gpointer data;
} Lookout;

static gboolean
report_if_too_near (const SkeinMove *move, const SkeinApproach *unused, gpointer data)
{
  const Lookout *lookout = data;
  SkeinBuffer separation = move->owner < lookout->situation->n_drones
                               ? skein_separation_between_drones (lookout->buffer, move->buffer)
                               : skein_separation_between (lookout->buffer, move->buffer);
  SkeinApproach approach;

  /* A plan's own routes keep their margin in time to the millisecond, and no more. */
  separation.time_s =
      skein_max (separation.time_s - ROUNDING_S, lookout->buffer.time_s + move->buffer.time_s);
  return skein_moves_conflict (&lookout->from, &lookout->to, &move->from, &move->to,
                               skein_buffer_grow (separation, ROUNDING_M), &approach)
         && lookout->func (move, &approach, lookout->data);
}

static gboolean
keep_other_owner (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  guint *owner = data;

  if (move->owner == *owner)
    return FALSE;
  *owner = move->owner;
  return TRUE;
}

static gboolean
find_conflicts (const SkeinSituation *situation,
                const SkeinIndex *index,
                const SkeinDrone *drone,
                const SkeinTrack *track,
                double stays_s,
                SkeinMoveFunc func,
                gpointer data)
{
  Lookout lookout = { situation, skein_drone_get_buffer (drone), .func = func, .data = data };
  SkeinBuffer reach =
      skein_buffer_with_intent_room (skein_buffer_with_intent_room (lookout.buffer));

  for (guint k = 0; k < track->n_points; k++)
    {
      skein_track_get_move (track, k, stays_s, &lookout.from, &lookout.to);
      if (skein_index_find_near (index, &lookout.from, &lookout.to,
                                 skein_buffer_grow (reach, ROUNDING_M), report_if_too_near,
                                 &lookout))
        return TRUE;
    }
  return FALSE;
}

gboolean
skein_situation_find_conflicts (const SkeinSituation *situation,
                                const SkeinDrone *drone,
                                const SkeinTrack *track,
                                SkeinMoveFunc func,
                                gpointer data)
{
  return find_conflicts (situation, situation->routes, drone, track, get_stay_s (situation), func,
                         data);
}

gboolean
skein_situation_tracks_conflict (const SkeinSituation *situation,
                                 const SkeinDrone *a,
                                 const SkeinTrack *a_track,
                                 const SkeinDrone *b,
                                 const SkeinTrack *b_track)
{
  SkeinBuffer separation =
      skein_separation_between (skein_drone_get_buffer (a), skein_drone_get_buffer (b));

  return skein_tracks_conflict (a_track, get_stay_s (situation), b_track, get_stay_s (situation),
                                skein_buffer_grow (separation, ROUNDING_M));
}

gboolean
skein_situation_is_clear (const SkeinSituation *situation,
                          const SkeinDrone *drone,
                          const SkeinTrack *track)
{
  return skein_situation_is_clear_of (situation, drone, track, situation->routes);
}

gboolean
skein_situation_is_clear_of (const SkeinSituation *situation,
                             const SkeinDrone *drone,
                             const SkeinTrack *track,
                             const SkeinIndex *index)
{
  guint owner = skein_drone_get_owner (drone);

  return !find_conflicts (situation, index, drone, track, get_stay_s (situation), keep_other_owner,
                          &owner);
}

gboolean
skein_situation_is_clear_in_air (const SkeinSituation *situation,
                                 const SkeinDrone *drone,
                                 const SkeinTrack *lead)
{
  guint owner = skein_drone_get_owner (drone);

  return !find_conflicts (situation, situation->routes, drone, lead, 0, keep_other_owner, &owner);
}

void
skein_situation_report (const SkeinSituation *situation, guint n_done, guint n_total)
{
  SkeinRun run = { .options = situation->options.solver };

  skein_run_report_flights (&run, n_done, n_total);
}

gboolean
skein_situation_must_stop (SkeinSituation *situation)
{
  double limit_s = situation->options.solver.time_limit_s;

  if (g_cancellable_is_cancelled (situation->joint_run.cancellable))
    return TRUE;
  if (!skein_run_is_over (&situation->joint_run, limit_s > 0 ? limit_s : SKEIN_REROUTE_LIMIT_S))
    return FALSE;
  situation->stats.timed_out = TRUE;
  return TRUE;
}
