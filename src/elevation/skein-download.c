/* Asks for a survey's addresses, a few at a time, on a main context of its own. */

#include "config.h"

#include "elevation/skein-survey-private.h"

#include <glib/gi18n-lib.h>
#include <libsoup/soup.h>

#define CHUNK_BYTES (64 << 10)
#define MAX_TRIES 4
#define MAX_WAIT_S 120
#define FIRST_PAUSE_SHARE 0.025 /* of the time-out; it doubles with each try */
#define TICK_MS 20

typedef struct
{
  SkeinSurvey *survey;
  SoupSession *session;
  GQueue waiting, active; /* of Request */
  guint n_done;
  gint64 next_start_us;
  GError *error;
} Download;

typedef struct
{
  Download *download;
  guint index, n_tries;
  /* Of the try that is under way: */
  SoupMessage *message;
  GCancellable *cancellable;
  GInputStream *stream;
  GByteArray *body;
  gint64 deadline_us;
} Request;

static void
put_off (Download *self, double wait_s)
{
  self->next_start_us =
      MAX (self->next_start_us, g_get_monotonic_time () + (gint64)(wait_s * G_TIME_SPAN_SECOND));
}

/* Retry-After holds seconds or a date. */
static double
get_retry_after_s (SoupMessage *message)
{
  const char *text =
      soup_message_headers_get_one (soup_message_get_response_headers (message), "Retry-After");
  g_autoptr (GDateTime) date = NULL;
  guint64 seconds;

  if (text == NULL)
    return 0;
  if (g_ascii_string_to_unsigned (text, 10, 0, G_MAXUINT64, &seconds, NULL))
    return seconds;
  date = soup_date_time_new_from_http_string (text);
  return date != NULL ? g_date_time_to_unix (date) - g_get_real_time () / 1e6 : 0;
}

static gboolean
holds_key (const SkeinSurvey *survey, GBytes *reply)
{
  gsize size;
  const char *text = g_bytes_get_data (reply, &size);

  return survey->options.key != NULL && g_strstr_len (text, size, survey->options.key) != NULL;
}

/* Judges a reply that came whole. G_IO_ERROR_BUSY is worth another try. */
static gboolean
take_reply (Request *request, GError **error)
{
  SkeinSurvey *survey = request->download->survey;
  guint status = soup_message_get_status (request->message);
  g_autoptr (GBytes) reply = g_bytes_new (request->body->data, request->body->len);
  g_autofree char *words = NULL;
  gboolean any_height = FALSE;

  if (status == SOUP_STATUS_OK)
    {
      if (!survey->service->take (survey, request->index, reply, &any_height, error))
        return FALSE;
      if (any_height && !holds_key (survey, reply))
        skein_reply_cache_write (survey, survey->urls->pdata[request->index], reply);
      return TRUE;
    }
  if (status == 429 && survey->options.requests_per_s <= 0)
    survey->options.requests_per_s = survey->service->requests_per_s;
  words = survey->service->explain != NULL ? survey->service->explain (survey, reply) : NULL;
  g_set_error (error, G_IO_ERROR,
               status == 429 || status == SOUP_STATUS_REQUEST_TIMEOUT || status >= 500
                   ? G_IO_ERROR_BUSY
                   : G_IO_ERROR_FAILED,
               _ ("the server answered %s with status %u (%s)"),
               g_uri_get_path (soup_message_get_uri (request->message)), status,
               words != NULL   ? words
               : status == 429 ? _ ("too many requests")
                               : soup_status_get_phrase (status));
  return FALSE;
}

