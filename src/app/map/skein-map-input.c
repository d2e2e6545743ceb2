/* Turns the pointer and the keys into the map's signals. One drag gesture sees every press before
 * libshumate does; it tells clicks from pans, and claims the press only if a handler grabs it. */

#include "app/map/skein-map-private.h"

#include "app/map/skein-paint.h"

#define CLICK_SLOP_PX 4
#define KEY_STEP_PX 60
#define FINE_STEP_PX 6

static SkeinPointer
point_at (SkeinMap *self, gpointer controller, SkeinVec2 pixel)
{
  SkeinView view = skein_map_get_view (self);

  return (SkeinPointer){ pixel, skein_view_unproject (&view, pixel),
                         gtk_event_controller_get_current_event_state (controller),
                         GTK_IS_GESTURE_SINGLE (controller)
                             ? gtk_gesture_single_get_current_button (controller)
                             : GDK_BUTTON_PRIMARY,
                         1 };
}

static void
set_keyboard (SkeinMap *self, gboolean keyboard)
{
  if (self->input.keyboard != keyboard)
    gtk_widget_queue_draw (GTK_WIDGET (self));
  self->input.keyboard = keyboard;
}

static void
on_press (GtkGestureDrag *drag, double x, double y, SkeinMap *self)
{
  SkeinPointer pointer = point_at (self, drag, (SkeinVec2){ x, y });

  self->input.pressed_at = pointer.pixel;
  self->input.moved = self->input.grabbed = FALSE;
  gtk_widget_grab_focus (GTK_WIDGET (self));
  set_keyboard (self, FALSE);
  if (pointer.button == GDK_BUTTON_PRIMARY)
    g_signal_emit_by_name (self, "grabbed", &pointer, &self->input.grabbed);
  if (self->input.grabbed)
    gtk_gesture_set_state (GTK_GESTURE (drag), GTK_EVENT_SEQUENCE_CLAIMED);
}

static void
on_move (GtkGestureDrag *drag, double dx, double dy, SkeinMap *self)
{
  SkeinPointer pointer = point_at (
      self, drag, (SkeinVec2){ self->input.pressed_at.x + dx, self->input.pressed_at.y + dy });

  self->input.moved |= hypot (dx, dy) > CLICK_SLOP_PX;
  if (self->input.grabbed && self->input.moved)
    g_signal_emit_by_name (self, "dragged", &pointer);
}

static void
click (SkeinMap *self, SkeinPointer *pointer, guint32 now_ms)
{
  gboolean handled = FALSE;
  int double_click_ms;

  g_object_get (gtk_settings_get_default (), "gtk-double-click-time", &double_click_ms, NULL);
  if (now_ms - self->input.clicked_ms > (guint32)double_click_ms
      || pointer->button != self->input.clicked_button
      || skein_vec2_distance (pointer->pixel, self->input.clicked_at) > CLICK_SLOP_PX)
    self->input.n_presses = 0;
  self->input.n_presses++;
  pointer->n_presses = self->input.n_presses;
  self->input.clicked_ms = now_ms;
  self->input.clicked_button = pointer->button;
  self->input.clicked_at = pointer->pixel;
  g_signal_emit_by_name (self, "clicked", pointer, &handled);
  if (!handled && pointer->n_presses == 2 && pointer->button == GDK_BUTTON_PRIMARY)
    {
      SkeinView view = skein_map_get_view (self);
      SkeinVec2 centre = { view.width / 2.0, view.height / 2.0 };

      skein_map_go_to (self,
                       skein_view_unproject (&view, skein_vec2_lerp (centre, pointer->pixel, 0.5)),
                       skein_map_get_zoom (self) + 1);
    }
}

static void
on_release (GtkGestureDrag *drag, double dx, double dy, SkeinMap *self)
{
  SkeinPointer pointer = point_at (self, drag, self->input.pressed_at);

  if (self->input.grabbed)
    {
      SkeinPointer end =
          point_at (self, drag, (SkeinVec2){ pointer.pixel.x + dx, pointer.pixel.y + dy });

      self->input.grabbed = FALSE;
      g_signal_emit_by_name (self, "dropped", &end);
    }
  if (!self->input.moved && hypot (dx, dy) <= CLICK_SLOP_PX)
    click (self, &pointer,
           gtk_event_controller_get_current_event_time (GTK_EVENT_CONTROLLER (drag)));
}

