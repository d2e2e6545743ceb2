/* The Preferences, Keyboard Shortcuts and About windows. */

#pragma once

#include "app/skein-window.h"

void skein_preferences_attach (SkeinWindow *window);

/* @new_page is called each time that Preferences opens. */
typedef AdwPreferencesPage *(*SkeinPreferencesFunc) (SkeinWindow *window);
void skein_preferences_add_page (SkeinWindow *window, SkeinPreferencesFunc new_page);
/* Shows the string setting @key in @row, and stores it when the user applies their text. */
void skein_preferences_bind_entry (AdwEntryRow *row, const char *key);
