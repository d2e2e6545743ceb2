/* Lists an item's points and the midpoints between them as they lie on the screen. An item with
 * very many in view has none, until the user zooms in. */

#include "app/editor/skein-handles.h"

#include "app/editor/skein-locks.h"
#include "app/editor/skein-points.h"

#define MAX_HANDLES 300
#define LEAST_PAD_PX 12  /* nearer to the port than this, a pad cannot be told from it */
#define LEAST_EDGE_PX 18 /* from a point to the midpoint after it */

static void
add_handle (GArray *handles,
            const SkeinView *view,
            SkeinHandle handle,
            SkeinVec2 apart_from,
            double least_px)
{
  handle.pixel = skein_view_project (view, handle.position);
  if (skein_box_contains (skein_view_get_box (view, SKEIN_PICK_PX), handle.pixel)
      && skein_vec2_distance (handle.pixel, apart_from) >= least_px)
    g_array_append_val (handles, handle);
}

GArray *
skein_handles_list (SkeinWorkspace *workspace, const SkeinView *view)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), NULL);

  const SkeinItem *item = skein_workspace_get_selected (workspace);
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (workspace), SKEIN_ITEM_PORT);
  GArray *handles = g_array_new (FALSE, FALSE, sizeof (SkeinHandle));
  gboolean is_editable =
      item != NULL && !skein_locks_hold (skein_workspace_get_scenario (workspace), item);
  guint n = is_editable ? skein_item_count_points (item) : 0;

  for (guint k = 0; k < n && handles->len <= MAX_HANDLES; k++)
    {
      SkeinHandle point = { .position = skein_item_get_point (item, k, ports), .index = k },
                  middle = { .index = k, .is_midpoint = TRUE };
      gboolean is_pad = item->kind == SKEIN_ITEM_PORT;
      SkeinVec2 at =
          skein_view_project (view, is_pad ? ((const SkeinPort *)item)->position : point.position);

      add_handle (handles, view, point, at, is_pad ? LEAST_PAD_PX : 0);
      if (skein_box_contains (skein_view_get_box (view, view->width), at)
          && skein_item_get_midpoint (item, k, ports, &middle.position))
        add_handle (handles, view, middle, at, LEAST_EDGE_PX);
    }
  if (handles->len > MAX_HANDLES)
    g_array_set_size (handles, 0);
  return handles;
}

gboolean
skein_handles_find (SkeinWorkspace *workspace, SkeinMap *map, SkeinVec2 pixel, SkeinHandle *handle)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), FALSE);
  g_return_val_if_fail (SKEIN_IS_MAP (map), FALSE);

  SkeinView view = skein_map_get_view (map);
  g_autoptr (GArray) handles = skein_handles_list (workspace, &view);
  double least_px = SKEIN_PICK_PX;
  gboolean found = FALSE;

  for (guint k = 0; k < handles->len; k++)
    {
      double distance_px =
          skein_vec2_distance (g_array_index (handles, SkeinHandle, k).pixel, pixel);

      if (distance_px > least_px)
        continue;
      least_px = distance_px;
      *handle = g_array_index (handles, SkeinHandle, k);
      found = TRUE;
    }
  return found;
}

guint
skein_handles_get_current_point (SkeinWorkspace *workspace)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), 0);

  const SkeinItem *item = skein_workspace_get_selected (workspace);
  guint n_points = item != NULL ? skein_item_count_points (item) : 0;

  if (n_points == 0)
    return SKEIN_NO_POINT;
  return MIN (skein_workspace_get_point (workspace), n_points - 1);
}
