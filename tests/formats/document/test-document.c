/* Reading and writing documents and events. */

#include "support/skein-test-files.h"

#define HEAD "{'format': 'skein', 'version': 1, "
#define OPERATION HEAD "'operations': [{'id': 'a', 'start': [1, 2], 'goal': [1, 2], "
#define CIRCLE HEAD "'zones': [{'id': 'z', 'circle': {'center': [1, 2], 'radius_m': 5}, "

/* Every member there is, and an unknown one in every object. */
static const char everything[] = HEAD
    "'name': 'Ünï \\' \\\\', 'epoch': '2030-04-01T08:00:00+09:00', 'x': {'big': 123456789012345678901234567890, 'y': [null, ' a ']},"
    "'airspace': {'bounds': [179.9, -1, -179.9, 1], 'floor_m': 20, 'ceiling_m': 150, 'pad_clear_s': 5, 'x': 1},"
    "'terrain': {'source': 's', 'bounds': [179, -1, -179, 1], 'columns': 2, 'rows': 2, 'heights_m': [1, 2.5, -3, 4], 'x': 2},"
    "'ports': [{'id': 'p', 'name': 'P', 'position': [179.95, 0.123456789012345], 'pads': [[179.95, 0], [179.96, 0]], 'x': 3}],"
    "'zones': [{'id': 'c', 'circle': {'center': [180, 0], 'radius_m': 300, 'x': 4}, 'floor': {'m': 10, 'ref': 'agl', 'x': 5},"
    " 'ceiling': {'m': 5, 'ref': 'amsl', 'x': 6}, 'active': [[null, 5], [10.5, null]], 'x': 7},"
    " {'id': 'h', 'polygon': [[[0, 0], [3, 0], [0, 3], [0, 0]], [[1, 1], [1, 1.5], [1.5, 1], [1, 1]]], 'active': []}],"
    "'operations': [{'id': 'a', 'name': 'A', 'start': 'p', 'goal': [-179.95, 0], 'service': {'position': [180, 0], 'duration_s': 0, 'height_m': 7, 'x': 8},"
    " 'depart_s': 0, 'max_delay_s': 900, 'speed_mps': 12, 'climb_mps': 5, 'radius_m': 3, 'endurance_s': 600, 'priority': -1.5, 'x': 9},"
    " {'id': 'b', 'start': 'p', 'goal': 'p'}],"
    "'traffic': [{'id': 't', 'radius_m': 50, 'waypoints': [[180, 0, 50, 0], [180, 0.1, 50, 9]], 'x': 10}],"
    "'plan_outdated': true,"
    "'flights': [{'operation': 'a', 'waypoints': [[180, 0, 0, 5], [180, 0, 9, 5]], 'diverted_to': 'p', 'service_skipped': true, 'group': 2, 'x': 11},"
    " {'operation': 'gone', 'rejected': 'why'}],"
    "'conflicts': [{'kind': 'zone', 'between': ['a', 'c'], 'time_s': 1, 'position': [1, 2, 3], 'duration_s': 4, 'x': 12},"
    " {'kind': 'separation', 'between': ['a', 't'], 'time_s': 1, 'position': [1, 2, 3], 'distance_m': 0}],"
    "'events': [{'at_s': 3, 'name': 'n', 'strategy': 's', 'solver': 'auto', 'added_ports': ['p'], 'added_zones': ['c'], 'added_operations': ['b'],"
    " 'added_traffic': ['t'], 'emergencies': ['a'], 'conflicts_before': 2, 'conflicts_after': 1, 'x': 13, 'changes': ["
    " {'operation': 'a', 'cause': 'gave-way', 'because_of': 'b', 'added_s': -1, 'added_m': 2, 'x': 14,"
    " 'before': {'operation': 'a', 'waypoints': [[180, 0, 0, 5]], 'x': 15}}, {'operation': 'b', 'cause': 'new'}]}]}";

static const char event_text[] =
    "{'format': 'skein-event', 'version': 1, 'name': 'Fire', 'at_s': 120, 'emergencies': ['a'],"
    "'operations': [{'id': 'n', 'start': 'elsewhere', 'goal': [1, 2]}]}";

/* Returns the text that was written, which is also in out.json. */
static char *
assert_lossless (const char *text, GBytes *written)
{
  g_autofree char *quoted = skein_test_quote (text);
  g_autoptr (JsonNode) before = json_from_string (quoted, NULL), after = NULL;

  skein_test_write_bytes ("out.json", written);
  after = skein_test_read_json ("out.json");
  g_assert_true (json_node_equal (before, after));
  return skein_test_read ("out.json");
}

