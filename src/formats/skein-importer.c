#include "config.h"

#include "formats/skein-importer.h"

#include "formats/skein-document.h"
#include "formats/skein-json-writer.h"

#include <glib/gi18n-lib.h>

#define NEAR_DEG 3.0

static const char *const item_kinds[] = { "port", "zone", "operation", "traffic" };

SkeinFeature
skein_feature_init (char *place)
{
  return (SkeinFeature){ .place = place,
                         .floor = { NAN },
                         .ceiling = { NAN },
                         .repairs = g_ptr_array_new_with_free_func (g_free),
                         .remarks = g_ptr_array_new_with_free_func (g_free) };
}

void
skein_feature_clear (SkeinFeature *feature)
{
  g_free (feature->place);
  g_free (feature->id);
  g_free (feature->name);
  g_free (feature->kind);
  g_free (feature->country);
  g_free (feature->problem);
  g_clear_pointer (&feature->active, g_array_unref);
  g_clear_pointer (&feature->repairs, g_ptr_array_unref);
  g_clear_pointer (&feature->remarks, g_ptr_array_unref);
  *feature = (SkeinFeature){ NULL };
}

static void
add_once (GPtrArray *sentences, const char *sentence)
{
  if (!g_ptr_array_find_with_equal_func (sentences, sentence, g_str_equal, NULL))
    g_ptr_array_add (sentences, g_strdup (sentence));
}

void
skein_feature_remark (SkeinFeature *feature, SkeinImportOutcome outcome, const char *format, ...)
{
  g_autofree char *sentence = NULL;
  va_list arguments;

  va_start (arguments, format);
  sentence = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (outcome != SKEIN_IMPORT_SKIPPED)
    add_once (outcome == SKEIN_IMPORT_REPAIRED ? feature->repairs : feature->remarks, sentence);
  else if (feature->problem == NULL)
    feature->problem = g_steal_pointer (&sentence);
}

void
skein_import_entry_remark (SkeinImportEntry *entry, SkeinImportOutcome outcome, const char *remark)
{
  if (outcome == SKEIN_IMPORT_SKIPPED)
    {
      g_clear_pointer (&entry->item, skein_item_unref);
      g_ptr_array_set_size (entry->remarks, 0);
      entry->n_repairs = 0;
    }
  entry->outcome = MAX (entry->outcome, outcome);
  g_ptr_array_insert (entry->remarks,
                      outcome == SKEIN_IMPORT_REPAIRED ? entry->n_repairs++ : entry->remarks->len,
                      g_strdup (remark));
}

static gpointer
copy_sentence (gconstpointer sentence, gpointer unused)
{
  return g_strdup (sentence);
}

SkeinImportEntry *
skein_import_entry_copy (const SkeinImportEntry *entry)
{
  SkeinImportEntry *copy = g_memdup2 (entry, sizeof *entry);

  copy->item = entry->item != NULL ? skein_item_copy (entry->item) : NULL;
  copy->title = g_strdup (entry->title);
  copy->kind = g_strdup (entry->kind);
  copy->remarks = g_ptr_array_copy (entry->remarks, copy_sentence, NULL);
  return copy;
}

void
skein_import_entry_free (SkeinImportEntry *entry)
{
  g_clear_pointer (&entry->item, skein_item_unref);
  g_free (entry->title);
  g_free (entry->kind);
  g_ptr_array_unref (entry->remarks);
  g_free (entry);
}

void
skein_importer_note (SkeinImporter *importer, const char *format, ...)
{
  g_autofree char *sentence = NULL;
  va_list arguments;

  va_start (arguments, format);
  sentence = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  add_once (importer->result->notes, sentence);
}

gboolean
skein_importer_fail (const SkeinImporter *importer, GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_prefixed_error (
      error, g_error_new_valist (SKEIN_ERROR, SKEIN_ERROR_INVALID, format, arguments),
      "%s: ", importer->result->source_name);
  va_end (arguments);
  return FALSE;
}

static void
keep_example (char **example, const SkeinFeature *feature, double x, double y)
{
  char lon[SKEIN_NUMBER_SIZE], lat[SKEIN_NUMBER_SIZE];

  if (*example == NULL)
    *example = g_strdup_printf (_ ("%s has longitude %s and latitude %s"), feature->place,
                                skein_number_format (lon, x), skein_number_format (lat, y));
}

