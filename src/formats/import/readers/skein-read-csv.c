/* Ports and operations from CSV, as spreadsheets save it. skein-import-columns.c finds the header.
 * Whether 1,500 has a decimal comma is settled from the other cells of the table, and a row in
 * which it stays unclear is skipped. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"
#include "formats/document/skein-document-private.h"
#include "formats/import/skein-import-columns.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

/* The last columns stand for skein_operation_numbers[], one each. */
G_STATIC_ASSERT (SKEIN_N_COLUMNS - SKEIN_COLUMN_DEPART == SKEIN_N_OPERATION_NUMBERS);

typedef struct
{
  SkeinImportContext *context;
  const SkeinTable *table;
  char decimal_mark;    /* 0 if no cell shows it */
  GHashTable *port_ids; /* by id, and by name without case; NULL for a name that two share */
  const GPtrArray *row;
  SkeinFeature *feature;
} Reader;

/* NULL if it is empty. */
static const char *
get_cell (const Reader *reader, int column)
{
  int index = reader->table->cells[column];
  const char *cell = index >= 0 && (guint)index < reader->row->len ? reader->row->pdata[index] : "";

  return cell[0] != '\0' ? cell : NULL;
}

static void
fail_cell (const Reader *reader, int column, const char *format)
{
  skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED, format, get_cell (reader, column),
                        reader->table->header->pdata[reader->table->cells[column]]);
}

static gboolean
could_be_thousands (const char *cell)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$", cell);

  return match != NULL;
}

/* From the first cell that can be read in only one way, as a coordinate always can. 0 if none
 * does. */
static char
find_decimal_mark (const SkeinTable *table)
{
  static GRegex *regex;
  SkeinCsvReader rows = table->reader;
  Reader reader = { .table = table };

  for (;;)
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);

      if (row == NULL)
        return rows.separator == ',' ? '.' : 0;
      reader.row = row;
      for (int column = 0; column < SKEIN_N_COLUMNS; column++)
        {
          const char *cell = column != SKEIN_COLUMN_ID && column != SKEIN_COLUMN_NAME
                                 ? get_cell (&reader, column)
                                 : NULL;
          g_autoptr (GMatchInfo) match = skein_text_match (&regex, "^-?[0-9]+[.,][0-9]+$", cell);

          if (match != NULL && (column < SKEIN_COLUMN_ID || !could_be_thousands (cell)))
            return *strpbrk (cell, ".,");
        }
    }
}

static double
scan_amount (const Reader *reader, int column, const char *cell)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) grouped = skein_text_match (
      &regex, "^[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\\1[0-9]{3})*(?:(?!\\1)[.,][0-9]+)?$",
      cell);
  g_autoptr (GString) plain = g_string_new (cell);

  if (could_be_thousands (cell) && reader->decimal_mark == 0)
    fail_cell (
        reader, column,
        _ ("“%s” under “%s” may have a decimal mark or a thousands separator. Write it without the separator, or with fewer decimals."));
  if (grouped != NULL
      && !(could_be_thousands (cell) && strchr (cell, reader->decimal_mark) != NULL))
    {
      g_autofree char *separator = g_match_info_fetch (grouped, 1);

      g_string_replace (plain, separator, "", 0);
    }
  return skein_scan_decimal (plain->str);
}

/* In metres and seconds. The cell's own unit, as in "20 min", overrules the header's. */
static double
scan_measure (const Reader *reader, int column)
{
  static GRegex *regex;
  g_autofree char *cell = skein_text_dup_plain (get_cell (reader, column));
  g_autoptr (GMatchInfo) match = skein_text_match (&regex, "^([^a-z]*[0-9]) ?([a-z/]+)$", cell);
  g_autofree char *number = match != NULL ? g_match_info_fetch (match, 1) : NULL;
  g_autofree char *unit = match != NULL ? g_match_info_fetch (match, 2) : NULL;

  if (match != NULL)
    return scan_amount (reader, column, number) * skein_table_scan_unit (unit);
  return scan_amount (reader, column, cell) * reader->table->factors[column];
}

