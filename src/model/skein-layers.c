/* Adds, changes, removes and replaces layers. Items are shared between snapshots, so each one that
 * changes is replaced by a copy. */

#include "model/skein-layers.h"

#include "model/skein-exemptions.h"

static gboolean
find_index (const SkeinScenario *scenario, const char *id, guint *index)
{
  for (*index = 0; id != NULL && *index < scenario->layers->len; (*index)++)
    if (g_str_equal (((const SkeinImportLayer *)scenario->layers->pdata[*index])->id, id))
      return TRUE;
  return FALSE;
}

const SkeinImportLayer *
skein_layers_find (const SkeinScenario *scenario, const char *id)
{
  guint index;

  return find_index (scenario, id, &index) ? scenario->layers->pdata[index] : NULL;
}

static gboolean
is_in_layer (gconstpointer item, const char *id)
{
  return id != NULL && g_strcmp0 (((const SkeinItem *)item)->layer, id) == 0;
}

SkeinLayerCounts
skein_layers_count (const SkeinScenario *scenario, const char *id)
{
  SkeinLayerCounts counts = { 0 };

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < scenario->items[kind]->len; k++)
      {
        gconstpointer item = scenario->items[kind]->pdata[k];

        if (!is_in_layer (item, id))
          continue;
        counts.n_items[kind]++;
        if (kind == SKEIN_ITEM_ZONE && ((const SkeinZone *)item)->ignored)
          counts.n_ignored++;
      }
  return counts;
}

/* An item that came from another document may name a layer that this one lacks. */
static gboolean
is_id_free (const SkeinScenario *scenario, const char *id)
{
  SkeinLayerCounts counts;

  if (skein_layers_find (scenario, id) != NULL)
    return FALSE;
  counts = skein_layers_count (scenario, id);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    if (counts.n_items[kind] > 0)
      return FALSE;
  return TRUE;
}

const SkeinImportLayer *
skein_layers_add (SkeinScenario *scenario, const char *source)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  SkeinImportLayer *layer = skein_import_layer_new ();
  guint number = scenario->layers->len;

  do
    {
      g_free (layer->id);
      layer->id = g_strdup_printf ("layer-%u", ++number);
    }
  while (!is_id_free (scenario, layer->id));
  layer->source = g_strdup (source);
  layer->imported = g_date_time_format (now, "%F");
  layer->locked = TRUE;
  g_ptr_array_add (scenario->layers, layer);
  return layer;
}

SkeinImportLayer *
skein_layers_edit (SkeinScenario *scenario, const char *id)
{
  g_autoptr (SkeinImportLayer) former = NULL;
  guint index;

  if (!find_index (scenario, id, &index))
    return NULL;
  former = scenario->layers->pdata[index];
  return scenario->layers->pdata[index] = skein_import_layer_copy (former);
}

gboolean
skein_layers_hide_item (const SkeinScenario *scenario, gconstpointer item)
{
  const SkeinImportLayer *layer = skein_layers_find (scenario, ((const SkeinItem *)item)->layer);

  return layer != NULL && layer->hidden;
}

gboolean
skein_layers_lock_item (const SkeinScenario *scenario, gconstpointer item)
{
  const SkeinItem *self = item;
  const SkeinImportLayer *layer = skein_layers_find (scenario, self->layer);

  return layer != NULL && layer->locked
         && (self->kind == SKEIN_ITEM_ZONE || self->kind == SKEIN_ITEM_TRAFFIC);
}

static void
set_zone_ignored (SkeinScenario *scenario, guint index, gboolean ignored)
{
  if (!((const SkeinZone *)scenario->zones->pdata[index])->ignored == !ignored)
    return;
  ((SkeinZone *)skein_scenario_edit (scenario, SKEIN_ITEM_ZONE, index))->ignored = ignored;
  if (!ignored && scenario->flights->len > 0)
    scenario->plan_outdated = TRUE;
}

void
skein_layers_set_ignored (SkeinScenario *scenario, const char *id, gboolean ignored)
{
  for (guint k = 0; k < scenario->zones->len; k++)
    if (is_in_layer (scenario->zones->pdata[k], id))
      set_zone_ignored (scenario, k, ignored);
}

static void
remove_items (SkeinScenario *scenario, SkeinItemKind kind, const char *id)
{
  g_autoptr (GPtrArray) former = scenario->items[kind];

  scenario->items[kind] = g_ptr_array_new_with_free_func (skein_item_unref);
  for (guint k = 0; k < former->len; k++)
    if (!is_in_layer (former->pdata[k], id))
      skein_scenario_add (scenario, skein_item_ref (former->pdata[k]));
}

static void
add_if_given (GHashTable *set, char *id)
{
  if (id != NULL)
    g_hash_table_add (set, id);
}

