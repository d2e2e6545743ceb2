/* Gives the chart the plan that is on show. It asks for the height of a few rows, or when it is
 * enlarged of all, and makes do with less in a small window. */

#include "config.h"

#include "app/rota/skein-schedule-panel.h"

#include "app/review/skein-review.h"
#include "app/rota/skein-fleet-dialog.h"
#include "app/rota/skein-schedule-chart.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"

#include <glib/gi18n-lib.h>

#define USUAL_ROWS 7
#define MOST_ROWS 100
#define ZOOM_STEP 2
/* A lower window has no room for a useful map, a flight's profile and the schedule. */
#define ROOMY_WINDOW_PX 760

struct _SkeinSchedulePanel
{
  GtkWidget parent_instance;

  SkeinReview *review;
  GSignalGroup *review_signals;
  GSignalGroup *workspace_signals;
  GSignalGroup *surface_signals;
  GSimpleActionGroup *actions;
  gboolean is_cramped;

  /* From the template. */
  GtkWidget *content;
  GtkToggleButton *shown, *by_pad, *enlarged;
  GtkLabel *summary;
  GtkGrid *grid;
  GtkScrollbar *time_bar, *rows_bar;

  SkeinScheduleChart *chart;
};

enum
{
  PROP_0,
  PROP_REVIEW,
  PROP_CRAMPED,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinSchedulePanel, skein_schedule_panel, GTK_TYPE_WIDGET)

static char *
summarise (const SkeinScenario *plan)
{
  guint n_drones = plan->drones->len, n_ferries = skein_scenario_count_ferries (plan);
  g_autofree char *drones =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u drone", "%u drones", n_drones), n_drones);
  g_autofree char *ferries = g_strdup_printf (
      g_dngettext (GETTEXT_PACKAGE, "%u ferry", "%u ferries", n_ferries), n_ferries);

  return plan->plan_outdated ? g_strdup (_ ("Out of date"))
                             : g_strjoin (" · ", drones, ferries, NULL);
}

static void
update_cramped (SkeinSchedulePanel *self)
{
  g_autoptr (GdkSurface) surface = g_signal_group_dup_target (self->surface_signals);
  gboolean is_cramped = skein_schedule_chart_get_schedule (self->chart) != NULL && surface != NULL
                        && gdk_surface_get_height (surface) < ROOMY_WINDOW_PX;

  if (self->is_cramped == is_cramped)
    return;
  self->is_cramped = is_cramped;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CRAMPED]);
}

static void
on_realized (SkeinSchedulePanel *self)
{
  g_signal_group_set_target (self->surface_signals,
                             gtk_native_get_surface (gtk_widget_get_native (GTK_WIDGET (self))));
  update_cramped (self);
}

static void
update (SkeinSchedulePanel *self)
{
  const SkeinRouteSet *set = self->review->routes;
  gboolean has_rota = set != NULL && set->shown->drones->len > 0;
  g_autofree char *summary = has_rota ? summarise (set->shown) : NULL;
  SkeinSchedule *schedule = NULL;

  if (has_rota && gtk_toggle_button_get_active (self->shown))
    schedule = skein_schedule_new (set->shown, gtk_toggle_button_get_active (self->by_pad));
  gtk_widget_set_visible (GTK_WIDGET (self), has_rota);
  skein_actions_enable (self->actions, "schedule", has_rota);
  gtk_label_set_text (self->summary, has_rota ? summary : "");
  skein_schedule_chart_set_schedule (self->chart, schedule);
  gtk_widget_queue_resize (GTK_WIDGET (self));
  update_cramped (self);
}

static void
on_changed (SkeinSchedulePanel *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->review->workspace);

  skein_actions_enable (self->actions, "fleet-size",
                        scenario->drones->len > 0 && scenario->operations->len > 0);
}

/* A scroll bar keeps its place while it has nothing to scroll, or the chart would jump. */
static void
fade_scrollbar (GtkScrollbar *bar)
{
  GtkAdjustment *view = gtk_scrollbar_get_adjustment (bar);
  double whole = gtk_adjustment_get_upper (view) - gtk_adjustment_get_lower (view);

  gtk_widget_set_opacity (GTK_WIDGET (bar), gtk_adjustment_get_page_size (view) < whole ? 1 : 0);
}

static void
attach_scrollbar (GtkScrollbar *bar, GtkAdjustment *view)
{
  gtk_scrollbar_set_adjustment (bar, view);
  g_signal_connect_object (view, "changed", G_CALLBACK (fade_scrollbar), bar, G_CONNECT_SWAPPED);
}

static void
zoom_in (SkeinSchedulePanel *self)
{
  skein_schedule_chart_zoom (self->chart, ZOOM_STEP);
}

static void
zoom_out (SkeinSchedulePanel *self)
{
  skein_schedule_chart_zoom (self->chart, 1.0 / ZOOM_STEP);
}

static void
activate_schedule (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSchedulePanel *self = data;

  gtk_toggle_button_set_active (self->shown, TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->chart));
}

