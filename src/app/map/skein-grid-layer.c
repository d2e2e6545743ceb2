/* Rules the map at round degrees, which are chosen by the zoom. */

#include "app/map/skein-grid-layer.h"

#include "app/map/skein-paint.h"

#define MIN_SPACING_PX 150

struct _SkeinGridLayer
{
  SkeinLayer parent_instance;
};

G_DEFINE_FINAL_TYPE (SkeinGridLayer, skein_grid_layer, SKEIN_TYPE_LAYER)

static double
round_step_deg (double least_deg)
{
  if (least_deg > 30)
    return 60;
  if (least_deg > 10)
    return 30;
  return skein_paint_round_step (least_deg);
}

static void
label_line (GtkWidget *widget,
            GtkSnapshot *snapshot,
            const SkeinView *view,
            double degrees,
            double step_deg,
            const char *sides,
            SkeinVec2 at)
{
  int decimals = (int)skein_max (0, ceil (-log10 (step_deg) - 1e-9));
  g_autofree char *text = g_strdup_printf ("<span size='x-small'>%.*f° %c</span>", decimals,
                                           fabs (degrees), degrees < 0 ? sides[1] : sides[0]);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, NULL);
  GdkRGBA ink = skein_ink (view, SKEIN_INK_LINE, 1);

  pango_layout_set_markup (layout, text, -1);
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (at.x + 4, at.y + 2));
  gtk_snapshot_append_layout (snapshot, layout, &ink);
  gtk_snapshot_restore (snapshot);
}

static void
snapshot_grid (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  double px_per_deg = view->world_px / 360, step_deg = round_step_deg (MIN_SPACING_PX / px_per_deg);
  SkeinLonLat first = skein_view_unproject (view, (SkeinVec2){ 0, 0 });
  SkeinLonLat last = skein_view_unproject (view, (SkeinVec2){ view->width, view->height });
  GdkRGBA ink = skein_ink (view, SKEIN_INK_LINE, 0.18);

  for (int k = (int)ceil (first.lon / step_deg);
       (k * step_deg - first.lon) * px_per_deg < view->width; k++)
    {
      double x = round ((k * step_deg - first.lon) * px_per_deg);

      gtk_snapshot_append_color (snapshot, &ink, &GRAPHENE_RECT_INIT (x, 0, 1, view->height));
      label_line (GTK_WIDGET (layer), snapshot, view, skein_lon_wrap (k * step_deg), step_deg, "EW",
                  (SkeinVec2){ x, 0 });
    }
  for (int k = (int)ceil (last.lat / step_deg); k * step_deg < first.lat; k++)
    {
      double y = round (skein_view_project (view, (SkeinLonLat){ 0, k * step_deg }).y);

      gtk_snapshot_append_color (snapshot, &ink, &GRAPHENE_RECT_INIT (0, y, view->width, 1));
      if (y > 16)
        label_line (GTK_WIDGET (layer), snapshot, view, k * step_deg, step_deg, "NS",
                    (SkeinVec2){ 0, y });
    }
}

static void
skein_grid_layer_class_init (SkeinGridLayerClass *klass)
{
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  layer_class->snapshot = snapshot_grid;
}

static void
skein_grid_layer_init (SkeinGridLayer *self)
{
}
