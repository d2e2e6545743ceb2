/* How the project's tests are counted. */

#include "support/skein-test-files.h"

static void
test_counting (void)
{
  g_autofree char *
      out = NULL,
     *log = skein_test_quote (
         "{'name': 'passes', 'stdout': '1..3\\nok 1 /a\\nok 2 /b\\nok 3 /c # SKIP no tool\\n', 'result': 'OK', 'duration': 1}\n"
         "{'name': 'fails', 'stdout': '1..2\\nnot ok 1 /a\\nnot ok 2 /b\\n', 'result': 'FAIL', 'duration': 1}\n"
         "{'name': 'crashes', 'stdout': '1..2\\nok 1 /a\\n', 'result': 'ERROR', 'stderr': '\\nok \\'result\\': \\'OK\\''}\n"
         "{'name': 'plain', 'stdout': '', 'result': 'OK', 'duration': 1}\n");

  g_assert_cmpint (
      skein_test_run ((const char *[]){ "awk", "-f",
                                        g_test_get_filename (G_TEST_DIST, "build-aux",
                                                             "count-results.awk", NULL),
                                        skein_test_write ("log", log), NULL },
                      &out, NULL),
      ==, 1);
  g_assert_cmpstr (out, ==, "1 skipped\n4 passed, 3 failed\n");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);

  g_test_add_func ("/project/counting", test_counting);
  return g_test_run ();
}