static void
test_round_trip (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) scenario = skein_test_parse (everything, &error);
  g_autoptr (GBytes) bytes = NULL;
  g_autofree char *written = NULL;
  const SkeinEventRecord *record;

  g_assert_no_error (error);
  bytes = skein_document_serialize (scenario);
  written = assert_lossless (everything, bytes);
  skein_assert_contains (written, "123456789012345678901234567890");

  /* Lossless would also hold if all were kept as unknown text. */
  record = scenario->events->pdata[0];
  g_assert_cmpstr (record->extra, ==, "\"x\":13");
  g_assert_cmpint (g_array_index (record->changes, SkeinChange, 0).cause, ==, SKEIN_CAUSE_GAVE_WAY);
  g_assert_cmpstr (((SkeinItem *)scenario->operations->pdata[0])->extra, ==, "\"x\":9");
  g_assert_cmpstr (((SkeinFlight *)scenario->flights->pdata[0])->extra, ==, "\"x\":11");
  g_assert_cmpfloat (((SkeinOperation *)scenario->operations->pdata[1])->speed_mps, ==, 15);
  g_assert_cmpint (((SkeinZone *)scenario->zones->pdata[0])->ceiling.reference, ==,
                   SKEIN_LEVEL_AMSL);
  g_assert_cmpuint (((GArray *)((SkeinZone *)scenario->zones->pdata[1])->rings->pdata[0])->len, ==,
                    3);
}

static void
test_foreign_events (void)
{
  static const char text[] = HEAD
      "'airspace': {'floor_m': 30, 'ceiling_m': 120, 'pad_clear_s': 10}, 'ports': [], 'zones': [], 'operations': [],"
      "'events': [{'at_s': 3, 'solver': {'a': 1}, 'changes': [{'operation': 'a', 'cause': 'fog'}], 'emergencies': 2, 'conflicts_before': 1.5, 'name': 'kept'}]}";
  g_autoptr (SkeinScenario) scenario = skein_test_parse (text, NULL);
  g_autoptr (GBytes) bytes = skein_document_serialize (scenario);

  g_free (assert_lossless (text, bytes));
  g_assert_cmpstr (((SkeinEventRecord *)scenario->events->pdata[0])->name, ==, "kept");
  g_assert_cmpuint (((SkeinEventRecord *)scenario->events->pdata[0])->changes->len, ==, 0);
}

static SkeinEvent *
parse_event (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_take (skein_test_quote (text), strlen (text));

  return skein_event_parse (bytes, "event.json", error);
}

static void
test_event (void)
{
  g_autoptr (SkeinEvent) event = parse_event (event_text, NULL);
  g_autoptr (GBytes) bytes = skein_event_serialize (event);
  g_autoptr (GError) error = NULL;

  g_free (assert_lossless (event_text, bytes));
  g_assert_null (parse_event (everything, &error));
  skein_assert_contains (error->message, "a document, not an event");
}

static void
test_errors (void)
{
  static const char *const cases[][2] = {
    { "[]", "not a Skein document" },
    { "{'format': 'skein-event', 'version': 1}", "an event, not a document" },
    { "{'format': 'skein',\n 'version': 3, 'zones': 7}",
      "test.json:2:13: version: the file needs a newer Skein" },
    { "{'format': 'skein'}", "“version” is missing" },
    { HEAD "'name': 'a', 'name': 'b'}", "name: this member is given twice" },
    { HEAD "'epoch': '2030-04-01T08:00:00'}", "epoch: expected a date and time with its offset" },
    { HEAD "'airspace': {'floor_m': 130}}", "floor_m (130) is above ceiling_m (120)" },
    { HEAD "'airspace': {'bounds': [1, 3, 2, 2]}}", "airspace.bounds: south must be less" },
    { HEAD "'airspace': {'bounds': [180, 1, -180, 2]}}", "west and east are the same" },
    { HEAD "'terrain': {'bounds': [1, 1, 2, 2], 'columns': 65536, 'rows': 65536, 'heights_m': []}}",
      "terrain.heights_m: there must be a height" },
    { HEAD "'terrain': {'bounds': [1, 1, 2, 2], 'columns': 2.5, 'rows': 2, 'heights_m': []}}",
      "terrain.columns: must be a whole number" },
    { HEAD "'ports': [{'id': 'p', 'position': [38.3, 140.8]}]}",
      "ports[0].position[1]: a latitude must be" },
    { HEAD "'ports': [{'id': 'p', 'position': [1, 2]}, {'id': 'p', 'position': [1, 2]}]}",
      "ports[1].id: the id “p” is used twice" },
    { HEAD "'ports': [{'id': '', 'position': [1, 2]}]}", "cannot be empty" },
    { HEAD "'ports': [null]}", "ports[0]: expected an object, but found null" },
    { HEAD "'zones': [{'id': 'z'}]}", "either “polygon” or “circle”" },
    { HEAD "'zones': [{'id': 'z', 'polygon': [[0, 0], [1, 0], [0, 1]]}]}",
      "zones[0].polygon[0]: expected a ring" },
    { HEAD "'zones': [{'id': 'z', 'polygon': [[[0, 0], [1, 0], [0, 0]]]}]}", "three corners" },
    { CIRCLE "'floor': {'m': 9, 'ref': 'agl'}, 'ceiling': {'m': 8, 'ref': 'agl'}}]}",
      "zones[0].ceiling: the ceiling is below" },
    { CIRCLE "'floor': {'m': 9, 'ref': 'msl'}}]}", "floor.ref: \"msl\" is not one of: agl, amsl" },
    { CIRCLE "'active': [0, 5]}]}", "active[0]: expected [from_s, until_s]" },
    { CIRCLE "'active': [[5, 0]]}]}", "ends before it begins" },
    { OPERATION "'speed_mps': 0}]}", "operations[0].speed_mps: must be from 0.1 to 340, but is 0" },
    { OPERATION "'depart_s': 1e999}]}", "but is 1e999" },
    { OPERATION "'radius_m': '5'}]}", "expected a number, but found \"5\"" },
    { OPERATION "'service': {}}]}", "operations[0].service: the member “position” is missing" },
    { HEAD "'operations': [{'id': 'a', 'start': 'q', 'goal': 'q'}]}",
      "start: there is no port with the id “q”" },
    { OPERATION "'x': 1}], 'traffic': [{'id': 'a', 'waypoints': [[1, 2, 3, 4], [1, 2, 3, 5]]}]}",
      "traffic[0].id: the id “a” is already used" },
    { HEAD "'traffic': [{'id': 't', 'waypoints': [[1, 2, 3, 4], [1, 2, 3, 4]]}]}",
      "waypoints[1]: its time must be later" },
    { HEAD "'flights': [{'operation': 'a'}]}", "either “waypoints” or “rejected”" },
    { HEAD "'flights': [{'operation': 'a', 'waypoints': [[1, 2, 3]]}]}",
      "expected [longitude, latitude, altitude_m, time_s]" },
    { HEAD "'events': [{}]}", "“at_s” is missing" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (skein_test_parse (cases[k][0], &error));
      g_assert_true (g_str_has_prefix (error->message, "test.json:"));
      skein_assert_contains (error->message, cases[k][1]);
    }
}

static void
test_encodings (void)
{
  static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE",
                                           "UTF-32BE" };
  g_autofree char *marked = skein_test_quote ("\xef\xbb\xbf" HEAD "'name': '仙台 🚁'}\r\n");

  for (guint k = 0; k < 2 * G_N_ELEMENTS (encodings); k++)
    {
      gsize size;
      char *data =
          g_convert (marked + 3 * (k % 2), -1, encodings[k / 2], "UTF-8", NULL, &size, NULL);
      g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);
      g_autoptr (SkeinScenario) scenario = skein_document_parse (bytes, "t", NULL);

      g_assert_nonnull (scenario);
      g_assert_cmpstr (scenario->name, ==, "仙台 🚁");
    }
}

