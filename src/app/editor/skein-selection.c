/* Selecting on the map, and the commands that act on the selection. */

#include "config.h"

#include "app/editor/skein-drawing.h"
#include "app/editor/skein-editor.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-points.h"

#include <glib/gi18n-lib.h>

#define COPY_OFFSET_PX 30

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  SkeinMap *map;
  guint point;
  gboolean clicked_handle; /* the last click did, and did not merely make the handles appear */
  GtkWidget *menu;
} Selection;

guint
skein_selection_get_point (SkeinWindow *window)
{
  const Selection *self = skein_window_find (window, "selection");
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  guint n = item != NULL ? skein_item_count_points (item) : 0;

  return n > 0 ? MIN (self->point, n - 1) : SKEIN_NO_POINT;
}

static gboolean
find_midpoint (const Selection *self, SkeinLonLat *midpoint)
{
  g_autoptr (GHashTable) ports =
      skein_scenario_map_ids (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_PORT);
  guint point = skein_selection_get_point (self->window);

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

static void
update (Selection *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);
  gboolean any = skein_workspace_get_selection (self->workspace)->len > 0;
  guint point = skein_selection_get_point (self->window);
  SkeinLonLat midpoint;

  skein_window_enable (self->window, "duplicate", any);
  skein_window_enable (self->window, "delete", any);
  skein_window_enable (self->window, "add-point", find_midpoint (self, &midpoint));
  skein_window_enable (self->window, "remove-point",
                       point != SKEIN_NO_POINT && skein_item_can_remove_point (item, point));
  skein_window_enable (self->window, "cut-hole", is_polygon (item));
}

void
skein_selection_set_point (SkeinWindow *window, guint index)
{
  Selection *self = skein_window_find (window, "selection");

  g_signal_emit_by_name (window, "settle");
  self->point = index;
  update (self);
  g_signal_emit_by_name (window, "point-changed");
}

static void
on_selection_changed (Selection *self)
{
  self->point = 0;
  update (self);
}

/* Returns a copy of the scenario in which @item, the one selected, may be changed. */
static SkeinScenario *
detach_selected (const Selection *self, SkeinItem **item)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autoptr (GPtrArray) copies =
      skein_edit_detach (scenario, skein_workspace_get_selection (self->workspace), FALSE);

  *item = copies->pdata[0];
  return scenario;
}

static void
run_add_point (gpointer data)
{
  Selection *self = data;
  guint point = skein_selection_get_point (self->window);
  SkeinScenario *scenario;
  SkeinLonLat midpoint;
  SkeinItem *item;

  if (!find_midpoint (self, &midpoint))
    return;
  scenario = detach_selected (self, &item);
  skein_item_insert_point (item, point, midpoint);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Add Point"));
  skein_selection_set_point (self->window, point + 1);
}

static void
run_remove_point (gpointer data)
{
  Selection *self = data;
  guint point = skein_selection_get_point (self->window);
  SkeinScenario *scenario;
  SkeinItem *item;

  if (point == SKEIN_NO_POINT
      || !skein_item_can_remove_point (skein_workspace_get_selected (self->workspace), point))
    return;
  scenario = detach_selected (self, &item);
  skein_item_remove_point (item, point);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Remove Point"));
}

static void
on_hole_drawn (const SkeinDrawing *drawing, gpointer data)
{
  Selection *self = data;
  SkeinScenario *scenario;
  SkeinItem *zone;
  GArray *ring;

  if (drawing == NULL || !is_polygon (skein_workspace_get_selected (self->workspace)))
    return;
  scenario = detach_selected (self, &zone);
  ring = g_array_append_vals (skein_zone_add_ring ((SkeinZone *)zone), drawing->points->data,
                              drawing->points->len);
  for (guint k = 0; k < ring->len; k++)
    g_array_index (ring, SkeinLonLat, k) =
        skein_position_round (g_array_index (ring, SkeinLonLat, k));
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Cut Hole"));
}

static void
run_cut_hole (gpointer self)
{
  skein_drawing_ask (((Selection *)self)->window, SKEIN_DRAWING_POLYGON, _ ("Hole"), on_hole_drawn,
                     self);
}

static void
run_duplicate (gpointer data)
{
  Selection *self = data;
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

static void
run_delete (gpointer data)
{
  Selection *self = data;
  const GPtrArray *items = skein_workspace_get_selection (self->workspace);
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));
  g_autofree char *text =
      items->len == 1 ? g_strdup_printf (_ ("“%s” deleted"), skein_item_get_title (items->pdata[0]))
                      : g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u item deleted",
                                                      "%u items deleted", items->len),
                                         items->len);

  skein_edit_delete (scenario, items);
  skein_dragging_cancel (self->window);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_EDIT, _ ("Delete"));
  skein_window_toast_undo (self->window, text);
}

static void
run_escape (gpointer data)
{
  Selection *self = data;

  if (skein_drawing_is_active (self->window))
    skein_drawing_cancel (self->window);
  else if (!skein_dragging_cancel (self->window))
    skein_workspace_select (self->workspace, 0, NULL);
}

