/* Gives each imported item an id that is free, and skips those that the scenario has already. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

/* All that a file would say of @item, but for its id, its unknown members and its source. */
static GBytes *
describe (const SkeinItem *item)
{
  g_autoptr (SkeinEvent) holder = skein_event_new (0);
  SkeinItem *copy = skein_item_copy (item);

  g_clear_pointer (&copy->id, g_free);
  g_clear_pointer (&copy->extra, g_free);
  g_clear_pointer (&copy->layer, g_free);
  if (item->kind == SKEIN_ITEM_ZONE)
    {
      g_clear_pointer (&((SkeinZone *)copy)->kind, g_free);
      g_clear_pointer (&((SkeinZone *)copy)->periods, g_array_unref);
      ((SkeinZone *)copy)->ignored = FALSE;
    }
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

/* Tries the wanted id and then numbered ones, until one is free or belongs to the same item. The
 * latter makes importing a file twice harmless. */
static void
choose_id (Ids *ids, SkeinImportEntry *entry)
{
  SkeinItem *item = entry->item;
  gboolean is_given = item->id != NULL, is_name = g_strcmp0 (item->id, item->name) == 0,
           met_old = FALSE;
  const char *wanted = is_given ? item->id : skein_item_kind_names[item->kind];
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (ids->numbers, wanted));
  g_autofree char *id = NULL;
  const SkeinItem *old;

  do
    {
      g_free (id);
      number++;
      id = number == 1 && is_given ? g_strdup (wanted) : g_strdup_printf ("%s-%u", wanted, number);
      old = g_hash_table_lookup (ids->old, id);
      if (old != NULL)
        met_old = TRUE;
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
choose_ids_among (SkeinImportContext *context, SkeinItemKind first, SkeinItemKind last)
{
  g_autoptr (GHashTable) old = skein_scenario_map_ids (context->into, first);
  g_autoptr (GHashTable) chosen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) numbers = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint k = 0; k < context->into->items[last]->len; k++)
    {
      SkeinItem *item = context->into->items[last]->pdata[k];

      g_hash_table_insert (old, item->id, item);
    }
  for (guint k = 0; k < context->result->entries->len; k++)
    {
      SkeinImportEntry *entry = context->result->entries->pdata[k];

      if (entry->item != NULL && entry->item->kind >= first && entry->item->kind <= last)
        choose_id (&(Ids){ .old = old, .chosen = chosen, .numbers = numbers }, entry);
    }
}

void
skein_import_context_choose_ids (SkeinImportContext *context)
{
  choose_ids_among (context, SKEIN_ITEM_PORT, SKEIN_ITEM_PORT);
  choose_ids_among (context, SKEIN_ITEM_ZONE, SKEIN_ITEM_ZONE);
  /* A conflict names either by its id, so they share one set. */
  choose_ids_among (context, SKEIN_ITEM_OPERATION, SKEIN_ITEM_TRAFFIC);
}
