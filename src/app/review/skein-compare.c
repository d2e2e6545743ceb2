/* Runs every solver on the scenario, or every strategy on an event, and tabulates the results.
 * They run one at a time, so that their times can be compared. */

#include "config.h"

#include "app/what-if/skein-what-if.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

#define JOB "compare"
#define WIDTH_PX 940
#define FRAME_PX 150
#define ROW_PX 47
#define MAX_ENTRANTS SKEIN_N_SOLVERS

G_STATIC_ASSERT (SKEIN_N_STRATEGIES <= MAX_ENTRANTS);

typedef enum
{
  COLUMN_NAME,
  COLUMN_CONFLICTS,
  COLUMN_REJECTED,
  COLUMN_CHANGED,
  COLUMN_COST,
  COLUMN_SOLVE,
  COLUMN_ADOPT,
} Column;

typedef struct
{
  SkeinReview *review;
  GtkWindow *dialog;
  GtkGrid *table;
  GtkSpinButton *limit;
  SkeinScenario *scenario;
  SkeinEvent *event; /* NULL when solvers are compared */
  SkeinRerouteOptions options;
  SkeinScenario *results[MAX_ENTRANTS];
} Comparison;

/* The worker has references of its own, since the dialog may close first. */
typedef struct
{
  Comparison *comparison;
  guint entrant;
  SkeinScenario *scenario;
  SkeinEvent *event;
  SkeinRerouteOptions options;
  SkeinPlanSummary summary;
} Trial;

static void start (Comparison *self, guint entrant);

static guint
count_entrants (const Comparison *self)
{
  return self->event != NULL ? SKEIN_N_STRATEGIES : SKEIN_N_SOLVERS;
}

static const char *
get_title (const Comparison *self, guint entrant)
{
  return self->event != NULL ? skein_strategy_get_title (entrant)
                             : skein_solver_get_title (entrant);
}

static GtkWidget *
get_cell (const Comparison *self, guint entrant, Column column)
{
  return gtk_grid_get_child_at (self->table, column, (int)entrant + 1);
}

/* Takes @text. */
static void
fill (const Comparison *self, guint entrant, Column column, char *text, const char *style)
{
  gtk_label_set_text (GTK_LABEL (get_cell (self, entrant, column)), text);
  gtk_widget_set_css_classes (get_cell (self, entrant, column),
                              (const char *[]){ "numeric", style, NULL });
  g_free (text);
}

/* A nullable @note takes the place of the line on what the entrant does. */
static void
annotate (const Comparison *self, guint entrant, const char *note)
{
  const char *purpose = self->event != NULL ? skein_strategy_get_purpose (entrant)
                                            : skein_solver_get_purpose (entrant);

  skein_list_row_set (get_cell (self, entrant, COLUMN_NAME),
                      note != NULL ? "dialog-warning-symbolic" : NULL, "warning",
                      get_title (self, entrant), note != NULL ? note : purpose);
}

static gpointer
run_trial (SkeinJob *job, gpointer data, GError **error)
{
  Trial *trial = data;
  GCancellable *cancellable = skein_job_get_cancellable (job);

  if (trial->event == NULL)
    return skein_plan (trial->scenario, &trial->options.solver, &trial->summary, cancellable,
                       error);
  return skein_reroute (trial->scenario, trial->event, &trial->options, &trial->summary,
                        cancellable, error);
}

static void
on_tried (gpointer result, const GError *error, gpointer data)
{
  const Trial *trial = data;
  const SkeinPlanSummary *summary = &trial->summary;
  const SkeinScenario *plan = result;
  Comparison *self = trial->comparison;
  guint entrant = trial->entrant;

  start (self, entrant + 1);
  if (plan == NULL)
    {
      annotate (self, entrant, error->message);
      fill (self, entrant, COLUMN_SOLVE, g_strdup (_ ("Failed")), "error");
      return;
    }
  self->results[entrant] = skein_scenario_ref (plan);
  if (summary->stats.timed_out)
    annotate (self, entrant, _ ("Ran out of time or memory, and was finished by priority."));
  fill (self, entrant, COLUMN_CONFLICTS, g_strdup_printf ("%u", summary->n_conflicts),
        summary->n_conflicts > 0 ? "error" : NULL);
  fill (self, entrant, COLUMN_REJECTED, g_strdup_printf ("%u", summary->n_rejected),
        summary->n_rejected > 0 ? "warning" : NULL);
  if (self->event != NULL)
    fill (self, entrant, COLUMN_CHANGED,
          g_strdup_printf (
              "%u", ((SkeinEventRecord *)plan->events->pdata[plan->events->len - 1])->changes->len),
          NULL);
  fill (self, entrant, COLUMN_COST, g_strdup_printf (_ ("%.1f min"), summary->cost_s / 60), NULL);
  fill (self, entrant, COLUMN_SOLVE, g_strdup_printf (_ ("%.1f ms"), summary->solve_ms), NULL);
  gtk_widget_set_sensitive (get_cell (self, entrant, COLUMN_ADOPT), TRUE);
}

static void
free_trial (gpointer data)
{
  Trial *trial = data;

  skein_scenario_unref (trial->scenario);
  g_clear_pointer (&trial->event, skein_event_free);
  g_free (trial);
}

