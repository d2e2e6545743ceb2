/* The web client's caching and queueing, against a server on loopback. Faults and retries are
 * tested with the elevation providers. */

#include "net/skein-client.h"
#include "net/skein-reply-json.h"
#include "support/skein-test-files.h"
#include "support/skein-test-leaks.h"
#include "support/skein-test-server.h"

#include <libsoup/soup.h>
#include <math.h>
#include <utime.h>

typedef struct
{
  SoupServer *server;
  char *url;
  const char *body, *header, *value; /* of the replies; "stall" as a body never comes */
  guint n_requests, n_unchanged;
  SkeinClientOptions options;
} Fixture;

typedef struct
{
  gboolean is_done;
  char *text; /* the body, or the error's message */
} Answer;

static void
serve (SoupServer *server,
       SoupServerMessage *message,
       const char *path,
       GHashTable *query,
       gpointer data)
{
  Fixture *f = data;
  SoupMessageHeaders *asked = soup_server_message_get_request_headers (message);
  SoupMessageHeaders *headers = soup_server_message_get_response_headers (message);

  __lsan_ignore_object (soup_server_message_get_socket (message));
  f->n_requests++;
  g_assert_true (g_str_has_prefix (soup_message_headers_get_one (asked, "User-Agent"), "Skein/"));
  if (f->header != NULL)
    soup_message_headers_append (headers, f->header, f->value);
  soup_message_headers_append (headers, "ETag", f->body);
  if (g_str_equal (f->body, "stall"))
    soup_server_message_pause (message);
  if (g_strcmp0 (soup_message_headers_get_one (asked, "If-None-Match"), f->body) == 0)
    {
      f->n_unchanged++;
      soup_server_message_set_status (message, SOUP_STATUS_NOT_MODIFIED, NULL);
      return;
    }
  soup_server_message_set_status (message, SOUP_STATUS_OK, NULL);
  soup_server_message_set_response (message, "text/plain", SOUP_MEMORY_COPY, f->body,
                                    strlen (f->body));
}

static void
set_up (Fixture *f, gconstpointer unused)
{
  g_autoslist (GUri) uris = NULL;

  f->server = soup_server_new (NULL, NULL);
  soup_server_add_handler (f->server, NULL, serve, f, NULL);
  __lsan_disable ();
  g_assert_true (soup_server_listen_local (f->server, 0, SOUP_SERVER_LISTEN_IPV4_ONLY, NULL));
  __lsan_enable ();
  uris = soup_server_get_uris (f->server);
  f->url = g_uri_to_string (uris->data);
  f->body = "first";
  f->options =
      (SkeinClientOptions){ .cache = { .folder = skein_test_make_folder (), .prefix = "test" },
                            .obeys_expiry = TRUE };
}

static void
tear_down (Fixture *f, gconstpointer unused)
{
  soup_server_disconnect (f->server);
  while (g_main_context_iteration (NULL, FALSE))
    continue;
  g_object_unref (f->server);
  g_free (f->url);
}

static void
on_answered (GObject *client, GAsyncResult *result, gpointer data)
{
  Answer *answer = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) body = skein_client_get_finish (SKEIN_CLIENT (client), result, &error);

  answer->is_done = TRUE;
  answer->text = body != NULL ? g_strndup (g_bytes_get_data (body, NULL), g_bytes_get_size (body))
                              : g_strdup (error->message);
}

static void
await (Answer *answer, const char *words)
{
  while (!answer->is_done)
    g_main_context_iteration (NULL, TRUE);
  skein_assert_contains (answer->text, words);
  g_free (answer->text);
}

/* With a new client each time, as in a new run of the program. */
static void
assert_answer (Fixture *f, gboolean offline, const char *words)
{
  g_autoptr (SkeinClient) client = skein_client_new (&f->options);
  Answer answer = { 0 };

  g_object_set (client, "offline", offline, NULL);
  skein_client_get_async (client, f->url, NULL, on_answered, &answer);
  await (&answer, words);
}

static void
test_expiry (Fixture *f, gconstpointer unused)
{
  static const struct
  {
    const char *header, *value;
    guint n_requests, n_unchanged;
  } cases[] = {
    { NULL, NULL, 1, 0 },
    { "Cache-Control", "public, max-age=3600", 1, 0 },
    { "Cache-Control", "max-age=0", 2, 1 },
    { "Cache-Control", "no-cache", 2, 1 },
    { "Cache-Control", "no-store", 2, 0 },
    { "Expires", "Fri, 31 Dec 2100 23:59:59 GMT", 1, 0 },
    { "Expires", "Sat, 01 Jan 2000 00:00:00 GMT", 2, 1 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      f->options.cache.folder = skein_test_make_folder ();
      f->header = cases[k].header;
      f->value = cases[k].value;
      f->n_requests = f->n_unchanged = 0;
      assert_answer (f, FALSE, "first");
      assert_answer (f, FALSE, "first");
      g_assert_cmpuint (f->n_requests, ==, cases[k].n_requests);
      g_assert_cmpuint (f->n_unchanged, ==, cases[k].n_unchanged);
    }
}

static void
test_offline (Fixture *f, gconstpointer unused)
{
  f->header = "Cache-Control";
  f->value = "max-age=0";
  assert_answer (f, TRUE, "offline");
  g_assert_cmpuint (f->n_requests, ==, 0);
  assert_answer (f, FALSE, "first");
  f->body = "second";
  assert_answer (f, TRUE, "first");
  assert_answer (f, FALSE, "second");
  g_assert_cmpuint (f->n_requests, ==, 2);
}

static SkeinReplyVerdict
refuse_first (GBytes *body, gpointer data, GError **error)
{
  if (g_bytes_get_size (body) != strlen ("first"))
    return SKEIN_REPLY_CACHEABLE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, "sign in");
  return SKEIN_REPLY_REFUSED;
}

