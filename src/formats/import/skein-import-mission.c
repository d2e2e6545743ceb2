/* Works out when a mission's aircraft is where. It flies straight from item to item, as fast as
 * its speeds over the ground and up or down allow, and takes no time to accelerate. A VTOL on its
 * wings holds an airspeed in the scenario's wind, and loses time in its transitions. */

#include "config.h"

#include "formats/import/skein-import-mission.h"

#include "base/skein-limits.h"
#include "model/skein-air.h"

#include <glib/gi18n-lib.h>

/* A multicopter's usual settings. */
#define USUAL_SPEED_MPS 5.0
#define ARDUPILOT_SPEED_MPS 10.0
#define USUAL_CLIMB_MPS 2.5
#define USUAL_DESCENT_MPS 1.5

/* A VTOL's, and what one of 26 m/s loses against its cruise in each transition. */
#define USUAL_ROTOR_SPEED_MPS 8.0
#define FRONT_TRANSITION_S 3.0
#define BACK_TRANSITION_S 6.0

#define DEFAULT_SPEED (-2) /* in place of a speed, goes back to the usual one */

typedef struct
{
  SkeinImportContext *context;
  SkeinFeature *feature;
  const SkeinMission *mission;
  GArray *fixes;
  SkeinFix now; /* on the ground until the first move */
  SkeinLonLat home;
  double speeds_mps[SKEIN_N_SPEED_KINDS]; /* NAN until the mission sets one */
  gboolean is_mislabelled; /* its altitudes above sea level are in truth above home */
  gboolean is_vtol, is_on_wings;
  gboolean holds_airspeed; /* on its wings, the horizontal speed is one through the air */
  double lost_s;           /* in transitions, and to be added to its next move along */
} Pilot;

static double
get_ground_m (const Pilot *pilot, SkeinLonLat position)
{
  return skein_terrain_height_m (pilot->context->into->terrain, position);
}

static double
get_altitude_m (const Pilot *pilot, SkeinFix fix)
{
  return fix.at.altitude_m
         + (fix.is_above_ground ? get_ground_m (pilot, skein_waypoint_position (fix.at)) : 0);
}

static double
time_move_s (Pilot *pilot, SkeinSpeedKind kind, double distance_m)
{
  double speed_mps = pilot->mission->is_for_ardupilot ? ARDUPILOT_SPEED_MPS : USUAL_SPEED_MPS;
  double usual_mps[] = { speed_mps, speed_mps, USUAL_CLIMB_MPS, USUAL_DESCENT_MPS };

  if (distance_m < 0.01)
    return 0;
  if (pilot->speeds_mps[kind] > 0)
    return distance_m / pilot->speeds_mps[kind];
  skein_feature_remark (
      pilot->feature, SKEIN_IMPORT_TAKEN,
      _ ("Where it sets no speed, it was taken to fly at %.0f m/s, climb at 2.5 m/s and descend at 1.5 m/s."),
      speed_mps);
  return distance_m / usual_mps[kind];
}

static double
time_along_s (Pilot *pilot, SkeinLonLat position)
{
  SkeinLonLat here = skein_waypoint_position (pilot->now.at);
  double distance_m = skein_geodesic_distance_m (here, position);
  double height_m, along_s, speed_mps;
  SkeinProjection plane;
  SkeinVec2 run_m;

  if (!pilot->is_vtol || distance_m < 0.01)
    return time_move_s (pilot, SKEIN_SPEED_GROUND, distance_m);
  if (!pilot->is_on_wings && pilot->lost_s == 0)
    return distance_m / USUAL_ROTOR_SPEED_MPS;

  plane = skein_projection_at (here);
  run_m = skein_project (&plane, position);
  height_m = get_altitude_m (pilot, pilot->now) - get_ground_m (pilot, here);
  along_s = time_move_s (pilot, SKEIN_SPEED_GROUND, distance_m);
  speed_mps = skein_wind_triangle_mps (
      skein_wind_at (pilot->context->into->wind, pilot->now.at.time_s, height_m),
      (SkeinVec2){ run_m.x / distance_m, run_m.y / distance_m }, distance_m / along_s);
  if (pilot->holds_airspeed && speed_mps > 0)
    along_s = distance_m / speed_mps;
  along_s += pilot->lost_s;
  pilot->lost_s = 0;
  return along_s;
}

