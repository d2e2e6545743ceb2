/* A ShumateMapSource that fetches a tile or reads it from a file, and decodes it on a worker.
 * Beyond the source's deepest zoom, a part of the tile above is enlarged. */

#include "config.h"

#include "app/map/skein-tile-source.h"

#include "app/map/skein-picture.h"
#include "app/map/skein-view.h"
#include "app/settings/skein-settings.h"
#include "base/skein-error.h"

#include <glib/gi18n-lib.h>
#include <sqlite3.h>

#define MAX_WEB_ZOOM 19
#define MAX_LEVELS_UP 6 /* beyond this, an enlarged tile is a blur */

G_DECLARE_FINAL_TYPE (SkeinTileSource, skein_tile_source, SKEIN, TILE_SOURCE, ShumateMapSource)

struct _SkeinTileSource
{
  ShumateMapSource parent_instance;
  SkeinTiles kind;
  char *location;
  gboolean dark;
};

typedef struct
{
  ShumateTile *tile;
  guint zoom, x, y;
  guint levels_up; /* the image is of the tile this many levels above, to be enlarged */
  GBytes *image;
} Request;

G_DEFINE_FINAL_TYPE (SkeinTileSource, skein_tile_source, SHUMATE_TYPE_MAP_SOURCE)

/* Finds the tile, or the nearest one above it. Having none is no error. */
static gboolean
read_mbtiles (const char *path, Request *request, GError **error)
{
  sqlite3 *file = NULL;
  sqlite3_stmt *query = NULL;
  gboolean ok =
      sqlite3_open_v2 (path, &file, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK
      && sqlite3_prepare_v2 (
             file,
             "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
             -1, &query, NULL)
             == SQLITE_OK;

  if (!ok)
    skein_fail (error, SKEIN_ERROR_INVALID, _ ("“%s” cannot be read as MBTiles: %s"), path,
                sqlite3_errmsg (file));
  for (guint up = 0; ok && request->image == NULL && up <= MIN (request->zoom, MAX_LEVELS_UP); up++)
    {
      sqlite3_reset (query);
      sqlite3_bind_int64 (query, 1, request->zoom - up);
      sqlite3_bind_int64 (query, 2, request->x >> up);
      /* MBTiles counts rows from the south. */
      sqlite3_bind_int64 (query, 3, (1U << (request->zoom - up)) - 1 - (request->y >> up));
      request->levels_up = up;
      if (sqlite3_step (query) == SQLITE_ROW)
        request->image =
            g_bytes_new (sqlite3_column_blob (query, 0), sqlite3_column_bytes (query, 0));
    }
  sqlite3_finalize (query);
  sqlite3_close (file);
  return ok;
}

/* A street map has its lightness turned over. Anything else may be a photograph, and is dimmed. */
static void
darken (cairo_surface_t *surface, gboolean invert)
{
  guint32 *pixels = (guint32 *)(gpointer)cairo_image_surface_get_data (surface);
  gsize n_pixels =
      (gsize)cairo_image_surface_get_width (surface) * cairo_image_surface_get_height (surface);

  for (gsize k = 0; k < n_pixels; k++)
    {
      int alpha = pixels[k] >> 24, red = pixels[k] >> 16 & 255, green = pixels[k] >> 8 & 255,
          blue = pixels[k] & 255;
      int lift =
          invert ? alpha - MAX (red, MAX (green, blue)) - MIN (red, MIN (green, blue)) + alpha / 5
                 : 0;

      pixels[k] = (guint32)alpha << 24 | (red + lift) * 3 / 5 << 16 | (green + lift) * 3 / 5 << 8
                  | (blue + lift) * 3 / 5;
    }
}

static GdkTexture *
adapt (SkeinTileSource *self, const Request *request, GdkTexture *image)
{
  int width = gdk_texture_get_width (image), height = gdk_texture_get_height (image);
  guint parts = 1U << request->levels_up;
  cairo_surface_t *whole = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_surface_t *part = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);
  cairo_t *cr = cairo_create (part);

  gdk_texture_download (image, cairo_image_surface_get_data (whole),
                        cairo_image_surface_get_stride (whole));
  if (self->dark)
    darken (whole, self->kind == SKEIN_TILES_OSM);
  cairo_surface_mark_dirty (whole);
  cairo_translate (cr, -(double)(request->x % parts) * width,
                   -(double)(request->y % parts) * height);
  cairo_scale (cr, parts, parts);
  cairo_set_source_surface (cr, whole, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cr), CAIRO_EXTEND_PAD);
  cairo_paint (cr);
  cairo_destroy (cr);
  cairo_surface_destroy (whole);
  return skein_texture_from_surface (part);
}

static void
decode (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  SkeinTileSource *self = source;
  Request *request = data;
  g_autoptr (GdkTexture) image = NULL;
  GError *error = NULL;

  if (self->kind == SKEIN_TILES_MBTILES && !read_mbtiles (self->location, request, &error))
    g_task_return_error (task, error);
  else if (request->image == NULL)
    g_task_return_pointer (task, NULL, NULL);
  else if (g_bytes_get_size (request->image) < 16
           || (image = gdk_texture_new_from_bytes (request->image, NULL)) == NULL
           || MAX (gdk_texture_get_width (image), gdk_texture_get_height (image))
                  > 8 * SKEIN_TILE_PX)
    g_task_return_new_error (task, SKEIN_ERROR, SKEIN_ERROR_INVALID,
                             _ ("The tiles are not PNG or JPEG images."));
  else
    g_task_return_pointer (task, adapt (self, request, image), g_object_unref);
}

