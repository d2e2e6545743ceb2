/* The key for Google Elevation, which is kept in the desktop's keyring and nowhere else.
 * Both functions block, perhaps while the user unlocks the keyring. */

#pragma once

#include <gio/gio.h>

#define SKEIN_GOOGLE_KEY_VARIABLE "SKEIN_GOOGLE_API_KEY"

/* From the environment, or else from the keyring. NULL if neither has one. */
char *skein_google_key_lookup (GCancellable *cancellable);
/* An empty @key removes the stored one. */
gboolean skein_google_key_store (const char *key, GCancellable *cancellable, GError **error);
