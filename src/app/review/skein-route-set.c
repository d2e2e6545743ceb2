/* Turns waypoints into vertices in Mercator, relative to one origin so that the antimeridian is no
 * seam, and judges what the event on show did to each flight by comparing it with the one it
 * replaced. */

#include "app/review/skein-route-set.h"

#include "reroute/skein-reroute.h"

#define STRAIGHT_DEG 0.02 /* a leg this short looks the same as its geodesic */
#define CLIMB_STEP_M 6    /* a slope is cut up, so that its colour can change on the way */
#define BATTERY_STEP 0.02 /* and so is a leg that takes more than this of the battery */
#define MAX_PARTS 64
#define NOTICEABLE_S 0.5
#define SAME_LENGTH_M 1
#define HOVER_MPS 0.1

static const SkeinRouteLine no_line = { .span = { INFINITY, -INFINITY } };
static const SkeinUsage no_usage = { NAN, NAN, NAN, NAN };

static void
append_vertex (GArray *vertices,
               const SkeinRouteSet *set,
               const SkeinUsage *usage,
               SkeinWaypoint waypoint)
{
  SkeinLonLat position = skein_waypoint_position (waypoint);
  SkeinVertex vertex = { skein_vec2_sub (skein_mercator (position), set->origin), waypoint.time_s,
                         waypoint.altitude_m
                             - skein_terrain_height_m (set->shown->terrain, position),
                         NAN, skein_usage_get_left_at (usage, waypoint.time_s) };

  vertex.point.x -= rint (vertex.point.x);
  g_array_append_val (vertices, vertex);
}

static void
append_leg (GArray *vertices,
            const SkeinRouteSet *set,
            const SkeinUsage *usage,
            SkeinWaypoint from,
            SkeinWaypoint to)
{
  guint n_parts =
      MIN (MAX_PARTS, (guint)(fabs (skein_lon_wrap (to.lon - from.lon)) / STRAIGHT_DEG) + 1);
  double spent =
      skein_usage_get_left_at (usage, from.time_s) - skein_usage_get_left_at (usage, to.time_s);

  if (from.lon != to.lon || from.lat != to.lat)
    n_parts = MAX (n_parts,
                   (guint)MIN (MAX_PARTS, fabs (to.altitude_m - from.altitude_m) / CLIMB_STEP_M));
  if (spent > BATTERY_STEP)
    n_parts = MAX (n_parts, (guint)MIN (MAX_PARTS, ceil (spent / BATTERY_STEP)));
  for (guint part = 1; part < n_parts; part++)
    {
      double share = (double)part / n_parts;
      SkeinLonLat at =
          skein_geodesic_lerp (skein_waypoint_position (from), skein_waypoint_position (to), share);

      append_vertex (vertices, set, usage,
                     (SkeinWaypoint){ at.lon, at.lat,
                                      skein_lerp (from.altitude_m, to.altitude_m, share),
                                      skein_lerp (from.time_s, to.time_s, share) });
    }
  append_vertex (vertices, set, usage, to);
}

/* A drone that climbs or hovers faces the way that it goes next; one that lands, the way it came.
 */
static void
set_headings (SkeinRouteLine *line)
{
  SkeinVertex *vertices = line->vertices;

  for (guint k = line->n_vertices - 1; k > 0; k--)
    {
      SkeinVec2 way = skein_vec2_sub (vertices[k].point, vertices[k - 1].point);

      vertices[k - 1].heading =
          way.x != 0 || way.y != 0 ? atan2 (way.x, -way.y) : vertices[k].heading;
    }
  for (guint k = 0; k < line->n_vertices; k++)
    if (isnan (vertices[k].heading))
      vertices[k].heading = k > 0 ? vertices[k - 1].heading : 0;
}

static SkeinRouteLine
make_line (const SkeinRouteSet *set,
           const SkeinUsage *usage,
           const GArray *waypoints,
           double from_s)
{
  g_autoptr (GArray) vertices = NULL;
  SkeinRouteLine line = { .box = SKEIN_BOX_EMPTY };
  SkeinWaypoint last;

  if (waypoints->len == 0)
    return no_line;
  vertices = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVertex), waypoints->len);
  last = g_array_index (waypoints, SkeinWaypoint, 0);
  if (from_s > last.time_s)
    last = skein_waypoints_at (waypoints, from_s);
  append_vertex (vertices, set, usage, last);
  for (guint k = 1; k < waypoints->len; k++)
    if (g_array_index (waypoints, SkeinWaypoint, k).time_s > from_s)
      {
        append_leg (vertices, set, usage, last, g_array_index (waypoints, SkeinWaypoint, k));
        last = g_array_index (waypoints, SkeinWaypoint, k);
      }
  line.n_vertices = vertices->len;
  line.vertices = g_array_steal (vertices, NULL);
  line.span = (SkeinSpan){ line.vertices[0].time_s, last.time_s };
  for (guint k = 0; k < line.n_vertices; k++)
    line.box = skein_box_add (line.box, line.vertices[k].point);
  set_headings (&line);
  return line;
}

