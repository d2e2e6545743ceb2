/* Builds a form for each kind of item from the tables in skein-fields.c, and shows the one for the
 * selection. A field is committed by Enter, by leaving it, or by any command; Escape puts its value
 * back. What was typed is committed to the items that were selected when it was typed. */

#include "config.h"

#include "app/editor/skein-inspector.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-fields.h"
#include "app/editor/skein-handles.h"
#include "app/editor/skein-locks.h"
#include "app/editor/skein-points.h"
#include "app/editor/skein-stop-list.h"
#include "app/editor/skein-types-dialog.h"
#include "app/editor/skein-typing.h"
#include "app/map/skein-map.h"
#include "app/settings/skein-settings.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-form.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

#define N_FORMS (SKEIN_N_ITEM_KINDS + 1)
#define MIXED_KINDS N_FORMS

typedef struct
{
  SkeinInspector *inspector;
  const SkeinField *field;
  guint kind;
  SkeinFormRow form;
  GtkWidget *options; /* a menu button; nullable */
  gboolean dirty;     /* it holds text that the user typed and that is not committed */
} Row;

struct _SkeinInspector
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  GSignalGroup *workspace_signals;
  GSignalGroup *settings_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkWidget *heading;
  GtkWidget *buttons;
  GtkWidget *mixed;
  GtkWidget *dialog_buttons;
  GtkWidget *wind_button;
  GtkWidget *stepper;
  GtkWidget *step_label;
  GtkBox *form_box;
  GtkBox *point_form_box;

  GtkWidget *forms[N_FORMS], *point_forms[N_FORMS];
  SkeinStopList *stop_list; /* in the form of operations */
  GPtrArray *rows;          /* of Row */
  gboolean filling;         /* so that the entries' changes are not taken for typing */

  /* What the fields show, which lags behind the selection until they are committed. */
  GPtrArray *items;
  guint kind, point;
  gboolean is_locked;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  PROP_EXTRA,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinInspector, skein_inspector, GTK_TYPE_BOX)

static void
fill_row (Row *row)
{
  SkeinInspector *self = row->inspector;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  gboolean applies = skein_field_applies (row->field, scenario, self->items, self->point);
  g_autofree char *text =
      applies ? skein_field_dup_text (row->field, scenario, self->items, self->point) : NULL;
  GtkEditable *entry = (GtkEditable *)row->form.entry;

  skein_form_row_set_visible (&row->form, applies);
  gtk_widget_set_sensitive (row->form.control,
                            !self->is_locked || (row->field->flags & SKEIN_FIELD_UNLOCKED) != 0);
  if (!applies)
    row->dirty = FALSE;
  if (!applies || row->dirty)
    return;
  skein_form_row_set_error (&row->form, NULL);
  if (entry == NULL)
    {
      gtk_label_set_text (GTK_LABEL (gtk_menu_button_get_child (GTK_MENU_BUTTON (row->options))),
                          text != NULL ? text : _ ("Mixed"));
      return;
    }
  skein_form_row_set_unit (&row->form, skein_unit_get_symbol (row->field->unit));
  if (text == NULL)
    gtk_entry_set_placeholder_text (GTK_ENTRY (entry), _ ("Mixed"));
  else
    gtk_entry_set_placeholder_text (GTK_ENTRY (entry),
                                    row->field->blank != NULL ? _ (row->field->blank) : "");
  self->filling = TRUE;
  if (!g_str_equal (gtk_editable_get_text (entry), text != NULL ? text : ""))
    gtk_editable_set_text (entry, text != NULL ? text : "");
  self->filling = FALSE;
}

static SkeinCommitKind
get_commit_kind (const SkeinField *field, gboolean is_of_selection)
{
  if (field->flags & SKEIN_FIELD_COSMETIC)
    return SKEIN_COMMIT_KEEP;
  return field->flags & SKEIN_FIELD_OF_STOP && is_of_selection ? SKEIN_COMMIT_RESHAPE
                                                               : SKEIN_COMMIT_EDIT;
}

