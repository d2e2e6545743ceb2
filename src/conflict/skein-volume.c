/* Projects zones, and meets moves with them. A move is cut where its gap to the zone's floor or
 * ceiling bends, and each part is then met with the outline. */

#include "conflict/skein-volume.h"

#include "base/skein-limits.h"

/* Heights count from the ground beneath the aircraft, which may be this far beside the zone. */
#define SURROUNDINGS_M 30

/* Adds the geodesic from @from to @to, without its start, in parts that are straight in the
 * plane. Where no drone can come the parts may stay coarse. */
static void
add_geodesic (GArray *ring, const SkeinProjection *projection, SkeinLonLat from, SkeinLonLat to)
{
  SkeinVec2 a = g_array_index (ring, SkeinVec2, ring->len - 1), b = skein_project (projection, to);
  double nearest_m = skein_vec2_length (skein_vec2_nearest_on_segment ((SkeinVec2){ 0, 0 }, a, b));

  if (skein_projection_count_parts (a, b) > 1
      && nearest_m < 2 * SKEIN_MAX_RANGE_M + skein_vec2_distance (a, b))
    {
      SkeinLonLat middle = skein_geodesic_lerp (from, to, 0.5);

      add_geodesic (ring, projection, from, middle);
      add_geodesic (ring, projection, middle, to);
    }
  else
    g_array_append_val (ring, b);
}

static void
init_polygon (SkeinShape *shape, const SkeinZone *zone, const SkeinProjection *projection)
{
  g_autoptr (GPtrArray) rings = g_ptr_array_new_with_free_func ((GDestroyNotify)g_array_unref);

  for (guint k = 0; k < zone->rings->len; k++)
    {
      const GArray *source = zone->rings->pdata[k];
      const SkeinLonLat *corners = (const SkeinLonLat *)source->data;
      GArray *ring = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVec2), source->len + 1);

      g_ptr_array_add (rings, ring);
      if (source->len == 0)
        continue;
      g_array_set_size (ring, 1);
      g_array_index (ring, SkeinVec2, 0) = skein_project (projection, corners[0]);
      for (guint n = 0; n < source->len; n++)
        add_geodesic (ring, projection, corners[n], corners[(n + 1) % source->len]);
    }
  skein_shape_init_polygon (shape, rings);
}

/* Off the central meridian the plane is a little larger than life, and so the disc must be. */
static void
init_disc (SkeinShape *shape, const SkeinZone *zone, const SkeinProjection *projection)
{
  SkeinVec2 centre = skein_project (projection, zone->centre);
  double x = fabs (centre.x) / SKEIN_EARTH_RADIUS_M, r = zone->radius_m / SKEIN_EARTH_RADIUS_M;

  skein_shape_init_disc (shape, centre, zone->radius_m * (1 + 0.55 * (x * x + x * r + r * r / 3)));
}

static double
find_height_m (const SkeinLevel *level, double ground_m, double unlimited_m)
{
  return skein_level_altitude_m (level, ground_m, unlimited_m) - ground_m;
}

SkeinSpan
skein_volume_find_heights (const SkeinVolume *volume, SkeinSpan ground_m, gboolean is_sure)
{
  /* A limit above sea level is highest above the lowest ground. */
  return (SkeinSpan){
    find_height_m (&volume->zone->floor, is_sure ? ground_m.from : ground_m.until, -INFINITY),
    find_height_m (&volume->zone->ceiling, is_sure ? ground_m.until : ground_m.from, INFINITY),
  };
}

static void
init_heights (SkeinVolume *volume, const SkeinGround *ground)
{
  SkeinSpan ground_m = { 0, 0 };

  if (volume->shape.n_edges > 0
      && (volume->zone->floor.reference == SKEIN_LEVEL_AMSL
          || volume->zone->ceiling.reference == SKEIN_LEVEL_AMSL))
    ground_m = skein_ground_find_range (ground, skein_box_grow (volume->shape.box, SURROUNDINGS_M));
  volume->sure_heights_m = skein_volume_find_heights (volume, ground_m, TRUE);
  volume->heights_m = skein_volume_find_heights (volume, ground_m, FALSE);
}

