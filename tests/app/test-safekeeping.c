/* Nothing is lost: not by closing, a crash, another program or a failed save. */

#include "app/skein-files.h"
#include "formats/skein-document.h"
#include "skein-test-support.h"
#include "skein-ui-test.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>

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

static void
test_failed_save (void)
{
  const char *path = write_scenario ("full.json", "Old");
  struct rlimit usual, tight;

  skein_ui_open (path);
  skein_ui_fill ("Name", "New");
  getrlimit (RLIMIT_FSIZE, &usual);
  tight = (struct rlimit){ 64, usual.rlim_max };
  /* As on a full disk, the write stops part of the way through. */
  signal (SIGXFSZ, SIG_IGN);
  setrlimit (RLIMIT_FSIZE, &tight);
  gtk_widget_activate_action (skein_ui_find ("Name"), "win.save", NULL);
  SKEIN_UI_WAIT (skein_workspace_get_job (skein_ui_workspace (), "save") == NULL);
  setrlimit (RLIMIT_FSIZE, &usual);
  skein_ui_find ("Could Not Save");
  assert_named_on_disk (path, "Old");
  g_assert_true (skein_workspace_is_modified (skein_ui_workspace ()));
  skein_ui_close ();
}

static void
test_draft_after_kill (void)
{
  const char *path = write_scenario ("crash.json", "Doomed");
  g_autofree char *self = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (self);
  g_autofree char *program = g_build_filename (folder, "..", "..", "src", "app", "skein", NULL);
  g_autoptr (GSubprocess) app =
      g_subprocess_new (G_SUBPROCESS_FLAGS_NONE, NULL, program, "--offline", path, NULL);
  SkeinWindow *window;

  skein_ui_xdotool ("search", "--sync", "--onlyvisible", "--name", "^Doomed$", "windowfocus",
                    "--sync", "sleep", "0.3", NULL);
  skein_ui_xdotool ("key", "p", "space", NULL);
  SKEIN_UI_WAIT (count_drafts () == 1);

  /* The draft of an app that still runs is not on offer. */
  skein_ui_open (NULL);
  g_assert_null (skein_ui_lookup ("Recover"));
  skein_ui_close ();
  g_subprocess_force_exit (app);
  g_subprocess_wait (app, NULL, NULL);

  window = skein_ui_open (NULL);
  skein_ui_screenshot ("recover");
  skein_ui_click ("Recover");
  SKEIN_UI_WAIT (skein_ui_scenario ()->ports->len == 2);
  g_assert_cmpstr (g_file_peek_path (skein_files_get_file (window)), ==, path);
  g_assert_true (skein_workspace_is_modified (skein_ui_workspace ()));
  g_assert_cmpuint (count_drafts (), ==, 1);
  skein_ui_close ();
  g_assert_cmpuint (count_drafts (), ==, 0);
}

static void
test_drop_and_recent (void)
{
  g_autoptr (GFile) file = g_file_new_for_path (write_scenario ("dropped_1.json", "Dropped"));
  g_autofree char *uri = g_file_get_uri (file);
  g_autoptr (GBytes) uris = g_bytes_new (uri, strlen (uri));
  g_autoptr (GdkContentProvider) content =
      gdk_content_provider_new_for_bytes ("text/uri-list", uris);
  GtkDragSource *source = gtk_drag_source_new ();
  SkeinWindow *window = skein_ui_open (NULL);
  GtkWidget *handle = gtk_label_new ("A file manager");

  gtk_drag_source_set_content (source, content);
  gtk_widget_add_controller (handle, GTK_EVENT_CONTROLLER (source));
  skein_window_add (window, SKEIN_SLOT_BANNER, handle);
  skein_ui_move (skein_ui_find ("A file manager"), (SkeinVec2){ 100, 8 });
  skein_ui_xdotool ("mousedown", "1", "sleep", "0.2", NULL);
  for (guint k = 0; k < 4; k++)
    skein_ui_xdotool ("mousemove_relative", "20", "40", "sleep", "0.05", NULL);
  skein_ui_xdotool ("mouseup", "1", NULL);
  SKEIN_UI_WAIT (g_strcmp0 (skein_ui_scenario ()->name, "Dropped") == 0);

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
  g_test_add_func ("/safekeeping/failed-save", test_failed_save);
  g_test_add_func ("/safekeeping/draft-after-kill", test_draft_after_kill);
  g_test_add_func ("/safekeeping/drop-and-recent", test_drop_and_recent);
  return skein_ui_run ();
}
