/* A popover and no dialog, so that the map can be watched as layers come and go. Its rows are kept
 * and filled again, so that the focus stays on the control that was used. */

#include "app/editor/skein-layers-button.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-layer-row.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"

struct _SkeinLayersButton
{
  AdwBin parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkMenuButton *button;
  GtkWidget *popover;
  GtkBox *rows;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinLayersButton, skein_layers_button, ADW_TYPE_BIN)

static void
list_layers (SkeinLayersButton *self)
{
  const GPtrArray *layers = skein_workspace_get_scenario (self->workspace)->layers;
  GtkWidget *row = gtk_widget_get_first_child (GTK_WIDGET (self->rows));

  for (guint k = 0; k < layers->len; k++, row = gtk_widget_get_next_sibling (row))
    {
      if (row == NULL)
        {
          row = g_object_new (SKEIN_TYPE_LAYER_ROW, "workspace", self->workspace, NULL);
          gtk_box_append (self->rows, row);
        }
      skein_layer_row_show (SKEIN_LAYER_ROW (row), layers->pdata[k]);
      gtk_widget_set_visible (row, TRUE);
    }
  for (; row != NULL; row = gtk_widget_get_next_sibling (row))
    gtk_widget_set_visible (row, FALSE);
}

static void
update (SkeinLayersButton *self)
{
  gboolean has_layers = skein_workspace_get_scenario (self->workspace)->layers->len > 0;

  if (!has_layers)
    gtk_menu_button_popdown (self->button);
  if (gtk_widget_get_visible (self->popover))
    list_layers (self);
  gtk_widget_set_visible (GTK_WIDGET (self), has_layers);
  skein_actions_enable (self->actions, "layers", has_layers);
}

static void
activate_layers (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinLayersButton *self = data;

  skein_workspace_request_page (self->workspace, "items");
  gtk_menu_button_popup (self->button);
}

static const GActionEntry action_entries[] = {
  { "layers", activate_layers },
};

static void
skein_layers_button_constructed (GObject *object)
{
  SkeinLayersButton *self = SKEIN_LAYERS_BUTTON (object);

  G_OBJECT_CLASS (skein_layers_button_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
  update (self);
}

static void
skein_layers_button_dispose (GObject *object)
{
  SkeinLayersButton *self = SKEIN_LAYERS_BUTTON (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  G_OBJECT_CLASS (skein_layers_button_parent_class)->dispose (object);
}

static void
skein_layers_button_finalize (GObject *object)
{
  SkeinLayersButton *self = SKEIN_LAYERS_BUTTON (object);

  g_object_unref (self->actions);
  G_OBJECT_CLASS (skein_layers_button_parent_class)->finalize (object);
}

static void
skein_layers_button_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinLayersButton *self = SKEIN_LAYERS_BUTTON (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_layers_button_class_init (SkeinLayersButtonClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_layers_button_constructed;
  object_class->dispose = skein_layers_button_dispose;
  object_class->finalize = skein_layers_button_finalize;
  object_class->set_property = skein_layers_button_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-layers-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinLayersButton, button);
  gtk_widget_class_bind_template_child (widget_class, SkeinLayersButton, popover);
  gtk_widget_class_bind_template_child (widget_class, SkeinLayersButton, rows);
  gtk_widget_class_bind_template_callback (widget_class, list_layers);
}

static void
skein_layers_button_init (SkeinLayersButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_layers_button_get_actions (SkeinLayersButton *self)
{
  g_return_val_if_fail (SKEIN_IS_LAYERS_BUTTON (self), NULL);

  return G_ACTION_MAP (self->actions);
}
