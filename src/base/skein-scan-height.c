/* Reads heights as aeronautical files state them: a number and words, in any order. Each word may
 * give a unit, a datum or the value itself, and the first to give a unit or a datum holds. An
 * unknown word makes the whole unreadable, so that the caller can take the safe side. */

#include "base/skein-scan.h"

#include <math.h>

static const struct
{
  const char *words;
  SkeinStatedHeight meaning;
} height_words[] = {
  { "FL", { .value = NAN, .unit_m = 100 * SKEIN_FOOT_M, .datum = SKEIN_DATUM_PRESSURE } },
  { "STD", { .value = NAN, .datum = SKEIN_DATUM_PRESSURE } },
  { "GND AGL SFC ASFC AGND GROUND SURFACE", { .value = NAN, .datum = SKEIN_DATUM_GROUND } },
  { "MSL AMSL ASL ALT QNH SEA", { .value = NAN, .datum = SKEIN_DATUM_SEA } },
  { "WGS W84 HAE ELLIPSOID", { .value = NAN, .datum = SKEIN_DATUM_ELLIPSOID } },
  { "UNL UNLIM UNLTD UNLIMITED", { .value = INFINITY } },
  { "ABOVE MEAN LEVEL", { .value = NAN } },
};

static void
merge (SkeinStatedHeight *height, SkeinStatedHeight meaning)
{
  if (!isnan (meaning.value))
    height->value = meaning.value;
  if (height->unit_m == 0)
    height->unit_m = meaning.unit_m;
  if (height->datum == SKEIN_DATUM_UNSTATED)
    height->datum = meaning.datum;
}

static gboolean
apply_height_word (const char *word, SkeinStatedHeight *height)
{
  static const char *const prefixes[] = { "FT", "M" };
  double unit_m = skein_scan_unit (word, SKEIN_DIMENSION_LENGTH);

  /* A height in miles is a mistake. */
  if (unit_m == 1 || unit_m == SKEIN_FOOT_M)
    {
      merge (height, (SkeinStatedHeight){ .value = NAN, .unit_m = unit_m });
      return TRUE;
    }
  for (guint k = 0; k < G_N_ELEMENTS (height_words); k++)
    if (skein_text_is_among (word, height_words[k].words))
      {
        merge (height, height_words[k].meaning);
        return TRUE;
      }
  /* A unit and a datum run together, such as FTMSL and MAGL. */
  for (guint k = 0; k < G_N_ELEMENTS (prefixes); k++)
    if (g_str_has_prefix (word, prefixes[k]) && strlen (word) > strlen (prefixes[k]) + 2
        && strlen (word) < 8)
      return apply_height_word (word + strlen (prefixes[k]), height)
             && apply_height_word (prefixes[k], height);
  return FALSE;
}

/* Digits in groups of three are thousands, as in 2,500 or 2'500 but not in 0,500. Any other comma
 * is decimal. */
static const char *
scan_height_number (const char *c, double *value)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  if (*c == '-')
    g_string_append_c (digits, *c++);
  for (;; c++)
    if (g_ascii_isdigit (*c) || *c == '.')
      g_string_append_c (digits, *c);
    else if (*c != '\0' && strchr (",' ", *c) != NULL && strspn (c + 1, "0123456789") == 3
             && !g_str_equal (digits->str, "0"))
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

  *height = (SkeinStatedHeight){ .value = NAN };
  for (const char *c = capitals; *c != '\0';)
    if (g_ascii_isdigit (*c)
        || ((*c == '-' || (*c == '.' && c == capitals)) && g_ascii_isdigit (c[1])))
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
      {
        apply_height_word ("FT", height);
        c++;
      }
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
  return *unit == '\0' ? value : value * skein_scan_unit (unit, SKEIN_DIMENSION_LENGTH);
}
