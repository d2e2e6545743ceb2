/* Keeps a draft of unsaved work on disk. Disposing of it deletes the draft.
 *
 * Given at construction: "workspace", "files", "parent-window". */

#pragma once

#include <gio/gio.h>

#define SKEIN_TYPE_AUTOSAVE (skein_autosave_get_type ())
G_DECLARE_FINAL_TYPE (SkeinAutosave, skein_autosave, SKEIN, AUTOSAVE, GObject)

/* Offers the newest draft that a crash has left, if there is one. The parent window must be on the
 * screen, or the question comes up behind it. */
void skein_autosave_offer_recovery (SkeinAutosave *self);
