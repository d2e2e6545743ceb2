/* Applies an event to a plan in flight. */

#pragma once

#include "pathfinding/skein-plan.h"
#include "reroute/skein-event-record.h"
#include "reroute/skein-strategy.h"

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
