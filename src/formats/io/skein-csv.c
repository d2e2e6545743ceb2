/* Reads CSV as spreadsheets really write it, which is looser than RFC 4180: any separator, spaces
 * before a quote, and text after one. Writes it so that no cell can run as a formula, and undoes
 * that on reading. */

#include "formats/io/skein-csv.h"

#include "base/skein-scan.h"
#include "formats/io/skein-json-writer.h"

#include <math.h>

#define FORMULA_STARTS "=+-@\t\r\n"
/* A list of numbers, such as an operation's stops, may be longer than any text. */
#define MAX_LIST_BYTES 8000

static void
read_quoted (SkeinCsvReader *reader, GString *cell)
{
  const char *c = reader->at + 1;

  for (; *c != '\0' && (*c != '"' || c[1] == '"'); c++)
    {
      /* A doubled quote stands for one. */
      if (*c == '"')
        c++;
      else if (*c == '\n')
        reader->next_line++;
      if (cell->len <= MAX_LIST_BYTES)
        g_string_append_c (cell, *c);
    }
  reader->is_unclosed = *c == '\0';
  reader->at = reader->is_unclosed ? c : c + 1;
}

static char *
read_cell (SkeinCsvReader *reader)
{
  GString *cell = g_string_new (NULL);
  char ends[] = { reader->separator, '\n', '\0' };
  gsize length;

  reader->at += strspn (reader->at, " ");
  if (*reader->at == '"')
    read_quoted (reader, cell);
  length = strcspn (reader->at, ends);
  g_string_append_len (cell, reader->at, MIN (length, MAX_LIST_BYTES + 1));
  reader->at += length;
  if (cell->len > MAX_LIST_BYTES || cell->str[strspn (cell->str, "'-0123456789. ;")] != '\0')
    skein_text_shorten (cell->str);
  g_string_set_size (cell, strlen (skein_text_unify_spaces (cell->str)));
  if (cell->str[0] == '\'' && cell->len > 1 && strchr (FORMULA_STARTS, cell->str[1]) != NULL)
    g_string_erase (cell, 0, 1);
  return g_strstrip (g_string_free (cell, FALSE));
}

GPtrArray *
skein_csv_read_row (SkeinCsvReader *reader)
{
  GPtrArray *cells;

  g_return_val_if_fail (reader != NULL && reader->at != NULL, NULL);

  if (*reader->at == '\0' || reader->is_too_wide)
    return NULL;
  cells = g_ptr_array_new_with_free_func (g_free);
  reader->line = MAX (reader->next_line, 1);
  reader->next_line = reader->line + 1;
  do
    {
      g_ptr_array_add (cells, read_cell (reader));
      reader->is_too_wide = cells->len > SKEIN_MAX_CELLS;
    }
  while (!reader->is_too_wide && *reader->at != '\0' && *reader->at++ == reader->separator);
  return cells;
}

GString *
skein_csv_new (const char *header)
{
  return g_string_append (g_string_append (g_string_new ("\xef\xbb\xbf"), header), "\r\n");
}

void
skein_csv_put_text (GString *csv, const char *text)
{
  const char *cell = text != NULL ? text : "";
  const char *quote = strpbrk (cell, "\",;\t\r\n") != NULL ? "\"" : "";
  char first = cell[strspn (cell, " ")];

  g_string_append (csv, quote);
  if (first != '\0' && strchr (FORMULA_STARTS, first) != NULL)
    g_string_append_c (csv, '\'');
  for (const char *c = cell; *c != '\0'; c++)
    {
      if (*c == '"')
        g_string_append_c (csv, '"');
      g_string_append_c (csv, *c);
    }
  g_string_append_c (g_string_append (csv, quote), ',');
}

void
skein_csv_put_number (GString *csv, double value)
{
  if (isfinite (value))
    skein_number_append (csv, value);
  g_string_append_c (csv, ',');
}

void
skein_csv_end_row (GString *csv)
{
  g_return_if_fail (csv->len > 0 && csv->str[csv->len - 1] == ',');

  g_string_append (g_string_truncate (csv, csv->len - 1), "\r\n");
}
