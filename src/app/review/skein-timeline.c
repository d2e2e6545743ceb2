/* The bar under the map: the clock, playback, and a chart of the plan to scrub along. */

#include "config.h"

#include "app/review/skein-review-paint.h"
#include "app/review/skein-review-private.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define STEP_S 10
#define MAX_FRAME_S 0.5 /* a window that was hidden does not leap ahead */
#define INSET_PX 6      /* half the slider's width, in the style sheet */
#define TOP_PX 9
#define LABELS_PX 14
#define N_BINS 1024

/* In the order of the choices in the template. */
static const double speeds[] = { 1, 5, 10, 30, 120, 600 };

typedef struct
{
  SkeinReview *review;
  GtkWidget *bar, *play, *chart, *scale;
  GtkInscription *clock, *count;
  GtkDropDown *speed;
  guint *peaks; /* NULL until needed */
  guint ticker;
  gint64 ticked_us;
  gboolean updating;
} Timeline;

static double
get_playhead_s (Timeline *self)
{
  return skein_workspace_get_playhead_s (self->review->workspace);
}

static gboolean
has_span (Timeline *self)
{
  return self->review->routes != NULL
         && self->review->routes->span.from < self->review->routes->span.until;
}

static void
seek (Timeline *self, double time_s)
{
  SkeinSpan span = self->review->routes->span;

  self->updating = TRUE;
  skein_workspace_set_playhead_s (self->review->workspace,
                                  skein_clamp (time_s, span.from, span.until));
  self->updating = FALSE;
}

static guint
get_peak (Timeline *self)
{
  guint most = 0;

  if (self->peaks == NULL)
    self->peaks = skein_route_set_count_airborne (self->review->routes, N_BINS);
  for (guint bin = 0; bin < N_BINS; bin++)
    most = MAX (most, self->peaks[bin]);
  return most;
}

static double
locate (Timeline *self, const SkeinView *view, double time_s)
{
  SkeinSpan span = self->review->routes->span;

  return round (skein_lerp (INSET_PX, view->width - INSET_PX,
                            skein_clamp ((time_s - span.from) / (span.until - span.from), 0, 1)));
}

static void
draw_airborne (Timeline *self, cairo_t *cr, const SkeinView *view, double base_y)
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
draw_marks (Timeline *self, cairo_t *cr, const SkeinView *view, double base_y)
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
  Timeline *self = data;
  SkeinView view = skein_chart_get_view (width, height);

  if (!has_span (self))
    return;
  skein_chart_draw_clock (self->chart, cr, self->review->routes->source, self->review->routes->span,
                          (SkeinSpan){ INSET_PX, width - INSET_PX }, height - LABELS_PX);
  draw_airborne (self, cr, &view, height - LABELS_PX);
  draw_marks (self, cr, &view, height - LABELS_PX);
}

static void
stop (Timeline *self)
{
  if (self->ticker != 0)
    gtk_widget_remove_tick_callback (self->bar, self->ticker);
  self->ticker = 0;
  gtk_button_set_icon_name (GTK_BUTTON (self->play), "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text (self->play, _ ("Play"));
  skein_name_controls (self->play);
}

static char *
dup_count (Timeline *self, double time_s)
{
  const SkeinRouteSet *set = self->review->routes;
  guint n = isnan (time_s) ? get_peak (self) : 0;

  if (isnan (time_s))
    return g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "Up to %u airborne", "Up to %u airborne", n), n);
  for (guint k = 0; k < set->routes->len; k++)
    n += skein_route_line_is_airborne (&skein_route_set_get (set, k)->trace, time_s);
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u airborne", "%u airborne", n), n);
}

static void
show_playhead (Timeline *self)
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
  skein_window_enable (self->review->window, "whole-plan", !isnan (time_s));
}

/* Whatever else moves the playhead wants that moment to be seen. */
static void
on_playhead_changed (Timeline *self)
{
  if (!self->updating && self->ticker != 0)
    stop (self);
  show_playhead (self);
}

