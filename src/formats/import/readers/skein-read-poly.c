/* Mission Planner's .poly: one outline, with the latitude and longitude of a corner on each line.
 */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include <glib/gi18n-lib.h>

#define SNIFF_LINES 8

static GMatchInfo *
match_corner (const char *line)
{
  static GRegex *regex;

  /* Some of its versions write decimal commas. */
  return skein_text_match (
      &regex, "^\\s*(-?[0-9]+(?:[.,][0-9]+)?)[ \\t]+(-?[0-9]+(?:[.,][0-9]+)?)\\s*$", line);
}

static gboolean
is_blank (const char *line)
{
  char first = line[strspn (line, " \t")];

  return first == '\0' || first == '#';
}

gboolean
skein_is_poly (const char *text)
{
  guint n_corners = 0;

  for (guint k = 0; k < SNIFF_LINES && n_corners < 3; k++)
    {
      g_autofree char *line = skein_take_line (&text);
      g_autoptr (GMatchInfo) match = match_corner (line);

      if (match != NULL)
        n_corners++;
      else if (!is_blank (line))
        return FALSE;
    }
  return n_corners == 3;
}

gboolean
skein_read_poly (SkeinImportContext *context, const char *text, GError **error)
{
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup (_ ("the outline")));
  g_autoptr (GPtrArray) polygon = skein_polygon_new ();
  GArray *ring = skein_ring_new ();

  context->result->format = "Mission Planner";
  context->has_geodesic_edges = TRUE;
  g_ptr_array_add (polygon, ring);
  skein_import_context_expect (context, 0, skein_count_lines (text, NULL));
  for (guint number = 1; *text != '\0' && skein_import_context_goes_on (context); number++)
    {
      g_autofree char *line = skein_take_line (&text);
      g_autoptr (GMatchInfo) match = match_corner (line);
      SkeinLonLat corner;

      if (is_blank (line))
        continue;
      if (match == NULL)
        return skein_import_context_fail (context, error,
                                          _ ("Line %u is not a latitude and a longitude."), number);
      corner = skein_import_context_position (context, &feature, skein_scan_group (match, 2, NAN),
                                              skein_scan_group (match, 1, NAN));
      g_array_append_val (ring, corner);
    }
  skein_feature_remark (
      &feature, SKEIN_IMPORT_TAKEN,
      _ ("The file does not say what it outlines, so it is a zone to keep out of, at every height."));
  skein_import_context_add_polygon (context, &feature, g_steal_pointer (&polygon));
  return TRUE;
}
