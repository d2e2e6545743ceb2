/* Outlines what is selected, and shows the handles of a single item.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_SELECTION_LAYER (skein_selection_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinSelectionLayer,
                      skein_selection_layer,
                      SKEIN,
                      SELECTION_LAYER,
                      SkeinLayer)
