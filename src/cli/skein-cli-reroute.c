/* skein-cli reroute: applies an event to a plan, and says what that changed. */

#include "config.h"

#include "cli/skein-cli.h"

#include "dispatch/skein-dispatch.h"
#include "formats/document/skein-document.h"
#include "formats/export/skein-wording.h"
#include "reroute/skein-reroute.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  char *event, *output, *strategy, *factor;
  gboolean as_json;
  SkeinRerouteOptions options;
} Arguments;

static void
clear_arguments (Arguments *arguments)
{
  g_free (arguments->event);
  g_free (arguments->output);
  g_free (arguments->strategy);
  g_free (arguments->factor);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Arguments, clear_arguments)

static gboolean
parse (Arguments *arguments, int argc, char **argv, GFile **input, GError **error)
{
  SkeinRerouteOptions *options = &arguments->options;
  const GOptionEntry entries[] = {
    { "event", 0, 0, G_OPTION_ARG_FILENAME, &arguments->event, N_ ("The event to apply"),
      N_ ("EVENT") },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &arguments->output,
      N_ ("Where to write the rerouted document"), N_ ("OUT") },
    { "strategy", 0, 0, G_OPTION_ARG_STRING, &arguments->strategy,
      N_ ("One of the strategies below; by default uavreroute"), N_ ("NAME") },
    { "factor", 0, 0, G_OPTION_ARG_STRING, &arguments->factor,
      N_ ("Leave other flights alone if that costs at most D times as much"), N_ ("D") },
    { "nearest-first", 0, 0, G_OPTION_ARG_NONE, &options->nearest_first,
      N_ ("Divert each drone to its nearest port, one after another") },
    { "json", 0, 0, G_OPTION_ARG_NONE, &arguments->as_json, N_ ("Print the summary as JSON") },
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr (GOptionContext) context = skein_cli_context_new (
      _ ("FILE --event EVENT -o OUT"),
      _ ("Applies an event to a plan in flight. What was flown before it never changes."), entries);
  g_autoptr (GString) strategies = g_string_new (_ ("Strategies:"));

  g_string_append_c (strategies, '\n');
  for (guint k = 0; k < SKEIN_N_STRATEGIES; k++)
    g_string_append_printf (strategies, "  %-16s%s\n", skein_strategy_get_name (k),
                            skein_strategy_get_purpose (k));
  g_option_context_set_description (context, strategies->str);
  skein_cli_add_solver_options (context, &options->solver);
  return skein_cli_parse (context, argc, argv, input, error)
         && (arguments->event != NULL
             || skein_cli_fail_usage (error, _ ("name the event’s file with --event")))
         && (arguments->strategy == NULL
             || skein_strategy_from_name (arguments->strategy, &options->strategy, error))
         && skein_cli_parse_number ("--factor", arguments->factor, 1, 1000, &options->factor,
                                    error);
}

static const SkeinFlight *
find_flight (const SkeinScenario *plan, const char *operation)
{
  for (guint k = 0; k < plan->flights->len; k++)
    if (g_str_equal (((SkeinFlight *)plan->flights->pdata[k])->operation, operation))
      return plan->flights->pdata[k];
  return NULL;
}

static void
print_changes (const SkeinScenario *plan, const GArray *changes)
{
  for (guint k = 0; k < MIN (changes->len, SKEIN_CLI_FEW); k++)
    {
      const SkeinChange *change = &g_array_index (changes, SkeinChange, k);
      g_autofree char *sentences =
          skein_wording_change (change, find_flight (plan, change->operation));

      skein_cli_say ("%s", sentences);
    }
  if (changes->len > SKEIN_CLI_FEW)
    skein_cli_say (_ ("… the document’s record of the event lists the other changes."));
}

