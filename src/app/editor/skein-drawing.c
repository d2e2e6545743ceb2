#include "config.h"

#include "app/editor/skein-drawing.h"

#include "app/editor/skein-item-shapes.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinMap *map;
  GtkWidget *layer, *card, *title, *hint, *finish;
  SkeinDrawing drawing; /* its points are NULL while nothing is asked */
  SkeinDrawingFunc done;
  gpointer data;
  gboolean took_click; /* the last one on the map */
  gboolean hovering;
  SkeinVec2 pointer;
} Pen;

static Pen *
get_pen (SkeinWindow *window)
{
  return skein_window_find (window, "drawing");
}

static guint
count (const Pen *pen)
{
  return pen->drawing.points->len;
}

static SkeinLonLat
point_at (const Pen *pen, guint index)
{
  return g_array_index (pen->drawing.points, SkeinLonLat, index);
}

static gboolean
can_finish (const Pen *pen)
{
  SkeinDrawingKind kind = pen->drawing.kind;

  return kind == SKEIN_DRAWING_POLYGON
             ? count (pen) >= 3
             : (kind == SKEIN_DRAWING_TRACK || kind == SKEIN_DRAWING_TRIP) && count (pen) >= 2;
}

static const char *
get_hint (const Pen *pen)
{
  static const char *const hints[][3] = {
    [SKEIN_DRAWING_POINT] = { N_ ("Click to place it") },
    [SKEIN_DRAWING_TRIP] = { N_ ("Click a port, or wherever it takes off"),
                             N_ ("Click the service point, or a port to fly straight there"),
                             N_ ("Click where it lands, or press Enter to fly back") },
    [SKEIN_DRAWING_POLYGON] = { N_ ("Click the first corner"), N_ ("Click the next corner"),
                                N_ ("Click more corners, or press Enter to finish") },
    [SKEIN_DRAWING_CIRCLE] = { N_ ("Click the centre"), N_ ("Click the edge") },
    [SKEIN_DRAWING_TRACK] = { N_ ("Click where the track begins"), N_ ("Click the next point"),
                              N_ ("Click more points, or press Enter to finish") },
    [SKEIN_DRAWING_BOX] = { N_ ("Click one corner"), N_ ("Click the opposite corner") },
  };

  return _ (hints[pen->drawing.kind][can_finish (pen) ? 2 : MIN (count (pen), 1)]);
}

static void
update (Pen *pen)
{
  gboolean active = pen->drawing.points != NULL;

  gtk_widget_set_visible (pen->card, active);
  skein_map_set_drawing (pen->map, active);
  gtk_widget_queue_draw (pen->layer);
  if (!active)
    return;
  gtk_label_set_text (GTK_LABEL (pen->hint), get_hint (pen));
  gtk_widget_set_visible (pen->finish, can_finish (pen));
}

static void
clear_drawing (SkeinDrawing *drawing)
{
  g_clear_pointer (&drawing->points, g_array_unref);
  g_clear_pointer (&drawing->start_port, g_free);
  g_clear_pointer (&drawing->goal_port, g_free);
}

static void
conclude (Pen *pen, gboolean keep)
{
  SkeinDrawing drawing = pen->drawing;
  const SkeinScenario *scenario = skein_workspace_get_scenario (pen->workspace);

  if (drawing.points == NULL)
    return;
  /* The port may have been undone since it was clicked. */
  if (drawing.start_port != NULL
      && skein_scenario_find (scenario, SKEIN_ITEM_PORT, drawing.start_port, NULL) == NULL)
    {
      if (g_strcmp0 (drawing.start_port, drawing.goal_port) == 0)
        g_clear_pointer (&drawing.goal_port, g_free);
      g_clear_pointer (&drawing.start_port, g_free);
    }
  pen->drawing = (SkeinDrawing){ 0 };
  update (pen);
  pen->done (keep ? &drawing : NULL, pen->data);
  clear_drawing (&drawing);
}

static void
cancel (Pen *pen)
{
  conclude (pen, FALSE);
}

static void
finish (Pen *pen)
{
  if (!can_finish (pen))
    return;
  if (pen->drawing.kind == SKEIN_DRAWING_TRIP)
    {
      SkeinLonLat start = point_at (pen, 0);

      g_array_append_val (pen->drawing.points, start);
      pen->drawing.goal_port = g_strdup (pen->drawing.start_port);
    }
  gtk_widget_grab_focus (GTK_WIDGET (pen->map));
  conclude (pen, TRUE);
}

