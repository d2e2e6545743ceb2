/* The header bar's button that moves the map to coordinates or to a place's name.
 *
 * Given at construction: "workspace", "map". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_GO_TO_BUTTON (skein_go_to_button_get_type ())
G_DECLARE_FINAL_TYPE (SkeinGoToButton, skein_go_to_button, SKEIN, GO_TO_BUTTON, AdwBin)

/* Lends its actions: go-to. */
GActionMap *skein_go_to_button_get_actions (SkeinGoToButton *self);
