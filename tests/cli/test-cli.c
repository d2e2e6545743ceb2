/* skein-cli as a user meets it: its commands, messages, exit statuses and pipes. */

#include "config.h"

#include "support/skein-test-files.h"

#include <fcntl.h>
#include <pty.h>
#include <signal.h>

/* Two drones that would meet head on, and one whose goal is inside a zone. */
#define TWO                                                                                                                                \
  "{'format': 'skein', 'version': 1, 'mine': 7, 'zones': [{'id': 'z', 'circle': {'center': [8.1, 47], 'radius_m': 100}}], 'operations': [" \
  "{'id': 'a', 'start': [8, 47], 'goal': [8.02, 47]}, {'id': 'b', 'start': [8.02, 47], 'goal': [8, 47]}"
#define THIRD ", {'id': 'c\\u001b[2J', 'start': [8, 47.01], 'goal': [8.1, 47]}"

static void
write_json (const char *name, const char *text)
{
  g_autofree char *quoted = skein_test_quote (text);

  skein_test_write (name, quoted);
}

/* Runs a shell command in which `cli` is the program. Returns all that it printed. */
static char *
run (const char *command, int status)
{
  g_autofree char *script = g_strconcat ("cli() { \"$SKEIN_CLI\" \"$@\"; }; ", command, NULL),
                  *out = NULL, *err = NULL;
  int actual = skein_test_run ((const char *[]){ "sh", "-c", script, NULL }, &out, &err);

  if (actual != status)
    g_error ("%s ended with %d: %s%s", command, actual, out, err);
  if (status == 2)
    g_assert_cmpstr (out, ==, "");
  return g_strconcat (out, err, NULL);
}

static void
assert_says (const char *command, int status, const char *words)
{
  g_autofree char *text = run (command, status);

  skein_assert_contains (text, words);
}

static JsonNode *
run_json (const char *command, int status)
{
  g_autofree char *text = run (command, status);
  JsonNode *root = json_from_string (text, NULL);

  g_assert_nonnull (root);
  return root;
}

/* A round through a control zone to a roof, and an ignored zone. */
#define ROUND                                                                                                                             \
  "{'format': 'skein', 'version': 2, 'epoch': '2030-04-01T08:00:00Z', 'ports': [{'id': 'roof', 'position': [8.02, 47], 'height_m': 24}]," \
  "'zones': [{'id': 'z', 'kind': 'CTR', 'active': [[0, 3600]], 'circle': {'center': [8, 47], 'radius_m': 100}},"                          \
  " {'id': 'old', 'ignored': true, 'circle': {'center': [8.01, 47], 'radius_m': 100}}],"                                                  \
  "'operations': [{'id': 'a', 'start': [8, 47], 'goal': 'roof', 'permits': ['CTR'],"                                                      \
  " 'stops': [{'position': [8.01, 47.001]}, {'position': [8.015, 47], 'duration_s': 30}]}]}"

static void
test_keep (void)
{
  g_autoptr (JsonNode) summary = NULL;

  write_json ("round.json", ROUND);
  assert_says ("cli plan round.json -o plan.json", 0, "The permit “CTR” lets “a” enter “z”.");
  assert_says ("cli check plan.json", 0, "The zone “old” is ignored");
  assert_says ("cli plan plan.json --keep -o kept.json && cmp plan.json kept.json", 0,
               "Kept from the earlier plan: 1. Different from it: 0.");
  assert_says (
      "sed 's/: 30}/: 40}/' plan.json >longer.json; cli plan longer.json --keep -o out.json", 0,
      "“a”: Changed: lands 10 s later.");
  assert_says ("cli plan plan.json --epoch 2030-04-01T08:30:00Z -o out.json; cat out.json", 0,
               "[[-1800,1800]]");
  summary = run_json ("cli check plan.json --json", 0);
  g_assert_cmpstr (skein_test_string (summary, "permits/0/zones/0"), ==, "z");
  g_assert_cmpstr (skein_test_string (summary, "ignored_zones/0"), ==, "old");
}

static void
test_stops_are_exported (void)
{
  static const char *const cases[][2] = {
    { "csv", "\"47.001 8.01; 47 8.015 30\",\"57.2" },
    { "geojson",
      "\"number\": 2, \"stop\": \"hover\", \"status\": \"planned\", \"duration_s\": 30" },
    { "kml", "<name>a, stop 2</name><description>Hovers for 30 s" },
    { "report", "<td>Passes over</td><td>08:00:57</td>" },
    { "report", "The permit “CTR” lets “a” enter “z”.</li><li>The zone “old” is ignored" },
    { "wpl", "\t30.000000\t0.000000\t0.000000\t0.000000\t47.00000000\t8.01500000\t30.000000" },
    { "wpl", "\t47.00000000\t8.02000000\t24.000000" },
    { "wpl", "1 flight lands on a roof." },
  };

  write_json ("round.json", ROUND);
  g_free (run ("cli plan round.json -o plan.json", 0));
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *command = g_strdup_printf (
          "rm -rf out; cli export plan.json --format %s -o out && grep -rh '' out", cases[k][0]);

      assert_says (command, 0, cases[k][1]);
    }
  assert_says (
      "cli export plan.json --format geojson -o out.geojson; cli import out.geojson -o back.json; grep -c '\"position\"' back.json | sed 's/.*/ports: &./'",
      0, "ports: 1.");
}

