/* Labelled meridians and parallels over the built-in map. */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_GRID_LAYER (skein_grid_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinGridLayer, skein_grid_layer, SKEIN, GRID_LAYER, SkeinLayer)
