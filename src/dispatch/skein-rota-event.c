/* First the strategy makes the sky safe, as if each flight had a drone of its own. That settles all
 * that is in the air, and so where and when each drone is next free. Then the rotas are mended. */

#include "config.h"

#include "dispatch/skein-rota-event.h"

#include "base/skein-error.h"
#include "conflict/skein-rota-rule.h"
#include "dispatch/skein-day-write.h"
#include "dispatch/skein-rostering.h"
#include "dispatch/skein-rota-changes.h"
#include "dispatch/skein-standing.h"

#include <glib/gi18n-lib.h>

/* One more flight is changed, or a ferry added, only to spare operations more delay than this. */
#define CHANGE_S 3600
/* The same for giving another drone or time to a flight that the strategy has changed already. */
#define FURTHER_CHANGE_S 300

static void
keep_first_fault (const SkeinOperation *operation, char *message, gpointer data)
{
  GError **fault = data;

  if (*fault == NULL)
    skein_fail (fault, SKEIN_ERROR_INVALID,
                _ ("The plan cannot be rerouted, because the flight of “%s” breaks a rule. %s"),
                operation->item.id, message);
  g_free (message);
}

static gboolean
check_rotas (const SkeinScenario *plan, GError **error)
{
  GError *fault = NULL;

  skein_rota_rule_check (plan, keep_first_fault, &fault);
  if (fault == NULL)
    return TRUE;
  g_propagate_error (error, fault);
  return FALSE;
}

/* A copy without drones, in which no flight that is still to come may leave before its drone was to
 * be ready. A strategy that plans everything again would otherwise fly all at their depart_s. */
static SkeinScenario *
dup_for_strategy (const SkeinScenario *plan, double now_s)
{
  g_autoptr (GArray) rotas = skein_rotas_new (plan);
  SkeinScenario *copy = skein_scenario_copy (plan);

  g_ptr_array_set_size (copy->drones, 0);
  for (guint k = 0; k < rotas->len; k++)
    {
      const SkeinRota *rota = &g_array_index (rotas, SkeinRota, k);
      double ready_s = rota->drone->ready_s;

      for (guint n = 0; n < rota->duties->len; n++)
        {
          const SkeinDuty *duty = &g_array_index (rota->duties, SkeinDuty, n);
          double late_s = skein_min (ready_s, duty->flies_s.from) - duty->operation->depart_s;

          if (duty->flies_s.from >= now_s && late_s > 0)
            {
              SkeinOperation *operation =
                  skein_scenario_edit (copy, SKEIN_ITEM_OPERATION, duty->owner);

              operation->depart_s += late_s;
              operation->max_delay_s = skein_max (operation->max_delay_s - late_s, 0);
            }
          ready_s = duty->ready_s;
        }
    }
  return copy;
}

static gboolean
is_emergency (const SkeinEvent *event, const SkeinOperation *operation)
{
  return g_ptr_array_find_with_equal_func (event->emergencies, operation->item.id, g_str_equal,
                                           NULL);
}

/* A copy without the operations that need drones, which are added to @withheld. */
static SkeinEvent *
dup_event_for_strategy (const SkeinScenario *plan, const SkeinEvent *event, GPtrArray *withheld)
{
  g_autoptr (GHashTable) types = skein_scenario_list_types_with_drones (plan);
  const GPtrArray *added = event->items[SKEIN_ITEM_OPERATION];
  SkeinEvent *rest = skein_event_copy (event);

  g_ptr_array_set_size (rest->items[SKEIN_ITEM_OPERATION], 0);
  for (guint k = 0, place; k < added->len; k++)
    {
      SkeinItem *item = skein_item_ref (added->pdata[k]);

      if (!skein_operation_needs_drone ((SkeinOperation *)item, types))
        {
          g_ptr_array_add (rest->items[SKEIN_ITEM_OPERATION], item);
          continue;
        }
      g_ptr_array_add (withheld, item);
      while (g_ptr_array_find_with_equal_func (rest->emergencies, item->id, g_str_equal, &place))
        g_ptr_array_remove_index (rest->emergencies, place);
    }
  return rest;
}

