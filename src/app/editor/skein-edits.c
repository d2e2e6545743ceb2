/* Edits that touch more than one item. A scenario's items are shared with its earlier snapshots, so
 * one that is to change is first replaced by a copy: it is detached. */

#include "config.h"

#include "app/editor/skein-edits.h"

#include "app/editor/skein-item-shapes.h"
#include "app/editor/skein-points.h"
#include "model/skein-exemptions.h"
#include "model/skein-rota.h"

#include <glib/gi18n-lib.h>

#define SOUTH_EAST_DEG 135

static gboolean
share_ids (SkeinItemKind a, SkeinItemKind b)
{
  gboolean a_flies = a == SKEIN_ITEM_OPERATION || a == SKEIN_ITEM_TRAFFIC;
  gboolean b_flies = b == SKEIN_ITEM_OPERATION || b == SKEIN_ITEM_TRAFFIC;

  return a == b || (a_flies && b_flies);
}

gboolean
skein_edit_id_is_taken (const SkeinScenario *scenario, SkeinItemKind kind, const char *id)
{
  g_return_val_if_fail (scenario != NULL, FALSE);

  for (guint other = 0; other < SKEIN_N_ITEM_KINDS; other++)
    if (share_ids (kind, other) && skein_scenario_find (scenario, other, id, NULL) != NULL)
      return TRUE;
  return FALSE;
}

SkeinNamer
skein_namer_for (const SkeinScenario *scenario, SkeinItemKind kind)
{
  SkeinNamer namer = { kind, g_hash_table_new (g_str_hash, g_str_equal),
                       scenario->items[kind]->len };

  if (kind == SKEIN_ITEM_OPERATION)
    namer.number -= skein_scenario_count_ferries (scenario);
  for (guint other = 0; other < SKEIN_N_ITEM_KINDS; other++)
    for (guint k = 0; share_ids (kind, other) && k < scenario->items[other]->len; k++)
      g_hash_table_add (namer.taken, ((SkeinItem *)scenario->items[other]->pdata[k])->id);
  return namer;
}

void
skein_namer_name (SkeinNamer *namer, gpointer item)
{
  static const char *const ids[] = { "port", "zone", "operation", "traffic" };
  static const char *const names[] = { N_ ("Port %u"), N_ ("Zone %u"), N_ ("Operation %u"),
                                       N_ ("Traffic %u") };
  SkeinItem *named = item;

  do
    {
      g_free (named->id);
      namer->number++;
      named->id = g_strdup_printf ("%s-%u", ids[namer->kind], namer->number);
    }
  while (g_hash_table_contains (namer->taken, named->id));
  g_free (named->name);
  named->name = g_strdup_printf (_ (names[namer->kind]), namer->number);
}

void
skein_namer_clear (SkeinNamer *namer)
{
  g_clear_pointer (&namer->taken, g_hash_table_unref);
}

const SkeinOperation *
skein_edit_find_pattern (const SkeinScenario *scenario)
{
  for (guint k = scenario->operations->len; k > 0; k--)
    if (!((const SkeinOperation *)scenario->operations->pdata[k - 1])->is_ferry)
      return scenario->operations->pdata[k - 1];
  return NULL;
}

const char *
skein_edit_find_usual_type (const SkeinScenario *scenario)
{
  const SkeinOperation *pattern = skein_edit_find_pattern (scenario);

  if (pattern != NULL)
    return pattern->aircraft;
  return scenario->aircraft->len > 0 ? ((const SkeinAircraft *)scenario->aircraft->pdata[0])->id
                                     : NULL;
}

static GHashTable *
map_kind (const GPtrArray *items, SkeinItemKind kind)
{
  GHashTable *table = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < items->len; k++)
    if (((SkeinItem *)items->pdata[k])->kind == kind)
      g_hash_table_insert (table, ((SkeinItem *)items->pdata[k])->id, items->pdata[k]);
  return table;
}

