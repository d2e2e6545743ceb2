/* The Export window. The export is prepared while the user chooses, so that everything that is
 * wrong with these very flights in this very format shows before a file is named. */

#include "config.h"

#include "app/exchange/skein-export-dialog.h"

#include "app/exchange/skein-exchange.h"
#include "app/settings/skein-units.h"
#include "app/widgets/skein-params.h"
#include "app/widgets/skein-widgets.h"
#include "formats/export/skein-wording.h"

#include <glib/gi18n-lib.h>

#define JOB "export"

typedef struct
{
  SkeinExportDialog *dialog; /* for preparing only: writing outlasts it */
  SkeinWorkspace *workspace;
  SkeinScenario *scenario;
  SkeinExportOptions options;
  SkeinExport *export;
  GFile *target;
  guint n_shown; /* of the warnings */
} ExportTask;

struct _SkeinExportDialog
{
  AdwWindow parent_instance;

  SkeinWorkspace *workspace;
  SkeinFiles *files;
  SkeinPlanRunner *planner;
  GSignalGroup *workspace_signals;

  /* From the template. */
  GtkWidget *format;
  GtkWidget *flights;
  GtkWidget *autopilot;
  GtkWidget *epoch;
  GtkWidget *country;
  GtkWidget *notices;
  GtkWidget *export;
  GtkWidget *plan;

  guint chosen_format;
  gboolean is_open;      /* from when its choices are listed until it closes */
  GStrv selected;        /* the ids of the operations that were selected when it opened */
  SkeinExport *prepared; /* NULL unless it is of the current scenario and choices */
  gboolean is_confirmed; /* the user has seen its warnings */
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_FILES,
  PROP_PLANNER,
  PROP_CHOSEN_FORMAT,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinExportDialog, skein_export_dialog, ADW_TYPE_WINDOW)

static void
set_chosen_format (SkeinExportDialog *self, guint chosen_format)
{
  if (self->chosen_format == chosen_format)
    return;
  self->chosen_format = chosen_format;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_CHOSEN_FORMAT]);
}

static void
free_task (gpointer data)
{
  ExportTask *task = data;

  g_clear_pointer (&task->scenario, skein_scenario_unref);
  g_strfreev ((char **)task->options.operations);
  g_free ((char *)task->options.epoch);
  g_free ((char *)task->options.country);
  g_clear_pointer (&task->export, skein_export_free);
  g_clear_object (&task->target);
  g_free (task);
}

static gpointer
prepare (SkeinJob *job, gpointer data, GError **error)
{
  ExportTask *task = data;

  task->export =
      skein_export_prepare (task->scenario, &task->options, skein_job_get_cancellable (job), error);
  return task->export;
}

static void
update_button (SkeinExportDialog *self)
{
  const SkeinExport *export = self->prepared;
  gboolean is_unsafe = export != NULL && export->n_conflicts + export->n_faults > 0;
  GtkWidget *button = self->export;

  gtk_widget_set_sensitive (button, export != NULL);
  gtk_button_set_label (GTK_BUTTON (button), is_unsafe ? _ ("_Export Anyway…") : _ ("_Export…"));
  skein_set_css_class (button, "destructive-action", is_unsafe);
  skein_set_css_class (button, "suggested-action", !is_unsafe);
  /* Enter must not wave an unsafe plan through. */
  gtk_window_set_default_widget (GTK_WINDOW (self), is_unsafe ? NULL : button);
}

static void
show_notice (SkeinExportDialog *self, const char *icon, const char *style, const char *text)
{
  skein_exchange_clear_list (GTK_LIST_BOX (self->notices));
  skein_exchange_add_notice (GTK_LIST_BOX (self->notices), icon, style, text);
}

/* What the files keep, and what comes with them. */
static void
add_remarks (SkeinExportDialog *self, const SkeinScenario *plan, const SkeinExport *export)
{
  GtkListBox *notices = GTK_LIST_BOX (self->notices);
  SkeinMargins margins = skein_margins_of_plan (plan);
  gboolean is_missions = skein_export_is_folder (export->format);
  guint n = export->n_rest_missions;
  g_autofree char *kept = skein_wording_margins (&margins, skein_show_length);
  g_autofree char *sheet = g_strdup_printf (
      _ ("The folder also gets “%s”, which says when to start each mission and what the plan assumes."),
      SKEIN_MISSION_SHEET_NAME);
  g_autofree char *rests = g_strdup_printf (
      g_dngettext (
          GETTEXT_PACKAGE,
          "%u drone was rerouted in the air. It also gets just the rest of its flight, in a file with “~rest” in its name.",
          "%u drones were rerouted in the air. Each also gets just the rest of its flight, in a file with “~rest” in its name.",
          n),
      n);

  /* Missions have a warning of their own for spheres. */
  if (kept != NULL && export->n_flights > 0 && !(is_missions && margins.n_spheres > 0))
    skein_exchange_add_notice (notices, "dialog-information-symbolic", "dim-label", kept);
  if (is_missions)
    skein_exchange_add_notice (notices, "dialog-information-symbolic", "dim-label", sheet);
  if (n > 0)
    skein_exchange_add_notice (notices, "dialog-information-symbolic", "dim-label", rests);
}

