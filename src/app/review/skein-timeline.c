/* Playback moves the workspace's playhead on every frame. The chart shows how many drones are in
 * the air, with the conflicts and events; a GtkScale of which only the slider shows lies over it,
 * and gives scrubbing its keys and its accessibility. */

#include "config.h"

#include "app/review/skein-timeline.h"

#include "app/document/skein-workspace.h"
#include "app/map/skein-paint.h"
#include "app/map/skein-view.h"
#include "app/review/skein-review-paint.h"
#include "app/review/skein-review.h"
#include "app/review/skein-route-set.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#define STEP_S 10
#define MAX_FRAME_S 0.5 /* a window that was hidden does not leap ahead */
#define INSET_PX 6      /* half the slider's width, in the style sheet */
#define TOP_PX 9
#define LABELS_PX 14
#define N_BINS 1024

/* In the order of the choices in the template. */
static const double speeds[] = { 1, 5, 10, 30, 120, 600 };

struct _SkeinTimeline
{
  GtkBox parent_instance;

  SkeinReview *review;
  GSignalGroup *review_signals;
  GSignalGroup *workspace_signals;
  GSignalGroup *style_signals;
  GSimpleActionGroup *actions;

  /* From the template. */
  GtkWidget *play;
  GtkWidget *chart;
  GtkWidget *scale;
  GtkInscription *clock;
  GtkInscription *count;
  GtkDropDown *speed;

  guint *peaks; /* N_BINS counts of drones in the air; NULL until needed */
  guint ticker; /* a tick callback, while it plays */
  gint64 ticked_us;
  gboolean updating; /* while it moves the playhead or the scale itself */
};

enum
{
  PROP_0,
  PROP_REVIEW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinTimeline, skein_timeline, GTK_TYPE_BOX)

static double
get_playhead_s (SkeinTimeline *self)
{
  return skein_workspace_get_playhead_s (self->review->workspace);
}

static gboolean
has_span (SkeinTimeline *self)
{
  return self->review->routes != NULL
         && self->review->routes->span.from < self->review->routes->span.until;
}

static void
seek (SkeinTimeline *self, double time_s)
{
  SkeinSpan span = self->review->routes->span;

  self->updating = TRUE;
  skein_workspace_set_playhead_s (self->review->workspace,
                                  skein_clamp (time_s, span.from, span.until));
  self->updating = FALSE;
}

static guint
get_peak (SkeinTimeline *self)
{
  guint most = 0;

  if (self->peaks == NULL)
    self->peaks = skein_route_set_count_airborne (self->review->routes, N_BINS);
  for (guint bin = 0; bin < N_BINS; bin++)
    most = MAX (most, self->peaks[bin]);
  return most;
}

static double
locate (SkeinTimeline *self, const SkeinView *view, double time_s)
{
  SkeinSpan span = self->review->routes->span;

  return round (skein_lerp (INSET_PX, view->width - INSET_PX,
                            skein_clamp ((time_s - span.from) / (span.until - span.from), 0, 1)));
}

static void
draw_airborne (SkeinTimeline *self, cairo_t *cr, const SkeinView *view, double base_y)
{
  double per_drone_px = (base_y - TOP_PX) / MAX (get_peak (self), 1);
  int n_columns = view->width - 2 * INSET_PX;

  for (int column = 0; column < n_columns; column++)
    {
      guint first = column * N_BINS / n_columns, most = self->peaks[first];

      for (guint bin = first; bin < (column + 1u) * N_BINS / n_columns; bin++)
        most = MAX (most, self->peaks[bin]);
      cairo_rectangle (cr, INSET_PX + column, base_y + 1, 1, -1 - ceil (most * per_drone_px));
    }
  skein_paint_set_ink (
      cr, view, self->review->routes->source->plan_outdated ? SKEIN_INK_LINE : SKEIN_INK_ROUTE,
      0.45);
  cairo_fill (cr);
}

/* Conflicts are ticks along the top, and events are flags. */
static void
draw_marks (SkeinTimeline *self, cairo_t *cr, const SkeinView *view, double base_y)
{
  const GPtrArray *conflicts = skein_review_get_conflicts (self->review),
                  *events = self->review->routes->source->events;
  double last_x = NAN;

  for (guint k = 0; conflicts != NULL && k < conflicts->len; k++)
    {
      double x = locate (self, view, ((SkeinConflict *)conflicts->pdata[k])->at.time_s);

      if (x != last_x)
        cairo_rectangle (cr, x - 1, 0, 3, TOP_PX - 1);
      last_x = x;
    }
  skein_paint_set_ink (cr, view, SKEIN_INK_CONFLICT, 1);
  cairo_fill (cr);
  for (guint k = 0; k < events->len; k++)
    {
      double x = locate (self, view, ((SkeinEventRecord *)events->pdata[k])->at_s);

      cairo_rectangle (cr, x - 1, TOP_PX, 2, base_y - TOP_PX);
      cairo_move_to (cr, x + 1, TOP_PX);
      cairo_rel_line_to (cr, 11, 5);
      cairo_rel_line_to (cr, -11, 5);
      skein_paint_set_ink (cr, view, SKEIN_INK_ZONE,
                           events->pdata[k] == self->review->routes->event ? 1 : 0.55);
      cairo_fill (cr);
    }
}

