/* Asks each index for the moves that are near, and tests those exactly, with the separation that
 * belongs to the pair. */

#include "pathfinding/auto/search/skein-reservations.h"

/* Rounding for the file can take 12 mm off a distance, of which the checker allows 10. */
#define TIMED_ZONE_MARGIN_M 0.005
#define TIGHT_MARGIN_M 0.015
/* A wait ends this long after the way is clear. */
#define GRAIN_S 0.002
/* A hover is tested in stretches of time that double from the first up to the last. */
#define FIRST_STRETCH_S 120
#define LAST_STRETCH_S 7200

typedef enum
{
  FIXED,
  FLEET,
  TRIAL,
  CLAIMS,
} Source;

typedef struct
{
  const SkeinReservations *reservations;
  SkeinEncounter encounter;
  SkeinEncounterFunc func;
  gpointer data;
  Source source;
  gboolean is_exact;
  const SkeinZoneSet *zones; /* NULL for all the world's */
} Query;

typedef struct
{
  double delay_s;
  SkeinEncounter *worst;
} Delay;

/* NULL if the move does not count. */
static const SkeinItem *
identify (const Query *query, const SkeinMove *move)
{
  const SkeinScratch *scratch = query->reservations->scratch;
  const SkeinReservationTable *table = query->reservations->table;
  const SkeinTask *task;

  if (query->source == FIXED)
    return move->owner != scratch->task->owner ? skein_world_get_owner (scratch->world, move->owner)
                                               : NULL;
  if (query->source == TRIAL)
    return &table->tasks[table->members[move->owner]].operation->item;
  task = &table->tasks[move->owner % table->n_tasks];
  if (task->owner == scratch->task->owner)
    return NULL;
  if (query->source == FLEET && move->owner < table->n_tasks && table->ignores != NULL
      && table->ignores (move, NULL, table->ignores_data))
    return NULL;
  return &task->operation->item;
}

static SkeinBuffer
find_separation (const Query *query, const SkeinMove *move, const SkeinItem *culprit)
{
  const SkeinReservations *reservations = query->reservations;
  SkeinBuffer separation = skein_separation_between (reservations->buffer, move->buffer);

  if (reservations->starts_tight
      && query->encounter.from.t <= reservations->scratch->task->origin.t + separation.time_s)
    return skein_buffer_grow (separation, TIGHT_MARGIN_M - SKEIN_MARGIN_M);
  if (reservations->buffer.is_sphere || move->buffer.is_sphere
      || culprit->kind != SKEIN_ITEM_OPERATION)
    return separation;
  return skein_separation_between (
      separation, skein_separation_between (reservations->room, reservations->room));
}

static gboolean
meet_aircraft (const SkeinMove *move, const SkeinApproach *unused, gpointer data)
{
  Query *query = data;
  SkeinEncounter *encounter = &query->encounter;
  SkeinApproach approach;

  encounter->culprit = identify (query, move);
  if (encounter->culprit == NULL)
    return FALSE;
  encounter->other = move;
  encounter->separation = find_separation (query, move, encounter->culprit);
  if (query->is_exact)
    {
      if (!skein_moves_conflict (&encounter->from, &encounter->to, &move->from, &move->to,
                                 encounter->separation, &approach))
        return FALSE;
      encounter->during = approach.during;
    }
  return query->func (encounter, query->data);
}

static gboolean
ask_index (Query *query, const SkeinIndex *index, Source source, SkeinBuffer reach)
{
  query->source = source;
  return index != NULL
         && skein_index_find_near (index, &query->encounter.from, &query->encounter.to, reach,
                                   meet_aircraft, query);
}

static gboolean
ask_indices (Query *query, SkeinBuffer reach)
{
  const SkeinReservationTable *table = query->reservations->table;

  return ask_index (query, table->fixed, FIXED, reach)
         || ask_index (query, table->fleet, FLEET, reach)
         || ask_index (query, table->trial, TRIAL, reach);
}

/* The most that the task adds to any separation. */
static SkeinBuffer
get_reach (const SkeinReservations *reservations)
{
  return skein_separation_between (
      reservations->buffer, skein_separation_between (reservations->room, reservations->room));
}

