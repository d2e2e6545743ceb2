/* The FAA's Digital Obstacle File: an obstacle on each line. Its fields are handed on under the
 * names that they have in the FAA's CSV and on its map server, so that one schema reads all three.
 */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

enum
{
  NUMBER = 1,
  LATITUDE,
  LONGITUDE,
  TYPE,
  HEIGHT,
  ACCURACY
};

/* The columns have moved between editions, so the fields are found by their shapes. */
static GMatchInfo *
match_line (const char *line)
{
  static GRegex *regex;

  return skein_text_match (
      &regex,
      "^(\\w\\w-\\w{6}) .*?([0-9]{2} [0-9]{2} [0-9.]{5}[NS]) +([0-9]{3} [0-9]{2} [0-9.]{5}[EW]) +(.*?) +"
      "(?:[0-9] +)?([0-9]{5}) [-0-9][0-9]{4}(?: . ([0-9 ]))?",
      line);
}

static gboolean
starts_obstacle (const char *line)
{
  return strnlen (line, 10) == 10 && g_ascii_isalnum (line[0]) && g_ascii_isalnum (line[1])
         && line[2] == '-' && line[9] == ' ';
}

gboolean
skein_is_dof (const char *text)
{
  g_autofree char *head = g_utf8_make_valid (text, strnlen (text, SKEIN_MAX_TEXT_BYTES / 2));
  g_autoptr (GMatchInfo) match = match_line (head);

  return match != NULL || (strstr (head, "CURRENCY DATE") != NULL && strstr (head, "OAS#") != NULL);
}

static double
scan_angle (const GMatchInfo *match, int group, const char *hemispheres)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return skein_scan_angle (text, hemispheres);
}

static void
read_obstacle (SkeinImportContext *context, const char *line, guint number)
{
  static const char *const names[] = {
    [NUMBER] = "OAS", [TYPE] = "TYPE", [HEIGHT] = "AGL", [ACCURACY] = "ACCURACY"
  };
  static GRegex *regex;
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("line %u"), number));
  g_autoptr (GArray) properties = skein_properties_new ();
  g_autoptr (GMatchInfo) match = match_line (line);
  g_autoptr (GMatchInfo) dismantled = skein_text_match (&regex, " D [0-9]{7} *$", line);

  if (match == NULL)
    {
      skein_import_context_warn (context,
                                 _ ("Some lines cannot be read, so obstacles are missing."));
      skein_import_context_skip (context, &feature, _ ("It is not laid out as an obstacle."));
      return;
    }
  for (guint group = 0; group < G_N_ELEMENTS (names); group++)
    {
      g_autofree char *value = g_match_info_fetch (match, group);

      skein_properties_add (context, properties, names[group], value);
    }
  skein_feature_read_properties (context, &feature, properties);
  if (dismantled != NULL)
    skein_feature_remark (&feature, SKEIN_IMPORT_SKIPPED, _ ("It is marked as dismantled."));
  skein_import_context_add_point (
      context, &feature,
      skein_import_context_position (context, &feature,
                                     skein_number_round (scan_angle (match, LONGITUDE, "EW"), 8),
                                     skein_number_round (scan_angle (match, LATITUDE, "NS"), 8)));
}

gboolean
skein_read_dof (SkeinImportContext *context, const char *text, GError **error)
{
  gboolean is_past_header = FALSE;

  context->result->format = "FAA DOF";
  skein_import_context_expect (context, skein_count_lines (text, NULL), 0);
  for (guint number = 1; *text != '\0' && skein_import_context_goes_on (context); number++)
    {
      g_autofree char *line = skein_take_line (&text);

      if (starts_obstacle (line))
        is_past_header = TRUE;
      /* Files that were joined keep their headers. */
      if (is_past_header && g_ascii_isalnum (line[0]) && !g_str_has_prefix (line, "OAS#"))
        read_obstacle (context, line, number);
    }
  return TRUE;
}
