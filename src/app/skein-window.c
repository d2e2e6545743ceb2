/* The window is little more than its template, which makes every part and gives it what it works
 * on. What is left here is to show what the parts tell the workspace, to remember the window's
 * shape, and to close. The actions are in skein-window-actions.c. */

#include "config.h"

#include "app/skein-window-private.h"

#include "app/document/skein-job-list.h"
#include "app/editor/skein-drag-layer.h"
#include "app/editor/skein-drawing-hint.h"
#include "app/editor/skein-item-layer.h"
#include "app/editor/skein-lint-layer.h"
#include "app/editor/skein-lint-notes.h"
#include "app/editor/skein-selection-layer.h"
#include "app/exchange/skein-import-preview.h"
#include "app/map/skein-map-credit.h"
#include "app/map/skein-map-readout.h"
#include "app/planning/skein-changes-page.h"
#include "app/planning/skein-plan-button.h"
#include "app/planning/skein-plan-status.h"
#include "app/review/skein-change-table.h"
#include "app/review/skein-drone-layer.h"
#include "app/review/skein-flight-panel.h"
#include "app/review/skein-highlight-layer.h"
#include "app/review/skein-legend.h"
#include "app/review/skein-marker-layer.h"
#include "app/review/skein-route-layer.h"
#include "app/rota/skein-port-drones.h"
#include "app/settings/skein-settings.h"
#include "app/terrain/skein-relief-layer.h"
#include "app/what-if/skein-what-if-layer.h"
#include "app/what-if/skein-what-if-page.h"
#include "app/widgets/skein-banner.h"
#include "app/widgets/skein-widgets.h"
#include "app/wind/skein-reach-layer.h"
#include "app/wind/skein-reach-panel.h"
#include "app/wind/skein-wind-layer.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE (SkeinWindow, skein_window, ADW_TYPE_APPLICATION_WINDOW)

static void
on_replaced (SkeinWindow *self)
{
  gtk_stack_set_visible_child_name (self->faces, "document");
  gtk_widget_set_visible (self->header_start, TRUE);
  gtk_widget_set_visible (self->header_end, TRUE);
  skein_window_update_actions (self);
  skein_window_show_whole_scenario (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->map));
}

/* The toast tells of the scenario as it was, and its button would now undo another step. */
static void
on_changed (SkeinWindow *self)
{
  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
}

static void
on_announced (SkeinWindow *self, const char *text, gboolean undoable)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, adw_toast_new (markup));

  if (undoable)
    {
      adw_toast_set_button_label (self->toast, _ ("_Undo"));
      adw_toast_set_action_name (self->toast, "win.undo");
    }
  adw_toast_overlay_add_toast (self->toasts, self->toast);
}

static void
on_failed (SkeinWindow *self, const char *heading, const char *body)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  GtkWidget *dialog = adw_message_dialog_new (GTK_WINDOW (self), heading, valid);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_page_requested (SkeinWindow *self, const char *name)
{
  g_settings_set_boolean (skein_settings_get (), "show-sidebar", TRUE);
  adw_view_stack_set_visible_child_name (self->pages, name);
}

static gboolean
on_drop (SkeinWindow *self, const GValue *files)
{
  skein_files_drop (self->files, g_value_get_boxed (files));
  return TRUE;
}

/* The first plan brings panels that would cover part of it. */
static void
on_panel_shown (SkeinWindow *self)
{
  skein_map_keep_fit (self->map);
}

static gboolean
on_close_request (SkeinWindow *self)
{
  skein_workspace_settle (self->workspace);
  skein_files_close (self->files);
  return GDK_EVENT_STOP;
}

static gboolean
on_first_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
  skein_autosave_offer_recovery (SKEIN_WINDOW (widget)->autosave);
  return G_SOURCE_REMOVE;
}

static void
restore_shape (SkeinWindow *self)
{
  GSettings *settings = skein_settings_get ();
  SkeinLonLat centre;
  double zoom;

  g_settings_bind (settings, "window-width", self, "default-width", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "window-height", self, "default-height", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "window-maximized", self, "maximized", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "sidebar-width", self->split, "position", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "show-sidebar", self->sidebar, "visible", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "show-sidebar", self->sidebar_button, "active",
                   G_SETTINGS_BIND_DEFAULT);
  g_settings_get (settings, "map-view", "(ddd)", &centre.lon, &centre.lat, &zoom);
  skein_map_go_to (self->map, centre, zoom);
}

