/* The figures show at once. The profile and the nearest approach need a SkeinFlightStudy, which a
 * worker makes. The playhead is drawn in an area of its own over the chart, so playback is cheap.
 */

#include "config.h"

#include "app/review/skein-flight-panel.h"

#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"
#include "app/map/skein-view.h"
#include "app/planning/skein-permit-button.h"
#include "app/planning/skein-rejections.h"
#include "app/review/skein-change-story.h"
#include "app/review/skein-flight-study.h"
#include "app/review/skein-profile-chart.h"
#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"
#include "formats/export/skein-wording.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#define JOB "flight-study"
#define CLOSE_ZOOM 17
#define ROUTE_MARGIN_PX 48 /* more than the notes along the map's foot */

typedef struct
{
  SkeinFlightPanel *panel;
  SkeinRouteSet *set;
  const SkeinShownRoute *route;
  SkeinFlightStudy *study;
} StudyTask;

struct _SkeinFlightPanel
{
  GtkBox parent_instance;

  SkeinReview *review;
  SkeinMap *map;
  GSignalGroup *review_signals;
  GSignalGroup *workspace_signals;
  GSignalGroup *style_signals;

  /* From the template. */
  GtkWidget *title;
  GtkWidget *status;
  SkeinPermitButton *permit;
  GtkWidget *details;
  GtkWidget *take_off;
  GtkWidget *landing;
  GtkWidget *distance;
  GtkWidget *delay;
  GtkWidget *endurance;
  GtkWidget *endurance_box;
  GtkWidget *battery;
  GtkWidget *battery_box;
  GtkWidget *nearest;
  GtkWidget *nearest_button;
  GtkWidget *chart;
  GtkWidget *playhead;

  int height_px;           /* as last taken from the map */
  SkeinFlightStudy *study; /* NULL until the worker is done */
};

enum
{
  PROP_0,
  PROP_REVIEW,
  PROP_MAP,
  PROP_COMPACT,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinFlightPanel, skein_flight_panel, GTK_TYPE_BOX)

/* Takes @text. */
static void
take_text (GtkWidget *label, char *text)
{
  gtk_label_set_text (GTK_LABEL (label), text);
  g_free (text);
}

static void
show_nearest (SkeinFlightPanel *self)
{
  const SkeinFlightStudy *study = self->study;
  gboolean known = study != NULL && study->nearest != NULL && !study->scenario->plan_outdated;
  g_autofree char *distance = NULL, *clock = NULL, *needed = NULL, *details = NULL;

  gtk_widget_set_sensitive (self->nearest_button, known);
  skein_set_css_class (self->nearest, "error", known && study->is_too_near);
  if (known)
    {
      distance = skein_show_distance (study->nearest_m);
      needed = skein_show_separation (study->buffer, study->nearest_buffer);
      clock = skein_show_clock (study->scenario, study->nearest_s);
      details = g_strdup_printf (_ ("%s from “%s” at %s; they need %s. Click to go there."),
                                 distance, skein_item_get_title (study->nearest), clock, needed);
    }
  /* Translators: a distance, and the aircraft that it is from. */
  take_text (self->nearest, known ? g_strdup_printf (_ ("%s from “%s”"), distance,
                                                     skein_item_get_title (study->nearest))
                                  : g_strdup ("—"));
  gtk_widget_set_tooltip_text (self->nearest_button, details);
  gtk_widget_queue_draw (self->chart);
  gtk_widget_queue_draw (self->playhead);
}

static gpointer
study_flight (SkeinJob *job, gpointer data, GError **error)
{
  StudyTask *task = data;

  task->study =
      skein_flight_study_new (task->set->shown, task->route->operation, task->route->flight, error);
  return task->study;
}

static void
on_studied (gpointer result, const GError *error, gpointer data)
{
  StudyTask *task = data;

  task->panel->study = g_steal_pointer (&task->study);
  show_nearest (task->panel);
}

