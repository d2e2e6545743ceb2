/* The base of the map's layers. Each is as large as the map and shares its viewport, so it can work
 * out the view without knowing the map. */

#include "app/map/skein-layer.h"

#include <adwaita.h>

typedef struct
{
  ShumateViewport *viewport; /* NULL until it is on a map */
  SkeinPicture *picture;     /* NULL until it has had content */
} SkeinLayerPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SkeinLayer, skein_layer, GTK_TYPE_WIDGET)

SkeinView
skein_view_from_viewport (ShumateViewport *viewport, GtkWidget *widget)
{
  ShumateLocation *centre = SHUMATE_LOCATION (viewport);

  return (SkeinView){
    .centre = skein_mercator ((SkeinLonLat){ shumate_location_get_longitude (centre),
                                             shumate_location_get_latitude (centre) }),
    .world_px = SKEIN_TILE_PX * exp2 (shumate_viewport_get_zoom_level (viewport)),
    .width = gtk_widget_get_width (widget),
    .height = gtk_widget_get_height (widget),
    .dark = adw_style_manager_get_dark (adw_style_manager_get_default ()),
  };
}

void
skein_layer_set_content (SkeinLayer *self, gpointer content)
{
  g_return_if_fail (SKEIN_IS_LAYER (self));

  SkeinLayerPrivate *priv = skein_layer_get_instance_private (self);
  SkeinLayerClass *klass = SKEIN_LAYER_GET_CLASS (self);

  g_return_if_fail (klass->draw != NULL);

  if (priv->picture == NULL)
    priv->picture = skein_picture_new (GTK_WIDGET (self), klass->draw, klass->clear_content);
  skein_picture_set_content (priv->picture, content);
}

void
skein_layer_set_viewport (SkeinLayer *self, ShumateViewport *viewport)
{
  g_return_if_fail (SKEIN_IS_LAYER (self));

  SkeinLayerPrivate *priv = skein_layer_get_instance_private (self);

  g_set_object (&priv->viewport, viewport);
}

const SkeinItem *
skein_layer_pick (SkeinLayer *self, const SkeinView *view, SkeinVec2 pixel)
{
  g_return_val_if_fail (SKEIN_IS_LAYER (self), NULL);

  SkeinLayerClass *klass = SKEIN_LAYER_GET_CLASS (self);

  if (klass->pick == NULL || !gtk_widget_get_visible (GTK_WIDGET (self)))
    return NULL;
  return klass->pick (self, view, pixel);
}

static void
skein_layer_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SkeinLayer *self = SKEIN_LAYER (widget);
  SkeinLayerPrivate *priv = skein_layer_get_instance_private (self);
  SkeinLayerClass *klass = SKEIN_LAYER_GET_CLASS (self);
  SkeinView view = skein_view_from_viewport (priv->viewport, widget);

  if (view.width == 0 || view.height == 0)
    return;
  if (klass->snapshot != NULL)
    klass->snapshot (self, snapshot, &view);
  if (priv->picture != NULL)
    skein_picture_snapshot (priv->picture, snapshot, &view);
}

static void
skein_layer_dispose (GObject *object)
{
  SkeinLayerPrivate *priv = skein_layer_get_instance_private (SKEIN_LAYER (object));

  g_clear_object (&priv->picture);
  g_clear_object (&priv->viewport);

  G_OBJECT_CLASS (skein_layer_parent_class)->dispose (object);
}

static void
skein_layer_class_init (SkeinLayerClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = skein_layer_dispose;
  GTK_WIDGET_CLASS (klass)->snapshot = skein_layer_snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void
skein_layer_init (SkeinLayer *self)
{
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
}
