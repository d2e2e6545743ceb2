/* The rows of the columns are made only once they are opened, and then last through each new
 * reading of the file, so that the focus stays where it is. */

#include "config.h"

#include "app/exchange/skein-import-choices-panel.h"

#include "app/editor/skein-edits.h"
#include "app/exchange/skein-import-column-row.h"
#include "app/settings/skein-units.h"
#include "formats/import/skein-import-memory.h"

#include <glib/gi18n-lib.h>

#define MAX_ROWS 100

struct _SkeinImportChoicesPanel
{
  AdwBin parent_instance;

  /* From the template. */
  AdwComboRow *points;
  AdwComboRow *aircraft;
  AdwActionRow *building_row;
  GtkSpinButton *building_height;
  GtkLabel *building_unit;
  AdwActionRow *obstacle_row;
  GtkSpinButton *obstacle_height;
  GtkLabel *obstacle_unit;
  AdwExpanderRow *columns;
  GtkWidget *reset;

  SkeinImportForm *form; /* NULL until the file has been read */
  GPtrArray *rows;       /* of SkeinImportColumnRow */
  GHashTable *choices;   /* from a column's name to its choice, as text */
  GPtrArray *types;      /* of SkeinAircraft: those of @aircraft, whose last choice is none */
  gboolean was_remembered;
  gboolean is_setting; /* so that the controls' changes are not taken for the user's */
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (SkeinImportChoicesPanel, skein_import_choices_panel, ADW_TYPE_BIN)

static void
on_changed (SkeinImportChoicesPanel *self)
{
  if (!self->is_setting)
    g_signal_emit (self, changed_signal, 0);
}

static void
on_chosen (SkeinImportChoicesPanel *self, SkeinImportColumnRow *row)
{
  const char *name = skein_import_column_row_get_name (row);

  g_hash_table_insert (self->choices, g_strdup (name),
                       skein_choice_new (name, skein_import_column_row_get_meaning (row)));
  self->was_remembered = FALSE;
  on_changed (self);
}

static void
set_points (SkeinImportChoicesPanel *self, SkeinPoints points)
{
  self->is_setting = TRUE;
  adw_combo_row_set_selected (self->points, points);
  self->is_setting = FALSE;
}

static void
on_reset (SkeinImportChoicesPanel *self)
{
  g_hash_table_remove_all (self->choices);
  self->was_remembered = FALSE;
  set_points (self, SKEIN_POINTS_AUTO);
  on_changed (self);
}

static void
remove_rows (SkeinImportChoicesPanel *self)
{
  for (guint k = 0; k < self->rows->len; k++)
    adw_expander_row_remove (self->columns, self->rows->pdata[k]);
  g_ptr_array_set_size (self->rows, 0);
}

/* A table keeps its order. Of a map's many attributes, those that matter come first. */
static void
add_rows (SkeinImportChoicesPanel *self)
{
  for (guint pass = 0; pass < 2; pass++)
    for (guint k = 0; k < self->form->columns->len && self->rows->len < MAX_ROWS; k++)
      {
        const SkeinImportColumn *column = self->form->columns->pdata[k];
        gboolean matters = self->form->is_table || column->looks_like_limit
                           || column->meaning.role != SKEIN_ROLE_NONE;
        GtkWidget *row;

        if (matters != (pass == 0))
          continue;
        row = skein_import_column_row_new (column, self->form->is_table);
        g_signal_connect_swapped (row, "chosen", G_CALLBACK (on_chosen), self);
        adw_expander_row_add_row (self->columns, row);
        g_ptr_array_add (self->rows, row);
      }
}

static void
show_rows (SkeinImportChoicesPanel *self)
{
  if (self->form == NULL)
    return;
  if (self->rows->len == 0 && adw_expander_row_get_expanded (self->columns))
    add_rows (self);
  for (guint n = 0; n < self->rows->len; n++)
    for (guint k = 0; k < self->form->columns->len; k++)
      {
        const SkeinImportColumn *column = self->form->columns->pdata[k];

        if (g_str_equal (column->name, skein_import_column_row_get_name (self->rows->pdata[n])))
          skein_import_column_row_set_meaning (self->rows->pdata[n], column->meaning);
      }
}

static void
show_columns (SkeinImportChoicesPanel *self)
{
  const GPtrArray *columns = self->form->columns;
  g_autofree char *subtitle = NULL;
  guint n_used = 0;

  for (guint k = 0; k < columns->len; k++)
    if (((SkeinImportColumn *)columns->pdata[k])->meaning.role != SKEIN_ROLE_NONE)
      n_used++;
  subtitle = g_strdup_printf (self->was_remembered ? _ ("%u of %u used, as you chose before")
                                                   : _ ("%u of %u used"),
                              n_used, columns->len);
  adw_expander_row_set_subtitle (self->columns, subtitle);
  gtk_widget_set_visible (GTK_WIDGET (self->columns), columns->len > 0);
  gtk_widget_set_visible (self->reset,
                          g_hash_table_size (self->choices) > 0 || self->was_remembered);
  show_rows (self);
}

static void
show_height (AdwActionRow *row, GtkLabel *unit, guint count)
{
  g_autofree char *subtitle =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u has no height. 0 is unlimited.",
                                    "%u have no height. 0 is unlimited.", count),
                       count);

  adw_action_row_set_subtitle (row, subtitle);
  gtk_label_set_text (unit, skein_length_unit_symbol ());
  gtk_widget_set_visible (GTK_WIDGET (row), count > 0);
}

