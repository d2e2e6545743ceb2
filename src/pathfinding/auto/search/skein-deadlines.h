/* Shows that a task cannot keep its times, however it flies between its pads and stops.
 *
 * It goes from place to place at full speed in a straight line, and waits at each only for what is
 * there. No real flight is sooner anywhere, so if this one is too late, all are. */

#pragma once

#include "pathfinding/auto/search/skein-itinerary.h"
#include "pathfinding/auto/search/skein-reservations.h"

/* When the task could be flying the leg. A zone or hovering traffic counts at a place only if it
 * is there for all the time that the drone could be. */
typedef struct
{
  double earliest_s; /* that it can leave the leg's start */
  double latest_s;   /* that it can come to the leg's end */
  double longest_s;  /* that the leg can take */
} SkeinLegTimes;

typedef enum
{
  SKEIN_MISSED_NOTHING,
  SKEIN_MISSED_TAKEOFF,
  SKEIN_MISSED_STOP,
  SKEIN_MISSED_LANDING,
} SkeinMissed;

typedef struct
{
  SkeinMissed missed;
  const SkeinItem *culprit; /* the last that it had to wait for; nullable */
  double until_s;           /* when that is gone; may be infinite */

  /* If nothing is missed. */
  SkeinLegTimes *legs; /* for each leg; in the scratch's arena */
  double soonest_s;    /* no flight lands before this */
} SkeinDeadlines;

SkeinDeadlines skein_deadlines_find (const SkeinReservations *reservations);
