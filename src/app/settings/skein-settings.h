/* The user's preferences. */

#pragma once

#include "net/skein-client.h"

#include <gio/gio.h>

/* Shared by the whole app. Its keys are in data/org.skein.Skein.gschema.xml. */
GSettings *skein_settings_get (void);

/* While this holds, nothing may make a network request. Watch the key "offline" for changes. */
gboolean skein_settings_is_offline (void);
/* For --offline: holds until the app ends, whatever the preference says. */
void skein_settings_force_offline (void);
gboolean skein_settings_offline_is_forced (void);

/* A client that sends nothing while the app is offline. For the main thread. */
SkeinClient *skein_settings_new_client (const SkeinClientOptions *options);
