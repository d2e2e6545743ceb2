/* The scenario's operations keep their order, and the new ferries follow them by time. */

#include "config.h"

#include "dispatch/skein-day-write.h"

#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "dispatch/skein-unserved.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  const SkeinTrip *trip; /* NULL if there is none */
  guint drone;
} Assigned;

typedef struct
{
  const SkeinOrders *orders;
  const SkeinFlight **earlier; /* for each order */
  Assigned *assigned;          /* likewise */
  GArray *new_ferries;         /* of Assigned */
  SkeinScenario *plan;
} Writer;

static void
note_booking (Writer *self, const SkeinBooking *booking)
{
  if (booking->trip != NULL)
    self->assigned[booking->trip->owner] = (Assigned){ booking->trip, booking->drone };
  for (guint k = 0; booking->ferries != NULL && k < booking->ferries->len; k++)
    {
      Assigned ferry = { booking->ferries->pdata[k], booking->drone };

      if (ferry.trip->owner != SKEIN_NONE)
        self->assigned[ferry.trip->owner] = ferry;
      else
        g_array_append_val (self->new_ferries, ferry);
    }
}

static int
compare_ferries (gconstpointer a, gconstpointer b)
{
  return skein_compare (((const Assigned *)a)->trip->flies_s.from,
                        ((const Assigned *)b)->trip->flies_s.from);
}

static const char *
get_drone_id (const Writer *self, guint drone)
{
  return drone != SKEIN_NONE ? self->orders->drones[drone].airframe->id : NULL;
}

/* Gives the old ferry at @index, which has lost its flight, a new one that can pass for it. */
static void
revive_ferry (Writer *self, guint index)
{
  const SkeinOrder *order = &self->orders->orders[index];

  for (guint k = 0; k < self->new_ferries->len; k++)
    {
      Assigned ferry = g_array_index (self->new_ferries, Assigned, k);

      if (ferry.trip->from != order->start || ferry.trip->to != order->goal
          || ferry.trip->flies_s.from < order->task.takeoff.from
          || ferry.trip->flies_s.from > order->task.takeoff.until
          || g_strcmp0 (get_drone_id (self, ferry.drone), self->earlier[index]->drone) != 0)
        continue;
      self->assigned[index] = ferry;
      g_array_remove_index (self->new_ferries, k);
      return;
    }
}

static void
set_drone (SkeinFlight *flight, const char *drone)
{
  g_free (flight->drone);
  flight->drone = g_strdup (drone);
}

/* One without a route, that has what the order's earlier flight passes on. */
static SkeinFlight *
begin_flight (const Writer *self, guint index, gboolean is_flown)
{
  const SkeinOrder *order = &self->orders->orders[index];
  SkeinFlight *flight;

  if (order->recalled != NULL && is_flown)
    {
      flight = skein_flight_copy (order->recalled);
      g_array_set_size (flight->waypoints, 0);
      return flight;
    }
  flight = skein_flight_new (order->task.operation->item.id);
  flight->extra = self->earlier[index] != NULL ? g_strdup (self->earlier[index]->extra) : NULL;
  return flight;
}

static SkeinFlight *
write_flown (const Writer *self, guint index)
{
  Assigned assigned = self->assigned[index];
  const SkeinFlight *old = assigned.trip->flight;
  const char *drone = get_drone_id (self, assigned.drone);
  gboolean is_past = assigned.drone == SKEIN_NONE && self->orders->orders[index].type != SKEIN_NONE;
  SkeinFlight *flight;

  if (old != NULL && (is_past || g_strcmp0 (old->drone, drone) == 0))
    return skein_flight_ref (old);
  flight = old != NULL ? skein_flight_copy (old) : begin_flight (self, index, TRUE);
  if (old == NULL)
    skein_world_append_waypoints (self->orders->world, &assigned.trip->track, flight->waypoints);
  set_drone (flight, drone);
  return flight;
}

/* NULL for a ferry that is dropped. */
static SkeinFlight *
write_flight (const Writer *self, guint index, const SkeinUnserved *unserved)
{
  const SkeinOrder *order = &self->orders->orders[index];
  SkeinFlight *flight;

  if (self->assigned[index].trip != NULL)
    return write_flown (self, index);
  if (order->is_fixed)
    return skein_flight_ref (self->earlier[index]);
  if (order->task.operation->is_ferry)
    return NULL;
  flight = begin_flight (self, index, FALSE);
  skein_unserved_reject (unserved, index, flight);
  return flight;
}

static void
add_ids (GHashTable *ids, const GPtrArray *items)
{
  for (guint k = 0; k < items->len; k++)
    g_hash_table_add (ids, ((SkeinItem *)items->pdata[k])->id);
}

