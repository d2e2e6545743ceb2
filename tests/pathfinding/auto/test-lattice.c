/* The planner in a thick crowd, and the geometry that it uses there. */

#include "pathfinding/auto/search/skein-stretch.h"
#include "support/skein-test-planning.h"

static SkeinMove
make_move (GRand *rand)
{
  SkeinMove move = { .from = { g_rand_double_range (rand, -60, 140),
                               g_rand_double_range (rand, -60, 60), 0,
                               g_rand_double_range (rand, 0, 20) } };
  /* Some hover, and some fly along the stretch. */
  int kind = g_rand_int_range (rand, 0, 6);

  move.to = move.from;
  move.to.x += kind == 0 ? 0 : g_rand_double_range (rand, -100, 100);
  move.to.y += kind <= 1 ? 0 : g_rand_double_range (rand, -100, 100);
  move.to.t += g_rand_double_range (rand, 0.5, 12);
  return move;
}

static SkeinPoint
get_station (const SkeinStretch *stretch, guint number)
{
  SkeinVec2 at =
      skein_vec2_step (skein_point_xy (stretch->from), stretch->heading, number * stretch->edge_m);

  return (SkeinPoint){ at.x, at.y, 0, stretch->from.t + number * stretch->edge_s };
}

static void
test_stretch_agrees_with_separation (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint n_met = 0;

  for (guint trial = 0; trial < 4000; trial++)
    {
      double angle = trial % 2 == 0 ? 0 : g_rand_double_range (rand, -1, 1);
      SkeinStretch stretch = {
        { 3, -2, 0, 5 }, { cos (angle), sin (angle) }, 21, 1.4, SKEIN_STRETCH_EDGES
      };
      SkeinMove other = make_move (rand);
      SkeinMeeting meetings[SKEIN_STRETCH_EDGES];

      skein_stretch_find_meetings (&stretch, &other, 20, meetings);
      for (guint k = 0; k < SKEIN_STRETCH_EDGES; k++)
        {
          SkeinPoint from = get_station (&stretch, k), to = get_station (&stretch, k + 1);
          SkeinSpan exact, found = meetings[k].delays_s;
          gboolean meets = skein_moves_find_delays (&from, &to, &other.from, &other.to,
                                                    skein_buffer_sphere (20), &exact);

          g_assert_cmpint (found.from <= found.until, ==, meets);
          if (!meets)
            continue;
          g_assert_cmpfloat_with_epsilon (found.from, exact.from, 1e-5);
          g_assert_cmpfloat_with_epsilon (found.until, exact.until, 1e-5);
          n_met++;
        }
    }
  g_assert_cmpuint (n_met, >, 2000);
}

/* 380 drones to the square kilometre, with a low building and a closure in their way. */
static SkeinScenario *
make_thick_crowd (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);

  for (guint k = 0; k < 380; k++)
    {
      g_autofree char *id = g_strdup_printf ("op-%u", k);
      double at_m[6];
      SkeinOperation *operation;

      for (guint n = 0; n < G_N_ELEMENTS (at_m); n++)
        at_m[n] = g_rand_double_range (rand, 60, 440) + (g_rand_boolean (rand) ? 500 : 0);
      operation = skein_test_add_operation (scenario, id, at_m[0], at_m[1], at_m[2], at_m[3]);
      skein_test_set_service (operation, at_m[4], at_m[5], 5);
      operation->climb_mps = operation->speed_mps;
    }
  skein_test_add_box (scenario, "building", 480, 100, 520, 400)->ceiling =
      (SkeinLevel){ SKEIN_LEVEL_AGL, 55 };
  skein_zone_add_window (skein_test_add_circle (scenario, "closure", 500, 700, 30), 20, 40);
  return scenario;
}

static gboolean
keeps_to_layers (const SkeinFlight *flight)
{
  for (guint k = 1; k + 1 < flight->waypoints->len; k++)
    if (fabs (
            remainder (g_array_index (flight->waypoints, SkeinWaypoint, k).altitude_m - 30, 20.05))
        > 0.005)
      return FALSE;
  return TRUE;
}

static void
test_thick_crowd (void)
{
  g_autoptr (SkeinScenario) scenario = make_thick_crowd ();
  g_autoptr (SkeinScenario) plan =
      skein_plan (scenario, &(SkeinSolverOptions){ .n_threads = 1 }, NULL, NULL, NULL);
  g_autoptr (SkeinScenario) again =
      skein_plan (scenario, &(SkeinSolverOptions){ .n_threads = 3 }, NULL, NULL, NULL);
  guint n_layered = 0;

  g_assert_cmpuint (plan->conflicts->len, ==, 0);
  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *flight = plan->flights->pdata[k];

      g_assert_null (flight->rejected);
      g_assert_true (skein_test_flies_alike (plan, again, flight->operation));
      n_layered += keeps_to_layers (flight) ? 1 : 0;
    }
  g_assert_cmpuint (n_layered, >, 300);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/lattice/stretch-agrees-with-separation", test_stretch_agrees_with_separation);
  g_test_add_func ("/lattice/thick-crowd", test_thick_crowd);
  return g_test_run ();
}