static void
on_prepared (gpointer result, const GError *error, gpointer data)
{
  ExportTask *task = data;
  SkeinExportDialog *self = task->dialog;
  const SkeinExport *export = task->export;
  GtkListBox *notices = GTK_LIST_BOX (self->notices);
  g_autofree char *verdict = NULL;
  guint n_grave, n;

  self->prepared = g_steal_pointer (&task->export);

  update_button (self);
  if (error != NULL)
    {
      show_notice (self, "dialog-error-symbolic", "error", error->message);
      return;
    }
  skein_exchange_clear_list (notices);
  /* The warnings begin with one for any conflicts, and one for any faults. */
  n_grave = MIN (export->n_conflicts, 1) + MIN (export->n_faults, 1);
  n = export->n_flights - export->n_rejected;
  verdict =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u flight was checked, and has no conflicts.",
                                    "%u flights were checked, and have no conflicts.", n),
                       n);
  if (n > 0 && n_grave == 0)
    skein_exchange_add_notice (notices, "skein-check-symbolic", "success", verdict);
  for (guint k = 0; k < export->warnings->len; k++)
    skein_exchange_add_notice (notices,
                               k < n_grave ? "dialog-error-symbolic" : "dialog-warning-symbolic",
                               k < n_grave ? "error" : "warning", export->warnings->pdata[k]);
  add_remarks (self, task->scenario, export);
}

/* Whether a mission in @format would be for a flight that was planned for no such autopilot. */
static gboolean
needs_autopilot (SkeinExportFormat format, const SkeinScenario *scenario)
{
  if (format != SKEIN_EXPORT_QGC_PLAN && format != SKEIN_EXPORT_WPL)
    return FALSE;

  for (guint k = 0; k < scenario->operations->len; k++)
    {
      const SkeinAircraft *type =
          skein_scenario_get_performance (scenario, scenario->operations->pdata[k]).type;

      if (type == NULL
          || (type->autopilot != SKEIN_AUTOPILOT_ARDUPILOT
              && type->autopilot != SKEIN_AUTOPILOT_PX4))
        return TRUE;
    }
  return FALSE;
}

static void
update (SkeinExportDialog *self)
{
  static const SkeinJobFuncs funcs = { prepare, on_prepared, NULL, free_task };
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);
  gboolean zones_only, needs_epoch, lacks_plan;
  ExportTask task = { self, self->workspace };

  if (!self->is_open)
    return;
  set_chosen_format (self, adw_combo_row_get_selected (ADW_COMBO_ROW (self->format)));
  task.options.format = self->chosen_format;
  zones_only = self->chosen_format == SKEIN_EXPORT_ED318;
  needs_epoch = skein_export_needs_epoch (self->chosen_format, scenario);
  lacks_plan = !zones_only
               && (scenario->flights->len > 0 ? scenario->plan_outdated
                                              : skein_export_needs_plan (self->chosen_format));
  self->is_confirmed = FALSE;
  adw_action_row_set_subtitle (ADW_ACTION_ROW (self->format),
                               skein_export_get_purpose (self->chosen_format));
  gtk_widget_set_visible (self->flights, !zones_only && scenario->flights->len > 0);
  gtk_widget_set_visible (self->autopilot, needs_autopilot (self->chosen_format, scenario));
  gtk_widget_set_visible (self->epoch, needs_epoch);
  gtk_widget_set_visible (self->country, zones_only);
  gtk_widget_set_visible (self->plan, lacks_plan && scenario->operations->len > 0);
  g_clear_pointer (&self->prepared, skein_export_free);
  update_button (self);
  if (needs_epoch)
    task.options.epoch = skein_exchange_read_epoch (GTK_EDITABLE (self->epoch), scenario);
  if (needs_epoch && task.options.epoch == NULL && !lacks_plan)
    {
      skein_workspace_cancel_job (self->workspace, JOB);
      show_notice (
          self, "dialog-question-symbolic", "warning",
          _ ("This format needs real times, but the scenario has no date. Enter when its second 0 is; that is local time unless you add an offset such as +09:00."));
      return;
    }
  task.scenario = skein_scenario_ref (scenario);
  if (adw_combo_row_get_selected (ADW_COMBO_ROW (self->autopilot)) == 1)
    task.options.autopilot = SKEIN_AUTOPILOT_PX4;
  task.options.country =
      zones_only ? skein_exchange_read_text (GTK_EDITABLE (self->country)) : NULL;
  if (!zones_only && adw_combo_row_get_selected (ADW_COMBO_ROW (self->flights)) == 1)
    task.options.operations = (const char *const *)g_strdupv (self->selected);
  show_notice (self, "content-loading-symbolic", "dim-label", _ ("Checking…"));
  skein_workspace_run (self->workspace, JOB, NULL, &funcs, g_memdup2 (&task, sizeof task));
}

