/* The targets that read documents, imports and typed text, and what each requires of a result. */

#include "fuzz-targets.h"

#include "base/skein-scan.h"
#include "formats/document/skein-document.h"
#include "formats/export/skein-export.h"
#include "formats/import/skein-import.h"
#include "formats/io/skein-json.h"
#include "formats/io/skein-zip.h"
#include "geo/skein-coordinates.h"

static void
assert_explained (gconstpointer result, const GError *error)
{
  g_assert_true ((result == NULL) == (error != NULL));
  g_assert_true (error == NULL
                 || (error->message[0] != '\0' && g_utf8_validate (error->message, -1, NULL)));
}

/* Whatever Skein holds, it can save and open again. What came from a document does not change. */
static void
assert_survives_saving (const SkeinScenario *scenario, gboolean is_from_document)
{
  g_autoptr (GBytes) saved = skein_document_serialize (scenario), again = NULL;
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) opened = skein_document_parse (saved, "saved", &error);

  g_assert_no_error (error);
  again = skein_document_serialize (opened);
  g_assert_true (!is_from_document || g_bytes_equal (saved, again));
}

gboolean
fuzz_document (GBytes *input, const char *unused)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinScenario) scenario = skein_document_parse (input, "input", &error);

  assert_explained (scenario, error);
  if (scenario != NULL)
    assert_survives_saving (scenario, TRUE);
  return scenario != NULL;
}

gboolean
fuzz_event (GBytes *input, const char *unused)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinEvent) event = skein_event_parse (input, "input", &error), opened = NULL;
  g_autoptr (GBytes) saved = NULL, again = NULL;

  assert_explained (event, error);
  if (event == NULL)
    return FALSE;
  saved = skein_event_serialize (event);
  opened = skein_event_parse (saved, "saved", &error);
  g_assert_no_error (error);
  again = skein_event_serialize (opened);
  g_assert_true (g_bytes_equal (saved, again));
  return TRUE;
}

static void
assert_well_formed (GBytes *content)
{
  gsize size;
  const char *text = g_bytes_get_data (content, &size);
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinJson) json = text[0] == '{' ? skein_json_parse (content, "export", &error) : NULL;
  g_autoptr (GMarkupParseContext) xml =
      g_markup_parse_context_new (&(GMarkupParser){ NULL }, 0, NULL, NULL);

  g_assert_true (g_utf8_validate_len (text, size, NULL));
  if (text[1] == '?' && g_markup_parse_context_parse (xml, text, size, &error))
    g_markup_parse_context_end_parse (xml, &error);
  g_assert_no_error (error);
  g_assert_true (json != NULL || text[0] != '{');
}

static gboolean
want_all (const char *name)
{
  return TRUE;
}

static void
assert_archive_well_formed (GBytes *archive)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) members = skein_zip_read (archive, want_all, NULL, &error);

  g_assert_no_error (error);
  for (guint k = 0; k < members->len; k++)
    assert_well_formed (g_array_index (members, SkeinZipMember, k).contents);
}

gboolean
fuzz_export (GBytes *input, const char *unused)
{
  g_autoptr (SkeinScenario) scenario = skein_document_parse (input, "input", NULL);
  gboolean any = FALSE;

  for (guint format = 0; scenario != NULL && format < SKEIN_N_EXPORT_FORMATS; format++)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (SkeinExport) export =
          skein_export_prepare (scenario, &(SkeinExportOptions){ format }, NULL, &error);

      assert_explained (export, error);
      for (guint k = 0; export != NULL && k < export->contents->len; k++)
        if (g_str_has_suffix (export->names->pdata[k], ".kmz"))
          assert_archive_well_formed (export->contents->pdata[k]);
        else
          assert_well_formed (export->contents->pdata[k]);
      any |= export != NULL;
    }
  return any;
}

/* Positions as people type them, and the values that tables and attributes hold. */
gboolean
fuzz_coordinates (GBytes *input, const char *unused)
{
  g_autofree char *text = g_utf8_make_valid (
      g_bytes_get_size (input) > 0 ? g_bytes_get_data (input, NULL) : "", g_bytes_get_size (input));
  SkeinReading readings[SKEIN_MAX_READINGS];
  guint count = skein_coordinates_parse (text, readings);
  SkeinMoment moment = { 0 };
  SkeinStatedHeight height;

  for (guint k = 0; k < count; k++)
    {
      g_assert_cmpfloat (fabs (readings[k].position.lat), <=, 90);
      g_assert_cmpfloat (fabs (readings[k].position.lon), <=, 180);
      g_free (skein_coordinates_dup_utm (readings[k].position));
    }
  count += skein_scan_clock (text, &moment) || skein_scan_date (text, &moment);
  g_assert_true (isfinite (moment.seconds));
  count += skein_scan_height (text, &height) + !isnan (skein_scan_angle (text, "NS"))
           + !isnan (skein_scan_length_m (text));
  return count > 0;
}

