/* The one test of aircraft against aircraft: exact, in continuous time.
 *
 * A *separation* is the sum of two aircraft's buffers. It is a sphere only if both are. */

#pragma once

#include "conflict/skein-track.h"
#include "model/skein-buffer.h"

/* How two moves come too near. With a margin in time, the two aircraft are compared at different
 * moments, so each has times of its own. */
typedef struct
{
  double distance_m;      /* the least: between the centres for spheres, and else horizontal */
  double time_s;          /* when the first aircraft is there */
  SkeinSpan during;       /* while the first is too near to the second */
  SkeinSpan other_during; /* while the second is too near to the first */
} SkeinApproach;

static inline SkeinBuffer
skein_separation_between (SkeinBuffer a, SkeinBuffer b)
{
  return (SkeinBuffer){ .horizontal_m = a.horizontal_m + b.horizontal_m,
                        .vertical_m = a.vertical_m + b.vertical_m,
                        .time_s = a.time_s + b.time_s,
                        .is_sphere = a.is_sphere && b.is_sphere };
}

/* The same for two drones of one plan. Typed ones leave room for their intents besides. */
static inline SkeinBuffer
skein_separation_between_drones (SkeinBuffer a, SkeinBuffer b)
{
  if (a.is_sphere || b.is_sphere)
    return skein_separation_between (a, b);
  return skein_separation_between (skein_buffer_with_intent_room (a),
                                   skein_buffer_with_intent_room (b));
}

/* @buffer with @by_m, which may be negative, added all round. */
static inline SkeinBuffer
skein_buffer_grow (SkeinBuffer buffer, double by_m)
{
  buffer.horizontal_m += by_m;
  buffer.vertical_m += by_m;
  return buffer;
}

/* Whether the steady moves from @a0 to @a1 and from @b0 to @b1 lose their @separation. Moves
 * without a margin in time that share only an instant do not. A cylinder's vertical_m may be
 * infinite. @approach is nullable. */
gboolean skein_moves_conflict (const SkeinPoint *a0,
                               const SkeinPoint *a1,
                               const SkeinPoint *b0,
                               const SkeinPoint *b1,
                               SkeinBuffer separation,
                               SkeinApproach *approach);

/* The @delays of the first move, early ones negative, at which the two would conflict. They form
 * one interval, since the set of places and times that are too near is convex. Returns FALSE if
 * there are none. */
gboolean skein_moves_find_delays (const SkeinPoint *a0,
                                  const SkeinPoint *a1,
                                  const SkeinPoint *b0,
                                  const SkeinPoint *b1,
                                  SkeinBuffer separation,
                                  SkeinSpan *delays);

/* Whether two tracks conflict, each of which stays on its last point for a while. */
gboolean skein_tracks_conflict (const SkeinTrack *a,
                                double a_stays_s,
                                const SkeinTrack *b,
                                double b_stays_s,
                                SkeinBuffer separation);
