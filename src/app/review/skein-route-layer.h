/* The routes that pass the review's filter.
 *
 * Given at construction: "review". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_ROUTE_LAYER (skein_route_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinRouteLayer, skein_route_layer, SKEIN, ROUTE_LAYER, SkeinLayer)
