/* A search that fails shows nothing, so the reasons here rest on lower bounds: straight lines at
 * top speed. Like the planner's, they hold among the flights that the plan has. */

#include "config.h"

#include "dispatch/skein-unserved.h"

#include "pathfinding/skein-shortfall.h"

#include <glib/gi18n-lib.h>

struct _SkeinUnserved
{
  const SkeinDay *day;
  const SkeinOrders *orders;
  GPtrArray **trips; /* for each drone, those of its orders, in turn */
};

/* What the drones that may fly an order could do for it, at best. */
typedef struct
{
  guint n_drones, n_grounded;
  double soonest_s;            /* at its start, had they nothing else to do */
  gboolean has_gap;            /* one may have time for it between its other flights */
  gboolean has_way;            /* one is at its start at some time, or can be ferried there */
  const SkeinFerryWay *no_way; /* else the least certain of the failures */
} Prospect;

SkeinUnserved *
skein_unserved_new (const SkeinDay *day)
{
  SkeinUnserved *self = g_new (SkeinUnserved, 1);
  g_autoptr (GArray) booked = g_array_new (FALSE, FALSE, sizeof (guint));

  *self = (SkeinUnserved){ day, day->orders, g_new (GPtrArray *, day->orders->n_drones) };
  for (guint k = 0; k < day->orders->n_drones; k++)
    self->trips[k] = g_ptr_array_new ();
  for (guint k = 0; k < day->orders->n_orders; k++)
    if (day->bookings[k].drone != SKEIN_NONE)
      g_array_append_val (booked, k);
  skein_day_sort_by_takeoff (day, booked);
  for (guint k = 0; k < booked->len; k++)
    {
      const SkeinBooking *booking = &day->bookings[g_array_index (booked, guint, k)];

      g_ptr_array_add (self->trips[booking->drone], booking->trip);
    }
  return self;
}

void
skein_unserved_free (SkeinUnserved *self)
{
  for (guint k = 0; k < self->orders->n_drones; k++)
    g_ptr_array_unref (self->trips[k]);
  g_free (self->trips);
  g_free (self);
}

static double
bound_ready_s (const SkeinUnserved *self, guint drone, SkeinStand stand, guint port)
{
  if (stand.port == port)
    return stand.ready_s;
  return stand.ready_s + skein_orders_get_turnaround_s (self->orders, drone)
         + skein_ferries_bound_s (self->day->ferries, self->orders->drones[drone].type, stand.port,
                                  port);
}

/* @next is nullable. */
static gboolean
may_fit (const SkeinUnserved *self,
         guint drone,
         const SkeinOrder *order,
         SkeinStand stand,
         const SkeinTrip *next)
{
  double takeoff_s =
      skein_max (bound_ready_s (self, drone, stand, order->start), order->task.takeoff.from);
  SkeinStand after = { order->goal,
                       takeoff_s + skein_orders_get_turnaround_s (self->orders, drone) };

  if (takeoff_s > order->task.takeoff.until)
    return FALSE;
  if (next == NULL)
    return TRUE;
  if (after.ready_s > next->flies_s.from)
    return FALSE;
  after.ready_s += skein_task_find_least_time_s (&order->task);
  return bound_ready_s (self, drone, after, next->from) <= next->flies_s.from;
}

static void
look_for_way (const SkeinUnserved *self, const SkeinOrder *order, guint port, Prospect *prospect)
{
  const SkeinFerryWay *way;

  prospect->has_way |= port == order->start;
  if (prospect->has_way)
    return;
  way = skein_ferries_settle (self->day->ferries, order->type, port, order->start);
  prospect->has_way = isfinite (way->flight_s);
  if (prospect->no_way == NULL || way->refusal.gave_up)
    prospect->no_way = way;
}

static void
add_drone (const SkeinUnserved *self, guint drone, const SkeinOrder *order, Prospect *prospect)
{
  const GPtrArray *trips = self->trips[drone];
  SkeinStand stand = self->orders->drones[drone].first;

  prospect->n_drones++;
  if (isinf (stand.ready_s))
    {
      prospect->n_grounded++;
      return;
    }
  prospect->soonest_s =
      skein_min (prospect->soonest_s, bound_ready_s (self, drone, stand, order->start));
  for (guint k = 0; k <= trips->len; k++)
    {
      const SkeinTrip *next = k < trips->len ? trips->pdata[k] : NULL;

      look_for_way (self, order, stand.port, prospect);
      prospect->has_gap = prospect->has_gap || may_fit (self, drone, order, stand, next);
      if (next != NULL)
        stand = skein_day_stand_after (self->day, drone, next);
    }
}

