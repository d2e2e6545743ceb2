/* Puts a set of SkeinLayerFuncs on libshumate's stack of layers. */

#include "app/map/skein-map-private.h"

G_DECLARE_FINAL_TYPE (SkeinLayer, skein_layer, SKEIN, LAYER, ShumateLayer)

struct _SkeinLayer
{
  ShumateLayer parent;
  SkeinMap *map;
  const SkeinLayerFuncs *funcs;
  gpointer data;
  SkeinPicture *picture; /* nullable */
};

G_DEFINE_FINAL_TYPE (SkeinLayer, skein_layer, SHUMATE_TYPE_LAYER)

static void
skein_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SkeinLayer *self = SKEIN_LAYER (widget);
  SkeinView view = skein_map_get_view (self->map);

  if (view.width == 0 || view.height == 0)
    return;
  if (self->funcs->snapshot != NULL)
    self->funcs->snapshot (self->data, snapshot, &view);
  if (self->picture != NULL)
    skein_picture_snapshot (self->picture, snapshot, &view);
}

static void
skein_layer_finalize (GObject *object)
{
  SkeinLayer *self = SKEIN_LAYER (object);

  g_clear_object (&self->picture);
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
  if (funcs->draw != NULL)
    self->picture = skein_picture_new (GTK_WIDGET (self), funcs->draw, funcs->clear_content);
  g_signal_connect_object (map, "view-changed", G_CALLBACK (gtk_widget_queue_draw), self,
                           G_CONNECT_SWAPPED);
  return SHUMATE_LAYER (self);
}

gpointer
skein_layer_get_data (GtkWidget *layer)
{
  return SKEIN_LAYER (layer)->data;
}

void
skein_layer_set_content (GtkWidget *layer, gpointer content)
{
  skein_picture_set_content (SKEIN_LAYER (layer)->picture, content);
}

const SkeinItem *
skein_layer_pick (GtkWidget *layer, const SkeinView *view, SkeinVec2 pixel)
{
  if (!SKEIN_IS_LAYER (layer) || !gtk_widget_get_visible (layer)
      || SKEIN_LAYER (layer)->funcs->pick == NULL)
    return NULL;
  return SKEIN_LAYER (layer)->funcs->pick (SKEIN_LAYER (layer)->data, view, pixel);
}
