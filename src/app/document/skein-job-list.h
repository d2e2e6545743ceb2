/* The progress of the workspace's jobs. It is hidden while there is none to show.
 *
 * Given at construction: "workspace". */

#pragma once

#include <gtk/gtk.h>

#define SKEIN_TYPE_JOB_LIST (skein_job_list_get_type ())
G_DECLARE_FINAL_TYPE (SkeinJobList, skein_job_list, SKEIN, JOB_LIST, GtkBox)
