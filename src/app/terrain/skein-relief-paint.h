/* Hill shading and contours. */

#pragma once

#include "app/map/skein-view.h"
#include "geo/skein-terrain.h"

#include <gtk/gtk.h>

/* Fills the image surface of @cr, with contours labelled in units of @unit_m. For a worker thread.
 */
void skein_relief_paint (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinTerrain *terrain,
                         double unit_m,
                         GCancellable *cancellable);
