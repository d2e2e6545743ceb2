/* What an import takes, repairs and skips, and why. */

#pragma once

#include "formats/import/skein-import.h"

#include <gtk/gtk.h>

/* Replaces the rows of @list. @items are those that @filter, which is nullable, lets through. */
void skein_import_report_fill (GtkListBox *list,
                               const SkeinImport *import,
                               const SkeinImportFilter *filter,
                               const GPtrArray *items);

/* The whole report, with every name, as plain text. */
char *skein_import_report_dup_text (const SkeinImport *import, const SkeinImportFilter *filter);