/* The strategy's result, with the plan's own operations and drones again. The event's operations
 * that need drones come last, and have no flights. */
static SkeinScenario *
run_strategy (const SkeinScenario *plan,
              const SkeinEvent *event,
              const SkeinRerouteOptions *options,
              SkeinPlanSummary *summary,
              GCancellable *cancellable,
              GError **error)
{
  g_autoptr (GPtrArray) withheld = g_ptr_array_new_with_free_func (skein_item_unref);
  g_autoptr (SkeinScenario) request = dup_for_strategy (plan, skein_round_up_to_ms (event->at_s));
  g_autoptr (SkeinEvent) rest = dup_event_for_strategy (plan, event, withheld);
  SkeinScenario *after = skein_reroute (request, rest, options, summary, cancellable, error);

  if (after == NULL)
    return NULL;
  for (guint k = 0; k < plan->operations->len; k++)
    {
      skein_item_unref (after->operations->pdata[k]);
      after->operations->pdata[k] = skein_item_ref (plan->operations->pdata[k]);
    }
  g_ptr_array_extend_and_steal (after->operations, g_steal_pointer (&withheld));
  for (guint k = 0; k < plan->drones->len; k++)
    g_ptr_array_add (after->drones, skein_airframe_ref (plan->drones->pdata[k]));
  return after;
}

/* A flight that the strategy has rejected frees its drone, unless that is grounded. */
static void
free_drones (SkeinScenario *after, const SkeinScenario *plan, const SkeinEvent *event)
{
  g_autofree const SkeinFlight **before = skein_scenario_pair_flights (plan);

  for (guint k = 0; k < plan->operations->len; k++)
    {
      SkeinFlight *flight = after->flights->pdata[k];

      if (skein_flight_is_flown (before[k]) && !skein_flight_is_flown (flight)
          && !is_emergency (event, plan->operations->pdata[k]))
        g_clear_pointer (&flight->drone, g_free);
    }
}

static void
place_drones (SkeinOrders *orders, double now_s)
{
  g_autoptr (GArray) rotas = skein_rotas_new (orders->scenario);

  for (guint k = 0; k < rotas->len; k++)
    {
      const SkeinRota *rota = &g_array_index (rotas, SkeinRota, k);
      SkeinStand *stand = &orders->drones[k].first;

      for (guint n = 0; n < rota->duties->len; n++)
        {
          const SkeinDuty *duty = &g_array_index (rota->duties, SkeinDuty, n);

          if (duty->flies_s.from < now_s)
            *stand =
                (SkeinStand){ skein_orders_find_port (
                                  orders, skein_flight_get_port (duty->flight, duty->operation)),
                              duty->ready_s };
        }
      stand->ready_s = isfinite (rota->grounded_s) ? INFINITY : skein_max (stand->ready_s, now_s);
    }
}

/* @before is its flight in the plan, and @flight what the strategy made of it. Each is nullable. */
static void
set_terms (SkeinOrders *orders,
           guint index,
           const SkeinFlight *before,
           const SkeinFlight *flight,
           const SkeinEvent *event)
{
  SkeinOrder *order = &orders->orders[index];
  double now_s = skein_round_up_to_ms (event->at_s);
  SkeinSpan flies_s;

  order->task.takeoff.from =
      skein_max (order->task.takeoff.from, skein_task_round_up_s (&order->task, now_s));
  order->takeoff_s = order->task.takeoff;
  if (flight == NULL && is_emergency (event, order->task.operation))
    {
      order->is_wanted = FALSE;
      order->refusal.rejected = g_strdup (_ ("It declared an emergency before taking off."));
    }
  if (flight == NULL)
    return;

  order->loss = SKEIN_PLANNED_LOSS;
  if (!skein_flight_is_flown (flight))
    {
      /* What the strategy has rejected may still fly at another time, with another drone. */
      order->is_fixed =
          order->type == SKEIN_NONE || !skein_flight_is_flown (before) || flight->drone != NULL;
      return;
    }
  flies_s = skein_waypoints_get_span (flight->waypoints);
  order->is_fixed = order->type == SKEIN_NONE || flies_s.from < now_s || flight->locked;
  if (order->type == SKEIN_NONE || flies_s.from < now_s)
    return;
  if (!order->task.operation->is_ferry)
    skein_orders_recall (orders, index, flight);
  order->flight_s = flies_s.until - flies_s.from;
  order->change_s =
      before != NULL && skein_rota_changes_is_same (before, flight) ? CHANGE_S : FURTHER_CHANGE_S;
}

