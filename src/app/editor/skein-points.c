/* Gives every kind of item one numbering of its points, so that dragging, the handles and the
 * inspector need not know the kinds. Pads, corners and waypoints lie in arrays whose elements begin
 * with a position; circles and operations are the special cases. */

#include "app/editor/skein-points.h"

#include "app/editor/skein-item-shapes.h"
#include "geo/skein-projection.h"

#define USUAL_SPACING_M 30
#define LEAST_LEG_S 0.01

SkeinLonLat
skein_position_round (SkeinLonLat position)
{
  return (SkeinLonLat){ round (position.lon * 1e7) / 1e7, round (position.lat * 1e7) / 1e7 };
}

/* The array that holds the point, whose elements start with a position, and the index within it.
 * NULL for circles and operations, and beyond the last point. */
static GArray *
find_array (const SkeinItem *item, guint *index)
{
  const SkeinZone *zone = (const SkeinZone *)item;

  if (item->kind == SKEIN_ITEM_PORT)
    return ((const SkeinPort *)item)->pads;
  if (item->kind == SKEIN_ITEM_TRAFFIC)
    return ((const SkeinTraffic *)item)->waypoints;
  for (guint k = 0; item->kind == SKEIN_ITEM_ZONE && k < zone->rings->len; k++)
    {
      GArray *ring = zone->rings->pdata[k];

      if (*index < ring->len)
        return ring;
      *index -= ring->len;
    }
  return NULL;
}

static gpointer
element (GArray *array, guint index)
{
  return array->data + (gsize)index * g_array_get_element_size (array);
}

guint
skein_operation_count_stops (const SkeinOperation *operation)
{
  g_return_val_if_fail (operation != NULL, 0);

  guint n_stops;

  skein_operation_get_stops (operation, &n_stops);
  return n_stops;
}

void
skein_operation_move_stop (SkeinOperation *operation, guint from, guint to)
{
  g_return_if_fail (operation != NULL);

  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (SkeinStop));

  g_return_if_fail (from < n_stops && to < n_stops);

  g_array_append_vals (order, stops, n_stops);
  g_array_remove_index (order, from);
  g_array_insert_vals (order, to, &stops[from], 1);
  skein_operation_set_stops (operation, (const SkeinStop *)order->data, n_stops);
}

guint
skein_item_count_points (const SkeinItem *item)
{
  g_return_val_if_fail (item != NULL, 0);

  const SkeinZone *zone = (const SkeinZone *)item;
  guint n_corners = 0;

  if (item->kind == SKEIN_ITEM_PORT)
    return ((const SkeinPort *)item)->pads->len;
  if (item->kind == SKEIN_ITEM_TRAFFIC)
    return ((const SkeinTraffic *)item)->waypoints->len;
  if (item->kind == SKEIN_ITEM_OPERATION)
    return skein_operation_count_stops ((const SkeinOperation *)item) + 2;
  if (skein_zone_is_circle (zone))
    return 2;
  for (guint k = 0; k < zone->rings->len; k++)
    n_corners += ((const GArray *)zone->rings->pdata[k])->len;
  return n_corners;
}

SkeinLonLat
skein_item_get_point (const SkeinItem *item, guint index, GHashTable *ports)
{
  const SkeinZone *circle = (const SkeinZone *)item;
  GArray *array = find_array (item, &index);
  SkeinLonLat stops[SKEIN_MAX_PLACES];

  if (array != NULL)
    {
      SkeinLonLat position;

      memcpy (&position, element (array, index), sizeof position);
      return position;
    }
  if (item->kind == SKEIN_ITEM_ZONE)
    return index == 0 ? circle->centre : skein_geodesic_step (circle->centre, 90, circle->radius_m);
  skein_operation_get_places ((const SkeinOperation *)item, ports, stops);
  return stops[index];
}

gboolean
skein_item_point_is_end (const SkeinItem *item, guint index)
{
  g_return_val_if_fail (item != NULL, FALSE);

  return item->kind == SKEIN_ITEM_OPERATION
         && (index == 0 || index + 1 == skein_item_count_points (item));
}

