/* Draws and picks the scenario's own items: zones, traffic and operations in one picture beneath
 * the routes, and ports and names above them. */

#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-picture.h"
#include "app/skein-features.h"
#include "geo/skein-shape.h"

#define MAX_OPERATION_LINES 1500
#define MAX_LABELS 80
#define MIN_LABELLED_ZONE_PX 30
#define PORT_PX 8

typedef enum
{
  ZONE_ACTIVE,
  ZONE_TIMED, /* upcoming, or with no playhead, active at times */
  ZONE_LIFTED,
} ZoneState;

typedef struct
{
  SkeinScenario *scenario;
  GByteArray *zone_states;
} Content;

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinPicture *picture;
  GByteArray *zone_states; /* of the picture's content */
} Layer;

static ZoneState
get_zone_state (const SkeinZone *zone, double time_s)
{
  if (zone->active == NULL || skein_zone_is_active (zone, time_s))
    return ZONE_ACTIVE;
  for (guint k = 0; k < zone->active->len; k++)
    if (isnan (time_s) || g_array_index (zone->active, SkeinSpan, k).from > time_s)
      return ZONE_TIMED;
  return ZONE_LIFTED;
}

/* The zone's box in pixels. */
static SkeinBox
locate (const SkeinView *view, const SkeinZone *zone)
{
  g_autoptr (GArray) corners =
      skein_paint_project_bounds (view, skein_item_get_bounds (&zone->item, NULL));
  SkeinBox box = { g_array_index (corners, SkeinVec2, 0), g_array_index (corners, SkeinVec2, 2) };

  /* A geodesic edge bows beyond its ends. */
  return skein_box_grow (box, (box.high.x - box.low.x) / 20);
}

static void
draw_zone (cairo_t *cr, const SkeinView *view, const SkeinZone *zone, ZoneState state)
{
  static const double fill[] = { 0.2, 0.09, 0 }, dash_px[] = { 0, 6, 2 };
  SkeinInk ink = state == ZONE_LIFTED ? SKEIN_INK_LINE : SKEIN_INK_ZONE;
  SkeinBox box = locate (view, zone);

  if (!skein_box_overlaps (box, skein_view_get_box (view, 0)))
    return;
  skein_paint_trace_zone (cr, view, zone);
  skein_paint_set_ink (cr, view, ink, fill[state]);
  cairo_fill_preserve (cr);
  skein_paint_set_ink (cr, view, ink, 0.9);
  skein_paint_stroke (cr, 1.5, dash_px[state]);
}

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

