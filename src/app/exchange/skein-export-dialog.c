/* The Export window. The export is prepared while the user chooses, so that everything that is
 * wrong with these very flights in this very format shows before a file is named. */

#include "config.h"

#include "app/exchange/skein-exchange-private.h"

#include "app/document/skein-files.h"
#include "formats/export/skein-export.h"

#include <glib/gi18n-lib.h>

#define JOB "export"

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  SkeinExportFormat format; /* kept for the next time */

  /* While the window is open: */
  GtkBuilder *builder;
  GStrv selected;
  SkeinExport *prepared; /* NULL unless it is of the current scenario and choices */
  gboolean is_confirmed; /* the user has seen its warnings */
} Dialog;

typedef struct
{
  Dialog *dialog;
  SkeinScenario *scenario;
  SkeinExportOptions options;
  SkeinExport *export;
  GFile *target;
  guint n_shown; /* of the warnings */
} Task;

static gpointer
get (Dialog *self, const char *id)
{
  return skein_builder_get (self->builder, id);
}

static void
free_task (gpointer data)
{
  Task *task = data;

  g_clear_pointer (&task->scenario, skein_scenario_unref);
  g_strfreev ((char **)task->options.operations);
  g_free ((char *)task->options.epoch);
  g_free ((char *)task->options.country);
  g_clear_pointer (&task->export, skein_export_free);
  g_clear_object (&task->target);
  g_free (task);
}

static gpointer
prepare (SkeinJob *job, gpointer data, GError **error)
{
  Task *task = data;

  task->export =
      skein_export_prepare (task->scenario, &task->options, skein_job_get_cancellable (job), error);
  return task->export;
}

static void
update_button (Dialog *self)
{
  const SkeinExport *export = self->prepared;
  gboolean is_unsafe = export != NULL && export->n_conflicts + export->n_faults > 0;
  GtkWidget *button = get (self, "export");

  gtk_widget_set_sensitive (button, export != NULL);
  gtk_button_set_label (GTK_BUTTON (button), is_unsafe ? _ ("_Export Anyway…") : _ ("_Export…"));
  skein_set_css_class (button, "destructive-action", is_unsafe);
  skein_set_css_class (button, "suggested-action", !is_unsafe);
  /* Enter must not wave an unsafe plan through. */
  gtk_window_set_default_widget (get (self, "dialog"), is_unsafe ? NULL : button);
}

static void
show_notice (Dialog *self, const char *icon, const char *style, const char *text)
{
  skein_exchange_clear_list (get (self, "notices"));
  skein_exchange_add_notice (get (self, "notices"), icon, style, text);
}

static void
on_prepared (gpointer result, const GError *error, gpointer data)
{
  Task *task = data;
  Dialog *self = task->dialog;
  const SkeinExport *export = self->prepared = g_steal_pointer (&task->export);
  GtkListBox *notices = get (self, "notices");
  g_autofree char *verdict = NULL;
  guint n_grave, n;

  update_button (self);
  if (error != NULL)
    {
      show_notice (self, "dialog-error-symbolic", "error", error->message);
      return;
    }
  skein_exchange_clear_list (notices);
  n_grave = (export->n_conflicts > 0) + (export->n_faults > 0);
  n = export->n_flights - export->n_rejected;
  verdict =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u flight was checked, and has no conflicts.",
                                    "%u flights were checked, and have no conflicts.", n),
                       n);
  if (n > 0 && n_grave == 0)
    skein_exchange_add_notice (notices, "emblem-ok-symbolic", "success", verdict);
  for (guint k = 0; k < export->warnings->len; k++)
    skein_exchange_add_notice (notices,
                               k < n_grave ? "dialog-error-symbolic" : "dialog-warning-symbolic",
                               k < n_grave ? "error" : "warning", export->warnings->pdata[k]);
}

