/* The room that an aircraft keeps to itself: a sphere, or a cylinder with a margin in time.
 *
 * A cylinder says how far to the side, above or below, and how early or late the aircraft may
 * be, its own size included. Two aircraft conflict if, at times no further apart than the sum of
 * their time_s, they are nearer than both the sum of their horizontal_m and that of their
 * vertical_m. Against a cylinder, a sphere counts as the cylinder around it. Two spheres conflict
 * only if they overlap at one moment. */

#pragma once

#include <glib.h>

typedef struct
{
  double horizontal_m, vertical_m, time_s;
  gboolean is_sphere; /* then both lengths are its radius, and time_s is 0 */
} SkeinBuffer;

static inline SkeinBuffer
skein_buffer_sphere (double radius_m)
{
  return (SkeinBuffer){ .horizontal_m = radius_m, .vertical_m = radius_m, .is_sphere = TRUE };
}

/* What the planner keeps clear for an aircraft against other aircraft. An F3548 intent covers a
 * buffer with a limited number of prisms, which stick out a little; this is the room for that.
 * A sphere stays as it is. */
SkeinBuffer skein_buffer_with_intent_room (SkeinBuffer buffer);

/* "Well clear" of a crewed aircraft, by ASTM F3442: 2,000 ft sideways and 250 ft in height. */
SkeinBuffer skein_buffer_well_clear (void);

gboolean skein_buffer_equal (SkeinBuffer a, SkeinBuffer b);