SkeinLonLat
skein_importer_position (SkeinImporter *importer, SkeinFeature *feature, double x, double y)
{
  SkeinLonLat position;

  if (importer->transform != NULL)
    {
      PJ_XY degrees = proj_trans (importer->transform, PJ_FWD, proj_coord (x, y, 0, 0)).xy;

      x = degrees.x;
      y = degrees.y;
    }
  if (!isfinite (x) || !isfinite (y))
    {
      skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED,
                            _ ("A coordinate is missing or cannot be read."));
      return (SkeinLonLat){ 0, 0 };
    }
  importer->n_positions++;
  if (fabs (x) > 360 || fabs (y) > 90)
    {
      gboolean fits_swapped = fabs (x) <= 90 && fabs (y) <= 180;

      ++*(fits_swapped ? &importer->n_swapped : &importer->n_projected);
      keep_example (fits_swapped ? &importer->first_swapped : &importer->first_projected, feature,
                    x, y);
      skein_feature_remark (
          feature, SKEIN_IMPORT_SKIPPED, "%s",
          fits_swapped ? _ ("Its latitude is beyond 90°; longitude and latitude may be swapped.")
                       : _ ("Its coordinates are not degrees of longitude and latitude."));
      return (SkeinLonLat){ 0, 0 };
    }
  position = (SkeinLonLat){ fabs (x) > 180 ? skein_lon_wrap (x) : x, y };
  importer->n_polar += y < -64 || y > 82;
  if (importer->has_extent)
    {
      importer->n_near += skein_bounds_contain (importer->extent, position, NEAR_DEG);
      importer->n_near_if_swapped +=
          skein_bounds_contain (importer->extent, (SkeinLonLat){ y, x }, NEAR_DEG);
    }
  return position;
}

gboolean
skein_importer_check_positions (const SkeinImporter *importer, GError **error)
{
  if (importer->n_projected * 2 > importer->n_positions)
    return skein_importer_fail (
        importer, error,
        _ ("%s. These are projected coordinates, such as metres in a national grid, not degrees. Convert them to WGS 84 longitude and latitude."),
        importer->first_projected);
  if (importer->n_swapped * (importer->n_swapped > 2 ? 5 : 2) > importer->n_positions
      && importer->n_near == 0)
    return skein_importer_fail (
        importer, error,
        _ ("%s. No latitude is beyond 90°, so longitude and latitude are evidently swapped."),
        importer->first_swapped);
  if (importer->options.everywhere || importer->n_near > 0)
    return TRUE;
  if (importer->n_near_if_swapped * 2 > importer->n_positions)
    return skein_importer_fail (
        importer, error,
        _ ("Longitude and latitude are evidently swapped: nothing in the file is near the scenario, but the other way round it would be."));
  if (importer->n_positions > 0 && importer->n_polar == importer->n_positions)
    return skein_importer_fail (
        importer, error,
        _ ("Longitude and latitude are evidently swapped: all in the file lies near a pole. If that is right, import it into a scenario that lies there."));
  return TRUE;
}

static char *
dup_zone_extra (const SkeinFeature *feature)
{
  SkeinJsonWriter *writer = skein_json_writer_new ();
  g_autoptr (GBytes) members = NULL;
  gsize size;

  skein_json_put_string (writer, "kind", feature->kind);
  skein_json_put_string (writer, "country", feature->country);
  members = skein_json_writer_finish (writer);
  size = g_bytes_get_size (members) - strlen ("\n");
  return size > 0 ? g_strndup (g_bytes_get_data (members, NULL), size) : NULL;
}

SkeinImportEntry *
skein_importer_add (SkeinImporter *importer, SkeinFeature *feature, gpointer item)
{
  SkeinImportEntry *entry = g_new0 (SkeinImportEntry, 1);
  const char *title = feature->name != NULL ? feature->name : feature->id;
  SkeinItemKind kind = item != NULL ? ((SkeinItem *)item)->kind : SKEIN_ITEM_ZONE;

  entry->outcome = feature->repairs->len > 0 ? SKEIN_IMPORT_REPAIRED : SKEIN_IMPORT_TAKEN;
  entry->item = item;
  entry->title = g_strdup (title != NULL ? title : feature->place);
  entry->kind = g_strdup (kind == SKEIN_ITEM_ZONE && feature->kind != NULL ? feature->kind
                                                                           : item_kinds[kind]);
  entry->remarks = g_ptr_array_copy (feature->repairs, copy_sentence, NULL);
  entry->n_repairs = feature->repairs->len;
  g_ptr_array_extend (entry->remarks, feature->remarks, copy_sentence, NULL);
  g_ptr_array_add (importer->result->entries, entry);
  if (feature->problem != NULL)
    {
      skein_import_entry_remark (entry, SKEIN_IMPORT_SKIPPED, feature->problem);
      g_clear_pointer (&feature->problem, g_free);
      if (title != NULL)
        {
          g_free (entry->title);
          entry->title = g_strdup_printf ("%s (%s)", title, feature->place);
        }
    }
  if (entry->item != NULL)
    {
      entry->item->id = g_strdup (feature->id != NULL ? feature->id : feature->name);
      entry->item->name = g_strdup (feature->name);
      entry->item->extra = kind == SKEIN_ITEM_ZONE ? dup_zone_extra (feature) : NULL;
    }
  return entry;
}

