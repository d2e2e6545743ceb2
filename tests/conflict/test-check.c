/* The checker, on flights written by hand to break one rule each. */

#include "base/skein-error.h"
#include "conflict/skein-check.h"
#include "support/skein-test-support.h"

#include <string.h>

/* East from the origin, with 10 s of service half way. */
static const SkeinPoint valid[] = { { 0, 0, 0, 0 },     { 0, 0, 30, 6 },    { 300, 0, 30, 26 },
                                    { 300, 0, 30, 36 }, { 600, 0, 30, 56 }, { 600, 0, 0, 62 } };

static void
add_waypoints (GArray *waypoints, const SkeinPoint *points, guint count)
{
  for (guint k = 0; k < count; k++)
    {
      SkeinWaypoint waypoint =
          skein_test_waypoint (points[k].x, points[k].y, points[k].z, points[k].t);

      g_array_append_val (waypoints, waypoint);
    }
}

static SkeinFlight *
add_flight (SkeinScenario *plan, const char *id, const SkeinPoint *points, guint count)
{
  SkeinFlight *flight = skein_flight_new (id);

  add_waypoints (flight->waypoints, points, count);
  g_ptr_array_add (plan->flights, flight);
  return flight;
}

static SkeinScenario *
new_plan (void)
{
  SkeinScenario *plan = skein_test_scenario_new (1000);

  skein_test_set_service (skein_test_add_operation (plan, "a", 0, 0, 600, 0), 300, 0, 10);
  add_flight (plan, "a", valid, G_N_ELEMENTS (valid));
  return plan;
}

static void
assert_fault (const SkeinScenario *plan, const char *words)
{
  g_autoptr (SkeinVerdict) verdict = skein_check (plan, NULL, NULL);

  for (guint k = 0; k < verdict->faults->len; k++)
    if (strstr (g_array_index (verdict->faults, SkeinFault, k).message, words) != NULL)
      return;
  g_error ("No fault says “%s”", words);
}

static void
assert_findings (const SkeinScenario *plan, guint n_conflicts)
{
  g_autoptr (SkeinVerdict) verdict = skein_check (plan, NULL, NULL);

  g_assert_cmpuint (verdict->faults->len, ==, 0);
  g_assert_cmpuint (verdict->conflicts->len, ==, n_conflicts);
}

