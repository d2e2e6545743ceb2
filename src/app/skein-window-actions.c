/* The window's actions, its main menu and its shortcuts.
 *
 * Each part keeps its own group of actions, and enables them as it sees fit. Menus, keys and other
 * programs know them all as win.NAME, so the window has an action of the same name for each, which
 * forwards to it. Two rules are kept here for all of them: most need a document, and a half-typed
 * field is committed before any of them runs. */

#include "app/skein-window-private.h"

#include "app/help/skein-manual.h"
#include "app/preferences/skein-about.h"
#include "app/preferences/skein-preferences-dialog.h"
#include "app/settings/skein-settings.h"
#include "app/table/skein-operations-table.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-widgets.h"

static const char *const usable_without_document[] = { "new",         "open",      "open-example",
                                                       "open-recent", "import",    "close",
                                                       "preferences", "shortcuts", "help",
                                                       "about",       NULL };

/* These act on all that the user sees on the map. */
static const char *const keeping_outlines[] = { "plan",
                                                "replan-all",
                                                "replan-selected",
                                                "improve",
                                                "check-alone",
                                                "compare-solvers",
                                                "reroute",
                                                "compare-strategies",
                                                "save",
                                                "save-as",
                                                "export",
                                                "export-json",
                                                "print",
                                                NULL };

/* Each of these is also a stateful action. */
static const char *const toggled_settings[] = { "auto-plan", "show-terrain", "show-wind" };

void
skein_window_show_whole_scenario (SkeinWindow *self)
{
  SkeinBounds extent;

  if (skein_scenario_get_extent (skein_workspace_get_scenario (self->workspace), &extent))
    skein_map_show_bounds (self->map, extent);
}

static void
activate_zoom_in (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  skein_map_zoom_by (self->map, 1);
}

static void
activate_zoom_out (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  skein_map_zoom_by (self->map, -1);
}

static void
activate_zoom_fit (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  skein_window_show_whole_scenario (self);
}

static void
activate_focus_map (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  gtk_widget_grab_focus (GTK_WIDGET (self->map));
}

static void
activate_toggle_sidebar (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  GSettings *settings = skein_settings_get ();

  g_settings_set_boolean (settings, "show-sidebar",
                          !g_settings_get_boolean (settings, "show-sidebar"));
}

static void
activate_preferences (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  gtk_window_present (skein_preferences_dialog_new (self->workspace, GTK_WINDOW (self)));
}

static void
activate_shortcuts (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-shortcuts-dialog.ui");
  GtkWindow *dialog = GTK_WINDOW (gtk_builder_get_object (builder, "window"));

  gtk_window_set_transient_for (dialog, GTK_WINDOW (self));
  gtk_window_present (dialog);
}

static void
activate_help (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  if (self->manual == NULL)
    g_set_weak_pointer (&self->manual, skein_manual_new (GTK_WINDOW (self)));
  gtk_window_present (self->manual);
}

static void
activate_table (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  if (self->table == NULL || !gtk_widget_get_visible (GTK_WIDGET (self->table)))
    g_set_weak_pointer (&self->table,
                        skein_operations_table_new (self->workspace, GTK_WINDOW (self)));
  gtk_window_present (self->table);
}

static void
activate_about (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinWindow *self = data;

  skein_about_show (GTK_WINDOW (self));
}

static const GActionEntry action_entries[] = {
  { "zoom-in", activate_zoom_in },
  { "zoom-out", activate_zoom_out },
  { "zoom-fit", activate_zoom_fit },
  { "focus-map", activate_focus_map },
  { "toggle-sidebar", activate_toggle_sidebar },
  { "preferences", activate_preferences },
  { "shortcuts", activate_shortcuts },
  { "help", activate_help },
  { "table", activate_table },
  { "about", activate_about },
};

static void
update_action (SkeinWindow *self, const char *name)
{
  GAction *forwarder = g_action_map_lookup_action (G_ACTION_MAP (self), name);
  gboolean is_usable = skein_workspace_has_document (self->workspace)
                       || g_strv_contains (usable_without_document, name);

  g_simple_action_set_enabled (
      G_SIMPLE_ACTION (forwarder),
      is_usable && g_action_get_enabled (g_hash_table_lookup (self->part_actions, name)));
}

void
skein_window_update_actions (SkeinWindow *self)
{
  GHashTableIter iter;
  gpointer name;

  g_hash_table_iter_init (&iter, self->part_actions);
  while (g_hash_table_iter_next (&iter, &name, NULL))
    update_action (self, name);
}

static void
on_enabled_changed (SkeinWindow *self, GParamSpec *pspec, GAction *action)
{
  if (!self->is_stopped)
    update_action (self, g_action_get_name (action));
}

/* The field that is committed may take away what the action needs; a disabled one does nothing. */
static void
forward (SkeinWindow *self, GVariant *parameter, GAction *forwarder)
{
  if (self->is_stopped)
    return;
  skein_workspace_settle (self->workspace);
  if (g_strv_contains (keeping_outlines, g_action_get_name (forwarder)))
    skein_drawing_layer_keep_outline (self->drawing_layer);
  g_action_activate (g_hash_table_lookup (self->part_actions, g_action_get_name (forwarder)),
                     parameter);
}

