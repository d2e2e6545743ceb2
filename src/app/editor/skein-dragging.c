/* Moving items and their points, with the pointer or the keys, and selecting with a band. */

#include "config.h"

#include "app/editor/skein-drawing.h"
#include "app/editor/skein-editor.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-points.h"

#include <glib/gi18n-lib.h>

#define NUDGE_PX 5

typedef enum
{
  NOTHING,
  HANDLE,
  ITEMS,
  BAND
} Grip;

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  SkeinMap *map;
  GtkWidget *layer;
  Grip grip;
  SkeinHandle handle;
  SkeinPointer from, to;
  GPtrArray *originals; /* as they were when gripped, so that errors do not add up */
  gboolean moved;
} Drag;

static GPtrArray *
dup_items (const GPtrArray *items)
{
  GPtrArray *copy = g_ptr_array_new_with_free_func (skein_item_unref);

  for (guint k = 0; k < items->len; k++)
    g_ptr_array_add (copy, skein_item_ref (items->pdata[k]));
  return copy;
}

/* What is not selected lets the map pan, but for ports, which are too small to be hit by chance. */
static gboolean
can_carry (const Drag *self, const SkeinItem *item)
{
  return item != NULL
         && (item->kind == SKEIN_ITEM_PORT || skein_workspace_is_selected (self->workspace, item));
}

static gboolean
on_grabbed (Drag *self, const SkeinPointer *pointer)
{
  const SkeinItem *item = NULL;

  if (skein_drawing_is_active (self->window))
    return FALSE;
  if ((pointer->modifiers & GDK_SHIFT_MASK) != 0)
    self->grip = BAND;
  else if (skein_selection_find_handle (self->window, pointer->pixel, &self->handle))
    self->grip = HANDLE;
  else if (can_carry (self, item = skein_map_pick (self->map, pointer->pixel)))
    self->grip = ITEMS;
  else
    return FALSE;
  self->from = self->to = *pointer;
  self->moved = FALSE;
  self->originals = dup_items (skein_workspace_get_selection (self->workspace));
  if (item != NULL && !skein_workspace_is_selected (self->workspace, item))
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
move_handle (Drag *self)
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
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT,
                          self->handle.is_midpoint ? _ ("Add Point") : _ ("Move Point"));
  skein_selection_set_point (self->window, self->handle.index + self->handle.is_midpoint);
}

static void
on_dragged (Drag *self, const SkeinPointer *pointer)
{
  if (!self->moved && (self->grip == HANDLE || self->grip == ITEMS))
    {
      skein_workspace_select_items (self->workspace, self->originals);
      skein_workspace_begin_gesture (self->workspace);
    }
  self->moved = TRUE;
  self->to = *pointer;
  if (self->grip == HANDLE)
    move_handle (self);
  else if (self->grip == ITEMS)
    move_items (self->workspace, self->originals, self->from.position, self->to.position);
  gtk_widget_queue_draw (self->layer);
}

static void
select_band (Drag *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  SkeinBox band = skein_box_around (self->from.pixel, self->to.pixel);
  SkeinView view = skein_map_get_view (self->map);

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < scenario->items[kind]->len; k++)
      {
        const SkeinOperation *operation =
            kind == SKEIN_ITEM_OPERATION ? scenario->operations->pdata[k] : NULL;
        SkeinBounds bounds = skein_item_get_bounds (scenario->items[kind]->pdata[k], ports);

        if ((skein_box_contains (
                 band, skein_view_project (&view, (SkeinLonLat){ bounds.west, bounds.north }))
             && skein_box_contains (
                 band, skein_view_project (&view, (SkeinLonLat){ bounds.east, bounds.south })))
            || (operation != NULL && operation->has_service
                && skein_box_contains (band,
                                       skein_view_project (&view, operation->service.position))))
          g_ptr_array_add (self->originals, skein_item_ref (scenario->items[kind]->pdata[k]));
      }
  skein_workspace_select_items (self->workspace, self->originals);
}

static void
on_dropped (Drag *self, const SkeinPointer *pointer)
{
  if (self->grip == BAND && self->moved && pointer != NULL)
    select_band (self);
  else if (self->grip != NOTHING)
    skein_workspace_end_gesture (self->workspace, pointer != NULL);
  self->grip = NOTHING;
  g_clear_pointer (&self->originals, g_ptr_array_unref);
  gtk_widget_queue_draw (self->layer);
}

gboolean
skein_dragging_cancel (SkeinWindow *window)
{
  Drag *self = skein_window_find (window, "dragging");
  gboolean was_dragging = self->grip != NOTHING;

  on_dropped (self, NULL);
  return was_dragging;
}

static void
on_hovered (Drag *self, const SkeinPointer *pointer)
{
  SkeinHandle handle;

  if (pointer != NULL && self->grip == NOTHING && !skein_drawing_is_active (self->window))
    gtk_widget_set_cursor_from_name (
        GTK_WIDGET (self->map),
        skein_selection_find_handle (self->window, pointer->pixel, &handle) ? "move" : NULL);
}

static gboolean
on_key (Drag *self, guint key, guint code, GdkModifierType modifiers)
{
  SkeinVec2 way = { (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                    (key == GDK_KEY_Down) - (key == GDK_KEY_Up) };
  g_autoptr (GPtrArray) items = NULL;
  SkeinView view = skein_map_get_view (self->map);

  if ((modifiers & GDK_CONTROL_MASK) == 0 || (way.x == 0 && way.y == 0) || self->grip != NOTHING)
    return FALSE;
  items = dup_items (skein_workspace_get_selection (self->workspace));
  if (items->len > 0)
    move_items (
        self->workspace, items, skein_mercator_invert (view.centre),
        skein_mercator_invert (skein_vec2_step (view.centre, way, NUDGE_PX / view.world_px)));
  return TRUE;
}

static void
snapshot_band (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  const Drag *self = data;
  SkeinBox band = skein_box_around (self->from.pixel, self->to.pixel);
  GdkRGBA ink = skein_ink (view, SKEIN_INK_SELECTION, 0.2);

  if (self->grip == BAND)
    gtk_snapshot_append_color (snapshot, &ink,
                               &GRAPHENE_RECT_INIT (band.low.x, band.low.y,
                                                    band.high.x - band.low.x,
                                                    band.high.y - band.low.y));
}

void
skein_dragging_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs funcs = { snapshot_band };
  GtkEventController *keys = gtk_event_controller_key_new ();
  Drag *self = g_new (Drag, 1);

  *self = (Drag){ window, skein_window_get_workspace (window), skein_window_get_map (window) };
  self->layer = skein_map_add_layer (self->map, SKEIN_DEPTH_TOOLS, &funcs, self);
  skein_window_keep (window, "dragging", self, g_free);
  gtk_widget_add_controller (GTK_WIDGET (self->map), keys);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  g_signal_connect_swapped (self->map, "grabbed", G_CALLBACK (on_grabbed), self);
  g_signal_connect_swapped (self->map, "dragged", G_CALLBACK (on_dragged), self);
  g_signal_connect_swapped (self->map, "dropped", G_CALLBACK (on_dropped), self);
  g_signal_connect_swapped (self->map, "hovered", G_CALLBACK (on_hovered), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (skein_dragging_cancel),
                            window);
}
