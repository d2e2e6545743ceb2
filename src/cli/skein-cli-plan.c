/* skein-cli plan: plans a document, afresh or around the flights that it has. */

#include "config.h"

#include "cli/skein-cli.h"

#include "dispatch/skein-dispatch.h"
#include "formats/document/skein-document.h"
#include "model/skein-calendar.h"
#include "model/skein-differences.h"
#include "model/skein-rota.h"

#include <glib/gi18n-lib.h>

static void
print_differences (const GArray *differences, guint n_kept)
{
  for (guint k = 0; k < MIN (differences->len, SKEIN_CLI_FEW); k++)
    {
      const SkeinDifference *difference = &g_array_index (differences, SkeinDifference, k);
      g_autofree char *phrase = skein_difference_describe (difference);

      skein_cli_say (_ ("“%s”: %s."), difference->operation, phrase);
    }
  skein_cli_say (_ ("Kept from the earlier plan: %u. Different from it: %u."), n_kept,
                 differences->len);
}

static void
put_differences (SkeinJsonWriter *writer, const GArray *differences)
{
  static const char *const kinds[] = {
    [SKEIN_DIFFERENCE_REJECTED] = "rejected", [SKEIN_DIFFERENCE_CHANGED] = "changed",
    [SKEIN_DIFFERENCE_FLOWN] = "flown",       [SKEIN_DIFFERENCE_NEW] = "new",
    [SKEIN_DIFFERENCE_REMOVED] = "removed",
  };

  skein_json_begin_array (writer, "differences", SKEIN_JSON_INLINE);
  for (guint k = 0; k < differences->len; k++)
    {
      const SkeinDifference *difference = &g_array_index (differences, SkeinDifference, k);

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "operation", difference->operation);
      skein_json_put_string (writer, "kind", kinds[difference->kind]);
      skein_json_put_string (writer, "drone", difference->drone);
      if (difference->kind == SKEIN_DIFFERENCE_CHANGED)
        {
          skein_json_put_number (writer, "takeoff_s",
                                 skein_number_round (difference->takeoff_s, 3));
          skein_json_put_number (writer, "landing_s",
                                 skein_number_round (difference->landing_s, 3));
          skein_json_put_number (writer, "added_m", skein_number_round (difference->added_m, 1));
          skein_json_put_number (writer, "aside_m", skein_number_round (difference->aside_m, 1));
        }
      skein_json_end (writer);
    }
  skein_json_end (writer);
}

static void
report (const SkeinScenario *earlier,
        const SkeinScenario *plan,
        const SkeinPlanSummary *summary,
        const SkeinSolverOptions *options,
        gboolean as_json)
{
  g_autoptr (GArray) differences =
      earlier->flights->len > 0 ? skein_differences_find (earlier, plan) : NULL;

  if (as_json)
    {
      SkeinJsonWriter *writer = skein_cli_begin_summary (summary);

      skein_cli_put_search (writer, summary, options);
      skein_cli_put_plan (writer, plan);
      skein_json_put_number (writer, "kept", summary->n_kept);
      if (differences != NULL)
        put_differences (writer, differences);
      skein_cli_print_json (writer);
      return;
    }
  if (differences != NULL)
    print_differences (differences, summary->n_kept);
  skein_cli_print_problems (plan, plan->conflicts, SKEIN_CLI_FEW);
  skein_cli_print_margins (plan);
  skein_cli_print_summary (summary, options);
}

static void
warn_of_locked_conflicts (const SkeinScenario *plan)
{
  g_autoptr (GHashTable) in_conflict = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; k < plan->conflicts->len; k++)
    {
      const SkeinConflict *conflict = plan->conflicts->pdata[k];

      g_hash_table_add (in_conflict, conflict->between[0]);
      if (conflict->kind == SKEIN_CONFLICT_SEPARATION)
        g_hash_table_add (in_conflict, conflict->between[1]);
    }
  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *flight = plan->flights->pdata[k];

      if (flight->locked && g_hash_table_contains (in_conflict, flight->operation))
        skein_cli_warn (
            _ ("The flight of “%s” is locked, so its conflict remains. Unlock it to have it planned again."),
            flight->operation);
    }
}

