/* Keeps the map's tiles and their credit in step with the preferences. */

#include "config.h"

#include "app/map/skein-map-private.h"

#include "app/map/skein-tile-source.h"
#include "app/settings/skein-settings.h"

#include <glib/gi18n-lib.h>

#define OSM_URL "https://tile.openstreetmap.org/{z}/{x}/{y}.png"

static void
on_answered (SkeinMap *self, const char *problem)
{
  g_autofree char *note =
      problem != NULL ? g_markup_printf_escaped (_ ("Showing the built-in map. %s"), problem)
                      : NULL;

  skein_map_set_tile_notes (self, self->tile_credit, note);
}

static void
show_credit (SkeinMap *self, SkeinTiles kind)
{
  g_autofree char *own = g_settings_get_string (skein_settings_get (), "tile-credit");
  g_autofree char *credit = NULL;

  if (kind == SKEIN_TILES_OSM)
    credit = g_markup_printf_escaped (
        "<a href='https://www.openstreetmap.org/copyright'>%s</a> · <a href='https://www.openstreetmap.org/fixthemap'>%s</a>",
        _ ("© OpenStreetMap contributors"), _ ("Fix the map"));
  else if (kind != SKEIN_TILES_NONE && own[0] != '\0')
    credit = g_markup_escape_text (own, -1);
  else
    credit = g_markup_escape_text (_ ("Built-in map: Natural Earth"), -1);
  skein_map_set_tile_notes (self, credit, NULL);
}

void
skein_map_update_tiles (SkeinMap *self)
{
  GSettings *settings = skein_settings_get ();

  SkeinTiles kind = g_settings_get_enum (settings, "map-source");
  g_autofree char *location =
      g_settings_get_string (settings, kind == SKEIN_TILES_MBTILES ? "mbtiles-file" : "tile-url");
  g_autoptr (ShumateMapSource) source = NULL;

  if (self->tiles != NULL)
    shumate_map_remove_layer (self->slippy, g_steal_pointer (&self->tiles));
  if ((kind != SKEIN_TILES_MBTILES && skein_settings_is_offline ())
      || (kind != SKEIN_TILES_OSM && location[0] == '\0'))
    kind = SKEIN_TILES_NONE;
  show_credit (self, kind);
  if (kind == SKEIN_TILES_NONE)
    return;
  source = skein_tile_source_new (kind, kind == SKEIN_TILES_OSM ? OSM_URL : location,
                                  skein_map_get_view (self).dark);
  g_signal_connect_object (source, "answered", G_CALLBACK (on_answered), self, G_CONNECT_SWAPPED);
  self->tiles = SHUMATE_LAYER (shumate_map_layer_new (source, self->viewport));
  shumate_map_add_layer (self->slippy, self->tiles);
}
