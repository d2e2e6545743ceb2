/* The heights along a course: a string pulled taut between the floor and the ceiling, over and
 * under gates. A move's time is convex in its slope, so no other profile is quicker. */

#pragma once

#include "pathfinding/auto/skein-course.h"

/* A stretch of a course that must be flown above or below some height. NULL is the empty list. */
typedef struct _SkeinGate
{
  const struct _SkeinGate *next;
  SkeinSpan at_m;
  double z;
  gboolean pass_above;
  gboolean follows_ground; /* @z is a height above ground, not an altitude */
} SkeinGate;

/* The profile from @from_z to @to_z, in the surveyor's arena; NULL if the gates leave no way.
 * An end that is outside the airspace's band is moved into it. */
const SkeinHeight *skein_heights_find (SkeinSurveyor *surveyor,
                                       const SkeinCourse *course,
                                       double from_z,
                                       double to_z,
                                       const SkeinGate *gates,
                                       guint *n_heights);
