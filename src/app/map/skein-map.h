/* The slippy map: the offline base, tiles over it, and the layers that others add.
 *
 * Signals; those with a `const SkeinPointer *` come from the pointer, or from Space with the
 * keyboard's crosshair:
 *   "view-changed"
 *   "hovered" (pointer)             NULL when it leaves the map
 *   "clicked" (pointer) → handled   a press and release in one place; never a pan. A double
 *                                   click that nobody handles zooms in
 *   "grabbed" (pointer) → handled   a press; a handler that takes it stops the map from panning
 *   "dragged" (pointer)             after a handled "grabbed", once the pointer has really moved
 *   "dropped" (pointer)             after every handled "grabbed"; NULL if it was broken off */

#pragma once

#include "app/map/skein-picture.h"
#include "model/skein-item.h"

#include <adwaita.h>

#define SKEIN_TYPE_MAP (skein_map_get_type ())
G_DECLARE_FINAL_TYPE (SkeinMap, skein_map, SKEIN, MAP, AdwBin)

/* How near a click must be to what it picks. */
#define SKEIN_PICK_PX 8

typedef struct
{
  SkeinVec2 pixel;
  SkeinLonLat position;
  GdkModifierType modifiers;
  guint button;
  guint n_presses; /* 2 for the second click of a double click */
} SkeinPointer;

/* From the bottom up. Of two layers at one depth, the later one lies on top. */
typedef enum
{
  SKEIN_DEPTH_BASE,
  SKEIN_DEPTH_TILES,
  SKEIN_DEPTH_TERRAIN,
  SKEIN_DEPTH_ZONES,
  SKEIN_DEPTH_ROUTES,
  SKEIN_DEPTH_PORTS,
  SKEIN_DEPTH_MARKERS,
  SKEIN_DEPTH_TOOLS,
} SkeinDepth;

typedef struct
{
  /* Nullable. Draws on every frame, beneath the picture. */
  void (*snapshot) (gpointer data, GtkSnapshot *snapshot, const SkeinView *view);
  /* Nullable. The item of the current scenario that is drawn at @pixel, or NULL. */
  const SkeinItem *(*pick) (gpointer data, const SkeinView *view, SkeinVec2 pixel);
  GDestroyNotify free_data; /* nullable */
  /* Nullable. With @draw, the layer has a SkeinPicture of what skein_layer_set_content() gives it.
   */
  SkeinPictureFunc draw;
  GDestroyNotify clear_content;
} SkeinLayerFuncs;

/* @funcs must be static. Returns the layer, which the map owns and redraws when the view changes.
 * Call gtk_widget_queue_draw() on it for other changes; use it with g_signal_connect_object(). */
GtkWidget *
skein_map_add_layer (SkeinMap *self, SkeinDepth depth, const SkeinLayerFuncs *funcs, gpointer data);
gpointer skein_layer_get_data (GtkWidget *layer);
/* As skein_picture_set_content(). */
void skein_layer_set_content (GtkWidget *layer, gpointer content);
/* Asks the visible layers from the top down. */
const SkeinItem *skein_map_pick (SkeinMap *self, SkeinVec2 pixel);

SkeinView skein_map_get_view (SkeinMap *self);
double skein_map_get_zoom (SkeinMap *self);
/* A @zoom of NAN keeps the present one. */
void skein_map_go_to (SkeinMap *self, SkeinLonLat centre, double zoom);
void skein_map_zoom_by (SkeinMap *self, double levels);
/* Fits @bounds in the map, as soon as it has a size. */
void skein_map_show_bounds (SkeinMap *self, SkeinBounds bounds);
/* Moves the map only if @position is out of sight. */
void skein_map_reveal (SkeinMap *self, SkeinLonLat position);

/* While drawing, the pointer is a crosshair. */
void skein_map_set_drawing (SkeinMap *self, gboolean drawing);
/* Shows Pango markup in the map's corner, after the other credits; NULL removes that @name's. */
void skein_map_set_credit (SkeinMap *self, const char *name, const char *markup);
/* The scale and the credits, for the window to place. */
GtkWidget *skein_map_new_scale (SkeinMap *self);
GtkWidget *skein_map_get_credits (SkeinMap *self);
