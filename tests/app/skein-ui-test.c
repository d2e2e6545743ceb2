#include "skein-ui-test.h"

#include "app/map/skein-picture.h"
#include "app/settings/skein-settings.h"
#include "app/skein-application.h"
#include "pathfinding/skein-plan.h"
#include "support/skein-test-support.h"

#include <gdk/x11/gdkx.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>

#define PATIENCE_US (90 * G_TIME_SPAN_SECOND)

static char *scratch;
static SkeinApplication *application;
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
                                        "1400x900x24", "-nolisten", "tcp", "-noreset", "-ardelay",
                                        "60000", NULL);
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
  /* How busy the machine is must not decide what makes a long press or a double click. */
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-cursor-blink",
                FALSE, "gtk-font-name", "Cantarell 11", "gtk-long-press-time", 600000,
                "gtk-double-click-time", 0, NULL);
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
  g_set_weak_pointer (&window, skein_window_new (GTK_APPLICATION (application)));
  gtk_window_present (GTK_WINDOW (window));
  SKEIN_UI_WAIT (gtk_widget_get_width (GTK_WIDGET (window)) > 0);
  if (path != NULL)
    {
      g_autoptr (GFile) file = g_file_new_for_path (path);

      skein_files_open (skein_window_get_files (window), file);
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

static GPtrArray *
list_words (const char *program, const char *first, va_list rest)
{
  GPtrArray *words = g_ptr_array_new_null_terminated (8, NULL, TRUE);

  g_ptr_array_add (words, (gpointer)program);
  for (const char *word = first; word != NULL; word = va_arg (rest, const char *))
    g_ptr_array_add (words, (gpointer)word);
  return words;
}

GSubprocess *
skein_ui_spawn (const char *title, const char *first, ...)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autofree char *pattern = g_strconcat ("^", title, "$", NULL);
  g_autoptr (GPtrArray) words = NULL;
  g_autoptr (GError) error = NULL;
  GSubprocess *app;
  va_list rest;

  va_start (rest, first);
  words = list_words (g_test_get_filename (G_TEST_BUILT, "src", "app", "skein", NULL), first, rest);
  va_end (rest);
  /* Its preferences are what the test has put in XDG_CONFIG_HOME. */
  g_subprocess_launcher_setenv (launcher, "GSETTINGS_BACKEND", "keyfile", TRUE);
  g_subprocess_launcher_set_child_setup (launcher, end_with_parent, NULL, NULL);
  app = g_subprocess_launcher_spawnv (launcher, (const char *const *)words->pdata, &error);
  g_assert_no_error (error);
  skein_ui_xdotool ("search", "--sync", "--onlyvisible", "--name", pattern, "windowfocus", "--sync",
                    NULL);
  return app;
}

void
skein_ui_close (void)
{
  while (get_top () != NULL)
    gtk_window_destroy (GTK_WINDOW (get_top ()));
  SKEIN_UI_WAIT (window == NULL && !skein_picture_any_pending () && !skein_job_any_pending ());
  catch_up ();
}

