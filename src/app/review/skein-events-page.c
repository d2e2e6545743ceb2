/* The sidebar's Events page: what each event did, and the way back to before it. */

#include "config.h"

#include "app/review/skein-review-private.h"
#include "app/widgets/skein-units.h"
#include "app/widgets/skein-widgets.h"
#include "reroute/skein-reroute.h"

#include <glib/gi18n-lib.h>

#define TILES_ACROSS 3

typedef struct
{
  SkeinReview *review;
  GtkBuilder *builder;
  AdwViewStackPage *page;
  GtkWidget *banner;
  GtkWidget *tiles[SKEIN_N_OUTCOMES];
  GtkLabel *counts[SKEIN_N_OUTCOMES];
} Page;

typedef struct
{
  SkeinReview *review;
  SkeinScenario *plan;
} Retraction;

static gpointer
get_part (Page *self, const char *id)
{
  return skein_builder_get (self->builder, id);
}

static const SkeinScenario *
get_scenario (Page *self)
{
  return skein_workspace_get_scenario (self->review->workspace);
}

/* An event without a name goes by the one thing that it brought, or else by its number. */
static char *
dup_event_title (const SkeinScenario *scenario, guint number)
{
  const SkeinEventRecord *event = scenario->events->pdata[number - 1];
  const SkeinItem *item = NULL;
  guint n = event->emergencies->len;

  if (event->name != NULL)
    return g_strdup (event->name);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    if (event->added[kind]->len > 0)
      {
        n += event->added[kind]->len;
        item = skein_scenario_find (scenario, kind, event->added[kind]->pdata[0], NULL);
      }
  if (n == 1 && item != NULL)
    return g_strdup (skein_item_get_title (item));
  return n == event->emergencies->len && n > 0 ? g_strdup (_ ("Emergency"))
                                               : g_strdup_printf (_ ("Event %u"), number);
}

static void
show_heading (Page *self, const SkeinScenario *scenario, guint number)
{
  const SkeinEventRecord *event = scenario->events->pdata[number - 1];
  g_autofree char *title = dup_event_title (scenario, number),
                  *clock = skein_show_clock (scenario, event->at_s), *details = NULL;
  const char *method = event->strategy != NULL ? event->strategy : "—";
  SkeinStrategy strategy;

  if (skein_strategy_from_name (method, &strategy, NULL))
    method = skein_strategy_get_title (strategy);
  /* Translators: which event of how many, its time, and the strategy that handled it. */
  details =
      g_strdup_printf (_ ("%u of %u · %s · %s"), number, scenario->events->len, clock, method);
  gtk_label_set_text (get_part (self, "title"), title);
  gtk_label_set_text (get_part (self, "details"), details);
}

/* Before the event, its new operations have no flights yet, which the check calls faults. */
static void
show_verdict (Page *self, const char *id, gboolean before)
{
  const SkeinVerdict *verdict = skein_review_get_event_verdict (self->review, before);
  guint n = verdict != NULL ? verdict->conflicts->len : 0,
        n_faults = verdict != NULL && !before ? verdict->faults->len : 0;
  g_autofree char *text = NULL;

  if (verdict == NULL)
    text = g_strdup (_ ("Not checked"));
  else if (n == 0 && n_faults > 0)
    text = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u fault", "%u faults", n_faults),
                            n_faults);
  else
    text = g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%u conflict", "%u conflicts", n), n);
  gtk_label_set_text (get_part (self, id), text);
  skein_set_css_class (get_part (self, id), "error", n + n_faults > 0);
  skein_set_css_class (get_part (self, id), "success", verdict != NULL && n + n_faults == 0);
}

/* The header bar speaks of the current plan, so other routes must not pass for it. */
static void
show_banner (Page *self)
{
  const SkeinRouteSet *set = self->review->routes;
  g_autofree char *title = NULL, *text = NULL;

  if (set != NULL && !skein_route_set_is_latest (set))
    {
      title = dup_event_title (set->source, set->step.n_events);
      text = g_strdup_printf (set->step.before
                                  ? _ ("These are the routes before “%s”, not the current plan")
                                  : _ ("These are the routes after “%s”, not the current plan"),
                              title);
    }
  skein_banner_set (self->banner, text, _ ("Show _Current Plan"), "win.current-plan");
}

