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

/* In a fleet of very many sizes, a task shares the roadmap of a class up to 6 % larger, unless
 * @is_exact. @team, which is nullable, helps to build it. */
const SkeinRoadmap *
skein_atlas_get (SkeinAtlas *atlas, const SkeinTask *task, gboolean is_exact, SkeinTeam *team);