static void
give_up (Download *self, const char *cause, guint n_tries, double wait_s)
{
  const char *host = skein_survey_get_host (self->survey), *key = self->survey->options.key;
  g_autoptr (GString) text = g_string_new (cause);

  /* A redirection or the library's own message may repeat the address. */
  if (key != NULL)
    g_string_replace (text, key, "…", 0);
  if (wait_s > MAX_WAIT_S)
    skein_fail (&self->error, SKEIN_ERROR_FAILED,
                _ ("%s: %s; it asks to be left alone for %.0f min"), host, text->str,
                ceil (wait_s / 60));
  else if (n_tries > 1)
    skein_fail (&self->error, SKEIN_ERROR_FAILED,
                g_dngettext (GETTEXT_PACKAGE, "%s: %s; gave up after %u try",
                             "%s: %s; gave up after %u tries", n_tries),
                host, text->str, n_tries);
  else
    skein_fail (&self->error, SKEIN_ERROR_FAILED, "%s: %s", host, text->str);
}

/* Ends a try. It takes @failure, which is NULL if the whole reply came. */
static void
end_try (Request *request, GError *failure)
{
  Download *self = request->download;
  g_autoptr (GError) error = failure;
  double timeout_s = self->survey->options.timeout_s, wait_s = get_retry_after_s (request->message);
  gboolean stalled = g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  gboolean may_pass = error != NULL && error->domain != G_TLS_ERROR && error->domain != SKEIN_ERROR;
  g_autofree char *silence = g_strdup_printf (_ ("no complete reply came within %g s"), timeout_s);

  if (error == NULL && !take_reply (request, &error))
    may_pass = g_error_matches (error, G_IO_ERROR, G_IO_ERROR_BUSY);
  g_queue_remove (&self->active, request);
  g_clear_object (&request->stream);
  g_clear_object (&request->message);
  g_clear_object (&request->cancellable);
  g_clear_pointer (&request->body, g_byte_array_unref);
  self->n_done += error == NULL;
  if (error == NULL || self->error != NULL)
    return;
  /* A stall has used up much patience already. */
  if (!may_pass || wait_s > MAX_WAIT_S || request->n_tries >= (stalled ? MAX_TRIES / 2 : MAX_TRIES))
    {
      give_up (self, stalled ? silence : error->message, request->n_tries, wait_s);
      return;
    }
  put_off (self, skein_max (wait_s, timeout_s * FIRST_PAUSE_SHARE * (1 << (request->n_tries - 1))));
  g_queue_push_head (&self->waiting, request);
}

static void read_on (Request *request);

static void
on_read (GObject *stream, GAsyncResult *result, gpointer data)
{
  Request *request = data;
  GError *error = NULL;
  g_autoptr (GBytes) chunk =
      g_input_stream_read_bytes_finish (G_INPUT_STREAM (stream), result, &error);
  gsize size = chunk != NULL ? g_bytes_get_size (chunk) : 0;

  if (request->body->len + size > SKEIN_MAX_REPLY_BYTES)
    skein_fail (&error, SKEIN_ERROR_LIMIT,
                _ ("the reply is larger than %d MiB, which no valid one is"),
                SKEIN_MAX_REPLY_BYTES >> 20);
  if (error != NULL || size == 0)
    {
      /* Or closing the stream would read the rest. */
      if (error != NULL)
        g_cancellable_cancel (request->cancellable);
      g_input_stream_close (request->stream, request->cancellable, NULL);
      end_try (request, error);
      return;
    }
  g_byte_array_append (request->body, g_bytes_get_data (chunk, NULL), size);
  read_on (request);
}

static void
read_on (Request *request)
{
  g_input_stream_read_bytes_async (request->stream, CHUNK_BYTES, G_PRIORITY_DEFAULT,
                                   request->cancellable, on_read, request);
}

static void
on_sent (GObject *session, GAsyncResult *result, gpointer data)
{
  Request *request = data;
  GError *error = NULL;

  request->stream = soup_session_send_finish (SOUP_SESSION (session), result, &error);
  if (request->stream == NULL)
    end_try (request, error);
  else
    read_on (request);
}

