#include "config.h"

#include "reroute/skein-own-routes.h"

#include "reroute/skein-diversion.h"
#include "reroute/skein-escape.h"

#include <glib/gi18n-lib.h>

/* However little delay an operation allows, a hover this short beats giving anything up. */
#define ALWAYS_WAITS_S 30

/* What a drone gives up. */
typedef enum
{
  GIVE_NOTHING = 0,
  GIVE_SERVICE = 1 << 0,
  GIVE_GOAL = 1 << 1,
  GIVE_HOVER_SO_FAR = 1 << 2, /* it breaks off its service, to do it again later */
  GIVE_PATIENCE = 1 << 3,     /* it waits longer than it should */
  GIVE_UP = 1 << 4,
} Sacrifice;

#define N_SACRIFICES 7

/* How far the rules are bent for drones that find no route otherwise, a little more each time. */
static const struct
{
  double extra_grace_s;
  double traffic_share; /* of its radius */
} allowances[] = { { 0, 1 }, { 0.8, 1 }, { 1.7, 1 }, { 4, 1 },  { 0, 0.5 },
                   { 0, 0 }, { 4, 0 },   { 12, 0 },  { 40, 0 }, { 120, 0 } };

#define N_ALLOWANCES_WITH_TRAFFIC 4

typedef struct
{
  SkeinSituation *situation;
  GArray *diversions;
  const SkeinIndex *fixed;
} Round;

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
                          skein_world_ground_m (situation->world, spots[k])
                              + situation->world->airspace->floor_m,
                          situation->now_s },
                 until = from;

      until.t += skein_min (task->endurance_s, 86400);
      if (skein_world_find_intrusion (situation->world, from, until, task->operation->radius_m + 1,
                                      NULL)
          != NULL)
        return TRUE;
    }
  return FALSE;
}

/* The @step-th thing that the drone would rather do. Steps that make no sense give GIVE_UP. */
static Sacrifice
choose_sacrifice (const SkeinSituation *situation, const SkeinDrone *drone, guint step)
{
  const SkeinTask *task = &drone->whole_task;
  SkeinVec2 service = skein_point_xy (task->service);
  gboolean is_landing = task->stays_in_column && !task->has_service;
  Sacrifice skip = task->has_service ? GIVE_SERVICE : GIVE_NOTHING, first;

  if (!task->airborne || is_landing)
    return step == 0 ? GIVE_PATIENCE : GIVE_UP;
  if (drone->is_emergency)
    return step == 0 ? skip | GIVE_GOAL : step == 1 ? skip | GIVE_PATIENCE : GIVE_UP;
  if (step < 2)
    return step == 0 ? GIVE_NOTHING : task->stays_in_column ? GIVE_HOVER_SO_FAR : GIVE_UP;
  if (!task->has_service)
    return step == 2 ? GIVE_GOAL : step == 5 ? GIVE_PATIENCE : GIVE_UP;

  first = is_covered (situation, task, task->goals, task->n_goals)
                  && !is_covered (situation, task, &service, 1)
              ? GIVE_GOAL
              : GIVE_SERVICE;
  return (Sacrifice[]){ first, first ^ (GIVE_GOAL | GIVE_SERVICE), GIVE_GOAL | GIVE_SERVICE,
                        GIVE_PATIENCE, GIVE_PATIENCE | GIVE_SERVICE }[step - 2];
}

static SkeinIntent
make_intent (const SkeinDrone *drone, Sacrifice sacrifice)
{
  SkeinIntent intent = { drone->whole_task, .skips_service = (sacrifice & GIVE_SERVICE) != 0 };

  intent.task.graces = (const SkeinGrace *)drone->graces->data;
  intent.task.n_graces = drone->graces->len;
  intent.task.has_service &= !intent.skips_service;
  intent.task.stays_in_column &= (sacrifice & (GIVE_SERVICE | GIVE_HOVER_SO_FAR)) == 0;
  if (sacrifice & GIVE_HOVER_SO_FAR)
    intent.task.service.t = intent.task.operation->service.duration_s;
  return intent;
}

/* A closure reopens soon enough if waiting for it takes no more than the allowed delay. */
static gboolean
waits_too_long (const SkeinTask *task, const SkeinTrack *track)
{
  double waits_s = task->has_service ? -task->service.t : 0;

  for (guint k = 1; k < track->n_points; k++)
    waits_s += skein_point_distance (track->points[k - 1], track->points[k]) < 0.001
                   ? track->points[k].t - track->points[k - 1].t
                   : 0;
  return waits_s > skein_max (task->operation->max_delay_s, ALWAYS_WAITS_S);
}

