/* What a solver is asked, and what it answers, in the planning plane. */

#pragma once

#include "conflict/skein-rules.h"
#include "model/skein-motion.h"
#include "model/skein-turns.h"

/* Solvers keep this much more than the rules ask from aircraft and zones, so that the rules
 * still hold for the rounded numbers in the file. */
#define SKEIN_MARGIN_M 0.04

/* A solver's straight line may bulge this far out of the bounds. The checker allows more. */
#define SKEIN_BULGE_SLACK_DEG 1e-6

/* An autopilot takes about this long to get away from where it has stopped. */
#define SKEIN_GETAWAY_S 6.0

/* Lets a drone that a zone has closed on be in it until it can have left. */
typedef struct
{
  const SkeinVolume *volume;
  double until_s;
} SkeinGrace;

/* What becomes of the payload. */
typedef enum
{
  SKEIN_LOAD_TO_THE_END,
  SKEIN_LOAD_TO_LAST_STOP,
  SKEIN_LOAD_DELIVERED,
} SkeinLoad;

/* One drone's job: an operation, or what is left of one. It borrows all that it points to.
 *
 * It flies from its start through its stops to its goal. The way from each of these to the next
 * is a *leg*, so there is one more leg than there are stops. */
typedef struct
{
  const SkeinOperation *operation; /* for its names and allowed delay */
  const SkeinPerformance *performance;
  const SkeinAir *air;
  guint owner; /* the operation's index in the scenario */
  double priority;
  SkeinSpan band_m;        /* the heights above the ground that it cruises in */
  const guint8 *permitted; /* the zones that it may enter; see skein_world_is_permitted() */

  /* A drone on the ground takes off from any of @starts, within @takeoff. An airborne one goes on
   * from rest at @origin, which may be below the floor, in the column over a pad or stop. */
  gboolean airborne;
  SkeinPoint origin;
  SkeinVec2 heading; /* of a VTOL that is not at rest there, but on its wings; see SkeinPose */
  double straight_m;
  SkeinTrack lead;          /* what it is bound to fly until it is at @origin; may be empty */
  SkeinTrack old_track;     /* from its take-off; it has flown that up to the lead. May be empty */
  gboolean stays_in_column; /* it is serving or landing, and must finish that first */
  const SkeinVec2 *starts;
  guint n_starts;
  double start_height_m; /* of those pads above the ground */
  SkeinSpan takeoff;

  /* Where to hover, in order; t is for how long. A via point has no z; see skein_stop_is_via(). */
  const SkeinPoint *stops;
  guint n_stops;

  const SkeinVec2 *goals;
  guint n_goals;
  double goal_height_m;

  /* What it has left, from the take-off or from @origin. */
  double endurance_s, energy_wh;
  SkeinLoad load;
  gboolean is_frugal; /* it is to spare its battery rather than its time */

  /* A drone in the air that has no way to keep within its limits of wind and airspeed defies them,
   * to land as soon as it can. Its @max_wind_mps is then infinite. */
  double max_wind_mps;
  gboolean defies_wind;

  const SkeinGrace *graces;
  guint n_graces;
} SkeinTask;

/* Places of which any one will do. */
typedef struct
{
  const SkeinVec2 *points;
  guint count;
} SkeinEnds;

/* A solver's answer is one of three: flown; impossible; or given up, which shows nothing. */
typedef struct
{
  SkeinTrack track;      /* from the take-off or origin to the landing; empty if rejected */
  char *rejected;        /* a translated sentence that a planner can act on, or NULL */
  gboolean gave_up;      /* it was rejected for want of effort, and might be flown */
  GPtrArray *blocked_by; /* of SkeinZone, borrowed: those behind the rejection; nullable */
} SkeinRoute;

/* The tasks of a scenario's operations, in order, and the places that they point to. */
typedef struct
{
  SkeinTask *tasks;
  guint n_tasks;

  /* private */
  GHashTable *pads;
  SkeinVec2 *points;
  GHashTable *ports;
  SkeinPoint *stops;
} SkeinTaskList;

/* Leaves out the operations for which @is_left_out is TRUE. That and @team are nullable. */
SkeinTaskList *
skein_task_list_new (const SkeinWorld *world, const gboolean *is_left_out, SkeinTeam *team);
void skein_task_list_free (SkeinTaskList *list);
/* The pads, inside the airspace's bounds, of the port with that id. */
const SkeinVec2 *
skein_task_list_get_pads (const SkeinTaskList *list, const char *port, guint *n_pads);

/* Sends @task to the port with that id instead. */
void skein_task_list_divert (const SkeinTaskList *list, SkeinTask *task, const char *port);

/* The height above the ground to which it rises from a pad of that height before it may move
 * sideways, and from which it comes straight down. */
