/* Joins the model's zones to geo/skein-outline.h, which lies below the model and knows no zone. */

#include "formats/io/skein-zone-outline.h"

GPtrArray *
skein_zone_dup_polygons (const SkeinZone *zone)
{
  g_return_val_if_fail (zone != NULL, NULL);

  if (skein_zone_is_circle (zone))
    return skein_circle_flatten (zone->centre, zone->radius_m);
  return skein_polygon_flatten (zone->rings);
}
