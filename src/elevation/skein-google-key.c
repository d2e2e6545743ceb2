/* Keeps the key with libsecret, which in a Flatpak goes through the secret portal. */

#include "config.h"

#include "elevation/skein-google-key.h"

#include <glib/gi18n-lib.h>
#include <libsecret/secret.h>

#define SERVICE "google-elevation"

static const SecretSchema schema = { .name = SKEIN_APP_ID ".ApiKey",
                                     .flags = SECRET_SCHEMA_NONE,
                                     .attributes = {
                                         { "service", SECRET_SCHEMA_ATTRIBUTE_STRING } } };

char *
skein_google_key_lookup (GCancellable *cancellable)
{
  const char *given = g_getenv (SKEIN_GOOGLE_KEY_VARIABLE);
  char *key =
      given != NULL && given[0] != '\0'
          ? g_strdup (given)
          : secret_password_lookup_sync (&schema, cancellable, NULL, "service", SERVICE, NULL);

  return key != NULL ? g_strstrip (key) : NULL;
}

gboolean
skein_google_key_store (const char *key, GCancellable *cancellable, GError **error)
{
  GError *failure = NULL;

  g_return_val_if_fail (key != NULL, FALSE);

  if (key[0] != '\0')
    return secret_password_store_sync (&schema, NULL, _ ("Skein’s key for Google Elevation"), key,
                                       cancellable, error, "service", SERVICE, NULL);
  /* That there was nothing to remove is no failure. */
  secret_password_clear_sync (&schema, cancellable, &failure, "service", SERVICE, NULL);
  if (failure == NULL)
    return TRUE;
  g_propagate_error (error, failure);
  return FALSE;
}
