/* A sheet that is drawn on the map. Derive from it, and add it as a child of the SkeinMap in
 * ui/skein-window.ui; later children lie on top.
 *
 * The layer is redrawn when the view changes. Call gtk_widget_queue_draw() for other changes. It
 * gets no pointer events: observe the map's signals instead. */

#pragma once

#include "app/map/skein-picture.h"
#include "model/skein-item.h"

#include <shumate/shumate.h>

#define SKEIN_TYPE_LAYER (skein_layer_get_type ())
G_DECLARE_DERIVABLE_TYPE (SkeinLayer, skein_layer, SKEIN, LAYER, GtkWidget)

/* Every member is optional. */
struct _SkeinLayerClass
{
  GtkWidgetClass parent_class;

  /* Draws on every frame, beneath the picture. It must take no more than a few milliseconds. */
  void (*snapshot) (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view);
  /* The item of the current scenario that is drawn at @pixel, or NULL. */
  const SkeinItem *(*pick) (SkeinLayer *layer, const SkeinView *view, SkeinVec2 pixel);
  /* Draws what skein_layer_set_content() gave, on a worker thread; see skein-picture.h. */
  SkeinPictureFunc draw;
  GDestroyNotify clear_content;
};

/* For a layer with `draw`; as skein_picture_set_content(). */
void skein_layer_set_content (SkeinLayer *self, gpointer content);

/* For the map. */
void skein_layer_set_viewport (SkeinLayer *self, ShumateViewport *viewport);
const SkeinItem *skein_layer_pick (SkeinLayer *self, const SkeinView *view, SkeinVec2 pixel);
/* What @viewport shows in a widget of @widget's size. */
SkeinView skein_view_from_viewport (ShumateViewport *viewport, GtkWidget *widget);