static GHashTable *
list_taken_ids (const Writer *self, gboolean is_in_flight)
{
  const SkeinScenario *earlier = self->orders->scenario;
  GHashTable *ids = g_hash_table_new (g_str_hash, g_str_equal);

  add_ids (ids, is_in_flight ? earlier->operations : self->plan->operations);
  add_ids (ids, earlier->traffic);
  for (guint k = 0; k < earlier->events->len && is_in_flight; k++)
    add_ids (ids, ((const SkeinEventRecord *)earlier->events->pdata[k])->dropped_ferries);
  return ids;
}

static void
add_ferry (const Writer *self, const char *id, Assigned ferry)
{
  const GPtrArray *ports = self->plan->ports;
  SkeinOperation *operation = skein_operation_new (id);
  SkeinFlight *flight = skein_flight_new (id);

  set_drone (flight, get_drone_id (self, ferry.drone));
  skein_world_append_waypoints (self->orders->world, &ferry.trip->track, flight->waypoints);
  operation->is_ferry = TRUE;
  operation->aircraft = g_strdup (self->orders->drones[ferry.drone].airframe->aircraft);
  operation->start.port = g_strdup (((const SkeinItem *)ports->pdata[ferry.trip->from])->id);
  operation->goal.port = g_strdup (((const SkeinItem *)ports->pdata[ferry.trip->to])->id);
  /* The file has room for later waypoints than departures. */
  operation->depart_s =
      skein_min (skein_waypoints_get_span (flight->waypoints).from, SKEIN_MAX_TIME_S);
  if (operation->depart_s == SKEIN_MAX_TIME_S)
    operation->max_delay_s = SKEIN_MAX_TIME_S;
  skein_scenario_add (self->plan, operation);
  g_ptr_array_add (self->plan->flights, flight);
}

static void
add_new_ferries (const Writer *self, gboolean is_in_flight)
{
  g_autoptr (GHashTable) taken = list_taken_ids (self, is_in_flight);

  for (guint k = 0, number = 1; k < self->new_ferries->len; number++)
    {
      g_autofree char *id = g_strdup_printf ("ferry-%u", number);

      if (!g_hash_table_contains (taken, id))
        add_ferry (self, id, g_array_index (self->new_ferries, Assigned, k++));
    }
}

SkeinScenario *
skein_day_write (const SkeinDay *day, gboolean is_in_flight)
{
  const SkeinOrders *orders = day->orders;
  g_autoptr (SkeinUnserved) unserved = skein_unserved_new (day);
  g_autofree const SkeinFlight **earlier = skein_scenario_pair_flights (orders->scenario);
  g_autofree Assigned *assigned = g_new0 (Assigned, orders->n_orders);
  g_autoptr (GArray) new_ferries = g_array_new (FALSE, FALSE, sizeof (Assigned));
  Writer self = { orders, earlier, assigned, new_ferries, skein_scenario_copy (orders->scenario) };

  for (guint k = 0; k < orders->n_orders; k++)
    note_booking (&self, &day->bookings[k]);
  for (guint k = 0; k < day->strays->len; k++)
    note_booking (&self, &g_array_index (day->strays, SkeinBooking, k));
  g_array_sort (new_ferries, compare_ferries);

  g_ptr_array_set_size (self.plan->operations, 0);
  g_ptr_array_set_size (self.plan->flights, 0);
  for (guint k = 0; k < orders->n_orders; k++)
    {
      const SkeinOperation *operation = orders->scenario->operations->pdata[k];
      SkeinFlight *flight;

      if (is_in_flight && operation->is_ferry && assigned[k].trip == NULL
          && !orders->orders[k].is_fixed)
        revive_ferry (&self, k);
      flight = write_flight (&self, k, unserved);
      if (flight == NULL)
        continue;
      skein_scenario_add (self.plan, skein_item_ref (operation));
      g_ptr_array_add (self.plan->flights, flight);
    }
  add_new_ferries (&self, is_in_flight);
  return self.plan;
}

gboolean
skein_day_conclude (const SkeinOrders *orders,
                    SkeinScenario *plan,
                    SkeinPlanSummary *summary,
                    GError **error)
{
  g_autoptr (SkeinWorld) world = NULL;
  SkeinRun run = orders->run;

  if (plan->operations->len > SKEIN_MAX_ITEMS)
    return skein_fail (
        error, SKEIN_ERROR_LIMIT,
        _ ("With its ferries, the plan would have more operations than the limit of %u"),
        SKEIN_MAX_ITEMS);
  run.world = world = skein_world_new (plan, error);
  return world != NULL && skein_plan_conclude (&run, plan, &orders->stats, summary, error);
}
