/* From rasters to the grid. Sampling alone would cut off whatever stands between two nodes, so a
 * second pass lifts the grid over every sample of the source. */

#include "config.h"

#include "elevation/skein-survey-private.h"

#include <glib/gi18n-lib.h>

#define STRIP_SAMPLES (1 << 22)
#define MAX_SAMPLES 4e9 /* of one raster under the grid, all of which are read */
#define RUN 32          /* samples of a row between two that are really projected */
#define NEGLIGIBLE_WEIGHT 1e-4
#define NEGLIGIBLE_M 0.01
/* How far beyond its outer samples a raster answers: to its pixels' edge; then, where no other
 * does, as far as the grid may reach beyond the area. */
#define EDGE_REACH 0.501
#define LAST_REACH 1.01
#define OVERSHOOT 0.25 /* of the spacing: how far a node may be lifted above a sample */
#define NO_OWNER G_MAXUINT

typedef struct
{
  SkeinSurvey *survey;
  SkeinTerrain *grid;
  gsize n_nodes;
  guint *owners; /* for each node, the raster that gave its height */
  GCancellable *cancellable;

  /* Of the raster in hand: */
  const SkeinRaster *raster;
  guint number;
  double reach;
  double *x, *y;                /* the nodes in its coordinates */
  int left, width, top, height; /* the strip that is in memory */
  float *strip_m;
} Pass;

static void
get_weights (double u, double v, double weights[4])
{
  weights[0] = (1 - u) * (1 - v);
  weights[1] = u * (1 - v);
  weights[2] = (1 - u) * v;
  weights[3] = u * v;
}

/* Bilinear; NAN next to a void. @x and @y are within the strip. */
static double
interpolate_m (const Pass *pass, double x, double y)
{
  int column = x, row = y;
  double weights[4], sum_m = 0, total = 0;

  get_weights (x - column, y - row, weights);
  for (int k = 0; k < 4; k++)
    if (weights[k] > NEGLIGIBLE_WEIGHT)
      {
        sum_m += weights[k] * pass->strip_m[(gsize)(row + k / 2) * pass->width + column + k % 2];
        total += weights[k];
      }
  return sum_m / total;
}

static void
sample_strip (Pass *pass)
{
  double last_x = pass->raster->width - 1, last_y = pass->raster->height - 1;

  for (gsize k = 0; k < pass->n_nodes; k++)
    {
      double x = skein_clamp (pass->x[k], 0, last_x), y = skein_clamp (pass->y[k], 0, last_y);

      if (pass->owners[k] != NO_OWNER
          || !(fabs (x - pass->x[k]) <= pass->reach && fabs (y - pass->y[k]) <= pass->reach)
          || y < pass->top || y > pass->top + pass->height - 1)
        continue;
      pass->grid->heights_m[k] = interpolate_m (pass, x - pass->left, y - pass->top);
      if (!isnan (pass->grid->heights_m[k]))
        pass->owners[k] = pass->number;
    }
}

/* Raises @corners by the least sum of squares that brings the surface at @weights up to @height_m.
 * None goes past @cap_m, or a cliff would throw up a peak that is not there. */
static void
raise_corners (double *const corners[4], const double weights[4], double height_m, double cap_m)
{
  for (int round = 0; round < 4; round++)
    {
      double squares = 0, lack_m = height_m;

      for (int k = 0; k < 4; k++)
        {
          lack_m -= weights[k] * *corners[k];
          if (*corners[k] < cap_m)
            squares += weights[k] * weights[k];
        }
      if (!(lack_m > NEGLIGIBLE_M))
        return;
      for (int k = 0; k < 4; k++)
        if (*corners[k] < cap_m)
          *corners[k] = skein_min (*corners[k] + lack_m * weights[k] / squares, cap_m);
    }
}

/* @at is in the grid's columns and rows. */
static void
lift (Pass *pass, SkeinVec2 at, double height_m)
{
  SkeinTerrain *grid = pass->grid;
  double weights[4], *corners[4];
  gboolean has_say = FALSE;
  guint column, row;

  if (!(at.x >= 0 && at.x <= grid->columns - 1 && at.y >= 0 && at.y <= grid->rows - 1))
    return;
  column = MIN ((guint)at.x, grid->columns - 2);
  row = MIN ((guint)at.y, grid->rows - 2);
  get_weights (at.x - column, at.y - row, weights);
  for (int k = 0; k < 4; k++)
    {
      gsize node = (gsize)(row + k / 2) * grid->columns + column + k % 2;

      corners[k] = &grid->heights_m[node];
      /* A coarse file must not fill in the valleys of a finer one. */
      if (pass->owners[node] >= pass->number)
        has_say = TRUE;
    }
  if (has_say)
    raise_corners (corners, weights, height_m,
                   height_m + OVERSHOOT * pass->survey->report.spacing_m);
}