/* Takes the route if it will do. For a drone on the ground a rejection will do too. */
static gboolean
settle (SkeinSituation *situation, SkeinDrone *drone, Sacrifice sacrifice, SkeinRoute *route)
{
  SkeinIntent intent = make_intent (drone, sacrifice);

  if (intent.task.airborne
      && (!skein_route_is_flown (route)
          || (!(sacrifice & GIVE_PATIENCE) && waits_too_long (&intent.task, &route->track))))
    return FALSE;
  intent.route = drone->intent.route;
  drone->intent = intent;
  skein_situation_set_route (situation, drone, route);
  drone->least_cost_s = skein_drone_get_cost_s (drone);
  return TRUE;
}

/* Lets each of @drones try its @step-th wish, and keeps in the array those that are still stuck. */
static void
take_step (Round *round, GPtrArray *drones, guint step)
{
  g_autoptr (GArray) tasks = g_array_new (FALSE, FALSE, sizeof (SkeinTask));
  g_autofree Sacrifice *sacrifices = g_new (Sacrifice, drones->len);
  guint next_route = 0, next_diversion = round->diversions->len, n_stuck = 0;
  SkeinRoute *routes;

  for (guint k = 0; k < drones->len; k++)
    {
      SkeinDiversion diversion = { drones->pdata[k] };

      sacrifices[k] = choose_sacrifice (round->situation, diversion.drone, step);
      diversion.wish = make_intent (diversion.drone, sacrifices[k]);
      if (sacrifices[k] & GIVE_GOAL)
        g_array_append_val (round->diversions, diversion);
      else if (sacrifices[k] != GIVE_UP)
        g_array_append_val (tasks, diversion.wish.task);
    }
  routes = skein_situation_solve (round->situation, TRUE, (SkeinTask *)tasks->data, tasks->len,
                                  round->fixed);
  if (next_diversion < round->diversions->len)
    skein_diversions_explore (round->situation, round->diversions, next_diversion, round->fixed);

  for (guint k = 0; k < drones->len; k++)
    {
      gboolean settled;

      if (sacrifices[k] & GIVE_GOAL)
        settled =
            g_array_index (round->diversions, SkeinDiversion, next_diversion++).choices->len > 0;
      else
        settled =
            sacrifices[k] != GIVE_UP
            && settle (round->situation, drones->pdata[k], sacrifices[k], &routes[next_route++]);
      if (!settled)
        drones->pdata[n_stuck++] = drones->pdata[k];
    }
  g_ptr_array_set_size (drones, (int)n_stuck);
  skein_routes_free (routes, tasks->len);
}

typedef struct
{
  const SkeinSituation *situation;
  GPtrArray *drones;
  double extra_s;
  gboolean *is_inside;
} Grants;

static void
grant (guint item, guint worker, gpointer data)
{
  Grants *grants = data;

  grants->is_inside[item] =
      skein_escape_grant (grants->situation, grants->drones->pdata[item], grants->extra_s);
}

/* Keeps in @pending the drones that find no route even so. */
static void
try_allowance (SkeinSituation *situation, GPtrArray *pending, guint level, const SkeinIndex *fixed)
{
  g_autoptr (GArray) diversions = skein_diversions_new ();
  g_autoptr (GPtrArray) trying = g_ptr_array_new ();
  g_autofree gboolean *is_inside = g_new (gboolean, pending->len);
  Grants grants = { situation, pending, allowances[level].extra_grace_s, is_inside };
  Round round = { situation, diversions, fixed };
  guint n_left = 0;

  skein_team_run (situation->joint_run.team, pending->len, grant, &grants);
  for (guint k = 0; k < pending->len; k++)
    {
      /* More time to leave is no help to one that is in no zone. */
      if (is_inside[k] || grants.extra_s == 0)
        g_ptr_array_add (trying, pending->pdata[k]);
      else
        pending->pdata[n_left++] = pending->pdata[k];
    }
  for (guint step = 0; step < N_SACRIFICES && trying->len > 0; step++)
    take_step (&round, trying, step);
  if (diversions->len > 0)
    skein_diversions_assign (situation, diversions, fixed);
  g_ptr_array_set_size (pending, (int)n_left);
  g_ptr_array_extend (pending, trying, NULL, NULL);
}

