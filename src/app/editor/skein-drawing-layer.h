/* Asks the user to draw something on the map, with the pointer or the keyboard.
 *
 * Properties to bind to: "active", "title", "hint" and "can-finish".
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include "app/editor/skein-drawing.h"
#include "app/map/skein-layer.h"

/* @drawing is lent; it is NULL if the user cancelled, or another request took this one's place.
 * Called once for each request, unless the window closes first. It may ask again. */
typedef void (*SkeinDrawingFunc) (const SkeinDrawing *drawing, gpointer data);

#define SKEIN_TYPE_DRAWING_LAYER (skein_drawing_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinDrawingLayer, skein_drawing_layer, SKEIN, DRAWING_LAYER, SkeinLayer)

/* Ends the drawing with nothing. It does nothing if none is asked for. */
void skein_drawing_layer_cancel (SkeinDrawingLayer *self);

/* Ends a polygon or a track where it is, or flies a trip back to its start, if it has the points.
 */
void skein_drawing_layer_finish (SkeinDrawingLayer *self);

/* The same, but only for a polygon or a track. One that lacks nothing but Enter looks finished, so
 * a user who turns to something else counts on flights keeping clear of it. */
void skein_drawing_layer_keep_outline (SkeinDrawingLayer *self);

/* Asks the user to draw, in place of any earlier request, whose outline is kept. @title, such as
 * "Closure", heads the hint of what to do next. */
void skein_drawing_layer_ask (SkeinDrawingLayer *self,
                              SkeinDrawingKind kind,
                              const char *title,
                              SkeinDrawingFunc done,
                              gpointer data);
