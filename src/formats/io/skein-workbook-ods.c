/* OpenDocument's .ods. All sheets are in one member. A cell has its value as an attribute and what
 * it shows as text, and cells and rows say how often they repeat. */

#include "formats/io/skein-workbook-private.h"

#include "base/skein-scan.h"
#include "formats/io/skein-csv.h"

#include <math.h>

typedef struct
{
  guint64 column, count, n_spanned;
  char *text;
} Run;

typedef struct
{
  SkeinBook *book;
  guint64 row, n_rows, column, n_columns, n_spanned;
  GArray *runs; /* of Run: the row's cells that are not empty */
  char *value;  /* of the cell, unless it is a text; nullable */
  GString *shown;
  gboolean is_in_paragraph, is_in_comment;
} Reader;

static void
clear_run (gpointer run)
{
  g_free (((Run *)run)->text);
}

static guint64
get_repeats (const char **names, const char **values, const char *name)
{
  double count = skein_scan_number (skein_xml_get_attribute (names, values, name));

  return count >= 1 ? (guint64)fmin (count, 1e9) : 1;
}

static char *
dup_value (const char **names, const char **values)
{
  static GRegex *regex;
  const char *date = skein_xml_get_attribute (names, values, "date-value");
  g_autoptr (GMatchInfo) time =
      skein_text_match (&regex, "^PT([0-9]+)H([0-9]+)M([0-9.]+)S$",
                        skein_xml_get_attribute (names, values, "time-value"));
  double seconds;

  if (time == NULL)
    return g_strdup (date != NULL ? date : skein_xml_get_attribute (names, values, "value"));
  seconds = round (skein_scan_group (time, 1, 0) * 3600 + skein_scan_group (time, 2, 0) * 60
                   + skein_scan_group (time, 3, 0));
  return g_strdup_printf ("%02.0f:%02.0f:%02.0f", floor (seconds / 3600),
                          fmod (floor (seconds / 60), 60), fmod (seconds, 60));
}

static void
on_start (GMarkupParseContext *markup,
          const char *full_tag,
          const char **names,
          const char **values,
          gpointer data,
          GError **error)
{
  Reader *reader = data;
  const char *tag = skein_xml_get_local_name (full_tag);

  if (g_str_equal (tag, "annotation"))
    reader->is_in_comment = TRUE;
  else if (g_str_equal (tag, "table"))
    {
      skein_book_add_sheet (reader->book, skein_xml_get_attribute (names, values, "name"));
      reader->row = 0;
    }
  else if (g_str_equal (tag, "table-row"))
    {
      reader->n_rows = get_repeats (names, values, "number-rows-repeated");
      reader->column = 0;
    }
  else if (skein_text_is_among (tag, "table-cell covered-table-cell"))
    {
      reader->n_columns = get_repeats (names, values, "number-columns-repeated");
      reader->n_spanned = get_repeats (names, values, "number-rows-spanned");
      g_free (reader->value);
      reader->value = dup_value (names, values);
      g_string_truncate (reader->shown, 0);
    }
  else if (skein_text_is_among (tag, "p s tab line-break") && !reader->is_in_comment)
    {
      reader->is_in_paragraph = TRUE;
      if (reader->shown->len > 0)
        skein_book_append_text (reader->shown, " ", 1);
    }
}

/* A number is taken as it is shown only if that is all of it and may be a time, as 0930 and 14.30.
 */
static const char *
choose_text (const Reader *reader)
{
  static GRegex *regex;
  const char *shown = reader->shown->str;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^(?:0[0-9]{3}|[0-9]{1,2}[.,][0-9]0)$", shown);

  if (reader->value == NULL)
    return shown;
  if (match == NULL || skein_scan_decimal (shown) != skein_scan_number (reader->value))
    return reader->value;
  return g_strdelimit (reader->shown->str, ",", '.');
}

static gboolean
put_rows (Reader *reader, GError **error)
{
  for (guint64 row = reader->row; reader->runs->len > 0 && row < reader->row + reader->n_rows;
       row++)
    for (guint k = 0; k < reader->runs->len; k++)
      {
        const Run *run = &g_array_index (reader->runs, Run, k);

        for (guint64 n = 0; n < run->count; n++)
          {
            if (!skein_book_put_cell (reader->book, row, run->column + n, run->text, error))
              return FALSE;
            skein_book_add_merge (reader->book,
                                  (SkeinMerge){ run->column + n, row, row + run->n_spanned - 1 });
          }
      }
  return TRUE;
}

static void
on_end (GMarkupParseContext *markup, const char *full_tag, gpointer data, GError **error)
{
  Reader *reader = data;
  const char *tag = skein_xml_get_local_name (full_tag);

  if (g_str_equal (tag, "annotation"))
    reader->is_in_comment = FALSE;
  else if (g_str_equal (tag, "p"))
    reader->is_in_paragraph = FALSE;
  else if (skein_text_is_among (tag, "table-cell covered-table-cell"))
    {
      const char *text = choose_text (reader);

      /* One past the limit is enough to be refused. */
      if (text[0] != '\0' && reader->book->sheets->len > 0 && reader->runs->len <= SKEIN_MAX_CELLS)
        g_array_append_vals (
            reader->runs,
            &(Run){ reader->column, reader->n_columns, reader->n_spanned, g_strdup (text) }, 1);
      reader->column += reader->n_columns;
    }
  else if (g_str_equal (tag, "table-row") && put_rows (reader, error))
    {
      g_array_set_size (reader->runs, 0);
      reader->row += reader->n_rows;
    }
  else if (g_str_equal (tag, "table"))
    skein_book_fill_merges (reader->book, error);
}

static void
on_text (GMarkupParseContext *markup, const char *text, gsize length, gpointer data, GError **error)
{
  Reader *reader = data;

  if (reader->is_in_paragraph)
    skein_book_append_text (reader->shown, text, length);
}

gboolean
skein_book_read_ods (SkeinBook *book, GError **error)
{
  static const GMarkupParser parser = { on_start, on_end, on_text };
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (Run));
  g_autoptr (GString) shown = g_string_new (NULL);
  Reader reader = { .book = book, .runs = runs, .shown = shown };
  gboolean ok;

  g_array_set_clear_func (runs, clear_run);
  ok = skein_book_parse (skein_book_find_member (book, "content.xml"), &parser, &reader, error);
  g_free (reader.value);
  return ok;
}
