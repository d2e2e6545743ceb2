/* Each provider has an address of its own, so that trying another loses none. */

#include "app/terrain/skein-terrain-settings.h"

#include "app/settings/skein-settings.h"

SkeinProvider
skein_terrain_get_provider (void)
{
  return g_settings_get_enum (skein_settings_get (), "terrain-provider");
}

const char *
skein_terrain_get_url_key (SkeinProvider provider)
{
  static const char *const keys[SKEIN_N_PROVIDERS] = { "terrarium-url", "opentopodata-url",
                                                       "google-elevation-url" };
  g_return_val_if_fail (provider < SKEIN_N_PROVIDERS, NULL);

  return keys[provider];
}

char *
skein_terrain_dup_url (void)
{
  return g_settings_get_string (skein_settings_get (),
                                skein_terrain_get_url_key (skein_terrain_get_provider ()));
}