/* The reasons that have to do with the fleet alone. Leaves @route empty if none is true. */
static void
blame_fleet (const SkeinUnserved *self, const SkeinOrder *order, SkeinRoute *route)
{
  const char *port = skein_item_get_title (self->orders->scenario->ports->pdata[order->start]);
  const char *named = order->task.operation->drone;
  g_autofree char *latest =
      skein_operation_dup_moment (order->task.operation, floor (order->task.takeoff.until));
  g_autofree char *soonest = NULL;
  Prospect prospect = { .soonest_s = INFINITY };

  for (guint k = 0; k < self->orders->n_drones; k++)
    if (skein_orders_may_fly (self->orders, k, order))
      add_drone (self, k, order, &prospect);
  soonest = skein_operation_dup_moment (order->task.operation, floor (prospect.soonest_s));

  if (prospect.n_grounded == prospect.n_drones)
    route->rejected = g_strdup (_ ("Every drone that may fly it is grounded by an emergency."));
  else if (prospect.soonest_s > order->task.takeoff.until && named != NULL)
    route->rejected = g_strdup_printf (
        _ ("Its drone “%s” cannot reach “%s” in time: it must take off by %s, and the drone cannot be ready there before %s."),
        named, port, latest, soonest);
  else if (prospect.soonest_s > order->task.takeoff.until)
    route->rejected = g_strdup_printf (
        _ ("No drone can reach “%s” in time: it must take off by %s, and none can be ready there before %s."),
        port, latest, soonest);
  else if (!prospect.has_way && prospect.no_way != NULL)
    {
      route->gave_up = prospect.no_way->refusal.gave_up;
      /* Translators: the second %s is a sentence on why a flight is impossible. */
      route->rejected = g_strdup_printf (
          route->gave_up
              ? _ (
                  "No way was found to ferry a drone to “%s”, directly or by other ports. Of the direct ferry: %s")
              : _ (
                  "No drone can be ferried to “%s”, directly or by other ports. Of the direct ferry: %s"),
          port, prospect.no_way->refusal.rejected != NULL ? prospect.no_way->refusal.rejected : "");
    }
  else if (!prospect.has_gap)
    route->rejected = g_strdup_printf (
        _ ("No drone is free for it in time: it must take off by %s, and each that may fly it is busy with other flights or too far away. Allow it more delay, or add a drone."),
        latest);
}

static void
give_up (const SkeinOperation *operation, const SkeinFailure *failure, SkeinRoute *route)
{
  g_autofree char *ready = skein_operation_dup_moment (operation, ceil (failure->from_s));

  route->gave_up = TRUE;
  if (failure->route.rejected == NULL)
    {
      route->rejected = g_strdup (_ (
          "No drone was found that has time for it, though a rota with one may exist. Allow it more delay, or add a drone."));
      return;
    }
  /* Translators: the %s is a sentence on why a flight found no route. */
  route->rejected = g_strdup_printf (
      _ ("The drone that was found for it is ready at %s, and it has no route from then on. %s"),
      ready, failure->route.rejected);
  if (failure->route.blocked_by != NULL)
    route->blocked_by = g_ptr_array_ref (failure->route.blocked_by);
}

void
skein_unserved_reject (const SkeinUnserved *self, guint index, SkeinFlight *flight)
{
  const SkeinOrder *order = &self->orders->orders[index];
  const SkeinFailure *failure = &self->day->failures[index];
  g_auto (SkeinRoute) route = { 0 };

  if (order->refusal.rejected != NULL)
    skein_route_write_rejection (&order->refusal, flight);
  else if (order->type == SKEIN_NONE
           || (failure->route.rejected != NULL && failure->from_s <= order->takeoff_s.from))
    skein_route_write_rejection (&failure->route, flight);
  else
    {
      blame_fleet (self, order, &route);
      if (route.rejected == NULL)
        give_up (order->task.operation, failure, &route);
      skein_route_write_rejection (&route, flight);
    }
}
