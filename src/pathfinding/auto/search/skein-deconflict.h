/* Finds heights at which a leg passes over or under whatever is in its way at that time.
 *
 * An aircraft that the leg meets, seen from above, takes up a stretch of the course and a range of
 * heights, just as a building does. So it becomes one more block for the profile. */

#pragma once

#include "pathfinding/auto/search/skein-leg.h"
#include "pathfinding/auto/search/skein-reservations.h"

/* What holds a leg up. */
typedef struct
{
  SkeinEncounter encounter; /* has no culprit if it is a permanent zone along the course */
  double at_m;              /* where the leg comes to it */
  double delay_s;           /* how much later it would have to come there; may be infinite */
} SkeinHoldUp;

typedef struct
{
  SkeinTrack track; /* empty if no heights will do */
  /* If there is no track, why. If there is one, the first conflict that it had to avoid; that has
   * no delay if there was none. */
  SkeinHoldUp hold_up;
  double plain_s; /* how long the leg would have lasted with nothing to avoid */
} SkeinDeconflicted;

/* @lift_m, if positive, is how far over the floor to cruise, to leave room there for others. */
SkeinDeconflicted
skein_deconflict (const SkeinReservations *reservations, const SkeinLeg *leg, double lift_m);
