/* The sidebar's Import page. It is no dialog, so that the map with the preview can be explored.
 *
 * Files wait in a queue. The first is read on a worker, and again whenever an option or the
 * scenario changes; the filters only choose among what was read. */

#include "config.h"

#include "app/exchange/skein-import-page.h"

#include "app/document/skein-files.h"
#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/exchange/skein-exchange.h"
#include "app/exchange/skein-import-choices-panel.h"
#include "app/exchange/skein-import-filter-panel.h"
#include "app/exchange/skein-import-preview.h"
#include "app/exchange/skein-import-report.h"
#include "app/map/skein-map.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-file-chooser.h"
#include "app/widgets/skein-params.h"
#include "model/skein-layers.h"

#include <glib/gi18n-lib.h>

#define JOB "import"

typedef struct
{
  SkeinImportPage *page;
  GFile *file;
  SkeinScenario *into;
  SkeinImportOptions options;
  SkeinImport *import;
  gboolean has_more_outside;
} Reading;

struct _SkeinImportPage
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  SkeinFiles *files;
  SkeinMap *map;
  SkeinImportPreview *preview;
  GSignalGroup *workspace_signals;
  GSignalGroup *files_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkWidget *name;
  GtkWidget *format;
  GtkWidget *summary;
  GtkWidget *options;
  GtkWidget *epoch;
  GtkWidget *start;
  GtkWidget *radius_row;
  GtkWidget *radius;
  GtkWidget *radius_unit;
  GtkWidget *everywhere_row;
  GtkWidget *everywhere;
  GtkWidget *encoding;
  GtkWidget *notices;
  SkeinImportChoicesPanel *choices;
  GtkWidget *result;
  SkeinImportFilterPanel *filters;
  GtkWidget *report;
  GtkWidget *add;

  gboolean has_file;
  GQueue queue;            /* of GFile; the first is on show */
  gboolean is_new;         /* that file has not been shown on the map yet */
  gboolean is_resetting;   /* so that the controls' changes are not taken for the user's */
  SkeinImport *import;     /* NULL while the file is being read for the current scenario */
  char *replaced_layer;    /* the id of the one that the file on show replaces; nullable */
  char *layer_in_question; /* the same, while a file is being chosen */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_FILES,
  PROP_MAP,
  PROP_PREVIEW,
  PROP_HAS_FILE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinImportPage, skein_import_page, GTK_TYPE_BOX)

static void
set_has_file (SkeinImportPage *self, gboolean has_file)
{
  if (self->has_file == has_file)
    return;
  self->has_file = has_file;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_HAS_FILE]);
}

static void
refilter (SkeinImportPage *self)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (skein_item_unref);
  g_autofree char *summary = NULL;
  const SkeinImportFilter *filter = skein_import_filter_panel_get_filter (self->filters);

  if (self->import == NULL)
    return;
  for (guint k = 0; k < self->import->entries->len; k++)
    if (skein_import_selects (self->import, self->import->entries->pdata[k], filter))
      g_ptr_array_add (
          items, skein_item_ref (((SkeinImportEntry *)self->import->entries->pdata[k])->item));
  summary = skein_import_dup_headline (self->import, filter);
  gtk_label_set_text (GTK_LABEL (self->summary), summary);
  skein_import_report_fill (GTK_LIST_BOX (self->report), self->import, filter, items);
  skein_import_preview_show (self->preview, items, skein_workspace_get_scenario (self->workspace));
  gtk_widget_set_sensitive (self->add, items->len > 0);
}

/* A row that has appeared stays, so that what was typed into it can be changed. */
static void
offer (SkeinImportPage *self, GtkWidget *row, gboolean is_wanted)
{
  if (!is_wanted)
    return;
  gtk_widget_set_visible (row, TRUE);
  gtk_widget_set_visible (self->options, TRUE);
}

static void
offer_options (SkeinImportPage *self, const GError *error)
{
  const SkeinImport *import = self->import;

  offer (self, self->epoch,
         import != NULL
             ? import->wants_epoch
             : g_error_matches (error, SKEIN_IMPORT_ERROR, SKEIN_IMPORT_ERROR_NEEDS_EPOCH));
  offer (self, self->start,
         import != NULL
             ? import->wants_start
             : g_error_matches (error, SKEIN_IMPORT_ERROR, SKEIN_IMPORT_ERROR_NEEDS_START));
  offer (self, self->radius_row,
         import != NULL && skein_import_count (import, NULL).taken[SKEIN_ITEM_TRAFFIC] > 0);
  offer (self, self->encoding, import != NULL && g_str_equal (import->format, "CSV"));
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
  wider.form = NULL;
  if (reading->import == NULL)
    everything = skein_import_read (reading->file, reading->into, &wider, cancellable, NULL);
  reading->has_more_outside = reading->import != NULL
                                  ? skein_import_count (reading->import, NULL).skipped > 0
                                  : everything != NULL;
  return reading->import;
}