/* An operation is a straight dashed line until it has a route. */
static gboolean
shows_line (const SkeinScenario *scenario, const SkeinFlight *flight)
{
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
      SkeinLonLat stops[3];
      guint n = skein_operation_get_stops (operation, ports, stops);

      skein_paint_set_ink (cr, view, ink, 0.5);
      if (shows_line (scenario, flights[k]))
        {
          gboolean returns = n == 3 && stops[0].lon == stops[2].lon && stops[0].lat == stops[2].lat;
          g_autoptr (GArray) pixels =
              skein_paint_project (view, stops, sizeof *stops, n - returns, FALSE);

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

static void
draw_ground (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const Content *content = data;
  const SkeinScenario *scenario = content->scenario;

  if (scenario->airspace.has_bounds)
    draw_bounds (cr, view, scenario->airspace.bounds);
  draw_operations (cr, view, scenario);
  for (guint k = 0; k < scenario->zones->len && !g_cancellable_is_cancelled (cancellable); k++)
    draw_zone (cr, view, scenario->zones->pdata[k], content->zone_states->data[k]);
  for (guint k = 0; k < scenario->traffic->len; k++)
    draw_traffic (cr, view, scenario->traffic->pdata[k]);
}

static void
clear_content (gpointer data)
{
  Content *content = data;

  skein_scenario_unref (content->scenario);
  g_byte_array_unref (content->zone_states);
}

static void
update_ground (Layer *ground, gboolean only_if_zones_differ)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (ground->workspace);
  g_autoptr (GByteArray) states = g_byte_array_set_size (g_byte_array_new (), scenario->zones->len);
  Content *content;

  for (guint k = 0; k < states->len; k++)
    states->data[k] = get_zone_state (scenario->zones->pdata[k],
                                      skein_workspace_get_playhead_s (ground->workspace));
  if (only_if_zones_differ && ground->zone_states != NULL && states->len == ground->zone_states->len
      && (states->len == 0 || memcmp (states->data, ground->zone_states->data, states->len) == 0))
    return;
  ground->zone_states = states;
  content = g_atomic_rc_box_new0 (Content);
  *content = (Content){ skein_scenario_ref (scenario), g_steal_pointer (&states) };
  skein_picture_set_content (ground->picture, content);
}

static void
on_changed (Layer *ground)
{
  update_ground (ground, FALSE);
}

static void
on_playhead_changed (Layer *ground)
{
  update_ground (ground, TRUE);
}

static void
snapshot_layer (gpointer ground, GtkSnapshot *snapshot, const SkeinView *view)
{
  skein_picture_snapshot (((Layer *)ground)->picture, snapshot, view);
}

static gboolean
zone_is_at (const SkeinView *view, const SkeinZone *zone, SkeinVec2 pixel)
{
  g_autoptr (GPtrArray) rings = skein_paint_project_zone (view, zone);
  SkeinShape shape;
  gboolean near;

  skein_shape_init_polygon (&shape, rings);
  near = skein_shape_distance_m (&shape, pixel, SKEIN_PICK_PX) < SKEIN_PICK_PX / 2.0;
  skein_shape_clear (&shape);
  return near;
}

/* Of zones that overlap, the smallest is the one that cannot be picked elsewhere. */
static const SkeinItem *
pick_zone (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel)
{
  const SkeinItem *best = NULL;
  double least_px = INFINITY;

  for (guint k = 0; k < scenario->zones->len; k++)
    {
      SkeinBox box = locate (view, scenario->zones->pdata[k]);
      double size_px = skein_vec2_distance (box.low, box.high);

      if (size_px <= least_px && skein_box_contains (skein_box_grow (box, SKEIN_PICK_PX), pixel)
          && zone_is_at (view, scenario->zones->pdata[k], pixel))
        {
          best = scenario->zones->pdata[k];
          least_px = size_px;
        }
    }
  return best;
}

static const SkeinItem *
pick_ground (gpointer data, const SkeinView *view, SkeinVec2 pixel)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (((Layer *)data)->workspace);
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (scenario);

  for (guint k = 0; k < scenario->traffic->len; k++)
    {
      g_autoptr (GArray) pixels = skein_paint_project_waypoints (
          view, ((SkeinTraffic *)scenario->traffic->pdata[k])->waypoints);

      if (skein_paint_distance_px (pixels, pixel) < SKEIN_PICK_PX)
        return scenario->traffic->pdata[k];
    }
  for (guint k = 0; k < scenario->operations->len; k++)
    if (shows_line (scenario, flights[k]))
      {
        g_autoptr (GArray) pixels =
            skein_paint_project_operation (view, scenario->operations->pdata[k], ports);

        if (skein_paint_distance_px (pixels, pixel) < SKEIN_PICK_PX / 2.0)
          return scenario->operations->pdata[k];
      }
  return pick_zone (scenario, view, pixel);
}

static void
free_layer (gpointer ground)
{
  g_object_unref (((Layer *)ground)->picture);
  g_free (ground);
}

static void
draw_port (cairo_t *cr, const SkeinView *view, const SkeinPort *port, SkeinVec2 at)
{
  for (guint k = 0; k < port->pads->len && skein_view_metres_per_px (view, port->position.lat) < 3;
       k++)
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
  for (guint k = 0; k < scenario->zones->len && taken->len < MAX_LABELS; k++)
    {
      SkeinBox box = locate (view, scenario->zones->pdata[k]);

      if (box.high.x - box.low.x > MIN_LABELLED_ZONE_PX)
        skein_paint_label (cr, view, skein_vec2_lerp (box.low, box.high, 0.5),
                           skein_item_get_title (scenario->zones->pdata[k]), SKEIN_INK_ZONE, taken);
    }
  for (guint k = 0; k < scenario->traffic->len && taken->len < MAX_LABELS; k++)
    {
      const SkeinTraffic *traffic = scenario->traffic->pdata[k];
      SkeinVec2 at = skein_view_project (
          view, skein_waypoint_position (g_array_index (traffic->waypoints, SkeinWaypoint, 0)));

      skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y - 14 }, skein_item_get_title (traffic),
                         SKEIN_INK_TRAFFIC, taken);
    }
}

