/* Shading and contours are worked out for each pixel, so their cost does not depend on the grid. */

#include "app/terrain/skein-relief-paint.h"

#include "app/map/skein-paint.h"
#include "elevation/skein-coverage.h"

#define EXAGGERATION 1.6
#define CONTOUR_GAP_PX 14 /* on the mean slope */
#define LABEL_CELL_PX 240
#define LABEL_ROOM_PX 20
#define BOLD_EVERY 5
/* Contours lie this much above their round heights, so that the coast is one and the sea is not. */
#define LEVEL_OFFSET_M 0.25

typedef struct
{
  double height_m;
  SkeinVec2 rise; /* metres for each column and each row */
} Spot;

typedef struct
{
  const SkeinView *view;
  const SkeinTerrain *terrain;
  int width, height; /* in device pixels */
  double scale;
  double *columns, *rows; /* of the grid, under each device pixel */
  SkeinVec2 cell_m;
  double px_m, unit_m, interval_m;
} Relief;

static gboolean
is_on_grid (const Relief *self, int x, int y)
{
  return self->columns[x] >= 0 && self->columns[x] <= self->terrain->columns - 1
         && self->rows[y] >= 0 && self->rows[y] <= self->terrain->rows - 1;
}

static double
get_node_m (const SkeinTerrain *terrain, int column, int row)
{
  return terrain->heights_m[(gsize)CLAMP (row, 0, (int)terrain->rows - 1) * terrain->columns
                            + CLAMP (column, 0, (int)terrain->columns - 1)];
}

/* The slope is blended from the corners' own, or each cell would show as a facet. */
static Spot
get_spot (const Relief *self, int x, int y)
{
  int column = self->columns[x], row = self->rows[y];
  double u = self->columns[x] - column, v = self->rows[y] - row;
  Spot spot = { 0 };

  for (int k = 0; k < 4; k++)
    {
      int j = column + k % 2, i = row + k / 2;
      double weight = (k % 2 ? u : 1 - u) * (k / 2 ? v : 1 - v);

      spot.height_m += weight * get_node_m (self->terrain, j, i);
      spot.rise.x += weight
                     * (get_node_m (self->terrain, j + 1, i) - get_node_m (self->terrain, j - 1, i))
                     / 2;
      spot.rise.y += weight
                     * (get_node_m (self->terrain, j, i + 1) - get_node_m (self->terrain, j, i - 1))
                     / 2;
    }
  return spot;
}

static SkeinVec2
get_slope (const Relief *self, Spot spot)
{
  return (SkeinVec2){ spot.rise.x / self->cell_m.x, spot.rise.y / self->cell_m.y };
}

/* From the whole grid, so that panning does not change it. */
static double
choose_interval_m (const Relief *self)
{
  const SkeinTerrain *terrain = self->terrain;
  double sum = 0, n = 0, wanted;

  for (guint row = 0; row < terrain->rows; row += 1 + terrain->rows / 100)
    for (guint column = 0; column < terrain->columns; column += 1 + terrain->columns / 100)
      {
        double here_m = get_node_m (terrain, column, row);
        double slope = hypot ((get_node_m (terrain, column + 1, row) - here_m) / self->cell_m.x,
                              (get_node_m (terrain, column, row + 1) - here_m) / self->cell_m.y);

        sum += slope;
        if (slope > 0)
          n++;
      }
  wanted = skein_max (5, sum / skein_max (n, 1) * self->px_m * CONTOUR_GAP_PX) / self->unit_m;
  return self->unit_m * skein_paint_round_step (wanted);
}

/* How far the nearest multiple of @interval_m is, in the map's pixels. */
static double
get_contour_distance_px (const Relief *self, Spot spot, double interval_m, double *level)
{
  double steps = (spot.height_m - LEVEL_OFFSET_M) / interval_m;

  *level = floor (steps + 0.5);
  return fabs (steps - *level) * interval_m
         / (skein_vec2_length (get_slope (self, spot)) * self->px_m + 1e-9);
}

/* Premultiplied ARGB: a light from the north-west, and the contour over it. */
static guint32
shade (const Relief *self, Spot spot)
{
  SkeinVec2 slope = skein_vec2_step ((SkeinVec2){ 0 }, get_slope (self, spot), EXAGGERATION);
  double light =
      (1 + (slope.x + slope.y) / G_SQRT2) / sqrt (1 + slope.x * slope.x + slope.y * slope.y) - 1;
  gboolean dark = self->view->dark;
  double alpha =
      light < 0 ? skein_min (-light, 1.2) * (dark ? 0.42 : 0.26) : light * (dark ? 0.26 : 0.8);
  double grey = light < 0 ? 0 : alpha, level;
  double distance_px = get_contour_distance_px (self, spot, self->interval_m, &level);
  gboolean bold = (gint64)level % BOLD_EVERY == 0;
  double cover = skein_clamp (((bold ? 0.65 : 0.4) - distance_px) * self->scale + 0.5, 0, 1)
                 * (bold ? 0.55 : 0.36) * (dark ? 0.7 : 1);
  guint32 pixel = 255 * skein_lerp (alpha, 1, cover);
  static const double browns[2][3] = { { 0.45, 0.33, 0.2 }, { 0.8, 0.7, 0.55 } };

  /* The level sea would otherwise take the coast's colour wherever the shore is steep. */
  if (spot.height_m == 0)
    return 0;
  for (int k = 0; k < 3; k++)
    pixel = pixel << 8 | (guint32)(255 * skein_lerp (grey, browns[dark ? 1 : 0][k], cover));
  return pixel;
}

