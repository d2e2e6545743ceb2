/* The header bar's Undo and Redo.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_UNDO_BUTTONS (skein_undo_buttons_get_type ())
G_DECLARE_FINAL_TYPE (SkeinUndoButtons, skein_undo_buttons, SKEIN, UNDO_BUTTONS, GtkBox)

/* Lends its actions: undo, redo. */
GActionMap *skein_undo_buttons_get_actions (SkeinUndoButtons *self);
