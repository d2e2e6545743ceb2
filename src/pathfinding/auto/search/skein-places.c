/* A place's heights are the bottom and the top of each free interval there, a few between, and
 * those just over and under each timed zone. */

#include "pathfinding/auto/search/skein-places.h"

#include "conflict/skein-exit.h"

#define HEIGHT_STEP_M 45.0
#define HEIGHT_SPARE_M 0.15
#define SAME_HEIGHT_M 1.0
#define MAX_TOUCHING_WALLS 512
#define N_RING_PLACES 12
#define N_EXITS 12
/* A moving aircraft is somewhere else by the time that the drone has gone round it. */
#define MOVING_RING_SHARE 1.3
#define HOVERING_MPS 0.05
#define FIRST_SIDESTEP_M 4.0
#define LAST_SIDESTEP_M 4096.0

typedef enum
{
  KEY_ZONE,
  KEY_SQUARE,
  KEY_AIRCRAFT,
  KEY_RING,
  KEY_EXITS,
} KeyKind;

/* The zones around a place. */
typedef struct
{
  SkeinScratch *scratch;
  SkeinVec2 at;
  double ground_m;
  GArray *taken;                      /* of SkeinSpan: altitudes that permanent zones take up */
  GPtrArray *zones;                   /* those zones; nullable */
  double limits_m[SKEIN_MAX_HEIGHTS]; /* just clear of timed zones */
  guint n_limits;
} Column;

typedef struct
{
  SkeinPlaces *places;
  GPtrArray *walls;
} Cluster;

void
skein_places_init (SkeinPlaces *places, SkeinScratch *scratch)
{
  *places = (SkeinPlaces){ scratch, g_array_new (FALSE, FALSE, sizeof (SkeinSearchPlace)),
                           g_hash_table_new (g_int64_hash, g_int64_equal),
                           g_array_new (FALSE, FALSE, sizeof (SkeinCorner)) };
}

void
skein_places_clear (SkeinPlaces *places)
{
  g_clear_pointer (&places->all, g_array_unref);
  g_clear_pointer (&places->known, g_hash_table_unref);
  g_clear_pointer (&places->corners, g_array_unref);
}

/* Whether this is the first time that @what is asked for in the square that holds @at. */
static gboolean
is_new (SkeinPlaces *places, KeyKind kind, guint64 what, SkeinVec2 at, double square_m)
{
  guint64 parts[] = { kind, what, (guint64)(gint64)floor (at.x / square_m),
                      (guint64)(gint64)floor (at.y / square_m) };
  guint64 key = 0;

  for (guint k = 0; k < G_N_ELEMENTS (parts); k++)
    {
      key = (key ^ parts[k]) * 0x9e3779b97f4a7c15;
      key ^= key >> 29;
    }
  if (g_hash_table_contains (places->known, &key))
    return FALSE;
  g_hash_table_add (places->known, skein_arena_dup (&places->scratch->arena, &key, sizeof key));
  return TRUE;
}

guint
skein_places_add_column (SkeinPlaces *places, SkeinVec2 at, gboolean reaches_under_floor)
{
  SkeinSearchPlace place = { .corner.at = at,
                             .is_column = TRUE,
                             .reaches_under_floor = reaches_under_floor };

  return g_array_append_val (places->all, place)->len - 1;
}

void
skein_places_add_point (SkeinPlaces *places, SkeinVec2 at, double square_m)
{
  SkeinSearchPlace place = { .corner.at = at };

  if (skein_world_in_bounds (places->scratch->world, at)
      && is_new (places, KEY_SQUARE, (guint64)(16 * square_m), at, square_m))
    g_array_append_val (places->all, place);
}

static void
add_corners (SkeinPlaces *places, const SkeinShape *shape, double clearance_m)
{
  g_array_set_size (places->corners, 0);
  for (guint k = 0; k < shape->n_edges; k++)
    skein_corners_add (places->corners, skein_scratch_get_obstacles (places->scratch), shape, k,
                       clearance_m);
  for (guint k = 0; k < places->corners->len; k++)
    {
      SkeinSearchPlace place = { g_array_index (places->corners, SkeinCorner, k),
                                 .is_corner = TRUE };

      g_array_append_val (places->all, place);
    }
}

