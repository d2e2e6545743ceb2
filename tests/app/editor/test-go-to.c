/* Searching for a place by name, against a server on loopback. */

#include "app/editor/skein-gazetteer.h"
#include "app/map/skein-geography.h"
#include "app/settings/skein-settings.h"
#include "skein-ui-test.h"

static char *base_url;
static GPtrArray *requests; /* their words */
static gint64 searched_us;

static void
serve (SoupServer *server,
       SoupServerMessage *message,
       const char *path,
       GHashTable *query,
       gpointer unused)
{
  static const char places[] =
      "[{\"display_name\": \"Kofu <b>, Yamanashi\", \"lat\": \"35.66\", \"lon\": \"138.57\", \"boundingbox\": [\"35.6\", \"35.72\", \"138.5\", \"138.64\"]}]";
  const char *words = g_hash_table_lookup (query, "q");
  const char *body = g_str_equal (words, "portal") ? "<html>Please log in</html>" : places;

  g_assert_true (
      g_str_has_prefix (soup_message_headers_get_one (
                            soup_server_message_get_request_headers (message), "User-Agent"),
                        "Skein/"));
  g_ptr_array_add (requests, g_strdup (words));
  searched_us = g_get_monotonic_time ();
  soup_server_message_set_status (message, SOUP_STATUS_OK, NULL);
  soup_server_message_set_response (message, "application/json", SOUP_MEMORY_STATIC, body,
                                    strlen (body));
}

static void
search (const char *words)
{
  skein_ui_keys ("ctrl+a");
  skein_ui_type (words);
  skein_ui_keys ("Return");
}

static void
test_search (void)
{
  SkeinMap *map = skein_window_get_map (skein_ui_open_scenario (skein_scenario_new ()));
  gint64 began_us;

  g_ptr_array_set_size (requests, 0);
  g_settings_set_string (skein_settings_get (), "search-url", base_url);
  skein_ui_keys ("ctrl+l");
  search ("nowhere");
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  began_us = g_get_monotonic_time ();
  search ("a&b=c #1");
  skein_ui_find ("Kofu <b>");
  search ("portal");
  skein_ui_find ("The search failed.*");
  search ("a&b=c #1");
  skein_ui_click ("Kofu <b>");
  g_assert_cmpfloat_with_epsilon (skein_mercator_invert (skein_map_get_view (map).centre).lon,
                                  138.57, 1e-3);
  g_assert_cmpuint (requests->len, ==, 2);
  g_assert_cmpstr (requests->pdata[0], ==, "a&b=c #1");
  g_assert_cmpint (searched_us - began_us, >, G_TIME_SPAN_SECOND);
  skein_ui_close ();
}

static void
open_online (void)
{
  skein_ui_open_scenario (skein_scenario_new ());
  g_ptr_array_set_size (requests, 0);
  g_settings_set_string (skein_settings_get (), "search-url", base_url);
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
}

static void
on_refused (GObject *source, GAsyncResult *result, gpointer error)
{
  g_assert_null (skein_gazetteer_search_finish (result, error));
}

/* The test's own server stands for the public one. */
static void
test_public_server (void)
{
  g_autoptr (GError) error = NULL;

  open_online ();
  skein_gazetteer_set_public_host ("127.0.0.1");
  skein_gazetteer_search_async ("unasked", NULL, on_refused, &error);
  SKEIN_UI_WAIT (error != NULL);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED);

  skein_ui_keys ("ctrl+l");
  search ("declined");
  skein_ui_find ("Read the Usage Policy");
  skein_ui_screenshot ("public-search");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (skein_ui_lookup ("Read the Usage Policy") == NULL);
  g_assert_true (skein_gazetteer_needs_consent ());

  skein_ui_keys ("ctrl+l");
  search ("helsinki");
  g_assert_cmpfloat_with_epsilon (
      skein_mercator_invert (skein_map_get_view (skein_ui_map ()).centre).lat, 60.2, 0.1);

  skein_ui_keys ("ctrl+l");
  search ("elsewhere");
  skein_ui_click ("Choose Another…");
  skein_ui_find ("Nominatim Server");
  skein_ui_keys ("Escape");
  g_assert_true (skein_gazetteer_needs_consent ());

  skein_ui_keys ("ctrl+l");
  search ("agreed");
  skein_ui_click ("Use This Server");
  skein_ui_find ("Kofu <b>");
  search ("not asked again");
  SKEIN_UI_WAIT (requests->len >= 2);
  g_assert_cmpstr (requests->pdata[0], ==, "agreed");
  g_assert_cmpstr (requests->pdata[1], ==, "not asked again");
  skein_ui_close ();
}

/* It stays offline: this only reads the setting. */
static void
test_default_needs_consent (void)
{
  g_settings_set_boolean (skein_settings_get (), "offline", TRUE);
  g_settings_reset (skein_settings_get (), "search-url");
  g_assert_true (skein_gazetteer_needs_consent ());
  g_settings_set_string (skein_settings_get (), "search-url", base_url);
  g_assert_false (skein_gazetteer_needs_consent ());
}

/* It cannot be taken back, so it comes last. */
static void
test_forced_offline (void)
{
  skein_settings_force_offline ();
  open_online ();
  skein_gazetteer_consent ();
  skein_ui_keys ("ctrl+l");
  search ("elsewhere");
  skein_ui_settle ();
  g_assert_cmpuint (requests->len, ==, 0);
  skein_ui_close ();
}

static void
test_town_names (void)
{
  const GArray *towns = skein_geography_get ()->towns;
  gboolean has_washington = FALSE;

  for (guint k = 0; k < towns->len; k++)
    {
      const SkeinTown *town = &g_array_index (towns, SkeinTown, k);

      g_assert_null (strchr (town->name, '"'));
      has_washington |= g_str_equal (town->name, "Washington, D.C.");
    }
  g_assert_true (has_washington);
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  base_url = skein_ui_serve (serve);
  requests = g_ptr_array_new_with_free_func (g_free);
  g_test_add_func ("/go-to/default-needs-consent", test_default_needs_consent);
  g_test_add_func ("/go-to/search", test_search);
  g_test_add_func ("/go-to/public-server", test_public_server);
  g_test_add_func ("/go-to/forced-offline", test_forced_offline);
  g_test_add_func ("/go-to/town-names", test_town_names);
  return skein_ui_run ();
}
