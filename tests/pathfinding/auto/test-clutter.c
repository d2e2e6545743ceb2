/* Hides a route in clutter, and asks the planner for one that is nearly as good.
 *
 * The route runs from west to east. Each piece of clutter is put against it, and moved away until
 * the checker passes an aircraft that is a metre larger all round.
 *
 * SKEIN_CLUTTER_FIRST and SKEIN_CLUTTER_COUNT choose the seeds. With SKEIN_CLUTTER_KEEP naming a
 * folder, each scenario is left there with its hidden route as the plan. */

#include "conflict/skein-check.h"
#include "model/skein-motion.h"
#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

#define HALF_M 500
#define BEYOND_M (HALF_M + 50)
#define END_M 400
#define SPARE_M 1
#define MAX_RATIO 1.1
#define MAX_BENDS 4

typedef struct
{
  GRand *rand;
  SkeinScenario *scenario; /* its plan is the hidden route */
  SkeinScenario *enlarged; /* the same with the larger aircraft, and without clutter */
  SkeinBuffer buffer;
  GArray *track; /* of SkeinPoint */
} Maze;

/* Where a piece of clutter goes, and the chance choices that shape it. */
typedef struct
{
  SkeinScenario *into;
  SkeinPoint at;            /* on the route */
  double beside_m, above_m; /* how far from it the piece stays */
  double thickness_m, reach_m, size_m;
  double angle;
  gboolean heads; /* a tossed coin */
} Piece;

static double
between (Maze *maze, double low, double high)
{
  return g_rand_double_range (maze->rand, low, high);
}

static gboolean
one_in (Maze *maze, int odds)
{
  return g_rand_int_range (maze->rand, 0, odds) == 0;
}

static double
hills_m (double x_m, double y_m)
{
  return 200 + x_m / 12 + 8 * sin (x_m / 90) * cos (y_m / 70);
}

static double
find_ground_m (const SkeinScenario *scenario, double x_m, double y_m)
{
  return skein_terrain_height_m (scenario->terrain, skein_test_position (x_m, y_m));
}

static SkeinPathPoint
make_path_point (const Maze *maze, double x_m, double y_m, double height_m)
{
  return (SkeinPathPoint){ x_m, y_m, find_ground_m (maze->scenario, x_m, y_m) + height_m };
}

/* Returns the number of points. Hills may rise by 16 m between two of them. */
static guint
make_path (Maze *maze, SkeinPathPoint *path)
{
  guint n_legs = (guint)g_rand_int_range (maze->rand, 2, MAX_BENDS + 2);
  double room_m = maze->scenario->terrain != NULL ? 17 + SPARE_M : SPARE_M;
  double y_m = between (maze, -150, 150);

  path[0] = make_path_point (maze, -END_M, y_m, 0);
  for (guint k = 0; k <= n_legs; k++)
    {
      if (k > 0)
        y_m = skein_clamp (y_m + between (maze, -160, 160), -END_M, END_M);
      path[k + 1] = make_path_point (maze, skein_lerp (-END_M, END_M, (double)k / n_legs), y_m,
                                     between (maze, 30 + room_m, 120 - room_m));
    }
  path[n_legs + 2] = make_path_point (maze, END_M, y_m, 0);
  if (one_in (maze, 3))
    path[g_rand_int_range (maze->rand, 2, (int)n_legs + 1)].hold_s = between (maze, 3, 30);
  return n_legs + 3;
}

static SkeinOperation *
add_drone (SkeinScenario *scenario, SkeinPathPoint from, SkeinPathPoint to, SkeinBuffer buffer)
{
  SkeinOperation *operation = skein_test_add_operation (scenario, "a", from.x, from.y, to.x, to.y);

  if (buffer.is_sphere)
    operation->radius_m = buffer.horizontal_m;
  else
    skein_test_equip (scenario, buffer);
  return operation;
}

static void
hide_route (Maze *maze)
{
  SkeinPathPoint path[MAX_BENDS + 4];
  guint n_points = make_path (maze, path);
  SkeinPerformance performance = skein_scenario_get_performance (
      maze->scenario, add_drone (maze->scenario, path[0], path[n_points - 1], maze->buffer));
  SkeinFlight *flight;

  add_drone (maze->enlarged, path[0], path[n_points - 1],
             skein_buffer_grow (maze->buffer, SPARE_M + SKEIN_CLEARANCE_SLACK_M));
  skein_motion_fly (&performance, &(SkeinMotionStart){ 0 }, path, n_points, maze->track, NULL);
  flight = skein_test_add_flight (maze->scenario, "a", (SkeinPoint *)maze->track->data,
                                  maze->track->len);
  g_ptr_array_add (maze->enlarged->flights, skein_flight_ref (flight));
}

