/* Recognises a file, hands it to its reader, and sees to what all formats need afterwards. */

#include "config.h"

#include "formats/skein-importer.h"

#include "formats/skein-file.h"
#include "model/skein-limits.h"

#include <glib/gi18n-lib.h>

#define SNIFF_BYTES (1 << 20)

static char *
dup_declared_encoding (const char *data, gsize size)
{
  static GRegex *regex;
  g_autofree char *head = g_utf8_make_valid (data, MIN (size, 200));
  g_autoptr (GMatchInfo) match =
      skein_scan_match (&regex, "^\\s*<\\?xml[^>]*encoding=[\"'](?!utf)([-\\w]+)", head);

  return match != NULL ? g_match_info_fetch (match, 1) : NULL;
}

/* Kana, or the word for latitude, do not come about by chance from Western text. */
static gboolean
is_japanese (const char *data, gsize size)
{
  static GRegex *regex;
  g_autofree char *text = g_convert (data, size, "UTF-8", "CP932", NULL, NULL, NULL);
  g_autoptr (GMatchInfo) match = skein_scan_match (&regex, "[ぁ-ヶ]|緯度|\\p{Han}{3}", text);

  return match != NULL;
}

/* Legacy text hardly ever has a valid UTF-8 sequence, so many of them mean a few damaged bytes. */
static gboolean
is_mostly_utf8 (const char *data, gsize size)
{
  gsize n_valid = 0, n_stray = 0;

  for (const char *c = data, *end = data + size; c < end;)
    {
      gboolean is_valid = g_unichar_validate (g_utf8_get_char_validated (c, end - c));

      n_valid += is_valid && (guchar)*c >= 0x80;
      n_stray += !is_valid;
      c = is_valid ? g_utf8_next_char (c) : c + 1;
    }
  return n_valid > 2 * n_stray;
}

static char *
convert_legacy_text (SkeinImporter *importer, const char *data, gsize size, GError **error)
{
  g_autofree char *declared = dup_declared_encoding (data, size);
  const char *encoding = importer->options.encoding != NULL ? importer->options.encoding : declared;
  gboolean is_guess = encoding == NULL;
  char *text;

  if (is_guess && is_mostly_utf8 (data, size))
    {
      skein_importer_note (importer,
                           _ ("The text has bytes that are not UTF-8; they show as “�”."));
      return g_utf8_make_valid (data, size);
    }
  if (is_guess)
    encoding = is_japanese (data, size) ? "CP932" : "Windows-1252";
  text = g_convert (data, size, "UTF-8", encoding, NULL, NULL, NULL);
  if (text == NULL && is_guess)
    {
      encoding = "ISO-8859-1";
      text = g_convert (data, size, "UTF-8", encoding, NULL, NULL, NULL);
    }
  if (text == NULL)
    skein_importer_fail (importer, error, _ ("The text cannot be read as %s."), encoding);
  else if (is_guess)
    skein_importer_note (
        importer,
        _ ("The text is not Unicode and was read as %s. If names look wrong, give its encoding or save it as UTF-8."),
        encoding);
  return text;
}

static void
unify_line_ends (char *text)
{
  char *out = text;

  for (const char *c = text; *c != '\0'; c++)
    if (*c != '\r')
      *out++ = *c;
    else if (c[strspn (c, "\r") > 1 ? 2 : 1] != '\n')
      *out++ = '\n';
  *out = '\0';
}

static char *
dup_text (SkeinImporter *importer, GBytes *bytes, GError **error)
{
  g_autoptr (GBytes) decoded = skein_text_decode (bytes, importer->result->source_name, error);
  gsize size = 0;
  const char *data = decoded != NULL ? g_bytes_get_data (decoded, &size) : NULL;
  char *text;

  if (decoded == NULL)
    return NULL;
  /* DOS programs end a file with Ctrl+Z. */
  while (size > 0 && (data[size - 1] == '\x1a' || data[size - 1] == '\0'))
    size--;
  if (size == 0 || memchr (data, '\0', size) != NULL)
    {
      skein_importer_fail (
          importer, error, "%s",
          size == 0
              ? _ ("The file is empty.")
              : _ (
                  "It has zero bytes, so it is damaged, or a binary format that Skein does not import. If it is a spreadsheet, save it as CSV; of a Shapefile, choose the .shp."));
      return NULL;
    }
  text = g_utf8_validate_len (data, size, NULL) ? g_strndup (data, size)
                                                : convert_legacy_text (importer, data, size, error);
  if (text != NULL)
    unify_line_ends (text);
  return text;
}

static gboolean
read_json (SkeinImporter *importer, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, importer->result->source_name, error);
  g_autofree char *format = NULL;
  gboolean ok;

  if (json == NULL)
    return FALSE;
  format = skein_loose_dup_text (json, SKEIN_JSON_ROOT, "format");
  if (skein_scan_is_among (format, "skein skein-event"))
    ok = skein_read_skein_plan (importer, bytes, error);
  else if (skein_json_equals (json, skein_loose_member (json, SKEIN_JSON_ROOT, "fileType"), "Plan"))
    ok = skein_read_qgc_plan (importer, json, error);
  else
    ok = skein_read_ed269 (importer, json) || skein_read_geojson (importer, json, error);
  return ok && skein_json_finish (json, error);
}

