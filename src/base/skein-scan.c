/* Reads numbers, units and angles. Digits always go through g_ascii_strtod(), so a result never
 * depends on the locale. A new unit is one line in the table. */

#include "config.h"

#include "base/skein-scan.h"

#include "base/skein-error.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>

#define DECIMAL "([0-9]+(?:[.,][0-9]*)?)"

static const struct
{
  const char *symbols; /* in lower case */
  SkeinDimension dimension;
  double size;
} units[] = {
  { "m mt mtr meter meters metre metres", SKEIN_DIMENSION_LENGTH, 1 },
  { "km", SKEIN_DIMENSION_LENGTH, 1000 },
  { "f ft feet foot '", SKEIN_DIMENSION_LENGTH, SKEIN_FOOT_M },
  { "mi", SKEIN_DIMENSION_LENGTH, SKEIN_MILE_M },
  { "nm", SKEIN_DIMENSION_LENGTH, SKEIN_NAUTICAL_MILE_M },
  { "m/s mps", SKEIN_DIMENSION_SPEED, 1 },
  { "km/h kmh kph", SKEIN_DIMENSION_SPEED, 1000 / 3600.0 },
  { "kt kts kn knots", SKEIN_DIMENSION_SPEED, SKEIN_NAUTICAL_MILE_M / 3600 },
  { "mph", SKEIN_DIMENSION_SPEED, SKEIN_MILE_M / 3600 },
  { "ft/min fpm", SKEIN_DIMENSION_SPEED, SKEIN_FOOT_M / 60 },
  { "s sec secs seconds", SKEIN_DIMENSION_DURATION, 1 },
  { "min mins minutes", SKEIN_DIMENSION_DURATION, 60 },
  { "h hours", SKEIN_DIMENSION_DURATION, 3600 },
  { "kg", SKEIN_DIMENSION_MASS, 1 },
  { "g", SKEIN_DIMENSION_MASS, 0.001 },
  { "lb lbs", SKEIN_DIMENSION_MASS, 0.45359237 },
};

double
skein_scan_number (const char *text)
{
  char *end;
  double value;

  /* strtod() would also take hexadecimal. */
  if (text == NULL || strpbrk (text, "xX") != NULL)
    return NAN;
  value = g_ascii_strtod (text, &end);
  return end != text && end[strspn (end, " \t\r\n")] == '\0' && isfinite (value) ? value : NAN;
}

double
skein_scan_decimal (const char *text)
{
  g_autofree char *dotted = g_strdup (text);

  return dotted != NULL ? skein_scan_number (g_strdelimit (dotted, ",", '.')) : NAN;
}

double
skein_scan_group (const GMatchInfo *match, int group, double fallback)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text != NULL && text[0] != '\0' ? g_ascii_strtod (g_strdelimit (text, ",", '.'), NULL)
                                         : fallback;
}

double
skein_scan_unit (const char *symbol, SkeinDimension dimension)
{
  g_autofree char *lower = NULL;

  g_return_val_if_fail (symbol != NULL, NAN);

  lower = g_ascii_strdown (symbol, -1);
  for (guint k = 0; k < G_N_ELEMENTS (units); k++)
    if (units[k].dimension == dimension && skein_text_is_among (lower, units[k].symbols))
      return units[k].size;
  return NAN;
}

/* Whether the mark in @digits could be the locale's separator of thousands. Taking 1,500 for one
 * and a half would shrink a zone a thousand times. */
static gboolean
is_ambiguous (const char *digits)
{
  static GRegex *regex;
  g_autoptr (GMatchInfo) match =
      skein_text_match (&regex, "^[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}$", digits);
  char decimal_mark = localeconv ()->decimal_point[0] == ',' ? ',' : '.';

  return match != NULL && skein_text_get_initial (match, 1) != decimal_mark;
}

gboolean
skein_scan_quantity (const char *text, SkeinFieldUnit unit, double *value, GError **error)
{
  static GRegex *regex;
  g_autofree char *plain = NULL, *digits = NULL, *symbol = NULL;
  g_autoptr (GMatchInfo) match = NULL;
  double size = unit.size;

  g_return_val_if_fail (text != NULL && value != NULL && unit.size > 0, FALSE);

  plain = skein_text_dup_plain (text);
  match = skein_text_match (&regex, "^([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+))\\s*(\\D*)$", plain);
  digits = match != NULL ? g_match_info_fetch (match, 1) : NULL;
  if (isnan (skein_scan_decimal (digits)))
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("Enter a number."));
  if (is_ambiguous (digits))
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("“%s” can be read in two ways. Leave out any thousands separator."),
                       digits);
  symbol = g_match_info_fetch (match, 2);
  if (symbol[0] != '\0' && g_strcmp0 (symbol, unit.symbol) != 0)
    size = skein_scan_unit (symbol, unit.dimension);
  if (isnan (size))
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("“%s” is not a unit for this field."),
                       symbol);
  *value = skein_scan_decimal (digits) * size;
  return TRUE;
}

/* Sets the degrees, minutes and seconds, if the number in @group has the digits for more than the
 * first. */
static void
split_compact (const GMatchInfo *match, int group, gsize degree_digits, double *parts[3])
{
  g_autofree char *text = g_match_info_fetch (match, group);
  gsize n_digits = strspn (text, "0123456789");
  double number = *parts[0];

  if (n_digits == degree_digits + 4)
    {
      *parts[2] = fmod (number, 100);
      number = floor (number / 100);
    }
  else if (n_digits != degree_digits + 2)
    return;
  *parts[1] = fmod (number, 100);
  *parts[0] = floor (number / 100);
}

double
skein_scan_angle (const char *text, const char *hemispheres)
{
  enum
  {
    LETTER_BEFORE = 1,
    SIGN,
    DEGREES,
    MINUTES,
    SECONDS,
    LETTER_AFTER
  };
  static GRegex *regex;
  g_autoptr (GMatchInfo) match = NULL;
  double degrees = skein_scan_number (text), minutes, seconds;
  char letter, sign;

  g_return_val_if_fail (hemispheres != NULL && strlen (hemispheres) == 2, NAN);

  if (!isnan (degrees))
    return degrees;
  match = skein_text_match (&regex,
                            "^\\s*([NSEW]?)\\s*([-−–+]?)\\s*" DECIMAL "(?:[\\s:°º]+" DECIMAL
                            "(?:[\\s:'′’]+" DECIMAL ")?)?[\\s°º'′’\"″”]*([NSEW]?)\\s*$",
                            text);
  if (match == NULL)
    return NAN;
  letter = skein_text_get_initial (match, LETTER_BEFORE);
  if (letter == '\0')
    letter = skein_text_get_initial (match, LETTER_AFTER);
  sign = skein_text_get_initial (match, SIGN);
  degrees = skein_scan_group (match, DEGREES, 0);
  minutes = skein_scan_group (match, MINUTES, 0);
  seconds = skein_scan_group (match, SECONDS, 0);
  /* Run together, as 520030N or 02101E, they have the widths that aviation gives them. */
  if (letter != '\0' && minutes == 0)
    split_compact (match, DEGREES, hemispheres[0] == 'N' ? 2 : 3,
                   (double *[]){ &degrees, &minutes, &seconds });
  /* Rounding leaves 60 seconds in many published files. */
  if (strchr (hemispheres, letter) == NULL || minutes > 60 || seconds > 60
      || (degrees != floor (degrees) && minutes > 0))
    return NAN;
  degrees += minutes / 60 + seconds / 3600;
  return (sign != '\0' && sign != '+') || letter == hemispheres[1] ? -degrees : degrees;
}