static void
on_broken_off (SkeinMap *self)
{
  if (self->input.grabbed)
    g_signal_emit_by_name (self, "dropped", NULL);
  self->input.grabbed = FALSE;
  self->input.moved = TRUE;
}

static void
on_hover (GtkEventControllerMotion *motion, double x, double y, SkeinMap *self)
{
  SkeinPointer pointer = point_at (self, motion, (SkeinVec2){ x, y });

  /* GTK repeats the last motion after a change of layout; only a real one has a time. */
  if (self->input.keyboard
      && gtk_event_controller_get_current_event_time (GTK_EVENT_CONTROLLER (motion))
             == GDK_CURRENT_TIME)
    return;
  set_keyboard (self, FALSE);
  g_signal_emit_by_name (self, "hovered", &pointer);
}

static void
on_leave (SkeinMap *self)
{
  g_signal_emit_by_name (self, "hovered", NULL);
}

SkeinVec2
skein_arrow_key_get_direction (guint key)
{
  switch (key)
    {
    case GDK_KEY_Left:
      return (SkeinVec2){ -1, 0 };
    case GDK_KEY_Right:
      return (SkeinVec2){ 1, 0 };
    case GDK_KEY_Up:
      return (SkeinVec2){ 0, -1 };
    case GDK_KEY_Down:
      return (SkeinVec2){ 0, 1 };
    default:
      return (SkeinVec2){ 0, 0 };
    }
}

static gboolean
on_key (GtkEventControllerKey *keys,
        guint key,
        guint code,
        GdkModifierType modifiers,
        SkeinMap *self)
{
  SkeinView view = skein_map_get_view (self);
  SkeinVec2 centre = { view.width / 2.0, view.height / 2.0 };
  SkeinVec2 way = skein_arrow_key_get_direction (key);
  gboolean handled, is_arrow = way.x != 0 || way.y != 0;
  SkeinPointer pointer;

  if ((modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0 || (!is_arrow && key != GDK_KEY_space))
    return FALSE;
  if (is_arrow)
    skein_map_go_to (
        self,
        skein_view_unproject (
            &view,
            skein_vec2_step (centre, way, modifiers & GDK_SHIFT_MASK ? FINE_STEP_PX : KEY_STEP_PX)),
        NAN);
  set_keyboard (self, TRUE);
  pointer = point_at (self, keys, centre);
  g_signal_emit_by_name (self, "hovered", &pointer);
  if (!is_arrow)
    g_signal_emit_by_name (self, "clicked", &pointer, &handled);
  return TRUE;
}

/* The crosshair is also the map's sign of having the focus. */
static void
on_focus_changed (SkeinMap *self)
{
  set_keyboard (self, gtk_widget_has_visible_focus (GTK_WIDGET (self)));
}

void
skein_map_snapshot_crosshair (SkeinMap *self, GtkSnapshot *snapshot)
{
  SkeinView view = skein_map_get_view (self);
  GdkRGBA ink = skein_ink (&view, SKEIN_INK_TEXT, 0.9);
  float x = floorf (view.width / 2.0f), y = floorf (view.height / 2.0f);

  if (!self->input.keyboard)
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
skein_map_init_input (SkeinMap *self)
{
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();

  g_signal_connect_swapped (self, "notify::has-focus", G_CALLBACK (on_focus_changed), self);
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), 0);
  gtk_event_controller_set_propagation_phase (drag, GTK_PHASE_CAPTURE);
  g_signal_connect (drag, "drag-begin", G_CALLBACK (on_press), self);
  g_signal_connect (drag, "drag-update", G_CALLBACK (on_move), self);
  g_signal_connect (drag, "drag-end", G_CALLBACK (on_release), self);
  g_signal_connect_swapped (drag, "cancel", G_CALLBACK (on_broken_off), self);
  g_signal_connect (motion, "motion", G_CALLBACK (on_hover), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), self);
  g_signal_connect (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), drag);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}

void
skein_map_add_key_handler (SkeinMap *self, GCallback handler, gpointer owner)
{
  g_return_if_fail (SKEIN_IS_MAP (self));

  GtkEventController *keys = gtk_event_controller_key_new ();

  g_signal_connect_object (keys, "key-pressed", handler, owner, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
