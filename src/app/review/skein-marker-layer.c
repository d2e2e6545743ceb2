/* Marks the conflicts that the checker found, whatever the filter hides. It also follows the
 * pointer, and tells the review which route is under it. */

#include "app/review/skein-marker-layer.h"

#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"
#include "app/map/skein-paint.h"
#include "app/review/skein-review-paint.h"
#include "app/review/skein-review.h"
#include "app/widgets/skein-params.h"

#define MARKER_GAP_PX 14

struct _SkeinMarkerLayer
{
  SkeinLayer parent_instance;

  SkeinReview *review;
  SkeinMap *map; /* weak, since the map owns the layer */
  GSignalGroup *review_signals;
  GSignalGroup *workspace_signals;

  GArray *places; /* of the conflicts, as Mercator SkeinVec2; NULL until needed */
  gboolean hovering;
  SkeinVec2 pointer;
};

enum
{
  PROP_0,
  PROP_REVIEW,
  PROP_MAP,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinMarkerLayer, skein_marker_layer, SKEIN_TYPE_LAYER)

static const GArray *
get_places (SkeinMarkerLayer *self)
{
  const GPtrArray *conflicts = skein_review_get_conflicts (self->review);

  if (self->places != NULL)
    return self->places;
  self->places = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  for (guint k = 0; conflicts != NULL && k < conflicts->len; k++)
    {
      SkeinVec2 place =
          skein_mercator (skein_waypoint_position (((SkeinConflict *)conflicts->pdata[k])->at));

      g_array_append_val (self->places, place);
    }
  return self->places;
}

static GdkTexture *
draw_marker (const SkeinView *view, int scale)
{
  cairo_t *cr = skein_sprite_begin (scale);

  skein_paint_dot (cr, view, (SkeinVec2){ 0, 0 }, 7, SKEIN_INK_CONFLICT);
  skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 1);
  cairo_rectangle (cr, -1, -5, 2, 6);
  cairo_rectangle (cr, -1, 3, 2, 2);
  cairo_fill (cr);
  return skein_sprite_finish (cr);
}

/* Where markers would pile up, one stands for them all. */
static void
snapshot_conflicts (SkeinMarkerLayer *self, GtkSnapshot *snapshot, const SkeinView *view)
{
  const GArray *places = get_places (self);
  guint columns = view->width / MARKER_GAP_PX + 1, rows = view->height / MARKER_GAP_PX + 1;
  g_autofree guint8 *taken = g_new0 (guint8, columns * rows);
  g_autoptr (GdkTexture) marker =
      draw_marker (view, gtk_widget_get_scale_factor (GTK_WIDGET (self)));

  for (guint k = 0; k < places->len; k++)
    {
      SkeinVec2 at = skein_view_place (view, g_array_index (places, SkeinVec2, k));
      guint8 *cell;

      if (!skein_box_contains (skein_view_get_box (view, 0), at))
        continue;
      cell = &taken[(guint)at.y / MARKER_GAP_PX * columns + (guint)at.x / MARKER_GAP_PX];
      if (!*cell)
        skein_sprite_place (marker, snapshot, at);
      *cell = TRUE;
    }
}

static void
snapshot_markers (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (layer);
  cairo_t *cr;

  if (get_places (self)->len > 0)
    snapshot_conflicts (self, snapshot, view);
  if (self->review->hovered == NULL)
    return;
  cr = skein_paint_begin (snapshot, view);
  skein_paint_label (cr, view, (SkeinVec2){ self->pointer.x, skein_max (self->pointer.y - 18, 8) },
                     skein_item_get_title (self->review->hovered->operation), SKEIN_INK_TEXT, NULL);
  cairo_destroy (cr);
}

static const SkeinConflict *
find_conflict (SkeinMarkerLayer *self, const SkeinView *view, SkeinVec2 pixel)
{
  const GArray *places = get_places (self);
  const SkeinConflict *best = NULL;
  double least_px = SKEIN_PICK_PX + 1;

  for (guint k = 0; k < places->len; k++)
    {
      double distance_px = skein_vec2_distance (
          skein_view_place (view, g_array_index (places, SkeinVec2, k)), pixel);

      if (distance_px >= least_px)
        continue;
      least_px = distance_px;
      best = skein_review_get_conflicts (self->review)->pdata[k];
    }
  return best;
}