static void
release_used_ports (SkeinScenario *scenario, const char *id)
{
  g_autoptr (GHashTable) used = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      add_if_given (used, ((SkeinOperation *)scenario->operations->pdata[k])->start.port);
      add_if_given (used, ((SkeinOperation *)scenario->operations->pdata[k])->goal.port);
    }
  for (guint k = 0; k < scenario->drones->len; k++)
    add_if_given (used, ((SkeinAirframe *)scenario->drones->pdata[k])->port);
  for (guint k = 0; k < scenario->flights->len; k++)
    add_if_given (used, ((SkeinFlight *)scenario->flights->pdata[k])->diverted_to);

  for (guint k = 0; k < scenario->ports->len; k++)
    {
      SkeinItem *port = scenario->ports->pdata[k];

      if (!is_in_layer (port, id) || !g_hash_table_contains (used, port->id))
        continue;
      port = skein_scenario_edit (scenario, SKEIN_ITEM_PORT, k);
      g_clear_pointer (&port->layer, g_free);
    }
}

static void
revoke_permits (SkeinScenario *scenario, const char *id)
{
  g_autoptr (GHashTable) zones = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < scenario->zones->len; k++)
    if (is_in_layer (scenario->zones->pdata[k], id))
      g_hash_table_add (zones, ((SkeinItem *)scenario->zones->pdata[k])->id);
  skein_scenario_revoke_permits (scenario, zones);
}

void
skein_layers_remove (SkeinScenario *scenario, const char *id)
{
  g_autoptr (SkeinImportLayer) layer = NULL;
  guint index;

  if (!find_index (scenario, id, &index))
    return;
  layer = g_ptr_array_steal_index (scenario->layers, index);
  revoke_permits (scenario, layer->id);
  remove_items (scenario, SKEIN_ITEM_ZONE, layer->id);
  remove_items (scenario, SKEIN_ITEM_OPERATION, layer->id);
  remove_items (scenario, SKEIN_ITEM_TRAFFIC, layer->id);
  skein_scenario_drop_stray_flights (scenario);
  release_used_ports (scenario, layer->id);
  remove_items (scenario, SKEIN_ITEM_PORT, layer->id);
}

static gboolean
have_same_outline (const SkeinZone *a, const SkeinZone *b)
{
  if (a->rings->len != b->rings->len)
    return FALSE;
  for (guint k = 0; k < a->rings->len; k++)
    {
      const GArray *first = a->rings->pdata[k], *second = b->rings->pdata[k];

      if (first->len != second->len
          || memcmp (first->data, second->data, first->len * sizeof (SkeinLonLat)) != 0)
        return FALSE;
    }
  return !skein_zone_is_circle (a)
         || (a->centre.lon == b->centre.lon && a->centre.lat == b->centre.lat
             && a->radius_m == b->radius_m);
}

/* Gives back those permits of @before that name one of @zones, a set of ids. */
static void
inherit_permits (SkeinScenario *scenario, const SkeinScenario *before, GHashTable *zones)
{
  g_autoptr (GHashTable) former = skein_scenario_map_ids (before, SKEIN_ITEM_OPERATION);

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *old =
          g_hash_table_lookup (former, ((SkeinItem *)scenario->operations->pdata[k])->id);

      for (guint n = 0; old != NULL && old->permits != NULL && old->permits[n] != NULL; n++)
        if (g_hash_table_contains (zones, old->permits[n]))
          skein_operation_set_permit (skein_scenario_edit (scenario, SKEIN_ITEM_OPERATION, k),
                                      old->permits[n], TRUE);
    }
}

/* A zone that is new in the file binds everyone: nobody has seen it. Its id alone does not tell,
 * since many files have none, and their zones are numbered as they come. */
static void
inherit_exemptions (SkeinScenario *scenario, const char *id, const SkeinScenario *before)
{
  g_autoptr (GHashTable) former = skein_scenario_map_ids (before, SKEIN_ITEM_ZONE);
  g_autoptr (GHashTable) known = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < scenario->zones->len; k++)
    {
      const SkeinZone *zone = scenario->zones->pdata[k];
      const SkeinZone *old = g_hash_table_lookup (former, zone->item.id);

      if (!is_in_layer (zone, id) || old == NULL || !have_same_outline (zone, old))
        continue;
      g_hash_table_add (known, old->item.id);
      set_zone_ignored (scenario, k, old->ignored);
    }
  inherit_permits (scenario, before, known);
}

static void
inherit_flights (SkeinScenario *scenario, const SkeinScenario *before)
{
  g_ptr_array_set_size (scenario->flights, 0);
  for (guint k = 0; k < before->flights->len; k++)
    g_ptr_array_add (scenario->flights, skein_flight_ref (before->flights->pdata[k]));
  skein_scenario_drop_stray_flights (scenario);
  if (scenario->flights->len > 0)
    scenario->plan_outdated = TRUE;
}

void
skein_layers_inherit (SkeinScenario *scenario, const SkeinScenario *before, const char *id)
{
  const SkeinImportLayer *old;
  SkeinImportLayer *layer;
  guint index;

  /* An import that brought nothing made no layer. */
  if (!find_index (before, id, &index) || scenario->layers->len != before->layers->len)
    return;

  old = before->layers->pdata[index];
  layer = scenario->layers->pdata[scenario->layers->len - 1];
  layer = skein_layers_edit (scenario, layer->id);
  layer->hidden = old->hidden;
  layer->locked = old->locked;
  g_ptr_array_steal_index (scenario->layers, scenario->layers->len - 1);
  g_ptr_array_insert (scenario->layers, (int)index, layer);
  inherit_exemptions (scenario, layer->id, before);
  inherit_flights (scenario, before);
}