static gpointer
write_files (SkeinJob *job, gpointer data, GError **error)
{
  ExportTask *task = data;

  return skein_export_write (task->export, task->target, skein_job_get_cancellable (job), error)
             ? task
             : NULL;
}

static void
on_written (gpointer result, const GError *error, gpointer data)
{
  ExportTask *task = data;
  const SkeinExport *export = task->export;
  g_autofree char *name = skein_file_dup_display_name (task->target);
  g_autofree char *text = g_strdup_printf (export->n_conflicts + export->n_faults > 0
                                               ? _ ("Exported an unsafe plan to “%s”")
                                               : _ ("Exported to “%s”"),
                                           name);

  if (error != NULL)
    skein_workspace_report_error (task->workspace, _ ("Could Not Export"), error->message);
  else if (export->warnings->len > task->n_shown)
    skein_workspace_report_error (task->workspace, text, export->warnings->pdata[task->n_shown]);
  else
    skein_workspace_announce (task->workspace, text);
}

static void
on_target_chosen (GListModel *files, gpointer data)
{
  static const SkeinJobFuncs funcs = { write_files, on_written, NULL, free_task, .writes = TRUE };
  SkeinExportDialog *self = data;
  ExportTask task = { self, self->workspace };

  if (!self->is_open)
    return;
  if (self->prepared != NULL && self->is_confirmed)
    {
      task.target = g_list_model_get_item (files, 0);
      task.n_shown = self->prepared->warnings->len;
      task.export = g_steal_pointer (&self->prepared);
    }
  gtk_window_destroy (GTK_WINDOW (self));
  if (task.export == NULL)
    skein_exchange_tell_overtaken (task.workspace);
  else
    skein_exchange_write (task.workspace, task.target, &funcs, g_memdup2 (&task, sizeof task));
}

static void
on_export (SkeinExportDialog *self)
{
  gboolean is_folder = skein_export_is_folder (self->chosen_format);
  GtkFileChooser *chooser = skein_choose_file (
      GTK_WINDOW (self), is_folder ? _ ("Choose a Folder for the Missions") : _ ("Export"),
      is_folder ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER : GTK_FILE_CHOOSER_ACTION_SAVE,
      on_target_chosen, self);
  const char *suffix = skein_export_get_suffix (self->chosen_format);
  g_autofree char *stem = skein_files_dup_stem (self->files);
  /* Plain .json would be the document's own name. */
  g_autofree char *name =
      g_str_equal (suffix, "json")
          ? g_strdup_printf ("%s.%s.json", stem, skein_export_get_name (self->chosen_format))
          : g_strdup_printf ("%s.%s", stem, suffix);

  self->is_confirmed = TRUE;
  if (!is_folder)
    gtk_file_chooser_set_current_name (chooser, name);
}

static void
on_plan (SkeinExportDialog *self)
{
  /* The button is about to go, and the keyboard must not go with it. */
  gtk_widget_grab_focus (self->format);
  skein_plan_runner_plan (self->planner);
}

static void
on_jobs_changed (SkeinExportDialog *self)
{
  gboolean is_planning = skein_workspace_get_job (self->workspace, SKEIN_JOB_PLAN) != NULL;

  if (self->is_open)
    g_object_set (self->plan, "sensitive", !is_planning, "label",
                  is_planning ? _ ("Planning…") : _ ("_Plan Now"), NULL);
}

static void
on_closed (SkeinExportDialog *self)
{
  self->is_open = FALSE;
  skein_workspace_cancel_job (self->workspace, JOB);
}

static void
list_choices (SkeinExportDialog *self)
{
  const GPtrArray *selection = skein_workspace_get_selection (self->workspace);
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_autoptr (GtkStringList) formats = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) flights =
      gtk_string_list_new ((const char *[]){ C_ ("flights", "All"), NULL });
  guint n;

  for (guint k = 0; k < SKEIN_N_EXPORT_FORMATS; k++)
    gtk_string_list_append (formats, skein_export_get_title (k));
  for (guint k = 0; k < selection->len; k++)
    if (((SkeinItem *)selection->pdata[k])->kind == SKEIN_ITEM_OPERATION)
      g_strv_builder_add (ids, ((SkeinItem *)selection->pdata[k])->id);
  self->selected = g_strv_builder_end (ids);
  n = g_strv_length (self->selected);
  if (n > 0)
    gtk_string_list_take (
        flights,
        g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u Selected", "%u Selected", n), n));
  else
    adw_action_row_set_subtitle (ADW_ACTION_ROW (self->flights),
                                 _ ("Select operations first to export only some"));
  adw_combo_row_set_model (ADW_COMBO_ROW (self->format), G_LIST_MODEL (formats));
  adw_combo_row_set_selected (ADW_COMBO_ROW (self->format), self->chosen_format);
  adw_combo_row_set_model (ADW_COMBO_ROW (self->flights), G_LIST_MODEL (flights));
}

