/* Nothing is lost: not by closing, a crash, another program or a failed save. */

#include "formats/document/skein-document.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#include <glib/gstdio.h>
#include <linux/capability.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/syscall.h>

static const char *
write_scenario (const char *file_name, const char *name)
{
  g_autoptr (GFile) file = g_file_new_for_path (skein_ui_path (file_name));
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);

  scenario->name = g_strdup (name);
  skein_test_add_port (scenario, "depot", 500, 500, 1);
  g_assert_true (skein_document_save (scenario, file, NULL, NULL));
  return skein_ui_path (file_name);
}

static void
assert_named_on_disk (const char *path, const char *name)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinScenario) scenario = skein_document_load (file, NULL, NULL);

  g_assert_cmpstr (scenario->name, ==, name);
}

static guint
count_drafts (void)
{
  g_autoptr (GDir) folder = g_dir_open (skein_ui_path ("XDG_STATE_HOME/skein/drafts"), 0, NULL);
  const char *name;
  guint n = 0;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    n += name[0] != '.' && g_str_has_suffix (name, ".json");
  return n;
}

static void
test_prompt_on_close (void)
{
  const char *path = write_scenario ("close.json", "Old");
  SkeinWindow *window = skein_ui_open (path);

  g_object_add_weak_pointer (G_OBJECT (window), (gpointer *)&window);
  skein_ui_click ("Name");
  skein_ui_keys ("ctrl+a");
  skein_ui_type ("New");
  skein_ui_keys ("ctrl+q");
  skein_ui_click ("Cancel");
  SKEIN_UI_WAIT (count_drafts () == 1);
  assert_named_on_disk (path, "Old");
  skein_ui_keys ("ctrl+q");
  skein_ui_click ("Save");
  SKEIN_UI_WAIT (window == NULL);
  assert_named_on_disk (path, "New");
  g_assert_cmpuint (count_drafts (), ==, 0);
  skein_ui_close ();
}

static void
test_changed_on_disk (void)
{
  const char *path = write_scenario ("shared.json", "Old");

  skein_ui_open (path);
  skein_ui_fill ("Name", "Mine");
  skein_ui_keys ("ctrl+s");
  skein_ui_settle ();
  g_assert_null (skein_ui_lookup ("Reload"));
  write_scenario ("shared.json", "Theirs");
  skein_ui_find ("The file has been changed by another program.");
  skein_ui_screenshot ("changed-on-disk");
  skein_ui_keys ("ctrl+s");
  skein_ui_find ("Replace the File?");
  skein_ui_click ("Cancel");
  assert_named_on_disk (path, "Theirs");
  skein_ui_click ("Reload");
  SKEIN_UI_WAIT (g_str_equal (skein_ui_scenario ()->name, "Theirs"));
  skein_ui_close ();
}

/* Saving fails as the window closes; the window, the edit and the old file all stay. */
static void
check_failed_save (const char *path, const char *cause)
{
  g_autofree char *message = g_strdup_printf ("Cannot write “%s”: %s", path, cause);

  skein_ui_keys ("ctrl+q");
  skein_ui_click ("Save");
  skein_ui_find (message);
  skein_ui_click ("Close");
  assert_named_on_disk (path, "Old");
  g_assert_true (skein_workspace_is_modified (skein_ui_workspace ()));
}

static void
check_second_try (const char *path)
{
  skein_ui_keys ("ctrl+s");
  skein_ui_settle ();
  assert_named_on_disk (path, "New");
  skein_ui_find ("Plan");
  skein_ui_close ();
}

static void
test_full_disk (void)
{
  const char *path = write_scenario ("full.json", "Old");

  struct rlimit usual;

  skein_ui_open (path);
  getrlimit (RLIMIT_FSIZE, &usual);
  /* As on a full disk, every write stops part of the way through. */
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 64, usual.rlim_max });
  skein_ui_fill ("Name", "New");
  skein_ui_find ("No draft can be kept*");
  check_failed_save (path, g_strerror (EFBIG));
  setrlimit (RLIMIT_FSIZE, &usual);
  signal (SIGXFSZ, SIG_DFL);
  check_second_try (path);
}

/* Root may write anywhere, unless this thread, and so the workers that it starts, gives that up. */
static void
heed_permissions (gboolean heed)
{
  struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
  struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = { 0 };

  g_assert_no_errno (syscall (SYS_capget, &header, sets));
  sets[0].effective = sets[0].permitted & ~(heed ? CAP_TO_MASK (CAP_DAC_OVERRIDE) : 0);
  g_assert_no_errno (syscall (SYS_capset, &header, sets));
}

