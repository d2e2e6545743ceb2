/* Routes, in a picture; and over them the selected flights and the conflicts, on every frame. */

#include "app/map/skein-paint.h"
#include "app/map/skein-picture.h"
#include "app/review/skein-review-private.h"

#define CROWD 2000
#define MAX_MARKERS 500
#define MAX_HIGHLIGHTS 50

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinPicture *picture;
} Routes;

static void
draw_routes (gpointer content, cairo_t *cr, const SkeinView *view, GCancellable *cancellable)
{
  const SkeinScenario *scenario = *(SkeinScenario **)content;
  gboolean crowded = scenario->flights->len > CROWD;
  double alpha = skein_clamp (8 / sqrt (scenario->flights->len), 0.08, 0.85);

  cairo_set_antialias (cr, crowded ? CAIRO_ANTIALIAS_NONE : CAIRO_ANTIALIAS_FAST);
  skein_paint_set_ink (cr, view, scenario->plan_outdated ? SKEIN_INK_LINE : SKEIN_INK_ROUTE, alpha);
  for (guint k = 0; k < scenario->flights->len && !g_cancellable_is_cancelled (cancellable); k++)
    {
      g_autoptr (GArray) pixels = skein_paint_project_waypoints (
          view, ((SkeinFlight *)scenario->flights->pdata[k])->waypoints);

      skein_paint_trace_line (cr, view, pixels);
      skein_paint_stroke (cr, crowded ? 1 : 1.6, 0);
    }
}

static void
clear_content (gpointer content)
{
  skein_scenario_unref (*(SkeinScenario **)content);
}

static void
on_changed (Routes *routes)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (routes->workspace);
  SkeinScenario **content = NULL;

  if (scenario->flights->len > 0)
    {
      content = g_atomic_rc_box_new0 (SkeinScenario *);
      *content = skein_scenario_ref (scenario);
    }
  skein_picture_set_content (routes->picture, content);
}

static void
snapshot_routes (gpointer routes, GtkSnapshot *snapshot, const SkeinView *view)
{
  skein_picture_snapshot (((Routes *)routes)->picture, snapshot, view);
}

static void
free_routes (gpointer routes)
{
  g_object_unref (((Routes *)routes)->picture);
  g_free (routes);
}

static void
draw_selected (SkeinWorkspace *workspace, cairo_t *cr, const SkeinView *view)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (workspace);
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (scenario);

  skein_paint_set_ink (cr, view, scenario->plan_outdated ? SKEIN_INK_LINE : SKEIN_INK_SELECTION, 1);
  for (guint k = 0, n = 0; k < scenario->operations->len && n < MAX_HIGHLIGHTS; k++)
    if (flights[k] != NULL
        && skein_workspace_is_selected (workspace, scenario->operations->pdata[k]))
      {
        g_autoptr (GArray) pixels = skein_paint_project_waypoints (view, flights[k]->waypoints);

        skein_paint_trace_line (cr, view, pixels);
        skein_paint_stroke (cr, 3.5, 0);
        n++;
      }
}

static void
snapshot_markers (gpointer workspace, GtkSnapshot *snapshot, const SkeinView *view)
{
  const SkeinVerdict *verdict = skein_workspace_get_verdict (workspace);
  guint n_conflicts = verdict != NULL ? verdict->conflicts->len : 0;
  gboolean any_selected = skein_workspace_get_selection (workspace)->len > 0;
  cairo_t *cr;

  if (n_conflicts == 0 && !any_selected)
    return;
  cr = skein_paint_begin (snapshot, view);
  if (any_selected)
    draw_selected (workspace, cr, view);
  for (guint k = 0, n = 0; k < n_conflicts && n < MAX_MARKERS; k++)
    {
      SkeinVec2 at = skein_view_project (
          view, skein_waypoint_position (((SkeinConflict *)verdict->conflicts->pdata[k])->at));

      if (!skein_box_contains (skein_view_get_box (view, 8), at))
        continue;
      skein_paint_dot (cr, view, at, 7, SKEIN_INK_CONFLICT);
      skein_paint_set_ink (cr, view, SKEIN_INK_HALO, 1);
      cairo_rectangle (cr, at.x - 1, at.y - 4.5, 2, 5.5);
      cairo_rectangle (cr, at.x - 1, at.y + 2.5, 2, 2);
      cairo_fill (cr);
      n++;
    }
  cairo_destroy (cr);
}

void
skein_route_layer_attach (SkeinWindow *window)
{
  static const SkeinLayerFuncs route_funcs = { snapshot_routes, NULL, free_routes },
                               marker_funcs = { snapshot_markers };
  SkeinWorkspace *workspace = skein_window_get_workspace (window);
  SkeinMap *map = skein_window_get_map (window);
  GtkWidget *markers = skein_map_add_layer (map, SKEIN_DEPTH_MARKERS, &marker_funcs, workspace);
  Routes *routes = g_new (Routes, 1);

  routes->workspace = workspace;
  routes->picture =
      skein_picture_new (skein_map_add_layer (map, SKEIN_DEPTH_ROUTES, &route_funcs, routes),
                         draw_routes, clear_content);
  g_signal_connect_swapped (workspace, "changed", G_CALLBACK (on_changed), routes);
  g_signal_connect_swapped (workspace, "verdict-changed", G_CALLBACK (gtk_widget_queue_draw),
                            markers);
  g_signal_connect_swapped (workspace, "selection-changed", G_CALLBACK (gtk_widget_queue_draw),
                            markers);
}
