/* Map tiles, against a server on loopback. */

#include "app/map/skein-picture.h"
#include "app/map/skein-tile-source.h"
#include "app/settings/skein-settings.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#include <sqlite3.h>

#define MAGENTA 0xffff00ff

static char *base_url;
static GPtrArray *requests; /* their paths */

static GBytes *
new_tile (void)
{
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 256, 256);
  cairo_t *cr = cairo_create (surface);
  g_autoptr (GdkTexture) texture = NULL;

  cairo_set_source_rgb (cr, 1, 0, 1);
  cairo_paint (cr);
  cairo_destroy (cr);
  texture = skein_texture_from_surface (surface);
  return gdk_texture_save_to_png_bytes (texture);
}

static void
serve (SoupServer *server,
       SoupServerMessage *message,
       const char *path,
       GHashTable *query,
       gpointer unused)
{
  gboolean is_portal =
      g_str_has_prefix (path, "/portal")
      || (g_str_has_prefix (path, "/one") && !g_str_equal (path, "/one/12/3650/1575.png"));
  g_autoptr (GBytes) body =
      is_portal ? g_bytes_new_static ("<html>Please log in</html>", 26) : new_tile ();

  g_assert_true (
      g_str_has_prefix (soup_message_headers_get_one (
                            soup_server_message_get_request_headers (message), "User-Agent"),
                        "Skein/"));
  g_ptr_array_add (requests, g_strdup (path));
  if (!is_portal)
    soup_message_headers_append (soup_server_message_get_response_headers (message),
                                 "Cache-Control", "max-age=3600");
  soup_server_message_set_status (message, SOUP_STATUS_OK, NULL);
  soup_message_body_append_bytes (soup_server_message_get_response_body (message), body);
}

static gboolean
is_tile (double x, double y)
{
  return skein_ui_get_pixel ((SkeinVec2){ x, y }) == MAGENTA;
}

static void
use_tiles (const char *folder)
{
  g_autofree char *url = g_strconcat (base_url, folder, "/{z}/{x}/{y}.png", NULL);

  g_settings_set_string (skein_settings_get (), "tile-url", url);
  g_settings_set_string (skein_settings_get (), "map-source", "url");
}

static void
test_tile_server (void)
{
  skein_ui_open_scenario (skein_test_scenario_new (1000));
  use_tiles ("tiles");
  skein_ui_settle ();
  g_assert_cmpuint (requests->len, ==, 0);
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  SKEIN_UI_WAIT (is_tile (400, 300));
  g_assert_cmpuint (requests->len, <=, 48);
  g_assert_true (g_str_has_prefix (requests->pdata[0], "/tiles/15/29"));

  use_tiles ("portal");
  skein_ui_find ("Showing the built-in map. The tiles are not PNG or JPEG images.");
  SKEIN_UI_WAIT (!is_tile (400, 300));
  skein_ui_close ();
}

/* Between two zoom levels, a tile must lie where Skein's own layers put its corners. */
static void
test_tiles_line_up (void)
{
  SkeinWindow *window = skein_ui_open_scenario (skein_scenario_new ());
  SkeinVec2 low = { 3650 / 4096.0, 1575 / 4096.0 }, high = { 3651 / 4096.0, 1576 / 4096.0 };
  SkeinView view;

  skein_map_go_to (skein_window_get_map (window),
                   skein_mercator_invert (skein_vec2_lerp (low, high, 0.4)), 12.5);
  view = skein_map_get_view (skein_window_get_map (window));
  low = skein_view_place (&view, low);
  high = skein_view_place (&view, high);
  use_tiles ("one");
  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  SKEIN_UI_WAIT (is_tile (low.x + 3, low.y + 3));
  g_assert_true (is_tile (high.x - 3, high.y - 3));
  g_assert_false (is_tile (low.x - 3, low.y + 3));
  g_assert_false (is_tile (high.x - 3, high.y + 3));
  skein_ui_close ();
}

static void
on_fetched (GObject *source, GAsyncResult *result, gpointer bytes)
{
  *(GBytes **)bytes = skein_client_get_finish (SKEIN_CLIENT (source), result, NULL);
}

static gboolean
is_cached (const char *url)
{
  g_autoptr (GBytes) bytes = NULL;

  g_ptr_array_set_size (requests, 0);
  skein_client_get_async (skein_tile_source_get_client (), url, NULL, on_fetched, &bytes);
  SKEIN_UI_WAIT (bytes != NULL);
  return !g_ptr_array_find_with_equal_func (requests, "/cached.png", g_str_equal, NULL);
}

static void
test_cache (void)
{
  g_autofree char *url = g_strconcat (base_url, "cached.png", NULL);

  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  g_assert_false (is_cached (url));
  /* A reply is stored in the background. */
  SKEIN_UI_WAIT (is_cached (url));
}

static void
test_mbtiles (void)
{
  g_autoptr (GBytes) tile = new_tile ();
  SkeinVec2 centre = skein_mercator (skein_test_position (0, 0));
  g_autofree char *insert = g_strdup_printf ("INSERT INTO tiles VALUES (10, %d, %d, ?)",
                                             (int)(centre.x * 1024), 1023 - (int)(centre.y * 1024));
  sqlite3_stmt *statement;
  sqlite3 *file;

  sqlite3_open (skein_ui_path ("map.mbtiles"), &file);
  sqlite3_exec (file, "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)", NULL,
                NULL, NULL);
  sqlite3_prepare_v2 (file, insert, -1, &statement, NULL);
  sqlite3_bind_blob (statement, 1, g_bytes_get_data (tile, NULL), (int)g_bytes_get_size (tile),
                     NULL);
  sqlite3_step (statement);
  sqlite3_finalize (statement);
  sqlite3_close (file);
  skein_ui_open_scenario (skein_test_scenario_new (1000));
  g_settings_set_string (skein_settings_get (), "mbtiles-file", skein_ui_path ("map.mbtiles"));
  g_settings_set_string (skein_settings_get (), "map-source", "mbtiles");
  SKEIN_UI_WAIT (is_tile (400, 300));
  g_settings_set_string (skein_settings_get (), "mbtiles-file", skein_ui_path ("missing.mbtiles"));
  skein_ui_find ("Showing the built-in map. “*");
  skein_ui_close ();
}

/* It cannot be taken back, so it comes last. */
static void
test_forced_offline (void)
{
  skein_ui_open_scenario (skein_test_scenario_new (1000));
  skein_settings_force_offline ();
  g_ptr_array_set_size (requests, 0);

  g_settings_set_boolean (skein_settings_get (), "offline", FALSE);
  use_tiles ("fresh");

  skein_ui_settle ();
  g_assert_cmpuint (requests->len, ==, 0);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  base_url = skein_ui_serve (serve);
  requests = g_ptr_array_new_with_free_func (g_free);
  g_test_add_func ("/tiles/tile-server", test_tile_server);
  g_test_add_func ("/tiles/tiles-line-up", test_tiles_line_up);
  g_test_add_func ("/tiles/cache", test_cache);
  g_test_add_func ("/tiles/mbtiles", test_mbtiles);

  g_test_add_func ("/tiles/forced-offline", test_forced_offline);
  return skein_ui_run ();
}
