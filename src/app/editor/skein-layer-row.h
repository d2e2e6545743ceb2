/* One import: where it came from, and what can be done with it.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"
#include <gtk/gtk.h>

#define SKEIN_TYPE_LAYER_ROW (skein_layer_row_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLayerRow, skein_layer_row, SKEIN, LAYER_ROW, GtkBox)

/* @layer is one of the current scenario's. The row must be in a popover. */
void skein_layer_row_show (SkeinLayerRow *self, const SkeinImportLayer *layer);
