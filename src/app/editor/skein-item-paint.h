/* Draws the scenario's own items. All of it works on any thread. */

#pragma once

#include "app/editor/skein-item-shapes.h"

typedef enum
{
  SKEIN_ZONE_ACTIVE,
  SKEIN_ZONE_TIMED, /* upcoming, or with no playhead, active at times */
  SKEIN_ZONE_LIFTED,
} SkeinZoneState;

typedef struct
{
  SkeinScenario *scenario;
  GByteArray *zone_states; /* a SkeinZoneState for each zone */
} SkeinItemPicture;

/* Each is a SkeinPictureFunc of a SkeinItemPicture: the bounds, zones, traffic and operations,
 * which lie beneath the routes; and the ports and names, which lie above them. */
void
skein_paint_ground (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable);
void
skein_paint_ports (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable);

/* The zone's box in pixels. */
SkeinBox skein_paint_locate_zone (const SkeinView *view, const SkeinZone *zone);
/* An operation is a straight dashed line until it has a route. */
gboolean skein_operation_shows_line (const SkeinScenario *scenario, const SkeinFlight *flight);
