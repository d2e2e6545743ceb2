/* Answers GTK's own file chooser, which is what GtkFileChooserNative shows where there is no
 * portal. */

#include "skein-ui-private.h"

/* It must be repeated, since the folder loads in the background. */
static gboolean
select_all (GtkFileChooser *chooser, guint n_files)
{
  g_autoptr (GListModel) files = NULL;

  skein_ui_keys ("ctrl+a");
  files = gtk_file_chooser_get_files (chooser);
  return g_list_model_get_n_items (files) == n_files;
}

static gboolean
has_chosen (GtkFileChooser *chooser, GFile *file)
{
  g_autoptr (GFile) chosen = gtk_file_chooser_get_file (chooser);

  return chosen != NULL && g_file_equal (chosen, file);
}

void
skein_ui_answer_chooser (const char *path, guint n_files)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GtkWidget) dialog = NULL;

  SKEIN_UI_WAIT (GTK_IS_FILE_CHOOSER (skein_ui_get_top ()));
  dialog = g_object_ref (skein_ui_get_top ());
  if (g_str_has_suffix (path, "/"))
    {
      gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (dialog), file, NULL);
#if GTK_CHECK_VERSION(4, 10, 0)
      skein_ui_click ("GtkFileChooserCell");
#else
      gtk_widget_grab_focus (skein_ui_find ("GtkTreeView"));
#endif

      SKEIN_UI_WAIT (select_all (GTK_FILE_CHOOSER (dialog), n_files));
    }
  else
    {
      skein_ui_keys ("ctrl+l");
      if (!GTK_IS_EDITABLE (gtk_root_get_focus (GTK_ROOT (dialog))))
        skein_ui_keys ("ctrl+l");
      /* Set rather than typed, since the chooser completes names as they are typed. */
      gtk_editable_set_text (GTK_EDITABLE (gtk_root_get_focus (GTK_ROOT (dialog))), path);
      SKEIN_UI_WAIT (has_chosen (GTK_FILE_CHOOSER (dialog), file));
    }
  SKEIN_UI_WAIT (gtk_widget_is_sensitive (
      gtk_dialog_get_widget_for_response (GTK_DIALOG (dialog), GTK_RESPONSE_ACCEPT)));
  gtk_dialog_response (GTK_DIALOG (dialog), GTK_RESPONSE_ACCEPT);
  SKEIN_UI_WAIT (!gtk_widget_get_mapped (dialog) || skein_ui_get_top () != dialog);
  /* GTK asks whether to replace the file. A click can be lost while it still places that dialog. */
  if (gtk_widget_get_mapped (dialog))
    {
      g_signal_emit_by_name (gtk_widget_get_ancestor (skein_ui_find ("Replace"), GTK_TYPE_BUTTON),
                             "clicked");
    }
  SKEIN_UI_WAIT (!gtk_widget_get_mapped (dialog));
}

void
skein_ui_choose_file (const char *path)
{
  skein_ui_answer_chooser (path, 1);
  skein_ui_settle ();
}
