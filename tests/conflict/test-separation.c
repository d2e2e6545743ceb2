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

  g_assert_true (skein_moves_conflict (&a[0], &a[1], &b[0], &b[1], 20, &approach));
  g_assert_cmpfloat_with_epsilon (approach.distance_m, 12, 1e-6);
  g_assert_cmpfloat_with_epsilon (approach.time_s, 25, 1e-9);
  g_assert_cmpfloat_with_epsilon (approach.during.from, 24.6, 1e-9);
  g_assert_false (skein_moves_conflict (&a[0], &a[1], &b[0], &b[1], 11.999, NULL));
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
      gboolean conflicts = skein_moves_conflict (&a0, &a1, &b0, &b1, 25, &approach);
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

typedef struct
{
  SkeinPoint points[N_TRACKS][N_POINTS];
  double radii_m[N_TRACKS];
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
  crowd->radii_m[owner] = owner % 40 == 2 ? 4000 : g_rand_double_range (rand, 1, 30);
  crowd->is_entered[owner] = g_rand_int_range (rand, 0, 5) > 0;
  if (crowd->is_entered[owner])
    skein_index_stage (index, owner, &(SkeinTrack){ crowd->points[owner], N_POINTS },
                       crowd->radii_m[owner], 10);
  else
    skein_index_remove (index, owner);
}

static gboolean
mark_owner (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  ((gboolean *)data)[move->owner] = TRUE;
  return FALSE;
}

static gboolean
is_huge (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  return move->radius_m > 1000;
}

static guint
compare_with_all_pairs (Crowd *crowd, const SkeinIndex *index, guint owner)
{
  SkeinTrack track = { crowd->points[owner], 2 };
  gboolean found[N_TRACKS] = { FALSE };
  double first_s = INFINITY;
  SkeinApproach approach;
  guint count = 0;

  skein_index_find_along (index, &track, crowd->radii_m[owner], 0, mark_owner, found);
  for (guint other = 0; other < N_TRACKS; other++)
    {
      gboolean conflicts =
          crowd->is_entered[other]
          && skein_tracks_conflict (&track, 0, &(SkeinTrack){ crowd->points[other], N_POINTS }, 10,
                                    crowd->radii_m[owner] + crowd->radii_m[other], &approach);

      g_assert_cmpint (found[other], ==, conflicts);
      if (conflicts && crowd->radii_m[other] <= 1000)
        first_s = MIN (first_s, approach.during.from);
      count += conflicts;
    }
  g_assert_cmpfloat (skein_index_find_first (index, &track.points[0], &track.points[1],
                                             crowd->radii_m[owner], is_huge, NULL, &approach)
                             != NULL
                         ? approach.during.from
                         : INFINITY,
                     ==, first_s);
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
  return g_test_run ();
}
