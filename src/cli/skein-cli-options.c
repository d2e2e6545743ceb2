/* What every command does with its arguments: parsing and help, numbers in a range, and the files
 * to read and write. Numbers are taken as text and read here, since GLib would read them in the
 * user's locale and not check their range. */

#include "config.h"

#include "cli/skein-cli.h"

#include "base/skein-scan.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

static gboolean wants_help;

gboolean
skein_cli_fail_usage (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
                     g_error_new_valist (G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, arguments));
  va_end (arguments);
  return FALSE;
}

GOptionContext *
skein_cli_context_new (const char *usage, const char *summary, const GOptionEntry *entries)
{
  /* GLib's own --help would hide all but the main group behind further flags. */
  static const GOptionEntry help[] = {
    { "help", 'h', 0, G_OPTION_ARG_NONE, &wants_help, N_ ("Show this help") },
    G_OPTION_ENTRY_NULL,
  };
  GOptionContext *context = g_option_context_new (usage);

  g_option_context_set_help_enabled (context, FALSE);
  g_option_context_set_summary (context, summary);
  g_option_context_add_main_entries (context, entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, help, GETTEXT_PACKAGE);
  return context;
}

gboolean
skein_cli_parse (GOptionContext *context, int argc, char **argv, GFile **input, GError **error)
{
  int wanted = input != NULL ? 1 : 0;

  if (!g_option_context_parse (context, &argc, &argv, error))
    return FALSE;
  if (wants_help)
    {
      g_autofree char *help = g_option_context_get_help (context, FALSE, NULL);

      g_print ("%s", help);
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED_HANDLED, "--help");
      return FALSE;
    }
  /* GLib leaves the separator in when a name that starts with a dash follows. */
  if (argc > 1 && g_str_equal (argv[1], "--"))
    {
      argc--;
      argv++;
    }
  if (argc - 1 < wanted)
    return skein_cli_fail_usage (error, _ ("name the file to read"));
  if (argc - 1 > wanted)
    return skein_cli_fail_usage (error, _ ("“%s” is one argument too many"), argv[wanted + 1]);
  if (input != NULL)
    *input = skein_cli_input (argv[1]);
  return TRUE;
}

gboolean
skein_cli_parse_number (const char *name,
                        const char *text,
                        double min,
                        double max,
                        double *value,
                        GError **error)
{
  char low[SKEIN_NUMBER_SIZE], high[SKEIN_NUMBER_SIZE];

  if (text == NULL)
    return TRUE;
  *value = skein_scan_number (text);
  if (*value >= min && *value <= max)
    return TRUE;
  return skein_cli_fail_usage (error, _ ("%s takes a number from %s to %s, not “%s”"), name,
                               skein_number_format (low, min), skein_number_format (high, max),
                               text);
}

gboolean
skein_cli_parse_whole (const char *name,
                       const char *text,
                       guint min,
                       guint max,
                       guint *value,
                       GError **error)
{
  double number = *value;

  if (!skein_cli_parse_number (name, text, min, max, &number, error))
    return FALSE;
  if (number != floor (number))
    return skein_cli_fail_usage (error, _ ("%s takes a whole number, not “%s”"), name, text);
  *value = (guint)number;
  return TRUE;
}

GFile *
skein_cli_input (const char *argument)
{
  return g_file_new_for_path (g_str_equal (argument, "-") ? "/dev/stdin" : argument);
}

GFile *
skein_cli_output (const char *argument, GError **error)
{
  g_autoptr (GFile) file = NULL;

  if (argument == NULL || argument[0] == '\0')
    {
      skein_cli_fail_usage (error, _ ("name the file to write with -o"));
      return NULL;
    }
  if (g_strv_contains ((const char *[]){ "-", "/dev/stdout", "/dev/fd/1", NULL }, argument))
    {
      skein_cli_keep_stdout_free ();
      argument = "/dev/fd/1";
    }
  file = g_file_new_for_path (argument);
  return skein_file_check_writable (file, error) ? g_steal_pointer (&file) : NULL;
}

SkeinExit
skein_cli_fail_in (GFile *input, GError **error)
{
  g_autofree char *name = skein_file_dup_name (input);

  g_prefix_error (error, "%s: ", name);
  return SKEIN_EXIT_FAILED;
}

static char *
dup_identity (GFile *file)
{
  g_autoptr (GFileInfo) info =
      g_file_query_info (file, "id::file,standard::type", G_FILE_QUERY_INFO_NONE, NULL, NULL);

  if (info == NULL || g_file_info_get_file_type (info) != G_FILE_TYPE_REGULAR)
    return NULL;
  return g_strdup (g_file_info_get_attribute_string (info, G_FILE_ATTRIBUTE_ID_FILE));
}

gboolean
skein_cli_check_distinct (GFile *input, GFile *output, GError **error)
{
  g_autofree char *read = dup_identity (input), *written = dup_identity (output);

  return read == NULL || g_strcmp0 (read, written) != 0
         || skein_cli_fail_usage (error, _ ("-o names the file that is read, which would be lost"));
}
