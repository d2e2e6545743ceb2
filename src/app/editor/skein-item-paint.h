/* Draws the scenario's own items. All of it works on any thread. */

#pragma once

#include "app/editor/skein-zone-paint.h"
#include "app/map/skein-view.h"
#include "model/skein-scenario.h"

#include <gtk/gtk.h>

/* The bounds, operations, zones and traffic. @zone_states has a SkeinZoneState for each zone. */
void skein_paint_ground (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinScenario *scenario,
                         const GByteArray *zone_states,
                         GCancellable *cancellable);
/* The ports, and the names of ports, zones and traffic. */
void skein_paint_ports (cairo_t *cr, const SkeinView *view, const SkeinScenario *scenario);

/* An operation is a straight dashed line until it has a route. */
gboolean skein_operation_shows_line (const SkeinScenario *scenario, const SkeinFlight *flight);
