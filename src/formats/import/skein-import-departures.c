/* A first pass over the table settles whether its dates have the day or the month first, and
 * whether numbers such as 0930 are clocks. A row that can still be read in two ways is skipped. */

#include "config.h"

#include "formats/import/skein-import-departures.h"

#include "base/skein-limits.h"
#include "formats/import/skein-import-dates.h"
#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

/* Of the bare numbers in the column of departures. */
typedef struct
{
  guint count, n_clocks;
  guint n_evident; /* as 0930 and 14.30, which nobody writes for seconds */
  guint n_long;    /* as 1430 */
  guint n_hours;   /* as 14.3 and 9, which is how a spreadsheet keeps 14.30 and 9.00 */
} Tally;

static gboolean
matches (GRegex **regex, const char *pattern, const char *text)
{
  g_autoptr (GMatchInfo) match = skein_text_match (regex, pattern, text);

  return match != NULL;
}

static gboolean
is_hours (const char *cell)
{
  static GRegex *regex;

  return matches (&regex, "^(?:[01]?[0-9]|2[0-3])(?:[.,][0-5])?$", cell);
}

static void
count_number (Tally *tally, const char *cell)
{
  double seconds;

  if (isnan (skein_scan_decimal (cell)))
    return;
  tally->count++;
  if (is_hours (cell))
    tally->n_hours++;
  if (skein_written_clock_scan (cell, &seconds) == NULL)
    return;
  tally->n_clocks++;
  if (strpbrk (cell, ".,") != NULL || (cell[0] == '0' && strlen (cell) == 4))
    tally->n_evident++;
  else if (strlen (cell) == 4)
    tally->n_long++;
}

static void
heed_date (SkeinTimeStyle *style, const char *cell)
{
  SkeinWrittenDate date;

  if (cell == NULL || skein_written_date_scan (cell, &date) == NULL || !date.may_be_swapped)
    return;
  if (date.day > 12 && date.month <= 12)
    style->has_day_first = TRUE;
  if (date.month > 12 && date.day <= 12)
    style->has_month_first = TRUE;
}

/* What a title, as "Date (dd/mm/yyyy)", or a choice says holds whatever the cells do. */
static void
heed_title (SkeinTimeStyle *style, const SkeinTable *table, SkeinRole role)
{
  static GRegex *day_regex, *month_regex;
  const char *title = skein_table_get_title (table, role);
  SkeinMeaning choice = table->columns[role].choice;
  gboolean is_dmy = g_strcmp0 (choice.unit, "dmy") == 0,
           is_mdy = g_strcmp0 (choice.unit, "mdy") == 0;

  if (title == NULL)
    return;
  if (!is_dmy && !is_mdy)
    {
      is_dmy = matches (&day_regex, "\\b(?:dd?|tt|jj)[-/.]mm?[-/.]", title);
      is_mdy = matches (&month_regex, "\\bmm?[-/.]dd?[-/.]", title);
    }
  if (is_dmy || is_mdy)
    {
      style->has_day_first = is_dmy;
      style->has_month_first = is_mdy;
    }
  if (style->zone != NULL || table->columns[SKEIN_ROLE_DEPART].choice.reference != NULL)
    return;
  if (!skein_written_zone_find (title, &style->zone))
    style->unknown_zone = title;
}

static SkeinNumbers
judge_numbers (const SkeinTimeStyle *style, const SkeinTable *table, Tally tally)
{
  static GRegex *regex;
  const SkeinTableColumn *column = &table->columns[SKEIN_ROLE_DEPART];
  const char *title = skein_table_get_title (table, SKEIN_ROLE_DEPART);
  gboolean all_fit = tally.n_clocks + (tally.n_evident > 0 ? tally.n_hours : 0) == tally.count;

  if (column->choice.unit != NULL)
    return column->states_unit ? SKEIN_NUMBERS_COUNT : SKEIN_NUMBERS_CLOCK;
  if (matches (&regex, "hh?[:.]?mm|local", title))
    return SKEIN_NUMBERS_CLOCK;
  if (column->states_unit)
    return SKEIN_NUMBERS_COUNT;
  if (style->zone != NULL || style->unknown_zone != NULL
      || skein_table_has (table, SKEIN_ROLE_DATE))
    return SKEIN_NUMBERS_CLOCK;
  if (tally.n_evident > 0)
    return all_fit ? SKEIN_NUMBERS_CLOCK : SKEIN_NUMBERS_UNCLEAR;
  /* That is the template's own title, for seconds. */
  if (g_strcmp0 (title, "depart") == 0 || !all_fit)
    return SKEIN_NUMBERS_COUNT;
  return tally.n_long > 0 ? SKEIN_NUMBERS_CLOCK : SKEIN_NUMBERS_UNCLEAR;
}

