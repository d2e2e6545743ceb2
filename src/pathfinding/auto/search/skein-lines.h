/* The straight ways between the full search's places. Each is surveyed when it is first asked for.
 */

#pragma once

#include "pathfinding/auto/geometry/skein-course.h"
#include "pathfinding/auto/search/skein-places.h"

typedef struct
{
  const SkeinCourse *course;  /* NULL if a wall is in the way */
  const SkeinCourse *rounded; /* NULL until it is needed */
} SkeinLine;

typedef struct
{
  SkeinPlaces *places;
  guint64 *n_steps;  /* the search's, which surveys count towards */
  GHashTable *known; /* by the two places */
} SkeinLines;

void skein_lines_init (SkeinLines *lines, SkeinPlaces *places, guint64 *n_steps);
void skein_lines_clear (SkeinLines *lines);

/* The corners of a wall that is in its way are added to the places. */
SkeinLine *skein_lines_get (SkeinLines *lines, guint from, guint to);
