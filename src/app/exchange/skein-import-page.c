/* The sidebar's Import page. It is no dialog, so that the map with the preview can be explored. */

#include "config.h"

#include "app/exchange/skein-exchange-private.h"

#include "app/document/skein-files.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define JOB "import"
#define MAX_KINDS 40

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GtkBuilder *builder;
  AdwViewStackPage *page;
  GtkWidget *preview;
  GQueue files; /* the first is on show */
  gboolean is_new, is_resetting;

  SkeinImport *import;  /* NULL while the file is being read for the current scenario */
  GHashTable *unwanted; /* the kinds that are switched off */
  SkeinImportFilter filter;
} Page;

typedef struct
{
  Page *page;
  GFile *file;
  SkeinScenario *into;
  SkeinImportOptions options;
  SkeinImport *import;
  gboolean has_more_outside;
} Reading;

static gpointer
get (Page *self, const char *id)
{
  return skein_builder_get (self->builder, id);
}

static void
refilter (Page *self)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (skein_item_unref);
  g_autofree char *summary = NULL;
  gboolean has_limit = gtk_check_button_get_active (get (self, "limit"));

  if (self->import == NULL)
    return;
  g_free ((gpointer)self->filter.without_kinds);
  self->filter.without_kinds =
      (const char *const *)g_hash_table_get_keys_as_array (self->unwanted, NULL);
  self->filter.max_floor_m =
      has_limit ? gtk_spin_button_get_value (get (self, "floor")) * skein_length_unit_m () : 0;
  for (guint k = 0; k < self->import->entries->len; k++)
    if (skein_import_selects (self->import, self->import->entries->pdata[k], &self->filter))
      g_ptr_array_add (
          items, skein_item_ref (((SkeinImportEntry *)self->import->entries->pdata[k])->item));
  summary = skein_import_dup_summary (self->import, &self->filter);
  gtk_label_set_text (get (self, "summary"), summary);
  skein_import_report_fill (get (self, "report"), self->import, &self->filter, items);
  skein_import_preview_show (self->preview, items, skein_workspace_get_scenario (self->workspace));
  gtk_widget_set_sensitive (get (self, "add"), items->len > 0);
}

