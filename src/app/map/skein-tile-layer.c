/* Keeps the map's tiles and their credit in step with the preferences. */

#include "config.h"

#include "app/map/skein-map-private.h"
#include "app/map/skein-tile-source.h"
#include "app/preferences/skein-settings.h"

#include <glib/gi18n-lib.h>

#define OSM_URL "https://tile.openstreetmap.org/{z}/{x}/{y}.png"

static void
on_answered (SkeinMap *map, const char *problem)
{
  g_autofree char *note =
      problem != NULL ? g_markup_printf_escaped (_ ("Showing the built-in map. %s"), problem)
                      : NULL;

  skein_map_set_credit (map, "tile-problem", note);
}

static void
show_credit (SkeinMap *map, SkeinTiles kind)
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
  on_answered (map, NULL);
  skein_map_set_credit (map, "tiles", credit);
}

static void
replace_tiles (SkeinMap *map)
{
  GSettings *settings = skein_settings_get ();
  ShumateMap *slippy = skein_map_get_slippy (map);
  ShumateLayer *layer = g_object_steal_data (G_OBJECT (map), "tile-layer");
  SkeinTiles kind = g_settings_get_enum (settings, "map-source");
  g_autofree char *location =
      g_settings_get_string (settings, kind == SKEIN_TILES_MBTILES ? "mbtiles-file" : "tile-url");
  g_autoptr (ShumateMapSource) source = NULL;

  if (layer != NULL)
    shumate_map_remove_layer (slippy, layer);
  if ((kind != SKEIN_TILES_MBTILES && skein_settings_is_offline ())
      || (kind != SKEIN_TILES_OSM && location[0] == '\0'))
    kind = SKEIN_TILES_NONE;
  show_credit (map, kind);
  if (kind == SKEIN_TILES_NONE)
    return;
  source = skein_tile_source_new (kind, kind == SKEIN_TILES_OSM ? OSM_URL : location,
                                  skein_map_get_view (map).dark);
  g_signal_connect_object (source, "answered", G_CALLBACK (on_answered), map, G_CONNECT_SWAPPED);
  layer = SHUMATE_LAYER (shumate_map_layer_new (source, shumate_map_get_viewport (slippy)));
  skein_map_insert_layer (map, SKEIN_DEPTH_TILES, layer);
  g_object_set_data (G_OBJECT (map), "tile-layer", layer);
}

void
skein_map_attach_tiles (SkeinMap *map)
{
  static const char *const changes[] = { "changed::map-source", "changed::tile-url",
                                         "changed::mbtiles-file", "changed::tile-credit",
                                         "changed::offline" };

  for (guint k = 0; k < G_N_ELEMENTS (changes); k++)
    g_signal_connect_object (skein_settings_get (), changes[k], G_CALLBACK (replace_tiles), map,
                             G_CONNECT_SWAPPED);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (replace_tiles), map, G_CONNECT_SWAPPED);
  replace_tiles (map);
}
