/* The parts of the terrain feature. */

#pragma once

#include "app/skein-window.h"
#include "elevation/skein-survey.h"

void skein_relief_layer_attach (SkeinWindow *window);
/* Hill shading and contours, labelled in units of @unit_m. For a worker thread. */
void skein_relief_paint (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinTerrain *terrain,
                         double unit_m,
                         GCancellable *cancellable);

AdwPreferencesPage *skein_terrain_preferences_new (SkeinWindow *window);
SkeinProvider skein_terrain_get_provider (void);
/* Empty for the public server. */
char *skein_terrain_dup_url (void);
