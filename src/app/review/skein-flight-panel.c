/* The selected flight's figures and height profile, above the timeline. */

#include "config.h"

#include "app/review/skein-profile-chart.h"
#include "app/review/skein-review-private.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define JOB "flight-study"
#define CLOSE_ZOOM 17

typedef struct
{
  SkeinReview *review;
  GtkBuilder *builder;
  GtkWidget *chart, *playhead;
  int height;
  SkeinFlightStudy *study; /* NULL until the worker is done */
} Panel;

typedef struct
{
  Panel *panel;
  SkeinRouteSet *set;
  const SkeinShownRoute *route;
  SkeinFlightStudy *study;
} Order;

static gpointer
get_part (Panel *self, const char *id)
{
  return skein_builder_get (self->builder, id);
}

/* Takes @text. */
static void
show (Panel *self, const char *id, char *text)
{
  gtk_label_set_text (get_part (self, id), text);
  g_free (text);
}

static void
show_nearest (Panel *self)
{
  const SkeinFlightStudy *study = self->study;
  gboolean known = study != NULL && study->nearest != NULL && !study->scenario->plan_outdated;
  g_autofree char *distance = NULL, *clock = NULL, *needed = NULL, *details = NULL;

  gtk_widget_set_sensitive (get_part (self, "nearest_button"), known);
  skein_set_css_class (get_part (self, "nearest"), "error",
                       known && study->nearest_m < study->needed_m - SKEIN_CLEARANCE_SLACK_M);
  if (known)
    {
      distance = skein_show_distance (study->nearest_m);
      needed = skein_show_length (study->needed_m);
      clock = skein_show_clock (study->scenario, study->nearest_s);
      details = g_strdup_printf (_ ("%s from “%s” at %s; they need %s. Click to go there."),
                                 distance, skein_item_get_title (study->nearest), clock, needed);
    }
  /* Translators: a distance, and the aircraft that it is from. */
  show (self, "nearest",
        known
            ? g_strdup_printf (_ ("%s from “%s”"), distance, skein_item_get_title (study->nearest))
            : g_strdup ("—"));
  gtk_widget_set_tooltip_text (get_part (self, "nearest_button"), details);
  gtk_widget_queue_draw (self->chart);
  gtk_widget_queue_draw (self->playhead);
}

static gpointer
study_flight (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;

  return order->study = skein_flight_study_new (order->set->shown, order->route->operation,
                                                order->route->flight, error);
}

static void
on_studied (gpointer result, const GError *error, gpointer data)
{
  Order *order = data;

  order->panel->study = g_steal_pointer (&order->study);
  show_nearest (order->panel);
}

static void
free_order (gpointer data)
{
  Order *order = data;

  g_clear_pointer (&order->study, skein_flight_study_free);
  skein_route_set_unref (order->set);
  g_free (order);
}

static char *
dup_status (const SkeinRouteSet *set, const SkeinShownRoute *route)
{
  if (set->source->plan_outdated)
    return g_strdup (_ ("Out of date"));
  if (route->flight == NULL)
    return g_strdup (_ ("The event brings this operation."));
  if (route->flight->rejected != NULL)
    return g_strdup_printf (_ ("Rejected: %s"), route->flight->rejected);
  if (set->step.before)
    return g_strdup (_ ("Before the event"));
  return skein_change_dup_story (set, route);
}

static void
show_figures (Panel *self, const SkeinRouteSet *set, const SkeinShownRoute *route)
{
  SkeinSpan span = route->trace.span;
  double left_s = route->operation->endurance_s - (span.until - span.from);

  show (self, "take_off", skein_show_clock (set->source, span.from));
  show (self, "landing", skein_show_clock (set->source, span.until));
  show (self, "distance",
        skein_show_distance (skein_waypoints_get_length_m (route->flight->waypoints)));
  show (self, "delay", skein_show_duration (route->delay_s));
  show (self, "endurance",
        isinf (left_s) ? g_strdup (_ ("Unlimited")) : skein_show_duration (left_s));
  skein_set_css_class (get_part (self, "endurance"), "error", left_s < -0.5);
}

