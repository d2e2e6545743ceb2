/* Gives each test program a scratch folder, and hides the user's own folders from it, so that a
 * test neither reads their settings nor leaves anything behind. */

#include "support/skein-test-files.h"

#include <stdio.h>
#include <sys/wait.h>

static char *scratch_root;

static void
remove_tree (const char *path)
{
  g_autoptr (GDir) listing =
      g_file_test (path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (path, 0, NULL);

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;)
    {
      g_autofree char *child = g_build_filename (path, name, NULL);

      remove_tree (child);
    }
  remove (path);
}

static void
remove_root (void)
{
  remove_tree (scratch_root);
}

/* G_TEST_OPTION_ISOLATE_DIRS does much the same, but leaks in a way that the sanitizer reports. */
void
skein_test_init_files (int *argc, char ***argv)
{
  static const char *const hidden[] = { "HOME",          "XDG_CONFIG_DIRS", "XDG_CONFIG_HOME",
                                        "XDG_DATA_DIRS", "XDG_DATA_HOME",   "XDG_RUNTIME_DIR",
                                        "XDG_STATE_HOME" };

  scratch_root = g_dir_make_tmp ("skein-test-XXXXXX", NULL);
  g_assert_nonnull (scratch_root);
  g_setenv ("XDG_CACHE_HOME", scratch_root, TRUE);
  for (guint k = 0; k < G_N_ELEMENTS (hidden); k++)
    g_setenv (hidden[k], "/dev/null", TRUE);
  atexit (remove_root);
  g_test_init (argc, argv, NULL);
}

const char *
skein_test_path (const char *name)
{
  g_autofree char *test = g_strdelimit (g_strconcat ("test", g_test_get_path (), NULL), "/", '-');
  g_autofree char *folder = g_build_filename (scratch_root, test, NULL),
                  *path = g_canonicalize_filename (name, folder);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  return g_intern_string (path);
}

const char *
skein_test_write_bytes (const char *name, GBytes *bytes)
{
  g_autoptr (GError) error = NULL;

  g_file_set_contents_full (
      skein_test_path (name), g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes),
      G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_ONLY_EXISTING, 0666, &error);
  g_assert_no_error (error);
  return skein_test_path (name);
}

const char *
skein_test_write (const char *name, const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  return skein_test_write_bytes (name, bytes);
}

char *
skein_test_read (const char *name)
{
  g_autoptr (GError) error = NULL;
  char *text = NULL;

  g_file_get_contents (skein_test_path (name), &text, NULL, &error);
  g_assert_no_error (error);
  return text;
}

guint
skein_test_count_files (const char *folder_name)
{
  g_autoptr (GDir) listing = g_dir_open (skein_test_path (folder_name), 0, NULL);
  guint count = 0;

  g_assert_nonnull (listing);
  while (g_dir_read_name (listing) != NULL)
    count++;
  return count;
}

char *
skein_test_quote (const char *text)
{
  return g_strdelimit (g_strdup (text), "'", '"');
}

SkeinScenario *
skein_test_parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_take (skein_test_quote (text), strlen (text));

  return skein_document_parse (bytes, "test.json", error);
}

JsonNode *
skein_test_read_json (const char *name)
{
  g_autofree char *text = skein_test_read (name);
  g_autoptr (GError) error = NULL;
  JsonNode *root = json_from_string (text, &error);

  g_assert_no_error (error);
  return root;
}

JsonNode *
skein_test_at (JsonNode *node, const char *path)
{
  g_auto (GStrv) steps = g_strsplit (path, "/", -1);

  for (guint k = 0; node != NULL && steps[k] != NULL; k++)
    {
      guint index = g_ascii_strtoull (steps[k], NULL, 10);

      if (JSON_NODE_HOLDS_ARRAY (node))
        node = index < json_array_get_length (json_node_get_array (node))
                   ? json_array_get_element (json_node_get_array (node), index)
                   : NULL;
      else
        node = json_object_get_member (json_node_get_object (node), steps[k]);
    }
  return node;
}

