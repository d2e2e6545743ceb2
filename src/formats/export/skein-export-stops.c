/* Finds a flight's visits as the checker does, in a plane of the flight's own. */

#include "formats/export/skein-export-stops.h"

#include "conflict/skein-rules.h"

static void
time_calls (GArray *calls, const GArray *waypoints)
{
  SkeinWaypoint first = g_array_index (waypoints, SkeinWaypoint, 0);
  SkeinProjection projection = skein_projection_at (skein_waypoint_position (first));
  g_autoptr (GArray) points = skein_waypoints_project (waypoints, &projection);
  SkeinTrack track = skein_track_view (points);
  double done_s = first.time_s;

  for (guint k = 0; k < calls->len; k++)
    {
      SkeinCall *call = &g_array_index (calls, SkeinCall, k);
      SkeinVec2 place = skein_project (&projection, call->stop->position);
      SkeinPoint stop = { place.x, place.y, NAN, 0 };
      SkeinVisit visit;

      if (!call->stop->is_via)
        stop = (SkeinPoint){ place.x, place.y, call->at.altitude_m, call->stop->duration_s };
      visit = skein_rules_find_visit (&track, stop, done_s);
      if (call->is_skipped || isinf (visit.done_s))
        continue;
      call->at.time_s = skein_number_round (visit.since_s, 3);
      call->at.altitude_m = skein_track_at (&track, visit.since_s).z;
      done_s = visit.done_s;
    }
}

GArray *
skein_sortie_list_calls (const SkeinSortie *sortie, const SkeinScenario *scenario)
{
  GArray *calls = g_array_new (FALSE, FALSE, sizeof (SkeinCall));
  double floor_m = skein_scenario_get_band_m (scenario, sortie->operation).from;
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (sortie->operation, &n_stops);

  for (guint k = 0; k < n_stops; k++)
    {
      SkeinLonLat position = stops[k].position;
      SkeinCall call = {
        .stop = &stops[k],
        .number = k + 1,
        .is_skipped = sortie->flight != NULL && skein_flight_skips_stop (sortie->flight, k),
        .height_m = stops[k].is_via || isnan (stops[k].height_m) ? floor_m : stops[k].height_m,
      };
      double altitude_m = skein_terrain_height_m (scenario->terrain, position) + call.height_m;

      call.at =
          (SkeinWaypoint){ position.lon, position.lat, skein_number_round (altitude_m, 3), NAN };
      g_array_append_val (calls, call);
    }
  if (n_stops > 0 && skein_flight_is_flown (sortie->flight)
      && skein_waypoints_are_in_order (sortie->flight->waypoints))
    time_calls (calls, sortie->flight->waypoints);
  return calls;
}

const char *
skein_call_get_type (const SkeinCall *call)
{
  return call->stop->is_via ? "via" : "hover";
}

const char *
skein_call_get_status (const SkeinCall *call)
{
  if (call->is_skipped)
    return "skipped";
  return isnan (call->at.time_s) ? "unvisited" : "planned";
}
