#include "config.h"

#include "pathfinding/skein-solver.h"

#include "model/skein-error.h"
#include "pathfinding/any-angle/skein-any-angle.h"

#include <glib/gi18n-lib.h>

static const struct
{
  const char *name, *title, *purpose;
} solvers[SKEIN_N_SOLVERS] = {
  { "auto", N_ ("Automatic"), N_ ("Fast, direct routes with no conflict. The one to fly.") },
  { "astar", N_ ("A*"), N_ ("Plans each drone alone on voxels, and shows the conflicts left.") },
  { "cooperative", N_ ("Cooperative A*"),
    N_ ("Plans one drone after another on voxels, by priority.") },
  { "cbs", N_ ("CBS"), N_ ("Finds the cheapest plan on voxels. Slow in crowds.") },
  { "gcbs", N_ ("Greedy CBS"), N_ ("Removes conflicts on voxels quickly, with no bound on cost.") },
  { "ecbs", N_ ("Enhanced CBS"), N_ ("Stays within a set factor of the cheapest plan on voxels.") },
  { "od-id", N_ ("A* with OD and ID"),
    N_ ("Finds the cheapest plan on voxels by joint search. For small fleets.") },
};

const char *
skein_solver_get_name (SkeinSolverKind kind)
{
  return solvers[kind].name;
}

const char *
skein_solver_get_title (SkeinSolverKind kind)
{
  return _ (solvers[kind].title);
}

const char *
skein_solver_get_purpose (SkeinSolverKind kind)
{
  return _ (solvers[kind].purpose);
}

gboolean
skein_solver_from_name (const char *name, SkeinSolverKind *kind, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint k = 0; k < SKEIN_N_SOLVERS; k++)
    {
      if (g_str_equal (name, solvers[k].name))
        {
          *kind = k;
          return TRUE;
        }
      g_string_append_printf (names, "%s%s", k > 0 ? ", " : "", solvers[k].name);
    }
  return skein_fail (error, SKEIN_ERROR_UNSUPPORTED,
                     _ ("There is no solver “%s”; choose one of %s"), name, names->str);
}

gboolean
skein_solver_options_check (const SkeinSolverOptions *options, GError **error)
{
  if (options->solver != SKEIN_SOLVER_AUTO)
    return skein_fail (error, SKEIN_ERROR_UNSUPPORTED, _ ("The solver “%s” is not available"),
                       solvers[options->solver].name);
  return TRUE;
}

SkeinSolver *
skein_solver_new (const SkeinRun *run, GError **error)
{
  if (!skein_solver_options_check (&run->options, error))
    return NULL;
  return skein_any_angle_solver_new (run);
}

void
skein_solver_free (SkeinSolver *solver)
{
  solver->free (solver);
}

gboolean
skein_run_is_over (const SkeinRun *run, double limit_s)
{
  return g_cancellable_is_cancelled (run->options.enough)
         || (double)(g_get_monotonic_time () - run->started_us) >= limit_s * G_USEC_PER_SEC;
}

void
skein_run_report (const SkeinRun *run, SkeinStage stage, double fraction, double cost_s)
{
  SkeinProgress progress = { stage, fraction, cost_s };

  if (run->options.progress != NULL)
    run->options.progress (&progress, run->options.progress_data);
}
