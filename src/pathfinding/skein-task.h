/* What a solver is asked, and what it answers, in the planning plane. */

#pragma once

#include "conflict/skein-world.h"

/* Solvers keep this much more than the rules ask from aircraft and zones, so that the rules
 * still hold for the rounded numbers in the file. */
#define SKEIN_MARGIN_M 0.04

/* Lets a drone that a zone has closed on be in it until it can have left. */
typedef struct
{
  const SkeinVolume *volume;
  double until_s;
} SkeinGrace;

/* One drone's job: an operation, or what is left of one. It borrows all that it points to. */
typedef struct
{
  const SkeinOperation *operation; /* speeds, radius and names; places and times are below */
  guint owner;                     /* the operation's index in the scenario */
  double priority;

  /* A drone on the ground takes off from any of @starts, within @takeoff. An airborne one goes
   * on from @origin, which may be below the floor, in the column over a pad or service point. */
  gboolean airborne;
  SkeinPoint origin;
  gboolean stays_in_column; /* it is serving or landing, and must finish that first */
  const SkeinVec2 *starts;
  guint n_starts;
  SkeinSpan takeoff;

  gboolean has_service;
  SkeinPoint service; /* where to hover; t is for how long */

  const SkeinVec2 *goals;
  guint n_goals;
  double endurance_s; /* from the take-off, or from @origin */

  const SkeinGrace *graces;
  guint n_graces;
} SkeinTask;

typedef struct
{
  SkeinTrack track; /* from the take-off or origin to the landing; empty if rejected */
  char *rejected;   /* a translated sentence that a planner can act on, or NULL */
} SkeinRoute;

/* The tasks of a scenario's operations, in order, and the places that they point to. */
typedef struct
{
  SkeinTask *tasks;
  guint n_tasks;

  /* private */
  GHashTable *pads;
  SkeinVec2 *points;
} SkeinTaskList;

/* @team is nullable. */
SkeinTaskList *skein_task_list_new (const SkeinWorld *world, SkeinTeam *team);
void skein_task_list_free (SkeinTaskList *list);
/* The pads, inside the airspace's bounds, of the port with that id. */
const SkeinVec2 *
skein_task_list_get_pads (const SkeinTaskList *list, const char *port, guint *n_pads);

static inline double
skein_task_get_start_s (const SkeinTask *task)
{
  return task->airborne ? task->origin.t : task->takeoff.from;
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

/* The time that the move needs at full speed, in whole milliseconds, with enough to spare that
 * rounding its ends for the file cannot make it too fast. */
static inline double
skein_task_time_move_s (const SkeinTask *task, double length_m, double rise_m)
{
  double seconds = skein_max ((length_m + 0.016) / task->operation->speed_mps,
                              (fabs (rise_m) + 0.001) / task->operation->climb_mps);

  return (double)(gint64)(seconds * 1000 + 1) / 1000;
}

/* Why no solver could fly @task even in an empty sky, as far as its places and straight-line
 * time tell; or NULL. Solvers are given only tasks that pass. */
char *skein_task_find_obstacle (const SkeinTask *task, const SkeinWorld *world);
/* The reason for rejecting a task whose quickest flight takes @needs_s. */
char *skein_task_describe_too_long (const SkeinTask *task, double needs_s);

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

void skein_route_clear (SkeinRoute *route);
/* Clears each of @routes and frees the array. */
void skein_routes_free (SkeinRoute *routes, guint n_routes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinTaskList, skein_task_list_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinRoute, skein_route_clear)
