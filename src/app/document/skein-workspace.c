/* The history of the scenario, and the verdict on its plan.
 *
 * A scenario never changes once it is committed, so the history is a list of snapshots, and undo
 * moves an index. Whenever the current snapshot has a plan that is up to date, a worker checks it.
 */

#include "config.h"

#include "app/document/skein-workspace-private.h"

#include "app/document/skein-finding.h"

#include <glib/gi18n-lib.h>

/* Steps share their items, but each has its own lists and may have its own plan, so a large
 * scenario keeps fewer. */
#define MAX_STEPS 1000
#define MIN_STEPS 50
#define MAX_KEPT_OPERATIONS 1000000
#define CHECK_JOB "check"

typedef struct
{
  SkeinScenario *scenario;
  char *label;         /* of the change that led here */
  GPtrArray *reshaped; /* the selection, if the change was a SKEIN_COMMIT_RESHAPE */
  gboolean is_planned;
} Step;

G_DEFINE_FINAL_TYPE (SkeinWorkspace, skein_workspace, G_TYPE_OBJECT)

static void
clear_step (gpointer data)
{
  Step *step = data;

  skein_scenario_unref (step->scenario);
  g_free (step->label);
  g_clear_pointer (&step->reshaped, g_ptr_array_unref);
}

static Step *
step_at (SkeinWorkspace *self, guint index)
{
  return &g_array_index (self->steps, Step, index);
}

static void
skein_workspace_dispose (GObject *object)
{
  skein_workspace_cancel_jobs (SKEIN_WORKSPACE (object));
  G_OBJECT_CLASS (skein_workspace_parent_class)->dispose (object);
}

static void
skein_workspace_finalize (GObject *object)
{
  SkeinWorkspace *self = SKEIN_WORKSPACE (object);

  g_array_unref (self->steps);
  g_clear_pointer (&self->saved, skein_scenario_unref);
  g_clear_pointer (&self->verdict, skein_verdict_free);
  g_free (self->check_error);
  g_free (self->half_done);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    g_hash_table_unref (self->selected[kind]);
  g_ptr_array_unref (self->selection);
  g_hash_table_unref (self->jobs);
  g_clear_pointer (&self->earlier, skein_scenario_unref);
  for (guint source = 0; source < SKEIN_N_FINDING_SOURCES; source++)
    g_object_unref (self->findings[source]);
  G_OBJECT_CLASS (skein_workspace_parent_class)->finalize (object);
}

static void
skein_workspace_class_init (SkeinWorkspaceClass *klass)
{
  static const char *const plain[] = {
    "changed",           "replaced",     "saved",           "selection-changed", "verdict-changed",
    "playhead-changed",  "jobs-changed", "earlier-changed", "point-changed",     "settle",
    "half-done-changed", "take-back"
  };

  G_OBJECT_CLASS (klass)->dispose = skein_workspace_dispose;
  G_OBJECT_CLASS (klass)->finalize = skein_workspace_finalize;
  for (guint k = 0; k < G_N_ELEMENTS (plain); k++)
    g_signal_new (plain[k], SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                  G_TYPE_NONE, 0);
  g_signal_new ("job-added", SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, SKEIN_TYPE_JOB);
  g_signal_new ("written", SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
  g_signal_new ("announced", SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_BOOLEAN);
  g_signal_new ("failed", SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                2, G_TYPE_STRING, G_TYPE_STRING);
  g_signal_new ("page-requested", SKEIN_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
skein_workspace_init (SkeinWorkspace *self)
{
  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, clear_step);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    self->selected[kind] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->selection = g_ptr_array_new_with_free_func (skein_item_unref);
  self->jobs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
  for (guint source = 0; source < SKEIN_N_FINDING_SOURCES; source++)
    self->findings[source] = g_list_store_new (SKEIN_TYPE_FINDING);

  skein_workspace_replace (self, skein_scenario_new ());
  self->has_document = FALSE;
}

SkeinWorkspace *
skein_workspace_new (void)
{
  return g_object_new (SKEIN_TYPE_WORKSPACE, NULL);
}

gboolean
skein_workspace_has_document (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  return self->has_document;
}

const SkeinScenario *
skein_workspace_get_scenario (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return step_at (self, self->current)->scenario;
}

/* The verdict */

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinScenario *scenario;
  SkeinVerdict *verdict;
} Check;

static gpointer
run_check (SkeinJob *job, gpointer data, GError **error)
{
  Check *check = data;

  check->verdict = skein_check (check->scenario, skein_job_get_cancellable (job), error);
  return check->verdict;
}

static void
on_checked (gpointer result, const GError *error, gpointer data)
{
  Check *check = data;
  SkeinWorkspace *self = check->workspace;

  self->verdict = g_steal_pointer (&check->verdict);
  self->check_error = error != NULL ? g_strdup (error->message) : NULL;
  if (self->verdict == NULL)
    self->state = SKEIN_PLAN_UNCHECKABLE;
  else if (self->verdict->conflicts->len > 0 || self->verdict->faults->len > 0)
    self->state = SKEIN_PLAN_UNSAFE;
  else
    self->state = skein_scenario_count_rejected (check->scenario) > 0 ? SKEIN_PLAN_INCOMPLETE
                                                                      : SKEIN_PLAN_SAFE;
  g_signal_emit_by_name (self, "verdict-changed");
}

static void
free_check (gpointer data)
{
  Check *check = data;

  g_clear_pointer (&check->verdict, skein_verdict_free);
  skein_scenario_unref (check->scenario);
  g_free (check);
}

static void
restart_check (SkeinWorkspace *self)
{
  static const SkeinJobFuncs funcs = { run_check, on_checked, NULL, free_check };
  const SkeinScenario *scenario = skein_workspace_get_scenario (self);
  Check check = { self };

  g_clear_pointer (&self->verdict, skein_verdict_free);
  g_clear_pointer (&self->check_error, g_free);
  if (scenario->flights->len == 0)
    self->state = SKEIN_PLAN_NONE;
  else
    self->state = scenario->plan_outdated ? SKEIN_PLAN_OUTDATED : SKEIN_PLAN_CHECKING;
  skein_workspace_cancel_job (self, CHECK_JOB);
  if (self->state != SKEIN_PLAN_CHECKING)
    return;
  check.scenario = skein_scenario_ref (scenario);
  skein_workspace_run (self, CHECK_JOB, NULL, &funcs, g_memdup2 (&check, sizeof check));
}

SkeinPlanState
skein_workspace_get_plan_state (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), SKEIN_PLAN_NONE);

  return self->state;
}