static double
get_take_off_s (const SkeinFlight *flight)
{
  return skein_waypoints_get_span (flight->waypoints).from;
}

/* Whether @after leaves out a hover that @before, which may be NULL, still made. */
static gboolean
drops_a_hover (const SkeinOperation *operation, const SkeinFlight *before, const SkeinFlight *after)
{
  guint n_stops;
  const SkeinStop *stops = skein_operation_get_stops (operation, &n_stops);

  for (guint k = 0; k < n_stops; k++)
    if (!stops[k].is_via && skein_flight_skips_stop (after, k)
        && (before == NULL || !skein_flight_skips_stop (before, k)))
      return TRUE;
  return FALSE;
}

static double
count_hovering_s (const SkeinFlight *flight)
{
  const SkeinWaypoint *all = (const SkeinWaypoint *)flight->waypoints->data;
  double hovering_s = 0;

  for (guint k = 1; k < flight->waypoints->len; k++)
    if (skein_geodesic_distance_m (skein_waypoint_position (all[k - 1]),
                                   skein_waypoint_position (all[k]))
            + fabs (all[k].altitude_m - all[k - 1].altitude_m)
        < HOVER_MPS * (all[k].time_s - all[k - 1].time_s))
      hovering_s += all[k].time_s - all[k - 1].time_s;
  return hovering_s;
}

static guint
judge_change (const SkeinShownRoute *route, const SkeinFlight *after)
{
  const SkeinChange *change = route->change;
  const SkeinFlight *before = change->before;
  guint outcomes = 0;

  if (!skein_flight_is_flown (before))
    return 1u << SKEIN_OUTCOME_NEW;
  if (g_strcmp0 (after->diverted_to, before->diverted_to) != 0 && after->diverted_to != NULL)
    outcomes |= 1u << SKEIN_OUTCOME_DIVERTED;
  if (drops_a_hover (route->operation, before, after))
    outcomes |= 1u << SKEIN_OUTCOME_SKIPPED;
  if (outcomes != 0)
    return outcomes;
  /* Time lost to braking, corners and wind is a detour's, so only hovering counts as waiting. */
  if (get_take_off_s (after) > get_take_off_s (before) + NOTICEABLE_S
      || count_hovering_s (after) - count_hovering_s (before)
             > skein_max (change->added_s / 2, NOTICEABLE_S)
      || (change->added_s > NOTICEABLE_S && fabs (change->added_m) < SAME_LENGTH_M))
    return 1u << SKEIN_OUTCOME_DELAYED;
  return 1u << SKEIN_OUTCOME_REROUTED;
}

static guint
judge (const SkeinRouteSet *set, const SkeinShownRoute *route, const SkeinFlight *after)
{
  guint outcomes = 0;

  if (set->event != NULL && route->change == NULL)
    return 1u << SKEIN_OUTCOME_UNCHANGED;
  if (skein_flight_was_given_up (after))
    return 1u << SKEIN_OUTCOME_GAVE_UP;
  if (!skein_flight_is_flown (after))
    return 1u << SKEIN_OUTCOME_REJECTED;
  if (set->event != NULL)
    return judge_change (route, after);
  if (after->diverted_to != NULL)
    outcomes |= 1u << SKEIN_OUTCOME_DIVERTED;
  if (drops_a_hover (route->operation, NULL, after))
    outcomes |= 1u << SKEIN_OUTCOME_SKIPPED;
  if (outcomes != 0)
    return outcomes;
  return 1u << (route->delay_s > NOTICEABLE_S ? SKEIN_OUTCOME_DELAYED : SKEIN_OUTCOME_UNCHANGED);
}

/* For each flight that an event has changed, the one that was first planned. */
static GHashTable *
map_first_flights (const SkeinScenario *scenario)
{
  GHashTable *first = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint e = scenario->events->len; e > 0; e--)
    {
      const GArray *changes = ((SkeinEventRecord *)scenario->events->pdata[e - 1])->changes;

      for (guint k = 0; k < changes->len; k++)
        {
          const SkeinChange *change = &g_array_index (changes, SkeinChange, k);

          if (skein_flight_is_flown (change->before))
            g_hash_table_insert (first, change->operation, change->before);
        }
    }
  return first;
}

