/* Tables, as spreadsheets save them. skein-import-columns.c finds the header. A row is an
 * operation, or else a point whose other cells are its attributes, and so a port, an obstacle or a
 * zone. */

#include "config.h"

#include "formats/import/skein-import-operations.h"

#include "formats/import/skein-import-dates.h"

#include <glib/gi18n-lib.h>

#define SAMPLE_ROWS 100
#define FEW_TITLES 20

typedef struct
{
  SkeinRow row;
  const char *sheet;                      /* nullable */
  const SkeinOperationReader *operations; /* NULL in a table of points */
  GPtrArray *attributes;                  /* of each column; NULL for one without a title */
} Reader;

static gboolean
is_points_own (SkeinRole role)
{
  return role == SKEIN_ROLE_ID || role == SKEIN_ROLE_NAME
         || (role >= SKEIN_ROLE_LAT && role <= SKEIN_ROLE_POSITION);
}

static void
read_point (const Reader *reader)
{
  const SkeinRow *row = &reader->row;
  g_autoptr (GArray) properties = skein_properties_new ();
  SkeinLonLat position = { 0, 0 };

  for (guint k = 0; k < reader->attributes->len; k++)
    {
      const SkeinAttribute *attribute = reader->attributes->pdata[k];
      const char *cell = skein_row_get_cell (row->cells, k);
      g_autofree char *number = NULL;

      if (attribute == NULL)
        continue;
      if (cell != NULL && (attribute->hint != SKEIN_ROLE_NONE || attribute->column->is_chosen))
        number = skein_row_dup_plain_number (row, cell);
      skein_properties_add (row->context, properties, row->table->header->pdata[k],
                            number != NULL ? number : cell);
    }
  skein_feature_read_properties (row->context, row->feature, properties);
  if (!skein_row_read_position (row, SKEIN_ROLE_LAT, &position))
    skein_feature_remark (row->feature, SKEIN_IMPORT_SKIPPED, _ ("It has no coordinates."));
  skein_import_context_add_point (row->context, row->feature, position);
}

/* A header may have a second line, as for another language. */
static void
warn_if_header (const Reader *reader, const GPtrArray *cells, guint line)
{
  guint header_line = reader->row.table->reader.line;

  if (abs ((int)line - (int)header_line) > 1 && skein_row_looks_like_header (cells))
    skein_import_context_warn (
        reader->row.context,
        _ ("%s: line %u begins another table, but only the rows below line %u were read, and by its columns. Give each table a file or a sheet of its own."),
        reader->row.context->result->source_name, line, header_line);
}

static void
check_rows_above (const Reader *reader, const char *text)
{
  SkeinCsvReader header = reader->row.table->reader;
  SkeinCsvReader rows = { .at = text, .separator = header.separator };

  while (rows.at < header.at && !rows.is_too_wide)
    {
      g_autoptr (GPtrArray) cells = skein_csv_read_row (&rows);

      warn_if_header (reader, cells, rows.line);
    }
}

static void
read_row (Reader *reader, guint line)
{
  SkeinRow *row = &reader->row;
  const GPtrArray *cells = row->cells, *header = row->table->header;
  g_auto (SkeinFeature) feature = skein_feature_init (
      reader->sheet != NULL ? g_strdup_printf (_ ("row %u of “%s”"), line, reader->sheet)
                            : g_strdup_printf (_ ("line %u"), line));
  guint used = 0, like_header = 0;

  for (guint k = 0; k < cells->len; k++)
    {
      if (skein_row_get_cell (cells, k) != NULL)
        used = k + 1;
      if (k < header->len && g_str_equal (cells->pdata[k], header->pdata[k]))
        like_header++;
    }
  /* A blank row, or the header again where two files were joined. */
  if (used == 0 || like_header == header->len)
    return;
  warn_if_header (reader, cells, line);
  row->feature = &feature;
  feature.id = g_strdup (skein_row_get (row, SKEIN_ROLE_ID));
  feature.name = g_strdup (skein_row_get (row, SKEIN_ROLE_NAME));
  /* An unquoted comma in a name or a number shifts every cell after it. */
  if (used > header->len && reader->sheet == NULL)
    skein_import_context_skip (
        row->context, &feature,
        _ ("It has more cells than the header. Put quotes around cells that hold the separator."));
  else if (reader->operations != NULL)
    skein_import_context_add (row->context, &feature,
                              skein_operation_reader_read (reader->operations, row));
  else
    read_point (reader);
  row->feature = NULL;
}

