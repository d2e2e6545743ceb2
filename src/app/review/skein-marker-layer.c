/* The selected and the hovered routes, and the conflicts. No filter hides a conflict. */

#include "app/editor/skein-drawing.h"
#include "app/review/skein-review-paint.h"
#include "app/review/skein-review-private.h"

#define MAX_HIGHLIGHTS 50
#define GLOW_PX 14
#define MARKER_GAP_PX 14
#define NOW_S 2 /* a conflict this near to the playhead is the one being looked at */

typedef struct
{
  SkeinReview *review;
  GtkWidget *widget;
  GArray *places; /* of the conflicts, as Mercator SkeinVec2; NULL until needed */
  gboolean hovering;
  SkeinVec2 pointer;
} Markers;

static gboolean
is_selected (SkeinReview *review, const char *id)
{
  return skein_workspace_is_selected (review->workspace,
                                      &(SkeinItem){ SKEIN_ITEM_OPERATION, (char *)id });
}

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
            && is_selected (review, conflict->between[side]))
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

  if (ink == SKEIN_INK_SELECTION && route->trace.n_vertices > 0)
    {
      skein_paint_trace_part (cr, view, review->routes, &route->trace, 0,
                              route->trace.n_vertices - 1);
      cairo_set_source_rgba (cr, colour.red, colour.green, colour.blue, 0.28);
      skein_paint_stroke (cr, GLOW_PX, 0);
    }
  if (!review->style.hides_old_routes)
    skein_paint_outlined_trace (cr, view, review->routes, &route->old_trace, colour, 2, 5);
  skein_paint_outlined_trace (cr, view, review->routes, &route->trace, colour, 3.5, 0);
}

static void
snapshot_highlights (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  SkeinReview *review = data;
  const GPtrArray *selection = skein_workspace_get_selection (review->workspace);
  const SkeinShownRoute *partner;
  cairo_t *cr;

  if (review->routes == NULL || (selection->len == 0 && review->hovered == NULL))
    return;
  cr = skein_paint_begin (snapshot, view);
  if ((partner = find_partner (review)) != NULL)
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

static const GArray *
get_places (Markers *self)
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
snapshot_conflicts (Markers *self, GtkSnapshot *snapshot, const SkeinView *view)
{
  const GArray *places = get_places (self);
  guint columns = view->width / MARKER_GAP_PX + 1, rows = view->height / MARKER_GAP_PX + 1;
  g_autofree guint8 *taken = g_new0 (guint8, columns * rows);
  g_autoptr (GdkTexture) marker = draw_marker (view, gtk_widget_get_scale_factor (self->widget));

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
snapshot_markers (gpointer data, GtkSnapshot *snapshot, const SkeinView *view)
{
  Markers *self = data;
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
find_conflict (Markers *self, const SkeinView *view, SkeinVec2 pixel)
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
pick_conflict (gpointer data, const SkeinView *view, SkeinVec2 pixel)
{
  Markers *self = data;
  const SkeinConflict *conflict = find_conflict (self, view, pixel);

  return conflict != NULL ? skein_review_find_operation (self->review, conflict->between[0]) : NULL;
}

/* A click on a marker selects its flight, and so goes to its moment. */
static void
on_selection_changed (Markers *self)
{
  SkeinView view = skein_map_get_view (self->review->map);
  const SkeinConflict *conflict =
      self->hovering ? find_conflict (self, &view, self->pointer) : NULL;

  if (conflict != NULL && is_selected (self->review, conflict->between[0]))
    skein_workspace_set_playhead_s (self->review->workspace, conflict->at.time_s);
}

static void
on_hovered (GtkWidget *widget, const SkeinPointer *pointer)
{
  Markers *self = skein_layer_get_data (widget);
  SkeinReview *review = self->review;
  const SkeinItem *item = NULL;

  self->hovering = pointer != NULL;
  if (pointer != NULL)
    self->pointer = pointer->pixel;
  /* With a button down, the map is being panned or something is being dragged. */
  if (pointer != NULL && review->routes != NULL && (pointer->modifiers & GDK_BUTTON1_MASK) == 0
      && !skein_drawing_is_active (review->window))
    item = skein_map_pick (review->map, pointer->pixel);
  skein_review_set_hovered (review, item != NULL && item->kind == SKEIN_ITEM_OPERATION
                                        ? g_hash_table_lookup (review->routes->by_id, item->id)
                                        : NULL);
  if (review->hovered != NULL)
    gtk_widget_queue_draw (widget);
}

static void
forget_places (Markers *self)
{
  g_clear_pointer (&self->places, g_array_unref);
}

static void
free_markers (gpointer self)
{
  forget_places (self);
  g_free (self);
}

void
skein_marker_layer_attach (SkeinReview *review)
{
  static const SkeinLayerFuncs highlight_funcs = { snapshot_highlights },
                               marker_funcs = { snapshot_markers, pick_conflict, free_markers };
  GtkWidget *highlights =
      skein_map_add_layer (review->map, SKEIN_DEPTH_ROUTES, &highlight_funcs, review);
  Markers *self = g_new0 (Markers, 1);

  self->review = review;
  self->widget = skein_map_add_layer (review->map, SKEIN_DEPTH_MARKERS, &marker_funcs, self);
  skein_redraw_on (highlights, review,
                   "routes-changed style-changed verdicts-changed hover-changed");
  skein_redraw_on (highlights, review->workspace, "selection-changed playhead-changed");
  skein_redraw_on (self->widget, review, "routes-changed verdicts-changed hover-changed");
  skein_update_on (G_CALLBACK (forget_places), self, review, "routes-changed verdicts-changed");
  skein_update_on (G_CALLBACK (on_selection_changed), self, review->workspace, "selection-changed");
  g_signal_connect_object (review->map, "hovered", G_CALLBACK (on_hovered), self->widget,
                           G_CONNECT_SWAPPED);
}
