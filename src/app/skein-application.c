#include "config.h"

#include "app/skein-application.h"

#include "app/document/skein-files.h"
#include "app/map/skein-picture.h"
#include "app/preferences/skein-settings.h"
#include "app/skein-web.h"

#include <glib/gi18n-lib.h>

#define EXIT_USAGE 2
#define WORKER_PATIENCE_US (3 * G_TIME_SPAN_SECOND)

static int
on_options (GApplication *application, GVariantDict *options)
{
  if (g_variant_dict_contains (options, "version"))
    {
      g_print ("skein %s\n", SKEIN_VERSION);
      return EXIT_SUCCESS;
    }
  if (g_variant_dict_contains (options, "offline"))
    skein_settings_force_offline ();
  return -1;
}

static int
on_command_line (GApplication *application, GApplicationCommandLine *line)
{
  GVariantDict *options = g_application_command_line_get_options_dict (line);
  g_autofree const char **paths = NULL;
  g_autoptr (GFile) file = NULL;
  SkeinWindow *window;

  if (g_variant_dict_lookup (options, G_OPTION_REMAINING, "^a&ay", &paths) && paths[1] != NULL)
    {
      g_application_command_line_printerr (line, "%s\n", _ ("Skein opens one file at a time."));
      return EXIT_USAGE;
    }
  window = skein_window_new (GTK_APPLICATION (application));
  gtk_window_present (GTK_WINDOW (window));
  if (paths != NULL)
    {
      file = g_application_command_line_create_file_for_arg (line, paths[0]);
      skein_files_open (window, file);
    }
  else if (g_variant_dict_contains (options, "example"))
    gtk_widget_activate_action (GTK_WIDGET (window), "win.open-example", NULL);
  return EXIT_SUCCESS;
}

static gboolean
is_at_work (void)
{
  return skein_job_any_pending () || skein_picture_any_pending ();
}

/* Libraries tear themselves down at exit, which no worker may live to see. The workers have been
 * cancelled; one that still does not return is blocked in the system, and is left there. */
static void
on_shutdown (GApplication *application)
{
  gint64 until_us = g_get_monotonic_time () + WORKER_PATIENCE_US;

  if (gdk_display_get_default () != NULL)
    gdk_display_flush (gdk_display_get_default ());
  while (is_at_work () && g_get_monotonic_time () < until_us)
    if (!g_main_context_iteration (NULL, FALSE))
      g_usleep (G_TIME_SPAN_MILLISECOND);
  skein_web_flush ();
  g_settings_sync ();
  if (is_at_work ())
    _Exit (EXIT_SUCCESS);
}

AdwApplication *
skein_application_new (void)
{
  static const GOptionEntry options[] = {
    { "offline", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Make no network request at all") },
    { "example", 0, 0, G_OPTION_ARG_NONE, NULL,
      N_ ("Open the bundled example, unless a file is named") },
    { "version", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Print the version and exit") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_ ("[FILE]") },
    { NULL },
  };
  AdwApplication *application = adw_application_new (
      SKEIN_APP_ID, G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_COMMAND_LINE);

  g_set_application_name ("Skein");
  g_application_add_main_option_entries (G_APPLICATION (application), options);
  g_application_set_option_context_summary (G_APPLICATION (application),
                                            _ ("Plans conflict-free routes for fleets of drones."));
  g_signal_connect (application, "handle-local-options", G_CALLBACK (on_options), NULL);
  g_signal_connect (application, "command-line", G_CALLBACK (on_command_line), NULL);
  g_signal_connect (application, "shutdown", G_CALLBACK (on_shutdown), NULL);
  return application;
}
