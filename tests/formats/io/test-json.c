/* Skein's JSON reader and writer, by examples and against json-glib. */

#include "formats/io/skein-json-writer.h"
#include "formats/io/skein-json.h"
#include "support/skein-test-files.h"

static SkeinJson *
parse (const char *text, gsize length, GError **error)
{
  /* A copy of the exact size lets the sanitizers see any read beyond the end. */
  g_autoptr (GBytes) bytes = g_bytes_new (text, length);

  return skein_json_parse (bytes, "t", error);
}

static void
test_syntax_errors (void)
{
  static const char *const cases[][2] = {
    { "", "t:1:1: the file is empty" },
    { "[1,]", "t:1:4: a comma is not allowed" },
    { "{\"é\": 1\r\n \"b\": 2}", "t:2:2: expected a comma" },
    { "[\"é\", x]", "t:1:7: expected a value" },
    { "[1, 2", "t:1:6: the file ends too soon" },
    { "[010]", "not a number" },
    { "[0x10]", "not a number" },
    { "[1.]", "not a number" },
    { "[-Infinity]", "not a number" },
    { "[NaN]", "expected a value" },
    { "{'a': 1}", "double quotes" },
    { "[1] /* */", "no comments" },
    { "[1][2]", "more text after" },
    { "[\"a\nb\"]", "closing quote" },
    { "[\"C:\\x\"]", "backslash" },
    { "[\"\\u12\"]", "four hexadecimal" },
    { "[\"caf\xe9\"]", "t:1:6: this text is not UTF-8" },
    { "[\"\xed\xa0\x80\"]", "not UTF-8" },
    { "<html>", "not a JSON file" },
  };
  g_autofree char *deep = g_strnfill (100000, '[');
  g_autoptr (GError) error = NULL;

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_assert_null (parse (cases[k][0], strlen (cases[k][0]), &error));
      skein_assert_contains (error->message, cases[k][1]);
      g_clear_error (&error);
    }
  g_assert_null (parse (deep, strlen (deep), &error));
  g_assert_error (error, SKEIN_ERROR, SKEIN_ERROR_LIMIT);
}

static void
test_escapes (void)
{
  static const char text[] =
      "{\"\\u0061\": \"\\ud83d\\ude81\\t\\/\\u00e9\", \"b\": \"\\udc00\", \"c\": \"\\u0000\"}";
  g_autoptr (SkeinJson) json = parse (text, strlen (text), NULL);
  g_autofree char *a = skein_json_dup_string (json, skein_json_member (json, SKEIN_JSON_ROOT, "a"));

  g_assert_cmpstr (a, ==, "🚁\t/é");
  for (guint k = 0; k < 2; k++)
    {
      g_assert_null (skein_json_dup_string (
          json, skein_json_member (json, SKEIN_JSON_ROOT, k == 0 ? "b" : "c")));
      g_assert_false (skein_json_finish (json, NULL));
    }
}

static void
test_numbers (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  char text[SKEIN_NUMBER_SIZE];

  g_assert_cmpstr (skein_number_format (text, 0.1), ==, "0.1");
  g_assert_cmpstr (skein_number_format (text, -140.0000001), ==, "-140.0000001");
  g_assert_cmpstr (skein_number_format (text, 0.1 + 0.2), ==, "0.30000000000000004");
  g_assert_cmpstr (skein_number_format (text, 1e9), ==, "1000000000");
  g_assert_cmpstr (skein_number_format (text, 1e-10), ==, "1e-10");
  for (guint k = 0; k < 100000; k++)
    {
      double exact = g_rand_double_range (rand, -1, 1) * pow (10, g_rand_int_range (rand, -12, 20));
      double value = k % 2 == 0 ? exact : skein_number_round (exact, k / 2 % 10);
      gsize length = strlen (skein_number_format (text, value));
      g_autoptr (SkeinJson) json = parse (text, length, NULL);

      g_assert_cmpfloat (g_ascii_strtod (text, NULL), ==, value);
      g_assert_cmpfloat (skein_json_number (json, SKEIN_JSON_ROOT, -INFINITY, INFINITY, NAN), ==,
                         value);
    }
}

