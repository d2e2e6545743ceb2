/* What MAVLink missions and their sheet say, for flights that the motion model timed. */

#include "formats/export/skein-export.h"
#include "model/skein-motion-recovery.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#define TAKEOFF_S 3725 /* 09:02:05 on the epoch's clock */

typedef struct
{
  int command;
  double params[4];
  SkeinVec2 place;
  double altitude_m;
} Row;

/* East to a hover low over the ground, and then north. */
static const SkeinPathPoint delivery[] = {
  { 0, 0, 0 },    { 0, 0, 40 },     { 300, 0, 40 },  { 300, 0, 10, 12 },
  { 300, 0, 10 }, { 300, 200, 40 }, { 300, 200, 0 },
};

static GArray *
new_track (const SkeinScenario *plan, const SkeinPathPoint *path, guint n_points)
{
  SkeinPerformance performance = skein_scenario_get_performance (plan, plan->operations->pdata[0]);
  GArray *track = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));

  skein_motion_fly (&performance, &(SkeinMotionStart){ TAKEOFF_S }, path, n_points, track, NULL);
  return track;
}

static void
set_flight (SkeinScenario *plan, const GArray *track)
{
  SkeinFlight *flight = skein_flight_new ("a");

  for (guint k = 0; k < track->len; k++)
    {
      SkeinPoint p = g_array_index (track, SkeinPoint, k);
      SkeinWaypoint waypoint = skein_waypoint_round (skein_test_waypoint (p.x, p.y, p.z, p.t));

      g_array_append_val (flight->waypoints, waypoint);
    }
  g_ptr_array_set_size (plan->flights, 0);
  g_ptr_array_add (plan->flights, flight);
}

static SkeinAircraft *
get_type (SkeinScenario *plan)
{
  return plan->aircraft->pdata[0];
}

static void
set_autopilot (SkeinScenario *plan, SkeinAutopilot autopilot)
{
  get_type (plan)->autopilot = autopilot;
  get_type (plan)->motion = skein_motion_parameters_get_defaults (autopilot);
}

static SkeinScenario *
new_plan_along (SkeinAutopilot autopilot, const SkeinPathPoint *path, guint n_points)
{
  SkeinScenario *plan = skein_test_scenario_new (20000);
  SkeinAircraft *type = skein_aircraft_new ("quad");
  SkeinOperation *operation =
      skein_test_add_operation (plan, "a", 0, 0, path[n_points - 1].x, path[n_points - 1].y);
  g_autoptr (GArray) track = NULL;

  plan->epoch = g_strdup ("2030-04-01T08:00:00+09:00");
  plan->airspace.floor_m = 10;
  type->name = g_strdup ("Two\nlines");
  type->speed_mps = 10;
  type->climb_mps = 3;
  type->descent_mps = 1.5;
  type->buffer = (SkeinBuffer){ 10, 5, 3 };
  g_ptr_array_add (plan->aircraft, type);
  set_autopilot (plan, autopilot);
  operation->aircraft = g_strdup ("quad");
  operation->depart_s = TAKEOFF_S;
  track = new_track (plan, path, n_points);
  set_flight (plan, track);
  return plan;
}

static SkeinScenario *
new_plan (SkeinAutopilot autopilot)
{
  return new_plan_along (autopilot, delivery, G_N_ELEMENTS (delivery));
}

/* Writes both formats into the folder "m", and returns the warnings as lines. */
static char *
export_for (const SkeinScenario *plan, SkeinAutopilot autopilot)
{
  g_autoptr (GFile) folder = g_file_new_for_path (skein_test_path ("m"));
  GString *warnings = g_string_new (NULL);

  for (SkeinExportFormat format = SKEIN_EXPORT_QGC_PLAN; format <= SKEIN_EXPORT_WPL; format++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (SkeinExport) export = skein_export_prepare (
          plan, &(SkeinExportOptions){ .format = format, .autopilot = autopilot }, NULL, &error);

      g_assert_no_error (error);
      g_assert_true (skein_export_write (export, folder, NULL, NULL));
      for (guint k = 0; k < export->warnings->len && format == SKEIN_EXPORT_WPL; k++)
        g_string_append_printf (warnings, "%s\n", (char *)export->warnings->pdata[k]);
    }
  return g_string_free (warnings, FALSE);
}

