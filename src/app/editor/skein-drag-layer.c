/* A drag commits a new scenario at every move, within a gesture, so that all of it is one step of
 * the history. Each move starts again from the items as they were grabbed. */

#include "config.h"

#include "app/editor/skein-drag-layer.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-handles.h"
#include "app/editor/skein-item-pick.h"
#include "app/editor/skein-item-shapes.h"
#include "app/editor/skein-legs.h"
#include "app/editor/skein-locks.h"
#include "app/editor/skein-points.h"
#include "app/map/skein-map.h"
#include "app/map/skein-paint.h"
#include "app/widgets/skein-params.h"

#include "model/skein-layers.h"

#include <glib/gi18n-lib.h>

#define NUDGE_PX 5

typedef enum
{
  DRAG_NOTHING,
  DRAG_HANDLE,
  DRAG_ITEMS,
  DRAG_BAND,
} DragMode;

struct _SkeinDragLayer
{
  SkeinLayer parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map; /* weak, since the map owns the layer */
  GSignalGroup *workspace_signals;

  DragMode mode;
  SkeinHandle handle;
  SkeinPointer from, to;
  GPtrArray *originals; /* as they were when grabbed, so that rounding does not add up */
  gboolean moved;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinDragLayer, skein_drag_layer, SKEIN_TYPE_LAYER)

static GPtrArray *
dup_items (const GPtrArray *items)
{
  GPtrArray *copy = g_ptr_array_new_with_free_func (skein_item_unref);

  for (guint k = 0; k < items->len; k++)
    g_ptr_array_add (copy, skein_item_ref (items->pdata[k]));
  return copy;
}

/* What is not selected lets the map pan, but for ports, which are too small to be hit by chance. So
 * does a building, since a city has little else to take hold of, and anything that is locked. */
static gboolean
can_carry (const SkeinDragLayer *self, const SkeinItem *item)
{
  if (item == NULL || skein_item_is_building (item))
    return FALSE;
  if (!skein_workspace_is_selected (self->workspace, item))
    return item->kind == SKEIN_ITEM_PORT;
  return skein_locks_find (skein_workspace_get_scenario (self->workspace),
                           skein_workspace_get_selection (self->workspace))
         == NULL;
}

/* A route that is dragged gets a via point there, as if it had a midpoint's handle everywhere. */
static gboolean
grab_route (SkeinDragLayer *self, const SkeinItem *item, SkeinVec2 pixel)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  SkeinView view = skein_map_get_view (self->map);

  if (item->kind != SKEIN_ITEM_OPERATION || skein_pick_points (scenario, &view, pixel) == item)
    return FALSE;
  self->handle = (SkeinHandle){ .index = skein_legs_find (scenario, (const SkeinOperation *)item,
                                                          &view, pixel),
                                .is_midpoint = TRUE };
  return TRUE;
}

static gboolean
on_grabbed (SkeinDragLayer *self, const SkeinPointer *pointer)
{
  const SkeinItem *item = NULL;

  if (skein_map_is_drawing (self->map))
    return FALSE;
  if ((pointer->modifiers & GDK_SHIFT_MASK) != 0)
    self->mode = DRAG_BAND;
  else if (skein_handles_find (self->workspace, self->map, pointer->pixel, &self->handle))
    self->mode = DRAG_HANDLE;
  else
    {
      item = skein_map_pick (self->map, pointer->pixel);
      if (!can_carry (self, item))
        return FALSE;
      if (!grab_route (self, item, pointer->pixel))
        self->mode = DRAG_ITEMS;
      else if (skein_item_count_points (item) < SKEIN_MAX_PLACES)
        self->mode = DRAG_HANDLE;
      else
        return FALSE;
    }
  self->from = self->to = *pointer;
  self->moved = FALSE;
  self->originals = dup_items (skein_workspace_get_selection (self->workspace));
  if (item != NULL
      && (self->mode == DRAG_HANDLE || !skein_workspace_is_selected (self->workspace, item)))
    {
      g_ptr_array_set_size (self->originals, 0);
      g_ptr_array_add (self->originals, skein_item_ref (item));
    }
  return TRUE;
}

