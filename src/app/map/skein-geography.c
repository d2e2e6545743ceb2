/* Unpacks the built-in map. Each line is a land outline (L), a border or a town (P). Positions are
 * in thousandths of a degree, and an outline holds the steps from each point to the next. */

#include "app/map/skein-geography.h"

#include "app/map/skein-view.h"

#include <gio/gio.h>

#define STEP_DEG 0.001

static SkeinOutline
parse_outline (char *text)
{
  SkeinOutline outline = { g_array_new (FALSE, FALSE, sizeof (SkeinVec2)), SKEIN_BOX_EMPTY };
  gint64 x = 0, y = 0;

  while (*text == ' ')
    {
      SkeinVec2 point;

      x += g_ascii_strtoll (text, &text, 10);
      y += g_ascii_strtoll (text, &text, 10);
      point = skein_mercator ((SkeinLonLat){ x * STEP_DEG, y * STEP_DEG });
      outline.box = skein_box_add (outline.box, point);
      g_array_append_val (outline.points, point);
    }
  return outline;
}

static SkeinTown
parse_town (char *text)
{
  SkeinTown town;
  gsize length;

  town.position.lon = g_ascii_strtoll (text, &text, 10) * STEP_DEG;
  town.position.lat = g_ascii_strtoll (text, &text, 10) * STEP_DEG;
  town.rank = (int)g_ascii_strtoll (text, &text, 10);
  text++;
  length = strcspn (text, "\t");
  town.name = g_strndup (text, length);
  town.country = g_strdup (text + length + 1);
  return town;
}

static gpointer
unpack (gpointer unused)
{
  g_autoptr (GInputStream) packed =
      g_resources_open_stream ("/org/skein/Skein/base-map/base-map.txt.gz", 0, NULL);
  g_autoptr (GZlibDecompressor) gzip = g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP);
  g_autoptr (GInputStream) plain = g_converter_input_stream_new (packed, G_CONVERTER (gzip));
  g_autoptr (GDataInputStream) lines = g_data_input_stream_new (plain);
  SkeinGeography *geography = g_new (SkeinGeography, 1);
  char *line;

  geography->land = g_array_new (FALSE, FALSE, sizeof (SkeinOutline));
  geography->borders = g_array_new (FALSE, FALSE, sizeof (SkeinOutline));
  geography->towns = g_array_new (FALSE, FALSE, sizeof (SkeinTown));
  while ((line = g_data_input_stream_read_line (lines, NULL, NULL, NULL)) != NULL)
    {
      if (line[0] == 'P')
        {
          SkeinTown town = parse_town (line + 1);

          g_array_append_val (geography->towns, town);
        }
      else if (line[0] != '\0')
        {
          SkeinOutline outline = parse_outline (line + 1);

          g_array_append_val (line[0] == 'L' ? geography->land : geography->borders, outline);
        }
      g_free (line);
    }
  return geography;
}

const SkeinGeography *
skein_geography_get (void)
{
  static GOnce once = G_ONCE_INIT;

  return g_once (&once, unpack, NULL);
}