static void
show_menu (Selection *self, SkeinVec2 pixel, gboolean of_point)
{
  static const char *const items[][2] = {
    { N_ ("_Add Point"), "win.add-point" }, { N_ ("_Remove Point"), "win.remove-point" },
    { N_ ("Cut a _Hole"), "win.cut-hole" }, { N_ ("D_uplicate"), "win.duplicate" },
    { N_ ("_Delete"), "win.delete" },
  };
  g_autoptr (GMenu) menu = g_menu_new ();

  for (guint k = of_point ? 0 : 2; k < G_N_ELEMENTS (items); k++)
    {
      g_autoptr (GMenuItem) item = g_menu_item_new (_ (items[k][0]), items[k][1]);

      g_menu_item_set_attribute (item, "hidden-when", "s", "action-disabled");
      g_menu_append_item (menu, item);
    }
  gtk_popover_menu_set_menu_model (GTK_POPOVER_MENU (self->menu), G_MENU_MODEL (menu));
  gtk_popover_set_pointing_to (GTK_POPOVER (self->menu),
                               &(GdkRectangle){ (int)pixel.x, (int)pixel.y, 1, 1 });
  gtk_popover_popup (GTK_POPOVER (self->menu));
}

/* An operation's ends lie on ports, which a click should still select. */
static gboolean
click_handle (Selection *self, const SkeinPointer *pointer)
{
  SkeinHandle handle;

  if (!skein_selection_find_handle (self->window, pointer->pixel, &handle)
      || (!handle.is_midpoint
          && skein_item_point_is_end (skein_workspace_get_selected (self->workspace),
                                      handle.index)))
    return FALSE;
  skein_selection_set_point (self->window, handle.index);
  if (pointer->button == GDK_BUTTON_SECONDARY)
    show_menu (self, pointer->pixel, TRUE);
  else if (pointer->n_presses == 2 && self->clicked_handle)
    (handle.is_midpoint ? run_add_point : run_remove_point) (self);
  return TRUE;
}

static gboolean
on_clicked (Selection *self, const SkeinPointer *pointer)
{
  gboolean extends = (pointer->modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0;
  const SkeinItem *item;

  if (pointer->button == GDK_BUTTON_MIDDLE)
    return TRUE;
  self->clicked_handle = !extends && click_handle (self, pointer);
  if (self->clicked_handle)
    return TRUE;
  item = skein_map_pick (self->map, pointer->pixel);
  if (item != NULL && extends)
    skein_workspace_toggle_selected (self->workspace, item);
  else if (!extends
           && !(pointer->button == GDK_BUTTON_SECONDARY && item != NULL
                && skein_workspace_is_selected (self->workspace, item)))
    skein_workspace_select (self->workspace, item != NULL ? item->kind : 0,
                            item != NULL ? item->id : NULL);
  if (item != NULL && pointer->button == GDK_BUTTON_SECONDARY)
    show_menu (self, pointer->pixel, FALSE);
  return item != NULL;
}

static GtkWidget *
new_menu (GtkWidget *parent)
{
  GtkWidget *popover = gtk_popover_menu_new_from_model (NULL);

  gtk_widget_set_parent (popover, parent);
  g_signal_connect_object (parent, "destroy", G_CALLBACK (gtk_widget_unparent), popover,
                           G_CONNECT_SWAPPED);
  return popover;
}

void
skein_selection_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "duplicate", run_duplicate, N_ ("Du_plicate"), SKEIN_MENU_EDIT, "<Control>d" },
    { "delete", run_delete, N_ ("_Delete"), SKEIN_MENU_EDIT, "Delete KP_Delete" },
    { "cut-hole", run_cut_hole, N_ ("Cut a _Hole"), SKEIN_MENU_EDIT },
    { "escape", run_escape, N_ ("Stop Drawing, or Select Nothing"), SKEIN_MENU_NONE, "Escape" },
  };
  static const SkeinCommand point_commands[] = {
    { "add-point", run_add_point, N_ ("Add Point"), SKEIN_MENU_NONE, "Insert" },
    { "remove-point", run_remove_point, N_ ("Remove Point"), SKEIN_MENU_NONE, "<Shift>Delete" },
  };
  Selection *self = g_new (Selection, 1);

  *self = (Selection){ window, skein_window_get_workspace (window), skein_window_get_map (window) };
  self->menu = new_menu (GTK_WIDGET (self->map));
  skein_window_keep (window, "selection", self, g_free);
  skein_window_add_commands (window, _ ("Editing"), commands, G_N_ELEMENTS (commands), self);
  skein_window_add_commands (window, _ ("Points"), point_commands, G_N_ELEMENTS (point_commands),
                             self);
  /* After, so that a drawing tool or another layer's markers come first. */
  g_signal_connect_data (self->map, "clicked", G_CALLBACK (on_clicked), self, NULL,
                         G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_swapped (self->workspace, "selection-changed", G_CALLBACK (on_selection_changed),
                            self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (update), self);
  update (self);
}
