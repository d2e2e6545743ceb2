/* The fleet at the moment of an event: what each drone has flown, and what is left to do. */

#pragma once

#include "reroute/skein-reroute.h"

typedef enum
{
  SKEIN_DRONE_DONE, /* landed, or rejected: nothing more can change */
  SKEIN_DRONE_WAITING,
  SKEIN_DRONE_AIRBORNE,
} SkeinDroneState;

/* A way to end a flight, and the route for it. */
typedef struct
{
  SkeinTask task;
  SkeinRoute route;             /* from the event on */
  const SkeinPort *diverted_to; /* by this event; nullable */
  gboolean skips_service;       /* likewise */
} SkeinIntent;

typedef struct
{
  const SkeinFlight *flight; /* as it was; NULL for a new operation */
  SkeinDroneState state;
  SkeinTask whole_task;  /* with nothing given up */
  char *fault;           /* a rule that the old flight breaks; nullable */
  guint n_conflicts;     /* that lie ahead on it, each pair counted from one side */
  gboolean meets_drones; /* in one of those */
  SkeinTrack old_rest;   /* its old route from the event on */

  gboolean is_hit; /* it must have a new route */
  gboolean is_emergency;
  SkeinCause cause;
  const char *because_of;

  SkeinIntent intent;
  gboolean is_changed;
  gboolean is_stuck;   /* it has no valid route, and keeps the least bad */
  double least_cost_s; /* of its intent, with no other drone about */
  GArray *graces;      /* of SkeinGrace; nullable */
  GPtrArray *group;    /* of SkeinDrone, shared by its members; NULL while it is alone */
} SkeinDrone;

typedef struct
{
  SkeinRerouteOptions options;
  double now_s;
  SkeinScenario *plan; /* with the event's items; its flights are the old ones until the end */
  SkeinWorld *world;
  SkeinTaskList *tasks;
  SkeinDrone *drones; /* one for each operation */
  guint n_drones;
  guint conflicts_before; /* that lay ahead, had no flight changed */
  GHashTable *ports;      /* by id */

  SkeinIndex *sky; /* the traffic, and every drone's route as it now stands */
  SkeinRun joint_run, alone_run;
  SkeinSolver *joint_solver, *alone_solver;
  GData *shared;
  SkeinSolveStats stats;
} SkeinSituation;

/* Applies the event to a copy of @plan, and finds out whom it hits. */
SkeinSituation *skein_situation_new (const SkeinScenario *plan,
                                     const SkeinEvent *event,
                                     const SkeinRerouteOptions *options,
                                     GCancellable *cancellable,
                                     GError **error);
void skein_situation_free (SkeinSituation *situation);

/* Fills in a new array with a route for each task, planned together or each alone,
 * around @fixed. Free it with skein_routes_free(). If the run is cancelled all are rejected. */
SkeinRoute *skein_situation_solve (SkeinSituation *situation,
                                   gboolean alone,
                                   const SkeinTask *tasks,
                                   guint n_tasks,
                                   const SkeinIndex *fixed);

/* Gives @drone a new route, which is taken, and enters it in the sky. */
void skein_situation_set_route (SkeinSituation *situation, SkeinDrone *drone, SkeinRoute *route);
/* Gives it back its old route and intent. */
void skein_situation_restore (SkeinSituation *situation, SkeinDrone *drone);
/* Takes its route out of the sky, or puts it back. */
void skein_situation_hide (SkeinSituation *situation, const SkeinDrone *drone);
void skein_situation_show (SkeinSituation *situation, const SkeinDrone *drone);

/* Calls @func for the moves in the sky, its own too, that are too near to @drone on a new @track.
 */
gboolean skein_situation_find_conflicts (const SkeinSituation *situation,
                                         const SkeinDrone *drone,
                                         const SkeinTrack *track,
                                         SkeinMoveFunc func,
                                         gpointer data);
gboolean skein_situation_are_in_conflict (const SkeinSituation *situation,
                                          const SkeinDrone *a,
                                          const SkeinDrone *b);
/* Whether no other aircraft is too near to the drone on @track. */
gboolean skein_situation_is_clear (const SkeinSituation *situation,
                                   const SkeinDrone *drone,
                                   const SkeinTrack *track);

void skein_situation_report (const SkeinSituation *situation, double fraction);
/* Whether the run is cancelled or out of time; the latter is noted in the stats. */
gboolean skein_situation_must_stop (SkeinSituation *situation);

static inline guint
skein_drone_get_owner (const SkeinDrone *drone)
{
  return drone->whole_task.owner;
}

static inline double
skein_drone_get_cost_s (const SkeinDrone *drone)
{
  return skein_route_get_cost_s (&drone->intent.route, &drone->intent.task);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinSituation, skein_situation_free)
