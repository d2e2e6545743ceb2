/* What the review's layers and charts draw with. */

#pragma once

#include "app/review/skein-route-set.h"

#include <gtk/gtk.h>

/* Adds the vertices from @first to @last, both included, to the path. */
void skein_paint_trace_route (cairo_t *cr,
                              const SkeinView *view,
                              const SkeinRouteSet *set,
                              const SkeinRouteLine *line,
                              guint first,
                              guint last);
/* Strokes a whole line over a halo, so that it stands out from the others. */
void skein_paint_outlined_route (cairo_t *cr,
                                 const SkeinView *view,
                                 const SkeinRouteSet *set,
                                 const SkeinRouteLine *line,
                                 GdkRGBA colour,
                                 double width_px,
                                 double dash_px);
/* Tints the ground that a buffer of @radius_m covers on the line, @during those times. */
void skein_paint_trace_buffer (cairo_t *cr,
                               const SkeinView *view,
                               const SkeinRouteSet *set,
                               const SkeinRouteLine *line,
                               SkeinSpan during,
                               double radius_m,
                               GdkRGBA colour);

/* A small symbol that is drawn once, and then placed as often as needed. */
#define SKEIN_SPRITE_PX 22
/* Returns a context whose origin is the symbol's centre. */
cairo_t *skein_sprite_begin (int scale);
GdkTexture *skein_sprite_finish (cairo_t *cr);
void skein_sprite_place (GdkTexture *sprite, GtkSnapshot *snapshot, SkeinVec2 at);

/* A view of no place, for a chart that borrows the map's inks. */
SkeinView skein_chart_get_view (int width, int height);
/* Small text in the widget's font. @align is the share of its width and height that lies left of
 * and above @at. It is moved to stay within the widget. */
void
skein_chart_write (GtkWidget *widget, cairo_t *cr, SkeinVec2 at, SkeinVec2 align, const char *text);
/* Rules and labels @span in clock time, over the columns from @across.from to @across.until. */
void skein_chart_draw_clock (GtkWidget *widget,
                             cairo_t *cr,
                             const SkeinScenario *scenario,
                             SkeinSpan span,
                             SkeinSpan across,
                             double base_y);
