/* Raster tiles from a web server or an MBTiles file.
 *
 * libshumate's own downloader cannot name the app to a server and ignores cache headers, both of
 * which OpenStreetMap's tile policy asks for.
 *
 * Signal: "answered" (const char *problem), after each tile; NULL if it arrived. */

#pragma once

#include "net/skein-client.h"

#include <gio/gio.h>
#include <shumate/shumate.h>

/* In the order of the setting "map-source". */
typedef enum
{
  SKEIN_TILES_OSM,
  SKEIN_TILES_URL,
  SKEIN_TILES_MBTILES,
  SKEIN_TILES_NONE,
} SkeinTiles;

/* @location is a URL with {z}, {x} and {y}, or a path. With @dark, tiles are toned down. */
ShumateMapSource *skein_tile_source_new (SkeinTiles kind, const char *location, gboolean dark);

/* Lends the client that all sources share, so that together they keep a server's limits. */
SkeinClient *skein_tile_source_get_client (void);