static gboolean
meet_volume (Query *query, const SkeinVolume *volume)
{
  SkeinScratch *scratch = query->reservations->scratch;
  SkeinEncounter *encounter = &query->encounter;
  /* A pad or a stop is where it is, however little it has to spare. */
  SkeinBuffer buffer = skein_buffer_grow (scratch->task->performance->buffer,
                                          query->zones != NULL ? TIMED_ZONE_MARGIN_M : -0.001);
  double grace_s = skein_task_get_grace_s (scratch->task, volume);

  if (encounter->to.t <= grace_s
      || skein_volume_find_window (volume, (SkeinSpan){ encounter->from.t - buffer.time_s,
                                                        encounter->to.t + buffer.time_s })
             == NULL)
    return FALSE;
  skein_volume_find_near (volume, &scratch->world->ground, encounter->from, encounter->to, buffer,
                          scratch->spans);
  if (scratch->spans->len == 0
      || !skein_task_is_bound (scratch->task, scratch->world, volume, encounter->from,
                               encounter->to))
    return FALSE;
  for (guint k = 0; k < scratch->spans->len; k++)
    {
      SkeinSpan near = g_array_index (scratch->spans, SkeinSpan, k);
      double from_s = skein_max (near.from, grace_s);
      const SkeinSpan *window = skein_volume_find_window (
          volume, (SkeinSpan){ from_s - buffer.time_s, near.until + buffer.time_s });

      if (window == NULL || near.until <= from_s)
        continue;
      encounter->culprit = &volume->zone->item;
      encounter->other = NULL;
      encounter->volume = volume;
      encounter->window =
          (SkeinSpan){ window->from - buffer.time_s, window->until + buffer.time_s };
      encounter->enters_s = near.from;
      encounter->during = (SkeinSpan){ skein_max (from_s, encounter->window.from),
                                       skein_min (near.until, encounter->window.until) };
      /* The function may use the spans itself, so a zone is reported once for each move. */
      return query->func (encounter, query->data);
    }
  return FALSE;
}

static gboolean
meet_zone (guint item, gpointer data)
{
  Query *query = data;
  const SkeinWorld *world = query->reservations->scratch->world;

  return meet_volume (query,
                      query->zones != NULL ? query->zones->volumes[item] : &world->volumes[item]);
}

static gboolean
ask_zones (Query *query)
{
  const SkeinScratch *scratch = query->reservations->scratch;
  const SkeinTask *task = scratch->task;
  SkeinVec2 a = skein_point_xy (query->encounter.from), b = skein_point_xy (query->encounter.to);
  double reach_m = task->performance->buffer.horizontal_m + SKEIN_MARGIN_M;

  if (a.x == b.x && a.y == b.y)
    return skein_box_tree_along (scratch->world->volume_tree, a, b, reach_m, meet_zone, query);
  query->zones = &skein_scratch_get_obstacles (scratch)->timed;
  if (skein_box_tree_along (query->zones->tree, a, b, reach_m, meet_zone, query))
    return TRUE;
  /* A course takes no heed of a permanent zone that the drone has a grace for. */
  for (guint k = 0; k < task->n_graces; k++)
    if (meet_volume (query, task->graces[k].volume))
      return TRUE;
  return FALSE;
}

gboolean
skein_reservations_find (const SkeinReservations *reservations,
                         SkeinPoint from,
                         SkeinPoint to,
                         SkeinEncounterFunc func,
                         gpointer data)
{
  Query query = { reservations, { from, to }, func, data, .is_exact = TRUE };

  return to.t > from.t && (ask_indices (&query, get_reach (reservations)) || ask_zones (&query));
}

void
skein_reservations_find_near (const SkeinReservations *reservations,
                              SkeinPoint from,
                              SkeinPoint to,
                              double spare_m,
                              SkeinEncounterFunc func,
                              gpointer data)
{
  Query query = { reservations, { from, to }, func, data, .is_exact = FALSE };
  SkeinBuffer reach = skein_buffer_grow (get_reach (reservations), spare_m);

  reach.vertical_m = INFINITY;
  ask_indices (&query, reach);
}

void
skein_reservations_find_claims (const SkeinReservations *reservations,
                                SkeinPoint from,
                                SkeinPoint to,
                                SkeinEncounterFunc func,
                                gpointer data)
{
  Query query = { reservations, { from, to }, func, data, .is_exact = TRUE };

  ask_index (&query, reservations->table->claims, CLAIMS, get_reach (reservations));
}

