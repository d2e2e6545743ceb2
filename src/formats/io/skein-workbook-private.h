/* What the readers of the two kinds of workbook share. */

#pragma once

#include "formats/io/skein-workbook.h"

typedef struct
{
  guint64 column, first_row, last_row;
} SkeinMerge;

/* Gathers cells into the last sheet. Rows and columns count from 0, and must come in order. */
typedef struct
{
  const GArray *members;
  GCancellable *cancellable;
  GArray *sheets;
  GArray *merges;      /* of the last sheet */
  guint64 row, column; /* where the sheet's text ends */
  gsize n_bytes;       /* of all sheets */
} SkeinBook;

void skein_book_add_sheet (SkeinBook *book, const char *name);
/* Fails beyond a limit, and once it is cancelled. */
gboolean skein_book_put_cell (SkeinBook *book,
                              guint64 row,
                              guint64 column,
                              const char *text,
                              GError **error);
void skein_book_add_merge (SkeinBook *book, SkeinMerge merge);
/* Once a sheet is read: gives the value of each merge to the rows below its first. */
gboolean skein_book_fill_merges (SkeinBook *book, GError **error);
/* NULL if there is none. */
const SkeinZipMember *skein_book_find_member (const SkeinBook *book, const char *name);
gboolean skein_book_parse (const SkeinZipMember *member,
                           const GMarkupParser *parser,
                           gpointer data,
                           GError **error);
/* Appends to a cell's text, but no more than any cell can use. */
void skein_book_append_text (GString *cell, const char *text, gsize length);

/* A tag or an attribute's name without its prefix. */
const char *skein_xml_get_local_name (const char *name);
/* By its local name. NULL if it is absent. */
const char *skein_xml_get_attribute (const char **names, const char **values, const char *name);

gboolean skein_book_read_xlsx (SkeinBook *book, GError **error);
gboolean skein_book_read_ods (SkeinBook *book, GError **error);