static void
show_error (SkeinImportPage *self, const GError *error, gboolean wants_choice)
{
  gboolean is_asking = error->domain == SKEIN_IMPORT_ERROR || wants_choice;
  const char *summary = _ ("This file cannot be imported.");

  if (is_asking)
    summary = error->domain == SKEIN_IMPORT_ERROR ? _ ("This file needs a time.")
                                                  : _ ("Say below what this file holds.");
  gtk_label_set_text (GTK_LABEL (self->summary), summary);
  skein_exchange_add_notice (GTK_LIST_BOX (self->notices),
                             is_asking ? "dialog-question-symbolic" : "dialog-error-symbolic",
                             is_asking ? "warning" : "error", error->message);
  skein_import_preview_show (self->preview, NULL, NULL);
}

static void reread (SkeinImportPage *self);

static void
on_read (gpointer result, const GError *error, gpointer data)
{
  Reading *reading = data;
  SkeinImportPage *self = reading->page;
  GtkListBox *notices = GTK_LIST_BOX (self->notices);
  gboolean lacks_radius = reading->options.form->lacks_radius;
  gboolean wants_choice =
      reading->options.form->wants_columns || reading->options.form->wants_points;

  if (skein_import_choices_panel_show (self->choices, g_steal_pointer (&reading->options.form)))
    {
      reread (self);
      return;
    }
  self->import = g_steal_pointer (&reading->import);
  skein_exchange_clear_list (notices);
  offer_options (self, error);
  offer (self, self->radius_row, lacks_radius);
  offer (self, self->everywhere_row, reading->has_more_outside);
  gtk_widget_set_visible (self->result, error == NULL);
  gtk_widget_set_sensitive (self->result, TRUE);
  if (error != NULL)
    {
      show_error (self, error, wants_choice);
      return;
    }
  gtk_label_set_text (GTK_LABEL (self->format), self->import->format);
  gtk_widget_set_visible (self->format, TRUE);
  for (guint k = 0; k < self->import->warnings->len; k++)
    skein_exchange_add_notice (notices, "dialog-warning-symbolic", "error",
                               self->import->warnings->pdata[k]);
  for (guint k = 0; k < self->import->notes->len; k++)
    skein_exchange_add_notice (notices, "dialog-information-symbolic", "dim-label",
                               self->import->notes->pdata[k]);
  skein_import_filter_panel_show (self->filters, self->import, reading->into);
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
  g_free ((char *)reading->options.aircraft);
  g_strfreev ((GStrv)reading->options.columns);
  g_clear_pointer (&reading->options.form, skein_import_form_free);
  g_clear_pointer (&reading->import, skein_import_free);
  g_free (reading);
}

/* What the file is added to: the scenario, less any layer that the file replaces. */
static SkeinScenario *
dup_basis (SkeinImportPage *self)
{
  SkeinScenario *basis = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));

  skein_layers_remove (basis, self->replaced_layer);
  return basis;
}

/* Ids, times and what touches the airspace all depend on the scenario, so each edit needs this. */
static void
reread (SkeinImportPage *self)
{
  static const SkeinJobFuncs funcs = { read_file, on_read, NULL, free_reading };
  Reading *reading;

  if (self->queue.length == 0 || self->is_resetting)
    return;
  reading = g_new (Reading, 1);
  *reading = (Reading){ self,
                        g_object_ref (self->queue.head->data),
                        dup_basis (self),
                        { .start = skein_exchange_read_text (GTK_EDITABLE (self->start)),
                          .encoding = skein_exchange_read_text (GTK_EDITABLE (self->encoding)),
                          .radius_m = gtk_spin_button_get_value (GTK_SPIN_BUTTON (self->radius))
                                      * skein_length_unit_m (),
                          .everywhere = gtk_switch_get_active (GTK_SWITCH (self->everywhere)) } };
  reading->options.form = skein_import_form_new ();
  skein_import_choices_panel_fill_options (self->choices, reading->into, &reading->options);
  if (reading->into->epoch == NULL)
    reading->options.epoch = skein_exchange_read_epoch (GTK_EDITABLE (self->epoch), reading->into);
  g_clear_pointer (&self->import, skein_import_free);
  gtk_widget_set_sensitive (self->add, FALSE);
  gtk_widget_set_sensitive (self->result, FALSE);
  gtk_label_set_text (GTK_LABEL (self->summary), _ ("Reading…"));
  skein_workspace_run (self->workspace, JOB, NULL, &funcs, reading);
}