/* A window outlives its closing while anything holds it. Its jobs, and the parts that start work by
 * themselves, must end at once. */
static void
stop_working (SkeinWindow *self)
{
  gpointer parts[] = { self->workspace, self->autosave,      self->exporter, self->files,
                       self->planner,   self->plan_findings, self->linter,   self->terrain_loader };

  if (self->is_stopped)
    return;
  self->is_stopped = TRUE;
  skein_window_drop_setting_actions (self);
  for (guint k = 0; k < G_N_ELEMENTS (parts); k++)
    g_object_run_dispose (parts[k]);
}

static void
skein_window_unrealize (GtkWidget *widget)
{
  SkeinWindow *self = SKEIN_WINDOW (widget);
  SkeinLonLat centre = skein_mercator_invert (skein_map_get_view (self->map).centre);

  g_settings_set (skein_settings_get (), "map-view", "(ddd)", centre.lon, centre.lat,
                  skein_map_get_zoom (self->map));
  stop_working (self);

  GTK_WIDGET_CLASS (skein_window_parent_class)->unrealize (widget);
}

SkeinWindow *
skein_window_new (GtkApplication *application)
{
  return g_object_new (SKEIN_TYPE_WINDOW, "application", application, NULL);
}

SkeinWorkspace *
skein_window_get_workspace (SkeinWindow *self)
{
  g_return_val_if_fail (SKEIN_IS_WINDOW (self), NULL);

  return self->workspace;
}

SkeinFiles *
skein_window_get_files (SkeinWindow *self)
{
  g_return_val_if_fail (SKEIN_IS_WINDOW (self), NULL);

  return self->files;
}

SkeinMap *
skein_window_get_map (SkeinWindow *self)
{
  g_return_val_if_fail (SKEIN_IS_WINDOW (self), NULL);

  return self->map;
}

static void
skein_window_dispose (GObject *object)
{
  SkeinWindow *self = SKEIN_WINDOW (object);

  stop_working (self);
  g_clear_weak_pointer (&self->toast);
  g_clear_weak_pointer (&self->manual);
  g_clear_weak_pointer (&self->table);

  G_OBJECT_CLASS (skein_window_parent_class)->dispose (object);
}

static void
skein_window_finalize (GObject *object)
{
  SkeinWindow *self = SKEIN_WINDOW (object);

  g_object_unref (self->own_actions);
  g_hash_table_unref (self->part_actions);

  G_OBJECT_CLASS (skein_window_parent_class)->finalize (object);
}