void
skein_time_style_init (SkeinTimeStyle *style, SkeinImportContext *context, const SkeinTable *table)
{
  const SkeinTableColumn *column = &table->columns[SKEIN_ROLE_DEPART];
  const char *title = skein_table_get_title (table, SKEIN_ROLE_DEPART);
  SkeinCsvReader rows = table->reader;
  Tally tally = { 0 };

  *style = (SkeinTimeStyle){ .zone = g_strcmp0 (column->choice.reference, "UTC") == 0
                                         ? g_time_zone_new_utc ()
                                         : NULL };
  while (skein_import_context_goes_on (context))
    {
      g_autoptr (GPtrArray) row = skein_csv_read_row (&rows);

      if (row == NULL)
        break;
      count_number (&tally, skein_row_get_cell (row, column->index));
      heed_date (style, skein_row_get_cell (row, column->index));
      heed_date (style, skein_row_get_cell (row, table->columns[SKEIN_ROLE_DATE].index));
    }
  heed_title (style, table, SKEIN_ROLE_DEPART);
  heed_title (style, table, SKEIN_ROLE_DATE);
  style->numbers = judge_numbers (style, table, tally);
  if (tally.count > 0 && column->choice.unit == NULL && style->numbers == SKEIN_NUMBERS_CLOCK)
    skein_import_context_note (context, _ ("The numbers under “%s” were read as times of day."),
                               title);
  else if (tally.count > 0 && !column->states_unit && style->numbers == SKEIN_NUMBERS_COUNT
           && (tally.n_clocks > 0 || !g_str_equal (title, "depart")))
    skein_import_context_note (
        context, _ ("The numbers under “%s” were read as seconds after the epoch."), title);
}

void
skein_time_style_clear (SkeinTimeStyle *style)
{
  g_clear_pointer (&style->zone, g_time_zone_unref);
}

/* Days since 1900, for this century. */
static gboolean
is_serial_date (double amount)
{
  return amount > 36526 && amount < 73050;
}

static void
fail_time (const SkeinRow *row, SkeinRole role)
{
  skein_row_fail (
      row, role,
      is_serial_date (skein_scan_decimal (skein_row_get (row, role)))
          ? _ (
              "“%s” under “%s” looks like a spreadsheet’s number for a date. Format the column as a date and time.")
          : _ (
              "“%s” under “%s” is not a time. Write seconds after the epoch, 08:30, or 2030-04-01 08:30."));
}

/* Puts the day and the month in their places, and gives the year its century. */
static gboolean
settle_date (const SkeinRow *row,
             SkeinRole role,
             const SkeinTimeStyle *style,
             SkeinWrittenDate *date)
{
  gboolean is_settled = style->has_day_first != style->has_month_first
                        || (date->is_dotted && !style->has_month_first);

  if (date->may_be_swapped && !is_settled && date->day != date->month)
    {
      skein_row_fail (
          row, role,
          _ ("“%s” under “%s” may have the day or the month first, and its column does not settle which. Say so, or write the year first."));
      return FALSE;
    }
  if (date->may_be_swapped && style->has_month_first)
    *date = (SkeinWrittenDate){ .year = date->year, .month = date->day, .day = date->month };
  /* 31/05/12 may also have the year first, so it has to be near the epoch's. */
  if (date->year < 100 && abs (date->year + 2000 - g_date_time_get_year (row->context->epoch)) <= 1)
    date->year += 2000;
  if (date->year >= 100 && g_date_valid_dmy (date->day, date->month, date->year))
    return TRUE;
  skein_row_fail (row, role, _ ("“%s” under “%s” is not a date. Write it as 2030-04-01."));
  return FALSE;
}

/* "08:30-10:00" is hardly a time at UTC-10, unless the scenario is there too. A program's time
 * stamp has a T or seconds. */
