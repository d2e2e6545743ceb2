/* A folder of DJI missions, a .kmz for each flight, and their sheet.
 *
 * The track of a flight that was planned for an autopilot has many points that only describe its
 * accelerations, so its waypoints are recovered first. Any other flight's points are its waypoints.
 */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "base/skein-error.h"
#include "formats/export/skein-mission-sheet.h"
#include "formats/export/skein-wpml.h"
#include "formats/io/skein-zip.h"
#include "geo/skein-projection.h"
#include "model/skein-motion-recovery.h"

#include <glib/gi18n-lib.h>

#define STILL_M 0.02 /* rounding in the document moves a position by up to half of this */
#define SPEED_TOLERANCE 0.02

typedef struct
{
  SkeinExportContext *context;
  SkeinProjection projection;
  GArray *entries; /* of SkeinMissionEntry */
  guint n_spheres, n_unmodelled, n_unflyable, n_tight, n_unnamed, n_out_of_range;
} DjiFolder;

static SkeinWpmlPoint *
get_point (const GArray *points, guint index)
{
  return &g_array_index (points, SkeinWpmlPoint, index);
}

static SkeinWpmlPoint *
get_last (const GArray *points)
{
  return get_point (points, points->len - 1);
}

/* Each leg gets the speed that the plan has there. */
static void
list_paced_points (const GArray *waypoints, GArray *points)
{
  for (guint k = 0; k < waypoints->len; k++)
    {
      SkeinWpmlPoint point = { .at = g_array_index (waypoints, SkeinWaypoint, k) };

      if (k > 0)
        {
          SkeinWpmlPoint *last = get_last (points);
          double length_m = skein_waypoint_distance_m (last->at, point.at);
          double duration_s = point.at.time_s - last->at.time_s - last->hover_s;

          if (length_m < STILL_M)
            {
              last->hover_s += duration_s;
              continue;
            }
          last->speed_mps = length_m / duration_s;
        }
      g_array_append_val (points, point);
    }
}

/* Along the leg, at whichever of the aircraft's limits binds. */
static double
find_top_speed_mps (const SkeinPerformance *performance, SkeinPathPoint from, SkeinPathPoint to)
{
  double run_m = hypot (to.x - from.x, to.y - from.y), rise_m = to.z - from.z;
  SkeinPerformance limited = skein_path_point_limit (to, performance);
  double duration_s = skein_motion_cruise_s (&limited, run_m, rise_m);

  return duration_s > 0 ? hypot (run_m, rise_m) / duration_s : limited.speed_mps;
}

/* Returns how the autopilot would depart from the flight. */
static SkeinDeparture
list_recovered_points (const SkeinProjection *projection,
                       const SkeinPerformance *performance,
                       const GArray *waypoints,
                       GArray *points)
{
  g_autoptr (GArray) track = skein_waypoints_project (waypoints, projection);
  g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (SkeinPathPoint));
  SkeinDeparture departure =
      skein_motion_recover_path (performance, (SkeinPoint *)track->data, track->len, path);
  const SkeinPathPoint *steps = (const SkeinPathPoint *)path->data;
  SkeinMotionStart start = { .time_s = skein_waypoints_get_span (waypoints).from };
  g_autofree guint *arrivals = g_new (guint, path->len);

  skein_motion_fly (performance, &start, steps, path->len, track, arrivals);
  for (guint k = 0; k < path->len; k++)
    {
      SkeinLonLat position = skein_unproject (projection, (SkeinVec2){ steps[k].x, steps[k].y });
      SkeinWpmlPoint point = {
        .at = { position.lon, position.lat, steps[k].z,
                g_array_index (track, SkeinPoint, arrivals[k]).t },
        .hover_s = steps[k].hold_s,
        .speed_mps = find_top_speed_mps (performance, steps[k], steps[MIN (k + 1, path->len - 1)]),
      };

      g_array_append_val (points, point);
    }
  return departure;
}

static gboolean
is_above (const SkeinWpmlPoint *point, const SkeinWpmlPoint *pad)
{
  return point->at.altitude_m > pad->at.altitude_m
         && skein_geodesic_distance_m (skein_waypoint_position (point->at),
                                       skein_waypoint_position (pad->at))
                < STILL_M;
}

/* The format has no route of one point. */
static void
ensure_two_points (GArray *points)
{
  SkeinWpmlPoint again = *get_last (points);

  again.at.time_s += again.hover_s;
  again.hover_s = 0;
  if (points->len == 1)
    g_array_append_val (points, again);
}

