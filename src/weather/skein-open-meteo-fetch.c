/* Asks Open-Meteo for one place, in one request. Nothing is cached, since an old forecast would
 * pass for a new one. */

#include "config.h"

#include "weather/skein-open-meteo.h"

#include "base/skein-error.h"
#include "net/skein-client.h"

#include <glib/gi18n-lib.h>

#define FREE_SERVER "https://api.open-meteo.com"
#define PAID_SERVER "https://customer-api.open-meteo.com"
#define VARIABLES                                                                                  \
  "wind_speed_10m,wind_speed_80m,wind_speed_120m,wind_speed_180m,wind_direction_10m,"              \
  "wind_direction_80m,wind_direction_120m,wind_direction_180m,wind_gusts_10m"
#define HOUR_S 3600
#define HOURS_AFTER 6 /* the last departure: a flight may wait for the wind to drop */

const char *
skein_open_meteo_get_terms (void)
{
  return _ (
      "Open-Meteo’s free service is for non-commercial use only; other use needs a key from open-meteo.com. Skein sends it the scenario’s place and times.");
}

static gboolean
append_hour (GString *query, const char *name, double unix_s)
{
  g_autoptr (GDateTime) moment = g_date_time_new_from_unix_utc ((gint64)unix_s);
  g_autofree char *text = moment != NULL ? g_date_time_format (moment, "%Y-%m-%dT%H:00") : NULL;

  if (text != NULL)
    g_string_append_printf (query, "&%s=%s", name, text);
  return text != NULL;
}

/* @given is what the user's address has after its question mark, such as a choice of model. */
static char *
dup_query (const SkeinForecast *forecast, const char *given)
{
  g_autoptr (GString) query = g_string_new (given);
  char latitude[G_ASCII_DTOSTR_BUF_SIZE], longitude[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (
      query,
      "%slatitude=%s&longitude=%s&hourly=" VARIABLES "&wind_speed_unit=ms&timeformat=unixtime",
      query->len > 0 ? "&" : "",
      g_ascii_formatd (latitude, sizeof latitude, "%.4f", forecast->position.lat),
      g_ascii_formatd (longitude, sizeof longitude, "%.4f", forecast->position.lon));
  if (!append_hour (query, "start_hour", forecast->epoch_unix_s + forecast->flown_s.from - HOUR_S)
      || !append_hour (query, "end_hour",
                       forecast->epoch_unix_s + forecast->flown_s.until + HOURS_AFTER * HOUR_S))
    return NULL;
  return g_string_free (g_steal_pointer (&query), FALSE);
}

/* People give a server's address with none, some or all of the path to its forecasts. */
static char *
dup_path (const char *given)
{
  GString *path = g_string_new (given);

  while (g_str_has_suffix (path->str, "/"))
    g_string_truncate (path, path->len - 1);
  if (g_str_has_suffix (path->str, "/v1"))
    g_string_append (path, "/forecast");
  else if (strstr (path->str, "/v1/") == NULL && !g_str_has_suffix (path->str, "/forecast"))
    g_string_append (path, "/v1/forecast");
  return g_string_free (path, FALSE);
}

static char *
dup_url (const SkeinForecast *forecast, const char *base, GError **error)
{
  g_autoptr (GUri) uri = skein_url_parse (base);
  g_autofree char *path = uri != NULL ? dup_path (g_uri_get_path (uri)) : NULL;
  g_autofree char *query = uri != NULL ? dup_query (forecast, g_uri_get_query (uri)) : NULL;

  if (uri == NULL)
    skein_fail (error, SKEIN_ERROR_INVALID,
                _ ("The forecast service’s address must begin with http:// or https://."));
  else if (query == NULL)
    skein_fail (error, SKEIN_ERROR_LIMIT, _ ("No forecast reaches the scenario’s dates."));
  else
    return g_uri_join (G_URI_FLAGS_ENCODED, g_uri_get_scheme (uri), g_uri_get_userinfo (uri),
                       g_uri_get_host (uri), g_uri_get_port (uri), path, query, NULL);
  return NULL;
}

static SkeinReplyVerdict
take (GBytes *body, gpointer forecast, GError **error)
{
  return skein_open_meteo_read (forecast, body, error) && skein_forecast_conclude (forecast, error)
             ? SKEIN_REPLY_USABLE
             : SKEIN_REPLY_REFUSED;
}

static char *
explain (GBytes *body, gpointer unused)
{
  return skein_open_meteo_dup_reason (body);
}

SkeinForecast *
skein_open_meteo_fetch (const SkeinScenario *scenario,
                        const SkeinOpenMeteoOptions *options,
                        GCancellable *cancellable,
                        GError **error)
{
  g_autoptr (SkeinForecast) forecast = skein_forecast_new (scenario, error);
  const char *key = options->key != NULL && options->key[0] != '\0' ? options->key : NULL;
  const char *own_server = key != NULL ? PAID_SERVER : FREE_SERVER;
  SkeinClientOptions client = { .key = key,
                                .key_name = "apikey",
                                .timeout_s = options->timeout_s,
                                .check = take,
                                .explain = explain };
  g_autofree char *url = NULL;
  g_autoptr (GBytes) body = NULL;

  if (forecast == NULL)
    return NULL;
  url = dup_url (forecast, options->url != NULL ? options->url : own_server, error);
  body = url != NULL ? skein_client_get_once (&client, url, forecast, cancellable, error) : NULL;
  return body != NULL ? g_steal_pointer (&forecast) : NULL;
}
