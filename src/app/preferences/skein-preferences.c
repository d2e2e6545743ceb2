#include "config.h"

#include "app/preferences/skein-preferences.h"

#include "app/map/skein-tile-source.h"
#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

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

/* Not on every key, or each half-typed address would be asked for tiles. */
void
skein_preferences_bind_entry (AdwEntryRow *row, const char *key)
{
  g_settings_bind (skein_settings_get (), key, row, "text", G_SETTINGS_BIND_GET);
  adw_entry_row_set_show_apply_button (row, TRUE);
  g_signal_connect (row, "apply", G_CALLBACK (on_apply), (gpointer)g_intern_string (key));
  g_signal_connect (row, "unmap", G_CALLBACK (on_unmap), (gpointer)g_intern_string (key));
}

static void
on_source_chosen (GtkBuilder *builder)
{
  SkeinTiles kind = adw_combo_row_get_selected (skein_builder_get (builder, "map-source"));

  if (g_settings_get_enum (skein_settings_get (), "map-source") != (int)kind)
    g_settings_set_enum (skein_settings_get (), "map-source", kind);
  gtk_widget_set_visible (skein_builder_get (builder, "tile-url"), kind == SKEIN_TILES_URL);
  gtk_widget_set_visible (skein_builder_get (builder, "mbtiles-file"), kind == SKEIN_TILES_MBTILES);
  gtk_widget_set_visible (skein_builder_get (builder, "tile-credit"),
                          kind == SKEIN_TILES_URL || kind == SKEIN_TILES_MBTILES);
}

static void
on_units_chosen (AdwComboRow *row)
{
  g_settings_set_boolean (skein_settings_get (), "use-feet", adw_combo_row_get_selected (row) == 1);
}

static void
on_mbtiles_chosen (GListModel *files, gpointer unused)
{
  g_autoptr (GFile) file = g_list_model_get_item (files, 0);
  const char *path = g_file_peek_path (file);

  if (path != NULL && g_utf8_validate (path, -1, NULL))
    g_settings_set_string (skein_settings_get (), "mbtiles-file", path);
}

static void
on_browse (GtkWindow *dialog)
{
  skein_chooser_add_filter (skein_choose_file (dialog, _ ("Choose an MBTiles File"),
                                               GTK_FILE_CHOOSER_ACTION_OPEN, on_mbtiles_chosen,
                                               NULL),
                            _ ("MBTiles Files"), "*.mbtiles");
}

static void
bind_rows (GtkBuilder *builder)
{
  static const char *const entries[] = { "tile-url", "mbtiles-file", "tile-credit", "search-url" };
  GSettings *settings = skein_settings_get ();

  for (guint k = 0; k < G_N_ELEMENTS (entries); k++)
    skein_preferences_bind_entry (skein_builder_get (builder, entries[k]), entries[k]);
  if (skein_settings_offline_is_forced ())
    g_object_set (skein_builder_get (builder, "offline"), "active", TRUE, "sensitive", FALSE, NULL);
  else
    g_settings_bind (settings, "offline", skein_builder_get (builder, "offline"), "active",
                     G_SETTINGS_BIND_DEFAULT);
  adw_combo_row_set_selected (skein_builder_get (builder, "map-source"),
                              g_settings_get_enum (settings, "map-source"));
  adw_combo_row_set_selected (skein_builder_get (builder, "units"),
                              g_settings_get_boolean (settings, "use-feet"));
  on_source_chosen (builder);
  g_signal_connect_object (skein_builder_get (builder, "map-source"), "notify::selected",
                           G_CALLBACK (on_source_chosen), builder, G_CONNECT_SWAPPED);
  g_signal_connect (skein_builder_get (builder, "units"), "notify::selected",
                    G_CALLBACK (on_units_chosen), NULL);
}

static void
run_preferences (gpointer window)
{
  GtkBuilder *builder = gtk_builder_new_from_resource ("/org/skein/Skein/skein-preferences.ui");
  GtkWindow *dialog = skein_builder_get (builder, "dialog");
  const GArray *pages = skein_window_find (window, "preference-pages");

  bind_rows (builder);
  for (guint k = 0; k < pages->len; k++)
    adw_preferences_window_add (ADW_PREFERENCES_WINDOW (dialog),
                                g_array_index (pages, SkeinPreferencesFunc, k) (window));
  g_signal_connect_swapped (skein_builder_get (builder, "browse"), "clicked",
                            G_CALLBACK (on_browse), dialog);
  g_signal_connect_swapped (dialog, "unrealize", G_CALLBACK (g_object_unref), builder);
  skein_name_controls (GTK_WIDGET (dialog));
  gtk_window_set_transient_for (dialog, window);
  gtk_window_present (dialog);
}

static void
run_shortcuts (gpointer window)
{
  skein_window_show_shortcuts (window);
}

static void
run_about (gpointer window)
{
  AdwAboutWindow *about = g_object_new (
      ADW_TYPE_ABOUT_WINDOW, "transient-for", window, "destroy-with-parent", TRUE,
      "application-name", "Skein", "application-icon", SKEIN_APP_ID, "version", SKEIN_VERSION,
      "license-type", GTK_LICENSE_GPL_3_0, "comments",
      _ ("Plans conflict-free routes for fleets of drones.\n\nAfter K. Burwell, <i>Multi-Agent Pathfinding for Unmanned Aerial Vehicles</i> (master’s thesis, UPC and NII)."),
      NULL);

  adw_about_window_add_legal_section (
      about, _ ("Built-In Map"), NULL, GTK_LICENSE_CUSTOM,
      _ ("Made with Natural Earth, which is in the public domain."));
  adw_about_window_add_legal_section (
      about, _ ("Street Map and Place Search"), _ ("© OpenStreetMap contributors"),
      GTK_LICENSE_CUSTOM,
      _ ("Available under the <a href='https://www.openstreetmap.org/copyright'>Open Database License</a>."));
  gtk_window_present (GTK_WINDOW (about));
}

void
skein_preferences_add_page (SkeinWindow *window, SkeinPreferencesFunc new_page)
{
  GArray *pages = skein_window_find (window, "preference-pages");

  g_array_append_val (pages, new_page);
}

void
skein_preferences_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "preferences", run_preferences, N_ ("_Preferences"), SKEIN_MENU_APP, "<Control>comma", TRUE },
    { "shortcuts", run_shortcuts, N_ ("_Keyboard Shortcuts"), SKEIN_MENU_APP, "<Control>question",
      TRUE },
    { "about", run_about, N_ ("A_bout Skein"), SKEIN_MENU_APP, NULL, TRUE },
  };

  skein_window_keep (window, "preference-pages",
                     g_array_new (FALSE, FALSE, sizeof (SkeinPreferencesFunc)),
                     (GDestroyNotify)g_array_unref);
  skein_window_add_commands (window, _ ("General"), commands, G_N_ELEMENTS (commands), window);
}
