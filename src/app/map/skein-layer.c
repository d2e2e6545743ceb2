/* Puts a set of SkeinLayerFuncs on libshumate's stack of layers. */

#include "app/map/skein-map-private.h"

G_DECLARE_FINAL_TYPE (SkeinLayer, skein_layer, SKEIN, LAYER, ShumateLayer)

struct _SkeinLayer
{
  ShumateLayer parent;
  SkeinMap *map;
  const SkeinLayerFuncs *funcs;
  gpointer data;
};

G_DEFINE_FINAL_TYPE (SkeinLayer, skein_layer, SHUMATE_TYPE_LAYER)

static void
skein_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SkeinLayer *self = SKEIN_LAYER (widget);
  SkeinView view = skein_map_get_view (self->map);

  if (view.width > 0 && view.height > 0)
    self->funcs->snapshot (self->data, snapshot, &view);
}

static void
skein_layer_finalize (GObject *object)
{
  SkeinLayer *self = SKEIN_LAYER (object);

  if (self->funcs->free_data != NULL)
    self->funcs->free_data (self->data);
  G_OBJECT_CLASS (skein_layer_parent_class)->finalize (object);
}

static void
skein_layer_class_init (SkeinLayerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_layer_finalize;
  GTK_WIDGET_CLASS (klass)->snapshot = skein_layer_snapshot;
}

static void
skein_layer_init (SkeinLayer *self)
{
}

ShumateLayer *
skein_layer_new (SkeinMap *map, const SkeinLayerFuncs *funcs, gpointer data)
{
  SkeinLayer *self = g_object_new (skein_layer_get_type (), "viewport",
                                   shumate_map_get_viewport (skein_map_get_slippy (map)), NULL);

  self->map = map;
  self->funcs = funcs;
  self->data = data;
  g_signal_connect_object (map, "view-changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return SHUMATE_LAYER (self);
}

gpointer
skein_layer_get_data (GtkWidget *layer)
{
  return SKEIN_LAYER (layer)->data;
}

const SkeinItem *
skein_layer_pick (GtkWidget *layer, const SkeinView *view, SkeinVec2 pixel)
{
  if (!SKEIN_IS_LAYER (layer) || !gtk_widget_get_visible (layer)
      || SKEIN_LAYER (layer)->funcs->pick == NULL)
    return NULL;
  return SKEIN_LAYER (layer)->funcs->pick (SKEIN_LAYER (layer)->data, view, pixel);
}
