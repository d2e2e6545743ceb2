/* The conflicts, and the name of the hovered route.
 *
 * Given at construction: "review", "map". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_MARKER_LAYER (skein_marker_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinMarkerLayer, skein_marker_layer, SKEIN, MARKER_LAYER, SkeinLayer)
