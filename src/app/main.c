#include "config.h"

#include "app/skein-application.h"

#include <libintl.h>
#include <locale.h>

int
main (int argc, char **argv)
{
  g_autoptr (AdwApplication) application = NULL;

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, SKEIN_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  gtk_window_set_default_icon_name (SKEIN_APP_ID);
  application = skein_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
