/* The quick try: keeps to an itinerary's courses, and chooses the pads, the times and the heights.
 *
 * It is a best-first search from stop to stop. A leg that no heights can clear tells where it is
 * held up and for how long, and that wait is tried on the ground, at the stop before, and just
 * short of the place. A timed wall is also gone round. Failing shows nothing. */

#pragma once

#include "pathfinding/auto/search/skein-findings.h"
#include "pathfinding/auto/search/skein-itinerary.h"

typedef struct
{
  guint max_legs;   /* that it may try to fly */
  gboolean insists; /* out of legs, it starts afresh at later and later times */
  double lift_m;    /* see skein_deconflict() */
} SkeinScheduleOptions;

/* Offers its route, if it finds one, to @findings. */
void skein_schedule (const SkeinReservations *reservations,
                     SkeinItinerary *itinerary,
                     SkeinScheduleOptions options,
                     SkeinFindings *findings);
