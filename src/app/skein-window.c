#include "config.h"

#include "app/skein-window-private.h"

#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE (SkeinWindow, skein_window, ADW_TYPE_APPLICATION_WINDOW)

static void
skein_window_dispose (GObject *object)
{
  SkeinWindow *self = SKEIN_WINDOW (object);

  g_object_run_dispose (G_OBJECT (self->workspace));
  g_clear_weak_pointer (&self->toast);
  G_OBJECT_CLASS (skein_window_parent_class)->dispose (object);
}

static void
skein_window_finalize (GObject *object)
{
  SkeinWindow *self = SKEIN_WINDOW (object);

  g_object_unref (self->workspace);
  g_ptr_array_unref (self->commands);
  for (guint k = 0; k < SKEIN_N_MENUS; k++)
    g_object_unref (self->menus[k]);
  G_OBJECT_CLASS (skein_window_parent_class)->finalize (object);
}

static void
skein_window_class_init (SkeinWindowClass *klass)
{
  static const char *const slots[SKEIN_N_SLOTS] = { "header_start",  "header_end", "banners",
                                                    "bottom",        "map_start",  "map_top",
                                                    "map_end",       "map_foot",   "list",
                                                    "inspector_top", "inspector",  "welcome" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = skein_window_dispose;
  G_OBJECT_CLASS (klass)->finalize = skein_window_finalize;
  g_signal_new ("settle", SKEIN_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("point-changed", SKEIN_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_type_ensure (SKEIN_TYPE_MAP);
  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-window.ui");
  for (guint k = 0; k < SKEIN_N_SLOTS; k++)
    gtk_widget_class_bind_template_child_full (widget_class, slots[k], FALSE,
                                               G_STRUCT_OFFSET (SkeinWindow, slots)
                                                   + k * sizeof (GtkWidget *));
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, map);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, title);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, faces);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, split);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, sidebar_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, map_corner);
  gtk_widget_class_bind_template_child (widget_class, SkeinWindow, menu_button);
}

static void
on_replaced (SkeinWindow *self)
{
  self->has_document = TRUE;
  gtk_stack_set_visible_child_name (self->faces, "document");
  gtk_widget_show (self->slots[SKEIN_SLOT_HEADER_START]);
  gtk_widget_show (self->slots[SKEIN_SLOT_HEADER_END]);
  skein_window_update_commands (self);
  gtk_widget_grab_focus (GTK_WIDGET (self->map));
}

static void
on_changed (SkeinWindow *self)
{
  if (self->toast != NULL && self->toast_undoes)
    adw_toast_dismiss (self->toast);
  self->toast_undoes = FALSE;
}

/* A window outlives its closing while anything holds it, but the features let go at once. */
static void
on_closed (SkeinWindow *self)
{
  g_object_run_dispose (G_OBJECT (self->workspace));
}

static void
skein_window_init (SkeinWindow *self)
{
  GSettings *settings = skein_settings_get ();

  self->workspace = skein_workspace_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  skein_window_init_commands (self);
  skein_window_add (self, SKEIN_SLOT_MAP_FOOT, skein_map_new_scale (self->map));
  gtk_box_append (GTK_BOX (self->map_corner), skein_map_get_credits (self->map));
  g_settings_bind (settings, "window-width", self, "default-width", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "window-height", self, "default-height", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "window-maximized", self, "maximized", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "sidebar-width", self->split, "position", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "show-sidebar", self->sidebar, "visible", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (settings, "show-sidebar", self->sidebar_button, "active",
                   G_SETTINGS_BIND_DEFAULT);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (on_replaced), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
  g_signal_connect (self, "unrealize", G_CALLBACK (on_closed), NULL);
}

SkeinWindow *
skein_window_new (GtkApplication *application)
{
  SkeinWindow *self = g_object_new (SKEIN_TYPE_WINDOW, "application", application, NULL);

  skein_features_attach (self);
  skein_name_controls (GTK_WIDGET (self));
  return self;
}

SkeinWorkspace *
skein_window_get_workspace (SkeinWindow *self)
{
  return self->workspace;
}

SkeinMap *
skein_window_get_map (SkeinWindow *self)
{
  return self->map;
}

void
skein_window_keep (SkeinWindow *self, const char *name, gpointer state, GDestroyNotify free_state)
{
  g_object_set_data_full (G_OBJECT (self), name, state, free_state);
}

gpointer
skein_window_find (SkeinWindow *self, const char *name)
{
  return g_object_get_data (G_OBJECT (self), name);
}

gboolean
skein_window_has_document (SkeinWindow *self)
{
  return self->has_document;
}

void
skein_window_set_heading (SkeinWindow *self, const char *title, const char *subtitle)
{
  gtk_window_set_title (GTK_WINDOW (self), title);
  adw_window_title_set_title (self->title, title);
  adw_window_title_set_subtitle (self->title, subtitle);
}

void
skein_window_add (SkeinWindow *self, SkeinSlot slot, GtkWidget *widget)
{
  gtk_box_append (GTK_BOX (self->slots[slot]), widget);
}

AdwViewStackPage *
skein_window_add_page (SkeinWindow *self,
                       const char *name,
                       const char *title,
                       const char *icon,
                       GtkWidget *widget)
{
  return adw_view_stack_add_titled_with_icon (self->pages, widget, name, title, icon);
}

void
skein_window_show_page (SkeinWindow *self, const char *name)
{
  g_settings_set_boolean (skein_settings_get (), "show-sidebar", TRUE);
  adw_view_stack_set_visible_child_name (self->pages, name);
}

void
skein_window_toast (SkeinWindow *self, const char *text)
{
  g_autofree char *markup = g_markup_escape_text (text, -1);

  if (self->toast != NULL)
    adw_toast_dismiss (self->toast);
  g_set_weak_pointer (&self->toast, adw_toast_new (markup));
  self->toast_undoes = FALSE;
  adw_toast_overlay_add_toast (self->toasts, self->toast);
}

void
skein_window_toast_undo (SkeinWindow *self, const char *text)
{
  skein_window_toast (self, text);
  adw_toast_set_button_label (self->toast, _ ("_Undo"));
  adw_toast_set_action_name (self->toast, "win.undo");
  self->toast_undoes = TRUE;
}

gboolean
skein_window_commit_plan (SkeinWindow *self,
                          const SkeinScenario *basis,
                          const SkeinScenario *plan,
                          const char *label)
{
  if (basis != skein_workspace_get_scenario (self->workspace)
      || skein_workspace_in_gesture (self->workspace))
    {
      skein_window_toast (self,
                          _ ("The scenario was edited meanwhile, so the new plan was set aside"));
      return FALSE;
    }
  skein_workspace_commit (self->workspace, skein_scenario_ref (plan), SKEIN_COMMIT_KEEP, label);
  return TRUE;
}

void
skein_window_show_error (SkeinWindow *self, const char *heading, const char *body)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  GtkWidget *dialog = adw_message_dialog_new (GTK_WINDOW (self), heading, valid);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}
