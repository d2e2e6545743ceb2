/* The map's palette, and cairo paths for things on the globe. Long edges are cut into parts so that
 * they follow their geodesics, and paths are clipped before cairo sees them. */

#include "app/map/skein-paint.h"

#define MIN_CORRIDOR_PX 3
#define CORRIDOR_ALPHA 0.16
#define CAP_STEPS 24
#define CLIP_MARGIN_PX 16
#define CIRCLE_POINTS 120
#define STRAIGHT_DEG 0.05 /* an edge this short looks the same as its geodesic */
#define MAX_PARTS 64
#define LABEL_WIDTH_PX 180

GdkRGBA
skein_colour_from_rgb (guint32 rgb, double alpha)
{
  return (GdkRGBA){ (rgb >> 16) / 255.0f, (rgb >> 8 & 255) / 255.0f, (rgb & 255) / 255.0f, alpha };
}

GdkRGBA
skein_ink (const SkeinView *view, SkeinInk ink, double alpha)
{
  /* For the light style and the dark. */
  static const guint32 colours[][2] = {
    [SKEIN_INK_SEA] = { 0xcfe2ee, 0x17222d },       [SKEIN_INK_LAND] = { 0xf5f3ee, 0x2a2c2f },
    [SKEIN_INK_LINE] = { 0x6f7f8c, 0x8b98a5 },      [SKEIN_INK_TEXT] = { 0x2e3436, 0xeeeeec },
    [SKEIN_INK_HALO] = { 0xffffff, 0x1c1d20 },      [SKEIN_INK_PORT] = { 0x007a5a, 0x2fcf9f },
    [SKEIN_INK_ZONE] = { 0xc45100, 0xff8f4a },      [SKEIN_INK_OPERATION] = { 0x55606b, 0xb4bec8 },
    [SKEIN_INK_AIRSPACE] = { 0x7d6b00, 0xb39a66 },  [SKEIN_INK_TRAFFIC] = { 0xa8477f, 0xe69ac6 },
    [SKEIN_INK_ROUTE] = { 0x0072b2, 0x56b4e9 },     [SKEIN_INK_CONFLICT] = { 0xc01c28, 0xff6b63 },
    [SKEIN_INK_SELECTION] = { 0xd400c8, 0xee55ff },
  };

  return skein_colour_from_rgb (colours[ink][view->dark ? 1 : 0], alpha);
}

void
skein_paint_set_ink (cairo_t *cr, const SkeinView *view, SkeinInk ink, double alpha)
{
  GdkRGBA colour = skein_ink (view, ink, alpha);

  gdk_cairo_set_source_rgba (cr, &colour);
}

cairo_t *
skein_paint_begin (GtkSnapshot *snapshot, const SkeinView *view)
{
  return gtk_snapshot_append_cairo (snapshot,
                                    &GRAPHENE_RECT_INIT (0, 0, view->width, view->height));
}

static void
append_pixel (GArray *pixels, const SkeinView *view, SkeinLonLat position)
{
  SkeinVec2 pixel = pixels->len == 0
                        ? skein_view_project (view, position)
                        : skein_view_project_after (
                            view, position, g_array_index (pixels, SkeinVec2, pixels->len - 1));

  g_array_append_val (pixels, pixel);
}

GArray *
skein_paint_project (const SkeinView *view,
                     gconstpointer positions,
                     gsize stride,
                     guint n,
                     gboolean closed)
{
  GArray *pixels = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVec2), n + 1);
  guint n_corners = closed && n > 0 ? n + 1 : n;
  SkeinLonLat from = { 0 }, to;

  for (guint k = 0; k < n_corners; k++)
    {
      double span_deg;
      guint n_parts;

      memcpy (&to, (const char *)positions + k % n * stride, sizeof to);
      span_deg = k > 0 ? fabs (skein_lon_wrap (to.lon - from.lon)) : 0;
      n_parts = MIN (MAX_PARTS, (guint)(span_deg / STRAIGHT_DEG) + 1);
      for (guint part = 1; part < n_parts; part++)
        append_pixel (pixels, view, skein_geodesic_lerp (from, to, (double)part / n_parts));
      append_pixel (pixels, view, to);
      from = to;
    }
  return pixels;
}

GArray *
skein_paint_project_waypoints (const SkeinView *view, const GArray *waypoints)
{
  return skein_paint_project (view, waypoints->data, sizeof (SkeinWaypoint), waypoints->len, FALSE);
}

GArray *
skein_paint_project_circle (const SkeinView *view, SkeinLonLat centre, double radius_m)
{
  double radius_px = radius_m / skein_view_metres_per_px (view, centre.lat);
  guint n = (guint)skein_clamp (6 * sqrt (radius_px), 8, 6 * CIRCLE_POINTS);
  GArray *pixels = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVec2), n + 1);

  for (guint k = 0; k <= n; k++)
    append_pixel (pixels, view, skein_geodesic_step (centre, 360.0 * k / n, radius_m));
  return pixels;
}

