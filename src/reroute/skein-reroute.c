/* UAVReroute (the thesis's Algorithm 4), and the strategies that it is compared with. */

#include "reroute/skein-reroute.h"

#include "model/skein-motion-recovery.h"
#include "reroute/skein-group-plan.h"
#include "reroute/skein-harm.h"
#include "reroute/skein-oid.h"
#include "reroute/skein-online-id.h"
#include "reroute/skein-own-routes.h"

/* A route that is no farther than this from the old one, at any moment, is the same. */
#define SAME_ROUTE_M 0.1
/* Planning everything again changes a flight that the event missed only if it gains more. */
#define WORTH_S 0.05

static GPtrArray *
list_drones (SkeinSituation *situation, gboolean only_hit)
{
  GPtrArray *drones = g_ptr_array_new ();

  for (SkeinDrone *drone = situation->drones; drone < situation->drones + situation->n_drones;
       drone++)
    if (drone->state != SKEIN_DRONE_DONE && (drone->is_hit || !only_hit))
      g_ptr_array_add (drones, drone);
  return drones;
}

/* Plans @drones together around all the others. If each gets a route, or is on the ground and was
 * hit, they take the result. Otherwise those that failed leave the array and keep their routes. */
static gboolean
try_together (SkeinSituation *situation, GPtrArray *drones)
{
  guint count = drones->len, n_kept = 0;
  g_autofree SkeinTask *tasks = g_new (SkeinTask, count);
  SkeinRoute *routes;

  for (guint k = 0; k < count; k++)
    {
      tasks[k] = ((SkeinDrone *)drones->pdata[k])->intent.task;
      skein_situation_hide (situation, drones->pdata[k]);
    }
  routes = skein_situation_solve (situation, FALSE, tasks, count, situation->routes);
  for (guint k = 0; k < count; k++)
    {
      SkeinDrone *drone = drones->pdata[k];

      if (skein_route_is_flown (&routes[k])
          || (drone->state == SKEIN_DRONE_WAITING && drone->is_hit))
        drones->pdata[n_kept++] = drone;
    }
  for (guint k = 0; k < count; k++)
    {
      SkeinDrone *drone = &situation->drones[tasks[k].owner];

      if (n_kept == count && !drone->is_hit)
        drone->cause = SKEIN_CAUSE_GAVE_WAY;
      if (n_kept == count)
        skein_situation_set_route (situation, drone, &routes[k]);
      else
        skein_situation_show (situation, drone);
    }
  skein_routes_free (routes, count);
  g_ptr_array_set_size (drones, (int)n_kept);
  return n_kept == count;
}

/* Those that fail keep their routes, and the rest are planned again around them. */
static void
replan (SkeinSituation *situation, SkeinDrone **drones, guint n_drones)
{
  g_autoptr (GPtrArray) movable = g_ptr_array_new ();

  for (guint k = 0; k < n_drones; k++)
    if (skein_situation_can_move (situation, drones[k]))
      g_ptr_array_add (movable, drones[k]);
  while (!try_together (situation, movable)
         && !g_cancellable_is_cancelled (situation->joint_run.cancellable))
    continue;
}

static gboolean
stays_near (const SkeinTrack *track, const SkeinTrack *other)
{
  for (guint k = 0; k < track->n_points; k++)
    if (skein_point_distance (track->points[k], skein_track_at (other, track->points[k].t))
        > SAME_ROUTE_M)
      return FALSE;
  return TRUE;
}

static gboolean
is_same_route (const SkeinTrack *a, const SkeinTrack *b)
{
  return a->n_points > 0 && b->n_points > 0 && fabs (a->points[0].t - b->points[0].t) < WORTH_S
         && fabs (skein_track_get_end (a).t - skein_track_get_end (b).t) < WORTH_S
         && stays_near (a, b) && stays_near (b, a);
}

/* How much sooner a flight must land to be changed for that alone. */
static double
get_worth_s (const SkeinSituation *situation)
{
  SkeinStrategy strategy = situation->options.strategy;

  if (strategy != SKEIN_STRATEGY_REPLAN_ALL && strategy != SKEIN_STRATEGY_OID)
    return INFINITY;
  return skein_oid_is_exact (situation) ? SKEIN_SAME_COST_S : WORTH_S;
}

