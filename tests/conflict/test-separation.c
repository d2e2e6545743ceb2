/* Aircraft against aircraft, and the index, held against sampling. */

#include "conflict/skein-index.h"

#define N_TRACKS 120
#define N_POINTS 4

static SkeinPoint
random_point (GRand *rand, double size_m, double time_s)
{
  return (SkeinPoint){ g_rand_double_range (rand, -size_m, size_m),
                       g_rand_double_range (rand, -size_m, size_m),
                       g_rand_double_range (rand, 0, 50), time_s };
}

static void
test_head_on (void)
{
  SkeinPoint a[] = { { 0, 0, 30, 0 }, { 1000, 0, 30, 50 } },
             b[] = { { 1000, 12, 30, 0 }, { 0, 12, 30, 50 } };
  SkeinApproach approach;

  g_assert_true (
      skein_moves_conflict (&a[0], &a[1], &b[0], &b[1], skein_buffer_sphere (20), &approach));
  g_assert_cmpfloat_with_epsilon (approach.distance_m, 12, 1e-6);
  g_assert_cmpfloat_with_epsilon (approach.time_s, 25, 1e-9);
  g_assert_cmpfloat_with_epsilon (approach.during.from, 24.6, 1e-9);
  g_assert_false (
      skein_moves_conflict (&a[0], &a[1], &b[0], &b[1], skein_buffer_sphere (11.999), NULL));
}

static void
test_agrees_with_sampling (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (4);
  guint n_conflicts = 0;

  for (int n = 0; n < 3000; n++)
    {
      SkeinPoint a0 = random_point (rand, 60, g_rand_double_range (rand, 0, 5)),
                 a1 = random_point (rand, 60, a0.t + 6);
      SkeinPoint b0 = random_point (rand, 60, g_rand_double_range (rand, 0, 5)),
                 b1 = n % 7 == 0 ? (SkeinPoint){ b0.x, b0.y, b0.z, b0.t + 6 }
                                 : random_point (rand, 60, b0.t + 6);
      SkeinApproach approach = { 0 };
      gboolean conflicts =
          skein_moves_conflict (&a0, &a1, &b0, &b1, skein_buffer_sphere (25), &approach);
      double least_m = INFINITY;

      for (int k = 0; k <= 1000; k++)
        {
          double time_s = skein_lerp (MAX (a0.t, b0.t), MIN (a1.t, b1.t), k / 1000.0);
          double apart_m = skein_point_distance (skein_point_at_time (a0, a1, time_s),
                                                 skein_point_at_time (b0, b1, time_s));

          least_m = MIN (least_m, apart_m);
          if (fabs (apart_m - 25) > 1e-6)
            g_assert_cmpint (apart_m < 25, ==,
                             conflicts && time_s >= approach.during.from - 1e-9
                                 && time_s <= approach.during.until + 1e-9);
        }
      if (conflicts)
        g_assert_cmpfloat_with_epsilon (approach.distance_m, least_m, 0.1);
      n_conflicts += conflicts;
    }
  g_assert_cmpuint (n_conflicts, >, 300);
}

/* Every fourth has no margin in time. */
static SkeinBuffer
random_cylinder (GRand *rand, guint number)
{
  SkeinBuffer buffer = { .horizontal_m = g_rand_double_range (rand, 3, 30) };

  buffer.vertical_m = g_rand_double_range (rand, 2, 20);
  buffer.time_s = number % 4 == 0 ? 0 : g_rand_double_range (rand, 0.1, 5);
  return buffer;
}

