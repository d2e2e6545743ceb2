#include "config.h"

#include "app/editor/skein-typing.h"

#include "app/settings/skein-units.h"
#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "geo/skein-coordinates.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

#define CLOCK "\\d\\d?:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?(?:\\s*[-+]\\d+\\s*\\pL)?"

static double
get_size (SkeinUnit unit)
{
  return unit == SKEIN_UNIT_LENGTH ? skein_length_unit_m () : unit == SKEIN_UNIT_MINUTES ? 60 : 1;
}

const char *
skein_unit_get_symbol (SkeinUnit unit)
{
  switch (unit)
    {
    case SKEIN_UNIT_LENGTH:
      return skein_length_unit_symbol ();
    case SKEIN_UNIT_SPEED:
      return C_ ("unit", "m/s");
    case SKEIN_UNIT_SECONDS:
      return C_ ("unit", "s");
    case SKEIN_UNIT_MINUTES:
      return C_ ("unit", "min");
    case SKEIN_UNIT_MASS:
      return C_ ("unit", "kg");
    default:
      return "";
    }
}

char *
skein_type_out_number (double value, SkeinUnit unit)
{
  return g_strdup_printf ("%.12g", round (value / get_size (unit) * 100) / 100 + 0.0);
}

/* NAN if @symbol is not one of @unit's kind. */
static double
find_size (const char *symbol, SkeinUnit unit)
{
  static const struct
  {
    const char *symbol;
    SkeinUnit unit;
    double size;
  } known[] = {
    { "m", SKEIN_UNIT_LENGTH, 1 },
    { "km", SKEIN_UNIT_LENGTH, 1000 },
    { "ft", SKEIN_UNIT_LENGTH, SKEIN_FOOT_M },
    { "mi", SKEIN_UNIT_LENGTH, SKEIN_MILE_M },
    { "nm", SKEIN_UNIT_LENGTH, 1852 },
    { "m/s", SKEIN_UNIT_SPEED, 1 },
    { "km/h", SKEIN_UNIT_SPEED, 1 / 3.6 },
    { "kt", SKEIN_UNIT_SPEED, 1852 / 3600.0 },
    { "mph", SKEIN_UNIT_SPEED, 0.44704 },
    { "ft/min", SKEIN_UNIT_SPEED, SKEIN_FOOT_M / 60 },
    { "s", SKEIN_UNIT_SECONDS, 1 },
    { "min", SKEIN_UNIT_SECONDS, 60 },
    { "h", SKEIN_UNIT_SECONDS, 3600 },
    { "kg", SKEIN_UNIT_MASS, 1 },
    { "g", SKEIN_UNIT_MASS, 0.001 },
    { "lb", SKEIN_UNIT_MASS, 0.45359237 },
  };

  if (symbol[0] == '\0' || g_str_equal (symbol, skein_unit_get_symbol (unit)))
    return get_size (unit);
  for (guint k = 0; k < G_N_ELEMENTS (known); k++)
    if (known[k].unit == (unit == SKEIN_UNIT_MINUTES ? SKEIN_UNIT_SECONDS : unit)
        && g_ascii_strcasecmp (known[k].symbol, symbol) == 0)
      return known[k].size;
  return NAN;
}

/* Full-width digits and typographic minus signs become plain ones. */
static char *
dup_plain (const char *text)
{
  g_autofree char *normal = g_utf8_normalize (text, -1, G_NORMALIZE_ALL_COMPOSE);
  GString *plain = g_string_new (normal);

  g_string_replace (plain, "−", "-", 0);
  return g_strstrip (g_string_free (plain, FALSE));
}

/* The groups of @pattern in @text, from 1, with "" for those not used; NULL if it does not match.
 */
static GStrv
split (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS, 0, NULL);
  g_autofree char *plain = dup_plain (text);
  g_autoptr (GMatchInfo) match = NULL;
  GStrv groups;

  if (!g_regex_match (regex, plain, 0, &match))
    return NULL;
  groups = g_new0 (char *, g_regex_get_capture_count (regex) + 2);
  for (int k = 0; k <= g_regex_get_capture_count (regex); k++)
    groups[k] =
        k < g_match_info_get_match_count (match) ? g_match_info_fetch (match, k) : g_strdup ("");
  return groups;
}

static double
to_number (char *digits)
{
  return g_ascii_strtod (g_strdelimit (digits, ",", '.'), NULL);
}

gboolean
skein_typed_number (const char *text,
                    SkeinUnit unit,
                    double min,
                    double max,
                    double *value,
                    GError **error)
{
  g_auto (GStrv) parts = split ("^([-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+))\\s*(\\D*)$", text);
  const char *grouped = localeconv ()->decimal_point[0] == ',' ? "^[-+]?[1-9]\\d?\\d?\\.\\d{3}$"
                                                               : "^[-+]?[1-9]\\d?\\d?,\\d{3}$";
  g_autofree char *low = skein_type_out_number (min, unit),
                  *high = skein_type_out_number (max, unit);
  double number;

  if (parts == NULL)
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("Enter a number."));
  /* Taking 1,500 for one and a half would shrink a zone a thousand times. */
  if (g_regex_match_simple (grouped, parts[1], 0, 0))
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("“%s” can be read in two ways. Leave out any thousands separator."),
                       parts[1]);
  number = to_number (parts[1]) * find_size (parts[2], unit);
  if (isnan (number))
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("“%s” is not a unit for this field."),
                       parts[2]);
  if (unit == SKEIN_UNIT_COUNT && number != floor (number))
    return skein_fail (error, SKEIN_ERROR_INVALID, _ ("Enter a whole number."));
  if (number < min || number > max)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       number < min ? _ ("The least is %s%s%s.") : _ ("The most is %s%s%s."),
                       number < min ? low : high, unit > SKEIN_UNIT_COUNT ? " " : "",
                       skein_unit_get_symbol (unit));
  *value = round (number * 1e6) / 1e6;
  return TRUE;
}

