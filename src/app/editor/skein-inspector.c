/* Shows the fields of the selection, or of the scenario while nothing is selected. A field is
 * committed by Enter, by leaving it, or by any command; Escape puts its value back. */

#include "config.h"

#include "app/editor/skein-editor.h"
#include "app/editor/skein-fields.h"
#include "app/editor/skein-form.h"
#include "app/editor/skein-points.h"
#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define N_FORMS (SKEIN_N_ITEM_KINDS + 1)
#define MIXED_KINDS N_FORMS

typedef struct _Inspector Inspector;

typedef struct
{
  Inspector *inspector;
  const SkeinField *field;
  guint kind;
  SkeinFormRow form;
  GtkWidget *options; /* a menu button; nullable */
  gboolean dirty;     /* it holds text that the user typed and that is not committed */
} Row;

struct _Inspector
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GtkWidget *heading, *buttons, *mixed, *stepper, *step_label;
  GtkWidget *forms[N_FORMS], *point_forms[N_FORMS];
  GPtrArray *rows;
  gboolean filling;

  /* What the fields show, which lags behind the selection until they are committed. */
  GPtrArray *items;
  guint kind, point;
};

static void
fill_row (Row *row)
{
  Inspector *self = row->inspector;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  gboolean applies = skein_field_applies (row->field, scenario, self->items);
  g_autofree char *text =
      applies ? skein_field_dup_text (row->field, scenario, self->items, self->point) : NULL;
  GtkEditable *entry = (GtkEditable *)row->form.entry;

  skein_form_row_set_visible (&row->form, applies);
  row->dirty &= applies;
  if (!applies || row->dirty)
    return;
  skein_form_row_set_error (&row->form, NULL);
  if (entry == NULL)
    {
      gtk_menu_button_set_label (GTK_MENU_BUTTON (row->options), text != NULL ? text : _ ("Mixed"));
      return;
    }
  skein_form_row_set_unit (&row->form, skein_unit_get_symbol (row->field->unit));
  gtk_entry_set_placeholder_text (GTK_ENTRY (entry), text == NULL ? _ ("Mixed")
                                                     : row->field->blank != NULL
                                                         ? _ (row->field->blank)
                                                         : "");
  self->filling = TRUE;
  if (!g_str_equal (gtk_editable_get_text (entry), text != NULL ? text : ""))
    gtk_editable_set_text (entry, text != NULL ? text : "");
  self->filling = FALSE;
}

static void
edit (Row *row, const char *text)
{
  Inspector *self = row->inspector;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  g_autofree char *former = skein_field_dup_text (row->field, scenario, self->items, self->point);
  g_autofree char *label = g_strdup_printf (_ ("Change %s"), _ (row->field->label));
  gboolean was_selected =
      self->items->len == 1
      && self->items->pdata[0] == skein_workspace_get_selected (self->workspace);
  g_autofree char *id =
      was_selected && g_str_equal (row->field->label, "Id") ? g_strstrip (g_strdup (text)) : NULL;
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
  skein_workspace_commit (
      self->workspace, edited,
      row->field->flags & SKEIN_FIELD_COSMETIC ? SKEIN_COMMIT_KEEP : SKEIN_COMMIT_EDIT, label);
}

static void
commit (Row *row)
{
  if (row->dirty)
    edit (row, gtk_editable_get_text (GTK_EDITABLE (row->form.entry)));
}

static void
commit_all (Inspector *self)
{
  for (guint k = 0; k < self->rows->len; k++)
    commit (self->rows->pdata[k]);
}

static void
forget_typing (Inspector *self)
{
  for (guint k = 0; k < self->rows->len; k++)
    ((Row *)self->rows->pdata[k])->dirty = FALSE;
}

static char *
dup_heading (const Inspector *self)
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
take_selection (Inspector *self)
{
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);

  g_ptr_array_set_size (self->items, 0);
  self->kind =
      selection->len > 0 ? ((SkeinItem *)selection->pdata[0])->kind : SKEIN_FIELDS_OF_SCENARIO;
  self->point = skein_selection_get_point (self->window);
  for (guint k = 0; k < selection->len; k++)
    {
      g_ptr_array_add (self->items, skein_item_ref (selection->pdata[k]));
      if (((SkeinItem *)selection->pdata[k])->kind != self->kind)
        self->kind = MIXED_KINDS;
    }
}

static const char *
get_first_id (const Inspector *self)
{
  return self->items->len > 0 ? ((SkeinItem *)self->items->pdata[0])->id : "";
}

static void
fill (Inspector *self)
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
  gtk_widget_set_visible (self->mixed, self->kind == MIXED_KINDS);
}

static void
on_selection_changed (Inspector *self)
{
  commit_all (self);
  forget_typing (self);
  fill (self);
}

