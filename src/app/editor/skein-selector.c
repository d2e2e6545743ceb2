/* Turns clicks on the map into a selection, and has the commands that act on it. It sees a click
 * last, after a drawing has had the chance to take it. */

#include "config.h"

#include "app/editor/skein-selector.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-drag-layer.h"
#include "app/editor/skein-drawing-layer.h"
#include "app/editor/skein-drawing.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-handles.h"
#include "app/editor/skein-item-shapes.h"
#include "app/editor/skein-locks.h"
#include "app/editor/skein-points.h"
#include "app/map/skein-map.h"
#include "app/map/skein-view.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

#define COPY_OFFSET_PX 30

struct _SkeinSelector
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map;
  SkeinDrawingLayer *drawing_layer;
  SkeinDragLayer *drag_layer;
  GSignalGroup *workspace_signals;
  GSignalGroup *map_signals;
  GSimpleActionGroup *actions;

  gboolean clicked_handle; /* the last click did, and did not merely make the handles appear */
  GtkBuilder *menus;
  GtkWidget *menu; /* a popover, which the map owns */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  PROP_DRAWING_LAYER,
  PROP_DRAG_LAYER,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinSelector, skein_selector, G_TYPE_OBJECT)

static gboolean
find_midpoint (const SkeinSelector *self, SkeinLonLat *midpoint)
{
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);
  guint point = skein_handles_get_current_point (self->workspace);

  return point != SKEIN_NO_POINT
         && skein_item_get_midpoint (skein_workspace_get_selected (self->workspace), point, ports,
                                     midpoint);
}

static gboolean
is_polygon (const SkeinItem *item)
{
  return item != NULL && item->kind == SKEIN_ITEM_ZONE
         && !skein_zone_is_circle ((const SkeinZone *)item);
}

static gboolean
has_room_for_stop (const SkeinItem *item)
{
  return item != NULL && item->kind == SKEIN_ITEM_OPERATION
         && skein_item_count_points (item) < SKEIN_MAX_PLACES;
}

static void
update (SkeinSelector *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  gboolean any = skein_workspace_get_selection (self->workspace)->len > 0;
  guint point = skein_handles_get_current_point (self->workspace);
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);
  const SkeinItem *fixed = skein_locks_find (scenario, selection);
  gboolean is_locked = fixed != NULL && !skein_item_is_ferry (fixed);
  SkeinLonLat midpoint;

  skein_actions_enable (self->actions, "lock", skein_locks_can_lock (scenario, selection));
  skein_actions_enable (self->actions, "unlock", is_locked);
  skein_actions_enable (self->actions, "toggle-lock",
                        is_locked || skein_locks_can_lock (scenario, selection));
  skein_actions_enable (self->actions, "add-stop", fixed == NULL && has_room_for_stop (item));
  skein_actions_enable (self->actions, "duplicate", any && !skein_item_is_ferry (item));
  skein_actions_enable (self->actions, "delete", any);
  skein_actions_enable (self->actions, "add-point", !is_locked && find_midpoint (self, &midpoint));
  skein_actions_enable (self->actions, "remove-point",
                        !is_locked && point != SKEIN_NO_POINT
                            && skein_item_can_remove_point (item, point));
  skein_actions_enable (self->actions, "cut-hole", !is_locked && is_polygon (item));
}

static void
add_point (SkeinSelector *self)
{
  guint point = skein_handles_get_current_point (self->workspace);
  SkeinScenario *scenario;
  SkeinLonLat midpoint;
  SkeinItem *item;

  if (!find_midpoint (self, &midpoint))
    return;
  scenario = skein_edit_detach_selected (self->workspace, &item);
  skein_item_insert_point (item, point, midpoint);
  skein_workspace_commit (self->workspace, scenario, skein_edit_get_commit_kind (item),
                          _ ("Add Point"));
  skein_workspace_set_point (self->workspace, point + 1);
}

static void
remove_point (SkeinSelector *self)
{
  guint point = skein_handles_get_current_point (self->workspace);
  SkeinScenario *scenario;
  SkeinItem *item;

  if (point == SKEIN_NO_POINT
      || !skein_item_can_remove_point (skein_workspace_get_selected (self->workspace), point))
    return;
  scenario = skein_edit_detach_selected (self->workspace, &item);
  skein_item_remove_point (item, point);
  skein_workspace_commit (self->workspace, scenario, skein_edit_get_commit_kind (item),
                          _ ("Remove Point"));
}

static void
activate_add_point (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  add_point (self);
}

static void
activate_remove_point (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  remove_point (self);
}