static void
draw_ports (gpointer data, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const GPtrArray *ports = (*(SkeinScenario **)data)->ports;
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (SkeinBox));

  for (guint k = 0; k < ports->len; k++)
    {
      const SkeinPort *port = ports->pdata[k];
      SkeinVec2 at = skein_view_project (view, port->position);

      draw_port (cr, view, port, (SkeinVec2){ round (at.x), round (at.y) });
      if (taken->len < MAX_LABELS)
        skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y + PORT_PX + 11 },
                           skein_item_get_title (port), SKEIN_INK_TEXT, taken);
    }
  label_obstacles (cr, view, *(SkeinScenario **)data, taken);
}

static void
clear_ports (gpointer content)
{
  skein_scenario_unref (*(SkeinScenario **)content);
}

static void
update_ports (Layer *layer)
{
  SkeinScenario **content = g_atomic_rc_box_new0 (SkeinScenario *);

  *content = skein_scenario_ref (skein_workspace_get_scenario (layer->workspace));
  skein_picture_set_content (layer->picture, content);
}

static void
keep_nearer (const SkeinView *view,
             SkeinVec2 pixel,
             SkeinLonLat position,
             gpointer item,
             const SkeinItem **best,
             double *least_px)
{
  double distance_px = skein_vec2_distance (skein_view_project (view, position), pixel);

  if (distance_px >= *least_px)
    return;
  *least_px = distance_px;
  *best = item;
}

/* Ports, and then the points of operations: both are smaller targets than a route. */
static const SkeinItem *
pick_points (gpointer data, const SkeinView *view, SkeinVec2 pixel)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (((Layer *)data)->workspace);
  const SkeinItem *best = (const SkeinItem *)skein_scenario_pick_port (scenario, view, pixel);
  double least_px = SKEIN_PICK_PX;

  if (best != NULL)
    return best;
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      SkeinOperation *operation = scenario->operations->pdata[k];

      if (operation->has_service)
        keep_nearer (view, pixel, operation->service.position, operation, &best, &least_px);
      if (operation->start.port == NULL)
        keep_nearer (view, pixel, operation->start.position, operation, &best, &least_px);
      if (operation->goal.port == NULL)
        keep_nearer (view, pixel, operation->goal.position, operation, &best, &least_px);
    }
  return best;
}

static Layer *
add_layer (SkeinWindow *window,
           SkeinDepth depth,
           const SkeinLayerFuncs *funcs,
           SkeinPictureFunc draw,
           GDestroyNotify clear)
{
  Layer *layer = g_new0 (Layer, 1);

  layer->workspace = skein_window_get_workspace (window);
  layer->picture = skein_picture_new (
      skein_map_add_layer (skein_window_get_map (window), depth, funcs, layer), draw, clear);
  return layer;
}

void
skein_item_layers_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs below = { snapshot_layer, pick_ground, free_layer };
  static const SkeinLayerFuncs above = { snapshot_layer, pick_points, free_layer };
  Layer *ground = add_layer (window, SKEIN_DEPTH_ZONES, &below, draw_ground, clear_content);
  Layer *ports = add_layer (window, SKEIN_DEPTH_PORTS, &above, draw_ports, clear_ports);

  g_signal_connect_swapped (ground->workspace, "changed", G_CALLBACK (on_changed), ground);
  g_signal_connect_swapped (ground->workspace, "playhead-changed", G_CALLBACK (on_playhead_changed),
                            ground);
  g_signal_connect_swapped (ground->workspace, "changed", G_CALLBACK (update_ports), ports);
}
