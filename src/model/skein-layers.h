/* What can be done with a scenario's layers: one for each import, named by its items' `layer`.
 *
 * A function that changes @scenario marks its plan out of date if the change could make a flight
 * invalid. A layer that does not exist is left alone. */

#pragma once

#include "model/skein-scenario.h"

typedef struct
{
  guint n_items[SKEIN_N_ITEM_KINDS]; /* by SkeinItemKind */
  guint n_ignored;                   /* of its zones */
} SkeinLayerCounts;

/* Appends a locked layer, imported today from the file named @source. */
const SkeinImportLayer *skein_layers_add (SkeinScenario *scenario, const char *source);
/* NULL if there is none, or if @id is NULL. */
const SkeinImportLayer *skein_layers_find (const SkeinScenario *scenario, const char *id);
/* Puts a copy in the layer's place, and returns that for the caller to change; or NULL. */
SkeinImportLayer *skein_layers_edit (SkeinScenario *scenario, const char *id);
SkeinLayerCounts skein_layers_count (const SkeinScenario *scenario, const char *id);

/* These take an item of any kind. Ports and operations are never locked. */
gboolean skein_layers_hide_item (const SkeinScenario *scenario, gconstpointer item);
gboolean skein_layers_lock_item (const SkeinScenario *scenario, gconstpointer item);

/* Sets `ignored` on each of the layer's zones. Traffic cannot be ignored. */
void skein_layers_set_ignored (SkeinScenario *scenario, const char *id, gboolean ignored);
/* Removes the layer, its items, their flights, and the permits that name its zones by id. A port
 * that is still used stays, in no layer. */
void skein_layers_remove (SkeinScenario *scenario, const char *id);

/* The last step of replacing the layer @id of @before by a newer file:
 *
 *   copy @before, skein_layers_remove() the layer, import the file into that, and call this.
 *
 * The newest layer of @scenario takes the old one's place, and is hidden and locked as that was. A
 * zone with the id and the outline of an old one stays ignored or permitted, and an operation keeps
 * its flight. */
void skein_layers_inherit (SkeinScenario *scenario, const SkeinScenario *before, const char *id);
