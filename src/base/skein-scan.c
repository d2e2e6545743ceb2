#include "base/skein-scan.h"

#include <math.h>

char *
skein_text_shorten (char *text)
{
  if (text != NULL && strnlen (text, SKEIN_MAX_TEXT_BYTES + 1) > SKEIN_MAX_TEXT_BYTES)
    memcpy (g_utf8_prev_char (text + SKEIN_MAX_TEXT_BYTES - 2), "…", sizeof "…");
  return text;
}

char *
skein_text_dup_short (const char *text)
{
  return text != NULL
             ? skein_text_shorten (g_strndup (text, strnlen (text, SKEIN_MAX_TEXT_BYTES + 1)))
             : NULL;
}

char *
skein_text_unify_spaces (char *text)
{
  char *out = text;

  for (const char *c = text; *c != '\0'; out++)
    {
      gsize length = strncmp (c, "\u00a0", 2) == 0 ? 2 : strncmp (c, "\u202f", 3) == 0 ? 3 : 1;

      *out = length > 1 ? ' ' : *c;
      c += length;
    }
  *out = '\0';
  return text;
}

GMatchInfo *
skein_scan_search (GRegex **cache, const char *pattern, const char *text)
{
  g_autoptr (GMatchInfo) match = NULL;

  if (g_once_init_enter (cache))
    g_once_init_leave (cache, g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL));
  return text != NULL && g_regex_match (*cache, text, 0, &match) ? g_steal_pointer (&match) : NULL;
}

GMatchInfo *
skein_scan_match (GRegex **cache, const char *pattern, const char *text)
{
  return text != NULL && strnlen (text, SKEIN_MAX_TEXT_BYTES + 1) <= SKEIN_MAX_TEXT_BYTES
             ? skein_scan_search (cache, pattern, text)
             : NULL;
}

double
skein_scan_group (const GMatchInfo *match, int group, double fallback)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text != NULL && text[0] != '\0' ? g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL)
                                         : fallback;
}

static char
get_letter (const GMatchInfo *match, int group)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text != NULL ? g_ascii_toupper (text[0]) : '\0';
}

double
skein_scan_number (const char *text)
{
  char *end;
  double value;

  if (text == NULL || strpbrk (text, "xX") != NULL)
    return NAN;
  value = g_ascii_strtod (text, &end);
  return end != text && end[strspn (end, " \t\r\n")] == '\0' && isfinite (value) ? value : NAN;
}

#define METRES "M MT MTR METER METERS METRE METRES"
#define FEET "F FT FEET FOOT"
#define DECIMAL "([0-9]+(?:[.,][0-9]*)?)"

double
skein_scan_angle (const char *text, const char *hemispheres)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = NULL;
  double degrees = skein_scan_number (text), minutes, seconds;
  char letter, sign;

  if (!isnan (degrees))
    return degrees;
  match = skein_scan_match (&regex,
                            "^\\s*([NSEW]?)\\s*([-−–+]?)\\s*" DECIMAL "(?:[\\s:°º]+" DECIMAL
                            "(?:[\\s:'′’]+" DECIMAL ")?)?[\\s°º'′’\"″”]*([NSEW]?)\\s*$",
                            text);
  if (match == NULL)
    return NAN;
  letter = get_letter (match, 1) != '\0' ? get_letter (match, 1) : get_letter (match, 6);
  sign = get_letter (match, 2);
  degrees = skein_scan_group (match, 3, 0);
  minutes = skein_scan_group (match, 4, 0);
  seconds = skein_scan_group (match, 5, 0);
  /* Rounding leaves 60 seconds in many published files. */
  if (strchr (hemispheres, letter) == NULL || minutes > 60 || seconds > 60
      || (degrees != floor (degrees) && minutes > 0))
    return NAN;
  degrees += minutes / 60 + seconds / 3600;
  return (sign != '\0' && sign != '+') || letter == hemispheres[1] ? -degrees : degrees;
}

