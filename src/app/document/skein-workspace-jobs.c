/* The workspace's running jobs, by name. A job stays in the table until it ends, and a new one
 * cancels the one whose name it takes. */

#include "app/document/skein-workspace-private.h"

static gboolean
is_same_job (gpointer name, gpointer job, gpointer wanted)
{
  return job == wanted;
}

static void
on_job_ended (SkeinWorkspace *self, SkeinJob *job)
{
  g_hash_table_foreach_remove (self->jobs, is_same_job, job);
  g_signal_emit_by_name (self, "jobs-changed");
}

static void
on_written (SkeinWorkspace *self, gboolean succeeded)
{
  g_signal_emit_by_name (self, "written", succeeded);
}

void
skein_workspace_add_job (SkeinWorkspace *self, const char *name, SkeinJob *job)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (name != NULL);
  g_return_if_fail (SKEIN_IS_JOB (job));

  skein_workspace_cancel_job (self, name);
  g_hash_table_insert (self->jobs, g_strdup (name), g_object_ref (job));
  g_signal_connect_object (job, "ended", G_CALLBACK (on_job_ended), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (job, "written", G_CALLBACK (on_written), self, G_CONNECT_SWAPPED);
  g_signal_emit_by_name (self, "job-added", job);
  g_signal_emit_by_name (self, "jobs-changed");
}

SkeinJob *
skein_workspace_run (SkeinWorkspace *self,
                     const char *name,
                     const char *title,
                     const SkeinJobFuncs *funcs,
                     gpointer data)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);
  g_return_val_if_fail (name != NULL, NULL);
  g_return_val_if_fail (funcs != NULL, NULL);

  g_autoptr (SkeinJob) job = skein_job_new (title);

  skein_workspace_add_job (self, name, job);
  skein_job_run (job, funcs, data);
  return job;
}

SkeinJob *
skein_workspace_get_job (SkeinWorkspace *self, const char *name)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);
  g_return_val_if_fail (name != NULL, NULL);

  return g_hash_table_lookup (self->jobs, name);
}

gboolean
skein_workspace_is_busy (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  return g_hash_table_size (self->jobs) > 0;
}

static gboolean
writes (gpointer name, gpointer job, gpointer unused)
{
  return skein_job_writes (job);
}

gboolean
skein_workspace_is_writing (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  return g_hash_table_find (self->jobs, writes, NULL) != NULL;
}

void
skein_workspace_cancel_job (SkeinWorkspace *self, const char *name)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (name != NULL);

  SkeinJob *job = skein_workspace_get_job (self, name);

  if (job != NULL)
    skein_job_cancel (job);
}

void
skein_workspace_cancel_jobs (SkeinWorkspace *self)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  while (skein_workspace_is_busy (self))
    {
      g_autoptr (GList) jobs = g_hash_table_get_values (self->jobs);
      g_autoptr (SkeinJob) job = g_object_ref (jobs->data);

      g_hash_table_foreach_remove (self->jobs, is_same_job, job);
      skein_job_cancel (job);
    }
}
