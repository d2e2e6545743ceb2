/* Save and Save As. */

#include "config.h"

#include "app/document/skein-files-private.h"

#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinFiles *files;
  SkeinScenario *scenario;
  GFile *file;
  char *version;
} Saving;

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

  if (error != NULL)
    {
      skein_window_show_error (files->window, _ ("Could Not Save"), error->message);
      return;
    }
  skein_files_adopt (files, saving->file, saving->version);
  skein_workspace_mark_saved (files->workspace, saving->scenario);
  if (files->save_again)
    skein_files_save (files, files->waiting);
}

static void
save_to (SkeinFiles *files, GFile *file)
{
  static const SkeinJobFuncs funcs = { write_file, on_saved, NULL, free_saving, .writes = TRUE };
  Saving saving = { files, skein_scenario_ref (skein_workspace_get_scenario (files->workspace)),
                    g_object_ref (file) };

  files->save_again = FALSE;
  skein_workspace_run (files->workspace, SKEIN_JOB_SAVE, _ ("Saving"), &funcs,
                       g_memdup2 (&saving, sizeof saving));
  files->waiting = files->after_save;
}

void
skein_files_choose_target (SkeinWindow *window,
                           const char *title,
                           const char *name_format,
                           SkeinFilesFunc chosen,
                           gpointer data)
{
  GtkFileChooser *chooser =
      skein_choose_file (window, title, GTK_FILE_CHOOSER_ACTION_SAVE, chosen, data);
  GFile *file = skein_files_get_file (window);
  g_autoptr (GFile) folder = file != NULL ? g_file_get_parent (file) : NULL;
  g_autofree char *stem = skein_files_dup_stem (window);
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
  skein_files_choose_target (files->window, _ ("Save Scenario"), "%s.json", on_target_chosen,
                             files);
}

static void
on_replace_response (SkeinFiles *files, const char *response)
{
  if (g_str_equal (response, "replace"))
    save_to (files, files->file);
  else if (g_str_equal (response, "save-as"))
    save_as (files);
}

void
skein_files_save (SkeinFiles *files, SkeinFilesStep next)
{
  g_autofree char *version = files->file != NULL ? skein_files_query_version (files->file) : NULL;
  AdwMessageDialog *dialog;

  files->after_save = next;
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
run_save (gpointer files)
{
  skein_files_save (files, NULL);
}

static void
run_save_as (gpointer data)
{
  ((SkeinFiles *)data)->after_save = NULL;
  save_as (data);
}

void
skein_files_attach_saving (SkeinFiles *files)
{
  static const SkeinCommand commands[] = {
    { "save", run_save, N_ ("_Save"), SKEIN_MENU_SAVE, "<Control>s" },
    { "save-as", run_save_as, N_ ("Save _As…"), SKEIN_MENU_SAVE, "<Control><Shift>s" },
  };

  skein_window_add_commands (files->window, _ ("Files"), commands, G_N_ELEMENTS (commands), files);
}
