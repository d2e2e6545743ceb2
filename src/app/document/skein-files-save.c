/* Save and Save As. A worker writes the snapshot; a save that is asked for meanwhile follows it. */

#include "config.h"

#include "app/document/skein-files-private.h"

#include "formats/document/skein-document.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinFiles *files;
  SkeinScenario *scenario;
  GFile *file;
  char *version;
  char *note; /* nullable */
} Saving;

static gpointer
write_file (SkeinJob *job, gpointer data, GError **error)
{
  Saving *saving = data;

  if (skein_document_save (saving->scenario, saving->file, skein_job_get_cancellable (job), error))
    saving->version = skein_files_query_version (saving->file);
  saving->note = skein_document_dup_renaming_note (saving->scenario);
  return NULL;
}

static void
free_saving (gpointer data)
{
  Saving *saving = data;

  skein_scenario_unref (saving->scenario);
  g_object_unref (saving->file);
  g_free (saving->version);
  g_free (saving->note);
  g_free (saving);
}

static void
on_saved (gpointer unused, const GError *error, gpointer data)
{
  Saving *saving = data;
  SkeinFiles *self = saving->files;

  if (error != NULL)
    {
      skein_workspace_report_error (self->workspace, _ ("Could Not Save"), error->message);
      return;
    }
  skein_files_adopt (self, saving->file, saving->version);
  skein_workspace_mark_saved (self->workspace, saving->scenario);
  if (saving->note != NULL)
    skein_workspace_announce (self->workspace, saving->note);
  if (self->save_again)
    skein_files_save (self, self->waiting);
}

static void
save_to (SkeinFiles *self, GFile *file)
{
  static const SkeinJobFuncs funcs = { write_file, on_saved, NULL, free_saving, .writes = TRUE };
  Saving saving = { self, skein_scenario_ref (skein_workspace_get_scenario (self->workspace)),
                    g_object_ref (file) };

  self->save_again = FALSE;
  skein_workspace_run (self->workspace, SKEIN_JOB_SAVE, _ ("Saving"), &funcs,
                       g_memdup2 (&saving, sizeof saving));
  self->waiting = self->after_save;
}

void
skein_files_choose_target (SkeinFiles *self,
                           const char *title,
                           const char *name_format,
                           SkeinFilesFunc chosen,
                           gpointer data)
{
  g_return_if_fail (SKEIN_IS_FILES (self));
  g_return_if_fail (title != NULL);

  GtkFileChooser *chooser =
      skein_choose_file (self->parent_window, title, GTK_FILE_CHOOSER_ACTION_SAVE, chosen, data);
  GFile *file = skein_files_get_file (self);
  g_autoptr (GFile) folder = file != NULL ? g_file_get_parent (file) : NULL;
  g_autofree char *stem = skein_files_dup_stem (self);
  g_autofree char *name = g_strdup_printf (name_format, stem);

  if (folder != NULL)
    gtk_file_chooser_set_current_folder (chooser, folder, NULL);
  gtk_file_chooser_set_current_name (chooser, name);
}

static void
on_target_chosen (GListModel *chosen, gpointer self)
{
  g_autoptr (GFile) file = g_list_model_get_item (chosen, 0);

  save_to (self, file);
}

static void
save_as (SkeinFiles *self)
{
  skein_files_choose_target (self, _ ("Save Scenario"), "%s.json", on_target_chosen, self);
}

static void
on_replace_response (SkeinFiles *self, const char *response)
{
  if (g_str_equal (response, "replace"))
    save_to (self, self->file);
  else if (g_str_equal (response, "save-as"))
    save_as (self);
}

void
skein_files_save (SkeinFiles *self, SkeinFilesStep next)
{
  g_autofree char *version = self->file != NULL ? skein_files_query_version (self->file) : NULL;
  AdwMessageDialog *dialog;

  self->after_save = next;
  if (self->file == NULL)
    save_as (self);
  else if (skein_workspace_get_job (self->workspace, SKEIN_JOB_SAVE) != NULL)
    self->save_again = TRUE;
  else if (version == NULL || g_strcmp0 (version, self->version) == 0)
    save_to (self, self->file);
  else
    {
      dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
          self->parent_window, _ ("Replace the File?"),
          _ ("The file may have changed since this scenario was read from it. Saving replaces those changes.")));
      adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "save-as", _ ("Save _As…"),
                                        "replace", _ ("_Replace"), NULL);
      adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
      g_signal_connect_object (dialog, "response", G_CALLBACK (on_replace_response), self,
                               G_CONNECT_SWAPPED);
      gtk_window_present (GTK_WINDOW (dialog));
    }
}

void
skein_files_save_as (SkeinFiles *self)
{
  self->after_save = NULL;
  save_as (self);
}
