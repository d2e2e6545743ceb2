/* Saving, exporting as JSON, and asking before changes are lost. */

#include "config.h"

#include "app/skein-files-private.h"

#include "app/skein-plan-status.h"
#include "app/skein-widgets.h"
#include "elevation/skein-coverage.h"
#include "formats/skein-document.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinFiles *files;
  SkeinScenario *scenario;
  GFile *file;
  char *version;
  SkeinFilesStep next;
} Saving;

static void run_save (gpointer data);

static gpointer
write_file (SkeinJob *job, gpointer data, GError **error)
{
  Saving *saving = data;

  if (skein_document_save (saving->scenario, saving->file, skein_job_get_cancellable (job), error))
    saving->version = skein_files_query_version (saving->file);
  return NULL;
}

static void
free_saving (gpointer data)
{
  Saving *saving = data;

  skein_scenario_unref (saving->scenario);
  g_object_unref (saving->file);
  g_free (saving->version);
  g_free (saving);
}

static void
on_saved (gpointer unused, const GError *error, gpointer data)
{
  Saving *saving = data;
  SkeinFiles *files = saving->files;
  gboolean again = files->save_again;

  files->save_again = FALSE;
  if (error != NULL)
    {
      skein_window_show_error (files->window, _ ("Could Not Save"), error->message);
      return;
    }
  skein_files_adopt (files, saving->file, saving->version);
  skein_workspace_mark_saved (files->workspace, saving->scenario);
  if (again)
    run_save (files);
  else if (saving->next != NULL)
    skein_files_guard (files, saving->next);
}

static Saving *
new_saving (SkeinFiles *files, const SkeinScenario *scenario, GFile *file)
{
  Saving *saving = g_new (Saving, 1);

  *saving = (Saving){ files, skein_scenario_ref (scenario), g_object_ref (file) };
  return saving;
}

static void
save_to (SkeinFiles *files, GFile *file)
{
  static const SkeinJobFuncs funcs = { write_file, on_saved, NULL, free_saving };
  Saving *saving = new_saving (files, skein_workspace_get_scenario (files->workspace), file);

  saving->next = files->after_save;
  files->after_save = NULL;
  skein_workspace_run (files->workspace, SKEIN_JOB_SAVE, _ ("Saving"), &funcs, saving);
}

static void
choose_target (SkeinFiles *files, const char *title, const char *name_format, SkeinFilesFunc chosen)
{
  GtkFileChooser *chooser =
      skein_choose_file (files->window, title, GTK_FILE_CHOOSER_ACTION_SAVE, chosen, files);
  g_autoptr (GFile) folder = files->file != NULL ? g_file_get_parent (files->file) : NULL;
  g_autofree char *stem = skein_files_dup_stem (files->window);
  g_autofree char *name = g_strdup_printf (name_format, stem);

  if (folder != NULL)
    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  gtk_file_chooser_set_current_name (chooser, name);
}

static void
on_target_chosen (GListModel *chosen, gpointer files)
{
  g_autoptr (GFile) file = g_list_model_get_item (chosen, 0);

  save_to (files, file);
}

static void
save_as (SkeinFiles *files)
{
  choose_target (files, _ ("Save Scenario"), "%s.json", on_target_chosen);
}

static void
on_replace_response (SkeinFiles *files, const char *response)
{
  if (g_str_equal (response, "replace"))
    save_to (files, files->file);
  else if (g_str_equal (response, "save-as"))
    save_as (files);
}

static void
save (SkeinFiles *files)
{
  g_autofree char *version = files->file != NULL ? skein_files_query_version (files->file) : NULL;
  AdwMessageDialog *dialog;

  if (files->file == NULL)
    save_as (files);
  else if (skein_workspace_get_job (files->workspace, SKEIN_JOB_SAVE) != NULL)
    files->save_again = TRUE;
  else if (version == NULL || g_strcmp0 (version, files->version) == 0)
    save_to (files, files->file);
  else
    {
      dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
          GTK_WINDOW (files->window), _ ("Replace the File?"),
          _ ("The file may have changed since this scenario was read from it. Saving replaces those changes.")));
      adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "save-as", _ ("Save _As…"),
                                        "replace", _ ("_Replace"), NULL);
      adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
      g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_replace_response), files);
      gtk_window_present (GTK_WINDOW (dialog));
    }
}

