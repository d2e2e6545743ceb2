/* What an import would add.
 *
 * Given at construction: "map". */

#pragma once

#include "app/map/skein-layer.h"
#include "model/skein-scenario.h"

#define SKEIN_TYPE_IMPORT_PREVIEW (skein_import_preview_get_type ())
G_DECLARE_FINAL_TYPE (SkeinImportPreview, skein_import_preview, SKEIN, IMPORT_PREVIEW, SkeinLayer)

/* @items are drawn, with the ports of @into for operations to refer to. NULL for both draws
 * nothing. */
void
skein_import_preview_show (SkeinImportPreview *self, GPtrArray *items, const SkeinScenario *into);

/* Moves the map to what is drawn. */
void skein_import_preview_reveal (SkeinImportPreview *self);