static gboolean
stop_at_once (const SkeinEncounter *encounter, gpointer data)
{
  return TRUE;
}

void
skein_reservations_init (SkeinReservations *reservations,
                         SkeinScratch *scratch,
                         const SkeinReservationTable *table)
{
  const SkeinIndex *indices[] = { table->fixed, table->fleet, table->trial };
  const SkeinTask *task = scratch->task;
  SkeinBuffer own = task->performance->buffer, roomy = skein_buffer_with_intent_room (own);

  *reservations = (SkeinReservations){
    .scratch = scratch,
    .table = table,
    .buffer = skein_buffer_grow (own, SKEIN_MARGIN_M),
    .room = { roomy.horizontal_m - own.horizontal_m, roomy.vertical_m - own.vertical_m,
              roomy.time_s - own.time_s },
    .end_s = skein_max (skein_scratch_get_obstacles (scratch)->last_change_s,
                        skein_task_get_start_s (task)),
  };
  for (guint k = 0; k < G_N_ELEMENTS (indices); k++)
    if (indices[k] != NULL)
      reservations->end_s = skein_max (reservations->end_s, skein_index_get_end_s (indices[k]));
  reservations->end_s += get_reach (reservations).time_s + 1;

  if (task->airborne)
    {
      Query query = {
        reservations, { task->origin, task->origin }, stop_at_once, .is_exact = TRUE
      };

      query.encounter.to.t += GRAIN_S;
      reservations->starts_tight = ask_indices (&query, get_reach (reservations));
    }
}

SkeinReservations
skein_reservations_bare (const SkeinReservations *reservations)
{
  SkeinReservations bare = *reservations;

  bare.buffer = reservations->scratch->task->performance->buffer;
  bare.room = (SkeinBuffer){ 0 };
  bare.starts_tight = FALSE;
  return bare;
}

double
skein_encounter_find_delay_s (const SkeinEncounter *encounter)
{
  const SkeinMove *other = encounter->other;
  SkeinSpan delays;

  if (other == NULL)
    return encounter->window.until - encounter->enters_s + GRAIN_S;
  if (!skein_moves_find_delays (&encounter->from, &encounter->to, &other->from, &other->to,
                                encounter->separation, &delays))
    return GRAIN_S;
  return skein_max (delays.until, 0) + GRAIN_S;
}

static gboolean
keep_longest (const SkeinEncounter *encounter, gpointer data)
{
  Delay *longest = data;
  double delay_s = skein_encounter_find_delay_s (encounter);

  if (delay_s > longest->delay_s)
    {
      longest->delay_s = delay_s;
      if (longest->worst != NULL)
        *longest->worst = *encounter;
    }
  return isinf (delay_s);
}

double
skein_reservations_find_delay_s (const SkeinReservations *reservations,
                                 const SkeinTrack *track,
                                 double shift_s,
                                 double stays_s,
                                 SkeinEncounter *worst)
{
  Delay longest = { 0, worst };

  for (guint k = 0; k < track->n_points && longest.delay_s == 0; k++)
    {
      SkeinPoint from, to;

      skein_track_get_move (track, k, stays_s, &from, &to);
      from.t += shift_s;
      to.t += shift_s;
      skein_reservations_find (reservations, from, to, keep_longest, &longest);
    }
  return longest.delay_s;
}

static gboolean
keep_first (const SkeinEncounter *encounter, gpointer data)
{
  double *first_s = data;

  *first_s = skein_min (*first_s, encounter->during.from);
  return FALSE;
}

double
skein_reservations_find_unsafe_s (const SkeinReservations *reservations,
                                  SkeinPoint point,
                                  double limit_s)
{
  double first_s = INFINITY, stretch_s = FIRST_STRETCH_S;
  SkeinPoint until = point;

  limit_s = skein_min (limit_s, skein_max (reservations->end_s, point.t + 1));
  for (guint n_stretches = 0; isinf (first_s) && until.t < limit_s; n_stretches++)
    {
      point.t = until.t;
      until.t = skein_min (point.t + stretch_s, limit_s);
      skein_reservations_find (reservations, point, until, keep_first, &first_s);
      /* Beyond a few weeks, one test of everything is the quicker. */
      stretch_s = n_stretches < 256 ? skein_min (2 * stretch_s, LAST_STRETCH_S) : INFINITY;
    }
  return first_s;
}
