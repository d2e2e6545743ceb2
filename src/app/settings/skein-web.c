#include "config.h"

#include "app/settings/skein-web.h"

#include "app/settings/skein-settings.h"

#include <glib/gi18n-lib.h>
#include <libsoup/soup.h>

#define MAX_REPLY_BYTES (8 << 20)
#define MAX_CACHE_BYTES (256 << 20)
#define TIMEOUT_S 20
#define FLUSH_AFTER_S 5

static SoupCache *cache;
static guint flusher;

static void
on_offline_changed (SoupSession *session)
{
  if (skein_settings_is_offline ())
    soup_session_abort (session);
}

static SoupSession *
get_session (void)
{
  static SoupSession *session;
  g_autofree char *folder = NULL;

  if (session != NULL)
    return session;
  folder = g_build_filename (g_get_user_cache_dir (), "skein", "web", NULL);
  cache = soup_cache_new (folder, SOUP_CACHE_SINGLE_USER);
  soup_cache_set_max_size (cache, MAX_CACHE_BYTES);
  soup_cache_load (cache);
  session =
      soup_session_new_with_options ("user-agent", "Skein/" SKEIN_VERSION " (" SKEIN_APP_ID ")",
                                     "timeout", TIMEOUT_S, "accept-language-auto", TRUE, NULL);
  soup_session_add_feature (session, SOUP_SESSION_FEATURE (cache));
  g_signal_connect_swapped (skein_settings_get (), "changed::offline",
                            G_CALLBACK (on_offline_changed), session);
  return session;
}

void
skein_web_flush (void)
{
  g_clear_handle_id (&flusher, g_source_remove);
  if (cache != NULL)
    soup_cache_dump (cache);
}

static void
on_flush_due (gpointer unused)
{
  flusher = 0;
  skein_web_flush ();
}

static gpointer
grow_within_limit (gpointer memory, gsize size)
{
  return size <= MAX_REPLY_BYTES ? g_realloc (memory, size) : NULL;
}

static void
on_body_read (GObject *body, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;

  if (flusher == 0)
    flusher = g_timeout_add_once (FLUSH_AFTER_S * 1000, on_flush_due, NULL);
  if (g_output_stream_splice_finish (G_OUTPUT_STREAM (body), result, &error) < 0)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task,
                           g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (body)),
                           (GDestroyNotify)g_bytes_unref);
}

static void
on_sent (GObject *session, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;
  g_autoptr (GInputStream) reply =
      soup_session_send_finish (SOUP_SESSION (session), result, &error);
  guint status = soup_message_get_status (g_task_get_task_data (task));
  g_autoptr (GOutputStream) body = g_memory_output_stream_new (NULL, 0, grow_within_limit, g_free);

  if (reply == NULL)
    g_task_return_error (task, error);
  else if (status != SOUP_STATUS_OK)
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_FAILED,
                             _ ("The server answered with status %u."), status);
  else
    g_output_stream_splice_async (
        body, reply, G_OUTPUT_STREAM_SPLICE_CLOSE_SOURCE | G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
        G_PRIORITY_DEFAULT, g_task_get_cancellable (task), on_body_read, g_object_ref (task));
}

void
skein_web_get_async (const char *url,
                     GCancellable *cancellable,
                     GAsyncReadyCallback callback,
                     gpointer data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);
  const char *scheme = g_uri_peek_scheme (url);
  gboolean is_web = g_strcmp0 (scheme, "https") == 0 || g_strcmp0 (scheme, "http") == 0;
  SoupMessage *message = is_web ? soup_message_new (SOUP_METHOD_GET, url) : NULL;

  if (message == NULL)
    {
      g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                               _ ("The server’s address in Preferences is not a web address."));
      return;
    }
  g_task_set_task_data (task, message, g_object_unref);
  if (skein_settings_is_offline ())
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_NETWORK_UNREACHABLE,
                             _ ("Skein is set to work offline."));
  else
    soup_session_send_async (get_session (), message, G_PRIORITY_DEFAULT, cancellable, on_sent,
                             g_object_ref (task));
}

GBytes *
skein_web_get_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