static JsonNode *
require_at (JsonNode *node, const char *path)
{
  node = skein_test_at (node, path);
  if (node == NULL)
    g_error ("There is no %s", path);
  return node;
}

double
skein_test_number (JsonNode *node, const char *path)
{
  return json_node_get_double (require_at (node, path));
}

const char *
skein_test_string (JsonNode *node, const char *path)
{
  return json_node_get_string (require_at (node, path));
}

guint
skein_test_length (JsonNode *node, const char *path)
{
  return json_array_get_length (json_node_get_array (require_at (node, path)));
}

int
skein_test_run (const char *const *argv, char **out, char **err)
{
  g_autofree char *unwanted_out = NULL, *unwanted_err = NULL;
  g_autoptr (GError) error = NULL;
  int status;

  g_spawn_sync (skein_test_path ("."), (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                out != NULL ? out : &unwanted_out, err != NULL ? err : &unwanted_err, &status,
                &error);
  g_assert_no_error (error);
  if (status != 0 && unwanted_err != NULL)
    g_test_message ("%s: %s", argv[0], unwanted_err);
  g_assert_true (WIFEXITED (status));
  return WEXITSTATUS (status);
}

gboolean
skein_test_require (const char *program)
{
  g_autofree char *path = g_find_program_in_path (program);

  if (path == NULL)
    g_test_skip_printf ("%s is not installed", program);
  return path != NULL;
}

const char *
skein_test_require_sample (const char *name)
{
  const char *folder = g_getenv ("SKEIN_SAMPLES");
  g_autofree char *path = NULL;

  if (folder == NULL || folder[0] == '\0')
    {
      g_test_skip ("SKEIN_SAMPLES does not name the folder of published files");
      return NULL;
    }
  path = g_build_filename (folder, name, NULL);
  return g_intern_string (path);
}

gboolean
skein_test_matches_schema (const char *name, const char *schema_path)
{
  g_autofree char *uri = g_filename_to_uri (schema_path, NULL, NULL);

  return skein_test_run ((const char *[]){ SKEIN_TEST_VALIDATOR, "--base-uri", uri, "-i", name,
                                           schema_path, NULL },
                         NULL, NULL)
         == 0;
}

SkeinImport *
skein_test_import (const char *path, const SkeinScenario *into, const SkeinImportOptions *options)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GError) error = NULL;
  SkeinImport *import = skein_import_read (file, into, options, NULL, &error);
  g_autoptr (SkeinScenario) merged = NULL, again = NULL;
  g_autoptr (GBytes) bytes = NULL;

  g_assert_no_error (error);
  /* Whatever is imported must make a document that loads. */
  merged = skein_import_apply (import, into, NULL);
  bytes = skein_document_serialize (merged);
  again = skein_document_parse (bytes, path, &error);
  g_assert_no_error (error);
  return import;
}

char *
skein_test_refuse_import (const char *path, const SkeinScenario *into)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *name = g_file_get_basename (file);
  g_autoptr (GError) error = NULL;

  g_assert_null (skein_import_read (file, into, NULL, NULL, &error));
  skein_assert_contains (error->message, name);
  return g_strdup (error->message);
}

gpointer
skein_test_imported (const SkeinImport *import, const char *id)
{
  for (guint k = 0; k < import->entries->len; k++)
    {
      SkeinItem *item = ((SkeinImportEntry *)import->entries->pdata[k])->item;

      if (item != NULL && g_str_equal (item->id, id))
        return item;
    }
  g_error ("%s was not imported", id);
}

guint
skein_test_count_remarks (const SkeinImport *import, SkeinImportOutcome outcome, const char *words)
{
  g_autoptr (GArray) groups = skein_import_group_remarks (import, NULL);
  guint count = 0;

  for (guint k = 0; k < groups->len; k++)
    {
      const SkeinImportGroup *group = &g_array_index (groups, SkeinImportGroup, k);

      for (guint n = 0; group->outcome == outcome && n < group->remarks->len; n++)
        if (strstr (group->remarks->pdata[n], words) != NULL)
          count++;
    }
  return count;
}
