/* Moves items and their points, with the pointer or the keys, and selects with a rubber band.
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_DRAG_LAYER (skein_drag_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinDragLayer, skein_drag_layer, SKEIN, DRAG_LAYER, SkeinLayer)

/* Ends a drag as if it had not begun. Returns whether there was one. */
gboolean skein_drag_layer_cancel (SkeinDragLayer *self);