static void
stay (Pilot *pilot, double duration_s)
{
  if (!(duration_s > 0))
    return;
  pilot->now.at.time_s += duration_s;
  if (pilot->fixes->len > 0)
    g_array_append_val (pilot->fixes, pilot->now);
}

static void
move (Pilot *pilot, SkeinLonLat position, double altitude_m, gboolean is_above_ground)
{
  SkeinFix to = { { position.lon, position.lat, altitude_m, pilot->now.at.time_s },
                  is_above_ground };
  double rise_m = get_altitude_m (pilot, to) - get_altitude_m (pilot, pilot->now);
  double along_s = time_along_s (pilot, position);
  double duration_s =
      skein_max (along_s, time_move_s (pilot, rise_m > 0 ? SKEIN_SPEED_CLIMB : SKEIN_SPEED_DESCENT,
                                       fabs (rise_m)));

  if (pilot->fixes->len == 0)
    g_array_append_val (pilot->fixes, pilot->now);
  pilot->now = to;
  stay (pilot, duration_s);
}

/* Zeros stand for wherever the aircraft is. */
static SkeinLonLat
get_position (Pilot *pilot, const SkeinMavItem *item)
{
  if ((item->lat == 0 && item->lon == 0) || isnan (item->lat + item->lon))
    return skein_waypoint_position (pilot->now.at);
  return skein_import_context_position (pilot->context, pilot->feature, item->lon, item->lat);
}

static gboolean
is_above_sea (const SkeinMavItem *item)
{
  return item->frame == SKEIN_FRAME_SEA || item->frame == SKEIN_FRAME_SEA_INT;
}

/* Whether most of the waypoints that are marked as above sea level would be underground. */
static gboolean
lies_underground (const Pilot *pilot)
{
  const SkeinMission *mission = pilot->mission;
  guint n_marked = 0, n_below = 0;

  for (guint k = 0; k < mission->items->len; k++)
    {
      const SkeinMavItem *item = &g_array_index (mission->items, SkeinMavItem, k);
      SkeinLonLat position = { item->lon, item->lat };
      gboolean has_position =
          fabs (item->lat) <= 90 && fabs (item->lon) <= 180 && (item->lat != 0 || item->lon != 0);
      double ground_m = pilot->context->into->terrain != NULL
                            ? get_ground_m (pilot, has_position ? position : pilot->home)
                            : mission->home.altitude_m;

      if (!is_above_sea (item) || item->altitude_m == 0
          || (item->command != SKEIN_MAV_WAYPOINT && item->command != SKEIN_MAV_SPLINE_WAYPOINT
              && item->command != SKEIN_MAV_TAKEOFF))
        continue;
      n_marked++;
      if (item->altitude_m < ground_m)
        n_below++;
    }
  return n_below * 2 > n_marked;
}

static void
move_to_item (Pilot *pilot, const SkeinMavItem *item, SkeinLonLat position)
{
  gboolean is_flat = pilot->context->into->terrain == NULL;
  gboolean above_sea = is_above_sea (item);
  double home_m = pilot->mission->home.altitude_m, height_m = item->altitude_m;

  if (height_m == 0 && pilot->mission->is_for_ardupilot)
    {
      skein_feature_remark (
          pilot->feature, SKEIN_IMPORT_TAKEN,
          _ ("At a waypoint with the altitude 0 it keeps its height, as ArduPilot does."));
      move (pilot, position, pilot->now.at.altitude_m, pilot->now.is_above_ground);
      return;
    }
  if (above_sea && pilot->is_mislabelled)
    skein_feature_remark (
        pilot->feature, SKEIN_IMPORT_REPAIRED,
        _ ("Its altitudes are marked as above sea level but would be underground, so they were read as above home."));
  else if (above_sea && (!is_flat || isnan (home_m)))
    {
      move (pilot, position, height_m, FALSE);
      return;
    }
  else if (above_sea)
    height_m -= home_m;
  if (is_flat && height_m < 0)
    skein_feature_remark (
        pilot->feature, SKEIN_IMPORT_REPAIRED,
        _ ("It flies below its home, which without terrain is underground. Fetch terrain, and import it again."));

  if (item->frame == SKEIN_FRAME_TERRAIN || item->frame == SKEIN_FRAME_TERRAIN_INT)
    move (pilot, position, height_m, TRUE);
  else if (above_sea || item->frame == SKEIN_FRAME_HOME || item->frame == SKEIN_FRAME_HOME_INT)
    move (pilot, position, height_m + get_ground_m (pilot, pilot->home), is_flat);
  else
    skein_feature_remark (pilot->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It uses the coordinate frame %d, which Skein does not read."),
                          item->frame);
}

