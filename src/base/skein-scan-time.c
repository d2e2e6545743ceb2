/* Reads clocks, dates and periods. Dates with the month or the day first and slashes between are
 * refused, since nothing says which of the two it is. */

#include "base/skein-scan.h"

#include <math.h>

#define DAY_CLOCK "\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?:\\s*[-+]\\d+\\s*\\pL)?"

gboolean
skein_scan_clock (const char *text, SkeinMoment *moment)
{
  enum
  {
    HOURS = 1,
    MINUTES,
    SECONDS,
    HALF_DAY,
    UTC,
    OFFSET_SIGN,
    OFFSET_HOURS,
    OFFSET_MINUTES
  };
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex,
      "^\\s*([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?\\s*([AP]M)?"
      "\\s*(Z|UTC|GMT)?(?:([-+])([01][0-9])(?::?([0-5][0-9]))?)?\\s*$",
      text);
  double hours, offset_s;

  if (match == NULL)
    return FALSE;
  hours = skein_scan_group (match, HOURS, 0);
  if (skein_text_get_initial (match, HALF_DAY) != '\0')
    hours = fmod (hours, 12) + (skein_text_get_initial (match, HALF_DAY) == 'P' ? 12 : 0);
  offset_s =
      skein_scan_group (match, OFFSET_HOURS, skein_text_get_initial (match, UTC) != '\0' ? 0 : NAN)
          * 3600
      + skein_scan_group (match, OFFSET_MINUTES, 0) * 60;
  *moment = (SkeinMoment){
    .seconds = hours * 3600 + skein_scan_group (match, MINUTES, 0) * 60
               + skein_scan_group (match, SECONDS, 0),
    .offset_s = skein_text_get_initial (match, OFFSET_SIGN) == '-' ? -offset_s : offset_s,
  };
  return moment->seconds <= SKEIN_DAY_S;
}

gboolean
skein_scan_date (const char *text, SkeinMoment *moment)
{
  enum
  {
    YEAR = 1,
    MONTH,
    DAY,
    DOTTED_DAY,
    DOTTED_MONTH,
    DOTTED_YEAR,
    CLOCK
  };
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex,
                        "^\\s*(?:([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})"
                        "|([0-9]{1,2})\\.([0-9]{1,2})\\.([0-9]{4}))(?:[T ](.+?)|Z)?\\s*$",
                        text);
  g_autoptr (GDateTime) date = NULL;
  g_autofree char *clock = NULL;

  if (match == NULL)
    return FALSE;
  date = g_date_time_new_utc (
      skein_scan_group (match, YEAR, skein_scan_group (match, DOTTED_YEAR, 0)),
      skein_scan_group (match, MONTH, skein_scan_group (match, DOTTED_MONTH, 0)),
      skein_scan_group (match, DAY, skein_scan_group (match, DOTTED_DAY, 0)), 0, 0, 0);
  clock = g_match_info_fetch (match, CLOCK);
  *moment = (SkeinMoment){ .offset_s = NAN, .is_whole_day = TRUE };
  if (date == NULL || (clock != NULL && clock[0] != '\0' && !skein_scan_clock (clock, moment)))
    return FALSE;
  moment->seconds += g_date_time_to_unix (date);
  return TRUE;
}

GDateTime *
skein_moment_to_date_time (SkeinMoment moment, GTimeZone *zone)
{
  g_autoptr (GDateTime) wall = g_date_time_new_from_unix_utc ((gint64)floor (moment.seconds));
  g_autoptr (GTimeZone) stated = NULL;

  g_return_val_if_fail (zone != NULL, NULL);

  if (wall == NULL)
    return NULL;
  if (!isnan (moment.offset_s))
    stated = g_time_zone_new_offset ((gint32)moment.offset_s);
  return g_date_time_new (stated != NULL ? stated : zone, g_date_time_get_year (wall),
                          g_date_time_get_month (wall), g_date_time_get_day_of_month (wall),
                          g_date_time_get_hour (wall), g_date_time_get_minute (wall),
                          g_date_time_get_second (wall)
                              + (moment.seconds - floor (moment.seconds)));
}

double
skein_scan_day_clock_s (const char *text)
{
  static GRegex *regex;
  g_autofree char *plain = skein_text_dup_plain (text), *clock = NULL;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^(.*?)(?:([-+][0-9]+)\\s*\\pL)?$", plain);
  SkeinMoment moment;

  if (match == NULL)
    return NAN;
  clock = g_match_info_fetch (match, 1);
  if (!skein_scan_clock (clock, &moment) || !isnan (moment.offset_s))
    return NAN;
  return skein_scan_group (match, 2, 0) * SKEIN_DAY_S + moment.seconds;
}

static double
scan_end_s (const GMatchInfo *match, int group, double open_s)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text != NULL && text[0] != '\0' ? skein_scan_day_clock_s (text) : open_s;
}

gboolean
skein_scan_period (const char *text, double *from_s, double *until_s)
{
  static GRegex *regex;
  g_autofree char *plain = skein_text_dup_plain (text);
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^(" DAY_CLOCK ")?\\s*(?:[-–—~]|to)\\s*(" DAY_CLOCK ")?$", plain);

  if (match == NULL)
    return FALSE;
  *from_s = scan_end_s (match, 1, -INFINITY);
  *until_s = scan_end_s (match, 2, INFINITY);
  return !isnan (*from_s) && !isnan (*until_s);
}
