/* The exports that other systems act on, held against plans by code that shares none of theirs. */

#include "formats/export/skein-export.h"
#include "pathfinding/skein-plan.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#include <proj.h>

#define N_OPERATIONS 12
#define STEP_S 0.25
/* Ten seconds before midnight in UTC, with a fraction. */
#define EPOCH "2030-04-01T08:59:50.25+09:00"
#define EPOCH_CLOCK_S (86400 - 9.75)

static const SkeinLonLat centres[] = { { 5, 52 }, { 180, -17 }, { 20, 70 } };

static double
hills_m (double x_m, double y_m)
{
  return 400 + 90 * sin (x_m / 350) * cos (y_m / 500);
}

static SkeinScenario *
new_plan (guint variant, SkeinExportFormat format, const char *target_name)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (variant);
  g_autoptr (GFile) target = g_file_new_for_path (skein_test_path (target_name));
  g_autoptr (SkeinScenario) scenario = NULL;
  g_autoptr (SkeinExport) export = NULL;
  g_autoptr (GError) error = NULL;
  SkeinScenario *plan;

  skein_test_set_centre (centres[variant]);
  scenario = skein_test_scenario_new (2000);
  scenario->epoch = g_strdup (EPOCH);
  if (variant != 1)
    skein_test_set_terrain (scenario, 100, hills_m);
  skein_test_add_circle (scenario, "tower", 0, 0, 250);
  skein_test_add_port (scenario, "hub", -900, 0, 1);
  for (guint k = 0; k < N_OPERATIONS; k++)
    {
      g_autofree char *id = g_strdup_printf ("op%u", k);
      SkeinOperation *operation =
          skein_test_add_operation (scenario, id, 0, 0, 1200, 100.0 * k - 600);

      operation->start.port = g_strdup ("hub");
      operation->speed_mps = g_rand_double_range (rand, 8, 25);
      operation->radius_m = g_rand_double_range (rand, 3, 20);
      if (k % 2 == 0)
        skein_test_set_service (operation, g_rand_double_range (rand, -900, 900), 900, 20);
      operation->service.height_m = k % 4 == 0 ? 5 : NAN;
    }
  plan = skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (skein_scenario_count_rejected (plan), ==, 0);
  export = skein_export_prepare (plan, &(SkeinExportOptions){ format }, NULL, &error);
  g_assert_no_error (error);
  g_assert_true (skein_export_write (export, target, NULL, NULL));
  return plan;
}

typedef struct
{
  GArray *flown; /* of SkeinWaypoint */
  SkeinWaypoint now;
  double home_m, speeds_mps[4];
  gboolean has_landed;
} Drone;

/* @row is the command, the frame and the seven parameters. */
static void
obey (Drone *drone, const double *row)
{
  SkeinWaypoint to = { row[7], row[6], drone->home_m + row[8], drone->now.time_s };
  double rise_m = to.altitude_m - drone->now.altitude_m;

  g_assert_false (drone->has_landed);
  if (row[0] == 93)
    drone->now.time_s +=
        row[2] >= 0 ? row[2] : fmod (row[5] - EPOCH_CLOCK_S - drone->now.time_s + 2 * 86400, 60);
  else if (row[0] == 178)
    drone->speeds_mps[(int)row[2]] = row[3];
  else
    {
      g_assert_cmpint (row[0] == 22, ==, drone->flown->len == 0);
      g_assert_cmpfloat (row[1], ==, 3);
      to.time_s += skein_max (
          skein_geodesic_distance_m (skein_waypoint_position (drone->now),
                                     skein_waypoint_position (to))
              / drone->speeds_mps[1],
          fabs (rise_m) < 1e-4 ? 0 : fabs (rise_m) / drone->speeds_mps[rise_m > 0 ? 2 : 3]);
      g_array_append_val (drone->flown, drone->now);
      g_array_append_val (drone->flown, to);
      drone->now = to;
      drone->now.time_s += row[0] == 16 ? row[2] : 0;
      drone->has_landed = row[0] == 21;
    }
}

static void
start (Drone *drone, double lat, double lon, double altitude_m)
{
  drone->now = (SkeinWaypoint){ lon, lat, altitude_m, drone->now.time_s };
  drone->home_m = altitude_m;
}

