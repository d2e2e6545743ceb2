/* Runs the fuzzing harness on a saved plan with a few seeded bytes changed. */

#include "fuzz-readers.h"

#include <glib.h>

static void
test_damaged_plan (void)
{
  static const char replacements[] = "0123456789-e.,:\"[]{}\\\xff";
  g_autoptr (GRand) rand = g_rand_new_with_seed (8);
  g_autofree char *contents = NULL;
  gsize size;

  g_assert_true (g_file_get_contents (
      g_test_get_filename (G_TEST_DIST, "tests", "formats", "data", "version-1.json", NULL),
      &contents, &size, NULL));
  for (int n = 0; n < 500; n++)
    {
      g_autofree char *damaged = g_memdup2 (contents, size);

      for (int k = 0; k <= n % 3; k++)
        damaged[g_rand_int_range (rand, 0, (int)size)] =
            replacements[g_rand_int_range (rand, 0, sizeof replacements)];
      LLVMFuzzerTestOneInput ((const uint8_t *)damaged, size);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mutations/damaged-plan", test_damaged_plan);
  return g_test_run ();
}