/* Days since 1900, for this century, with a time of day finer than any count of seconds. */
static gboolean
is_serial_date (double amount)
{
  return amount > 36526 && amount < 73050 && amount != skein_number_round (amount, 3);
}

static void
read_amount (const Reader *reader, int column, double min, double max, double *value)
{
  const char *cell = get_cell (reader, column);
  double amount;

  if (cell == NULL)
    return;
  amount = scan_measure (reader, column);
  if (column == SKEIN_COLUMN_DEPART && is_serial_date (amount))
    fail_cell (
        reader, column,
        _ ("“%s” under “%s” looks like a spreadsheet’s number for a date. Format the column as a date and time."));
  if (isnan (amount) && column == SKEIN_COLUMN_DEPART)
    amount = skein_import_context_scan_time (reader->context, reader->feature, cell);
  if (isnan (amount))
    fail_cell (reader, column, _ ("“%s” under “%s” is not a number."));
  else if (amount < min || amount > max)
    fail_cell (reader, column, _ ("“%s” under “%s” is out of range."));
  else
    *value = skein_number_round (amount, 6);
}

/* Both coordinates in one cell: as people type them, or as "POINT (140.8 38.3)". */
static gboolean
scan_pair (const char *cell, double *lon, double *lat)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex, "^POINT(?: Z)? ?\\((-?[0-9.]+) (-?[0-9.]+)(?: [-0-9.]+)?\\)$", cell);
  SkeinReading readings[SKEIN_MAX_READINGS];
  guint count = match == NULL && cell != NULL ? skein_coordinates_parse (cell, readings) : 0;

  if (match != NULL)
    readings->position =
        (SkeinLonLat){ skein_scan_group (match, 1, 0), skein_scan_group (match, 2, 0) };
  /* Latitude first is the custom, but the letter of a UTM zone can be truly ambiguous. */
  else if (count == 0 || (count > 1 && readings->notation >= SKEIN_NOTATION_UTM_BAND))
    return FALSE;
  *lon = readings->position.lon;
  *lat = readings->position.lat;
  return TRUE;
}

static double
read_angle (const Reader *reader, int column, const char *hemispheres)
{
  const char *cell = get_cell (reader, column);
  /* Japanese and Chinese keyboards type digits of full width. */
  g_autofree char *narrow = cell != NULL ? skein_text_dup_plain (cell) : NULL;
  double degrees = skein_scan_angle (cell, hemispheres);

  if (isnan (degrees))
    degrees = skein_scan_angle (narrow, hemispheres);
  if (isnan (degrees) && cell != NULL)
    fail_cell (reader, column, _ ("“%s” under “%s” is not a coordinate."));
  return degrees;
}

/* Returns FALSE if the row gives no coordinates for @place. */
static gboolean
read_position (const Reader *reader, SkeinColumn place, SkeinLonLat *position)
{
  double lon, lat;

  if (get_cell (reader, place + SKEIN_PLACE_LAT) != NULL
      || get_cell (reader, place + SKEIN_PLACE_LON) != NULL)
    {
      lat = read_angle (reader, place + SKEIN_PLACE_LAT, "NS");
      lon = read_angle (reader, place + SKEIN_PLACE_LON, "EW");
    }
  else if (!scan_pair (get_cell (reader, place + SKEIN_PLACE_WHOLE), &lon, &lat))
    return FALSE;
  if (lon == 0 && lat == 0)
    skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("Its coordinates are both 0, which stands for none."));
  *position = skein_import_context_position (reader->context, reader->feature, lon, lat);
  return TRUE;
}

static GHashTable *
map_ports (const SkeinScenario *scenario)
{
  GHashTable *ids = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinItem *port = scenario->ports->pdata[k];
      char *name = g_utf8_casefold (skein_item_get_title (port), -1);

      g_hash_table_insert (ids, name, g_hash_table_contains (ids, name) ? NULL : port->id);
    }
  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinItem *port = scenario->ports->pdata[k];

      g_hash_table_insert (ids, g_strdup (port->id), port->id);
    }
  return ids;
}

