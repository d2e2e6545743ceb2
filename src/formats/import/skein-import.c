/* Runs an import, and is the place to start reading.
 *
 * Binary formats are recognised here, and text formats in -detect.c. The file's reader, in
 * readers/, adds what it finds through skein-import-context.h. Then come the steps that all formats
 * share: checking the coordinates (-context.c), repairing and cutting the zones (-cut.c), and
 * choosing ids (-ids.c). -result.c filters and applies the outcome. */

#include "config.h"

#include "formats/import/skein-import.h"

#include "base/skein-limits.h"
#include "formats/import/skein-import-context.h"
#include "formats/io/skein-file.h"
#include "formats/io/skein-zip.h"
#include "model/skein-layers.h"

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
read_bytes (SkeinImportContext *context, gpointer bytes, GError **error)
{
  gsize size;
  const void *data = g_bytes_get_data (bytes, &size);

  if (!skein_import_context_check_binary (context, data, size, error))
    return FALSE;
  if (skein_is_osm_pbf (data, size))
    return skein_read_osm_pbf (context, bytes, error);
  if (find_gis_format (data, size) != NULL)
    return skein_import_context_fail (context, error,
                                      _ ("A file of this kind must be on this computer."));
  return skein_is_zip (data, size) ? skein_read_zip (context, bytes, error)
                                   : skein_read_text (context, bytes, error);
}

/* In a sandbox, the file that the user chose is the only one in sight. */
static gboolean
has_shapefile_index (const char *path)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *stem = g_strndup (path, dot != NULL ? (gsize)(dot - path) : strlen (path));
  g_autofree char *lower = g_strconcat (stem, ".shx", NULL),
                  *upper = g_strconcat (stem, ".SHX", NULL);

  return g_file_test (lower, G_FILE_TEST_EXISTS) || g_file_test (upper, G_FILE_TEST_EXISTS);
}

static gboolean
read_file (SkeinImportContext *context, gpointer file, GError **error)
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
  if (!skein_import_context_check_binary (context, head, size, error))
    return FALSE;
  context->result->format = find_gis_format (head, size);

  if (path != NULL && g_strcmp0 (context->result->format, "Shapefile") == 0
      && !has_shapefile_index (path))
    return skein_import_context_fail (
        context, error,
        _ ("A Shapefile needs its .shx, .dbf and .prj files beside it, and Skein finds no .shx or may not open it. Put them all in a ZIP archive, and import that."));
  if (context->result->format != NULL)
    return skein_read_gis (context, path, error);
  bytes = skein_file_read (file, context->cancellable, error);
  return bytes != NULL && read_bytes (context, bytes, error);
}

/* A file of which nothing can be used is an error, with the reason for its first entry. */
static gboolean
check_anything_read (const SkeinImportContext *context, GError **error)
{
  const GPtrArray *entries = context->result->entries;
  const SkeinImportEntry *first = entries->len > 0 ? entries->pdata[0] : NULL;

  for (guint k = 0; k < entries->len; k++)
    if (((SkeinImportEntry *)entries->pdata[k])->item != NULL)
      return TRUE;
  if (first == NULL)
    return skein_import_context_fail (context, error,
                                      _ ("The file holds no zones, ports, operations or flights."));
  skein_import_context_fail (context, error, _ ("Nothing can be imported. %s: %s"), first->title,
                             (char *)first->remarks->pdata[0]);
  if (error != NULL && (context->result->wants_start || context->result->wants_epoch))
    {
      (*error)->domain = SKEIN_IMPORT_ERROR;
      (*error)->code = context->result->wants_start ? SKEIN_IMPORT_ERROR_NEEDS_START
                                                    : SKEIN_IMPORT_ERROR_NEEDS_EPOCH;
    }
  return FALSE;
}

static void
review_port (const SkeinImportContext *context, SkeinImportEntry *entry)
{
  const SkeinAirspace *airspace = &context->into->airspace;

  if (airspace->has_bounds && !context->options.everywhere
      && !skein_bounds_contain (airspace->bounds, ((SkeinPort *)entry->item)->position, 0))
    /* Someone listed the ports of a table on purpose, and operations may name them. */
    skein_import_entry_remark (entry,
                               context->form->is_table ? SKEIN_IMPORT_TAKEN : SKEIN_IMPORT_SKIPPED,
                               _ ("It lies outside the airspace."));
}

/* Adds what can be said only once the whole file is read. */
static void
review (SkeinImportContext *context)
{
  SkeinImport *result = context->result;

  for (guint k = 0; k < result->entries->len; k++)
    {
      SkeinImportEntry *entry = result->entries->pdata[k];
      const SkeinZone *zone = (const SkeinZone *)entry->item;

      if (entry->item != NULL && entry->item->kind == SKEIN_ITEM_PORT)
        review_port (context, entry);

      if (entry->item == NULL || entry->item->kind != SKEIN_ITEM_ZONE)
        continue;
      if (context->into->terrain == NULL
          && ((zone->floor.reference == SKEIN_LEVEL_AMSL && zone->floor.height_m > 0)
              || zone->ceiling.reference == SKEIN_LEVEL_AMSL))
        skein_import_context_note (
            context,
            _ ("Some limits are above sea level, and without terrain the scenario’s ground is at 0 m. Fetch terrain before planning."));
    }
  if (context->has_zones)
    skein_import_context_note_attributes (context);
  if (context->into->epoch == NULL && result->epoch != NULL)
    skein_import_context_note (context, _ ("The scenario’s epoch is now %s."), result->epoch);
}