static gboolean
is_openair (const char *text)
{
  static GRegex *regex;
  g_autofree char *head = g_utf8_make_valid (text, strnlen (text, SNIFF_BYTES));
  g_autoptr (GMatchInfo) match = skein_scan_match (
      &regex,
      "(?m)^[ \\t]*AC(?:[ \\t].*)?\\n(?:[ \\t]*(?:\\*.*)?\\n)*+[ \\t]*(?:A[A-Z]|S[PB]|V|DP)[ \\t]",
      head);

  return match != NULL;
}

gboolean
skein_read_text (SkeinImporter *importer, GBytes *bytes, GError **error)
{
  g_autofree char *text = dup_text (importer, bytes, error);
  const char *start = text != NULL ? text + strspn (text, " \t\n") : NULL;

  if (text == NULL)
    return FALSE;
  if (*start == '{' || g_str_has_prefix (start, "//") || g_str_has_prefix (start, "/*")
      || *start == '`'
      || (*start == '[' && strchr ("{]", start[1 + strspn (start + 1, " \t\n")]) != NULL))
    return read_json (importer, text, error);
  if (*start == '<')
    return skein_read_kml (importer, text, error);
  if (g_str_has_prefix (start, "QGC WPL"))
    return skein_read_wpl (importer, text, error);
  return is_openair (text) ? skein_read_openair (importer, text, error)
                           : skein_read_sites (importer, text, error);
}

static gboolean
starts_with (GBytes *bytes, const char *magic, gsize length)
{
  return g_bytes_get_size (bytes) >= length
         && memcmp (g_bytes_get_data (bytes, NULL), magic, length) == 0;
}

static gboolean
read_file (SkeinImporter *importer, GFile *file, GError **error)
{
  g_autoptr (GBytes) bytes = skein_file_read (file, importer->cancellable, error);

  if (bytes == NULL)
    return FALSE;
  if (starts_with (bytes, "PK\3\4", 4))
    return skein_read_zip (importer, bytes, error);
  if (starts_with (bytes, "SQLite format 3", 15))
    importer->result->format = "GeoPackage";
  else if (starts_with (bytes, "\0\0\x27\x0a", 4))
    importer->result->format = "Shapefile";
  else
    return skein_read_text (importer, bytes, error);
  if (g_file_peek_path (file) == NULL)
    return skein_importer_fail (importer, error,
                                _ ("A file of this kind must be on this computer."));
  return skein_read_gis (importer, g_file_peek_path (file), error);
}

/* A file of which nothing can be used is an error, with the reason for its first entry. */
static gboolean
check_anything_read (const SkeinImporter *importer, GError **error)
{
  const GPtrArray *entries = importer->result->entries;
  const SkeinImportEntry *first = entries->len > 0 ? entries->pdata[0] : NULL;

  for (guint k = 0; k < entries->len; k++)
    if (((SkeinImportEntry *)entries->pdata[k])->item != NULL)
      return TRUE;
  if (first == NULL)
    return skein_importer_fail (importer, error,
                                _ ("The file holds no zones, ports, operations or flights."));
  skein_importer_fail (importer, error, _ ("Nothing can be imported. %s: %s"), first->title,
                       (char *)first->remarks->pdata[0]);
  if (error != NULL && (importer->result->wants_start || importer->result->wants_epoch))
    {
      (*error)->domain = SKEIN_IMPORT_ERROR;
      (*error)->code = importer->result->wants_start ? SKEIN_IMPORT_ERROR_NEEDS_START
                                                     : SKEIN_IMPORT_ERROR_NEEDS_EPOCH;
    }
  return FALSE;
}

static void
review_port (const SkeinImporter *importer, SkeinImportEntry *entry)
{
  const SkeinAirspace *airspace = &importer->into->airspace;

  if (airspace->has_bounds && !importer->options.everywhere
      && !skein_bounds_contain (airspace->bounds, ((SkeinPort *)entry->item)->position, 0))
    /* Someone listed the ports of a table on purpose, and operations may name them. */
    skein_import_entry_remark (entry,
                               g_str_equal (importer->result->format, "CSV") ? SKEIN_IMPORT_TAKEN
                                                                             : SKEIN_IMPORT_SKIPPED,
                               _ ("It lies outside the airspace."));
}

