#include "skein-ui-test.h"

#include "app/map/skein-picture.h"
#include "app/skein-application.h"
#include "app/skein-files.h"
#include "app/skein-settings.h"

#include <gdk/x11/gdkx.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>

#define PATIENCE_US (30 * G_TIME_SPAN_SECOND)

static char *scratch;
static AdwApplication *application;
static SkeinWindow *window;

static void
end_with_parent (gpointer unused)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}

static void
start_display (void)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (
      G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_autoptr (GSubprocess) server = NULL;
  g_autoptr (GDataInputStream) output = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *number = NULL, *display = NULL;

  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  server = g_subprocess_launcher_spawn (launcher, &error, "Xvfb", "-displayfd", "1", "-screen", "0",
                                        "1400x900x24", "-nolisten", "tcp", "-noreset", NULL);
  g_assert_no_error (error);
  output = g_data_input_stream_new (g_subprocess_get_stdout_pipe (server));
  g_filter_input_stream_set_close_base_stream (G_FILTER_INPUT_STREAM (output), FALSE);
  number = g_data_input_stream_read_line (output, NULL, NULL, NULL);
  g_assert_nonnull (number);
  display = g_strconcat (":", number, NULL);
  g_setenv ("DISPLAY", display, TRUE);
}

const char *
skein_ui_path (const char *name)
{
  g_autofree char *path = g_build_filename (scratch, name, NULL);

  return g_intern_string (path);
}

void
skein_ui_init (int *argc, char ***argv)
{
  static const char *const folders[] = { "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME",
                                         "XDG_STATE_HOME" };
  static const char *const variables[][2] = {
    { "GDK_BACKEND", "x11" },
    { "GSK_RENDERER", "cairo" },
    { "GTK_A11Y", "test" },
    { "GSETTINGS_BACKEND", "memory" },
    { "GIO_USE_VFS", "local" },
    { "GIO_USE_PROXY_RESOLVER", "dummy" },
    { "GIO_USE_VOLUME_MONITOR", "unix" },
    { "DBUS_SESSION_BUS_ADDRESS", "disabled:" },
    { "ADW_DISABLE_PORTAL", "1" },
    { "GTK_IM_MODULE", "simple" },
  };
  g_autoptr (GError) error = NULL;

  scratch = g_dir_make_tmp ("skein-ui-XXXXXX", NULL);
  for (guint k = 0; k < G_N_ELEMENTS (folders); k++)
    {
      g_mkdir (skein_ui_path (folders[k]), 0700);
      g_setenv (folders[k], skein_ui_path (folders[k]), TRUE);
    }
  for (guint k = 0; k < G_N_ELEMENTS (variables); k++)
    g_setenv (variables[k][0], variables[k][1], TRUE);
  g_test_init (argc, argv, NULL);
  start_display ();
  application = skein_application_new ();
  g_application_register (G_APPLICATION (application), NULL, &error);
  g_assert_no_error (error);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                FALSE, "gtk-font-name", "Cantarell 11", NULL);
}

int
skein_ui_run (void)
{
  int status = g_test_run ();

  g_spawn_sync (NULL, (char *[]){ "rm", "-rf", scratch, NULL }, NULL, G_SPAWN_SEARCH_PATH, NULL,
                NULL, NULL, NULL, NULL, NULL);
  return status;
}

static void
spin (guint duration_ms)
{
  gint64 until_us = g_get_monotonic_time () + duration_ms * 1000;

  while (g_get_monotonic_time () < until_us)
    if (!g_main_context_iteration (NULL, FALSE))
      g_usleep (1000);
}

void
skein_ui_keep_waiting (gint64 since_us, const char *what, const char *where)
{
  if (g_get_monotonic_time () - since_us > PATIENCE_US)
    {
      skein_ui_screenshot ("failure");
      g_error ("%s: waited in vain for %s", where, what);
    }
  spin (3);
}

/* The newest window, which is the one that a person would be looking at. */
static GtkWidget *
get_top (void)
{
  GListModel *all = gtk_window_get_toplevels ();

  for (guint k = g_list_model_get_n_items (all); k > 0; k--)
    {
      g_autoptr (GtkWidget) top = g_list_model_get_item (all, k - 1);

      if (gtk_widget_get_mapped (top))
        return top;
    }
  return NULL;
}

