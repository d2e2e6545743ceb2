/* Selects what is clicked on the map, and edits the selection on command.
 *
 * Given at construction: "workspace", "map", "drawing-layer", "drag-layer". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_SELECTOR (skein_selector_get_type ())
G_DECLARE_FINAL_TYPE (SkeinSelector, skein_selector, SKEIN, SELECTOR, GObject)

/* Lends its actions: duplicate, delete, cut-hole, escape, add-point, remove-point, add-stop, lock,
 * unlock, toggle-lock. */
GActionMap *skein_selector_get_actions (SkeinSelector *self);
