/* Draws items with cairo. The more there are, the less each gets: beyond a limit operations lose
 * their lines, and names are left out where they would overlap. */

#include "app/editor/skein-item-paint.h"

#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-paint.h"
#include "model/skein-layers.h"

#define MAX_OPERATION_LINES 1500
#define MAX_LABELS 80
#define PORT_PX 8
#define PADS_SHOW_BELOW_M_PER_PX 3

static void
draw_bounds (cairo_t *cr, const SkeinView *view, SkeinBounds bounds)
{
  g_autoptr (GArray) pixels = skein_paint_project_bounds (view, bounds);

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_rectangle (cr, 0, 0, view->width, view->height);
  skein_paint_trace_ring (cr, view, pixels);
  cairo_set_source_rgba (cr, 0, 0, 0, view->dark ? 0.25 : 0.06);
  cairo_fill (cr);
  skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, SKEIN_INK_LINE, 0.8);
  skein_paint_stroke (cr, 1, 0);
}

static void
draw_traffic (cairo_t *cr, const SkeinView *view, const SkeinTraffic *traffic)
{
  g_autoptr (GArray) pixels = skein_paint_project_waypoints (view, traffic->waypoints);
  SkeinVec2 first = g_array_index (pixels, SkeinVec2, 0);

  skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, SKEIN_INK_TRAFFIC, 0.9);
  skein_paint_stroke (cr, 2, 9);
  skein_paint_dot (cr, view, first, 3.5, SKEIN_INK_TRAFFIC);
}

gboolean
skein_operation_shows_line (const SkeinScenario *scenario, const SkeinFlight *flight)
{
  g_return_val_if_fail (scenario != NULL, FALSE);

  return scenario->operations->len <= MAX_OPERATION_LINES && !skein_flight_is_flown (flight);
}

static void
draw_operations (cairo_t *cr, const SkeinView *view, const SkeinScenario *scenario)
{
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (scenario);

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];
      SkeinInk ink = flights[k] != NULL && flights[k]->rejected != NULL ? SKEIN_INK_CONFLICT
                                                                        : SKEIN_INK_OPERATION;
      SkeinLonLat stops[SKEIN_MAX_PLACES];
      guint n = skein_operation_get_places (operation, ports, stops);

      if (skein_layers_hide_item (scenario, operation))
        continue;
      skein_paint_set_ink (cr, view, ink, 0.5);
      if (skein_operation_shows_line (scenario, flights[k]))
        {
          gboolean returns = n == 3 && stops[0].lon == stops[2].lon && stops[0].lat == stops[2].lat;
          g_autoptr (GArray) pixels =
              skein_paint_project (view, stops, sizeof *stops, returns ? n - 1 : n, FALSE);

          skein_paint_trace_line (cr, view, pixels);
          skein_paint_stroke (cr, 1, 4);
        }
      for (guint stop = 0; stop < n; stop++)
        {
          SkeinVec2 at = skein_view_project (view, stops[stop]);

          if ((stop == 0 && operation->start.port != NULL)
              || (stop == n - 1 && operation->goal.port != NULL))
            continue;
          if (scenario->operations->len <= MAX_OPERATION_LINES)
            skein_paint_dot (cr, view, at, 3, ink);
          else if (skein_box_contains (skein_view_get_box (view, 2), at))
            {
              cairo_rectangle (cr, round (at.x) - 1, round (at.y) - 1, 2, 2);
              cairo_fill (cr);
            }
        }
    }
}

void
skein_paint_ground (cairo_t *cr,
                    const SkeinView *view,
                    const SkeinScenario *scenario,
                    const GByteArray *zone_states,
                    GCancellable *cancellable)
{
  g_return_if_fail (scenario != NULL);

  if (scenario->airspace.has_bounds)
    draw_bounds (cr, view, scenario->airspace.bounds);
  skein_paint_zones (cr, view, scenario, zone_states, cancellable);
  draw_operations (cr, view, scenario);
  for (guint k = 0; k < scenario->traffic->len; k++)
    if (!skein_layers_hide_item (scenario, scenario->traffic->pdata[k]))
      draw_traffic (cr, view, scenario->traffic->pdata[k]);
}

static void
draw_port (cairo_t *cr, const SkeinView *view, const SkeinPort *port, SkeinVec2 at)
{
  gboolean shows_pads =
      skein_view_metres_per_px (view, port->position.lat) < PADS_SHOW_BELOW_M_PER_PX;

  for (guint k = 0; shows_pads && k < port->pads->len; k++)
    skein_paint_dot (cr, view,
                     skein_view_project (view, g_array_index (port->pads, SkeinLonLat, k)), 3.5,
                     SKEIN_INK_PORT);
  if (!skein_box_contains (skein_view_get_box (view, PORT_PX), at))
    return;
  skein_paint_dot (cr, view, at, PORT_PX, SKEIN_INK_PORT);
  for (int side = -1; side <= 1; side += 2)
    {
      cairo_move_to (cr, at.x + 3 * side, at.y - 4);
      cairo_rel_line_to (cr, 0, 8);
    }
  cairo_move_to (cr, at.x - 3, at.y);
  cairo_rel_line_to (cr, 6, 0);
  skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 1);
  skein_paint_stroke (cr, 1.8, 0);
}

static void
label_obstacles (cairo_t *cr, const SkeinView *view, const SkeinScenario *scenario, GArray *taken)
{
  skein_paint_zone_labels (cr, view, scenario, taken, MAX_LABELS);
  for (guint k = 0; k < scenario->traffic->len && taken->len < MAX_LABELS; k++)
    {
      const SkeinTraffic *traffic = scenario->traffic->pdata[k];
      SkeinVec2 at = skein_view_project (
          view, skein_waypoint_position (g_array_index (traffic->waypoints, SkeinWaypoint, 0)));

      if (!skein_layers_hide_item (scenario, traffic))
        skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y - 14 }, skein_item_get_title (traffic),
                           SKEIN_INK_TRAFFIC, taken);
    }
}

void
skein_paint_ports (cairo_t *cr, const SkeinView *view, const SkeinScenario *scenario)
{
  g_return_if_fail (scenario != NULL);

  const GPtrArray *ports = scenario->ports;
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (SkeinBox));

  for (guint k = 0; k < ports->len; k++)
    {
      const SkeinPort *port = ports->pdata[k];
      SkeinVec2 at = skein_view_project (view, port->position);

      if (skein_layers_hide_item (scenario, port))
        continue;
      draw_port (cr, view, port, (SkeinVec2){ round (at.x), round (at.y) });
      if (taken->len < MAX_LABELS)
        skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y + PORT_PX + 11 },
                           skein_item_get_title (port), SKEIN_INK_TEXT, taken);
    }
  label_obstacles (cr, view, scenario, taken);
}