/* Handles the events that the X server holds, and lays out what they changed. */
static void
catch_up (void)
{
  g_autoptr (GdkFrameClock) clock = NULL;
  gint64 frame;

  gdk_display_sync (gdk_display_get_default ());
  for (guint k = 0; k < 500 && g_main_context_iteration (NULL, FALSE); k++)
    continue;
  if (get_top () == NULL)
    return;
  clock = g_object_ref (gtk_widget_get_frame_clock (get_top ()));
  frame = gdk_frame_clock_get_frame_counter (clock);
  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_LAYOUT);
  SKEIN_UI_WAIT (gdk_frame_clock_get_frame_counter (clock) > frame || get_top () == NULL
                 || gtk_widget_get_frame_clock (get_top ()) != clock);
}

void
skein_ui_settle (void)
{
  for (int round = 0; round < 2; round++)
    {
      catch_up ();
      SKEIN_UI_WAIT (!skein_workspace_is_busy (skein_ui_workspace ())
                     && !skein_picture_any_pending ());
    }
}

SkeinWindow *
skein_ui_open (const char *path)
{
  g_autoptr (GSettingsSchema) schema = NULL;
  g_auto (GStrv) keys = NULL;

  g_object_get (skein_settings_get (), "settings-schema", &schema, NULL);
  keys = g_settings_schema_list_keys (schema);
  for (guint k = 0; keys[k] != NULL; k++)
    g_settings_reset (skein_settings_get (), keys[k]);
  /* Even a test that goes online has no public server to reach. */
  g_settings_set_boolean (skein_settings_get (), "offline", TRUE);
  g_settings_set_string (skein_settings_get (), "map-source", "built-in");
  g_settings_set_string (skein_settings_get (), "search-url", "");
  g_settings_set_boolean (skein_settings_get (), "auto-terrain", FALSE);
  g_settings_set_string (skein_settings_get (), "terrarium-url", "none");
  window = skein_window_new (GTK_APPLICATION (application));
  gtk_window_present (GTK_WINDOW (window));
  SKEIN_UI_WAIT (gtk_widget_get_width (GTK_WIDGET (window)) > 0);
  if (path != NULL)
    {
      g_autoptr (GFile) file = g_file_new_for_path (path);

      skein_files_open (window, file);
    }
  skein_ui_settle ();
  return window;
}

SkeinWindow *
skein_ui_open_scenario (SkeinScenario *scenario)
{
  skein_ui_open (NULL);
  skein_workspace_replace (skein_ui_workspace (), scenario);
  skein_ui_settle ();
  return window;
}

void
skein_ui_close (void)
{
  while (get_top () != NULL)
    gtk_window_destroy (GTK_WINDOW (get_top ()));
  window = NULL;
  SKEIN_UI_WAIT (!skein_picture_any_pending ());
  catch_up ();
}

SkeinWorkspace *
skein_ui_workspace (void)
{
  return skein_window_get_workspace (window);
}

const SkeinScenario *
skein_ui_scenario (void)
{
  return skein_workspace_get_scenario (skein_ui_workspace ());
}

static gboolean
says (const char *said, const char *text)
{
  return said != NULL
         && (g_str_has_suffix (text, "*") ? strncmp (said, text, strlen (text) - 1) == 0
                                          : g_str_equal (said, text));
}

/* A widget name wins, since a field is named after the label beside it. */
static GtkWidget *
search (GtkWidget *widget, const char *text, gboolean by_name)
{
  GtkWidget *found = NULL;

  if (widget == NULL || !gtk_widget_get_mapped (widget))
    return NULL;
  if (by_name
          ? says (gtk_widget_get_name (widget), text)
          : says (gtk_widget_get_tooltip_text (widget), text)
                || (GTK_IS_LABEL (widget) && says (gtk_label_get_text (GTK_LABEL (widget)), text)))
    return widget;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = search (child, text, by_name);
  return found;
}