static gpointer
replace_with_copy (GPtrArray *list, guint index, gconstpointer model)
{
  gpointer former = list->pdata[index];

  list->pdata[index] = skein_item_copy (model);
  skein_item_unref (former);
  return list->pdata[index];
}

GPtrArray *
skein_edit_detach (SkeinScenario *scenario, const GPtrArray *items, gboolean restore)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  GPtrArray *copies = g_ptr_array_new ();

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      g_autoptr (GHashTable) wanted = map_kind (items, kind);
      GPtrArray *list = scenario->items[kind];

      for (guint k = 0; g_hash_table_size (wanted) > 0 && k < list->len; k++)
        {
          const SkeinItem *given = g_hash_table_lookup (wanted, ((SkeinItem *)list->pdata[k])->id);

          if (given != NULL)
            g_ptr_array_add (copies, replace_with_copy (list, k, restore ? given : list->pdata[k]));
        }
    }
  return copies;
}

SkeinScenario *
skein_edit_detach_selected (SkeinWorkspace *workspace, SkeinItem **item)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  g_autoptr (GPtrArray) copies =
      skein_edit_detach (scenario, skein_workspace_get_selection (workspace), FALSE);

  *item = copies->pdata[0];
  return scenario;
}

static const SkeinPort *
find_port (GHashTable *ports, const SkeinPlace *place)
{
  return place->port != NULL ? g_hash_table_lookup (ports, place->port) : NULL;
}

/* Ties each end whose port's id is a key of @ports to the value, or leaves it loose at that place.
 */
static void
retie (SkeinOperation *operation, GHashTable *ports, gboolean tied)
{
  const SkeinPort *start = find_port (ports, &operation->start),
                  *goal = find_port (ports, &operation->goal);

  if (start != NULL)
    skein_item_set_point (&operation->item, 0, start->position, tied ? start : NULL);
  if (goal != NULL)
    skein_item_set_point (&operation->item, skein_item_count_points (&operation->item) - 1,
                          goal->position, tied ? goal : NULL);
}

static void
retie_all (SkeinScenario *scenario, GHashTable *ports, gboolean tied)
{
  for (guint k = 0; g_hash_table_size (ports) > 0 && k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];

      if (find_port (ports, &operation->start) != NULL
          || find_port (ports, &operation->goal) != NULL)
        retie (replace_with_copy (scenario->operations, k, operation), ports, tied);
    }
}

static void
drop_stray_flights (SkeinScenario *scenario)
{
  skein_scenario_drop_stray_drones (scenario);
  skein_scenario_drop_stray_flights (scenario);
  if (scenario->flights->len == 0)
    skein_scenario_clear_plan (scenario);
}

/* A permit that named the zone by its id would otherwise open nothing, or one day another zone. */
static void
rename_permits (SkeinScenario *scenario, const char *former, const char *id)
{
  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinOperation *operation = scenario->operations->pdata[k];
      SkeinOperation *copy;

      if (operation->permits == NULL
          || !g_strv_contains ((const char *const *)operation->permits, former))
        continue;
      copy = replace_with_copy (scenario->operations, k, operation);
      skein_operation_set_permit (copy, former, FALSE);
      skein_operation_set_permit (copy, id, TRUE);
    }
}

void
skein_edit_set_id (SkeinScenario *scenario, SkeinItem *item, const char *id)
{
  g_return_if_fail (scenario != NULL);
  g_return_if_fail (item != NULL);

  g_autoptr (GHashTable) renamed = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *former = item->id;

  item->id = g_strdup (id);
  if (item->kind == SKEIN_ITEM_PORT)
    {
      g_hash_table_insert (renamed, former, item);
      skein_scenario_move_drones (scenario, former, id);
    }
  if (item->kind == SKEIN_ITEM_ZONE && g_strcmp0 (((SkeinZone *)item)->kind, former) != 0)
    rename_permits (scenario, former, id);
  retie_all (scenario, renamed, TRUE);
  drop_stray_flights (scenario);
}