static void
on_routes_changed (Timeline *self)
{
  static const char *const commands[] = { "play", "step-back", "step-forward", "whole-plan" };

  g_clear_pointer (&self->peaks, g_free);
  gtk_widget_set_visible (self->bar, has_span (self));
  for (guint k = 0; k < G_N_ELEMENTS (commands); k++)
    skein_window_enable (self->review->window, commands[k], has_span (self));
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
  Timeline *self = data;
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
run_play (gpointer data)
{
  Timeline *self = data;

  if (self->ticker != 0)
    {
      stop (self);
      return;
    }
  if (!(get_playhead_s (self) < self->review->routes->span.until))
    seek (self, -INFINITY);
  self->ticked_us = 0;
  self->ticker = gtk_widget_add_tick_callback (self->bar, on_tick, self, NULL);
  gtk_button_set_icon_name (GTK_BUTTON (self->play), "media-playback-pause-symbolic");
  gtk_widget_set_tooltip_text (self->play, _ ("Pause"));
  skein_name_controls (self->play);
}

static void
run_step_back (gpointer data)
{
  Timeline *self = data;

  seek (self, skein_timeline_pause (self->review) - STEP_S);
}

static void
run_step_forward (gpointer data)
{
  Timeline *self = data;

  seek (self, skein_timeline_pause (self->review) + STEP_S);
}

static void
run_whole_plan (gpointer self)
{
  skein_workspace_set_playhead_s (((Timeline *)self)->review->workspace, NAN);
}

static gboolean
on_scrubbed (Timeline *self, GtkScrollType how, double time_s)
{
  if (has_span (self))
    seek (self, round (time_s));
  return TRUE;
}

/* Assistive technology sets the value, where the pointer and the keys ask to change it. */
static void
on_value_set (Timeline *self)
{
  if (!self->updating)
    on_scrubbed (self, GTK_SCROLL_JUMP, gtk_range_get_value (GTK_RANGE (self->scale)));
}

double
skein_timeline_pause (SkeinReview *review)
{
  Timeline *self = skein_window_find (review->window, "timeline");

  stop (self);
  if (isnan (get_playhead_s (self)) && has_span (self))
    seek (self, -INFINITY);
  return isnan (get_playhead_s (self)) ? 0 : get_playhead_s (self);
}

static void
free_timeline (gpointer self)
{
  g_free (((Timeline *)self)->peaks);
  g_free (self);
}

void
skein_timeline_attach (SkeinReview *review)
{
  static const SkeinCommand commands[] = {
    { "play", run_play, N_ ("Play or Pause"), SKEIN_MENU_NONE, "<Control>space" },
    { "step-back", run_step_back, N_ ("Back Ten Seconds"), SKEIN_MENU_NONE, "comma" },
    { "step-forward", run_step_forward, N_ ("Forward Ten Seconds"), SKEIN_MENU_NONE, "period" },
    { "whole-plan", run_whole_plan, N_ ("Show the Whole Plan"), SKEIN_MENU_NONE,
      "<Control><Shift>space" },
  };
  GtkBuilder *builder = skein_review_build (review, "skein-timeline.ui");
  Timeline *self = g_new (Timeline, 1);

  *self = (Timeline){ review,
                      skein_builder_get (builder, "bar"),
                      skein_builder_get (builder, "play"),
                      skein_builder_get (builder, "chart"),
                      skein_builder_get (builder, "scale"),
                      skein_builder_get (builder, "clock"),
                      skein_builder_get (builder, "count"),
                      skein_builder_get (builder, "speed") };
  skein_window_keep (review->window, "timeline", self, free_timeline);
  skein_window_add (review->window, SKEIN_SLOT_BOTTOM, self->bar);
  skein_window_add_commands (review->window, _ ("Reviewing"), commands, G_N_ELEMENTS (commands),
                             self);
  /* Time runs to the right in every language, as the chart is drawn. */
  gtk_widget_set_direction (self->scale, GTK_TEXT_DIR_LTR);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->chart), draw_chart, self, NULL);
  skein_redraw_on (self->chart, review, "routes-changed verdicts-changed");
  skein_redraw_on (self->chart, adw_style_manager_get_default (), "notify::dark");
  skein_update_on (G_CALLBACK (on_routes_changed), self, review, "routes-changed");
  skein_update_on (G_CALLBACK (on_playhead_changed), self, review->workspace, "playhead-changed");
  g_signal_connect_swapped (self->scale, "change-value", G_CALLBACK (on_scrubbed), self);
  g_signal_connect_swapped (self->scale, "value-changed", G_CALLBACK (on_value_set), self);
  on_routes_changed (self);
}