gpointer
skein_ui_part (const char *id)
{
  return gtk_widget_get_template_child (GTK_WIDGET (window), SKEIN_TYPE_WINDOW, id);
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

SkeinScenario *
skein_ui_new_crowded_plan (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  scenario->name = g_strdup ("Crowd");
  skein_test_add_port (scenario, "hub", 0, 0, 3);
  for (guint k = 0; k < 40; k++)
    {
      g_autofree char *id = g_strdup_printf ("parcel-%u", k);
      SkeinOperation *operation = skein_test_add_operation (scenario, id, 0, 0, 0, 0);
      double x_m = g_rand_double_range (random, 100, 900),
             y_m = g_rand_double_range (random, -900, 900);

      operation->start.port = g_strdup ("hub");
      operation->goal.port = g_strdup ("hub");
      skein_test_set_service (operation, x_m, y_m, 30);
    }
  return skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);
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

/* The main loop rests meanwhile, so that the events meet the window that they were aimed at. */
void
skein_ui_xdotool (const char *first, ...)
{
  g_autoptr (GPtrArray) words = NULL;
  g_autoptr (GError) error = NULL;
  va_list rest;
  int status;

  va_start (rest, first);
  words = list_words ("xdotool", first, rest);
  va_end (rest);
  gdk_display_sync (gdk_display_get_default ());
  g_spawn_sync (NULL, (char **)words->pdata, NULL,
                G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL, NULL, NULL,
                &status, &error);
  g_assert_no_error (error);
  g_assert_cmpint (status, ==, 0);
  catch_up ();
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

  if (gtk_window_is_active (GTK_WINDOW (get_top ())))
    return;
  xid = dup_xid (get_top ());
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
    catch_up ();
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

  catch_up ();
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
  spin (160);
  skein_ui_xdotool ("mouseup", "1", NULL);
}

static GtkWidget *
get_map (void)
{
  return GTK_WIDGET (skein_window_get_map (window));
}

static SkeinVec2
project (SkeinLonLat position)
{
  SkeinView view = skein_map_get_view (skein_window_get_map (window));

  return skein_view_project (&view, position);
}

void
skein_ui_click_map (SkeinLonLat position)
{
  focus_top ();
  move (get_map (), project (position), "1");
}

void
skein_ui_double_click_map (SkeinLonLat position)
{
  focus_top ();
  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", 600000, NULL);
  move (get_map (), project (position), "2");
  g_object_set (gtk_settings_get_default (), "gtk-double-click-time", 0, NULL);
}

void
skein_ui_drag_map (SkeinLonLat from, SkeinLonLat to)
{
  focus_top ();
  skein_ui_drag (get_map (), project (from), project (to));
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
  gtk_box_prepend (GTK_BOX (adw_application_window_get_content (ADW_APPLICATION_WINDOW (window))),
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

/* It must be repeated, since the folder loads in the background. */
static gboolean
select_all (GtkFileChooser *chooser, guint n_files)
{
  g_autoptr (GListModel) files = NULL;

  skein_ui_keys ("ctrl+a");
  files = gtk_file_chooser_get_files (chooser);
  return g_list_model_get_n_items (files) == n_files;
}

static gboolean
has_chosen (GtkFileChooser *chooser, GFile *file)
{
  g_autoptr (GFile) chosen = gtk_file_chooser_get_file (chooser);

  return chosen != NULL && g_file_equal (chosen, file);
}

void
skein_ui_answer_chooser (const char *path, guint n_files)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (GtkWidget) dialog = NULL;

  SKEIN_UI_WAIT (GTK_IS_FILE_CHOOSER (get_top ()));
  dialog = g_object_ref (get_top ());
  if (g_str_has_suffix (path, "/"))
    {
      gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (dialog), file, NULL);
      gtk_widget_grab_focus (skein_ui_find ("GtkTreeView"));
      SKEIN_UI_WAIT (select_all (GTK_FILE_CHOOSER (dialog), n_files));
    }
  else
    {
      skein_ui_keys ("ctrl+l");
      if (!GTK_IS_EDITABLE (gtk_root_get_focus (GTK_ROOT (dialog))))
        skein_ui_keys ("ctrl+l");
      /* Set rather than typed, since the chooser completes names as they are typed. */
      gtk_editable_set_text (GTK_EDITABLE (gtk_root_get_focus (GTK_ROOT (dialog))), path);
      SKEIN_UI_WAIT (has_chosen (GTK_FILE_CHOOSER (dialog), file));
    }
  SKEIN_UI_WAIT (gtk_widget_is_sensitive (
      gtk_dialog_get_widget_for_response (GTK_DIALOG (dialog), GTK_RESPONSE_ACCEPT)));
  gtk_dialog_response (GTK_DIALOG (dialog), GTK_RESPONSE_ACCEPT);
  SKEIN_UI_WAIT (!gtk_widget_get_mapped (dialog) || GTK_IS_MESSAGE_DIALOG (get_top ()));
  if (GTK_IS_MESSAGE_DIALOG (get_top ()))
    gtk_dialog_response (GTK_DIALOG (get_top ()), GTK_RESPONSE_ACCEPT);
  SKEIN_UI_WAIT (!gtk_widget_get_mapped (dialog));
}

void
skein_ui_choose_file (const char *path)
{
  skein_ui_answer_chooser (path, 1);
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

/* NULL if it has not been drawn yet. */
static GdkTexture *
render (GtkWidget *widget, const graphene_rect_t *area)
{
  g_autoptr (GdkPaintable) paintable = gtk_widget_paintable_new (widget);
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  g_autoptr (GskRenderNode) node = NULL;

  gdk_paintable_snapshot (paintable, snapshot, gdk_paintable_get_intrinsic_width (paintable),
                          gdk_paintable_get_intrinsic_height (paintable));
  node = gtk_snapshot_free_to_node (snapshot);
  return node != NULL ? gsk_renderer_render_texture (
             gtk_native_get_renderer (gtk_widget_get_native (widget)), node, area)
                      : NULL;
}

guint32
skein_ui_get_pixel (SkeinVec2 pixel)
{
  g_autoptr (GdkTexture) texture =
      render (get_map (), &GRAPHENE_RECT_INIT (round (pixel.x), round (pixel.y), 1, 1));
  guint32 colour = 0;

  if (texture != NULL)
    gdk_texture_download (texture, (guchar *)&colour, sizeof colour);
  return colour;
}

void
skein_ui_screenshot (const char *name)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");
  g_autofree char *path = NULL;
  g_autoptr (GdkTexture) texture = NULL;

  if (folder == NULL)
    return;
  spin (500);
  texture = render (get_top (), NULL);
  path = g_strdup_printf ("%s/%s.png", folder, name);
  gdk_texture_save_to_png (texture, path);
}
