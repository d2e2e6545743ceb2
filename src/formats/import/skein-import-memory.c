/* A key file, with a group for each set of columns, named by a checksum of their sorted names. */

#include "formats/import/skein-import-memory.h"

#include "formats/io/skein-file.h"

#include <glib/gstdio.h>

static char *
dup_path (void)
{
  return g_build_filename (g_get_user_config_dir (), "skein", "import-columns.ini", NULL);
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *)a, *(char *const *)b);
}

static char *
dup_group (const SkeinImportForm *form)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  g_autofree char *joined = NULL;

  for (guint k = 0; k < form->columns->len; k++)
    g_ptr_array_add (names, ((SkeinImportColumn *)form->columns->pdata[k])->name);
  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);
  joined = g_strjoinv ("\n", (GStrv)names->pdata);
  return g_compute_checksum_for_string (G_CHECKSUM_SHA256, joined, -1);
}

/* A file that is missing or damaged holds nothing. */
static GKeyFile *
load (void)
{
  g_autofree char *path = dup_path ();
  GKeyFile *memory = g_key_file_new ();

  g_key_file_load_from_file (memory, path, G_KEY_FILE_NONE, NULL);
  return memory;
}

gboolean
skein_import_recall (const SkeinImportForm *form, SkeinImportChoices *choices)
{
  g_autoptr (GKeyFile) memory = load ();
  g_autofree char *group = dup_group (form),
                  *points = g_key_file_get_string (memory, group, "points", NULL);

  *choices = (SkeinImportChoices){ .columns = g_key_file_get_string_list (memory, group, "columns",
                                                                          NULL, NULL) };
  for (guint k = 0; skein_points_names[k] != NULL; k++)
    if (g_strcmp0 (points, skein_points_names[k]) == 0)
      choices->points = k;
  return choices->columns != NULL || choices->points != SKEIN_POINTS_AUTO;
}

gboolean
skein_import_remember (const SkeinImportForm *form,
                       const SkeinImportChoices *choices,
                       GError **error)
{
  g_autoptr (GKeyFile) memory = load ();
  g_autofree char *group = dup_group (form), *path = dup_path (),
                  *folder = g_path_get_dirname (path);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GBytes) bytes = NULL;
  gboolean had_any = g_key_file_remove_group (memory, group, NULL);
  guint n_columns = choices->columns != NULL ? g_strv_length (choices->columns) : 0;
  gsize size;
  char *text;

  /* Files without columns have nothing in common. */
  if (form->columns->len == 0
      || (!had_any && n_columns == 0 && choices->points == SKEIN_POINTS_AUTO))
    return TRUE;
  if (n_columns > 0)
    g_key_file_set_string_list (memory, group, "columns", (const char *const *)choices->columns,
                                n_columns);
  if (choices->points != SKEIN_POINTS_AUTO)
    g_key_file_set_string (memory, group, "points", skein_points_names[choices->points]);
  text = g_key_file_to_data (memory, &size, NULL);
  bytes = g_bytes_new_take (text, size);
  g_mkdir_with_parents (folder, 0700);
  return skein_file_write (file, bytes, NULL, error);
}

void
skein_import_choices_clear (SkeinImportChoices *choices)
{
  g_clear_pointer (&choices->columns, g_strfreev);
}
