/* What importing and exporting share, and the template for operations. */

#include "config.h"

#include "app/exchange/skein-exchange-private.h"

#include "app/editor/skein-typing.h"
#include "app/skein-features.h"
#include "app/widgets/skein-widgets.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  GFile *file;
  GBytes *bytes;
} Template;

char *
skein_exchange_read_text (GtkEditable *row)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (row)));

  return text[0] != '\0' ? g_steal_pointer (&text) : NULL;
}

char *
skein_exchange_read_epoch (GtkEditable *row, const SkeinScenario *scenario)
{
  g_autofree char *text = skein_exchange_read_text (row);
  char *epoch = text != NULL ? skein_typed_epoch (text, scenario, NULL) : NULL;

  skein_set_css_class (row, "error", text != NULL && epoch == NULL);
  return epoch;
}

void
skein_exchange_add_notice (GtkListBox *list, const char *icon, const char *style, const char *text)
{
  GtkWidget *content = skein_list_row_new (TRUE);

  gtk_list_box_append (
      list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", content, "activatable", FALSE, NULL));
  skein_list_row_set (content, icon, style, text, NULL);
  gtk_widget_hide (gtk_widget_get_last_child (gtk_widget_get_last_child (content)));
  gtk_widget_show (GTK_WIDGET (list));
}

void
skein_exchange_clear_list (GtkListBox *list)
{
  skein_box_clear (GTK_WIDGET (list));
  gtk_widget_hide (GTK_WIDGET (list));
}

void
skein_exchange_write (SkeinWindow *window, GFile *target, const SkeinJobFuncs *funcs, gpointer data)
{
  g_autofree char *uri = g_file_get_uri (target);

  skein_workspace_run (skein_window_get_workspace (window), uri, _ ("Exporting"), funcs, data);
}

void
skein_exchange_tell_overtaken (SkeinWindow *window)
{
  skein_window_show_error (
      window, _ ("Nothing Was Exported"),
      _ ("The scenario changed while the file was being chosen. See how the plan stands now, then export it again."));
}

static gpointer
write_template (SkeinJob *job, gpointer data, GError **error)
{
  Template *template = data;

  return skein_file_write (template->file, template->bytes, skein_job_get_cancellable (job), error)
             ? data
             : NULL;
}

static void
on_template_written (gpointer result, const GError *error, gpointer data)
{
  Template *template = data;

  if (error != NULL)
    skein_window_show_error (template->window, _ ("Could Not Save the Template"), error->message);
  else
    skein_window_toast (template->window, _ ("Template saved; fill it in, then import it"));
}

static void
free_template (gpointer data)
{
  Template *template = data;

  g_object_unref (template->file);
  g_bytes_unref (template->bytes);
  g_free (template);
}

static void
on_template_chosen (GListModel *files, gpointer window)
{
  static const SkeinJobFuncs funcs = { write_template, on_template_written, NULL, free_template,
                                       .writes = TRUE };
  SkeinWorkspace *workspace = skein_window_get_workspace (window);
  Template template = { window, g_list_model_get_item (files, 0),
                        skein_import_new_template (skein_workspace_get_scenario (workspace)) };

  skein_exchange_write (window, template.file, &funcs, g_memdup2 (&template, sizeof template));
}

static void
run_template (gpointer window)
{
  /* Translators: a file's name. */
  gtk_file_chooser_set_current_name (
      skein_choose_file (window, _ ("Save a Template for Operations"), GTK_FILE_CHOOSER_ACTION_SAVE,
                         on_template_chosen, window),
      _ ("operations.csv"));
}

void
skein_exchange_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "save-template", run_template, N_ ("Save _CSV Template…"), SKEIN_MENU_EXPORT },
  };

  skein_import_page_attach (window);
  skein_export_json_attach (window);
  skein_export_dialog_attach (window);
  skein_window_add_commands (window, _ ("Files"), commands, G_N_ELEMENTS (commands), window);
}
