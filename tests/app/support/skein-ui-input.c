/* The pointer and the keys. xdotool sends them through the X server, as a person's would come. */

#include "skein-ui-private.h"

#include <gdk/x11/gdkx.h>

/* The main loop rests meanwhile, so that the events meet the window that they were aimed at. */
void
skein_ui_xdotool (const char *first, ...)
{
  g_autoptr (GPtrArray) words = NULL;
  g_autoptr (GError) error = NULL;
  va_list rest;
  int status;

  va_start (rest, first);
  words = skein_ui_list_words ("xdotool", first, rest);
  va_end (rest);
  gdk_display_sync (gdk_display_get_default ());
  g_spawn_sync (NULL, (char **)words->pdata, NULL,
                G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL, NULL, NULL,
                &status, &error);
  g_assert_no_error (error);
  g_assert_cmpint (status, ==, 0);
  skein_ui_catch_up ();
}

static char *
dup_xid (GtkWidget *widget)
{
  return g_strdup_printf (
      "%lu", gdk_x11_surface_get_xid (gtk_native_get_surface (gtk_widget_get_native (widget))));
}

static void
move (GtkWidget *widget, SkeinVec2 at, const char *n_clicks)
{
  GtkNative *native = gtk_widget_get_native (widget);
  g_autofree char *xid = dup_xid (widget), *x = NULL, *y = NULL;
  SkeinVec2 inset;

  gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), at.x, at.y, &at.x, &at.y);
  gtk_native_get_surface_transform (native, &inset.x, &inset.y);
  x = g_strdup_printf ("%.0f", at.x + inset.x);
  y = g_strdup_printf ("%.0f", at.y + inset.y);
  skein_ui_xdotool ("mousemove", "--window", xid, x, y, n_clicks != NULL ? "click" : NULL,
                    "--repeat", n_clicks, "--delay", "2", "1", NULL);
}

void
skein_ui_move (GtkWidget *widget, SkeinVec2 at)
{
  move (widget, at, NULL);
}

/* With no window manager, nothing else gives a window the keyboard. */
static void
focus_top (void)
{
  g_autofree char *xid = NULL;

  if (gtk_window_is_active (GTK_WINDOW (skein_ui_get_top ())))
    return;
  xid = dup_xid (skein_ui_get_top ());
  skein_ui_xdotool ("windowfocus", xid, NULL);
}

void
skein_ui_click_at (GtkWidget *widget, SkeinVec2 at)
{
  focus_top ();
  move (widget, at, "1");
}

static void
scroll_to (GtkWidget *widget)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (widget, GTK_TYPE_VIEWPORT);
  GtkAdjustment *adjustment;
  double before;
  graphene_rect_t bounds;

  if (viewport == NULL || gtk_widget_get_native (viewport) != gtk_widget_get_native (widget)
      || !gtk_widget_compute_bounds (widget, gtk_viewport_get_child (GTK_VIEWPORT (viewport)),
                                     &bounds))
    return;
  adjustment = gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport));
  before = gtk_adjustment_get_value (adjustment);
  gtk_adjustment_clamp_page (adjustment, bounds.origin.y - 20,
                             bounds.origin.y + bounds.size.height + 20);
  if (gtk_adjustment_get_value (adjustment) != before)
    skein_ui_catch_up ();
}

static graphene_rect_t
locate (const char *text)
{
  GtkWidget *widget = skein_ui_find (text);
  graphene_rect_t bounds;

  g_assert_true (
      gtk_widget_compute_bounds (widget, GTK_WIDGET (gtk_widget_get_native (widget)), &bounds));
  return bounds;
}

/* A widget that has just been shown again lies where it last did, until the next layout. */
static gboolean
is_at_rest (const char *text)
{
  graphene_rect_t before = locate (text), after;

  skein_ui_catch_up ();
  scroll_to (skein_ui_find (text));
  after = locate (text);
  return graphene_rect_equal (&before, &after);
}