static SkeinZone *
add_wall (const Piece *piece, double south_m, double north_m)
{
  return skein_test_add_box (piece->into, "", piece->at.x - piece->thickness_m / 2,
                             piece->at.y + south_m, piece->at.x + piece->thickness_m / 2,
                             piece->at.y + north_m);
}

static SkeinLevel
make_level (const Piece *piece, double rise_m)
{
  double altitude_m = piece->at.z + rise_m;

  if (piece->heads)
    return (SkeinLevel){ SKEIN_LEVEL_AMSL, altitude_m };
  return (SkeinLevel){
    SKEIN_LEVEL_AGL, MAX (altitude_m - find_ground_m (piece->into, piece->at.x, piece->at.y), 1)
  };
}

static SkeinPoint
step_aside (const Piece *piece, double distance_m)
{
  return (SkeinPoint){ piece->at.x + distance_m * cos (piece->angle),
                       piece->at.y + distance_m * sin (piece->angle), piece->at.z };
}

static void
add_tower (const Piece *piece)
{
  SkeinPoint centre = step_aside (piece, piece->size_m + piece->beside_m);

  skein_test_add_circle (piece->into, "", centre.x, centre.y, piece->size_m);
}

static void
add_block (const Piece *piece)
{
  SkeinPoint corner = step_aside (piece, fmod (piece->reach_m, 300) + piece->beside_m);

  skein_test_add_box (piece->into, "", corner.x, corner.y, corner.x + piece->size_m,
                      corner.y + 2 * piece->thickness_m)
      ->ceiling = make_level (piece, 40 * sin (5 * piece->angle) + 20);
}

static void
add_slot (const Piece *piece)
{
  add_wall (piece, -piece->reach_m, -piece->beside_m);
  add_wall (piece, piece->beside_m, piece->reach_m);
}

static void
add_low_wall (const Piece *piece)
{
  add_wall (piece, -piece->reach_m, piece->reach_m)->ceiling = make_level (piece, -piece->above_m);
}

static void
add_lid (const Piece *piece)
{
  add_wall (piece, -piece->reach_m, piece->reach_m)->floor = make_level (piece, piece->above_m);
}

static void
add_window (const Piece *piece)
{
  add_slot (piece);
  add_low_wall (piece);
  add_lid (piece);
}

/* It opens just before the route comes, and may shut for good behind it. */
static void
add_gate (const Piece *piece)
{
  SkeinZone *zone = add_wall (piece, -piece->reach_m, piece->reach_m);
  double open_s = (piece->thickness_m / 2 + piece->beside_m) / 10;

  skein_zone_add_window (zone, -100, piece->at.t - open_s);
  if (piece->heads)
    skein_zone_add_window (zone, piece->at.t + open_s, INFINITY);
}

static void
add_hoverer (const Piece *piece)
{
  SkeinPoint from = step_aside (piece, 2 * piece->size_m + piece->beside_m), to = from;

  to.t = 5000;
  skein_test_add_traffic (piece->into, "", 2 * piece->size_m, from, to);
}

static void
name_items (SkeinScenario *scenario, const char *prefix)
{
  GPtrArray *lists[] = { scenario->zones, scenario->traffic };
  guint n_named = 0;

  for (guint list = 0; list < G_N_ELEMENTS (lists); list++)
    for (guint k = 0; k < lists[list]->len; k++)
      {
        SkeinItem *item = lists[list]->pdata[k];

        g_free (item->id);
        item->id = g_strdup_printf ("%s-%u", prefix, n_named++);
      }
}

static void
share_clutter (SkeinScenario *to, const SkeinScenario *from)
{
  for (guint k = 0; k < from->zones->len; k++)
    skein_scenario_add (to, skein_item_ref (from->zones->pdata[k]));
  for (guint k = 0; k < from->traffic->len; k++)
    skein_scenario_add (to, skein_item_ref (from->traffic->pdata[k]));
}

static gboolean
is_valid (const SkeinScenario *plan)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinVerdict) verdict = skein_check (plan, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (verdict->faults->len, ==, 0);
  return verdict->conflicts->len == 0;
}

