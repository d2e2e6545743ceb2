/* The grid's storage, and the bilinear surface through its samples. That surface is the ground for
 * all of Skein. */

#include "geo/skein-terrain.h"

#include "geo/skein-vec.h"

SkeinTerrain *
skein_terrain_new (SkeinBounds bounds, guint columns, guint rows)
{
  SkeinTerrain *terrain;

  g_return_val_if_fail (columns >= 2 && rows >= 2, NULL);

  terrain = g_atomic_rc_box_new0 (SkeinTerrain);
  terrain->bounds = bounds;
  terrain->columns = columns;
  terrain->rows = rows;
  terrain->heights_m = g_new0 (double, (gsize)columns *rows);
  return terrain;
}

SkeinTerrain *
skein_terrain_ref (SkeinTerrain *terrain)
{
  return g_atomic_rc_box_acquire (terrain);
}

static void
clear_terrain (gpointer data)
{
  SkeinTerrain *terrain = data;

  g_free (terrain->source);
  g_free (terrain->heights_m);
  g_free (terrain->extra);
}

void
skein_terrain_unref (SkeinTerrain *terrain)
{
  g_atomic_rc_box_release_full (terrain, clear_terrain);
}

void
skein_terrain_locate (const SkeinTerrain *terrain,
                      SkeinLonLat position,
                      double *column,
                      double *row)
{
  SkeinBounds bounds = terrain->bounds;
  double east_deg = skein_lon_wrap (position.lon - skein_bounds_centre (bounds).lon);

  *column = (east_deg / skein_bounds_width_deg (bounds) + 0.5) * (terrain->columns - 1);
  *row = (bounds.north - position.lat) / (bounds.north - bounds.south) * (terrain->rows - 1);
}

double
skein_terrain_sample_m (const SkeinTerrain *terrain, double column, double row)
{
  double u = skein_clamp (column, 0, terrain->columns - 1),
         v = skein_clamp (row, 0, terrain->rows - 1);
  guint j = MIN ((guint)u, terrain->columns - 2), i = MIN ((guint)v, terrain->rows - 2);
  const double *north = terrain->heights_m + (gsize)i * terrain->columns + j;
  const double *south = north + terrain->columns;

  return skein_lerp (skein_lerp (north[0], north[1], u - j), skein_lerp (south[0], south[1], u - j),
                     v - i);
}

double
skein_terrain_height_m (const SkeinTerrain *terrain, SkeinLonLat position)
{
  double column, row;

  if (terrain == NULL)
    return 0;
  skein_terrain_locate (terrain, position, &column, &row);
  return skein_terrain_sample_m (terrain, column, row);
}