void
skein_edit_delete (SkeinScenario *scenario, const GPtrArray *items)
{
  g_return_if_fail (scenario != NULL);

  /* @items may be lent by the very lists that are replaced. */
  G_GNUC_UNUSED g_autoptr (SkeinScenario) held = skein_scenario_copy (scenario);

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      g_autoptr (GHashTable) doomed = map_kind (items, kind);
      g_autoptr (GPtrArray) former = scenario->items[kind];

      scenario->items[kind] = g_ptr_array_new_with_free_func (skein_item_unref);
      for (guint k = 0; k < former->len; k++)
        if (!g_hash_table_contains (doomed, ((SkeinItem *)former->pdata[k])->id))
          skein_scenario_add (scenario, skein_item_ref (former->pdata[k]));
      if (kind == SKEIN_ITEM_PORT)
        retie_all (scenario, doomed, FALSE);
      if (kind == SKEIN_ITEM_ZONE)
        skein_scenario_revoke_permits (scenario, doomed);
    }
  drop_stray_flights (scenario);
}

/* The other flights are as valid without an operation, so they stay up to date. But its drone may
 * now be elsewhere, and one that was rejected for want of room may fly, so that its reason would be
 * false. Planning would erase a plan's events, so there it is left to the checker. */
SkeinCommitKind
skein_edit_get_kind_of_deletion (const SkeinScenario *after, const GPtrArray *items)
{
  g_autoptr (GHashTable) types_with_drones = skein_scenario_list_types_with_drones (after);
  gboolean is_felt = FALSE;

  for (guint k = 0; k < items->len; k++)
    {
      const SkeinOperation *operation = items->pdata[k];

      if (((const SkeinItem *)items->pdata[k])->kind != SKEIN_ITEM_OPERATION)
        return SKEIN_COMMIT_EDIT;
      is_felt |= operation->aircraft != NULL
                 && g_hash_table_contains (types_with_drones, operation->aircraft);
    }
  for (guint k = 0; k < after->flights->len; k++)
    {
      const SkeinFlight *flight = after->flights->pdata[k];

      is_felt |= flight->rejected != NULL && flight->blocked_by == NULL;
    }
  return is_felt && !after->plan_outdated && after->events->len == 0 ? SKEIN_COMMIT_RESHAPE
                                                                     : SKEIN_COMMIT_KEEP;
}

GPtrArray *
skein_edit_duplicate (SkeinScenario *scenario, const GPtrArray *items, double offset_m)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autoptr (GHashTable) copied_ports = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *copies = g_ptr_array_new ();

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      g_auto (SkeinNamer) namer = skein_namer_for (scenario, kind);

      for (guint k = 0; k < items->len; k++)
        {
          const SkeinItem *item = items->pdata[k];
          SkeinItem *copy = item->kind == kind ? skein_item_copy (item) : NULL;
          SkeinLonLat centre;

          if (copy == NULL)
            continue;
          centre = skein_bounds_centre (skein_item_get_bounds (item, ports));
          skein_namer_name (&namer, copy);
          g_clear_pointer (&copy->layer, g_free);
          g_free (copy->name);
          copy->name = g_strdup_printf (_ ("%s (copy)"), skein_item_get_title (item));
          skein_item_move (copy, centre, skein_geodesic_step (centre, SOUTH_EAST_DEG, offset_m));
          if (kind == SKEIN_ITEM_PORT)
            g_hash_table_insert (copied_ports, item->id, copy);
          if (kind == SKEIN_ITEM_OPERATION)
            {
              ((SkeinOperation *)copy)->is_ferry = FALSE;
              retie ((SkeinOperation *)copy, copied_ports, TRUE);
            }
          skein_scenario_add (scenario, copy);
          g_ptr_array_add (copies, copy);
        }
    }
  return copies;
}