static void
edit (Row *row, const char *text)
{
  SkeinInspector *self = row->inspector;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  g_autofree char *former = skein_field_dup_text (row->field, scenario, self->items, self->point);
  g_autofree char *label = g_strdup_printf (_ ("Change %s"), _ (row->field->label));
  gboolean was_selected =
      self->items->len == 1
      && self->items->pdata[0] == skein_workspace_get_selected (self->workspace);
  g_autofree char *id =
      was_selected && row->field->flags & SKEIN_FIELD_ID ? g_strstrip (g_strdup (text)) : NULL;
  SkeinItemKind kind = self->kind;
  g_autoptr (GError) error = NULL;
  SkeinScenario *edited =
      g_strcmp0 (former, text) != 0
          ? skein_field_edit (row->field, scenario, self->items, self->point, text, &error)
          : NULL;

  row->dirty = error != NULL;
  skein_form_row_set_error (&row->form, error != NULL ? error->message : NULL);
  if (edited == NULL)
    return;
  if (id != NULL)
    skein_workspace_follow_id (self->workspace, kind, id);
  skein_workspace_commit (self->workspace, edited, get_commit_kind (row->field, was_selected),
                          label);
}

static void
commit (Row *row)
{
  if (row->dirty)
    edit (row, gtk_editable_get_text (GTK_EDITABLE (row->form.entry)));
}

static void
commit_all (SkeinInspector *self)
{
  for (guint k = 0; k < self->rows->len; k++)
    commit (self->rows->pdata[k]);
}

static void
forget_typing (SkeinInspector *self)
{
  for (guint k = 0; k < self->rows->len; k++)
    ((Row *)self->rows->pdata[k])->dirty = FALSE;
}

static char *
dup_heading (const SkeinInspector *self)
{
  guint n = self->items->len;

  switch (self->kind)
    {
    case SKEIN_ITEM_PORT:
      return n == 1 ? g_strdup (_ ("Port"))
                    : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Port", "%u Ports", n), n);
    case SKEIN_ITEM_ZONE:
      return n == 1 ? g_strdup (_ ("Zone"))
                    : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Zone", "%u Zones", n), n);
    case SKEIN_ITEM_OPERATION:
      if (n == 1 && skein_item_is_ferry (self->items->pdata[0]))
        return g_strdup (_ ("Ferry"));
      return n == 1 ? g_strdup (_ ("Operation"))
                    : g_strdup_printf (
                        g_dngettext (GETTEXT_PACKAGE, "%u Operation", "%u Operations", n), n);
    case SKEIN_ITEM_TRAFFIC:
      return n == 1
                 ? g_strdup (_ ("Traffic"))
                 : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Track", "%u Tracks", n), n);
    case SKEIN_FIELDS_OF_SCENARIO:
      return g_strdup (_ ("Scenario and Airspace"));
    default:
      return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Item", "%u Items", n), n);
    }
}

static void
take_selection (SkeinInspector *self)
{
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);

  g_ptr_array_set_size (self->items, 0);
  self->kind =
      selection->len > 0 ? ((SkeinItem *)selection->pdata[0])->kind : SKEIN_FIELDS_OF_SCENARIO;
  self->point = skein_handles_get_current_point (self->workspace);
  self->is_locked =
      skein_locks_find (skein_workspace_get_scenario (self->workspace), selection) != NULL;
  for (guint k = 0; k < selection->len; k++)
    {
      g_ptr_array_add (self->items, skein_item_ref (selection->pdata[k]));
      if (((SkeinItem *)selection->pdata[k])->kind != self->kind)
        self->kind = MIXED_KINDS;
    }
}

static const char *
get_first_id (const SkeinInspector *self)
{
  return self->items->len > 0 ? ((SkeinItem *)self->items->pdata[0])->id : "";
}

static void
fill (SkeinInspector *self)
{
  guint former_kind = self->kind, former_count = self->items->len;
  g_autofree char *former_id = g_strdup (get_first_id (self));
  g_autofree char *heading = NULL, *step = NULL;
  gboolean has_points = FALSE;

  take_selection (self);
  if (self->kind != former_kind || self->items->len != former_count
      || !g_str_equal (former_id, get_first_id (self)))
    forget_typing (self);
  for (guint k = 0; k < self->rows->len; k++)
    {
      Row *row = self->rows->pdata[k];

      if (row->kind != self->kind)
        continue;
      fill_row (row);
      has_points |= (row->field->flags & SKEIN_FIELD_OF_POINT) != 0
                    && gtk_widget_get_visible (row->form.label);
    }
  for (guint kind = 0; kind < N_FORMS; kind++)
    {
      gtk_widget_set_visible (self->forms[kind], kind == self->kind);
      gtk_widget_set_visible (self->point_forms[kind], kind == self->kind && has_points);
    }
  heading = dup_heading (self);
  step = has_points ? g_strdup_printf (_ ("Point %u of %u"), self->point + 1,
                                       skein_item_count_points (self->items->pdata[0]))
                    : NULL;
  gtk_label_set_text (GTK_LABEL (self->heading), heading);
  gtk_label_set_text (GTK_LABEL (self->step_label), has_points ? step : "");
  gtk_widget_set_visible (self->stepper, has_points);
  gtk_widget_set_visible (self->buttons, self->items->len > 0);
  gtk_widget_set_visible (self->wind_button, self->kind == SKEIN_FIELDS_OF_SCENARIO);
  gtk_widget_set_visible (self->dialog_buttons, self->kind == SKEIN_ITEM_OPERATION
                                                    || self->kind == SKEIN_FIELDS_OF_SCENARIO);
  gtk_widget_set_visible (self->mixed, self->kind == MIXED_KINDS);
}

