/* Draws the scenario's own items. All of it works on any thread. */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-scenario.h"

#include <gtk/gtk.h>

typedef enum
{
  SKEIN_ZONE_ACTIVE,
  SKEIN_ZONE_TIMED, /* upcoming, or with no playhead, active at times */
  SKEIN_ZONE_LIFTED,
} SkeinZoneState;

/* The bounds, operations, zones and traffic. @zone_states has a SkeinZoneState for each zone. */
void skein_paint_ground (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinScenario *scenario,
                         const GByteArray *zone_states,
                         GCancellable *cancellable);
/* The ports, and the names of ports, zones and traffic. */
void skein_paint_ports (cairo_t *cr, const SkeinView *view, const SkeinScenario *scenario);

/* The zone's box in pixels. */
SkeinBox skein_paint_locate_zone (const SkeinView *view, const SkeinZone *zone);
/* An operation is a straight dashed line until it has a route. */
gboolean skein_operation_shows_line (const SkeinScenario *scenario, const SkeinFlight *flight);
