/* The slippy map: the offline base, tiles over it, and its SkeinLayer children.
 *
 * Signals; those with a `const SkeinPointer *` come from the pointer, or from Space with the
 * keyboard's crosshair:
 *   "view-changed"
 *   "hovered" (pointer)             NULL when it leaves the map
 *   "clicked" (pointer) → handled   a press and release in one place; never a pan. A double
 *                                   click that nobody handles zooms in
 *   "grabbed" (pointer) → handled   a press; a handler that takes it stops the map from panning
 *   "dragged" (pointer)             after a handled "grabbed", once the pointer has really moved
 *   "dropped" (pointer)             after every handled "grabbed"; NULL if it was broken off
 *
 * Properties to bind to, both Pango markup or NULL: "tile-credit" and "tile-problem". */

#pragma once

#include "app/map/skein-view.h"
#include "model/skein-item.h"

#include <shumate/shumate.h>

typedef struct
{
  SkeinVec2 pixel;
  SkeinLonLat position;
  GdkModifierType modifiers;
  guint button;
  guint n_presses; /* 2 for the second click of a double click */
} SkeinPointer;

#define SKEIN_TYPE_MAP (skein_map_get_type ())
G_DECLARE_FINAL_TYPE (SkeinMap, skein_map, SKEIN, MAP, GtkWidget)

/* The item at @pixel, or NULL. It asks the visible layers from the top down. */
const SkeinItem *skein_map_pick (SkeinMap *self, SkeinVec2 pixel);

/* As tile servers count it: each level doubles the scale. It may be fractional. */
double skein_map_get_zoom (SkeinMap *self);

SkeinView skein_map_get_view (SkeinMap *self);

/* A @zoom of NAN keeps the present one. */
void skein_map_go_to (SkeinMap *self, SkeinLonLat centre, double zoom);

void skein_map_zoom_by (SkeinMap *self, double levels);

/* Fits @bounds in the map, clear of the cards in its corners, as soon as it has a size. */
void skein_map_show_bounds (SkeinMap *self, SkeinBounds bounds);

/* For when its size is about to change: fits those bounds again, unless the map has moved since. */
void skein_map_keep_fit (SkeinMap *self);

/* Moves the map only if @position is out of sight. */
void skein_map_reveal (SkeinMap *self, SkeinLonLat position);

/* While the user draws, the pointer is a crosshair, and others leave the pointer alone. */
void skein_map_set_drawing (SkeinMap *self, gboolean drawing);

gboolean skein_map_is_drawing (SkeinMap *self);

/* For a ShumateScale. */
ShumateViewport *skein_map_get_viewport (SkeinMap *self);

/* One pixel the way that @key points; zero if it is no arrow key. */
SkeinVec2 skein_arrow_key_get_direction (guint key);

/* Calls @handler, as for "key-pressed" but with @owner first, for keys that are pressed while the
 * map has the focus and until the GObject @owner goes. */
void skein_map_add_key_handler (SkeinMap *self, GCallback handler, gpointer owner);