static void
on_kind_toggled (GtkCheckButton *check, Page *self)
{
  const char *kind = g_object_get_data (G_OBJECT (check), "kind");

  if (gtk_check_button_get_active (check))
    g_hash_table_remove (self->unwanted, kind);
  else
    g_hash_table_add (self->unwanted, g_strdup (kind));
  refilter (self);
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
add_kind (Page *self, const char *kind)
{
  GtkWidget *check = gtk_check_button_new ();
  g_autofree char *text = NULL;
  guint n = 0;

  for (guint k = 0; k < self->import->entries->len; k++)
    {
      const SkeinImportEntry *entry = self->import->entries->pdata[k];

      n += entry->item != NULL && g_str_equal (entry->kind, kind);
    }
  text = g_strdup_printf ("%s (%u)", get_kind_title (kind), n);
  gtk_check_button_set_child (GTK_CHECK_BUTTON (check),
                              g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0,
                                            "margin-start", 4, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                            NULL));
  skein_set_accessible_name (check, text);
  gtk_check_button_set_active (GTK_CHECK_BUTTON (check),
                               !g_hash_table_contains (self->unwanted, kind));
  g_object_set_data_full (G_OBJECT (check), "kind", g_strdup (kind), g_free);
  g_signal_connect (check, "toggled", G_CALLBACK (on_kind_toggled), self);
  gtk_flow_box_insert (
      get (self, "kinds"),
      g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", check, "focusable", FALSE, NULL), -1);
}

static void
show_filters (Page *self)
{
  g_auto (GStrv) kinds = skein_import_dup_kinds (self->import);
  SkeinImportCounts counts = skein_import_count (self->import, NULL);
  gboolean has_choice = g_strv_length (kinds) > 1 || g_hash_table_size (self->unwanted) > 0;
  GtkWidget *box = get (self, "kinds");

  while (gtk_widget_get_first_child (box) != NULL)
    gtk_flow_box_remove (GTK_FLOW_BOX (box), gtk_widget_get_first_child (box));
  for (guint k = 0; kinds[k] != NULL && k < MAX_KINDS; k++)
    add_kind (self, kinds[k]);
  gtk_widget_set_visible (get (self, "kind-filter"), has_choice);
  gtk_widget_set_visible (get (self, "height-filter"), counts.taken[SKEIN_ITEM_ZONE] > 0);
  gtk_widget_set_visible (get (self, "no-terrain"),
                          skein_workspace_get_scenario (self->workspace)->terrain == NULL);
  gtk_label_set_text (get (self, "unit"), skein_length_unit_symbol ());
}

/* A row that has appeared stays, so that what was typed into it can be changed. */
static void
offer (Page *self, const char *id, gboolean is_wanted)
{
  if (!is_wanted)
    return;
  gtk_widget_show (get (self, id));
  gtk_widget_show (get (self, "options"));
}

static void
offer_options (Page *self, const GError *error)
{
  const SkeinImport *import = self->import;

  offer (self, "epoch",
         import != NULL
             ? import->wants_epoch
             : g_error_matches (error, SKEIN_IMPORT_ERROR, SKEIN_IMPORT_ERROR_NEEDS_EPOCH));
  offer (self, "start",
         import != NULL
             ? import->wants_start
             : g_error_matches (error, SKEIN_IMPORT_ERROR, SKEIN_IMPORT_ERROR_NEEDS_START));
  offer (self, "radius-row",
         import != NULL && skein_import_count (import, NULL).taken[SKEIN_ITEM_TRAFFIC] > 0);
  offer (self, "encoding", import != NULL && g_str_equal (import->format, "CSV"));
}

static gpointer
read_file (SkeinJob *job, gpointer data, GError **error)
{
  Reading *reading = data;
  GCancellable *cancellable = skein_job_get_cancellable (job);
  SkeinImportOptions wider = reading->options;
  g_autoptr (SkeinImport) everything = NULL;

  reading->import =
      skein_import_read (reading->file, reading->into, &reading->options, cancellable, error);
  if (!reading->into->airspace.has_bounds || wider.everywhere)
    return reading->import;
  /* After a failure, the switch is offered only if it would help. */
  wider.everywhere = TRUE;
  if (reading->import == NULL)
    everything = skein_import_read (reading->file, reading->into, &wider, cancellable, NULL);
  reading->has_more_outside = reading->import != NULL
                                  ? skein_import_count (reading->import, NULL).skipped > 0
                                  : everything != NULL;
  return reading->import;
}

static void
on_read (gpointer result, const GError *error, gpointer data)
{
  Reading *reading = data;
  Page *self = reading->page;
  GtkListBox *notices = get (self, "notices");

  self->import = g_steal_pointer (&reading->import);
  skein_exchange_clear_list (notices);
  offer_options (self, error);
  offer (self, "everywhere-row", reading->has_more_outside);
  gtk_widget_set_visible (get (self, "result"), error == NULL);
  gtk_widget_set_sensitive (get (self, "result"), TRUE);
  if (error != NULL)
    {
      gboolean is_asking = error->domain == SKEIN_IMPORT_ERROR;

      gtk_label_set_text (get (self, "summary"), is_asking ? _ ("This file needs a time.")
                                                           : _ ("This file cannot be imported."));
      skein_exchange_add_notice (notices,
                                 is_asking ? "dialog-question-symbolic" : "dialog-error-symbolic",
                                 is_asking ? "warning" : "error", error->message);
      skein_import_preview_show (self->preview, NULL, NULL);
      return;
    }
  gtk_label_set_text (get (self, "format"), self->import->format);
  gtk_widget_show (get (self, "format"));
  for (guint k = 0; k < self->import->notes->len; k++)
    skein_exchange_add_notice (notices, "dialog-information-symbolic", "dim-label",
                               self->import->notes->pdata[k]);
  show_filters (self);
  refilter (self);
  /* With bounds, the map is where the user wants it, and a zone may be a whole country. */
  if (self->is_new && !reading->into->airspace.has_bounds)
    skein_import_preview_reveal (self->preview);
  self->is_new = FALSE;
}

static void
free_reading (gpointer data)
{
  Reading *reading = data;

  g_object_unref (reading->file);
  skein_scenario_unref (reading->into);
  g_free ((char *)reading->options.epoch);
  g_free ((char *)reading->options.start);
  g_free ((char *)reading->options.encoding);
  g_clear_pointer (&reading->import, skein_import_free);
  g_free (reading);
}

/* Ids, times and what touches the airspace all depend on the scenario, so each edit calls for it.
 */
static void
reread (Page *self)
{
  static const SkeinJobFuncs funcs = { read_file, on_read, NULL, free_reading };
  Reading *reading;

  if (self->files.length == 0 || self->is_resetting)
    return;
  reading = g_new (Reading, 1);
  *reading = (Reading){ self,
                        g_object_ref (self->files.head->data),
                        skein_scenario_ref (skein_workspace_get_scenario (self->workspace)),
                        { .start = skein_exchange_read_text (get (self, "start")),
                          .encoding = skein_exchange_read_text (get (self, "encoding")),
                          .radius_m = gtk_spin_button_get_value (get (self, "radius"))
                                      * skein_length_unit_m (),
                          .everywhere = gtk_switch_get_active (get (self, "everywhere")) } };
  if (reading->into->epoch == NULL)
    reading->options.epoch = skein_exchange_read_epoch (get (self, "epoch"), reading->into);
  g_clear_pointer (&self->import, skein_import_free);
  gtk_widget_set_sensitive (get (self, "add"), FALSE);
  gtk_widget_set_sensitive (get (self, "result"), FALSE);
  gtk_label_set_text (get (self, "summary"), _ ("Reading…"));
  skein_workspace_run (self->workspace, JOB, NULL, &funcs, reading);
}

static void
reset_controls (Page *self)
{
  static const char *const hidden[] = { "options",  "epoch",      "start",
                                        "encoding", "radius-row", "everywhere-row",
                                        "result",   "notices",    "format" };
  static const char *const entries[] = { "epoch", "start", "encoding" };
  double ceiling_m = skein_workspace_get_scenario (self->workspace)->airspace.ceiling_m;

  self->is_resetting = TRUE;
  for (guint k = 0; k < G_N_ELEMENTS (hidden); k++)
    gtk_widget_hide (get (self, hidden[k]));
  for (guint k = 0; k < G_N_ELEMENTS (entries); k++)
    gtk_editable_set_text (get (self, entries[k]), "");
  gtk_switch_set_active (get (self, "everywhere"), FALSE);
  gtk_check_button_set_active (get (self, "limit"), FALSE);
  /* A zone just above the ceiling still limits a drone, by its radius. */
  gtk_spin_button_set_value (get (self, "floor"),
                             ceil ((ceiling_m + 50) / skein_length_unit_m () / 10) * 10);
  gtk_spin_button_set_value (get (self, "radius"), 0);
  gtk_label_set_text (get (self, "radius-unit"), skein_length_unit_symbol ());
  g_hash_table_remove_all (self->unwanted);
  self->is_resetting = FALSE;
}

static void
show_next (Page *self)
{
  g_autofree char *name = NULL;
  gboolean was_on_show = gtk_widget_get_mapped (get (self, "page"));

  skein_workspace_cancel_job (self->workspace, JOB);
  g_clear_pointer (&self->import, skein_import_free);
  skein_import_preview_show (self->preview, NULL, NULL);
  if (self->files.length == 0 && was_on_show)
    {
      skein_window_show_page (self->window, "items");
      gtk_widget_grab_focus (GTK_WIDGET (skein_window_get_map (self->window)));
    }
  adw_view_stack_page_set_visible (self->page, self->files.length > 0);
  if (self->files.length == 0)
    return;
  name = skein_file_dup_display_name (self->files.head->data);
  gtk_label_set_text (get (self, "name"), name);
  reset_controls (self);
  self->is_new = TRUE;
  skein_window_show_page (self->window, "import");
  reread (self);
}

static void
on_cancel (Page *self)
{
  g_autoptr (GFile) file = g_queue_pop_head (&self->files);

  show_next (self);
}

static void
on_add (Page *self)
{
  g_autofree char *summary = NULL;
  SkeinScenario *result;

  gtk_spin_button_update (get (self, "floor"));
  if (self->import == NULL)
    return;
  summary = skein_import_dup_summary (self->import, &self->filter);
  result = skein_import_apply (self->import, skein_workspace_get_scenario (self->workspace),
                               &self->filter);
  on_cancel (self);
  skein_workspace_commit (self->workspace, result, SKEIN_COMMIT_EDIT, _ ("Import"));
  skein_window_toast_undo (self->window, summary);
}

static void
on_copy (Page *self)
{
  g_autofree char *text = skein_import_report_dup_text (self->import, &self->filter);

  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self->window)), text);
  skein_window_toast (self->window, _ ("Report copied"));
}

