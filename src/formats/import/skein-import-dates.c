/* Each form of a date or a clock is one regular expression. Which of two numbers is the day, and
 * whether 930 is a clock at all, is left to skein-import-departures.c, which sees the whole column.
 */

#include "formats/import/skein-import-dates.h"

#include "base/skein-scan.h"

#include <math.h>

#define WEEKDAY "^(?:(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\\.?,? +)?"
#define ORDINAL "(?:st|nd|rd|th|er|\\.)?"
#define YEAR "(?<y>[0-9]{4}|[0-9]{2}(?![0-9]|[:.h][0-9]))"

/* In English, German, French, Spanish, Italian and Dutch, without accents. */
static const char *const months[] = {
  "jan january januar janv janvier ene enero gen gennaio januari",
  "feb february februar fev fevr fevrier febrero febbraio februari",
  "mar march marz mrz mars marzo mrt maart",
  "apr april avr avril abr abril aprile",
  "may mai mayo mag maggio mei",
  "jun june juni juin junio giu giugno",
  "jul july juli juil juillet julio lug luglio",
  "aug august aout ago agosto augustus",
  "sep sept september septembre septiembre set settembre",
  "oct october okt oktober octobre octubre ott ottobre",
  "nov november novembre noviembre",
  "dec december dez dezember decembre dic diciembre dicembre",
};

/* 0 if it is none. */
static int
scan_month (const char *text)
{
  g_auto (GStrv) words = skein_text_dup_words (text);

  if (g_ascii_isdigit (text[0]))
    return (int)skein_scan_number (text);
  for (guint k = 0; k < G_N_ELEMENTS (months); k++)
    if (skein_text_is_among (words[0], months[k]))
      return (int)k + 1;
  return 0;
}

/* @fallback if the group is empty. */
static double
get_number (const GMatchInfo *match, const char *name, double fallback)
{
  return skein_scan_group (match, g_regex_get_string_number (g_match_info_get_regex (match), name),
                           fallback);
}

static const char *
get_rest (const GMatchInfo *match, const char *text)
{
  int end = 0;

  g_match_info_fetch_pos (match, 0, NULL, &end);
  return text + end;
}

const char *
skein_written_date_scan (const char *text, SkeinWrittenDate *date)
{
  static struct
  {
    const char *pattern;
    gboolean may_be_swapped, is_dotted;
    GRegex *regex;
  } forms[] = {
    { WEEKDAY
      "(?<y>[0-9]{4})[-/.年 ](?<m>[0-9]{1,2}|\\pL{3,})[-/.月 ](?<d>[0-9]{1,2})(?![0-9])日?" },
    { "^(?<y>20[0-9]{2})(?<m>[01][0-9])(?<d>[0-3][0-9])(?![0-9.,])" },
    { WEEKDAY "(?<d>[0-9]{1,2})" ORDINAL
              "[-/ ]*(?:de |of )?(?<m>\\pL{3,})\\.?[-/, ]*(?:de )?" YEAR },
    { WEEKDAY "(?<m>\\pL{3,})\\.?[- ](?<d>[0-9]{1,2})" ORDINAL "[-, ]+" YEAR },
    { WEEKDAY "(?<d>[0-9]{1,2})\\. ?(?<m>[0-9]{1,2})\\. ?" YEAR, TRUE, TRUE },
    { WEEKDAY "(?<d>[0-9]{1,2})[-/](?<m>[0-9]{1,2})[-/]" YEAR, TRUE },
  };

  for (guint k = 0; k < G_N_ELEMENTS (forms); k++)
    {
      g_autoptr (GMatchInfo) match = skein_text_match (&forms[k].regex, forms[k].pattern, text);
      g_autofree char *month = match != NULL ? g_match_info_fetch_named (match, "m") : NULL;
      const char *rest;

      if (match == NULL || scan_month (month) == 0)
        continue;
      *date = (SkeinWrittenDate){ .year = (int)get_number (match, "y", 0),
                                  .month = scan_month (month),
                                  .day = (int)get_number (match, "d", 0),
                                  .may_be_swapped = forms[k].may_be_swapped,
                                  .is_dotted = forms[k].is_dotted };
      rest = get_rest (match, text);
      rest += strspn (rest, "T,_ ");
      return g_str_has_prefix (rest, "at ") ? rest + strlen ("at ") : rest;
    }
  return NULL;
}

