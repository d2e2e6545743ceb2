/* Draws the built-in geography in the background, over a plain ground that shows at once. */

#include "app/map/skein-base-layer.h"

#include "app/map/skein-geography.h"
#include "app/map/skein-paint.h"

#define MAX_LABELS 60

struct _SkeinBaseLayer
{
  SkeinLayer parent_instance;
};

G_DEFINE_FINAL_TYPE (SkeinBaseLayer, skein_base_layer, SKEIN_TYPE_LAYER)

/* @shift is how many worlds to the east it is drawn. Points that would share a pixel are left out.
 */
static void
trace_outline (cairo_t *cr,
               const SkeinView *view,
               const SkeinOutline *outline,
               double shift,
               gboolean closed)
{
  SkeinVec2 corner = { view->centre.x - shift - view->width / 2.0 / view->world_px,
                       view->centre.y - view->height / 2.0 / view->world_px };
  SkeinBox seen = { corner, skein_vec2_step (corner, (SkeinVec2){ view->width, view->height },
                                             1 / view->world_px) };
  g_autoptr (GArray) pixels = NULL;
  SkeinVec2 last = { INFINITY, INFINITY };

  if (!skein_box_overlaps (seen, outline->box)
      || skein_vec2_distance (outline->box.low, outline->box.high) * view->world_px < 2)
    return;
  pixels = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  for (guint k = 0; k < outline->points->len; k++)
    {
      SkeinVec2 point = g_array_index (outline->points, SkeinVec2, k);
      SkeinVec2 pixel = { (point.x - corner.x) * view->world_px,
                          (point.y - corner.y) * view->world_px };

      if (fabs (pixel.x - last.x) + fabs (pixel.y - last.y) < 2 && k + 1 < outline->points->len)
        continue;
      g_array_append_val (pixels, pixel);
      last = pixel;
    }
  if (closed)
    skein_paint_trace_ring (cr, view, pixels);
  else
    skein_paint_trace_line (cr, view, pixels);
}

static void
trace_outlines (cairo_t *cr, const SkeinView *view, const GArray *outlines, gboolean closed)
{
  for (int shift = -1; shift <= 1; shift++)
    for (guint k = 0; k < outlines->len; k++)
      trace_outline (cr, view, &g_array_index (outlines, SkeinOutline, k), shift, closed);
}

static void
draw_towns (cairo_t *cr, const SkeinView *view, const GArray *towns)
{
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (SkeinBox));
  double max_rank = 2 * (log2 (view->world_px / SKEIN_TILE_PX) - 2);

  for (guint k = 0; k < towns->len && taken->len < MAX_LABELS; k++)
    {
      const SkeinTown *town = &g_array_index (towns, SkeinTown, k);
      SkeinVec2 at = skein_view_project (view, town->position);
      guint n_before = taken->len;

      if (town->rank > max_rank)
        break;
      skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y - 11 }, town->name, SKEIN_INK_LINE,
                         taken);
      if (taken->len > n_before)
        skein_paint_dot (cr, view, at, 2, SKEIN_INK_LINE);
    }
}

static void
draw_base (gpointer content, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const SkeinGeography *geography = skein_geography_get ();

  skein_paint_set_ink (cr, view, SKEIN_INK_SEA, 1);
  cairo_paint (cr);
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  trace_outlines (cr, view, geography->land, TRUE);
  skein_paint_set_ink (cr, view, SKEIN_INK_LAND, 1);
  cairo_fill (cr);
  trace_outlines (cr, view, geography->borders, FALSE);
  skein_paint_set_ink (cr, view, SKEIN_INK_LINE, 0.5);
  skein_paint_stroke (cr, 0.8, 0);
  draw_towns (cr, view, geography->towns);
}

static void
snapshot_base (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  GdkRGBA land = skein_ink (view, SKEIN_INK_LAND, 1);

  gtk_snapshot_append_color (snapshot, &land,
                             &GRAPHENE_RECT_INIT (0, 0, view->width, view->height));
}

static void
skein_base_layer_class_init (SkeinBaseLayerClass *klass)
{
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  layer_class->snapshot = snapshot_base;
  layer_class->draw = draw_base;
}

static void
skein_base_layer_init (SkeinBaseLayer *self)
{
  /* The geography never changes, so the content is a mere token. */
  skein_layer_set_content (SKEIN_LAYER (self), g_atomic_rc_box_new0 (int));
}