/* Crossing moves, and the awkward ones: hovers, columns, and moves that are parallel. */
static void
make_pair (GRand *rand, int kind, SkeinPoint a[2], SkeinPoint b[2])
{
  a[0] = random_point (rand, 60, g_rand_double_range (rand, 0, 10));
  a[1] = random_point (rand, 60, a[0].t + 6);
  b[0] = random_point (rand, 60, g_rand_double_range (rand, 0, 10));
  b[1] = random_point (rand, 60, b[0].t + 6);
  if (kind == 0 || kind == 1)
    b[1] = (SkeinPoint){ b[0].x, b[0].y, kind == 0 ? b[0].z : b[1].z, b[1].t };
  if (kind == 2)
    b[1] = (SkeinPoint){ b[0].x + a[1].x - a[0].x, b[0].y + a[1].y - a[0].y, b[0].z, b[1].t };
  if (kind == 3)
    a[1].z = a[0].z;
}

/* Rule 5 as it is written, at pairs of moments. Returns the least horizontal distance of those
 * that are too near. */
static double
sample_pairs (const SkeinPoint a[2],
              const SkeinPoint b[2],
              SkeinBuffer separation,
              SkeinSpan *during)
{
  double least_m = INFINITY;

  *during = (SkeinSpan){ INFINITY, -INFINITY };
  for (int i = 0; i <= 60; i++)
    for (int j = 0; j <= 20; j++)
      {
        SkeinPoint p = skein_point_lerp (a[0], a[1], i / 60.0);
        SkeinSpan near = { MAX (p.t - separation.time_s, b[0].t),
                           MIN (p.t + separation.time_s, b[1].t) };
        SkeinPoint q =
            skein_point_at_time (b[0], b[1], skein_lerp (near.from, near.until, j / 20.0));
        double apart_m = hypot (p.x - q.x, p.y - q.y);

        if (near.from > near.until || apart_m >= separation.horizontal_m
            || fabs (p.z - q.z) >= separation.vertical_m)
          continue;
        least_m = MIN (least_m, apart_m);
        *during = (SkeinSpan){ MIN (during->from, p.t), MAX (during->until, p.t) };
      }
  return least_m;
}

static void
test_cylinders_agree_with_sampling (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (6);
  guint n_conflicts = 0, n_clear = 0;

  for (int n = 0; n < 3000; n++)
    {
      SkeinBuffer separation = random_cylinder (rand, n);
      SkeinApproach approach;
      SkeinPoint a[2], b[2];
      SkeinSpan during;
      gboolean conflicts;
      double least_m;

      make_pair (rand, n % 7, a, b);
      conflicts = skein_moves_conflict (&a[0], &a[1], &b[0], &b[1], separation, &approach);
      least_m = sample_pairs (a, b, skein_buffer_grow (separation, -0.001), &during);
      if (isfinite (least_m))
        {
          g_assert_true (conflicts);
          g_assert_cmpfloat (approach.distance_m, <=, least_m + 0.001);
          g_assert_cmpfloat (approach.during.from, <=, during.from + 0.001);
          g_assert_cmpfloat (approach.during.until, >=, during.until - 0.001);
        }
      /* The samples are up to 4 m and 0.1 s from any pair of places. */
      separation.time_s += 0.1;
      if (conflicts)
        g_assert_cmpfloat (sample_pairs (a, b, skein_buffer_grow (separation, 6), &during), <=,
                           approach.distance_m + 6);
      n_conflicts += conflicts;
      n_clear += !conflicts;
    }
  g_assert_cmpuint (MIN (n_conflicts, n_clear), >, 300);
}

static void
test_delays_are_exact (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);
  guint n_found = 0;

  for (int n = 0; n < 2000; n++)
    {
      SkeinBuffer separation =
          n % 2 == 0 ? skein_buffer_sphere (25) : random_cylinder (rand, n / 2);
      SkeinSpan delays = { INFINITY, -INFINITY };
      SkeinPoint a[2], b[2];

      make_pair (rand, n % 7, a, b);
      n_found += skein_moves_find_delays (&a[0], &a[1], &b[0], &b[1], separation, &delays);
      for (int step = -250; step <= 250; step++)
        {
          double delay_s = step * 0.1;
          SkeinPoint late[] = { a[0], a[1] };

          late[0].t += delay_s;
          late[1].t += delay_s;
          if (MIN (fabs (delay_s - delays.from), fabs (delay_s - delays.until)) > 1e-4)
            g_assert_cmpint (
                skein_moves_conflict (&late[0], &late[1], &b[0], &b[1], separation, NULL), ==,
                delay_s > delays.from && delay_s < delays.until);
        }
    }
  g_assert_cmpuint (n_found, >, 500);
}

