/* Takes points from the map's clicks until a shape is complete, and draws it meanwhile. It connects
 * to the map before the selection does, and keeps the clicks to itself while a drawing is asked
 * for. */

#include "config.h"

#include "app/editor/skein-drawing-layer.h"

#include "app/document/skein-workspace.h"
#include "app/editor/skein-item-shapes.h"
#include "app/map/skein-map.h"
#include "app/map/skein-paint.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

struct _SkeinDrawingLayer
{
  SkeinLayer parent_instance;

  SkeinWorkspace *workspace;
  SkeinMap *map; /* weak, since the map owns the layer */
  GSignalGroup *workspace_signals;

  gboolean active;
  char *title;
  char *hint;
  gboolean can_finish;
  SkeinDrawing drawing; /* its points are NULL while nothing is asked */
  SkeinDrawingFunc done;
  gpointer data;
  gboolean concluding;
  gboolean is_repeat;  /* asked for as the last drawing ended, as by a tool that stays in hand */
  gboolean took_click; /* the last one on the map */
  gboolean hovering;
  SkeinVec2 pointer;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_MAP,
  PROP_ACTIVE,
  PROP_TITLE,
  PROP_HINT,
  PROP_CAN_FINISH,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinDrawingLayer, skein_drawing_layer, SKEIN_TYPE_LAYER)

static void
set_active (SkeinDrawingLayer *self, gboolean active)
{
  if (self->active == active)
    return;
  self->active = active;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_ACTIVE]);
}

static void
set_can_finish (SkeinDrawingLayer *self, gboolean can_finish)
{
  if (self->can_finish == can_finish)
    return;
  self->can_finish = can_finish;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CAN_FINISH]);
}

static guint
count_points (const SkeinDrawingLayer *self)
{
  return self->drawing.points->len;
}

static SkeinLonLat
point_at (const SkeinDrawingLayer *self, guint index)
{
  return g_array_index (self->drawing.points, SkeinLonLat, index);
}

static gboolean
has_enough_points (const SkeinDrawingLayer *self)
{
  switch (self->drawing.kind)
    {
    case SKEIN_DRAWING_POLYGON:
      return count_points (self) >= 3;
    case SKEIN_DRAWING_RULER:
    case SKEIN_DRAWING_TRACK:
    case SKEIN_DRAWING_TRIP:
      return count_points (self) >= 2;
    default:
      return FALSE;
    }
}

static const char *
get_hint (const SkeinDrawingLayer *self)
{
  /* For the first point, for the next, and once the drawing can be finished. */
  static const char *const hints[][3] = {
    [SKEIN_DRAWING_POINT] = { N_ ("Click to place it") },
    [SKEIN_DRAWING_TRIP] = { N_ ("Click a port, or wherever it takes off"),
                             N_ ("Click the service point, or a port to fly straight there"),
                             N_ ("Click where it lands; Shift+click adds a stop, and Enter flies back") },
    [SKEIN_DRAWING_POLYGON] = { N_ ("Click the first corner"), N_ ("Click the next corner"),
                                N_ ("Click more corners, or press Enter to finish") },
    [SKEIN_DRAWING_CIRCLE] = { N_ ("Click the centre"), N_ ("Click the edge") },
    [SKEIN_DRAWING_TRACK] = { N_ ("Click where the track begins"), N_ ("Click the next point"),
                              N_ ("Click more points, or press Enter to finish") },
    [SKEIN_DRAWING_BOX] = { N_ ("Click one corner"), N_ ("Click the opposite corner") },
    [SKEIN_DRAWING_RULER] = { N_ ("Click where to measure from"), N_ ("Click the next point"),
                              N_ ("Click more points, or press Enter to finish") },
  };

  return _ (hints[self->drawing.kind][has_enough_points (self) ? 2 : MIN (count_points (self), 1)]);
}

/* With a tool that has stayed in hand, Undo is meant for what it made last. */
static const char *
name_half_done (const SkeinDrawingLayer *self)
{
  if (self->drawing.points == NULL)
    return NULL;
  if (count_points (self) > 0)
    return _ ("Add Point");
  return self->is_repeat ? NULL : self->title;
}