static void
test_check (Fixture *f, gconstpointer unused)
{
  assert_answer (f, FALSE, "first");
  f->options.check = refuse_first;
  assert_answer (f, FALSE, "127.0.0.1: sign in");
  g_assert_cmpuint (skein_test_count_files (f->options.cache.folder), ==, 0);
  f->body = "second";
  assert_answer (f, FALSE, "second");
}

static void
test_key_is_not_cached (Fixture *f, gconstpointer unused)
{
  f->options.key = "first";
  assert_answer (f, FALSE, "first");
  g_assert_cmpuint (skein_test_count_files (f->options.cache.folder), ==, 0);
}

/* Google allows its heights to be kept for only so long. */
static void
test_max_age (Fixture *f, gconstpointer unused)
{
  g_autoptr (GDir) folder = NULL;
  g_autofree char *path = NULL;
  struct utimbuf then = { .actime = time (NULL), .modtime = time (NULL) - 31 * 24 * 3600 };

  assert_answer (f, FALSE, "first");
  folder = g_dir_open (f->options.cache.folder, 0, NULL);
  path = g_build_filename (f->options.cache.folder, g_dir_read_name (folder), NULL);
  g_assert_no_errno (utime (path, &then));
  assert_answer (f, TRUE, "first");
  f->options.cache.max_age_days = 30;
  assert_answer (f, TRUE, "offline");
  skein_cache_trim (&f->options.cache);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

/* Of three requests, two are under way and one waits. */
static void
test_abandoning (Fixture *f, gconstpointer by_cancelling)
{
  g_autoptr (SkeinClient) client = skein_client_new (&f->options);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Answer answers[3] = { 0 };

  f->body = "stall";
  for (guint k = 0; k < G_N_ELEMENTS (answers); k++)
    skein_client_get_async (client, f->url, cancellable, on_answered, &answers[k]);
  while (f->n_requests < 2)
    g_main_context_iteration (NULL, TRUE);
  if (by_cancelling)
    g_cancellable_cancel (cancellable);
  else
    skein_client_set_offline (client, TRUE);
  for (guint k = 0; k < G_N_ELEMENTS (answers); k++)
    await (&answers[k], by_cancelling ? "cancelled" : "offline");
  g_assert_cmpuint (skein_client_get_n_sent (client), ==, 2);
}

static void
test_addresses (void)
{
  static const char *const bad[] = { "", "none", "file:///tmp", "127.0.0.1:80", "http://" };
  g_autoptr (GUri) good = skein_url_parse ("HTTPS://127.0.0.1/a%20b");

  g_assert_nonnull (good);
  for (guint k = 0; k < G_N_ELEMENTS (bad); k++)
    g_assert_null (skein_url_parse (bad[k]));
}

static JsonNode *
parse (const char *text)
{
  g_autoptr (GBytes) body = g_bytes_new (text, strlen (text));

  return skein_reply_parse_json (body);
}

static void
test_json (void)
{
  g_autoptr (JsonNode) root =
      parse ("{\"name\": \"\\\"NaN\", \"void\": NaN, \"lat\": \"38.5\", \"n\": 7}");
  g_autofree char *nested = g_strnfill (100000, '[');

  g_assert_cmpstr (skein_reply_get_string (skein_reply_get_member (root, "name")), ==, "\"NaN");
  g_assert_true (isnan (skein_reply_get_number (skein_reply_get_member (root, "void"))));
  g_assert_cmpfloat (skein_reply_get_number (skein_reply_get_member (root, "lat")), ==, 38.5);
  g_assert_cmpfloat (skein_reply_get_number (skein_reply_get_member (root, "n")), ==, 7);
  g_assert_null (skein_reply_get_array (skein_reply_get_member (root, "n")));
  g_assert_null (skein_reply_get_member (skein_reply_get_member (root, "absent"), "deeper"));
  g_assert_null (parse (nested));
  g_assert_null (parse (""));
}

int
main (int argc, char **argv)
{
  g_setenv ("GIO_USE_PROXY_RESOLVER", "dummy", TRUE);
  skein_test_init_files (&argc, &argv);
  g_test_add ("/client/expiry", Fixture, NULL, set_up, test_expiry, tear_down);
  g_test_add ("/client/offline", Fixture, NULL, set_up, test_offline, tear_down);
  g_test_add ("/client/check", Fixture, NULL, set_up, test_check, tear_down);
  g_test_add ("/client/key-is-not-cached", Fixture, NULL, set_up, test_key_is_not_cached,
              tear_down);
  g_test_add ("/client/max-age", Fixture, NULL, set_up, test_max_age, tear_down);
  g_test_add ("/client/going-offline", Fixture, NULL, set_up, test_abandoning, tear_down);
  g_test_add ("/client/cancelling", Fixture, "cancel", set_up, test_abandoning, tear_down);
  g_test_add_func ("/client/addresses", test_addresses);
  g_test_add_func ("/client/json", test_json);
  return g_test_run ();
}