typedef struct
{
  SkeinPoint points[N_TRACKS][N_POINTS];
  SkeinBuffer buffers[N_TRACKS];
  gboolean is_entered[N_TRACKS];
} Crowd;

/* A few are huge, or hover for days, and so bypass the cells. */
static void
renew_track (Crowd *crowd, SkeinIndex *index, guint owner, GRand *rand)
{
  double time_s = g_rand_double_range (rand, -60, 60);

  for (int k = 0; k < N_POINTS; k++)
    {
      crowd->points[owner][k] = random_point (rand, 500, time_s);
      time_s += owner % 40 == 1 && k == 2 ? 1e6 : g_rand_double_range (rand, 0.5, 40);
    }
  crowd->buffers[owner] =
      skein_buffer_sphere (owner % 40 == 2 ? 4000 : g_rand_double_range (rand, 1, 30));
  if (owner % 3 == 0)
    crowd->buffers[owner] = random_cylinder (rand, owner);
  crowd->is_entered[owner] = g_rand_int_range (rand, 0, 5) > 0;
  if (crowd->is_entered[owner])
    skein_index_stage (index, owner, &(SkeinTrack){ crowd->points[owner], N_POINTS },
                       crowd->buffers[owner], 10);
  else
    skein_index_remove (index, owner);
}

static gboolean
mark_owner (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  ((gboolean *)data)[move->owner] = TRUE;
  return FALSE;
}

static guint
compare_with_all_pairs (Crowd *crowd, const SkeinIndex *index, guint owner)
{
  SkeinTrack track = { crowd->points[owner], 2 };
  gboolean found[N_TRACKS] = { FALSE };

  guint count = 0;

  skein_index_find_along (index, &track, crowd->buffers[owner], 0, mark_owner, found);
  for (guint other = 0; other < N_TRACKS; other++)
    {
      gboolean conflicts =
          crowd->is_entered[other]
          && skein_tracks_conflict (
              &track, 0, &(SkeinTrack){ crowd->points[other], N_POINTS }, 10,
              skein_separation_between (crowd->buffers[owner], crowd->buffers[other]));

      g_assert_cmpint (found[other], ==, conflicts);
      count += conflicts;
    }
  return count;
}

static void
test_index_agrees_with_all_pairs (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);
  g_autofree Crowd *crowd = g_new0 (Crowd, 1);
  g_autoptr (SkeinTeam) team = skein_team_new (4);
  guint n_conflicts = 0;

  for (int size = 0; size < 4; size++)
    {
      g_autoptr (SkeinIndex) index = skein_index_sized_new (30 << (2 * size), size * N_TRACKS);

      for (int round = 0; round < 4; round++)
        {
          for (guint owner = 0; owner < N_TRACKS; owner++)
            if (round == 0 || g_rand_boolean (rand))
              renew_track (crowd, index, owner, rand);
          skein_index_commit (index, round % 2 == 0 ? team : NULL);
          for (guint owner = 0; owner < N_TRACKS; owner++)
            n_conflicts += compare_with_all_pairs (crowd, index, owner);
        }
    }
  g_assert_cmpuint (n_conflicts, >, 5000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/separation/head-on", test_head_on);
  g_test_add_func ("/separation/agrees-with-sampling", test_agrees_with_sampling);
  g_test_add_func ("/separation/index-agrees-with-all-pairs", test_index_agrees_with_all_pairs);
  g_test_add_func ("/separation/cylinders-agree-with-sampling", test_cylinders_agree_with_sampling);
  g_test_add_func ("/separation/delays-are-exact", test_delays_are_exact);
  return g_test_run ();
}
