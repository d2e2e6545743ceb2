/* What the files of the window's test helper share. */

#pragma once

#include "skein-ui-test.h"

/* The newest window, which is the one that a person would be looking at; NULL if there is none. */
GtkWidget *skein_ui_get_top (void);
/* Handles the events that the X server holds, and lays out what they changed. */
void skein_ui_catch_up (void);
/* Runs the main loop for that long. */
void skein_ui_spin (guint duration_ms);

/* The arguments for a child process, ending with NULL. */
GPtrArray *skein_ui_list_words (const char *program, const char *first, va_list rest);
