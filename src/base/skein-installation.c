/* Looks for data relative to the running program first, so that a build folder works uninstalled
 * and a prefix can be moved. The configured prefix is the last resort. */

#include "config.h"

#include "base/skein-installation.h"

#include <glib.h>
#include <libintl.h>

/* Returns @folder, taken from the program's own, if @landmark is in it. */
static char *
find_near_program (const char *folder, const char *landmark)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *home = g_path_get_dirname (program != NULL ? program : "/");
  g_autofree char *found = g_canonicalize_filename (folder, home);
  g_autofree char *path = g_build_filename (found, landmark, NULL);

  return g_file_test (path, G_FILE_TEST_EXISTS) ? g_steal_pointer (&found) : NULL;
}

static void
add_data_folder (const char *folder)
{
  const char *given = g_getenv ("XDG_DATA_DIRS");
  const char *known = given != NULL && given[0] != '\0' ? given : "/usr/local/share:/usr/share";
  g_auto (GStrv) folders = g_strsplit (known, G_SEARCHPATH_SEPARATOR_S, -1);
  g_autofree char *extended = g_strjoin (G_SEARCHPATH_SEPARATOR_S, folder, known, NULL);

  if (!g_strv_contains ((const char *const *)folders, folder))
    g_setenv ("XDG_DATA_DIRS", extended, TRUE);
}

void
skein_installation_use (void)
{
  g_autofree char *build = find_near_program ("../..", "meson-info");
  g_autofree char *share = find_near_program ("../share", "skein");
  g_autofree char *built = build != NULL ? g_build_filename (build, "po", NULL) : NULL;
  g_autofree char *installed = share != NULL ? g_build_filename (share, "locale", NULL) : NULL;

  if (share != NULL)
    {
      add_data_folder (share);
      bindtextdomain (GETTEXT_PACKAGE, installed);
    }
  else if (build != NULL)
    bindtextdomain (GETTEXT_PACKAGE, built);
  else
    {
      add_data_folder (SKEIN_DATADIR "/..");
      bindtextdomain (GETTEXT_PACKAGE, SKEIN_LOCALEDIR);
    }
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
