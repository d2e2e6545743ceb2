/* Sea, land, borders and towns: what shows wherever no tile does. */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_BASE_LAYER (skein_base_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinBaseLayer, skein_base_layer, SKEIN, BASE_LAYER, SkeinLayer)
