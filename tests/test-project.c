/* Rules of the project itself: its layers, and how its tests are counted. */

#include "support/skein-test-files.h"

/* From the bottom up. */
static const char *const layers[] = { "base",        "geo",        "model", "conflict",
                                      "pathfinding", "reroute",    "net",   "elevation",
                                      "formats",     "experiment", "cli",   "app" };

/* The lowest layer that may include a library's headers. */
static const char *const libraries[][2] = {
  { "json-glib/", "net" }, { "libsoup/", "net" },  { "gtk/", "app" },
  { "gdk/", "app" },       { "adwaita.h", "app" }, { "shumate/", "app" },
};

static int
find_layer (const char *name)
{
  for (guint k = 0; k < G_N_ELEMENTS (layers); k++)
    if (g_str_equal (layers[k], name))
      return k;
  return -1;
}

static gboolean
may_include (int layer, const char *header)
{
  g_autofree char *folder = g_strndup (header, strcspn (header, "/"));

  for (guint k = 0; k < G_N_ELEMENTS (libraries); k++)
    if (g_str_has_prefix (header, libraries[k][0]))
      return layer >= find_layer (libraries[k][1]);
  return find_layer (folder) <= layer && !g_str_equal (folder, "..");
}

/* Returns how many includes it looked at. */
static guint
check_includes (const char *path, int layer)
{
  g_autoptr (GDir) listing = g_dir_open (path, 0, NULL);
  g_autofree char *text = NULL;
  g_auto (GStrv) pieces = NULL;
  guint count = 0;

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);

      count += check_includes (child, layer);
    }
  if (listing != NULL)
    return count;
  text = skein_test_read (path);
  pieces = g_strsplit (text, "#include ", -1);
  for (; pieces[count] != NULL && pieces[count + 1] != NULL; count++)
    {
      g_autofree char *header =
          g_strndup (pieces[count + 1] + 1, strcspn (pieces[count + 1] + 1, "\">"));

      if (!may_include (layer, header))
        g_test_fail_printf ("%s must not include %s", path, header);
    }
  return count;
}

static void
test_layers (void)
{
  const char *source = g_test_get_filename (G_TEST_DIST, "src", NULL);
  g_autoptr (GDir) listing = g_dir_open (source, 0, NULL);
  guint count = 0;

  g_assert_false (may_include (find_layer ("model"), "formats/skein-json.h"));
  g_assert_false (may_include (find_layer ("reroute"), "json-glib/json-glib.h"));
  for (const char *name; (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *path = g_build_filename (source, name, NULL);

      if (!g_file_test (path, G_FILE_TEST_IS_DIR))
        continue;
      g_assert_cmpint (find_layer (name), >=, 0);
      count += check_includes (path, find_layer (name));
    }
  g_assert_cmpuint (count, >, 100);
}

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
  g_test_add_func ("/project/layers", test_layers);
  g_test_add_func ("/project/counting", test_counting);
  return g_test_run ();
}
