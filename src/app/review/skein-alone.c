/* Check Without Deconfliction. Its routes become the plan, as a step that can be undone, so that
 * the verdict, the problems and the guard on exports all speak of what is on the map. */

#include "config.h"

#include "app/review/skein-review-private.h"
#include "app/widgets/skein-widgets.h"
#include "pathfinding/skein-plan.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinReview *review;
  GtkWidget *banner;
  SkeinScenario *result; /* nullable */
} Alone;

typedef struct
{
  Alone *alone;
  SkeinScenario *scenario;
} Order;

static gpointer
plan_alone (SkeinJob *job, gpointer order, GError **error)
{
  SkeinSolverOptions options = { .alone = TRUE,
                                 .progress = skein_job_report_solver,
                                 .progress_data = job };

  return skein_plan (((Order *)order)->scenario, &options, NULL, skein_job_get_cancellable (job),
                     error);
}

static void
on_planned (gpointer plan, const GError *error, gpointer data)
{
  Order *order = data;
  Alone *self = order->alone;

  if (plan == NULL)
    {
      skein_window_show_error (self->review->window, _ ("Could Not Plan"), error->message);
      return;
    }
  g_clear_pointer (&self->result, skein_scenario_unref);
  self->result = skein_scenario_ref (plan);
  if (skein_window_commit_plan (self->review->window, order->scenario, plan,
                                _ ("Check Without Deconfliction")))
    skein_window_show_page (self->review->window, "problems");
}

static void
free_order (gpointer order)
{
  skein_scenario_unref (((Order *)order)->scenario);
  g_free (order);
}

static void
run_check (gpointer data)
{
  static const SkeinJobFuncs funcs = { plan_alone, on_planned, (GDestroyNotify)skein_scenario_unref,
                                       free_order };
  Alone *self = data;
  Order order = { self,
                  skein_scenario_ref (skein_workspace_get_scenario (self->review->workspace)) };

  skein_workspace_run (self->review->workspace, SKEIN_JOB_PLAN, C_ ("progress", "Planning"), &funcs,
                       g_memdup2 (&order, sizeof order));
}

static void
update (Alone *self)
{
  const SkeinScenario *scenario = skein_workspace_get_scenario (self->review->workspace);

  skein_window_enable (self->review->window, "check-alone", scenario->operations->len > 0);
  skein_banner_set (
      self->banner,
      scenario == self->result ? _ (
          "Each flight is routed as if it were alone, to show the conflicts that planning removes")
                               : NULL,
      _ ("_Undo"), "win.undo");
}

static void
free_alone (gpointer self)
{
  g_clear_pointer (&((Alone *)self)->result, skein_scenario_unref);
  g_free (self);
}

void
skein_alone_attach (SkeinReview *review)
{
  static const SkeinCommand command = { "check-alone", run_check,
                                        N_ ("Check Without _Deconfliction"), SKEIN_MENU_PLAN };
  Alone *self = g_new (Alone, 1);

  *self = (Alone){ review, skein_banner_new () };
  skein_window_keep (review->window, "alone", self, free_alone);
  skein_window_add (review->window, SKEIN_SLOT_BANNER, self->banner);
  skein_window_add_commands (review->window, _ ("Planning"), &command, 1, self);
  skein_update_on (G_CALLBACK (update), self, review->workspace, "changed");
}
