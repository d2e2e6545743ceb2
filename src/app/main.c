#include "config.h"

#include "app/skein-application.h"
#include "base/skein-installation.h"

#include <locale.h>

int
main (int argc, char **argv)
{
  g_autoptr (AdwApplication) application = NULL;

  setlocale (LC_ALL, "");
  skein_installation_use ();
  gtk_window_set_default_icon_name (SKEIN_APP_ID);
  application = skein_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
