/* Text is stored when it is applied or its row goes, not on every key, or each half-typed address
 * would be asked for tiles. */

#include "app/preferences/skein-setting-row.h"

#include "app/settings/skein-settings.h"

static void
on_apply (GtkEditable *row, const char *key)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (row)));

  g_settings_set_string (skein_settings_get (), key, text);
}

static void
on_unmap (GtkEditable *row, const char *key)
{
  g_autofree char *stored = g_settings_get_string (skein_settings_get (), key);

  if (!g_str_equal (stored, gtk_editable_get_text (row)))
    on_apply (row, key);
}

void
skein_setting_row_bind (AdwEntryRow *row, const char *key)
{
  g_return_if_fail (ADW_IS_ENTRY_ROW (row));
  g_return_if_fail (key != NULL);

  g_settings_bind (skein_settings_get (), key, row, "text", G_SETTINGS_BIND_GET);
  adw_entry_row_set_show_apply_button (row, TRUE);
  g_signal_connect (row, "apply", G_CALLBACK (on_apply), (gpointer)g_intern_string (key));
  g_signal_connect (row, "unmap", G_CALLBACK (on_unmap), (gpointer)g_intern_string (key));
}
