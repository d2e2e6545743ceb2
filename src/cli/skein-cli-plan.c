/* skein-cli plan: plans a scenario, saves the plan, and sums it up. */

#include "config.h"

#include "cli/skein-cli.h"

#include "formats/document/skein-document.h"

#include <glib/gi18n-lib.h>

static void
report (const SkeinScenario *plan,
        const SkeinPlanSummary *summary,
        const SkeinSolverOptions *options,
        gboolean as_json)
{
  if (as_json)
    {
      SkeinJsonWriter *writer = skein_cli_begin_summary (summary);

      skein_cli_put_search (writer, summary, options);
      skein_cli_put_plan (writer, plan);
      skein_cli_print_json (writer);
      return;
    }
  skein_cli_print_problems (plan, plan->conflicts, SKEIN_CLI_FEW);
  skein_cli_print_margins (plan);
  skein_cli_print_summary (summary, options);
}

SkeinExit
skein_cli_plan (int argc, char **argv, GError **error)
{
  g_autofree char *output_name = NULL;
  gboolean as_json = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output_name,
      N_ ("Where to write the planned document"), N_ ("OUT") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Print the summary as JSON") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("FILE -o OUT"), _ ("Finds conflict-free flights for all the operations in a document."),
      entries);
  GCancellable *cancellable = skein_cli_get_cancellable ();
  g_autoptr (GFile) input = NULL, output = NULL;
  g_autoptr (SkeinScenario) scenario = NULL, plan = NULL;
  SkeinSolverOptions options = { 0 };
  SkeinPlanSummary summary;

  skein_cli_add_solver_options (context, &options);
  if (!skein_cli_parse (context, argc, argv, &input, error))
    return SKEIN_EXIT_FAILED;
  output = skein_cli_output (output_name, error);
  scenario = output != NULL ? skein_document_load (input, cancellable, error) : NULL;
  if (scenario == NULL)
    return SKEIN_EXIT_FAILED;
  plan = skein_plan (scenario, &options, &summary, cancellable, error);
  if (plan == NULL)
    return skein_cli_fail_in (input, error);
  if (!skein_cli_save (plan, output, error))
    return SKEIN_EXIT_FAILED;
  if (scenario->events->len > 0)
    skein_cli_warn (_ ("All flights were planned afresh, so the record of events was dropped."));
  report (plan, &summary, &options, as_json);
  return skein_cli_judge (&summary);
}
