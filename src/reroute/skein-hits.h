/* Finds the drones that an event hits, and why. */

#pragma once

#include "base/skein-parallel.h"
#include "model/skein-event.h"
#include "reroute/skein-drone.h"

/* Marks those of @drones, one for each operation, that need a new route, and gives emergencies
 * their right of way. @world has the event's items, after the @n_old of each kind that were there
 * before. @routes holds the rests of the old routes, those that cannot change last, and then the
 * traffic. Returns how many conflicts lie ahead. */
guint skein_hits_find (const SkeinWorld *world,
                       const SkeinEvent *event,
                       const guint *n_old,
                       const SkeinIndex *routes,
                       SkeinDrone *drones,
                       SkeinTeam *team);