double skein_task_get_column_top_m (const SkeinTask *task, double pad_height_m);

/* Whether @volume binds it on the move from @a to @b, as skein-binding.h has it. Any pad of its
 * start or goal counts as one that it uses. */
gboolean skein_task_is_bound (const SkeinTask *task,
                              const SkeinWorld *world,
                              const SkeinVolume *volume,
                              SkeinPoint a,
                              SkeinPoint b);
/* The first active zone that binds it and that its @buffer comes too near on that move, or NULL. */
const SkeinVolume *skein_task_find_zone (const SkeinTask *task,
                                         const SkeinWorld *world,
                                         SkeinPoint a,
                                         SkeinPoint b,
                                         SkeinBuffer buffer);

static inline double
skein_task_get_start_s (const SkeinTask *task)
{
  return task->airborne ? task->origin.t : task->takeoff.from;
}

static inline SkeinPose
skein_task_get_pose (const SkeinTask *task)
{
  return (SkeinPose){ skein_point_xy (task->origin), task->heading, task->straight_m };
}

/* The file holds whole milliseconds, and so solvers work in them. */
static inline double
skein_round_up_to_ms (double seconds)
{
  return ceil (seconds * 1000 - 1e-3) / 1000 + 0.0;
}

/* Until when the drone may be in the zone. */
static inline double
skein_task_get_grace_s (const SkeinTask *task, const SkeinVolume *volume)
{
  for (guint k = 0; k < task->n_graces; k++)
    if (task->graces[k].volume == volume)
      return task->graces[k].until_s;
  return -INFINITY;
}

/* @time_s, or the next time after it at which the aircraft can take off. For a length of time,
 * the same gives the next that it can hover for. */
static inline double
skein_task_round_up_s (const SkeinTask *task, double time_s)
{
  if (skein_motion_has_autopilot (task->performance))
    return ceil (time_s - 1e-6) + 0.0;
  return skein_round_up_to_ms (time_s);
}

/* The time that a move of that whole length needs at full speed, as the file can hold it. */
static inline double
skein_task_time_move_s (const SkeinTask *task, double length_m, double rise_m)
{
  double run_m = sqrt (skein_max (length_m * length_m - rise_m * rise_m, 0));

  return (double)skein_motion_move_ms (task->performance, run_m, rise_m) / 1000;
}

/* What its operation calls the stop at @index, counting from 1. An event may have taken some of
 * those before it. */
guint skein_task_number_stop (const SkeinTask *task, const SkeinWorld *world, guint index);

/* Narrows both to their nearest pair. */
void skein_ends_keep_nearest (SkeinEnds *from, SkeinEnds *to);
/* The places that a @leg can begin or end at. The one place of a stop or origin is put in @store.
 */
SkeinEnds skein_task_get_sources (const SkeinTask *task, guint leg, SkeinVec2 *store);
SkeinEnds skein_task_get_targets (const SkeinTask *task, guint leg, SkeinVec2 *store);
/* The shortest straight line between them. */
double skein_task_find_gap_m (const SkeinTask *task, guint leg);

/* The longest that it can stay in the air, at its most frugal. */
double skein_task_find_longest_s (const SkeinTask *task);
/* All the times at which it could be in the air. */
SkeinSpan skein_task_find_times_s (const SkeinTask *task);
/* The most wind at any of those times, from the ground to its ceiling. */
double skein_task_find_strongest_wind_mps (const SkeinTask *task);
/* The most wind that it may hover in. */
double skein_task_get_wind_limit_mps (const SkeinTask *task);
/* What @track asks of its aircraft. Its last stop is done at @served_s. */
SkeinDemand skein_task_measure (const SkeinTask *task, const SkeinTrack *track, double served_s);

static inline gboolean
skein_route_is_flown (const SkeinRoute *route)
{
  return route->track.n_points > 0;
}

/* The landing time less the earliest start; infinite if rejected. */
static inline double
skein_route_get_cost_s (const SkeinRoute *route, const SkeinTask *task)
{
  return skein_route_is_flown (route)
             ? route->track.points[route->track.n_points - 1].t - skein_task_get_start_s (task)
             : INFINITY;
}

/* Notes @culprit among the zones behind a rejection, if it is a zone. It may be NULL. */
void skein_route_blame (SkeinRoute *route, const SkeinItem *culprit);
/* Gives @flight the route's rejection, or takes its own away if the route is flown. */
void skein_route_write_rejection (const SkeinRoute *route, SkeinFlight *flight);
void skein_route_clear (SkeinRoute *route);
/* Clears each of @routes and frees the array. */
void skein_routes_free (SkeinRoute *routes, guint n_routes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinTaskList, skein_task_list_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinRoute, skein_route_clear)
