/* A cell that is merged over several rows has its value saved in the first alone. An .xlsx lists
 * its merges after its cells, so a sheet that has any is written a second time. */

#include "formats/io/skein-workbook-private.h"

#include "formats/io/skein-csv.h"

typedef struct
{
  guint64 last_row;
  char *text; /* NULL in a column that no merge covers */
} Cover;

void
skein_book_add_merge (SkeinBook *book, SkeinMerge merge)
{
  if (merge.last_row <= merge.first_row)
    return;
  g_array_append_val (book->merges, merge);
  book->n_bytes += sizeof merge;
}

static int
compare_merges (gconstpointer a, gconstpointer b)
{
  const SkeinMerge *first = a, *second = b;

  return (first->first_row > second->first_row) - (first->first_row < second->first_row);
}

static void
clear_cover (gpointer cover)
{
  g_clear_pointer (&((Cover *)cover)->text, g_free);
}

static const char *
get_cell (const GPtrArray *cells, guint64 column)
{
  return column < cells->len ? cells->pdata[column] : "";
}

/* NULL unless a merge from an earlier row reaches this cell. */
static const char *
get_cover (const GArray *covers, guint64 row, guint column)
{
  const Cover *cover = column < covers->len ? &g_array_index (covers, Cover, column) : NULL;

  return cover != NULL && row <= cover->last_row ? cover->text : NULL;
}

static void
begin_cover (GArray *covers, const SkeinMerge *merge, const char *text)
{
  if (text[0] == '\0')
    return;
  g_array_set_size (covers, MAX (covers->len, merge->column + 1));
  clear_cover (&g_array_index (covers, Cover, merge->column));
  g_array_index (covers, Cover, merge->column) = (Cover){ merge->last_row, g_strdup (text) };
}

/* A row with nothing of its own only makes the one above it taller, and is left empty. */
static gboolean
put_row (SkeinBook *book, guint64 row, const GPtrArray *cells, GArray *covers, GError **error)
{
  gboolean has_own = FALSE;

  while (covers->len > 0 && get_cover (covers, row, covers->len - 1) == NULL)
    g_array_set_size (covers, covers->len - 1);
  for (guint k = 0; k < cells->len; k++)
    has_own |= get_cell (cells, k)[0] != '\0' && get_cover (covers, row, k) == NULL;
  for (guint k = 0; has_own && k < MAX (cells->len, covers->len); k++)
    {
      const char *cover = get_cover (covers, row, k);

      if (!skein_book_put_cell (book, row, k, cover != NULL ? cover : get_cell (cells, k), error))
        return FALSE;
    }
  return TRUE;
}

gboolean
skein_book_fill_merges (SkeinBook *book, GError **error)
{
  SkeinSheet *sheet = &g_array_index (book->sheets, SkeinSheet, book->sheets->len - 1);
  const SkeinMerge *merges = (const SkeinMerge *)book->merges->data;
  g_autoptr (GArray) covers = NULL;
  g_autoptr (GString) saved = NULL;
  SkeinCsvReader rows = { .at = sheet->csv->str, .separator = ',' };

  if (book->merges->len == 0)
    return TRUE;
  g_array_sort (book->merges, compare_merges);
  covers = g_array_new (FALSE, TRUE, sizeof (Cover));
  g_array_set_clear_func (covers, clear_cover);
  saved = sheet->csv;
  sheet->csv = g_string_new (NULL);
  book->n_bytes -= saved->len;
  book->row = book->column = 0;
  for (guint next = 0;;)
    {
      g_autoptr (GPtrArray) cells = skein_csv_read_row (&rows);
      guint64 row = rows.line - 1;

      if (cells == NULL)
        return TRUE;
      if (!put_row (book, row, cells, covers, error))
        return FALSE;
      for (; next < book->merges->len && merges[next].first_row <= row; next++)
        if (merges[next].first_row == row)
          begin_cover (covers, &merges[next], get_cell (cells, merges[next].column));
    }
}
