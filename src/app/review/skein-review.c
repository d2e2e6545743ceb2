#include "config.h"

#include "app/review/skein-review-private.h"

#include "app/editor/skein-editor.h"
#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"

#include <glib/gi18n-lib.h>

#define ROUTES_JOB "review-routes"
#define CHECK_JOB "review-check"

typedef struct
{
  SkeinReview *review;
  SkeinScenario *source;
  SkeinStep step;
  SkeinVerdict *verdicts[2];
} Order;

G_DEFINE_FINAL_TYPE (SkeinReview, skein_review, G_TYPE_OBJECT)

static void
clear_verdicts (SkeinVerdict *verdicts[2])
{
  g_clear_pointer (&verdicts[0], skein_verdict_free);
  g_clear_pointer (&verdicts[1], skein_verdict_free);
}

static void
skein_review_dispose (GObject *object)
{
  g_ptr_array_set_size (SKEIN_REVIEW (object)->builders, 0);
  G_OBJECT_CLASS (skein_review_parent_class)->dispose (object);
}

static void
skein_review_finalize (GObject *object)
{
  SkeinReview *self = SKEIN_REVIEW (object);

  g_clear_pointer (&self->routes, skein_route_set_unref);
  g_clear_pointer (&self->hit, g_hash_table_unref);
  clear_verdicts (self->verdicts);
  g_ptr_array_unref (self->builders);
  G_OBJECT_CLASS (skein_review_parent_class)->finalize (object);
}

