/* Looks along the rest of each old route for zones, aircraft and limits. A pair of drones is met
 * from one side, in parallel, and the other side is marked afterwards. */

#include "reroute/skein-hits.h"

#include "conflict/skein-check.h"
#include "conflict/skein-overrun.h"

typedef struct
{
  const SkeinWorld *world;
  const guint *n_old;
  const SkeinIndex *routes;
  SkeinDrone *drones;
  guint n_drones;
  gboolean has_new_wind;
} Survey;

static void
mark_hit (SkeinDrone *drone, SkeinCause cause, const SkeinItem *culprit)
{
  drone->is_hit = TRUE;
  drone->cause = cause;
  drone->because_of = culprit != NULL ? culprit->id : NULL;
}

/* What one drone's old route meets. */
typedef struct
{
  const Survey *survey;
  SkeinDrone *drone;
  SkeinPoint from, to;
  SkeinBuffer buffer;
  GPtrArray *met;
  GArray *spans;
} Outlook;

static gboolean
came_with_event (const Survey *survey, const SkeinItem *item)
{
  const GPtrArray *items = survey->world->scenario->items[item->kind];

  for (guint k = survey->n_old[item->kind]; k < items->len; k++)
    if (items->pdata[k] == item)
      return TRUE;
  return FALSE;
}

static void
meet (Outlook *outlook, SkeinCause cause, const SkeinItem *culprit)
{
  /* A conflict that a locked flight had before is no reason to change it now. */
  if (!outlook->drone->is_hit
      && (!skein_drone_is_held (outlook->drone) || came_with_event (outlook->survey, culprit)))
    mark_hit (outlook->drone, cause, culprit);
  if (g_ptr_array_find (outlook->met, culprit, NULL))
    return;
  g_ptr_array_add (outlook->met, (gpointer)culprit);
  outlook->drone->n_conflicts++;
}

static gboolean
meet_zone (guint item, gpointer data)
{
  Outlook *outlook = data;
  const SkeinWorld *world = outlook->survey->world;

  if (skein_volume_find_intrusions (&world->volumes[item], &world->ground, outlook->from,
                                    outlook->to, outlook->buffer, outlook->spans)
      && skein_task_is_bound (&outlook->drone->first_task, world, &world->volumes[item],
                              outlook->from, outlook->to))
    meet (outlook, SKEIN_CAUSE_ZONE, &world->volumes[item].zone->item);
  return FALSE;
}

static gboolean
meet_aircraft (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  Outlook *outlook = data;
  const Survey *survey = outlook->survey;
  gboolean is_traffic = move->owner >= survey->n_drones;

  outlook->drone->meets_drones |= !is_traffic;
  meet (outlook, is_traffic ? SKEIN_CAUSE_TRAFFIC : SKEIN_CAUSE_GAVE_WAY,
        skein_world_get_owner (survey->world, move->owner));
  return FALSE;
}

static void
meet_limit (const Survey *survey, SkeinDrone *drone, SkeinCause cause)
{
  /* An earlier event has done what could be done for one that is in the air. */
  gboolean is_news =
      survey->has_new_wind || (drone->state == SKEIN_DRONE_WAITING && !skein_drone_is_held (drone));

  drone->n_conflicts++;
  if (!drone->is_hit && is_news)
    mark_hit (drone, cause, NULL);
}

static void
look_at_limits (const Survey *survey, SkeinDrone *drone)
{
  const SkeinTask *task = &drone->first_task;
  const SkeinTrack *whole =
      drone->state == SKEIN_DRONE_AIRBORNE ? &drone->old_track : &drone->old_rest;
  SkeinDemand demand;

  if (task->performance->type == NULL || whole->n_points == 0)
    return;
  demand = skein_flight_measure (survey->world, task->owner, drone->flight, whole, NULL);
  if (demand.wind.duration_s + demand.airspeed.duration_s > 0)
    {
      SkeinDemand ahead = skein_task_measure (task, &drone->old_rest, INFINITY);

      if (ahead.wind.duration_s > 0)
        meet_limit (survey, drone, SKEIN_CAUSE_WIND);
      if (ahead.airspeed.duration_s > 0)
        meet_limit (survey, drone, SKEIN_CAUSE_WIND);
    }
  if (skein_flight_find_stall (survey->world, task->owner, whole, &drone->old_rest).duration_s > 0)
    meet_limit (survey, drone, SKEIN_CAUSE_WIND);
  if (skein_energy_is_over (demand.energy_wh, task->energy_wh))
    meet_limit (survey, drone, SKEIN_CAUSE_BATTERY);
}