const char *
skein_written_clock_scan (const char *text, double *seconds)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_text_match (
      &regex,
      "^(?<h>[0-9]{1,2})(?:[:.,h時]?(?<m>[0-5][0-9])分?(?::(?<s>[0-5][0-9](?:[.,][0-9]+)?))?|h|時|(?= ?(?:[ap]\\.?m|uhr)))"
      "(?![0-9]|[:.,][0-9]) ?(?:(?<half>[ap])\\.?m\\b\\.?|(?:h|hrs?|uhr)\\b)? *",
      text);
  g_autofree char *half = match != NULL ? g_match_info_fetch_named (match, "half") : NULL;
  double hours;

  if (match == NULL)
    return NULL;
  hours = get_number (match, "h", 0);
  if (half != NULL && half[0] != '\0')
    hours = hours > 12 ? NAN : fmod (hours, 12) + (g_ascii_tolower (half[0]) == 'p' ? 12 : 0);
  *seconds = hours * 3600 + get_number (match, "m", 0) * 60 + get_number (match, "s", 0);
  return *seconds <= SKEIN_DAY_S ? get_rest (match, text) : NULL;
}

/* Those that name one offset only: CST, IST and BST do not. */
static GTimeZone *
new_abbreviated_zone (const char *name)
{
  static const struct
  {
    const char *names;
    int hours;
  } zones[] = {
    { "WET", 0 },      { "CET MEZ WEST", 1 }, { "CEST MESZ EET SAST CAT", 2 },
    { "EEST EAT", 3 }, { "SGT HKT AWST", 8 }, { "JST KST", 9 },
    { "AEST", 10 },    { "AEDT", 11 },        { "NZST", 12 },
    { "NZDT", 13 },    { "EDT", -4 },         { "EST", -5 },
    { "MDT", -6 },     { "MST PDT", -7 },     { "PST", -8 },
    { "HST", -10 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (zones); k++)
    if (skein_text_is_among (name, zones[k].names))
      return g_time_zone_new_offset (zones[k].hours * 3600);
  return NULL;
}

gboolean
skein_written_zone_find (const char *text, GTimeZone **zone)
{
  static GRegex *offset_regex, *name_regex;
  g_autoptr (GMatchInfo) offset = skein_text_match (
      &offset_regex,
      "(?:(?<![a-z])(?:UTC|GMT|Z|Zulu)(?![a-z]) ?|(?:^|[ (])(?=[-+][01]?[0-9]))(?:([-+]) ?([01]?[0-9])(?::?([0-5][0-9]))?(?![0-9]))?",
      text);
  g_autoptr (GMatchInfo) named = skein_text_match (
      &name_regex,
      "(?-i)(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)(?:/[-A-Za-z_]+)+|(?<![A-Za-z])(?:[A-Z]{1,2}[SD]T|[CEW]ET|SGT|HKT|[CEW]AT|MES?Z)(?![A-Za-z])",
      text);
  g_autofree char *name = named != NULL ? g_match_info_fetch (named, 0) : NULL;

  *zone = NULL;
  if (offset != NULL)
    *zone = g_time_zone_new_offset (
        (skein_text_get_initial (offset, 1) == '-' ? -1 : 1)
        * (int)(skein_scan_group (offset, 2, 0) * 3600 + skein_scan_group (offset, 3, 0) * 60));
  else if (name != NULL)
    *zone = strchr (name, '/') != NULL ? g_time_zone_new_identifier (name)
                                       : new_abbreviated_zone (name);
  return *zone != NULL || name == NULL;
}