static void
free_task (gpointer data)
{
  StudyTask *task = data;

  g_clear_pointer (&task->study, skein_flight_study_free);
  skein_route_set_unref (task->set);
  g_free (task);
}

static char *
dup_status (const SkeinRouteSet *set, const SkeinShownRoute *route)
{
  g_autofree char *story = NULL;

  if (set->source->plan_outdated)
    return g_strdup (_ ("Out of date"));
  if (route->flight == NULL)
    return g_strdup (_ ("The event brings this operation."));
  if (route->flight->rejected != NULL)
    return skein_rejections_dup_reason (route->flight);
  if (set->step.before)
    return g_strdup (_ ("Before the event"));
  story = skein_change_dup_story (set, route);
  return route->flight->locked ? g_strdup_printf (_ ("Locked · %s"), story)
                               : g_steal_pointer (&story);
}

/* It takes the place of an endurance that is unlimited. */
static void
show_battery (SkeinFlightPanel *self, const SkeinShownRoute *route)
{
  const SkeinUsage *usage = &route->usage;
  gboolean has_battery = !isnan (usage->left);
  g_autofree char *details = NULL;

  gtk_widget_set_visible (self->battery_box, has_battery);
  gtk_widget_set_visible (self->endurance_box,
                          !has_battery || isfinite (route->operation->endurance_s));
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->chart),
                                       skein_profile_chart_get_height_px (usage));
  if (!has_battery)
    return;
  details =
      g_strdup_printf (_ ("It uses %.0f of %.0f Wh. The reserve is %.0f %%."), usage->energy_wh,
                       route->performance.type->battery_wh, 100 * usage->reserve);
  take_text (self->battery, skein_wording_battery (usage));
  gtk_widget_set_tooltip_text (self->battery_box, details);
  skein_set_css_class (self->battery, "error", usage->touches_reserve);
}

static void
show_figures (SkeinFlightPanel *self, const SkeinRouteSet *set, const SkeinShownRoute *route)
{
  SkeinSpan span = route->line.span;
  double left_s = route->operation->endurance_s - (span.until - span.from);

  take_text (self->take_off, skein_show_clock (set->source, span.from));
  take_text (self->landing, skein_show_clock (set->source, span.until));
  take_text (self->distance,
             skein_show_distance (skein_waypoints_get_length_m (route->flight->waypoints)));
  take_text (self->delay, skein_show_duration (route->delay_s));
  take_text (self->endurance,
             isinf (left_s) ? g_strdup (_ ("Unlimited")) : skein_show_duration (left_s));
  skein_set_css_class (self->endurance, "error", left_s < -0.5);
  show_battery (self, route);
}

/* The rows of pixels in which the selected route shows; empty if there are none. */
static SkeinSpan
locate_route (SkeinFlightPanel *self, const SkeinView *view)
{
  const SkeinShownRoute *route = skein_review_get_selected (self->review);
  SkeinBox box;

  /* While a route is dragged, the map must stay under the pointer. */
  if (route == NULL || route->line.n_vertices == 0
      || skein_workspace_in_gesture (self->review->workspace))
    return (SkeinSpan){ 0 };
  box.low = box.high = skein_route_set_place (self->review->routes, view);
  box.low = skein_vec2_step (box.low, route->line.box.low, view->world_px);
  box.high = skein_vec2_step (box.high, route->line.box.high, view->world_px);
  if (!skein_box_overlaps (box, skein_view_get_box (view, 0)))
    return (SkeinSpan){ 0 };
  return (SkeinSpan){ skein_max (box.low.y - ROUTE_MARGIN_PX, 0),
                      skein_min (box.high.y + ROUTE_MARGIN_PX, view->height) };
}

static int
measure_height_px (SkeinFlightPanel *self)
{
  int height = 0;

  if (gtk_widget_get_visible (GTK_WIDGET (self)))
    gtk_widget_measure (GTK_WIDGET (self), GTK_ORIENTATION_VERTICAL, -1, &height, NULL, NULL, NULL);
  return height;
}