static gboolean
changed_for_nothing (const SkeinSituation *situation, const SkeinDrone *drone)
{
  const SkeinTrack *track = &drone->intent.route.track, *old = &drone->old_rest;

  if (track->n_points > 0 && old->n_points > 0
      && skein_track_get_end (track).t < skein_track_get_end (old).t - get_worth_s (situation))
    return FALSE;
  if (!drone->is_hit)
    return skein_situation_is_clear (situation, drone, old);
  if (drone->intent.skipped != NULL || !is_same_route (track, old))
    return FALSE;
  /* A few centimetres can be just what clears a zone or an aircraft. */
  return skein_harm_compare (
             skein_harm_measure (situation->world, &drone->whole_task, old, situation->routes),
             skein_harm_measure (situation->world, &drone->whole_task, track, situation->routes))
         <= 0;
}

/* A drone whose old route is as good as its new one keeps the old, exactly. */
static void
undo_needless_changes (SkeinSituation *situation)
{
  for (gboolean is_restored = TRUE; is_restored;)
    {
      is_restored = FALSE;
      for (SkeinDrone *drone = situation->drones; drone < situation->drones + situation->n_drones;
           drone++)
        if (drone->is_changed && changed_for_nothing (situation, drone))
          {
            skein_situation_restore (situation, drone);
            is_restored = TRUE;
          }
    }
}

static int
compare_urgency (gconstpointer first, gconstpointer second)
{
  const SkeinDrone *a = *(SkeinDrone *const *)first, *b = *(SkeinDrone *const *)second;

  return a->whole_task.priority != b->whole_task.priority
             ? skein_compare (a->whole_task.priority, b->whole_task.priority)
             : skein_compare (a->state, b->state);
}

/* The least urgent come first, since those that come later find their way already clear. */
static void
replan_singly (SkeinSituation *situation, GPtrArray *hit)
{
  g_ptr_array_sort (hit, compare_urgency);
  for (guint k = 0; k < hit->len; k++)
    {
      SkeinDrone *drone = hit->pdata[k];

      if (!skein_situation_is_clear (situation, drone, &drone->intent.route.track)
          && !skein_situation_must_stop (situation))
        replan (situation, &drone, 1);
    }
}

/* Groups last from one event to the next, in the flights' numbers. */
static void
recall_groups (SkeinSituation *situation)
{
  g_autoptr (GHashTable) groups = g_hash_table_new (NULL, NULL);

  for (SkeinDrone *drone = situation->drones; drone < situation->drones + situation->n_drones;
       drone++)
    {
      gpointer number = GUINT_TO_POINTER (drone->flight != NULL ? drone->flight->group : 0);
      GPtrArray *group = g_hash_table_lookup (groups, number);

      if (number == NULL || drone->state == SKEIN_DRONE_DONE)
        continue;
      drone->group = group != NULL ? g_ptr_array_ref (group) : g_ptr_array_new ();
      g_ptr_array_add (drone->group, drone);
      g_hash_table_insert (groups, number, drone->group);
    }
}

static GPtrArray *
list_in_conflict (SkeinSituation *situation, const GPtrArray *all)
{
  GPtrArray *drones = g_ptr_array_new ();

  for (guint k = 0; k < all->len; k++)
    {
      SkeinDrone *drone = all->pdata[k];

      if (!skein_situation_is_clear (situation, drone, &drone->intent.route.track))
        g_ptr_array_add (drones, drone);
    }
  return drones;
}

/* If time runs out, those still in conflict are planned around the rest, and failing that all. */
static void
detect_independence (SkeinSituation *situation, const GPtrArray *all, double factor)
{
  g_autoptr (GPtrArray) unsettled = NULL, left = NULL;

  if (skein_oid_run (situation, factor))
    return;
  unsettled = list_in_conflict (situation, all);
  replan (situation, (SkeinDrone **)unsettled->pdata, unsettled->len);
  left = list_in_conflict (situation, all);
  if (left->len > 0)
    replan (situation, (SkeinDrone **)all->pdata, all->len);
}