static gboolean
has_mark (GBytes *input, const char *marks)
{
  g_auto (GStrv) list = g_strsplit (marks, "|", -1);
  gsize size;
  const char *data = g_bytes_get_data (input, &size);

  for (guint k = 0; list[k] != NULL; k++)
    if (size > 0 && g_strstr_len (data, size, list[k]) != NULL)
      return TRUE;
  return list[0] == NULL;
}

static const SkeinScenario *
get_town (void)
{
  static const char text[] =
      "{\"format\": \"skein\", \"version\": 1, \"epoch\": \"2030-04-01T08:00:00+02:00\", \"airspace\": {\"bounds\": [7.9, 46.9, 8.1, 47.1]},"
      "\"terrain\": {\"bounds\": [7.9, 46.9, 8.1, 47.1], \"columns\": 2, \"rows\": 2, \"heights_m\": [400, 420, 450, 410]},"
      "\"ports\": [{\"id\": \"depot\", \"name\": \"Depot\", \"position\": [8, 47]}], \"zones\": [{\"id\": \"A\", \"circle\": {\"center\": [8, 47], \"radius_m\": 50}}],"
      "\"operations\": [{\"id\": \"one\", \"start\": \"depot\", \"goal\": [8.01, 47.01]}]}";
  static SkeinScenario *town;
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  if (town == NULL)
    town = skein_document_parse (bytes, "town", NULL);
  return town;
}

static gboolean
import_into (GBytes *input, const SkeinScenario *into)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinImport) import =
      skein_import_parse (input, "input", into, &(SkeinImportOptions){ .start = "60" }, &error);
  g_autoptr (SkeinScenario) scenario = NULL;

  assert_explained (import, error);
  if (import == NULL)
    return FALSE;
  /* Nothing is left out or changed without a word. */
  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      g_assert_true ((entry->item == NULL) == (entry->outcome == SKEIN_IMPORT_SKIPPED));
      g_assert_true (entry->outcome == SKEIN_IMPORT_TAKEN || entry->remarks->len > 0);
      g_assert_true (g_utf8_validate (entry->title, -1, NULL));
      for (guint n = 0; n < entry->remarks->len; n++)
        g_assert_true (g_utf8_validate (entry->remarks->pdata[n], -1, NULL));
    }
  scenario = skein_import_apply (import, into, NULL);
  assert_survives_saving (scenario, FALSE);
  return TRUE;
}

gboolean
fuzz_import (GBytes *input, const char *marks)
{
  /* Half of the inputs meet a scenario with bounds, terrain and an epoch, and half meet none. */
  return has_mark (input, marks)
         && import_into (input, g_bytes_get_size (input) % 2 == 0 ? get_town () : NULL);
}

/* A changed archive would only fail its checksum, so the input is the members, one to a line: the
 * five of an .xlsx, or else the content of an .ods. */
gboolean
fuzz_workbook (GBytes *input, const char *unused)
{
  static char *const names[] = { "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml",
                                 "xl/sharedStrings.xml", "xl/sheet.xml" };
  static const char type[] = "application/vnd.oasis.opendocument.spreadsheet";
  g_autofree char *text = g_strndup (
      g_bytes_get_size (input) > 0 ? g_bytes_get_data (input, NULL) : "", g_bytes_get_size (input));
  g_auto (GStrv) lines = g_strsplit (text, "\n", G_N_ELEMENTS (names));
  SkeinZipMember members[G_N_ELEMENTS (names)] = { { "mimetype", NULL }, { "content.xml", NULL } };
  gboolean is_excel = g_strv_length (lines) == G_N_ELEMENTS (names);
  guint count = is_excel ? G_N_ELEMENTS (names) : 2;
  g_autoptr (GBytes) archive = NULL;

  for (guint k = 0; k < count; k++)
    {
      const char *part = k == 0 ? type : text;

      if (is_excel)
        {
          part = lines[k];
          members[k].name = names[k];
        }
      members[k].contents = g_bytes_new_static (part, strlen (part));
    }
  archive = skein_zip_write (members, count, NULL);
  for (guint k = 0; k < count; k++)
    g_bytes_unref (members[k].contents);
  return import_into (archive, g_bytes_get_size (input) % 2 == 0 ? get_town () : NULL);
}
