/* The one test of aircraft against zone: exact in time and in the plane. Heights above ground
 * are as exact as the ground's profile. */

#pragma once

#include "geo/skein-ground.h"
#include "geo/skein-shape.h"
#include "model/skein-buffer.h"
#include "model/skein-item.h"

/* A zone in the planning plane. */
typedef struct
{
  SkeinZone *zone;
  SkeinShape shape;
  GArray *windows; /* of SkeinSpan, sorted and disjoint */
  /* Heights above the ground that it takes up everywhere in its outline, and somewhere. They differ
   * where a limit above sea level meets terrain. The first may be empty. */
  SkeinSpan sure_heights_m, heights_m;
} SkeinVolume;

void skein_volume_init (SkeinVolume *volume, const SkeinZone *zone, const SkeinGround *ground);
void skein_volume_clear (SkeinVolume *volume);

/* The altitude of a floor or ceiling over ground at @ground_m; @unlimited_m if it has none. */
static inline double
skein_level_altitude_m (const SkeinLevel *level, double ground_m, double unlimited_m)
{
  if (level->reference == SKEIN_LEVEL_NONE)
    return unlimited_m;
  return level->height_m + (level->reference == SKEIN_LEVEL_AGL ? ground_m : 0);
}

/* The heights above the ground that the zone takes up wherever the ground is within @ground_m, if
 * @is_sure; or else anywhere that it is. */
SkeinSpan
skein_volume_find_heights (const SkeinVolume *volume, SkeinSpan ground_m, gboolean is_sure);

/* The first active window that overlaps @during, or NULL. */
const SkeinSpan *skein_volume_find_window (const SkeinVolume *volume, SkeinSpan during);

/* The distance from @point to the zone, active or not; @limit_m if that is less. */
double skein_volume_distance_m (const SkeinVolume *volume,
                                const SkeinGround *ground,
                                SkeinPoint point,
                                double limit_m);

/* Whether the @buffer around @point reaches into the zone, active or not. */
gboolean skein_volume_touches (const SkeinVolume *volume,
                               const SkeinGround *ground,
                               SkeinPoint point,
                               SkeinBuffer buffer);

/* Replaces @spans with the sorted, disjoint times at which the @buffer, on the move from @a to @b,
 * reaches into the zone, active or not. */
void skein_volume_find_near (const SkeinVolume *volume,
                             const SkeinGround *ground,
                             SkeinPoint a,
                             SkeinPoint b,
                             SkeinBuffer buffer,
                             GArray *spans);

/* The same for the times at which it is active, or is within the buffer's margin in time of
 * being so. Returns whether there are any. */
gboolean skein_volume_find_intrusions (const SkeinVolume *volume,
                                       const SkeinGround *ground,
                                       SkeinPoint a,
                                       SkeinPoint b,
                                       SkeinBuffer buffer,
                                       GArray *spans);

static inline gboolean
skein_volume_is_active_throughout (const SkeinVolume *volume, SkeinSpan during)
{
  const SkeinSpan *window =
      skein_volume_find_window (volume, (SkeinSpan){ during.from, during.from + 1 });

  return window != NULL && window->from <= during.from && window->until >= during.until;
}