static void
on_replaced (Page *self)
{
  g_queue_clear_full (&self->files, g_object_unref);
  show_next (self);
}

static void
import_file (SkeinWindow *window, GFile *file)
{
  Page *self = skein_window_find (window, "import");

  g_queue_push_tail (&self->files, g_object_ref (file));
  if (self->files.length == 1)
    show_next (self);
  else
    skein_window_show_page (window, "import");
}

/* Choosing files gives up the one on show; dropping them queues them behind it. */
static void
on_files_chosen (GListModel *files, gpointer data)
{
  Page *self = data;

  if (!skein_window_has_document (self->window))
    gtk_widget_activate_action (GTK_WIDGET (self->window), "win.new", NULL);
  g_queue_clear_full (&self->files, g_object_unref);
  for (guint k = 0; k < g_list_model_get_n_items (files); k++)
    g_queue_push_tail (&self->files, g_list_model_get_item (files, k));
  show_next (self);
}

static void
run_import (gpointer self)
{
  /* Files are recognised by their content, so no name is ruled out. */
  gtk_file_chooser_set_select_multiple (
      skein_choose_file (((Page *)self)->window, _ ("Import Zones, Ports, Operations or Traffic"),
                         GTK_FILE_CHOOSER_ACTION_OPEN, on_files_chosen, self),
      TRUE);
}

