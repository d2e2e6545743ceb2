/* The part of RFC 9111, "HTTP Caching", that a private cache of tiles and place names needs. */

#include "net/skein-reply-headers.h"

/* Where the server says nothing. OpenStreetMap's tile policy asks for at least this. */
#define DEFAULT_LIFETIME_S (7 * 24 * 3600)

/* The seconds from now until an HTTP date; 0 if it is past, or no date. */
static gint64
count_seconds_until (const char *text)
{
  g_autoptr (GDateTime) date = soup_date_time_new_from_http_string (text);
  gint64 now_s = g_get_real_time () / G_TIME_SPAN_SECOND;

  return date != NULL ? MAX (g_date_time_to_unix (date) - now_s, 0) : 0;
}

static gboolean
read_seconds (const char *text, guint64 *seconds)
{
  return text != NULL && g_ascii_string_to_unsigned (text, 10, 0, G_MAXINT64 / 2, seconds, NULL);
}

static gint64
get_lifetime_s (SoupMessageHeaders *headers, GHashTable *directives)
{
  const char *expires = soup_message_headers_get_one (headers, "Expires");
  guint64 max_age_s, age_s = 0;

  if (g_hash_table_contains (directives, "no-cache"))
    return 0;
  if (read_seconds (g_hash_table_lookup (directives, "max-age"), &max_age_s))
    {
      /* A proxy on the way may have held it for some of that time. */
      read_seconds (soup_message_headers_get_one (headers, "Age"), &age_s);
      return (gint64)(max_age_s - MIN (age_s, max_age_s));
    }
  return expires != NULL ? count_seconds_until (expires) : DEFAULT_LIFETIME_S;
}

/* A 304 need not repeat a validator, so one that is absent stays as it was. */
static void
update_validator (char **validator, SoupMessageHeaders *headers, const char *name)
{
  const char *value = soup_message_headers_get_one (headers, name);

  if (value == NULL)
    return;
  g_free (*validator);
  *validator = g_strdup (value);
}

gboolean
skein_reply_read_headers (SkeinReply *reply, SoupMessageHeaders *headers)
{
  const char *control = soup_message_headers_get_list (headers, "Cache-Control");
  g_autoptr (GHashTable) directives = soup_header_parse_param_list (control != NULL ? control : "");

  reply->expires_s = g_get_real_time () / G_TIME_SPAN_SECOND + get_lifetime_s (headers, directives);
  update_validator (&reply->etag, headers, "ETag");
  update_validator (&reply->last_modified, headers, "Last-Modified");
  return !g_hash_table_contains (directives, "no-store");
}

void
skein_reply_add_validators (const SkeinReply *reply, SoupMessageHeaders *request_headers)
{
  if (reply->etag != NULL)
    soup_message_headers_replace (request_headers, "If-None-Match", reply->etag);
  if (reply->last_modified != NULL)
    soup_message_headers_replace (request_headers, "If-Modified-Since", reply->last_modified);
}

/* Retry-After holds seconds or a date. */
double
skein_headers_get_retry_after_s (SoupMessageHeaders *headers)
{
  const char *text = soup_message_headers_get_one (headers, "Retry-After");
  guint64 seconds;

  if (text == NULL)
    return 0;
  return read_seconds (text, &seconds) ? (double)seconds : (double)count_seconds_until (text);
}