/* A damaged file is refused with its place, or else is written to one that reads back the same. */
static void
test_damage (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  guint n_loaded = 0;

  for (guint k = 0; k < 4000; k++)
    {
      g_autofree char *text = g_strdup (everything);
      g_autoptr (GError) error = NULL;
      g_autoptr (SkeinScenario) scenario = NULL, again = NULL;
      g_autoptr (GBytes) first = NULL, second = NULL;

      text[g_rand_int_range (rand, 0, strlen (text))] =
          "09-e.x',[]{} \\"[g_rand_int_range (rand, 0, 15)];
      scenario = skein_test_parse (text, &error);
      g_assert_true (scenario != NULL || g_str_has_prefix (error->message, "test.json:1:"));
      if (scenario == NULL)
        continue;
      first = skein_document_serialize (scenario);
      again = skein_document_parse (first, "again", &error);
      g_assert_no_error (error);
      second = skein_document_serialize (again);
      g_assert_true (g_bytes_equal (first, second));
      n_loaded++;
    }
  g_assert_cmpuint (n_loaded, >, 200);
}

static void
test_schema (void)
{
  const char *schema = g_test_get_filename (G_TEST_DIST, "data", "skein.schema.json", NULL);
  g_autoptr (SkeinScenario) scenario = skein_test_parse (everything, NULL);
  g_autoptr (SkeinEvent) event = parse_event (event_text, NULL);
  g_autoptr (GBytes) document_bytes = skein_document_serialize (scenario),
                     event_bytes = skein_event_serialize (event);
  g_autofree char *slow = skein_test_quote (OPERATION "'speed_mps': 0}]}");
  g_autofree char *timeless = skein_test_quote ("{'format': 'skein-event', 'version': 1}");

  if (!skein_test_require (SKEIN_TEST_VALIDATOR))
    return;
  g_assert_true (
      skein_test_matches_schema (skein_test_write_bytes ("document.json", document_bytes), schema));
  g_assert_true (
      skein_test_matches_schema (skein_test_write_bytes ("event.json", event_bytes), schema));
  g_assert_false (skein_test_matches_schema (skein_test_write ("slow.json", slow), schema));
  g_assert_false (skein_test_matches_schema (skein_test_write ("timeless.json", timeless), schema));
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/document/round-trip", test_round_trip);
  g_test_add_func ("/document/foreign-events", test_foreign_events);
  g_test_add_func ("/document/event", test_event);
  g_test_add_func ("/document/errors", test_errors);
  g_test_add_func ("/document/encodings", test_encodings);
  g_test_add_func ("/document/damage", test_damage);
  g_test_add_func ("/document/schema", test_schema);
  return g_test_run ();
}
