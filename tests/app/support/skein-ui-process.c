/* The test's surroundings: an X server, scratch folders and an environment of its own, and the
 * built program as a child process. */

#include "app/skein-application.h"
#include "skein-ui-private.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>

static char *scratch;

static void
end_with_parent (gpointer unused)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

static void
start_display (void)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (GDataInputStream) output = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *number = NULL, *display = NULL;

  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  server = g_subprocess_launcher_spawn (launcher, &error, "Xvfb", "-displayfd", "1", "-screen", "0",
                                        "1400x900x24", "-nolisten", "tcp", "-noreset", "-ardelay",
                                        "60000", NULL);
  g_assert_no_error (error);
  output = g_data_input_stream_new (g_subprocess_get_stdout_pipe (server));
  g_filter_input_stream_set_close_base_stream (G_FILTER_INPUT_STREAM (output), FALSE);
  number = g_data_input_stream_read_line (output, NULL, NULL, NULL);
  g_assert_nonnull (number);
  display = g_strconcat (":", number, NULL);
  g_setenv ("DISPLAY", display, TRUE);
}

const char *
skein_ui_path (const char *name)
{
  g_autofree char *path = g_build_filename (scratch, name, NULL);

  return g_intern_string (path);
}

void
skein_ui_init (int *argc, char ***argv)
{
  static const char *const folders[] = { "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                         "XDG_STATE_HOME" };
  static const char *const variables[][2] = {
    { "GDK_BACKEND", "x11" },
    { "GSK_RENDERER", "cairo" },
    { "GTK_A11Y", "test" },
    { "GSETTINGS_BACKEND", "memory" },
    { "GIO_USE_VFS", "local" },
    { "GIO_USE_PROXY_RESOLVER", "dummy" },
    { "GIO_USE_VOLUME_MONITOR", "unix" },
    { "DBUS_SESSION_BUS_ADDRESS", "disabled:" },
    { "ADW_DISABLE_PORTAL", "1" },
    { "GTK_IM_MODULE", "simple" },
  };
  g_autoptr (GError) error = NULL;
  SkeinApplication *application;

  scratch = g_dir_make_tmp ("skein-ui-XXXXXX", NULL);
  for (guint k = 0; k < G_N_ELEMENTS (folders); k++)
    {
      g_mkdir (skein_ui_path (folders[k]), 0700);
      g_setenv (folders[k], skein_ui_path (folders[k]), TRUE);
    }
  for (guint k = 0; k < G_N_ELEMENTS (variables); k++)
    g_setenv (variables[k][0], variables[k][1], TRUE);
  g_test_init (argc, argv, NULL);
  start_display ();
  application = skein_application_new ();
  g_application_register (G_APPLICATION (application), NULL, &error);
  g_assert_no_error (error);
  /* How busy the machine is must not decide what makes a long press or a double click. */
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                FALSE, "gtk-font-name", "Cantarell 11", "gtk-long-press-time", 600000,
                "gtk-double-click-time", 0, NULL);
  /* The print dialog is to ask no print server. */
  g_object_set (gtk_settings_get_default (), "gtk-print-backends", "file", NULL);
}

int
skein_ui_run (void)
{
  int status = g_test_run ();

  g_spawn_sync (NULL, (char *[]){ "rm", "-rf", scratch, NULL }, NULL, G_SPAWN_SEARCH_PATH, NULL,
                NULL, NULL, NULL, NULL, NULL);
  return status;
}

GPtrArray *
skein_ui_list_words (const char *program, const char *first, va_list rest)
{
  GPtrArray *words = g_ptr_array_new_null_terminated (8, NULL, TRUE);

  g_ptr_array_add (words, (gpointer)program);
  for (const char *word = first; word != NULL; word = va_arg (rest, const char *))
    g_ptr_array_add (words, (gpointer)word);
  return words;
}

GSubprocess *
skein_ui_spawn (const char *title, const char *first, ...)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autofree char *pattern = g_strconcat ("^", title, "$", NULL);
  g_autoptr (GPtrArray) words = NULL;
  g_autoptr (GError) error = NULL;
  GSubprocess *app;
  va_list rest;

  va_start (rest, first);
  words = skein_ui_list_words (g_test_get_filename (G_TEST_BUILT, "src", "app", "skein", NULL),
                               first, rest);
  va_end (rest);
  /* Its preferences are what the test has put in XDG_CONFIG_HOME. */
  g_subprocess_launcher_setenv (launcher, "GSETTINGS_BACKEND", "keyfile", TRUE);
  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  app = g_subprocess_launcher_spawnv (launcher, (const char *const *)words->pdata, &error);
  g_assert_no_error (error);
  skein_ui_xdotool ("search", "--sync", "--onlyvisible", "--name", pattern, "windowfocus", "--sync",
                    NULL);
  return app;
}

char *
skein_ui_serve (SoupServerCallback serve)
{
  SoupServer *server = soup_server_new (NULL, NULL);

  g_autoslist (GUri) uris = NULL;
  g_assert_true (soup_server_listen_local (server, 0, SOUP_SERVER_LISTEN_IPV4_ONLY, NULL));
  soup_server_add_handler (server, NULL, serve, NULL, NULL);
  uris = soup_server_get_uris (server);
  return g_uri_to_string (uris->data);
}