void
skein_volume_init (SkeinVolume *volume, const SkeinZone *zone, const SkeinGround *ground)
{
  const SkeinProjection *projection = &ground->projection;

  SkeinSpan always = { -INFINITY, INFINITY };

  volume->zone = skein_item_ref (zone);
  if (skein_zone_is_circle (zone))
    init_disc (&volume->shape, zone, projection);
  else
    init_polygon (&volume->shape, zone, projection);
  init_heights (volume, ground);

  volume->windows = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  for (guint k = 0; k < (zone->active != NULL ? zone->active->len : 1); k++)
    {
      SkeinSpan window = zone->active != NULL ? g_array_index (zone->active, SkeinSpan, k) : always;

      if (window.from < window.until)
        g_array_append_val (volume->windows, window);
    }
  skein_spans_merge (volume->windows);
}

void
skein_volume_clear (SkeinVolume *volume)
{
  g_clear_pointer (&volume->zone, skein_item_unref);
  g_clear_pointer (&volume->windows, g_array_unref);
  skein_shape_clear (&volume->shape);
}

const SkeinSpan *
skein_volume_find_window (const SkeinVolume *volume, SkeinSpan during)
{
  return skein_spans_find (volume->windows, during);
}

/* How far @altitude_m is under the floor and over the ceiling; negative if it is not. */
static SkeinVec2
find_gaps (const SkeinZone *zone, double altitude_m, double ground_m)
{
  return (SkeinVec2){ skein_level_altitude_m (&zone->floor, ground_m, -1e7) - altitude_m,
                      altitude_m - skein_level_altitude_m (&zone->ceiling, ground_m, 1e7) };
}

static double
find_gap_m (SkeinVec2 gaps)
{
  return skein_max (skein_max (gaps.x, gaps.y), 0);
}

static gboolean
follows_ground (const SkeinZone *zone, const SkeinGround *ground)
{
  return ground->terrain != NULL
         && (zone->floor.reference == SKEIN_LEVEL_AGL
             || zone->ceiling.reference == SKEIN_LEVEL_AGL);
}

double
skein_volume_distance_m (const SkeinVolume *volume,
                         const SkeinGround *ground,
                         SkeinPoint point,
                         double limit_m)
{
  double beside_m = skein_shape_distance_m (&volume->shape, skein_point_xy (point), limit_m);

  if (beside_m >= limit_m)
    return limit_m;
  return skein_min (hypot (beside_m, find_gap_m (find_gaps (
                                         volume->zone, point.z,
                                         skein_ground_height_m (ground, skein_point_xy (point))))),
                    limit_m);
}

gboolean
skein_volume_touches (const SkeinVolume *volume,
                      const SkeinGround *ground,
                      SkeinPoint point,
                      SkeinBuffer buffer)
{
  SkeinVec2 place = skein_point_xy (point);
  double radius_m = buffer.horizontal_m;

  if (buffer.is_sphere)
    return skein_volume_distance_m (volume, ground, point, radius_m) < radius_m;
  return skein_shape_distance_m (&volume->shape, place, radius_m) < radius_m
         && find_gap_m (find_gaps (volume->zone, point.z, skein_ground_height_m (ground, place)))
                < buffer.vertical_m;
}

static double
find_zero (double from, double to)
{
  return from != to ? skein_clamp (from / (from - to), 0, 1) : 0;
}

/* Here z is the gap to the zone's heights. A cylinder is wholly near while that is small enough. */
static void
add_near_outline (const SkeinShape *shape,
                  SkeinPoint a,
                  SkeinPoint b,
                  SkeinBuffer buffer,
                  GArray *spans)
{
  guint first = spans->len;

  if (!buffer.is_sphere)
    {
      SkeinSpan level = { 0, 1 };
      SkeinPoint from = a;

      if (!skein_span_keep_between (&level, a.z, b.z - a.z, -1, buffer.vertical_m - 1e-9))
        return;
      a = skein_point_lerp (from, b, level.from);
      b = skein_point_lerp (from, b, level.until);
      a.z = b.z = 0;
    }
  skein_shape_find_near (shape, a, b, buffer.horizontal_m, spans);
  for (guint k = first; k < spans->len; k++)
    {
      SkeinSpan *span = &g_array_index (spans, SkeinSpan, k);

      *span = (SkeinSpan){ skein_lerp (a.t, b.t, span->from), skein_lerp (a.t, b.t, span->until) };
    }
}

/* Over ground that slopes steadily. The gap to the zone is then linear, but for its bends where
 * the move passes the floor, the ceiling, or a height at which the two cross. */
