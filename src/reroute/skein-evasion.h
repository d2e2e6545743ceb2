/* Evasive manoeuvres, for a drone that has no route clear of other aircraft. */

#pragma once

#include "reroute/skein-harm.h"

/* Straight dashes from the airborne task's origin, each to where the @threats leave it alone for a
 * moment. They may enter zones. Returns up to @max_count as SkeinTrack, the least harmful first.
 * Each begins with the task's lead. */
GArray *skein_evasion_list (const SkeinWorld *world,
                            const SkeinTask *task,
                            const SkeinIndex *threats,
                            guint max_count);
