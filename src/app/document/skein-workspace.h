/* What a window works on: the scenario, its history, the selection, the verdict and the jobs.
 * It knows no widget; widgets observe it, and speak to the user through it.
 *
 * Signals, none with arguments unless said:
 *   "changed"            the scenario is another snapshot
 *   "replaced"           it is another document altogether; follows "changed"
 *   "saved"              skein_workspace_is_modified() may have changed with no edit
 *   "earlier-changed"    an earlier step of the plan's history is on show, or no longer
 *   "selection-changed"
 *   "point-changed"      another point of the selected item is being edited
 *   "verdict-changed"    the plan's state or verdict changed
 *   "playhead-changed"
 *   "settle"             a command is about to run: commit what is half typed
 *   "half-done-changed"  see skein_workspace_set_half_done()
 *   "take-back"          Undo was chosen while something is half done
 *   "job-added" (SkeinJob *)
 *   "jobs-changed"       one began or ended
 *   "written" (gboolean succeeded)                     a job that writes is over
 *   "announced" (const char *text, gboolean undoable)
 *   "failed" (const char *heading, const char *body)
 *   "page-requested" (const char *name) */

#pragma once

#include "app/document/skein-job.h"
#include "conflict/skein-check.h"

#define SKEIN_TYPE_WORKSPACE (skein_workspace_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWorkspace, skein_workspace, SKEIN, WORKSPACE, GObject)

typedef enum
{
  SKEIN_COMMIT_EDIT,    /* marks the plan, if there is one, as out of date */
  SKEIN_COMMIT_RESHAPE, /* like EDIT, but the selected operations are to be planned again at once */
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

/* In the order in which the Problems page lists them. */
typedef enum
{
  SKEIN_FINDINGS_TERRAIN,
  SKEIN_FINDINGS_LINT,
  SKEIN_FINDINGS_PLAN,
} SkeinFindingSource;

#define SKEIN_N_FINDING_SOURCES 3

SkeinWorkspace *skein_workspace_new (void);
/* FALSE until the first skein_workspace_replace(). Until then the scenario is empty. */
gboolean skein_workspace_has_document (SkeinWorkspace *self);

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
/* Commits @plan, which a job made from @basis, unless the document has moved on since; then it
 * tells the user so. Returns whether it did commit. */
gboolean skein_workspace_commit_plan (SkeinWorkspace *self,
                                      const SkeinScenario *basis,
                                      const SkeinScenario *plan,
                                      const char *label);
/* The same for a @plan of the current scenario that follows from the last edit, and joins its step.
 */
void skein_workspace_amend_plan (SkeinWorkspace *self, const SkeinScenario *plan);

/* If the current step is a SKEIN_COMMIT_RESHAPE, lends the items that were selected; or else NULL.
 */
const GPtrArray *skein_workspace_get_reshaped (SkeinWorkspace *self);
/* Lends the scenarios before and after the latest step that brought a plan. FALSE if none did. */
gboolean skein_workspace_get_last_planning (SkeinWorkspace *self,
                                            const SkeinScenario **before,
                                            const SkeinScenario **after);

/* The commits between these two make one step, as those of a drag do. */
void skein_workspace_begin_gesture (SkeinWorkspace *self);
void skein_workspace_end_gesture (SkeinWorkspace *self, gboolean keep);
gboolean skein_workspace_in_gesture (SkeinWorkspace *self);
/* NULL if there is no such step. */
const char *skein_workspace_get_undo_label (SkeinWorkspace *self);
const char *skein_workspace_get_redo_label (SkeinWorkspace *self);
void skein_workspace_undo (SkeinWorkspace *self);
void skein_workspace_redo (SkeinWorkspace *self);
/* While something that is not yet in the scenario is half done, as a drawing is, Undo emits
 * "take-back" and leaves the history alone. @label names what that would take back; NULL ends it.
 */
void skein_workspace_set_half_done (SkeinWorkspace *self, const char *label);
const char *skein_workspace_get_half_done (SkeinWorkspace *self);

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

/* Which point of the one selected item is being edited, as skein-points.h numbers them. It may be
 * beyond the item's last. Setting it settles first; a new selection starts at 0. */
guint skein_workspace_get_point (SkeinWorkspace *self);
void skein_workspace_set_point (SkeinWorkspace *self, guint index);

/* The scenario whose items the map shows: the current one, or an @earlier step in the plan's
 * history until the next "changed". A NULL @earlier goes back to the current one. */
const SkeinScenario *skein_workspace_get_shown (SkeinWorkspace *self);
void skein_workspace_show_earlier (SkeinWorkspace *self, const SkeinScenario *earlier);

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

/* Lends a list of SkeinFinding that lasts as long as the workspace. */
GListModel *skein_workspace_get_findings (SkeinWorkspace *self, SkeinFindingSource source);
/* Replaces that list's content in one step. NULL empties it. */
void skein_workspace_set_findings (SkeinWorkspace *self,
                                   SkeinFindingSource source,
                                   const GPtrArray *findings);

/* These take plain text. The window shows an announcement as a toast, in place of the last. */
void skein_workspace_announce (SkeinWorkspace *self, const char *text);
/* The same for the step that was just committed, with an offer to undo it. */
void skein_workspace_announce_step (SkeinWorkspace *self, const char *text);
void skein_workspace_report_error (SkeinWorkspace *self, const char *heading, const char *body);
/* @name is that of a page of the sidebar in ui/skein-window.ui. */
void skein_workspace_request_page (SkeinWorkspace *self, const char *name);
/* Has half-typed fields committed, so that the scenario is what the user sees. */
void skein_workspace_settle (SkeinWorkspace *self);