static void
move_items (SkeinWorkspace *workspace, const GPtrArray *originals, SkeinLonLat from, SkeinLonLat to)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  g_autoptr (GPtrArray) copies = skein_edit_detach (scenario, originals, TRUE);

  for (guint k = 0; k < copies->len; k++)
    skein_item_move (copies->pdata[k], from, to);
  skein_workspace_commit (workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Move"));
}

static void
move_handle (SkeinDragLayer *self)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autoptr (GPtrArray) copies = skein_edit_detach (scenario, self->originals, TRUE);
  SkeinView view = skein_map_get_view (self->map);

  for (guint k = 0; k < copies->len; k++)
    if (self->handle.is_midpoint)
      skein_item_insert_point (copies->pdata[k], self->handle.index, self->to.position);
    else
      skein_item_set_point (copies->pdata[k], self->handle.index, self->to.position,
                            skein_scenario_pick_port (scenario, &view, self->to.pixel));
  skein_workspace_commit (self->workspace, scenario,
                          skein_edit_get_commit_kind (self->originals->pdata[0]),
                          self->handle.is_midpoint ? _ ("Add Point") : _ ("Move Point"));
  skein_workspace_set_point (self->workspace, self->handle.is_midpoint ? self->handle.index + 1
                                                                       : self->handle.index);
}

static void
on_dragged (SkeinDragLayer *self, const SkeinPointer *pointer)
{
  if (!self->moved && (self->mode == DRAG_HANDLE || self->mode == DRAG_ITEMS))
    {
      skein_workspace_begin_gesture (self->workspace);
      skein_workspace_select_items (self->workspace, self->originals);
    }
  self->moved = TRUE;
  self->to = *pointer;
  if (self->mode == DRAG_HANDLE)
    move_handle (self);
  else if (self->mode == DRAG_ITEMS)
    move_items (self->workspace, self->originals, self->from.position, self->to.position);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* All of it must be, but an operation counts by its first stop, since its port is shared. A ferry
 * never does: it could be neither moved nor deleted with the rest. */
static gboolean
is_in_band (const SkeinItem *item, GHashTable *ports, const SkeinView *view, SkeinBox band)
{
  const SkeinOperation *operation =
      item->kind == SKEIN_ITEM_OPERATION ? (const SkeinOperation *)item : NULL;
  SkeinBounds bounds = skein_item_get_bounds (item, ports);
  SkeinVec2 north_west = skein_view_project (view, (SkeinLonLat){ bounds.west, bounds.north });
  SkeinVec2 south_east = skein_view_project (view, (SkeinLonLat){ bounds.east, bounds.south });

  if (skein_item_is_ferry (item))
    return FALSE;
  if (skein_box_contains (band, north_west) && skein_box_contains (band, south_east))
    return TRUE;
  return operation != NULL && skein_operation_count_stops (operation) > 0
         && skein_box_contains (band,
                                skein_view_project (view, skein_item_get_point (item, 1, ports)));
}

static void
select_band (SkeinDragLayer *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  SkeinBox band = skein_box_around (self->from.pixel, self->to.pixel);
  SkeinView view = skein_map_get_view (self->map);

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < scenario->items[kind]->len; k++)
      if (is_in_band (scenario->items[kind]->pdata[k], ports, &view, band)
          && !skein_layers_hide_item (scenario, scenario->items[kind]->pdata[k]))
        g_ptr_array_add (self->originals, skein_item_ref (scenario->items[kind]->pdata[k]));
  skein_workspace_select_items (self->workspace, self->originals);
}