static void
draw_chart (GtkDrawingArea *chart, cairo_t *cr, int width, int height, gpointer data)
{
  SkeinTimeline *self = data;
  SkeinView view = skein_chart_get_view (width, height);

  if (!has_span (self))
    return;
  skein_chart_draw_clock (self->chart, cr, self->review->routes->source, self->review->routes->span,
                          (SkeinSpan){ INSET_PX, width - INSET_PX }, height - LABELS_PX);
  draw_airborne (self, cr, &view, height - LABELS_PX);
  draw_marks (self, cr, &view, height - LABELS_PX);
}

static void
stop (SkeinTimeline *self)
{
  if (self->ticker != 0)
    gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->ticker);
  self->ticker = 0;
  gtk_button_set_icon_name (GTK_BUTTON (self->play), "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->play, _ ("Play"));
  skein_name_controls (self->play);
}

static char *
dup_count (SkeinTimeline *self, double time_s)
{
  const SkeinRouteSet *set = self->review->routes;
  guint n = isnan (time_s) ? get_peak (self) : 0;

  if (isnan (time_s))
    return g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "Up to %u airborne", "Up to %u airborne", n), n);
  for (guint k = 0; k < set->routes->len; k++)
    if (skein_route_line_is_airborne (&skein_route_set_get (set, k)->line, time_s))
      n++;
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u airborne", "%u airborne", n), n);
}

static void
show_playhead (SkeinTimeline *self)
{
  double time_s = get_playhead_s (self);
  gboolean was_updating = self->updating;
  g_autofree char *clock = NULL, *count = NULL;

  if (!has_span (self))
    return;
  clock = isnan (time_s) ? g_strdup (_ ("Whole Plan"))
                         : skein_show_clock (self->review->routes->source, time_s);
  count = dup_count (self, time_s);
  gtk_inscription_set_text (self->clock, clock);
  gtk_inscription_set_text (self->count, count);
  self->updating = TRUE;
  gtk_range_set_range (GTK_RANGE (self->scale), self->review->routes->span.from,
                       self->review->routes->span.until);
  gtk_range_set_value (GTK_RANGE (self->scale),
                       isnan (time_s) ? self->review->routes->span.from : time_s);
  self->updating = was_updating;
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                  clock, -1);
  skein_set_css_class (self->scale, "unset", isnan (time_s));
  skein_actions_enable (self->actions, "whole-plan", !isnan (time_s));
}

/* Whatever else moves the playhead wants that moment to be seen. */
static void
on_playhead_changed (SkeinTimeline *self)
{
  if (!self->updating && self->ticker != 0)
    stop (self);
  show_playhead (self);
}

static void
on_routes_changed (SkeinTimeline *self)
{
  static const char *const names[] = { "play", "step-back", "step-forward", "whole-plan" };

  g_clear_pointer (&self->peaks, g_free);
  gtk_widget_set_visible (GTK_WIDGET (self), has_span (self));
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    skein_actions_enable (self->actions, names[k], has_span (self));
  if (!has_span (self))
    stop (self);
  /* With no timeline, nothing could take the playhead away. */
  if (skein_workspace_get_scenario (self->review->workspace)->flights->len == 0)
    skein_workspace_set_playhead_s (self->review->workspace, NAN);
  show_playhead (self);
}

static gboolean
on_tick (GtkWidget *bar, GdkFrameClock *clock, gpointer data)
{
  SkeinTimeline *self = data;
  gint64 now_us = gdk_frame_clock_get_frame_time (clock);
  double passed_s =
      self->ticked_us != 0 ? skein_min ((now_us - self->ticked_us) / 1e6, MAX_FRAME_S) : 0;

  self->ticked_us = now_us;
  seek (self, get_playhead_s (self) + passed_s * speeds[gtk_drop_down_get_selected (self->speed)]);
  if (get_playhead_s (self) >= self->review->routes->span.until)
    stop (self);
  return G_SOURCE_CONTINUE;
}