static void
start (Comparison *self, guint entrant)
{
  static const SkeinJobFuncs funcs = { run_trial, on_tried, (GDestroyNotify)skein_scenario_unref,
                                       free_trial };
  Trial *trial;

  if (entrant == count_entrants (self))
    return;
  trial = g_new (Trial, 1);
  *trial = (Trial){ self, entrant, skein_scenario_ref (self->scenario),
                    self->event != NULL ? skein_event_copy (self->event) : NULL, self->options };
  if (self->event != NULL)
    trial->options.strategy = entrant;
  else
    trial->options.solver.solver = entrant;
  /* `auto` would spend a limit on improving, which Plan does not. */
  if (self->event != NULL || entrant != SKEIN_SOLVER_AUTO)
    trial->options.solver.time_limit_s = gtk_spin_button_get_value (self->limit);
  fill (self, entrant, COLUMN_SOLVE, g_strdup (_ ("Running…")), "accent");
  skein_workspace_run (self->review->workspace, JOB, NULL, &funcs, trial);
}

static void
restart (Comparison *self)
{
  for (guint entrant = 0; entrant < count_entrants (self); entrant++)
    {
      g_clear_pointer (&self->results[entrant], skein_scenario_unref);
      annotate (self, entrant, NULL);
      for (Column column = COLUMN_CONFLICTS; column < COLUMN_ADOPT; column++)
        fill (self, entrant, column, g_strdup ("—"), "dim-label");
      gtk_widget_set_sensitive (get_cell (self, entrant, COLUMN_ADOPT), FALSE);
    }
  start (self, 0);
}

static void
adopt (Comparison *self, GtkWidget *button)
{
  g_autofree char *text = NULL;
  guint entrant = 0;

  while (get_cell (self, entrant, COLUMN_ADOPT) != button)
    entrant++;
  text = g_strdup_printf (_ ("Adopted the plan by %s"), get_title (self, entrant));
  if (self->event != NULL)
    skein_what_if_adopt (self->review, self->scenario, self->results[entrant]);
  else if (skein_window_commit_plan (self->review->window, self->scenario, self->results[entrant],
                                     _ ("Plan")))
    skein_window_toast_undo (self->review->window, text);
  gtk_window_destroy (self->dialog);
}

static void
add_row (Comparison *self, guint entrant)
{
  g_autofree char *tooltip =
      g_strdup_printf (_ ("Adopt the Result of %s"), get_title (self, entrant));
  GtkWidget *name = skein_list_row_new (TRUE);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", _ ("Adopt"), "tooltip-text", tooltip,
                                    "valign", GTK_ALIGN_CENTER, NULL);

  gtk_grid_attach (self->table, name, COLUMN_NAME, (int)entrant + 1, 1, 1);
  for (Column column = COLUMN_CONFLICTS; column < COLUMN_ADOPT; column++)
    gtk_grid_attach (self->table,
                     g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "visible",
                                   column != COLUMN_CHANGED || self->event != NULL, NULL),
                     column, (int)entrant + 1, 1, 1);
  gtk_grid_attach (self->table, button, COLUMN_ADOPT, (int)entrant + 1, 1, 1);
  skein_set_accessible_name (button, tooltip);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (adopt), self);
}

static void
on_closed (Comparison *self)
{
  skein_workspace_cancel_job (self->review->workspace, JOB);
}

static void
free_comparison (gpointer data)
{
  Comparison *self = data;

  for (guint entrant = 0; entrant < MAX_ENTRANTS; entrant++)
    g_clear_pointer (&self->results[entrant], skein_scenario_unref);
  g_clear_pointer (&self->event, skein_event_free);
  skein_scenario_unref (self->scenario);
  g_free (self);
}

/* With no @event, it is the solvers that are compared. */
static void
open_dialog (SkeinReview *review, const SkeinEvent *event, SkeinRerouteOptions options)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource ("/org/skein/Skein/skein-compare.ui");
  Comparison *self = g_new (Comparison, 1);

  *self = (Comparison){ review,
                        skein_builder_get (builder, "dialog"),
                        skein_builder_get (builder, "table"),
                        skein_builder_get (builder, "limit"),
                        skein_scenario_ref (skein_workspace_get_scenario (review->workspace)),
                        event != NULL ? skein_event_copy (event) : NULL,
                        options };
  g_object_set_data_full (G_OBJECT (self->dialog), "comparison", self, free_comparison);
  gtk_window_set_title (self->dialog,
                        event != NULL ? _ ("Compare Strategies") : _ ("Compare Solvers"));
  gtk_window_set_default_size (self->dialog, WIDTH_PX,
                               FRAME_PX + ROW_PX * (int)count_entrants (self));
  gtk_window_set_transient_for (self->dialog, GTK_WINDOW (review->window));
  gtk_widget_set_visible (skein_builder_get (builder, "changed"), event != NULL);
  for (guint entrant = 0; entrant < count_entrants (self); entrant++)
    add_row (self, entrant);
  g_signal_connect_swapped (self->dialog, "unrealize", G_CALLBACK (on_closed), self);
  g_signal_connect_swapped (skein_builder_get (builder, "again"), "clicked", G_CALLBACK (restart),
                            self);
  restart (self);
  gtk_window_present (self->dialog);
}

void
skein_compare_strategies (SkeinWhatIf *what_if)
{
  open_dialog (what_if->review, what_if->event, what_if->options);
}

static void
run_compare (gpointer review)
{
  open_dialog (review, NULL, (SkeinRerouteOptions){ 0 });
}

static void
update (SkeinReview *review)
{
  skein_window_enable (review->window, "compare-solvers",
                       skein_workspace_get_scenario (review->workspace)->operations->len > 0);
}

void
skein_compare_attach (SkeinReview *review)
{
  static const SkeinCommand command = { "compare-solvers", run_compare, N_ ("_Compare Solvers…"),
                                        SKEIN_MENU_PLAN };

  skein_window_add_commands (review->window, _ ("Planning"), &command, 1, review);
  skein_update_on (G_CALLBACK (update), review, review->workspace, "changed");
}
