/* Has a worker check the plan and write the briefing, as for an export, and then opens the print
 * dialog. A plan with problems is printed too: the briefing names them first. */

#include "config.h"

#include "app/exchange/skein-printer.h"

#include "app/document/skein-files.h"
#include "app/document/skein-workspace.h"
#include "app/exchange/skein-printout.h"
#include "app/widgets/skein-actions.h"
#include "app/widgets/skein-params.h"
#include "formats/export/skein-export.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinPrinter *printer;
  SkeinScenario *scenario;
} PrintTask;

struct _SkeinPrinter
{
  GObject parent_instance;

  SkeinWorkspace *workspace;
  SkeinFiles *files;
  GtkWindow *parent_window; /* weak */
  GSimpleActionGroup *actions;
};

enum
{
  PROP_0,
  PROP_WORKSPACE,
  PROP_FILES,
  PROP_PARENT_WINDOW,
  N_PROPS
};

static GParamSpec *properties[N_PROPS];

G_DEFINE_FINAL_TYPE (SkeinPrinter, skein_printer, G_TYPE_OBJECT)

static gpointer
prepare (SkeinJob *job, gpointer data, GError **error)
{
  SkeinExportOptions options = { .format = SKEIN_EXPORT_REPORT };

  return skein_export_prepare (((PrintTask *)data)->scenario, &options,
                               skein_job_get_cancellable (job), error);
}

static void
on_printed (SkeinPrinter *self, GtkPrintOperationResult result, GtkPrintOperation *operation)
{
  g_autoptr (GError) error = NULL;

  if (result != GTK_PRINT_OPERATION_RESULT_ERROR)
    return;
  gtk_print_operation_get_error (operation, &error);
  skein_workspace_report_error (self->workspace, _ ("Could Not Print"),
                                error != NULL ? error->message : "");
}

static void
on_prepared (gpointer export, const GError *failure, gpointer data)
{
  SkeinPrinter *self = ((PrintTask *)data)->printer;
  g_autofree char *name = skein_files_dup_stem (self->files);
  g_autoptr (GtkPrintOperation) operation = NULL;
  g_autoptr (GError) error = NULL;

  if (export != NULL)
    operation = skein_printout_new (skein_export_get_bytes (export), name, &error);
  if (operation == NULL)
    {
      skein_workspace_report_error (self->workspace, _ ("Could Not Print"),
                                    export != NULL ? error->message : failure->message);
      return;
    }
  g_signal_connect_object (operation, "done", G_CALLBACK (on_printed), self, G_CONNECT_SWAPPED);
  gtk_print_operation_run (operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, self->parent_window,
                           NULL);
}

static void
free_task (gpointer task)
{
  skein_scenario_unref (((PrintTask *)task)->scenario);
  g_free (task);
}

static void
activate_print (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  static const SkeinJobFuncs funcs = { prepare, on_prepared, (GDestroyNotify)skein_export_free,
                                       free_task };
  SkeinPrinter *self = data;
  PrintTask task = { self, skein_scenario_ref (skein_workspace_get_scenario (self->workspace)) };

  skein_workspace_run (self->workspace, "print", _ ("Preparing the Briefing"), &funcs,
                       g_memdup2 (&task, sizeof task));
}

static const GActionEntry action_entries[] = {
  { "print", activate_print },
};

static void
skein_printer_dispose (GObject *object)
{
  SkeinPrinter *self = SKEIN_PRINTER (object);

  g_clear_object (&self->workspace);
  g_clear_object (&self->files);
  g_clear_weak_pointer (&self->parent_window);
  G_OBJECT_CLASS (skein_printer_parent_class)->dispose (object);
}

static void
skein_printer_finalize (GObject *object)
{
  SkeinPrinter *self = SKEIN_PRINTER (object);

  g_object_unref (self->actions);
  G_OBJECT_CLASS (skein_printer_parent_class)->finalize (object);
}

static void
skein_printer_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SkeinPrinter *self = SKEIN_PRINTER (object);

  switch (id)
    {
    case PROP_WORKSPACE:
      self->workspace = g_value_dup_object (value);
      break;
    case PROP_FILES:
      self->files = g_value_dup_object (value);
      break;
    case PROP_PARENT_WINDOW:
      g_set_weak_pointer (&self->parent_window, g_value_get_object (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
skein_printer_class_init (SkeinPrinterClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->dispose = skein_printer_dispose;
  object_class->finalize = skein_printer_finalize;
  object_class->set_property = skein_printer_set_property;

  properties[PROP_WORKSPACE] =
      g_param_spec_object ("workspace", NULL, NULL, SKEIN_TYPE_WORKSPACE, SKEIN_PARAM_GIVEN);
  properties[PROP_FILES] =
      g_param_spec_object ("files", NULL, NULL, SKEIN_TYPE_FILES, SKEIN_PARAM_GIVEN);
  properties[PROP_PARENT_WINDOW] =
      g_param_spec_object ("parent-window", NULL, NULL, GTK_TYPE_WINDOW, SKEIN_PARAM_GIVEN);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
skein_printer_init (SkeinPrinter *self)
{
  self->actions = skein_actions_new (action_entries, G_N_ELEMENTS (action_entries), self);
}

GActionMap *
skein_printer_get_actions (SkeinPrinter *self)
{
  g_return_val_if_fail (SKEIN_IS_PRINTER (self), NULL);

  return G_ACTION_MAP (self->actions);
}
