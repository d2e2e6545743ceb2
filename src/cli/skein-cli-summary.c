#include "config.h"

#include "cli/skein-cli.h"

#include "formats/export/skein-wording.h"

#include <glib/gi18n-lib.h>

SkeinExit
skein_cli_judge (const SkeinPlanSummary *summary)
{
  return summary->n_rejected + summary->n_conflicts > 0 ? SKEIN_EXIT_PROBLEMS : SKEIN_EXIT_CLEAN;
}

SkeinJsonWriter *
skein_cli_begin_summary (const SkeinPlanSummary *summary)
{
  SkeinJsonWriter *writer = skein_json_writer_new ();

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "flights", summary->n_flights);
  skein_json_put_number (writer, "rejected", summary->n_rejected);
  skein_json_put_number (writer, "conflicts", summary->n_conflicts);
  skein_json_put_number (writer, "solve_ms", skein_number_round (summary->solve_ms, 3));
  skein_json_put_boolean (writer, "timed_out", summary->stats.timed_out);
  skein_json_put_number (writer, "cost_s", skein_number_round (summary->cost_s, 3));
  skein_json_put_number (writer, "makespan_s", skein_number_round (summary->makespan_s, 3));
  return writer;
}

void
skein_cli_put_search (SkeinJsonWriter *writer,
                      const SkeinPlanSummary *summary,
                      const SkeinSolverOptions *options)
{
  skein_json_put_string (writer, "solver", skein_solver_get_name (options->solver));
  skein_json_put_number (writer, "lower_bound_s",
                         skein_number_round (summary->stats.lower_bound_s, 3));
  skein_json_put_number (writer, "nodes_expanded", (double)summary->stats.nodes_expanded);
}

void
skein_cli_print_summary (const SkeinPlanSummary *summary, const SkeinSolverOptions *options)
{
  const char *solver = skein_solver_get_name (options->solver);

  skein_cli_say (_ ("Flights: %u. Rejected: %u. Conflicts: %u."),
                 summary->n_flights - summary->n_rejected, summary->n_rejected,
                 summary->n_conflicts);
  skein_cli_say (
      _ ("Cost: %.1f s. First departure to last landing: %.1f s. Solved by %s in %.3f s."),
      summary->cost_s, summary->makespan_s, solver, summary->solve_ms / 1000);
  if (summary->stats.timed_out)
    skein_cli_say (_ ("%s ran out of time or memory, so the plan was finished by priority."),
                   solver);
}

static void
print_remainder (guint count, guint max)
{
  if (count > max)
    skein_cli_say (g_dngettext (GETTEXT_PACKAGE, "… and %u more; “skein-cli check” lists them all.",
                                "… and %u more; “skein-cli check” lists them all.", count - max),
                   count - max);
}

void
skein_cli_print_problems (const SkeinScenario *plan, const GPtrArray *conflicts, guint max)
{
  guint n_rejected = 0;

  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *flight = plan->flights->pdata[k];

      if (!skein_flight_is_flown (flight) && n_rejected++ < max)
        skein_cli_say (_ ("Rejected: “%s”: %s"), flight->operation, flight->rejected);
    }
  print_remainder (n_rejected, max);
  for (guint k = 0; k < MIN (conflicts->len, max); k++)
    {
      g_autofree char *sentence = skein_wording_conflict (conflicts->pdata[k]);

      skein_cli_say (_ ("Conflict: %s"), sentence);
    }
  print_remainder (conflicts->len, max);
}
