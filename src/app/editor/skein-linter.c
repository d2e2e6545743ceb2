/* Runs skein_lint() on a worker after each edit, and gives the workspace its findings. */

#include "app/editor/skein-linter.h"

#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/editor/skein-lint.h"
#include "app/settings/skein-settings.h"
#include "app/widgets/skein-params.h"
#include "reroute/skein-reroute.h"

#define LINT_JOB "lint"

typedef struct
{
  SkeinLinter *linter;
  SkeinScenario *scenario;
} LintTask;

static void start (SkeinLinter *self);

struct _SkeinLinter
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  GSignalGroup *workspace_signals;
  GSignalGroup *settings_signals;

  gboolean stale; /* the scenario changed after the running job began */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinLinter, skein_linter, G_TYPE_OBJECT)

static gpointer
run_lint (SkeinJob *job, gpointer task, GError **error)
{
  const SkeinScenario *now = ((LintTask *)task)->scenario;
  /* What an event brought is no mistake, while the plan that answers it stands. */
  g_autoptr (SkeinScenario) authored =
      skein_reroute_rewind (now, now->plan_outdated ? now->events->len : 0);

  return skein_lint (authored, skein_job_get_cancellable (job));
}

static void
on_linted (gpointer findings, const GError *error, gpointer task)
{
  SkeinLinter *self = ((LintTask *)task)->linter;

  skein_workspace_set_findings (self->workspace, SKEIN_FINDINGS_LINT, findings);
  if (self->stale)
    start (self);
}

static void
free_task (gpointer task)
{
  skein_scenario_unref (((LintTask *)task)->scenario);
  g_free (task);
}

/* One job at a time, run to its end: during a drag, one that was restarted would never finish. */
static void
start (SkeinLinter *self)
{
  static const SkeinJobFuncs funcs = { run_lint, on_linted, (GDestroyNotify)g_ptr_array_unref,
                                       free_task };
  LintTask *task;

  self->stale = skein_workspace_get_job (self->workspace, LINT_JOB) != NULL;
  if (self->stale)
    return;
  task = g_new (LintTask, 1);
  *task = (LintTask){ self, skein_scenario_ref (skein_workspace_get_scenario (self->workspace)) };
  skein_workspace_run (self->workspace, LINT_JOB, NULL, &funcs, task);
}

static void
skein_linter_constructed (GObject *object)
{
  SkeinLinter *self = SKEIN_LINTER (object);

  G_OBJECT_CLASS (skein_linter_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (start), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);

  self->settings_signals = g_signal_group_new (G_TYPE_SETTINGS);
  g_signal_group_connect_swapped (self->settings_signals, "changed::use-feet", G_CALLBACK (start),
                                  self);
  g_signal_group_set_target (self->settings_signals, skein_settings_get ());
}

static void
skein_linter_dispose (GObject *object)
{
  SkeinLinter *self = SKEIN_LINTER (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->settings_signals);
  g_clear_object (&self->workspace);

  G_OBJECT_CLASS (skein_linter_parent_class)->dispose (object);
}

static void
skein_linter_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinLinter *self = SKEIN_LINTER (object);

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
skein_linter_class_init (SkeinLinterClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = skein_linter_constructed;
  object_class->dispose = skein_linter_dispose;
  object_class->set_property = skein_linter_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_linter_init (SkeinLinter *self)
{
}
