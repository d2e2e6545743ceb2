/* The map's scale, and the position under the pointer.
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_MAP_READOUT (skein_map_readout_get_type ())
G_DECLARE_FINAL_TYPE (SkeinMapReadout, skein_map_readout, SKEIN, MAP_READOUT, GtkBox)