/* A conflict that is over can no longer be helped, so only the rest of the route counts. */
static void
look_ahead (guint owner, guint worker, gpointer data)
{
  const Survey *survey = data;
  SkeinDrone *drone = &survey->drones[owner];
  g_autoptr (GPtrArray) met = g_ptr_array_new ();
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  Outlook outlook = { survey, drone,
                      .buffer = skein_check_get_buffer (skein_drone_get_buffer (drone)), .met = met,
                      .spans = spans };

  if (drone->state == SKEIN_DRONE_DONE)
    return;
  if (drone->flight == NULL)
    mark_hit (drone, SKEIN_CAUSE_NEW, NULL);
  for (guint k = 1; k < drone->old_rest.n_points; k++)
    {
      outlook.from = drone->old_rest.points[k - 1];
      outlook.to = drone->old_rest.points[k];
      skein_box_tree_along (survey->world->volume_tree, skein_point_xy (outlook.from),
                            skein_point_xy (outlook.to), outlook.buffer.horizontal_m, meet_zone,
                            &outlook);
    }
  skein_index_find_later (survey->routes, owner, outlook.buffer, meet_aircraft, &outlook);
  look_at_limits (survey, drone);
}

static gboolean
hit_other_side (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Outlook *outlook = data;
  SkeinDrone *other =
      move->owner < outlook->survey->n_drones ? &outlook->survey->drones[move->owner] : NULL;

  if (other != NULL && !other->is_hit && !skein_drone_is_held (other)
      && other->state != SKEIN_DRONE_DONE)
    mark_hit (other, SKEIN_CAUSE_GAVE_WAY, &outlook->drone->whole_task.operation->item);
  return FALSE;
}

static void
give_right_of_way (const Survey *survey, const GPtrArray *ids, gboolean are_new)
{
  for (guint k = 0, owner; k < ids->len; k++)
    {
      SkeinDrone *drone =
          skein_scenario_find (survey->world->scenario, SKEIN_ITEM_OPERATION, ids->pdata[k], &owner)
                  != NULL
              ? &survey->drones[owner]
              : NULL;

      if (drone == NULL || drone->state == SKEIN_DRONE_DONE)
        continue;
      drone->first_task.priority = INFINITY;
      drone->whole_task.priority = drone->intent.task.priority = INFINITY;
      drone->is_emergency = TRUE;
      if (are_new)
        mark_hit (drone, SKEIN_CAUSE_EMERGENCY, NULL);
    }
}

guint
skein_hits_find (const SkeinWorld *world,
                 const SkeinEvent *event,
                 const guint *n_old,
                 const SkeinIndex *routes,
                 SkeinDrone *drones,
                 SkeinTeam *team)
{
  const SkeinScenario *plan = world->scenario;
  Survey survey = { world, n_old, routes, drones, plan->operations->len, event->wind != NULL };
  guint n_conflicts = 0;

  skein_team_run (team, survey.n_drones, look_ahead, &survey);
  for (guint k = 0; k < survey.n_drones; k++)
    {
      SkeinDrone *drone = &drones[k];

      n_conflicts += drone->n_conflicts;
      if (drone->meets_drones)
        skein_index_find_later (routes, k, skein_check_get_buffer (skein_drone_get_buffer (drone)),
                                hit_other_side, &(Outlook){ &survey, drone });
    }

  for (guint k = 0; k < plan->events->len; k++)
    give_right_of_way (&survey, ((SkeinEventRecord *)plan->events->pdata[k])->emergencies, FALSE);
  give_right_of_way (&survey, event->emergencies, TRUE);
  return n_conflicts;
}