static void
test_help (void)
{
  assert_says ("cli --version", 0, "skein-cli " SKEIN_VERSION);
  assert_says ("cli --help", 0, "reroute");
  assert_says ("cli", 2, "Usage");
  assert_says ("cli plan --help", 0, "--independence-factor");
  assert_says ("cli help reroute", 0, "replan-grouped");
  assert_says ("cli export -h", 0, "qgc-plan");
}

static void
test_bad_usage (void)
{
  static const char *const cases[][2] = {
    { "cli fly", "no command “fly”" },
    { "cli plan -o out", "name the file to read" },
    { "cli plan in.json", "with -o" },
    { "cli plan in.json in.json -o out", "too many" },
    { "cli plan in.json -o out --fast", "--fast" },
    { "cli plan in.json -o out --solver best", "best" },
    { "cli plan in.json -o out --time-limit nan", "--time-limit takes a number" },
    { "cli plan in.json -o out --threads 1.5", "whole number" },
    { "cli plan nö.json -o out", "“nö.json”: No such file" },
    { "LC_ALL=C cli check nö.json", "“nö.json”" },
    { "cli plan in.json -o no/out", "Cannot write “no/out”" },
    { "echo '{\"format\": 1,}' | cli plan - -o out", ":1:14:" },
    { "cli reroute in.json -o out", "--event" },
    { "cli reroute in.json --event in.json -o out", "a document, not an event" },
    { "cli export in.json -o out", "--format" },
    { "cli export in.json --format pdf -o out", "geojson, kml" },
    { "cli export in.json --format geojson -o ./in.json", "would be lost" },
    { "cli import in.json -o in.json", "would be lost" },
    { "cli generate event --for in.json -o in.json", "would be lost" },
    { "cli template --for in.json -o in.json", "would be lost" },
    { "cli reroute plan.json --event in.json -o in.json", "would be lost" },
    { "cli terrain town.json --dem in.json -o in.json", "would be lost" },
    { "cli plan in.json -o out --memory 1e308", "--memory takes a number" },
    { "cli plan in.json -o - > /dev/full", "No space" },
    { "cli check in.json > /dev/full", "standard output" },
    { "cli plan --help > /dev/full", "standard output" },
    { "ulimit -f 0; cli plan in.json -o out", "Cannot write" },
  };

  write_json ("in.json", TWO "]}");
  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      assert_says (cases[k][0], 2, cases[k][1]);
      g_assert_cmpuint (skein_test_count_files ("."), ==, 1);
    }
}

static void
test_plan_and_check (void)
{
  g_autoptr (JsonNode) planned = NULL, checked = NULL, piped = NULL;

  write_json ("in.json", TWO "]}");
  assert_says ("cli check in.json", 1, "has not been planned");
  planned = run_json ("cli plan in.json -o plan.json --json", 0);
  checked = run_json ("cli check plan.json --json", 0);
  piped = run_json ("cli plan - -o - < in.json 2> /dev/null", 0);
  g_assert_cmpfloat (skein_test_number (planned, "flights"), ==, 2);
  g_assert_cmpfloat (skein_test_number (planned, "solve_ms"), >, 0);
  g_assert_false (json_node_get_boolean (skein_test_at (planned, "timed_out")));
  g_assert_cmpstr (skein_test_string (planned, "solver"), ==, "auto");
  g_assert_cmpfloat (skein_test_number (planned, "cost_s"), >, 2 * 1500 / 15.0);
  g_assert_cmpfloat (skein_test_number (checked, "cost_s"), ==,
                     skein_test_number (planned, "cost_s"));
  g_assert_cmpuint (skein_test_length (checked, "findings"), ==, 0);
  g_assert_cmpfloat (skein_test_number (piped, "mine"), ==, 7);
  assert_says (
      "cli plan in.json -o in.json --solver ecbs --weight 1.5 --voxel 40 --smooth --no-independence --memory 200",
      0, "Solved by ecbs");
}

