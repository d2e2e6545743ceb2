/* Marks the scenario's mistakes on the map.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/map/skein-layer.h"

#define SKEIN_TYPE_LINT_LAYER (skein_lint_layer_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLintLayer, skein_lint_layer, SKEIN, LINT_LAYER, SkeinLayer)
