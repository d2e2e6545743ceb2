#include "config.h"

#include "app/what-if/skein-what-if.h"

#include <glib/gi18n-lib.h>

#define HIT_JOB "what-if"

typedef struct
{
  SkeinWhatIf *what_if;
  SkeinScenario *plan;
  SkeinEvent *event;
  SkeinRerouteOptions options;
  SkeinPlanSummary summary;
} Order;

G_DEFINE_FINAL_TYPE (SkeinWhatIf, skein_what_if, G_TYPE_OBJECT)

static void
skein_what_if_finalize (GObject *object)
{
  skein_event_free (SKEIN_WHAT_IF (object)->event);
  g_free (SKEIN_WHAT_IF (object)->problem);
  g_ptr_array_unref (SKEIN_WHAT_IF (object)->bad_fields);
  G_OBJECT_CLASS (skein_what_if_parent_class)->finalize (object);
}

static void
skein_what_if_class_init (SkeinWhatIfClass *klass)
{
  static const char *const names[] = { "items-changed", "changed" };

  G_OBJECT_CLASS (klass)->finalize = skein_what_if_finalize;
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    g_signal_new (names[k], SKEIN_TYPE_WHAT_IF, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
}

static void
skein_what_if_init (SkeinWhatIf *self)
{
  self->event = skein_event_new (0);
  self->bad_fields = g_ptr_array_new ();
}

gboolean
skein_what_if_is_empty (SkeinWhatIf *self)
{
  guint n = self->event->emergencies->len;

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    n += self->event->items[kind]->len;
  return n == 0;
}

static Order *
new_order (SkeinWhatIf *self)
{
  Order order = { self, skein_scenario_ref (skein_workspace_get_scenario (self->review->workspace)),
                  skein_event_copy (self->event), self->options };

  return g_memdup2 (&order, sizeof order);
}

static void
free_order (gpointer data)
{
  Order *order = data;

  skein_scenario_unref (order->plan);
  skein_event_free (order->event);
  g_free (order);
}

static gpointer
find_hit (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;
  g_autoptr (GPtrArray) ids =
      skein_reroute_find_hit (order->plan, order->event, skein_job_get_cancellable (job), error);
  GHashTable *hit =
      ids != NULL ? g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) : NULL;

  for (guint k = 0; ids != NULL && k < ids->len; k++)
    g_hash_table_add (hit, g_strdup (ids->pdata[k]));
  return hit;
}

static void
on_hit_found (gpointer hit, const GError *error, gpointer order)
{
  SkeinWhatIf *self = ((Order *)order)->what_if;

  self->is_judged = TRUE;
  self->problem = error != NULL ? g_strdup (error->message) : NULL;
  skein_review_set_hit (self->review, hit != NULL ? g_hash_table_ref (hit) : NULL);
  g_signal_emit_by_name (self, "changed");
}

static void
judge (SkeinWhatIf *self)
{
  static const SkeinJobFuncs funcs = { find_hit, on_hit_found, (GDestroyNotify)g_hash_table_unref,
                                       free_order };

  self->is_judged = FALSE;
  g_clear_pointer (&self->problem, g_free);
  skein_workspace_cancel_job (self->review->workspace, HIT_JOB);
  if (skein_what_if_is_empty (self) || !skein_review_has_plan (self->review))
    skein_review_set_hit (self->review, NULL);
  else
    skein_workspace_run (self->review->workspace, HIT_JOB, NULL, &funcs, new_order (self));
  g_signal_emit_by_name (self, "changed");
}

static void
follow_playhead (SkeinWhatIf *self)
{
  double time_s = skein_workspace_get_playhead_s (self->review->workspace);
  const SkeinRouteSet *routes = self->review->routes;

  if (!skein_what_if_is_empty (self))
    return;
  if (isnan (time_s))
    time_s = routes != NULL && isfinite (routes->span.from) ? routes->span.from : 0;
  self->event->at_s = round (time_s);
}

