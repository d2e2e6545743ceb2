/* The briefing's map, drawn as SVG in the plane that the plan was made in. */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "geo/skein-outline.h"

#include <glib/gi18n-lib.h>

#define WIDTH 1000
#define HEIGHT 680
#define BORDER 45
#define MIN_SPAN_M 400.0
#define MAX_LABELS 60
#define FAR_M 3000e3 /* the plane does not hold much more */

typedef struct
{
  GString *svg;
  SkeinProjection projection;
  SkeinVec2 middle;
  double scale; /* units of the picture to a metre */
  SkeinVec2 pen;
  gboolean has_ignored_zones;
} Map;

static SkeinVec2
locate (const Map *map, SkeinLonLat position)
{
  SkeinVec2 p = skein_vec2_sub (skein_project (&map->projection, position), map->middle);

  return (SkeinVec2){ skein_number_round (WIDTH / 2.0 + p.x * map->scale, 1),
                      skein_number_round (HEIGHT / 2.0 - p.y * map->scale, 1) };
}

static void
append_point (GString *svg, SkeinVec2 p)
{
  skein_number_append (svg, p.x);
  skein_number_append (g_string_append_c (svg, ','), p.y);
}

static void
draw_to (Map *map, SkeinLonLat position, gboolean is_first)
{
  SkeinVec2 p = locate (map, position);

  if (is_first || p.x != map->pen.x || p.y != map->pen.y)
    append_point (g_string_append_c (map->svg, is_first ? 'M' : ' '), p);
  map->pen = p;
}

static void
draw_ring (Map *map, const GArray *ring)
{
  for (guint k = 0; k < ring->len; k++)
    draw_to (map, g_array_index (ring, SkeinLonLat, k), k == 0);
  g_string_append_c (map->svg, 'Z');
}

static void
end_path (Map *map, const SkeinItem *item)
{
  skein_markup_put (g_string_append (map->svg, "\">"), "title", skein_item_get_title (item));
  g_string_append (map->svg, "</path>\n");
}

static void
draw_zone (Map *map, const SkeinZone *zone)
{
  g_autoptr (GArray) circle = skein_zone_is_circle (zone)
                                  ? skein_ring_new_circle (zone->centre, zone->radius_m, TRUE)
                                  : NULL;
  const GArray *outline = circle != NULL ? circle : zone->rings->pdata[0];

  if (skein_geodesic_distance_m (g_array_index (outline, SkeinLonLat, 0), map->projection.centre)
      > FAR_M)
    return;
  g_string_append_printf (
      map->svg, "<path %sd=\"",
      zone->ignored ? "fill=\"none\" stroke=\"#777\" stroke-width=\"1.5\" stroke-dasharray=\"2 2\" "
      : zone->active != NULL ? "stroke-dasharray=\"6 4\" "
                             : "");
  map->has_ignored_zones |= zone->ignored;
  draw_ring (map, outline);
  for (guint k = 1; k < zone->rings->len; k++)
    draw_ring (map, zone->rings->pdata[k]);
  end_path (map, &zone->item);
}

static void
draw_track (Map *map, const SkeinItem *item, const GArray *waypoints, const char *attributes)
{
  g_string_append_printf (map->svg, "<path %sd=\"", attributes);
  for (guint k = 0; k < waypoints->len; k++)
    draw_to (map, skein_waypoint_position (g_array_index (waypoints, SkeinWaypoint, k)), k == 0);
  end_path (map, item);
}

/* @shape is SVG around the origin; @label is nullable. */
static void
draw_mark (Map *map, SkeinVec2 p, const char *shape, const char *label)
{
  append_point (g_string_append (map->svg, "<g transform=\"translate("), p);
  g_string_append_printf (map->svg, ")\">%s", shape);
  /* The text lies on a white copy of itself, to stand out from the routes. */
  for (guint k = 0; label != NULL && k < 2; k++)
    {
      g_string_append_printf (map->svg, "<text y=\"-10\"%s text-anchor=\"%s\">",
                              k == 0 ? " stroke=\"#fff\" stroke-width=\"4\" aria-hidden=\"true\""
                                     : "",
                              p.x < WIDTH / 8.0       ? "start"
                              : p.x > WIDTH * 7 / 8.0 ? "end"
                                                      : "middle");
      skein_markup_append (map->svg, label);
      g_string_append (map->svg, "</text>");
    }
  g_string_append (map->svg, "</g>\n");
}

static void
draw_scale (Map *map)
{
  double most_m = WIDTH / 5.0 / map->scale, power_m = pow (10, floor (log10 (most_m)));
  double length_m = power_m * (most_m >= 5 * power_m ? 5 : most_m >= 2 * power_m ? 2 : 1);
  g_autofree char *label = length_m >= 1000 ? g_strdup_printf (_ ("%.0f km"), length_m / 1000)
                                            : g_strdup_printf (_ ("%.0f m"), length_m);
  g_autofree char *bar = g_strdup_printf (
      "<path d=\"M0,-5v5h%.0fv-5\" fill=\"none\" stroke=\"#111\" stroke-width=\"2\"/>",
      length_m * map->scale);

  draw_mark (map, (SkeinVec2){ 15, HEIGHT - 15 }, bar, label);
}

