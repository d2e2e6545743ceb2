/* Any corners on a small lattice, where edges often cross, touch and overlap. */

#include "fuzz-targets.h"

#include "geo/skein-outline.h"

#define SIDE 16
#define STEP_DEG 1e-3
#define MAX_CORNERS 40

static SkeinLonLat
place (double column, double row)
{
  return (SkeinLonLat){ 8 + column * STEP_DEG, 47 + row * STEP_DEG };
}

/* By the even-odd rule. */
static gboolean
encloses (const GPtrArray *polygon, SkeinLonLat at)
{
  gboolean is_inside = FALSE;

  for (guint k = 0; k < polygon->len; k++)
    {
      const GArray *ring = polygon->pdata[k];

      for (guint n = 0; n < ring->len; n++)
        {
          SkeinLonLat a = g_array_index (ring, SkeinLonLat, n),
                      b = g_array_index (ring, SkeinLonLat, (n + 1) % ring->len);

          is_inside ^= (a.lat > at.lat) != (b.lat > at.lat)
                       && at.lon < skein_lerp (a.lon, b.lon, (at.lat - a.lat) / (b.lat - a.lat));
        }
    }
  return is_inside;
}

static gboolean
any_encloses (const GPtrArray *polygons, SkeinLonLat at)
{
  for (guint k = 0; k < polygons->len; k++)
    if (encloses (polygons->pdata[k], at))
      return TRUE;
  return FALSE;
}

/* Each byte is a corner. Mending must lose nothing that the outline enclosed. */
gboolean
fuzz_outline (GBytes *input, const char *unused)
{
  gsize size;
  const guint8 *bytes = g_bytes_get_data (input, &size);
  g_autoptr (GPtrArray) polygon = skein_polygon_new (), mended = NULL;
  GArray *ring = skein_ring_new ();

  g_ptr_array_add (polygon, ring);
  for (gsize k = 0; k < MIN (size, MAX_CORNERS); k++)
    {
      SkeinLonLat corner = place (bytes[k] % SIDE, bytes[k] >> 4);

      g_array_append_val (ring, corner);
    }
  if (ring->len < 3)
    return FALSE;
  mended = skein_polygon_repair (polygon);
  for (guint k = 0; k < SIDE * SIDE; k++)
    {
      /* No edge between two nodes of the lattice passes through these. */
      SkeinLonLat probe = place (k % SIDE + 1 / G_PI, (k >> 4) + 1 / G_SQRT2);

      g_assert_true (!encloses (polygon, probe) || any_encloses (mended, probe));
    }
  return TRUE;
}