static const char *
get_chosen_type (SkeinImportChoicesPanel *self)
{
  guint index = adw_combo_row_get_selected (self->aircraft);

  return index < self->types->len ? ((const SkeinAircraft *)self->types->pdata[index])->id : NULL;
}

static gboolean
lists_types_of (SkeinImportChoicesPanel *self, const SkeinScenario *scenario)
{
  guint n_same = 0;

  for (guint k = 0; k < MIN (self->types->len, scenario->aircraft->len); k++)
    n_same += self->types->pdata[k] == scenario->aircraft->pdata[k];
  return n_same == self->types->len && n_same == scenario->aircraft->len;
}

/* Without a type that has the id @chosen, the choice is none. */
static void
list_types (SkeinImportChoicesPanel *self, const SkeinScenario *scenario, const char *chosen)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);
  GPtrArray *types = g_ptr_array_new_with_free_func ((GDestroyNotify)skein_aircraft_unref);
  guint selected = scenario->aircraft->len;

  for (guint k = 0; k < scenario->aircraft->len; k++)
    {
      const SkeinAircraft *type = scenario->aircraft->pdata[k];

      g_ptr_array_add (types, skein_aircraft_ref (type));
      gtk_string_list_append (titles, skein_aircraft_get_title (type));
      if (g_strcmp0 (type->id, chosen) == 0)
        selected = k;
    }
  gtk_string_list_append (titles, _ ("No Type"));
  g_ptr_array_unref (self->types);
  self->types = types;
  self->is_setting = TRUE;
  adw_combo_row_set_model (self->aircraft, G_LIST_MODEL (titles));
  adw_combo_row_set_selected (self->aircraft, selected);
  self->is_setting = FALSE;
}

static gboolean
recall (SkeinImportChoicesPanel *self)
{
  g_auto (SkeinImportChoices) remembered = { .columns = NULL };

  self->was_remembered = skein_import_recall (self->form, &remembered);
  for (guint k = 0; remembered.columns != NULL && remembered.columns[k] != NULL; k++)
    {
      SkeinMeaning meaning;
      char *name;

      if (skein_choice_parse (remembered.columns[k], &name, &meaning, NULL))
        g_hash_table_insert (self->choices, name, g_strdup (remembered.columns[k]));
    }
  set_points (self, remembered.points);
  return self->was_remembered;
}