static void
fill_route (SkeinRouteSet *set, SkeinShownRoute *route, const SkeinFlight *first)
{
  route->line = route->flight != NULL
                    ? make_line (set, &route->usage, route->flight->waypoints, -INFINITY)
                    : no_line;
  route->old_line =
      set->event != NULL && route->change != NULL && route->change->before != NULL
              && !set->step.before
          ? make_line (set, &no_usage, route->change->before->waypoints, set->event->at_s)
          : no_line;
  if (route->line.n_vertices == 0)
    return;
  set->n_with_battery += isnan (route->usage.left) ? 0 : 1;
  set->n_in_reserve += route->usage.touches_reserve ? 1 : 0;
  route->delay_s = get_take_off_s (first) - route->operation->depart_s + route->line.span.until
                   - skein_waypoints_get_span (first->waypoints).until;
  set->span.from = skein_min (set->span.from, route->line.span.from);
  set->span.until = skein_max (set->span.until, route->line.span.until);
}

static void
add_routes (SkeinRouteSet *set)
{
  g_autofree const SkeinFlight **shown = skein_scenario_pair_flights (set->shown);
  g_autofree const SkeinFlight **after = skein_scenario_pair_flights (set->after);
  g_autoptr (GHashTable) firsts = map_first_flights (set->after);
  g_autoptr (SkeinMeter) meter = set->source->plan_outdated ? NULL : skein_meter_new (set->shown);
  g_autoptr (GHashTable) changes = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint k = 0; set->event != NULL && k < set->event->changes->len; k++)
    {
      SkeinChange *change = &g_array_index (set->event->changes, SkeinChange, k);

      g_hash_table_insert (changes, change->operation, change);
    }
  for (guint k = 0; k < set->after->operations->len; k++)
    {
      const SkeinOperation *operation = set->after->operations->pdata[k];
      const SkeinFlight *first = g_hash_table_lookup (firsts, operation->item.id);
      SkeinShownRoute route = { .operation = operation,
                                .flight = shown[k],
                                .performance =
                                    skein_scenario_get_performance (set->after, operation),
                                .change = g_hash_table_lookup (changes, operation->item.id) };

      if (after[k] == NULL)
        continue;
      route.usage = skein_meter_measure (meter, operation, shown[k]);
      fill_route (set, &route, first != NULL ? first : shown[k]);
      route.outcomes = judge (set, &route, after[k]);
      for (guint outcome = 0; outcome < SKEIN_N_OUTCOMES; outcome++)
        if (route.outcomes & 1u << outcome)
          set->counts[outcome]++;
      g_array_append_val (set->routes, route);
    }
  for (guint k = 0; k < set->routes->len; k++)
    g_hash_table_insert (set->by_id, skein_route_set_get (set, k)->operation->item.id,
                         (gpointer)skein_route_set_get (set, k));
}

/* They go last, so that the other operations keep their places. */
static void
add_dropped_ferries (SkeinScenario *scenario, const SkeinScenario *earlier)
{
  g_autoptr (GHashTable) kept = skein_scenario_map_ids (scenario, SKEIN_ITEM_OPERATION);

  for (guint k = 0; k < earlier->operations->len; k++)
    if (!g_hash_table_contains (kept, ((SkeinItem *)earlier->operations->pdata[k])->id))
      skein_scenario_add (scenario, skein_item_ref (earlier->operations->pdata[k]));
}

SkeinScenario *
skein_step_dup_scenario (const SkeinScenario *source, SkeinStep step)
{
  g_return_val_if_fail (source != NULL, NULL);

  g_autoptr (SkeinScenario) earlier = NULL;
  SkeinScenario *scenario;

  if (step.n_events == source->events->len && !step.before)
    return skein_scenario_ref (source);
  scenario = skein_reroute_rewind (source, step.n_events);
  if (step.before)
    {
      earlier = skein_reroute_rewind (scenario, step.n_events - 1);
      g_ptr_array_unref (scenario->flights);
      scenario->flights = g_ptr_array_ref (earlier->flights);
      add_dropped_ferries (scenario, earlier);
    }
  return scenario;
}