static void
start_try (Download *self, Request *request)
{
  const SkeinSurveyOptions *options = &self->survey->options;
  g_autoptr (GString) url = g_string_new (self->survey->urls->pdata[request->index]);

  if (options->key != NULL)
    g_string_append_uri_escaped (g_string_append (url, "&key="), options->key, NULL, FALSE);
  request->message = soup_message_new (SOUP_METHOD_GET, url->str);
  if (request->message == NULL)
    {
      give_up (self, _ ("the provider’s address is not a valid web address"), 1, 0);
      return;
    }
  request->cancellable = g_cancellable_new ();
  request->body = g_byte_array_new ();
  request->deadline_us = g_get_monotonic_time () + options->timeout_s * G_TIME_SPAN_SECOND;
  request->n_tries++;
  self->survey->report.n_requests++;
  if (options->requests_per_s > 0)
    put_off (self, 1 / options->requests_per_s);
  g_queue_push_tail (&self->active, request);
  soup_session_send_async (self->session, request->message, G_PRIORITY_DEFAULT,
                           request->cancellable, on_sent, request);
}

static gboolean
keep_ticking (gpointer unused)
{
  return G_SOURCE_CONTINUE;
}

static void
run_requests (Download *self, GCancellable *cancellable)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GSource) ticker = g_timeout_source_new (TICK_MS);
  guint n_parallel = self->survey->service->n_parallel, n_wanted = self->waiting.length;

  g_main_context_push_thread_default (context);
  g_source_set_callback (ticker, keep_ticking, NULL, NULL);
  g_source_attach (ticker, context);
  /* Each try has a deadline instead of the session's time-out, which a trickle would defeat. */
  self->session =
      soup_session_new_with_options ("user-agent", "Skein/" SKEIN_VERSION " (" SKEIN_APP_ID ")",
                                     "timeout", 0, "max-conns-per-host", n_parallel, NULL);
  while (self->active.length > 0 || (self->error == NULL && self->waiting.length > 0))
    {
      if (self->error == NULL)
        g_cancellable_set_error_if_cancelled (cancellable, &self->error);
      while (self->error == NULL && self->waiting.length > 0 && self->active.length < n_parallel
             && g_get_monotonic_time () >= self->next_start_us)
        start_try (self, g_queue_pop_head (&self->waiting));
      for (const GList *link = self->active.head; link != NULL; link = link->next)
        if (self->error != NULL || g_get_monotonic_time () > ((Request *)link->data)->deadline_us)
          g_cancellable_cancel (((Request *)link->data)->cancellable);
      g_main_context_iteration (context, TRUE);
      skein_survey_report_progress (self->survey, (double)self->n_done / n_wanted);
    }
  g_source_destroy (ticker);
  soup_session_abort (self->session);
  while (g_main_context_iteration (context, FALSE))
    continue;
  g_clear_object (&self->session);
  g_main_context_pop_thread_default (context);
}

static gboolean
take_cached (SkeinSurvey *survey, guint index)
{
  g_autoptr (GBytes) reply = skein_reply_cache_read (survey, survey->urls->pdata[index]);
  gboolean any_height = FALSE;

  if (reply == NULL)
    return FALSE;
  if (survey->service->take (survey, index, reply, &any_height, NULL) && any_height)
    return TRUE;
  skein_reply_cache_write (survey, survey->urls->pdata[index], NULL);
  return FALSE;
}

gboolean
skein_download_all (SkeinSurvey *survey, GCancellable *cancellable, GError **error)
{
  g_autofree Request *requests = g_new (Request, survey->urls->len);
  Download self = { survey };

  for (guint k = 0;
       k < survey->urls->len && !g_cancellable_set_error_if_cancelled (cancellable, &self.error);
       k++)
    {
      requests[k] = (Request){ &self, k };
      if (!take_cached (survey, k))
        g_queue_push_tail (&self.waiting, &requests[k]);
    }
  if (self.error == NULL && self.waiting.length > 0)
    {
      if (survey->options.offline)
        skein_fail (&self.error, SKEIN_ERROR_FAILED,
                    _ ("Skein is working offline, and this area’s heights are not in the cache"));
      else
        run_requests (&self, cancellable);
      skein_reply_cache_trim (survey);
    }
  g_queue_clear (&self.waiting);
  if (self.error == NULL)
    return TRUE;
  g_propagate_error (error, self.error);
  return FALSE;
}
