/* Undo and Redo. The tooltips name the steps that they would take. */

#include "config.h"

#include "app/document/skein-undo-buttons.h"

#include "app/document/skein-workspace.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

struct _SkeinUndoButtons
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkWidget *undo;
  GtkWidget *redo;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinUndoButtons, skein_undo_buttons, GTK_TYPE_BOX)

static void
update (SkeinUndoButtons *self)
{
  const char *half_done = skein_workspace_get_half_done (self->workspace);
  const char *undo =
      half_done != NULL ? half_done : skein_workspace_get_undo_label (self->workspace);
  const char *redo = skein_workspace_get_redo_label (self->workspace);
  g_autofree char *undo_tip = undo != NULL ? g_strdup_printf (_ ("Undo “%s”"), undo) : NULL;
  g_autofree char *redo_tip = redo != NULL ? g_strdup_printf (_ ("Redo “%s”"), redo) : NULL;

  skein_actions_enable (self->actions, "undo", undo != NULL);
  skein_actions_enable (self->actions, "redo", redo != NULL);
  gtk_widget_set_tooltip_text (self->undo, undo != NULL ? undo_tip : _ ("Undo"));
  gtk_widget_set_tooltip_text (self->redo, redo != NULL ? redo_tip : _ ("Redo"));
}

static void
activate_undo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinUndoButtons *self = data;

  skein_workspace_undo (self->workspace);
}

static void
activate_redo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinUndoButtons *self = data;

  skein_workspace_redo (self->workspace);
}

static const GActionEntry action_entries[] = {
  { "undo", activate_undo },
  { "redo", activate_redo },
};

static void
skein_undo_buttons_constructed (GObject *object)
{
  SkeinUndoButtons *self = SKEIN_UNDO_BUTTONS (object);

  G_OBJECT_CLASS (skein_undo_buttons_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "half-done-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  update (self);
}

static void
skein_undo_buttons_dispose (GObject *object)
{
  SkeinUndoButtons *self = SKEIN_UNDO_BUTTONS (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_undo_buttons_parent_class)->dispose (object);
}

static void
skein_undo_buttons_finalize (GObject *object)
{
  SkeinUndoButtons *self = SKEIN_UNDO_BUTTONS (object);

  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_undo_buttons_parent_class)->finalize (object);
}

static void
skein_undo_buttons_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinUndoButtons *self = SKEIN_UNDO_BUTTONS (object);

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
skein_undo_buttons_class_init (SkeinUndoButtonsClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_undo_buttons_constructed;
  object_class->dispose = skein_undo_buttons_dispose;
  object_class->finalize = skein_undo_buttons_finalize;
  object_class->set_property = skein_undo_buttons_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-undo-buttons.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinUndoButtons, undo);
  gtk_widget_class_bind_template_child (widget_class, SkeinUndoButtons, redo);
}

static void
skein_undo_buttons_init (SkeinUndoButtons *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_undo_buttons_get_actions (SkeinUndoButtons *self)
{
  g_return_val_if_fail (SKEIN_IS_UNDO_BUTTONS (self), NULL);

  return G_ACTION_MAP (self->actions);
}
