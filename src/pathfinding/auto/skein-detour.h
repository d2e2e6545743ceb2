/* The shortest way between two points, around the walls and any further zones. */

#pragma once

#include "conflict/skein-exit.h"
#include "pathfinding/auto/skein-roadmap.h"

/* One thread's working memory. */
typedef struct _SkeinDetour SkeinDetour;

SkeinDetour *skein_detour_new (void);
void skein_detour_free (SkeinDetour *detour);

/* Returns the path's points, ends included, valid until the next call; or NULL if there is none.
 * The ends must lie outside the zones in @avoid. */
const SkeinVec2 *skein_detour_find (SkeinDetour *detour,
                                    const SkeinRoadmap *roadmap,
                                    SkeinVec2 from,
                                    SkeinVec2 to,
                                    const SkeinAvoid *avoid,
                                    guint *n_points);

/* Whether a drone can fly the segment, past the walls and the zones in @avoid. */
gboolean skein_detour_is_clear (const SkeinRoadmap *roadmap,
                                SkeinVec2 a,
                                SkeinVec2 b,
                                const SkeinAvoid *avoid);
