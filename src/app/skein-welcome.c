/* The page that shows until there is a document, and the recent files. */

#include "config.h"

#include "app/document/skein-files.h"
#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

static void
on_open_recent (SkeinWindow *window, GVariant *uri)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  skein_files_open (window, file);
}

static void
add_recent (GtkListBox *list, GMenu *menu, const char *uri)
{
  g_autoptr (GFile) file = g_file_new_for_uri (uri);
  g_autofree char *place = g_file_get_parse_name (file);
  g_autofree char *name = g_path_get_basename (place), *folder = g_path_get_dirname (place);
  g_autoptr (GString) label = g_string_new (name);
  g_autoptr (GMenuItem) item = NULL;
  GtkWidget *content = skein_list_row_new (FALSE);

  gtk_list_box_append (list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", content, "action-target",
                                           g_variant_new_string (uri), "action-name",
                                           "win.open-recent", NULL));
  skein_list_row_set (content, "document-open-recent-symbolic", NULL, name, folder);
  g_string_replace (label, "_", "__", 0);
  item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, "win.open-recent", "s", uri);
  g_menu_append_item (menu, item);
}

static void
list_recent (GtkWidget *list)
{
  g_auto (GStrv) uris = g_settings_get_strv (skein_settings_get (), "recent-files");
  GMenu *menu = g_object_get_data (G_OBJECT (list), "menu");

  g_menu_remove_all (menu);
  skein_box_clear (list);
  for (guint k = 0; uris[k] != NULL; k++)
    add_recent (GTK_LIST_BOX (list), menu, uris[k]);
  gtk_widget_set_visible (gtk_widget_get_parent (list), uris[0] != NULL);
}

void
skein_welcome_attach (SkeinWindow *window)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-welcome.ui");
  g_autoptr (GSimpleAction) action = g_simple_action_new ("open-recent", G_VARIANT_TYPE_STRING);
  GObject *list = gtk_builder_get_object (builder, "recent");
  GMenu *menu = g_menu_new ();

  g_signal_connect_swapped (action, "activate", G_CALLBACK (on_open_recent), window);
  g_action_map_add_action (G_ACTION_MAP (window), G_ACTION (action));
  g_menu_insert_submenu (skein_window_get_menu (window, SKEIN_MENU_OPEN), 2, _ ("Open _Recent"),
                         G_MENU_MODEL (menu));
  g_object_set_data_full (list, "menu", menu, g_object_unref);
  skein_window_add (window, SKEIN_SLOT_WELCOME,
                    GTK_WIDGET (gtk_builder_get_object (builder, "page")));
  g_signal_connect_object (skein_settings_get (), "changed::recent-files", G_CALLBACK (list_recent),
                           list, G_CONNECT_SWAPPED);
  list_recent (GTK_WIDGET (list));
}
