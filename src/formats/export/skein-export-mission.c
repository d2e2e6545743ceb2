/* A folder of MAVLink missions, in QGroundControl's .plan or in WPL 110, and their sheet.
 *
 * Altitudes are above home, which is right whether or not the plan has terrain. */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "formats/export/skein-mission-items.h"
#include "formats/export/skein-mission-sheet.h"
#include "formats/export/skein-vtol-mission.h"

#include <glib/gi18n-lib.h>

#define QUADCOPTER 2
#define VTOL_WITH_FIXED_ROTORS 22
#define MODE_ABOVE_HOME 1
#define HILLY_M 200 /* between a flight's lowest and highest altitudes */
#define MAX_NAMED_FLIGHTS 5
/* A VTOL flies on during an upload. Rests of 20 items were in time, and one of 230 was not. */
#define LONG_REST_ITEMS 50

typedef struct
{
  SkeinExportContext *context;
  SkeinProjection projection;
  GArray *entries; /* of SkeinMissionEntry */
  guint n_spheres, n_unmodelled, n_unflyable, n_tight, n_px4, n_roofs, n_vtols, n_cramped, n_hilly,
      n_long_rests;
} MissionFolder;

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
write_plan (const SkeinMissionFlight *flight, const GArray *items)
{
  SkeinWaypoint home = g_array_index (flight->waypoints, SkeinWaypoint, 0);
  gboolean has_wings = skein_aircraft_has_wings (flight->performance.type);
  SkeinJsonWriter *writer = skein_json_writer_new ();

  skein_json_begin_object (writer, NULL, SKEIN_JSON_LINES);
  skein_json_put_string (writer, "fileType", "Plan");
  skein_json_put_number (writer, "version", 1);
  skein_json_put_string (writer, "groundStation", "Skein");
  skein_json_put_raw (writer, "geoFence", "{\"version\": 2, \"circles\": [], \"polygons\": []}");
  skein_json_put_raw (writer, "rallyPoints", "{\"version\": 2, \"points\": []}");
  skein_json_begin_object (writer, "mission", SKEIN_JSON_LINES);
  skein_json_put_number (writer, "version", 2);
  skein_json_put_number (writer, "firmwareType",
                         flight->autopilot == SKEIN_AUTOPILOT_PX4 ? SKEIN_FIRMWARE_PX4
                                                                  : SKEIN_FIRMWARE_ARDUPILOT);
  skein_json_put_number (writer, "vehicleType", has_wings ? VTOL_WITH_FIXED_ROTORS : QUADCOPTER);
  skein_json_put_number (writer, "cruiseSpeed",
                         has_wings ? skein_vtol_get_cruise_mps (&flight->performance)
                                   : flight->performance.speed_mps);
  skein_json_put_number (writer, "hoverSpeed",
                         has_wings ? SKEIN_VTOL_ROTOR_SPEED_MPS : flight->performance.speed_mps);
  skein_json_put_number (writer, "globalPlanAltitudeMode", MODE_ABOVE_HOME);
  skein_json_put_numbers (writer, "plannedHomePosition",
                          (double[]){ home.lat, home.lon, home.altitude_m }, 3);
  skein_json_begin_array (writer, "items", SKEIN_JSON_LINES);
  for (guint k = 0; k < items->len; k++)
    write_plan_item (writer, &g_array_index (items, SkeinMavItem, k), k + 1);
  return skein_json_writer_finish (writer);
}

static void
write_wpl_row (GString *text, const SkeinMavItem *item, guint number, SkeinAutopilot autopilot)
{
  double values[] = { item->params[0], item->params[1], item->params[2], item->params[3],
                      item->lat,       item->lon,       item->altitude_m };
  char buffer[SKEIN_NUMBER_SIZE];

  g_string_append_printf (text, "%u\t%d\t%d\t%d\t", number, number == 0, item->frame,
                          item->command);
  for (guint k = 0; k < G_N_ELEMENTS (values); k++)
    {
      const char *format = k == 4 || k == 5 ? "%.8f" : "%.6f";
      /* Not every reader takes "nan". ArduPilot ignores the yaw, but PX4 would turn north for 0. */
      double value = isnan (values[k]) && autopilot != SKEIN_AUTOPILOT_PX4 ? 0 : values[k];

      g_string_append_printf (text, "%s\t", g_ascii_formatd (buffer, sizeof buffer, format, value));
    }
  g_string_append (text, "1\n");
}

static GBytes *
write_wpl (const SkeinMissionFlight *flight, const GArray *items)
{
  SkeinWaypoint home = g_array_index (flight->waypoints, SkeinWaypoint, 0);
  SkeinMavItem first = { .command = SKEIN_MAV_WAYPOINT,
                         .frame = SKEIN_FRAME_SEA,
                         .lat = home.lat,
                         .lon = home.lon,
                         .altitude_m = home.altitude_m };
  GString *text = g_string_new ("QGC WPL 110\n");

  write_wpl_row (text, &first, 0, flight->autopilot);
  for (guint k = 0; k < items->len; k++)
    write_wpl_row (text, &g_array_index (items, SkeinMavItem, k), k + 1, flight->autopilot);
  return g_string_free_to_bytes (text);
}