static void
reset_controls (SkeinImportPage *self)
{
  GtkWidget *hidden[] = { self->options,  self->epoch,      self->start,
                          self->encoding, self->radius_row, self->everywhere_row,
                          self->result,   self->notices,    self->format };
  GtkWidget *entries[] = { self->epoch, self->start, self->encoding };
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  self->is_resetting = TRUE;
  for (guint k = 0; k < G_N_ELEMENTS (hidden); k++)
    gtk_widget_set_visible (hidden[k], FALSE);
  for (guint k = 0; k < G_N_ELEMENTS (entries); k++)
    gtk_editable_set_text (GTK_EDITABLE (entries[k]), "");
  gtk_switch_set_active (GTK_SWITCH (self->everywhere), FALSE);
  gtk_spin_button_set_value (GTK_SPIN_BUTTON (self->radius), 0);
  gtk_label_set_text (GTK_LABEL (self->radius_unit), skein_length_unit_symbol ());
  skein_import_filter_panel_clear (self->filters, scenario);
  skein_import_choices_panel_clear (self->choices, scenario);
  self->is_resetting = FALSE;
}

static void
show_next (SkeinImportPage *self)
{
  g_autofree char *name = NULL;
  gboolean was_on_show = gtk_widget_get_mapped (GTK_WIDGET (self));

  skein_workspace_cancel_job (self->workspace, JOB);
  g_clear_pointer (&self->import, skein_import_free);
  skein_import_preview_show (self->preview, NULL, NULL);
  if (self->queue.length == 0 && was_on_show)
    {
      skein_workspace_request_page (self->workspace, "items");
      gtk_widget_grab_focus (GTK_WIDGET (self->map));
    }
  set_has_file (self, self->queue.length > 0);
  if (self->queue.length == 0)
    return;
  name = skein_file_dup_display_name (self->queue.head->data);
  gtk_label_set_text (GTK_LABEL (self->name), name);
  gtk_button_set_label (GTK_BUTTON (self->add), self->replaced_layer != NULL
                                                    ? _ ("_Replace the Layer")
                                                    : _ ("_Add to Scenario"));
  reset_controls (self);
  self->is_new = TRUE;
  skein_workspace_request_page (self->workspace, "import");
  reread (self);
}

static void
on_cancel (SkeinImportPage *self)
{
  g_autoptr (GFile) file = g_queue_pop_head (&self->queue);

  g_clear_pointer (&self->replaced_layer, g_free);
  show_next (self);
}

static void
on_add (SkeinImportPage *self)
{
  g_autofree char *summary = NULL;
  g_autoptr (SkeinScenario) basis = NULL;
  g_autoptr (GError) error = NULL;
  const SkeinImportFilter *filter;
  SkeinScenario *result;

  skein_import_filter_panel_settle (self->filters);
  if (self->import == NULL)
    return;
  filter = skein_import_filter_panel_get_filter (self->filters);
  summary = skein_import_dup_headline (self->import, filter);
  basis = dup_basis (self);
  result = skein_import_apply (self->import, basis, filter);
  skein_layers_inherit (result, skein_workspace_get_scenario (self->workspace),
                        self->replaced_layer);
  skein_import_choices_panel_remember (self->choices, &error);
  on_cancel (self);
  skein_workspace_commit (self->workspace, result, SKEIN_COMMIT_EDIT, _ ("Import"));
  skein_workspace_announce_step (self->workspace, summary);
  if (error != NULL)
    skein_workspace_announce (self->workspace, error->message);
}

static void
on_reveal (SkeinImportPage *self)
{
  skein_import_preview_reveal (self->preview);
}

static void
on_copy (SkeinImportPage *self)
{
  g_autofree char *text = skein_import_report_dup_text (
      self->import, skein_import_filter_panel_get_filter (self->filters));

  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), text);
  skein_workspace_announce (self->workspace, _ ("Report copied"));
}

static void
on_replaced (SkeinImportPage *self)
{
  g_queue_clear_full (&self->queue, g_object_unref);
  g_clear_pointer (&self->replaced_layer, g_free);
  show_next (self);
}

static void
on_import_requested (SkeinImportPage *self, GFile *file)
{
  g_queue_push_tail (&self->queue, g_object_ref (file));
  if (self->queue.length == 1)
    show_next (self);
  else
    skein_workspace_request_page (self->workspace, "import");
}

/* Choosing files gives up the one on show; dropping them queues them behind it. */
static void
on_files_chosen (GListModel *files, gpointer data)
{
  SkeinImportPage *self = data;

  skein_files_ensure_document (self->files);
  g_free (self->replaced_layer);
  self->replaced_layer = g_steal_pointer (&self->layer_in_question);
  g_queue_clear_full (&self->queue, g_object_unref);
  for (guint k = 0; k < g_list_model_get_n_items (files); k++)
    g_queue_push_tail (&self->queue, g_list_model_get_item (files, k));
  show_next (self);
}

