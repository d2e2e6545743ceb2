/* Reads the amounts and positions in a row of a table. What cannot be read becomes the problem of
 * the row's feature. */

#pragma once

#include "formats/import/skein-import-columns.h"

typedef struct
{
  SkeinImportContext *context;
  const SkeinTable *table;
  char decimal_mark; /* of the whole table; 0 if no cell shows it */
  const GPtrArray *cells;
  SkeinFeature *feature;
} SkeinRow;

/* From the first cell that can be read in only one way, as a coordinate always can. */
char skein_table_find_decimal_mark (const SkeinTable *table);

/* NULL if it is empty. */
const char *skein_row_get (const SkeinRow *row, SkeinRole role);
/* @format takes the cell and its column's title. */
void skein_row_fail (const SkeinRow *row, SkeinRole role, const char *format);
/* A copy of @cell that any reader of numbers takes as the table means it, such as 1500 for 1.500.
 */
char *skein_row_dup_plain_number (const SkeinRow *row, const char *cell);
/* In metres, seconds and kilograms, or NAN. The cell's own unit overrules the header's. */
double skein_row_scan_measure (const SkeinRow *row, SkeinRole role);
/* Leaves @value as it is if the cell is empty. */
void
skein_row_read_amount (const SkeinRow *row, SkeinRole role, double min, double max, double *value);
/* FALSE if the row gives no coordinates for @place. */
gboolean skein_row_read_position (const SkeinRow *row, SkeinRole place, SkeinLonLat *position);
