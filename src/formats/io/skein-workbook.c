/* A workbook is XML in a ZIP archive. GDAL's drivers are not used, since they drop the time from
 * dates in common formats, ignore the 1904 calendar, and refuse long runs of formatted rows. */

#include "config.h"

#include "formats/io/skein-workbook-private.h"

#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "base/skein-text.h"
#include "formats/io/skein-csv.h"

#include <glib/gi18n-lib.h>

/* A few bytes can repeat a cell, a row or a shared text without end. */
#define MAX_BOOK_BYTES ((gsize)256 << 20)
#define MAX_ROWS (1 << 20)
#define MAX_CELL_BYTES 8192
#define SPREADSHEET_TYPE "application/vnd.oasis.opendocument.spreadsheet"

gboolean
skein_workbook_needs (const char *member_name)
{
  return (g_str_has_prefix (member_name, "xl/")
          && (g_str_has_suffix (member_name, ".xml") || g_str_has_suffix (member_name, ".rels")))
         || skein_text_is_among (member_name, "content.xml mimetype");
}

const SkeinZipMember *
skein_book_find_member (const SkeinBook *book, const char *name)
{
  for (guint k = 0; k < book->members->len; k++)
    {
      const SkeinZipMember *member = &g_array_index (book->members, SkeinZipMember, k);

      if (member->contents != NULL && g_ascii_strcasecmp (member->name, name) == 0)
        return member;
    }
  return NULL;
}

const char *
skein_workbook_get_format (const GArray *members)
{
  SkeinBook book = { .members = members };
  const SkeinZipMember *type = skein_book_find_member (&book, "mimetype");

  if (skein_book_find_member (&book, "xl/workbook.xml") != NULL)
    return "Excel";
  if (type != NULL && g_bytes_get_size (type->contents) >= strlen (SPREADSHEET_TYPE)
      && memcmp (g_bytes_get_data (type->contents, NULL), SPREADSHEET_TYPE,
                 strlen (SPREADSHEET_TYPE))
             == 0)
    return "OpenDocument";
  return NULL;
}

const char *
skein_xml_get_local_name (const char *name)
{
  const char *colon = strchr (name, ':');

  return colon != NULL ? colon + 1 : name;
}

const char *
skein_xml_get_attribute (const char **names, const char **values, const char *name)
{
  for (guint k = 0; names[k] != NULL; k++)
    if (g_str_equal (skein_xml_get_local_name (names[k]), name))
      return values[k];
  return NULL;
}

gboolean
skein_book_parse (const SkeinZipMember *member,
                  const GMarkupParser *parser,
                  gpointer data,
                  GError **error)
{
  g_autoptr (GMarkupParseContext) markup =
      g_markup_parse_context_new (parser, G_MARKUP_TREAT_CDATA_AS_TEXT, data, NULL);
  g_autoptr (GError) cause = NULL;
  gsize size = 0;
  const char *text = member != NULL ? g_bytes_get_data (member->contents, &size) : NULL;
  gsize mark_size = size >= 3 && memcmp (text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;

  if (size > 0 && g_markup_parse_context_parse (markup, text + mark_size, size - mark_size, &cause)
      && g_markup_parse_context_end_parse (markup, &cause))
    return TRUE;
  if (cause == NULL || cause->domain == G_MARKUP_ERROR)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("The workbook is damaged. Open it in a spreadsheet, and save it again."));
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

void
skein_book_append_text (GString *cell, const char *text, gsize length)
{
  if (cell->len < MAX_CELL_BYTES)
    g_string_append_len (cell, text, MIN (length, MAX_CELL_BYTES - cell->len));
}

void
skein_book_add_sheet (SkeinBook *book, const char *name)
{
  SkeinSheet sheet = { .name =
                           skein_text_shorten (g_utf8_make_valid (name != NULL ? name : "", -1)),
                       .csv = g_string_new (NULL) };

  g_array_append_val (book->sheets, sheet);
  g_array_set_size (book->merges, 0);
  book->row = book->column = 0;
}

gboolean
skein_book_put_cell (SkeinBook *book, guint64 row, guint64 column, const char *text, GError **error)
{
  g_autofree char *valid = NULL;
  GString *csv;
  gsize before;

  if (text[0] == '\0' || book->sheets->len == 0)
    return TRUE;
  if (row >= MAX_ROWS || column >= SKEIN_MAX_CELLS || book->n_bytes > MAX_BOOK_BYTES)
    return skein_fail (error, SKEIN_ERROR_LIMIT,
                       _ ("A workbook may have at most %u rows, %u columns and 256 MiB of text."),
                       MAX_ROWS, SKEIN_MAX_CELLS);
  csv = g_array_index (book->sheets, SkeinSheet, book->sheets->len - 1).csv;
  before = csv->len;
  if (row < book->row || (row == book->row && column <= book->column && before > 0))
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("The workbook is damaged. Open it in a spreadsheet, and save it again."));
  for (; book->row < row; book->row++, book->column = 0)
    g_string_append_c (csv, '\n');
  for (; book->column < column; book->column++)
    g_string_append_c (csv, ',');
  valid = g_strdelimit (g_utf8_make_valid (text, -1), "\r\n", ' ');
  g_string_append_c (csv, '"');
  for (const char *c = valid; *c != '\0'; c++)
    g_string_append_len (csv, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
  g_string_append_c (csv, '"');
  book->n_bytes += csv->len - before;
  return !g_cancellable_set_error_if_cancelled (book->cancellable, error);
}

static void
clear_sheet (gpointer data)
{
  SkeinSheet *sheet = data;

  g_free (sheet->name);
  g_string_free (sheet->csv, TRUE);
}

GArray *
skein_workbook_read (const GArray *members, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) sheets = g_array_new (FALSE, FALSE, sizeof (SkeinSheet));
  g_autoptr (GArray) merges = g_array_new (FALSE, FALSE, sizeof (SkeinMerge));
  SkeinBook book = {
    .members = members, .cancellable = cancellable, .sheets = sheets, .merges = merges
  };
  gboolean ok;

  g_return_val_if_fail (members != NULL, NULL);

  g_array_set_clear_func (sheets, clear_sheet);
  ok = g_strcmp0 (skein_workbook_get_format (members), "Excel") == 0
           ? skein_book_read_xlsx (&book, error)
           : skein_book_read_ods (&book, error);
  return ok ? g_steal_pointer (&sheets) : NULL;
}
