/* What must happen before the document goes: files are finished, and changes asked about. */

#include "config.h"

#include "app/document/skein-files-private.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

static void
on_response (SkeinFiles *self, const char *response)
{
  SkeinFilesStep step = self->asking;

  self->asking = NULL;
  if (g_str_equal (response, "save"))
    skein_files_save (self, step);
  else if (g_str_equal (response, "discard"))
    step (self);
}

static void
ask (SkeinFiles *self, SkeinFilesStep step)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      self->parent_window, _ ("Save Changes?"),
      _ ("The scenario has unsaved changes. Changes that are not saved will be lost.")));

  self->asking = step;
  adw_message_dialog_add_responses (dialog, "cancel", _ ("_Cancel"), "discard", _ ("_Discard"),
                                    "save", _ ("_Save"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_response), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
skein_files_guard (SkeinFiles *self, SkeinFilesStep step)
{
  if (self->asking != NULL)
    return;
  if (skein_workspace_is_writing (self->workspace))
    self->waiting = step;
  else if (skein_workspace_is_modified (self->workspace))
    ask (self, step);
  else
    step (self);
}

/* After a failure the document stays, so that the error can be read and acted on. */
void
skein_files_resume (SkeinFiles *self, gboolean succeeded)
{
  SkeinFilesStep step = self->waiting;

  self->waiting = NULL;
  if (succeeded && step != NULL)
    skein_files_guard (self, step);
}

static gboolean
destroy_window (gpointer window)
{
  gtk_window_destroy (window);
  return G_SOURCE_REMOVE;
}

/* Not at once: the dialog that asked is still answering. */
static void
close_window (SkeinFiles *self)
{
  g_idle_add_full (G_PRIORITY_HIGH, destroy_window, g_object_ref (self->parent_window),
                   g_object_unref);
}

void
skein_files_close (SkeinFiles *self)
{
  g_return_if_fail (SKEIN_IS_FILES (self));

  skein_files_guard (self, close_window);
}
