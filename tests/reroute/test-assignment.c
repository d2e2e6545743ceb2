/* The assignment of drones to ports, compared with trying every one. */

#include "reroute/skein-assignment.h"

#include <math.h>

#define N_ROWS 6
#define N_COLUMNS 5
#define UNASSIGNED_COST 1e4

static double
try_all (const GArray *offers, guint row, guint taken)
{
  double best;

  if (row == N_ROWS)
    return 0;
  best = UNASSIGNED_COST + try_all (offers, row + 1, taken);
  for (guint k = 0; k < offers->len; k++)
    {
      SkeinOffer offer = g_array_index (offers, SkeinOffer, k);

      if (offer.row == row && (taken & 1U << offer.column) == 0)
        best = fmin (best, offer.cost + try_all (offers, row + 1, taken | 1U << offer.column));
    }
  return best;
}

static void
test_agrees_with_trying_all (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (7);

  for (int n = 0; n < 400; n++)
    {
      g_autoptr (GArray) offers = g_array_new (FALSE, FALSE, sizeof (SkeinOffer));
      g_autofree guint *chosen = NULL;
      double total = 0;
      guint taken = 0;

      for (guint k = 0; k < N_ROWS * N_COLUMNS; k++)
        {
          SkeinOffer offer = { k / N_COLUMNS, k % N_COLUMNS, g_rand_int_range (rand, 0, 40) };

          if (g_rand_boolean (rand))
            g_array_append_val (offers, offer);
        }
      chosen = skein_assign ((SkeinOffer *)offers->data, offers->len, N_ROWS, N_COLUMNS);
      for (guint row = 0; row < N_ROWS; row++)
        {
          SkeinOffer offer = chosen[row] != SKEIN_UNASSIGNED
                                 ? g_array_index (offers, SkeinOffer, chosen[row])
                                 : (SkeinOffer){ row, N_COLUMNS + row, UNASSIGNED_COST };

          g_assert_cmpuint (offer.row, ==, row);
          g_assert_cmpuint (taken & 1U << offer.column, ==, 0);
          taken |= 1U << offer.column;
          total += offer.cost;
        }
      g_assert_cmpfloat (total, ==, try_all (offers, 0, 0));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/assignment/agrees-with-trying-all", test_agrees_with_trying_all);
  return g_test_run ();
}
