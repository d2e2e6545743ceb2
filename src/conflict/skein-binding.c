/* Applies permits, and the exemption above a raised pad. */

#include "conflict/skein-binding.h"

/* A little under what the rules allow on positions, which leaves room for rounding. */
#define SLACK_M 0.49

SkeinBinding
skein_binding_of_flight (const SkeinWorld *world,
                         GHashTable *ports,
                         guint owner,
                         const SkeinFlight *flight,
                         const SkeinTrack *track)
{
  const SkeinOperation *operation = world->scenario->operations->pdata[owner];
  SkeinBinding binding = skein_binding_of_operation (world, owner);

  if (skein_ports_get_height_m (ports, operation->start.port) > 0)
    binding.roofs[binding.n_roofs++] = track->points[0];
  if (skein_ports_get_height_m (ports, skein_flight_get_port (flight, operation)) > 0)
    binding.roofs[binding.n_roofs++] = skein_track_get_end (track);
  return binding;
}

static gboolean
is_under_pad (const SkeinVolume *volume, const SkeinWorld *world, SkeinPoint pad)
{
  double ground_m = skein_world_ground_m (world, skein_point_xy (pad));

  return skein_level_altitude_m (&volume->zone->ceiling, ground_m, INFINITY) <= pad.z + SLACK_M;
}

static gboolean
is_above (SkeinPoint point, SkeinPoint pad)
{
  return skein_vec2_distance (skein_point_xy (point), skein_point_xy (pad)) <= SLACK_M
         && point.z >= pad.z - SLACK_M;
}

gboolean
skein_binding_holds (const SkeinBinding *binding,
                     const SkeinVolume *volume,
                     SkeinPoint a,
                     SkeinPoint b)
{
  for (guint k = 0; k < binding->n_roofs; k++)
    if (is_above (a, binding->roofs[k]) && is_above (b, binding->roofs[k])
        && is_under_pad (volume, binding->world, binding->roofs[k]))
      return FALSE;
  return !skein_world_is_permitted (binding->world, binding->permitted, volume);
}

typedef struct
{
  const SkeinBinding *binding;
  SkeinPoint a, b;
  SkeinBuffer buffer;
  GArray *spans;
  const SkeinVolume *volume;
  double from_s;
} Intrusion;

static gboolean
keep_first_intrusion (guint item, gpointer data)
{
  Intrusion *first = data;
  const SkeinWorld *world = first->binding->world;
  const SkeinVolume *volume = &world->volumes[item];

  if (first->spans == NULL)
    first->spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  if (skein_volume_find_intrusions (volume, &world->ground, first->a, first->b, first->buffer,
                                    first->spans)
      && g_array_index (first->spans, SkeinSpan, 0).from < first->from_s
      && skein_binding_holds (first->binding, volume, first->a, first->b))
    {
      first->volume = volume;
      first->from_s = g_array_index (first->spans, SkeinSpan, 0).from;
    }
  return FALSE;
}

const SkeinVolume *
skein_binding_find_intrusion (const SkeinBinding *binding,
                              SkeinPoint a,
                              SkeinPoint b,
                              SkeinBuffer buffer)
{
  Intrusion first = { binding, a, b, buffer, .from_s = INFINITY };

  skein_box_tree_along (binding->world->volume_tree, skein_point_xy (a), skein_point_xy (b),
                        buffer.horizontal_m, keep_first_intrusion, &first);
  g_clear_pointer (&first.spans, g_array_unref);
  return first.volume;
}
