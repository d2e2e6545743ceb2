/* The tools that draw ports, operations, zones, traffic and the airspace's bounds.
 *
 * Properties to bind to: "guide", a line on what to do next, and "shows-guide".
 *
 * Given at construction: "workspace", "drawing-layer", "drag-layer". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_TOOL_PALETTE (skein_tool_palette_get_type ())
G_DECLARE_FINAL_TYPE (SkeinToolPalette, skein_tool_palette, SKEIN, TOOL_PALETTE, GtkBox)

/* Lends its actions: tool-select, tool-port, tool-operation, tool-polygon, tool-circle,
 * tool-traffic, tool-bounds, tool-ruler, add-many. */
GActionMap *skein_tool_palette_get_actions (SkeinToolPalette *self);
