/* The selected operation's stops in order, which can be changed by dragging or with the keys.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_STOP_LIST (skein_stop_list_get_type ())
G_DECLARE_FINAL_TYPE (SkeinStopList, skein_stop_list, SKEIN, STOP_LIST, GtkBox)

/* Lends its actions: stop-earlier, stop-later, remove-stop. */
GActionMap *skein_stop_list_get_actions (SkeinStopList *self);
