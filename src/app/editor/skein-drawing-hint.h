/* Guides the user through a drawing, with Finish and Stop.
 *
 * Given at construction: "drawing-layer". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_DRAWING_HINT (skein_drawing_hint_get_type ())
G_DECLARE_FINAL_TYPE (SkeinDrawingHint, skein_drawing_hint, SKEIN, DRAWING_HINT, GtkBox)
