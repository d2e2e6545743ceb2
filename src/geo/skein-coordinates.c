/* Reads a typed position, trying UTM first and then a pair of angles. The numbers of a pair may be
 * parted by anything, so it is cut into tokens, and a hemisphere's letter, a comma or a second
 * degree sign shows where the second angle begins. Failing those, each angle gets half. */

#include "geo/skein-coordinates.h"

#include "base/skein-scan.h"
#include "geo/skein-projection.h"

#define UTM_SCALE 0.9996
#define UTM_FALSE_EASTING_M 500e3
#define UTM_FALSE_NORTHING_M 10000e3
#define BANDS "CDEFGHJKLMNPQRSTUVWX"
#define BAND_SLACK_DEG 0.5
#define MAX_NUMBERS 6

#define DECIMAL "(?:[.,]\\d+)?"
#define GAP "[\\s,;:()]*"
#define UTM_ZONE "(?:UTM)?\\s*(?:ZONE)?\\s*(\\d\\d?)\\s*([C-HJ-NP-X])"
#define UTM_PAIR                                                                                   \
  "(\\d{6}(?:[.,]\\d{1,3}(?!\\d))?)\\s*M?\\s*E?[\\s,;]+(\\d{1,8}" DECIMAL ")\\s*M?\\s*N?"

static SkeinProjection
utm_projection (int zone)
{
  return skein_projection_at ((SkeinLonLat){ zone * 6 - 183, 0 });
}

static SkeinLonLat
from_utm (int zone, double easting_m, double northing_m, gboolean south)
{
  SkeinProjection projection = utm_projection (zone);

  return skein_unproject (
      &projection, (SkeinVec2){ (easting_m - UTM_FALSE_EASTING_M) / UTM_SCALE,
                                (northing_m - (south ? UTM_FALSE_NORTHING_M : 0)) / UTM_SCALE });
}

char *
skein_coordinates_dup_utm (SkeinLonLat position)
{
  int zone = MIN ((int)floor ((position.lon + 180) / 6) + 1, 60);
  SkeinProjection projection;
  SkeinVec2 point;

  if (position.lat < -80 || position.lat > 84)
    return NULL;
  /* The grid's exceptions: south-west Norway, and Svalbard. */
  if (position.lat >= 56 && position.lat < 64 && position.lon >= 3 && zone == 31)
    zone = 32;
  if (position.lat >= 72 && position.lon >= 0 && position.lon < 42)
    zone = 31 + 2 * (int)((position.lon + 3) / 12);
  projection = utm_projection (zone);
  point = skein_project (&projection, position);
  return g_strdup_printf ("%d%c %.0f %.0f", zone, BANDS[MIN ((int)((position.lat + 80) / 8), 19)],
                          point.x * UTM_SCALE + UTM_FALSE_EASTING_M,
                          point.y * UTM_SCALE + (position.lat < 0 ? UTM_FALSE_NORTHING_M : 0));
}

/* The letter is a latitude band or a hemisphere, and people use both. An S can be either, on
 * opposite sides of the equator, so then there are two readings. */
static guint
read_utm (int zone, char letter, double easting_m, double northing_m, SkeinReading *readings)
{
  double band_south_deg = -80 + 8 * (double)(strchr (BANDS, letter) - BANDS);
  double band_north_deg = band_south_deg + (letter == 'X' ? 12 : 8);
  SkeinLonLat banded = from_utm (zone, easting_m, northing_m, letter < 'N');
  SkeinLonLat halved = from_utm (zone, easting_m, northing_m, letter == 'S');
  guint n = 0;

  if (zone < 1 || zone > 60 || northing_m > UTM_FALSE_NORTHING_M)
    return 0;
  if (banded.lat > band_south_deg - BAND_SLACK_DEG && banded.lat < band_north_deg + BAND_SLACK_DEG)
    readings[n++] = (SkeinReading){ .position = banded,
                                    .notation = SKEIN_NOTATION_UTM_BAND,
                                    .utm_zone = zone,
                                    .utm_letter = letter };
  if (letter == 'S' || (letter == 'N' && n == 0))
    readings[n++] = (SkeinReading){ .position = halved,
                                    .notation = letter == 'S' ? SKEIN_NOTATION_UTM_SOUTH
                                                              : SKEIN_NOTATION_UTM_NORTH,
                                    .utm_zone = zone,
                                    .utm_letter = letter };
  return n;
}

static guint
parse_utm (const char *text, gboolean zone_first, SkeinReading *readings)
{
  static GRegex *zone_then_pair, *pair_then_zone;
  g_autoptr (GMatchInfo) match =
      zone_first ? skein_text_match (&zone_then_pair, "^" GAP UTM_ZONE GAP UTM_PAIR GAP "$", text)
                 : skein_text_match (&pair_then_zone, "^" GAP UTM_PAIR GAP UTM_ZONE GAP "$", text);
  int zone = zone_first ? 1 : 3, pair = zone_first ? 3 : 1;

  if (match == NULL || !g_ascii_isalpha (skein_text_get_initial (match, zone + 1)))
    return 0;
  return read_utm ((int)skein_scan_group (match, zone, 0), skein_text_get_initial (match, zone + 1),
                   skein_scan_group (match, pair, 0), skein_scan_group (match, pair + 1, 0),
                   readings);
}