/* The aircraft takes off and lands by itself, so the pads are no waypoints. */
static void
drop_pads (GArray *points)
{
  if (points->len > 1 && is_above (get_point (points, points->len - 2), get_last (points)))
    g_array_set_size (points, points->len - 1);
  if (points->len > 1 && is_above (get_point (points, 1), get_point (points, 0)))
    g_array_remove_index (points, 0);
  ensure_two_points (points);
  get_last (points)->speed_mps = get_point (points, points->len - 2)->speed_mps;
}

static gboolean
has_speed_out_of_range (const GArray *points)
{
  for (guint k = 0; k + 1 < points->len; k++)
    if (get_point (points, k)->speed_mps < SKEIN_WPML_MIN_SPEED_MPS * (1 - SPEED_TOLERANCE)
        || get_point (points, k)->speed_mps > SKEIN_WPML_MAX_SPEED_MPS * (1 + SPEED_TOLERANCE))
      return TRUE;
  return FALSE;
}

/* Drops the points that are done with at @time_s, and the part of a hover that is over. */
static void
drop_past (GArray *points, double time_s)
{
  SkeinWpmlPoint *first;
  guint n_past = 0;

  while (n_past + 1 < points->len
         && get_point (points, n_past)->at.time_s + get_point (points, n_past)->hover_s <= time_s)
    n_past++;
  g_array_remove_range (points, 0, n_past);

  first = get_point (points, 0);
  if (first->at.time_s < time_s)
    {
      first->hover_s = skein_max (first->at.time_s + first->hover_s - time_s, 0);
      first->at.time_s = time_s;
    }
}

/* Told to fly a route, the aircraft first climbs to the height of its first point, and then flies
 * level to it. So the rest of a flight starts where the aircraft is. */
static void
cut_to_rest (GArray *points, const GArray *waypoints, double time_s)
{
  SkeinWpmlPoint here = { .at = skein_waypoints_at (waypoints, time_s),
                          .speed_mps = get_point (points, 0)->speed_mps };

  for (guint k = 0; k < points->len && get_point (points, k)->at.time_s <= time_s; k++)
    here.speed_mps = get_point (points, k)->speed_mps;
  drop_past (points, time_s);
  /* Its last point may be past too, if it is landing. It must not climb back there. */
  if (get_point (points, 0)->at.time_s == time_s)
    get_point (points, 0)->at = here.at;
  else
    g_array_prepend_val (points, here);
  ensure_two_points (points);
}

static GBytes *
write_kmz (const SkeinWpmlMission *mission, GError **error)
{
  g_autoptr (GBytes) template = skein_wpml_write_template (mission);
  g_autoptr (GBytes) waylines = skein_wpml_write_waylines (mission);
  const SkeinZipMember members[] = {
    { .name = "wpmz/template.kml", .contents = template },
    { .name = "wpmz/waylines.wpml", .contents = waylines },
  };

  return skein_zip_write (members, G_N_ELEMENTS (members), error);
}

static GArray *
list_points (DjiFolder *folder, const SkeinPerformance *performance, const GArray *waypoints)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SkeinWpmlPoint));
  gboolean is_dji =
      performance->type != NULL && performance->type->autopilot == SKEIN_AUTOPILOT_DJI;

  if (!skein_motion_has_autopilot (performance))
    list_paced_points (waypoints, points);
  else if (!list_recovered_points (&folder->projection, performance, waypoints, points).is_flyable)
    folder->n_unflyable++;
  drop_pads (points);

  if (performance->type == NULL)
    folder->n_spheres++;
  else if (!is_dji)
    folder->n_unmodelled++;
  else if (!skein_motion_buffer_is_enough (performance))
    folder->n_tight++;
  if (performance->type == NULL || performance->type->dji_model == SKEIN_DJI_UNKNOWN)
    folder->n_unnamed++;
  if (has_speed_out_of_range (points))
    folder->n_out_of_range++;
  return points;
}

/* Lists the file that was added last. */
static void
add_entry (DjiFolder *folder, SkeinPerformance performance, gboolean is_rest, double start_s)
{
  const GPtrArray *names = folder->context->result->names;
  SkeinMissionEntry entry = { .file_name = names->pdata[names->len - 1],
                              .autopilot = SKEIN_AUTOPILOT_DJI,
                              .performance = performance,
                              .is_rest = is_rest,
                              .start_s = start_s };

  g_array_append_val (folder->entries, entry);
}

