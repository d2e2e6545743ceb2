/* Turns the pointer and the keys into the map's signals. */

#include "app/map/skein-map-private.h"
#include "app/map/skein-paint.h"

#define CLICK_SLOP_PX 4
#define KEY_STEP_PX 60
#define FINE_STEP_PX 6

typedef struct
{
  SkeinMap *map;
  GtkWidget *layer;
  SkeinVec2 pressed_at;
  gboolean moved, grabbed;
  SkeinVec2 clicked_at;
  guint32 clicked_ms;
  guint clicked_button, n_presses;
  gboolean keyboard; /* whether the crosshair stands in for the pointer */
} Input;

static SkeinPointer
point_at (Input *input, gpointer controller, SkeinVec2 pixel)
{
  SkeinView view = skein_map_get_view (input->map);

  return (SkeinPointer){ pixel, skein_view_unproject (&view, pixel),
                         gtk_event_controller_get_current_event_state (controller),
                         GTK_IS_GESTURE_SINGLE (controller)
                             ? gtk_gesture_single_get_current_button (controller)
                             : GDK_BUTTON_PRIMARY,
                         1 };
}

static void
set_keyboard (Input *input, gboolean keyboard)
{
  if (input->keyboard != keyboard)
    gtk_widget_queue_draw (input->layer);
  input->keyboard = keyboard;
}

static void
on_press (GtkGestureDrag *drag, double x, double y, Input *input)
{
  SkeinPointer pointer = point_at (input, drag, (SkeinVec2){ x, y });

  input->pressed_at = pointer.pixel;
  input->moved = input->grabbed = FALSE;
  gtk_widget_grab_focus (GTK_WIDGET (input->map));
  set_keyboard (input, FALSE);
  if (pointer.button == GDK_BUTTON_PRIMARY)
    g_signal_emit_by_name (input->map, "grabbed", &pointer, &input->grabbed);
  if (input->grabbed)
    gtk_gesture_set_state (GTK_GESTURE (drag), GTK_EVENT_SEQUENCE_CLAIMED);
}

static void
on_move (GtkGestureDrag *drag, double dx, double dy, Input *input)
{
  SkeinPointer pointer =
      point_at (input, drag, (SkeinVec2){ input->pressed_at.x + dx, input->pressed_at.y + dy });

  input->moved |= hypot (dx, dy) > CLICK_SLOP_PX;
  if (input->grabbed && input->moved)
    g_signal_emit_by_name (input->map, "dragged", &pointer);
}

static void
click (Input *input, SkeinPointer *pointer, guint32 now_ms)
{
  gboolean handled = FALSE;
  int double_click_ms;

  g_object_get (gtk_settings_get_default (), "gtk-double-click-time", &double_click_ms, NULL);
  if (now_ms - input->clicked_ms > (guint32)double_click_ms
      || pointer->button != input->clicked_button
      || skein_vec2_distance (pointer->pixel, input->clicked_at) > CLICK_SLOP_PX)
    input->n_presses = 0;
  pointer->n_presses = ++input->n_presses;
  input->clicked_ms = now_ms;
  input->clicked_button = pointer->button;
  input->clicked_at = pointer->pixel;
  g_signal_emit_by_name (input->map, "clicked", pointer, &handled);
  if (!handled && pointer->n_presses == 2 && pointer->button == GDK_BUTTON_PRIMARY)
    {
      SkeinView view = skein_map_get_view (input->map);
      SkeinVec2 centre = { view.width / 2.0, view.height / 2.0 };

      skein_map_go_to (input->map,
                       skein_view_unproject (&view, skein_vec2_lerp (centre, pointer->pixel, 0.5)),
                       skein_map_get_zoom (input->map) + 1);
    }
}

static void
on_release (GtkGestureDrag *drag, double dx, double dy, Input *input)
{
  SkeinPointer pointer = point_at (input, drag, input->pressed_at);

  if (input->grabbed)
    {
      SkeinPointer end =
          point_at (input, drag, (SkeinVec2){ pointer.pixel.x + dx, pointer.pixel.y + dy });

      input->grabbed = FALSE;
      g_signal_emit_by_name (input->map, "dropped", &end);
    }
  if (!input->moved && hypot (dx, dy) <= CLICK_SLOP_PX)
    click (input, &pointer,
           gtk_event_controller_get_current_event_time (GTK_EVENT_CONTROLLER (drag)));
}