static char *
export_plan (const SkeinScenario *plan)
{
  return export_for (plan, SKEIN_AUTOPILOT_NONE);
}

/* The items after home. */
static GArray *
read_rows (const char *name)
{
  g_autofree char *text = skein_test_read (name);
  g_auto (GStrv) lines = g_strsplit (g_strchomp (text), "\n", -1);
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (Row));

  for (guint k = 2; lines[k] != NULL; k++)
    {
      g_auto (GStrv) fields = g_strsplit (lines[k], "\t", -1);
      double v[12];
      Row row;

      g_assert_cmpuint (g_strv_length (fields), ==, G_N_ELEMENTS (v));
      for (guint n = 0; n < G_N_ELEMENTS (v); n++)
        v[n] = g_ascii_strtod (fields[n], NULL);
      row =
          (Row){ .command = (int)v[3], .params = { v[4], v[5], v[6], v[7] }, .altitude_m = v[10] };
      if (row.command < 93)
        row.place = skein_test_metres ((SkeinLonLat){ v[9], v[8] });
      g_array_append_val (rows, row);
    }
  return rows;
}

static void
assert_mission (const char *name, const char *expected)
{
  static const char *const speeds[] = { "air", "ground", "climb", "descent" };
  g_autoptr (GArray) rows = read_rows (name);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint k = 0; k < rows->len; k++)
    {
      const Row *row = &g_array_index (rows, Row, k);
      const double *p = row->params;

      if (row->command == 178)
        g_string_append_printf (text, "%s %.1f; ", speeds[(int)p[0]], p[1]);
      else if (row->command == 93)
        g_string_append_printf (text, "wait %g %g:%g:%g; ", p[0], p[1], p[2], p[3]);
      else
        g_string_append_printf (text, "%d %ld,%ld,%g %g s; ", row->command, lround (row->place.x),
                                lround (row->place.y), row->altitude_m, p[0]);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

static double
read_firmware (void)
{
  g_autoptr (JsonNode) root = skein_test_read_json ("m/a.plan");

  return skein_test_number (root, "mission/firmwareType");
}

#define DELIVERY_MOVES                                                                             \
  "22 0,0,40 0 s; 16 300,0,40 0 s; 16 300,0,10 12 s; 16 300,200,40 0 s; 16 300,200,5 0 s; "        \
  "21 300,200,0 0 s; "

static void
test_ardupilot (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_ARDUPILOT);
  /* The type's own autopilot counts, whatever is asked for. */
  g_autofree char *warnings = export_for (plan, SKEIN_AUTOPILOT_PX4);
  g_autofree char *sheet = skein_test_read ("m/mission-sheet.txt");

  assert_mission ("m/a.waypoints",
                  "ground 10.0; climb 3.0; descent 1.5; wait -1 -1:-1:5; " DELIVERY_MOVES);
  g_assert_cmpfloat (read_firmware (), ==, 3);
  g_assert_true (g_str_has_prefix (warnings, "The plan has no terrain"));
  skein_assert_contains (sheet, warnings);
  skein_assert_contains (sheet, "\n2030-04-01T09:01:57+09:00  2030-04-01T09:02:02+09:00  "
                                "2030-04-01T09:02:05+09:00  a.waypoints  Two lines\n");
  skein_assert_contains (sheet, "\nANGLE_MAX         3000\n");
  skein_assert_contains (sheet, "\nWPNAV_ACCEL       250\n");
  skein_assert_contains (sheet, "\nWPNAV_SPEED_UP    300\n");
  g_assert_cmpuint (skein_test_count_files ("m"), ==, 3);
}

/* Bounds that are too wide for one plane do not centre the one that it was planned in. */
static void
test_wide_bounds (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_ARDUPILOT);
  g_autofree char *warnings = NULL;

  plan->airspace.bounds.west -= 100;
  warnings = export_plan (plan);
  g_assert_null (strstr (warnings, "would not keep"));
  assert_mission ("m/a.waypoints",
                  "ground 10.0; climb 3.0; descent 1.5; wait -1 -1:-1:5; " DELIVERY_MOVES);
}

