/* Keeps the scenario supplied with terrain.
 *
 * Property to bind to: "notice", which is NULL unless terrain is missing.
 *
 * Given at construction: "workspace", "map", "parent-window". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_TERRAIN_LOADER (skein_terrain_loader_get_type ())
G_DECLARE_FINAL_TYPE (SkeinTerrainLoader, skein_terrain_loader, SKEIN, TERRAIN_LOADER, GObject)

/* Lends its actions: load-terrain, open-terrain, remove-terrain. */
GActionMap *skein_terrain_loader_get_actions (SkeinTerrainLoader *self);