static void
test_read_only_folder (void)
{
  const char *path;

  g_mkdir (skein_ui_path ("locked"), 0700);
  path = write_scenario ("locked/plan.json", "Old");
  skein_ui_open (path);
  skein_ui_fill ("Name", "New");
  g_chmod (skein_ui_path ("locked"), 0500);
  heed_permissions (TRUE);
  check_failed_save (path, g_strerror (EACCES));
  heed_permissions (FALSE);
  g_chmod (skein_ui_path ("locked"), 0700);
  check_second_try (path);
}

static void
test_kill_while_saving (void)
{
  const char *path = write_scenario ("crash.json", "Doomed");
  g_autoptr (GSubprocess) app = skein_ui_spawn ("Doomed", "--offline", path, NULL);
  pid_t pid = (pid_t)g_ascii_strtoll (g_subprocess_get_identifier (app), NULL, 10);
  SkeinWindow *window;

  skein_ui_xdotool ("key", "p", "space", NULL);
  SKEIN_UI_WAIT (count_drafts () == 1);

  /* The draft of an app that still runs is not on offer. */
  skein_ui_open (NULL);
  g_assert_null (skein_ui_lookup ("Recover"));
  skein_ui_close ();

  /* The system ends it as soon as a file passes this size: in the middle of the save. */
  skein_ui_xdotool ("search", "--onlyvisible", "--name", "Doomed$", "windowfocus", "--sync", NULL);
  g_assert_no_errno (prlimit (pid, RLIMIT_CORE, &(struct rlimit){ 0 }, NULL));
  g_assert_no_errno (prlimit (pid, RLIMIT_FSIZE, &(struct rlimit){ 64, 64 }, NULL));
  skein_ui_xdotool ("key", "ctrl+s", NULL);
  SKEIN_UI_WAIT (g_subprocess_get_identifier (app) == NULL);
  g_assert_cmpint (g_subprocess_get_term_sig (app), ==, SIGXFSZ);
  assert_named_on_disk (path, "Doomed");

  window = skein_ui_open (NULL);
  skein_ui_find ("Skein ended before the changes to “crash.json” were saved.*");
  skein_ui_screenshot ("recover");
  skein_ui_click ("Recover");
  SKEIN_UI_WAIT (skein_ui_scenario ()->ports->len == 2);
  g_assert_cmpstr (g_file_peek_path (skein_files_get_file (skein_window_get_files (window))), ==,
                   path);
  g_assert_true (skein_workspace_is_modified (skein_ui_workspace ()));
  g_assert_cmpuint (count_drafts (), ==, 1);

  /* The file is as the draft knew it, so there is nothing to warn of. */
  skein_ui_activate ("save");
  g_assert_false (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_ui_close ();
  g_assert_cmpuint (count_drafts (), ==, 0);
}

static void
test_drop_and_recent (void)
{
  const char *paths[] = { skein_ui_path ("sites.csv"), write_scenario ("dropped_1.json", "Dropped"),
                          NULL };

  g_file_set_contents (paths[0], "name,lat,lon\nHarbour,38.301,140.851\n", -1, NULL);
  skein_ui_open (NULL);
  skein_ui_drop (paths);
  skein_ui_find ("Taken: 1 port.*");
  g_assert_cmpstr (skein_ui_scenario ()->name, ==, "Dropped");

  skein_ui_keys ("ctrl+n");
  skein_ui_click ("Main Menu");
  skein_ui_click ("Open Recent");
  skein_ui_click ("dropped_1.json");
  SKEIN_UI_WAIT (g_strcmp0 (skein_ui_scenario ()->name, "Dropped") == 0);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/safekeeping/prompt-on-close", test_prompt_on_close);
  g_test_add_func ("/safekeeping/changed-on-disk", test_changed_on_disk);
  g_test_add_func ("/safekeeping/full-disk", test_full_disk);
  g_test_add_func ("/safekeeping/read-only-folder", test_read_only_folder);
  g_test_add_func ("/safekeeping/kill-while-saving", test_kill_while_saving);
  g_test_add_func ("/safekeeping/drop-and-recent", test_drop_and_recent);
  return skein_ui_run ();
}