static const SkeinPort *
snap (const Pen *pen, const SkeinView *view, SkeinVec2 pixel)
{
  return pen->drawing.kind == SKEIN_DRAWING_TRIP
             ? skein_scenario_pick_port (skein_workspace_get_scenario (pen->workspace), view, pixel)
             : NULL;
}

static gboolean
is_at (const Pen *pen, const SkeinView *view, guint index, SkeinVec2 pixel)
{
  return skein_vec2_distance (skein_view_project (view, point_at (pen, index)), pixel)
         < SKEIN_PICK_PX;
}

static gboolean
is_complete (const Pen *pen)
{
  switch (pen->drawing.kind)
    {
    case SKEIN_DRAWING_POINT:
      return TRUE;
    case SKEIN_DRAWING_TRIP:
      return count (pen) == 3 || pen->drawing.goal_port != NULL;
    case SKEIN_DRAWING_CIRCLE:
    case SKEIN_DRAWING_BOX:
      return count (pen) == 2;
    default:
      return FALSE;
    }
}

/* A second click on the last point ends a drawing there, and so does one on a polygon's first. */
static void
add_point (Pen *pen, SkeinLonLat position)
{
  SkeinView view = skein_map_get_view (pen->map);
  const SkeinPort *port = snap (pen, &view, skein_view_project (&view, position));
  SkeinLonLat place = port != NULL ? port->position : position;
  SkeinVec2 pixel = skein_view_project (&view, place);

  if (count (pen) > 0
      && (is_at (pen, &view, count (pen) - 1, pixel)
          || (pen->drawing.kind == SKEIN_DRAWING_POLYGON && is_at (pen, &view, 0, pixel))))
    {
      if (can_finish (pen))
        conclude (pen, TRUE);
      return;
    }
  if (port != NULL)
    *(count (pen) == 0 ? &pen->drawing.start_port : &pen->drawing.goal_port) =
        g_strdup (port->item.id);
  g_array_append_val (pen->drawing.points, place);
  if (is_complete (pen))
    conclude (pen, TRUE);
  else
    update (pen);
}

static void
step_back (Pen *pen)
{
  if (count (pen) > 0)
    g_array_set_size (pen->drawing.points, count (pen) - 1);
  if (count (pen) == 0)
    g_clear_pointer (&pen->drawing.start_port, g_free);
  update (pen);
}

/* A double click places one port, and one that ends a drawing does nothing to what lies there. */
static gboolean
on_clicked (Pen *pen, const SkeinPointer *pointer)
{
  gboolean is_echo = pen->took_click && pointer->n_presses > 1;

  pen->took_click = is_echo || pen->drawing.points != NULL;
  if (pen->drawing.points == NULL)
    return is_echo;
  if (pointer->button == GDK_BUTTON_SECONDARY)
    step_back (pen);
  else if (pointer->button == GDK_BUTTON_PRIMARY
           && !(is_echo && pen->drawing.kind == SKEIN_DRAWING_POINT))
    add_point (pen, pointer->position);
  return TRUE;
}

static void
on_hovered (Pen *pen, const SkeinPointer *pointer)
{
  pen->hovering = pointer != NULL;
  if (pointer != NULL)
    pen->pointer = pointer->pixel;
  if (pen->drawing.points != NULL)
    gtk_widget_queue_draw (pen->layer);
}

static gboolean
on_map_key (Pen *pen, guint key, guint code, GdkModifierType modifiers)
{
  if (pen->drawing.points == NULL || (modifiers & GDK_CONTROL_MASK) != 0)
    return FALSE;
  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    finish (pen);
  else if (key == GDK_KEY_BackSpace)
    step_back (pen);
  else
    return FALSE;
  return TRUE;
}

static GArray *
project_outline (const Pen *pen, const SkeinView *view, const GArray *points)
{
  const SkeinLonLat *all = (const SkeinLonLat *)points->data;

  if (points->len == 2 && pen->drawing.kind == SKEIN_DRAWING_CIRCLE)
    return skein_paint_project_circle (view, all[0], skein_geodesic_distance_m (all[0], all[1]));
  if (points->len == 2 && pen->drawing.kind == SKEIN_DRAWING_BOX)
    return skein_paint_project_bounds (
        view,
        skein_bounds_add ((SkeinBounds){ all[0].lon, all[0].lat, all[0].lon, all[0].lat }, all[1]));
  return skein_paint_project (view, all, sizeof *all, points->len,
                              pen->drawing.kind == SKEIN_DRAWING_POLYGON);
}

