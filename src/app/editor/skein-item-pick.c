/* Finds the item under the pointer, by projecting each candidate as it is drawn. */

#include "app/editor/skein-item-pick.h"

#include "app/editor/skein-item-paint.h"
#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-paint.h"
#include "geo/skein-shape.h"
#include "model/skein-layers.h"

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

      if (size_px <= least_px && !skein_layers_hide_item (scenario, scenario->zones->pdata[k])
          && skein_box_contains (skein_box_grow (box, SKEIN_PICK_PX), pixel)
          && zone_is_at (view, scenario->zones->pdata[k], pixel))
        {
          best = scenario->zones->pdata[k];
          least_px = size_px;
        }
    }
  return best;
}

const SkeinItem *
skein_pick_ground (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (scenario);

  for (guint k = 0; k < scenario->traffic->len; k++)
    {
      g_autoptr (GArray) pixels = skein_paint_project_waypoints (
          view, ((SkeinTraffic *)scenario->traffic->pdata[k])->waypoints);

      if (skein_paint_distance_px (pixels, pixel) < SKEIN_PICK_PX
          && !skein_layers_hide_item (scenario, scenario->traffic->pdata[k]))
        return scenario->traffic->pdata[k];
    }
  for (guint k = 0; k < scenario->operations->len; k++)
    if (skein_operation_shows_line (scenario, flights[k])
        && !skein_layers_hide_item (scenario, scenario->operations->pdata[k]))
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

const SkeinItem *
skein_pick_points (const SkeinScenario *scenario, const SkeinView *view, SkeinVec2 pixel)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  const SkeinItem *best = (const SkeinItem *)skein_scenario_pick_port (scenario, view, pixel);
  double least_px = SKEIN_PICK_PX;

  if (best != NULL)
    return best;
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      SkeinOperation *operation = scenario->operations->pdata[k];
      guint n_stops;
      const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

      if (skein_layers_hide_item (scenario, operation))
        continue;
      for (guint n = 0; n < n_stops; n++)
        keep_nearer (view, pixel, stops[n].position, operation, &best, &least_px);
      if (operation->start.port == NULL)
        keep_nearer (view, pixel, operation->start.position, operation, &best, &least_px);
      if (operation->goal.port == NULL)
        keep_nearer (view, pixel, operation->goal.position, operation, &best, &least_px);
    }
  return best;
}
