/* The aircraft that are in the air at the playhead.
 *
 * Given at construction: "review". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_DRONE_LAYER (skein_drone_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinDroneLayer, skein_drone_layer, SKEIN, DRONE_LAYER, SkeinLayer)
