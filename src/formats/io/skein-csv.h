/* CSV, with any separator. */

#pragma once

#include <glib.h>

#define SKEIN_MAX_CELLS 16384 /* in a row, as in a spreadsheet */

typedef struct
{
  const char *at; /* in text whose lines end with a line feed */
  char separator;
  guint line, next_line; /* from 1: of the row last read, and of @at */
  gboolean is_unclosed;  /* a quote ran to the end of the text */
  gboolean is_too_wide;  /* a row passed SKEIN_MAX_CELLS, and reading ended there */
} SkeinCsvReader;

/* The cells of the next row, trimmed and shortened; NULL at the end. */
GPtrArray *skein_csv_read_row (SkeinCsvReader *reader);

/* Each appends a cell and a comma. Text that a spreadsheet would run as a formula gets an
 * apostrophe before it; NULL and NAN leave the cell empty. */
void skein_csv_put_text (GString *csv, const char *text);
void skein_csv_put_number (GString *csv, double value);
void skein_csv_end_row (GString *csv);
/* Starts with the byte order mark by which spreadsheets know UTF-8, and then @header. */
GString *skein_csv_new (const char *header);
