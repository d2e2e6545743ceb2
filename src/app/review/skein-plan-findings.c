/* Lists the verdict's conflicts and faults, and the rejected operations, as problems. */

#include "config.h"

#include "app/review/skein-review-private.h"
#include "app/skein-findings.h"
#include "app/skein-units.h"

#include <glib/gi18n-lib.h>

static SkeinFinding *
describe_conflict (const SkeinScenario *scenario,
                   GHashTable *operations,
                   const SkeinConflict *conflict)
{
  g_autofree char *clock = skein_show_clock (scenario, conflict->at.time_s);
  g_autofree char *distance = skein_show_length (conflict->distance_m);
  char *detail =
      conflict->kind == SKEIN_CONFLICT_ZONE
          ? g_strdup_printf (_ ("Comes too near the zone “%s” at %s."), conflict->between[1], clock)
          : g_strdup_printf (_ ("Passes %s from “%s” at %s."), distance, conflict->between[1],
                             clock);
  SkeinFinding *finding =
      skein_finding_new (TRUE, g_hash_table_lookup (operations, conflict->between[0]), detail);

  finding->position = skein_waypoint_position (conflict->at);
  finding->time_s = conflict->at.time_s;
  return finding;
}

static void
on_verdict_changed (SkeinWorkspace *workspace, GListStore *store)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (workspace);
  const SkeinVerdict *verdict = skein_workspace_get_verdict (workspace);
  g_autoptr (GPtrArray) findings = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GHashTable) operations =
      verdict != NULL ? skein_scenario_map_ids (scenario, SKEIN_ITEM_OPERATION) : NULL;

  for (guint k = 0; verdict != NULL && k < verdict->conflicts->len; k++)
    g_ptr_array_add (findings,
                     describe_conflict (scenario, operations, verdict->conflicts->pdata[k]));
  for (guint k = 0; verdict != NULL && k < verdict->faults->len; k++)
    {
      const SkeinFault *fault = &g_array_index (verdict->faults, SkeinFault, k);

      g_ptr_array_add (findings,
                       skein_finding_new (TRUE, g_hash_table_lookup (operations, fault->operation),
                                          g_strdup (fault->message)));
    }
  for (guint k = 0; verdict != NULL && k < scenario->flights->len; k++)
    {
      const SkeinFlight *flight = scenario->flights->pdata[k];

      if (flight->rejected != NULL)
        g_ptr_array_add (
            findings, skein_finding_new (FALSE, g_hash_table_lookup (operations, flight->operation),
                                         g_strdup_printf (_ ("Rejected: %s"), flight->rejected)));
    }
  skein_findings_replace (store, findings);
}

void
skein_plan_findings_attach (SkeinWindow *window)
{
  g_signal_connect_object (skein_window_get_workspace (window), "verdict-changed",
                           G_CALLBACK (on_verdict_changed), skein_findings_add_source (window), 0);
}
