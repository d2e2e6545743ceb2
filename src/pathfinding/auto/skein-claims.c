#include "pathfinding/auto/skein-claims.h"

#include "conflict/skein-rules.h"

/* Claims pay where neighbours are fewer than this many radii apart. */
#define CROWDED_RADII 20
#define MIN_TASKS 32
/* How much later than ideal a flight is expected, as a share of its time so far. */
#define LATENESS 0.03
#define SPARE_S 1.0

typedef struct
{
  SkeinFleet *fleet;
  SkeinPoint (*claims)[SKEIN_CLAIMS_PER_TASK][2];
} Staking;

static void
set_claim (SkeinPoint claim[2], SkeinPoint place, double z, SkeinSpan during, double start_s)
{
  claim[0] = (SkeinPoint){ place.x, place.y, z, during.from - SPARE_S };
  claim[1] = (SkeinPoint){ place.x, place.y, z,
                           during.until + SPARE_S + LATENESS * (during.from - start_s) };
}

static void
find_claims (guint item, guint worker, gpointer data)
{
  const Staking *staking = data;
  const SkeinFleet *fleet = staking->fleet;
  const SkeinTask *task = &fleet->problem->tasks[item];
  double floor_m = fleet->run->world->airspace->floor_m,
         column_s = skein_task_time_move_s (task, floor_m, floor_m);
  SkeinSky sky = { fleet->problem->fixed };
  g_auto (SkeinRoute) ideal = { 0 };
  SkeinPoint first, last;

  if (skein_route_is_flown (&fleet->routes[item])
      || !skein_search_run (fleet->searches[worker], task, &sky,
                            (SkeinEffort){ 0.01, 20, INFINITY }, &ideal))
    return;
  first = ideal.track.points[0];
  last = ideal.track.points[ideal.track.n_points - 1];
  if (!task->airborne)
    set_claim (staking->claims[item][0], first, first.z + floor_m,
               (SkeinSpan){ first.t + column_s, first.t + column_s }, first.t);
  if (task->has_service)
    set_claim (staking->claims[item][1], task->service, task->service.z,
               skein_rules_find_stay (&ideal.track, task->service), first.t);
  set_claim (staking->claims[item][2], last, last.z + floor_m,
             (SkeinSpan){ last.t - column_s, last.t - column_s }, first.t);
}

void
skein_fleet_stake_claims (SkeinFleet *fleet)
{
  const SkeinProblem *problem = fleet->problem;
  Staking staking = { fleet };
  double radii_m = 0;

  for (guint k = 0; k < problem->n_tasks; k++)
    radii_m += problem->tasks[k].operation->radius_m;
  if (problem->n_tasks < MIN_TASKS || fleet->run->options.alone
      || fleet->run->world->spacing_m * problem->n_tasks > CROWDED_RADII * radii_m)
    return;

  staking.claims = g_malloc0_n (problem->n_tasks, sizeof *staking.claims);
  skein_team_run (fleet->run->team, problem->n_tasks, find_claims, &staking);
  fleet->claims = skein_world_new_index (fleet->run->world);
  for (guint k = 0; k < problem->n_tasks * SKEIN_CLAIMS_PER_TASK; k++)
    skein_index_add (
        fleet->claims, k,
        &(SkeinTrack){ staking.claims[k / SKEIN_CLAIMS_PER_TASK][k % SKEIN_CLAIMS_PER_TASK], 2 },
        problem->tasks[k / SKEIN_CLAIMS_PER_TASK].operation->radius_m, 0);
  g_free (staking.claims);
}

void
skein_fleet_drop_claims (SkeinFleet *fleet, guint task)
{
  for (guint k = 0; k < SKEIN_CLAIMS_PER_TASK && fleet->claims != NULL; k++)
    skein_index_remove (fleet->claims, task * SKEIN_CLAIMS_PER_TASK + k);
}
