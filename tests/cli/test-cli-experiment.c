/* skein-cli generate and skein-cli experiment, run as a user would. */

#include "support/skein-test-files.h"

/* Runs the program with the arguments in @line, and checks what it ends with and prints. */
static void
assert_run (const char *line, int status, const char *words)
{
  g_autofree char *command = g_strconcat ("cli ", line, NULL), *out = NULL, *err = NULL;
  g_auto (GStrv) argv = g_strsplit (command, " ", -1);

  g_free (argv[0]);
  argv[0] = g_strdup (g_getenv ("SKEIN_CLI"));
  g_assert_cmpint (skein_test_run ((const char *const *)argv, &out, &err), ==, status);
  skein_assert_contains (status == 2 ? err : out, words);
}

static void
test_generate (void)
{
  g_autoptr (JsonNode) scenario = NULL, event = NULL;

  assert_run ("generate ports 30 --seed 7 --one-leg -o ports.json", 0, "");
  assert_run ("plan ports.json --solver ecbs -o plan.json", 0,
              "Flights: 30. Rejected: 0. Conflicts: 0.");
  assert_run (
      "generate event 2 --for plan.json --at 20 --notice 30 --duration 60 --sites 1 -o event.json",
      0, "");
  assert_run ("reroute plan.json --event event.json --solver ecbs -o after.json", 0,
              "Flights: 32. Rejected: 0. Conflicts: 0.");
  scenario = skein_test_read_json ("ports.json");
  event = skein_test_read_json ("event.json");
  g_assert_cmpuint (skein_test_length (scenario, "ports"), ==, 15);
  g_assert_null (skein_test_at (scenario, "operations/0/service"));
  g_assert_cmpuint (skein_test_length (event, "ports"), ==, 1);
  g_assert_cmpfloat (skein_test_number (event, "zones/0/active/0/0"), ==, 50);
  g_assert_cmpfloat (skein_test_number (event, "zones/0/active/0/1"), ==, 110);
}

static void
test_experiment (void)
{
  g_autofree char *csv = NULL, *svg = NULL;

  assert_run ("experiment --runs 2 --operations 20,10 --solvers cbs,auto --csv t.csv --svg t.svg",
              0, "mean of 2 runs");
  csv = skein_test_read ("t.csv");
  svg = skein_test_read ("t.svg");
  g_assert_true (g_regex_match_simple (
      "^operations,.*\n10,cbs,.*\n10,auto,.*\n20,cbs,.*\n20,auto,.*\n$", csv, 0, 0));
  skein_assert_contains (svg, ">cbs</text>");
  assert_run ("experiment --table 2 --runs 1 --operations 10", 0, "Table 2");
}

static void
test_bad_usage (void)
{
  assert_run ("generate -o x.json", 2, "open, ports or event");
  assert_run ("generate open 1.5 -o x.json", 2, "whole number");
  assert_run ("generate open 5 6 -o x.json", 2, "“6” is one argument too many");
  assert_run ("generate open --share 0.9 -o x.json", 2, "from 0 to 0.2");
  assert_run ("generate open --at 5 -o x.json", 2, "for an event");
  assert_run ("generate event -o x.json", 2, "--for");
  assert_run ("generate event --for missing.json -o x.json", 2, "missing.json");
  assert_run ("experiment --table 4", 2, "from 1 to 3");
  assert_run ("experiment --operations=", 2, "--operations");
  assert_run ("experiment --solvers cbs,bogus", 2, "no solver “bogus”");
  assert_run ("experiment --csv missing/t.csv", 2, "missing");
  g_assert_cmpuint (skein_test_count_files ("."), ==, 0);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/cli/generate", test_generate);
  g_test_add_func ("/cli/experiment", test_experiment);
  g_test_add_func ("/cli/experiment/bad-usage", test_bad_usage);
  return g_test_run ();
}
