/* Where terrain comes from, and when it is loaded.
 *
 * Given at construction: "workspace". */

#pragma once

#include "app/document/skein-workspace.h"

#include <adwaita.h>

#define SKEIN_TYPE_TERRAIN_PREFERENCES (skein_terrain_preferences_get_type ())
G_DECLARE_FINAL_TYPE (SkeinTerrainPreferences,
                      skein_terrain_preferences,
                      SKEIN,
                      TERRAIN_PREFERENCES,
                      AdwPreferencesPage)

AdwPreferencesPage *skein_terrain_preferences_new (SkeinWorkspace *workspace);