/* Puts the columns into the form, with their first values and the roles that the header gave. */
static GPtrArray *
list_attributes (SkeinImportContext *context, const SkeinTable *table)
{
  GPtrArray *attributes = g_ptr_array_new ();
  gboolean has_operations = skein_table_holds_operations (table);
  SkeinCsvReader rows = table->reader;

  context->form->is_table = TRUE;
  for (guint k = 0; k < table->header->len; k++)
    {
      const char *title = skein_row_get_cell (table->header, k);
      SkeinAttribute *attribute =
          title != NULL ? skein_import_context_find_attribute (context, title) : NULL;
      SkeinRole role = skein_table_get_role (table, k);

      g_ptr_array_add (attributes, attribute);
      if (attribute == NULL || role == SKEIN_ROLE_NONE
          || (has_operations ? role >= SKEIN_ROLE_LAT && role <= SKEIN_ROLE_POSITION
                             : !is_points_own (role)))
        continue;
      attribute->is_used = TRUE;
      attribute->column->meaning.role = role;
    }
  for (guint n = 0; n < SAMPLE_ROWS; n++)
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);

      for (guint k = 0; row != NULL && k < attributes->len; k++)
        if (attributes->pdata[k] != NULL)
          skein_import_column_offer_sample (((SkeinAttribute *)attributes->pdata[k])->column,
                                            skein_row_get_cell (row, k));
    }
  return attributes;
}

static gboolean
holds_times (const SkeinImportColumn *column, gboolean wants_date, gboolean wants_clock)
{
  const char *sample = column->samples->len > 0 ? column->samples->pdata[0] : "";
  SkeinWrittenDate date;
  double seconds;

  return (wants_date && skein_written_date_scan (sample, &date) != NULL)
         || (wants_clock && strchr (sample, ':') != NULL
             && skein_written_clock_scan (sample, &seconds) != NULL);
}

static void
note_unused_columns (const Reader *reader)
{
  SkeinImportContext *context = reader->row.context;
  const SkeinTable *table = reader->row.table;
  g_autoptr (GString) unused = g_string_new (NULL);
  gboolean has_time = skein_table_has (table, SKEIN_ROLE_DEPART),
           has_date = skein_table_has (table, SKEIN_ROLE_DATE);
  guint count = 0;

  if (has_time && reader->attributes->pdata[table->columns[SKEIN_ROLE_DEPART].index] != NULL)
    has_date |= holds_times (
        ((SkeinAttribute *)reader->attributes->pdata[table->columns[SKEIN_ROLE_DEPART].index])
            ->column,
        TRUE, FALSE);
  for (guint k = 0; k < reader->attributes->len; k++)
    {
      const SkeinAttribute *attribute = reader->attributes->pdata[k];

      /* What looks like a zone's limit has a note of its own. */
      if (attribute == NULL || attribute->is_used || attribute->column->is_chosen
          || (context->has_zones && attribute->hint != SKEIN_ROLE_NONE))
        continue;
      if (reader->operations != NULL && holds_times (attribute->column, !has_date, !has_time))
        {
          context->form->wants_columns = TRUE;
          skein_import_context_warn (
              context,
              _ ("“%s” holds dates or times, but was not used. If the operations depart then, say so."),
              attribute->column->name);
        }
      if (++count <= FEW_TITLES + 1)
        g_string_append_printf (unused, "%s%s", count > 1 ? ", " : "",
                                count <= FEW_TITLES ? attribute->column->name : "…");
    }
  if (count > 0)
    skein_import_context_note (context, _ ("These columns were not used: %s."), unused->str);
}

