/* A list of the scenario's types beside the form of one, or beside the presets for a new one.
 *
 * Every change is committed at once, so there is nothing to apply. Undo and Redo are the
 * workspace's, but stop at the steps that were taken here: the rest would be undone unseen. */

#include "config.h"

#include "app/editor/skein-types-dialog.h"

#include "app/editor/skein-type-edits.h"
#include "app/editor/skein-type-form.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-banner.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"
#include "base/skein-limits.h"
#include "model/skein-aircraft-presets.h"
#include "model/skein-rota.h"

#include <glib/gi18n-lib.h>

struct _SkeinTypesDialog
{
  AdwWindow parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkListBox *list;
  GtkStack *pages;
  GtkListBox *presets;
  GtkScrolledWindow *scroller;
  GtkWidget *untyped;
  GtkWidget *delete_button;

  SkeinTypeForm *form;
  guint index;         /* of the type on show */
  gboolean is_adding;  /* the presets are on show instead */
  gboolean is_listing; /* so that the list's changes are not taken for the user's */
  SkeinScenario *at_opening;
  guint n_undone;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinTypesDialog, skein_types_dialog, ADW_TYPE_WINDOW)

static const SkeinScenario *
get_scenario (const SkeinTypesDialog *self)
{
  return skein_workspace_get_scenario (self->workspace);
}

/* NULL while the presets are on show. */
static const SkeinAircraft *
get_shown (const SkeinTypesDialog *self)
{
  const GPtrArray *types = get_scenario (self)->aircraft;

  return !self->is_adding && self->index < types->len ? types->pdata[self->index] : NULL;
}

/* Ferries are the plan's, and not the planner's. */
static guint
count_operations (const SkeinScenario *scenario, const SkeinAircraft *type)
{
  guint count = 0;

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];

      count += !operation->is_ferry && g_strcmp0 (operation->aircraft, type->id) == 0;
    }
  return count;
}

static void
describe_in_list (SkeinTypesDialog *self, guint index)
{
  const SkeinAircraft *type = get_scenario (self)->aircraft->pdata[index];
  guint n = count_operations (get_scenario (self), type);
  g_autofree char *users =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u operation", "%u operations", n), n);
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, (int)index);
  GtkWidget *content = row != NULL ? gtk_list_box_row_get_child (row) : skein_list_row_new (FALSE);

  if (row == NULL)
    gtk_list_box_append (self->list, content);
  skein_list_row_set (SKEIN_LIST_ROW (content), skein_item_kind_get_icon (SKEIN_ITEM_OPERATION),
                      skein_item_kind_get_style (SKEIN_ITEM_OPERATION),
                      skein_aircraft_get_title (type), users);
}

/* Rows are kept, since a click on one may be what commits a field. */
static void
update_list (SkeinTypesDialog *self)
{
  guint count = get_scenario (self)->aircraft->len;
  GtkListBoxRow *spare;

  self->is_listing = TRUE;
  while ((spare = gtk_list_box_get_row_at_index (self->list, (int)count)) != NULL)
    gtk_list_box_remove (self->list, GTK_WIDGET (spare));
  for (guint k = 0; k < count; k++)
    describe_in_list (self, k);
  gtk_list_box_select_row (self->list, get_shown (self) != NULL ? gtk_list_box_get_row_at_index (
                                           self->list, (int)self->index)
                                                                : NULL);
  self->is_listing = FALSE;
}

static void
update_offer (SkeinTypesDialog *self)
{
  guint n = skein_scenario_count_of_type (get_scenario (self), NULL);
  g_autofree char *text = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u operation has no type, and so no margin for timing.",
                   "%u operations have no type, and so no margin for timing.", n),
      n);

  g_object_set (self->untyped, "text", n > 0 ? text : NULL, NULL);
}

static void
update_actions (SkeinTypesDialog *self)
{
  const SkeinScenario *scenario = get_scenario (self);
  const SkeinAircraft *type = get_shown (self);
  gboolean has_room = scenario->aircraft->len < SKEIN_MAX_AIRCRAFT_TYPES;
  gboolean is_used = type != NULL && skein_scenario_count_of_type (scenario, type->id) > 0;

  skein_actions_enable (self->actions, "add", has_room && type != NULL);
  skein_actions_enable (self->actions, "duplicate", has_room && type != NULL);
  skein_actions_enable (self->actions, "delete", type != NULL && !is_used);
  skein_actions_enable (self->actions, "give", type != NULL);
  skein_actions_enable (self->actions, "undo",
                        scenario != self->at_opening
                            && skein_workspace_get_undo_label (self->workspace) != NULL);
  skein_actions_enable (self->actions, "redo",
                        self->n_undone > 0
                            && skein_workspace_get_redo_label (self->workspace) != NULL);
  gtk_widget_set_tooltip_text (self->delete_button,
                               is_used ? _ ("A type that operations use cannot be deleted")
                                       : _ ("Delete Type"));
}

static void
update (SkeinTypesDialog *self)
{
  guint count = get_scenario (self)->aircraft->len;

  if (count > 0)
    self->index = MIN (self->index, count - 1);
  update_list (self);
  update_offer (self);
  update_actions (self);
  skein_type_form_show (self->form, self->index);
  gtk_stack_set_visible_child_name (self->pages, get_shown (self) != NULL ? "form" : "presets");
}

static void
on_row_selected (SkeinTypesDialog *self, GtkListBoxRow *row)
{
  if (self->is_listing || row == NULL || self->workspace == NULL)
    return;
  if (skein_type_form_commit (self->form))
    {
      self->index = (guint)gtk_list_box_row_get_index (row);
      self->is_adding = FALSE;
    }
  update (self);
}