static gboolean
is_new_zone (SkeinPlaces *places, const SkeinVolume *volume)
{
  return is_new (places, KEY_ZONE, volume - places->scratch->world->volumes, (SkeinVec2){ 0, 0 },
                 1);
}

static gboolean
join_cluster (guint item, gpointer data)
{
  Cluster *cluster = data;
  const SkeinVolume *wall =
      skein_scratch_get_obstacles (cluster->places->scratch)->walls.volumes[item];

  if (is_new_zone (cluster->places, wall))
    g_ptr_array_add (cluster->walls, (gpointer)wall);
  return cluster->walls->len >= MAX_TOUCHING_WALLS;
}

/* A corner that lies in a wall is left out, so a row of walls would otherwise offer no way to find
 * its end. */
void
skein_places_add_zone (SkeinPlaces *places, const SkeinVolume *volume)
{
  const SkeinZoneSet *walls = &skein_scratch_get_obstacles (places->scratch)->walls;
  double clearance_m = skein_roadmap_get_clearance_m (places->scratch->roadmap);
  g_autoptr (GPtrArray) zones = NULL;
  Cluster cluster = { places };

  if (!is_new_zone (places, volume))
    return;
  cluster.walls = zones = g_ptr_array_new ();
  g_ptr_array_add (zones, (gpointer)volume);
  for (guint k = 0; k < zones->len; k++)
    {
      const SkeinShape *shape = &((const SkeinVolume *)zones->pdata[k])->shape;

      add_corners (places, shape, clearance_m);
      for (guint n = 0; n < shape->n_edges && zones->len < MAX_TOUCHING_WALLS; n++)
        skein_box_tree_along (walls->tree, shape->edges[n].a, shape->edges[n].b,
                              shape->reach_m + 2 * clearance_m + SKEIN_CORNER_EXCESS_M,
                              join_cluster, &cluster);
    }
}

static void
add_disc (SkeinPlaces *places, SkeinVec2 centre, double radius_m)
{
  SkeinShape point;

  skein_shape_init_disc (&point, centre, 1e-3);
  add_corners (places, &point, radius_m);
  skein_shape_clear (&point);
}

void
skein_places_add_aircraft (SkeinPlaces *places, const SkeinEncounter *encounter)
{
  const SkeinMove *other = encounter->other;
  SkeinSpan band_m = places->scratch->task->band_m;
  double time_s = skein_clamp (encounter->during.from, other->from.t, other->to.t);
  SkeinPoint centre = skein_point_at_time (other->from, other->to, time_s);
  SkeinVec2 at = skein_point_xy (centre);
  double radius_m = encounter->separation.horizontal_m, height_m, far_m;
  double speed_mps = skein_vec2_distance (skein_point_xy (other->from), skein_point_xy (other->to))
                     / (other->to.t - other->from.t);

  if (!is_new (places, KEY_AIRCRAFT, g_str_hash (encounter->culprit->id), at, radius_m))
    return;
  if (speed_mps > HOVERING_MPS)
    {
      skein_places_add_ring (places, at, MOVING_RING_SHARE * radius_m);
      return;
    }
  /* It may drift while the drone goes round. */
  add_disc (places, at, radius_m + skein_min (60 * speed_mps, 0.1));

  /* A large sphere is narrower at the floor or the ceiling. */
  height_m = centre.z - skein_scratch_get_ground_m (places->scratch, at);
  far_m = skein_max (height_m - band_m.from, band_m.until - height_m);
  if (encounter->separation.is_sphere && far_m < radius_m
      && skein_buffer_get_reach_m (encounter->separation, far_m) < radius_m - 1)
    add_disc (places, at,
              skein_buffer_get_reach_m (encounter->separation, far_m - HEIGHT_SPARE_M) + 0.1);
}

