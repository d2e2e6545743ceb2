/* The safe intervals of the places that a task cannot do without: when it can take off from each
 * pad, hover at each stop and land on each pad. They are found as they are asked for.
 *
 * Chained together with the legs' usual durations they say how soon the task could land if nothing
 * were in its way between them. That steers the searches past queues without flying into them. */

#pragma once

#include "pathfinding/auto/search/skein-itinerary.h"
#include "pathfinding/auto/search/skein-reservations.h"

#define SKEIN_ANY_PAD G_MAXUINT

typedef struct _SkeinSlots SkeinSlots;

typedef struct
{
  const SkeinReservations *reservations;
  SkeinItinerary *itinerary;
  double deadline_s;        /* the latest that the task could land */
  const SkeinItem *culprit; /* what last made it wait, or NULL */

  /* private */
  SkeinSlots *starts, *stops, *goals;
} SkeinTimetable;

void skein_timetable_init (SkeinTimetable *timetable,
                           const SkeinReservations *reservations,
                           SkeinItinerary *itinerary);

/* Each gives the first time from @time_s on that will do, or INFINITY. */
double skein_timetable_find_takeoff_s (SkeinTimetable *timetable, guint start, double time_s);
double skein_timetable_find_hover_s (SkeinTimetable *timetable, guint stop, double time_s);
/* @time_s is the touchdown on the handiest pad. The result is that on the pad that allows the
 * soonest, whose rank is put in @goal; @except, or %SKEIN_ANY_PAD, is left out. */
double skein_timetable_find_landing_s (SkeinTimetable *timetable,
                                       double time_s,
                                       guint except,
                                       guint *goal);

/* The soonest landing of a flight that would come to the end of @leg at @time_s. @waits_s gets how
 * much of the time until then is spent waiting. */
double
skein_timetable_estimate_s (SkeinTimetable *timetable, guint leg, double time_s, double *waits_s);

/* How long its pads and stops alone would make the task wait. It may be infinite. */
double skein_timetable_find_wait_s (const SkeinReservations *reservations,
                                    SkeinItinerary *itinerary);