static void
test_px4 (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_PX4);
  g_autofree char *warnings = export_plan (plan);
  g_autofree char *sheet = skein_test_read ("m/mission-sheet.txt");
  g_autoptr (GArray) rows = read_rows ("m/a.waypoints");

  assert_mission ("m/a.waypoints", "ground 10.0; " DELIVERY_MOVES);
  g_assert_true (isnan (g_array_index (rows, Row, 2).params[3]));
  g_assert_cmpfloat (read_firmware (), ==, 12);
  skein_assert_contains (warnings, "simulator first");
  skein_assert_contains (sheet, "at once.\n\n2030-04-01T09:02:05+09:00  a.waypoints");
  skein_assert_contains (sheet, "\nMPC_Z_V_AUTO_UP   3\n");
}

static void
test_spheres (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_NONE);
  g_autofree char *typed = export_plan (plan), *spheres = NULL;

  skein_assert_contains (typed, "1 flight was not planned for ArduPilot or PX4");
  g_assert_cmpfloat (read_firmware (), ==, 3);

  g_clear_pointer (&((SkeinOperation *)plan->operations->pdata[0])->aircraft, g_free);
  spheres = export_for (plan, SKEIN_AUTOPILOT_PX4);
  skein_assert_contains (spheres, "1 flight was planned as a sphere");
  g_assert_cmpfloat (read_firmware (), ==, 12);
  assert_mission ("m/a.waypoints",
                  "22 0,0,40 0 s; ground 10.0; 16 300,0,40 0 s; 16 300,0,10 12.002 s; "
                  "ground 10.0; 16 300,200,40 0 s; 21 300,200,0 0 s; ");
}

static void
test_unflyable_flights (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_PX4);
  g_autoptr (SkeinScenario) tight = new_plan (SKEIN_AUTOPILOT_ARDUPILOT);
  g_autofree char *other = NULL, *small = NULL;

  set_autopilot (plan, SKEIN_AUTOPILOT_ARDUPILOT);
  other = export_plan (plan);
  skein_assert_contains (other, "would not keep to the flight of “a”");

  get_type (tight)->buffer.time_s = 0.5;
  small = export_plan (tight);
  skein_assert_contains (small, "buffer too small");
  g_assert_null (strstr (small, "would not keep"));
}

/* At 38.3° N a metre north is 1.00287 of ArduPilot's, and a metre east is 0.99871. */
static void
test_long_legs (void)
{
  const SkeinPathPoint path[] = {
    { 0, 0, 0 }, { 0, 0, 40 }, { 0, 2500, 40 }, { 2500, 2500, 40 }, { 2500, 2500, 0 },
  };
  g_autoptr (SkeinScenario) plan =
      new_plan_along (SKEIN_AUTOPILOT_ARDUPILOT, path, G_N_ELEMENTS (path));
  g_autofree char *warnings = export_plan (plan);
  g_autoptr (GArray) rows = read_rows ("m/a.waypoints");
  SkeinVec2 at = { 0, 0 };
  double speed_mps = 0, cruise_s = 0;

  for (guint k = 0; k < rows->len; k++)
    {
      const Row *row = &g_array_index (rows, Row, k);
      double leg_s;

      if (row->command == 178 && row->params[0] == 1)
        speed_mps = row->params[1];
      if (row->command != 16)
        continue;
      leg_s = hypot ((row->place.x - at.x) * 0.99871, (row->place.y - at.y) * 1.00287) / speed_mps;
      g_assert_cmpfloat (leg_s, <, 100);
      cruise_s += leg_s;
      at = row->place;
      g_assert_cmpfloat_with_epsilon (cruise_s, (at.x + at.y) / 10, 0.2);
    }
  g_assert_cmpfloat_with_epsilon (cruise_s, 500, 0.2);
}

static void
record_event (SkeinScenario *plan, double at_s, const char *changed)
{
  SkeinEventRecord *event = skein_event_record_new (at_s);

  g_array_append_vals (event->changes, &(SkeinChange){ g_strdup (changed) }, 1);
  g_ptr_array_add (plan->events, event);
  g_free (export_plan (plan));
}

