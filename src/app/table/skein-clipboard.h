/* Copies and pastes the items of a workspace, within a window or between two. */

#pragma once

#include "app/document/skein-workspace.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_CLIPBOARD (skein_clipboard_get_type ())
G_DECLARE_FINAL_TYPE (SkeinClipboard, skein_clipboard, SKEIN, CLIPBOARD, GObject)

/* "copy" and "paste". */
GActionMap *skein_clipboard_get_actions (SkeinClipboard *self);

/* Offers the selected items to Skein, and its operations as rows to a spreadsheet. */
void skein_clipboard_copy (SkeinWorkspace *workspace);
/* Whether the clipboard holds items that Skein has copied. */
gboolean skein_clipboard_has_items (void);
/* Adds those items, or else the operations in rows of text under their titles, and selects them.
 * It returns at once, and tells the user of a failure. */
void skein_clipboard_paste (SkeinWorkspace *workspace);