gboolean
skein_typed_clock (const char *text, const SkeinScenario *scenario, double *time_s, GError **error)
{
  g_auto (GStrv) parts = split (
      "^([01]?[0-9]|2[0-4]):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?(?:\\s*([-+][0-9]+)\\s*\\pL)?$",
      text);
  double typed_s;

  if (parts == NULL)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("Enter a time such as 08:30, or 08:30 +1 d for the next day."));
  typed_s = to_number (parts[4]) * 86400 + to_number (parts[1]) * 3600 + to_number (parts[2]) * 60
            + to_number (parts[3]) - skein_epoch_time_of_day_s (scenario);
  if (fabs (typed_s) > SKEIN_MAX_TIME_S)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("That is too far from the scenario’s start."));
  *time_s = typed_s;
  return TRUE;
}

char *
skein_type_out_position (SkeinLonLat position)
{
  return g_strdup_printf ("%.6f %c %.6f %c", fabs (position.lat), position.lat < 0 ? 'S' : 'N',
                          fabs (position.lon), position.lon < 0 ? 'W' : 'E');
}

gboolean
skein_typed_position (const char *text, SkeinLonLat *position, GError **error)
{
  SkeinReading readings[SKEIN_MAX_READINGS];

  if (skein_coordinates_parse (text, readings) == 0)
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("Enter a position such as 38.3 N 140.85 E, or 54S 486900 4239100."));
  *position = readings[0].position;
  return TRUE;
}

char *
skein_type_out_periods (const SkeinScenario *scenario, const GArray *spans)
{
  GString *text = g_string_new (spans != NULL && spans->len == 0 ? _ ("never") : "");

  for (guint k = 0; spans != NULL && k < spans->len; k++)
    {
      SkeinSpan span = g_array_index (spans, SkeinSpan, k);
      g_autofree char *from = skein_show_clock (scenario, span.from),
                      *until = skein_show_clock (scenario, span.until);

      g_string_append_printf (text, "%s%s–%s", k > 0 ? ", " : "", isinf (span.from) ? "" : from,
                              isinf (span.until) ? "" : until);
    }
  return g_string_free (text, FALSE);
}

static gboolean
read_period (const char *text, const SkeinScenario *scenario, SkeinSpan *span, GError **error)
{
  g_auto (GStrv) ends = split ("^(" CLOCK ")?\\s*(?:[-–—~]|to)\\s*(" CLOCK ")?$", text);

  *span = (SkeinSpan){ -INFINITY, INFINITY };
  if (ends == NULL)
    return skein_fail (
        error, SKEIN_ERROR_INVALID,
        _ ("Enter periods such as 08:15-09:00, 10:30- or leave it empty for always."));
  if ((ends[1][0] != '\0' && !skein_typed_clock (ends[1], scenario, &span->from, error))
      || (ends[2][0] != '\0' && !skein_typed_clock (ends[2], scenario, &span->until, error)))
    return FALSE;
  return span->from < span->until
         || skein_fail (error, SKEIN_ERROR_INVALID,
                        _ ("A period must end after it begins. For the next day, add +1 d."));
}

gboolean
skein_typed_periods (const char *text,
                     const SkeinScenario *scenario,
                     GArray **spans,
                     GError **error)
{
  g_autofree char *plain = dup_plain (text);
  g_auto (GStrv) periods =
      g_strsplit_set (g_ascii_strcasecmp (plain, _ ("never")) == 0 ? "" : plain, ",;", -1);
  g_autoptr (GArray) read =
      plain[0] != '\0' ? g_array_new (FALSE, FALSE, sizeof (SkeinSpan)) : NULL;

  for (guint k = 0; periods[k] != NULL; k++)
    {
      SkeinSpan span;

      if (!read_period (periods[k], scenario, &span, error))
        return FALSE;
      g_array_append_val (read, span);
    }
  g_clear_pointer (spans, g_array_unref);
  *spans = g_steal_pointer (&read);
  return TRUE;
}

char *
skein_typed_epoch (const char *text, const SkeinScenario *scenario, GError **error)
{
  g_auto (GStrv) parts = split (
      "^(\\d{4}-\\d\\d-\\d\\d)[T ]+(\\d?)(\\d:\\d\\d)(:\\d\\d)?\\s*(Z|[-+]\\d\\d(?::?\\d\\d)?)?$",
      text);
  g_autoptr (GDateTime) former = skein_scenario_dup_epoch (scenario);
  g_autoptr (GTimeZone) local = g_time_zone_new_local ();
  g_autoptr (GDateTime) epoch = NULL;
  g_autofree char *iso = NULL;

  if (parts != NULL)
    {
      iso = g_strconcat (parts[1], "T", parts[2][0] != '\0' ? parts[2] : "0", parts[3],
                         parts[4][0] != '\0' ? parts[4] : ":00", parts[5], NULL);
      epoch = g_date_time_new_from_iso8601 (iso, former != NULL ? g_date_time_get_timezone (former)
                                                                : local);
    }
  if (epoch == NULL || g_date_time_get_year (epoch) < 1000)
    {
      skein_fail (error, SKEIN_ERROR_INVALID,
                  _ ("Enter a date and time such as 2030-04-01 08:00 +09:00."));
      return NULL;
    }
  return g_date_time_format (epoch, "%Y-%m-%dT%H:%M:%S%:z");
}
