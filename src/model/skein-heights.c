/* Compares tracks and zones with the terrain, and finds roofs. Each leg or outline is taken in a
 * plane of its own, so that it may lie anywhere. */

#include "model/skein-heights.h"

#include "geo/skein-ground.h"
#include "geo/skein-shape.h"

/* Longer legs are cut, since one plane would not hold them truly. */
#define LONGEST_PIECE_M 50e3

/* Replaces @samples, of SkeinGroundSample, with the ground beneath a leg. */
static void
profile_leg (const SkeinTerrain *terrain, SkeinWaypoint from, SkeinWaypoint to, GArray *samples)
{
  SkeinLonLat a = skein_waypoint_position (from), b = skein_waypoint_position (to);
  guint n_pieces = 1 + (guint)(skein_geodesic_distance_m (a, b) / LONGEST_PIECE_M);
  g_autoptr (GArray) piece = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));

  g_array_set_size (samples, 0);
  for (guint k = 0; k < n_pieces; k++)
    {
      SkeinLonLat first = skein_geodesic_lerp (a, b, (double)k / n_pieces);
      SkeinLonLat last = skein_geodesic_lerp (a, b, (double)(k + 1) / n_pieces);
      SkeinGround ground = { skein_projection_at (first), terrain };

      skein_ground_profile (&ground, skein_project (&ground.projection, first),
                            skein_project (&ground.projection, last), piece);
      for (guint n = k == 0 ? 0 : 1; n < piece->len; n++)
        {
          SkeinGroundSample sample = g_array_index (piece, SkeinGroundSample, n);

          sample.share = (k + sample.share) / n_pieces;
          g_array_append_val (samples, sample);
        }
    }
}

double
skein_waypoints_find_depth_m (const GArray *waypoints,
                              const SkeinTerrain *terrain,
                              SkeinLonLat *where)
{
  const SkeinWaypoint *all = (const SkeinWaypoint *)waypoints->data;
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  double deepest_m = 0, deepest_share = 0;
  guint deepest_leg = 0;

  for (guint k = 1; k < waypoints->len; k++)
    {
      profile_leg (terrain, all[k - 1], all[k], samples);
      for (guint n = 0; n < samples->len; n++)
        {
          SkeinGroundSample sample = g_array_index (samples, SkeinGroundSample, n);
          double depth_m =
              sample.height_m - skein_lerp (all[k - 1].altitude_m, all[k].altitude_m, sample.share);

          if (depth_m <= deepest_m)
            continue;
          deepest_m = depth_m;
          deepest_share = sample.share;
          deepest_leg = k;
        }
    }
  if (where != NULL && deepest_leg > 0)
    *where = skein_geodesic_lerp (skein_waypoint_position (all[deepest_leg - 1]),
                                  skein_waypoint_position (all[deepest_leg]), deepest_share);
  return deepest_m;
}

typedef struct
{
  SkeinWaypoint from, to;
  const SkeinGroundSample *samples;
  double from_m, to_m; /* above the ground */
  GArray *followed;
} Leg;

static double
get_height_m (const Leg *leg, guint sample)
{
  return skein_lerp (leg->from_m, leg->to_m, leg->samples[sample].share);
}

static void
add_waypoint (const Leg *leg, guint sample)
{
  double share = leg->samples[sample].share;
  SkeinLonLat at = skein_geodesic_lerp (skein_waypoint_position (leg->from),
                                        skein_waypoint_position (leg->to), share);
  SkeinWaypoint waypoint = skein_waypoint_round (
      (SkeinWaypoint){ at.lon, at.lat, leg->samples[sample].height_m + get_height_m (leg, sample),
                       skein_lerp (leg->from.time_s, leg->to.time_s, share) });

  if (waypoint.time_s > skein_waypoints_get_span (leg->followed).until
      && waypoint.time_s < leg->to.time_s)
    g_array_append_val (leg->followed, waypoint);
}

/* Adds the waypoints that are needed between two samples, as Douglas and Peucker do. */
static void
follow_between (const Leg *leg, guint first, guint last)
{
  SkeinGroundSample a = leg->samples[first], b = leg->samples[last];
  double worst = 1;
  guint split = first;

  for (guint k = first + 1; k < last && b.share > a.share; k++)
    {
      double chord_m = skein_lerp (a.height_m, b.height_m,
                                   (leg->samples[k].share - a.share) / (b.share - a.share));
      double slack_m = skein_clamp (get_height_m (leg, k) / 2, 0.25, SKEIN_FOLLOWING_SLACK_M);
      double excess = fabs (leg->samples[k].height_m - chord_m) / slack_m;

      if (excess > worst)
        {
          worst = excess;
          split = k;
        }
    }
  if (split == first)
    return;
  follow_between (leg, first, split);
  add_waypoint (leg, split);
  follow_between (leg, split, last);
}

