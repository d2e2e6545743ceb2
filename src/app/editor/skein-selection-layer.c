/* Draws the selection on every frame, so that it never lags behind a drag. Of a large selection,
 * only the first items are outlined. */

#include "app/editor/skein-selection-layer.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-handles.h"
#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-paint.h"
#include "app/widgets/skein-params.h"

#define MAX_OUTLINED 200

struct _SkeinSelectionLayer
{
  SkeinLayer parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinSelectionLayer, skein_selection_layer, SKEIN_TYPE_LAYER)

static void
outline (cairo_t *cr, const SkeinView *view, const SkeinItem *item, GHashTable *ports)
{
  g_autoptr (GArray) pixels = NULL;

  if (item->kind == SKEIN_ITEM_TRAFFIC)
    skein_paint_traffic_buffer (cr, view, (const SkeinTraffic *)item);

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
snapshot_selection (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  SkeinWorkspace *workspace = SKEIN_SELECTION_LAYER (layer)->workspace;
  const GPtrArray *items = skein_workspace_get_selection (workspace);
  guint current = skein_handles_get_current_point (workspace);
  g_autoptr (GHashTable) ports = NULL;
  g_autoptr (GArray) handles = NULL;
  cairo_t *cr;

  if (items->len == 0)
    return;
  ports = skein_scenario_map_ids (skein_workspace_get_scenario (workspace), SKEIN_ITEM_PORT);
  handles = skein_handles_list (workspace, view);
  cr = skein_paint_begin (snapshot, view);
  for (guint k = 0, n_outlined = 0; k < items->len && n_outlined < MAX_OUTLINED; k++)
    {
      const SkeinItem *item = items->pdata[k];

      /* The first few of a city's buildings would look like a choice among them. */
      if (items->len > MAX_OUTLINED && skein_item_is_building (item))
        continue;
      outline (cr, view, item, ports);
      n_outlined++;
    }
  for (guint k = 0; k < handles->len; k++)
    draw_handle (cr, view, &g_array_index (handles, SkeinHandle, k),
                 g_array_index (handles, SkeinHandle, k).index == current);
  cairo_destroy (cr);
}

static void
skein_selection_layer_constructed (GObject *object)
{
  SkeinSelectionLayer *self = SKEIN_SELECTION_LAYER (object);

  G_OBJECT_CLASS (skein_selection_layer_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->workspace_signals, "point-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_selection_layer_dispose (GObject *object)
{
  SkeinSelectionLayer *self = SKEIN_SELECTION_LAYER (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_selection_layer_parent_class)->dispose (object);
}

static void
skein_selection_layer_set_property (GObject *object,
                                    guint id,
                                    const GValue *value,
                                    GParamSpec *pspec)
{
  SkeinSelectionLayer *self = SKEIN_SELECTION_LAYER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_selection_layer_class_init (SkeinSelectionLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_selection_layer_constructed;
  object_class->dispose = skein_selection_layer_dispose;
  object_class->set_property = skein_selection_layer_set_property;
  layer_class->snapshot = snapshot_selection;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_selection_layer_init (SkeinSelectionLayer *self)
{
}
