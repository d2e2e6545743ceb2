/* The selection. It is kept as sets of ids, which outlast edits, and is looked up again in each
 * new snapshot of the scenario. */

#include "app/document/skein-workspace-private.h"

gboolean
skein_workspace_is_selected (SkeinWorkspace *self, const SkeinItem *item)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);
  g_return_val_if_fail (item != NULL, FALSE);

  return g_hash_table_contains (self->selected[item->kind], item->id);
}

/* Ids that are gone stay in the sets, so that undoing a deletion selects what comes back. */
void
skein_workspace_gather_selection (SkeinWorkspace *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self);

  g_ptr_array_set_size (self->selection, 0);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      const GPtrArray *items = scenario->items[kind];

      if (g_hash_table_size (self->selected[kind]) == 0)
        continue;
      for (guint k = 0; k < items->len; k++)
        if (skein_workspace_is_selected (self, items->pdata[k]))
          g_ptr_array_add (self->selection, skein_item_ref (items->pdata[k]));
    }
}

void
skein_workspace_forget_selection (SkeinWorkspace *self)
{
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    g_hash_table_remove_all (self->selected[kind]);
}

static void
announce_selection (SkeinWorkspace *self)
{
  skein_workspace_gather_selection (self);
  self->point = 0;
  g_signal_emit_by_name (self, "selection-changed");
}

const GPtrArray *
skein_workspace_get_selection (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->selection;
}

const SkeinItem *
skein_workspace_get_selected (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->selection->len == 1 ? self->selection->pdata[0] : NULL;
}

void
skein_workspace_select (SkeinWorkspace *self, SkeinItemKind kind, const char *id)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  char *kept = g_strdup (id);

  skein_workspace_forget_selection (self);
  if (kept != NULL)
    g_hash_table_add (self->selected[kind], kept);
  announce_selection (self);
}

void
skein_workspace_select_items (SkeinWorkspace *self, const GPtrArray *items)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  skein_workspace_forget_selection (self);
  for (guint k = 0; k < items->len; k++)
    {
      const SkeinItem *item = items->pdata[k];

      g_hash_table_add (self->selected[item->kind], g_strdup (item->id));
    }
  announce_selection (self);
}

void
skein_workspace_follow_id (SkeinWorkspace *self, SkeinItemKind kind, const char *id)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  g_hash_table_add (self->selected[kind], g_strdup (id));
}

void
skein_workspace_toggle_selected (SkeinWorkspace *self, const SkeinItem *item)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (item != NULL);

  if (!g_hash_table_remove (self->selected[item->kind], item->id))
    g_hash_table_add (self->selected[item->kind], g_strdup (item->id));
  announce_selection (self);
}

guint
skein_workspace_get_point (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), 0);

  return self->point;
}

void
skein_workspace_set_point (SkeinWorkspace *self, guint index)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  skein_workspace_settle (self);
  self->point = index;
  g_signal_emit_by_name (self, "point-changed");
}
