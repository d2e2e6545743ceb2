/* Transverse Mercator on WGS 84, with true scale on the meridian of its centre.
 *
 * This is Krüger's series (Karney, "Transverse Mercator with an accuracy of a few nanometers",
 * 2011). PROJ has the same one, but setting PROJ up takes longer than planning a small fleet,
 * and its objects cannot be shared between threads. The tests hold the two together. */

#pragma once

#include "geo/skein-geodesy.h"
#include "geo/skein-vec.h"

typedef struct
{
  SkeinLonLat centre;
  double centre_northing_m;
} SkeinProjection;

SkeinProjection skein_projection_at (SkeinLonLat centre);
/* Metres east and north of the centre. */
SkeinVec2 skein_project (const SkeinProjection *projection, SkeinLonLat position);
SkeinLonLat skein_unproject (const SkeinProjection *projection, SkeinVec2 point);

/* Into how many equal parts the line from @a to @b must be cut for each to stay within a few
 * millimetres of the geodesic between its ends. Within a city it is 1. */
guint skein_projection_count_parts (SkeinVec2 a, SkeinVec2 b);