typedef struct
{
  double numbers[MAX_NUMBERS];
  guint n_numbers;
  char letters[2];
  guint n_letters;
  guint split; /* the first number of the second angle; 0 until something shows it */
} Tokens;

static void
note_split (Tokens *tokens, guint before)
{
  if (tokens->split == 0)
    tokens->split = before;
}

static gboolean
tokenise (const char *text, Tokens *tokens)
{
  *tokens = (Tokens){ 0 };
  for (const char *at = text; *at != '\0';)
    {
      gunichar c = g_utf8_get_char (at);
      gsize sign = c == '-' || c == '+', length = strspn (at + sign, "0123456789.");

      if (g_ascii_isdigit (at[sign]))
        {
          g_autofree char *number = g_strndup (at, sign + length);
          double value = skein_scan_number (number);

          if (isnan (value) || tokens->n_numbers == MAX_NUMBERS)
            return FALSE;
          tokens->numbers[tokens->n_numbers++] = value;
          at += sign + length;
          continue;
        }
      if (c < 128 && strchr ("NSEW", (int)c) != NULL && tokens->n_letters < 2)
        tokens->letters[tokens->n_letters++] = (char)c;
      else if (g_utf8_strchr (" \t,;/:()[]°O'\"′’”", -1, c) == NULL)
        return FALSE;
      if (c < 128 && strchr ("NSEW,;/", (int)c) != NULL)
        note_split (tokens, tokens->n_numbers);
      else if (c == 0xb0 && tokens->n_numbers > 0)
        note_split (tokens, tokens->n_numbers - 1);
      at = g_utf8_next_char (at);
    }
  return tokens->n_numbers >= 2;
}

/* NAN unless it is degrees, then perhaps minutes and seconds, with a fraction in the last only. */
static double
join_angle (const double *parts, guint n, char letter)
{
  double degrees = 0;

  if (n < 1 || n > 3 || (letter != '\0' && signbit (parts[0])))
    return NAN;
  for (guint k = 0; k < n; k++)
    {
      if ((k > 0 && (parts[k] < 0 || parts[k] >= 60))
          || (k + 1 < n && parts[k] != floor (parts[k])))
        return NAN;
      degrees += fabs (parts[k]) / pow (60, k);
    }
  return signbit (parts[0]) || letter == 'S' || letter == 'W' ? -degrees : degrees;
}

static gboolean
parse_degrees (const char *text, SkeinReading *reading)
{
  Tokens tokens;
  gboolean first_is_lon, second_is_lon;
  double first, second;

  if (!tokenise (text, &tokens) || tokens.n_letters == 1)
    return FALSE;
  if (tokens.split == 0 || tokens.split == tokens.n_numbers)
    tokens.split = tokens.n_numbers % 2 == 0 ? tokens.n_numbers / 2 : 0;
  first = join_angle (tokens.numbers, tokens.split, tokens.letters[0]);
  second = join_angle (tokens.numbers + tokens.split, tokens.n_numbers - tokens.split,
                       tokens.letters[1]);
  first_is_lon =
      tokens.n_letters > 0 ? strchr ("EW", tokens.letters[0]) != NULL : fabs (first) > 90;
  second_is_lon = tokens.n_letters > 0 ? strchr ("EW", tokens.letters[1]) != NULL : !first_is_lon;
  *reading =
      first_is_lon
          ? (SkeinReading){ .position = { first, second }, .notation = SKEIN_NOTATION_LON_LAT }
          : (SkeinReading){ .position = { second, first }, .notation = SKEIN_NOTATION_LAT_LON };
  return first_is_lon != second_is_lon && fabs (reading->position.lat) <= 90
         && fabs (reading->position.lon) <= 180;
}

guint
skein_coordinates_parse (const char *text, SkeinReading readings[SKEIN_MAX_READINGS])
{
  g_autoptr (GRegex) comma = g_regex_new ("(\\d+),(\\d+)", 0, 0, NULL);
  g_autofree char *plain = NULL, *upper = NULL, *dotted = NULL;
  guint n;

  g_return_val_if_fail (text != NULL && readings != NULL, 0);

  /* This also makes an O of the ordinal sign, which some keyboards have in place of °. */
  plain = skein_text_dup_plain (text);
  upper = g_ascii_strup (plain, -1);
  n = parse_utm (upper, TRUE, readings);
  if (n == 0)
    n = parse_utm (upper, FALSE, readings);
  if (n > 0)
    return n;

  /* With no point in sight, a comma between digits is first tried as the decimal mark. */
  if (strchr (upper, '.') == NULL)
    dotted = g_regex_replace (comma, upper, -1, 0, "\\1.\\2", 0, NULL);
  if (dotted != NULL && parse_degrees (dotted, readings))
    return 1;
  return parse_degrees (upper, readings) ? 1 : 0;
}
