/* Export as JSON. A plan that is out of date is refused, and one that is not safe or not complete
 * needs the user's word. */

#include "config.h"

#include "app/exchange/skein-exchange-private.h"

#include "app/document/skein-files.h"
#include "app/skein-plan-status.h"
#include "elevation/skein-coverage.h"
#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  gboolean is_judged; /* whether the scenario is still the one that the user was asked about */
} Exporter;

typedef struct
{
  SkeinWindow *window;
  SkeinScenario *scenario;
  GFile *file;
  gboolean is_unsafe;
} Order;

static gpointer
write_file (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;

  skein_document_save (order->scenario, order->file, skein_job_get_cancellable (job), error);
  return NULL;
}

static void
on_written (gpointer unused, const GError *error, gpointer data)
{
  Order *order = data;
  g_autofree char *name = skein_file_dup_display_name (order->file);
  g_autofree char *text =
      g_strdup_printf (order->is_unsafe ? _ ("Exported an unsafe plan to “%s”")
                       : skein_coverage_judge (order->scenario) == SKEIN_COVERAGE_FULL
                           ? _ ("Exported “%s”")
                           : _ ("Exported “%s”; terrain is missing, so its heights are assumed"),
                       name);

  if (error != NULL)
    skein_window_show_error (order->window, _ ("Could Not Export"), error->message);
  else
    skein_window_toast (order->window, text);
}

static void
free_order (gpointer data)
{
  Order *order = data;

  skein_scenario_unref (order->scenario);
  g_object_unref (order->file);
  g_free (order);
}

/* It declares the conflicts that the check found, not those that its file claimed. */
static SkeinScenario *
dup_with_verdict (SkeinWorkspace *workspace)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (workspace));
  const SkeinVerdict *verdict = skein_workspace_get_verdict (workspace);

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
  static const SkeinJobFuncs funcs = { write_file, on_written, NULL, free_order, .writes = TRUE };
  Exporter *self = data;
  Order order;

  if (!self->is_judged)
    {
      skein_exchange_tell_overtaken (self->window);
      return;
    }
  order =
      (Order){ self->window, dup_with_verdict (self->workspace), g_list_model_get_item (files, 0),
               skein_workspace_get_plan_state (self->workspace) == SKEIN_PLAN_UNSAFE };
  skein_exchange_write (self->window, order.file, &funcs, g_memdup2 (&order, sizeof order));
}

static void
on_response (Exporter *self, const char *response)
{
  if (g_str_equal (response, "export"))
    /* Translators: the name of an exported file. */
    skein_files_choose_target (self->window, _ ("Export as JSON"), _ ("%s plan.json"), on_chosen,
                               self);
  else if (g_str_equal (response, "plan"))
    gtk_widget_activate_action (GTK_WIDGET (self->window), "win.plan", NULL);
}

static void
ask (Exporter *self, gboolean is_outdated)
{
  const char *response = is_outdated ? "plan" : "export";
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      GTK_WINDOW (self->window),
      is_outdated ? _ ("The Plan Is Out of Date") : _ ("Export a Plan With Problems?"),
      skein_plan_status_get_advice (self->workspace)));

  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), response,
                                    is_outdated ? _ ("_Plan Again") : _ ("_Export Anyway"), NULL);
  adw_message_dialog_set_response_appearance (
      dialog, response, is_outdated ? ADW_RESPONSE_SUGGESTED : ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_response), self);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
run_export (gpointer data)
{
  Exporter *self = data;
  SkeinPlanState state = skein_workspace_get_plan_state (self->workspace);

  self->is_judged = state != SKEIN_PLAN_CHECKING && state != SKEIN_PLAN_OUTDATED;
  if (state == SKEIN_PLAN_CHECKING)
    skein_window_toast (self->window, _ ("The plan is still being checked; export it in a moment"));
  else if (state == SKEIN_PLAN_NONE || state == SKEIN_PLAN_SAFE)
    on_response (self, "export");
  else
    ask (self, state == SKEIN_PLAN_OUTDATED);
}

/* Terrain or a new plan can arrive while a dialog is open. */
static void
on_changed (Exporter *self)
{
  self->is_judged = FALSE;
}

void
skein_export_json_attach (SkeinWindow *window)
{
  static const SkeinCommand command = { "export-json", run_export, N_ ("Export as _JSON…"),
                                        SKEIN_MENU_EXPORT, "<Control>j" };
  Exporter *self = g_new (Exporter, 1);

  *self = (Exporter){ window, skein_window_get_workspace (window) };
  skein_window_keep (window, "export-json", self, g_free);
  skein_window_add_commands (window, _ ("Files"), &command, 1, self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
}
