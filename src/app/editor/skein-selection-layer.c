/* Outlines what is selected, and shows the handles of a single item. */

#include "app/editor/skein-editor.h"
#include "app/editor/skein-points.h"

#define MAX_OUTLINED 200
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
skein_selection_list_handles (SkeinWorkspace *workspace, const SkeinView *view)
{
  const SkeinItem *item = skein_workspace_get_selected (workspace);
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (workspace), SKEIN_ITEM_PORT);
  GArray *handles = g_array_new (FALSE, FALSE, sizeof (SkeinHandle));
  guint n = item != NULL ? skein_item_count_points (item) : 0;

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
skein_selection_find_handle (SkeinWindow *window, SkeinVec2 pixel, SkeinHandle *handle)
{
  SkeinView view = skein_map_get_view (skein_window_get_map (window));
  g_autoptr (GArray) handles =
      skein_selection_list_handles (skein_window_get_workspace (window), &view);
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

static void
outline (cairo_t *cr, const SkeinView *view, const SkeinItem *item, GHashTable *ports)
{
  g_autoptr (GArray) pixels = NULL;

  if (item->kind == SKEIN_ITEM_ZONE)
    skein_paint_trace_zone (cr, view, (const SkeinZone *)item);
  else if (item->kind == SKEIN_ITEM_OPERATION)
    pixels = skein_paint_project_operation (view, (const SkeinOperation *)item, ports);
  else if (item->kind == SKEIN_ITEM_TRAFFIC)
    pixels = skein_paint_project_waypoints (view, ((const SkeinTraffic *)item)->waypoints);
  else
    {
      SkeinVec2 at = skein_view_project (view, ((const SkeinPort *)item)->position);

      if (skein_box_contains (skein_view_get_box (view, 16), at))
        cairo_arc (cr, round (at.x), round (at.y), 11.5, 0, 2 * G_PI);
    }
  if (pixels != NULL)
    skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 1);
  skein_paint_stroke (cr, item->kind == SKEIN_ITEM_OPERATION ? 1.5 : 2.5,
                      item->kind == SKEIN_ITEM_OPERATION ? 5 : 0);
}

static void
draw_handle (cairo_t *cr, const SkeinView *view, const SkeinHandle *handle, gboolean is_current)
{
  skein_paint_dot (cr, view, handle->pixel, handle->is_midpoint ? 2.5 : 5.5, SKEIN_INK_SELECTION);
  if (!handle->is_midpoint && !is_current)
    skein_paint_dot (cr, view, handle->pixel, 2, SKEIN_INK_HALO);
}

static void
snapshot_selection (gpointer window, GtkSnapshot *snapshot, const SkeinView *view)
{
  SkeinWorkspace *workspace = skein_window_get_workspace (window);
  const GPtrArray *items = skein_workspace_get_selection (workspace);
  guint current = skein_selection_get_point (window);
  g_autoptr (GHashTable) ports = NULL;
  g_autoptr (GArray) handles = NULL;
  cairo_t *cr;

  if (items->len == 0)
    return;
  ports = skein_scenario_map_ids (skein_workspace_get_scenario (workspace), SKEIN_ITEM_PORT);
  handles = skein_selection_list_handles (workspace, view);
  cr = skein_paint_begin (snapshot, view);
  for (guint k = 0; k < MIN (items->len, MAX_OUTLINED); k++)
    outline (cr, view, items->pdata[k], ports);
  for (guint k = 0; k < handles->len; k++)
    draw_handle (cr, view, &g_array_index (handles, SkeinHandle, k),
                 g_array_index (handles, SkeinHandle, k).index == current);
  cairo_destroy (cr);
}

void
skein_selection_layer_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs funcs = { snapshot_selection };
  GtkWidget *layer =
      skein_map_add_layer (skein_window_get_map (window), SKEIN_DEPTH_TOOLS, &funcs, window);

  g_signal_connect_swapped (skein_window_get_workspace (window), "changed",
                            G_CALLBACK (gtk_widget_queue_draw), layer);
  g_signal_connect_swapped (skein_window_get_workspace (window), "selection-changed",
                            G_CALLBACK (gtk_widget_queue_draw), layer);
  g_signal_connect_swapped (window, "point-changed", G_CALLBACK (gtk_widget_queue_draw), layer);
}
