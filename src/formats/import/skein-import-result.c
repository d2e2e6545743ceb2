/* Filters, applies and sums up what was read. None of it changes the import, so a dialog can try
 * one filter after another without reading the file again. */

#include "config.h"

#include "formats/import/skein-import.h"

#include "model/skein-calendar.h"
#include "model/skein-layers.h"

#include <glib/gi18n-lib.h>

gboolean
skein_import_entry_has_kind (const SkeinImportEntry *entry, const char *kind)
{
  for (guint k = 0; entry->folders != NULL && entry->folders[k] != NULL; k++)
    if (g_ascii_strcasecmp (entry->folders[k], kind) == 0)
      return TRUE;
  return g_ascii_strcasecmp (entry->kind, kind) == 0;
}

static gboolean
is_listed (const char *const *kinds, const SkeinImportEntry *entry)
{
  for (; *kinds != NULL; kinds++)
    if (skein_import_entry_has_kind (entry, *kinds))
      return TRUE;
  return FALSE;
}

/* The least height of the floor above any ground in the scenario. */
static double
get_lowest_floor_m (const SkeinImport *import, const SkeinItem *item)
{
  const SkeinLevel *floor = &((const SkeinZone *)item)->floor;

  if (item->kind != SKEIN_ITEM_ZONE || floor->reference == SKEIN_LEVEL_NONE)
    return 0;
  return floor->height_m - (floor->reference == SKEIN_LEVEL_AMSL ? import->highest_ground_m : 0);
}

/* NULL if @filter lets the entry through. */
static const char *
find_exclusion (const SkeinImport *import,
                const SkeinImportEntry *entry,
                const SkeinImportFilter *filter)
{
  if (filter == NULL || entry->item == NULL)
    return NULL;
  if ((filter->only_kinds != NULL && !is_listed (filter->only_kinds, entry))
      || (filter->without_kinds != NULL && is_listed (filter->without_kinds, entry)))
    return _ ("Its kind was left out.");
  if (filter->max_floor_m > 0 && get_lowest_floor_m (import, entry->item) > filter->max_floor_m)
    return _ ("Its floor is above the chosen height.");
  return NULL;
}

gboolean
skein_import_selects (const SkeinImport *import,
                      const SkeinImportEntry *entry,
                      const SkeinImportFilter *filter)
{
  g_return_val_if_fail (import != NULL && entry != NULL, FALSE);

  return entry->item != NULL && find_exclusion (import, entry, filter) == NULL;
}

static SkeinItem *
ref_in_layer (const SkeinItem *item, const char *layer)
{
  SkeinItem *copy;

  if (g_strcmp0 (item->layer, layer) == 0)
    return skein_item_ref (item);
  copy = skein_item_copy (item);
  g_free (copy->layer);
  copy->layer = g_strdup (layer);
  return copy;
}

SkeinScenario *
skein_import_apply (const SkeinImport *import,
                    const SkeinScenario *into,
                    const SkeinImportFilter *filter)
{
  SkeinScenario *scenario = into != NULL ? skein_scenario_copy (into) : skein_scenario_new ();
  g_autofree char *source = g_path_get_basename (import->source_name);
  const SkeinImportLayer *layer = NULL;

  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      if (!skein_import_selects (import, entry, filter))
        continue;
      if (layer == NULL)
        layer = skein_layers_add (scenario, source);
      skein_scenario_add (scenario, ref_in_layer (entry->item, layer->id));
      if (scenario->flights->len > 0)
        scenario->plan_outdated = TRUE;
    }
  /* This cannot fail, since the epoch has been read once and no times have to move. */
  if (scenario->epoch == NULL && import->epoch != NULL)
    skein_scenario_set_epoch (scenario, import->epoch, NULL);
  skein_calendar_cover_departures (scenario);
  return scenario;
}

static void
clear_group (gpointer data)
{
  SkeinImportGroup *group = data;

  g_free (group->remark);
  g_ptr_array_unref (group->titles);
  g_ptr_array_unref (group->remarks);
}

/* @remark without its numbers and what it quotes, in the marks of any language. */
static char *
dup_pattern (const char *remark)
{
  static GRegex *regex;

  if (g_once_init_enter (&regex))
    g_once_init_leave (
        &regex, g_regex_new ("“.*?”|„.*?[“”]|«.*?»|「.*?」|[0-9]+", G_REGEX_DOTALL, 0, NULL));
  return g_regex_replace_literal (regex, remark, -1, 0, "", 0, NULL);
}

/* @places maps each remark, and its pattern, to one more than the index of its group. */
static SkeinImportGroup *
find_group (GArray *groups, GHashTable *places, SkeinImportOutcome outcome, const char *remark)
{
  guint place = GPOINTER_TO_UINT (g_hash_table_lookup (places, remark));
  char *pattern;

  if (place > 0)
    return &g_array_index (groups, SkeinImportGroup, place - 1);
  pattern = dup_pattern (remark);
  place = GPOINTER_TO_UINT (g_hash_table_lookup (places, pattern));
  if (place > 0)
    g_array_index (groups, SkeinImportGroup, place - 1).is_varied = TRUE;
  else
    {
      SkeinImportGroup group = { .outcome = outcome,
                                 .remark = g_strdup (remark),
                                 .titles = g_ptr_array_new (),
                                 .remarks = g_ptr_array_new () };

      place = g_array_append_val (groups, group)->len;
    }
  g_hash_table_insert (places, pattern, GUINT_TO_POINTER (place));
  g_hash_table_insert (places, g_strdup (remark), GUINT_TO_POINTER (place));
  return &g_array_index (groups, SkeinImportGroup, place - 1);
}

