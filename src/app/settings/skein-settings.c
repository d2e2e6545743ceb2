/* The one GSettings of the app. The schema is looked for beside the program first, so that Skein
 * runs from its build folder. --offline is kept apart from the preference, which it must not
 * change. */

#include "config.h"

#include "app/settings/skein-settings.h"

static gboolean forced_offline;

/* In the build folder the compiled schema lies in data/, two folders above the program. */
static GSettingsSchema *
find_schema (void)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");
  g_autofree char *beside = g_build_filename (folder, "..", "..", "data", NULL);
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default ();
  GSettingsSchemaSource *built =
      g_settings_schema_source_new_from_directory (beside, installed, FALSE, NULL);
  GSettingsSchema *schema = NULL;

  if (built != NULL || installed != NULL)
    schema =
        g_settings_schema_source_lookup (built != NULL ? built : installed, SKEIN_APP_ID, TRUE);
  g_clear_pointer (&built, g_settings_schema_source_unref);
  return schema;
}

GSettings *
skein_settings_get (void)
{
  static GSettings *settings;

  if (g_once_init_enter (&settings))
    {
      g_autoptr (GSettingsSchema) schema = find_schema ();

      if (schema == NULL)
        g_error ("The settings schema %s is not installed", SKEIN_APP_ID);
      g_once_init_leave (&settings, g_settings_new_full (schema, NULL, NULL));
    }
  return settings;
}

gboolean
skein_settings_is_offline (void)
{
  return g_settings_get_boolean (skein_settings_get (), "offline") || forced_offline;
}

void
skein_settings_force_offline (void)
{
  if (forced_offline)
    return;
  forced_offline = TRUE;
  /* GSettings compares keys by address. */
  g_signal_emit_by_name (skein_settings_get (), "changed::offline", g_intern_string ("offline"));
}

gboolean
skein_settings_offline_is_forced (void)
{
  return forced_offline;
}

static void
follow_offline (SkeinClient *client)
{
  skein_client_set_offline (client, skein_settings_is_offline ());
}

SkeinClient *
skein_settings_new_client (const SkeinClientOptions *options)
{
  g_return_val_if_fail (options != NULL, NULL);

  SkeinClient *client = skein_client_new (options);

  g_signal_connect_object (skein_settings_get (), "changed::offline", G_CALLBACK (follow_offline),
                           client, G_CONNECT_SWAPPED);
  follow_offline (client);
  return client;
}
