/* The selected routes, the hovered one, and the one that the selected flight is in conflict with.
 *
 * Given at construction: "review". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_HIGHLIGHT_LAYER (skein_highlight_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinHighlightLayer,
                      skein_highlight_layer,
                      SKEIN,
                      HIGHLIGHT_LAYER,
                      SkeinLayer)
