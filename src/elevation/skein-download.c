/* Fetches all of a survey's addresses and hands the replies to its provider. It blocks, running a
 * client of net/ on a main context of its own. The first failure cancels all other requests, since
 * terrain with a part missing is of no use. */

#include "config.h"

#include "elevation/skein-survey-private.h"
#include "net/skein-client.h"

#include <glib/gi18n-lib.h>

#define PROGRESS_INTERVAL_MS 20

typedef struct
{
  SkeinSurvey *survey;
  GCancellable *cancellable, *stop; /* the caller's, and the requests' */
  guint n_pending, n_done;
  GError *error; /* the first */
} Download;

typedef struct
{
  Download *download;
  guint index;
} Part;

static SkeinReplyVerdict
take (GBytes *body, gpointer data, GError **error)
{
  const Part *part = data;
  SkeinSurvey *survey = part->download->survey;
  gboolean any_height = FALSE;

  if (!survey->provider->take (survey, part->index, body, &any_height, error))
    return SKEIN_REPLY_REFUSED;
  /* Nothing but voids may be a server's passing trouble. */
  return any_height ? SKEIN_REPLY_CACHEABLE : SKEIN_REPLY_USABLE;
}

static char *
explain (GBytes *body, gpointer data)
{
  const SkeinSurvey *survey = ((const Part *)data)->download->survey;

  return survey->provider->explain != NULL ? survey->provider->explain (survey, body) : NULL;
}

static void
on_fetched (GObject *client, GAsyncResult *result, gpointer data)
{
  Download *self = ((Part *)data)->download;
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) body = skein_client_get_finish (SKEIN_CLIENT (client), result, &error);

  self->n_pending--;
  if (body != NULL)
    self->n_done++;
  if (body != NULL || self->error != NULL)
    return;
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_NETWORK_UNREACHABLE))
    skein_fail (&self->error, SKEIN_ERROR_FAILED,
                _ ("Skein is working offline, and this area’s heights are not in the cache"));
  else
    self->error = g_steal_pointer (&error);
  g_cancellable_cancel (self->stop);
}

/* Reports progress, and passes on the caller's cancelling, which may come from any thread. */
static gboolean
on_tick (gpointer data)
{
  Download *self = data;

  skein_survey_report_progress (self->survey, (double)self->n_done / self->survey->urls->len);
  if (g_cancellable_is_cancelled (self->cancellable))
    g_cancellable_cancel (self->stop);
  return G_SOURCE_CONTINUE;
}

static void
fetch_all (Download *self, GMainContext *context)
{
  SkeinSurvey *survey = self->survey;
  g_autofree Part *parts = g_new (Part, survey->urls->len);
  g_autoptr (SkeinClient) client = skein_client_new (&(SkeinClientOptions){
      .cache = survey->cache,
      .key = survey->options.key,
      .n_parallel = survey->provider->n_parallel,
      .timeout_s = survey->options.timeout_s,
      .requests_per_s = survey->options.requests_per_s,
      .requests_per_s_429 = survey->provider->requests_per_s,
      .max_reply_bytes = SKEIN_MAX_REPLY_BYTES,
      .check = take,
      .explain = explain,
  });

  skein_client_set_offline (client, survey->options.offline);
  for (guint k = 0; k < survey->urls->len && !g_cancellable_is_cancelled (self->cancellable); k++)
    {
      parts[k] = (Part){ .download = self, .index = k };
      self->n_pending++;
      skein_client_get_async (client, survey->urls->pdata[k], self->stop, on_fetched, &parts[k]);
    }
  while (self->n_pending > 0)
    g_main_context_iteration (context, TRUE);
  survey->report.n_requests = skein_client_get_n_sent (client);
}

gboolean
skein_download_all (SkeinSurvey *survey, GCancellable *cancellable, GError **error)
{
  g_autoptr (GMainContext) context = g_main_context_new ();
  g_autoptr (GSource) ticker = g_timeout_source_new (PROGRESS_INTERVAL_MS);
  g_autoptr (GCancellable) stop = g_cancellable_new ();
  Download self = { .survey = survey, .cancellable = cancellable, .stop = stop };

  g_main_context_push_thread_default (context);
  g_source_set_callback (ticker, on_tick, &self, NULL);
  g_source_attach (ticker, context);
  fetch_all (&self, context);
  g_source_destroy (ticker);
  /* libsoup closes its connections from the main loop. */
  while (g_main_context_iteration (context, FALSE))
    continue;
  g_main_context_pop_thread_default (context);

  if (self.error == NULL)
    return !g_cancellable_set_error_if_cancelled (cancellable, error);
  g_propagate_error (error, self.error);
  return FALSE;
}