static void
report (const SkeinScenario *plan, const SkeinPlanSummary *summary, const Arguments *arguments)
{
  const SkeinEventRecord *record = plan->events->pdata[plan->events->len - 1];
  guint n_gave_way = 0, n_diverted = 0, n_skipped = 0;
  double added_s = 0;
  SkeinJsonWriter *writer;

  for (guint k = 0; k < record->changes->len; k++)
    {
      n_gave_way += g_array_index (record->changes, SkeinChange, k).cause == SKEIN_CAUSE_GAVE_WAY;
      added_s += g_array_index (record->changes, SkeinChange, k).added_s;
    }
  for (guint k = 0; k < plan->flights->len; k++)
    {
      n_diverted += ((SkeinFlight *)plan->flights->pdata[k])->diverted_to != NULL;
      n_skipped += skein_flight_skips_any_stop (plan->flights->pdata[k]);
    }
  if (!arguments->as_json)
    {
      print_changes (plan, record->changes);
      skein_cli_print_problems (plan, plan->conflicts, SKEIN_CLI_FEW);
      if (summary->n_unflyable > 0)
        skein_cli_say (
            _ ("Flights that their autopilot would not keep to: %u; “skein-cli check” names them."),
            summary->n_unflyable);
      skein_cli_say (
          _ ("Flights changed: %u, of which giving way: %u. Time added: %.1f s. Diverted: %u. Services dropped: %u."),
          record->changes->len, n_gave_way, added_s, n_diverted, n_skipped);
      skein_cli_print_margins (plan);
      skein_cli_print_summary (summary, &arguments->options.solver);
      return;
    }
  writer = skein_cli_begin_summary (summary);
  skein_cli_put_search (writer, summary, &arguments->options.solver);
  skein_cli_put_plan (writer, plan);
  skein_json_put_string (writer, "strategy", skein_strategy_get_name (arguments->options.strategy));
  skein_json_put_number (writer, "changed", record->changes->len);
  skein_json_put_number (writer, "gave_way", n_gave_way);
  skein_json_put_number (writer, "diverted", n_diverted);
  skein_json_put_number (writer, "services_skipped", n_skipped);
  skein_json_put_number (writer, "added_s", skein_number_round (added_s, 3));
  skein_json_put_number (writer, "conflicts_before", record->conflicts_before);
  skein_json_put_number (writer, "unflyable", summary->n_unflyable);
  skein_cli_print_json (writer);
}

static SkeinEvent *
load_event (GFile *file, GError **error)
{
  g_autofree char *warning = NULL;
  SkeinEvent *event = skein_event_load (file, &warning, skein_cli_get_cancellable (), error);

  if (warning != NULL)
    skein_cli_warn (_ ("Warning: %s"), warning);
  return event;
}

SkeinExit
skein_cli_reroute (int argc, char **argv, GError **error)
{
  g_auto (Arguments) arguments = { NULL };
  GCancellable *cancellable = skein_cli_get_cancellable ();
  g_autoptr (GFile) input = NULL, event_file = NULL, output = NULL;
  g_autoptr (SkeinScenario) before = NULL, after = NULL;
  g_autoptr (SkeinEvent) event = NULL;
  SkeinPlanSummary summary;

  if (!parse (&arguments, argc, argv, &input, error))
    return SKEIN_EXIT_FAILED;
  event_file = skein_cli_input (arguments.event);
  output = skein_cli_output (arguments.output, error);
  before = output != NULL && skein_cli_check_distinct (event_file, output, error)
               ? skein_document_load (input, cancellable, error)
               : NULL;
  event = before != NULL ? load_event (event_file, error) : NULL;
  if (event == NULL)
    return SKEIN_EXIT_FAILED;
  after = skein_dispatch_reroute (before, event, &arguments.options, &summary, cancellable, error);
  if (after == NULL)
    return skein_cli_fail_in (input, error);
  if (!skein_cli_save (after, output, error))
    return SKEIN_EXIT_FAILED;
  skein_cli_warn_of_wind (after);
  report (after, &summary, &arguments);
  return skein_cli_judge (&summary);
}