GtkWidget *
skein_ui_lookup (const char *text)
{
  GtkWidget *found = search (get_top (), text, TRUE);

  return found != NULL ? found : search (get_top (), text, FALSE);
}

GtkWidget *
skein_ui_find (const char *text)
{
  for (gint64 since_us = g_get_monotonic_time ();
       skein_ui_lookup (text) == NULL || gtk_widget_get_width (skein_ui_lookup (text)) == 0;)
    skein_ui_keep_waiting (since_us, text, "skein_ui_find");
  return skein_ui_lookup (text);
}

void
skein_ui_xdotool (const char *first, ...)
{
  g_autoptr (GPtrArray) words = g_ptr_array_new ();
  g_autoptr (GError) error = NULL;
  g_autoptr (GSubprocess) process = NULL;
  va_list rest;

  g_ptr_array_add (words, "xdotool");
  va_start (rest, first);
  for (const char *word = first; word != NULL; word = va_arg (rest, const char *))
    g_ptr_array_add (words, (gpointer)word);
  va_end (rest);
  g_ptr_array_add (words, NULL);
  process = g_subprocess_newv ((const char *const *)words->pdata, G_SUBPROCESS_FLAGS_NONE, &error);
  g_assert_no_error (error);
  SKEIN_UI_WAIT (g_subprocess_get_identifier (process) == NULL);
  g_assert_true (g_subprocess_get_successful (process));
  catch_up ();
}

static char *
dup_xid (GtkWidget *widget)
{
  return g_strdup_printf (
      "%lu", gdk_x11_surface_get_xid (gtk_native_get_surface (gtk_widget_get_native (widget))));
}

static void
move (GtkWidget *widget, SkeinVec2 at, gboolean then_click)
{
  GtkNative *native = gtk_widget_get_native (widget);
  g_autofree char *xid = dup_xid (widget), *x = NULL, *y = NULL;
  SkeinVec2 inset;

  gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), at.x, at.y, &at.x, &at.y);
  gtk_native_get_surface_transform (native, &inset.x, &inset.y);
  x = g_strdup_printf ("%.0f", at.x + inset.x);
  y = g_strdup_printf ("%.0f", at.y + inset.y);
  skein_ui_xdotool ("mousemove", "--window", xid, x, y, then_click ? "click" : NULL, "--delay", "0",
                    "1", NULL);
}

void
skein_ui_move (GtkWidget *widget, SkeinVec2 at)
{
  move (widget, at, FALSE);
}

/* With no window manager, nothing else gives a window the keyboard. */
static void
focus_top (void)
{
  g_autofree char *xid = NULL;

  if (gtk_window_is_active (GTK_WINDOW (get_top ())))
    return;
  xid = dup_xid (get_top ());
  skein_ui_xdotool ("windowfocus", xid, NULL);
}

void
skein_ui_click_at (GtkWidget *widget, SkeinVec2 at)
{
  focus_top ();
  move (widget, at, TRUE);
}

static void
scroll_to (GtkWidget *widget)
{
  GtkWidget *viewport = gtk_widget_get_ancestor (widget, GTK_TYPE_VIEWPORT);
  graphene_rect_t bounds;

  if (viewport == NULL || gtk_widget_get_native (viewport) != gtk_widget_get_native (widget)
      || !gtk_widget_compute_bounds (widget, gtk_viewport_get_child (GTK_VIEWPORT (viewport)),
                                     &bounds))
    return;
  gtk_adjustment_clamp_page (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (viewport)),
                             bounds.origin.y - 20, bounds.origin.y + bounds.size.height + 20);
  catch_up ();
}

void
skein_ui_click (const char *text)
{
  GtkWidget *widget;

  scroll_to (skein_ui_find (text));
  focus_top ();
  widget = skein_ui_find (text);
  skein_ui_click_at (widget, (SkeinVec2){ gtk_widget_get_width (widget) / 2.0,
                                          gtk_widget_get_height (widget) / 2.0 });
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
  spin (160);
  skein_ui_xdotool ("mouseup", "1", NULL);
}

