/* skein-cli template: writes the CSV table of operations that “skein-cli import” reads back. */

#include "config.h"

#include "cli/skein-cli.h"

#include "formats/document/skein-document.h"
#include "formats/import/skein-import.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

SkeinExit
skein_cli_template (int argc, char **argv, GError **error)
{
  g_autofree char *document = NULL, *output_name = NULL;
  const GOptionEntry entries[] = {
    { "for", 0, 0, G_OPTION_ARG_FILENAME, &document,
      N_ ("The document whose first port the example row uses"), N_ ("FILE") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output_name, N_ ("Where to write the table"),
      N_ ("OUT") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("-o OUT"), _ ("Writes a CSV table of operations to fill in and import."), entries);
  g_autoptr (SkeinScenario) scenario = NULL;
  GCancellable *cancellable = skein_cli_get_cancellable ();
  g_autoptr (GFile) input = NULL, output = NULL;
  g_autoptr (GBytes) table = NULL;

  if (!skein_cli_parse (context, argc, argv, NULL, error)
      || (output = skein_cli_output (output_name, error)) == NULL)
    return SKEIN_EXIT_FAILED;
  input = document != NULL ? skein_cli_input (document) : NULL;
  if (input != NULL
      && (!skein_cli_check_distinct (input, output, error)
          || (scenario = skein_document_load (input, cancellable, error)) == NULL))
    return SKEIN_EXIT_FAILED;
  table = skein_import_new_template (scenario);
  return skein_file_write (output, table, cancellable, error) ? SKEIN_EXIT_CLEAN
                                                              : SKEIN_EXIT_FAILED;
}