const SkeinVerdict *
skein_workspace_get_verdict (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->verdict;
}

const char *
skein_workspace_get_check_error (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->check_error;
}

/* The history */

static void
announce_scenario (SkeinWorkspace *self)
{
  guint n_selected = self->selection->len;
  gboolean selection_changed;

  skein_workspace_gather_selection (self);
  selection_changed = n_selected != self->selection->len;
  if (selection_changed)
    self->point = 0;
  g_clear_pointer (&self->earlier, skein_scenario_unref);
  restart_check (self);
  g_signal_emit_by_name (self, "changed");
  if (selection_changed)
    g_signal_emit_by_name (self, "selection-changed");
  g_signal_emit_by_name (self, "verdict-changed");
}

void
skein_workspace_replace (SkeinWorkspace *self, SkeinScenario *scenario)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (scenario != NULL);

  Step first = { scenario };

  skein_workspace_cancel_jobs (self);
  g_array_set_size (self->steps, 0);
  g_array_append_val (self->steps, first);
  self->current = 0;
  self->has_document = TRUE;
  self->in_gesture = self->gesture_has_step = FALSE;
  self->playhead_s = NAN;
  g_clear_pointer (&self->saved, skein_scenario_unref);
  self->saved = skein_scenario_ref (scenario);
  skein_workspace_forget_selection (self);
  announce_scenario (self);
  g_signal_emit_by_name (self, "playhead-changed");
  g_signal_emit_by_name (self, "replaced");
}

/* The user may well select another flight before the planner gets to these. */
static void
note_reshaped (SkeinWorkspace *self, Step *step)
{
  g_clear_pointer (&step->reshaped, g_ptr_array_unref);
  step->reshaped = g_ptr_array_new_with_free_func (skein_item_unref);
  for (guint k = 0; k < self->selection->len; k++)
    g_ptr_array_add (step->reshaped, skein_item_ref (self->selection->pdata[k]));
}

static void
record_step (SkeinWorkspace *self, SkeinScenario *scenario, SkeinCommitKind kind, const char *label)
{
  if ((kind == SKEIN_COMMIT_EDIT || kind == SKEIN_COMMIT_RESHAPE) && scenario->flights->len > 0)
    scenario->plan_outdated = TRUE;
  if (kind == SKEIN_COMMIT_AMEND || self->gesture_has_step)
    {
      skein_scenario_unref (step_at (self, self->current)->scenario);
      step_at (self, self->current)->scenario = scenario;
    }
  else
    {
      Step step = { scenario, g_strdup (label) };
      guint max_steps =
          CLAMP (MAX_KEPT_OPERATIONS / (scenario->operations->len + 1), MIN_STEPS, MAX_STEPS);

      g_array_set_size (self->steps, self->current + 1);
      if (self->steps->len > max_steps)
        g_array_remove_index (self->steps, 0);
      g_array_append_val (self->steps, step);
      self->current = self->steps->len - 1;
      self->gesture_has_step = self->in_gesture;
    }
  if (kind == SKEIN_COMMIT_RESHAPE)
    note_reshaped (self, step_at (self, self->current));
}

void
skein_workspace_commit (SkeinWorkspace *self,
                        SkeinScenario *scenario,
                        SkeinCommitKind kind,
                        const char *label)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (scenario != NULL);

  record_step (self, scenario, kind, label);
  announce_scenario (self);
}