static GBytes *
write_mission (const MissionFolder *folder, const SkeinMissionFlight *flight, const GArray *items)
{
  return folder->context->result->format == SKEIN_EXPORT_WPL ? write_wpl (flight, items)
                                                             : write_plan (flight, items);
}

static SkeinAutopilot
choose_autopilot (const SkeinExportContext *context, const SkeinAircraft *type)
{
  SkeinAutopilot own = type != NULL ? type->autopilot : SKEIN_AUTOPILOT_NONE;

  if (own == SKEIN_AUTOPILOT_ARDUPILOT || own == SKEIN_AUTOPILOT_PX4)
    return own;
  return context->options->autopilot == SKEIN_AUTOPILOT_PX4 ? SKEIN_AUTOPILOT_PX4
                                                            : SKEIN_AUTOPILOT_ARDUPILOT;
}

/* Lists the file that was added last. */
static void
add_entry (MissionFolder *folder,
           const SkeinMissionFlight *flight,
           gboolean is_rest,
           double start_s)
{
  const GPtrArray *names = folder->context->result->names;
  SkeinMissionEntry entry = { .file_name = names->pdata[names->len - 1],
                              .autopilot = flight->autopilot,
                              .performance = flight->performance,
                              .is_modelled = skein_mission_is_modelled (flight),
                              .is_rest = is_rest,
                              .start_s = start_s };

  g_array_append_val (folder->entries, entry);
}

static void
add_rest (MissionFolder *folder, const SkeinMissionFlight *flight, double time_s)
{
  g_autoptr (GArray) items =
      skein_aircraft_has_wings (flight->performance.type)
          ? skein_vtol_mission_new_rest (flight, folder->context->scenario, time_s)
          : skein_mission_items_new_rest (flight, time_s);

  skein_export_context_add_rest (folder->context, write_mission (folder, flight, items));
  add_entry (folder, flight, TRUE, time_s);
  if (skein_aircraft_has_wings (flight->performance.type) && items->len > LONG_REST_ITEMS)
    folder->n_long_rests++;
}

static void
note_problems (MissionFolder *folder,
               const SkeinMissionFlight *flight,
               const char *id,
               SkeinDeparture departure)
{
  gboolean is_modelled = skein_mission_is_modelled (flight);

  folder->n_spheres += flight->performance.type == NULL;
  folder->n_unmodelled += flight->performance.type != NULL && !is_modelled;
  folder->n_px4 += is_modelled && flight->autopilot == SKEIN_AUTOPILOT_PX4;
  folder->n_tight += is_modelled && !skein_motion_buffer_is_enough (&flight->performance);
  if (departure.is_flyable)
    return;
  folder->n_unflyable++;
  if (folder->n_unflyable <= MAX_NAMED_FLIGHTS)
    skein_export_context_warn (
        folder->context,
        _ ("The autopilot would not keep to the flight of “%s”, but be up to %.1f s and %.0f m off it. Plan it again before flying it."),
        id, fabs (departure.late_s), departure.distance_m);
}

static gboolean
lands_on_roof (const SkeinScenario *scenario, const SkeinSortie *sortie)
{
  const char *id = skein_sortie_get_goal (sortie);
  const SkeinPort *port =
      id != NULL ? skein_scenario_find (scenario, SKEIN_ITEM_PORT, id, NULL) : NULL;

  return port != NULL && port->height_m > 0;
}

static gboolean
is_hilly (const GArray *waypoints)
{
  SkeinSpan range_m = { INFINITY, -INFINITY };

  for (guint k = 0; k < waypoints->len; k++)
    {
      double altitude_m = g_array_index (waypoints, SkeinWaypoint, k).altitude_m;

      range_m = (SkeinSpan){ skein_min (range_m.from, altitude_m),
                             skein_max (range_m.until, altitude_m) };
    }
  return range_m.until - range_m.from > HILLY_M;
}