void
skein_ui_click_map (SkeinLonLat position)
{
  SkeinView view = skein_map_get_view (skein_window_get_map (window));

  skein_ui_click_at (GTK_WIDGET (skein_window_get_map (window)),
                     skein_view_project (&view, position));
}

void
skein_ui_drag_map (SkeinLonLat from, SkeinLonLat to)
{
  SkeinView view = skein_map_get_view (skein_window_get_map (window));

  skein_ui_drag (GTK_WIDGET (skein_window_get_map (window)), skein_view_project (&view, from),
                 skein_view_project (&view, to));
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
  /* A character that the keyboard lacks is mapped to a key only while xdotool waits. */
  skein_ui_xdotool ("type", "--delay", g_str_is_ascii (text) ? "1" : "60", "--", text, NULL);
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

void
skein_ui_choose_file (const char *path)
{
  SKEIN_UI_WAIT (GTK_IS_FILE_CHOOSER (get_top ()));
  skein_ui_keys ("ctrl+l");
  if (!GTK_IS_EDITABLE (gtk_root_get_focus (GTK_ROOT (get_top ()))))
    skein_ui_keys ("ctrl+l");
  /* Set rather than typed, since the chooser completes names as they are typed. */
  gtk_editable_set_text (GTK_EDITABLE (gtk_root_get_focus (GTK_ROOT (get_top ()))), path);
  for (gint64 since_us = g_get_monotonic_time (); GTK_IS_FILE_CHOOSER (get_top ());)
    {
      skein_ui_keep_waiting (since_us, path, "skein_ui_choose_file");
      spin (200);
      if (GTK_IS_FILE_CHOOSER (get_top ()))
        skein_ui_keys ("Return");
      spin (100);
    }
  skein_ui_settle ();
}

static gboolean
shows_words (GtkWidget *widget)
{
  if (GTK_IS_LABEL (widget))
    return gtk_label_get_text (GTK_LABEL (widget))[0] != '\0';
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_mapped (child) && shows_words (child))
      return TRUE;
  return FALSE;
}

static void
assert_named (GtkWidget *widget)
{
  gboolean is_button = GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget);
  gboolean is_field = GTK_IS_ENTRY (widget) || GTK_IS_SEARCH_ENTRY (widget)
                      || GTK_IS_SPIN_BUTTON (widget) || GTK_IS_SWITCH (widget)
                      || GTK_IS_DROP_DOWN (widget) || GTK_IS_SCALE (widget);

  if (!gtk_widget_get_mapped (widget))
    return;
  if ((is_field || (is_button && !shows_words (widget)))
      && !gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL)
      && !gtk_test_accessible_has_relation (GTK_ACCESSIBLE (widget),
                                            GTK_ACCESSIBLE_RELATION_LABELLED_BY))
    g_error ("A %s in a %s has no accessible name", G_OBJECT_TYPE_NAME (widget),
             G_OBJECT_TYPE_NAME (gtk_widget_get_parent (widget)));
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && !is_field;
       child = gtk_widget_get_next_sibling (child))
    assert_named (child);
}

void
skein_ui_assert_named (void)
{
  assert_named (get_top ());
}

void
skein_ui_screenshot (const char *name)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");
  g_autofree char *path = NULL;
  g_autoptr (GdkPaintable) paintable = NULL;
  g_autoptr (GskRenderNode) node = NULL;
  g_autoptr (GdkTexture) texture = NULL;
  GtkSnapshot *snapshot;
  GtkWidget *top;

  if (folder == NULL)
    return;
  spin (500);
  top = get_top ();
  paintable = gtk_widget_paintable_new (top);
  snapshot = gtk_snapshot_new ();
  gdk_paintable_snapshot (paintable, snapshot, gdk_paintable_get_intrinsic_width (paintable),
                          gdk_paintable_get_intrinsic_height (paintable));
  node = gtk_snapshot_free_to_node (snapshot);
  texture = gsk_renderer_render_texture (gtk_native_get_renderer (GTK_NATIVE (top)), node, NULL);
  path = g_strdup_printf ("%s/%s.png", folder, name);
  gdk_texture_save_to_png (texture, path);
}