static void
draw_pointer (const Pen *pen,
              cairo_t *cr,
              const SkeinView *view,
              const SkeinPort *port,
              SkeinLonLat position)
{
  SkeinVec2 at = skein_view_project (view, position);
  g_autofree char *distance = count (pen) > 0 ? skein_show_distance (skein_geodesic_distance_m (
                                  point_at (pen, count (pen) - 1), position))
                                              : NULL;

  if (port != NULL)
    {
      cairo_arc (cr, at.x, at.y, 14, 0, 2 * G_PI);
      skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 1);
      skein_paint_stroke (cr, 2.5, 0);
    }
  if (distance != NULL && !is_at (pen, view, count (pen) - 1, at))
    skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y - 26 }, distance, SKEIN_INK_TEXT, NULL);
}

static void
snapshot_pen (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  const Pen *pen = data;
  const SkeinPort *port = snap (pen, view, pen->pointer);
  SkeinLonLat next = port != NULL ? port->position : skein_view_unproject (view, pen->pointer);
  g_autoptr (GArray) points = NULL;
  g_autoptr (GArray) pixels = NULL;
  cairo_t *cr;

  if (pen->drawing.points == NULL)
    return;
  points = g_array_append_vals (g_array_copy (pen->drawing.points), &next, pen->hovering);
  pixels = project_outline (pen, view, points);
  cr = skein_paint_begin (snapshot, view);
  if (pen->drawing.kind == SKEIN_DRAWING_POLYGON || pen->drawing.kind == SKEIN_DRAWING_CIRCLE)
    {
      skein_paint_trace_ring (cr, view, pixels);
      skein_paint_set_ink (cr, view, SKEIN_INK_ZONE, 0.15);
      cairo_fill (cr);
    }
  skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 1);
  skein_paint_stroke (cr, 2, 0);
  for (guint k = 0; k < count (pen); k++)
    skein_paint_dot (cr, view, skein_view_project (view, point_at (pen, k)), 4,
                     SKEIN_INK_SELECTION);
  if (pen->hovering)
    draw_pointer (pen, cr, view, port, next);
  cairo_destroy (cr);
}

void
skein_drawing_ask (SkeinWindow *window,
                   SkeinDrawingKind kind,
                   const char *title,
                   SkeinDrawingFunc done,
                   gpointer data)
{
  Pen *pen = get_pen (window);

  while (pen->drawing.points != NULL)
    cancel (pen);
  pen->drawing = (SkeinDrawing){ kind, g_array_new (FALSE, FALSE, sizeof (SkeinLonLat)) };
  pen->done = done;
  pen->data = data;
  gtk_label_set_text (GTK_LABEL (pen->title), title);
  gtk_widget_grab_focus (GTK_WIDGET (pen->map));
  update (pen);
}

void
skein_drawing_cancel (SkeinWindow *window)
{
  cancel (get_pen (window));
}

gboolean
skein_drawing_is_active (SkeinWindow *window)
{
  return get_pen (window)->drawing.points != NULL;
}

static void
free_pen (gpointer pen)
{
  clear_drawing (&((Pen *)pen)->drawing);
  g_free (pen);
}

void
skein_drawing_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs funcs = { snapshot_pen };
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-drawing.ui");
  GtkEventController *keys = gtk_event_controller_key_new ();
  Pen *pen = g_new (Pen, 1);

  *pen = (Pen){ skein_window_get_workspace (window),
                skein_window_get_map (window),
                NULL,
                skein_builder_get (builder, "card"),
                skein_builder_get (builder, "title"),
                skein_builder_get (builder, "hint"),
                skein_builder_get (builder, "finish") };
  pen->layer = skein_map_add_layer (pen->map, SKEIN_DEPTH_TOOLS, &funcs, pen);
  skein_window_keep (window, "drawing", pen, free_pen);
  skein_window_add (window, SKEIN_SLOT_MAP_TOP, pen->card);
  gtk_widget_add_controller (GTK_WIDGET (pen->map), keys);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_map_key), pen);
  g_signal_connect_swapped (pen->finish, "clicked", G_CALLBACK (finish), pen);
  g_signal_connect_swapped (skein_builder_get (builder, "cancel"), "clicked", G_CALLBACK (cancel),
                            pen);
  g_signal_connect_swapped (pen->map, "clicked", G_CALLBACK (on_clicked), pen);
  g_signal_connect_swapped (pen->map, "hovered", G_CALLBACK (on_hovered), pen);
  g_signal_connect_swapped (pen->workspace, "replaced", G_CALLBACK (cancel), pen);
}