static void
activate_import (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinImportPage *self = data;

  g_clear_pointer (&self->layer_in_question, g_free);
  /* Files are recognised by their content, so no name is ruled out. */
  gtk_file_chooser_set_select_multiple (
      skein_choose_file (gtk_widget_get_root (GTK_WIDGET (self)),
                         _ ("Import Zones, Ports, Operations or Traffic"),
                         GTK_FILE_CHOOSER_ACTION_OPEN, on_files_chosen, self),
      TRUE);
}

static void
activate_replace_layer (GSimpleAction *action, GVariant *id, gpointer data)
{
  SkeinImportPage *self = data;

  g_free (self->layer_in_question);
  self->layer_in_question = g_variant_dup_string (id, NULL);
  skein_choose_file (gtk_widget_get_root (GTK_WIDGET (self)),
                     _ ("Replace the Layer by a Newer File"), GTK_FILE_CHOOSER_ACTION_OPEN,
                     on_files_chosen, self);
}

static const GActionEntry action_entries[] = {
  { "replace-layer", activate_replace_layer, "s" },
  { "import", activate_import },
};

static void
skein_import_page_constructed (GObject *object)
{
  SkeinImportPage *self = SKEIN_IMPORT_PAGE (object);

  G_OBJECT_CLASS (skein_import_page_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (reread), self);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced", G_CALLBACK (on_replaced),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->files_signals = g_signal_group_new (SKEIN_TYPE_FILES);
  g_signal_group_connect_swapped (self->files_signals, "import-requested",
                                  G_CALLBACK (on_import_requested), self);
  g_signal_group_set_target (self->files_signals, self->files);
}

static void
skein_import_page_dispose (GObject *object)
{
  SkeinImportPage *self = SKEIN_IMPORT_PAGE (object);

  g_queue_clear_full (&self->queue, g_object_unref);
  g_clear_pointer (&self->import, skein_import_free);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->files_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->files);
  g_clear_object (&self->map);
  g_clear_object (&self->preview);

  G_OBJECT_CLASS (skein_import_page_parent_class)->dispose (object);
}

static void
skein_import_page_finalize (GObject *object)
{
  SkeinImportPage *self = SKEIN_IMPORT_PAGE (object);

  g_object_unref (self->actions);
  g_free (self->replaced_layer);
  g_free (self->layer_in_question);

  G_OBJECT_CLASS (skein_import_page_parent_class)->finalize (object);
}

static void
skein_import_page_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinImportPage *self = SKEIN_IMPORT_PAGE (object);

  switch (id)
    {
    case PROP_HAS_FILE:
      g_value_set_boolean (value, self->has_file);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_import_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinImportPage *self = SKEIN_IMPORT_PAGE (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_FILES:
      self->files = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    case PROP_PREVIEW:
      self->preview = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_import_page_class_init (SkeinImportPageClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_import_page_constructed;
  object_class->dispose = skein_import_page_dispose;
  object_class->finalize = skein_import_page_finalize;
  object_class->get_property = skein_import_page_get_property;
  object_class->set_property = skein_import_page_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_FILES] =
      g_param_spec_object ("files", NULL, NULL, SKEIN_TYPE_FILES, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_PREVIEW] =
      g_param_spec_object ("preview", NULL, NULL, SKEIN_TYPE_IMPORT_PREVIEW, SKEIN_PARAM_GIVEN);
  properties[PROP_HAS_FILE] =
      g_param_spec_boolean ("has-file", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (SKEIN_TYPE_IMPORT_CHOICES_PANEL);
  g_type_ensure (SKEIN_TYPE_IMPORT_FILTER_PANEL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-import-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, name);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, format);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, summary);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, options);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, epoch);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, start);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, radius_row);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, radius);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, radius_unit);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, everywhere_row);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, everywhere);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, encoding);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, notices);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, choices);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, result);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, filters);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, report);
  gtk_widget_class_bind_template_child (widget_class, SkeinImportPage, add);
  gtk_widget_class_bind_template_callback (widget_class, reread);
  gtk_widget_class_bind_template_callback (widget_class, refilter);
  gtk_widget_class_bind_template_callback (widget_class, on_reveal);
  gtk_widget_class_bind_template_callback (widget_class, on_copy);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
}

static void
skein_import_page_init (SkeinImportPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_import_page_get_actions (SkeinImportPage *self)
{
  g_return_val_if_fail (SKEIN_IS_IMPORT_PAGE (self), NULL);

  return G_ACTION_MAP (self->actions);
}
