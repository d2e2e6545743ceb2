/* The search for one drone's flight among the others.
 *
 * It flies the ideal sketch, finds what first hinders it, and tries each remedy for that: over,
 * under, aside, around, another pad, a later start, a hover. Sketches are taken up in order of
 * cost, plus a share of the time that is not yet known to be clear. */

#pragma once

#include "pathfinding/auto/skein-roadmap.h"
#include "pathfinding/skein-solver.h"

typedef struct _SkeinSearch SkeinSearch;

#define SKEIN_CLAIMS_PER_TASK 3

/* The aircraft to keep clear of. Each index is nullable. */
typedef struct
{
  const SkeinIndex *fixed; /* owners are the world's */
  const SkeinIndex *fleet; /* owners index @tasks */
  const SkeinIndex *newly; /* owners index @members, which index @tasks */
  const guint *members;
  /* Places to keep out of in cruise, if that comes cheap; owners are those of @tasks, times
   * SKEIN_CLAIMS_PER_TASK. */
  const SkeinIndex *claims;
  const SkeinTask *tasks;
  SkeinMoveFunc ignores; /* moves in @fleet that do not count; nullable */
  gpointer ignores_data;
} SkeinSky;

/* How long after a task's departure the last drone in a queue took off from its start, and landed
 * at its goal. Each is 0 if there is no queue. */
typedef struct
{
  double takeoff_s, landing_s;
} SkeinQueueEnds;

typedef struct
{
  double greed; /* the share at first; it doubles every few steps, so that the search ends */
  guint max_steps;
  double max_cost_s;
  gboolean insists; /* on failure, start afresh at later and later times, and give the reason */
  /* If positive, cruise clear of the floor, where others must take off, serve and land. It is
   * the length of the climb, in heights climbed. */
  double ramp;
  SkeinQueueEnds queues; /* where to insist first */
} SkeinEffort;

/* One thread's working memory. */
SkeinSearch *skein_search_new (const SkeinRun *run, SkeinAtlas *atlas);
void skein_search_free (SkeinSearch *search);

/* Fills in the empty @route, and returns whether it is flown. */
gboolean skein_search_run (SkeinSearch *search,
                           const SkeinTask *task,
                           const SkeinSky *sky,
                           SkeinEffort effort,
                           SkeinRoute *route);

/* Whether the last search met any aircraft. */
gboolean skein_search_met_aircraft (const SkeinSearch *search);
/* The shortest flight that it tried, from take-off to landing. */
double skein_search_get_ideal_s (const SkeinSearch *search);
/* Whether it ran out of steps and had to start later. */
gboolean skein_search_was_held_up (const SkeinSearch *search);
/* The sketches taken up since the last call. */
guint64 skein_search_take_steps (SkeinSearch *search);