static void
land (Pilot *pilot, SkeinLonLat position)
{
  move (pilot, position, pilot->now.at.altitude_m, pilot->now.is_above_ground);
  move (pilot, position, 0, TRUE);
}

static void
delay (Pilot *pilot, const SkeinMavItem *item)
{
  const double *clock = item->params;
  SkeinMoment midnight = { 0, 0 };
  double wait_s;

  if (!(clock[0] < 0))
    stay (pilot, clock[0]);
  else if (pilot->context->epoch == NULL)
    skein_feature_remark (pilot->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It waits for a time of day, which needs an epoch in the scenario."));
  else if (clock[1] >= 0 || clock[2] >= 0 || clock[3] >= 0)
    {
      /* Without an hour it waits for that time of any hour, and likewise without a minute. */
      double period_s = clock[2] >= 0 ? 3600 : 60;

      if (clock[1] >= 0)
        period_s = SKEIN_DAY_S;
      wait_s = skein_max (clock[1], 0) * 3600 + skein_max (clock[2], 0) * 60
               + skein_max (clock[3], 0)
               + skein_import_context_seconds (pilot->context, midnight, 0) - pilot->now.at.time_s;
      stay (pilot, wait_s - period_s * floor (wait_s / period_s));
    }
}

static void
change_speed (Pilot *pilot, const SkeinMavItem *item)
{
  SkeinSpeedKind kind =
      item->params[0] == SKEIN_SPEED_CLIMB || item->params[0] == SKEIN_SPEED_DESCENT
          ? (SkeinSpeedKind)item->params[0]
          : SKEIN_SPEED_GROUND;

  if (kind == SKEIN_SPEED_GROUND)
    pilot->holds_airspeed = item->params[0] == SKEIN_SPEED_AIR;
  if (item->params[1] > 0)
    pilot->speeds_mps[kind] = item->params[1];
  else if (item->params[1] == DEFAULT_SPEED)
    pilot->speeds_mps[kind] = kind == SKEIN_SPEED_GROUND ? pilot->mission->speed_mps : NAN;
}

static void
change_mode (Pilot *pilot, gboolean to_wings)
{
  /* Two transitions with no move between them undo each other. */
  if (to_wings != pilot->is_on_wings && pilot->lost_s > 0)
    pilot->lost_s = 0;
  else if (to_wings != pilot->is_on_wings)
    pilot->lost_s = to_wings ? FRONT_TRANSITION_S : BACK_TRANSITION_S;
  pilot->is_vtol = TRUE;
  pilot->is_on_wings = to_wings;
}

/* ArduPlane counts a hover from when it is over the place, while it still climbs or descends. */
static void
hover_by_the_clock (Pilot *pilot, const SkeinMavItem *item)
{
  double until_s;

  move (pilot, get_position (pilot, item), pilot->now.at.altitude_m, pilot->now.is_above_ground);
  until_s = pilot->now.at.time_s + item->params[0];
  move_to_item (pilot, item, get_position (pilot, item));
  stay (pilot, until_s - pilot->now.at.time_s);
}

static void
obey (Pilot *pilot, const SkeinMavItem *item)
{
  if (item->command == SKEIN_MAV_LOITER_TIME && pilot->mission->is_for_ardupilot && pilot->is_vtol
      && !pilot->is_on_wings && pilot->fixes->len > 0)
    {
      hover_by_the_clock (pilot, item);
      return;
    }
  switch (item->command)
    {
    case SKEIN_MAV_TAKEOFF:
    case SKEIN_MAV_VTOL_TAKEOFF:
      move_to_item (pilot, item, skein_waypoint_position (pilot->now.at));
      if (item->command == SKEIN_MAV_VTOL_TAKEOFF)
        change_mode (pilot, TRUE);
      move_to_item (pilot, item, get_position (pilot, item));
      break;
    case SKEIN_MAV_VTOL_TRANSITION:
      change_mode (pilot, item->params[0] == SKEIN_VTOL_ON_WINGS);
      break;
    case SKEIN_MAV_WAYPOINT:
    case SKEIN_MAV_SPLINE_WAYPOINT:
    case SKEIN_MAV_LOITER_TIME:
    case SKEIN_MAV_LOITER_TO_ALTITUDE:
      if (pilot->fixes->len == 0)
        move_to_item (pilot, item, pilot->home);
      move_to_item (pilot, item, get_position (pilot, item));
      stay (pilot, item->command != SKEIN_MAV_LOITER_TO_ALTITUDE ? item->params[0] : 0);
      break;
    case SKEIN_MAV_VTOL_LAND:
      change_mode (pilot, FALSE);
      land (pilot, get_position (pilot, item));
      break;
    case SKEIN_MAV_LAND:
      land (pilot, get_position (pilot, item));
      break;
    case SKEIN_MAV_RETURN:
      skein_feature_remark (
          pilot->feature, SKEIN_IMPORT_TAKEN,
          _ ("It was taken to fly home at its last height, but the aircraft may first climb to its own return height."));
      land (pilot, pilot->home);
      break;
    case SKEIN_MAV_DELAY:
      delay (pilot, item);
      break;
    case SKEIN_MAV_CHANGE_SPEED:
      change_speed (pilot, item);
      break;
    default:
      if (item->command <= SKEIN_MAV_LAST_MOVE || item->command == SKEIN_MAV_SCRIPTED_FLIGHT
          || item->command == SKEIN_MAV_HOLD_ATTITUDE)
        skein_feature_remark (
            pilot->feature, SKEIN_IMPORT_SKIPPED,
            _ ("It has the command %d, such as a loiter without end, whose path or timing Skein cannot work out."),
            item->command);
    }
}

static gboolean
is_jump (const SkeinMavItem *item)
{
  return (item->command == SKEIN_MAV_JUMP || item->command == SKEIN_MAV_JUMP_TO_TAG)
         && item->params[1] != 0;
}

/* The index of the item that @jump leads to, or the count of items if there is none. */
static guint
find_target (const GArray *items, const SkeinMavItem *jump)
{
  for (guint k = 0; k < items->len; k++)
    {
      const SkeinMavItem *item = &g_array_index (items, SkeinMavItem, k);

      if (jump->command == SKEIN_MAV_JUMP
              ? item->number == jump->params[0]
              : item->command == SKEIN_MAV_JUMP_TAG && item->params[0] == jump->params[0])
        return k;
    }
  return items->len;
}

static void
obey_all (Pilot *pilot)
{
  const GArray *items = pilot->mission->items;
  g_autofree guint *n_jumps = g_new0 (guint, items->len);
  g_autofree guint *targets = g_new0 (guint, items->len);
  guint n_steps = 0;

  for (guint k = 0; pilot->feature->problem == NULL && k < items->len; n_steps++)
    {
      const SkeinMavItem *item = &g_array_index (items, SkeinMavItem, k);

      if (!is_jump (item))
        {
          obey (pilot, item);
          k++;
          continue;
        }
      if (n_jumps[k] == 0)
        {
          targets[k] = find_target (items, item);
          n_steps += targets[k];
        }
      if (!(item->params[1] > 0) || n_steps > SKEIN_MAX_ITEMS)
        skein_feature_remark (pilot->feature, SKEIN_IMPORT_SKIPPED,
                              _ ("A jump repeats it without end, or for over a million items."));
      else if (targets[k] == items->len)
        skein_feature_remark (pilot->feature, SKEIN_IMPORT_SKIPPED,
                              _ ("A jump in it leads to no item."));
      else if (n_jumps[k] >= item->params[1] + 1)
        skein_feature_remark (
            pilot->feature, SKEIN_IMPORT_SKIPPED,
            _ ("It has one loop inside another, whose laps autopilots count in different ways."));
      n_jumps[k]++;
      k = n_jumps[k] <= item->params[1] ? targets[k] : k + 1;
    }
}

static double
find_start_s (SkeinImportContext *context, SkeinFeature *feature)
{
  if (context->options.start != NULL)
    return skein_import_context_scan_time (context, feature, context->options.start);
  context->result->wants_start = TRUE;
  skein_feature_remark (
      feature, SKEIN_IMPORT_SKIPPED,
      _ ("A mission has no times of its own, so it needs a start time to become traffic."));
  return 0;
}

void
skein_import_context_add_mission (SkeinImportContext *context,
                                  SkeinFeature *feature,
                                  const SkeinMission *mission)
{
  g_autoptr (GArray) fixes = g_array_new (FALSE, FALSE, sizeof (SkeinFix));
  Pilot pilot = { context, feature, mission, fixes,
                  .speeds_mps = { NAN, mission->speed_mps, NAN, NAN } };
  const SkeinMavItem *items = (const SkeinMavItem *)mission->items->data;
  const SkeinMavItem *first = &mission->home;

  /* Ground stations write zeros for a home that is not known yet. */
  for (guint k = 0; k < mission->items->len && !(fabs (first->lat) + fabs (first->lon) > 0); k++)
    if (items[k].command <= SKEIN_MAV_LAST_MOVE)
      first = &items[k];
  pilot.home = skein_import_context_position (context, feature, first->lon, first->lat);
  pilot.now =
      (SkeinFix){ { pilot.home.lon, pilot.home.lat, 0, find_start_s (context, feature) }, TRUE };
  pilot.is_mislabelled = lies_underground (&pilot);
  obey_all (&pilot);
  if (!pilot.now.is_above_ground || pilot.now.at.altitude_m > 0)
    skein_feature_remark (
        feature, SKEIN_IMPORT_TAKEN,
        _ ("It does not land, so the traffic ends in the air at its last waypoint."));
  skein_feature_remark (
      feature, SKEIN_IMPORT_TAKEN, "%s",
      pilot.is_vtol
          ? _ (
              "Its times are estimates that take its transitions to be a usual VTOL’s; a larger radius allows for them.")
          : _ (
              "Its times are estimates that leave out acceleration and wind; a larger radius allows for them."));
  skein_import_context_add_track (context, feature, fixes);
}

SkeinFeature
skein_mission_describe (void)
{
  SkeinFeature feature = skein_feature_init (g_strdup (_ ("the mission")));

  feature.id = g_strdup ("mission");
  return feature;
}

void
skein_mission_add_speed (GArray *items, double speed_mps)
{
  SkeinMavItem item = { .command = SKEIN_MAV_CHANGE_SPEED,
                        .params = { SKEIN_SPEED_GROUND,
                                    speed_mps > 0 ? speed_mps : DEFAULT_SPEED } };

  g_array_append_val (items, item);
}

void
skein_mission_add_from_first_waypoint (SkeinImportContext *context,
                                       SkeinFeature *feature,
                                       GArray *items)
{
  if (items->len == 0)
    return;
  skein_feature_remark (
      feature, SKEIN_IMPORT_TAKEN,
      _ ("The file does not say where it takes off, so that is below its first waypoint."));
  skein_import_context_add_mission (
      context, feature,
      &(SkeinMission){ .home = { .altitude_m = NAN }, .speed_mps = NAN, .items = items });
}
