/* A route bends round zones and may cross itself, so the straight line between two stops does not
 * tell which leg was grabbed. The route is cut where it passes each stop in turn. */

#include "app/editor/skein-legs.h"

#include "app/editor/skein-item-shapes.h"

#define AT_STOP_M 1

/* A line, and for each of its points the leg that goes on from there. */
typedef struct
{
  SkeinLonLat position;
  guint leg;
} Bend;

static const SkeinFlight *
find_flight (const SkeinScenario *scenario, const SkeinOperation *operation)
{
  for (guint k = 0; k < scenario->flights->len; k++)
    if (g_str_equal (((const SkeinFlight *)scenario->flights->pdata[k])->operation,
                     operation->item.id))
      return scenario->flights->pdata[k];
  return NULL;
}

/* Returns whether the flight passes every stop. */
static gboolean
follow_flight (GArray *bends, const SkeinFlight *flight, const SkeinLonLat *places, guint n_places)
{
  guint leg = 0;

  for (guint k = 0; k < flight->waypoints->len; k++)
    {
      Bend bend = { skein_waypoint_position (g_array_index (flight->waypoints, SkeinWaypoint, k)) };

      while (leg + 2 < n_places
             && skein_geodesic_distance_m (bend.position, places[leg + 1]) < AT_STOP_M)
        leg++;
      bend.leg = leg;
      g_array_append_val (bends, bend);
    }
  return leg + 2 == n_places;
}

guint
skein_legs_find (const SkeinScenario *scenario,
                 const SkeinOperation *operation,
                 const SkeinView *view,
                 SkeinVec2 pixel)
{
  g_return_val_if_fail (scenario != NULL, 0);
  g_return_val_if_fail (operation != NULL, 0);

  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autoptr (GArray) bends = g_array_new (FALSE, FALSE, sizeof (Bend));
  const SkeinFlight *flight = find_flight (scenario, operation);
  SkeinLonLat places[SKEIN_MAX_PLACES];
  guint n_places = skein_operation_get_places (operation, ports, places), nearest = 0;
  double least_px = INFINITY;

  if (!skein_flight_is_flown (flight) || !follow_flight (bends, flight, places, n_places))
    {
      g_array_set_size (bends, n_places);
      for (guint k = 0; k < n_places; k++)
        g_array_index (bends, Bend, k) = (Bend){ places[k], k };
    }
  for (guint k = 1; k < bends->len; k++)
    {
      const Bend *from = &g_array_index (bends, Bend, k - 1);
      SkeinVec2 a = skein_view_project (view, from[0].position),
                b = skein_view_project (view, from[1].position);
      double distance_px = skein_vec2_distance (pixel, skein_vec2_nearest_on_segment (pixel, a, b));

      /* Where the way back lies on the way out, the way out is taken. */
      if (distance_px < least_px - 1)
        {
          least_px = distance_px;
          nearest = from->leg;
        }
    }
  return nearest;
}
