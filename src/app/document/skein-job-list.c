/* Adds a bar for each job that has a title, and removes it when the job ends. */

#include "app/document/skein-job-list.h"

#include "app/document/skein-job-bar.h"
#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/widgets/skein-params.h"

struct _SkeinJobList
{
  GtkBox parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinJobList, skein_job_list, GTK_TYPE_BOX)

/* Even an empty box would take room on the map, and clicks from it. */
static void
update_visibility (SkeinJobList *self)
{
  GtkWidget *bar = gtk_widget_get_first_child (GTK_WIDGET (self));

  while (bar != NULL && !gtk_widget_get_visible (bar))
    bar = gtk_widget_get_next_sibling (bar);
  gtk_widget_set_visible (GTK_WIDGET (self), bar != NULL);
}

static void
on_job_ended (GtkWidget *bar)
{
  SkeinJobList *self = SKEIN_JOB_LIST (gtk_widget_get_parent (bar));

  gtk_box_remove (GTK_BOX (self), bar);
  update_visibility (self);
}

static void
on_job_added (SkeinJobList *self, SkeinJob *job)
{
  GtkWidget *bar;

  if (skein_job_get_title (job) == NULL)
    return;
  bar = skein_job_bar_new (job);
  gtk_box_append (GTK_BOX (self), bar);
  g_signal_connect_object (bar, "notify::visible", G_CALLBACK (update_visibility), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "ended", G_CALLBACK (on_job_ended), bar, G_CONNECT_SWAPPED);
}

static void
skein_job_list_constructed (GObject *object)
{
  SkeinJobList *self = SKEIN_JOB_LIST (object);

  G_OBJECT_CLASS (skein_job_list_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "job-added", G_CALLBACK (on_job_added),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_job_list_dispose (GObject *object)
{
  SkeinJobList *self = SKEIN_JOB_LIST (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_job_list_parent_class)->dispose (object);
}

static void
skein_job_list_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinJobList *self = SKEIN_JOB_LIST (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_job_list_class_init (SkeinJobListClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_job_list_constructed;
  object_class->dispose = skein_job_list_dispose;
  object_class->set_property = skein_job_list_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class, "/org/skein/Skein/skein-job-list.ui");
}

static void
skein_job_list_init (SkeinJobList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
