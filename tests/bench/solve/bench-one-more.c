/* It calls the library as the window does: the plan is in memory, and was made a moment ago. Each
 * run adds a copy of another operation, which so wants the very pads and time of a kept flight. */

#include "bench-one-more.h"

#include "formats/document/skein-document.h"
#include "pathfinding/skein-plan.h"

static int
compare_doubles (gconstpointer a, gconstpointer b)
{
  return skein_compare (*(const double *)a, *(const double *)b);
}

static double
find_median (GArray *values)
{
  g_array_sort (values, compare_doubles);
  return g_array_index (values, double, values->len / 2);
}

/* Adds the time of the whole call to @times_ms. */
static SkeinScenario *
time_plan (const SkeinScenario *scenario, SkeinSolverOptions options, GArray *times_ms)
{
  gint64 started_us = g_get_monotonic_time ();
  SkeinPlanSummary summary;
  SkeinScenario *plan = skein_plan (scenario, &options, &summary, NULL, NULL);
  double time_ms = (double)(g_get_monotonic_time () - started_us) / 1000;

  g_assert (plan != NULL && summary.n_rejected + summary.n_conflicts == 0);
  g_assert (summary.n_kept == scenario->flights->len);
  g_array_append_val (times_ms, time_ms);
  return plan;
}

void
bench_report_one_more (const char *path, int n_runs)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinScenario) day = skein_document_load (file, NULL, NULL);
  g_autoptr (GArray) whole = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) checked = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GArray) unchecked = g_array_new (FALSE, FALSE, sizeof (double));

  for (int k = 0; k < n_runs; k++)
    {
      g_autoptr (SkeinScenario) plan = time_plan (day, (SkeinSolverOptions){ 0 }, whole);
      g_autoptr (SkeinScenario) edited = skein_scenario_copy (plan);
      SkeinItem *more = skein_item_copy (day->operations->pdata[day->operations->len / n_runs * k]);

      g_free (more->id);
      more->id = g_strdup ("one-more");
      skein_scenario_add (edited, more);
      skein_scenario_unref (
          time_plan (edited, (SkeinSolverOptions){ .keep = TRUE, .checked = plan }, checked));
      skein_scenario_unref (time_plan (edited, (SkeinSolverOptions){ .keep = TRUE }, unchecked));
    }
  g_print (
      "One more operation in the planned day takes %.1f ms, %.3f of the whole day's %.1f ms.\n",
      find_median (checked), find_median (checked) / find_median (whole), find_median (whole));
  g_print (
      "In a day that was just opened, and must first be checked, it takes %.1f ms, %.3f of it.\n",
      find_median (unchecked), find_median (unchecked) / find_median (whole));
}