static gboolean
is_window (const SkeinRow *row, SkeinRole role, const char *rest, GTimeZone *zone)
{
  static GRegex *stamp;
  GTimeSpan offset = g_time_zone_get_offset (zone, 0) * G_TIME_SPAN_SECOND;

  if (rest[0] != '-' || offset == g_date_time_get_utc_offset (row->context->epoch))
    return FALSE;
  return offset < -12 * G_TIME_SPAN_HOUR
         || !matches (&stamp, "[0-9]T[0-9]|:[0-9]{2}:[0-9.]+ ?-[0-9:]{2,5}$",
                      skein_row_get (row, role));
}

/* From what follows the clock, the row's own column, the header, or else the epoch. */
static GTimeZone *
dup_zone (const SkeinRow *row, SkeinRole role, const SkeinTimeStyle *style, const char *rest)
{
  const char *text = rest[0] != '\0' ? rest : skein_row_get (row, SKEIN_ROLE_TIME_ZONE);
  g_autofree char *lower = text != NULL ? g_ascii_strdown (text, -1) : NULL;
  GTimeZone *zone = NULL;

  if (text == NULL && style->zone != NULL)
    return g_time_zone_ref (style->zone);
  if (text == NULL ? style->unknown_zone == NULL : skein_text_is_among (lower, "l lt local"))
    return g_time_zone_ref (g_date_time_get_timezone (row->context->epoch));
  if (text != NULL && skein_written_zone_find (text, &zone) && zone != NULL
      && !is_window (row, role, rest, zone))
    return zone;
  g_clear_pointer (&zone, g_time_zone_unref);
  if (rest[0] != '\0')
    fail_time (row, role);
  else
    skein_feature_remark (
        row->feature, SKEIN_IMPORT_SKIPPED,
        _ ("The time zone in “%s” is unknown, or could be several. Write it as UTC+2 or Europe/Warsaw."),
        text != NULL ? text : style->unknown_zone);
  return NULL;
}

/* @date is NULL for the epoch's own. */
static void
set_moment (const SkeinRow *row,
            SkeinRole role,
            const SkeinWrittenDate *date,
            double clock_s,
            GTimeZone *zone,
            double *depart_s)
{
  GDateTime *epoch = row->context->epoch;
  g_autoptr (GDateTime) midnight = NULL, moment = NULL;
  SkeinWrittenDate day = { .year = 0 };

  if (date != NULL)
    day = *date;
  else
    g_date_time_get_ymd (epoch, &day.year, &day.month, &day.day);
  midnight = g_date_time_new_utc (day.year, day.month, day.day, 0, 0, 0);
  if (midnight != NULL)
    moment = skein_moment_to_date_time (
        (SkeinMoment){ .seconds = g_date_time_to_unix (midnight) + clock_s, .offset_s = NAN },
        zone);
  *depart_s = moment != NULL ? skein_number_round (
                  (double)g_date_time_difference (moment, epoch) / G_TIME_SPAN_SECOND, 3)
                             : INFINITY;
  /* A clock of another time zone falls on the day that the epoch has on its own. */
  if (date == NULL && moment != NULL
      && g_date_time_get_utc_offset (moment) != g_date_time_get_utc_offset (epoch))
    {
      double since_midnight_s = g_date_time_get_hour (epoch) * 3600
                                + g_date_time_get_minute (epoch) * 60
                                + g_date_time_get_seconds (epoch);

      *depart_s -= SKEIN_DAY_S * floor ((*depart_s + since_midnight_s) / SKEIN_DAY_S);
    }
  if (fabs (*depart_s) > SKEIN_MAX_TIME_S)
    skein_row_fail (row, role, _ ("“%s” under “%s” is more than 31 years from the epoch."));
}

/* Returns what follows the clock, or NULL if there is none. */
static const char *
scan_clock (const char *text, double *clock_s)
{
  if (!is_hours (text))
    return skein_written_clock_scan (text, clock_s);
  *clock_s = floor (skein_scan_decimal (text)) * 3600
             + round (fmod (skein_scan_decimal (text), 1) * 100) * 60;
  return "";
}