static void
update (Dialog *self)
{
  static const SkeinJobFuncs funcs = { prepare, on_prepared, NULL, free_task };
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  gboolean zones_only, needs_epoch, lacks_plan;
  Task task = { self };

  if (self->builder == NULL)
    return;
  task.options.format = self->format = adw_combo_row_get_selected (get (self, "format"));
  zones_only = self->format == SKEIN_EXPORT_ED318;
  needs_epoch = skein_export_needs_epoch (self->format, scenario);
  lacks_plan = !zones_only
               && (scenario->flights->len > 0 ? scenario->plan_outdated
                                              : skein_export_needs_plan (self->format));
  self->is_confirmed = FALSE;
  adw_action_row_set_subtitle (get (self, "format"), skein_export_get_purpose (self->format));
  gtk_widget_set_visible (get (self, "flights"), !zones_only && scenario->flights->len > 0);
  gtk_widget_set_visible (get (self, "epoch"), needs_epoch);
  gtk_widget_set_visible (get (self, "country"), zones_only);
  gtk_widget_set_visible (get (self, "plan"), lacks_plan && scenario->operations->len > 0);
  g_clear_pointer (&self->prepared, skein_export_free);
  update_button (self);
  if (needs_epoch
      && (task.options.epoch = skein_exchange_read_epoch (get (self, "epoch"), scenario)) == NULL
      && !lacks_plan)
    {
      skein_workspace_cancel_job (self->workspace, JOB);
      show_notice (
          self, "dialog-question-symbolic", "warning",
          _ ("This format needs real times, but the scenario has no date. Enter when its second 0 is; that is local time unless you add an offset such as +09:00."));
      return;
    }
  task.scenario = skein_scenario_ref (scenario);
  task.options.country = zones_only ? skein_exchange_read_text (get (self, "country")) : NULL;
  if (!zones_only && adw_combo_row_get_selected (get (self, "flights")) == 1)
    task.options.operations = (const char *const *)g_strdupv (self->selected);
  show_notice (self, "content-loading-symbolic", "dim-label", _ ("Checking…"));
  skein_workspace_run (self->workspace, JOB, NULL, &funcs, g_memdup2 (&task, sizeof task));
}

static gpointer
write_files (SkeinJob *job, gpointer data, GError **error)
{
  Task *task = data;

  return skein_export_write (task->export, task->target, skein_job_get_cancellable (job), error)
             ? task
             : NULL;
}

static void
on_written (gpointer result, const GError *error, gpointer data)
{
  Task *task = data;
  const SkeinExport *export = task->export;
  g_autofree char *name = skein_file_dup_display_name (task->target);
  g_autofree char *text = g_strdup_printf (export->n_conflicts + export->n_faults > 0
                                               ? _ ("Exported an unsafe plan to “%s”")
                                               : _ ("Exported to “%s”"),
                                           name);

  if (error != NULL)
    skein_window_show_error (task->dialog->window, _ ("Could Not Export"), error->message);
  else if (export->warnings->len > task->n_shown)
    skein_window_show_error (task->dialog->window, text, export->warnings->pdata[task->n_shown]);
  else
    skein_window_toast (task->dialog->window, text);
}

static void
on_target_chosen (GListModel *files, gpointer data)
{
  static const SkeinJobFuncs funcs = { write_files, on_written, NULL, free_task, .writes = TRUE };
  Dialog *self = data;
  Task task = { self };

  if (self->builder == NULL)
    return;
  if (self->prepared != NULL && self->is_confirmed)
    {
      task.target = g_list_model_get_item (files, 0);
      task.n_shown = self->prepared->warnings->len;
      task.export = g_steal_pointer (&self->prepared);
    }
  gtk_window_destroy (get (self, "dialog"));
  if (task.export == NULL)
    skein_exchange_tell_overtaken (self->window);
  else
    skein_exchange_write (self->window, task.target, &funcs, g_memdup2 (&task, sizeof task));
}

static void
on_export (Dialog *self)
{
  gboolean is_folder = skein_export_is_folder (self->format);
  GtkFileChooser *chooser = skein_choose_file (
      get (self, "dialog"), is_folder ? _ ("Choose a Folder for the Missions") : _ ("Export"),
      is_folder ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER : GTK_FILE_CHOOSER_ACTION_SAVE,
      on_target_chosen, self);
  const char *suffix = skein_export_get_suffix (self->format);
  g_autofree char *stem = skein_files_dup_stem (self->window);
  /* Plain .json would be the document's own name. */
  g_autofree char *name =
      g_str_equal (suffix, "json")
          ? g_strdup_printf ("%s.%s.json", stem, skein_export_get_name (self->format))
          : g_strdup_printf ("%s.%s", stem, suffix);

  self->is_confirmed = TRUE;
  if (!is_folder)
    gtk_file_chooser_set_current_name (chooser, name);
}

