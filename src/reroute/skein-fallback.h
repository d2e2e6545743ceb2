/* What a drone gives up when it cannot have everything, in the order in which it would rather. */

#pragma once

#include "reroute/skein-situation.h"

typedef struct
{
  gboolean restarts_service; /* it breaks off its service, to do it again later */
  gboolean skips_service;
  gboolean diverts;
  gboolean waits_long; /* longer than its allowed delay */
} SkeinFallback;

#define SKEIN_MAX_FALLBACKS 7

/* The drone's @step-th choice. Returns FALSE if that step has none for it; a later one may. Steps
 * mean the same for all drones, so that those which divert do so together. */
gboolean skein_fallback_choose (const SkeinSituation *situation,
                                const SkeinDrone *drone,
                                guint step,
                                SkeinFallback *fallback);

/* With no route, and with the drone's own goal even if it diverts. */
SkeinIntent skein_fallback_make_intent (const SkeinDrone *drone, SkeinFallback fallback);

/* Whether @track will do for a drone in the air: a closure reopens soon enough if waiting for it
 * takes no more than the allowed delay. */
gboolean
skein_fallback_accepts (SkeinFallback fallback, const SkeinTask *task, const SkeinTrack *track);