static void
activate_play (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTimeline *self = data;

  if (self->ticker != 0)
    {
      stop (self);
      return;
    }
  if (isnan (get_playhead_s (self)) || get_playhead_s (self) >= self->review->routes->span.until)
    seek (self, -INFINITY);
  self->ticked_us = 0;
  self->ticker = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_tick, self, NULL);
  gtk_button_set_icon_name (GTK_BUTTON (self->play), "media-playback-pause-symbolic");
  gtk_widget_set_tooltip_text (self->play, _ ("Pause"));
  skein_name_controls (self->play);
}

static void
activate_step_back (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTimeline *self = data;

  seek (self, skein_review_pause (self->review) - STEP_S);
}

static void
activate_step_forward (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTimeline *self = data;

  seek (self, skein_review_pause (self->review) + STEP_S);
}

static void
activate_whole_plan (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinTimeline *self = data;

  skein_workspace_set_playhead_s (self->review->workspace, NAN);
}

static gboolean
on_scrubbed (SkeinTimeline *self, GtkScrollType how, double time_s)
{
  if (has_span (self))
    seek (self, round (time_s));
  return TRUE;
}

/* Assistive technology sets the value, where the pointer and the keys ask to change it. */
static void
on_value_set (SkeinTimeline *self)
{
  if (!self->updating)
    on_scrubbed (self, GTK_SCROLL_JUMP, gtk_range_get_value (GTK_RANGE (self->scale)));
}

static void
on_paused (SkeinTimeline *self)
{
  stop (self);
  if (isnan (get_playhead_s (self)) && has_span (self))
    seek (self, -INFINITY);
}

static void
on_chart_changed (SkeinTimeline *self)
{
  gtk_widget_queue_draw (self->chart);
}

static const GActionEntry action_entries[] = {
  { "play", activate_play },
  { "step-back", activate_step_back },
  { "step-forward", activate_step_forward },
  { "whole-plan", activate_whole_plan },
};

static void
skein_timeline_constructed (GObject *object)
{
  SkeinTimeline *self = SKEIN_TIMELINE (object);

  G_OBJECT_CLASS (skein_timeline_parent_class)->constructed (object);

  self->review_signals = g_signal_group_new (SKEIN_TYPE_REVIEW);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed",
                                  G_CALLBACK (on_routes_changed), self);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed",
                                  G_CALLBACK (on_chart_changed), self);
  g_signal_group_connect_swapped (self->review_signals, "verdicts-changed",
                                  G_CALLBACK (on_chart_changed), self);
  g_signal_group_connect_swapped (self->review_signals, "paused", G_CALLBACK (on_paused), self);
  g_signal_group_set_target (self->review_signals, self->review);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "playhead-changed",
                                  G_CALLBACK (on_playhead_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->review->workspace);

  self->style_signals = g_signal_group_new (ADW_TYPE_STYLE_MANAGER);
  g_signal_group_connect_swapped (self->style_signals, "notify::dark",
                                  G_CALLBACK (on_chart_changed), self);
  g_signal_group_set_target (self->style_signals, adw_style_manager_get_default ());

  on_routes_changed (self);
}

static void
skein_timeline_dispose (GObject *object)
{
  SkeinTimeline *self = SKEIN_TIMELINE (object);

  g_clear_object (&self->review_signals);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->style_signals);
  g_clear_object (&self->review);

  G_OBJECT_CLASS (skein_timeline_parent_class)->dispose (object);
}

static void
skein_timeline_finalize (GObject *object)
{
  SkeinTimeline *self = SKEIN_TIMELINE (object);

  g_free (self->peaks);
  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_timeline_parent_class)->finalize (object);
}

static void
skein_timeline_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinTimeline *self = SKEIN_TIMELINE (object);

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
skein_timeline_class_init (SkeinTimelineClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_timeline_constructed;
  object_class->dispose = skein_timeline_dispose;
  object_class->finalize = skein_timeline_finalize;
  object_class->set_property = skein_timeline_set_property;

  properties[PROP_REVIEW] =
      g_param_spec_object ("review", NULL, NULL, SKEIN_TYPE_REVIEW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-timeline.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, play);
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, chart);
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, scale);
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, clock);
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, count);
  gtk_widget_class_bind_template_child (widget_class, SkeinTimeline, speed);
  gtk_widget_class_bind_template_callback (widget_class, on_value_set);
  gtk_widget_class_bind_template_callback (widget_class, on_scrubbed);
}

static void
skein_timeline_init (SkeinTimeline *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
  /* Time runs to the right in every language, as the chart is drawn. */
  gtk_widget_set_direction (self->scale, GTK_TEXT_DIR_LTR);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw_chart, self, NULL);
}

GActionMap *
skein_timeline_get_actions (SkeinTimeline *self)
{
  g_return_val_if_fail (SKEIN_IS_TIMELINE (self), NULL);

  return G_ACTION_MAP (self->actions);
}
