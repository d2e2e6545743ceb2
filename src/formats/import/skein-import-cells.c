/* Whether 1,500 has a decimal comma is settled from the other cells of the table, and a row in
 * which it stays unclear is skipped. */

#include "config.h"

#include "formats/import/skein-import-cells.h"

#include "formats/io/skein-json-writer.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>

const char *
skein_row_get (const SkeinRow *row, SkeinRole role)
{
  return skein_row_get_cell (row->cells, row->table->columns[role].index);
}

void
skein_row_fail (const SkeinRow *row, SkeinRole role, const char *format)
{
  row->context->form->wants_columns = TRUE;
  skein_feature_remark (row->feature, SKEIN_IMPORT_SKIPPED, format, skein_row_get (row, role),
                        skein_table_get_title (row->table, role));
}

static gboolean
could_be_thousands (const char *cell)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$", cell);

  return match != NULL;
}

char
skein_table_find_decimal_mark (const SkeinTable *table)
{
  static GRegex *regex;
  SkeinCsvReader rows = table->reader;

  for (;;)
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);

      if (row == NULL)
        return rows.separator == ',' ? '.' : 0;
      for (guint role = SKEIN_ROLE_FLOOR; role < SKEIN_N_ROLES; role++)
        {
          const char *cell = skein_row_get_cell (row, table->columns[role].index);
          g_autoptr (GMatchInfo) match = skein_text_match (&regex, "^-?[0-9]+[.,][0-9]+$", cell);
          gboolean is_place = role >= SKEIN_ROLE_LAT && role <= SKEIN_ROLE_SERVICE;

          /* 14.30 may be a time of day. */
          if (match != NULL && role != SKEIN_ROLE_DEPART
              && (is_place || !could_be_thousands (cell)))
            return *strpbrk (cell, ".,");
        }
    }
}

char *
skein_row_dup_plain_number (const SkeinRow *row, const char *cell)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) grouped = skein_text_match (
      &regex, "^[-+]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\\1[0-9]{3})*(?:(?!\\1)[.,][0-9]+)?$",
      cell);
  g_autofree char *separator = grouped != NULL ? g_match_info_fetch (grouped, 1) : NULL;
  GString *plain = g_string_new (cell);

  if (could_be_thousands (cell) && *strpbrk (cell, ".,") == row->decimal_mark)
    /* A fourth decimal shows that it has no thousands. */
    g_string_append_c (plain, '0');
  else if (separator != NULL)
    g_string_replace (plain, separator, "", 0);
  return g_string_free (plain, FALSE);
}

static double
scan_amount (const SkeinRow *row, SkeinRole role, const char *cell)
{
  g_autofree char *plain = skein_row_dup_plain_number (row, cell);

  if (could_be_thousands (cell) && row->decimal_mark == 0)
    skein_row_fail (
        row, role,
        _ ("“%s” under “%s” may have a decimal mark or a thousands separator. Write it without the separator, or with fewer decimals."));
  return skein_scan_decimal (plain);
}

double
skein_row_scan_measure (const SkeinRow *row, SkeinRole role)
{
  static GRegex *regex;
  g_autofree char *cell = skein_text_dup_plain (skein_row_get (row, role));
  g_autoptr (GMatchInfo) match = skein_text_match (&regex, "^([^a-z]*[0-9]) ?([a-z/]+)$", cell);
  g_autofree char *number = match != NULL ? g_match_info_fetch (match, 1) : NULL;
  g_autofree char *unit = match != NULL ? g_match_info_fetch (match, 2) : NULL;

  if (match != NULL)
    return scan_amount (row, role, number) * skein_table_scan_unit (unit);
  return scan_amount (row, role, cell) * row->table->columns[role].factor;
}

/* A delay of "15 m" would otherwise be 15 metres, and so 15 seconds. */
static gboolean
has_fitting_unit (const SkeinRow *row, SkeinRole role)
{
  const char *const *units = skein_role_get_info (role)->units;
  g_autofree char *cell = skein_text_dup_plain (skein_row_get (row, role));
  SkeinDimension stated = skein_table_find_dimension (cell + strspn (cell, "+-0123456789.,' "));

  if (stated == SKEIN_DIMENSION_NONE)
    stated = row->table->columns[role].dimension;
  return stated == SKEIN_DIMENSION_NONE
         || (units != NULL && stated == skein_table_find_dimension (units[0]));
}