/* A locked flight gives way only if its drone cannot make it, and is then changed as any other. */
static SkeinDay *
mend (SkeinFerries *ferries, double now_s)
{
  for (;;)
    {
      g_autoptr (SkeinDay) standing = skein_standing_hold_all (ferries, now_s);
      guint unreached;
      SkeinDay *day = skein_rostering_mend (standing, &unreached);

      if (day != NULL || skein_orders_is_cancelled (ferries->orders))
        return day;
      g_assert (unreached != SKEIN_NONE);
      ferries->orders->orders[unreached].is_fixed = FALSE;
    }
}

static SkeinScenario *
mend_rotas (SkeinOrders *orders, const SkeinScenario *plan, const SkeinEvent *event)
{
  g_autofree const SkeinFlight **before = skein_scenario_pair_flights (plan);
  g_autofree const SkeinFlight **flights = skein_scenario_pair_flights (orders->scenario);
  double now_s = skein_round_up_to_ms (event->at_s);
  g_autoptr (SkeinFerries) ferries = NULL;
  g_autoptr (SkeinDay) day = NULL;

  orders->ferry_change_s = CHANGE_S;
  place_drones (orders, now_s);
  for (guint k = 0; k < orders->n_orders; k++)
    set_terms (orders, k, k < plan->operations->len ? before[k] : NULL, flights[k], event);
  skein_orders_estimate (orders);
  ferries = skein_ferries_new (orders);
  day = mend (ferries, now_s);
  return day != NULL ? skein_day_write (day, TRUE) : NULL;
}

SkeinScenario *
skein_rota_event_apply (const SkeinScenario *plan,
                        const SkeinEvent *event,
                        const SkeinRerouteOptions *options,
                        SkeinPlanSummary *summary,
                        GCancellable *cancellable,
                        GError **error)
{
  SkeinSolverOptions plain = { .n_threads = options->solver.n_threads,
                               .progress = options->solver.progress,
                               .progress_data = options->solver.progress_data };
  gint64 started_us = g_get_monotonic_time ();
  g_autoptr (SkeinScenario) after = NULL, mended = NULL;
  g_autoptr (SkeinOrders) orders = NULL;
  SkeinPlanSummary first;

  if (!skein_orders_check_options (&options->solver, error) || !check_rotas (plan, error)
      || (after = run_strategy (plan, event, options, &first, cancellable, error)) == NULL)
    return NULL;
  free_drones (after, plan, event);
  orders = skein_orders_new (after, &plain, cancellable, error);
  if (orders == NULL)
    return NULL;
  orders->run.started_us = started_us;
  orders->stats = first.stats;

  mended = mend_rotas (orders, plan, event);
  if (g_cancellable_set_error_if_cancelled (cancellable, error)
      || !skein_day_conclude (orders, mended, summary, error))
    return NULL;
  if (summary != NULL)
    summary->n_unflyable = first.n_unflyable;
  skein_rota_changes_record (mended->events->pdata[mended->events->len - 1], event, plan, mended);
  return g_steal_pointer (&mended);
}
