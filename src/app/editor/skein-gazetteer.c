#include "config.h"

#include "app/editor/skein-gazetteer.h"

#include "app/map/skein-geography.h"
#include "app/settings/skein-settings.h"
#include "app/settings/skein-web.h"
#include "formats/io/skein-json.h"

#include <glib/gi18n-lib.h>

#define MAX_MATCHES 6
#define TOWN_HALF_DEG 0.04
#define REQUEST_GAP_US (1100 * G_TIME_SPAN_MILLISECOND)

static GHashTable *answers; /* from a URL to its matches, for as long as the app runs */
static gint64 next_request_us;

static void
clear_match (gpointer data)
{
  SkeinMatch *match = data;

  g_free (match->title);
  g_free (match->detail);
}

GArray *
skein_matches_new (void)
{
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (SkeinMatch));

  g_array_set_clear_func (matches, clear_match);
  return matches;
}

void
skein_matches_add (GArray *matches, char *title, char *detail, SkeinLonLat position)
{
  SkeinMatch match = {
    title, detail, position, { position.lon, position.lat, position.lon, position.lat }
  };

  g_array_append_val (matches, match);
}

static SkeinBounds *
get_last_bounds (GArray *matches)
{
  return &g_array_index (matches, SkeinMatch, matches->len - 1).bounds;
}

void
skein_gazetteer_add_towns (GArray *matches, const char *name)
{
  const GArray *towns = skein_geography_get ()->towns;
  g_autofree char *ascii = g_strstrip (g_str_to_ascii (name, "C"));
  gsize length = strcspn (ascii, ",");

  for (guint k = 0; length >= 2 && k < towns->len && matches->len < MAX_MATCHES; k++)
    {
      const SkeinTown *town = &g_array_index (towns, SkeinTown, k);
      SkeinLonLat at = town->position;

      if (g_ascii_strncasecmp (town->name, ascii, length) != 0)
        continue;
      skein_matches_add (matches, g_strdup (town->name), g_strdup (town->country), at);
      *get_last_bounds (matches) =
          (SkeinBounds){ skein_lon_wrap (at.lon - TOWN_HALF_DEG), at.lat - TOWN_HALF_DEG,
                         skein_lon_wrap (at.lon + TOWN_HALF_DEG), at.lat + TOWN_HALF_DEG };
    }
}

gboolean
skein_gazetteer_is_online (void)
{
  g_autofree char *server = g_settings_get_string (skein_settings_get (), "search-url");

  return server[0] != '\0' && !skein_settings_is_offline ();
}

/* Nominatim writes its numbers as strings. NAN if it is none, or beyond @limit. */
static double
read_degrees (SkeinJson *json, SkeinJsonNode node, double limit)
{
  g_autofree char *text = skein_json_get_type (json, node) == SKEIN_JSON_STRING
                              ? skein_json_dup_string (json, node)
                              : NULL;
  char *end = NULL;
  double degrees = text != NULL ? g_ascii_strtod (text, &end)
                                : skein_json_number (json, node, -limit, limit, NAN);

  return (text == NULL || (end != text && *end == '\0')) && fabs (degrees) <= limit ? degrees : NAN;
}

static void
read_match (SkeinJson *json, SkeinJsonNode place, GArray *matches)
{
  g_autofree char *name =
      skein_json_dup_string (json, skein_json_require (json, place, "display_name"));
  SkeinLonLat position = { read_degrees (json, skein_json_require (json, place, "lon"), 180),
                           read_degrees (json, skein_json_require (json, place, "lat"), 90) };
  SkeinJsonNode side =
      skein_json_elements (json, skein_json_member (json, place, "boundingbox"), 4);
  double sides[4];
  gsize length;

  for (guint k = 0; k < 4; k++, side = skein_json_next (json, side))
    sides[k] = read_degrees (json, side, k < 2 ? 90 : 180);
  if (name == NULL || isnan (position.lon + position.lat))
    return;
  length = strcspn (name, ",");
  skein_matches_add (matches, g_strndup (name, length),
                     g_strchug (g_strdup (name + length + (name[length] != '\0'))), position);
  if (!isnan (sides[0] + sides[1] + sides[2] + sides[3]))
    *get_last_bounds (matches) = (SkeinBounds){ sides[2], sides[0], sides[3], sides[1] };
}

static GArray *
read_answer (GBytes *bytes)
{
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, "", NULL);
  g_autoptr (GArray) matches = skein_matches_new ();

  if (json == NULL)
    return NULL;
  for (SkeinJsonNode place = skein_json_elements (json, SKEIN_JSON_ROOT, G_MAXUINT);
       place && matches->len < MAX_MATCHES; place = skein_json_next (json, place))
    read_match (json, place, matches);
  return skein_json_is_ok (json) ? g_steal_pointer (&matches) : NULL;
}

static void
on_answered (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;
  g_autoptr (GBytes) bytes = skein_web_get_finish (result, &error);
  GArray *matches = bytes != NULL ? read_answer (bytes) : NULL;

  if (bytes == NULL)
    g_task_return_error (task, error);
  else if (matches == NULL)
    g_task_return_new_error (task, SKEIN_ERROR, SKEIN_ERROR_INVALID,
                             _ ("The server’s answer is not a list of places."));
  else
    {
      g_hash_table_insert (answers, g_strdup (g_task_get_task_data (task)), g_array_ref (matches));
      g_task_return_pointer (task, matches, (GDestroyNotify)g_array_unref);
    }
}

static void
ask_in_turn (gpointer data)
{
  g_autoptr (GTask) task = data;
  gint64 wait_us = next_request_us - g_get_monotonic_time ();

  if (g_task_return_error_if_cancelled (task))
    return;
  if (wait_us > 0)
    {
      g_timeout_add_once (wait_us / 1000 + 1, ask_in_turn, g_steal_pointer (&task));
      return;
    }
  next_request_us = g_get_monotonic_time () + REQUEST_GAP_US;
  skein_web_get_async (g_task_get_task_data (task), g_task_get_cancellable (task), on_answered,
                       g_object_ref (task));
}

void
skein_gazetteer_search_async (const char *name,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);
  g_autofree char *server = g_settings_get_string (skein_settings_get (), "search-url");
  g_autofree char *query = g_uri_escape_string (name, NULL, FALSE);
  const char *path = g_str_has_suffix (server, "/search") ? ""
                     : g_str_has_suffix (server, "/")     ? "search"
                                                          : "/search";
  char *url =
      g_strdup_printf ("%s%s?format=jsonv2&limit=%d&q=%s", server, path, MAX_MATCHES, query);

  if (answers == NULL)
    answers =
        g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
  g_task_set_task_data (task, url, g_free);
  if (g_hash_table_contains (answers, url))
    g_task_return_pointer (task, g_array_ref (g_hash_table_lookup (answers, url)),
                           (GDestroyNotify)g_array_unref);
  else
    ask_in_turn (g_steal_pointer (&task));
}

GArray *
skein_gazetteer_search_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