static void
on_selection_changed (SkeinInspector *self)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_VIEWPORT);
  guint former_kind = self->kind;

  commit_all (self);
  forget_typing (self);
  fill (self);
  /* Among items of one kind, the field that the user has scrolled to stays in view. */
  if (self->kind != former_kind && viewport != NULL)
    gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)), 0);
}

static void
on_typed (Row *row)
{
  if (!row->inspector->filling)
    row->dirty = TRUE;
}

static void
on_activate (Row *row)
{
  commit (row);
  fill_row (row);
}

static gboolean
on_key (Row *row, guint key)
{
  if (key != GDK_KEY_Escape)
    return FALSE;
  if (!row->dirty)
    gtk_widget_grab_focus (GTK_WIDGET (row->inspector->map));
  row->dirty = FALSE;
  fill_row (row);
  return TRUE;
}

static void
on_option_chosen (Row *row, GVariant *option)
{
  row->dirty = FALSE;
  edit (row, g_variant_get_string (option, NULL));
  if (row->form.entry != NULL)
    fill_row (row);
}

static void
list_options (GtkMenuButton *button, gpointer data)
{
  Row *row = data;
  g_autoptr (GPtrArray) options = g_ptr_array_new ();
  g_autoptr (GMenu) menu = g_menu_new ();

  row->field->list_options (skein_workspace_get_scenario (row->inspector->workspace), options);
  for (guint k = 0; k < options->len; k++)
    skein_menu_append_text (menu, options->pdata[k], "field.choose", options->pdata[k]);
  gtk_menu_button_set_menu_model (button, G_MENU_MODEL (menu));
}

static GtkWidget *
new_options (Row *row)
{
  g_autoptr (GSimpleActionGroup) group = g_simple_action_group_new ();
  g_autoptr (GSimpleAction) choose = g_simple_action_new ("choose", G_VARIANT_TYPE_STRING);
  GtkWidget *button = gtk_menu_button_new ();

  g_signal_connect_swapped (choose, "activate", G_CALLBACK (on_option_chosen), row);
  g_action_map_add_action (G_ACTION_MAP (group), G_ACTION (choose));
  gtk_widget_insert_action_group (button, "field", G_ACTION_GROUP (group));
  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (button), list_options, row, NULL);
  return button;
}

static void
add_row (SkeinInspector *self, guint kind, const SkeinField *field, GtkSizeGroup *labels)
{
  GtkWidget *form =
      field->flags & SKEIN_FIELD_OF_POINT ? self->point_forms[kind] : self->forms[kind];
  GtkEventController *focus, *keys;
  Row *row = g_new (Row, 1);

  *row =
      (Row){ self, field, kind, .options = field->list_options != NULL ? new_options (row) : NULL };
  row->form = skein_form_add (form, _ (field->label), field->help != NULL ? _ (field->help) : NULL,
                              field->flags & SKEIN_FIELD_CHOICE ? row->options : NULL);
  gtk_size_group_add_widget (labels, row->form.label);
  g_ptr_array_add (self->rows, row);
  if (row->form.entry == NULL)
    {
      /* A choice can be a name of the user's, of any length. */
      g_object_set (row->options, "always-show-arrow", TRUE, "child",
                    g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                  "max-width-chars", 24, NULL),
                    NULL);
      return;
    }
  if (row->options != NULL)
    {
      g_object_set (row->options, "tooltip-text", _ (field->choose), "has-frame", FALSE, NULL);
      gtk_box_append (GTK_BOX (row->form.control), row->options);
    }
  focus = gtk_event_controller_focus_new ();
  keys = gtk_event_controller_key_new ();
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (commit), row);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), row);
  g_signal_connect_swapped (row->form.entry, "changed", G_CALLBACK (on_typed), row);
  g_signal_connect_swapped (row->form.entry, "activate", G_CALLBACK (on_activate), row);
  gtk_widget_add_controller (row->form.entry, focus);
  gtk_widget_add_controller (row->form.entry, keys);
}

