/* What the event being prepared would bring.
 *
 * Given at construction: "what-if". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_WHAT_IF_LAYER (skein_what_if_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWhatIfLayer, skein_what_if_layer, SKEIN, WHAT_IF_LAYER, SkeinLayer)
