#pragma once

#include "app/map/skein-map.h"

#include <shumate/shumate.h>

#define SKEIN_MIN_ZOOM 2
#define SKEIN_MAX_ZOOM 20

ShumateMap *skein_map_get_slippy (SkeinMap *self);
void skein_map_insert_layer (SkeinMap *self, SkeinDepth depth, ShumateLayer *layer);

/* The parts of the map that have files of their own. */
ShumateLayer *skein_layer_new (SkeinMap *map, const SkeinLayerFuncs *funcs, gpointer data);
/* NULL for a widget that is no such layer. */
const SkeinItem *skein_layer_pick (GtkWidget *layer, const SkeinView *view, SkeinVec2 pixel);
void skein_map_attach_base (SkeinMap *map);
void skein_map_attach_grid (SkeinMap *map);
void skein_map_attach_tiles (SkeinMap *map);
void skein_map_attach_input (SkeinMap *map);