static void
on_dropped (SkeinDragLayer *self, const SkeinPointer *pointer)
{
  if (self->mode == DRAG_BAND && self->moved && pointer != NULL)
    select_band (self);
  else if (self->mode != DRAG_NOTHING)
    skein_workspace_end_gesture (self->workspace, pointer != NULL);
  self->mode = DRAG_NOTHING;
  g_clear_pointer (&self->originals, g_ptr_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

gboolean
skein_drag_layer_cancel (SkeinDragLayer *self)
{
  g_return_val_if_fail (SKEIN_IS_DRAG_LAYER (self), FALSE);

  gboolean was_dragging = self->mode != DRAG_NOTHING;

  on_dropped (self, NULL);
  return was_dragging;
}

static void
on_hovered (SkeinDragLayer *self, const SkeinPointer *pointer)
{
  SkeinHandle handle;

  if (pointer != NULL && self->mode == DRAG_NOTHING && !skein_map_is_drawing (self->map))
    gtk_widget_set_cursor_from_name (
        GTK_WIDGET (self->map),
        skein_handles_find (self->workspace, self->map, pointer->pixel, &handle) ? "move" : NULL);
}

static gboolean
can_move_any (const GPtrArray *items)
{
  for (guint k = 0; k < items->len; k++)
    if (skein_item_can_move (items->pdata[k]))
      return TRUE;
  return FALSE;
}

static gboolean
on_key (SkeinDragLayer *self, guint key, guint code, GdkModifierType modifiers)
{
  SkeinVec2 way = skein_arrow_key_get_direction (key);
  g_autoptr (GPtrArray) items = NULL;
  g_autoptr (GError) error = NULL;
  SkeinView view = skein_map_get_view (self->map);

  if ((modifiers & GDK_CONTROL_MASK) == 0 || (way.x == 0 && way.y == 0)
      || self->mode != DRAG_NOTHING)
    return FALSE;
  items = dup_items (skein_workspace_get_selection (self->workspace));
  if (!skein_edit_check_unlocked (skein_workspace_get_scenario (self->workspace), items, &error))
    skein_workspace_announce (self->workspace, error->message);
  else if (can_move_any (items))
    move_items (
        self->workspace, items, skein_mercator_invert (view.centre),
        skein_mercator_invert (skein_vec2_step (view.centre, way, NUDGE_PX / view.world_px)));
  return TRUE;
}

static void
snapshot_band (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  const SkeinDragLayer *self = SKEIN_DRAG_LAYER (layer);
  SkeinBox band = skein_box_around (self->from.pixel, self->to.pixel);
  GdkRGBA ink = skein_ink (view, SKEIN_INK_SELECTION, 0.2);

  if (self->mode == DRAG_BAND)
    gtk_snapshot_append_color (snapshot, &ink,
                               &GRAPHENE_RECT_INIT (band.low.x, band.low.y,
                                                    band.high.x - band.low.x,
                                                    band.high.y - band.low.y));
}

static void
skein_drag_layer_constructed (GObject *object)
{
  SkeinDragLayer *self = SKEIN_DRAG_LAYER (object);

  G_OBJECT_CLASS (skein_drag_layer_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced",
                                  G_CALLBACK (skein_drag_layer_cancel), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  /* Not in a signal group, which must not go while its target is being disposed of. */
  g_signal_connect_object (self->map, "grabbed", G_CALLBACK (on_grabbed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->map, "dragged", G_CALLBACK (on_dragged), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->map, "dropped", G_CALLBACK (on_dropped), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->map, "hovered", G_CALLBACK (on_hovered), self, G_CONNECT_SWAPPED);

  skein_map_add_key_handler (self->map, G_CALLBACK (on_key), self);
}

static void
skein_drag_layer_dispose (GObject *object)
{
  SkeinDragLayer *self = SKEIN_DRAG_LAYER (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_weak_pointer (&self->map);

  G_OBJECT_CLASS (skein_drag_layer_parent_class)->dispose (object);
}

static void
skein_drag_layer_finalize (GObject *object)
{
  SkeinDragLayer *self = SKEIN_DRAG_LAYER (object);

  g_clear_pointer (&self->originals, g_ptr_array_unref);

  G_OBJECT_CLASS (skein_drag_layer_parent_class)->finalize (object);
}

static void
skein_drag_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinDragLayer *self = SKEIN_DRAG_LAYER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      g_set_weak_pointer (&self->map, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_drag_layer_class_init (SkeinDragLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_drag_layer_constructed;
  object_class->dispose = skein_drag_layer_dispose;
  object_class->finalize = skein_drag_layer_finalize;
  object_class->set_property = skein_drag_layer_set_property;
  layer_class->snapshot = snapshot_band;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_drag_layer_init (SkeinDragLayer *self)
{
}
