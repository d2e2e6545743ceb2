/* Takes bends out of a line, where that saves more time in turns than it adds in distance. It
 * serves both a course, seen from above, and a profile, seen from the side. */

#pragma once

#include "geo/skein-vec.h"

typedef struct
{
  /* The time that the segment takes, or INFINITY if it is not clear. @is_tested is FALSE for one
   * that is known to be clear. */
  double (*time_s) (SkeinVec2 a, SkeinVec2 b, gboolean is_tested, gpointer data);
  gpointer data;
  double bend_s; /* what it is worth to have one bend less */
} SkeinSimplifier;

/* Changes @points in place, keeping the ends, and returns their new number. */
guint skein_simplify (const SkeinSimplifier *simplifier, SkeinVec2 *points, guint count);