static void
add_sortie (MissionFolder *folder, const SkeinSortie *sortie)
{
  SkeinExportContext *context = folder->context;
  const char *id = sortie->operation->item.id;
  SkeinPerformance performance =
      skein_scenario_get_performance (context->scenario, sortie->operation);
  SkeinMissionFlight flight = { .waypoints = sortie->flight->waypoints,
                                .performance = performance,
                                .autopilot = choose_autopilot (context, performance.type),
                                .projection = &folder->projection,
                                .epoch = context->epoch };
  SkeinSpan span = skein_waypoints_get_span (flight.waypoints);
  SkeinDeparture departure;
  gboolean is_cramped = FALSE;
  gboolean has_wings = skein_aircraft_has_wings (performance.type);
  g_autoptr (GArray) items =
      has_wings ? skein_vtol_mission_new (&flight, context->scenario, &departure, &is_cramped)
                : skein_mission_items_new (&flight, &departure);

  skein_export_context_add_mission (context, sortie, write_mission (folder, &flight, items));
  add_entry (folder, &flight, FALSE, span.from);
  g_array_index (folder->entries, SkeinMissionEntry, folder->entries->len - 1).is_cramped =
      is_cramped;
  if (!isnan (sortie->rerouted_s))
    add_rest (folder, &flight, sortie->rerouted_s);
  note_problems (folder, &flight, id, departure);
  folder->n_vtols += has_wings;
  folder->n_cramped += is_cramped;
  folder->n_hilly += has_wings && is_hilly (flight.waypoints);
  /* ArduPlane takes the ground to be at the landing's own altitude. */
  if (!has_wings || flight.autopilot == SKEIN_AUTOPILOT_PX4)
    folder->n_roofs += lands_on_roof (context->scenario, sortie);
}

static void
warn_of_problems (const MissionFolder *folder)
{
  SkeinExportContext *context = folder->context;

  if (folder->n_unflyable > MAX_NAMED_FLIGHTS)
    skein_export_context_warn (
        context,
        g_dngettext (GETTEXT_PACKAGE, "In all, the autopilot would not keep to %u flight.",
                     "In all, the autopilot would not keep to %u flights.", folder->n_unflyable),
        folder->n_unflyable);
  skein_export_context_warn_of_spheres (context, folder->n_spheres);
  if (folder->n_unmodelled > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight was not planned for ArduPilot or PX4, which would not keep to its times. Choose that autopilot for its aircraft type and plan again.",
            "%u flights were not planned for ArduPilot or PX4, which would not keep to their times. Choose that autopilot for their aircraft type and plan again.",
            folder->n_unmodelled),
        folder->n_unmodelled);
  skein_export_context_warn_of_tight_buffers (context, folder->n_tight);
  if (folder->n_roofs > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight lands on a roof. An autopilot without a rangefinder may meet it at full descent speed. In ArduPilot, setting LAND_SPEED_HIGH to LAND_SPEED prevents that.",
            "%u flights land on a roof. An autopilot without a rangefinder may meet it at full descent speed. In ArduPilot, setting LAND_SPEED_HIGH to LAND_SPEED prevents that.",
            folder->n_roofs),
        folder->n_roofs);
  if (folder->n_cramped > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight of a VTOL turns too near a stop, or climbs or turns too soon after one, and may leave its buffer there. The sheet marks it as cramped. Fly it in a simulator first.",
            "%u flights of VTOLs turn too near a stop, or climb or turn too soon after one, and may leave their buffers there. The sheet marks them as cramped. Fly them in a simulator first.",
            folder->n_cramped),
        folder->n_cramped);
  if (folder->n_hilly > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight of a VTOL crosses hills. In the simulator such flights were up to half a minute early, and far outside their buffers. Do not rely on its separation.",
            "%u flights of VTOLs cross hills. In the simulator such flights were up to half a minute early, and far outside their buffers. Do not rely on their separation.",
            folder->n_hilly),
        folder->n_hilly);
  if (folder->n_long_rests > 0)
    skein_export_context_warn (
        context,
        _ ("The rest of a rerouted VTOL’s flight has too many items to be uploaded in the 3 s that it has. In the simulator such a flight strayed 90 m from its route."));
  if (folder->n_vtols > 0)
    skein_export_context_warn (
        context,
        _ ("A VTOL holds its airspeed, so it keeps its times only in the plan’s wind and in air of standard density at the plan’s altitudes. A wind that is 1 m/s off makes it several seconds early or late in every 100. Fly your own airframe’s transitions in a simulator first."));
  if (folder->n_px4 > 0)
    skein_export_context_warn (
        context,
        _ ("Skein’s model of PX4 has not been compared with real or simulated flights. Fly these missions in its simulator first."));
  skein_export_context_warn_of_level_ground (context);
}

gboolean
skein_write_missions (SkeinExportContext *context, GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SkeinMissionEntry));
  MissionFolder folder = { .context = context, .entries = entries };
  g_autoptr (SkeinWorld) world = skein_world_new (context->scenario, error);

  if (world == NULL)
    return FALSE;
  folder.projection = world->ground.projection;
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);

      if (skein_flight_is_flown (sortie->flight))
        add_sortie (&folder, sortie);
    }
  warn_of_problems (&folder);

  g_ptr_array_add (context->result->names, g_strdup (SKEIN_MISSION_SHEET_NAME));
  g_ptr_array_add (context->result->contents, skein_mission_sheet_write (context, entries));
  return TRUE;
}
