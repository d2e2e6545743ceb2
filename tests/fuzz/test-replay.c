/* Runs each fuzzing target on its seeds, on what it once found, and on a few changes to them. */

#include "fuzz-targets.h"
#include "support/skein-test-files.h"

#define N_MUTANTS 20

static void
run_mutants (const FuzzTarget *target, const char *contents, gsize size)
{
  static const char replacements[] = "0123456789-e.,:\"[]{}<\n\\\xff";
  g_autoptr (GRand) rand = g_rand_new_with_seed (size);

  for (int n = 0; n < N_MUTANTS; n++)
    {
      char *damaged = g_memdup2 (contents, size);
      g_autoptr (GBytes) input = g_bytes_new_take (damaged, size);

      for (int k = 0; k <= n % 3; k++)
        damaged[g_rand_int_range (rand, 0, (int)size)] =
            replacements[g_rand_int_range (rand, 0, sizeof replacements)];
      target->run (input, target->detail);
    }
}

static void
test_target (gconstpointer data)
{
  const FuzzTarget *target = data;
  const char *folder =
      g_test_get_filename (G_TEST_DIST, "tests", "fuzz", "inputs", target->name, NULL);
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);
  guint n_seeds = 0;

  g_assert_nonnull (listing);
  for (const char *name; (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autoptr (GFile) file = g_file_new_build_filename (folder, name, NULL);
      g_autoptr (GBytes) input = g_file_load_bytes (file, NULL, NULL, NULL);
      gboolean is_accepted;

      g_test_message ("%s", name);
      is_accepted = target->run (input, target->detail);
      if (!g_str_has_prefix (name, "seed-"))
        continue;
      /* A seed that is turned away leads the fuzzer nowhere. */
      g_assert_true (is_accepted);
      run_mutants (target, g_bytes_get_data (input, NULL), g_bytes_get_size (input));
      n_seeds++;
    }
  g_assert_cmpuint (n_seeds, >, 0);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++)
    {
      g_autofree char *path = g_strconcat ("/fuzz/", target->name, NULL);

      g_test_add_data_func (path, target, test_target);
    }
  return g_test_run ();
}