void
skein_row_read_amount (const SkeinRow *row, SkeinRole role, double min, double max, double *value)
{
  double amount;

  if (skein_row_get (row, role) == NULL)
    return;
  amount = skein_row_scan_measure (row, role);
  if (isnan (amount))
    skein_row_fail (row, role, _ ("“%s” under “%s” is not a number."));
  else if (!has_fitting_unit (row, role))
    skein_row_fail (
        row, role,
        _ ("The unit of “%s” under “%s” does not fit. “m” is metres, and “min” minutes."));
  else if (amount < min || amount > max)
    skein_row_fail (row, role, _ ("“%s” under “%s” is out of range."));
  else
    *value = skein_number_round (amount, 6);
}

/* As in aeronautical publications: 520030N 0210112E. */
static gboolean
scan_compact_pair (const char *cell, double *lon, double *lat)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex,
      "^([0-9]{4}[0-9.]*[NS]|[NS][0-9]{4}[0-9.]*)[ ,/]*([0-9]{5}[0-9.]*[EW]|[EW][0-9]{5}[0-9.]*)$",
      cell);
  g_autofree char *north = match != NULL ? g_match_info_fetch (match, 1) : NULL;
  g_autofree char *east = match != NULL ? g_match_info_fetch (match, 2) : NULL;

  *lat = skein_scan_angle (north, "NS");
  *lon = skein_scan_angle (east, "EW");
  return match != NULL;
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

/* 0 for an empty cell; NAN for one that is no part of a degree. */
static double
scan_sixtieths (const SkeinRow *row, int index)
{
  const char *cell = skein_row_get_cell (row->cells, index);
  double amount = cell != NULL ? skein_scan_decimal (cell) : 0;

  return amount >= 0 && amount <= 60 ? amount / 60 : NAN;
}

/* 1, -1, or 0 if the row does not say; NAN if it says something else. */
static double
find_sign (const SkeinRow *row, const SkeinTableColumn *column, const char *hemispheres)
{
  const char *cell = skein_row_get_cell (row->cells, column->hemisphere);
  char letter;

  if (column->hemisphere < 0)
    return column->factor < 0 ? -1 : 0;
  if (cell == NULL)
    return NAN;
  /* Of "NW", the second letter is the longitude's. */
  letter = g_ascii_toupper (cell[strlen (cell) == 2 && hemispheres[0] == 'E' ? 1 : 0]);
  if (letter == hemispheres[0])
    return 1;
  return letter == hemispheres[1] ? -1 : NAN;
}

static double
read_angle (const SkeinRow *row, SkeinRole role, const char *hemispheres)
{
  const SkeinTableColumn *column = &row->table->columns[role];
  const char *cell = skein_row_get (row, role);
  /* Japanese and Chinese keyboards type digits of full width. */
  g_autofree char *narrow = NULL;
  double degrees = skein_scan_angle (cell, hemispheres),
         sign = find_sign (row, column, hemispheres);

  if (cell == NULL)
    return NAN;
  if (isnan (degrees))
    {
      narrow = skein_text_dup_plain (cell);
      degrees = skein_scan_angle (narrow, hemispheres);
    }
  degrees += copysign (
      scan_sixtieths (row, column->minutes) + scan_sixtieths (row, column->seconds) / 60, degrees);
  if (isnan (degrees))
    skein_row_fail (row, role, _ ("“%s” under “%s” is not a coordinate."));
  else if (isnan (sign) || (sign > 0 && degrees < 0))
    skein_row_fail (row, role, _ ("“%s” under “%s” lacks its hemisphere, or contradicts it."));
  return sign < 0 ? -fabs (degrees) : degrees;
}

gboolean
skein_row_read_position (const SkeinRow *row, SkeinRole place, SkeinLonLat *position)
{
  const char *whole = skein_row_get (row, place + SKEIN_PLACE_WHOLE);
  double lon, lat;

  if (skein_row_get (row, place + SKEIN_PLACE_LAT) != NULL
      || skein_row_get (row, place + SKEIN_PLACE_LON) != NULL)
    {
      lat = read_angle (row, place + SKEIN_PLACE_LAT, "NS");
      lon = read_angle (row, place + SKEIN_PLACE_LON, "EW");
    }
  else if (!scan_compact_pair (whole, &lon, &lat) && !scan_pair (whole, &lon, &lat))
    return FALSE;
  if (lon == 0 && lat == 0)
    skein_feature_remark (row->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("Its coordinates are both 0, which stands for none."));
  *position = skein_import_context_position (row->context, row->feature, lon, lat);
  return TRUE;
}