static void
show_counts (Page *self)
{
  const SkeinRouteSet *set = self->review->routes;
  guint n_shown = 0;

  for (guint outcome = 0; set != NULL && set->event != NULL && outcome < SKEIN_N_OUTCOMES;
       outcome++)
    {
      g_autofree char *count = g_strdup_printf ("%u", set->counts[outcome]);
      gboolean shown = outcome < SKEIN_OUTCOME_NEW || set->counts[outcome] > 0;
      GtkLayoutChild *cell = gtk_layout_manager_get_layout_child (
          gtk_widget_get_layout_manager (get_part (self, "tiles")), self->tiles[outcome]);

      gtk_label_set_text (self->counts[outcome], count);
      gtk_widget_set_visible (self->tiles[outcome], shown);
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->tiles[outcome]),
                                    self->review->style.outcomes == 1u << outcome);
      g_object_set (cell, "column", n_shown % TILES_ACROSS, "row", n_shown / TILES_ACROSS, NULL);
      n_shown += shown;
    }
}

static void
update (Page *self)
{
  const SkeinScenario *scenario = get_scenario (self);
  SkeinStep step = self->review->step;

  adw_view_stack_page_set_visible (self->page, scenario->events->len > 0);
  skein_window_enable (self->review->window, "previous-event", step.n_events > 1);
  skein_window_enable (self->review->window, "next-event", step.n_events < scenario->events->len);
  skein_window_enable (self->review->window, "take-back-event",
                       step.n_events > 0 && step.n_events == scenario->events->len
                           && skein_review_has_plan (self->review));
  skein_window_enable (self->review->window, "before-after", step.n_events > 0);
  show_banner (self);
  if (step.n_events == 0)
    return;
  show_heading (self, scenario, step.n_events);
  show_verdict (self, "conflicts_before", TRUE);
  show_verdict (self, "conflicts_after", FALSE);
  gtk_toggle_button_set_active (get_part (self, step.before ? "before" : "after"), TRUE);
  show_counts (self);
}

static void
on_side_toggled (Page *self)
{
  if (self->review->step.n_events > 0)
    skein_review_go_to (self->review,
                        (SkeinStep){ self->review->step.n_events,
                                     gtk_toggle_button_get_active (get_part (self, "before")) });
}

static void
on_tile_clicked (Page *self, GtkToggleButton *tile)
{
  SkeinRouteStyle style = self->review->style;

  style.outcomes = 0;
  for (guint outcome = 0; outcome < SKEIN_N_OUTCOMES; outcome++)
    if (self->tiles[outcome] == GTK_WIDGET (tile) && gtk_toggle_button_get_active (tile))
      style.outcomes = 1u << outcome;
  skein_review_set_style (self->review, style);
}

static void
go_to_event (Page *self, guint number)
{
  skein_review_go_to (self->review, (SkeinStep){ number, self->review->step.before });
  skein_workspace_set_playhead_s (
      self->review->workspace,
      ((SkeinEventRecord *)get_scenario (self)->events->pdata[number - 1])->at_s);
  skein_window_show_page (self->review->window, "events");
}

static void
run_previous (gpointer self)
{
  go_to_event (self, ((Page *)self)->review->step.n_events - 1);
}

static void
run_next (gpointer self)
{
  go_to_event (self, ((Page *)self)->review->step.n_events + 1);
}

static void
run_before_after (gpointer self)
{
  SkeinReview *review = ((Page *)self)->review;

  skein_review_go_to (review, (SkeinStep){ review->step.n_events, !review->step.before });
}

static void
run_current (gpointer self)
{
  skein_review_go_to (((Page *)self)->review, (SkeinStep){ get_scenario (self)->events->len });
}

static gpointer
take_back (SkeinJob *job, gpointer data, GError **error)
{
  const SkeinScenario *plan = ((Retraction *)data)->plan;
  g_autoptr (SkeinScenario) earlier = skein_reroute_rewind (plan, plan->events->len - 1);
  g_autoptr (SkeinVerdict) verdict = skein_check (earlier, skein_job_get_cancellable (job), error);

  if (verdict == NULL)
    return NULL;
  g_ptr_array_unref (earlier->conflicts);
  earlier->conflicts = g_ptr_array_ref (verdict->conflicts);
  return g_steal_pointer (&earlier);
}