static void
lift_strip (Pass *pass)
{
  for (int row = 0; row < pass->height; row++)
    for (int first = 0; first < pass->width; first += RUN)
      {
        double x[] = { pass->left + first, pass->left + first + RUN },
               y[] = { pass->top + row, pass->top + row };
        SkeinVec2 ends[2];

        pass->raster->to_degrees (pass->raster, 2, x, y);
        for (int k = 0; k < 2; k++)
          skein_terrain_locate (pass->grid, (SkeinLonLat){ x[k], y[k] }, &ends[k].x, &ends[k].y);
        for (int k = 0; k < MIN (RUN, pass->width - first); k++)
          lift (pass, skein_vec2_lerp (ends[0], ends[1], (double)k / RUN),
                pass->strip_m[(gsize)row * pass->width + first + k]);
      }
}

/* Returns the part of the raster under the grid, which may be empty. */
static SkeinBox
place_nodes (Pass *pass)
{
  SkeinBox box = SKEIN_BOX_EMPTY;

  for (gsize k = 0; k < pass->n_nodes; k++)
    {
      SkeinLonLat node = skein_grid_get_node (pass->grid, k);

      pass->x[k] = node.lon;
      pass->y[k] = node.lat;
    }
  pass->raster->from_degrees (pass->raster, pass->n_nodes, pass->x, pass->y);
  for (gsize k = 0; k < pass->n_nodes; k++)
    if (isfinite (pass->x[k]) && isfinite (pass->y[k]))
      box = skein_box_add (box, (SkeinVec2){ pass->x[k], pass->y[k] });
  return (SkeinBox){ { skein_max (floor (box.low.x) - 1, 0), skein_max (floor (box.low.y) - 1, 0) },
                     { skein_min (ceil (box.high.x) + 1, pass->raster->width - 1),
                       skein_min (ceil (box.high.y) + 1, pass->raster->height - 1) } };
}

/* Strips share a row, so that each node finds both of its rows in one. */
static gboolean
visit_strips (Pass *pass, void (*visit) (Pass *pass), SkeinSpan progress, GError **error)
{
  SkeinBox box = place_nodes (pass);
  g_autofree float *strip_m = NULL;
  int max_height;

  if (box.low.x > box.high.x || box.low.y > box.high.y)
    return TRUE;
  if ((box.high.x - box.low.x + 1) * (box.high.y - box.low.y + 1) > MAX_SAMPLES
      || box.high.x - box.low.x > STRIP_SAMPLES)
    return skein_fail (
        error, SKEIN_ERROR_LIMIT,
        _ ("a file has %.0f × %.0f heights within the area, too many to read; make a coarser copy, as with “gdalwarp -r max -tr”"),
        box.high.x - box.low.x + 1, box.high.y - box.low.y + 1);
  pass->left = box.low.x;
  pass->width = box.high.x - box.low.x + 1;
  max_height = MAX (2, MIN (STRIP_SAMPLES / pass->width, (int)(box.high.y - box.low.y) + 2));
  pass->strip_m = strip_m = g_new (float, (gsize)max_height * pass->width);
  for (pass->top = box.low.y; pass->top <= box.high.y; pass->top += max_height - 1)
    {
      pass->height = MIN (max_height, box.high.y - pass->top + 1);
      if (g_cancellable_set_error_if_cancelled (pass->cancellable, error)
          || !pass->raster->read (pass->raster, pass->left, pass->top, pass->width, pass->height,
                                  strip_m, error))
        return FALSE;
      visit (pass);
      if (pass->survey->provider == NULL)
        skein_survey_report_progress (
            pass->survey,
            skein_lerp (progress.from, progress.until,
                        (pass->top + pass->height - box.low.y) / (box.high.y - box.low.y + 1)));
    }
  return TRUE;
}

static gboolean
has_voids (const Pass *pass)
{
  for (gsize k = 0; k < pass->n_nodes; k++)
    if (pass->owners[k] == NO_OWNER)
      return TRUE;
  return FALSE;
}

gboolean
skein_grid_resample (SkeinSurvey *survey,
                     SkeinRaster *const *rasters,
                     guint n_rasters,
                     GCancellable *cancellable,
                     GError **error)
{
  gsize n = (gsize)survey->terrain->columns * survey->terrain->rows;
  g_autofree guint *owners = g_new (guint, n);
  g_autofree double *x = g_new (double, n), *y = g_new (double, n);
  Pass pass = { .survey = survey,
                .grid = survey->terrain,
                .n_nodes = n,
                .owners = owners,
                .cancellable = cancellable,
                .x = x,
                .y = y };

  for (gsize k = 0; k < n; k++)
    owners[k] = NO_OWNER;
  /* Two rounds of sampling, the second with a longer reach, and one of lifting. */
  for (guint round = 0; round < 3; round++)
    {
      gboolean lifting = round == 2;

      if (lifting && !skein_grid_repair (survey, error))
        return FALSE;
      pass.reach = round == 0 ? EDGE_REACH : LAST_REACH;
      for (pass.number = 0; pass.number < n_rasters && (lifting || has_voids (&pass));
           pass.number++)
        {
          double turn = round * n_rasters + pass.number;

          pass.raster = rasters[pass.number];
          if (!visit_strips (&pass, lifting ? lift_strip : sample_strip,
                             (SkeinSpan){ turn / (3 * n_rasters), (turn + 1) / (3 * n_rasters) },
                             error))
            return FALSE;
        }
    }
  return TRUE;
}