void
skein_places_add_ring (SkeinPlaces *places, SkeinVec2 centre, double radius_m)
{
  if (!is_new (places, KEY_RING, (guint64)radius_m, centre, radius_m / 2))
    return;
  for (guint k = 0; k < N_RING_PLACES; k++)
    {
      double angle = 2 * G_PI * k / N_RING_PLACES;

      skein_places_add_point (
          places, skein_vec2_step (centre, (SkeinVec2){ cos (angle), sin (angle) }, radius_m),
          radius_m / 4);
    }
}

void
skein_places_add_exits (SkeinPlaces *places, const SkeinVolume *volume, SkeinVec2 inside)
{
  SkeinScratch *scratch = places->scratch;
  SkeinAvoid zone = { NULL, volume - scratch->world->volumes };
  double clearance_m = skein_roadmap_get_clearance_m (scratch->roadmap), first;
  SkeinVec2 heading;

  if (!is_new (places, KEY_EXITS, zone.volume, inside, 1))
    return;
  skein_exit_find_nearest_m (scratch->world, &zone, inside, clearance_m, scratch->spans, &heading);
  first = atan2 (heading.y, heading.x);
  for (guint k = 0; k < N_EXITS; k++)
    {
      double angle = first + 2 * G_PI * k / N_EXITS, distance_m;

      heading = (SkeinVec2){ cos (angle), sin (angle) };
      distance_m = skein_exit_find_distance_m (scratch->world, &zone, inside, heading, clearance_m,
                                               scratch->spans);
      skein_places_add_point (
          places, skein_vec2_step (inside, heading, distance_m + SKEIN_EXIT_BEYOND_M), 0.25);
    }
}

static gboolean
note_zone (guint item, gpointer data)
{
  Column *column = data;
  const SkeinScratch *scratch = column->scratch;
  const SkeinVolume *volume = &scratch->world->volumes[item];
  SkeinBuffer buffer = scratch->task->performance->buffer;
  double beside_m = skein_shape_distance_m (&volume->shape, column->at, buffer.horizontal_m);
  SkeinObstacleKind kind = skein_obstacles_get_kind (skein_scratch_get_obstacles (scratch), volume);
  SkeinSpan z;

  if (beside_m >= buffer.horizontal_m - 0.001
      || skein_world_is_permitted (scratch->world, scratch->task->permitted, volume))
    return FALSE;
  z.from = skein_level_altitude_m (&volume->zone->floor, column->ground_m, -INFINITY)
           - skein_buffer_get_reach_m (buffer, beside_m - SKEIN_CORNER_EXCESS_M) - HEIGHT_SPARE_M;
  z.until = skein_level_altitude_m (&volume->zone->ceiling, column->ground_m, INFINITY)
            + skein_buffer_get_reach_m (buffer, beside_m - SKEIN_CORNER_EXCESS_M) + HEIGHT_SPARE_M;
  if ((kind == SKEIN_OBSTACLE_PASSABLE || kind == SKEIN_OBSTACLE_WALL)
      && skein_task_get_grace_s (scratch->task, volume) == -INFINITY)
    {
      g_array_append_val (column->taken, z);
      if (column->zones != NULL)
        g_ptr_array_add (column->zones, (gpointer)volume);
    }
  else if (column->n_limits + 2 <= SKEIN_MAX_HEIGHTS)
    {
      column->limits_m[column->n_limits++] = z.from;
      column->limits_m[column->n_limits++] = z.until;
    }
  return FALSE;
}

static void
add_height (SkeinSearchPlace *place, double z)
{
  for (guint k = 0; k < place->n_heights; k++)
    if (fabs (place->altitudes_m[k] - z) < SAME_HEIGHT_M)
      return;
  if (place->n_heights < SKEIN_MAX_HEIGHTS)
    place->altitudes_m[place->n_heights++] = z;
}