GPtrArray *
skein_paint_project_zone (const SkeinView *view, const SkeinZone *zone)
{
  GPtrArray *rings = g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);

  if (skein_zone_is_circle (zone))
    g_ptr_array_add (rings, skein_paint_project_circle (view, zone->centre, zone->radius_m));
  for (guint k = 0; k < zone->rings->len; k++)
    {
      const GArray *ring = zone->rings->pdata[k];

      g_ptr_array_add (
          rings, skein_paint_project (view, ring->data, sizeof (SkeinLonLat), ring->len, TRUE));
    }
  return rings;
}

void
skein_paint_trace_line (cairo_t *cr, const SkeinView *view, const GArray *pixels)
{
  SkeinBox box = skein_view_get_box (view, CLIP_MARGIN_PX);
  gboolean joined = FALSE;

  for (guint k = 1; k < pixels->len; k++)
    {
      SkeinVec2 a = g_array_index (pixels, SkeinVec2, k - 1),
                b = g_array_index (pixels, SkeinVec2, k);
      SkeinSpan seen = { 0, 1 };
      gboolean visible = skein_span_keep_between (&seen, a.x, b.x - a.x, box.low.x, box.high.x)
                         && skein_span_keep_between (&seen, a.y, b.y - a.y, box.low.y, box.high.y);

      if (visible && !joined)
        cairo_move_to (cr, skein_lerp (a.x, b.x, seen.from), skein_lerp (a.y, b.y, seen.from));
      if (visible)
        cairo_line_to (cr, skein_lerp (a.x, b.x, seen.until), skein_lerp (a.y, b.y, seen.until));
      joined = visible && seen.until == 1;
    }
}

/* One pass of Sutherland and Hodgman's clipping: keeps where @normal · point <= @limit. */
static GArray *
cut_ring (GArray *ring, SkeinVec2 normal, double limit)
{
  GArray *kept = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));

  for (guint k = 0; k < ring->len; k++)
    {
      SkeinVec2 a = g_array_index (ring, SkeinVec2, k),
                b = g_array_index (ring, SkeinVec2, (k + 1) % ring->len);
      double over_a = skein_vec2_dot (normal, a) - limit,
             over_b = skein_vec2_dot (normal, b) - limit;

      if (over_a <= 0)
        g_array_append_val (kept, a);
      if ((over_a <= 0) != (over_b <= 0))
        {
          SkeinVec2 crossing = skein_vec2_lerp (a, b, over_a / (over_a - over_b));

          g_array_append_val (kept, crossing);
        }
    }
  g_array_unref (ring);
  return kept;
}

void
skein_paint_trace_ring (cairo_t *cr, const SkeinView *view, const GArray *pixels)
{
  SkeinBox box = skein_view_get_box (view, CLIP_MARGIN_PX);
  g_autoptr (GArray) ring = g_array_ref ((GArray *)pixels);

  ring = cut_ring (ring, (SkeinVec2){ 1, 0 }, box.high.x);
  ring = cut_ring (ring, (SkeinVec2){ -1, 0 }, -box.low.x);
  ring = cut_ring (ring, (SkeinVec2){ 0, 1 }, box.high.y);
  ring = cut_ring (ring, (SkeinVec2){ 0, -1 }, -box.low.y);
  if (ring->len == 0)
    return;
  cairo_new_sub_path (cr);
  for (guint k = 0; k < ring->len; k++)
    cairo_line_to (cr, g_array_index (ring, SkeinVec2, k).x, g_array_index (ring, SkeinVec2, k).y);
  cairo_close_path (cr);
}

void
skein_paint_trace_zone (cairo_t *cr, const SkeinView *view, const SkeinZone *zone)
{
  g_autoptr (GPtrArray) rings = skein_paint_project_zone (view, zone);

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  for (guint k = 0; k < rings->len; k++)
    skein_paint_trace_ring (cr, view, rings->pdata[k]);
}

/* As a ring, since a stroke would be lost where its centre line is out of view. */
static void
trace_capsule (cairo_t *cr, const SkeinView *view, SkeinVec2 from, SkeinVec2 to, double radius_px)
{
  g_autoptr (GArray) ring = NULL;
  double heading = atan2 (to.y - from.y, to.x - from.x);

  if (!skein_box_overlaps (skein_view_get_box (view, radius_px), skein_box_around (from, to)))
    return;

  ring = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  for (guint end = 0; end < 2; end++)
    for (guint k = 0; k <= CAP_STEPS; k++)
      {
        double angle = heading + G_PI * (end - 0.5 + (double)k / CAP_STEPS);
        SkeinVec2 pixel = skein_vec2_step (end == 0 ? to : from,
                                           (SkeinVec2){ cos (angle), sin (angle) }, radius_px);

        g_array_append_val (ring, pixel);
      }
  skein_paint_trace_ring (cr, view, ring);
}

