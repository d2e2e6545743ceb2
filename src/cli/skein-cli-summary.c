/* What the commands say of their results, as text and as JSON. */

#include "config.h"

#include "cli/skein-cli.h"

#include "formats/document/skein-document.h"
#include "formats/export/skein-wording.h"
#include "model/skein-exemptions.h"

#include <glib/gi18n-lib.h>

SkeinExit
skein_cli_judge (const SkeinPlanSummary *summary)
{
  return summary->n_rejected + summary->n_conflicts + summary->n_unflyable > 0 ? SKEIN_EXIT_PROBLEMS
                                                                               : SKEIN_EXIT_CLEAN;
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
  skein_json_put_number (writer, "ferries", isnan (summary->ferry_m) ? NAN : summary->n_ferries);
  skein_json_put_number (writer, "ferry_m", skein_number_round (summary->ferry_m, 1));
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
  if (summary->n_ferries > 0)
    skein_cli_say (_ ("Ferries: %u, over %.1f km."), summary->n_ferries, summary->ferry_m / 1000);
  skein_cli_say (
      _ ("Cost: %.1f s. First departure to last landing: %.1f s. Solved by %s in %.3f s."),
      summary->cost_s, summary->makespan_s, solver, summary->solve_ms / 1000);
  /* The default solver has no fallback; only rerouting with it can run out of time. */
  if (summary->stats.timed_out && options->solver == SKEIN_SOLVER_AUTO)
    skein_cli_say ("%s", _ ("Rerouting ran out of time before it had dealt with every conflict."));
  else if (summary->stats.timed_out)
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

static void
print_exemptions (const SkeinScenario *plan, guint max)
{
  g_autoptr (SkeinExemptions) exemptions = skein_exemptions_new (plan);
  g_auto (GStrv) sentences = skein_exemptions_describe (exemptions, max);

  for (guint k = 0; k < max && sentences[k] != NULL; k++)
    skein_cli_say ("%s", sentences[k]);
  print_remainder (g_strv_length (sentences), max);
}

void
skein_cli_print_problems (const SkeinScenario *plan, const GPtrArray *conflicts, guint max)
{
  guint n_rejected = 0;

  for (guint k = 0; k < plan->flights->len; k++)
    {
      const SkeinFlight *flight = plan->flights->pdata[k];

      if (!skein_flight_is_flown (flight) && n_rejected++ < max)
        {
          g_autofree char *sentence = skein_wording_rejection (flight);

          skein_cli_say ("%s", sentence);
        }
    }
  print_remainder (n_rejected, max);
  for (guint k = 0; k < MIN (conflicts->len, max); k++)
    {
      g_autofree char *sentence = skein_wording_conflict (conflicts->pdata[k]);

      skein_cli_say (_ ("Conflict: %s"), sentence);
    }
  print_remainder (conflicts->len, max);
  print_exemptions (plan, max);
}

void
skein_cli_print_margins (const SkeinScenario *plan)
{
  SkeinMargins margins = skein_margins_of_plan (plan);
  g_autofree char *text = skein_wording_margins (&margins, skein_wording_metres);

  if (text != NULL)
    skein_cli_say ("%s", text);
}

static void
put_ids (SkeinJsonWriter *writer, const char *name, const GPtrArray *items)
{
  skein_json_begin_array (writer, name, SKEIN_JSON_INLINE);
  for (guint k = 0; k < items->len; k++)
    skein_json_put_string (writer, NULL, ((const SkeinItem *)items->pdata[k])->id);
  skein_json_end (writer);
}

static void
put_exemptions (SkeinJsonWriter *writer, const SkeinScenario *plan)
{
  g_autoptr (SkeinExemptions) exemptions = skein_exemptions_new (plan);

  skein_json_begin_array (writer, "permits", SKEIN_JSON_INLINE);
  for (guint k = 0; k < exemptions->permits->len; k++)
    {
      const SkeinPermit *permit = &g_array_index (exemptions->permits, SkeinPermit, k);

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "permit", permit->name);
      put_ids (writer, "operations", permit->operations);
      put_ids (writer, "zones", permit->zones);
      skein_json_end (writer);
    }
  skein_json_end (writer);
  put_ids (writer, "ignored_zones", exemptions->ignored);
}

static void
put_margins (SkeinJsonWriter *writer, SkeinMargins margins)
{
  skein_json_begin_object (writer, "margins", SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "typed", margins.n_typed);
  skein_json_put_number (writer, "spheres", margins.n_spheres);
  if (margins.n_typed > 0)
    {
      skein_json_put_number (writer, "horizontal_m", margins.least_buffer.horizontal_m);
      skein_json_put_number (writer, "vertical_m", margins.least_buffer.vertical_m);
      skein_json_put_number (writer, "time_s", margins.least_buffer.time_s);
    }
  if (margins.n_spheres > 0)
    skein_json_put_number (writer, "radius_m", margins.least_radius_m);
  skein_json_end (writer);
}

void
skein_cli_put_plan (SkeinJsonWriter *writer, const SkeinScenario *plan)
{
  guint n_given_up = 0;

  for (guint k = 0; k < plan->flights->len; k++)
    if (skein_flight_was_given_up (plan->flights->pdata[k]))
      n_given_up++;
  skein_json_put_number (writer, "gave_up", n_given_up);
  skein_json_put_string (writer, "planned_by", plan->planned_by.solver);
  if (plan->drones->len > 0)
    {
      skein_json_put_number (writer, "drones", plan->drones->len);
      skein_json_put_string (writer, "dispatcher",
                             plan->planned_by.dispatcher != NULL ? plan->planned_by.dispatcher
                                                                 : "auto");
    }
  skein_json_put_boolean (writer, "fell_back", plan->planned_by.fell_back);
  put_margins (writer, skein_margins_of_plan (plan));
  put_exemptions (writer, plan);
}

gboolean
skein_cli_save (const SkeinScenario *scenario, GFile *output, GError **error)
{
  g_autofree char *note = skein_document_dup_renaming_note (scenario);

  if (!skein_document_save (scenario, output, skein_cli_get_cancellable (), error))
    return FALSE;
  if (note != NULL)
    skein_cli_warn ("%s", note);
  return TRUE;
}
