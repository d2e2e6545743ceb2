/* A flight as a MAVLink mission, in QGroundControl's .plan or in WPL 110.
 *
 * Missions have no times, so these are made of a wait for the time of day, a speed for each leg,
 * and holds. Altitudes are above home, which is right whether or not the plan has terrain. */

#include "config.h"

#include "formats/export/skein-export-context.h"
#include "formats/io/skein-mavlink.h"

#include <glib/gi18n-lib.h>

#define STILL_M 0.02     /* rounding in the file moves a position by up to half of this */
#define MIN_RATE_MPS 0.1 /* autopilots ignore less */
#define SPEED_DECIMALS 5
#define QUADCOPTER 2
#define MODE_ABOVE_HOME 1

typedef struct
{
  GArray *items;
  SkeinWaypoint home;
  double speeds_mps[SKEIN_N_SPEED_KINDS]; /* in force */
} Mission;

static void
add_command (Mission *mission, int command, double p1, double p2, double p3, double p4)
{
  g_array_append_vals (mission->items,
                       &(SkeinMavItem){ command, SKEIN_FRAME_NONE, { p1, p2, p3, p4 } }, 1);
}

static void
add_move (Mission *mission, int command, SkeinWaypoint to)
{
  SkeinMavItem item = {
    command, SKEIN_FRAME_HOME, { 0, 0, 0, NAN },
    to.lat,  to.lon,           skein_number_round (to.altitude_m - mission->home.altitude_m, 3)
  };

  g_array_append_val (mission->items, item);
}

static void
set_speed (Mission *mission, SkeinSpeedKind kind, double speed_mps)
{
  speed_mps = skein_max (skein_number_round (speed_mps, SPEED_DECIMALS), 1e-5);
  if (speed_mps != mission->speeds_mps[kind])
    add_command (mission, SKEIN_MAV_CHANGE_SPEED, kind, speed_mps, -1, 0);
  mission->speeds_mps[kind] = speed_mps;
}

static void
add_hold (Mission *mission, SkeinWaypoint at, double duration_s)
{
  SkeinMavItem *last = &g_array_index (mission->items, SkeinMavItem, mission->items->len - 1);

  if (last->command != SKEIN_MAV_WAYPOINT)
    add_move (mission, SKEIN_MAV_WAYPOINT, at);
  last = &g_array_index (mission->items, SkeinMavItem, mission->items->len - 1);
  last->params[0] = skein_number_round (last->params[0] + duration_s, 3);
}

/* A climbing leg gets its vertical speed and its speed along the path. It then takes the planned
 * time whether an autopilot applies the latter to the path or to the ground track. */
static void
set_speeds (Mission *mission, double along_m, double rise_m, double duration_s)
{
  gboolean is_steep = fabs (rise_m) / duration_s >= MIN_RATE_MPS || along_m < STILL_M;

  if (rise_m != 0)
    set_speed (mission, rise_m > 0 ? SKEIN_SPEED_CLIMB : SKEIN_SPEED_DESCENT,
               is_steep ? fabs (rise_m) / duration_s : MIN_RATE_MPS);
  set_speed (mission, SKEIN_SPEED_GROUND,
             (is_steep ? hypot (along_m, rise_m) : along_m) / duration_s);
}

static void
add_leg (Mission *mission,
         SkeinWaypoint from,
         SkeinWaypoint to,
         gboolean is_first,
         gboolean is_last)
{
  double along_m =
      skein_geodesic_distance_m (skein_waypoint_position (from), skein_waypoint_position (to));
  double rise_m = skein_number_round (to.altitude_m - from.altitude_m, 3);
  gboolean takes_off = is_first && along_m < STILL_M && rise_m > 0;
  gboolean lands = is_last && along_m < STILL_M && rise_m < 0;

  if (is_first && !takes_off)
    add_move (mission, SKEIN_MAV_TAKEOFF, from);
  if (along_m < STILL_M && rise_m == 0)
    add_hold (mission, to, to.time_s - from.time_s);
  else
    {
      set_speeds (mission, along_m, rise_m, to.time_s - from.time_s);
      add_move (mission,
                takes_off ? SKEIN_MAV_TAKEOFF
                : lands   ? SKEIN_MAV_LAND
                          : SKEIN_MAV_WAYPOINT,
                to);
    }
  if (is_last && !lands)
    add_move (mission, SKEIN_MAV_LAND, to);
}

static void
fill_mission (Mission *mission, const GArray *waypoints, GDateTime *epoch)
{
  const SkeinWaypoint *at = (const SkeinWaypoint *)waypoints->data;
  g_autoptr (GDateTime) local =
      g_date_time_add (epoch, llround (at->time_s * 1000) * G_TIME_SPAN_MILLISECOND);
  g_autoptr (GDateTime) takeoff = g_date_time_to_utc (local);

  mission->home = at[0];
  add_command (mission, SKEIN_MAV_DELAY, -1, g_date_time_get_hour (takeoff),
               g_date_time_get_minute (takeoff), g_date_time_get_second (takeoff));
  if (g_date_time_get_microsecond (takeoff) > 0)
    add_command (mission, SKEIN_MAV_DELAY, g_date_time_get_microsecond (takeoff) / 1e6, -1, -1, -1);
  for (guint k = 1; k < waypoints->len; k++)
    add_leg (mission, at[k - 1], at[k], k == 1, k == waypoints->len - 1);
}

