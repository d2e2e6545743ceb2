/* From what the user drew to an item. What a drawing does not say, such as the aircraft or the
 * number of pads, is taken from the newest item of the kind. */

#include "app/editor/skein-drawing.h"

#include "app/editor/skein-edits.h"
#include "app/editor/skein-points.h"
#include "model/skein-heights.h"

#define USUAL_PADS 2
#define USUAL_SERVICE_S 30
#define HELICOPTER_MPS 50

static SkeinLonLat
point_at (const SkeinDrawing *drawing, guint index)
{
  return skein_position_round (g_array_index (drawing->points, SkeinLonLat, index));
}

double
skein_drawing_get_length_m (const SkeinDrawing *drawing)
{
  g_return_val_if_fail (drawing != NULL, NAN);

  double length_m = 0;

  for (guint k = 1; k < drawing->points->len; k++)
    length_m += skein_geodesic_distance_m (point_at (drawing, k - 1), point_at (drawing, k));
  return length_m;
}

static gpointer
named (gpointer item, const SkeinScenario *scenario)
{
  g_auto (SkeinNamer) namer = skein_namer_for (scenario, ((SkeinItem *)item)->kind);

  skein_namer_name (&namer, item);
  return item;
}

SkeinPort *
skein_drawing_to_port (const SkeinDrawing *point, const SkeinScenario *scenario)
{
  g_return_val_if_fail (point != NULL, NULL);
  g_return_val_if_fail (scenario != NULL, NULL);

  const GPtrArray *ports = scenario->ports;
  const SkeinPort *pattern = ports->len > 0 ? ports->pdata[ports->len - 1] : NULL;
  SkeinPort *port = named (skein_port_new (NULL), scenario);

  port->position = point_at (point, 0);
  skein_port_lay_out_pads (port, pattern != NULL ? MAX (pattern->pads->len, 1) : USUAL_PADS,
                           skein_scenario_get_roomy_spacing_m (scenario));
  return port;
}

static void
copy_performance (SkeinOperation *operation, const SkeinOperation *pattern)
{
  operation->speed_mps = pattern->speed_mps;
  operation->climb_mps = pattern->climb_mps;
  operation->radius_m = pattern->radius_m;
  operation->endurance_s = pattern->endurance_s;
  operation->payload_kg = pattern->payload_kg;
}

SkeinStop
skein_drawing_to_stop (SkeinLonLat position, const SkeinOperation *pattern)
{
  guint n_stops = 0;
  const SkeinStop *stops = pattern != NULL ? skein_operation_get_stops (pattern, &n_stops) : NULL;
  double duration_s = USUAL_SERVICE_S;

  for (guint k = 0; k < n_stops; k++)
    if (!stops[k].is_via)
      duration_s = stops[k].duration_s;
  return skein_stop_hover (skein_position_round (position), duration_s);
}

SkeinOperation *
skein_drawing_to_operation (const SkeinDrawing *trip, const SkeinScenario *scenario)
{
  g_return_val_if_fail (trip != NULL, NULL);
  g_return_val_if_fail (scenario != NULL, NULL);

  const SkeinOperation *pattern = skein_edit_find_pattern (scenario);
  SkeinOperation *operation = named (skein_operation_new (NULL), scenario);

  operation->aircraft = g_strdup (skein_edit_find_usual_type (scenario));
  if (pattern != NULL)
    copy_performance (operation, pattern);
  operation->start = (SkeinPlace){ g_strdup (trip->start_port), point_at (trip, 0) };
  operation->goal =
      (SkeinPlace){ g_strdup (trip->goal_port), point_at (trip, trip->points->len - 1) };
  for (guint k = 1; k + 1 < trip->points->len; k++)
    skein_operation_insert_stop (operation, k - 1,
                                 skein_drawing_to_stop (point_at (trip, k), pattern));
  return operation;
}

SkeinZone *
skein_drawing_to_zone (const SkeinDrawing *polygon_or_circle, const SkeinScenario *scenario)
{
  g_return_val_if_fail (polygon_or_circle != NULL, NULL);
  g_return_val_if_fail (scenario != NULL, NULL);

  const GArray *points = polygon_or_circle->points;
  SkeinZone *zone = named (skein_zone_new (NULL), scenario);

  if (polygon_or_circle->kind != SKEIN_DRAWING_CIRCLE)
    g_array_set_size (skein_zone_add_ring (zone), points->len);
  for (guint k = 0; k < points->len; k++)
    skein_item_set_point (&zone->item, k, point_at (polygon_or_circle, k), NULL);
  return zone;
}

SkeinTraffic *
skein_drawing_to_traffic (const SkeinDrawing *track, const SkeinScenario *scenario, double start_s)
{
  g_return_val_if_fail (track != NULL, NULL);
  g_return_val_if_fail (scenario != NULL, NULL);

  SkeinTraffic *traffic = named (skein_traffic_new (NULL), scenario);
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (SkeinWaypoint));
  double height_m = (scenario->airspace.floor_m + scenario->airspace.ceiling_m) / 2,
         time_s = start_s;

  traffic->has_buffer = TRUE;
  traffic->buffer = skein_buffer_well_clear ();
  for (guint k = 0; k < track->points->len; k++)
    {
      SkeinLonLat at = point_at (track, k);
      SkeinWaypoint waypoint = {
        at.lon, at.lat, round (skein_terrain_height_m (scenario->terrain, at) + height_m)
      };

      if (k > 0)
        time_s += skein_max (
            1, round (skein_geodesic_distance_m (point_at (track, k - 1), at) / HELICOPTER_MPS));
      waypoint.time_s = time_s;
      g_array_append_val (corners, waypoint);
    }
  g_array_unref (traffic->waypoints);
  traffic->waypoints = skein_waypoints_follow_terrain (corners, scenario->terrain);
  return traffic;
}
