/* Holds one flight to its places, times, speeds, heights and battery, and to what its autopilot
 * can fly. Each broken rule gives one sentence. */

#include "config.h"

#include "conflict/skein-rules.h"

#include "model/skein-motion.h"

#include <glib/gi18n-lib.h>

#define SPEED_SLACK 1.005
#define ENERGY_SLACK 1.005
#define TIME_SLACK_S 0.01
#define BOUNDS_SLACK_DEG 5e-6

typedef struct
{
  const SkeinWorld *world;
  GHashTable *ports;
  const SkeinOperation *operation;
  const SkeinPerformance *performance;
  const SkeinFlight *flight;
  SkeinTrack track;
  GPtrArray *messages;
} Case;

G_GNUC_PRINTF (2, 3)
static void
complain (Case *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (self->messages, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

/* Returns whether the waypoints can be read as a track. */
static gboolean
check_waypoints (Case *self)
{
  const GArray *waypoints = self->flight->waypoints;
  const SkeinWaypoint *all = (const SkeinWaypoint *)waypoints->data;
  gboolean inside = TRUE;

  if (waypoints->len < 2)
    {
      complain (self, _ ("It has fewer than two waypoints."));
      return FALSE;
    }
  for (guint k = 0; k < waypoints->len; k++)
    {
      SkeinLonLat position = skein_waypoint_position (all[k]);

      if (!isfinite (all[k].time_s) || (k > 0 && all[k].time_s <= all[k - 1].time_s))
        {
          complain (self, _ ("The time of waypoint %u does not come after the one before."), k + 1);
          return FALSE;
        }
      if (!isfinite (all[k].altitude_m) || !skein_world_reaches (self->world, position))
        {
          complain (self, _ ("Waypoint %u is far from the rest of the scenario."), k + 1);
          return FALSE;
        }
      if (inside && self->world->airspace->has_bounds
          && !skein_bounds_contain (self->world->airspace->bounds, position, BOUNDS_SLACK_DEG))
        {
          complain (self, _ ("Waypoint %u is outside the airspace’s bounds."), k + 1);
          inside = FALSE;
        }
    }
  return TRUE;
}

/* A geodesic between two waypoints inside the bounds can still bulge out towards the pole. */
static void
check_bulges (Case *self)
{
  const SkeinPoint *points = self->track.points;

  for (guint k = 1; k < self->track.n_points; k++)
    if (skein_world_find_bulge (self->world, skein_point_xy (points[k - 1]),
                                skein_point_xy (points[k]), BOUNDS_SLACK_DEG, NULL))
      {
        complain (self, _ ("It leaves the airspace’s bounds after %.1f s."), points[k - 1].t);
        return;
      }
}

static void
check_timing (Case *self)
{
  const SkeinOperation *operation = self->operation;
  double delay_s = self->track.points[0].t - operation->depart_s;
  double airborne_s = skein_track_get_end (&self->track).t - self->track.points[0].t;

  if (delay_s < -TIME_SLACK_S)
    complain (self, _ ("It takes off %.1f s before its departure time."), -delay_s);
  if (delay_s > operation->max_delay_s + TIME_SLACK_S)
    complain (self, _ ("It takes off %.1f s late, and may be only %.1f s late."), delay_s,
              operation->max_delay_s);
  if (airborne_s > self->performance->endurance_s + TIME_SLACK_S)
    complain (self, _ ("It flies for %.1f s, beyond its endurance of %.1f s."), airborne_s,
              self->performance->endurance_s);
}

static void
check_speeds (Case *self)
{
  const SkeinPerformance *performance = self->performance;
  const SkeinPoint *points = self->track.points;
  /* Time that is owed for going too fast. It is carried on, or else many short segments would each
   * have the slack. */
  double owed_s = 0, owed_climbing_s = 0;
  gboolean too_fast = FALSE, too_steep = FALSE;

  for (guint k = 1; k < self->track.n_points; k++)
    {
      double lasts_s = points[k].t - points[k - 1].t, allowed_s = lasts_s * SPEED_SLACK;
      double rise_m = points[k].z - points[k - 1].z;
      double rate_mps = rise_m > 0 ? performance->climb_mps : performance->descent_mps;
      double length_m =
          performance->type != NULL
              ? skein_vec2_distance (skein_point_xy (points[k - 1]), skein_point_xy (points[k]))
              : skein_point_distance (points[k - 1], points[k]);

      owed_s = skein_max (owed_s + length_m / performance->speed_mps - allowed_s, 0);
      owed_climbing_s = skein_max (owed_climbing_s + fabs (rise_m) / rate_mps - allowed_s, 0);
      if (!too_fast && owed_s > TIME_SLACK_S)
        {
          complain (self, _ ("It flies at %.1f m/s from %.1f s, faster than its %.1f m/s."),
                    length_m / lasts_s, points[k - 1].t, performance->speed_mps);
          too_fast = TRUE;
        }
      if (!too_steep && owed_climbing_s > TIME_SLACK_S)
        {
          complain (self,
                    _ ("It climbs or descends at %.1f m/s from %.1f s, faster than its %.1f m/s."),
                    fabs (rise_m) / lasts_s, points[k - 1].t, rate_mps);
          too_steep = TRUE;
        }
    }
}

static gboolean
stands_at (const Case *self,
           SkeinPoint point,
           SkeinWaypoint waypoint,
           const char *port_id,
           const SkeinLonLat *spots)
{
  const SkeinPort *port = port_id != NULL ? g_hash_table_lookup (self->ports, port_id) : NULL;
  guint n_spots = port_id == NULL;

  if (port != NULL)
    spots = skein_port_get_pads (port, &n_spots);
  if (fabs (point.z
            - skein_terrain_height_m (self->world->ground.terrain,
                                      skein_waypoint_position (waypoint)))
      > SKEIN_POSITION_SLACK_M)
    return FALSE;

  /* Pads are usually met exactly, which spares the geodesics. */
  for (guint k = 0; k < n_spots; k++)
    if (fabs (spots[k].lon - waypoint.lon) + fabs (spots[k].lat - waypoint.lat) < 1e-6)
      return TRUE;
  for (guint k = 0; k < n_spots; k++)
    if (skein_geodesic_distance_m (spots[k], skein_waypoint_position (waypoint))
        <= SKEIN_POSITION_SLACK_M)
      return TRUE;
  return FALSE;
}

static void
check_ends (Case *self)
{
  const SkeinOperation *operation = self->operation;
  const GArray *waypoints = self->flight->waypoints;
  const char *goal =
      self->flight->diverted_to != NULL ? self->flight->diverted_to : operation->goal.port;

  if (!stands_at (self, self->track.points[0], g_array_index (waypoints, SkeinWaypoint, 0),
                  operation->start.port, &operation->start.position))
    complain (self, _ ("It does not begin on the ground at its start."));
  if (!stands_at (self, self->track.points[self->track.n_points - 1],
                  g_array_index (waypoints, SkeinWaypoint, waypoints->len - 1), goal,
                  &operation->goal.position))
    complain (self, _ ("It does not end on the ground at its goal."));
}

static gboolean
is_in_column (const SkeinVec2 columns[3], SkeinVec2 a, SkeinVec2 b)
{
  for (int k = 0; k < 3; k++)
    if (skein_max (skein_vec2_distance (a, columns[k]), skein_vec2_distance (b, columns[k]))
        <= SKEIN_POSITION_SLACK_M)
      return skein_vec2_distance (a, b) <= SKEIN_POSITION_SLACK_M;
  return FALSE;
}

static void
check_heights (Case *self, SkeinPoint service)
{
  const SkeinAirspace *airspace = self->world->airspace;
  const SkeinPoint *points = self->track.points;
  g_autoptr (GArray) profile = self->world->ground.terrain != NULL
                                   ? g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample))
                                   : NULL;
  SkeinVec2 columns[] = { skein_point_xy (points[0]),
                          skein_point_xy (points[self->track.n_points - 1]),
                          skein_point_xy (service) };
  double lowest_m = INFINITY, highest_m = -INFINITY;

  for (guint k = 1; k < self->track.n_points; k++)
    {
      SkeinSpan heights =
          skein_ground_find_heights (&self->world->ground, points[k - 1], points[k], profile);

      highest_m = skein_max (highest_m, heights.until);
      if (heights.from < airspace->floor_m - SKEIN_POSITION_SLACK_M
          && (heights.from < -SKEIN_POSITION_SLACK_M
              || !is_in_column (columns, skein_point_xy (points[k - 1]),
                                skein_point_xy (points[k]))))
        lowest_m = skein_min (lowest_m, heights.from);
    }
  if (highest_m > airspace->ceiling_m + SKEIN_POSITION_SLACK_M)
    complain (self, _ ("It flies %.1f m above the ground, over the ceiling of %.1f m."), highest_m,
              airspace->ceiling_m);
  if (isfinite (lowest_m))
    complain (self, _ ("It flies %.1f m above the ground, under the floor of %.1f m."), lowest_m,
              airspace->floor_m);
}