void
skein_item_set_point (SkeinItem *item, guint index, SkeinLonLat position, const SkeinPort *port)
{
  g_return_if_fail (item != NULL);

  SkeinOperation *operation = (SkeinOperation *)item;
  SkeinZone *circle = (SkeinZone *)item;
  GArray *array = find_array (item, &index);

  position = skein_position_round (position);
  if (array != NULL)
    memcpy (element (array, index), &position, sizeof position);
  else if (item->kind == SKEIN_ITEM_ZONE && index == 0)
    circle->centre = position;
  else if (item->kind == SKEIN_ITEM_ZONE)
    circle->radius_m = skein_clamp (round (skein_geodesic_distance_m (circle->centre, position)), 1,
                                    SKEIN_MAX_CIRCLE_M);
  else if (!skein_item_point_is_end (item, index))
    skein_operation_edit_stop (operation, index - 1)->position = position;
  else
    {
      SkeinPlace *place = index == 0 ? &operation->start : &operation->goal;

      g_free (place->port);
      *place = (SkeinPlace){ port != NULL ? g_strdup (port->item.id) : NULL, position };
    }
}

/* Whether a point can be put between the one at @index and the next. */
static gboolean
has_room_after (const SkeinItem *item, guint index)
{
  const GArray *track;

  switch (item->kind)
    {
    case SKEIN_ITEM_ZONE:
      return !skein_zone_is_circle ((const SkeinZone *)item);
    case SKEIN_ITEM_OPERATION:
      return index + 1 < skein_item_count_points (item)
             && skein_item_count_points (item) < SKEIN_MAX_PLACES;
    case SKEIN_ITEM_TRAFFIC:
      track = ((const SkeinTraffic *)item)->waypoints;
      return index + 1 < track->len
             && g_array_index (track, SkeinWaypoint, index + 1).time_s
                        - g_array_index (track, SkeinWaypoint, index).time_s
                    >= LEAST_LEG_S;
    default:
      return FALSE;
    }
}

gboolean
skein_item_get_midpoint (const SkeinItem *item,
                         guint index,
                         GHashTable *ports,
                         SkeinLonLat *midpoint)
{
  g_return_val_if_fail (item != NULL, FALSE);

  guint within = index, next = index + 1;
  GArray *array = find_array (item, &within);

  if (!has_room_after (item, index))
    return FALSE;
  /* The last corner of a ring is followed by its first. */
  if (item->kind == SKEIN_ITEM_ZONE && within + 1 == array->len)
    next = index - within;
  *midpoint = skein_geodesic_lerp (skein_item_get_point (item, index, ports),
                                   skein_item_get_point (item, next, ports), 0.5);
  return TRUE;
}

void
skein_item_insert_point (SkeinItem *item, guint after, SkeinLonLat position)
{
  g_return_if_fail (item != NULL);

  guint within = after;
  GArray *array = find_array (item, &within);

  if (item->kind == SKEIN_ITEM_OPERATION)
    skein_operation_insert_stop ((SkeinOperation *)item, after, skein_stop_via (position));
  else if (item->kind == SKEIN_ITEM_ZONE)
    g_array_insert_val (array, within + 1, position);
  else
    {
      const SkeinWaypoint *leg = element (array, within);
      SkeinWaypoint middle = { .altitude_m = (leg[0].altitude_m + leg[1].altitude_m) / 2,
                               .time_s = (leg[0].time_s + leg[1].time_s) / 2 };

      g_array_insert_val (array, within + 1, middle);
    }
  skein_item_set_point (item, after + 1, position, NULL);
}

gboolean
skein_item_can_remove_point (const SkeinItem *item, guint index)
{
  g_return_val_if_fail (item != NULL, FALSE);

  static const guint fewest[] = {
    [SKEIN_ITEM_PORT] = 1, [SKEIN_ITEM_ZONE] = 3, [SKEIN_ITEM_TRAFFIC] = 2
  };
  guint within = index;
  const GArray *array = find_array (item, &within);

  if (item->kind == SKEIN_ITEM_OPERATION)
    return !skein_item_point_is_end (item, index);
  /* A corner that is numbered otherwise within its ring is a hole's, and a hole may go altogether.
   */
  return array != NULL && (array->len > fewest[item->kind] || within != index);
}

void
skein_item_remove_point (SkeinItem *item, guint index)
{
  g_return_if_fail (item != NULL);

  GArray *array = find_array (item, &index);

  if (array == NULL)
    skein_operation_remove_stop ((SkeinOperation *)item, index - 1);
  else if (item->kind == SKEIN_ITEM_ZONE && array->len <= 3)
    g_ptr_array_remove (((SkeinZone *)item)->rings, array);
  else
    g_array_remove_index (array, index);
}

