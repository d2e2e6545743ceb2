/* The positions and bounds of items, and their outlines in pixels. An operation's end that is tied
 * to a port lies wherever that port does. */

#include "app/editor/skein-item-shapes.h"

#include "app/map/skein-paint.h"
#include "model/skein-layers.h"

#define SNAP_PX 13

SkeinLonLat
skein_place_get_position (const SkeinPlace *place, GHashTable *ports)
{
  const SkeinPort *port = place->port != NULL ? g_hash_table_lookup (ports, place->port) : NULL;

  return port != NULL ? port->position : place->position;
}

guint
skein_operation_get_places (const SkeinOperation *operation,
                            GHashTable *ports,
                            SkeinLonLat places[SKEIN_MAX_PLACES])
{
  g_return_val_if_fail (operation != NULL, 0);

  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

  g_assert (n_stops <= SKEIN_MAX_STOPS);
  places[0] = skein_place_get_position (&operation->start, ports);
  for (guint k = 0; k < n_stops; k++)
    places[k + 1] = stops[k].position;
  places[n_stops + 1] = skein_place_get_position (&operation->goal, ports);
  return n_stops + 2;
}

/* Of @n positions that lie @stride bytes apart. */
static SkeinBounds
bound_positions (gconstpointer positions, gsize stride, guint n)
{
  SkeinBounds bounds = { 0 };

  for (guint k = 0; k < n; k++)
    {
      SkeinLonLat p;

      memcpy (&p, (const char *)positions + k * stride, sizeof p);
      bounds = k == 0 ? (SkeinBounds){ p.lon, p.lat, p.lon, p.lat } : skein_bounds_add (bounds, p);
    }
  return bounds;
}

SkeinBounds
skein_item_get_bounds (const SkeinItem *item, GHashTable *ports)
{
  const SkeinZone *zone = (const SkeinZone *)item;
  const GArray *points;
  SkeinLonLat few[SKEIN_MAX_PLACES];

  if (item->kind == SKEIN_ITEM_PORT)
    return bound_positions (&((const SkeinPort *)item)->position, 0, 1);
  if (item->kind == SKEIN_ITEM_OPERATION)
    return bound_positions (few, sizeof *few,
                            skein_operation_get_places ((const SkeinOperation *)item, ports, few));
  if (item->kind == SKEIN_ITEM_ZONE && skein_zone_is_circle (zone))
    {
      for (guint k = 0; k < 4; k++)
        few[k] = skein_geodesic_step (zone->centre, 90.0 * k, zone->radius_m);
      return bound_positions (few, sizeof *few, 4);
    }
  points = item->kind == SKEIN_ITEM_ZONE ? zone->rings->pdata[0]
                                         : ((const SkeinTraffic *)item)->waypoints;
  return bound_positions (points->data, g_array_get_element_size ((GArray *)points), points->len);
}

GArray *
skein_paint_project_operation (const SkeinView *view,
                               const SkeinOperation *operation,
                               GHashTable *ports)
{
  g_return_val_if_fail (operation != NULL, NULL);

  SkeinLonLat stops[SKEIN_MAX_PLACES];

  return skein_paint_project (view, stops, sizeof *stops,
                              skein_operation_get_places (operation, ports, stops), FALSE);
}

GArray *
skein_paint_project_bounds (const SkeinView *view, SkeinBounds bounds)
{
  SkeinVec2 low = skein_view_project (view, (SkeinLonLat){ bounds.west, bounds.north });
  SkeinVec2 high = { low.x + skein_bounds_width_deg (bounds) / 360 * view->world_px,
                     skein_view_project (view, (SkeinLonLat){ bounds.east, bounds.south }).y };
  SkeinVec2 corners[] = { low, { high.x, low.y }, high, { low.x, high.y }, low };

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof low), corners,
                              G_N_ELEMENTS (corners));
}

const SkeinPort *
skein_scenario_pick_port (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  const SkeinPort *best = NULL;
  double least_px = SNAP_PX;

  for (guint k = 0; k < scenario->ports->len; k++)
    {
      const SkeinPort *port = scenario->ports->pdata[k];
      double distance_px = skein_vec2_distance (skein_view_project (view, port->position), pixel);

      if (distance_px < least_px && !skein_layers_hide_item (scenario, port))
        {
          least_px = distance_px;
          best = port;
        }
    }
  return best;
}
