/* Wraps GtkFileChooserNative, which goes through the portal in a Flatpak. The dialog keeps itself
 * alive until it is answered. */

#include "app/widgets/skein-file-chooser.h"

typedef struct
{
  SkeinFilesFunc chosen;
  gpointer data;
} Choice;

char *
skein_file_dup_display_name (GFile *file)
{
  g_return_val_if_fail (G_IS_FILE (file), NULL);

  g_autofree char *name = g_file_get_basename (file);

  return g_filename_display_name (name);
}

static void
on_chooser_response (GtkNativeDialog *dialog, int response, Choice *choice)
{
  g_autoptr (GListModel) files = gtk_file_chooser_get_files (GTK_FILE_CHOOSER (dialog));

  if (response == GTK_RESPONSE_ACCEPT && gtk_native_dialog_get_transient_for (dialog) != NULL
      && g_list_model_get_n_items (files) > 0)
    choice->chosen (files, choice->data);
  g_free (choice);
  g_object_unref (dialog);
}

GtkFileChooser *
skein_choose_file (gpointer parent,
                   const char *title,
                   GtkFileChooserAction action,
                   SkeinFilesFunc chosen,
                   gpointer data)
{
  g_return_val_if_fail (title != NULL, NULL);

  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (title, parent, action, NULL, NULL);
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){ chosen, data };
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  g_signal_connect (dialog, "response", G_CALLBACK (on_chooser_response), choice);
  /* Later, once the caller has set it up. */
  g_idle_add_once ((GSourceOnceFunc)gtk_native_dialog_show, dialog);
  return GTK_FILE_CHOOSER (dialog);
}

void
skein_chooser_add_filter (GtkFileChooser *chooser, const char *name, const char *patterns)
{
  g_return_if_fail (GTK_IS_FILE_CHOOSER (chooser));
  g_return_if_fail (name != NULL);

  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_auto (GStrv) each = g_strsplit (patterns, " ", -1);

  gtk_file_filter_set_name (filter, name);
  for (guint k = 0; each[k] != NULL; k++)
    gtk_file_filter_add_pattern (filter, each[k]);
  gtk_file_chooser_add_filter (chooser, filter);
}
