/* One job's progress. It stays hidden until the job has run long enough to be noticed, so quick
 * jobs do not flash. */

#include "config.h"

#include "app/document/skein-job-bar.h"

#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define QUIET_TICKS 3

struct _SkeinJobBar
{
  GtkBox parent_instance;

  SkeinJob *job;
  GSignalGroup *job_signals;

  /* From the template. */
  GtkProgressBar *bar;
  GtkButton *button;

  guint n_ticks;
};

enum
{
  PROP_0,
  PROP_JOB,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinJobBar, skein_job_bar, GTK_TYPE_BOX)

static void
on_progressed (SkeinJobBar *self)
{
  double fraction;
  g_autofree char *detail = skein_job_dup_progress (self->job, &fraction);
  g_autofree char *text = g_strjoin (" · ", skein_job_get_title (self->job), detail, NULL);

  self->n_ticks++;
  gtk_widget_set_visible (GTK_WIDGET (self), self->n_ticks >= QUIET_TICKS);
  gtk_progress_bar_set_text (self->bar, text);
  if (isnan (fraction))
    gtk_progress_bar_pulse (self->bar);
  else
    gtk_progress_bar_set_fraction (self->bar, fraction);
}

static void
on_button_clicked (SkeinJobBar *self)
{
  GCancellable *enough = skein_job_get_enough (self->job);

  if (enough != NULL)
    g_cancellable_cancel (enough);
  else
    skein_job_cancel (self->job);
}

GtkWidget *
skein_job_bar_new (SkeinJob *job)
{
  g_return_val_if_fail (SKEIN_IS_JOB (job), NULL);

  return g_object_new (SKEIN_TYPE_JOB_BAR, "job", job, NULL);
}

static void
skein_job_bar_constructed (GObject *object)
{
  SkeinJobBar *self = SKEIN_JOB_BAR (object);

  G_OBJECT_CLASS (skein_job_bar_parent_class)->constructed (object);

  gtk_button_set_label (self->button,
                        skein_job_get_enough (self->job) != NULL ? _ ("Stop") : _ ("Cancel"));
  skein_set_accessible_name (self->bar, skein_job_get_title (self->job));

  self->job_signals = g_signal_group_new (SKEIN_TYPE_JOB);
  g_signal_group_connect_swapped (self->job_signals, "progressed", G_CALLBACK (on_progressed),
                                  self);
  g_signal_group_set_target (self->job_signals, self->job);
}

static void
skein_job_bar_dispose (GObject *object)
{
  SkeinJobBar *self = SKEIN_JOB_BAR (object);

  g_clear_object (&self->job_signals);
  g_clear_object (&self->job);

  G_OBJECT_CLASS (skein_job_bar_parent_class)->dispose (object);
}

static void
skein_job_bar_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinJobBar *self = SKEIN_JOB_BAR (object);

  switch (id)
    {
    case PROP_JOB:
      self->job = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_job_bar_class_init (SkeinJobBarClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_job_bar_constructed;
  object_class->dispose = skein_job_bar_dispose;
  object_class->set_property = skein_job_bar_set_property;

  properties[PROP_JOB] = g_param_spec_object ("job", NULL, NULL, SKEIN_TYPE_JOB, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-job-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinJobBar, bar);
  gtk_widget_class_bind_template_child (widget_class, SkeinJobBar, button);
  gtk_widget_class_bind_template_callback (widget_class, on_button_clicked);
}

static void
skein_job_bar_init (SkeinJobBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