static void
on_plan (Dialog *self)
{
  /* The button is about to go, and the keyboard must not go with it. */
  gtk_widget_grab_focus (get (self, "format"));
  gtk_widget_activate_action (GTK_WIDGET (self->window), "win.plan", NULL);
}

static void
on_jobs_changed (Dialog *self)
{
  gboolean is_planning = skein_workspace_get_job (self->workspace, SKEIN_JOB_PLAN) != NULL;

  if (self->builder != NULL)
    g_object_set (get (self, "plan"), "sensitive", !is_planning, "label",
                  is_planning ? _ ("Planning…") : _ ("_Plan Now"), NULL);
}

static void
on_dialog_closed (Dialog *self)
{
  skein_workspace_cancel_job (self->workspace, JOB);
  g_clear_object (&self->builder);
  g_clear_pointer (&self->selected, g_strfreev);
  g_clear_pointer (&self->prepared, skein_export_free);
}

static void
list_choices (Dialog *self)
{
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_autoptr (GtkStringList) formats = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) flights =
      gtk_string_list_new ((const char *[]){ C_ ("flights", "All"), NULL });
  guint n;

  for (guint k = 0; k < SKEIN_N_EXPORT_FORMATS; k++)
    gtk_string_list_append (formats, skein_export_get_title (k));
  for (guint k = 0; k < selection->len; k++)
    if (((SkeinItem *)selection->pdata[k])->kind == SKEIN_ITEM_OPERATION)
      g_strv_builder_add (ids, ((SkeinItem *)selection->pdata[k])->id);
  self->selected = g_strv_builder_end (ids);
  n = g_strv_length (self->selected);
  if (n > 0)
    gtk_string_list_take (
        flights,
        g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Selected", "%u Selected", n), n));
  else
    adw_action_row_set_subtitle (get (self, "flights"),
                                 _ ("Select operations first to export only some"));
  adw_combo_row_set_model (get (self, "format"), G_LIST_MODEL (formats));
  adw_combo_row_set_selected (get (self, "format"), self->format);
  adw_combo_row_set_model (get (self, "flights"), G_LIST_MODEL (flights));
}

static void
run_export (gpointer data)
{
  static const struct
  {
    const char *id, *signal;
    void (*handler) (Dialog *self);
  } links[] = {
    { "format", "notify::selected", update },
    { "flights", "notify::selected", update },
    { "epoch", "changed", update },
    { "country", "changed", update },
    { "export", "clicked", on_export },
    { "plan", "clicked", on_plan },
    { "dialog", "unrealize", on_dialog_closed },
  };
  Dialog *self = data;

  if (self->builder != NULL)
    return;
  self->builder = gtk_builder_new_from_resource ("/org/skein/Skein/skein-export-dialog.ui");
  list_choices (self);
  for (guint k = 0; k < G_N_ELEMENTS (links); k++)
    g_signal_connect_swapped (get (self, links[k].id), links[k].signal,
                              G_CALLBACK (links[k].handler), self);
  update (self);
  skein_name_controls (get (self, "dialog"));
  gtk_window_set_transient_for (get (self, "dialog"), GTK_WINDOW (self->window));
  gtk_window_present (get (self, "dialog"));
  gtk_widget_grab_focus (get (self, "format"));
}

static void
on_window_closed (Dialog *self)
{
  if (self->builder != NULL)
    gtk_window_destroy (get (self, "dialog"));
}

void
skein_export_dialog_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = { { "export", run_export, N_ ("_Export…"),
                                             SKEIN_MENU_EXPORT, "<Control>e" } };
  Dialog *self = g_new (Dialog, 1);

  *self = (Dialog){ window, skein_window_get_workspace (window) };
  skein_window_keep (window, "export", self, g_free);
  skein_window_add_commands (window, _ ("Files"), commands, G_N_ELEMENTS (commands), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->workspace, "jobs-changed", G_CALLBACK (on_jobs_changed), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_window_closed), self);
}