static void
run_strategy (SkeinSituation *situation)
{
  g_autoptr (GPtrArray) hit = list_drones (situation, TRUE);
  g_autoptr (GPtrArray) all = list_drones (situation, FALSE);

  skein_situation_report (situation, 0, situation->n_drones);
  skein_own_routes_find (situation, hit);
  switch (situation->options.strategy)
    {
    case SKEIN_STRATEGY_UAVREROUTE:
      recall_groups (situation);
      skein_online_id_run (situation);
      break;
    case SKEIN_STRATEGY_OID:
      recall_groups (situation);
      detect_independence (situation, all, skein_reroute_options_get_factor (&situation->options));
      break;
    case SKEIN_STRATEGY_SINGLE_AGENT:
      break;
    case SKEIN_STRATEGY_REPLAN_SINGLE:
      replan_singly (situation, hit);
      break;
    case SKEIN_STRATEGY_REPLAN_GROUPED:
      replan (situation, (SkeinDrone **)hit->pdata, hit->len);
      break;
    case SKEIN_STRATEGY_REPLAN_ALL:
      /* The solver alone would miss the cheapest plan wherever that keeps an old route. */
      if (skein_oid_is_exact (situation))
        detect_independence (situation, all, 1);
      else
        replan (situation, (SkeinDrone **)all->pdata, all->len);
      break;
    }
  undo_needless_changes (situation);
}

static SkeinFlight *
write_flight (const SkeinSituation *situation, const SkeinDrone *drone)
{
  const SkeinOperation *operation = drone->whole_task.operation;
  const SkeinIntent *intent = &drone->intent;
  SkeinFlight *flight = drone->flight != NULL ? skein_flight_copy (drone->flight)
                                              : skein_flight_new (operation->item.id);
  SkeinTrack rest = skein_drone_view_waypoints (drone, &intent->route.track);
  guint n_flown = 0;

  while (drone->state == SKEIN_DRONE_AIRBORNE
         && g_array_index (flight->waypoints, SkeinWaypoint, n_flown).time_s <= situation->now_s)
    n_flown++;
  g_array_set_size (flight->waypoints, n_flown);
  skein_world_append_waypoints (situation->world, &rest, flight->waypoints);
  skein_route_write_rejection (&intent->route, flight);
  if (!skein_flight_is_flown (flight))
    flight->locked = FALSE;
  for (guint k = 0; intent->skipped != NULL && k < intent->skipped->len; k++)
    skein_flight_skip_stop (flight, operation, g_array_index (intent->skipped, guint, k));
  if (intent->diverted_to != NULL)
    {
      g_free (flight->diverted_to);
      flight->diverted_to = g_strcmp0 (intent->diverted_to->item.id, operation->goal.port) != 0
                                ? g_strdup (intent->diverted_to->item.id)
                                : NULL;
    }
  return flight;
}

static void
record_change (SkeinEventRecord *record, const SkeinDrone *drone)
{
  const SkeinTrack *track = &drone->intent.route.track, *old = &drone->old_rest;
  SkeinChange change = { g_strdup (drone->whole_task.operation->item.id), drone->cause,
                         g_strdup (drone->because_of) };

  change.before = drone->flight != NULL ? skein_flight_ref (drone->flight) : NULL;
  if (track->n_points > 0 && old->n_points > 0)
    {
      change.added_s =
          rint ((track->points[track->n_points - 1].t - old->points[old->n_points - 1].t) * 1000)
              / 1000
          + 0.0;
      change.added_m =
          rint ((skein_track_get_length_m (track) - skein_track_get_length_m (old)) * 10) / 10
          + 0.0;
    }
  g_array_append_val (record->changes, change);
}

static gboolean
keeps_groups (SkeinStrategy strategy)
{
  return strategy == SKEIN_STRATEGY_UAVREROUTE || strategy == SKEIN_STRATEGY_OID;
}

/* A group's number is one more than its first member's place in the list. */
static guint
number_group (const SkeinSituation *situation, const SkeinDrone *drone)
{
  if (!keeps_groups (situation->options.strategy) || skein_drone_is_held (drone))
    return drone->flight != NULL ? drone->flight->group : 0;
  return drone->group != NULL && drone->group->len > 1
             ? skein_drone_get_owner (drone->group->pdata[0]) + 1
             : 0;
}