void
skein_ui_click (const char *text)
{
  GtkWidget *widget;

  skein_ui_find (text);
  focus_top ();
  SKEIN_UI_WAIT (is_at_rest (text));
  widget = skein_ui_find (text);
  move (widget,
        (SkeinVec2){ gtk_widget_get_width (widget) / 2.0, gtk_widget_get_height (widget) / 2.0 },
        "1");
}

void
skein_ui_drag (GtkWidget *widget, SkeinVec2 from, SkeinVec2 to)
{
  focus_top ();
  skein_ui_move (widget, from);
  skein_ui_xdotool ("mousedown", "1", NULL);
  skein_ui_move (widget, skein_vec2_lerp (from, to, 0.5));
  skein_ui_move (widget, to);
  /* Resting before letting go keeps the map from gliding on. */
  skein_ui_spin (160);
  skein_ui_xdotool ("mouseup", "1", NULL);
}

static SkeinVec2
project (SkeinLonLat position)
{
  SkeinView view = skein_map_get_view (skein_ui_map ());

  return skein_view_project (&view, position);
}

void
skein_ui_click_map (SkeinLonLat position)
{
  focus_top ();
  move (GTK_WIDGET (skein_ui_map ()), project (position), "1");
}

void
skein_ui_double_click_map (SkeinLonLat position)
{
  focus_top ();
  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", 600000, NULL);
  move (GTK_WIDGET (skein_ui_map ()), project (position), "2");
  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", 0, NULL);
}

void
skein_ui_drag_map (SkeinLonLat from, SkeinLonLat to)
{
  focus_top ();
  skein_ui_drag (GTK_WIDGET (skein_ui_map ()), project (from), project (to));
}

void
skein_ui_drop (const char *const *paths)
{
  GtkDragSource *source = gtk_drag_source_new ();
  GtkWidget *handle = gtk_label_new ("A file manager");
  GString *uris = g_string_new (NULL);
  g_autoptr (GdkContentProvider) content = NULL;
  g_autoptr (GBytes) bytes = NULL;

  for (; *paths != NULL; paths++)
    {
      g_autofree char *uri = g_filename_to_uri (*paths, NULL, NULL);

      g_string_append_printf (uris, "%s\r\n", uri);
    }
  bytes = g_string_free_to_bytes (uris);
  content = gdk_content_provider_new_for_bytes ("text/uri-list", bytes);
  gtk_drag_source_set_content (source, content);
  gtk_widget_add_controller (handle, GTK_EVENT_CONTROLLER (source));
  gtk_box_prepend (
      GTK_BOX (adw_application_window_get_content (ADW_APPLICATION_WINDOW (skein_ui_get_top ()))),
      handle);
  skein_ui_move (skein_ui_find ("A file manager"), (SkeinVec2){ 100, 8 });
  skein_ui_xdotool ("mousedown", "1", NULL);
  for (gint64 since_us = g_get_monotonic_time (), k = 0;
       gtk_drag_source_get_drag (source) == NULL
       || gdk_drag_get_selected_action (gtk_drag_source_get_drag (source)) == 0;
       k++)
    {
      skein_ui_keep_waiting (since_us, "the window to accept the files", G_STRFUNC);
      skein_ui_move (handle, (SkeinVec2){ 120 + k % 2 * 20, 200 });
    }
  skein_ui_xdotool ("mouseup", "1", NULL);
  SKEIN_UI_WAIT (gtk_drag_source_get_drag (source) == NULL);
  gtk_widget_hide (handle);
}

void
skein_ui_keys (const char *keys)
{
  g_auto (GStrv) each = g_strsplit (keys, " ", -1);

  for (guint k = 0; each[k] != NULL; k++)
    {
      focus_top ();
      skein_ui_xdotool ("key", "--delay", "0", each[k], NULL);
    }
}

void
skein_ui_type (const char *text)
{
  focus_top ();
  skein_ui_xdotool ("type", "--delay", "1", "--", text, NULL);
}

void
skein_ui_fill (const char *name, const char *text)
{
  skein_ui_click (name);
  skein_ui_keys (text[0] != 0 ? "ctrl+a" : "ctrl+a BackSpace");
  if (text[0] != 0)
    skein_ui_type (text);
  skein_ui_keys ("Return");
}
