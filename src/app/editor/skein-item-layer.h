/* The scenario's own items. The map has two of these: one beneath the routes, with the bounds,
 * zones, traffic and operations, and one above them, with the ports and the names.
 *
 * Given at construction: "workspace", "above-routes". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_ITEM_LAYER (skein_item_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinItemLayer, skein_item_layer, SKEIN, ITEM_LAYER, SkeinLayer)
