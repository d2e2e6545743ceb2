/* What a drone gives up when it cannot have everything, in the order in which it would rather. */

#pragma once

#include "reroute/skein-situation.h"

/* Which of the stops that are left it skips. */
typedef enum
{
  SKEIN_SKIP_NONE,
  SKEIN_SKIP_FEWEST, /* each that it could not fly, given those that it keeps before it */
  SKEIN_SKIP_CLOSED, /* those that a zone is or will be over */
  SKEIN_SKIP_ALL,
} SkeinSkip;

typedef struct
{
  gboolean restarts_service; /* it breaks off its hover, to do it again later */
  SkeinSkip skips;
  gboolean diverts;
  gboolean waits_long; /* longer than its allowed delay */
} SkeinFallback;

#define SKEIN_MAX_FALLBACKS 8

/* The drone's @step-th choice among the @fixed aircraft, and its @intent for that: with no route,
 * and with its own goal even if it diverts. Returns FALSE if that step has none for it; a later one
 * may. */
gboolean skein_fallback_choose (SkeinSituation *situation,
                                SkeinDrone *drone,
                                guint step,
                                const SkeinIndex *fixed,
                                SkeinFallback *fallback,
                                SkeinIntent *intent);

/* Its intent if it skips all the stops that are left. */
SkeinIntent skein_fallback_skip_all (SkeinDrone *drone);

/* Whether @track will do for a drone in the air: a closure reopens soon enough if waiting for it
 * takes no more than the allowed delay. */
gboolean
skein_fallback_accepts (SkeinFallback fallback, const SkeinTask *task, const SkeinTrack *track);