/* The panel takes its room from the map, which would otherwise slide away under the pointer. */
static void
hold_map_still (Panel *self)
{
  GtkWidget *panel = get_part (self, "panel");
  SkeinView view = skein_map_get_view (self->review->map);
  int height = 0;

  if (gtk_widget_get_visible (panel))
    gtk_widget_measure (panel, GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
  if (height != self->height && view.height > 0)
    skein_map_go_to (
        self->review->map,
        skein_view_unproject (
            &view, (SkeinVec2){ view.width / 2.0, (view.height - height + self->height) / 2.0 }),
        NAN);
  self->height = height;
}

static void
fill (Panel *self)
{
  static const SkeinJobFuncs funcs = { study_flight, on_studied, NULL, free_order };
  const SkeinRouteSet *set = self->review->routes;
  const SkeinShownRoute *route = skein_review_get_selected (self->review);
  gboolean flown = route != NULL && skein_flight_is_flown (route->flight);

  skein_workspace_cancel_job (self->review->workspace, JOB);
  g_clear_pointer (&self->study, skein_flight_study_free);
  gtk_widget_set_visible (get_part (self, "panel"), route != NULL);
  if (route == NULL)
    return;
  show (self, "title", g_strdup (skein_item_get_title (route->operation)));
  show (self, "status", dup_status (set, route));
  g_object_set (get_part (self, "status"), "wrap", !flown, "ellipsize",
                flown ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);
  gtk_widget_set_visible (get_part (self, "details"), flown);
  show_nearest (self);
  if (!flown)
    return;
  show_figures (self, set, route);
  skein_workspace_run (
      self->review->workspace, JOB, NULL, &funcs,
      g_memdup2 (&(Order){ self, skein_route_set_ref (set), route }, sizeof (Order)));
}

static void
update (Panel *self)
{
  fill (self);
  hold_map_still (self);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  Panel *self = data;

  if (self->study != NULL && GTK_WIDGET (area) == self->chart)
    skein_profile_chart_draw (self->chart, cr, self->study);
  else if (self->study != NULL)
    skein_profile_chart_draw_playhead (self->playhead, cr, self->study,
                                       skein_workspace_get_playhead_s (self->review->workspace));
}

static void
on_scrubbed (Panel *self, double unused_x, double unused_y, GtkGesture *drag)
{
  double x;

  if (self->study != NULL
      && gtk_gesture_get_point (
          drag, gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (drag)), &x, NULL))
    skein_workspace_set_playhead_s (self->review->workspace,
                                    skein_profile_chart_get_time_s (self->chart, self->study, x));
}

static void
go_to_nearest (Panel *self)
{
  SkeinWaypoint at = skein_waypoints_at (self->study->flight->waypoints, self->study->nearest_s);
  SkeinView view = skein_map_get_view (self->review->map);
  double gap_px = self->study->nearest_m / skein_view_metres_per_px (&view, at.lat);

  skein_workspace_set_playhead_s (self->review->workspace, self->study->nearest_s);
  skein_map_go_to (self->review->map, skein_waypoint_position (at),
                   skein_min (CLOSE_ZOOM, skein_map_get_zoom (self->review->map)
                                              + log2 (view.height / 3.0 / gap_px)));
}

static void
deselect (Panel *self)
{
  skein_workspace_select (self->review->workspace, SKEIN_ITEM_OPERATION, NULL);
}

static void
free_panel (gpointer data)
{
  Panel *self = data;

  g_clear_pointer (&self->study, skein_flight_study_free);
  g_free (self);
}

void
skein_flight_panel_attach (SkeinReview *review)
{
  GtkBuilder *builder = skein_review_build (review, "skein-flight-panel.ui");
  GtkGesture *drag = gtk_gesture_drag_new ();
  Panel *self = g_new (Panel, 1);

  *self = (Panel){ review, builder, skein_builder_get (builder, "chart"),
                   skein_builder_get (builder, "playhead") };
  skein_window_keep (review->window, "flight-panel", self, free_panel);
  skein_window_add (review->window, SKEIN_SLOT_BOTTOM, get_part (self, "panel"));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw, self, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->playhead), draw, self, NULL);
  gtk_widget_add_controller (self->playhead, GTK_EVENT_CONTROLLER (drag));
  skein_redraw_on (self->playhead, review->workspace, "playhead-changed");
  skein_redraw_on (self->playhead, adw_style_manager_get_default (), "notify::dark");
  skein_redraw_on (self->chart, adw_style_manager_get_default (), "notify::dark");
  skein_update_on (G_CALLBACK (on_scrubbed), self, drag, "drag-begin drag-update");
  skein_update_on (G_CALLBACK (update), self, review, "routes-changed");
  skein_update_on (G_CALLBACK (update), self, review->workspace, "selection-changed");
  skein_update_on (G_CALLBACK (go_to_nearest), self, get_part (self, "nearest_button"), "clicked");
  skein_update_on (G_CALLBACK (deselect), self, get_part (self, "close"), "clicked");
}
