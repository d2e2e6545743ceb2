/* The parts of importing and exporting in the window. */

#pragma once

#include "app/skein-window.h"
#include "formats/import/skein-import.h"

void skein_import_page_attach (SkeinWindow *window);
void skein_export_dialog_attach (SkeinWindow *window);
void skein_export_json_attach (SkeinWindow *window);

/* skein-exchange.c */

/* RFC 3339 for the date and time in @row, which are local unless they name an offset.
 * NULL if it is empty, or if it holds no date, which it then shows. */
char *skein_exchange_read_epoch (GtkEditable *row, const SkeinScenario *scenario);
/* The text of @row without surrounding space; NULL if that is empty. */
char *skein_exchange_read_text (GtkEditable *row);
/* Appends a row of plain text to @list. */
void
skein_exchange_add_notice (GtkListBox *list, const char *icon, const char *style, const char *text);
void skein_exchange_clear_list (GtkListBox *list);
/* Runs a job that writes @target. Only another job with the same target cancels it. */
void skein_exchange_write (SkeinWindow *window,
                           GFile *target,
                           const SkeinJobFuncs *funcs,
                           gpointer data);
/* For when the scenario has changed behind the file chooser. */
void skein_exchange_tell_overtaken (SkeinWindow *window);

/* skein-import-preview.c: draws what an import would add. */
GtkWidget *skein_import_preview_new (SkeinMap *map);
/* @items are drawn, with the ports of @into for operations to refer to. NULL draws nothing. */
void skein_import_preview_show (GtkWidget *preview, GPtrArray *items, const SkeinScenario *into);
/* Moves the map to what is drawn. */
void skein_import_preview_reveal (GtkWidget *preview);

/* skein-import-report.c. @items are those that @filter lets through. */
void skein_import_report_fill (GtkListBox *list,
                               const SkeinImport *import,
                               const SkeinImportFilter *filter,
                               const GPtrArray *items);
/* The whole report, with every name, as plain text. */
char *skein_import_report_dup_text (const SkeinImport *import, const SkeinImportFilter *filter);