static Piece
choose_piece (Maze *maze)
{
  const SkeinPoint *points = (SkeinPoint *)maze->track->data;
  double time_s = between (maze, points[1].t, points[maze->track->len - 2].t);
  Piece piece = { .at = skein_test_place_at (skein_test_get_flight (maze->scenario, "a")->waypoints,
                                             time_s) };

  piece.thickness_m = between (maze, 2, 30);
  piece.reach_m = one_in (maze, 2) ? 2 * BEYOND_M : between (maze, 100, 400);
  piece.size_m = between (maze, 5, 50);
  piece.angle = between (maze, 0, 2 * G_PI);
  piece.heads = one_in (maze, 2);
  return piece;
}

/* A piece that is still in the way from afar is left out. */
static void
place (Maze *maze, void (*add) (const Piece *piece))
{
  static const double extras_m[] = { 0.05, 0.5, 1.5, 3, 6, 12, 24, 48 };
  Piece piece = choose_piece (maze);

  for (guint k = 0; k < G_N_ELEMENTS (extras_m); k++)
    {
      g_autoptr (SkeinScenario) trial = piece.into = skein_scenario_copy (maze->enlarged);

      piece.beside_m = maze->buffer.horizontal_m + SPARE_M + extras_m[k];
      piece.above_m = maze->buffer.vertical_m + SPARE_M + extras_m[k];
      add (&piece);
      name_items (trial, "piece");
      if (is_valid (trial))
        {
          share_clutter (maze->scenario, trial);
          return;
        }
    }
}

static SkeinBuffer
choose_buffer (Maze *maze)
{
  SkeinBuffer buffer = { .horizontal_m = between (maze, 3, 12) };

  if (!one_in (maze, 4))
    return skein_buffer_sphere (buffer.horizontal_m);
  buffer.vertical_m = between (maze, 2, 6);
  buffer.time_s = between (maze, 0, 3);
  return buffer;
}

/* Returns the scenario, with the hidden route as its plan. */
static SkeinScenario *
make_maze (guint seed)
{
  static const struct
  {
    void (*add) (const Piece *piece);
    int most;
  } kinds[] = { { add_tower, 12 }, { add_block, 40 }, { add_slot, 3 }, { add_low_wall, 2 },
                { add_lid, 2 },    { add_window, 1 }, { add_gate, 2 }, { add_hoverer, 3 } };
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GArray) track = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));
  g_autoptr (SkeinScenario) enlarged = NULL;
  Maze maze = { rand, skein_test_scenario_new (HALF_M), .track = track };

  if (one_in (&maze, 4))
    skein_test_set_terrain (maze.scenario, 40, hills_m);
  maze.enlarged = enlarged = skein_scenario_copy (maze.scenario);
  maze.buffer = choose_buffer (&maze);
  hide_route (&maze);
  for (guint kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
    for (int k = g_rand_int_range (rand, 0, kinds[kind].most + 1); k > 0; k--)
      place (&maze, kinds[kind].add);
  name_items (maze.scenario, "clutter");

  share_clutter (enlarged, maze.scenario);
  g_assert_true (is_valid (enlarged));
  g_assert_true (is_valid (maze.scenario));
  return maze.scenario;
}

static void
keep (const SkeinScenario *scenario, const char *kind, guint seed)
{
  const char *folder = g_getenv ("SKEIN_CLUTTER_KEEP");
  g_autofree char *name = g_strdup_printf ("%s-%u.json", kind, seed);
  g_autoptr (GFile) file = folder != NULL ? g_file_new_build_filename (folder, name, NULL) : NULL;

  if (file != NULL)
    g_assert_true (skein_document_save (scenario, file, NULL, NULL));
}

/* A seed that fails does not stop the others, so that a long run lists them all. */
static void
test_finds_hidden_route (void)
{
  guint first = skein_test_read_number ("SKEIN_CLUTTER_FIRST", 0);
  guint count = skein_test_read_number ("SKEIN_CLUTTER_COUNT", 40);
  double worst = 0;

  for (guint seed = first; seed < first + count; seed++)
    {
      g_autoptr (SkeinScenario) maze = make_maze (seed);
      g_autoptr (SkeinScenario) plan = NULL;
      double hidden_s = skein_test_get_landing_s (maze, "a"), ratio = INFINITY;
      const char *reason;

      keep (maze, "hidden", seed);
      plan = skein_test_plan (maze);
      skein_test_assert_honest (plan, 0.1);
      g_assert_cmpuint (plan->conflicts->len, ==, 0);
      reason = skein_test_get_flight (plan, "a")->rejected;
      if (reason == NULL)
        ratio = skein_test_get_landing_s (plan, "a") / hidden_s;
      worst = MAX (worst, ratio);
      if (ratio > MAX_RATIO)
        {
          g_test_message ("seed %u: %.3f times %.1f s. %s", seed, ratio, hidden_s,
                          reason != NULL ? reason : "");
          g_test_fail ();
        }
    }
  g_test_message ("the worst ratio is %.3f", worst);
}