static void
test_problems (void)
{
  g_autoptr (JsonNode) checked = NULL;

  write_json ("two.json", TWO "]}");
  write_json ("three.json", TWO THIRD "]}");
  assert_says ("cli plan three.json -o plan.json", 1, "Rejected: “c [2J”");
  assert_says ("cli check plan.json", 1, "Rejected: 1.");
  assert_says ("cli plan two.json -o plan.json --alone", 1, "Conflict: “a” and “b”");
  checked = run_json ("grep -v separation plan.json | cli check - --json", 1);
  g_assert_cmpstr (skein_test_string (checked, "findings/0/between/1"), ==, "b");
  assert_says ("cli export plan.json --format csv -o out.csv", 1, "not safe");
  assert_says (
      "cli plan two.json -o - 2> /dev/null | sed 's/\"id\": \"a\"/&, \"speed_mps\": 5/' | cli check -",
      1, "Fault: “a”");
}

static void
test_reroute (void)
{
  g_autoptr (JsonNode) summary = NULL;

  write_json ("in.json", TWO "]}");
  write_json (
      "event.json",
      "{'format': 'skein-event', 'version': 1, 'at_s': 10, 'zones': [{'id': 'fire', 'circle': {'center': [8.01, 47], 'radius_m': 100}}]}");
  assert_says (
      "cli plan in.json -o plan.json && cli reroute plan.json --event event.json -o after.json", 0,
      "“a” met the zone “fire”");
  summary = run_json (
      "cli reroute plan.json --event event.json -o after.json --strategy replan-single --factor 1.2 --json",
      0);
  g_assert_cmpfloat (skein_test_number (summary, "changed"), ==, 2);
  g_assert_cmpstr (skein_test_string (summary, "strategy"), ==, "replan-single");
  assert_says ("cli check after.json", 0, "Conflicts: 0.");
  if (skein_test_require (SKEIN_TEST_VALIDATOR))
    g_assert_true (skein_test_matches_schema (
        "after.json", g_test_get_filename (G_TEST_DIST, "data", "skein.schema.json", NULL)));
}

static void
test_import_aircraft (void)
{
  write_json (
      "in.json",
      "{'format': 'skein', 'version': 2, 'aircraft': [{'id': 'q', 'speed_mps': 10, 'climb_mps': 3, 'descent_mps': 2, "
      "'buffer': {'horizontal_m': 10, 'vertical_m': 5, 'time_s': 3}}]}");
  write_json ("orders.csv", "id,start_lat,start_lon,goal_lat,goal_lon\na,47,8,47,8.02\n");
  assert_says ("cli import orders.csv --into in.json -o out.json", 0,
               "Give them one with --aircraft.");
  assert_says ("cli import orders.csv --into in.json -o out.json --aircraft x", 2,
               "no aircraft type with the id “x”");
  assert_says ("cli import orders.csv --into in.json -o out.json --aircraft q && cat out.json", 0,
               "\"aircraft\": \"q\"");
}

static void
test_import_minimum (void)
{
  static const char *const titles[] = { "min alt", "alt min", "Min Alt (m)" };

  for (guint k = 0; k < G_N_ELEMENTS (titles); k++)
    {
      g_autofree char *table = g_strdup_printf (
          "id,start_lat,start_lon,goal_lat,goal_lon,%s\na,47,8,47,8.02,40\n", titles[k]);
      g_autofree char *command = g_strdup_printf (
          "cli import orders.csv -o out.json --column '%s=floor' && cat out.json", titles[k]);

      write_json ("orders.csv", table);
      assert_says (command, 0, "\"floor_m\": 40}");
    }
}

/* The type is made slower to start after its flight was planned. */
static void
test_reroute_unflyable (void)
{
  write_json (
      "in.json",
      "{'format': 'skein', 'version': 2, 'aircraft': [{'id': 'q', 'speed_mps': 10, 'climb_mps': 3, 'descent_mps': 2, "
      "'buffer': {'horizontal_m': 10, 'vertical_m': 5, 'time_s': 3}, 'autopilot': 'dji', 'motion': {'spool_up_s': 1}}], "
      "'operations': [{'id': 'a', 'start': [8, 47], 'goal': [8.02, 47], 'aircraft': 'q'}]}");
  write_json ("event.json", "{'format': 'skein-event', 'version': 1, 'at_s': 30}");
  assert_says (
      "cli plan in.json -o plan.json && sed -i 's/\"spool_up_s\": 1/&9/' plan.json && cli reroute plan.json --event event.json -o after.json",
      1, "would not keep to: 1;");
  assert_says ("cli reroute plan.json --event event.json -o after.json --json", 1,
               "\"unflyable\": 1");
}

