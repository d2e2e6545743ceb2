/* Draws a few routes again on every frame, over the picture of them all. */

#include "app/review/skein-highlight-layer.h"

#include "app/document/skein-workspace.h"
#include "app/map/skein-paint.h"
#include "app/review/skein-review-paint.h"
#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "app/widgets/skein-params.h"

#define MAX_HIGHLIGHTS 50
#define GLOW_PX 14
#define NOW_S 2 /* a conflict this near to the playhead is the one being looked at */

struct _SkeinHighlightLayer
{
  SkeinLayer parent_instance;

  SkeinReview *review;
  GSignalGroup *review_signals;
  GSignalGroup *workspace_signals;
};

enum
{
  PROP_0,
  PROP_REVIEW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinHighlightLayer, skein_highlight_layer, SKEIN_TYPE_LAYER)

/* The other flight in the selected one's conflict at the playhead. */
static const SkeinShownRoute *
find_partner (SkeinReview *review)
{
  const GPtrArray *conflicts = skein_review_get_conflicts (review);
  double time_s = skein_workspace_get_playhead_s (review->workspace);

  for (guint k = 0; conflicts != NULL && k < conflicts->len; k++)
    {
      const SkeinConflict *conflict = conflicts->pdata[k];

      for (int side = 0; side < 2 && fabs (conflict->at.time_s - time_s) < NOW_S; side++)
        if (conflict->kind == SKEIN_CONFLICT_SEPARATION
            && skein_review_is_selected (review, conflict->between[side]))
          return g_hash_table_lookup (review->routes->by_id, conflict->between[1 - side]);
    }
  return NULL;
}

static void
draw_highlight (SkeinReview *review,
                cairo_t *cr,
                const SkeinView *view,
                const SkeinShownRoute *route,
                SkeinInk ink)
{
  GdkRGBA colour =
      skein_ink (view, review->routes->source->plan_outdated ? SKEIN_INK_LINE : ink, 1);

  if (ink == SKEIN_INK_SELECTION && route->line.n_vertices > 0)
    {
      skein_paint_trace_buffer (cr, view, review->routes, &route->line, route->line.span,
                                route->performance.buffer.horizontal_m, colour);
      skein_paint_trace_route (cr, view, review->routes, &route->line, 0,
                               route->line.n_vertices - 1);
      cairo_set_source_rgba (cr, colour.red, colour.green, colour.blue, 0.28);
      skein_paint_stroke (cr, GLOW_PX, 0);
    }
  if (!review->style.hides_old_routes)
    skein_paint_outlined_route (cr, view, review->routes, &route->old_line, colour, 2, 5);
  skein_paint_outlined_route (cr, view, review->routes, &route->line, colour, 3.5, 0);
}

static void
snapshot_highlights (SkeinLayer *layer, GtkSnapshot *snapshot, const SkeinView *view)
{
  SkeinReview *review = SKEIN_HIGHLIGHT_LAYER (layer)->review;
  const GPtrArray *selection = skein_workspace_get_selection (review->workspace);
  const SkeinShownRoute *partner;
  cairo_t *cr;

  if (review->routes == NULL || (selection->len == 0 && review->hovered == NULL))
    return;
  cr = skein_paint_begin (snapshot, view);
  partner = find_partner (review);
  if (partner != NULL)
    draw_highlight (review, cr, view, partner, SKEIN_INK_CONFLICT);
  if (review->hovered != NULL)
    draw_highlight (review, cr, view, review->hovered, SKEIN_INK_TEXT);
  for (guint k = 0, n = 0; k < selection->len && n < MAX_HIGHLIGHTS; k++)
    {
      const SkeinItem *item = selection->pdata[k];
      const SkeinShownRoute *route = g_hash_table_lookup (review->routes->by_id, item->id);

      if (item->kind != SKEIN_ITEM_OPERATION || route == NULL)
        continue;
      draw_highlight (review, cr, view, route, SKEIN_INK_SELECTION);
      n++;
    }
  cairo_destroy (cr);
}

static void
skein_highlight_layer_constructed (GObject *object)
{
  SkeinHighlightLayer *self = SKEIN_HIGHLIGHT_LAYER (object);

  G_OBJECT_CLASS (skein_highlight_layer_parent_class)->constructed (object);

  self->review_signals = g_signal_group_new (SKEIN_TYPE_REVIEW);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->review_signals, "style-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->review_signals, "verdicts-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->review_signals, "hover-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_set_target (self->review_signals, self->review);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_connect_swapped (self->workspace_signals, "playhead-changed",
                                  G_CALLBACK (gtk_widget_queue_draw), self);
  g_signal_group_set_target (self->workspace_signals, self->review->workspace);
}

static void
skein_highlight_layer_dispose (GObject *object)
{
  SkeinHighlightLayer *self = SKEIN_HIGHLIGHT_LAYER (object);

  g_clear_object (&self->review_signals);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->review);

  G_OBJECT_CLASS (skein_highlight_layer_parent_class)->dispose (object);
}

static void
skein_highlight_layer_set_property (GObject *object,
                                    guint id,
                                    const GValue *value,
                                    GParamSpec *pspec)
{
  SkeinHighlightLayer *self = SKEIN_HIGHLIGHT_LAYER (object);

  switch (id)
    {
    case PROP_REVIEW:
      self->review = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_highlight_layer_class_init (SkeinHighlightLayerClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  SkeinLayerClass *layer_class = SKEIN_LAYER_CLASS (klass);

  object_class->constructed = skein_highlight_layer_constructed;
  object_class->dispose = skein_highlight_layer_dispose;
  object_class->set_property = skein_highlight_layer_set_property;
  layer_class->snapshot = snapshot_highlights;

  properties[PROP_REVIEW] =
      g_param_spec_object ("review", NULL, NULL, SKEIN_TYPE_REVIEW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_highlight_layer_init (SkeinHighlightLayer *self)
{
}