/* The panel takes its room from the bottom of the map. The rest of the map stays where it is,
 * unless the panel would cover the very flight that it tells of. */
static void
make_room (SkeinFlightPanel *self)
{
  SkeinView view = skein_map_get_view (self->map);
  SkeinSpan route = locate_route (self, &view), kept;
  int height = measure_height_px (self), room = MAX (view.height - height + self->height_px, 1);

  kept = (SkeinSpan){ 0, room };
  if (route.until > room)
    kept = (SkeinSpan){ skein_min (route.from, route.until - room), route.until };
  if (height != self->height_px && view.height > 0)
    skein_map_go_to (
        self->map,
        skein_view_unproject (&view, (SkeinVec2){ view.width / 2.0, (kept.from + kept.until) / 2 }),
        skein_map_get_zoom (self->map) + log2 (room / (kept.until - kept.from)));
  self->height_px = height;
}

static void
fill (SkeinFlightPanel *self)
{
  static const SkeinJobFuncs funcs = { study_flight, on_studied, NULL, free_task };
  const SkeinRouteSet *set = self->review->routes;
  const SkeinShownRoute *route = skein_review_get_selected (self->review);
  gboolean flown = route != NULL && skein_flight_is_flown (route->flight);

  skein_workspace_cancel_job (self->review->workspace, JOB);
  g_clear_pointer (&self->study, skein_flight_study_free);
  gtk_widget_set_visible (GTK_WIDGET (self), route != NULL);
  if (route == NULL)
    return;
  take_text (self->title, g_strdup (skein_item_get_title (route->operation)));
  take_text (self->status, dup_status (set, route));
  g_object_set (self->status, "wrap", !flown, "ellipsize",
                flown ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);
  gtk_widget_set_visible (self->details, flown);
  skein_permit_button_show (self->permit, self->review->workspace,
                            set->source->plan_outdated ? NULL : route->flight);
  show_nearest (self);
  if (!flown)
    return;
  show_figures (self, set, route);
  skein_workspace_run (
      self->review->workspace, JOB, NULL, &funcs,
      g_memdup2 (&(StudyTask){ self, skein_route_set_ref (set), route }, sizeof (StudyTask)));
}

static void
update (SkeinFlightPanel *self)
{
  fill (self);
  make_room (self);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SkeinFlightPanel *self = data;

  if (self->study != NULL && GTK_WIDGET (area) == self->chart)
    skein_profile_chart_draw (self->chart, cr, self->study);
  else if (self->study != NULL)
    skein_profile_chart_draw_playhead (self->playhead, cr, self->study,
                                       skein_workspace_get_playhead_s (self->review->workspace));
}

static void
on_scrubbed (SkeinFlightPanel *self, double unused_x, double unused_y, GtkGesture *drag)
{
  double x;

  if (self->study != NULL
      && gtk_gesture_get_point (
          drag, gtk_gesture_single_get_current_sequence (GTK_GESTURE_SINGLE (drag)), &x, NULL))
    skein_workspace_set_playhead_s (self->review->workspace,
                                    skein_profile_chart_get_time_s (self->chart, self->study, x));
}

static void
go_to_nearest (SkeinFlightPanel *self)
{
  SkeinWaypoint at = skein_waypoints_at (self->study->flight->waypoints, self->study->nearest_s);
  SkeinView view = skein_map_get_view (self->map);
  double gap_px = self->study->nearest_m / skein_view_metres_per_px (&view, at.lat);

  skein_workspace_set_playhead_s (self->review->workspace, self->study->nearest_s);
  skein_map_go_to (
      self->map, skein_waypoint_position (at),
      skein_min (CLOSE_ZOOM, skein_map_get_zoom (self->map) + log2 (view.height / 3.0 / gap_px)));
}

