/* Routes as cairo paths, sprites for what is drawn by the hundred, and the text and clock axis that
 * the timeline and the height profile share. */

#include "app/review/skein-review-paint.h"

#include "app/map/skein-paint.h"
#include "app/map/skein-picture.h"
#include "app/settings/skein-units.h"

#include <adwaita.h>

#define MIN_TICK_GAP_PX 72

void
skein_paint_trace_route (cairo_t *cr,
                         const SkeinView *view,
                         const SkeinRouteSet *set,
                         const SkeinRouteLine *line,
                         guint first,
                         guint last)
{
  g_autoptr (GArray) pixels =
      g_array_sized_new (FALSE, FALSE, sizeof (SkeinVec2), last - first + 1);
  SkeinVec2 origin = skein_route_set_place (set, view);

  for (guint k = first; k <= last; k++)
    {
      SkeinVec2 pixel = skein_vec2_step (origin, line->vertices[k].point, view->world_px);

      g_array_append_val (pixels, pixel);
    }
  skein_paint_trace_line (cr, view, pixels);
}

void
skein_paint_outlined_route (cairo_t *cr,
                            const SkeinView *view,
                            const SkeinRouteSet *set,
                            const SkeinRouteLine *line,
                            GdkRGBA colour,
                            double width_px,
                            double dash_px)
{
  if (line->n_vertices == 0)
    return;
  skein_paint_trace_route (cr, view, set, line, 0, line->n_vertices - 1);
  skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 0.9);
  skein_paint_stroke (cr, width_px + 3, 0);
  skein_paint_trace_route (cr, view, set, line, 0, line->n_vertices - 1);
  gdk_cairo_set_source_rgba (cr, &colour);
  skein_paint_stroke (cr, width_px, dash_px);
}

void
skein_paint_trace_buffer (cairo_t *cr,
                          const SkeinView *view,
                          const SkeinRouteSet *set,
                          const SkeinRouteLine *line,
                          SkeinSpan during,
                          double radius_m,
                          GdkRGBA colour)
{
  g_autoptr (GArray) pixels = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  SkeinVec2 origin = skein_route_set_place (set, view);
  SkeinVec2 first = skein_route_line_at (line, during.from).point;
  SkeinVec2 last = skein_route_line_at (line, during.until).point;

  g_array_append_val (pixels, first);
  for (guint k = 0; k < line->n_vertices; k++)
    if (line->vertices[k].time_s > during.from && line->vertices[k].time_s < during.until)
      g_array_append_val (pixels, line->vertices[k].point);
  g_array_append_val (pixels, last);
  for (guint k = 0; k < pixels->len; k++)
    g_array_index (pixels, SkeinVec2, k) =
        skein_vec2_step (origin, g_array_index (pixels, SkeinVec2, k), view->world_px);
  skein_paint_corridor (cr, view, pixels, radius_m, colour);
}

cairo_t *
skein_sprite_begin (int scale)
{
  cairo_surface_t *surface = cairo_image_surface_create (
      CAIRO_FORMAT_ARGB32, SKEIN_SPRITE_PX * scale, SKEIN_SPRITE_PX * scale);
  cairo_t *cr = cairo_create (surface);

  cairo_surface_destroy (surface);
  cairo_scale (cr, scale, scale);
  cairo_translate (cr, SKEIN_SPRITE_PX / 2.0, SKEIN_SPRITE_PX / 2.0);
  return cr;
}

GdkTexture *
skein_sprite_finish (cairo_t *cr)
{
  cairo_surface_t *surface = cairo_surface_reference (cairo_get_target (cr));

  cairo_destroy (cr);
  return skein_texture_from_surface (surface);
}

void
skein_sprite_place (GdkTexture *sprite, GtkSnapshot *snapshot, SkeinVec2 at)
{
  gtk_snapshot_append_texture (snapshot, sprite,
                               &GRAPHENE_RECT_INIT (round (at.x) - SKEIN_SPRITE_PX / 2.0,
                                                    round (at.y) - SKEIN_SPRITE_PX / 2.0,
                                                    SKEIN_SPRITE_PX, SKEIN_SPRITE_PX));
}

SkeinView
skein_chart_get_view (int width, int height)
{
  return (SkeinView){ .width = width,
                      .height = height,
                      .dark = adw_style_manager_get_dark (adw_style_manager_get_default ()) };
}

void
skein_chart_write (GtkWidget *widget, cairo_t *cr, SkeinVec2 at, SkeinVec2 align, const char *text)
{
  g_return_if_fail (text != NULL);

  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, text);
  int width, height;

  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr,
                 round (skein_clamp (at.x - align.x * width, 0,
                                     MAX (gtk_widget_get_width (widget) - width, 0))),
                 round (skein_clamp (at.y - align.y * height, 0,
                                     MAX (gtk_widget_get_height (widget) - height, 0))));
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

static double
choose_tick_s (double least_s)
{
  static const double steps_s[] = { 1,   5,    10,   30,   60,    120,   300,  600,
                                    900, 1800, 3600, 7200, 10800, 21600, 43200 };

  for (guint k = 0; k < G_N_ELEMENTS (steps_s); k++)
    if (steps_s[k] >= least_s)
      return steps_s[k];
  return 86400 * ceil (least_s / 43200);
}

void
skein_chart_draw_clock (GtkWidget *widget,
                        cairo_t *cr,
                        const SkeinScenario *scenario,
                        SkeinSpan span,
                        SkeinSpan across,
                        double base_y)
{
  g_return_if_fail (scenario != NULL);

  SkeinView view = skein_chart_get_view (0, 0);
  double per_px_s = (span.until - span.from) / skein_max (across.until - across.from, 1);
  double step_s = choose_tick_s (MIN_TICK_GAP_PX * per_px_s),
         offset_s = skein_epoch_time_of_day_s (scenario);

  for (gint64 tick = (gint64)ceil ((span.from + offset_s) / step_s);
       per_px_s > 0 && tick * step_s - offset_s <= span.until; tick++)
    {
      g_autofree char *clock = skein_show_clock (scenario, tick * step_s - offset_s);
      double x = round (across.from + (tick * step_s - offset_s - span.from) / per_px_s);
      char *seconds = strrchr (clock, ':');

      /* Whole minutes need no ":00". A day may follow it. */
      if (step_s >= 60 && seconds != NULL && strlen (seconds) >= 3)
        memmove (seconds, seconds + 3, strlen (seconds + 3) + 1);
      skein_paint_set_ink (cr, &view, SKEIN_INK_LINE, 0.25);
      cairo_rectangle (cr, x, 0, 1, base_y + 2);
      cairo_fill (cr);
      skein_paint_set_ink (cr, &view, SKEIN_INK_TEXT, 0.7);
      skein_chart_write (widget, cr, (SkeinVec2){ x, base_y + 1 }, (SkeinVec2){ 0.5, 0 }, clock);
    }
}
