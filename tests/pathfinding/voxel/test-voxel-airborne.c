/* The voxel solvers as rerouting calls them: drones in the air, among fixed aircraft. */

#include "support/skein-test-support.h"

#include "pathfinding/skein-solver-factory.h"
#include "pathfinding/skein-solver.h"

#define NOW_S 12.345
#define FIXED_OWNER 7

typedef struct
{
  SkeinScenario *scenario;
  SkeinWorld *world;
  SkeinTaskList *list;
  SkeinIndex *fixed;
  SkeinRoute routes[2];
} Fixture;

/* Two drones: one with a service at the centre, and one without. A zone lies north of them. */
static void
set_up (Fixture *fixture, gconstpointer solver)
{
  fixture->scenario = skein_test_scenario_new (1500);
  skein_test_set_service (skein_test_add_operation (fixture->scenario, "a", -500, 0, 500, 0), 0, 0,
                          30);
  skein_test_add_operation (fixture->scenario, "b", 500, 300, -500, 0);
  skein_zone_add_window (skein_test_add_circle (fixture->scenario, "closure", 0, 800, 300), NOW_S,
                         INFINITY);
  fixture->world = skein_world_new (fixture->scenario, NULL);
  fixture->list = skein_task_list_new (fixture->world, NULL, NULL);
  fixture->fixed = skein_world_new_index (fixture->world);
}

static void
tear_down (Fixture *fixture, gconstpointer solver)
{
  for (guint k = 0; k < G_N_ELEMENTS (fixture->routes); k++)
    skein_route_clear (&fixture->routes[k]);
  skein_index_free (fixture->fixed);
  skein_task_list_free (fixture->list);
  skein_world_free (fixture->world);
  skein_scenario_unref (fixture->scenario);
}

static SkeinTask *
launch (const Fixture *fixture, guint number, double x_m, double y_m, double altitude_m)
{
  SkeinTask *task = &fixture->list->tasks[number];

  task->airborne = TRUE;
  task->origin = (SkeinPoint){ x_m, y_m, altitude_m, NOW_S };
  return task;
}

static void
solve (Fixture *fixture, gconstpointer kind, const SkeinTask *tasks, guint n_tasks)
{
  SkeinRun run = { fixture->world,
                   { GPOINTER_TO_UINT (kind) },
                   .started_us = g_get_monotonic_time () };
  g_autoptr (SkeinSolver) solver = skein_solver_new (&run, NULL);
  SkeinSolveStats stats;

  for (guint k = 0; k < G_N_ELEMENTS (fixture->routes); k++)
    skein_route_clear (&fixture->routes[k]);
  g_assert_true (solver->solve (solver, &(SkeinProblem){ tasks, n_tasks, fixture->fixed },
                                fixture->routes, &stats, NULL));
  g_assert_false (stats.timed_out);
  for (guint k = 0; k < n_tasks; k++)
    {
      const SkeinTrack *track = &fixture->routes[k].track;

      g_assert_true (track->n_points == 0
                     || (skein_point_distance (track->points[0], tasks[k].origin) == 0
                         && track->points[0].t == NOW_S));
      for (guint n = 1; n < track->n_points; n++)
        {
          SkeinPoint a = track->points[n - 1], b = track->points[n];

          g_assert_cmpfloat (
              b.t - a.t, >,
              skein_task_time_move_s (&tasks[k], skein_point_distance (a, b), b.z - a.z) - 1e-6);
          g_assert_cmpfloat_with_epsilon (b.t * 1000, round (b.t * 1000), 1e-6);
          g_assert_true (MIN (a.z, b.z) >= 30
                         || skein_vec2_distance (skein_point_xy (a), skein_point_xy (b)) < 0.5);
        }
    }
}

static void
test_cramped (Fixture *fixture, gconstpointer kind)
{
  SkeinPoint hover = { -220, 50, 47, 0 };
  const SkeinTrack *a = &fixture->routes[0].track, *b = &fixture->routes[1].track;

  skein_index_add (fixture->fixed, FIXED_OWNER, &(SkeinTrack){ &hover, 1 },
                   skein_buffer_sphere (10), 1000);
  launch (fixture, 0, -199.99, 50, 47);
  launch (fixture, 1, -179.98, 50, 47);
  solve (fixture, kind, fixture->list->tasks, 2);
  g_assert_cmpuint (MIN (a->n_points, b->n_points), >, 0);
  g_assert_false (skein_tracks_conflict (a, 10, b, 10, skein_buffer_sphere (19.995)));
  g_assert_false (
      skein_index_find_along (fixture->fixed, a, skein_buffer_sphere (9.995), 10, NULL, NULL));
  g_assert_false (
      skein_index_find_along (fixture->fixed, b, skein_buffer_sphere (9.995), 10, NULL, NULL));
}