/* Shuts the way from west to east, in one of four ways. */
static void
seal (SkeinScenario *scenario, guint seed)
{
  const SkeinOperation *operation = scenario->operations->pdata[0];
  SkeinBuffer buffer = skein_scenario_get_performance (scenario, operation).buffer;
  SkeinVec2 goal = skein_test_metres (operation->goal.position);
  g_autoptr (SkeinScenario) seals = skein_scenario_new ();
  Piece piece = { seals,
                  .at = { 100.0 * (seed % 5) - 200, 0, 75 },
                  .beside_m = buffer.horizontal_m - SPARE_M,
                  .above_m = buffer.vertical_m - SPARE_M,
                  .thickness_m = 20,
                  .reach_m = BEYOND_M };

  if (seed % 4 == 0)
    add_wall (&piece, -BEYOND_M, BEYOND_M);
  else if (seed % 4 == 1)
    add_slot (&piece);
  else if (seed % 4 == 2)
    {
      add_low_wall (&piece);
      add_lid (&piece);
    }
  else
    skein_test_add_box_ring (
        skein_test_add_box (seals, "", goal.x - 60, goal.y - 60, goal.x + 60, goal.y + 60),
        goal.x - 50, goal.y - 50, goal.x + 50, goal.y + 50);
  name_items (seals, "seal");
  share_clutter (scenario, seals);
}

static void
test_sealed_is_impossible (void)
{
  guint first = skein_test_read_number ("SKEIN_CLUTTER_FIRST", 0);
  guint count = skein_test_read_number ("SKEIN_CLUTTER_COUNT", 12);

  for (guint seed = first; seed < first + count; seed++)
    {
      g_autoptr (SkeinScenario) maze = make_maze (seed);
      g_autoptr (SkeinScenario) plan = NULL;
      const SkeinFlight *flight;

      seal (maze, seed);
      keep (maze, "sealed", seed);
      plan = skein_test_plan (maze);
      flight = skein_test_get_flight (plan, "a");
      g_assert_nonnull (flight->rejected);
      if (flight->gave_up || strstr (flight->rejected, "“seal-") == NULL)
        {
          g_test_message ("seed %u: %s", seed, flight->rejected);
          g_test_fail ();
        }
    }
}

/* An aircraft fills the only passage, and goes up and down it for longer than the drone can wait.
 * No place is shut all the time, so only trying every way could show that there is none. */
static void
test_giving_up_is_marked (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (HALF_M);
  g_autoptr (SkeinScenario) plan = NULL;
  g_autoptr (SkeinScenario) loaded = NULL;
  g_autoptr (GBytes) saved = NULL;
  SkeinOperation *operation = skein_test_add_operation (scenario, "a", -END_M, 0, END_M, 0);
  SkeinTraffic *patrol = skein_test_add_traffic (
      scenario, "patrol", 40, (SkeinPoint){ -200, 0, 35, 0 }, (SkeinPoint){ 200, 0, 35, 40 });

  for (int k = 2; k < 20; k++)
    {
      SkeinWaypoint turn = skein_test_waypoint (k % 2 == 0 ? -200 : 200, 0, 35, 40 * k);

      g_array_append_val (patrol->waypoints, turn);
    }
  scenario->airspace.ceiling_m = 40;
  operation->max_delay_s = 100;
  operation->endurance_s = 300;
  skein_test_add_box (scenario, "north", -300, 20, 300, BEYOND_M);
  skein_test_add_box (scenario, "south", -300, -BEYOND_M, 300, -20);

  plan = skein_test_plan (scenario);
  g_assert_true (skein_flight_was_given_up (skein_test_get_flight (plan, "a")));
  skein_assert_contains (skein_test_get_flight (plan, "a")->rejected, "gave up");
  saved = skein_document_serialize (plan);
  loaded = skein_document_parse (saved, "saved", NULL);
  g_assert_true (skein_flight_was_given_up (skein_test_get_flight (loaded, "a")));
  g_assert_cmpstr (skein_test_get_flight (loaded, "a")->rejected, ==,
                   skein_test_get_flight (plan, "a")->rejected);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/clutter/giving-up-is-marked", test_giving_up_is_marked);
  g_test_add_func ("/clutter/finds-hidden-route", test_finds_hidden_route);
  g_test_add_func ("/clutter/sealed-is-impossible", test_sealed_is_impossible);
  return g_test_run ();
}