#define SPEEDS "ground 10.0; climb 3.0; descent 1.5; "

static void
test_rest_of_flight (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_ARDUPILOT);
  const GArray *waypoints = ((SkeinFlight *)plan->flights->pdata[0])->waypoints;
  double lands_s = skein_waypoints_get_span (waypoints).until, hovers_s = 0;
  g_autofree char *sheet = NULL;

  record_event (plan, TAKEOFF_S - 1, "a");
  record_event (plan, TAKEOFF_S + 30, "another");
  g_assert_cmpuint (skein_test_count_files ("m"), ==, 3);

  record_event (plan, TAKEOFF_S + 30, "a");
  assert_mission ("m/a~rest.waypoints",
                  SPEEDS "16 300,0,40 0 s; 16 300,0,10 12 s; 16 300,200,40 0 s; "
                         "16 300,200,5 0 s; 21 300,200,0 0 s; ");
  g_assert_true (g_file_test (skein_test_path ("m/a~rest.plan"), G_FILE_TEST_EXISTS));
  sheet = skein_test_read ("m/mission-sheet.txt");
  skein_assert_contains (sheet, "\n2030-04-01T09:02:35+09:00  a~rest.waypoints");

  for (guint k = waypoints->len; k-- > 0;)
    if (g_array_index (waypoints, SkeinWaypoint, k).altitude_m == 10)
      hovers_s = g_array_index (waypoints, SkeinWaypoint, k).time_s;
  /* With 2 s left, it could miss the time on the clock. */
  record_event (plan, hovers_s + 10, "a");
  assert_mission ("m/a~rest.waypoints", SPEEDS
                  "16 300,0,10 2 s; 16 300,200,40 0 s; 16 300,200,5 0 s; 21 300,200,0 0 s; ");

  /* Its motors are still spooling up. */
  record_event (plan, TAKEOFF_S + 0.5, "a");
  assert_mission ("m/a~rest.waypoints", SPEEDS DELIVERY_MOVES);

  /* It must not climb back to where the slow descent began. */
  record_event (plan, lands_s - 4, "a");
  assert_mission ("m/a~rest.waypoints", SPEEDS "21 300,200,0 0 s; ");
}

/* At 10 m/s it brakes within 21 m, and so beyond a gentle corner that is just ahead. */
static void
test_rest_after_braking (void)
{
  const SkeinPathPoint path[] = {
    { 0, 0, 0 }, { 0, 0, 40 }, { 300, 0, 40 }, { 600, 20, 40 }, { 600, 20, 0 },
  };
  g_autoptr (SkeinScenario) plan =
      new_plan_along (SKEIN_AUTOPILOT_ARDUPILOT, path, G_N_ELEMENTS (path));
  SkeinPerformance performance = skein_scenario_get_performance (plan, plan->operations->pdata[0]);
  g_autoptr (GArray) track = new_track (plan, path, G_N_ELEMENTS (path));
  g_autoptr (GArray) stopped = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  g_autofree char *expected = NULL, *sheet = NULL, *handover = NULL;
  SkeinFlight *before;
  double event_s = 0;
  SkeinPoint rest;

  for (guint k = 0; k < track->len; k++)
    if (g_array_index (track, SkeinPoint, k).x == 300)
      event_s = g_array_index (track, SkeinPoint, k).t - 0.5;
  g_assert_true (skein_motion_cut_short (&performance, (SkeinPoint *)track->data, track->len,
                                         event_s, stopped));
  rest = g_array_index (stopped, SkeinPoint, stopped->len - 1);
  skein_motion_fly (&performance, &(SkeinMotionStart){ rest.t, TRUE },
                    (SkeinPathPoint[]){ { rest.x, rest.y, 40 }, { rest.x, rest.y, 0 } }, 2, track,
                    NULL);
  g_array_prepend_vals (track, stopped->data, stopped->len - 1);
  before = skein_flight_ref (plan->flights->pdata[0]);
  set_flight (plan, track);

  /* The event came earlier, but the drone must not be told until it is to brake. */
  record_event (plan, event_s - 12, "a");
  g_array_index (((SkeinEventRecord *)plan->events->pdata[0])->changes, SkeinChange, 0).before =
      before;
  g_free (export_plan (plan));
  sheet = skein_test_read ("m/mission-sheet.txt");
  handover = g_strdup_printf ("T09:02:%06.3f+09:00  a~rest", fmod (event_s, 60));
  skein_assert_contains (sheet, handover);
  /* The epoch is on a whole minute. */
  expected = g_strdup_printf (SPEEDS "16 316,1,40 0 s; wait -1 -1:-1:%g; wait %g -1:-1:-1; "
                                     "16 316,1,5 0 s; 21 316,1,0 0 s; ",
                              floor (fmod (rest.t, 60)), fmod (rest.t, 1));
  assert_mission ("m/a~rest.waypoints", expected);
}