void
skein_paint_corridor (cairo_t *cr,
                      const SkeinView *view,
                      const GArray *pixels,
                      double radius_m,
                      GdkRGBA colour)
{
  double radius_px =
      radius_m / skein_view_metres_per_px (view, skein_mercator_invert (view->centre).lat);
  guint from = 0;

  if (radius_px < MIN_CORRIDOR_PX)
    return;

  cairo_save (cr);
  cairo_new_path (cr);
  for (guint k = 1; k < pixels->len; k++)
    {
      SkeinVec2 a = g_array_index (pixels, SkeinVec2, from),
                b = g_array_index (pixels, SkeinVec2, k);

      /* A recorded track can have thousands of points in a few pixels. */
      if (skein_vec2_distance (a, b) < radius_px / 4 && k + 1 < pixels->len)
        continue;
      trace_capsule (cr, view, a, b, radius_px);
      from = k;
    }
  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_WINDING);
  cairo_set_source_rgba (cr, colour.red, colour.green, colour.blue, CORRIDOR_ALPHA);
  cairo_fill (cr);
  cairo_restore (cr);
}

void
skein_paint_traffic_buffer (cairo_t *cr, const SkeinView *view, const SkeinTraffic *traffic)
{
  g_autoptr (GArray) pixels = skein_paint_project_waypoints (view, traffic->waypoints);

  skein_paint_corridor (cr, view, pixels, skein_traffic_get_buffer (traffic).horizontal_m,
                        skein_ink (view, SKEIN_INK_TRAFFIC, 1));
}

void
skein_paint_stroke (cairo_t *cr, double width_px, double dash_px)
{
  cairo_set_line_width (cr, width_px);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_dash (cr, &dash_px, dash_px > 0 ? 1 : 0, 0);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
}

void
skein_paint_dot (cairo_t *cr, const SkeinView *view, SkeinVec2 at, double radius_px, SkeinInk ink)
{
  if (!skein_box_contains (skein_view_get_box (view, radius_px + 2), at))
    return;
  cairo_new_path (cr);
  cairo_arc (cr, at.x, at.y, radius_px + 1.5, 0, 2 * G_PI);
  skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 1);
  cairo_fill (cr);
  cairo_arc (cr, at.x, at.y, radius_px, 0, 2 * G_PI);
  skein_paint_set_ink (cr, view, ink, 1);
  cairo_fill (cr);
}

static gboolean
is_taken (const GArray *taken, SkeinBox box)
{
  for (guint k = 0; taken != NULL && k < taken->len; k++)
    if (skein_box_overlaps (box, g_array_index (taken, SkeinBox, k)))
      return TRUE;
  return FALSE;
}

static PangoLayout *
lay_out_label (cairo_t *cr, const char *text)
{
  PangoLayout *layout = pango_cairo_create_layout (cr);
  PangoFontDescription *font = pango_font_description_from_string ("Cantarell, Sans Bold 12px");

  pango_layout_set_font_description (layout, font);
  pango_font_description_free (font);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_auto_dir (layout, FALSE);
  pango_layout_set_width (layout, LABEL_WIDTH_PX * PANGO_SCALE);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_text (layout, text, -1);
  return layout;
}

void
skein_paint_label (cairo_t *cr,
                   const SkeinView *view,
                   SkeinVec2 at,
                   const char *text,
                   SkeinInk ink,
                   GArray *taken)
{
  g_return_if_fail (text != NULL);

  g_autoptr (PangoLayout) layout = NULL;
  int width, height;
  SkeinBox box;

  if (!skein_box_contains (skein_view_get_box (view, 0), at)
      || is_taken (taken, skein_box_grow ((SkeinBox){ at, at }, 6)))
    return;
  layout = lay_out_label (cr, text);
  pango_layout_get_pixel_size (layout, &width, &height);
  box.low = (SkeinVec2){ round (at.x - width / 2.0), round (at.y - height / 2.0) };
  box.high = (SkeinVec2){ box.low.x + width, box.low.y + height };
  if (is_taken (taken, skein_box_grow (box, 2)))
    return;
  if (taken != NULL)
    g_array_append_val (taken, box);
  /* Glyphs are cached and outlines are not, so the halo is the text again, a pixel to each side. */
  skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 0.8);
  for (int k = 0; k < 4; k++)
    {
      cairo_move_to (cr, box.low.x + (k & 1 ? 1 : -1), box.low.y + (k & 2 ? 1 : -1));
      pango_cairo_show_layout (cr, layout);
    }
  skein_paint_set_ink (cr, view, ink, 1);
  cairo_move_to (cr, box.low.x, box.low.y);
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}

double
skein_paint_round_step (double least)
{
  double power = pow (10, floor (log10 (least)));

  if (least <= power)
    return power;
  if (least <= 2 * power)
    return 2 * power;
  if (least <= 5 * power)
    return 5 * power;
  return 10 * power;
}

double
skein_paint_distance_px (const GArray *pixels, SkeinVec2 point)
{
  const SkeinVec2 *all = (const SkeinVec2 *)pixels->data;
  double least = INFINITY;

  for (guint k = 0; k < pixels->len; k++)
    least =
        skein_min (least, skein_vec2_distance (point, skein_vec2_nearest_on_segment (
                                                          point, all[k > 0 ? k - 1 : 0], all[k])));
  return least;
}
