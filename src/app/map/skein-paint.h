/* What the map's layers draw with. All of it works on any thread. */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-item.h"

#include <gtk/gtk.h>

/* The hues are from Okabe and Ito's set, which colour-blind people can tell apart. */
typedef enum
{
  SKEIN_INK_SEA,
  SKEIN_INK_LAND,
  SKEIN_INK_LINE, /* coasts, borders and the grid */
  SKEIN_INK_TEXT,
  SKEIN_INK_HALO, /* behind text and marks */
  SKEIN_INK_PORT,
  SKEIN_INK_ZONE,
  SKEIN_INK_AIRSPACE, /* a zone of controlled airspace */
  SKEIN_INK_OPERATION,
  SKEIN_INK_TRAFFIC,
  SKEIN_INK_ROUTE,
  SKEIN_INK_CONFLICT,
  SKEIN_INK_SELECTION, /* magenta, as on a pilot's display; no route is ever of that colour */
} SkeinInk;

/* @rgb is 0xRRGGBB. */
GdkRGBA skein_colour_from_rgb (guint32 rgb, double alpha);
/* The colour in the view's style, light or dark. */
GdkRGBA skein_ink (const SkeinView *view, SkeinInk ink, double alpha);
void skein_paint_set_ink (cairo_t *cr, const SkeinView *view, SkeinInk ink, double alpha);
/* A context that covers the view, for a layer that draws on every frame. Destroy it. */
cairo_t *skein_paint_begin (GtkSnapshot *snapshot, const SkeinView *view);

/* The pixels, as SkeinVec2, of the geodesics through @n positions that lie @stride bytes apart. */
GArray *skein_paint_project (const SkeinView *view,
                             gconstpointer positions,
                             gsize stride,
                             guint n,
                             gboolean closed);
GArray *skein_paint_project_waypoints (const SkeinView *view, const GArray *waypoints);
GArray *skein_paint_project_circle (const SkeinView *view, SkeinLonLat centre, double radius_m);
/* An array of such arrays: the outline and the holes. */
GPtrArray *skein_paint_project_zone (const SkeinView *view, const SkeinZone *zone);

/* These add to the path, cut to the view: cairo overflows on far points, and dashes all of a line.
 */
void skein_paint_trace_line (cairo_t *cr, const SkeinView *view, const GArray *pixels);
void skein_paint_trace_ring (cairo_t *cr, const SkeinView *view, const GArray *pixels);
void skein_paint_trace_zone (cairo_t *cr, const SkeinView *view, const SkeinZone *zone);
/* Tints what lies within @radius_m of the line through @pixels, unless that is too narrow to see.
 */
void skein_paint_corridor (cairo_t *cr,
                           const SkeinView *view,
                           const GArray *pixels,
                           double radius_m,
                           GdkRGBA colour);
/* The same for what is kept clear along the whole of @traffic's track. */
void skein_paint_traffic_buffer (cairo_t *cr, const SkeinView *view, const SkeinTraffic *traffic);

/* Strokes and clears the path; solid if @dash_px is 0. */
void skein_paint_stroke (cairo_t *cr, double width_px, double dash_px);
void
skein_paint_dot (cairo_t *cr, const SkeinView *view, SkeinVec2 at, double radius_px, SkeinInk ink);
/* Plain text with a halo, centred on @at. If @taken, of SkeinBox, is given, the label is left out
 * where it would cover one of those boxes, and otherwise adds its own. */
void skein_paint_label (cairo_t *cr,
                        const SkeinView *view,
                        SkeinVec2 at,
                        const char *text,
                        SkeinInk ink,
                        GArray *taken);

/* The least of 1, 2 and 5 times a power of ten that is no less than @least. */
double skein_paint_round_step (double least);

/* How far @point is from the line through @pixels. */
double skein_paint_distance_px (const GArray *pixels, SkeinVec2 point);