static void
on_broken_off (Input *input)
{
  if (input->grabbed)
    g_signal_emit_by_name (input->map, "dropped", NULL);
  input->grabbed = FALSE;
  input->moved = TRUE;
}

static void
on_hover (GtkEventControllerMotion *motion, double x, double y, Input *input)
{
  SkeinPointer pointer = point_at (input, motion, (SkeinVec2){ x, y });

  /* GTK repeats the last motion after a change of layout; only a real one has a time. */
  if (input->keyboard
      && gtk_event_controller_get_current_event_time (GTK_EVENT_CONTROLLER (motion))
             == GDK_CURRENT_TIME)
    return;
  set_keyboard (input, FALSE);
  g_signal_emit_by_name (input->map, "hovered", &pointer);
}

static void
on_leave (Input *input)
{
  g_signal_emit_by_name (input->map, "hovered", NULL);
}

static gboolean
on_key (GtkEventControllerKey *keys, guint key, guint code, GdkModifierType modifiers, Input *input)
{
  SkeinView view = skein_map_get_view (input->map);
  SkeinVec2 centre = { view.width / 2.0, view.height / 2.0 };
  SkeinVec2 way = { (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                    (key == GDK_KEY_Down) - (key == GDK_KEY_Up) };
  gboolean handled, is_arrow = way.x != 0 || way.y != 0;
  SkeinPointer pointer;

  if ((modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0 || (!is_arrow && key != GDK_KEY_space))
    return FALSE;
  if (is_arrow)
    skein_map_go_to (
        input->map,
        skein_view_unproject (
            &view,
            skein_vec2_step (centre, way, modifiers & GDK_SHIFT_MASK ? FINE_STEP_PX : KEY_STEP_PX)),
        NAN);
  set_keyboard (input, TRUE);
  pointer = point_at (input, keys, centre);
  g_signal_emit_by_name (input->map, "hovered", &pointer);
  if (!is_arrow)
    g_signal_emit_by_name (input->map, "clicked", &pointer, &handled);
  return TRUE;
}

/* The crosshair is also the map's sign of having the focus. */
static void
on_focus_changed (Input *input)
{
  set_keyboard (input, gtk_widget_has_visible_focus (GTK_WIDGET (input->map)));
}

static void
snapshot_crosshair (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  Input *input = data;
  GdkRGBA ink = skein_ink (view, SKEIN_INK_TEXT, 0.9);
  float x = floorf (view->width / 2.0f), y = floorf (view->height / 2.0f);

  if (!input->keyboard)
    return;
  for (int side = 0; side < 2; side++)
    {
      gtk_snapshot_append_color (snapshot, &ink,
                                 &GRAPHENE_RECT_INIT (x - 14 + side * 18, y - 1, 10, 2));
      gtk_snapshot_append_color (snapshot, &ink,
                                 &GRAPHENE_RECT_INIT (x - 1, y - 14 + side * 18, 2, 10));
    }
}

void
skein_map_attach_input (SkeinMap *map)
{
  static const SkeinLayerFuncs funcs = { snapshot_crosshair, NULL, g_free };
  Input *input = g_new0 (Input, 1);
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();

  input->map = map;
  input->layer = skein_map_add_layer (map, SKEIN_DEPTH_TOOLS, &funcs, input);
  g_object_set_data_full (G_OBJECT (map), "input-layer", g_object_ref (input->layer),
                          g_object_unref);
  g_signal_connect_swapped (map, "notify::has-focus", G_CALLBACK (on_focus_changed), input);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  gtk_event_controller_set_propagation_phase (drag, GTK_PHASE_CAPTURE);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (on_press), input);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_move), input);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_release), input);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (on_broken_off), input);
  g_signal_connect (motion, "motion", G_CALLBACK (on_hover), input);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), input);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), input);
  gtk_widget_add_controller (GTK_WIDGET (map), drag);
  gtk_widget_add_controller (GTK_WIDGET (map), motion);
  gtk_widget_add_controller (GTK_WIDGET (map), keys);
}
