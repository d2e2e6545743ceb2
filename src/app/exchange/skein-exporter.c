/* The export commands. Export as JSON refuses a plan that is out of date, and needs the user's word
 * for one that is not safe or not complete. Other formats go through skein-export-dialog.c. */

#include "config.h"

#include "app/exchange/skein-exporter.h"

#include "app/document/skein-files.h"
#include "app/document/skein-job.h"
#include "app/document/skein-workspace.h"
#include "app/exchange/skein-exchange.h"
#include "app/exchange/skein-export-dialog.h"
#include "app/planning/skein-plan-runner.h"
#include "app/planning/skein-plan-status.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-file-chooser.h"
#include "app/widgets/skein-params.h"
#include "elevation/skein-coverage.h"
#include "formats/document/skein-document.h"
#include "formats/import/skein-import.h"
#include "formats/io/skein-file.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWorkspace *workspace;
  SkeinScenario *scenario;
  GFile *file;
  gboolean is_unsafe;
} JsonTask;

typedef struct
{
  SkeinWorkspace *workspace;
  GFile *file;
  GBytes *bytes;
} Template;

struct _SkeinExporter
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  SkeinFiles *files;
  SkeinPlanRunner *planner;
  GtkWindow *parent_window; /* weak */
  GSignalGroup *workspace_signals;
  GSimpleActionGroup *actions;

  gboolean is_judged; /* whether the scenario is still the one that the user was asked about */
  SkeinExportFormat format; /* the last one chosen */
  GtkWindow *dialog;        /* weak */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_FILES,
  PROP_PLANNER,
  PROP_PARENT_WINDOW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinExporter, skein_exporter, G_TYPE_OBJECT)

static gpointer
write_file (SkeinJob *job, gpointer data, GError **error)
{
  JsonTask *task = data;

  skein_document_save (task->scenario, task->file, skein_job_get_cancellable (job), error);
  return NULL;
}

static void
on_written (gpointer unused, const GError *error, gpointer data)
{
  JsonTask *task = data;
  g_autofree char *name = skein_file_dup_display_name (task->file);
  g_autofree char *text = NULL;

  if (task->is_unsafe)
    text = g_strdup_printf (_ ("Exported an unsafe plan to “%s”"), name);
  else if (skein_coverage_judge (task->scenario) == SKEIN_COVERAGE_FULL)
    text = g_strdup_printf (_ ("Exported “%s”"), name);
  else
    text =
        g_strdup_printf (_ ("Exported “%s”; terrain is missing, so its heights are assumed"), name);

  if (error != NULL)
    skein_workspace_report_error (task->workspace, _ ("Could Not Export"), error->message);
  else
    skein_workspace_announce (task->workspace, text);
}

static void
free_task (gpointer data)
{
  JsonTask *task = data;

  skein_scenario_unref (task->scenario);
  g_object_unref (task->file);
  g_free (task);
}

/* It declares the conflicts that the check found, not those that its file claimed. An event
 * that is only being prepared is left out. */
static SkeinScenario *
dup_with_verdict (SkeinWorkspace *workspace)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  const SkeinVerdict *verdict = skein_workspace_get_verdict (workspace);

  g_clear_pointer (&scenario->what_if, skein_event_free);
  if (verdict == NULL)
    return scenario;
  g_ptr_array_set_size (scenario->conflicts, 0);
  for (guint k = 0; k < verdict->conflicts->len; k++)
    g_ptr_array_add (scenario->conflicts, skein_conflict_ref (verdict->conflicts->pdata[k]));
  return scenario;
}

static void
on_chosen (GListModel *files, gpointer data)
{
  static const SkeinJobFuncs funcs = { write_file, on_written, NULL, free_task, .writes = TRUE };
  SkeinExporter *self = data;
  JsonTask task;

  if (!self->is_judged)
    {
      skein_exchange_tell_overtaken (self->workspace);
      return;
    }
  task = (JsonTask){ self->workspace, dup_with_verdict (self->workspace),
                     g_list_model_get_item (files, 0),
                     skein_workspace_get_plan_state (self->workspace) == SKEIN_PLAN_UNSAFE };
  skein_exchange_write (self->workspace, task.file, &funcs, g_memdup2 (&task, sizeof task));
}

static void
on_response (SkeinExporter *self, const char *response)
{
  if (g_str_equal (response, "export"))
    /* Translators: the name of an exported file. */
    skein_files_choose_target (self->files, _ ("Export as JSON"), _ ("%s plan.json"), on_chosen,
                               self);
  else if (g_str_equal (response, "plan"))
    skein_plan_runner_plan (self->planner);
}

static void
ask (SkeinExporter *self, gboolean is_outdated)
{
  const char *response = is_outdated ? "plan" : "export";
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      self->parent_window,
      is_outdated ? _ ("The Plan Is Out of Date") : _ ("Export a Plan With Problems?"),
      skein_plan_status_get_advice (self->workspace)));

  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), response,
                                    is_outdated ? _ ("_Plan Again") : _ ("_Export Anyway"), NULL);
  adw_message_dialog_set_response_appearance (
      dialog, response, is_outdated ? ADW_RESPONSE_SUGGESTED : ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_response), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