static gboolean
starts_with (GBytes *body, const char *signature)
{
  gsize size;
  const char *data = g_bytes_get_data (body, &size);

  return size >= strlen (signature) && memcmp (data, signature, strlen (signature)) == 0;
}

/* A sign-in page that came in place of a tile must not be shown again from the cache. */
static SkeinReplyVerdict
check_tile (GBytes *body, gpointer unused, GError **error)
{
  gboolean is_png = starts_with (body, "\x89PNG");
  gboolean is_jpeg = starts_with (body, "\xff\xd8\xff");

  return is_png || is_jpeg ? SKEIN_REPLY_CACHEABLE : SKEIN_REPLY_USABLE;
}

SkeinClient *
skein_tile_source_get_client (void)
{
  static SkeinClient *client;

  if (client == NULL)
    {
      g_autofree char *folder = g_build_filename (g_get_user_cache_dir (), "skein", "tiles", NULL);

      /* One try is enough: a tile that fails is asked for again when it next comes into view. */
      client = skein_settings_new_client (&(SkeinClientOptions){
          .cache = { .folder = folder, .prefix = "tile" },
          .obeys_expiry = TRUE,
          .max_tries = 1,
          .check = check_tile,
      });
    }
  return client;
}

static void
on_fetched (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  Request *request = g_task_get_task_data (task);
  GError *error = NULL;

  request->image = skein_client_get_finish (SKEIN_CLIENT (source), result, &error);
  if (request->image == NULL)
    g_task_return_error (task, error);
  else
    g_task_run_in_thread (task, decode);
}

static void
fetch (SkeinTileSource *self, Request *request, GTask *task)
{
  static const char *const names[] = { "{z}", "{x}", "{y}" };
  guint up = request->zoom - MIN (request->zoom, MAX_WEB_ZOOM);
  guint values[] = { request->zoom - up, request->x >> up, request->y >> up };
  g_autoptr (GString) url = g_string_new (self->location);

  request->levels_up = up;
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    {
      g_autofree char *value = g_strdup_printf ("%u", values[k]);

      g_string_replace (url, names[k], value, 0);
    }
  skein_client_get_async (skein_tile_source_get_client (), url->str, g_task_get_cancellable (task),
                          on_fetched, g_object_ref (task));
}

static void
on_decoded (GObject *self, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) outer = data;
  g_autofree Request *request = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (GdkTexture) texture = g_task_propagate_pointer (G_TASK (result), &error);

  if (texture != NULL)
    shumate_tile_set_paintable (request->tile, GDK_PAINTABLE (texture));
  shumate_tile_set_state (request->tile, SHUMATE_STATE_DONE);
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_signal_emit_by_name (self, "answered", error != NULL ? error->message : NULL);
  if (error != NULL)
    g_task_return_error (outer, g_steal_pointer (&error));
  else
    g_task_return_boolean (outer, texture != NULL);
  g_clear_pointer (&request->image, g_bytes_unref);
  g_object_unref (request->tile);
}

static void
fill_tile_async (ShumateMapSource *source,
                 ShumateTile *tile,
                 GCancellable *cancellable,
                 GAsyncReadyCallback callback,
                 gpointer data)
{
  SkeinTileSource *self = SKEIN_TILE_SOURCE (source);
  g_autoptr (GTask) task =
      g_task_new (self, cancellable, on_decoded, g_task_new (self, cancellable, callback, data));
  Request *request = g_new (Request, 1);

  *request = (Request){ g_object_ref (tile), shumate_tile_get_zoom_level (tile),
                        shumate_tile_get_x (tile), shumate_tile_get_y (tile) };
  g_task_set_task_data (task, request, NULL);
  if (self->kind == SKEIN_TILES_OSM || self->kind == SKEIN_TILES_URL)
    fetch (self, request, task);
  else
    g_task_run_in_thread (task, decode);
}

static gboolean
fill_tile_finish (ShumateMapSource *source, GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}

static void
skein_tile_source_finalize (GObject *object)
{
  g_free (SKEIN_TILE_SOURCE (object)->location);
  G_OBJECT_CLASS (skein_tile_source_parent_class)->finalize (object);
}

static void
skein_tile_source_class_init (SkeinTileSourceClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_tile_source_finalize;
  SHUMATE_MAP_SOURCE_CLASS (klass)->fill_tile_async = fill_tile_async;
  SHUMATE_MAP_SOURCE_CLASS (klass)->fill_tile_finish = fill_tile_finish;
  g_signal_new ("answered", skein_tile_source_get_type (), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
skein_tile_source_init (SkeinTileSource *self)
{
}

ShumateMapSource *
skein_tile_source_new (SkeinTiles kind, const char *location, gboolean dark)
{
  g_return_val_if_fail (location != NULL, NULL);

  SkeinTileSource *self =
      g_object_new (skein_tile_source_get_type (), "id", "skein", "min-zoom-level", 0,
                    "max-zoom-level", SKEIN_MAX_ZOOM, "tile-size", SKEIN_TILE_PX, NULL);

  self->kind = kind;
  self->location = g_strdup (location);
  self->dark = dark;
  return SHUMATE_MAP_SOURCE (self);
}
