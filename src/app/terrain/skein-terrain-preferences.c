#include "config.h"

#include "app/terrain/skein-terrain-private.h"

#include "app/preferences/skein-preferences.h"
#include "app/preferences/skein-settings.h"
#include "app/widgets/skein-widgets.h"
#include "elevation/skein-google-key.h"

#include <glib/gi18n-lib.h>

/* By SkeinProvider; also the ids of their rows. */
static const char *const url_keys[SKEIN_N_PROVIDERS] = { "terrarium-url", "opentopodata-url",
                                                         "google-elevation-url" };

typedef struct
{
  char *key;
  GtkBuilder *builder;
} Storing;

SkeinProvider
skein_terrain_get_provider (void)
{
  return g_settings_get_enum (skein_settings_get (), "terrain-provider");
}

char *
skein_terrain_dup_url (void)
{
  return g_settings_get_string (skein_settings_get (), url_keys[skein_terrain_get_provider ()]);
}

static void
on_provider_chosen (GtkBuilder *builder)
{
  const char *const purposes[SKEIN_N_PROVIDERS] = {
    _ ("Free, with no key; a city takes about twenty requests"),
    _ ("Best self-hosted: the public server takes one request a second"),
    _ ("Needs a key, and Google bills each request"),
  };
  AdwComboRow *row = skein_builder_get (builder, "provider");
  SkeinProvider provider = adw_combo_row_get_selected (row);

  if (provider != skein_terrain_get_provider ())
    g_settings_set_enum (skein_settings_get (), "terrain-provider", provider);
  adw_action_row_set_subtitle (ADW_ACTION_ROW (row), purposes[provider]);
  for (guint k = 0; k < SKEIN_N_PROVIDERS; k++)
    gtk_widget_set_visible (skein_builder_get (builder, url_keys[k]), k == provider);
  gtk_widget_set_visible (skein_builder_get (builder, "key-group"),
                          provider == SKEIN_PROVIDER_GOOGLE);
}

static gpointer
store_key (SkeinJob *job, gpointer data, GError **error)
{
  return skein_google_key_store (((Storing *)data)->key, skein_job_get_cancellable (job), error)
             ? data
             : NULL;
}

static void
on_key_stored (gpointer result, const GError *error, gpointer data)
{
  Storing *storing = data;
  g_autofree char *failure =
      error != NULL ? g_markup_printf_escaped (
          _ ("The key was not stored, since the keyring cannot be used (%s). Set %s before starting Skein instead."),
          error->message, SKEIN_GOOGLE_KEY_VARIABLE)
                    : NULL;

  adw_preferences_group_set_description (skein_builder_get (storing->builder, "key-group"),
                                         failure != NULL ? failure
                                         : storing->key[0] != '\0'
                                             ? _ ("The key is stored in your keyring.")
                                             : _ ("The key was removed from your keyring."));
}

static void
free_storing (gpointer data)
{
  Storing *storing = data;

  g_free (storing->key);
  g_object_unref (storing->builder);
  g_free (storing);
}

static void
on_key_applied (GtkBuilder *builder, GtkEditable *row)
{
  static const SkeinJobFuncs funcs = { store_key, on_key_stored, NULL, free_storing };
  Storing storing = { g_strstrip (g_strdup (gtk_editable_get_text (row))), g_object_ref (builder) };

  skein_workspace_run (g_object_get_data (G_OBJECT (builder), "workspace"), "store-key", NULL,
                       &funcs, g_memdup2 (&storing, sizeof storing));
}

static void
on_root_changed (GtkWidget *page, GParamSpec *property, GtkBuilder *builder)
{
  if (gtk_widget_get_root (page) == NULL)
    return;
  g_signal_handlers_disconnect_by_data (page, builder);
  g_signal_connect_swapped (gtk_widget_get_root (page), "unrealize", G_CALLBACK (g_object_unref),
                            builder);
}

AdwPreferencesPage *
skein_terrain_preferences_new (SkeinWindow *window)
{
  GtkBuilder *builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-terrain-preferences.ui");
  AdwPreferencesPage *page = skein_builder_get (builder, "page");

  g_object_set_data (G_OBJECT (builder), "workspace", skein_window_get_workspace (window));
  for (guint k = 0; k < SKEIN_N_PROVIDERS; k++)
    skein_preferences_bind_entry (skein_builder_get (builder, url_keys[k]), url_keys[k]);
  g_settings_bind (skein_settings_get (), "auto-terrain", skein_builder_get (builder, "auto"),
                   "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (skein_settings_get (), "terrain-spacing", skein_builder_get (builder, "spacing"),
                   "value", G_SETTINGS_BIND_DEFAULT);
  adw_combo_row_set_selected (skein_builder_get (builder, "provider"),
                              skein_terrain_get_provider ());
  on_provider_chosen (builder);
  g_signal_connect_object (skein_builder_get (builder, "provider"), "notify::selected",
                           G_CALLBACK (on_provider_chosen), builder, G_CONNECT_SWAPPED);
  g_signal_connect_object (skein_builder_get (builder, "key"), "apply", G_CALLBACK (on_key_applied),
                           builder, G_CONNECT_SWAPPED);
  g_signal_connect (page, "notify::root", G_CALLBACK (on_root_changed), builder);
  return page;
}