/* Takes @type. */
static void
add_type (SkeinTypesDialog *self, SkeinAircraft *type)
{
  SkeinScenario *edited = skein_scenario_copy (get_scenario (self));

  skein_edit_add_type (edited, type);
  self->index = edited->aircraft->len - 1;
  self->is_adding = FALSE;
  skein_workspace_commit (self->workspace, edited, SKEIN_COMMIT_KEEP, _ ("Add Aircraft Type"));
}

static void
on_preset_activated (SkeinTypesDialog *self, GtkListBoxRow *row)
{
  add_type (self, skein_preset_new_aircraft (gtk_list_box_row_get_index (row)));
}

static void
activate_add (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;

  self->is_adding = skein_type_form_commit (self->form);
  update (self);
}

static void
activate_duplicate (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;

  if (skein_type_form_commit (self->form))
    add_type (self, skein_aircraft_copy (get_shown (self)));
}

static void
activate_delete (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;
  SkeinScenario *edited = skein_scenario_copy (get_scenario (self));

  skein_type_form_revert (self->form);
  g_ptr_array_remove_index (edited->aircraft, self->index);
  skein_scenario_drop_stray_drones (edited);
  skein_workspace_commit (self->workspace, edited, SKEIN_COMMIT_KEEP, _ ("Delete Aircraft Type"));
}

static void
activate_give (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;
  SkeinScenario *edited;

  if (!skein_type_form_commit (self->form))
    return;
  edited = skein_scenario_copy (get_scenario (self));
  skein_edit_give_type (edited, get_shown (self)->id);
  skein_workspace_commit (self->workspace, edited, SKEIN_COMMIT_EDIT, _ ("Give Operations a Type"));
}

static void
activate_undo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;

  skein_type_form_revert (self->form);
  self->n_undone++;
  skein_workspace_undo (self->workspace);
}

static void
activate_redo (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;

  skein_type_form_revert (self->form);
  self->n_undone--;
  skein_workspace_redo (self->workspace);
}

static void
activate_escape (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTypesDialog *self = data;

  if (!skein_type_form_revert (self->form))
    gtk_window_close (GTK_WINDOW (self));
}

static const GActionEntry action_entries[] = {
  { "add", activate_add },       { "duplicate", activate_duplicate }, { "delete", activate_delete },
  { "give", activate_give },     { "undo", activate_undo },           { "redo", activate_redo },
  { "escape", activate_escape },
};

/* A value that was refused must not vanish as if it had been taken. */
static gboolean
skein_types_dialog_close_request (GtkWindow *window)
{
  if (!skein_type_form_commit (SKEIN_TYPES_DIALOG (window)->form))
    return TRUE;
  return GTK_WINDOW_CLASS (skein_types_dialog_parent_class)->close_request (window);
}

GtkWindow *
skein_types_dialog_new (SkeinWorkspace *workspace, GtkWindow *parent)
{
  return g_object_new (SKEIN_TYPE_TYPES_DIALOG, "workspace", workspace, "transient-for", parent,
                       NULL);
}

static void
skein_types_dialog_constructed (GObject *object)
{
  SkeinTypesDialog *self = SKEIN_TYPES_DIALOG (object);
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);
  const SkeinItem *selected = selection->len > 0 ? selection->pdata[0] : NULL;

  G_OBJECT_CLASS (skein_types_dialog_parent_class)->constructed (object);

  self->at_opening = skein_scenario_ref (get_scenario (self));
  if (selected != NULL && selected->kind == SKEIN_ITEM_OPERATION)
    skein_scenario_find_aircraft (self->at_opening, ((const SkeinOperation *)selected)->aircraft,
                                  &self->index);
  self->form = g_object_new (SKEIN_TYPE_TYPE_FORM, "workspace", self->workspace, NULL);
  gtk_scrolled_window_set_child (self->scroller, GTK_WIDGET (self->form));
  gtk_viewport_set_scroll_to_focus (GTK_VIEWPORT (gtk_scrolled_window_get_child (self->scroller)),
                                    TRUE);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced",
                                  G_CALLBACK (gtk_window_destroy), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
  skein_name_controls (GTK_WIDGET (self));
  update (self);
}

static void
skein_types_dialog_dispose (GObject *object)
{
  SkeinTypesDialog *self = SKEIN_TYPES_DIALOG (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_types_dialog_parent_class)->dispose (object);
}

static void
skein_types_dialog_finalize (GObject *object)
{
  SkeinTypesDialog *self = SKEIN_TYPES_DIALOG (object);

  skein_scenario_unref (self->at_opening);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_types_dialog_parent_class)->finalize (object);
}

static void
skein_types_dialog_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinTypesDialog *self = SKEIN_TYPES_DIALOG (object);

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
skein_types_dialog_class_init (SkeinTypesDialogClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_types_dialog_constructed;
  object_class->dispose = skein_types_dialog_dispose;
  object_class->finalize = skein_types_dialog_finalize;
  object_class->set_property = skein_types_dialog_set_property;
  GTK_WINDOW_CLASS (klass)->close_request = skein_types_dialog_close_request;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (SKEIN_TYPE_BANNER);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-types-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, list);
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, pages);
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, presets);
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, scroller);
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, untyped);
  gtk_widget_class_bind_template_child (widget_class, SkeinTypesDialog, delete_button);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_preset_activated);
}

static void
skein_types_dialog_init (SkeinTypesDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "types", G_ACTION_GROUP (self->actions));

  for (SkeinPreset preset = 0; preset < SKEIN_N_PRESETS; preset++)
    gtk_list_box_append (self->presets,
                         g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable",
                                       TRUE, "title", skein_preset_get_name (preset), "subtitle",
                                       skein_preset_get_source (preset), NULL));
}