static void
fly_plan (Drone *drone, const char *name)
{
  g_autoptr (JsonNode) root = skein_test_read_json (name);
  JsonNode *home = skein_test_at (root, "mission/plannedHomePosition");
  JsonArray *items = json_node_get_array (skein_test_at (root, "mission/items"));

  g_assert_cmpstr (skein_test_string (root, "fileType"), ==, "Plan");
  start (drone, skein_test_number (home, "0"), skein_test_number (home, "1"),
         skein_test_number (home, "2"));
  for (guint k = 0; k < json_array_get_length (items); k++)
    {
      JsonNode *item = json_array_get_element (items, k);
      JsonArray *params = json_node_get_array (skein_test_at (item, "params"));
      double row[9] = { skein_test_number (item, "command"), skein_test_number (item, "frame") };

      g_assert_cmpuint (skein_test_length (item, "params"), ==, 7);
      for (guint n = 0; n < 7; n++)
        row[n + 2] = json_array_get_null_element (params, n)
                         ? NAN
                         : json_array_get_double_element (params, n);
      obey (drone, row);
    }
}

static void
fly_wpl (Drone *drone, const char *name)
{
  g_autofree char *text = skein_test_read (name);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);

  g_assert_cmpstr (lines[0], ==, "QGC WPL 110");
  for (guint k = 1; lines[k] != NULL; k++)
    {
      g_auto (GStrv) fields = g_strsplit (lines[k], "\t", -1);
      double row[9];

      g_assert_cmpuint (g_strv_length (fields), ==, 12);
      for (guint n = 0; n < 9; n++)
        row[n] = g_ascii_strtod (fields[n < 2 ? 3 - n : n + 2], NULL);
      if (k == 1)
        start (drone, row[6], row[7], row[8]);
      else
        obey (drone, row);
    }
}

static void
assert_follows (const GArray *flown, const GArray *planned)
{
  SkeinSpan span = skein_waypoints_get_span (planned);

  g_assert_cmpfloat_with_epsilon (skein_waypoints_get_span (flown).from, span.from, 0.01);
  g_assert_cmpfloat_with_epsilon (skein_waypoints_get_span (flown).until, span.until, 0.05);
  for (guint k = 0; k * STEP_S <= span.until - span.from + 1; k++)
    {
      SkeinWaypoint a = skein_waypoints_at (flown, span.from + k * STEP_S),
                    b = skein_waypoints_at (planned, a.time_s);

      g_assert_cmpfloat (hypot (skein_geodesic_distance_m (skein_waypoint_position (a),
                                                           skein_waypoint_position (b)),
                                a.altitude_m - b.altitude_m),
                         <, 1);
    }
}

static void
test_missions (void)
{
  for (guint variant = 0; variant < 2 * G_N_ELEMENTS (centres); variant++)
    {
      SkeinExportFormat format = variant % 2 == 0 ? SKEIN_EXPORT_QGC_PLAN : SKEIN_EXPORT_WPL;
      g_autoptr (SkeinScenario) plan = new_plan (variant / 2, format, "missions");

      for (guint k = 0; k < N_OPERATIONS; k++)
        {
          g_autofree char *name =
              g_strdup_printf ("missions/op%u.%s", k, skein_export_get_suffix (format));
          g_autoptr (GArray) flown = g_array_new (FALSE, FALSE, sizeof (SkeinWaypoint));
          const GArray *planned = ((SkeinFlight *)plan->flights->pdata[k])->waypoints;
          /* It is armed when the sheet says. */
          Drone drone = { flown, { .time_s = skein_waypoints_get_span (planned).from - 5 } };

          (format == SKEIN_EXPORT_WPL ? fly_wpl : fly_plan) (&drone, name);
          g_assert_true (drone.has_landed);
          assert_follows (flown, planned);
        }
    }
}

static double
read_time_s (JsonNode *volume, const char *path)
{
  g_autoptr (GDateTime) time =
      g_date_time_new_from_iso8601 (skein_test_string (volume, path), NULL),
                        epoch = g_date_time_new_from_iso8601 (EPOCH, NULL);

  g_assert_true (g_str_has_suffix (skein_test_string (volume, path), "Z"));
  return g_date_time_difference (time, epoch) / 1e6;
}