GtkWindow *
skein_export_dialog_new (SkeinWorkspace *workspace,
                         SkeinFiles *files,
                         SkeinPlanRunner *planner,
                         GtkWindow *parent,
                         SkeinExportFormat format)
{
  g_return_val_if_fail (SKEIN_IS_WORKSPACE (workspace), NULL);
  g_return_val_if_fail (SKEIN_IS_FILES (files), NULL);
  g_return_val_if_fail (SKEIN_IS_PLAN_RUNNER (planner), NULL);
  g_return_val_if_fail (GTK_IS_WINDOW (parent), NULL);

  SkeinExportDialog *self = g_object_new (SKEIN_TYPE_EXPORT_DIALOG, "workspace", workspace, "files",
                                          files, "planner", planner, "transient-for", parent, NULL);

  self->chosen_format = format;
  list_choices (self);
  self->is_open = TRUE;
  update (self);
  skein_name_controls (GTK_WIDGET (self));
  gtk_widget_grab_focus (self->format);
  return GTK_WINDOW (self);
}

static void
skein_export_dialog_constructed (GObject *object)
{
  SkeinExportDialog *self = SKEIN_EXPORT_DIALOG (object);

  G_OBJECT_CLASS (skein_export_dialog_parent_class)->constructed (object);

  self->workspace_signals = g_signal_group_new (SKEIN_TYPE_WORKSPACE);
  g_signal_group_connect_swapped (self->workspace_signals, "changed", G_CALLBACK (update), self);
  g_signal_group_connect_swapped (self->workspace_signals, "jobs-changed",
                                  G_CALLBACK (on_jobs_changed), self);
  g_signal_group_set_target (self->workspace_signals, self->workspace);
}

static void
skein_export_dialog_dispose (GObject *object)
{
  SkeinExportDialog *self = SKEIN_EXPORT_DIALOG (object);

  g_clear_object (&self->workspace_signals);
  g_clear_object (&self->workspace);
  g_clear_object (&self->files);
  g_clear_object (&self->planner);

  G_OBJECT_CLASS (skein_export_dialog_parent_class)->dispose (object);
}

static void
skein_export_dialog_finalize (GObject *object)
{
  SkeinExportDialog *self = SKEIN_EXPORT_DIALOG (object);

  g_strfreev (self->selected);
  g_clear_pointer (&self->prepared, skein_export_free);

  G_OBJECT_CLASS (skein_export_dialog_parent_class)->finalize (object);
}

static void
skein_export_dialog_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  SkeinExportDialog *self = SKEIN_EXPORT_DIALOG (object);

  switch (id)
    {
    case PROP_CHOSEN_FORMAT:
      g_value_set_uint (value, self->chosen_format);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_export_dialog_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinExportDialog *self = SKEIN_EXPORT_DIALOG (object);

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
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_export_dialog_class_init (SkeinExportDialogClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->constructed = skein_export_dialog_constructed;
  object_class->dispose = skein_export_dialog_dispose;
  object_class->finalize = skein_export_dialog_finalize;
  object_class->get_property = skein_export_dialog_get_property;
  object_class->set_property = skein_export_dialog_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_FILES] =
      g_param_spec_object ("files", NULL, NULL, SKEIN_TYPE_FILES, SKEIN_PARAM_GIVEN);
  properties[PROP_PLANNER] =
      g_param_spec_object ("planner", NULL, NULL, SKEIN_TYPE_PLAN_RUNNER, SKEIN_PARAM_GIVEN);
  properties[PROP_CHOSEN_FORMAT] =
      g_param_spec_uint ("chosen-format", NULL, NULL, 0, G_MAXUINT, 0, SKEIN_PARAM_STATE);
  g_object_class_install_properties (object_class, N_PROPS, properties);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               "/org/skein/Skein/skein-export-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, format);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, flights);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, epoch);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, autopilot);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, country);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, notices);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, export);
  gtk_widget_class_bind_template_child (widget_class, SkeinExportDialog, plan);
  gtk_widget_class_bind_template_callback (widget_class, on_closed);
  gtk_widget_class_bind_template_callback (widget_class, on_export);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, on_plan);
}

static void
skein_export_dialog_init (SkeinExportDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
