/* Lists the recent files, both on the page and as a menu, and follows the setting that holds them.
 */

#include "app/skein-welcome.h"

#include "app/settings/skein-settings.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-list-row.h"
#include "app/widgets/skein-widgets.h"

struct _SkeinWelcome
{
  AdwBin parent_instance;

  GSignalGroup *settings_signals;

  /* From the template. */
  GtkWidget *recent;

  GMenu *menu;
};

G_DEFINE_FINAL_TYPE (SkeinWelcome, skein_welcome, ADW_TYPE_BIN)

static void
add_recent (GtkListBox *list, GMenu *menu, const char *uri)
{
  g_autoptr (GFile) file = g_file_new_for_uri (uri);
  g_autofree char *place = g_file_get_parse_name (file);
  g_autofree char *name = g_path_get_basename (place), *folder = g_path_get_dirname (place);

  GtkWidget *content = skein_list_row_new (FALSE);

  gtk_list_box_append (list, g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", content, "action-target",
                                           g_variant_new_string (uri), "action-name",
                                           "win.open-recent", NULL));
  skein_list_row_set (SKEIN_LIST_ROW (content), "document-open-recent-symbolic", NULL, name,
                      folder);
  skein_menu_append_text (menu, name, "win.open-recent", uri);
}

static void
list_recent (SkeinWelcome *self)
{
  g_auto (GStrv) uris = g_settings_get_strv (skein_settings_get (), "recent-files");

  g_menu_remove_all (self->menu);
  skein_box_clear (self->recent);
  for (guint k = 0; uris[k] != NULL; k++)
    add_recent (GTK_LIST_BOX (self->recent), self->menu, uris[k]);
  gtk_widget_set_visible (gtk_widget_get_parent (self->recent), uris[0] != NULL);
}

GMenuModel *
skein_welcome_get_recent_menu (SkeinWelcome *self)
{
  g_return_val_if_fail (SKEIN_IS_WELCOME (self), NULL);

  return G_MENU_MODEL (self->menu);
}

static void
skein_welcome_constructed (GObject *object)
{
  SkeinWelcome *self = SKEIN_WELCOME (object);

  G_OBJECT_CLASS (skein_welcome_parent_class)->constructed (object);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::recent-files",
                                  G_CALLBACK (list_recent), self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());

  list_recent (self);
}

static void
skein_welcome_dispose (GObject *object)
{
  SkeinWelcome *self = SKEIN_WELCOME (object);

  g_clear_object (&self->settings_signals);

  G_OBJECT_CLASS (skein_welcome_parent_class)->dispose (object);
}

static void
skein_welcome_finalize (GObject *object)
{
  SkeinWelcome *self = SKEIN_WELCOME (object);

  g_object_unref (self->menu);

  G_OBJECT_CLASS (skein_welcome_parent_class)->finalize (object);
}

static void
skein_welcome_class_init (SkeinWelcomeClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_welcome_constructed;
  object_class->dispose = skein_welcome_dispose;
  object_class->finalize = skein_welcome_finalize;

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-welcome.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinWelcome, recent);
}

static void
skein_welcome_init (SkeinWelcome *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->menu = g_menu_new ();
}