static void
add_near (const SkeinVolume *volume,
          SkeinPoint a,
          SkeinPoint b,
          SkeinVec2 ground_m,
          SkeinBuffer buffer,
          GArray *spans)
{
  SkeinVec2 from = find_gaps (volume->zone, a.z, ground_m.x),
            to = find_gaps (volume->zone, b.z, ground_m.y);
  double bends[] = { find_zero (from.x, to.x), find_zero (from.y, to.y),
                     find_zero (from.x - from.y, to.x - to.y) };

  for (double share = 0, next; share < 1;)
    {
      SkeinPoint start, end;

      next = 1;
      for (guint k = 0; k < G_N_ELEMENTS (bends); k++)
        next = bends[k] > share ? skein_min (next, bends[k]) : next;
      start = skein_point_lerp (a, b, share);
      end = skein_point_lerp (a, b, next);
      start.z = find_gap_m (skein_vec2_lerp (from, to, share));
      end.z = find_gap_m (skein_vec2_lerp (from, to, next));
      add_near_outline (&volume->shape, start, end, buffer, spans);
      share = next;
    }
}

static void
add_near_over_terrain (const SkeinVolume *volume,
                       const SkeinGround *ground,
                       SkeinPoint a,
                       SkeinPoint b,
                       SkeinBuffer buffer,
                       GArray *spans)
{
  g_autoptr (GArray) profile = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  SkeinBox box = skein_box_grow (volume->shape.box, buffer.horizontal_m);
  SkeinSpan over = { 0, 1 };
  SkeinPoint from, to;

  if (!skein_span_keep_between (&over, a.x, b.x - a.x, box.low.x, box.high.x)
      || !skein_span_keep_between (&over, a.y, b.y - a.y, box.low.y, box.high.y))
    return;
  from = skein_point_lerp (a, b, over.from);
  to = skein_point_lerp (a, b, over.until);
  skein_ground_profile (ground, skein_point_xy (from), skein_point_xy (to), profile);
  for (guint k = 1; k < profile->len; k++)
    {
      const SkeinGroundSample *pair = &g_array_index (profile, SkeinGroundSample, k - 1);

      add_near (volume, skein_point_lerp (from, to, pair[0].share),
                skein_point_lerp (from, to, pair[1].share),
                (SkeinVec2){ pair[0].height_m, pair[1].height_m }, buffer, spans);
    }
}

void
skein_volume_find_near (const SkeinVolume *volume,
                        const SkeinGround *ground,
                        SkeinPoint a,
                        SkeinPoint b,
                        SkeinBuffer buffer,
                        GArray *spans)
{
  g_array_set_size (spans, 0);
  /* Most buildings lie far below most moves. */
  if (ground->terrain == NULL
      && skein_min (a.z, b.z) - buffer.vertical_m >= volume->heights_m.until)
    return;
  if (follows_ground (volume->zone, ground))
    add_near_over_terrain (volume, ground, a, b, buffer, spans);
  else
    add_near (volume, a, b, (SkeinVec2){ 0, 0 }, buffer, spans);
  skein_spans_merge (spans);
}

gboolean
skein_volume_find_intrusions (const SkeinVolume *volume,
                              const SkeinGround *ground,
                              SkeinPoint a,
                              SkeinPoint b,
                              SkeinBuffer buffer,
                              GArray *spans)
{
  guint n_near;

  g_array_set_size (spans, 0);
  if (skein_volume_find_window (volume, (SkeinSpan){ a.t - buffer.time_s, b.t + buffer.time_s })
      == NULL)
    return FALSE;
  skein_volume_find_near (volume, ground, a, b, buffer, spans);

  n_near = spans->len;
  for (guint k = 0; k < n_near; k++)
    {
      SkeinSpan near = g_array_index (spans, SkeinSpan, k);
      SkeinSpan rest = { near.from - buffer.time_s, near.until + buffer.time_s };
      const SkeinSpan *window;

      while (near.from < near.until && rest.from < rest.until
             && (window = skein_volume_find_window (volume, rest)) != NULL)
        {
          SkeinSpan inside = { skein_max (near.from, window->from - buffer.time_s),
                               skein_min (near.until, window->until + buffer.time_s) };

          g_array_append_val (spans, inside);
          rest.from = window->until;
        }
    }
  if (n_near > 0)
    g_array_remove_range (spans, 0, n_near);
  skein_spans_merge (spans);
  return spans->len > 0;
}
