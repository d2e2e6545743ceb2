/* A progress bar for one job, with Cancel or Stop.
 *
 * Given at construction: "job". */

#pragma once

#include "app/document/skein-job.h"

#include <gtk/gtk.h>

#define SKEIN_TYPE_JOB_BAR (skein_job_bar_get_type ())
G_DECLARE_FINAL_TYPE (SkeinJobBar, skein_job_bar, SKEIN, JOB_BAR, GtkBox)

/* @job must have a title. */
GtkWidget *skein_job_bar_new (SkeinJob *job);