void
skein_what_if_announce (SkeinWhatIf *self)
{
  SkeinWorkspace *workspace = self->review->workspace;

  if (skein_what_if_is_empty (self))
    g_clear_pointer (&self->event->name, g_free);
  else
    skein_review_go_to (self->review,
                        (SkeinStep){ skein_workspace_get_scenario (workspace)->events->len });
  /* Many selected routes would cover the colours of what is hit, and pass for rerouted ones. */
  if (!skein_what_if_is_empty (self) && skein_workspace_get_selection (workspace)->len > 1)
    skein_workspace_select (workspace, 0, NULL);
  follow_playhead (self);
  g_ptr_array_set_size (self->bad_fields, 0);
  g_signal_emit_by_name (self, "items-changed");
  judge (self);
}

static gpointer
dup_shifted (const SkeinItem *original, double by_s)
{
  SkeinItem *item = skein_item_copy (original);
  GArray *windows = item->kind == SKEIN_ITEM_ZONE ? ((SkeinZone *)item)->active : NULL;
  GArray *waypoints = item->kind == SKEIN_ITEM_TRAFFIC ? ((SkeinTraffic *)item)->waypoints : NULL;

  for (guint k = 0; windows != NULL && k < windows->len; k++)
    {
      g_array_index (windows, SkeinSpan, k).from += by_s;
      g_array_index (windows, SkeinSpan, k).until += by_s;
    }
  for (guint k = 0; waypoints != NULL && k < waypoints->len; k++)
    g_array_index (waypoints, SkeinWaypoint, k).time_s += by_s;
  if (item->kind == SKEIN_ITEM_OPERATION)
    ((SkeinOperation *)item)->depart_s += by_s;
  return item;
}

void
skein_what_if_set_time (SkeinWhatIf *self, double at_s)
{
  double by_s = at_s - self->event->at_s;

  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < self->event->items[kind]->len; k++)
      {
        g_autoptr (SkeinItem) item = self->event->items[kind]->pdata[k];

        self->event->items[kind]->pdata[k] = dup_shifted (item, by_s);
      }
  skein_workspace_set_playhead_s (self->review->workspace, at_s);
  self->event->at_s = at_s;
  judge (self);
}

void
skein_what_if_replace (SkeinWhatIf *self, guint index, gpointer item)
{
  GPtrArray *items = self->event->items[((SkeinItem *)item)->kind];

  skein_item_unref (items->pdata[index]);
  items->pdata[index] = item;
  judge (self);
}

void
skein_what_if_remove (SkeinWhatIf *self, GPtrArray *list, guint index)
{
  g_ptr_array_remove_index (list, index);
  skein_what_if_announce (self);
}

void
skein_what_if_discard (SkeinWhatIf *self)
{
  skein_event_free (self->event);
  self->event = skein_event_new (0);
  skein_what_if_announce (self);
}

void
skein_what_if_flag_field (SkeinWhatIf *self, const SkeinFormRow *row, const char *message)
{
  g_ptr_array_remove (self->bad_fields, row->entry);
  if (message != NULL)
    g_ptr_array_add (self->bad_fields, row->entry);
  skein_form_row_set_error (row, message);
  g_signal_emit_by_name (self, "changed");
}

void
skein_what_if_adopt (SkeinReview *review, const SkeinScenario *basis, const SkeinScenario *plan)
{
  const SkeinEventRecord *record = plan->events->pdata[plan->events->len - 1];
  guint n = record->changes->len;
  g_autofree char *text =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Rerouting changed %u flight",
                                    "Rerouting changed %u flights", n),
                       n);

  if (!skein_window_commit_plan (review->window, basis, plan, _ ("Reroute")))
    return;
  skein_what_if_discard (skein_window_find (review->window, "what-if"));
  skein_window_toast_undo (review->window, text);
  skein_window_show_page (review->window, "events");
}

static gpointer
reroute (SkeinJob *job, gpointer data, GError **error)
{
  Order *order = data;

  order->options.solver.progress = skein_job_report_solver;
  order->options.solver.progress_data = job;
  return skein_reroute (order->plan, order->event, &order->options, &order->summary,
                        skein_job_get_cancellable (job), error);
}

