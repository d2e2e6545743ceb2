/* The quickest heights along a course: over or under each block, and a string pulled taut. */

#pragma once

#include "pathfinding/auto/geometry/skein-corridor.h"
#include "pathfinding/auto/geometry/skein-scratch.h"

/* x is the distance along the course, from 0 to its length, and y the altitude. */
typedef struct
{
  const SkeinVec2 *bends; /* in the scratch's arena; NULL if there is no way */
  guint n_bends;
  double reached_m; /* if there is none, how far one can get */
} SkeinProfile;

/* From the altitude @from_z to @to_z. An end that is not in the free space is replaced by the best
 * one that is, straight above or below; whether that is a clear way is the caller's to test. */
SkeinProfile
skein_profile_find (SkeinScratch *scratch, const SkeinSection *section, double from_z, double to_z);
