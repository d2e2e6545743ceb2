/* Reads the command line, opens the window, and sees the workers out at the end. */

#include "config.h"

#include "app/skein-application.h"

#include "app/document/skein-files.h"
#include "app/document/skein-job.h"
#include "app/map/skein-picture.h"
#include "app/settings/skein-settings.h"
#include "app/skein-window.h"

#include <glib/gi18n-lib.h>

#define EXIT_USAGE 2
#define WORKER_PATIENCE_US (3 * G_TIME_SPAN_SECOND)

struct _SkeinApplication
{
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE (SkeinApplication, skein_application, ADW_TYPE_APPLICATION)

static int
skein_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  if (g_variant_dict_contains (options, "version"))
    {
      g_print ("skein %s\n", SKEIN_VERSION);
      return EXIT_SUCCESS;
    }
  if (g_variant_dict_contains (options, "offline"))
    skein_settings_force_offline ();
  return G_APPLICATION_CLASS (skein_application_parent_class)
      ->handle_local_options (application, options);
}

static int
skein_application_command_line (GApplication *application, GApplicationCommandLine *line)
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
      skein_files_open (skein_window_get_files (window), file);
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
skein_application_shutdown (GApplication *application)
{
  gint64 until_us = g_get_monotonic_time () + WORKER_PATIENCE_US;

  if (gdk_display_get_default () != NULL)
    gdk_display_flush (gdk_display_get_default ());
  while (is_at_work () && g_get_monotonic_time () < until_us)
    if (!g_main_context_iteration (NULL, FALSE))
      g_usleep (G_TIME_SPAN_MILLISECOND);

  g_settings_sync ();
  if (is_at_work ())
    _Exit (EXIT_SUCCESS);

  G_APPLICATION_CLASS (skein_application_parent_class)->shutdown (application);
}

static const GOptionEntry option_entries[] = {
  { "offline", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Make no network request at all") },
  { "example", 0, 0, G_OPTION_ARG_NONE, NULL,
    N_ ("Open the bundled example, unless a file is named") },
  { "version", 0, 0, G_OPTION_ARG_NONE, NULL, N_ ("Print the version and exit") },
  { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_ ("[FILE]") },
  { NULL },
};

static void
skein_application_startup (GApplication *application)
{
  G_APPLICATION_CLASS (skein_application_parent_class)->startup (application);

  gtk_window_set_default_icon_name (SKEIN_APP_ID);
}

SkeinApplication *
skein_application_new (void)
{
  return g_object_new (SKEIN_TYPE_APPLICATION, "application-id", SKEIN_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
}

static void
skein_application_class_init (SkeinApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  application_class->handle_local_options = skein_application_handle_local_options;
  application_class->startup = skein_application_startup;
  application_class->command_line = skein_application_command_line;
  application_class->shutdown = skein_application_shutdown;
}

static void
skein_application_init (SkeinApplication *self)
{
  g_set_application_name ("Skein");
  g_application_add_main_option_entries (G_APPLICATION (self), option_entries);
  g_application_set_option_context_summary (G_APPLICATION (self),
                                            _ ("Plans conflict-free routes for fleets of drones."));
}
