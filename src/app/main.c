/* The window's program. Start reading at ui/skein-window.ui, which shows all its parts. */

#include "app/skein-application.h"
#include "base/skein-installation.h"

#include <locale.h>

int
main (int argc, char **argv)
{
  g_autoptr (SkeinApplication) application = NULL;

  setlocale (LC_ALL, "");
  skein_installation_use ();

  application = skein_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