static void
update (SkeinDrawingLayer *self)
{
  gboolean active = self->drawing.points != NULL;

  set_active (self, active);
  skein_map_set_drawing (self->map, active);
  skein_workspace_set_half_done (self->workspace, name_half_done (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (!active)
    return;
  skein_set_text_property (self, properties[PROP_HINT], &self->hint, get_hint (self));
  set_can_finish (self, has_enough_points (self));
}

static void
clear_drawing (SkeinDrawing *drawing)
{
  g_clear_pointer (&drawing->points, g_array_unref);
  g_clear_pointer (&drawing->start_port, g_free);
  g_clear_pointer (&drawing->goal_port, g_free);
}

static void
conclude (SkeinDrawingLayer *self, gboolean keep)
{
  SkeinDrawing drawing = self->drawing;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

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
  self->drawing = (SkeinDrawing){ 0 };
  update (self);
  self->concluding = TRUE;
  self->done (keep ? &drawing : NULL, self->data);
  self->concluding = FALSE;
  clear_drawing (&drawing);
}

void
skein_drawing_layer_cancel (SkeinDrawingLayer *self)
{
  g_return_if_fail (SKEIN_IS_DRAWING_LAYER (self));

  conclude (self, FALSE);
}

void
skein_drawing_layer_finish (SkeinDrawingLayer *self)
{
  g_return_if_fail (SKEIN_IS_DRAWING_LAYER (self));

  if (!has_enough_points (self))
    return;
  if (self->drawing.kind == SKEIN_DRAWING_TRIP)
    {
      SkeinLonLat start = point_at (self, 0);

      g_array_append_val (self->drawing.points, start);
      self->drawing.goal_port = g_strdup (self->drawing.start_port);
    }
  gtk_widget_grab_focus (GTK_WIDGET (self->map));
  conclude (self, TRUE);
}

void
skein_drawing_layer_keep_outline (SkeinDrawingLayer *self)
{
  g_return_if_fail (SKEIN_IS_DRAWING_LAYER (self));

  if (self->drawing.points != NULL
      && (self->drawing.kind == SKEIN_DRAWING_POLYGON || self->drawing.kind == SKEIN_DRAWING_TRACK))
    skein_drawing_layer_finish (self);
}

static const SkeinPort *
snap (const SkeinDrawingLayer *self, const SkeinView *view, SkeinVec2 pixel)
{
  return self->drawing.kind == SKEIN_DRAWING_TRIP ? skein_scenario_pick_port (
             skein_workspace_get_scenario (self->workspace), view, pixel)
                                                  : NULL;
}

static gboolean
is_at (const SkeinDrawingLayer *self, const SkeinView *view, guint index, SkeinVec2 pixel)
{
  return skein_vec2_distance (skein_view_project (view, point_at (self, index)), pixel)
         < SKEIN_PICK_PX;
}

static gboolean
is_complete (const SkeinDrawingLayer *self, gboolean goes_on)
{
  switch (self->drawing.kind)
    {
    case SKEIN_DRAWING_POINT:
      return TRUE;
    case SKEIN_DRAWING_TRIP:
      return (count_points (self) >= 3 && !goes_on) || self->drawing.goal_port != NULL
             || count_points (self) == SKEIN_MAX_PLACES;
    case SKEIN_DRAWING_CIRCLE:
    case SKEIN_DRAWING_BOX:
      return count_points (self) == 2;
    default:
      return FALSE;
    }
}

/* A second click on the last point ends a drawing there, and so does one on a polygon's first.
 * With @goes_on, a trip gets one more stop where it would have ended. */
static void
add_point (SkeinDrawingLayer *self, SkeinLonLat position, gboolean goes_on)
{
  SkeinView view = skein_map_get_view (self->map);
  const SkeinPort *port = snap (self, &view, skein_view_project (&view, position));
  SkeinLonLat place = port != NULL ? port->position : position;
  SkeinVec2 pixel = skein_view_project (&view, place);

  if (count_points (self) > 0
      && (is_at (self, &view, count_points (self) - 1, pixel)
          || (self->drawing.kind == SKEIN_DRAWING_POLYGON && is_at (self, &view, 0, pixel))))
    {
      if (has_enough_points (self))
        conclude (self, TRUE);
      return;
    }
  if (port != NULL && count_points (self) == 0)
    self->drawing.start_port = g_strdup (port->item.id);
  else if (port != NULL)
    self->drawing.goal_port = g_strdup (port->item.id);
  g_array_append_val (self->drawing.points, place);
  if (is_complete (self, goes_on))
    conclude (self, TRUE);
  else
    update (self);
}

static void
step_back (SkeinDrawingLayer *self)
{
  if (count_points (self) > 0)
    g_array_set_size (self->drawing.points, count_points (self) - 1);
  if (count_points (self) == 0)
    g_clear_pointer (&self->drawing.start_port, g_free);
  update (self);
}

static void
take_back (SkeinDrawingLayer *self)
{
  if (count_points (self) > 0)
    step_back (self);
  else
    conclude (self, FALSE);
}

/* A double click places one port, and one that ends a drawing does nothing to what lies there. */
static gboolean
on_clicked (SkeinDrawingLayer *self, const SkeinPointer *pointer)
{
  gboolean is_echo = self->took_click && pointer->n_presses > 1;

  self->took_click = is_echo || self->drawing.points != NULL;
  if (self->drawing.points == NULL)
    return is_echo;
  if (pointer->button == GDK_BUTTON_SECONDARY)
    step_back (self);
  else if (pointer->button == GDK_BUTTON_PRIMARY
           && !(is_echo && self->drawing.kind == SKEIN_DRAWING_POINT))
    add_point (self, pointer->position, (pointer->modifiers & GDK_SHIFT_MASK) != 0);
  return TRUE;
}

static void
on_hovered (SkeinDrawingLayer *self, const SkeinPointer *pointer)
{
  self->hovering = pointer != NULL;
  if (pointer != NULL)
    self->pointer = pointer->pixel;
  if (self->drawing.points != NULL)
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

static gboolean
on_map_key (SkeinDrawingLayer *self, guint key, guint code, GdkModifierType modifiers)
{
  if (self->drawing.points == NULL || (modifiers & GDK_CONTROL_MASK) != 0)
    return FALSE;
  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)
    skein_drawing_layer_finish (self);
  else if (key == GDK_KEY_BackSpace)
    step_back (self);
  else
    return FALSE;
  return TRUE;
}

static GArray *
project_outline (const SkeinDrawingLayer *self, const SkeinView *view, const GArray *points)
{
  const SkeinLonLat *all = (const SkeinLonLat *)points->data;

  if (points->len == 2 && self->drawing.kind == SKEIN_DRAWING_CIRCLE)
    return skein_paint_project_circle (view, all[0], skein_geodesic_distance_m (all[0], all[1]));
  if (points->len == 2 && self->drawing.kind == SKEIN_DRAWING_BOX)
    return skein_paint_project_bounds (
        view,
        skein_bounds_add ((SkeinBounds){ all[0].lon, all[0].lat, all[0].lon, all[0].lat }, all[1]));
  return skein_paint_project (view, all, sizeof *all, points->len,
                              self->drawing.kind == SKEIN_DRAWING_POLYGON);
}

/* What the drawing would measure if the next click were at @position. It must have a point. */
static char *
dup_measures (const SkeinDrawingLayer *self, SkeinLonLat position)
{
  SkeinLonLat last = point_at (self, count_points (self) - 1), corner = { position.lon, last.lat };
  double leg_m = skein_geodesic_distance_m (last, position);
  g_autofree char *leg = skein_show_distance (leg_m);
  g_autofree char *total =
      skein_show_distance (skein_drawing_get_length_m (&self->drawing) + leg_m);
  g_autofree char *width = skein_show_distance (skein_geodesic_distance_m (last, corner));
  g_autofree char *height = skein_show_distance (skein_geodesic_distance_m (corner, position));

  if (self->drawing.kind == SKEIN_DRAWING_BOX)
    return g_strdup_printf ("%s × %s", width, height);
  if (self->drawing.kind == SKEIN_DRAWING_CIRCLE)
    return g_strdup_printf (_ ("Radius %s"), leg);
  if (count_points (self) == 1)
    return g_steal_pointer (&leg);
  /* Translators: the length of the leg that is being drawn, and of the whole line. */
  return g_strdup_printf (_ ("%s · %s in all"), leg, total);
}

static void
draw_pointer (const SkeinDrawingLayer *self,
              cairo_t *cr,
              const SkeinView *view,
              const SkeinPort *port,
              SkeinLonLat position,
              GArray *taken)
{
  SkeinVec2 at = skein_view_project (view, position);

  if (port != NULL)
    {
      cairo_arc (cr, at.x, at.y, 14, 0, 2 * G_PI);
      skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 1);
      skein_paint_stroke (cr, 2.5, 0);
    }
  if (count_points (self) > 0 && !is_at (self, view, count_points (self) - 1, at))
    {
      g_autofree char *measures = dup_measures (self, position);

      skein_paint_label (cr, view, (SkeinVec2){ at.x, at.y - 26 }, measures, SKEIN_INK_TEXT, taken);
    }
}

static void
label_legs (const SkeinDrawingLayer *self, cairo_t *cr, const SkeinView *view, GArray *taken)
{
  for (guint k = 1; k < count_points (self); k++)
    {
      SkeinLonLat from = point_at (self, k - 1), to = point_at (self, k);
      SkeinVec2 middle = skein_view_project (view, skein_geodesic_lerp (from, to, 0.5));
      g_autofree char *length = skein_show_distance (skein_geodesic_distance_m (from, to));

      skein_paint_label (cr, view, (SkeinVec2){ middle.x, middle.y - 12 }, length, SKEIN_INK_TEXT,
                         taken);
    }
}

static void
snapshot_drawing (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  const SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (layer);
  const SkeinPort *port = snap (self, view, self->pointer);
  SkeinLonLat next = port != NULL ? port->position : skein_view_unproject (view, self->pointer);
  g_autoptr (GArray) points = NULL;
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (SkeinBox));
  g_autoptr (GArray) pixels = NULL;
  cairo_t *cr;

  if (self->drawing.points == NULL)
    return;
  points = g_array_copy (self->drawing.points);
  if (self->hovering)
    g_array_append_val (points, next);
  pixels = project_outline (self, view, points);
  cr = skein_paint_begin (snapshot, view);
  if (self->drawing.kind == SKEIN_DRAWING_POLYGON || self->drawing.kind == SKEIN_DRAWING_CIRCLE)
    {
      skein_paint_trace_ring (cr, view, pixels);
      skein_paint_set_ink (cr, view, SKEIN_INK_ZONE, 0.15);
      cairo_fill (cr);
    }
  skein_paint_trace_line (cr, view, pixels);
  skein_paint_set_ink (cr, view, SKEIN_INK_SELECTION, 1);
  skein_paint_stroke (cr, 2, 0);
  for (guint k = 0; k < count_points (self); k++)
    skein_paint_dot (cr, view, skein_view_project (view, point_at (self, k)), 4,
                     SKEIN_INK_SELECTION);
  if (self->hovering)
    draw_pointer (self, cr, view, port, next, taken);
  label_legs (self, cr, view, taken);
  cairo_destroy (cr);
}

