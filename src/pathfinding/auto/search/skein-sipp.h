/* The full search: safe interval path planning (Phillips and Likhachev, "SIPP: Safe Interval Path
 * Planning for Dynamic Environments", 2011) at any angle, on a graph that grows as it goes.
 *
 * A state is a place, a height, the leg that the task is on, and a stretch of time in which the
 * drone can hover there. From a state it can fly straight to any other place, over or under what
 * lies between, as soon as the way is clear. */

#pragma once

#include "pathfinding/auto/search/skein-findings.h"
#include "pathfinding/auto/search/skein-itinerary.h"

typedef struct
{
  guint max_steps;       /* legs flown and lines of sight tested */
  guint steps_to_better; /* of those, after it has found its first flight */
  double soonest_s;      /* it is known that no flight lands before this */
  const GArray *hints;   /* of SkeinVec2: further places to start with; nullable */
  gboolean is_hasty;     /* any route will do */
} SkeinSippOptions;

/* Offers its route, if it finds one, to @findings. Returns that route's course for each leg, in
 * the scratch's arena, or NULL. They are returned too if it stops so often that it is no cheaper
 * than the best, since the quick try may make more of them. */
const SkeinCourse **skein_sipp (const SkeinReservations *reservations,
                                SkeinSippOptions options,
                                SkeinFindings *findings);
