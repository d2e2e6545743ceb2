/* The sidebar's list of ports, zones, operations and traffic, with its search.
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_ITEM_LIST (skein_item_list_get_type ())
G_DECLARE_FINAL_TYPE (SkeinItemList, skein_item_list, SKEIN, ITEM_LIST, GtkBox)

/* Lends its actions: search, select-all, list-kind, list-sort. */
GActionMap *skein_item_list_get_actions (SkeinItemList *self);
/* Lends those of its button for the layers. */
GActionMap *skein_item_list_get_layer_actions (SkeinItemList *self);