static void
test_head_on (Fixture *fixture, gconstpointer kind)
{
  const SkeinTrack *a = &fixture->routes[0].track, *b = &fixture->routes[1].track;

  launch (fixture, 0, -311, 2, 31);
  launch (fixture, 1, -289, 1, 30);
  solve (fixture, kind, fixture->list->tasks, 2);
  g_assert_cmpuint (MIN (a->n_points, b->n_points), >, 0);
  g_assert_false (
      skein_tracks_conflict (a, 10, b, 10, skein_buffer_sphere (20 + SKEIN_MARGIN_M - 1e-4)));
  /* What independence detection put in the fixed index is gone again. */
  g_assert_false (
      skein_index_find_along (fixture->fixed, a, skein_buffer_sphere (10), 10, NULL, NULL));
  g_assert_false (
      skein_index_find_along (fixture->fixed, b, skein_buffer_sphere (10), 10, NULL, NULL));
}

static void
test_columns (Fixture *fixture, gconstpointer kind)
{
  SkeinTask *server = &fixture->list->tasks[0], *lander = &fixture->list->tasks[1];
  SkeinPoint stop = server->stops[0];

  stop.t = 7;
  launch (fixture, 0, stop.x + 0.004, stop.y, 30)->stops = &stop;
  launch (fixture, 1, lander->goals[0].x, lander->goals[0].y - 0.004, 10);
  server->stays_in_column = lander->stays_in_column = TRUE;
  solve (fixture, kind, server, 2);
  g_assert_cmpfloat (
      skein_point_distance (skein_track_at (&fixture->routes[0].track, NOW_S + 7), stop), <, 0.01);
  g_assert_cmpfloat (
      skein_point_distance (skein_track_at (&fixture->routes[0].track, NOW_S + 9), stop), >, 10);
  g_assert_cmpuint (fixture->routes[1].track.n_points, ==, 2);
  g_assert_cmpfloat_with_epsilon (skein_route_get_cost_s (&fixture->routes[1], lander), 2.25, 0.25);
}

/* The way out runs at 22.5° to the grid, where its zigzag is 8 % longer. */
static void
test_grace (Fixture *fixture, gconstpointer kind)
{
  SkeinTask *task = launch (fixture, 1, 20 * cos (G_PI / 8), 800 + 20 * sin (G_PI / 8), 60);
  SkeinGrace grace = { &fixture->world->volumes[0], NOW_S + 290.0 / 15 + 0.5 };
  const SkeinTrack *track = &fixture->routes[0].track;

  solve (fixture, kind, task, 1);
  g_assert_nonnull (fixture->routes[0].rejected);

  task->graces = &grace;
  task->n_graces = 1;
  solve (fixture, kind, task, 1);
  g_assert_cmpuint (track->n_points, >, 0);
  for (int k = 0; grace.until_s + k < track->points[track->n_points - 1].t; k++)
    g_assert_cmpfloat (
        skein_shape_distance_m (&grace.volume->shape,
                                skein_point_xy (skein_track_at (track, grace.until_s + k)), 99),
        >=, 10);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    void (*run) (Fixture *fixture, gconstpointer kind);
  } tests[] = { { "cramped", test_cramped },
                { "head-on", test_head_on },
                { "columns", test_columns },
                { "grace", test_grace } };

  g_test_init (&argc, &argv, NULL);
  for (guint kind = SKEIN_SOLVER_COOPERATIVE; kind < SKEIN_N_SOLVERS; kind++)
    for (guint k = 0; k < G_N_ELEMENTS (tests); k++)
      {
        g_autofree char *path =
            g_strdup_printf ("/voxel/airborne/%s/%s", skein_solver_get_name (kind), tests[k].name);

        g_test_add (path, Fixture, GUINT_TO_POINTER (kind), set_up, tests[k].run, tear_down);
      }
  return g_test_run ();
}