static void
on_hole_drawn (const SkeinDrawing *drawing, gpointer data)
{
  SkeinSelector *self = data;
  SkeinScenario *scenario;
  SkeinItem *zone;
  GArray *ring;

  if (drawing == NULL
      || !g_action_group_get_action_enabled (G_ACTION_GROUP (self->actions), "cut-hole"))
    return;
  scenario = skein_edit_detach_selected (self->workspace, &zone);
  ring = g_array_append_vals (skein_zone_add_ring ((SkeinZone *)zone), drawing->points->data,
                              drawing->points->len);
  for (guint k = 0; k < ring->len; k++)
    g_array_index (ring, SkeinLonLat, k) =
        skein_position_round (g_array_index (ring, SkeinLonLat, k));
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Cut Hole"));
}

static void
activate_cut_hole (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  skein_drawing_layer_ask (self->drawing_layer, SKEIN_DRAWING_POLYGON, _ ("Hole"), on_hole_drawn,
                           self);
}

static void
on_stop_drawn (const SkeinDrawing *drawing, gpointer data)
{
  SkeinSelector *self = data;
  SkeinOperation *operation;
  SkeinScenario *scenario;
  guint n_stops;

  if (drawing == NULL
      || !g_action_group_get_action_enabled (G_ACTION_GROUP (self->actions), "add-stop"))
    return;
  scenario = skein_edit_detach_selected (self->workspace, (SkeinItem **)&operation);
  n_stops = skein_operation_count_stops (operation);
  skein_operation_insert_stop (
      operation, n_stops,
      skein_drawing_to_stop (g_array_index (drawing->points, SkeinLonLat, 0), operation));
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_RESHAPE, _ ("Add Stop"));
  skein_workspace_set_point (self->workspace, n_stops + 1);
}

static void
activate_add_stop (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  skein_drawing_layer_ask (self->drawing_layer, SKEIN_DRAWING_POINT, _ ("Stop on the Way"),
                           on_stop_drawn, self);
}

static void
set_locked (SkeinSelector *self, gboolean locked)
{
  SkeinScenario *scenario;

  skein_drag_layer_cancel (self->drag_layer);
  scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  skein_edit_set_locked (scenario, skein_workspace_get_selection (self->workspace), locked);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_KEEP,
                          locked ? _ ("Lock") : _ ("Unlock"));
}

static void
activate_lock (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  set_locked (self, TRUE);
}

static void
activate_unlock (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  set_locked (self, FALSE);
}

static void
activate_toggle_lock (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  set_locked (self, g_action_group_get_action_enabled (G_ACTION_GROUP (self->actions), "lock"));
}

static void
activate_duplicate (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;
  SkeinView view = skein_map_get_view (self->map);
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autoptr (GPtrArray) copies = skein_edit_duplicate (
      scenario, skein_workspace_get_selection (self->workspace),
      skein_min (1000,
                 COPY_OFFSET_PX
                     * skein_view_metres_per_px (&view, skein_mercator_invert (view.centre).lat)));

  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Duplicate"));
  skein_workspace_select_items (self->workspace, copies);
}

/* Drones go with their port, and are not seen on the map. */
static char *
word_deletion (const GPtrArray *items, guint n_drones)
{
  g_autofree char *text =
      items->len == 1 ? g_strdup_printf (_ ("“%s” deleted"), skein_item_get_title (items->pdata[0]))
                      : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u item deleted",
                                                      "%u items deleted", items->len),
                                         items->len);

  if (n_drones == 0)
    return g_steal_pointer (&text);
  /* Translators: %s says what was deleted, as in “2 items deleted”. */
  return g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%s, with %u drone", "%s, with %u drones", n_drones), text,
      n_drones);
}

static void
activate_delete (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;
  const GPtrArray *items = skein_workspace_get_selection (self->workspace);
  g_autofree char *text = NULL;
  g_autoptr (GError) error = NULL;
  SkeinCommitKind kind;
  SkeinScenario *scenario;

  if (!skein_edit_check_unlocked (skein_workspace_get_scenario (self->workspace), items, &error))
    {
      skein_workspace_announce (self->workspace, error->message);
      return;
    }
  scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  skein_edit_delete (scenario, items);
  text = word_deletion (items, skein_workspace_get_scenario (self->workspace)->drones->len
                                   - scenario->drones->len);
  kind = skein_edit_get_kind_of_deletion (scenario, items);
  skein_drag_layer_cancel (self->drag_layer);
  skein_workspace_commit (self->workspace, scenario, kind, _ ("Delete"));
  skein_workspace_announce_step (self->workspace, text);
}

static void
activate_escape (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSelector *self = data;

  if (skein_map_is_drawing (self->map))
    skein_drawing_layer_cancel (self->drawing_layer);
  else if (!skein_drag_layer_cancel (self->drag_layer))
    skein_workspace_select (self->workspace, 0, NULL);
}

