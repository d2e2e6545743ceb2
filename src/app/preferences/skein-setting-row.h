/* Ties a row of Preferences to a setting. */

#pragma once

#include <adwaita.h>

/* Shows the string setting @key in @row, and stores it when the user applies their text. */
void skein_setting_row_bind (AdwEntryRow *row, const char *key);
