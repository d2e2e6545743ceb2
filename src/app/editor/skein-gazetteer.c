/* Looks names up. The built-in towns are matched by their first letters. A server's answers are
 * kept in memory for as long as the app runs, and never on disk, since they tell where the user has
 * looked. */

#include "config.h"

#include "app/editor/skein-gazetteer.h"

#include "app/map/skein-geography.h"
#include "app/settings/skein-settings.h"
#include "base/skein-error.h"
#include "net/skein-reply-json.h"

#include <glib/gi18n-lib.h>

#define MAX_MATCHES 6
#define TOWN_HALF_DEG 0.04
#define REQUESTS_PER_S 0.9 /* the policy allows one */

static SkeinClient *client;
static GHashTable *answers; /* from a URL to its matches, for as long as the app runs */
static const char *public_host = "nominatim.openstreetmap.org";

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
  g_return_if_fail (title != NULL);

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
  g_return_if_fail (name != NULL);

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

static char *
dup_server (void)
{
  return g_settings_get_string (skein_settings_get (), "search-url");
}

gboolean
skein_gazetteer_is_online (void)
{
  g_autofree char *server = dup_server ();

  return server[0] != '\0' && !skein_settings_is_offline ();
}

gboolean
skein_gazetteer_needs_consent (void)
{
  g_autofree char *server = dup_server ();
  g_autoptr (GUri) uri = skein_url_parse (server);
  g_autofree char *host = uri != NULL ? g_ascii_strdown (g_uri_get_host (uri), -1) : NULL;

  if (host == NULL || g_settings_get_boolean (skein_settings_get (), "public-search-chosen"))
    return FALSE;
  /* A name with a dot at its end is the same host. */
  if (g_str_has_suffix (host, "."))
    host[strlen (host) - 1] = '\0';
  return g_str_equal (host, public_host);
}

void
skein_gazetteer_consent (void)
{
  g_settings_set_boolean (skein_settings_get (), "public-search-chosen", TRUE);
}

void
skein_gazetteer_set_public_host (const char *host)
{
  public_host = g_intern_string (host);
}

/* NAN if it is no number, or beyond @limit. */
static double
read_degrees (JsonNode *node, double limit)
{
  double degrees = skein_reply_get_number (node);

  return fabs (degrees) <= limit ? degrees : NAN;
}

/* Nominatim gives south, north, west and east. */
static void
read_bounds (JsonArray *sides, SkeinBounds *bounds)
{
  SkeinBounds read;

  if (sides == NULL || json_array_get_length (sides) != 4)
    return;
  read.south = read_degrees (json_array_get_element (sides, 0), 90);
  read.north = read_degrees (json_array_get_element (sides, 1), 90);
  read.west = read_degrees (json_array_get_element (sides, 2), 180);
  read.east = read_degrees (json_array_get_element (sides, 3), 180);
  if (!isnan (read.south + read.north + read.west + read.east))
    *bounds = read;
}

/* A place with no name or no position is left out. The name's first part is the title. */
static void
read_match (JsonNode *place, GArray *matches)
{
  const char *name = skein_reply_get_string (skein_reply_get_member (place, "display_name"));
  SkeinLonLat position = { read_degrees (skein_reply_get_member (place, "lon"), 180),
                           read_degrees (skein_reply_get_member (place, "lat"), 90) };
  g_auto (GStrv) parts = NULL;

  if (name == NULL || name[0] == '\0' || isnan (position.lon + position.lat))
    return;
  parts = g_strsplit (name, ",", 2);
  skein_matches_add (matches, g_strdup (parts[0]),
                     g_strdup (parts[1] != NULL ? g_strchug (parts[1]) : ""), position);
  read_bounds (skein_reply_get_array (skein_reply_get_member (place, "boundingbox")),
               get_last_bounds (matches));
}

/* NULL if it is no list of places. */
static GArray *
read_answer (GBytes *bytes)
{
  g_autoptr (JsonNode) root = skein_reply_parse_json (bytes);
  JsonArray *places = skein_reply_get_array (root);
  g_autoptr (GArray) matches = skein_matches_new ();

  if (places == NULL)
    return NULL;
  for (guint k = 0; k < json_array_get_length (places) && matches->len < MAX_MATCHES; k++)
    read_match (json_array_get_element (places, k), matches);
  if (matches->len == 0 && json_array_get_length (places) > 0)
    return NULL;
  return g_steal_pointer (&matches);
}

static void
on_answered (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  GError *error = NULL;
  g_autoptr (GBytes) bytes = skein_client_get_finish (SKEIN_CLIENT (source), result, &error);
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

static char *
dup_url (const char *name)
{
  g_autofree char *server = dup_server ();
  g_autofree char *query = g_uri_escape_string (name, NULL, FALSE);
  const char *path = "/search";

  if (g_str_has_suffix (server, "/search"))
    path = "";
  else if (g_str_has_suffix (server, "/"))
    path = "search";
  return g_strdup_printf ("%s%s?format=jsonv2&limit=%d&q=%s", server, path, MAX_MATCHES, query);
}

void
skein_gazetteer_search_async (const char *name,
                              GCancellable *cancellable,
                              GAsyncReadyCallback callback,
                              gpointer data)
{
  g_return_if_fail (name != NULL);

  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, data);
  char *url = dup_url (name);

  if (client == NULL)
    {
      client = skein_settings_new_client (&(SkeinClientOptions){
          .sends_language = TRUE,
          .n_parallel = 1,
          .max_tries = 1,
          .requests_per_s = REQUESTS_PER_S,
      });
      answers =
          g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
    }
  g_task_set_task_data (task, url, g_free);
  if (skein_gazetteer_needs_consent ())
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                             _ ("The public server has not been chosen."));
  else if (g_hash_table_contains (answers, url))
    g_task_return_pointer (task, g_array_ref (g_hash_table_lookup (answers, url)),
                           (GDestroyNotify)g_array_unref);
  else
    skein_client_get_async (client, url, cancellable, on_answered, g_steal_pointer (&task));
}

GArray *
skein_gazetteer_search_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
