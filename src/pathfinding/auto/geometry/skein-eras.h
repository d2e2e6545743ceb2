/* An *era* is a long stretch of time throughout which many timed zones are active. A flight within
 * it can take them as permanent, which is far quicker than asking at each step whether they still
 * are, and is always safe. */

#pragma once

#include "pathfinding/skein-task.h"

/* Of SkeinSpan, in order; a few at most. No flight begins before @from_s. */
GArray *skein_eras_find (const SkeinWorld *world, double from_s);

/* The one of @eras that the task sets out in, if enough of it is left; else NULL. */
const SkeinSpan *skein_eras_choose (const GArray *eras, const SkeinTask *task);