static const char *
find_port (const Reader *reader, const char *cell)
{
  g_autofree char *folded = g_utf8_casefold (cell, -1);
  const char *id = g_hash_table_lookup (reader->port_ids, cell);

  return id != NULL ? id : g_hash_table_lookup (reader->port_ids, folded);
}

static void
read_place (const Reader *reader, SkeinColumn column, SkeinPlace *place)
{
  const char *cell = get_cell (reader, column + SKEIN_PLACE_WHOLE);

  place->port = cell != NULL ? g_strdup (find_port (reader, cell)) : NULL;
  if (place->port != NULL || read_position (reader, column, &place->position))
    return;
  if (cell != NULL)
    fail_cell (reader, column + SKEIN_PLACE_WHOLE,
               _ ("“%s” under “%s” is not the id or name of one port in the scenario."));
  else
    skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It needs a start and a goal, each a port or coordinates."));
}

static void
read_service (const Reader *reader, SkeinOperation *operation)
{
  const char *cell = get_cell (reader, SKEIN_COLUMN_SERVICE + SKEIN_PLACE_WHOLE);

  operation->has_service =
      read_position (reader, SKEIN_COLUMN_SERVICE, &operation->service.position);
  if (!operation->has_service && cell != NULL)
    fail_cell (reader, SKEIN_COLUMN_SERVICE + SKEIN_PLACE_WHOLE,
               _ ("“%s” under “%s” is not a coordinate."));
  read_amount (reader, SKEIN_COLUMN_DURATION, 0, SKEIN_MAX_TIME_S, &operation->service.duration_s);
  read_amount (reader, SKEIN_COLUMN_HEIGHT, 0, SKEIN_MAX_HEIGHT_M, &operation->service.height_m);
}

static gpointer
read_operation (const Reader *reader)
{
  SkeinOperation *operation = skein_operation_new (NULL);

  read_place (reader, SKEIN_COLUMN_START, &operation->start);
  read_service (reader, operation);
  if (operation->has_service && !skein_table_has_place (reader->table, SKEIN_COLUMN_GOAL))
    {
      read_place (reader, SKEIN_COLUMN_START, &operation->goal);
      skein_import_context_note (
          reader->context,
          _ ("There is no column for the goal, so each operation returns to its start."));
    }
  else
    read_place (reader, SKEIN_COLUMN_GOAL, &operation->goal);
  for (guint k = 0; k < SKEIN_N_OPERATION_NUMBERS; k++)
    {
      const SkeinOperationNumber *number = &skein_operation_numbers[k];

      read_amount (reader, SKEIN_COLUMN_DEPART + k, number->min, number->max,
                   G_STRUCT_MEMBER_P (operation, number->offset));
    }
  return operation;
}

static gpointer
read_port (const Reader *reader)
{
  SkeinPort *port = skein_port_new (NULL);

  if (!read_position (reader, SKEIN_COLUMN_SITE, &port->position))
    skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED, _ ("It has no coordinates."));
  return port;
}

static gboolean
holds_operations (const SkeinTable *table)
{
  return skein_table_has_place (table, SKEIN_COLUMN_START)
         && (skein_table_has_place (table, SKEIN_COLUMN_GOAL)
             || skein_table_has_place (table, SKEIN_COLUMN_SERVICE))
         && (table->cells[SKEIN_COLUMN_SITE + SKEIN_PLACE_LAT] < 0
             || table->cells[SKEIN_COLUMN_START + SKEIN_PLACE_LAT] >= 0);
}