/* GtkBuilder finds a type by its name only once it is registered. */
static void
register_parts (void)
{
  g_type_ensure (SKEIN_TYPE_AUTOSAVE);
  g_type_ensure (SKEIN_TYPE_BANNER);
  g_type_ensure (SKEIN_TYPE_CHANGES_PAGE);
  g_type_ensure (SKEIN_TYPE_CHANGE_TABLE);
  g_type_ensure (SKEIN_TYPE_DRAG_LAYER);
  g_type_ensure (SKEIN_TYPE_DRAWING_HINT);
  g_type_ensure (SKEIN_TYPE_DRAWING_LAYER);
  g_type_ensure (SKEIN_TYPE_DRONE_LAYER);
  g_type_ensure (SKEIN_TYPE_EVENT_TOOLS);
  g_type_ensure (SKEIN_TYPE_EVENTS_PAGE);
  g_type_ensure (SKEIN_TYPE_EXPORTER);
  g_type_ensure (SKEIN_TYPE_FILES);
  g_type_ensure (SKEIN_TYPE_FLIGHT_PANEL);
  g_type_ensure (SKEIN_TYPE_GO_TO_BUTTON);
  g_type_ensure (SKEIN_TYPE_HIGHLIGHT_LAYER);
  g_type_ensure (SKEIN_TYPE_IMPORT_PAGE);
  g_type_ensure (SKEIN_TYPE_IMPORT_PREVIEW);
  g_type_ensure (SKEIN_TYPE_INSPECTOR);
  g_type_ensure (SKEIN_TYPE_ITEM_LAYER);
  g_type_ensure (SKEIN_TYPE_ITEM_LIST);
  g_type_ensure (SKEIN_TYPE_ITEM_OFFERS);
  g_type_ensure (SKEIN_TYPE_JOB_LIST);
  g_type_ensure (SKEIN_TYPE_LEGEND);
  g_type_ensure (SKEIN_TYPE_LINT_LAYER);
  g_type_ensure (SKEIN_TYPE_LINT_NOTES);
  g_type_ensure (SKEIN_TYPE_LINTER);
  g_type_ensure (SKEIN_TYPE_MAP);
  g_type_ensure (SKEIN_TYPE_MAP_CREDIT);
  g_type_ensure (SKEIN_TYPE_MAP_READOUT);
  g_type_ensure (SKEIN_TYPE_MARKER_LAYER);
  g_type_ensure (SKEIN_TYPE_PLAN_BUTTON);
  g_type_ensure (SKEIN_TYPE_PLAN_FINDINGS);
  g_type_ensure (SKEIN_TYPE_PLAN_STATUS);
  g_type_ensure (SKEIN_TYPE_PLAN_RUNNER);
  g_type_ensure (SKEIN_TYPE_PORT_DRONES);
  g_type_ensure (SKEIN_TYPE_PRINTER);
  g_type_ensure (SKEIN_TYPE_PROBLEMS_PAGE);
  g_type_ensure (SKEIN_TYPE_REACH_LAYER);
  g_type_ensure (SKEIN_TYPE_REACH_PANEL);
  g_type_ensure (SKEIN_TYPE_RELIEF_LAYER);
  g_type_ensure (SKEIN_TYPE_REVIEW);
  g_type_ensure (SKEIN_TYPE_ROUTE_LAYER);
  g_type_ensure (SKEIN_TYPE_SCHEDULE_PANEL);
  g_type_ensure (SKEIN_TYPE_SELECTION_LAYER);
  g_type_ensure (SKEIN_TYPE_SELECTOR);
  g_type_ensure (SKEIN_TYPE_CLIPBOARD);
  g_type_ensure (SKEIN_TYPE_TERRAIN_LOADER);
  g_type_ensure (SKEIN_TYPE_TIMELINE);
  g_type_ensure (SKEIN_TYPE_TOOL_PALETTE);
  g_type_ensure (SKEIN_TYPE_UNDO_BUTTONS);
  g_type_ensure (SKEIN_TYPE_WELCOME);
  g_type_ensure (SKEIN_TYPE_WHAT_IF);
  g_type_ensure (SKEIN_TYPE_WHAT_IF_LAYER);
  g_type_ensure (SKEIN_TYPE_WHAT_IF_PAGE);
  g_type_ensure (SKEIN_TYPE_WIND_CARD);
  g_type_ensure (SKEIN_TYPE_WIND_LAYER);
  g_type_ensure (SKEIN_TYPE_WORKSPACE);
}

static void
skein_window_class_init (SkeinWindowClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = skein_window_dispose;
  object_class->finalize = skein_window_finalize;

  widget_class->unrealize = skein_window_unrealize;

  register_parts ();
  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-window.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, workspace);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, files);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, autosave);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, planner);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, exporter);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, linter);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, plan_findings);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, review);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, what_if);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, map);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, selector);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, clipboard);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, event_tools);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, terrain_loader);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, wind_card);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, welcome);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, undo_buttons);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, go_to_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, item_list);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, inspector);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, problems_page);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, import_page);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, events_page);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, timeline);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, schedule_panel);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, palette);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, drawing_layer);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, item_offers);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, printer);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, header_start);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, header_end);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, sidebar_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, menu_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, faces);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, split);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, toasts);
  gtk_widget_class_bind_template_callback (widget_class, on_replaced);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_announced);
  gtk_widget_class_bind_template_callback (widget_class, on_failed);
  gtk_widget_class_bind_template_callback (widget_class, on_page_requested);
  gtk_widget_class_bind_template_callback (widget_class, on_close_request);
  gtk_widget_class_bind_template_callback (widget_class, on_panel_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_drop);
}

static void
skein_window_init (SkeinWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  skein_window_init_actions (self);
  skein_name_controls (GTK_WIDGET (self));
  restore_shape (self);
  gtk_widget_add_tick_callback (GTK_WIDGET (self), on_first_frame, NULL, NULL);
}
