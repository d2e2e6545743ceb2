/* Long work off the main thread, with progress and a way to end it. */

#pragma once

#include "pathfinding/skein-solver.h"

#define SKEIN_TYPE_JOB (skein_job_get_type ())
G_DECLARE_FINAL_TYPE (SkeinJob, skein_job, SKEIN, JOB, GObject)

/* Signals: "progressed", at most ten times a second; "ended", once, however it ends, and before
 * `done`; "written" (gboolean succeeded), once and after `done`, from a job that writes. */

typedef struct
{
  /* On a worker thread. Returns the result, or NULL and sets @error. */
  gpointer (*work) (SkeinJob *job, gpointer data, GError **error);
  /* On the main thread, with one of @result and @error, both lent. It is not called once the job
   * is cancelled, and closing a window cancels its jobs, so @data may borrow the window. */
  void (*done) (gpointer result, const GError *error, gpointer data);
  GDestroyNotify free_result; /* nullable */
  GDestroyNotify free_data;   /* nullable; on the main thread, whatever happens */
  gboolean writes; /* a file that the user asked for, so closing the document waits for it */
} SkeinJobFuncs;

/* A job with a @title is shown with its progress; one without runs unseen. */
SkeinJob *skein_job_new (const char *title);
/* @funcs must be static. */
void skein_job_run (SkeinJob *self, const SkeinJobFuncs *funcs, gpointer data);
/* It ends at once, though its worker may take a moment to return. */
void skein_job_cancel (SkeinJob *self);
/* Whether any job's worker has yet to return, cancelled ones too. */
gboolean skein_job_any_pending (void);

const char *skein_job_get_title (SkeinJob *self);
gboolean skein_job_writes (SkeinJob *self);
GCancellable *skein_job_get_cancellable (SkeinJob *self);
/* Call before the job is shown: its button then says Stop, and cancels this instead. */
GCancellable *skein_job_offer_stop (SkeinJob *self);
/* NULL unless Stop was offered. */
GCancellable *skein_job_get_enough (SkeinJob *self);

/* From any thread. A @fraction of NAN is unknown; @detail is nullable. */
void skein_job_report (SkeinJob *self, double fraction, const char *detail);
/* A SkeinProgressFunc whose data is the job. */
void skein_job_report_solver (const SkeinProgress *progress, gpointer job);
/* Returns the detail, or NULL. */
char *skein_job_dup_progress (SkeinJob *self, double *fraction);