/* Items never change, so an event whose lists hold the same ones is the same. */
static gboolean
is_same_event (const SkeinEvent *a, const SkeinEvent *b)
{
  gboolean same = a->at_s == b->at_s && a->emergencies->len == b->emergencies->len;

  for (guint k = 0; same && k < a->emergencies->len; k++)
    same = g_str_equal (a->emergencies->pdata[k], b->emergencies->pdata[k]);
  for (guint kind = 0; same && kind < SKEIN_N_ITEM_KINDS; kind++)
    {
      same = a->items[kind]->len == b->items[kind]->len;
      for (guint k = 0; same && k < a->items[kind]->len; k++)
        same = a->items[kind]->pdata[k] == b->items[kind]->pdata[k];
    }
  return same;
}

static void
on_rerouted (gpointer plan, const GError *error, gpointer data)
{
  Order *order = data;
  SkeinReview *review = order->what_if->review;

  if (plan == NULL)
    skein_window_show_error (review->window, _ ("Could Not Reroute"), error->message);
  else if (!is_same_event (order->event, order->what_if->event))
    skein_window_toast (review->window,
                        _ ("The event was edited meanwhile, so the new routes were set aside"));
  else
    {
      skein_what_if_adopt (review, order->plan, plan);
      if (order->summary.stats.timed_out
          && plan == skein_workspace_get_scenario (review->workspace))
        skein_window_toast_undo (review->window,
                                 _ ("Rerouting ran out of time, and was finished by priority"));
    }
}

static void
run_reroute (gpointer data)
{
  static const SkeinJobFuncs funcs = { reroute, on_rerouted, (GDestroyNotify)skein_scenario_unref,
                                       free_order };
  SkeinWhatIf *self = data;

  skein_workspace_run (self->review->workspace, SKEIN_JOB_PLAN, _ ("Rerouting"), &funcs,
                       new_order (self));
}

static void
run_compare (gpointer self)
{
  skein_compare_strategies (self);
}

static void
run_discard (gpointer self)
{
  skein_what_if_discard (self);
}

static void
update_commands (SkeinWhatIf *self)
{
  gboolean ready = !skein_what_if_is_empty (self) && skein_review_has_plan (self->review)
                   && self->problem == NULL && self->bad_fields->len == 0;

  skein_window_enable (self->review->window, "reroute", ready);
  skein_window_enable (self->review->window, "compare-strategies", ready);
  skein_window_enable (self->review->window, "discard-event", !skein_what_if_is_empty (self));
}

void
skein_what_if_attach (SkeinReview *review)
{
  static const SkeinCommand commands[] = {
    { "reroute", run_reroute, N_ ("Reroute"), SKEIN_MENU_NONE, "<Control>r" },
    { "compare-strategies", run_compare, N_ ("Compare Strategies"), SKEIN_MENU_NONE },
    { "discard-event", run_discard, N_ ("Discard Event"), SKEIN_MENU_NONE },
  };
  SkeinWhatIf *self = g_object_new (SKEIN_TYPE_WHAT_IF, NULL);

  self->review = review;
  skein_window_keep (review->window, "what-if", self, g_object_unref);
  skein_window_add_commands (review->window, _ ("Reviewing"), commands, G_N_ELEMENTS (commands),
                             self);
  skein_update_on (G_CALLBACK (judge), self, review->workspace, "changed");
  skein_update_on (G_CALLBACK (skein_what_if_discard), self, review->workspace, "replaced");
  skein_update_on (G_CALLBACK (follow_playhead), self, review->workspace, "playhead-changed");
  skein_update_on (G_CALLBACK (follow_playhead), self, review, "routes-changed");
  skein_update_on (G_CALLBACK (update_commands), self, self, "changed");
  skein_update_on (G_CALLBACK (g_object_run_dispose), self, review->window, "unrealize");
  skein_what_if_attach_tools (self);
  skein_what_if_attach_page (self);
  skein_what_if_attach_layer (self);
}