gboolean
skein_import_choices_panel_show (SkeinImportChoicesPanel *self, SkeinImportForm *form)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_CHOICES_PANEL (self) && form != NULL, FALSE);

  gboolean is_first = self->form == NULL;

  /* Another encoding or another header gives other columns. */
  if (!is_first && self->form->columns->len != form->columns->len)
    remove_rows (self);
  g_clear_pointer (&self->form, skein_import_form_free);
  self->form = form;
  if (is_first && recall (self))
    return TRUE;
  /* For a map of buildings, their heights are the first question. */
  if (is_first)
    adw_expander_row_set_expanded (self->columns,
                                   form->wants_columns && form->n_buildings_without_height == 0);
  gtk_widget_set_visible (GTK_WIDGET (self->points), form->has_points);
  gtk_widget_set_visible (GTK_WIDGET (self->aircraft), form->n_operations_without_type > 0);
  show_height (self->building_row, self->building_unit, form->n_buildings_without_height);
  show_height (self->obstacle_row, self->obstacle_unit, form->n_obstacles_without_height);
  show_columns (self);
  gtk_widget_set_visible (GTK_WIDGET (self), form->columns->len > 0 || form->has_points);
  return FALSE;
}

void
skein_import_choices_panel_clear (SkeinImportChoicesPanel *self, const SkeinScenario *into)
{
  g_return_if_fail (SKEIN_IS_IMPORT_CHOICES_PANEL (self));

  g_clear_pointer (&self->form, skein_import_form_free);
  g_hash_table_remove_all (self->choices);
  remove_rows (self);
  list_types (self, into, skein_edit_find_usual_type (into));
  set_points (self, SKEIN_POINTS_AUTO);
  self->is_setting = TRUE;
  gtk_spin_button_set_value (self->building_height, 0);
  gtk_spin_button_set_value (self->obstacle_height, 0);
  self->is_setting = FALSE;
  adw_expander_row_set_expanded (self->columns, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static SkeinImportChoices
dup_choices (SkeinImportChoicesPanel *self)
{
  g_autoptr (GStrvBuilder) columns = g_strv_builder_new ();
  g_autoptr (GList) choices = g_hash_table_get_values (self->choices);

  for (const GList *link = choices; link != NULL; link = link->next)
    g_strv_builder_add (columns, link->data);
  return (SkeinImportChoices){ .columns = g_strv_builder_end (columns),
                               .points = adw_combo_row_get_selected (self->points) };
}

void
skein_import_choices_panel_fill_options (SkeinImportChoicesPanel *self,
                                         const SkeinScenario *into,
                                         SkeinImportOptions *options)
{
  g_return_if_fail (SKEIN_IS_IMPORT_CHOICES_PANEL (self) && options != NULL);

  SkeinImportChoices choices = dup_choices (self);

  if (!lists_types_of (self, into))
    list_types (self, into, get_chosen_type (self));
  options->aircraft = g_strdup (get_chosen_type (self));
  options->columns = (const char *const *)choices.columns;
  options->points = choices.points;
  options->building_height_m =
      gtk_spin_button_get_value (self->building_height) * skein_length_unit_m ();
  options->obstacle_height_m =
      gtk_spin_button_get_value (self->obstacle_height) * skein_length_unit_m ();
}

gboolean
skein_import_choices_panel_remember (SkeinImportChoicesPanel *self, GError **error)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_CHOICES_PANEL (self) && self->form != NULL, FALSE);

  g_auto (SkeinImportChoices) choices = dup_choices (self);

  return skein_import_remember (self->form, &choices, error);
}

static void
skein_import_choices_panel_finalize (GObject *object)
{
  SkeinImportChoicesPanel *self = SKEIN_IMPORT_CHOICES_PANEL (object);

  g_clear_pointer (&self->form, skein_import_form_free);
  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->types);
  g_hash_table_unref (self->choices);

  G_OBJECT_CLASS (skein_import_choices_panel_parent_class)->finalize (object);
}

static void
skein_import_choices_panel_class_init (SkeinImportChoicesPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = skein_import_choices_panel_finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-import-choices-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, points);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, aircraft);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, building_row);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, building_height);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, building_unit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, obstacle_row);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, obstacle_height);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, obstacle_unit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, columns);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportChoicesPanel, reset);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_reset);
  gtk_widget_class_bind_template_callback (widget_class, show_rows);
}

static void
skein_import_choices_panel_init (SkeinImportChoicesPanel *self)
{
  self->rows = g_ptr_array_new ();
  self->types = g_ptr_array_new ();
  self->choices = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  gtk_widget_init_template (GTK_WIDGET (self));
}
