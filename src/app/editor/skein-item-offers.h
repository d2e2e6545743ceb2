/* Notes above the inspector that come with a remedy: that the selection is locked, and that a port
 * stands on a building. It is hidden while there is none.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_ITEM_OFFERS (skein_item_offers_get_type ())
G_DECLARE_FINAL_TYPE (SkeinItemOffers, skein_item_offers, SKEIN, ITEM_OFFERS, GtkBox)

/* Lends its actions: use-roof. */
GActionMap *skein_item_offers_get_actions (SkeinItemOffers *self);
