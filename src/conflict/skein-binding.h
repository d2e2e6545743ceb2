/* Which zones bind one flight, and where: the exceptions to rule 4.
 *
 * A zone does not bind an operation that has a permit for it. And straight above a raised pad that
 * the flight uses, the zones that end no higher than the pad do not count: they are its building.
 */

#pragma once

#include "conflict/skein-world.h"

typedef struct
{
  const SkeinWorld *world;
  const guint8 *permitted;
  SkeinPoint roofs[2]; /* the raised pads that it uses */
  guint n_roofs;
} SkeinBinding;

/* For the operation @owner, as yet without a roof. */
static inline SkeinBinding
skein_binding_of_operation (const SkeinWorld *world, guint owner)
{
  return (SkeinBinding){ .world = world, .permitted = world->permitted[owner] };
}

/* For its @flight, whose @track is not empty. @ports maps ids to ports. */
SkeinBinding skein_binding_of_flight (const SkeinWorld *world,
                                      GHashTable *ports,
                                      guint owner,
                                      const SkeinFlight *flight,
                                      const SkeinTrack *track);

/* Whether @volume binds the flight on the move from @a to @b. */
gboolean skein_binding_holds (const SkeinBinding *binding,
                              const SkeinVolume *volume,
                              SkeinPoint a,
                              SkeinPoint b);

/* The first zone that binds the flight, and that the move comes too near while it is active; or
 * NULL. */
const SkeinVolume *skein_binding_find_intrusion (const SkeinBinding *binding,
                                                 SkeinPoint a,
                                                 SkeinPoint b,
                                                 SkeinBuffer buffer);

/* The height above the ground of the pads of the port with that @id; 0 for NULL. */
static inline double
skein_ports_get_height_m (GHashTable *ports, const char *id)
{
  const SkeinPort *port = id != NULL ? g_hash_table_lookup (ports, id) : NULL;

  return port != NULL ? port->height_m : 0;
}