static void
carry (const SkeinProjection *from, const SkeinProjection *to, gpointer position)
{
  SkeinLonLat moved;

  memcpy (&moved, position, sizeof moved);
  moved = skein_position_round (skein_unproject (to, skein_project (from, moved)));
  /* A point half the world away from the grip lies outside the projection. */
  if (fabs (moved.lat) <= 90 && fabs (moved.lon) <= 180)
    memcpy (position, &moved, sizeof moved);
}

static void
carry_all (const SkeinProjection *from, const SkeinProjection *to, GArray *array)
{
  for (guint k = 0; k < array->len; k++)
    carry (from, to, element (array, k));
}

gboolean
skein_item_can_move (const SkeinItem *item)
{
  g_return_val_if_fail (item != NULL, FALSE);

  const SkeinOperation *operation = (const SkeinOperation *)item;

  return item->kind != SKEIN_ITEM_OPERATION || operation->start.port == NULL
         || operation->goal.port == NULL || skein_operation_count_stops (operation) > 0;
}

void
skein_item_move (SkeinItem *item, SkeinLonLat from, SkeinLonLat to)
{
  g_return_if_fail (item != NULL);

  SkeinProjection here = skein_projection_at (from), there = skein_projection_at (to);
  SkeinOperation *operation = (SkeinOperation *)item;
  SkeinZone *zone = (SkeinZone *)item;

  switch (item->kind)
    {
    case SKEIN_ITEM_PORT:
      carry (&here, &there, &((SkeinPort *)item)->position);
      carry_all (&here, &there, ((SkeinPort *)item)->pads);
      break;
    case SKEIN_ITEM_ZONE:
      if (skein_zone_is_circle (zone))
        carry (&here, &there, &zone->centre);
      for (guint k = 0; k < zone->rings->len; k++)
        carry_all (&here, &there, zone->rings->pdata[k]);
      break;
    case SKEIN_ITEM_OPERATION:
      if (operation->start.port == NULL)
        carry (&here, &there, &operation->start.position);
      if (operation->goal.port == NULL)
        carry (&here, &there, &operation->goal.position);
      for (guint k = 0; k < skein_operation_count_stops (operation); k++)
        carry (&here, &there, &skein_operation_edit_stop (operation, k)->position);
      break;
    case SKEIN_ITEM_TRAFFIC:
      carry_all (&here, &there, ((SkeinTraffic *)item)->waypoints);
      break;
    }
}

void
skein_port_lay_out_pads (SkeinPort *port, guint n_pads, double spacing_m)
{
  g_return_if_fail (port != NULL);

  SkeinProjection projection = skein_projection_at (port->position);
  guint columns = (guint)ceil (sqrt (n_pads)), rows = (n_pads + columns - 1) / columns;

  g_array_set_size (port->pads, 0);
  for (guint k = 0; n_pads > 1 && k < n_pads; k++)
    {
      guint row = k / columns;
      SkeinVec2 offset = { (k % columns - (columns - 1) / 2.0) * spacing_m,
                           ((rows - 1) / 2.0 - row) * spacing_m };
      SkeinLonLat pad = skein_position_round (skein_unproject (&projection, offset));

      g_array_append_val (port->pads, pad);
    }
}

double
skein_port_get_spacing_m (const SkeinPort *port)
{
  g_return_val_if_fail (port != NULL, NAN);

  SkeinProjection projection = skein_projection_at (port->position);
  g_autofree SkeinVec2 *pads = g_new (SkeinVec2, port->pads->len);
  double least_m = INFINITY;

  for (guint k = 0; k < port->pads->len; k++)
    {
      pads[k] = skein_project (&projection, g_array_index (port->pads, SkeinLonLat, k));
      for (guint other = 0; other < k; other++)
        least_m = skein_min (least_m, skein_vec2_distance (pads[k], pads[other]));
    }
  return least_m;
}

double
skein_scenario_get_roomy_spacing_m (const SkeinScenario *scenario)
{
  g_return_val_if_fail (scenario != NULL, NAN);

  double spacing_m = USUAL_SPACING_M;

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      SkeinBuffer buffer =
          skein_scenario_get_performance (scenario, scenario->operations->pdata[k]).buffer;

      spacing_m = skein_max (spacing_m, ceil (2.5 * buffer.horizontal_m));
    }
  return spacing_m;
}
