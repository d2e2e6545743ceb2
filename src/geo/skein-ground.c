/* Samples the terrain along lines and over boxes of the planning plane. */

#include "geo/skein-ground.h"

/* Over this length a line in the plane is straight in the grid too, to within millimetres. */
#define STRAIGHT_M 150.0

/* A stretch of the segment: its ends as (column, row), and as shares of the whole. */
typedef struct
{
  SkeinVec2 from, to;
  SkeinSpan shares;
} Stretch;

double
skein_ground_height_m (const SkeinGround *ground, SkeinVec2 point)
{
  if (ground->terrain == NULL)
    return 0;
  return skein_terrain_height_m (ground->terrain, skein_unproject (&ground->projection, point));
}

static SkeinVec2
locate (const SkeinGround *ground, SkeinVec2 point)
{
  SkeinVec2 cell;

  skein_terrain_locate (ground->terrain, skein_unproject (&ground->projection, point), &cell.x,
                        &cell.y);
  return cell;
}

/* The ground is bilinear, so its extremes lie on the grid's lines or the box's sides. */
SkeinSpan
skein_ground_find_range (const SkeinGround *ground, SkeinBox box)
{
  const SkeinTerrain *terrain = ground->terrain;
  SkeinSpan range = { INFINITY, -INFINITY };
  SkeinBox cells = SKEIN_BOX_EMPTY;

  if (terrain == NULL)
    return (SkeinSpan){ 0, 0 };
  /* The box's sides curve in the grid, so their middles count too. */
  for (int i = 0; i <= 2; i++)
    for (int j = 0; j <= 2; j++)
      {
        SkeinVec2 cell =
            locate (ground, (SkeinVec2){ skein_lerp (box.low.x, box.high.x, i / 2.0),
                                         skein_lerp (box.low.y, box.high.y, j / 2.0) });

        cells = skein_box_add (cells, (SkeinVec2){ skein_clamp (cell.x, 0, terrain->columns - 1),
                                                   skein_clamp (cell.y, 0, terrain->rows - 1) });
      }
  for (guint row = (guint)cells.low.y; row < cells.high.y + 1; row++)
    for (guint column = (guint)cells.low.x; column < cells.high.x + 1; column++)
      {
        double height_m =
            skein_terrain_sample_m (terrain, skein_clamp (column, cells.low.x, cells.high.x),
                                    skein_clamp (row, cells.low.y, cells.high.y));

        range = (SkeinSpan){ skein_min (range.from, height_m), skein_max (range.until, height_m) };
      }
  return range;
}

static SkeinGroundSample
sample_at (const SkeinTerrain *terrain, const Stretch *stretch, double share)
{
  SkeinVec2 cell = skein_vec2_lerp (stretch->from, stretch->to, share);

  return (SkeinGroundSample){ skein_lerp (stretch->shares.from, stretch->shares.until, share),
                              skein_terrain_sample_m (terrain, cell.x, cell.y) };
}

/* The first share after @share at which the move from @from to @to crosses a grid line. */
static double
next_crease (double from, double to, double share, guint n_lines)
{
  double here = skein_lerp (from, to, share);
  double line = to > from ? skein_max (floor (here + 1e-7) + 1, 0)
                          : skein_min (ceil (here - 1e-7) - 1, n_lines - 1);

  if (to == from || line < 0 || line > n_lines - 1)
    return 1;
  return skein_min ((line - from) / (to - from), 1);
}

static void
add_stretch (const SkeinTerrain *terrain, const Stretch *stretch, GArray *samples)
{
  double share = 0;

  while (share < 1)
    {
      double next =
          skein_min (next_crease (stretch->from.x, stretch->to.x, share, terrain->columns),
                     next_crease (stretch->from.y, stretch->to.y, share, terrain->rows));
      double start_m = g_array_index (samples, SkeinGroundSample, samples->len - 1).height_m;
      SkeinGroundSample end = sample_at (terrain, stretch, next);
      /* Within a cell the ground is a parabola, whose sag falls with the square of the parts. */
      double sag_m = fabs (sample_at (terrain, stretch, (share + next) / 2).height_m
                           - (start_m + end.height_m) / 2);
      guint parts = (guint)ceil (sqrt (sag_m / (0.75 * SKEIN_PROFILE_ERROR_M)));

      for (guint k = 1; k < parts; k++)
        {
          SkeinGroundSample inner =
              sample_at (terrain, stretch, skein_lerp (share, next, (double)k / parts));

          g_array_append_val (samples, inner);
        }
      g_array_append_val (samples, end);
      share = next;
    }
}

void
skein_ground_profile (const SkeinGround *ground, SkeinVec2 a, SkeinVec2 b, GArray *samples)
{
  SkeinGroundSample flat[] = { { 0, 0 }, { 1, 0 } };
  guint parts = 1 + (guint)(skein_vec2_distance (a, b) / STRAIGHT_M);
  Stretch stretch = { 0 };

  g_array_set_size (samples, 0);
  if (ground->terrain == NULL)
    {
      g_array_append_vals (samples, flat, 2);
      return;
    }

  stretch.to = locate (ground, a);
  flat[0].height_m = skein_terrain_sample_m (ground->terrain, stretch.to.x, stretch.to.y);
  g_array_append_val (samples, flat[0]);
  for (guint k = 1; k <= parts; k++)
    {
      stretch.from = stretch.to;
      stretch.shares = (SkeinSpan){ stretch.shares.until, (double)k / parts };
      stretch.to = locate (ground, skein_vec2_lerp (a, b, stretch.shares.until));
      add_stretch (ground->terrain, &stretch, samples);
    }
}

SkeinSpan
skein_ground_find_heights (const SkeinGround *ground, SkeinPoint a, SkeinPoint b, GArray *profile)
{
  SkeinSpan heights = { INFINITY, -INFINITY };

  if (ground->terrain == NULL)
    return (SkeinSpan){ skein_min (a.z, b.z), skein_max (a.z, b.z) };
  skein_ground_profile (ground, skein_point_xy (a), skein_point_xy (b), profile);
  for (guint k = 0; k < profile->len; k++)
    {
      SkeinGroundSample sample = g_array_index (profile, SkeinGroundSample, k);
      double height_m = skein_lerp (a.z, b.z, sample.share) - sample.height_m;

      heights = (SkeinSpan){ skein_min (heights.from, height_m - SKEIN_PROFILE_ERROR_M),
                             skein_max (heights.until, height_m + SKEIN_PROFILE_ERROR_M) };
    }
  return heights;
}