SkeinPoint
skein_rules_get_service_point (const SkeinWorld *world, const SkeinOperation *operation)
{
  const SkeinService *service = &operation->service;
  SkeinVec2 p = skein_world_reaches (world, service->position)
                    ? skein_world_project (world, service->position)
                    : (SkeinVec2){ INFINITY, INFINITY };
  double height_m = isnan (service->height_m) ? world->airspace->floor_m : service->height_m;

  return (SkeinPoint){ p.x, p.y,
                       skein_terrain_height_m (world->ground.terrain, service->position) + height_m,
                       service->duration_s };
}

SkeinSpan
skein_rules_find_stay (const SkeinTrack *track, SkeinPoint place)
{
  SkeinSpan longest = { INFINITY, -INFINITY };
  double since_s = INFINITY;

  for (guint k = 0; k < track->n_points; k++)
    {
      SkeinPoint point = track->points[k];

      since_s = skein_point_distance (point, place) <= SKEIN_POSITION_SLACK_M
                    ? skein_min (since_s, point.t)
                    : INFINITY;
      if (point.t - since_s > longest.until - longest.from)
        longest = (SkeinSpan){ since_s, point.t };
    }
  return longest;
}

gboolean
skein_rules_stay_serves (SkeinSpan stay, SkeinPoint place)
{
  return stay.until - stay.from >= place.t - TIME_SLACK_S;
}

