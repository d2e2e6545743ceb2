/* Workbooks: each sheet is read as any other table. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-workbook.h"

#include <glib/gi18n-lib.h>

/* A sheet that holds no table of Skein's is passed over, and the first such says why in @refusal.
 */
static gboolean
read_sheet (SkeinImportContext *context, const char *name, const char *csv, GError **refusal)
{
  char *book_name = context->result->source_name;
  g_autoptr (GError) error = NULL;
  gboolean ok;

  context->result->source_name = g_strconcat (book_name, "/", name, NULL);
  ok = skein_read_table (context, csv, name, &error);
  g_free (context->result->source_name);
  context->result->source_name = book_name;
  if (!ok)
    skein_import_context_note (context, _ ("A sheet was not read. %s"), error->message);
  if (!ok && *refusal == NULL)
    *refusal = g_steal_pointer (&error);
  return ok;
}

gboolean
skein_read_workbook (SkeinImportContext *context, const GArray *members, GError **error)
{
  g_autoptr (GArray) sheets = skein_workbook_read (members, context->cancellable, error);
  g_autoptr (GError) refusal = NULL;
  gboolean has_table = FALSE;

  if (sheets == NULL)
    {
      g_prefix_error (error, "%s: ", context->result->source_name);
      return FALSE;
    }
  for (guint k = 0; k < sheets->len && skein_import_context_goes_on (context); k++)
    {
      const SkeinSheet *sheet = &g_array_index (sheets, SkeinSheet, k);

      if (sheet->csv->len > 0 && read_sheet (context, sheet->name, sheet->csv->str, &refusal))
        has_table = TRUE;
    }
  context->result->format = skein_workbook_get_format (members);
  if (has_table || refusal == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}