static void
write_plan_item (SkeinJsonWriter *writer, const SkeinMavItem *item, guint number)
{
  const double *p = item->params;

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "type", "SimpleItem");
  skein_json_put_number (writer, "doJumpId", number);
  skein_json_put_number (writer, "command", item->command);
  skein_json_put_number (writer, "frame", item->frame);
  skein_json_put_numbers (
      writer, "params",
      (double[]){ p[0], p[1], p[2], p[3], item->lat, item->lon, item->altitude_m }, 7);
  skein_json_put_boolean (writer, "autoContinue", TRUE);
  if (item->frame != SKEIN_FRAME_NONE)
    {
      skein_json_put_number (writer, "Altitude", item->altitude_m);
      skein_json_put_number (writer, "AltitudeMode", MODE_ABOVE_HOME);
      skein_json_put_raw (writer, "AMSLAltAboveTerrain", "null");
    }
  skein_json_end (writer);
}

static GBytes *
write_plan (const Mission *mission, const SkeinOperation *operation)
{
  SkeinJsonWriter *writer = skein_json_writer_new ();

  skein_json_begin_object (writer, NULL, SKEIN_JSON_LINES);
  skein_json_put_string (writer, "fileType", "Plan");
  skein_json_put_number (writer, "version", 1);
  skein_json_put_string (writer, "groundStation", "Skein");
  skein_json_put_raw (writer, "geoFence", "{\"version\": 2, \"circles\": [], \"polygons\": []}");
  skein_json_put_raw (writer, "rallyPoints", "{\"version\": 2, \"points\": []}");
  skein_json_begin_object (writer, "mission", SKEIN_JSON_LINES);
  skein_json_put_number (writer, "version", 2);
  skein_json_put_number (writer, "firmwareType", 0);
  skein_json_put_number (writer, "vehicleType", QUADCOPTER);
  skein_json_put_number (writer, "cruiseSpeed", operation->speed_mps);
  skein_json_put_number (writer, "hoverSpeed", operation->speed_mps);
  skein_json_put_number (writer, "globalPlanAltitudeMode", MODE_ABOVE_HOME);
  skein_json_put_numbers (
      writer, "plannedHomePosition",
      (double[]){ mission->home.lat, mission->home.lon, mission->home.altitude_m }, 3);
  skein_json_begin_array (writer, "items", SKEIN_JSON_LINES);
  for (guint k = 0; k < mission->items->len; k++)
    write_plan_item (writer, &g_array_index (mission->items, SkeinMavItem, k), k + 1);
  return skein_json_writer_finish (writer);
}

static void
write_wpl_row (GString *text, const SkeinMavItem *item, guint number)
{
  double values[] = { item->params[0], item->params[1], item->params[2], item->params[3],
                      item->lat,       item->lon,       item->altitude_m };
  char buffer[SKEIN_NUMBER_SIZE];

  g_string_append_printf (text, "%u\t%d\t%d\t%d\t", number, number == 0, item->frame,
                          item->command);
  /* Not every reader takes "nan", and ArduPilot, whose format this is, ignores the yaw. */
  for (guint k = 0; k < G_N_ELEMENTS (values); k++)
    g_string_append_c (g_string_append (text, g_ascii_formatd (buffer, sizeof buffer,
                                                               k == 4 || k == 5 ? "%.8f" : "%.6f",
                                                               isnan (values[k]) ? 0 : values[k])),
                       '\t');
  g_string_append (text, "1\n");
}

static GBytes *
write_wpl (const Mission *mission)
{
  GString *text = g_string_new ("QGC WPL 110\n");

  write_wpl_row (text,
                 &(SkeinMavItem){ SKEIN_MAV_WAYPOINT,
                                  SKEIN_FRAME_SEA,
                                  { 0 },
                                  mission->home.lat,
                                  mission->home.lon,
                                  mission->home.altitude_m },
                 0);
  for (guint k = 0; k < mission->items->len; k++)
    write_wpl_row (text, &g_array_index (mission->items, SkeinMavItem, k), k + 1);
  return g_string_free_to_bytes (text);
}

gboolean
skein_write_missions (SkeinExportContext *context, GError **error)
{
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);
      g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
      Mission mission = { items };

      if (!skein_flight_is_flown (sortie->flight))
        continue;
      fill_mission (&mission, sortie->flight->waypoints, context->epoch);
      skein_export_context_add_file (context, sortie->operation->item.id,
                                     context->result->format == SKEIN_EXPORT_WPL
                                         ? write_wpl (&mission)
                                         : write_plan (&mission, sortie->operation));
    }
  if (context->scenario->terrain == NULL)
    skein_export_context_warn (
        context,
        _ ("The plan has no terrain, so the missions take the ground to be level with each take-off point."));
  return TRUE;
}