static void
test_rest_of_long_hover (void)
{
  const SkeinPathPoint path[] = { { 0, 0, 0 }, { 0, 0, 40, 200 }, { 0, 0, 0 } };
  g_autoptr (SkeinScenario) plan =
      new_plan_along (SKEIN_AUTOPILOT_ARDUPILOT, path, G_N_ELEMENTS (path));
  g_autoptr (GArray) rows = NULL;

  /* The climb takes 18.5 s, so 118.5 s are left, and the clock is asked for the last 39.5. */
  record_event (plan, TAKEOFF_S + 100, "a");
  rows = read_rows ("m/a~rest.waypoints");
  g_assert_cmpfloat (g_array_index (rows, Row, 3).params[0], ==, 79);
  g_assert_cmpfloat (g_array_index (rows, Row, 4).params[3], ==, (TAKEOFF_S + 218) % 60);
}

static void
test_rest_of_paced_flight (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_NONE);

  record_event (plan, TAKEOFF_S + 80, "a");
  assert_mission ("m/a~rest.waypoints", "climb 1.5; ground 10.0; 16 300,200,40 0 s; "
                                        "descent 1.5; 21 300,200,0 0 s; ");
}

static void
test_read_back (void)
{
  static const char *const names[] = { "m/a.waypoints", "m/a.plan" };
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_AUTOPILOT_ARDUPILOT);

  g_free (export_plan (plan));
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    {
      g_autoptr (SkeinImport) import = skein_test_import (skein_test_path (names[k]), plan,
                                                          &(SkeinImportOptions){ .start = "3718" });
      const SkeinTraffic *traffic = skein_test_imported (import, "mission");
      SkeinSpan span = skein_waypoints_get_span (traffic->waypoints);
      SkeinWaypoint hover = skein_waypoints_at (traffic->waypoints, TAKEOFF_S + 70);
      SkeinVec2 place = skein_test_metres (skein_waypoint_position (hover));

      /* The importer leaves out acceleration. */
      g_assert_cmpfloat_with_epsilon (span.from, TAKEOFF_S, 1e-3);
      g_assert_cmpfloat_with_epsilon (span.until - span.from,
                                      40 / 3.0 + 30 + 20 + 12 + 20 + 40 / 1.5, 0.1);
      g_assert_cmpfloat (skein_vec2_distance (place, (SkeinVec2){ 300, 0 }), <, 0.02);
      g_assert_cmpfloat_with_epsilon (hover.altitude_m, 10, 1e-3);
    }
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/missions/ardupilot", test_ardupilot);
  g_test_add_func ("/missions/px4", test_px4);
  g_test_add_func ("/missions/wide-bounds", test_wide_bounds);
  g_test_add_func ("/missions/spheres", test_spheres);
  g_test_add_func ("/missions/unflyable-flights", test_unflyable_flights);
  g_test_add_func ("/missions/long-legs", test_long_legs);
  g_test_add_func ("/missions/rest-of-flight", test_rest_of_flight);
  g_test_add_func ("/missions/rest-after-braking", test_rest_after_braking);
  g_test_add_func ("/missions/rest-of-long-hover", test_rest_of_long_hover);
  g_test_add_func ("/missions/rest-of-paced-flight", test_rest_of_paced_flight);
  g_test_add_func ("/missions/read-back", test_read_back);
  return g_test_run ();
}
