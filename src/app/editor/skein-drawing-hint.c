/* The card over the map that says what to click next. It mirrors the drawing layer's properties. */

#include "app/editor/skein-drawing-hint.h"

#include "app/editor/skein-drawing-layer.h"
#include "app/widgets/skein-params.h"

struct _SkeinDrawingHint
{
  GtkBox parent_instance;

  SkeinDrawingLayer *drawing_layer;

  /* From the template. */
  GtkWidget *title;
  GtkWidget *hint;
  GtkWidget *finish;

  GBindingGroup *bindings;
};

enum
{
  PROP_0,
  PROP_DRAWING_LAYER,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinDrawingHint, skein_drawing_hint, GTK_TYPE_BOX)

static void
on_finish_clicked (SkeinDrawingHint *self)
{
  skein_drawing_layer_finish (self->drawing_layer);
}

static void
on_cancel_clicked (SkeinDrawingHint *self)
{
  skein_drawing_layer_cancel (self->drawing_layer);
}

static void
skein_drawing_hint_constructed (GObject *object)
{
  SkeinDrawingHint *self = SKEIN_DRAWING_HINT (object);

  G_OBJECT_CLASS (skein_drawing_hint_parent_class)->constructed (object);

  self->bindings = g_binding_group_new ();
  g_binding_group_bind (self->bindings, "active", self, "visible", G_BINDING_SYNC_CREATE);
  g_binding_group_bind (self->bindings, "title", self->title, "label", G_BINDING_SYNC_CREATE);
  g_binding_group_bind (self->bindings, "hint", self->hint, "label", G_BINDING_SYNC_CREATE);
  g_binding_group_bind (self->bindings, "can-finish", self->finish, "visible",
                        G_BINDING_SYNC_CREATE);
  g_binding_group_set_source (self->bindings, self->drawing_layer);
}

static void
skein_drawing_hint_dispose (GObject *object)
{
  SkeinDrawingHint *self = SKEIN_DRAWING_HINT (object);

  g_clear_object (&self->bindings);
  g_clear_object (&self->drawing_layer);

  G_OBJECT_CLASS (skein_drawing_hint_parent_class)->dispose (object);
}

static void
skein_drawing_hint_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinDrawingHint *self = SKEIN_DRAWING_HINT (object);

  switch (id)
    {
    case PROP_DRAWING_LAYER:
      self->drawing_layer = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_drawing_hint_class_init (SkeinDrawingHintClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_drawing_hint_constructed;
  object_class->dispose = skein_drawing_hint_dispose;
  object_class->set_property = skein_drawing_hint_set_property;

  properties[PROP_DRAWING_LAYER] = g_param_spec_object (
      "drawing-layer", NULL, NULL, SKEIN_TYPE_DRAWING_LAYER, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-drawing-hint.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinDrawingHint, title);
  gtk_widget_class_bind_template_child (widget_class, SkeinDrawingHint, hint);
  gtk_widget_class_bind_template_child (widget_class, SkeinDrawingHint, finish);
  gtk_widget_class_bind_template_callback (widget_class, on_finish_clicked);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel_clicked);
}

static void
skein_drawing_hint_init (SkeinDrawingHint *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