static void
on_typed (Row *row)
{
  row->dirty |= !row->inspector->filling;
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
    gtk_widget_grab_focus (GTK_WIDGET (skein_window_get_map (row->inspector->window)));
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
    {
      g_autoptr (GString) label = g_string_new (options->pdata[k]);
      g_autoptr (GMenuItem) item = NULL;

      g_string_replace (label, "_", "__", 0);
      item = g_menu_item_new (label->str, NULL);
      g_menu_item_set_action_and_target (item, "field.choose", "s", options->pdata[k]);
      g_menu_append_item (menu, item);
    }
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
add_row (Inspector *self, guint kind, const SkeinField *field, GtkSizeGroup *labels)
{
  GtkWidget *form = (field->flags & SKEIN_FIELD_OF_POINT ? self->point_forms : self->forms)[kind];
  GtkEventController *focus, *keys;
  Row *row = g_new (Row, 1);

  *row =
      (Row){ self, field, kind, .options = field->list_options != NULL ? new_options (row) : NULL };
  row->form = skein_form_add (form, _ (field->label), field->help != NULL ? _ (field->help) : NULL,
                              field->flags & SKEIN_FIELD_CHOICE ? row->options : NULL);
  gtk_size_group_add_widget (labels, row->form.label);
  g_ptr_array_add (self->rows, row);
  if (row->form.entry == NULL)
    return;
  if (row->options != NULL)
    {
      g_object_set (row->options, "tooltip-text", _ ("Choose a Port"), "has-frame", FALSE, NULL);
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
step (Inspector *self, int by)
{
  guint n = self->point != SKEIN_NO_POINT ? skein_item_count_points (self->items->pdata[0]) : 0;

  if (n > 0)
    skein_selection_set_point (self->window, (self->point + n + by) % n);
}

static void
run_previous (gpointer self)
{
  step (self, -1);
}

static void
run_next (gpointer self)
{
  step (self, 1);
}

static void
run_edit (gpointer data)
{
  Inspector *self = data;

  skein_window_show_page (self->window, "items");
  if (self->kind < N_FORMS)
    gtk_widget_child_focus (self->forms[self->kind], GTK_DIR_TAB_FORWARD);
}

static void
refill (Inspector *self)
{
  forget_typing (self);
  fill (self);
}

static void
on_closed (Inspector *self)
{
  g_signal_handlers_disconnect_by_data (skein_settings_get (), self);
  forget_typing (self);
}

static void
free_inspector (gpointer data)
{
  Inspector *self = data;

  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->items);
  g_free (self);
}

static void
build_forms (Inspector *self, GtkBuilder *builder)
{
  for (guint kind = 0; kind < N_FORMS; kind++)
    {
      g_autoptr (GtkSizeGroup) labels = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

      gtk_box_append (skein_builder_get (builder, "forms"), self->forms[kind] = skein_form_new ());
      gtk_box_append (skein_builder_get (builder, "point_forms"),
                      self->point_forms[kind] = skein_form_new ());
      for (const SkeinField *field = skein_fields_get (kind); field->label != NULL; field++)
        add_row (self, kind, field, labels);
    }
}

void
skein_inspector_attach (SkeinWindow *window)
{
  static const SkeinCommand edit_fields = { "edit-fields", run_edit,
                                            N_ ("Edit the Selection’s Fields"), SKEIN_MENU_NONE,
                                            "F2" };
  static const SkeinCommand commands[] = {
    { "previous-point", run_previous, N_ ("Previous Point"), SKEIN_MENU_NONE, "bracketleft" },
    { "next-point", run_next, N_ ("Next Point"), SKEIN_MENU_NONE, "bracketright" },
  };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-inspector.ui");
  Inspector *self = g_new (Inspector, 1);

  *self = (Inspector){ window,
                       skein_window_get_workspace (window),
                       skein_builder_get (builder, "heading"),
                       skein_builder_get (builder, "buttons"),
                       skein_builder_get (builder, "mixed"),
                       skein_builder_get (builder, "stepper"),
                       skein_builder_get (builder, "step_label"),
                       .rows = g_ptr_array_new_with_free_func (g_free),
                       .items = g_ptr_array_new_with_free_func (skein_item_unref) };
  build_forms (self, builder);
  skein_window_keep (window, "inspector", self, free_inspector);
  skein_window_add (window, SKEIN_SLOT_INSPECTOR, skein_builder_get (builder, "box"));
  skein_window_add_commands (window, _ ("Editing"), &edit_fields, 1, self);
  skein_window_add_commands (window, _ ("Points"), commands, G_N_ELEMENTS (commands), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (fill), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (refill), self);
  g_signal_connect_swapped (self->workspace, "selection-changed", G_CALLBACK (on_selection_changed),
                            self);
  g_signal_connect_swapped (skein_settings_get (), "changed::use-feet", G_CALLBACK (refill), self);
  g_signal_connect_swapped (window, "point-changed", G_CALLBACK (refill), self);
  g_signal_connect_swapped (window, "settle", G_CALLBACK (commit_all), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
}
