/* Writes and reads a list of stops as text, the same in every locale. */

#include "formats/io/skein-stop-text.h"

#include "base/skein-limits.h"
#include "base/skein-scan.h"
#include "formats/io/skein-json-writer.h"

char *
skein_stops_format (const SkeinStop *stops, guint n_stops)
{
  GString *text = g_string_new (NULL);

  for (const SkeinStop *stop = stops; stop < stops + n_stops; stop++)
    {
      skein_number_append (g_string_append (text, stop > stops ? "; " : ""), stop->position.lat);
      skein_number_append (g_string_append_c (text, ' '), stop->position.lon);
      if (stop->is_via)
        continue;
      skein_number_append (g_string_append_c (text, ' '), stop->duration_s);
      if (!isnan (stop->height_m))
        skein_number_append (g_string_append_c (text, ' '), stop->height_m);
    }
  return g_string_free (text, FALSE);
}

static gboolean
scan_stop (const char *text, GArray *stops)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  double numbers[] = { NAN, NAN, 0, NAN };
  guint count = 0;
  SkeinStop stop;

  for (guint k = 0; words[k] != NULL; k++)
    {
      if (words[k][0] == '\0')
        continue;
      if (count == G_N_ELEMENTS (numbers) || isnan (skein_scan_number (words[k])))
        return FALSE;
      numbers[count++] = skein_scan_number (words[k]);
    }
  if (count < 2 || numbers[2] < 0 || numbers[2] > SKEIN_MAX_TIME_S || numbers[3] < 0
      || numbers[3] > SKEIN_MAX_HEIGHT_M)
    return count == 0;
  /* These are two places, between which a workbook's cell had a line break. */
  if (numbers[2] != floor (numbers[2])
      && hypot (numbers[2] - numbers[0], numbers[3] - numbers[1]) < 2)
    return FALSE;
  stop = skein_stop_hover ((SkeinLonLat){ numbers[1], numbers[0] }, numbers[2]);
  stop.is_via = count == 2;
  stop.height_m = numbers[3];
  g_array_append_val (stops, stop);
  return TRUE;
}

GArray *
skein_stops_scan (const char *text)
{
  g_autoptr (GArray) stops = skein_stops_new (NULL, 0);
  g_auto (GStrv) texts = g_strsplit (text, ";", -1);

  for (guint k = 0; texts[k] != NULL; k++)
    if (!scan_stop (texts[k], stops))
      return NULL;
  return g_steal_pointer (&stops);
}