gboolean
skein_scan_clock (const char *text, SkeinMoment *moment)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_scan_match (
      &regex,
      "^\\s*([0-9]{1,2}):([0-5][0-9])(?::([0-6][0-9](?:[.,][0-9]+)?))?\\s*([AP]M)?\\s*(Z|UTC|GMT)?(?:([-+])([01][0-9])(?::?([0-5][0-9]))?)?\\s*$",
      text);
  double hours;

  if (match == NULL)
    return FALSE;
  hours = skein_scan_group (match, 1, 0);
  if (get_letter (match, 4) != '\0')
    hours = fmod (hours, 12) + (get_letter (match, 4) == 'P' ? 12 : 0);
  *moment = (SkeinMoment){ hours * 3600 + skein_scan_group (match, 2, 0) * 60
                           + skein_scan_group (match, 3, 0) };
  moment->offset_s = (skein_scan_group (match, 7, get_letter (match, 5) != '\0' ? 0 : NAN) * 3600
                      + skein_scan_group (match, 8, 0) * 60)
                     * (get_letter (match, 6) == '-' ? -1 : 1);
  return moment->seconds <= SKEIN_DAY_S;
}

gboolean
skein_scan_date (const char *text, SkeinMoment *moment)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = skein_scan_match (
      &regex,
      "^\\s*(?:([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})|([0-9]{1,2})\\.([0-9]{1,2})\\.([0-9]{4}))(?:[T ](.+?)|Z)?\\s*$",
      text);
  g_autoptr (GDateTime) date = NULL;
  g_autofree char *clock = NULL;

  if (match == NULL)
    return FALSE;
  date = g_date_time_new_utc (skein_scan_group (match, 1, skein_scan_group (match, 6, 0)),
                              skein_scan_group (match, 2, skein_scan_group (match, 5, 0)),
                              skein_scan_group (match, 3, skein_scan_group (match, 4, 0)), 0, 0, 0);
  clock = g_match_info_fetch (match, 7);
  *moment = (SkeinMoment){ 0, NAN, TRUE };
  if (date == NULL || (clock != NULL && clock[0] != '\0' && !skein_scan_clock (clock, moment)))
    return FALSE;
  moment->seconds += g_date_time_to_unix (date);
  return TRUE;
}

