/* A zone's outline as GIS formats want it. */

#pragma once

#include "geo/skein-outline.h"
#include "model/skein-item.h"

/* A new list of polygons, as skein_polygon_flatten() makes them. */
GPtrArray *skein_zone_dup_polygons (const SkeinZone *zone);