void
skein_drawing_layer_ask (SkeinDrawingLayer *self,
                         SkeinDrawingKind kind,
                         const char *title,
                         SkeinDrawingFunc done,
                         gpointer data)
{
  g_return_if_fail (SKEIN_IS_DRAWING_LAYER (self));
  g_return_if_fail (title != NULL);

  skein_drawing_layer_keep_outline (self);
  while (self->drawing.points != NULL)
    skein_drawing_layer_cancel (self);
  self->drawing = (SkeinDrawing){ kind, g_array_new (FALSE, FALSE, sizeof (SkeinLonLat)) };
  self->done = done;
  self->data = data;
  self->is_repeat = self->concluding;
  skein_set_text_property (self, properties[PROP_TITLE], &self->title, title);
  gtk_widget_grab_focus (GTK_WIDGET (self->map));
  update (self);
}

static void
skein_drawing_layer_constructed (GObject *object)
{
  SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (object);

  G_OBJECT_CLASS (skein_drawing_layer_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "replaced",
                                  G_CALLBACK (skein_drawing_layer_cancel), self);
  g_signal_group_connect_swapped (self->workspace_signals, "take-back", G_CALLBACK (take_back),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  /* Not in a signal group, which must not go while its target is being disposed of. */
  g_signal_connect_object (self->map, "clicked", G_CALLBACK (on_clicked), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->map, "hovered", G_CALLBACK (on_hovered), self, G_CONNECT_SWAPPED);

  skein_map_add_key_handler (self->map, G_CALLBACK (on_map_key), self);
}

static void
skein_drawing_layer_dispose (GObject *object)
{
  SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_weak_pointer (&self->map);

  G_OBJECT_CLASS (skein_drawing_layer_parent_class)->dispose (object);
}

static void
skein_drawing_layer_finalize (GObject *object)
{
  SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (object);

  clear_drawing (&self->drawing);
  g_free (self->title);
  g_free (self->hint);

  G_OBJECT_CLASS (skein_drawing_layer_parent_class)->finalize (object);
}

static void
skein_drawing_layer_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (object);

  switch (id)
    {
    case PROP_ACTIVE:
      g_value_set_boolean (value, self->active);
      break;
    case PROP_TITLE:
      g_value_set_string (value, self->title);
      break;
    case PROP_HINT:
      g_value_set_string (value, self->hint);
      break;
    case PROP_CAN_FINISH:
      g_value_set_boolean (value, self->can_finish);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_drawing_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinDrawingLayer *self = SKEIN_DRAWING_LAYER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_MAP:
      g_set_weak_pointer (&self->map, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_drawing_layer_class_init (SkeinDrawingLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_drawing_layer_constructed;
  object_class->dispose = skein_drawing_layer_dispose;
  object_class->finalize = skein_drawing_layer_finalize;
  object_class->get_property = skein_drawing_layer_get_property;
  object_class->set_property = skein_drawing_layer_set_property;
  layer_class->snapshot = snapshot_drawing;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_ACTIVE] = g_param_spec_boolean ("active", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  properties[PROP_TITLE] = g_param_spec_string ("title", NULL, NULL, NULL, SKEIN_PARAM_STATE);
  properties[PROP_HINT] = g_param_spec_string ("hint", NULL, NULL, NULL, SKEIN_PARAM_STATE);
  properties[PROP_CAN_FINISH] =
      g_param_spec_boolean ("can-finish", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_drawing_layer_init (SkeinDrawingLayer *self)
{
}