/* The roles offer a zone's units and references too. */
static gboolean
check_band (SkeinImportContext *context, const SkeinTable *table, SkeinRole role, GError **error)
{
  SkeinMeaning choice = table->columns[role].choice;

  if (g_strcmp0 (choice.unit, "FL") != 0
      && (choice.reference == NULL || g_str_equal (choice.reference, "AGL")))
    return TRUE;
  return skein_import_context_fail (
      context, error,
      _ ("“%s” limits the heights of operations, which can only be metres or feet above the ground."),
      skein_table_get_title (table, role));
}

static gboolean
check_header (SkeinImportContext *context, const SkeinTable *table, GError **error)
{
  if (skein_table_holds_operations (table))
    return check_band (context, table, SKEIN_ROLE_FLOOR, error)
           && check_band (context, table, SKEIN_ROLE_CEILING, error);
  if (table->has_easting && !skein_table_has (table, SKEIN_ROLE_LAT))
    return skein_import_context_fail (
        context, error,
        _ ("Line %u has columns for easting and northing but none for latitude and longitude. These are projected coordinates in a grid that the file does not name. Convert them to WGS 84 longitude and latitude."),
        table->reader.line);
  return skein_table_has_place (table, SKEIN_ROLE_LAT)
         || skein_import_context_fail (
             context, error, _ ("Line %u has a column for the start, but none for the goal."),
             table->reader.line);
}

static gboolean
read_rows (Reader *reader, SkeinCsvReader rows, GError **error)
{
  SkeinImportContext *context = reader->row.context;

  while (skein_import_context_goes_on (context))
    {
      g_autoptr (GPtrArray) cells = skein_csv_read_row (&rows);

      if (rows.is_unclosed)
        return skein_import_context_fail (context, error, _ ("A quote on line %u is never closed."),
                                          rows.line);
      if (rows.is_too_wide)
        return skein_import_context_fail (context, error, _ ("Line %u has more than %u cells."),
                                          rows.line, SKEIN_MAX_CELLS);
      if (cells == NULL)
        break;
      reader->row.cells = cells;
      read_row (reader, rows.line);
    }
  note_unused_columns (reader);
  return TRUE;
}

gboolean
skein_read_table (SkeinImportContext *context, const char *text, const char *sheet, GError **error)
{
  g_auto (SkeinTable) table = { .header = NULL };
  g_auto (SkeinOperationReader) operations = { .port_ids = NULL };
  gboolean has_places = skein_table_find_header (&table, context, text);
  g_autoptr (GPtrArray) attributes = NULL;
  Reader reader = { .row = { .context = context, .table = &table }, .sheet = sheet };

  if (!has_places && !skein_import_context_check_text (context, text, error))
    return FALSE;
  if (table.header != NULL)
    reader.attributes = attributes = list_attributes (context, &table);
  if (attributes != NULL && (!has_places || !check_header (context, &table, NULL)))
    context->form->wants_columns = TRUE;
  if (!has_places || attributes == NULL)
    return skein_import_context_fail (
        context, error,
        _ ("This is not a format that Skein imports. A table needs a header row with “lat” and “lon” for ports, or “start” and “goal” for operations; or say which columns hold those."));
  if (!check_header (context, &table, error))
    return FALSE;
  context->result->format = "CSV";
  if (!skein_import_context_expect (context, skein_count_lines (table.reader.at, NULL), 0))
    return TRUE;
  check_rows_above (&reader, text);
  reader.row.decimal_mark = skein_table_find_decimal_mark (&table);
  if (skein_table_holds_operations (&table))
    {
      skein_operation_reader_init (&operations, context, &table);
      reader.operations = &operations;
    }
  return read_rows (&reader, table.reader, error);
}