static const SkeinItem *
pick_conflict (SkeinLayer *layer, const SkeinView *view, SkeinVec2 pixel)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (layer);
  const SkeinConflict *conflict = find_conflict (self, view, pixel);

  return conflict != NULL ? skein_review_find_operation (self->review, conflict->between[0]) : NULL;
}

/* A click on a marker selects its flight, and so goes to its moment. */
static void
on_selection_changed (SkeinMarkerLayer *self)
{
  SkeinView view = skein_map_get_view (self->map);
  const SkeinConflict *conflict =
      self->hovering ? find_conflict (self, &view, self->pointer) : NULL;

  if (conflict != NULL && skein_review_is_selected (self->review, conflict->between[0]))
    skein_workspace_set_playhead_s (self->review->workspace, conflict->at.time_s);
}

static void
on_hovered (SkeinMarkerLayer *self, const SkeinPointer *pointer)
{
  SkeinReview *review = self->review;
  const SkeinItem *item = NULL;

  self->hovering = pointer != NULL;
  if (pointer != NULL)
    self->pointer = pointer->pixel;
  /* With a button down, the map is being panned or something is being dragged. */
  if (pointer != NULL && review->routes != NULL && (pointer->modifiers & GDK_BUTTON1_MASK) == 0
      && !skein_map_is_drawing (self->map))
    item = skein_map_pick (self->map, pointer->pixel);
  skein_review_set_hovered (review, item != NULL && item->kind == SKEIN_ITEM_OPERATION
                                        ? g_hash_table_lookup (review->routes->by_id, item->id)
                                        : NULL);
  if (review->hovered != NULL)
    gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
forget_places (SkeinMarkerLayer *self)
{
  g_clear_pointer (&self->places, g_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
skein_marker_layer_constructed (GObject *object)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (object);

  G_OBJECT_CLASS (skein_marker_layer_parent_class)->constructed (object);

  self->review_signals = g_signal_group_new (SKEIN_TYPE_REVIEW);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed",
                                  G_CALLBACK (forget_places), self);
  g_signal_group_connect_swapped (self->review_signals, "verdicts-changed",
                                  G_CALLBACK (forget_places), self);
  g_signal_group_connect_swapped (self->review_signals, "hover-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_set_target (self->review_signals, self->review);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (on_selection_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->review->workspace);

  /* Not in a signal group, which must not go while its target is being disposed of. */
  g_signal_connect_object (self->map, "hovered", G_CALLBACK (on_hovered), self, G_CONNECT_SWAPPED);
}

static void
skein_marker_layer_dispose (GObject *object)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (object);

  g_clear_object (&self->review_signals);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->review);
  g_clear_weak_pointer (&self->map);

  G_OBJECT_CLASS (skein_marker_layer_parent_class)->dispose (object);
}

static void
skein_marker_layer_finalize (GObject *object)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (object);

  g_clear_pointer (&self->places, g_array_unref);

  G_OBJECT_CLASS (skein_marker_layer_parent_class)->finalize (object);
}

static void
skein_marker_layer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinMarkerLayer *self = SKEIN_MARKER_LAYER (object);

  switch (id)
    {
    case PROP_REVIEW:
      self->review = g_value_dup_object (value);
      break;
    case PROP_MAP:
      g_set_weak_pointer (&self->map, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_marker_layer_class_init (SkeinMarkerLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_marker_layer_constructed;
  object_class->dispose = skein_marker_layer_dispose;
  object_class->finalize = skein_marker_layer_finalize;
  object_class->set_property = skein_marker_layer_set_property;
  layer_class->snapshot = snapshot_markers;
  layer_class->pick = pick_conflict;

  properties[PROP_REVIEW] =
      g_param_spec_object ("review", NULL, NULL, SKEIN_TYPE_REVIEW, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_marker_layer_init (SkeinMarkerLayer *self)
{
}
