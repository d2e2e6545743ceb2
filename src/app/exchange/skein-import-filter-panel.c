/* Kinds that were switched off stay off when the file is read again. */

#include "config.h"

#include "app/exchange/skein-import-filter-panel.h"

#include "app/settings/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define MAX_KINDS 40

struct _SkeinImportFilterPanel
{
  GtkBox parent_instance;

  /* From the template. */
  GtkWidget *kind_filter;
  GtkWidget *kinds;
  GtkWidget *height_filter;
  GtkCheckButton *limit;
  GtkSpinButton *floor;
  GtkLabel *unit;
  GtkWidget *no_terrain;

  GHashTable *kind_of_check; /* from each check button in @kinds */
  GHashTable *unwanted;      /* the kinds that are switched off */
  SkeinImportFilter filter;
};

static guint changed_signal;

G_DEFINE_FINAL_TYPE (SkeinImportFilterPanel, skein_import_filter_panel, GTK_TYPE_BOX)

static void
on_changed (SkeinImportFilterPanel *self)
{
  g_free ((gpointer)self->filter.without_kinds);
  self->filter.without_kinds =
      (const char *const *)g_hash_table_get_keys_as_array (self->unwanted, NULL);
  self->filter.max_floor_m = gtk_check_button_get_active (self->limit)
                                 ? gtk_spin_button_get_value (self->floor) * skein_length_unit_m ()
                                 : 0;
  g_signal_emit (self, changed_signal, 0);
}

static void
on_kind_toggled (GtkCheckButton *check, SkeinImportFilterPanel *self)
{
  const char *kind = g_hash_table_lookup (self->kind_of_check, check);

  if (gtk_check_button_get_active (check))
    g_hash_table_remove (self->unwanted, kind);
  else
    g_hash_table_add (self->unwanted, g_strdup (kind));
  on_changed (self);
}

/* A file's own classes are shown as it spells them. */
static const char *
get_kind_title (const char *kind)
{
  static const char *const plain[][2] = { { "port", N_ ("Ports") },
                                          { "zone", N_ ("Zones") },
                                          { "operation", N_ ("Operations") },
                                          { "traffic", N_ ("Traffic") } };

  for (guint k = 0; k < G_N_ELEMENTS (plain); k++)
    if (g_str_equal (kind, plain[k][0]))
      return _ (plain[k][1]);
  return kind;
}

static void
add_kind (SkeinImportFilterPanel *self, const SkeinImport *import, const char *kind)
{
  GtkWidget *check = gtk_check_button_new ();
  g_autofree char *text = NULL;
  guint n = 0;

  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      if (entry->item != NULL && skein_import_entry_has_kind (entry, kind))
        n++;
    }
  text = g_strdup_printf ("%s (%u)", get_kind_title (kind), n);
  gtk_check_button_set_child (GTK_CHECK_BUTTON (check),
                              g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0,
                                            "margin-start", 4, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                            NULL));
  skein_set_accessible_name (check, text);
  gtk_check_button_set_active (GTK_CHECK_BUTTON (check),
                               !g_hash_table_contains (self->unwanted, kind));
  g_hash_table_insert (self->kind_of_check, check, g_strdup (kind));
  g_signal_connect (check, "toggled", G_CALLBACK (on_kind_toggled), self);
  gtk_flow_box_insert (
      GTK_FLOW_BOX (self->kinds),
      g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", check, "focusable", FALSE, NULL), -1);
}

static gboolean
has_floors (const SkeinImport *import)
{
  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinItem *item = ((SkeinImportEntry *)import->entries->pdata[k])->item;

      if (item != NULL && item->kind == SKEIN_ITEM_ZONE
          && ((const SkeinZone *)item)->floor.reference != SKEIN_LEVEL_NONE)
        return TRUE;
    }
  return FALSE;
}

void
skein_import_filter_panel_show (SkeinImportFilterPanel *self,
                                const SkeinImport *import,
                                const SkeinScenario *into)
{
  g_return_if_fail (SKEIN_IS_IMPORT_FILTER_PANEL (self));

  g_auto (GStrv) kinds = skein_import_dup_kinds (import);
  gboolean has_kinds = g_strv_length (kinds) > 1 || g_hash_table_size (self->unwanted) > 0;

  skein_box_clear (self->kinds);
  g_hash_table_remove_all (self->kind_of_check);
  for (guint k = 0; kinds[k] != NULL && k < MAX_KINDS; k++)
    add_kind (self, import, kinds[k]);
  gtk_widget_set_visible (self->kind_filter, has_kinds);
  gtk_widget_set_visible (self->height_filter, has_floors (import));
  gtk_widget_set_visible (GTK_WIDGET (self),
                          has_kinds || gtk_widget_get_visible (self->height_filter));
  gtk_widget_set_visible (self->no_terrain, into->terrain == NULL);
  gtk_label_set_text (self->unit, skein_length_unit_symbol ());
}

void
skein_import_filter_panel_clear (SkeinImportFilterPanel *self, const SkeinScenario *into)
{
  g_return_if_fail (SKEIN_IS_IMPORT_FILTER_PANEL (self));

  g_hash_table_remove_all (self->unwanted);
  gtk_check_button_set_active (self->limit, FALSE);
  /* A zone just above the ceiling still limits a drone, by its radius. */
  gtk_spin_button_set_value (
      self->floor, ceil ((into->airspace.ceiling_m + 50) / skein_length_unit_m () / 10) * 10);
  on_changed (self);
}

void
skein_import_filter_panel_settle (SkeinImportFilterPanel *self)
{
  g_return_if_fail (SKEIN_IS_IMPORT_FILTER_PANEL (self));

  gtk_spin_button_update (self->floor);
}

const SkeinImportFilter *
skein_import_filter_panel_get_filter (SkeinImportFilterPanel *self)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_FILTER_PANEL (self), NULL);

  return &self->filter;
}

static void
skein_import_filter_panel_finalize (GObject *object)
{
  SkeinImportFilterPanel *self = SKEIN_IMPORT_FILTER_PANEL (object);

  g_free ((gpointer)self->filter.without_kinds);
  g_hash_table_unref (self->kind_of_check);
  g_hash_table_unref (self->unwanted);

  G_OBJECT_CLASS (skein_import_filter_panel_parent_class)->finalize (object);
}

static void
skein_import_filter_panel_class_init (SkeinImportFilterPanelClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = skein_import_filter_panel_finalize;
  changed_signal = g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-import-filter-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, kind_filter);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, kinds);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, height_filter);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, limit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, floor);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, unit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportFilterPanel, no_terrain);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
}

static void
skein_import_filter_panel_init (SkeinImportFilterPanel *self)
{
  self->kind_of_check = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self->unwanted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
}
