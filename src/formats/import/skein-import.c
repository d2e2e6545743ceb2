/* Recognises a file, hands it to its reader, and sees to what all formats need afterwards. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

#define MAGIC_BYTES 15

/* The format of a file that GDAL reads by its path, and so need not be in memory; or NULL. */
static const char *
find_gis_format (const void *head, gsize size)
{
  if (size < MAGIC_BYTES)
    return NULL;
  if (memcmp (head, "SQLite format 3", MAGIC_BYTES) == 0)
    return "GeoPackage";
  return memcmp (head, "\0\0\x27\x0a", 4) == 0 ? "Shapefile" : NULL;
}

static gboolean
read_bytes (SkeinImporter *importer, gpointer bytes, GError **error)
{
  gsize size;
  const void *data = g_bytes_get_data (bytes, &size);

  if (find_gis_format (data, size) != NULL)
    return skein_importer_fail (importer, error,
                                _ ("A file of this kind must be on this computer."));
  return skein_is_zip (data, size) ? skein_read_zip (importer, bytes, error)
                                   : skein_read_text (importer, bytes, error);
}

static gboolean
read_file (SkeinImporter *importer, gpointer file, GError **error)
{
  const char *path = g_file_peek_path (file);
  g_autoptr (GFileInputStream) stream = path != NULL && g_file_test (path, G_FILE_TEST_IS_REGULAR)
                                            ? g_file_read (file, NULL, NULL)
                                            : NULL;
  g_autoptr (GBytes) bytes = NULL;
  char head[MAGIC_BYTES];
  gsize size = 0;

  if (stream != NULL)
    g_input_stream_read_all (G_INPUT_STREAM (stream), head, sizeof head, &size, NULL, NULL);
  importer->result->format = find_gis_format (head, size);
  if (importer->result->format != NULL)
    return skein_read_gis (importer, path, error);
  bytes = skein_file_read (file, importer->cancellable, error);
  return bytes != NULL && read_bytes (importer, bytes, error);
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

/* What is imported must make a document that can be opened again. */
static void
weigh_whole (SkeinImporter *importer)
{
  g_autoptr (SkeinScenario) whole = skein_import_apply (importer->result, importer->into, NULL);
  guint64 n_corners = 0;
  guint n_items = 0;

  for (guint k = 0; k < whole->zones->len; k++)
    n_corners += skein_polygon_count_corners (((SkeinZone *)whole->zones->pdata[k])->rings);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    n_items = MAX (n_items, whole->items[kind]->len);
  if (n_items > SKEIN_MAX_ITEMS || n_corners > SKEIN_MAX_VERTICES)
    importer->excess = SKEIN_EXCESS_SCENARIO;
}

static double
find_highest_ground_m (const SkeinTerrain *terrain)
{
  double highest_m = terrain != NULL ? -INFINITY : INFINITY;

  for (guint k = 0; terrain != NULL && k < terrain->columns * terrain->rows; k++)
    highest_m = skein_max (highest_m, terrain->heights_m[k]);
  return highest_m;
}

static SkeinImport *
run_import (gboolean (*read) (SkeinImporter *, gpointer, GError **),
            gpointer source,
            const char *source_name,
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
  result->source_name = g_strdup (source_name);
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
      || !read (&importer, source, error) || !skein_importer_check (&importer, error)
      || !skein_importer_check_positions (&importer, error)
      || !check_anything_read (&importer, error))
    return NULL;
  skein_importer_finish_zones (&importer);
  if (!skein_importer_check (&importer, error))
    return NULL;
  review (&importer);
  skein_importer_choose_ids (&importer);
  weigh_whole (&importer);
  return skein_importer_check (&importer, error) ? g_steal_pointer (&importer.result) : NULL;
}

SkeinImport *
skein_import_read (GFile *file,
                   const SkeinScenario *into,
                   const SkeinImportOptions *options,
                   GCancellable *cancellable,
                   GError **error)
{
  g_autofree char *name = skein_file_dup_name (file);

  return run_import (read_file, file, name, into, options, cancellable, error);
}

SkeinImport *
skein_import_parse (GBytes *bytes,
                    const char *source_name,
                    const SkeinScenario *into,
                    const SkeinImportOptions *options,
                    GError **error)
{
  return run_import (read_bytes, bytes, source_name, into, options, NULL, error);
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