static void
write_random (SkeinJsonWriter *writer, const char *name, GRand *rand, guint depth)
{
  static const char *const texts[] = { "", "a b", "\"]}", "\\", "é\n\t\1", "緯度🚁" };
  guint kind = g_rand_int_range (rand, depth == 0 ? 4 : 0, depth < 4 ? 6 : 4);

  if (kind == 0)
    skein_json_put_number (writer, name, g_rand_int_range (rand, -100000, 100000) / 64.0);
  else if (kind == 1)
    skein_json_put_string (writer, name, texts[g_rand_int_range (rand, 0, G_N_ELEMENTS (texts))]);
  else if (kind == 2)
    skein_json_put_boolean (writer, name, g_rand_boolean (rand));
  else if (kind == 3)
    skein_json_put_number (writer, name, NAN);
  else
    {
      (kind == 4 ? skein_json_begin_array : skein_json_begin_object) (writer, name,
                                                                      g_rand_boolean (rand));
      for (guint k = g_rand_int_range (rand, 0, G_N_ELEMENTS (texts)); k > 0; k--)
        write_random (writer, kind == 5 ? texts[k] : NULL, rand, depth + 1);
      skein_json_end (writer);
    }
}

static void
assert_same (SkeinJson *json, SkeinJsonNode node, JsonNode *oracle)
{
  SkeinJsonType type = skein_json_get_type (json, node);
  g_autofree char *text = type == SKEIN_JSON_STRING ? skein_json_dup_string (json, node) : NULL;
  guint count = 0;

  g_assert_cmpint (type == SKEIN_JSON_NULL, ==, json_node_is_null (oracle));
  if (type == SKEIN_JSON_NUMBER)
    g_assert_cmpfloat (skein_json_number (json, node, -1e9, 1e9, NAN), ==,
                       json_node_get_double (oracle));
  if (type == SKEIN_JSON_BOOLEAN)
    g_assert_cmpint (skein_json_boolean (json, node), ==, json_node_get_boolean (oracle));
  if (type == SKEIN_JSON_STRING)
    g_assert_cmpstr (text, ==, json_node_get_string (oracle));
  for (SkeinJsonNode child = skein_json_first (json, node); child;
       child = skein_json_next (json, child), count++)
    {
      g_autofree char *name = type == SKEIN_JSON_OBJECT ? skein_json_dup_name (json, child) : NULL;

      assert_same (json, child,
                   name != NULL ? json_object_get_member (json_node_get_object (oracle), name)
                                : json_array_get_element (json_node_get_array (oracle), count));
    }
  if (type >= SKEIN_JSON_ARRAY)
    g_assert_cmpuint (count, ==,
                      type == SKEIN_JSON_ARRAY
                          ? skein_test_length (oracle, "")
                          : json_object_get_size (json_node_get_object (oracle)));
}

static void
test_against_json_glib (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);

  for (guint k = 0; k < 500; k++)
    {
      SkeinJsonWriter *writer = skein_json_writer_new ();
      g_autoptr (GBytes) bytes = NULL;
      g_autoptr (SkeinJson) json = NULL;
      g_autoptr (JsonNode) oracle = NULL;
      g_autofree char *raw = NULL;

      write_random (writer, NULL, rand, 0);
      bytes = skein_json_writer_finish (writer);
      json = skein_json_parse (bytes, "t", NULL);
      g_assert_nonnull (json);
      raw = k % 2 == 0 ? skein_json_dup_raw (json, SKEIN_JSON_ROOT)
                       : g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
      oracle = json_from_string (raw, NULL);
      g_assert_nonnull (oracle);
      assert_same (json, SKEIN_JSON_ROOT, oracle);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/json/syntax-errors", test_syntax_errors);
  g_test_add_func ("/json/escapes", test_escapes);
  g_test_add_func ("/json/numbers", test_numbers);
  g_test_add_func ("/json/against-json-glib", test_against_json_glib);
  return g_test_run ();
}