static void
review (SkeinImporter *importer)
{
  SkeinImport *result = importer->result;
  gboolean has_ports = FALSE, has_zones = FALSE;

  for (guint k = 0; k < result->entries->len; k++)
    {
      SkeinImportEntry *entry = result->entries->pdata[k];
      const SkeinZone *zone = (const SkeinZone *)entry->item;

      if (entry->item != NULL && entry->item->kind == SKEIN_ITEM_PORT)
        review_port (importer, entry);
      has_ports |= entry->item != NULL && entry->item->kind == SKEIN_ITEM_PORT;
      if (entry->item == NULL || entry->item->kind != SKEIN_ITEM_ZONE)
        continue;
      has_zones = TRUE;
      if (importer->into->terrain == NULL
          && ((zone->floor.reference == SKEIN_LEVEL_AMSL && zone->floor.height_m > 0)
              || zone->ceiling.reference == SKEIN_LEVEL_AMSL))
        skein_importer_note (
            importer,
            _ ("Some limits are above sea level, and without terrain the scenario’s ground is at 0 m. Fetch terrain before planning."));
    }
  if (has_ports && has_zones && !g_str_equal (result->format, "QGroundControl"))
    skein_importer_note (
        importer,
        _ ("The file’s points became ports, where drones may land. If they only label its zones, leave out the kind “port”."));
  if (importer->into->epoch == NULL && result->epoch != NULL)
    skein_importer_note (importer, _ ("The scenario’s epoch is now %s."), result->epoch);
}

static void
clear_importer (SkeinImporter *importer)
{
  g_clear_pointer (&importer->result, skein_import_free);
  g_clear_pointer (&importer->epoch, g_date_time_unref);
  g_clear_pointer (&importer->geoid, skein_geoid_free);
  g_free (importer->first_projected);
  g_free (importer->first_swapped);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinImporter, clear_importer)

static guint64
count_vertices (const SkeinItem *item)
{
  const SkeinZone *zone = (const SkeinZone *)item;
  guint64 count = 0;

  for (guint k = 0; item->kind == SKEIN_ITEM_ZONE && k < zone->rings->len; k++)
    count += ((GArray *)zone->rings->pdata[k])->len;
  return count;
}

/* What is imported must make a document that can be opened again. */
static gboolean
check_limits (const SkeinImporter *importer, GError **error)
{
  g_autoptr (SkeinScenario) whole = skein_import_apply (importer->result, importer->into, NULL);
  gboolean fits = TRUE;
  guint64 n_vertices = 0;

  for (guint k = 0; k < whole->zones->len; k++)
    n_vertices += count_vertices (whole->zones->pdata[k]);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    fits &= whole->items[kind]->len <= SKEIN_MAX_ITEMS;
  return (fits && n_vertices <= SKEIN_MAX_VERTICES)
         || skein_importer_fail (
             importer, error,
             _ ("A scenario holds at most %u items of a kind and %u corners of zones. Give it an airspace with bounds, so that only what is near is taken."),
             SKEIN_MAX_ITEMS, SKEIN_MAX_VERTICES);
}

static double
find_highest_ground_m (const SkeinTerrain *terrain)
{
  double highest_m = terrain != NULL ? -INFINITY : INFINITY;

  for (guint k = 0; terrain != NULL && k < terrain->columns * terrain->rows; k++)
    highest_m = skein_max (highest_m, terrain->heights_m[k]);
  return highest_m;
}

SkeinImport *
skein_import_read (GFile *file,
                   const SkeinScenario *into,
                   const SkeinImportOptions *options,
                   GCancellable *cancellable,
                   GError **error)
{
  g_autoptr (SkeinScenario) blank = skein_scenario_new ();
  g_auto (SkeinImporter) importer = { g_new0 (SkeinImport, 1), into != NULL ? into : blank,
                                      .cancellable = cancellable };
  SkeinImport *result = importer.result;

  if (options != NULL)
    importer.options = *options;
  result->source_name = skein_file_dup_name (file);
  result->entries = g_ptr_array_new_with_free_func ((GDestroyNotify)skein_import_entry_free);
  result->notes = g_ptr_array_new_with_free_func (g_free);
  result->highest_ground_m = find_highest_ground_m (importer.into->terrain);
  importer.has_extent = skein_scenario_get_extent (importer.into, &importer.extent);
  if (importer.into->epoch != NULL && importer.options.epoch != NULL
      && !g_str_equal (importer.into->epoch, importer.options.epoch))
    skein_importer_note (&importer, _ ("The scenario keeps its own epoch, %s."),
                         importer.into->epoch);
  if (!skein_importer_set_epoch (
          &importer, importer.into->epoch != NULL ? importer.into->epoch : importer.options.epoch,
          error)
      || !read_file (&importer, file, error)
      || g_cancellable_set_error_if_cancelled (cancellable, error)
      || !skein_importer_check_positions (&importer, error)
      || !check_anything_read (&importer, error))
    return NULL;
  skein_importer_finish_zones (&importer);
  review (&importer);
  skein_importer_choose_ids (&importer);
  if (g_cancellable_set_error_if_cancelled (cancellable, error) || !check_limits (&importer, error))
    return NULL;
  return g_steal_pointer (&importer.result);
}

void
skein_import_free (SkeinImport *import)
{
  g_free (import->source_name);
  g_ptr_array_unref (import->entries);
  g_ptr_array_unref (import->notes);
  g_free (import->epoch);
  g_free (import);
}

GQuark
skein_import_error_quark (void)
{
  return g_quark_from_static_string ("skein-import-error");
}
