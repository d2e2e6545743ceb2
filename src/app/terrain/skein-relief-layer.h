/* The scenario's terrain.
 *
 * Property to bind to: "credit", Pango markup that names its source, or NULL.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_RELIEF_LAYER (skein_relief_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinReliefLayer, skein_relief_layer, SKEIN, RELIEF_LAYER, SkeinLayer)