static void
show_menu (SkeinSelector *self, SkeinVec2 pixel, const char *id)
{
  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->menu),
                                   G_MENU_MODEL (gtk_builder_get_object (self->menus, id)));
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu),
                               &(GdkRectangle){ (int)pixel.x, (int)pixel.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

/* An operation's ends lie on ports, which a click should still select. */
static gboolean
click_handle (SkeinSelector *self, const SkeinPointer *pointer)
{
  gboolean is_double_click = pointer->n_presses == 2 && self->clicked_handle;
  SkeinHandle handle;

  if (!skein_handles_find (self->workspace, self->map, pointer->pixel, &handle)
      || (!handle.is_midpoint
          && skein_item_point_is_end (skein_workspace_get_selected (self->workspace),
                                      handle.index)))
    return FALSE;
  skein_workspace_set_point (self->workspace, handle.index);
  if (pointer->button == GDK_BUTTON_SECONDARY)
    show_menu (self, pointer->pixel, "point_menu");
  else if (is_double_click && handle.is_midpoint)
    add_point (self);
  else if (is_double_click)
    remove_point (self);
  return TRUE;
}

static gboolean
on_clicked (SkeinSelector *self, const SkeinPointer *pointer)
{
  gboolean extends = (pointer->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
  gboolean wants_menu = pointer->button == GDK_BUTTON_SECONDARY;
  const SkeinItem *item;

  if (pointer->button == GDK_BUTTON_MIDDLE)
    return TRUE;
  self->clicked_handle = !extends && click_handle (self, pointer);
  if (self->clicked_handle)
    return TRUE;
  item = skein_map_pick (self->map, pointer->pixel);
  if (item == NULL)
    {
      if (!extends)
        skein_workspace_select (self->workspace, 0, NULL);
      return FALSE;
    }

  /* A menu on one of several selected items is for them all. */
  if (extends)
    skein_workspace_toggle_selected (self->workspace, item);
  else if (!wants_menu || !skein_workspace_is_selected (self->workspace, item))
    skein_workspace_select (self->workspace, item->kind, item->id);
  if (wants_menu)
    show_menu (self, pointer->pixel, "item_menu");
  return TRUE;
}

static const GActionEntry action_entries[] = {
  { "duplicate", activate_duplicate }, { "delete", activate_delete },
  { "cut-hole", activate_cut_hole },   { "escape", activate_escape },
  { "add-point", activate_add_point }, { "remove-point", activate_remove_point },
  { "add-stop", activate_add_stop },   { "lock", activate_lock },
  { "unlock", activate_unlock },       { "toggle-lock", activate_toggle_lock },
};

static void
skein_selector_constructed (GObject *object)
{
  SkeinSelector *self = SKEIN_SELECTOR (object);

  G_OBJECT_CLASS (skein_selector_parent_class)->constructed (object);

  self->menu = gtk_popover_menu_new_from_model (NULL);
  gtk_widget_set_parent (self->menu, GTK_WIDGET (self->map));

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "point-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->map_signals = g_signal_group_new (SKEIN_TYPE_MAP);
  g_signal_group_connect_data (self->map_signals, "clicked", G_CALLBACK (on_clicked), self, NULL,
                               G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_group_set_target (self->map_signals, self->map);

  update (self);
}

static void
skein_selector_dispose (GObject *object)
{
  SkeinSelector *self = SKEIN_SELECTOR (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->map_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->map);
  g_clear_object (&self->drawing_layer);
  g_clear_object (&self->drag_layer);

  G_OBJECT_CLASS (skein_selector_parent_class)->dispose (object);
}

static void
skein_selector_finalize (GObject *object)
{
  SkeinSelector *self = SKEIN_SELECTOR (object);

  g_object_unref (self->menus);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_selector_parent_class)->finalize (object);
}

static void
skein_selector_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinSelector *self = SKEIN_SELECTOR (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    case PROP_DRAWING_LAYER:
      self->drawing_layer = g_value_dup_object (value);
      break;
    case PROP_DRAG_LAYER:
      self->drag_layer = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_selector_class_init (SkeinSelectorClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = skein_selector_constructed;
  object_class->dispose = skein_selector_dispose;
  object_class->finalize = skein_selector_finalize;
  object_class->set_property = skein_selector_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_DRAWING_LAYER] = g_param_spec_object (
      "drawing-layer", NULL, NULL, SKEIN_TYPE_DRAWING_LAYER, SKEIN_PARAM_GIVEN);
  properties[PROP_DRAG_LAYER] =
      g_param_spec_object ("drag-layer", NULL, NULL, SKEIN_TYPE_DRAG_LAYER, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_selector_init (SkeinSelector *self)
{
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  self->menus = gtk_builder_new_from_resource ("/org/skein/Skein/skein-selection-menus.ui");
}

GActionMap *
skein_selector_get_actions (SkeinSelector *self)
{
  g_return_val_if_fail (SKEIN_IS_SELECTOR (self), NULL);

  return G_ACTION_MAP (self->actions);
}