static void
on_taken_back (gpointer earlier, const GError *error, gpointer data)
{
  const Retraction *retraction = data;

  if (earlier == NULL)
    skein_window_show_error (retraction->review->window, _ ("Could Not Take the Event Back"),
                             error->message);
  else if (skein_window_commit_plan (retraction->review->window, retraction->plan, earlier,
                                     _ ("Take Event Back")))
    skein_window_toast_undo (retraction->review->window, _ ("Event taken back"));
}

static void
free_retraction (gpointer retraction)
{
  skein_scenario_unref (((Retraction *)retraction)->plan);
  g_free (retraction);
}

static void
run_take_back (gpointer data)
{
  static const SkeinJobFuncs funcs = { take_back, on_taken_back,
                                       (GDestroyNotify)skein_scenario_unref, free_retraction };
  Page *self = data;

  skein_workspace_run (
      self->review->workspace, SKEIN_JOB_PLAN, _ ("Taking Back"), &funcs,
      g_memdup2 (&(Retraction){ self->review, skein_scenario_ref (get_scenario (self)) },
                 sizeof (Retraction)));
}

static void
add_tile (Page *self, SkeinOutcome outcome)
{
  GtkWidget *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 6, NULL);

  self->counts[outcome] =
      g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "css-classes",
                    (const char *[]){ "heading", "numeric", NULL }, NULL);
  gtk_grid_attach (GTK_GRID (grid), skein_swatch_new (SKEIN_SHADE_OUTCOMES + outcome), 0, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (grid), GTK_WIDGET (self->counts[outcome]), 1, 0, 1, 1);
  gtk_grid_attach (GTK_GRID (grid),
                   g_object_new (GTK_TYPE_LABEL, "label", skein_outcome_get_title (outcome, TRUE),
                                 "xalign", 0.0, "yalign", 0.0, "wrap", TRUE, "wrap-mode",
                                 PANGO_WRAP_WORD_CHAR, "css-classes",
                                 (const char *[]){ "caption", NULL }, NULL),
                   0, 1, 2, 1);
  self->tiles[outcome] =
      g_object_new (GTK_TYPE_TOGGLE_BUTTON, "child", grid, "has-frame", FALSE, NULL);
  gtk_accessible_update_relation (GTK_ACCESSIBLE (self->tiles[outcome]),
                                  GTK_ACCESSIBLE_RELATION_LABELLED_BY, self->counts[outcome],
                                  gtk_widget_get_last_child (grid), NULL, -1);
  gtk_grid_attach (get_part (self, "tiles"), self->tiles[outcome], 0, 0, 1, 1);
  g_signal_connect_swapped (self->tiles[outcome], "clicked", G_CALLBACK (on_tile_clicked), self);
}

void
skein_events_page_attach (SkeinReview *review)
{
  static const SkeinCommand commands[] = {
    { "previous-event", run_previous, N_ ("Previous Event"), SKEIN_MENU_NONE, "<Alt>Left" },
    { "next-event", run_next, N_ ("Next Event"), SKEIN_MENU_NONE, "<Alt>Right" },
    { "before-after", run_before_after, N_ ("Before or After the Event"), SKEIN_MENU_NONE,
      "<Control>b" },
    { "current-plan", run_current, N_ ("Show Current Plan"), SKEIN_MENU_NONE },
    { "take-back-event", run_take_back, N_ ("Take Event Back"), SKEIN_MENU_NONE },
  };
  Page *self = g_new (Page, 1);

  *self = (Page){ review, skein_review_build (review, "skein-events.ui"),
                  .banner = skein_banner_new () };
  self->page = skein_window_add_page (review->window, "events", _ ("Events"),
                                      "document-open-recent-symbolic", get_part (self, "page"));
  skein_window_keep (review->window, "events-page", self, g_free);
  skein_window_add (review->window, SKEIN_SLOT_BANNER, self->banner);
  skein_window_add_commands (review->window, _ ("Reviewing"), commands, G_N_ELEMENTS (commands),
                             self);
  gtk_scrolled_window_set_child (get_part (self, "table"), skein_change_table_new (review));
  for (guint outcome = 0; outcome < SKEIN_N_OUTCOMES; outcome++)
    add_tile (self, outcome);
  skein_update_on (G_CALLBACK (on_side_toggled), self, get_part (self, "before"), "toggled");
  skein_update_on (G_CALLBACK (update), self, review, "routes-changed verdicts-changed");
  skein_update_on (G_CALLBACK (show_counts), self, review, "style-changed");
  update (self);
}