/* Only the record of events grounds a drone, and planning drops that. */
static void
warn_of_grounded_drones (const SkeinScenario *earlier)
{
  g_autoptr (GArray) rotas = skein_rotas_new (earlier);

  for (guint k = 0; k < rotas->len; k++)
    if (g_array_index (rotas, SkeinRota, k).grounded_by != NULL)
      skein_cli_warn (
          _ ("The drone “%s” had an emergency, but is no longer grounded. If it cannot fly, remove it and plan again."),
          g_array_index (rotas, SkeinRota, k).drone->id);
}

static void
describe_dispatchers (GOptionContext *context)
{
  g_autoptr (GString) text = g_string_new (g_option_context_get_description (context));

  g_string_append_printf (text, "\n%s\n", _ ("Dispatchers:"));
  for (guint k = 0; k < SKEIN_N_DISPATCHERS; k++)
    g_string_append_printf (text, "  %-16s%s\n", skein_dispatcher_get_name (k),
                            skein_dispatcher_get_purpose (k));
  g_option_context_set_description (context, text->str);
}

SkeinExit
skein_cli_plan (int argc, char **argv, GError **error)
{
  g_autofree char *output_name = NULL, *epoch = NULL, *dispatcher = NULL;
  SkeinSolverOptions options = { 0 };
  gboolean as_json = FALSE;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output_name,
      N_ ("Where to write the planned document"), N_ ("OUT") },
    { "keep", 0, 0, G_OPTION_ARG_NONE, &options.keep,
      N_ ("Keep every flight that is still valid, and plan the rest around them") },
    { "dispatch", 0, 0, G_OPTION_ARG_STRING, &dispatcher,
      N_ ("How drones are given to operations: one of the dispatchers below; by default auto"),
      N_ ("NAME") },
    { "epoch", 0, 0, G_OPTION_ARG_STRING, &epoch,
      N_ ("Move the scenario to this date and time; what was imported keeps its real times"),
      N_ ("TIME") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &as_json, N_ ("Print the summary as JSON") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("FILE -o OUT"), _ ("Finds conflict-free flights for all the operations in a document."),
      entries);
  GCancellable *cancellable = skein_cli_get_cancellable ();
  g_autoptr (GFile) input = NULL, output = NULL;
  g_autoptr (SkeinScenario) scenario = NULL, plan = NULL;
  SkeinPlanSummary summary;

  skein_cli_add_solver_options (context, &options);
  describe_dispatchers (context);
  if (!skein_cli_parse (context, argc, argv, &input, error)
      || (dispatcher != NULL
          && !skein_dispatcher_from_name (dispatcher, &options.dispatcher, error)))
    return SKEIN_EXIT_FAILED;
  output = skein_cli_output (output_name, error);
  scenario = output != NULL ? skein_document_load (input, cancellable, error) : NULL;
  if (scenario == NULL)
    return SKEIN_EXIT_FAILED;
  if (epoch != NULL && !skein_scenario_set_epoch (scenario, epoch, error))
    return skein_cli_fail_in (input, error);
  plan = skein_dispatch_plan (scenario, &options, &summary, cancellable, error);
  if (plan == NULL)
    return skein_cli_fail_in (input, error);
  if (!skein_cli_save (plan, output, error))
    return SKEIN_EXIT_FAILED;
  if (scenario->events->len > 0)
    skein_cli_warn (
        "%s", summary.n_kept > 0
                  ? _ ("The record of events was dropped; what they added stays.")
                  : _ ("All flights were planned afresh, so the record of events was dropped."));
  warn_of_grounded_drones (scenario);
  warn_of_locked_conflicts (plan);
  skein_cli_warn_of_wind (plan);
  report (scenario, plan, &summary, &options, as_json);
  return skein_cli_judge (&summary);
}