static void
clear_context (SkeinImportContext *context)
{
  g_clear_pointer (&context->result, skein_import_free);
  g_clear_pointer (&context->epoch, g_date_time_unref);
  g_clear_pointer (&context->geoid, skein_geoid_free);
  skein_import_context_set_system (context, NULL, NULL);
  g_clear_pointer (&context->attributes, g_hash_table_unref);
  g_clear_pointer (&context->choices, g_array_unref);
  g_ptr_array_unref (context->bare_points);
  if (context->form != context->options.form)
    skein_import_form_free (context->form);
  g_free (context->first_projected);
  g_free (context->first_swapped);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinImportContext, clear_context)

static guint64
count_corners (const SkeinItem *item)
{
  return item->kind == SKEIN_ITEM_ZONE
             ? skein_polygon_count_corners (((const SkeinZone *)item)->rings)
             : 0;
}

/* What is imported must make a document that can be opened again. */
static void
check_scenario_limits (SkeinImportContext *context)
{
  const GPtrArray *entries = context->result->entries, *zones = context->into->zones;
  guint n_items[SKEIN_N_ITEM_KINDS];
  guint64 n_corners = 0;

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    n_items[kind] = context->into->items[kind]->len;
  for (guint k = 0; k < zones->len; k++)
    n_corners += count_corners (zones->pdata[k]);
  for (guint k = 0; k < entries->len; k++)
    {
      const SkeinItem *item = ((SkeinImportEntry *)entries->pdata[k])->item;

      if (item == NULL)
        continue;
      n_corners += count_corners (item);
      if (++n_items[item->kind] > SKEIN_MAX_ITEMS || n_corners > SKEIN_MAX_VERTICES)
        context->excess = SKEIN_EXCESS_SCENARIO;
    }
}

/* With the layer that they will be in, the items of a large file need not be copied to be added. */
static void
foresee_layer (SkeinImportContext *context)
{
  g_autoptr (SkeinScenario) trial = skein_scenario_copy (context->into);
  g_autofree char *source = g_path_get_basename (context->result->source_name);
  const SkeinImportLayer *layer = skein_layers_add (trial, source);

  for (guint k = 0; k < context->result->entries->len; k++)
    {
      SkeinItem *item = ((SkeinImportEntry *)context->result->entries->pdata[k])->item;

      if (item != NULL)
        item->layer = g_strdup (layer->id);
    }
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
run_import (gboolean (*read) (SkeinImportContext *, gpointer, GError **),
            gpointer source,
            const char *source_name,
            const SkeinScenario *into,
            const SkeinImportOptions *options,
            GCancellable *cancellable,
            GError **error)
{
  g_autoptr (SkeinScenario) blank = skein_scenario_new ();
  g_auto (SkeinImportContext) context = { .result = g_new0 (SkeinImport, 1),
                                          .into = into != NULL ? into : blank,
                                          .cancellable = cancellable };
  SkeinImport *result = context.result;

  if (options != NULL)
    context.options = *options;
  context.form = context.options.form != NULL ? context.options.form : skein_import_form_new ();
  context.bare_points = g_ptr_array_new ();
  result->source_name = g_strdup (source_name);
  result->entries = g_ptr_array_new_with_free_func ((GDestroyNotify)skein_import_entry_free);
  result->notes = g_ptr_array_new_with_free_func (g_free);
  result->warnings = g_ptr_array_new_with_free_func (g_free);
  result->highest_ground_m = find_highest_ground_m (context.into->terrain);
  context.has_extent = skein_scenario_get_extent (context.into, &context.extent);
  if (context.into->epoch != NULL && context.options.epoch != NULL
      && !g_str_equal (context.into->epoch, context.options.epoch))
    skein_import_context_note (&context, _ ("The scenario keeps its own epoch, %s."),
                               context.into->epoch);
  if (!skein_import_context_set_epoch (
          &context, context.into->epoch != NULL ? context.into->epoch : context.options.epoch,
          error)
      || !skein_import_context_read_choices (&context, error) || !read (&context, source, error)
      || !skein_import_context_check (&context, error)
      || !skein_import_context_check_choices (&context, error)
      || !skein_import_context_check_positions (&context, error))
    return NULL;
  skein_import_context_review_points (&context);
  if (!check_anything_read (&context, error))
    return NULL;
  skein_import_context_finish_zones (&context);
  if (!skein_import_context_check (&context, error))
    return NULL;
  review (&context);
  skein_import_context_choose_ids (&context);
  check_scenario_limits (&context);
  foresee_layer (&context);
  return skein_import_context_check (&context, error) ? g_steal_pointer (&context.result) : NULL;
}

SkeinImport *
skein_import_read (GFile *file,
                   const SkeinScenario *into,
                   const SkeinImportOptions *options,
                   GCancellable *cancellable,
                   GError **error)
{
  g_autofree char *name = NULL;

  g_return_val_if_fail (G_IS_FILE (file), NULL);

  name = skein_file_dup_name (file);
  return run_import (read_file, file, name, into, options, cancellable, error);
}

SkeinImport *
skein_import_parse (GBytes *bytes,
                    const char *source_name,
                    const SkeinScenario *into,
                    const SkeinImportOptions *options,
                    GError **error)
{
  g_return_val_if_fail (bytes != NULL && source_name != NULL, NULL);

  return run_import (read_bytes, bytes, source_name, into, options, NULL, error);
}

void
skein_import_free (SkeinImport *import)
{
  g_free (import->source_name);
  g_ptr_array_unref (import->entries);
  g_ptr_array_unref (import->notes);
  g_ptr_array_unref (import->warnings);
  g_free (import->epoch);
  g_free (import);
}
