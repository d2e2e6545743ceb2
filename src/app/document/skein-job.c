/* A job is a GTask on a thread of its own. The worker leaves its progress under a lock, and a timer
 * on the main thread tells observers to read it, so a busy solver cannot flood the main loop. */

#include "config.h"

#include "app/document/skein-job.h"

#include "app/settings/skein-units.h"

#include <glib/gi18n-lib.h>
#include <sys/resource.h>

#define TICK_MS 100
#define WORKER_NICENESS 10

struct _SkeinJob
{
  GObject parent_instance;
  char *title;
  GCancellable *cancellable, *enough;
  const SkeinJobFuncs *funcs;
  gpointer data;
  guint ticker; /* 0 once ended */

  GMutex lock; /* guards the progress */
  double fraction;
  char *detail;
};

G_DEFINE_FINAL_TYPE (SkeinJob, skein_job, G_TYPE_OBJECT)

static guint n_pending;

static void
skein_job_finalize (GObject *object)
{
  SkeinJob *self = SKEIN_JOB (object);

  g_clear_handle_id (&self->ticker, g_source_remove);
  g_clear_object (&self->cancellable);
  g_clear_object (&self->enough);
  g_mutex_clear (&self->lock);
  g_free (self->title);
  g_free (self->detail);
  G_OBJECT_CLASS (skein_job_parent_class)->finalize (object);
}

static void
skein_job_class_init (SkeinJobClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = skein_job_finalize;
  g_signal_new ("progressed", SKEIN_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
  g_signal_new ("ended", SKEIN_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("written", SKEIN_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_BOOLEAN);
}

static gboolean
on_tick (gpointer self)
{
  g_signal_emit_by_name (self, "progressed");
  return G_SOURCE_CONTINUE;
}

static void
skein_job_init (SkeinJob *self)
{
  g_mutex_init (&self->lock);
  self->cancellable = g_cancellable_new ();
  self->fraction = NAN;
  self->ticker = g_timeout_add (TICK_MS, on_tick, self);
}

SkeinJob *
skein_job_new (const char *title)
{
  SkeinJob *self = g_object_new (SKEIN_TYPE_JOB, NULL);

  self->title = g_strdup (title);
  return self;
}

/* Returns FALSE if it had ended already. */
static gboolean
end (SkeinJob *self)
{
  if (self->ticker == 0)
    return FALSE;
  g_clear_handle_id (&self->ticker, g_source_remove);
  g_signal_emit_by_name (self, "ended");
  return TRUE;
}

static void
on_worked (GObject *source, GAsyncResult *outcome, gpointer unused)
{
  /* The worker's reference is dropped here, so that the job ends on the main thread. */
  g_autoptr (GTask) task = G_TASK (outcome);
  SkeinJob *self = SKEIN_JOB (source);
  g_autoptr (GError) error = NULL;
  gpointer result = g_task_propagate_pointer (task, &error);

  n_pending--;
  if (end (self))
    {
      self->funcs->done (result, error, self->data);
      if (self->funcs->writes)
        g_signal_emit_by_name (self, "written", error == NULL);
    }
  if (result != NULL && self->funcs->free_result != NULL)
    self->funcs->free_result (result);
  if (self->funcs->free_data != NULL)
    self->funcs->free_data (self->data);
}

/* The planner keeps every core busy, so its threads must yield to the window's. A thread cannot
 * take its priority back, which is why this is not one of GTask's pool. */
static gpointer
work (gpointer data)
{
  GTask *task = data;
  SkeinJob *self = g_task_get_source_object (task);
  GError *error = NULL;
  gpointer result;

#ifdef __linux__
  setpriority (PRIO_PROCESS, 0, getpriority (PRIO_PROCESS, 0) + WORKER_NICENESS);
#endif
  result = self->funcs->work (self, self->data, &error);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, result, self->funcs->free_result);
  return NULL;
}

void
skein_job_run (SkeinJob *self, const SkeinJobFuncs *funcs, gpointer data)
{
  g_return_if_fail (SKEIN_IS_JOB (self));
  g_return_if_fail (funcs != NULL);

  self->funcs = funcs;
  self->data = data;
  n_pending++;
  g_thread_unref (g_thread_new ("skein-job", work, g_task_new (self, NULL, on_worked, NULL)));
}

void
skein_job_cancel (SkeinJob *self)
{
  g_return_if_fail (SKEIN_IS_JOB (self));

  g_autoptr (SkeinJob) held = g_object_ref (self);

  g_cancellable_cancel (held->cancellable);
  if (end (held) && skein_job_writes (held))
    g_signal_emit_by_name (held, "written", FALSE);
}

gboolean
skein_job_any_pending (void)
{
  return n_pending > 0;
}

gboolean
skein_job_writes (SkeinJob *self)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), FALSE);

  return self->funcs != NULL && self->funcs->writes;
}

const char *
skein_job_get_title (SkeinJob *self)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), NULL);

  return self->title;
}

GCancellable *
skein_job_get_cancellable (SkeinJob *self)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), NULL);

  return self->cancellable;
}

GCancellable *
skein_job_offer_stop (SkeinJob *self)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), NULL);

  if (self->enough == NULL)
    self->enough = g_cancellable_new ();
  return self->enough;
}

GCancellable *
skein_job_get_enough (SkeinJob *self)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), NULL);

  return self->enough;
}

void
skein_job_report (SkeinJob *self, double fraction, const char *detail)
{
  g_return_if_fail (SKEIN_IS_JOB (self));

  g_mutex_lock (&self->lock);
  self->fraction = fraction;
  g_free (self->detail);
  self->detail = g_strdup (detail);
  g_mutex_unlock (&self->lock);
}

void
skein_job_report_solver (const SkeinProgress *progress, gpointer job)
{
  g_autofree char *cost = NULL, *detail = NULL;

  if (progress->stage == SKEIN_STAGE_IMPROVING)
    {
      cost = skein_show_duration (progress->cost_s);
      detail = g_strdup_printf (_ ("Total time: %s (%.0f s)"), cost, progress->cost_s);
    }
  else if (progress->stage == SKEIN_STAGE_CHECKING)
    detail = g_strdup (_ ("Checking the result"));
  else if (progress->n_total > 0)
    detail = g_strdup_printf (
        g_dngettext (GETTEXT_PACKAGE, "%u of %u flight", "%u of %u flights", progress->n_total),
        progress->n_done, progress->n_total);
  skein_job_report (job, progress->fraction, detail);
}

char *
skein_job_dup_progress (SkeinJob *self, double *fraction)
{
  g_return_val_if_fail (SKEIN_IS_JOB (self), NULL);

  char *detail;

  g_mutex_lock (&self->lock);
  *fraction = self->fraction;
  detail = g_strdup (self->detail);
  g_mutex_unlock (&self->lock);
  return detail;
}