GArray *
skein_waypoints_follow_terrain (const GArray *waypoints, const SkeinTerrain *terrain)
{
  const SkeinWaypoint *all = (const SkeinWaypoint *)waypoints->data;
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  GArray *followed = g_array_new (FALSE, FALSE, sizeof (SkeinWaypoint));

  for (guint k = 0; k < waypoints->len; k++)
    {
      if (k > 0)
        {
          Leg leg = { .from = all[k - 1], .to = all[k], .followed = followed };

          profile_leg (terrain, leg.from, leg.to, samples);
          leg.samples = (const SkeinGroundSample *)samples->data;
          leg.from_m = leg.from.altitude_m - leg.samples[0].height_m;
          leg.to_m = leg.to.altitude_m - leg.samples[samples->len - 1].height_m;
          follow_between (&leg, 0, samples->len - 1);
        }
      g_array_append_val (followed, all[k]);
    }
  return followed;
}

static void
init_shape (SkeinShape *shape, const SkeinZone *zone, const SkeinProjection *projection)
{
  g_autoptr (GPtrArray) rings = g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);

  for (guint k = 0; k < zone->rings->len; k++)
    {
      const GArray *corners = zone->rings->pdata[k];
      GArray *ring = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVec2), corners->len);

      for (guint n = 0; n < corners->len; n++)
        {
          SkeinVec2 corner = skein_project (projection, g_array_index (corners, SkeinLonLat, n));

          g_array_append_val (ring, corner);
        }
      g_ptr_array_add (rings, ring);
    }
  if (skein_zone_is_circle (zone))
    skein_shape_init_disc (shape, skein_project (projection, zone->centre), zone->radius_m);
  else
    skein_shape_init_polygon (shape, rings);
}

static SkeinLonLat
get_anchor (const SkeinZone *zone)
{
  return skein_zone_is_circle (zone)
             ? zone->centre
             : g_array_index ((GArray *)zone->rings->pdata[0], SkeinLonLat, 0);
}

gboolean
skein_zone_is_underground (const SkeinZone *zone, const SkeinTerrain *terrain)
{
  SkeinGround ground = { .terrain = terrain };
  SkeinShape shape;
  double lowest_m;

  if (zone->ceiling.reference != SKEIN_LEVEL_AMSL)
    return zone->ceiling.reference == SKEIN_LEVEL_AGL && zone->ceiling.height_m < 0;
  if (zone->ceiling.height_m >= skein_terrain_height_m (terrain, get_anchor (zone)))
    return FALSE;

  ground.projection = skein_projection_at (get_anchor (zone));
  init_shape (&shape, zone, &ground.projection);
  lowest_m = skein_ground_find_range (&ground, shape.box).from;
  skein_shape_clear (&shape);
  return zone->ceiling.height_m < lowest_m;
}

gboolean
skein_zone_is_building (const SkeinZone *zone)
{
  return zone->kind != NULL && g_ascii_strcasecmp (zone->kind, "building") == 0;
}

static gboolean
covers (const SkeinZone *building, SkeinLonLat position)
{
  const double largest_deg = 0.05; /* no building is larger, which spares nearly every outline */
  SkeinProjection projection;
  SkeinShape shape;
  gboolean is_inside;

  if (fabs (get_anchor (building).lat - position.lat) > largest_deg)
    return FALSE;
  projection = skein_projection_at (position);
  init_shape (&shape, building, &projection);
  is_inside = skein_shape_distance_m (&shape, skein_project (&projection, position), 1) == 0;
  skein_shape_clear (&shape);
  return is_inside;
}

double
skein_scenario_find_roof_m (const SkeinScenario *scenario, const SkeinPort *port)
{
  guint n_pads;
  const SkeinLonLat *pads = skein_port_get_pads (port, &n_pads);
  double highest_m = 0;

  for (guint k = 0; k < scenario->zones->len; k++)
    {
      const SkeinZone *zone = scenario->zones->pdata[k];

      if (!skein_zone_is_building (zone) || zone->ceiling.reference == SKEIN_LEVEL_NONE)
        continue;
      for (guint n = 0; n < n_pads; n++)
        {
          double roof_m = zone->ceiling.height_m;

          if (zone->ceiling.reference == SKEIN_LEVEL_AMSL)
            roof_m -= skein_terrain_height_m (scenario->terrain, pads[n]);
          if (roof_m > highest_m && covers (zone, pads[n]))
            highest_m = roof_m;
        }
    }
  return highest_m;
}