static void
activate_fleet_size (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinSchedulePanel *self = data;

  gtk_window_present (skein_fleet_dialog_new (
      self->review->workspace, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)))));
}

static const GActionEntry action_entries[] = {
  { "schedule", activate_schedule },
  { "fleet-size", activate_fleet_size },
};

static void
skein_schedule_panel_measure (GtkWidget *widget,
                              GtkOrientation orientation,
                              int for_size,
                              int *least,
                              int *natural,
                              int *least_baseline,
                              int *natural_baseline)
{
  SkeinSchedulePanel *self = SKEIN_SCHEDULE_PANEL (widget);

  gtk_widget_measure (self->content, orientation, -1, least, natural, NULL, NULL);
  if (orientation == GTK_ORIENTATION_VERTICAL)
    *natural += skein_schedule_chart_get_spare_px (
        self->chart, gtk_toggle_button_get_active (self->enlarged) ? MOST_ROWS : USUAL_ROWS);
}

static void
skein_schedule_panel_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  gtk_widget_allocate (SKEIN_SCHEDULE_PANEL (widget)->content, width, height, baseline, NULL);
}

static void
skein_schedule_panel_constructed (GObject *object)
{
  SkeinSchedulePanel *self = SKEIN_SCHEDULE_PANEL (object);

  G_OBJECT_CLASS (skein_schedule_panel_parent_class)->constructed (object);

  self->chart = g_object_new (SKEIN_TYPE_SCHEDULE_CHART, "review", self->review, NULL);
  gtk_grid_attach (self->grid, GTK_WIDGET (self->chart), 0, 0, 1, 1);
  /* First, since its size sets the scroll bars, which must be laid out after that. */
  gtk_widget_insert_after (GTK_WIDGET (self->chart), GTK_WIDGET (self->grid), NULL);
  attach_scrollbar (self->time_bar, skein_schedule_chart_get_time (self->chart));
  attach_scrollbar (self->rows_bar, skein_schedule_chart_get_rows (self->chart));

  self->surface_signals = g_signal_group_new (GDK_TYPE_SURFACE);
  g_signal_group_connect_swapped (self->surface_signals, "notify::height",
                                  G_CALLBACK (update_cramped), self);

  self->review_signals = g_signal_group_new (SKEIN_TYPE_REVIEW);
  g_signal_group_connect_swapped (self->review_signals, "routes-changed", G_CALLBACK (update),
                                  self);
  g_signal_group_set_target (self->review_signals, self->review);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (on_changed),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->review->workspace);
  update (self);
  on_changed (self);
}

static void
skein_schedule_panel_dispose (GObject *object)
{
  SkeinSchedulePanel *self = SKEIN_SCHEDULE_PANEL (object);

  g_clear_object (&self->review_signals);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->surface_signals);
  gtk_widget_dispose_template (GTK_WIDGET (self), SKEIN_TYPE_SCHEDULE_PANEL);
  g_clear_object (&self->review);

  G_OBJECT_CLASS (skein_schedule_panel_parent_class)->dispose (object);
}

static void
skein_schedule_panel_finalize (GObject *object)
{
  g_object_unref (SKEIN_SCHEDULE_PANEL (object)->actions);

  G_OBJECT_CLASS (skein_schedule_panel_parent_class)->finalize (object);
}

static void
skein_schedule_panel_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_CRAMPED)
    g_value_set_boolean (value, SKEIN_SCHEDULE_PANEL (object)->is_cramped);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
skein_schedule_panel_set_property (GObject *object,
                                   guint id,
                                   const GValue *value,
                                   GParamSpec *pspec)
{
  if (id == PROP_REVIEW)
    SKEIN_SCHEDULE_PANEL (object)->review = g_value_dup_object (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
skein_schedule_panel_class_init (SkeinSchedulePanelClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_schedule_panel_constructed;
  object_class->dispose = skein_schedule_panel_dispose;
  object_class->finalize = skein_schedule_panel_finalize;
  object_class->get_property = skein_schedule_panel_get_property;
  object_class->set_property = skein_schedule_panel_set_property;
  widget_class->measure = skein_schedule_panel_measure;
  widget_class->size_allocate = skein_schedule_panel_size_allocate;

  properties[PROP_REVIEW] =
      g_param_spec_object ("review", NULL, NULL, SKEIN_TYPE_REVIEW, SKEIN_PARAM_GIVEN);
  properties[PROP_CRAMPED] = g_param_spec_boolean ("cramped", NULL, NULL, FALSE, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-schedule-panel.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, content);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, shown);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, by_pad);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, enlarged);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, summary);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, grid);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, time_bar);
  gtk_widget_class_bind_template_child (widget_class, SkeinSchedulePanel, rows_bar);
  gtk_widget_class_bind_template_callback (widget_class, on_realized);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out);
}

static void
skein_schedule_panel_init (SkeinSchedulePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_schedule_panel_get_actions (SkeinSchedulePanel *self)
{
  g_return_val_if_fail (SKEIN_IS_SCHEDULE_PANEL (self), NULL);

  return G_ACTION_MAP (self->actions);
}
