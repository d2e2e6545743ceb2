/* A document and each export, written when things go wrong. */

#define _GNU_SOURCE /* for O_TMPFILE */

#include "formats/export/skein-export.h"
#include "formats/io/skein-file.h"
#include "support/skein-test-files.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/wait.h>

#define DOCUMENT SKEIN_N_EXPORT_FORMATS
#define NOBODY 65534
#define MANY 300 /* more files than can stay nameless */

typedef enum
{
  MISHAP_FULL_DISK,
  MISHAP_KILL,
  MISHAP_READ_ONLY,
} Mishap;

static SkeinScenario *
new_plan (guint n_flights)
{
  g_autoptr (GString) operations = g_string_new (NULL), flights = g_string_new (NULL);
  g_autofree char *text = NULL;

  for (guint k = 0; k < n_flights; k++)
    {
      g_string_append_printf (operations,
                              "%s{'id': 'f%u', 'start': [8, 47], 'goal': [8, 47], 'depart_s': %u}",
                              k > 0 ? "," : "", k, 100 * k);
      g_string_append_printf (
          flights,
          "%s{'operation': 'f%u', 'waypoints': [[8, 47, 0, %u], [8, 47, 40, %u], [8, 47, 0, %u]]}",
          k > 0 ? "," : "", k, 100 * k, 100 * k + 10, 100 * k + 20);
    }
  text = g_strdup_printf (
      "{'format': 'skein', 'version': 1, 'epoch': '2030-04-01T08:00:00Z', 'operations': [%s], 'flights': [%s]}",
      operations->str, flights->str);
  return skein_test_parse (text, NULL);
}

static gboolean
save (const SkeinScenario *plan, guint format, const char *path, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinExport) export =
      format != DOCUMENT ? skein_export_prepare (plan, &(SkeinExportOptions){ format }, NULL, NULL)
                         : NULL;

  return export != NULL ? skein_export_write (export, file, NULL, error)
                        : skein_document_save (plan, file, NULL, error);
}

static void
kill_self (int number)
{
  raise (SIGKILL);
}

/* In a process of its own. A limit on file size stops a write half way, as a full disk does. */
static void
save_with_mishap (const SkeinScenario *plan, guint format, const char *path, Mishap mishap)
{
  pid_t child = fork ();
  int status;

  if (child == 0)
    {
      GError *error = NULL;

      signal (SIGXFSZ, mishap == MISHAP_KILL ? kill_self : SIG_IGN);
      if (mishap == MISHAP_READ_ONLY ? getuid () == 0 && setuid (NOBODY) != 0
                                     : setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 20, 20 }) != 0)
        _exit (2);
      _exit (save (plan, format, path, &error)
             || strstr (error->message,
                        mishap == MISHAP_READ_ONLY ? "Permission denied" : "File too large")
                    == NULL);
    }
  g_assert_cmpint (waitpid (child, &status, 0), ==, child);
  g_assert_cmpint (status, ==, mishap == MISHAP_KILL ? SIGKILL : 0);
}

/* The name and the checksum of all in the scratch folder. */
static char *
dup_inventory (void)
{
  char *listing;

  g_assert_cmpint (
      skein_test_run (
          (const char *[]){ "sh", "-c", "find . -type f -exec cksum {} + -o -print | sort", NULL },
          &listing, NULL),
      ==, 0);
  return listing;
}

static gboolean
has_nameless_files (void)
{
  int fd = g_open (skein_test_path ("."), O_TMPFILE | O_WRONLY, 0600);

  return fd >= 0 && close (fd) == 0;
}

static void
test_mishap (gconstpointer data)
{
  Mishap mishap = GPOINTER_TO_UINT (data);
  g_autoptr (SkeinScenario) old = new_plan (2), new = new_plan (3);

  if (mishap == MISHAP_KILL && !has_nameless_files ())
    {
      g_test_skip ("This file system has no nameless files");
      return;
    }
  for (guint format = 0; format <= DOCUMENT; format++)
    {
      g_autofree char *name = g_strdup_printf ("saved-%u", format), *before = NULL, *after = NULL;

      g_assert_true (save (old, format, skein_test_path (name), NULL));
      before = dup_inventory ();
      if (mishap == MISHAP_READ_ONLY)
        skein_test_run ((const char *[]){ "sh", "-c", "chmod a+x .. && chmod -R a+rX-w .", NULL },
                        NULL, NULL);
      save_with_mishap (new, format, skein_test_path (name), mishap);
      save_with_mishap (new, format, skein_test_path ("fresh"), mishap);
      skein_test_run ((const char *[]){ "chmod", "-R", "u+w", ".", NULL }, NULL, NULL);
      after = dup_inventory ();
      g_assert_cmpstr (after, ==, before);
    }
}

static void
test_drafts_are_swept (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (MANY);
  const char *folder = skein_test_path ("missions");
  guint n_files = MANY + 1; /* with the sheet */
  int lock;

  g_assert_true (save (plan, SKEIN_EXPORT_WPL, folder, NULL));
  save_with_mishap (plan, SKEIN_EXPORT_WPL, folder, MISHAP_KILL);
  g_assert_cmpuint (skein_test_count_files ("missions"), ==, n_files + 1);

  /* While another writer is at work, the draft may be its own. */
  lock = g_open (folder, O_RDONLY, 0);
  g_assert_no_errno (flock (lock, LOCK_SH));
  g_assert_true (save (plan, SKEIN_EXPORT_WPL, folder, NULL));
  g_assert_cmpuint (skein_test_count_files ("missions"), ==, n_files + 1);
  g_assert_no_errno (close (lock));

  skein_test_write ("missions/" SKEIN_UNFINISHED_NAME, "");
  g_assert_true (save (plan, SKEIN_EXPORT_WPL, folder, NULL));
  g_assert_cmpuint (skein_test_count_files ("missions"), ==, n_files);
}

static void
test_mixture_is_marked (void)
{
  g_autoptr (GFile) folder = g_file_new_for_path (skein_test_path ("."));
  g_autoptr (GPtrArray) names = g_ptr_array_new (),
                        contents = g_ptr_array_new_with_free_func ((GDestroyNotify)g_bytes_unref);

  /* The second can be written aside, but cannot take its place. */
  for (guint k = 0; k < 2; k++)
    {
      g_ptr_array_add (names, k == 0 ? "first" : "missing/second");
      g_ptr_array_add (contents, g_bytes_new_static ("new", 3));
    }
  g_assert_false (skein_folder_write (folder, names, contents, NULL, NULL));
  g_assert_true (g_file_test (skein_test_path (SKEIN_UNFINISHED_NAME), G_FILE_TEST_EXISTS));
  g_assert_cmpuint (skein_test_count_files ("."), ==, 2);
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_data_func ("/saving/full-disk", GUINT_TO_POINTER (MISHAP_FULL_DISK), test_mishap);
  g_test_add_data_func ("/saving/kill", GUINT_TO_POINTER (MISHAP_KILL), test_mishap);
  g_test_add_data_func ("/saving/read-only", GUINT_TO_POINTER (MISHAP_READ_ONLY), test_mishap);
  g_test_add_func ("/saving/drafts-are-swept", test_drafts_are_swept);
  g_test_add_func ("/saving/mixture-is-marked", test_mixture_is_marked);
  return g_test_run ();
}