/* The payload is carried until @unloaded_s. */
static void
check_energy (Case *self, double unloaded_s)
{
  double usable_wh = skein_motion_get_usable_wh (self->performance), used_wh;

  if (isinf (usable_wh))
    return;
  used_wh = skein_motion_find_energy_wh (self->performance, self->track.points,
                                         self->track.n_points, unloaded_s);
  if (used_wh > usable_wh * ENERGY_SLACK)
    complain (self, _ ("It uses %.0f Wh, but its battery has %.0f Wh above the reserve."),
              ceil (used_wh), floor (usable_wh));
}

/* Returns when the service is done, or INFINITY if it never is. */
static double
check_service (Case *self, SkeinPoint service)
{
  SkeinSpan stay;

  if (!self->operation->has_service || self->flight->service_skipped)
    return INFINITY;
  stay = skein_rules_find_stay (&self->track, service);
  if (skein_rules_stay_serves (stay, service))
    return stay.from + service.t;
  complain (self, _ ("It does not hover at its service point for %.1f s."), service.t);
  return INFINITY;
}

SkeinTrack
skein_rules_check (const SkeinWorld *world,
                   GHashTable *ports,
                   guint owner,
                   const SkeinFlight *flight,
                   GPtrArray *messages)
{
  const SkeinOperation *operation = world->scenario->operations->pdata[owner];
  Case self = {
    world, ports, operation, &world->performances[owner], flight, .messages = messages
  };
  guint n_before = messages->len;
  SkeinPoint service;

  if (!check_waypoints (&self))
    return self.track;
  self.track = skein_world_project_track (world, flight->waypoints);
  service = operation->has_service ? skein_rules_get_service_point (world, operation)
                                   : self.track.points[0];

  if (messages->len == n_before)
    check_bulges (&self);
  check_timing (&self);
  check_speeds (&self);
  check_ends (&self);
  check_heights (&self, service);
  check_energy (&self, check_service (&self, service));
  return self.track;
}
