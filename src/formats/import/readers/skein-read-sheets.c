/* Excel's and OpenDocument's workbooks, through GDAL. Each sheet is written out as CSV, with its
 * rows on the lines of their numbers, and is then read as any other table. */

#include "config.h"

#include "formats/import/readers/skein-read-ogr.h"

#include "base/skein-limits.h"
#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

/* A few bytes can repeat a cell or a row without end. */
#define MAX_SHEET_BYTES ((gsize)256 << 20)
#define SIGNIFICANT_DIGITS "%.15g"

/* As a spreadsheet shows it: a time of day not as a duration, and 14.3 not as 14.300000000000001.
 */
static char *
dup_cell (const char *value)
{
  static GRegex *regex;
  g_autofree char *valid = skein_text_shorten (g_utf8_make_valid (value, -1));
  g_autoptr (GMatchInfo) match =
      valid[0] == 'P' ? skein_text_match (&regex, "^PT([0-9]+)H([0-9]+)M([0-9.]+)S$", valid) : NULL;
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  if (match != NULL)
    return g_strdup_printf ("%02.0f:%02.0f:%02.0f", skein_scan_group (match, 1, 0),
                            skein_scan_group (match, 2, 0), skein_scan_group (match, 3, 0));
  if (strlen (valid) > 16 && strchr (valid, '.') != NULL && !isnan (skein_scan_number (valid)))
    return g_strdup (
        g_ascii_formatd (number, sizeof number, SIGNIFICANT_DIGITS, skein_scan_number (valid)));
  return g_strdelimit (g_steal_pointer (&valid), "\r\n", ' ');
}

static void
append_row (GString *csv, const SkeinGdal *gdal, OGRFeatureH row)
{
  for (int k = 0; k < gdal->OGR_F_GetFieldCount (row); k++)
    {
      g_autofree char *cell = dup_cell (gdal->OGR_F_GetFieldAsString (row, k));
      g_autoptr (GString) quoted = g_string_new (cell);

      g_string_replace (quoted, "\"", "\"\"", 0);
      g_string_append_printf (csv, "%s\"%s\"", k > 0 ? "," : "", quoted->str);
    }
}

static char *
dup_sheet (SkeinImportContext *context, const SkeinGdal *gdal, OGRLayerH sheet)
{
  GString *csv = g_string_new (NULL);
  GIntBig line = 1;
  OGRFeatureH row;

  while (skein_import_context_goes_on (context)
         && (row = gdal->OGR_L_GetNextFeature (sheet)) != NULL)
    {
      if (gdal->OGR_F_GetFID (row) > SKEIN_MAX_ITEMS + 1 || csv->len > MAX_SHEET_BYTES)
        context->excess = SKEIN_EXCESS_FILE;
      else
        for (; line < gdal->OGR_F_GetFID (row); line++)
          g_string_append_c (csv, '\n');
      append_row (csv, gdal, row);
      gdal->OGR_F_Destroy (row);
    }
  return g_string_free (csv, FALSE);
}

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
skein_read_workbook (SkeinImportContext *context, GBytes *bytes, gboolean is_excel, GError **error)
{
  const SkeinGdal *gdal = skein_gdal_get (error);
  g_auto (SkeinOgrFile) file = { .gdal = NULL };
  g_autoptr (GError) refusal = NULL;
  gboolean has_table = FALSE;

  if (gdal == NULL)
    return FALSE;
  /* The header may lie below a title, and a column may mix numbers with text. */
  gdal->CPLSetConfigOption (is_excel ? "OGR_XLSX_HEADERS" : "OGR_ODS_HEADERS", "DISABLE");
  gdal->CPLSetConfigOption (is_excel ? "OGR_XLSX_FIELD_TYPES" : "OGR_ODS_FIELD_TYPES", "STRING");
  if (!skein_ogr_open (context, &file, is_excel ? "book.xlsx" : "book.ods", bytes,
                       (const char *[]){ is_excel ? "XLSX" : "ODS", NULL }, error))
    return FALSE;
  for (int k = 0;
       k < gdal->GDALDatasetGetLayerCount (file.dataset) && skein_import_context_goes_on (context);
       k++)
    {
      OGRLayerH sheet = gdal->GDALDatasetGetLayer (file.dataset, k);
      g_autofree char *name =
          skein_text_shorten (g_utf8_make_valid (gdal->OGR_L_GetName (sheet), -1));
      g_autofree char *csv = dup_sheet (context, gdal, sheet);

      if (!skein_ogr_check (context, &file, error))
        return FALSE;
      if (csv[0] != '\0' && read_sheet (context, name, csv, &refusal))
        has_table = TRUE;
    }
  context->result->format = is_excel ? "Excel" : "OpenDocument";
  if (has_table || refusal == NULL)
    return skein_ogr_check (context, &file, error);
  g_propagate_error (error, g_steal_pointer (&refusal));
  return FALSE;
}
