/* What a window works on: the scenario, its history, the selection, the verdict and the jobs.
 * It knows no widget; widgets observe it.
 *
 * Signals, none with arguments unless said:
 *   "changed"            the scenario is another snapshot
 *   "replaced"           it is another document altogether; follows "changed"
 *   "saved"              skein_workspace_is_modified() may have changed with no edit
 *   "selection-changed"
 *   "verdict-changed"    the plan's state or verdict changed
 *   "playhead-changed"
 *   "job-added" (SkeinJob *)
 *   "jobs-changed"       one began or ended
 *   "written" (gboolean succeeded)   a job that writes is over */

#pragma once

#include "app/document/skein-job.h"
#include "conflict/skein-check.h"

#define SKEIN_TYPE_WORKSPACE (skein_workspace_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWorkspace, skein_workspace, SKEIN, WORKSPACE, GObject)

typedef enum
{
  SKEIN_COMMIT_EDIT,  /* marks the plan, if there is one, as out of date */
  SKEIN_COMMIT_KEEP,  /* leaves `plan_outdated` alone: a new plan, or a change that no flight feels
                       */
  SKEIN_COMMIT_AMEND, /* like KEEP, but joins the last step of the history */
} SkeinCommitKind;

typedef enum
{
  SKEIN_PLAN_NONE,
  SKEIN_PLAN_OUTDATED,
  SKEIN_PLAN_CHECKING,
  SKEIN_PLAN_UNCHECKABLE, /* the check itself failed */
  SKEIN_PLAN_UNSAFE,      /* conflicts or faults */
  SKEIN_PLAN_INCOMPLETE,  /* what flies is safe, but operations were rejected */
  SKEIN_PLAN_SAFE,
} SkeinPlanState;

SkeinWorkspace *skein_workspace_new (void);

/* Never NULL, and never changed. Take a reference to keep it past the next "changed". To learn
 * whether a job's result is still current, compare this pointer with the one it started from. */
const SkeinScenario *skein_workspace_get_scenario (SkeinWorkspace *self);
/* Starts afresh with @scenario, unmodified: no history, selection or jobs. Takes the reference. */
void skein_workspace_replace (SkeinWorkspace *self, SkeinScenario *scenario);

/* Makes @scenario the current one as a step that can be undone, taking the reference.
 * @label names the step, as in "Move Zone". */
void skein_workspace_commit (SkeinWorkspace *self,
                             SkeinScenario *scenario,
                             SkeinCommitKind kind,
                             const char *label);
/* The commits between these two make one step, as those of a drag do. */
void skein_workspace_begin_gesture (SkeinWorkspace *self);
void skein_workspace_end_gesture (SkeinWorkspace *self, gboolean keep);
gboolean skein_workspace_in_gesture (SkeinWorkspace *self);
/* NULL if there is no such step. */
const char *skein_workspace_get_undo_label (SkeinWorkspace *self);
const char *skein_workspace_get_redo_label (SkeinWorkspace *self);
void skein_workspace_undo (SkeinWorkspace *self);
void skein_workspace_redo (SkeinWorkspace *self);

gboolean skein_workspace_is_modified (SkeinWorkspace *self);
/* @scenario is the snapshot that is on disk; NULL if none is. */
void skein_workspace_mark_saved (SkeinWorkspace *self, const SkeinScenario *scenario);

/* These come from skein_check() alone, which runs after each change, and never from the
 * conflicts that a file declares. The verdict is NULL unless the state is UNSAFE or later. */
SkeinPlanState skein_workspace_get_plan_state (SkeinWorkspace *self);
const SkeinVerdict *skein_workspace_get_verdict (SkeinWorkspace *self);
/* Why the plan is UNCHECKABLE. */
const char *skein_workspace_get_check_error (SkeinWorkspace *self);

/* The selection is of items; a flight is selected as its operation. */
gboolean skein_workspace_is_selected (SkeinWorkspace *self, const SkeinItem *item);
/* The selected items of the current scenario, in its order. Lent until the next change. */
const GPtrArray *skein_workspace_get_selection (SkeinWorkspace *self);
/* The item if exactly one is selected, or NULL. */
const SkeinItem *skein_workspace_get_selected (SkeinWorkspace *self);
/* Selects one item alone; a NULL @id selects nothing. */
void skein_workspace_select (SkeinWorkspace *self, SkeinItemKind kind, const char *id);
void skein_workspace_select_items (SkeinWorkspace *self, const GPtrArray *items);
/* Call before committing a selected item under a new @id, to keep it selected. */
void skein_workspace_follow_id (SkeinWorkspace *self, SkeinItemKind kind, const char *id);
void skein_workspace_toggle_selected (SkeinWorkspace *self, const SkeinItem *item);

/* The moment on show, or NAN for the whole day at once. Zones are drawn as they are then. */
double skein_workspace_get_playhead_s (SkeinWorkspace *self);
void skein_workspace_set_playhead_s (SkeinWorkspace *self, double time_s);

/* Keeps @job until it ends, and cancels any other of the same @name. Everything that makes
 * flights uses SKEIN_JOB_PLAN, so that only one does at a time. */
#define SKEIN_JOB_PLAN "plan"
void skein_workspace_add_job (SkeinWorkspace *self, const char *name, SkeinJob *job);
/* Makes, adds and runs a job, and lends it. */
SkeinJob *skein_workspace_run (SkeinWorkspace *self,
                               const char *name,
                               const char *title,
                               const SkeinJobFuncs *funcs,
                               gpointer data);
/* NULL if none of that name is running. */
SkeinJob *skein_workspace_get_job (SkeinWorkspace *self, const char *name);
gboolean skein_workspace_is_busy (SkeinWorkspace *self);
gboolean skein_workspace_is_writing (SkeinWorkspace *self);
void skein_workspace_cancel_job (SkeinWorkspace *self, const char *name);
void skein_workspace_cancel_jobs (SkeinWorkspace *self);
