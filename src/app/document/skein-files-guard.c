/* What must happen before the document goes: files are finished, and changes asked about. */

#include "config.h"

#include "app/document/skein-files-private.h"

#include <glib/gi18n-lib.h>

static void
on_response (SkeinFiles *files, const char *response)
{
  SkeinFilesStep step = files->asking;

  files->asking = NULL;
  if (g_str_equal (response, "save"))
    skein_files_save (files, step);
  else if (g_str_equal (response, "discard"))
    step (files);
}

static void
ask (SkeinFiles *files, SkeinFilesStep step)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (files->window), _ ("Save Changes?"),
      _ ("The scenario has unsaved changes. Changes that are not saved will be lost.")));

  files->asking = step;
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_response), files);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
skein_files_guard (SkeinFiles *files, SkeinFilesStep step)
{
  if (files->asking != NULL)
    return;
  if (skein_workspace_is_writing (files->workspace))
    files->waiting = step;
  else if (skein_workspace_is_modified (files->workspace))
    ask (files, step);
  else
    step (files);
}

/* After a failure the document stays, so that the error can be read and acted on. */
static void
on_written (SkeinFiles *files, gboolean succeeded)
{
  SkeinFilesStep step = files->waiting;

  files->waiting = NULL;
  if (succeeded && step != NULL)
    skein_files_guard (files, step);
}

static gboolean
destroy_window (gpointer window)
{
  gtk_window_destroy (window);
  return G_SOURCE_REMOVE;
}

/* Not at once: the dialog that asked is still answering. */
static void
close_window (SkeinFiles *files)
{
  g_idle_add_full (G_PRIORITY_HIGH, destroy_window, g_object_ref (files->window), g_object_unref);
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
  skein_files_guard (files, close_window);
}

void
skein_files_attach_guard (SkeinFiles *files)
{
  static const SkeinCommand command = {
    "close", run_close, N_ ("Quit"), SKEIN_MENU_NONE, "<Control>q <Control>w", TRUE
  };

  skein_window_add_commands (files->window, _ ("Files"), &command, 1, files);
  g_signal_connect_swapped (files->window, "close-request", G_CALLBACK (on_close_request), files);
  g_signal_connect_swapped (files->workspace, "written", G_CALLBACK (on_written), files);
}