static void
step (SkeinInspector *self, int by)
{
  guint n = self->point != SKEIN_NO_POINT ? skein_item_count_points (self->items->pdata[0]) : 0;

  if (n > 0)
    skein_workspace_set_point (self->workspace, (self->point + n + by) % n);
}

static void
activate_previous (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinInspector *self = data;

  step (self, -1);
}

static void
activate_next (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinInspector *self = data;

  step (self, 1);
}

static void
activate_edit (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinInspector *self = data;

  skein_workspace_request_page (self->workspace, "items");
  if (self->kind < N_FORMS)
    gtk_widget_child_focus (self->forms[self->kind], GTK_DIR_TAB_FORWARD);
}

static void
activate_aircraft_types (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinInspector *self = data;

  gtk_window_present (skein_types_dialog_new (
      self->workspace, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)))));
}

static void
refill (SkeinInspector *self)
{
  forget_typing (self);
  fill (self);
}

static void
build_forms (SkeinInspector *self)
{
  for (guint kind = 0; kind < N_FORMS; kind++)
    {
      g_autoptr (GtkSizeGroup) labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

      self->forms[kind] = skein_form_new ();
      self->point_forms[kind] = skein_form_new ();
      gtk_box_append (self->form_box, self->forms[kind]);
      gtk_box_append (self->point_form_box, self->point_forms[kind]);
      for (const SkeinField *field = skein_fields_get (kind); field->label != NULL; field++)
        {
          if (field->flags & SKEIN_FIELD_OF_STOP && self->stop_list == NULL)
            {
              self->stop_list =
                  g_object_new (SKEIN_TYPE_STOP_LIST, "workspace", self->workspace, NULL);
              skein_form_add_wide (self->forms[kind], GTK_WIDGET (self->stop_list));
            }
          add_row (self, kind, field, labels);
        }
    }
}

static const GActionEntry action_entries[] = {
  { "edit-fields", activate_edit },
  { "aircraft-types", activate_aircraft_types },
  { "previous-point", activate_previous },
  { "next-point", activate_next },
};

static void
skein_inspector_constructed (GObject *object)
{
  SkeinInspector *self = SKEIN_INSPECTOR (object);

  G_OBJECT_CLASS (skein_inspector_parent_class)->constructed (object);

  build_forms (self);
  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (fill), self);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced", G_CALLBACK (refill), self);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (on_selection_changed), self);
  g_signal_group_connect_swapped (self->workspace_signals, "point-changed", G_CALLBACK (refill),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "settle", G_CALLBACK (commit_all), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::use-feet", G_CALLBACK (refill),
                                  self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());
}

static void
skein_inspector_dispose (GObject *object)
{
  SkeinInspector *self = SKEIN_INSPECTOR (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_inspector_parent_class)->dispose (object);
}

static void
skein_inspector_finalize (GObject *object)
{
  SkeinInspector *self = SKEIN_INSPECTOR (object);

  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->items);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_inspector_parent_class)->finalize (object);
}

static void
skein_inspector_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinInspector *self = SKEIN_INSPECTOR (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    case PROP_EXTRA:
      if (g_value_get_object (value) != NULL)
        gtk_box_insert_child_after (GTK_BOX (self), g_value_get_object (value),
                                    GTK_WIDGET (self->form_box));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_inspector_class_init (SkeinInspectorClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_inspector_constructed;
  object_class->dispose = skein_inspector_dispose;
  object_class->finalize = skein_inspector_finalize;
  object_class->set_property = skein_inspector_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_EXTRA] =
      g_param_spec_object ("extra", NULL, NULL, GTK_TYPE_WIDGET, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-inspector.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, heading);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, buttons);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, mixed);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, dialog_buttons);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, wind_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, stepper);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, step_label);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, form_box);
  gtk_widget_class_bind_template_child (widget_class, SkeinInspector, point_form_box);
  gtk_widget_class_bind_template_callback (widget_class, forget_typing);
}

static void
skein_inspector_init (SkeinInspector *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  self->rows = g_ptr_array_new_with_free_func (g_free);
  self->items = g_ptr_array_new_with_free_func (skein_item_unref);
}

GActionMap *
skein_inspector_get_actions (SkeinInspector *self)
{
  g_return_val_if_fail (SKEIN_IS_INSPECTOR (self), NULL);

  return G_ACTION_MAP (self->actions);
}

GActionMap *
skein_inspector_get_stop_actions (SkeinInspector *self)
{
  g_return_val_if_fail (SKEIN_IS_INSPECTOR (self), NULL);

  return skein_stop_list_get_actions (self->stop_list);
}
