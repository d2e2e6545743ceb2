/* Each part of the window keeps its actions in a group of its own, and enables them there. The
 * window offers them all as win.NAME; see skein-window-actions.c. */

#pragma once

#include <gio/gio.h>

/* A group of @entries, whose handlers get @owner. The group holds no reference to @owner. */
GSimpleActionGroup *
skein_actions_new (const GActionEntry *entries, guint n_entries, gpointer owner);

/* @actions must have one called @name. */
void skein_actions_enable (GSimpleActionGroup *actions, const char *name, gboolean enabled);

/* Appends an item that activates @action with the string @target. @text is the user's, so an
 * underscore in it is no mnemonic. */
void skein_menu_append_text (GMenu *menu, const char *text, const char *action, const char *target);