/* For a label, which must not hang over the edge. */
static gboolean
has_room (const Relief *self, int x, int y)
{
  int room = LABEL_ROOM_PX * self->scale;

  return is_on_grid (self, MAX (x - room, 0), MAX (y - room, 0))
         && is_on_grid (self, MIN (x + room, self->width - 1), MIN (y + room, self->height - 1));
}

/* Labels the point of a bold contour that is nearest to the middle of a square. */
static void
label_square (const Relief *self, cairo_t *cr, int left, int top, int side)
{
  double nearest = INFINITY, height_m = 0, level;
  g_autofree char *text = NULL;
  SkeinVec2 at = { 0 };

  for (int y = top + side / 6; y < MIN (top + side * 5 / 6, self->height); y += 2)
    for (int x = left + side / 6; x < MIN (left + side * 5 / 6, self->width); x += 2)
      {
        double distance = abs (2 * (x - left) - side) + abs (2 * (y - top) - side);

        if (distance >= nearest || !has_room (self, x, y)
            || get_contour_distance_px (self, get_spot (self, x, y), BOLD_EVERY * self->interval_m,
                                        &level)
                   > 0.5
            || level == 0)
          continue;
        nearest = distance;
        height_m = level * BOLD_EVERY * self->interval_m;
        at = (SkeinVec2){ x / self->scale, y / self->scale };
      }
  if (isinf (nearest))
    return;
  text = g_strdup_printf ("%.0f", height_m / self->unit_m);
  cairo_save (cr);
  cairo_translate (cr, at.x, at.y);
  cairo_scale (cr, 0.85, 0.85);
  cairo_rectangle (cr, -40, -15, 80, 30);
  cairo_clip (cr);
  cairo_translate (cr, -at.x, -at.y);
  cairo_push_group (cr);
  skein_paint_label (cr, self->view, at, text, SKEIN_INK_TEXT, NULL);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, 0.65);
  cairo_restore (cr);
}

void
skein_relief_paint (cairo_t *cr,
                    const SkeinView *view,
                    const SkeinTerrain *terrain,
                    double unit_m,
                    GCancellable *cancellable)
{
  g_return_if_fail (terrain != NULL);

  cairo_surface_t *surface = cairo_get_target (cr);
  Relief self = { view, terrain, cairo_image_surface_get_width (surface),
                  cairo_image_surface_get_height (surface), .unit_m = unit_m };
  g_autofree double *columns = g_new (double, self.width), *rows = g_new (double, self.height);
  SkeinVec2 size_m = skein_bounds_get_size_m (terrain->bounds);
  double unused;
  int side;

  cairo_surface_get_device_scale (surface, &self.scale, &unused);
  for (int x = 0; x < self.width; x++)
    skein_terrain_locate (terrain,
                          skein_view_unproject (view, (SkeinVec2){ (x + 0.5) / self.scale, 0 }),
                          &columns[x], &unused);
  for (int y = 0; y < self.height; y++)
    skein_terrain_locate (terrain,
                          skein_view_unproject (view, (SkeinVec2){ 0, (y + 0.5) / self.scale }),
                          &unused, &rows[y]);
  self.columns = columns;
  self.rows = rows;
  self.cell_m = (SkeinVec2){ size_m.x / (terrain->columns - 1), size_m.y / (terrain->rows - 1) };
  self.px_m = skein_view_metres_per_px (view, skein_bounds_centre (terrain->bounds).lat);
  self.interval_m = choose_interval_m (&self);
  cairo_surface_flush (surface);
  for (int y = 0; y < self.height && !g_cancellable_is_cancelled (cancellable); y++)
    {
      guint32 *line = (guint32 *)(cairo_image_surface_get_data (surface)
                                  + (gsize)y * cairo_image_surface_get_stride (surface));

      for (int x = 0; x < self.width; x++)
        if (is_on_grid (&self, x, y))
          line[x] = shade (&self, get_spot (&self, x, y));
    }
  cairo_surface_mark_dirty (surface);
  side = LABEL_CELL_PX * self.scale;
  for (int top = 0; top < self.height && !g_cancellable_is_cancelled (cancellable); top += side)
    for (int left = 0; left < self.width; left += side)
      label_square (&self, cr, left, top, side);
}