static void
run_save (gpointer data)
{
  ((SkeinFiles *)data)->after_save = NULL;
  save (data);
}

static void
run_save_as (gpointer data)
{
  ((SkeinFiles *)data)->after_save = NULL;
  save_as (data);
}

static void
on_guard_response (SkeinFiles *files, const char *response)
{
  if (g_str_equal (response, "save"))
    save (files);
  else if (g_str_equal (response, "discard"))
    files->after_save (files);
}

void
skein_files_guard (SkeinFiles *files, SkeinFilesStep step)
{
  AdwMessageDialog *dialog;

  if (!skein_workspace_is_modified (files->workspace))
    {
      step (files);
      return;
    }
  files->after_save = step;
  dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (files->window), _ ("Save Changes?"),
      _ ("The scenario has unsaved changes. Changes that are not saved will be lost.")));
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_guard_response), files);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_exported (gpointer unused, const GError *error, gpointer data)
{
  Saving *saving = data;
  g_autofree char *name = skein_files_dup_display_name (saving->file);
  gboolean is_grounded = skein_coverage_judge (saving->scenario) == SKEIN_COVERAGE_FULL;
  g_autofree char *text = g_strdup_printf (
      is_grounded ? _ ("Exported “%s”")
                  : _ ("Exported “%s”; terrain is missing, so its heights are assumed"),
      name);

  if (error != NULL)
    skein_window_show_error (saving->files->window, _ ("Could Not Export"), error->message);
  else
    skein_window_toast (saving->files->window, text);
}

static void
on_export_chosen (GListModel *chosen, gpointer data)
{
  static const SkeinJobFuncs funcs = { write_file, on_exported, NULL, free_saving };
  SkeinFiles *files = data;
  g_autoptr (GFile) file = g_list_model_get_item (chosen, 0);

  skein_workspace_run (files->workspace, "export-json", _ ("Exporting"), &funcs,
                       new_saving (files, skein_window_find (files->window, "json-export"), file));
}

static void
on_export_confirmed (const SkeinScenario *scenario, gpointer data)
{
  SkeinFiles *files = data;

  skein_window_keep (files->window, "json-export", skein_scenario_ref (scenario),
                     (GDestroyNotify)skein_scenario_unref);
  /* Translators: the name of an exported file. */
  choose_target (files, _ ("Export as JSON"), _ ("%s plan.json"), on_export_chosen);
}

static void
run_export (gpointer data)
{
  skein_confirm_export (((SkeinFiles *)data)->window, on_export_confirmed, data);
}

static void
destroy_window (gpointer data)
{
  g_autoptr (GtkWindow) window = data;

  gtk_window_destroy (window);
}

/* Not at once: the dialog that asked is still answering. */
static void
close_window (SkeinFiles *files)
{
  g_idle_add_once (destroy_window, g_object_ref (files->window));
}

static gboolean
on_close_request (SkeinFiles *files)
{
  g_signal_emit_by_name (files->window, "settle");
  skein_files_guard (files, close_window);
  return TRUE;
}

static void
run_close (gpointer files)
{
  on_close_request (files);
}

void
skein_files_attach_saving (SkeinFiles *files)
{
  static const SkeinCommand commands[] = {
    { "save", run_save, N_ ("_Save"), SKEIN_MENU_SAVE, "<Control>s" },
    { "save-as", run_save_as, N_ ("Save _As…"), SKEIN_MENU_SAVE, "<Control><Shift>s" },
    { "export-json", run_export, N_ ("Export as _JSON…"), SKEIN_MENU_EXPORT, "<Control>j" },
    { "close", run_close, N_ ("Quit"), SKEIN_MENU_NONE, "<Control>q <Control>w", TRUE },
  };

  skein_window_add_commands (files->window, _ ("Files"), commands, G_N_ELEMENTS (commands), files);
  g_signal_connect_swapped (files->window, "close-request", G_CALLBACK (on_close_request), files);
}
