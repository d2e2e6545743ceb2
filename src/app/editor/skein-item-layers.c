/* Keeps the scenario's own items on the map, and picks them. */

#include "app/editor/skein-editor.h"
#include "app/editor/skein-item-paint.h"
#include "geo/skein-shape.h"

typedef struct
{
  SkeinWorkspace *workspace;
  GtkWidget *ground, *ports;
  SkeinScenario *earlier;  /* nullable; its items are all in the document too */
  GByteArray *zone_states; /* of the ground's picture */
} Layers;

static const SkeinScenario *
get_shown (const Layers *self)
{
  return self->earlier != NULL ? self->earlier : skein_workspace_get_scenario (self->workspace);
}

static SkeinZoneState
get_zone_state (const SkeinZone *zone, double time_s)
{
  if (zone->active == NULL || skein_zone_is_active (zone, time_s))
    return SKEIN_ZONE_ACTIVE;
  for (guint k = 0; k < zone->active->len; k++)
    if (isnan (time_s) || g_array_index (zone->active, SkeinSpan, k).from > time_s)
      return SKEIN_ZONE_TIMED;
  return SKEIN_ZONE_LIFTED;
}

static GByteArray *
list_zone_states (const Layers *self)
{
  const GPtrArray *zones = get_shown (self)->zones;
  GByteArray *states = g_byte_array_set_size (g_byte_array_new (), zones->len);

  for (guint k = 0; k < states->len; k++)
    states->data[k] =
        get_zone_state (zones->pdata[k], skein_workspace_get_playhead_s (self->workspace));
  return states;
}

static void
clear_content (gpointer data)
{
  SkeinItemPicture *content = data;

  skein_scenario_unref (content->scenario);
  g_byte_array_unref (content->zone_states);
}

static SkeinItemPicture *
new_content (Layers *self)
{
  SkeinItemPicture content = { skein_scenario_ref (get_shown (self)), list_zone_states (self) };

  self->zone_states = content.zone_states;
  return g_atomic_rc_box_dup (sizeof content, &content);
}

static void
show (Layers *self, const SkeinScenario *earlier)
{
  SkeinItemPicture *content;

  g_clear_pointer (&self->earlier, skein_scenario_unref);
  self->earlier = earlier != NULL ? skein_scenario_ref (earlier) : NULL;
  content = new_content (self);
  skein_layer_set_content (self->ports, g_atomic_rc_box_acquire (content));
  skein_layer_set_content (self->ground, content);
}

static void
on_changed (Layers *self)
{
  show (self, NULL);
}

static void
on_playhead_changed (Layers *self)
{
  g_autoptr (GByteArray) states = list_zone_states (self);

  if (states->len > 0 && memcmp (states->data, self->zone_states->data, states->len) != 0)
    skein_layer_set_content (self->ground, new_content (self));
}

void
skein_item_layers_show (SkeinWindow *window, const SkeinScenario *earlier)
{
  Layers *self = skein_window_find (window, "item-layers");

  if (earlier != self->earlier)
    show (self, earlier);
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
      SkeinBox box = skein_paint_locate_zone (view, scenario->zones->pdata[k]);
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
  const SkeinScenario *scenario = get_shown (data);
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
    if (skein_operation_shows_line (scenario, flights[k]))
      {
        g_autoptr (GArray) pixels =
            skein_paint_project_operation (view, scenario->operations->pdata[k], ports);

        if (skein_paint_distance_px (pixels, pixel) < SKEIN_PICK_PX / 2.0)
          return scenario->operations->pdata[k];
      }
  return pick_zone (scenario, view, pixel);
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
  const SkeinScenario *scenario = get_shown (data);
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

static void
free_layers (gpointer self)
{
  g_clear_pointer (&((Layers *)self)->earlier, skein_scenario_unref);
  g_free (self);
}

void
skein_item_layers_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs below = { NULL, pick_ground, NULL, skein_paint_ground,
                                         clear_content };
  static const SkeinLayerFuncs above = { NULL, pick_points, NULL, skein_paint_ports,
                                         clear_content };
  SkeinMap *map = skein_window_get_map (window);
  Layers *self = g_new (Layers, 1);

  *self = (Layers){ skein_window_get_workspace (window),
                    skein_map_add_layer (map, SKEIN_DEPTH_ZONES, &below, self),
                    skein_map_add_layer (map, SKEIN_DEPTH_PORTS, &above, self) };
  skein_window_keep (window, "item-layers", self, free_layers);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
  g_signal_connect_swapped (self->workspace, "playhead-changed", G_CALLBACK (on_playhead_changed),
                            self);
}