static void
record_plan (SkeinWorkspace *self,
             const SkeinScenario *plan,
             SkeinCommitKind kind,
             const char *label)
{
  record_step (self, skein_scenario_ref (plan), kind, label);
  step_at (self, self->current)->is_planned = TRUE;
  announce_scenario (self);
}

gboolean
skein_workspace_commit_plan (SkeinWorkspace *self,
                             const SkeinScenario *basis,
                             const SkeinScenario *plan,
                             const char *label)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);
  g_return_val_if_fail (basis != NULL, FALSE);
  g_return_val_if_fail (plan != NULL, FALSE);
  g_return_val_if_fail (label != NULL, FALSE);

  if (basis != skein_workspace_get_scenario (self) || skein_workspace_in_gesture (self))
    {
      skein_workspace_announce (
          self, _ ("The scenario was edited meanwhile, so the new plan was set aside"));
      return FALSE;
    }
  record_plan (self, plan, SKEIN_COMMIT_KEEP, label);
  return TRUE;
}

void
skein_workspace_amend_plan (SkeinWorkspace *self, const SkeinScenario *plan)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));
  g_return_if_fail (plan != NULL);

  record_plan (self, plan, SKEIN_COMMIT_AMEND, NULL);
}

const GPtrArray *
skein_workspace_get_reshaped (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return step_at (self, self->current)->reshaped;
}

gboolean
skein_workspace_get_last_planning (SkeinWorkspace *self,
                                   const SkeinScenario **before,
                                   const SkeinScenario **after)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  for (guint k = self->current; k > 0; k--)
    if (step_at (self, k)->is_planned)
      {
        *before = step_at (self, k - 1)->scenario;
        *after = step_at (self, k)->scenario;
        return TRUE;
      }
  return FALSE;
}

void
skein_workspace_begin_gesture (SkeinWorkspace *self)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  self->in_gesture = TRUE;
  self->gesture_has_step = FALSE;
}

void
skein_workspace_end_gesture (SkeinWorkspace *self, gboolean keep)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  gboolean retract = self->gesture_has_step && !keep;

  self->in_gesture = self->gesture_has_step = FALSE;
  if (!retract)
    return;
  g_array_set_size (self->steps, self->current);
  self->current--;
  announce_scenario (self);
}

gboolean
skein_workspace_in_gesture (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  return self->in_gesture;
}

const char *
skein_workspace_get_undo_label (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->current > 0 ? step_at (self, self->current)->label : NULL;
}

const char *
skein_workspace_get_redo_label (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->current + 1 < self->steps->len ? step_at (self, self->current + 1)->label : NULL;
}

static void
go_to_step (SkeinWorkspace *self, guint index)
{
  if (index >= self->steps->len || self->in_gesture)
    return;
  self->current = index;
  announce_scenario (self);
}

void
skein_workspace_undo (SkeinWorkspace *self)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  if (self->half_done != NULL)
    g_signal_emit_by_name (self, "take-back");
  else if (self->current > 0)
    go_to_step (self, self->current - 1);
}

void
skein_workspace_redo (SkeinWorkspace *self)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  go_to_step (self, self->current + 1);
}

void
skein_workspace_set_half_done (SkeinWorkspace *self, const char *label)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  g_free (self->half_done);
  self->half_done = g_strdup (label);
  g_signal_emit_by_name (self, "half-done-changed");
}

const char *
skein_workspace_get_half_done (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->half_done;
}

gboolean
skein_workspace_is_modified (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), FALSE);

  return self->saved != skein_workspace_get_scenario (self);
}

void
skein_workspace_mark_saved (SkeinWorkspace *self, const SkeinScenario *scenario)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  g_autoptr (SkeinScenario) former = self->saved;

  self->saved = scenario != NULL ? skein_scenario_ref (scenario) : NULL;
  if (self->saved != former)
    g_signal_emit_by_name (self, "saved");
}

/* What is on show */

const SkeinScenario *
skein_workspace_get_shown (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NULL);

  return self->earlier != NULL ? self->earlier : skein_workspace_get_scenario (self);
}

void
skein_workspace_show_earlier (SkeinWorkspace *self, const SkeinScenario *earlier)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  if (earlier == self->earlier)
    return;
  g_clear_pointer (&self->earlier, skein_scenario_unref);
  if (earlier != NULL)
    self->earlier = skein_scenario_ref (earlier);
  g_signal_emit_by_name (self, "earlier-changed");
}

double
skein_workspace_get_playhead_s (SkeinWorkspace *self)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (self), NAN);

  return self->playhead_s;
}

void
skein_workspace_set_playhead_s (SkeinWorkspace *self, double time_s)
{
  g_return_if_fail (SKEIN_IS_WORKSPACE (self));

  if (time_s == self->playhead_s || (isnan (time_s) && isnan (self->playhead_s)))
    return;
  self->playhead_s = time_s;
  g_signal_emit_by_name (self, "playhead-changed");
}
