/* Writing a file never loses the old one, and keeps its links and permissions. */

#include "formats/io/skein-file.h"
#include "support/skein-test-files.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>

static gboolean
write_text (const char *name, const char *text, GCancellable *cancellable, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_test_path (name));
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  return skein_file_write (file, bytes, cancellable, error);
}

static void
assert_holds (const char *name, const char *expected)
{
  g_autofree char *text = skein_test_read (name);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_links_and_permissions (void)
{
  GStatBuf status;

  g_assert_no_errno (symlink ("real", skein_test_path ("link")));
  g_assert_true (write_text ("link", "first", NULL, NULL));
  g_assert_no_errno (g_chmod (skein_test_path ("real"), 0640));
  g_assert_true (write_text ("link", "second", NULL, NULL));

  assert_holds ("real", "second");
  g_assert_true (g_file_test (skein_test_path ("link"), G_FILE_TEST_IS_SYMLINK));
  g_assert_no_errno (g_stat (skein_test_path ("real"), &status));
  g_assert_cmpint (status.st_mode & 0777, ==, 0640);
  g_assert_cmpuint (skein_test_count_files ("."), ==, 2);
}

static void
test_failure_loses_nothing (void)
{
  g_autoptr (GCancellable) cancelled = g_cancellable_new ();
  g_autoptr (GFile) folder = g_file_new_for_path (skein_test_path ("missions"));
  g_autoptr (GPtrArray) names = g_ptr_array_new (),
                        contents = g_ptr_array_new_with_free_func ((GDestroyNotify)g_bytes_unref);
  g_autoptr (GError) error = NULL;
  gboolean wrote_file, wrote_folder;
  struct rlimit usual;

  skein_test_write ("plan", "old");
  g_cancellable_cancel (cancelled);
  g_assert_false (write_text ("plan", "new", cancelled, NULL));
  for (guint k = 0; k < 2; k++)
    {
      g_ptr_array_add (names, k == 0 ? "fits" : "does-not");
      g_ptr_array_add (contents, g_bytes_new_static ("0123456789", 2 + 8 * k));
    }

  /* A limit on file size fails a write half way, as a full disk does. */
  signal (SIGXFSZ, SIG_IGN);
  g_assert_no_errno (getrlimit (RLIMIT_FSIZE, &usual));
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 4, usual.rlim_max }));
  wrote_file = write_text ("plan", "far too long", NULL, &error);
  wrote_folder = skein_folder_write (folder, names, contents, NULL, NULL);
  g_assert_no_errno (setrlimit (RLIMIT_FSIZE, &usual));

  g_assert_false (wrote_file || wrote_folder);
  skein_assert_contains (error->message, "plan”: File too large");
  assert_holds ("plan", "old");
  g_assert_cmpuint (skein_test_count_files ("."), ==, 1);
}

static void
test_open_file_is_added_to (void)
{
  int fd = g_open (skein_test_write ("log", "before "), O_WRONLY | O_APPEND, 0);
  g_autofree char *name = g_strdup_printf ("/dev/fd/%d", fd);

  g_assert_true (write_text (name, "after", NULL, NULL));
  g_assert_no_errno (close (fd));
  assert_holds ("log", "before after");
}

static void
test_wrong_paths (void)
{
  g_autoptr (GFile) folder = g_file_new_for_path (skein_test_path ("."));
  g_autoptr (GError) error = NULL;

  g_assert_false (write_text ("missing/plan", "", NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  g_clear_error (&error);
  g_assert_null (skein_file_read (folder, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY);
  g_assert_false (skein_file_check_writable (folder, NULL));
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/file/links-and-permissions", test_links_and_permissions);
  g_test_add_func ("/file/failure-loses-nothing", test_failure_loses_nothing);
  g_test_add_func ("/file/open-file-is-added-to", test_open_file_is_added_to);
  g_test_add_func ("/file/wrong-paths", test_wrong_paths);
  return g_test_run ();
}
