/* The Plan button: planning, improving, and planning again after each edit. */

#include "config.h"

#include "app/preferences/skein-settings.h"
#include "app/skein-features.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "pathfinding/skein-plan.h"

#include <glib/gi18n-lib.h>

#define IMPROVE_LIMIT_S 60

typedef enum
{
  ASKED,
  IMPROVING,
  FOLLOWING, /* after an edit, unasked */
} Purpose;

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  SkeinSolverKind solver;
  SkeinScenario *followed; /* the last one planned unasked, so that a failure is not tried again */
  guint follower;
} Planning;

typedef struct
{
  Planning *planning;
  Purpose purpose;
  SkeinScenario *scenario;
  SkeinSolverOptions options;
  SkeinPlanSummary summary;
  double cost_before_s;
} Attempt;

static gpointer
solve (SkeinJob *job, gpointer data, GError **error)
{
  Attempt *attempt = data;

  attempt->cost_before_s = skein_plan_summarise (attempt->scenario).cost_s;
  return (attempt->purpose == IMPROVING ? skein_plan_improve : skein_plan) (
      attempt->scenario, &attempt->options, &attempt->summary, skein_job_get_cancellable (job),
      error);
}

static char *
describe (const Attempt *attempt)
{
  const SkeinPlanSummary *summary = &attempt->summary;
  g_autofree char *gain = skein_show_duration (attempt->cost_before_s - summary->cost_s);
  guint n = summary->n_flights - summary->n_rejected;

  if (attempt->purpose == IMPROVING)
    return summary->cost_s < attempt->cost_before_s - 0.5
               ? g_strdup_printf (_ ("The plan is %s shorter in all"), gain)
               : g_strdup (_ ("No better plan was found"));
  if (summary->stats.timed_out)
    return g_strdup_printf (
        _ ("%s ran out of time or memory, so the plan was finished by priority"),
        skein_solver_get_title (attempt->options.solver));
  if (summary->n_rejected > 0)
    return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Planned %u of %u operation",
                                         "Planned %u of %u operations", summary->n_flights),
                            n, summary->n_flights);
  return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Planned %u flight in %.2f s",
                                       "Planned %u flights in %.2f s", n),
                          n, skein_max (summary->solve_ms / 1000, 0.01));
}

/* A drag outruns the planner. Its latest routes are shown all the same, as out of date. */
static void
show_stale_routes (Planning *self, const SkeinScenario *plan)
{
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));

  skein_scenario_clear_plan (scenario);
  for (guint k = 0; k < plan->flights->len; k++)
    g_ptr_array_add (scenario->flights, skein_flight_ref (plan->flights->pdata[k]));
  scenario->plan_outdated = TRUE;
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_AMEND, NULL);
}

static gboolean
has_same_operations (const SkeinScenario *a, const SkeinScenario *b)
{
  for (guint k = 0; a->operations->len == b->operations->len && k < a->operations->len; k++)
    if (!g_str_equal (((SkeinItem *)a->operations->pdata[k])->id,
                      ((SkeinItem *)b->operations->pdata[k])->id))
      return FALSE;
  return a->operations->len == b->operations->len;
}

static void
on_solved (gpointer result, const GError *error, gpointer data)
{
  Attempt *attempt = data;
  Planning *self = attempt->planning;
  const SkeinScenario *now = skein_workspace_get_scenario (self->workspace);
  g_autofree char *text = result != NULL ? describe (attempt) : NULL;

  if (attempt->purpose == FOLLOWING)
    {
      if (result == NULL)
        skein_window_toast (self->window, error->message);
      else if (now == attempt->scenario)
        skein_workspace_commit (self->workspace, skein_scenario_ref (result), SKEIN_COMMIT_AMEND,
                                NULL);
      else if (skein_workspace_in_gesture (self->workspace) && now->plan_outdated
               && has_same_operations (now, result))
        show_stale_routes (self, result);
    }
  else if (result == NULL)
    skein_window_show_error (self->window, _ ("Could Not Plan"), error->message);
  else if (skein_window_commit_plan (self->window, attempt->scenario, result,
                                     attempt->purpose == IMPROVING ? _ ("Improve") : _ ("Plan")))
    {
      skein_window_toast (self->window, text);
      if (attempt->summary.n_conflicts + attempt->summary.n_rejected > 0)
        skein_window_show_page (self->window, "problems");
    }
}

static void
free_attempt (gpointer data)
{
  Attempt *attempt = data;

  skein_scenario_unref (attempt->scenario);
  g_clear_object (&attempt->options.enough);
  g_free (attempt);
}

static void
start (Planning *self, Purpose purpose)
{
  static const SkeinJobFuncs funcs = { solve, on_solved, (GDestroyNotify)skein_scenario_unref,
                                       free_attempt };
  g_autoptr (SkeinJob) job =
      skein_job_new (purpose == IMPROVING ? _ ("Improving") : C_ ("progress", "Planning"));
  Attempt *attempt = g_new (Attempt, 1);

  *attempt = (Attempt){
    self,
    purpose,
    skein_scenario_ref (skein_workspace_get_scenario (self->workspace)),
    { .solver = self->solver, .progress = skein_job_report_solver, .progress_data = job }
  };
  if (purpose == IMPROVING)
    {
      attempt->options.solver = SKEIN_SOLVER_AUTO;
      attempt->options.time_limit_s = IMPROVE_LIMIT_S;
      attempt->options.enough = g_object_ref (skein_job_offer_stop (job));
    }
  skein_workspace_add_job (self->workspace, SKEIN_JOB_PLAN, job);
  skein_job_run (job, &funcs, attempt);
}