static void
add_forwarder (SkeinWindow *self, GAction *action)
{
  const char *name = g_action_get_name (action);
  g_autoptr (GSimpleAction) forwarder =
      g_simple_action_new (name, g_action_get_parameter_type (action));

  g_hash_table_insert (self->part_actions, (gpointer)name, g_object_ref (action));
  g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (forwarder));
  g_signal_connect_object (forwarder, "activate", G_CALLBACK (forward), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (action, "notify::enabled", G_CALLBACK (on_enabled_changed), self,
                           G_CONNECT_SWAPPED);
  update_action (self, name);
}

/* An action with a state is a choice and no command, so it is offered as it is. */
static void
offer_actions (SkeinWindow *self, GActionMap *part)
{
  g_auto (GStrv) names = g_action_group_list_actions (G_ACTION_GROUP (part));

  for (guint k = 0; names[k] != NULL; k++)
    {
      GAction *action = g_action_map_lookup_action (part, names[k]);

      if (g_action_get_state_type (action) != NULL)
        g_action_map_add_action (G_ACTION_MAP (self), action);
      else
        add_forwarder (self, action);
    }
}

static void
add_main_menu (SkeinWindow *self)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-main-menu.ui");

  g_menu_append_section (G_MENU (gtk_builder_get_object (builder, "recent")), NULL,
                         skein_welcome_get_recent_menu (self->welcome));
  gtk_menu_button_set_menu_model (self->menu_button,
                                  G_MENU_MODEL (gtk_builder_get_object (builder, "menu")));
  skein_menu_return_focus (gtk_menu_button_get_popover (self->menu_button));
}

static void
on_focus_changed (SkeinWindow *self)
{
  gboolean is_typing = GTK_IS_EDITABLE (gtk_root_get_focus (GTK_ROOT (self)));

  gtk_event_controller_set_propagation_phase (self->typing_keys,
                                              is_typing ? GTK_PHASE_NONE : GTK_PHASE_BUBBLE);
}

static void
add_shortcuts (SkeinWindow *self)
{
  static const char *const ids[] = { "keys", "typing_keys", "function_keys" };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-shortcuts.ui");

  for (guint k = 0; k < G_N_ELEMENTS (ids); k++)
    gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (g_object_ref (
                                                      gtk_builder_get_object (builder, ids[k]))));
  self->typing_keys = GTK_EVENT_CONTROLLER (gtk_builder_get_object (builder, "typing_keys"));
  g_signal_connect (self, "notify::focus-widget", G_CALLBACK (on_focus_changed), NULL);
}

void
skein_window_init_actions (SkeinWindow *self)
{
  self->own_actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  self->part_actions = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_object_unref);

  offer_actions (self, G_ACTION_MAP (self->own_actions));
  offer_actions (self, skein_files_get_actions (self->files));
  offer_actions (self, skein_undo_buttons_get_actions (self->undo_buttons));
  offer_actions (self, skein_go_to_button_get_actions (self->go_to_button));
  offer_actions (self, skein_item_list_get_actions (self->item_list));
  offer_actions (self, skein_item_list_get_layer_actions (self->item_list));
  offer_actions (self, skein_inspector_get_actions (self->inspector));
  offer_actions (self, skein_inspector_get_stop_actions (self->inspector));
  offer_actions (self, skein_selector_get_actions (self->selector));
  offer_actions (self, skein_clipboard_get_actions (self->clipboard));
  offer_actions (self, skein_tool_palette_get_actions (self->palette));
  offer_actions (self, skein_plan_runner_get_actions (self->planner));
  offer_actions (self, skein_problems_page_get_actions (self->problems_page));
  offer_actions (self, skein_timeline_get_actions (self->timeline));
  offer_actions (self, skein_schedule_panel_get_actions (self->schedule_panel));
  offer_actions (self, skein_events_page_get_actions (self->events_page));
  offer_actions (self, skein_what_if_get_actions (self->what_if));
  offer_actions (self, skein_event_tools_get_actions (self->event_tools));
  offer_actions (self, skein_import_page_get_actions (self->import_page));
  offer_actions (self, skein_exporter_get_actions (self->exporter));
  offer_actions (self, skein_terrain_loader_get_actions (self->terrain_loader));
  offer_actions (self, skein_wind_card_get_actions (self->wind_card));
  offer_actions (self, skein_item_offers_get_actions (self->item_offers));
  offer_actions (self, skein_printer_get_actions (self->printer));
  for (guint k = 0; k < G_N_ELEMENTS (toggled_settings); k++)
    {
      g_autoptr (GAction) action =
          g_settings_create_action (skein_settings_get (), toggled_settings[k]);

      g_action_map_add_action (G_ACTION_MAP (self), action);
    }

  add_main_menu (self);
  add_shortcuts (self);
}

/* A window's actions can outlive it, and these would go on hearing from the settings. */
void
skein_window_drop_setting_actions (SkeinWindow *self)
{
  for (guint k = 0; k < G_N_ELEMENTS (toggled_settings); k++)
    g_action_map_remove_action (G_ACTION_MAP (self), toggled_settings[k]);
}