static gboolean
frame (Map *map, const SkeinExportContext *context)
{
  SkeinBox box = SKEIN_BOX_EMPTY;
  SkeinBounds extent;

  if (!skein_scenario_get_extent (context->scenario, &extent))
    return FALSE;
  map->projection = skein_projection_at (skein_bounds_centre (extent));
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinFlight *flight = g_array_index (context->sorties, SkeinSortie, k).flight;

      for (guint n = 0; flight != NULL && n < flight->waypoints->len; n++)
        {
          SkeinLonLat position =
              skein_waypoint_position (g_array_index (flight->waypoints, SkeinWaypoint, n));

          /* The airspace's bounds may be far wider than one plane can show. */
          if (box.low.x > box.high.x)
            map->projection = skein_projection_at (position);
          box = skein_box_add (box, skein_project (&map->projection, position));
        }
    }
  if (box.low.x > box.high.x)
    box = skein_box_around (
        skein_project (&map->projection, (SkeinLonLat){ extent.west, extent.south }),
        skein_project (&map->projection, (SkeinLonLat){ extent.east, extent.north }));
  map->middle = skein_vec2_lerp (box.low, box.high, 0.5);
  map->scale = skein_min ((WIDTH - 2 * BORDER) / skein_max (box.high.x - box.low.x, MIN_SPAN_M),
                          (HEIGHT - 2 * BORDER) / skein_max (box.high.y - box.low.y, MIN_SPAN_M));
  return map->scale > 0 && isfinite (map->middle.x + map->middle.y);
}

static void
draw_flights (Map *map, const SkeinExportContext *context)
{
  g_string_append_printf (
      map->svg, "<g fill=\"none\" stroke=\"#0072b2\" stroke-linejoin=\"round\" %s>\n",
      context->sorties->len > 2000  ? "stroke-width=\"0.4\" stroke-opacity=\"0.2\""
      : context->sorties->len > 100 ? "stroke-width=\"0.8\" stroke-opacity=\"0.6\""
                                    : "stroke-width=\"1.5\"");
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);

      if (skein_flight_is_flown (sortie->flight))
        draw_track (map, &sortie->operation->item, sortie->flight->waypoints,
                    sortie->has_conflict || sortie->has_fault
                        ? "stroke=\"#111\" stroke-opacity=\"1\" "
                        : "");
    }
  for (guint k = 0; k < context->scenario->traffic->len; k++)
    {
      const SkeinTraffic *traffic = context->scenario->traffic->pdata[k];

      draw_track (map, &traffic->item, traffic->waypoints,
                  "stroke=\"#a05a85\" stroke-width=\"2\" stroke-dasharray=\"2 4\" ");
    }
  g_string_append (map->svg, "</g>\n");
}

void
skein_write_report_map (const SkeinExportContext *context, GString *html)
{
  const SkeinScenario *scenario = context->scenario;
  Map map = { html };

  if (!frame (&map, context))
    return;
  g_string_append_printf (html, "<figure><svg viewBox=\"0 0 %d %d\" role=\"img\" font-size=\"16\">",
                          WIDTH, HEIGHT);
  skein_markup_put (html, "title", _ ("Map"));
  g_string_append (
      html,
      "\n<g fill=\"#d55e00\" fill-opacity=\"0.18\" fill-rule=\"evenodd\" stroke=\"#d55e00\">\n");
  for (guint k = 0; k < scenario->zones->len; k++)
    draw_zone (&map, scenario->zones->pdata[k]);
  g_string_append (html, "</g>\n");
  draw_flights (&map, context);
  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinPort *port = scenario->ports->pdata[k];

      if (skein_geodesic_distance_m (port->position, map.projection.centre) < FAR_M)
        draw_mark (&map, locate (&map, port->position),
                   "<path d=\"M-5,-5h10v10h-10Z\" stroke=\"#fff\"/>",
                   scenario->ports->len <= MAX_LABELS ? skein_item_get_title (port) : NULL);
    }
  for (guint k = 0; k < context->result->n_conflicts; k++)
    draw_mark (&map,
               locate (&map, skein_waypoint_position (
                                 ((SkeinConflict *)context->verdict->conflicts->pdata[k])->at)),
               "<path d=\"M-7,-7l14,14m0,-14l-14,14\" stroke=\"#c00\" stroke-width=\"3\"/>", NULL);
  draw_scale (&map);
  skein_markup_append (
      g_string_append (html, "</svg>\n<figcaption>"),
      _ ("North is up. Lines are flights, black if they have a problem; dotted lines are other traffic. Squares are ports and crosses are conflicts. Shaded areas are zones, with a dashed edge if they are active only at times."));
  if (map.has_ignored_zones)
    skein_markup_append (g_string_append_c (html, ' '),
                         _ ("Zones that are dotted in grey are ignored, and bind nobody."));
  g_string_append (html, "</figcaption>\n</figure>\n");
}