/* It leaves alone a plan with events, which planning would erase, and a step that was undone to. */
static void
follow (gpointer data)
{
  Planning *self = data;
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  self->follower = 0;
  if (!g_settings_get_boolean (skein_settings_get (), "auto-plan") || scenario == self->followed
      || scenario->operations->len == 0 || scenario->events->len > 0
      || (scenario->flights->len > 0 && !scenario->plan_outdated)
      || skein_workspace_get_undo_label (self->workspace) == NULL
      || skein_workspace_get_redo_label (self->workspace) != NULL
      || skein_workspace_get_job (self->workspace, SKEIN_JOB_PLAN) != NULL)
    return;
  g_clear_pointer (&self->followed, skein_scenario_unref);
  self->followed = skein_scenario_ref (scenario);
  start (self, FOLLOWING);
}

static void
update (Planning *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->workspace);

  skein_window_enable (self->window, "improve",
                       skein_workspace_get_plan_state (self->workspace) >= SKEIN_PLAN_INCOMPLETE
                           && scenario->events->len == 0);
  skein_window_enable (self->window, "clear-plan", scenario->flights->len > 0);
  if (self->follower == 0 && gtk_widget_get_realized (GTK_WIDGET (self->window)))
    self->follower = g_timeout_add_once (0, follow, self);
}

/* What Improve finds from now on would only be set aside. */
static void
on_changed (Planning *self)
{
  SkeinJob *job = skein_workspace_get_job (self->workspace, SKEIN_JOB_PLAN);

  if (job != NULL)
    g_cancellable_cancel (skein_job_get_enough (job));
}

static void
run_plan (gpointer data)
{
  Planning *self = data;

  if (skein_workspace_get_scenario (self->workspace)->operations->len == 0)
    skein_window_toast (self->window, _ ("There is nothing to plan yet; draw an operation first"));
  else
    start (self, ASKED);
}

static void
run_improve (gpointer self)
{
  start (self, IMPROVING);
}

static void
run_clear (gpointer data)
{
  Planning *self = data;
  SkeinScenario *scenario = skein_scenario_copy (skein_workspace_get_scenario (self->workspace));

  skein_scenario_clear_plan (scenario);
  g_clear_pointer (&self->followed, skein_scenario_unref);
  self->followed = skein_scenario_ref (scenario);
  skein_workspace_commit (self->workspace, scenario, SKEIN_COMMIT_KEEP, _ ("Remove Plan"));
  skein_window_toast_undo (self->window, _ ("Plan removed"));
}

static GtkWidget *
new_button (Planning *self)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) solvers = g_menu_new ();
  g_autoptr (GMenu) settings = g_menu_new ();
  g_autoptr (GMenuItem) choices = g_menu_item_new (NULL, NULL);
  GtkWidget *popover, *button;

  g_menu_item_set_attribute (choices, "custom", "s", "solvers");
  g_menu_append_item (solvers, choices);
  g_menu_append (settings, _ ("Plan After _Each Edit"), "win.auto-plan");
  g_menu_append_section (menu, NULL,
                         G_MENU_MODEL (skein_window_get_menu (self->window, SKEIN_MENU_PLAN)));
  g_menu_append_section (menu, NULL, G_MENU_MODEL (settings));
  g_menu_append_section (menu, _ ("Solver"), G_MENU_MODEL (solvers));
  popover = gtk_popover_menu_new_from_model (G_MENU_MODEL (menu));
  gtk_popover_menu_add_child (GTK_POPOVER_MENU (popover), skein_solver_choices_new (&self->solver),
                              "solvers");
  button = g_object_new (ADW_TYPE_SPLIT_BUTTON, "label", _ ("_Plan"), "use-underline", TRUE,
                         "action-name", "win.plan", "popover", popover, "dropdown-tooltip",
                         _ ("Planning Options"), NULL);
  gtk_widget_add_css_class (button, "suggested-action");
  return button;
}

static void
on_closed (Planning *self)
{
  /* It listens to the settings, which outlive the window. */
  g_action_map_remove_action (G_ACTION_MAP (self->window), "auto-plan");
  g_clear_handle_id (&self->follower, g_source_remove);
  g_clear_pointer (&self->followed, skein_scenario_unref);
}

void
skein_planning_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "plan", run_plan, N_ ("Plan"), SKEIN_MENU_NONE, "<Control>Return F5" },
    { "improve", run_improve, N_ ("_Improve"), SKEIN_MENU_PLAN, "<Control><Shift>Return" },
    { "clear-plan", run_clear, N_ ("_Remove Plan"), SKEIN_MENU_PLAN },
  };
  g_autoptr (GAction) auto_plan = g_settings_create_action (skein_settings_get (), "auto-plan");
  Planning *self = g_new (Planning, 1);

  *self = (Planning){ window, skein_window_get_workspace (window) };
  skein_window_keep (window, "planning", self, g_free);
  skein_window_add_commands (window, _ ("Planning"), commands, G_N_ELEMENTS (commands), self);
  g_action_map_add_action (G_ACTION_MAP (window), auto_plan);
  skein_window_add (window, SKEIN_SLOT_HEADER_END, new_button (self));
  g_signal_connect_swapped (auto_plan, "notify::state", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->workspace, "changed", G_CALLBACK (on_changed), self);
  g_signal_connect_swapped (self->workspace, "verdict-changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (self->workspace, "jobs-changed", G_CALLBACK (update), self);
  g_signal_connect_swapped (window, "unrealize", G_CALLBACK (on_closed), self);
}