static void
on_closed (Page *self)
{
  g_queue_clear_full (&self->files, g_object_unref);
  g_clear_pointer (&self->import, skein_import_free);
  g_clear_object (&self->builder);
}

static void
free_page (gpointer data)
{
  Page *self = data;

  g_free ((gpointer)self->filter.without_kinds);
  g_hash_table_unref (self->unwanted);
  g_free (self);
}

void
skein_import_page_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = { { "import", run_import, N_ ("_Import…"), SKEIN_MENU_OPEN,
                                             "<Control>i", TRUE } };
  static const struct
  {
    const char *id, *signal;
    void (*handler) (Page *self);
  } links[] = {
    { "epoch", "changed", reread },
    { "start", "changed", reread },
    { "encoding", "apply", reread },
    { "radius", "value-changed", reread },
    { "everywhere", "notify::active", reread },
    { "limit", "toggled", refilter },
    { "floor", "value-changed", refilter },
    { "cancel", "clicked", on_cancel },
    { "add", "clicked", on_add },
    { "copy", "clicked", on_copy },
  };
  Page *self = g_new (Page, 1);

  *self = (Page){ window, skein_window_get_workspace (window),
                  gtk_builder_new_from_resource ("/org/skein/Skein/skein-import-page.ui"),
                  .preview = skein_import_preview_new (skein_window_get_map (window)),
                  .unwanted = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  skein_window_keep (window, "import", self, free_page);
  self->page = skein_window_add_page (window, "import", _ ("Import"), "document-open-symbolic",
                                      get (self, "page"));
  adw_view_stack_page_set_visible (self->page, FALSE);
  skein_name_controls (get (self, "page"));
  for (guint k = 0; k < G_N_ELEMENTS (links); k++)
    g_signal_connect_swapped (get (self, links[k].id), links[k].signal,
                              G_CALLBACK (links[k].handler), self);
  g_signal_connect_swapped (get (self, "reveal"), "clicked",
                            G_CALLBACK (skein_import_preview_reveal), self->preview);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (reread), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (on_replaced), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
  skein_window_add_commands (window, _ ("Files"), commands, G_N_ELEMENTS (commands), self);
  skein_files_set_importer (window, import_file);
}