activate_export_json (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinExporter *self = data;
  SkeinPlanState state = skein_workspace_get_plan_state (self->workspace);

  self->is_judged = state != SKEIN_PLAN_CHECKING && state != SKEIN_PLAN_OUTDATED;
  if (state == SKEIN_PLAN_CHECKING)
    skein_workspace_announce (self->workspace,
                              _ ("The plan is still being checked; export it in a moment"));
  else if (state == SKEIN_PLAN_NONE || state == SKEIN_PLAN_SAFE)
    on_response (self, "export");
  else
    ask (self, state == SKEIN_PLAN_OUTDATED);
}

/* Terrain or a new plan can arrive while a dialog is open. */
static void
on_changed (SkeinExporter *self)
{
  self->is_judged = FALSE;
}

static gpointer
write_template (SkeinJob *job, gpointer data, GError **error)
{
  Template *template = data;

  return skein_file_write (template->file, template->bytes, skein_job_get_cancellable (job), error)
             ? data
             : NULL;
}

static void
on_template_written (gpointer result, const GError *error, gpointer data)
{
  Template *template = data;

  if (error != NULL)
    skein_workspace_report_error (template->workspace, _ ("Could Not Save the Template"),
                                  error->message);
  else
    skein_workspace_announce (template->workspace,
                              _ ("Template saved; fill it in, then import it"));
}

static void
free_template (gpointer data)
{
  Template *template = data;

  g_object_unref (template->file);
  g_bytes_unref (template->bytes);
  g_free (template);
}

static void
on_template_chosen (GListModel *files, gpointer workspace)
{
  static const SkeinJobFuncs funcs = { write_template, on_template_written, NULL, free_template,
                                       .writes = TRUE };

  Template template = { workspace, g_list_model_get_item (files, 0),
                        skein_import_new_template (skein_workspace_get_scenario (workspace)) };

  skein_exchange_write (workspace, template.file, &funcs, g_memdup2 (&template, sizeof template));
}

static void
activate_template (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinExporter *self = data;

  /* Translators: a file's name. */
  gtk_file_chooser_set_current_name (
      skein_choose_file (self->parent_window, _ ("Save a Template for Operations"),
                         GTK_FILE_CHOOSER_ACTION_SAVE, on_template_chosen, self->workspace),
      _ ("operations.csv"));
}

static void
on_format_chosen (SkeinExporter *self, GParamSpec *pspec, GObject *dialog)
{
  g_object_get (dialog, "chosen-format", &self->format, NULL);
}

static void
activate_export (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SkeinExporter *self = data;

  if (self->dialog != NULL && gtk_widget_get_visible (GTK_WIDGET (self->dialog)))
    return;
  g_set_weak_pointer (&self->dialog,
                      skein_export_dialog_new (self->workspace, self->files, self->planner,
                                               self->parent_window, self->format));
  g_signal_connect_object (self->dialog, "notify::chosen-format", G_CALLBACK (on_format_chosen),
                           self, G_CONNECT_SWAPPED);
  gtk_window_present (self->dialog);
}

static const GActionEntry action_entries[] = {
  { "export", activate_export },
  { "export-json", activate_export_json },
  { "save-template", activate_template },
};

static void
skein_exporter_constructed (GObject *object)
{
  SkeinExporter *self = SKEIN_EXPORTER (object);

  G_OBJECT_CLASS (skein_exporter_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (on_changed),
                                  self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_exporter_dispose (GObject *object)
{
  SkeinExporter *self = SKEIN_EXPORTER (object);

  if (self->dialog != NULL)
    gtk_window_destroy (self->dialog);
  g_clear_weak_pointer (&self->dialog);
  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->files);
  g_clear_object (&self->planner);
  g_clear_weak_pointer (&self->parent_window);

  G_OBJECT_CLASS (skein_exporter_parent_class)->dispose (object);
}

static void
skein_exporter_finalize (GObject *object)
{
  SkeinExporter *self = SKEIN_EXPORTER (object);

  g_object_unref (self->actions);

  G_OBJECT_CLASS (skein_exporter_parent_class)->finalize (object);
}

static void
skein_exporter_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinExporter *self = SKEIN_EXPORTER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_FILES:
      self->files = g_value_dup_object (value);
      break;
    case PROP_PLANNER:
      self->planner = g_value_dup_object (value);
      break;
    case PROP_PARENT_WINDOW:
      g_set_weak_pointer (&self->parent_window, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_exporter_class_init (SkeinExporterClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = skein_exporter_constructed;
  object_class->dispose = skein_exporter_dispose;
  object_class->finalize = skein_exporter_finalize;
  object_class->set_property = skein_exporter_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_FILES] =
      g_param_spec_object ("files", NULL, NULL, SKEIN_TYPE_FILES, SKEIN_PARAM_GIVEN);
  properties[PROP_PLANNER] =
      g_param_spec_object ("planner", NULL, NULL, SKEIN_TYPE_PLAN_RUNNER, SKEIN_PARAM_GIVEN);
  properties[PROP_PARENT_WINDOW] =
      g_param_spec_object ("parent-window", NULL, NULL, GTK_TYPE_WINDOW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_exporter_init (SkeinExporter *self)
{
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_exporter_get_actions (SkeinExporter *self)
{
  g_return_val_if_fail (SKEIN_IS_EXPORTER (self), NULL);

  return G_ACTION_MAP (self->actions);
}