static void
read_moment (const SkeinRow *row, const SkeinTimeStyle *style, const char *time, double *depart_s)
{
  const char *date_cell = skein_row_get (row, SKEIN_ROLE_DATE);
  g_autofree char *day = date_cell != NULL ? skein_text_dup_plain (date_cell) : NULL;
  SkeinRole role = time != NULL ? SKEIN_ROLE_DEPART : SKEIN_ROLE_DATE;
  SkeinWrittenDate date, other;
  const char *after_day = skein_written_date_scan (day, &date),
             *after_own = skein_written_date_scan (time, &other);
  const char *clock = time != NULL ? time : after_day, *rest = "";
  /* A spreadsheet gives a bare time a date before 1901. */
  gboolean has_own_date = after_own != NULL && (other.year < 100 || other.year > 1900);
  g_autoptr (GTimeZone) zone = NULL;
  double clock_s = 0;

  if (after_own != NULL)
    clock = after_own;
  if (has_own_date)
    date = other;
  else if (day != NULL && after_day == NULL)
    {
      skein_row_fail (row, SKEIN_ROLE_DATE,
                      _ ("“%s” under “%s” is not a date. Write it as 2030-04-01."));
      return;
    }
  else if (day == NULL && skein_table_has (row->table, SKEIN_ROLE_DATE))
    skein_feature_remark (row->feature, SKEIN_IMPORT_REPAIRED,
                          _ ("It has no date, so it departs on the epoch’s day."));
  if (clock[0] != '\0' && !g_str_equal (clock, "Z"))
    rest = scan_clock (clock, &clock_s);
  if (rest == NULL)
    {
      fail_time (row, role);
      return;
    }
  if (!skein_import_context_require_epoch (row->context, row->feature))
    return;
  zone = dup_zone (row, role, style, g_str_equal (clock, "Z") ? clock : rest);
  if (zone != NULL && !has_own_date && day == NULL)
    set_moment (row, role, NULL, clock_s, zone, depart_s);
  else if (zone != NULL
           && settle_date (row, has_own_date ? SKEIN_ROLE_DEPART : SKEIN_ROLE_DATE, style, &date))
    set_moment (row, role, &date, clock_s, zone, depart_s);
}

/* Whether @time, such as "90" or "20 min", counts from the epoch. "14.30 h" does not. */
static gboolean
is_count (const SkeinRow *row, const SkeinTimeStyle *style, const char *time)
{
  double seconds;
  const char *rest = skein_written_clock_scan (time, &seconds);

  if (!isnan (skein_scan_decimal (time)))
    return style->numbers != SKEIN_NUMBERS_CLOCK;
  return (rest == NULL || rest[0] != '\0')
         && !isnan (skein_row_scan_measure (row, SKEIN_ROLE_DEPART));
}

void
skein_row_read_departure (const SkeinRow *row, const SkeinTimeStyle *style, double *depart_s)
{
  const char *cell = skein_row_get (row, SKEIN_ROLE_DEPART);
  g_autofree char *time = cell != NULL ? skein_text_dup_plain (cell) : NULL;
  gboolean states_unit = row->table->columns[SKEIN_ROLE_DEPART].states_unit;
  double number = skein_scan_decimal (time);
  /* A count of seconds is never so fine. */
  gboolean is_fine = !states_unit && fabs (number - skein_number_round (number, 3)) > 0;

  if (time == NULL && skein_row_get (row, SKEIN_ROLE_DATE) == NULL)
    return;
  if (time == NULL || !is_count (row, style, time))
    read_moment (row, style, time, depart_s);
  else if (is_fine && (is_serial_date (number) || number < 1))
    skein_row_fail (
        row, SKEIN_ROLE_DEPART,
        _ ("“%s” under “%s” looks like a spreadsheet’s number for a date. Format the column as a date and time."));
  else if (!isnan (number) && style->numbers == SKEIN_NUMBERS_UNCLEAR)
    skein_row_fail (
        row, SKEIN_ROLE_DEPART,
        _ ("“%s” under “%s” may be a time of day or a number of seconds. Say which, or write it as 09:30 or 930 s."));
  else if (skein_row_get (row, SKEIN_ROLE_DATE) != NULL)
    skein_row_fail (row, SKEIN_ROLE_DEPART,
                    _ ("“%s” under “%s” counts from the epoch, so it cannot also have a date."));
  else
    skein_row_read_amount (row, SKEIN_ROLE_DEPART, -SKEIN_MAX_TIME_S, SKEIN_MAX_TIME_S, depart_s);
}
