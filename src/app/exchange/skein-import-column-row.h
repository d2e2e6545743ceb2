/* A column of a file to import: its name, its first values, and a choice of what it means. It
 * emits "chosen" when the user changes that. */

#pragma once

#include "formats/import/skein-import-form.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_IMPORT_COLUMN_ROW (skein_import_column_row_get_type ())
G_DECLARE_FINAL_TYPE (SkeinImportColumnRow,
                      skein_import_column_row,
                      SKEIN,
                      IMPORT_COLUMN_ROW,
                      GtkListBoxRow)

/* Only a table's column is offered the roles of places and operations. */
GtkWidget *skein_import_column_row_new (const SkeinImportColumn *column, gboolean is_in_table);
const char *skein_import_column_row_get_name (SkeinImportColumnRow *self);
SkeinMeaning skein_import_column_row_get_meaning (SkeinImportColumnRow *self);
void skein_import_column_row_set_meaning (SkeinImportColumnRow *self, SkeinMeaning meaning);
