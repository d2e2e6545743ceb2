/* The fields, notices and writing that importing and exporting have in common. */

#include "config.h"

#include "app/exchange/skein-exchange.h"

#include "app/editor/skein-typing.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

char *
skein_exchange_read_text (GtkEditable *row)
{
  g_return_val_if_fail (GTK_IS_EDITABLE (row), NULL);

  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (row)));

  return text[0] != '\0' ? g_steal_pointer (&text) : NULL;
}

char *
skein_exchange_read_epoch (GtkEditable *row, const SkeinScenario *scenario)
{
  g_return_val_if_fail (GTK_IS_EDITABLE (row), NULL);
  g_return_val_if_fail (scenario != NULL, NULL);

  g_autofree char *text = skein_exchange_read_text (row);
  char *epoch = text != NULL ? skein_typed_epoch (text, scenario, NULL) : NULL;

  skein_set_css_class (row, "error", text != NULL && epoch == NULL);
  return epoch;
}

void
skein_exchange_add_notice (GtkListBox *list, const char *icon, const char *style, const char *text)
{
  g_return_if_fail (GTK_IS_LIST_BOX (list));
  g_return_if_fail (text != NULL);

  GtkWidget *content = skein_list_row_new (TRUE);

  gtk_list_box_append (
      list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", content, "activatable", FALSE, NULL));
  skein_list_row_set (SKEIN_LIST_ROW (content), icon, style, text, NULL);

  gtk_widget_set_visible (GTK_WIDGET (list), TRUE);
}

void
skein_exchange_clear_list (GtkListBox *list)
{
  g_return_if_fail (GTK_IS_LIST_BOX (list));

  skein_box_clear (GTK_WIDGET (list));
  gtk_widget_set_visible (GTK_WIDGET (list), FALSE);
}

void
skein_exchange_write (SkeinWorkspace *workspace,
                      GFile *target,
                      const SkeinJobFuncs *funcs,
                      gpointer data)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (workspace));
  g_return_if_fail (G_IS_FILE (target));
  g_return_if_fail (funcs != NULL);

  g_autofree char *uri = g_file_get_uri (target);

  skein_workspace_run (workspace, uri, _ ("Exporting"), funcs, data);
}

void
skein_exchange_tell_overtaken (SkeinWorkspace *workspace)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (workspace));

  skein_workspace_report_error (
      workspace, _ ("Nothing Was Exported"),
      _ ("The scenario changed while the file was being chosen. See how the plan stands now, then export it again."));
}