static void
add_interval (SkeinSearchPlace *place, const Column *column, SkeinSpan z)
{
  guint n_steps = (guint)skein_clamp (ceil ((z.until - z.from) / HEIGHT_STEP_M), 1, 4);

  if (z.from > z.until)
    return;
  for (guint k = 0; k < column->n_limits; k++)
    if (column->limits_m[k] >= z.from && column->limits_m[k] <= z.until)
      add_height (place, column->limits_m[k]);
  for (guint k = 0; k <= n_steps; k++)
    add_height (place, skein_lerp (z.from, z.until, (double)k / n_steps));
}

/* @place has room for its heights. */
static void
survey (SkeinScratch *scratch, SkeinSearchPlace *place, GPtrArray *zones)
{
  Column column = { scratch, place->corner.at,
                    skein_scratch_get_ground_m (scratch, place->corner.at),
                    g_array_set_size (scratch->spans, 0), zones };
  SkeinSpan band_m = scratch->task->band_m;
  double inset_m = scratch->world->ground.terrain != NULL
                       ? skein_min (SKEIN_PROFILE_ERROR_M + 0.01, (band_m.until - band_m.from) / 2)
                       : 0;
  double low_m = column.ground_m
                 + skein_max (band_m.from + inset_m,
                              skein_min (place->lowest_m, band_m.until - inset_m)),
         high_m = column.ground_m + band_m.until - inset_m;

  skein_box_tree_along (scratch->world->volume_tree, column.at, column.at,
                        scratch->task->performance->buffer.horizontal_m, note_zone, &column);
  skein_spans_merge (column.taken);
  place->ground_m = column.ground_m;
  place->n_heights = 0;
  for (guint k = 0; k < column.taken->len; k++)
    {
      SkeinSpan taken = g_array_index (column.taken, SkeinSpan, k);

      add_interval (place, &column, (SkeinSpan){ low_m, skein_min (taken.from, high_m) });
      low_m = skein_max (low_m, taken.until);
    }
  add_interval (place, &column, (SkeinSpan){ low_m, high_m });

  /* Over its pad a drone can wait under whatever is at the floor. */
  if (place->reaches_under_floor && band_m.from > 4 * SAME_HEIGHT_M)
    add_interval (
        place, &column,
        (SkeinSpan){ column.ground_m + 2 * SAME_HEIGHT_M, column.ground_m + band_m.from / 2 });
}

void
skein_places_find_heights (SkeinPlaces *places, guint number)
{
  SkeinSearchPlace *place = skein_places_get (places, number);
  g_autoptr (GPtrArray) zones = NULL;

  if (place->is_known)
    return;
  zones = g_ptr_array_new ();
  place->is_known = TRUE;
  place->altitudes_m = skein_arena_new (&places->scratch->arena, double, SKEIN_MAX_HEIGHTS);
  survey (places->scratch, place, zones);
  if (place->n_heights > 0)
    return;
  for (guint k = 0; k < zones->len; k++)
    skein_places_add_zone (places, zones->pdata[k]);
}

static gboolean
has_free_height (SkeinScratch *scratch, SkeinVec2 at)
{
  double altitudes_m[SKEIN_MAX_HEIGHTS];
  SkeinSearchPlace place = { .corner.at = at, .altitudes_m = altitudes_m };

  survey (scratch, &place, NULL);
  return place.n_heights > 0;
}

void
skein_places_add_beside (SkeinPlaces *places, SkeinVec2 blocked, SkeinVec2 heading)
{
  for (int side = -1; side <= 1; side += 2)
    for (guint doublings = 0; ldexp (FIRST_SIDESTEP_M, (int)doublings) <= LAST_SIDESTEP_M;
         doublings++)
      {
        double aside_m = ldexp (FIRST_SIDESTEP_M, (int)doublings);
        SkeinVec2 at = skein_vec2_step (blocked, skein_vec2_left (heading), side * aside_m);

        if (!has_free_height (places->scratch, at))
          continue;
        skein_places_add_point (places, at, 2 * aside_m);
        break;
      }
}
