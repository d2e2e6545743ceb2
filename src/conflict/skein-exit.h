/* Straight ways out of zones. */

#pragma once

#include "conflict/skein-world.h"

/* A list of zones by their index in the world; NULL is the empty one. */
typedef struct _SkeinAvoid
{
  const struct _SkeinAvoid *next;
  guint volume;
} SkeinAvoid;

gboolean skein_avoid_contains (const SkeinAvoid *avoid, guint volume);

/* A way out ends this far beyond the clearance, which leaves room to wait there. */
#define SKEIN_EXIT_BEYOND_M 1.0

/* How far a drone must go along the unit vector @heading to be @clearance_m from all the @zones,
 * as seen from above. @spans is scratch. */
double skein_exit_find_distance_m (const SkeinWorld *world,
                                   const SkeinAvoid *zones,
                                   SkeinVec2 from,
                                   SkeinVec2 heading,
                                   double clearance_m,
                                   GArray *spans);

/* The least such distance that ends in bounds and meets no wall, and its @heading; infinite if
 * there is none. */
double skein_exit_find_nearest_m (const SkeinWorld *world,
                                  const SkeinAvoid *zones,
                                  SkeinVec2 from,
                                  double clearance_m,
                                  GArray *spans,
                                  SkeinVec2 *heading);