static SkeinVec2
read_point (JsonNode *point)
{
  return skein_test_metres (
      (SkeinLonLat){ skein_test_number (point, "lng"), skein_test_number (point, "lat") });
}

/* How far @at, whose altitude is above the ellipsoid, lies inside a volume; negative outside. */
static double
measure_depth_m (JsonNode *volume, SkeinWaypoint at)
{
  SkeinVec2 p = skein_test_metres (skein_waypoint_position (at));
  JsonNode *circle = skein_test_at (volume, "volume/outline_circle"),
           *vertices = skein_test_at (volume, "volume/outline_polygon/vertices");
  double depth_m =
      skein_min (at.altitude_m - skein_test_number (volume, "volume/altitude_lower/value"),
                 skein_test_number (volume, "volume/altitude_upper/value") - at.altitude_m);

  g_assert_cmpstr (skein_test_string (volume, "volume/altitude_upper/reference"), ==, "W84");
  if (at.time_s < read_time_s (volume, "time_start/value")
      || at.time_s > read_time_s (volume, "time_end/value"))
    return -1;
  if (circle != NULL)
    return skein_min (depth_m,
                      skein_test_number (circle, "radius/value")
                          - skein_vec2_distance (p, read_point (skein_test_at (circle, "center"))));
  for (guint k = 0, count = skein_test_length (vertices, ""); k < count; k++)
    {
      SkeinVec2 a = read_point (json_array_get_element (json_node_get_array (vertices), k));
      SkeinVec2 b =
          read_point (json_array_get_element (json_node_get_array (vertices), (k + 1) % count));

      depth_m = skein_min (depth_m,
                           skein_vec2_cross (skein_vec2_direction (a, b), skein_vec2_sub (p, a)));
    }
  return depth_m;
}

static void
assert_contained (JsonArray *volumes, const GArray *waypoints, double radius_m, PJ *to_ellipsoid)
{
  SkeinSpan span = skein_waypoints_get_span (waypoints);
  guint first = 0;

  /* The drone still takes room for ten seconds after it lands. */
  for (guint k = 0; k * 0.7 <= span.until + 10 - span.from; k++)
    {
      SkeinWaypoint at = skein_test_locate (waypoints, span.from + k * 0.7);

      at.altitude_m =
          proj_trans (to_ellipsoid, PJ_FWD, proj_coord (at.lat, at.lon, at.altitude_m, 0)).xyz.z;
      while (first < json_array_get_length (volumes)
             && measure_depth_m (json_array_get_element (volumes, first), at) < radius_m)
        first++;
      g_assert_cmpuint (first, <, json_array_get_length (volumes));
      /* Nor does it claim much more than it needs. */
      g_assert_cmpfloat (measure_depth_m (json_array_get_element (volumes, first), at), <,
                         radius_m + 2);
    }
}

static void
test_f3548 (void)
{
  PJ *to_ellipsoid = proj_create_crs_to_crs (NULL, "EPSG:4326+5773", "EPSG:4979", NULL);

  g_assert_cmpfloat_with_epsilon (proj_trans (to_ellipsoid, PJ_FWD, proj_coord (52, 5, 0, 0)).xyz.z,
                                  43.418, 0.01);
  for (guint variant = 0; variant < G_N_ELEMENTS (centres); variant++)
    {
      g_autoptr (SkeinScenario) plan = new_plan (variant, SKEIN_EXPORT_F3548, "intents.json");
      g_autoptr (JsonNode) root = skein_test_read_json ("intents.json");

      for (guint k = 0; k < N_OPERATIONS; k++)
        {
          g_autofree char *path = g_strdup_printf ("operational_intents/%u/details/volumes", k);

          assert_contained (json_node_get_array (skein_test_at (root, path)),
                            ((SkeinFlight *)plan->flights->pdata[k])->waypoints,
                            ((SkeinOperation *)plan->operations->pdata[k])->radius_m, to_ellipsoid);
        }
    }
  proj_destroy (to_ellipsoid);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/export/flying/missions", test_missions);
  g_test_add_func ("/export/flying/f3548", test_f3548);
  return g_test_run ();
}
