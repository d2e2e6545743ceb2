/* The list's button for the scenario's imports. It is hidden while there are none.
 *
 * Given at construction: "workspace". */

#pragma once

#include <adwaita.h>

#define SKEIN_TYPE_LAYERS_BUTTON (skein_layers_button_get_type ())
G_DECLARE_FINAL_TYPE (SkeinLayersButton, skein_layers_button, SKEIN, LAYERS_BUTTON, AdwBin)

/* Lends its actions: layers. */
GActionMap *skein_layers_button_get_actions (SkeinLayersButton *self);