static void
add_to_group (GArray *groups,
              GHashTable *places,
              SkeinImportOutcome outcome,
              const char *remark,
              const SkeinImportEntry *entry)
{
  SkeinImportGroup *group = find_group (groups, places, outcome, remark);

  /* An entry with several like remarks counts once. */
  if (group->titles->len > 0 && group->titles->pdata[group->titles->len - 1] == entry->title)
    return;
  g_ptr_array_add (group->titles, entry->title);
  g_ptr_array_add (group->remarks, (char *)remark);
}

static int
compare_outcomes (gconstpointer a, gconstpointer b)
{
  return (int)((const SkeinImportGroup *)a)->outcome - (int)((const SkeinImportGroup *)b)->outcome;
}

GArray *
skein_import_group_remarks (const SkeinImport *import, const SkeinImportFilter *filter)
{
  GArray *groups = g_array_new (FALSE, FALSE, sizeof (SkeinImportGroup));
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) skipped = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  g_array_set_clear_func (groups, clear_group);
  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];
      const char *exclusion = find_exclusion (import, entry, filter);

      if (exclusion != NULL)
        add_to_group (groups, skipped, SKEIN_IMPORT_SKIPPED, exclusion, entry);
      for (guint n = 0; exclusion == NULL && n < entry->remarks->len; n++)
        add_to_group (groups, entry->item != NULL ? taken : skipped,
                      entry->item != NULL && n >= entry->n_repairs ? SKEIN_IMPORT_TAKEN
                                                                   : entry->outcome,
                      entry->remarks->pdata[n], entry);
    }
  g_array_sort (groups, compare_outcomes);
  return groups;
}

SkeinImportCounts
skein_import_count (const SkeinImport *import, const SkeinImportFilter *filter)
{
  SkeinImportCounts counts = { .taken = { 0 } };

  g_return_val_if_fail (import != NULL, counts);

  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      if (!skein_import_selects (import, entry, filter))
        counts.skipped++;
      else
        {
          counts.taken[entry->item->kind]++;
          if (entry->outcome == SKEIN_IMPORT_REPAIRED)
            counts.repaired++;
        }
    }
  return counts;
}

static char *
list_taken (const guint *n)
{
  const char *formats[] = {
    g_dngettext (GETTEXT_PACKAGE, "%u port", "%u ports", n[SKEIN_ITEM_PORT]),
    g_dngettext (GETTEXT_PACKAGE, "%u zone", "%u zones", n[SKEIN_ITEM_ZONE]),
    g_dngettext (GETTEXT_PACKAGE, "%u operation", "%u operations", n[SKEIN_ITEM_OPERATION]),
    g_dngettext (GETTEXT_PACKAGE, "%u aircraft as traffic", "%u aircraft as traffic",
                 n[SKEIN_ITEM_TRAFFIC]),
  };
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    if (n[kind] > 0)
      g_string_append_printf (g_string_append (list, list->len > 0 ? ", " : ""), formats[kind],
                              n[kind]);
  return g_strdup (list->len > 0 ? list->str : _ ("nothing"));
}

char *
skein_import_dup_summary (const SkeinImport *import, const SkeinImportFilter *filter)
{
  SkeinImportCounts counts = skein_import_count (import, filter);
  g_autofree char *taken = list_taken (counts.taken);

  return g_strdup_printf (_ ("Taken: %s. Repaired among them: %u. Skipped: %u."), taken,
                          counts.repaired, counts.skipped);
}

char *
skein_import_dup_headline (const SkeinImport *import, const SkeinImportFilter *filter)
{
  SkeinImportCounts counts = skein_import_count (import, filter);
  g_autofree char *taken = list_taken (counts.taken);

  if (counts.repaired > 0 || counts.skipped > 0)
    return skein_import_dup_summary (import, filter);
  return g_strdup_printf (_ ("Taken: %s."), taken);
}

static int
compare_kinds (const void *a, const void *b)
{
  return g_utf8_collate (*(char *const *)a, *(char *const *)b);
}

GStrv
skein_import_dup_kinds (const SkeinImport *import)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char **kinds = NULL;
  guint count;

  for (guint k = 0; k < import->entries->len; k++)
    {
      const SkeinImportEntry *entry = import->entries->pdata[k];

      if (entry->item == NULL)
        continue;
      g_hash_table_add (seen, entry->kind);
      for (guint n = 0; entry->folders != NULL && entry->folders[n] != NULL; n++)
        g_hash_table_add (seen, entry->folders[n]);
    }
  kinds = (char **)g_hash_table_get_keys_as_array (seen, &count);
  qsort (kinds, count, sizeof *kinds, compare_kinds);
  return g_strdupv (kinds);
}
