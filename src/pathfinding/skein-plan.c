/* Makes tasks of the operations, hands those that can be flown to a solver, and writes its routes
 * down as flights. */

#include "config.h"

#include "pathfinding/skein-plan.h"

#include "base/skein-error.h"
#include "conflict/skein-check.h"
#include "pathfinding/auto/skein-auto.h"
#include "pathfinding/skein-solver-factory.h"

#include <glib/gi18n-lib.h>

/* The tasks that are worth solving, their routes, and the plan that is being written. */
typedef struct
{
  SkeinRun run;
  SkeinTaskList *list;
  const SkeinFlight **earlier; /* for each operation; their unknown members are kept */
  SkeinScenario *plan;
  SkeinProblem problem;
  SkeinIndex *traffic;
  SkeinRoute *routes;
  SkeinSolveStats stats;
} Job;

static void
job_clear (Job *job)
{
  skein_routes_free (job->routes, job->problem.n_tasks);
  /* A run that failed leaves gaps among the flights. */
  for (guint k = job->plan != NULL ? job->plan->flights->len : 0; k > 0; k--)
    if (job->plan->flights->pdata[k - 1] == NULL)
      g_ptr_array_steal_index_fast (job->plan->flights, k - 1);

  g_free (job->earlier);
  g_clear_pointer (&job->traffic, skein_index_free);
  g_clear_pointer (&job->plan, skein_scenario_unref);
  g_clear_pointer (&job->list, skein_task_list_free);
  g_clear_pointer (&job->run.team, skein_team_free);
  if (job->run.world != NULL)
    skein_world_free ((SkeinWorld *)job->run.world);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

static SkeinFlight *
add_flight (Job *job, const SkeinTask *task, char *rejected)
{
  const SkeinFlight *earlier = job->earlier[task->owner];
  SkeinFlight *flight = skein_flight_new (task->operation->item.id);

  flight->rejected = rejected;
  flight->extra = earlier != NULL ? g_strdup (earlier->extra) : NULL;
  return job->plan->flights->pdata[task->owner] = flight;
}

static void
reject_if_impossible (guint item, guint worker, gpointer data)
{
  Job *job = data;
  char *obstacle = skein_task_find_obstacle (&job->list->tasks[item], job->run.world);

  if (obstacle != NULL)
    add_flight (job, &job->list->tasks[item], obstacle);
}

static gboolean
job_init (Job *job,
          const SkeinScenario *scenario,
          const SkeinSolverOptions *options,
          GCancellable *cancellable,
          GError **error)
{
  job->run = (SkeinRun){ .options = *options,
                         .cancellable = cancellable,
                         .started_us = g_get_monotonic_time () };
  if (!skein_solver_options_check (options, error)
      || (job->run.world = skein_world_new (scenario, error)) == NULL)
    return FALSE;

  job->run.team = skein_team_new (options->n_threads);
  job->list = skein_task_list_new (job->run.world, job->run.team);
  job->earlier = skein_scenario_pair_flights (scenario);
  job->plan = skein_scenario_copy (scenario);
  skein_scenario_clear_plan (job->plan);
  g_ptr_array_set_size (job->plan->flights, (int)job->list->n_tasks);
  skein_team_run (job->run.team, job->list->n_tasks, reject_if_impossible, job);

  for (guint k = 0; k < job->list->n_tasks; k++)
    if (job->plan->flights->pdata[k] == NULL)
      job->list->tasks[job->problem.n_tasks++] = job->list->tasks[k];
  job->traffic = skein_world_new_index (job->run.world);
  skein_world_index_traffic (job->run.world, job->traffic);
  job->problem.tasks = job->list->tasks;
  job->problem.fixed = job->traffic;
  job->routes = g_new0 (SkeinRoute, job->problem.n_tasks);
  return TRUE;
}

static void
write_flight (guint item, guint worker, gpointer data)
{
  Job *job = data;
  const SkeinRoute *route = &job->routes[item];
  SkeinFlight *flight = add_flight (job, &job->problem.tasks[item], g_strdup (route->rejected));

  flight->gave_up = route->gave_up;
  skein_world_append_waypoints (job->run.world, &route->track, flight->waypoints);
}

static SkeinScenario *
job_finish (Job *job, SkeinPlanSummary *summary, GError **error)
{
  skein_team_run (job->run.team, job->problem.n_tasks, write_flight, job);
  job->plan->planned_by.solver = g_strdup (skein_solver_get_name (job->run.options.solver));
  job->plan->planned_by.fell_back = job->stats.timed_out;
  return skein_plan_conclude (&job->run, job->plan, &job->stats, summary, error)
             ? g_steal_pointer (&job->plan)
             : NULL;
}

SkeinScenario *
skein_plan (const SkeinScenario *scenario,
            const SkeinSolverOptions *options,
            SkeinPlanSummary *summary,
            GCancellable *cancellable,
            GError **error)
{
  g_auto (Job) job = { 0 };
  g_autoptr (SkeinSolver) solver = NULL;

  if (!job_init (&job, scenario, options, cancellable, error)
      || (solver = skein_solver_new (&job.run, error)) == NULL
      || !solver->solve (solver, &job.problem, job.routes, &job.stats, error))
    return NULL;
  g_clear_pointer (&solver, skein_solver_free);
  return job_finish (&job, summary, error);
}

static gboolean
check_improvable (const Job *job, const SkeinScenario *scenario, GError **error)
{
  g_autoptr (SkeinVerdict) verdict = NULL;

  if (scenario->events->len > 0)
    return skein_fail (error, SKEIN_ERROR_UNSUPPORTED,
                       _ ("A plan that is already in flight cannot be improved"));
  verdict =
      skein_check_in_world (job->run.world, scenario, job->run.team, job->run.cancellable, error);
  if (verdict == NULL)
    return FALSE;
  if (scenario->plan_outdated || verdict->faults->len + verdict->conflicts->len > 0)
    return skein_fail (
        error, SKEIN_ERROR_UNSUPPORTED,
        _ ("Only a current plan with no conflict can be improved; plan again first"));
  return TRUE;
}

SkeinScenario *
skein_plan_improve (const SkeinScenario *scenario,
                    const SkeinSolverOptions *options,
                    SkeinPlanSummary *summary,
                    GCancellable *cancellable,
                    GError **error)
{
  SkeinSolverOptions plain = { .n_threads = options->n_threads,
                               .time_limit_s = options->time_limit_s,
                               .progress = options->progress,
                               .progress_data = options->progress_data,
                               .enough = options->enough };
  g_auto (Job) job = { 0 };
  g_autoptr (SkeinSolver) solver = NULL;

  if (!job_init (&job, scenario, &plain, cancellable, error)
      || !check_improvable (&job, scenario, error))
    return NULL;
  for (guint k = 0; k < job.problem.n_tasks; k++)
    {
      const SkeinFlight *flight = job.earlier[job.problem.tasks[k].owner];

      if (flight->diverted_to == NULL && !flight->service_skipped)
        job.routes[k].track = skein_world_project_track (job.run.world, flight->waypoints);
    }
  solver = skein_auto_solver_new (&job.run);
  return solver->solve (solver, &job.problem, job.routes, &job.stats, error)
             ? job_finish (&job, summary, error)
             : NULL;
}

SkeinPlanSummary
skein_plan_summarise (const SkeinScenario *plan)
{
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (plan);
  SkeinPlanSummary summary = { plan->flights->len, skein_scenario_count_rejected (plan),
                               plan->conflicts->len, .stats.lower_bound_s = NAN };
  SkeinSpan whole = { INFINITY, -INFINITY };

  for (guint k = 0; k < plan->operations->len; k++)
    {
      double depart_s = ((const SkeinOperation *)plan->operations->pdata[k])->depart_s, landing_s;

      if (!skein_flight_is_flown (flights[k]))
        continue;
      landing_s = skein_waypoints_get_span (flights[k]->waypoints).until;
      summary.cost_s += landing_s - depart_s;
      whole = (SkeinSpan){ skein_min (whole.from, depart_s), skein_max (whole.until, landing_s) };
    }
  summary.makespan_s = skein_max (whole.until - whole.from, 0);
  return summary;
}

gboolean
skein_plan_conclude (const SkeinRun *run,
                     SkeinScenario *plan,
                     const SkeinSolveStats *stats,
                     SkeinPlanSummary *summary,
                     GError **error)
{
  g_autoptr (SkeinVerdict) verdict = NULL;

  skein_run_report (run, SKEIN_STAGE_CHECKING, 0, NAN);
  verdict = skein_check_in_world (run->world, plan, run->team, run->cancellable, error);
  if (verdict == NULL)
    return FALSE;
  /* A document can declare a conflict, but has no way to say that a flight is unflyable. */
  if (verdict->faults->len > 0)
    {
      const SkeinFault *fault = &g_array_index (verdict->faults, SkeinFault, 0);

      return skein_fail (
          error, SKEIN_ERROR_FAILED,
          _ ("The result was withheld, because the flight of “%s” breaks a rule. %s"),
          fault->operation, fault->message);
    }

  g_ptr_array_unref (plan->conflicts);
  plan->conflicts = g_ptr_array_ref (verdict->conflicts);
  if (summary != NULL)
    {
      *summary = skein_plan_summarise (plan);
      summary->stats = *stats;
      summary->solve_ms = (double)(g_get_monotonic_time () - run->started_us) / 1000;
    }
  return TRUE;
}