gboolean
skein_scan_is_among (const char *word, const char *list)
{
  gsize length = word != NULL ? strlen (word) : 0;

  for (const char *at = list; length > 0 && (at = strstr (at, word)) != NULL; at++)
    if ((at == list || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
      return TRUE;
  return FALSE;
}

static gboolean
apply_height_word (const char *word, SkeinStatedHeight *height)
{
  static const struct
  {
    const char *words;
    SkeinStatedHeight meaning;
  } table[] = {
    { METRES, { NAN, 1 } },
    { FEET, { NAN, SKEIN_FOOT_M } },
    { "FL", { NAN, 100 * SKEIN_FOOT_M, SKEIN_DATUM_PRESSURE } },
    { "STD", { NAN, 0, SKEIN_DATUM_PRESSURE } },
    { "GND AGL SFC ASFC AGND GROUND SURFACE", { NAN, 0, SKEIN_DATUM_GROUND } },
    { "MSL AMSL ASL ALT QNH SEA", { NAN, 0, SKEIN_DATUM_SEA } },
    { "WGS W84 HAE ELLIPSOID", { NAN, 0, SKEIN_DATUM_ELLIPSOID } },
    { "UNL UNLIM UNLTD UNLIMITED", { INFINITY } },
    { "ABOVE MEAN LEVEL", { NAN } },
  };

  for (guint k = 0; k < G_N_ELEMENTS (table); k++)
    if (skein_scan_is_among (word, table[k].words))
      {
        SkeinStatedHeight meaning = table[k].meaning;

        height->value = isnan (meaning.value) ? height->value : meaning.value;
        height->unit_m = height->unit_m == 0 ? meaning.unit_m : height->unit_m;
        height->datum = height->datum == SKEIN_DATUM_UNSTATED ? meaning.datum : height->datum;
        return TRUE;
      }
  /* Such as FTMSL and MAGL. */
  for (guint k = 2; k >= 1; k--)
    if (strlen (word) > k + 2 && strncmp (word, k == 2 ? "FT" : "M", k) == 0 && strlen (word) < 8)
      return apply_height_word (word + k, height)
             && apply_height_word (k == 2 ? "FT" : "M", height);
  return FALSE;
}

/* Digits in groups of three are thousands, as in 2,500 or 2'500; any other comma is decimal. */
static const char *
scan_height_number (const char *c, double *value)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  if (*c == '-')
    g_string_append_c (digits, *c++);
  for (;; c++)
    if (g_ascii_isdigit (*c) || *c == '.')
      g_string_append_c (digits, *c);
    else if (*c != '\0' && strchr (",' ", *c) != NULL && strspn (c + 1, "0123456789") == 3)
      continue;
    else if (*c == ',' && g_ascii_isdigit (c[1]))
      g_string_append_c (digits, '.');
    else
      break;
  *value = skein_scan_number (digits->str);
  return c;
}

gboolean
skein_scan_height (const char *text, SkeinStatedHeight *height)
{
  g_autofree char *capitals = skein_text_unify_spaces (g_ascii_strup (text, -1));

  *height = (SkeinStatedHeight){ NAN };
  for (const char *c = capitals; *c != '\0';)
    if (g_ascii_isdigit (*c) || (*c == '-' && g_ascii_isdigit (c[1])))
      {
        if (!isnan (height->value))
          return FALSE;
        c = scan_height_number (c, &height->value);
        if (isnan (height->value))
          return FALSE;
      }
    else if (g_ascii_isalpha (*c))
      {
        g_autofree char *word = g_strndup (c, strspn (c, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"));

        c += strlen (word);
        if (g_str_equal (word, "WGS"))
          c += strspn (c, " -84");
        if (!apply_height_word (word, height))
          return FALSE;
      }
    else if (*c == '\'')
      c += apply_height_word ("FT", height);
    else if (strchr (" \t()_.", *c++) == NULL)
      return FALSE;
  if (isnan (height->value) && height->datum == SKEIN_DATUM_GROUND)
    height->value = 0;
  return !isnan (height->value);
}

double
skein_scan_length_m (const char *text)
{
  g_autofree char *capitals = g_strstrip (skein_text_unify_spaces (g_ascii_strup (text, -1)));
  double value = skein_scan_number (text);
  const char *unit;

  if (!isnan (value))
    return value;
  unit = scan_height_number (capitals, &value);
  unit += strspn (unit, " ");
  if (*unit == '\0' || skein_scan_is_among (unit, METRES))
    return value;
  if (skein_scan_is_among (unit, FEET " '"))
    return value * SKEIN_FOOT_M;
  return value
         * (g_str_equal (unit, "KM")   ? 1000
            : g_str_equal (unit, "NM") ? SKEIN_NAUTICAL_MILE_M
                                       : NAN);
}

GStrv
skein_scan_words (const char *name)
{
  g_autofree char *plain = g_utf8_normalize (name, -1, G_NORMALIZE_NFKD);
  g_autoptr (GString) words = g_string_new (NULL);
  gunichar previous = ' ';

  for (const char *c = plain != NULL ? plain : ""; *c != '\0'; c = g_utf8_next_char (c))
    {
      gunichar letter = g_utf8_get_char (c);

      if (g_unichar_ismark (letter))
        continue;
      if (g_unichar_isalnum (letter))
        {
          if (words->len > 0
              && (!g_unichar_isalnum (previous)
                  || (g_unichar_islower (previous) && g_unichar_isupper (letter))))
            g_string_append_c (words, ' ');
          g_string_append_unichar (words, g_unichar_tolower (letter));
        }
      previous = letter;
    }
  return g_strsplit (words->str, " ", -1);
}