static void
read_row (Reader *reader, guint line)
{
  const GPtrArray *row = reader->row, *header = reader->table->header;
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("line %u"), line));
  guint used = 0, like_header = 0;

  for (guint k = 0; k < row->len; k++)
    {
      if (((char *)row->pdata[k])[0] != '\0')
        used = k + 1;
      if (k < header->len && g_str_equal (row->pdata[k], header->pdata[k]))
        like_header++;
    }
  /* A blank row, or the header again where two files were joined. */
  if (used == 0 || like_header == header->len)
    return;
  reader->feature = &feature;
  feature.id = g_strdup (get_cell (reader, SKEIN_COLUMN_ID));
  feature.name = g_strdup (get_cell (reader, SKEIN_COLUMN_NAME));
  /* An unquoted comma in a name or a number shifts every cell after it. */
  if (used > header->len)
    skein_import_context_skip (
        reader->context, &feature,
        _ ("It has more cells than the header. Put quotes around cells that hold the separator."));
  else
    skein_import_context_add (reader->context, &feature,
                              holds_operations (reader->table) ? read_operation (reader)
                                                               : read_port (reader));
  reader->feature = NULL;
}

static void
note_unused_columns (SkeinImportContext *context, const SkeinTable *table)
{
  g_autoptr (GString) unused = g_string_new (NULL);
  gboolean has_operations = holds_operations (table);

  for (guint k = 0; k < table->header->len; k++)
    {
      const char *title = table->header->pdata[k];
      gboolean is_used = title[0] == '\0';

      for (int column = 0; column < SKEIN_N_COLUMNS; column++)
        if (column == SKEIN_COLUMN_ID || column == SKEIN_COLUMN_NAME
            || (column >= SKEIN_COLUMN_START) == has_operations)
          is_used |= table->cells[column] == (int)k;
      if (!is_used)
        g_string_append_printf (unused, "%s%s", unused->len > 0 ? ", " : "", title);
    }
  if (unused->len > 0)
    skein_import_context_note (context, _ ("These columns were not used: %s."), unused->str);
}

gboolean
skein_read_csv (SkeinImportContext *context, const char *text, GError **error)
{
  g_auto (SkeinTable) table = { .reader = { .at = NULL } };
  g_autoptr (GHashTable) port_ids = map_ports (context->into);
  Reader reader = { .context = context, .table = &table, .decimal_mark = 0, .port_ids = port_ids };

  if (!skein_table_find_header (&table, text))
    return skein_import_context_fail (
        context, error,
        _ ("This is not a format that Skein imports. A table needs a header row with “lat” and “lon” for ports, or “start” and “goal” for operations."));
  if (!holds_operations (&table) && table.cells[SKEIN_COLUMN_EASTING] >= 0
      && table.cells[SKEIN_COLUMN_SITE + SKEIN_PLACE_LAT] < 0)
    return skein_import_context_fail (
        context, error,
        _ ("Line %u has columns for easting and northing but none for latitude and longitude. These are projected coordinates in a grid that the file does not name. Convert them to WGS 84 longitude and latitude."),
        table.reader.line);
  if (!holds_operations (&table) && !skein_table_has_place (&table, SKEIN_COLUMN_SITE))
    return skein_import_context_fail (
        context, error, _ ("Line %u has a column for the start, but none for the goal."),
        table.reader.line);
  context->result->format = "CSV";
  if (!skein_import_context_expect (context, skein_count_lines (table.reader.at, NULL), 0))
    return TRUE;
  reader.decimal_mark = find_decimal_mark (&table);
  note_unused_columns (context, &table);
  while (skein_import_context_goes_on (context))
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&table.reader);

      if (table.reader.is_unclosed)
        return skein_import_context_fail (context, error, _ ("A quote on line %u is never closed."),
                                          table.reader.line);
      if (table.reader.is_too_wide)
        return skein_import_context_fail (context, error, _ ("Line %u has more than %u cells."),
                                          table.reader.line, SKEIN_MAX_CELLS);
      if (row == NULL)
        break;
      reader.row = row;
      read_row (&reader, table.reader.line);
    }
  return TRUE;
}