static void
test_what_an_event_leaves_undone (void)
{
  write_json (
      "in.json",
      "{'format': 'skein', 'version': 2, 'ports': [{'id': 'p', 'position': [8, 47]}, {'id': 'q', 'position': [8.02, 47]}],"
      "'aircraft': [{'id': 't', 'speed_mps': 9, 'climb_mps': 3, 'descent_mps': 3, 'buffer': {'horizontal_m': 9, 'vertical_m': 5, 'time_s': 3}}],"
      "'drones': [{'id': 'd', 'aircraft': 't', 'port': 'p'}], 'operations': [{'id': 'a', 'aircraft': 't', 'start': 'p', 'goal': 'q'}]}");
  write_json (
      "event.json",
      "{'format': 'skein-event', 'version': 1, 'at_s': 30, 'emergencies': ['a'], 'wind': 9}");
  assert_says (
      "cli plan in.json -o plan.json && cli reroute plan.json --event event.json -o after.json", 0,
      "no effect in an event of this version: \"wind\":9\n");
  assert_says ("cli plan after.json --keep -o kept.json", 0,
               "“d” had an emergency, but is no longer grounded");
}

static void
test_import_to_export (void)
{
  skein_test_write ("ports.csv", "name;lat;lon\nDepot;47,0;8,0\nBroken;;\n");
  assert_says ("cli import ports.csv -o doc.json", 0,
               "Taken: 1 port. Repaired among them: 0. Skipped: 1.");
  assert_says (
      "cli template --for doc.json -o ops.csv && cli import ops.csv --into doc.json -o doc.json --json",
      0, "\"operations\": 1");
  assert_says (
      "cli plan doc.json -o doc.json > /dev/null && cli export doc.json --format wpl -o out", 2,
      "--epoch");
  assert_says ("cli export doc.json --format wpl -o out --epoch 2030-01-01T00:00:00Z", 0,
               "Exported 1 flight.");
  assert_says ("cli export doc.json --format csv -o out.csv --json", 0, "\"ferries\": null");
  assert_says (
      "PROJ_DATA=$PWD PROJ_LIB=$PWD cli export doc.json --format f3548 -o out.json --epoch 2030-01-01T00:00:00Z",
      2, "geoid grid");
  assert_says ("cli import out/example-1.waypoints -o other.json", 2, "--start");
  assert_says (
      "cli import out/example-1.waypoints --start 0 --epoch 2030-01-01T00:00:00Z --into doc.json -o doc.json",
      0, "out of date");
  assert_says ("cli export doc.json --format csv -o out.csv", 2, "out of date");
}

static void
test_progress_and_interrupt (void)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
  g_autoptr (GSubprocess) process = NULL;
  g_autofree char *kept = NULL;
  char shown[100] = "";
  int terminal, device;

  g_free (run ("cli plan \"$G_TEST_SRCDIR/data/example.json\" -o in.json", 0));
  skein_test_write ("out.json", "old");
  g_assert_no_errno (openpty (&terminal, &device, NULL, NULL, NULL));
  g_subprocess_launcher_take_stderr_fd (launcher, device);
  g_subprocess_launcher_setenv (launcher, "TERM", "xterm", TRUE);
  process = g_subprocess_launcher_spawn (
      launcher, NULL, g_getenv ("SKEIN_CLI"), "plan", skein_test_path ("in.json"), "-o",
      skein_test_path ("out.json"), "--time-limit", "60", "--threads", "1", NULL);
  g_subprocess_launcher_close (launcher);
  g_assert_cmpint (read (terminal, shown, sizeof shown - 1), >, 0);
  skein_assert_contains (shown, " % ");

  g_subprocess_send_signal (process, SIGINT);
  g_assert_true (g_subprocess_wait (process, NULL, NULL));
  g_assert_true (g_subprocess_get_if_signaled (process));
  g_assert_cmpint (g_subprocess_get_term_sig (process), ==, SIGINT);
  kept = skein_test_read ("out.json");
  g_assert_cmpstr (kept, ==, "old");
  g_assert_cmpuint (skein_test_count_files ("."), ==, 2);
  g_assert_no_errno (close (terminal));
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/cli/help", test_help);
  g_test_add_func ("/cli/keep", test_keep);
  g_test_add_func ("/cli/stops-are-exported", test_stops_are_exported);
  g_test_add_func ("/cli/bad-usage", test_bad_usage);
  g_test_add_func ("/cli/plan-and-check", test_plan_and_check);
  g_test_add_func ("/cli/problems", test_problems);
  g_test_add_func ("/cli/reroute", test_reroute);
  g_test_add_func ("/cli/import-aircraft", test_import_aircraft);
  g_test_add_func ("/cli/import-minimum", test_import_minimum);
  g_test_add_func ("/cli/reroute-unflyable", test_reroute_unflyable);
  g_test_add_func ("/cli/what-an-event-leaves-undone", test_what_an_event_leaves_undone);
  g_test_add_func ("/cli/import-to-export", test_import_to_export);
  g_test_add_func ("/cli/progress-and-interrupt", test_progress_and_interrupt);
  return g_test_run ();
}
