/* Applies an event to a plan in flight. */

#pragma once

#include "pathfinding/skein-plan.h"

typedef enum
{
  SKEIN_STRATEGY_UAVREROUTE,
  SKEIN_STRATEGY_SINGLE_AGENT,
  SKEIN_STRATEGY_REPLAN_SINGLE,
  SKEIN_STRATEGY_REPLAN_GROUPED,
  SKEIN_STRATEGY_REPLAN_ALL,
} SkeinStrategy;

#define SKEIN_N_STRATEGIES 5

/* The defaults of the time limit and of the factor. */
#define SKEIN_REROUTE_LIMIT_S 60
#define SKEIN_REROUTE_FACTOR 1.1

/* Zero is the default of every member. */
typedef struct
{
  SkeinStrategy strategy;
  SkeinSolverOptions solver; /* the planner underneath, and the time limit of the whole */
  double factor;             /* D of online independence detection; 1 is its plain form */
  gboolean nearest_first;    /* divert each drone to its nearest port, as the thesis does */
} SkeinRerouteOptions;

/* Returns a copy of @plan with the event's items added, new flights, all the conflicts that
 * remain, and one more record in its events. It blocks; call it from a worker thread.
 * @summary is nullable. */
SkeinScenario *skein_reroute (const SkeinScenario *plan,
                              const SkeinEvent *event,
                              const SkeinRerouteOptions *options,
                              SkeinPlanSummary *summary,
                              GCancellable *cancellable,
                              GError **error);

/* The ids of the operations whose flights the event hits, as strings in a new array. */
GPtrArray *skein_reroute_find_hit (const SkeinScenario *plan,
                                   const SkeinEvent *event,
                                   GCancellable *cancellable,
                                   GError **error);

/* The document as it was when only its first @n_events had happened, without its conflicts. */
SkeinScenario *skein_reroute_rewind (const SkeinScenario *plan, guint n_events);

/* The name on the command line; a translated title; and a translated line on what it does. */
const char *skein_strategy_get_name (SkeinStrategy strategy);
const char *skein_strategy_get_title (SkeinStrategy strategy);
const char *skein_strategy_get_purpose (SkeinStrategy strategy);
gboolean skein_strategy_from_name (const char *name, SkeinStrategy *strategy, GError **error);