typedef struct
{
  const SkeinSituation *situation;
  GPtrArray *flights;
} Writing;

static void
write_drone (guint owner, guint worker, gpointer data)
{
  const Writing *writing = data;
  const SkeinDrone *drone = &writing->situation->drones[owner];
  guint group = number_group (writing->situation, drone);
  SkeinFlight *flight;

  if (!drone->is_changed && drone->flight->group == group)
    flight = skein_flight_ref (drone->flight);
  else
    {
      flight = drone->is_changed ? write_flight (writing->situation, drone)
                                 : skein_flight_copy (drone->flight);
      flight->group = group;
    }
  writing->flights->pdata[owner] = flight;
}

static void
write_flights (SkeinSituation *situation, SkeinEventRecord *record)
{
  Writing writing = { situation,
                      g_ptr_array_new_with_free_func ((GDestroyNotify)skein_flight_unref) };

  g_ptr_array_set_size (writing.flights, (int)situation->n_drones);
  skein_team_run (situation->joint_run.team, situation->n_drones, write_drone, &writing);
  for (guint k = 0; k < situation->n_drones; k++)
    if (situation->drones[k].is_changed)
      record_change (record, &situation->drones[k]);
  g_ptr_array_unref (situation->plan->flights);
  situation->plan->flights = writing.flights;
}

static gboolean
is_unflyable (const SkeinWorld *world, guint owner, const SkeinFlight *flight)
{
  const SkeinPerformance *performance = &world->performances[owner];
  g_auto (SkeinTrack) track = { 0 };

  if (!skein_flight_is_flown (flight) || !skein_motion_has_autopilot (performance))
    return FALSE;
  track = skein_world_project_track (world, flight->waypoints);
  return !skein_motion_find_departure (performance, track.points, track.n_points).is_flyable;
}

static guint
count_unflyable (const SkeinSituation *situation)
{
  guint count = 0;

  for (guint k = 0; k < situation->n_drones; k++)
    if ((situation->drones[k].is_changed || situation->drones[k].state == SKEIN_DRONE_AIRBORNE)
        && is_unflyable (situation->world, k, situation->plan->flights->pdata[k]))
      count++;
  return count;
}

SkeinScenario *
skein_reroute (const SkeinScenario *plan,
               const SkeinEvent *event,
               const SkeinRerouteOptions *options,
               SkeinPlanSummary *summary,
               GCancellable *cancellable,
               GError **error)
{
  g_autoptr (SkeinSituation) situation =
      skein_situation_new (plan, event, options, cancellable, error);
  g_autoptr (SkeinEventRecord) record = skein_event_begin_record (plan, event);

  if (situation == NULL)
    return NULL;
  run_strategy (situation);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  write_flights (situation, record);
  if (!skein_plan_conclude (&situation->joint_run, situation->plan, &situation->stats, summary,
                            error))
    return NULL;
  if (summary != NULL)
    summary->n_unflyable = count_unflyable (situation);

  record->strategy = g_strdup (skein_strategy_get_name (options->strategy));
  record->solver = g_strdup (skein_solver_get_name (options->solver.solver));
  record->conflicts_before = situation->conflicts_before;
  record->conflicts_after = situation->plan->conflicts->len;
  g_ptr_array_add (situation->plan->events, g_steal_pointer (&record));
  return skein_scenario_ref (situation->plan);
}

GPtrArray *
skein_reroute_find_hit (const SkeinScenario *plan,
                        const SkeinEvent *event,
                        GCancellable *cancellable,
                        GError **error)
{
  g_autoptr (SkeinSituation) situation =
      skein_situation_new (plan, event, &(SkeinRerouteOptions){ 0 }, cancellable, error);
  GPtrArray *ids = situation != NULL ? g_ptr_array_new_with_free_func (g_free) : NULL;

  for (guint k = 0; situation != NULL && k < situation->n_drones; k++)
    if (situation->drones[k].is_hit && situation->drones[k].flight != NULL)
      g_ptr_array_add (ids, g_strdup (situation->drones[k].flight->operation));
  return ids;
}