static void
test_each_rule (void)
{
  static const struct
  {
    guint waypoint;
    SkeinPoint moved;
    const char *words;
  } breaks[] = {
    { 0, { 0, 0, 0, -1 }, "before its departure" },
    { 0, { 0.7, 0, 0, 0 }, "does not begin" },
    { 0, { 0, 0, 1, 0 }, "does not begin" },
    { 5, { 600, 0, 1, 62 }, "does not end" },
    { 1, { 0, 0, 30, 5.9 }, "climbs or descends" },
    { 2, { 300, 0, 30, 25.8 }, "faster than its 15.0" },
    { 2, { 300, 0, 30, 6 }, "does not come after" },
    { 3, { 300, 0, 30, 35.9 }, "does not hover" },
    { 3, { 300, 0, 31, 36 }, "does not hover" },
    { 1, { 0, 0, 29, 6 }, "under the floor" },
    { 4, { 600, 0, 121, 56 }, "over the ceiling" },
    { 4, { 1002, 0, 30, 56 }, "outside the airspace" },
    { 4, { 2e6, 0, 30, 56 }, "far from the rest" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (breaks); k++)
    {
      g_autoptr (SkeinScenario) plan = new_plan ();
      SkeinPoint moved = breaks[k].moved;

      assert_findings (plan, 0);
      g_array_index (((SkeinFlight *)plan->flights->pdata[0])->waypoints, SkeinWaypoint,
                     breaks[k].waypoint) = skein_test_waypoint (moved.x, moved.y, moved.z, moved.t);
      assert_fault (plan, breaks[k].words);
    }
}

static void
test_limits_of_the_operation (void)
{
  g_autoptr (SkeinScenario) plan = new_plan ();
  SkeinOperation *operation = plan->operations->pdata[0];

  operation->endurance_s = 61;
  assert_fault (plan, "endurance");
  operation->depart_s = -901;
  assert_fault (plan, "late");
}

/* The cruise of new_plan() from 6 s on, cut into steps that each gain less than the slack. */
static void
test_speeding_in_short_steps (void)
{
  for (int speed_mps = 15; speed_mps <= 16; speed_mps++)
    {
      g_autoptr (SkeinScenario) plan = new_plan ();
      GArray *waypoints = ((SkeinFlight *)plan->flights->pdata[0])->waypoints;

      g_array_set_size (waypoints, 1);
      for (int step = 0; step * speed_mps < 30000; step++)
        add_waypoints (waypoints,
                       &(SkeinPoint){ step * speed_mps / 100.0, 0, 30, 6 + step / 100.0 }, 1);
      add_waypoints (waypoints, valid + 2, G_N_ELEMENTS (valid) - 2);
      if (speed_mps == 15)
        assert_findings (plan, 0);
      else
        assert_fault (plan, "faster than its 15.0");
    }
}

/* The middle of this line is 1.5 m farther north than its ends. */
static void
test_bulge_out_of_bounds (void)
{
  static const SkeinPoint points[] = {
    { -5000, 0, 0, 0 }, { -5000, 0, 30, 6 }, { 5000, 0, 30, 700 }, { 5000, 0, 0, 706 }
  };
  g_autoptr (SkeinScenario) plan = skein_test_scenario_new (6000);

  skein_test_add_operation (plan, "a", -5000, 0, 5000, 0);
  add_flight (plan, "a", points, G_N_ELEMENTS (points));
  plan->airspace.bounds.north = skein_test_position (0, 0).lat;
  assert_findings (plan, 0);
  plan->airspace.bounds.north = skein_test_position (0, -1).lat;
  assert_fault (plan, "leaves the airspace");
}

/* At 230 km from the meridian, 2,001 m in the plane are 1,999.7 m on the ground. */
static void
test_far_from_the_meridian (void)
{
  for (int apart_m = 2001; apart_m <= 2002; apart_m++)
    {
      g_autoptr (SkeinScenario) plan = skein_test_scenario_new (1000);

      plan->airspace.bounds.west = skein_test_position (-235e3, 0).lon;
      plan->airspace.bounds.east = skein_test_position (235e3, 0).lon;
      plan->airspace.bounds.south = skein_test_position (235e3, -5000).lat;
      for (int k = 0; k < 2; k++)
        {
          double x = 230e3 - k * apart_m;
          SkeinPoint hop[] = { { x, 0, 0, 0 }, { x, 0, 30, 6 }, { x, 0, 0, 12 } };

          skein_test_add_operation (plan, k == 0 ? "a" : "b", x, 0, x, 0)->radius_m = 1000;
          add_flight (plan, k == 0 ? "a" : "b", hop, G_N_ELEMENTS (hop));
        }
      assert_findings (plan, apart_m == 2001);
    }
}

/* Drones that all hop on one spot make a conflict of every pair. */
static void
test_all_meet_all (void)
{
  static const SkeinPoint hop[] = { { 0, 0, 0, 0 }, { 0, 0, 0, 1 } };
  g_autoptr (SkeinScenario) plan = skein_test_scenario_new (1000);
  g_autoptr (GError) error = NULL;

  for (int k = 0; k < 1415; k++)
    {
      g_autofree char *id = g_strdup_printf ("%d", k);

      if (k == 100)
        assert_findings (plan, 100 * 99 / 2);
      skein_test_add_operation (plan, id, 0, 0, 0, 0);
      add_flight (plan, id, hop, G_N_ELEMENTS (hop));
    }
  g_assert_null (skein_check (plan, NULL, &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_LIMIT);
}

static void
test_unpaired_flights (void)
{
  g_autoptr (SkeinScenario) plan = new_plan ();

  add_flight (plan, "a", valid, G_N_ELEMENTS (valid));
  assert_fault (plan, "no operation of its own");
  g_ptr_array_set_size (plan->flights, 0);
  assert_fault (plan, "no flight");
}

static double
spike_m (double x_m, double y_m)
{
  return fabs (x_m - 150) < 3 ? 2 : 0;
}

static void
test_ridge_between_waypoints (void)
{
  g_autoptr (SkeinScenario) plan = new_plan ();

  skein_test_set_terrain (plan, 10, spike_m);
  assert_fault (plan, "under the floor");
}

static void
test_landed_drone_keeps_its_spot (void)
{
  for (int late_s = 71; late_s <= 72; late_s++)
    {
      g_autoptr (SkeinScenario) plan = new_plan ();
      SkeinPoint hop[] = { { 610, 0, 0, late_s },
                           { 610, 0, 30, late_s + 6 },
                           { 610, 0, 0, late_s + 12 } };

      skein_test_add_operation (plan, "b", 610, 0, 610, 0);
      add_flight (plan, "b", hop, G_N_ELEMENTS (hop));
      assert_findings (plan, late_s < 72);
    }
}

static void
test_describes_conflicts (void)
{
  static const SkeinPoint crossing[] = { { 150, -500, 42, 6 }, { 150, 500, 42, 26 } };
  g_autoptr (SkeinScenario) plan = new_plan ();
  g_autoptr (SkeinVerdict) verdict = NULL;
  const SkeinConflict *near, *inside;

  /* Two helicopters on one track are not Skein's to part. */
  for (int k = 0; k < 2; k++)
    {
      SkeinTraffic *traffic = skein_traffic_new (k == 0 ? "one" : "two");

      add_waypoints (traffic->waypoints, crossing, 2);
      skein_scenario_add (plan, traffic);
    }
  skein_zone_add_window (skein_test_add_box (plan, "zone", 400, -50, 500, 50), 45, INFINITY);
  verdict = skein_check (plan, NULL, NULL);
  g_assert_cmpuint (verdict->conflicts->len, ==, 3);

  near = verdict->conflicts->pdata[0];
  g_assert_cmpstr (near->between[1], ==, "one");
  g_assert_cmpfloat_with_epsilon (near->distance_m, 12, 0.002);
  g_assert_cmpfloat_with_epsilon (near->at.time_s, 16, 0.002);
  inside = verdict->conflicts->pdata[2];
  g_assert_cmpint (inside->kind, ==, SKEIN_CONFLICT_ZONE);
  g_assert_cmpfloat_with_epsilon (inside->at.time_s, 45, 0.002);
  g_assert_cmpfloat_with_epsilon (inside->duration_s, 5, 0.002);
}

/* Each drone takes off just before the last has cleared the pad, however the day is cut up. */
static void
test_long_schedule (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_scenario_new (1000);
  SkeinTraffic *traffic = skein_traffic_new ("late");
  guint count = 4000;

  for (guint k = 0; k < count; k++)
    {
      g_autofree char *id = g_strdup_printf ("%u", k);
      double takeoff_s = (k * 7 % count) * 21.0;
      SkeinPoint hop[] = { { 0, 0, 0, takeoff_s },
                           { 0, 0, 30, takeoff_s + 6 },
                           { 0, 0, 0, takeoff_s + 12 } };

      skein_test_add_operation (plan, id, 0, 0, 0, 0)->depart_s = takeoff_s;
      add_flight (plan, id, hop, G_N_ELEMENTS (hop));
    }
  add_waypoints (traffic->waypoints,
                 (SkeinPoint[]){ { 0, 0, 45, 21 * 3500 }, { 0, 0, 45, 21 * 3503 } }, 2);
  skein_scenario_add (plan, traffic);
  assert_findings (plan, count - 1 + 3);
}

static void
test_extent_limits (void)
{
  g_autoptr (SkeinScenario) plan = new_plan ();
  SkeinZone *zone = skein_test_add_circle (plan, "far", 0, 0, 500);
  g_autoptr (GError) error = NULL;

  zone->centre = (SkeinLonLat){ 50.86, 0 };
  assert_findings (plan, 0);
  zone->radius_m = 1e7;
  g_assert_null (skein_check (plan, NULL, &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_LIMIT);
  g_assert_nonnull (strstr (error->message, "“far”"));
  g_clear_error (&error);

  g_ptr_array_set_size (plan->zones, 0);
  plan->airspace.bounds = (SkeinBounds){ -180, -90, 180, 90 };
  assert_findings (plan, 0);
  skein_test_add_operation (plan, "typo", 0, 0, 0, 900e3);
  g_assert_null (skein_check (plan, NULL, &error));
  g_assert_nonnull (strstr (error->message, "“typo” is 900 km"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/check/each-rule", test_each_rule);
  g_test_add_func ("/check/limits-of-the-operation", test_limits_of_the_operation);
  g_test_add_func ("/check/unpaired-flights", test_unpaired_flights);
  g_test_add_func ("/check/ridge-between-waypoints", test_ridge_between_waypoints);
  g_test_add_func ("/check/landed-drone-keeps-its-spot", test_landed_drone_keeps_its_spot);
  g_test_add_func ("/check/describes-conflicts", test_describes_conflicts);
  g_test_add_func ("/check/long-schedule", test_long_schedule);
  g_test_add_func ("/check/extent-limits", test_extent_limits);
  g_test_add_func ("/check/speeding-in-short-steps", test_speeding_in_short_steps);
  g_test_add_func ("/check/bulge-out-of-bounds", test_bulge_out_of_bounds);
  g_test_add_func ("/check/far-from-the-meridian", test_far_from_the_meridian);
  g_test_add_func ("/check/all-meet-all", test_all_meet_all);
  return g_test_run ();
}
