/* The roadmaps of one world, one for each class of aircraft, each built on first use. Any thread
 * may ask for one. */

#pragma once

#include "pathfinding/auto/geometry/skein-roadmap.h"
#include "pathfinding/skein-task.h"

typedef struct _SkeinAtlas SkeinAtlas;

SkeinAtlas *skein_atlas_new (const SkeinWorld *world);
void skein_atlas_free (SkeinAtlas *atlas);

/* The task's own class. */
SkeinSizeClass skein_size_class_of (const SkeinTask *task);
gboolean skein_size_class_equal (SkeinSizeClass a, SkeinSizeClass b);

/* A roadmap that is not exact has more in the way than there is, so it is safe, but proves nothing.
 */
typedef enum
{
  /* In a fleet of very many sizes, that of a class up to 6 % larger; and that of the task's era. */
  SKEIN_FIT_SHARED,
  SKEIN_FIT_OWN_SIZE, /* still that of its era */
  SKEIN_FIT_EXACT,
} SkeinFit;

/* @team, which is nullable, helps to build it. */
const SkeinRoadmap *
skein_atlas_get (SkeinAtlas *atlas, const SkeinTask *task, SkeinFit fit, SkeinTeam *team);

/* The span throughout which zones must be active, for a roadmap of that @fit to take them as
 * permanent. */
SkeinSpan skein_atlas_get_era (const SkeinAtlas *atlas, const SkeinTask *task, SkeinFit fit);