static gboolean
add_sortie (DjiFolder *folder, const SkeinSortie *sortie, GError **error)
{
  SkeinExportContext *context = folder->context;
  const GArray *waypoints = sortie->flight->waypoints;
  SkeinWaypoint home = g_array_index (waypoints, SkeinWaypoint, 0);
  SkeinPerformance performance =
      skein_scenario_get_performance (context->scenario, sortie->operation);
  g_autoptr (GArray) points = list_points (folder, &performance, waypoints);
  /* The epoch stands for the time of writing, so that the same plan gives the same files. */
  SkeinWpmlMission mission = { .points = points,
                               .home_m = home.altitude_m,
                               .model = performance.type != NULL ? performance.type->dji_model
                                                                 : SKEIN_DJI_UNKNOWN,
                               .created_ms = g_date_time_to_unix (context->epoch) * 1000 };
  GBytes *kmz = write_kmz (&mission, error);

  if (kmz == NULL)
    return FALSE;
  skein_export_context_add_mission (context, sortie, kmz);
  add_entry (folder, performance, FALSE, home.time_s);
  if (isnan (sortie->rerouted_s))
    return TRUE;

  cut_to_rest (points, waypoints, sortie->rerouted_s);
  kmz = write_kmz (&mission, error);
  if (kmz == NULL)
    return FALSE;
  skein_export_context_add_rest (context, kmz);
  add_entry (folder, performance, TRUE, sortie->rerouted_s);
  return TRUE;
}

static void
warn_of_problems (const DjiFolder *folder)
{
  SkeinExportContext *context = folder->context;

  skein_export_context_warn_of_spheres (context, folder->n_spheres);
  if (folder->n_unmodelled > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight was not planned for a DJI aircraft, which stops at every waypoint and would fall behind. Choose that autopilot for its aircraft type and plan again.",
            "%u flights were not planned for a DJI aircraft, which stops at every waypoint and would fall behind. Choose that autopilot for their aircraft type and plan again.",
            folder->n_unmodelled),
        folder->n_unmodelled);
  if (folder->n_unflyable > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight is not timed as its autopilot would fly it. Plan again before flying it.",
            "%u flights are not timed as their autopilot would fly them. Plan again before flying them.",
            folder->n_unflyable),
        folder->n_unflyable);
  skein_export_context_warn_of_tight_buffers (context, folder->n_tight);
  if (folder->n_out_of_range > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight needs a speed outside the %d to %d m/s that a DJI mission can state, and would not keep its times.",
            "%u flights need speeds outside the %d to %d m/s that a DJI mission can state, and would not keep their times.",
            folder->n_out_of_range),
        folder->n_out_of_range, SKEIN_WPML_MIN_SPEED_MPS, SKEIN_WPML_MAX_SPEED_MPS);
  if (folder->n_unnamed > 0)
    skein_export_context_warn (
        context,
        g_dngettext (GETTEXT_PACKAGE,
                     "%u mission names a Mavic 3E, since its aircraft type gives no DJI model.",
                     "%u missions name a Mavic 3E, since their aircraft type gives no DJI model.",
                     folder->n_unnamed),
        folder->n_unnamed);
  skein_export_context_warn (
      context,
      _ ("Skein’s DJI missions have not been flown, and its model of their motion is an estimate. Fly them in DJI’s simulator first."));
  skein_export_context_warn_of_level_ground (context);
}

gboolean
skein_write_dji (SkeinExportContext *context, GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (SkeinMissionEntry));
  DjiFolder folder = { .context = context, .entries = entries };
  g_autoptr (SkeinWorld) world = skein_world_new (context->scenario, error);
  guint n_vtols = 0;

  if (world == NULL)
    return FALSE;
  folder.projection = world->ground.projection;
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);

      if (!skein_flight_is_flown (sortie->flight))
        continue;
      if (skein_aircraft_has_wings (
              skein_scenario_get_performance (context->scenario, sortie->operation).type))
        n_vtols++;
      else if (!add_sortie (&folder, sortie, error))
        return FALSE;
    }
  if (n_vtols > 0 && entries->len == 0)
    return skein_fail (
        error, SKEIN_ERROR_UNSUPPORTED,
        _ ("These flights are of VTOLs, and a DJI mission cannot state flight on wings. Export them for ArduPilot or PX4."));
  if (n_vtols > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u flight of a VTOL was left out, since a DJI mission cannot state flight on wings. Export it for ArduPilot or PX4.",
            "%u flights of VTOLs were left out, since a DJI mission cannot state flight on wings. Export them for ArduPilot or PX4.",
            n_vtols),
        n_vtols);
  warn_of_problems (&folder);

  g_ptr_array_add (context->result->names, g_strdup (SKEIN_MISSION_SHEET_NAME));
  g_ptr_array_add (context->result->contents, skein_mission_sheet_write (context, entries));
  return TRUE;
}