SkeinRouteSet *
skein_route_set_new (const SkeinScenario *source, SkeinStep step)
{
  g_return_val_if_fail (source != NULL, NULL);

  SkeinRouteSet *set = g_atomic_rc_box_new0 (SkeinRouteSet);
  SkeinBounds extent = { 0 };

  skein_scenario_get_extent (source, &extent);
  *set = (SkeinRouteSet){
    .source = skein_scenario_ref (source),
    .step = step,
    .after = skein_step_dup_scenario (source, (SkeinStep){ step.n_events }),
    .event = step.n_events > 0 ? source->events->pdata[step.n_events - 1] : NULL,
    .origin = skein_mercator (skein_bounds_centre (extent)),
    .routes = g_array_new (FALSE, FALSE, sizeof (SkeinShownRoute)),
    .by_id = g_hash_table_new (g_str_hash, g_str_equal),
    .traffic = g_array_new (FALSE, FALSE, sizeof (SkeinRouteLine)),
    .span = no_line.span,
  };
  set->shown =
      step.before ? skein_step_dup_scenario (source, step) : skein_scenario_ref (set->after);
  add_routes (set);
  for (guint k = 0; k < set->shown->traffic->len; k++)
    {
      SkeinRouteLine line = make_line (
          set, &no_usage, ((SkeinTraffic *)set->shown->traffic->pdata[k])->waypoints, -INFINITY);

      g_array_append_val (set->traffic, line);
    }
  for (guint k = 0; k < source->events->len; k++)
    {
      double at_s = ((SkeinEventRecord *)source->events->pdata[k])->at_s;

      set->span =
          (SkeinSpan){ skein_min (set->span.from, at_s), skein_max (set->span.until, at_s) };
    }
  return set;
}

SkeinRouteSet *
skein_route_set_ref (const SkeinRouteSet *set)
{
  return g_atomic_rc_box_acquire ((gpointer)set);
}

static void
clear_set (gpointer data)
{
  SkeinRouteSet *set = data;

  for (guint k = 0; k < set->routes->len; k++)
    {
      g_free (skein_route_set_get (set, k)->line.vertices);
      g_free (skein_route_set_get (set, k)->old_line.vertices);
      skein_usage_clear (&g_array_index (set->routes, SkeinShownRoute, k).usage);
    }
  for (guint k = 0; k < set->traffic->len; k++)
    g_free (g_array_index (set->traffic, SkeinRouteLine, k).vertices);
  g_array_unref (set->routes);
  g_array_unref (set->traffic);
  g_hash_table_unref (set->by_id);
  skein_scenario_unref (set->source);
  skein_scenario_unref (set->after);
  skein_scenario_unref (set->shown);
}

void
skein_route_set_unref (SkeinRouteSet *set)
{
  g_atomic_rc_box_release_full (set, clear_set);
}

typedef struct
{
  double time_s;
  int change;
} Movement;

static int
compare_movements (gconstpointer first, gconstpointer second)
{
  const Movement *a = first, *b = second;

  return a->time_s != b->time_s ? skein_compare (a->time_s, b->time_s) : a->change - b->change;
}

guint *
skein_route_set_count_airborne (const SkeinRouteSet *set, guint n_bins)
{
  g_autoptr (GArray) movements = g_array_new (FALSE, FALSE, sizeof (Movement));
  guint *peaks = g_new0 (guint, n_bins), next = 0;
  int airborne = 0;

  for (guint k = 0; k < set->routes->len; k++)
    {
      SkeinSpan span = skein_route_set_get (set, k)->line.span;
      Movement pair[] = { { span.from, 1 }, { span.until, -1 } };

      if (span.from < span.until)
        g_array_append_vals (movements, pair, 2);
    }
  g_array_sort (movements, compare_movements);
  for (guint bin = 0; bin < n_bins; bin++)
    {
      double until_s = skein_lerp (set->span.from, set->span.until, (bin + 1.0) / n_bins);

      peaks[bin] = airborne;
      while (next < movements->len && g_array_index (movements, Movement, next).time_s < until_s)
        {
          airborne += g_array_index (movements, Movement, next).change;
          next++;
          peaks[bin] = MAX (peaks[bin], (guint)airborne);
        }
    }
  return peaks;
}

SkeinVertex
skein_route_line_at (const SkeinRouteLine *line, double time_s)
{
  const SkeinVertex *from = line->vertices, *last = from + line->n_vertices - 1;
  double share;

  while (from < last && from[1].time_s <= time_s)
    from++;
  if (from == last)
    return *last;
  share = (time_s - from->time_s) / (from[1].time_s - from->time_s);
  return (SkeinVertex){ skein_vec2_lerp (from->point, from[1].point, share), time_s,
                        skein_lerp (from->height_m, from[1].height_m, share), from->heading,
                        skein_lerp (from->battery, from[1].battery, share) };
}

double
skein_route_line_distance (const SkeinRouteLine *line, SkeinVec2 point, double limit)
{
  if (line->n_vertices == 0 || !skein_box_contains (skein_box_grow (line->box, limit), point))
    return limit;
  for (guint k = 1; k < line->n_vertices; k++)
    {
      SkeinVec2 a = line->vertices[k - 1].point, b = line->vertices[k].point;

      if (skein_box_contains (skein_box_grow (skein_box_around (a, b), limit), point))
        limit = skein_min (
            limit, skein_vec2_distance (point, skein_vec2_nearest_on_segment (point, a, b)));
    }
  return limit;
}