static void
on_playhead_changed (SkeinFlightPanel *self)
{
  gtk_widget_queue_draw (self->playhead);
}

static void
on_style_changed (SkeinFlightPanel *self)
{
  gtk_widget_queue_draw (self->chart);
  gtk_widget_queue_draw (self->playhead);
}

static void
deselect (SkeinFlightPanel *self)
{
  skein_workspace_select (self->review->workspace, SKEIN_ITEM_OPERATION, NULL);
}

static void
skein_flight_panel_constructed (GObject *object)
{
  SkeinFlightPanel *self = SKEIN_FLIGHT_PANEL (object);

  G_OBJECT_CLASS (skein_flight_panel_parent_class)->constructed (object);

  self->review_signals = g_signal_group_new (SKEIN_TYPE_REVIEW);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->review_signals, self->review);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "selection-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_connect_swapped (self->workspace_signals, "playhead-changed",
                                  G_CALLBACK (on_playhead_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->review->workspace);

  self->style_signals = g_signal_group_new (ADW_TYPE_STYLE_MANAGER);
  g_signal_group_connect_swapped (self->style_signals, "notify::dark",
                                  G_CALLBACK (on_style_changed), self);
  g_signal_group_set_target (self->style_signals, adw_style_manager_get_default ());
}

static void
skein_flight_panel_dispose (GObject *object)
{
  SkeinFlightPanel *self = SKEIN_FLIGHT_PANEL (object);

  g_clear_object (&self->review_signals);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->style_signals);
  g_clear_object (&self->review);
  g_clear_object (&self->map);

  G_OBJECT_CLASS (skein_flight_panel_parent_class)->dispose (object);
}

static void
skein_flight_panel_finalize (GObject *object)
{
  SkeinFlightPanel *self = SKEIN_FLIGHT_PANEL (object);

  g_clear_pointer (&self->study, skein_flight_study_free);

  G_OBJECT_CLASS (skein_flight_panel_parent_class)->finalize (object);
}

static void
skein_flight_panel_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinFlightPanel *self = SKEIN_FLIGHT_PANEL (object);

  switch (id)
    {
    case PROP_REVIEW:
      self->review = g_value_dup_object (value);
      break;
    case PROP_MAP:
      self->map = g_value_dup_object (value);
      break;
    case PROP_COMPACT:
      gtk_widget_set_visible (gtk_widget_get_parent (self->chart), !g_value_get_boolean (value));
      /* The schedule gives or takes that room, so the map must not make it later. */
      self->height_px = measure_height_px (self);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_flight_panel_class_init (SkeinFlightPanelClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_flight_panel_constructed;
  object_class->dispose = skein_flight_panel_dispose;
  object_class->finalize = skein_flight_panel_finalize;
  object_class->set_property = skein_flight_panel_set_property;

  properties[PROP_REVIEW] =
      g_param_spec_object ("review", NULL, NULL, SKEIN_TYPE_REVIEW, SKEIN_PARAM_GIVEN);
  properties[PROP_MAP] = g_param_spec_object ("map", NULL, NULL, SKEIN_TYPE_MAP, SKEIN_PARAM_GIVEN);
  properties[PROP_COMPACT] = g_param_spec_boolean ("compact", NULL, NULL, FALSE,
                                                   G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  g_type_ensure (SKEIN_TYPE_PERMIT_BUTTON);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-flight-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, title);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, status);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, permit);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, details);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, take_off);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, landing);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, distance);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, delay);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, endurance);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, endurance_box);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, battery);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, battery_box);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, nearest);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, nearest_button);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, chart);
  gtk_widget_class_bind_template_child (widget_class, SkeinFlightPanel, playhead);
  gtk_widget_class_bind_template_callback (widget_class, deselect);
  gtk_widget_class_bind_template_callback (widget_class, go_to_nearest);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
}

static void
skein_flight_panel_init (SkeinFlightPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw, self, NULL);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->playhead), draw, self, NULL);
}