void
skein_importer_skip (SkeinImporter *importer, SkeinFeature *feature, const char *reason)
{
  skein_feature_remark (feature, SKEIN_IMPORT_SKIPPED, "%s", reason);
  skein_importer_add (importer, feature, NULL);
}

/* All that a file would say of @item, but for its id and unknown members. */
static GBytes *
describe (const SkeinItem *item)
{
  g_autoptr (SkeinEvent) holder = skein_event_new (0);
  SkeinItem *copy = skein_item_copy (item);

  g_clear_pointer (&copy->id, g_free);
  g_clear_pointer (&copy->extra, g_free);
  g_ptr_array_add (holder->items[item->kind], copy);
  return skein_event_serialize (holder);
}

static gboolean
are_alike (const SkeinItem *a, const SkeinItem *b)
{
  g_autoptr (GBytes) first = describe (a), second = describe (b);

  return g_bytes_equal (first, second);
}

typedef struct
{
  GHashTable *old;     /* id to item of the scenario */
  GHashTable *chosen;  /* the ids given to entries */
  GHashTable *numbers; /* an id that was wanted to the last number put after it */
} Ids;

static void
choose_id (Ids *ids, SkeinImportEntry *entry)
{
  SkeinItem *item = entry->item;
  gboolean is_given = item->id != NULL, is_name = g_strcmp0 (item->id, item->name) == 0,
           met_old = FALSE;
  const char *wanted = is_given ? item->id : item_kinds[item->kind];
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (ids->numbers, wanted));
  g_autofree char *id = NULL;
  const SkeinItem *old;

  do
    {
      g_free (id);
      id =
          ++number == 1 && is_given ? g_strdup (wanted) : g_strdup_printf ("%s-%u", wanted, number);
      old = g_hash_table_lookup (ids->old, id);
      met_old |= old != NULL;
    }
  while (g_hash_table_contains (ids->chosen, id) || (old != NULL && !are_alike (old, item)));
  g_hash_table_insert (ids->numbers, g_strdup (wanted), GUINT_TO_POINTER (number));
  g_hash_table_add (ids->chosen, g_strdup (id));
  g_free (item->id);
  item->id = g_steal_pointer (&id);

  if (old != NULL)
    skein_import_entry_remark (entry, SKEIN_IMPORT_SKIPPED, _ ("It is in the scenario already."));
  /* The parts of one zone share its id and places share names, which is nothing to remark on. */
  else if (is_given && number > 1 && (met_old || (item->kind != SKEIN_ITEM_ZONE && !is_name)))
    skein_import_entry_remark (entry, SKEIN_IMPORT_REPAIRED,
                               _ ("Its id was in use, so a number was added."));
}

static void
choose_ids_among (SkeinImporter *importer, SkeinItemKind first, SkeinItemKind last)
{
  g_autoptr (GHashTable) old = skein_scenario_map_ids (importer->into, first);
  g_autoptr (GHashTable) chosen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) numbers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint k = 0; k < importer->into->items[last]->len; k++)
    {
      SkeinItem *item = importer->into->items[last]->pdata[k];

      g_hash_table_insert (old, item->id, item);
    }
  for (guint k = 0; k < importer->result->entries->len; k++)
    {
      SkeinImportEntry *entry = importer->result->entries->pdata[k];

      if (entry->item != NULL && entry->item->kind >= first && entry->item->kind <= last)
        choose_id (&(Ids){ old, chosen, numbers }, entry);
    }
}

void
skein_importer_choose_ids (SkeinImporter *importer)
{
  choose_ids_among (importer, SKEIN_ITEM_PORT, SKEIN_ITEM_PORT);
  choose_ids_among (importer, SKEIN_ITEM_ZONE, SKEIN_ITEM_ZONE);
  choose_ids_among (importer, SKEIN_ITEM_OPERATION, SKEIN_ITEM_TRAFFIC);
}
