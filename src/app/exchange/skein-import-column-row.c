/* The lists of units and references follow the role, and are hidden for one that has none. */

#include "config.h"

#include "app/exchange/skein-import-column-row.h"

#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

struct _SkeinImportColumnRow
{
  GtkListBoxRow parent_instance;

  /* From the template. */
  GtkLabel *name;
  GtkLabel *samples;
  GtkDropDown *role;
  GtkDropDown *unit;
  GtkDropDown *reference;

  SkeinMeaning meaning;
  gboolean is_showing; /* so that the lists' changes are not taken for the user's */
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (SkeinImportColumnRow, skein_import_column_row, GTK_TYPE_LIST_BOX_ROW)

/* The first entry leaves it to the file. */
static void
show_words (GtkDropDown *list, const char *first, const char *const *words, const char *word)
{
  g_autoptr (GtkStringList) titles = gtk_string_list_new ((const char *[]){ first, NULL });
  guint selected = 0;

  for (guint k = 0; words != NULL && words[k] != NULL; k++)
    {
      gtk_string_list_append (titles, skein_role_get_word_title (words[k]));
      if (g_strcmp0 (words[k], word) == 0)
        selected = k + 1;
    }
  gtk_drop_down_set_model (list, G_LIST_MODEL (titles));
  gtk_drop_down_set_selected (list, selected);
  gtk_widget_set_visible (GTK_WIDGET (list), words != NULL);
}

static void
show_meaning (SkeinImportColumnRow *self, SkeinMeaning meaning)
{
  const SkeinRoleInfo *info = skein_role_get_info (meaning.role);

  self->meaning = meaning;
  self->is_showing = TRUE;
  gtk_drop_down_set_selected (self->role, meaning.role);
  show_words (self->unit, _ ("unit…"), info->units, meaning.unit);
  show_words (self->reference, _ ("reference…"), info->references, meaning.reference);
  self->is_showing = FALSE;
}

static void
on_role_selected (SkeinImportColumnRow *self)
{
  guint role = gtk_drop_down_get_selected (self->role);

  if (self->is_showing || role >= SKEIN_N_ROLES)
    return;
  show_meaning (self, (SkeinMeaning){ .role = role });
  g_signal_emit (self, chosen_signal, 0);
}

static const char *
get_word (GtkDropDown *list, const char *const *words)
{
  guint selected = gtk_drop_down_get_selected (list);

  return words != NULL && selected > 0 && selected != GTK_INVALID_LIST_POSITION
             ? words[selected - 1]
             : NULL;
}

static void
on_detail_selected (SkeinImportColumnRow *self)
{
  const SkeinRoleInfo *info = skein_role_get_info (self->meaning.role);

  if (self->is_showing)
    return;
  self->meaning.unit = get_word (self->unit, info->units);
  self->meaning.reference = get_word (self->reference, info->references);
  g_signal_emit (self, chosen_signal, 0);
}

static void
set_up_choice (GtkSignalListItemFactory *factory, GtkListItem *item, gpointer unused)
{
  gtk_list_item_set_child (
      item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void
bind_choice (GtkSignalListItemFactory *factory, GtkListItem *item, gpointer unused)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

/* The open list keeps its whole titles, but the button must fit the sidebar. */
static void
prepare_list (GtkDropDown *list, const char *name_format, const char *column)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();
  g_autofree char *name = g_strdup_printf (name_format, column);

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_choice), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_choice), NULL);
  gtk_drop_down_set_list_factory (list, gtk_drop_down_get_factory (list));
  gtk_drop_down_set_factory (list, factory);
  gtk_widget_set_tooltip_text (GTK_WIDGET (list), name);
  skein_set_accessible_name (list, name);
}

static void
skein_import_column_row_class_init (SkeinImportColumnRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  chosen_signal = g_signal_new ("chosen", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-import-column-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinImportColumnRow, name);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportColumnRow, samples);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportColumnRow, role);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportColumnRow, unit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportColumnRow, reference);
  gtk_widget_class_bind_template_callback (widget_class, on_role_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_detail_selected);
}

static void
skein_import_column_row_init (SkeinImportColumnRow *self)
{
  self->is_showing = TRUE;
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
skein_import_column_row_new (const SkeinImportColumn *column, gboolean is_in_table)
{
  SkeinImportColumnRow *self = g_object_new (SKEIN_TYPE_IMPORT_COLUMN_ROW, NULL);
  g_autoptr (GtkStringList) roles = gtk_string_list_new (NULL);
  g_autoptr (GString) samples = g_string_new (NULL);

  for (guint k = 0; k < column->samples->len; k++)
    g_string_append_printf (samples, "%s%s", k > 0 ? " · " : "", (char *)column->samples->pdata[k]);
  for (guint role = 0; role < (is_in_table ? SKEIN_N_ROLES : SKEIN_ROLE_LAT); role++)
    gtk_string_list_append (roles, _ (skein_role_get_info (role)->title));
  gtk_label_set_text (self->name, column->name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->name), column->name);
  gtk_label_set_text (self->samples, samples->len > 0 ? samples->str : _ ("empty"));
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->samples), samples->str);
  prepare_list (self->role, _ ("Role of “%s”"), column->name);
  prepare_list (self->unit, _ ("Unit of “%s”"), column->name);
  prepare_list (self->reference, _ ("Reference of “%s”"), column->name);
  gtk_drop_down_set_model (self->role, G_LIST_MODEL (roles));
  show_meaning (self, column->meaning);
  return GTK_WIDGET (self);
}

const char *
skein_import_column_row_get_name (SkeinImportColumnRow *self)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_COLUMN_ROW (self), NULL);

  return gtk_label_get_text (self->name);
}

SkeinMeaning
skein_import_column_row_get_meaning (SkeinImportColumnRow *self)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_COLUMN_ROW (self), (SkeinMeaning){ SKEIN_ROLE_NONE });

  return self->meaning;
}

void
skein_import_column_row_set_meaning (SkeinImportColumnRow *self, SkeinMeaning meaning)
{
  g_return_if_fail (SKEIN_IS_IMPORT_COLUMN_ROW (self));

  /* Lists that are made anew would close under the pointer. */
  if (meaning.role != self->meaning.role || g_strcmp0 (meaning.unit, self->meaning.unit) != 0
      || g_strcmp0 (meaning.reference, self->meaning.reference) != 0)
    show_meaning (self, meaning);
}