static void
skein_review_class_init (SkeinReviewClass *klass)
{
  static const char *const names[] = { "routes-changed", "style-changed", "verdicts-changed",
                                       "hover-changed" };

  G_OBJECT_CLASS (klass)->dispose = skein_review_dispose;
  G_OBJECT_CLASS (klass)->finalize = skein_review_finalize;
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    g_signal_new (names[k], SKEIN_TYPE_REVIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
}

static void
skein_review_init (SkeinReview *self)
{
  self->style.within_s = INFINITY;
  self->builders = g_ptr_array_new_with_free_func (g_object_unref);
}

static void
free_order (gpointer data)
{
  Order *order = data;

  skein_scenario_unref (order->source);
  clear_verdicts (order->verdicts);
  g_free (order);
}

static void
place_order (SkeinReview *self, const char *name, const SkeinJobFuncs *funcs)
{
  Order order = { self, skein_scenario_ref (skein_workspace_get_scenario (self->workspace)),
                  self->step };

  skein_workspace_run (self->workspace, name, NULL, funcs, g_memdup2 (&order, sizeof order));
}

static gpointer
build_routes (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;

  return skein_route_set_new (order->source, order->step);
}

static void
show_routes (SkeinReview *self, const SkeinRouteSet *routes)
{
  g_autoptr (SkeinRouteSet) former = g_steal_pointer (&self->routes);

  self->routes = routes != NULL ? skein_route_set_ref (routes) : NULL;
  skein_review_set_hovered (self, NULL);
  skein_item_layers_show (
      self->window, routes != NULL && !skein_route_set_is_latest (routes) ? routes->shown : NULL);
  if (former != NULL || routes != NULL)
    g_signal_emit_by_name (self, "routes-changed");
}

static void
on_routes_built (gpointer routes, const GError *error, gpointer order)
{
  show_routes (((Order *)order)->review, routes);
}

static gpointer
check_event (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;

  for (guint before = 0; before < 2; before++)
    {
      g_autoptr (SkeinScenario) scenario =
          skein_step_dup_scenario (order->source, (SkeinStep){ order->step.n_events, before != 0 });

      if ((order->verdicts[before] = skein_check (scenario, skein_job_get_cancellable (job), error))
          == NULL)
        return NULL;
    }
  return order;
}

static void
on_event_checked (gpointer result, const GError *error, gpointer data)
{
  Order *order = data;

  for (guint before = 0; before < 2; before++)
    order->review->verdicts[before] = g_steal_pointer (&order->verdicts[before]);
  g_signal_emit_by_name (order->review, "verdicts-changed");
}

static void
refresh (SkeinReview *self, gboolean check_again)
{
  static const SkeinJobFuncs route_funcs = { build_routes, on_routes_built,
                                             (GDestroyNotify)skein_route_set_unref, free_order };
  static const SkeinJobFuncs check_funcs = { check_event, on_event_checked, NULL, free_order };

  if (check_again)
    {
      clear_verdicts (self->verdicts);
      skein_workspace_cancel_job (self->workspace, CHECK_JOB);
    }
  skein_workspace_cancel_job (self->workspace, ROUTES_JOB);
  if (skein_workspace_get_scenario (self->workspace)->flights->len == 0)
    show_routes (self, NULL);
  else
    place_order (self, ROUTES_JOB, &route_funcs);
  if (check_again && self->step.n_events > 0 && skein_review_has_plan (self))
    place_order (self, CHECK_JOB, &check_funcs);
  g_signal_emit_by_name (self, "verdicts-changed");
}

/* A new event is shown by its outcome. A filter for what is gone would hide every route. */
static void
on_changed (SkeinReview *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  const SkeinEventRecord *last =
      scenario->events->len > 0 ? scenario->events->pdata[scenario->events->len - 1] : NULL;
  SkeinRouteStyle style = self->style;

  if (last != self->last_event)
    {
      style.colouring = last != NULL ? SKEIN_COLOUR_BY_OUTCOME : SKEIN_COLOUR_BY_HEIGHT;
      style.outcomes = 0;
    }
  if (style.port != NULL
      && skein_scenario_find (scenario, SKEIN_ITEM_PORT, style.port, NULL) == NULL)
    style.port = NULL;
  self->last_event = last;
  self->step = (SkeinStep){ scenario->events->len };
  skein_review_set_style (self, style);
  refresh (self, TRUE);
}

static void
on_replaced (SkeinReview *self)
{
  show_routes (self, NULL);
  skein_review_set_style (self, (SkeinRouteStyle){ self->step.n_events > 0 ? SKEIN_COLOUR_BY_OUTCOME
                                                                           : SKEIN_COLOUR_BY_HEIGHT,
                                                   .within_s = INFINITY });
}

static void
announce_verdicts (SkeinReview *self)
{
  g_signal_emit_by_name (self, "verdicts-changed");
}

static void
announce_units (SkeinReview *self)
{
  g_signal_emit_by_name (self, "routes-changed");
}

void
skein_review_go_to (SkeinReview *self, SkeinStep step)
{
  gboolean is_other_event = step.n_events != self->step.n_events;

  if (!is_other_event && step.before == self->step.before)
    return;
  self->step = step;
  refresh (self, is_other_event);
}

void
skein_review_set_style (SkeinReview *self, SkeinRouteStyle style)
{
  const SkeinRouteStyle *now = &self->style;

  if (style.colouring == now->colouring && style.hides_old_routes == now->hides_old_routes
      && style.within_s == now->within_s && style.port == now->port
      && style.outcomes == now->outcomes)
    return;
  self->style = style;
  g_signal_emit_by_name (self, "style-changed");
}

void
skein_review_set_hit (SkeinReview *self, GHashTable *hit)
{
  if (hit == self->hit)
    return;
  g_clear_pointer (&self->hit, g_hash_table_unref);
  self->hit = hit;
  g_signal_emit_by_name (self, "style-changed");
}

void
skein_review_set_hovered (SkeinReview *self, const SkeinShownRoute *route)
{
  if (route == self->hovered)
    return;
  self->hovered = route;
  g_signal_emit_by_name (self, "hover-changed");
}

const SkeinVerdict *
skein_review_get_event_verdict (SkeinReview *self, gboolean before)
{
  return self->verdicts[before != FALSE];
}

const GPtrArray *
skein_review_get_conflicts (SkeinReview *self)
{
  const SkeinRouteSet *routes = self->routes;
  const SkeinVerdict *verdict = NULL;

  if (routes == NULL || routes->source != skein_workspace_get_scenario (self->workspace))
    return NULL;
  if (skein_route_set_is_latest (routes))
    verdict = skein_workspace_get_verdict (self->workspace);
  else if (routes->step.n_events == self->step.n_events)
    verdict = skein_review_get_event_verdict (self, routes->step.before);
  return verdict != NULL ? verdict->conflicts : NULL;
}

const SkeinShownRoute *
skein_review_get_selected (SkeinReview *self)
{
  const SkeinItem *item = skein_workspace_get_selected (self->workspace);

  if (self->routes == NULL || item == NULL || item->kind != SKEIN_ITEM_OPERATION)
    return NULL;
  return g_hash_table_lookup (self->routes->by_id, item->id);
}

const SkeinItem *
skein_review_find_operation (SkeinReview *self, const char *id)
{
  return skein_scenario_find (skein_workspace_get_scenario (self->workspace), SKEIN_ITEM_OPERATION,
                              id, NULL);
}

gboolean
skein_review_admits (SkeinReview *self, const SkeinShownRoute *route)
{
  return skein_route_style_admits (&self->style, route,
                                   skein_workspace_get_playhead_s (self->workspace));
}

gboolean
skein_review_has_plan (SkeinReview *self)
{
  return skein_workspace_get_plan_state (self->workspace) > SKEIN_PLAN_OUTDATED;
}

GtkBuilder *
skein_review_build (SkeinReview *self, const char *name)
{
  g_autofree char *path = g_strconcat ("/org/skein/Skein/", name, NULL);
  GtkBuilder *builder = gtk_builder_new_from_resource (path);

  g_ptr_array_add (self->builders, builder);
  return builder;
}

void
skein_redraw_on (GtkWidget *widget, gpointer instance, const char *signals)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);

  for (guint k = 0; names[k] != NULL; k++)
    g_signal_connect_object (instance, names[k], G_CALLBACK (gtk_widget_queue_draw), widget,
                             G_CONNECT_SWAPPED);
}

void
skein_update_on (GCallback update, gpointer data, gpointer instance, const char *signals)
{
  g_auto (GStrv) names = g_strsplit (signals, " ", -1);

  for (guint k = 0; names[k] != NULL; k++)
    g_signal_connect_swapped (instance, names[k], update, data);
}

void
skein_review_attach (SkeinWindow *window)
{
  SkeinReview *self = g_object_new (SKEIN_TYPE_REVIEW, NULL);

  self->window = window;
  self->workspace = skein_window_get_workspace (window);
  self->map = skein_window_get_map (window);
  skein_window_keep (window, "review", self, g_object_unref);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
  g_signal_connect_swapped (self->workspace, "replaced", G_CALLBACK (on_replaced), self);
  g_signal_connect_swapped (self->workspace, "verdict-changed", G_CALLBACK (announce_verdicts),
                            self);
  g_signal_connect_object (skein_settings_get (), "changed::use-feet", G_CALLBACK (announce_units),
                           self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (g_object_run_dispose), self);

  skein_route_layer_attach (self);
  skein_drone_layer_attach (self);
  skein_marker_layer_attach (self);
  skein_legend_attach (self);
  skein_flight_panel_attach (self);
  skein_timeline_attach (self);
  skein_plan_findings_attach (self);
  skein_alone_attach (self);
  skein_compare_attach (self);
  skein_what_if_attach (self);
  skein_events_page_attach (self);
}
