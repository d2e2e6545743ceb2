/* What the parts of importing and exporting share. */

#pragma once

#include "app/document/skein-workspace.h"

#include <gtk/gtk.h>

/* The text of @row without surrounding space; NULL if that is empty. */
char *skein_exchange_read_text (GtkEditable *row);

/* RFC 3339 for the date and time in @row, which are local unless they name an offset. NULL if it is
 * empty, or if it holds no date, which it then shows. */
char *skein_exchange_read_epoch (GtkEditable *row, const SkeinScenario *scenario);

/* Appends a row of plain text to @list, and shows the list. */
void
skein_exchange_add_notice (GtkListBox *list, const char *icon, const char *style, const char *text);

/* Empties @list and hides it. */
void skein_exchange_clear_list (GtkListBox *list);

/* Runs a job that writes @target. Only another job with the same target cancels it. */
void skein_exchange_write (SkeinWorkspace *workspace,
                           GFile *target,
                           const SkeinJobFuncs *funcs,
                           gpointer data);

/* For when the scenario has changed behind the file chooser. */
void skein_exchange_tell_overtaken (SkeinWorkspace *workspace);
