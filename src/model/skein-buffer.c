/* The fixed sizes of buffers. The geometry is in conflict/. */

#include "model/skein-buffer.h"

#define INTENT_ROOM_HORIZONTAL_M 0.5
#define INTENT_ROOM_VERTICAL_M 0.25
#define INTENT_ROOM_TIME_S 0.5

#define WELL_CLEAR_HORIZONTAL_M 609.6
#define WELL_CLEAR_VERTICAL_M 76.2

SkeinBuffer
skein_buffer_with_intent_room (SkeinBuffer buffer)
{
  if (buffer.is_sphere)
    return buffer;

  buffer.horizontal_m += INTENT_ROOM_HORIZONTAL_M;
  buffer.vertical_m += INTENT_ROOM_VERTICAL_M;
  buffer.time_s += INTENT_ROOM_TIME_S;
  return buffer;
}

SkeinBuffer
skein_buffer_well_clear (void)
{
  return (SkeinBuffer){ .horizontal_m = WELL_CLEAR_HORIZONTAL_M,
                        .vertical_m = WELL_CLEAR_VERTICAL_M };
}

gboolean
skein_buffer_equal (SkeinBuffer a, SkeinBuffer b)
{
  return a.horizontal_m == b.horizontal_m && a.vertical_m == b.vertical_m && a.time_s == b.time_s
         && !a.is_sphere == !b.is_sphere;
}