static SkeinIndex *
index_traffic (const SkeinWorld *world, double share)
{
  SkeinIndex *index = skein_world_new_index (world);

  for (guint k = 0; k < world->scenario->traffic->len && share > 0; k++)
    skein_index_add (index, world->scenario->operations->len + k, &world->traffic[k],
                     share * ((SkeinTraffic *)world->scenario->traffic->pdata[k])->radius_m, 0);
  return index;
}

static void
keep_if_less_bad (SkeinSituation *situation, SkeinDrone *drone, SkeinIntent *intent)
{
  if (!skein_route_is_flown (&intent->route)
      || skein_escape_measure_intrusion_s (situation, drone, &intent->route.track)
             >= skein_escape_measure_intrusion_s (situation, drone, &drone->intent.route.track) - 1)
    return;
  drone->intent = (SkeinIntent){ intent->task, drone->intent.route, intent->diverted_to,
                                 intent->skips_service };
  skein_situation_set_route (situation, drone, &intent->route);
}

/* With no valid route, it keeps its old one or flies straight to its goal or to a port, whichever
 * spends least time in zones. From then on others must go round it. */
static void
choose_least_bad (SkeinSituation *situation, SkeinDrone *drone)
{
  g_autoptr (GArray) diversions = skein_diversions_new ();
  SkeinDiversion diversion = { drone };
  SkeinIntent direct;
  SkeinRoute *routes;

  if (!drone->whole_task.stays_in_column || drone->whole_task.has_service)
    {
      skein_escape_grant_all (situation, drone);
      direct = diversion.wish =
          make_intent (drone, drone->whole_task.has_service ? GIVE_SERVICE : GIVE_NOTHING);
      routes = skein_situation_solve (situation, TRUE, &direct.task, 1, NULL);
      direct.route = routes[0];
      g_free (routes);
      keep_if_less_bad (situation, drone, &direct);
      skein_route_clear (&direct.route);

      g_array_append_val (diversions, diversion);
      skein_diversions_explore (situation, diversions, 0, NULL);
      diversion = g_array_index (diversions, SkeinDiversion, 0);
      for (guint k = 0; k < diversion.choices->len; k++)
        keep_if_less_bad (situation, drone, &g_array_index (diversion.choices, SkeinIntent, k));
    }
  drone->is_stuck = TRUE;
}

void
skein_own_routes_find (SkeinSituation *situation, const GPtrArray *drones)
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();

  for (guint k = 0; k < drones->len; k++)
    {
      SkeinDrone *drone = drones->pdata[k];

      if (drone->is_emergency && drone->state == SKEIN_DRONE_WAITING)
        skein_situation_set_route (
            situation, drone,
            &(SkeinRoute){ .rejected =
                               g_strdup (_ ("It declared an emergency before taking off.")) });
      else
        g_ptr_array_add (pending, drone);
    }
  for (guint level = 0; level < G_N_ELEMENTS (allowances) && pending->len > 0; level++)
    {
      g_autoptr (SkeinIndex) traffic =
          index_traffic (situation->world, allowances[level].traffic_share);

      if (situation->plan->traffic->len > 0 || allowances[level].traffic_share == 1
          || allowances[level].extra_grace_s
                 > allowances[N_ALLOWANCES_WITH_TRAFFIC - 1].extra_grace_s)
        try_allowance (situation, pending, level, traffic);
    }
  for (guint k = 0; k < pending->len; k++)
    choose_least_bad (situation, pending->pdata[k]);
}

gboolean
skein_own_routes_concede (SkeinSituation *situation, SkeinDrone *drone)
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();
  GArray *graces = g_steal_pointer (&drone->graces);

  g_ptr_array_add (pending, drone);
  skein_situation_hide (situation, drone);
  for (guint level = 0; level < N_ALLOWANCES_WITH_TRAFFIC && pending->len > 0; level++)
    try_allowance (situation, pending, level, situation->sky);
  if (pending->len == 0)
    {
      g_clear_pointer (&graces, g_array_unref);
      return TRUE;
    }

  /* Its intent still points to the old graces. */
  g_array_unref (drone->graces);
  drone->graces = graces;
  skein_situation_show (situation, drone);
  return FALSE;
}
