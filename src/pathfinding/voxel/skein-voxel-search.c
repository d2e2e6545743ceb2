/* The search for one drone.
 *
 * A state is a node and a stretch of ticks in which the drone can wait there, as in Phillips and
 * Likhachev, "SIPP: Safe Interval Path Planning for Dynamic Environments" (2011). It finds the
 * same costs as a search of single ticks, and does not drown in them when a drone must wait.
 * A move is tested only when it comes up for expansion, which few of the 26 ever do. */

#include "config.h"

#include "pathfinding/voxel/skein-voxel-search.h"

#include <glib/gi18n-lib.h>

/* A state spans this many straight moves' time beyond the ticks that are lost anyway. A wait leads
 * on to the next. */
#define HORIZON_MOVES 30
/* After this many states a search stops putting soft conflicts first: one may be unavoidable. */
#define AVOIDING_STATES 12000
/* A search that may raise its heuristic weight does so after this many states, and whenever they
 * have doubled. */
#define EASY_STATES 1000
#define MAX_HISTOGRAM 65535
/* How often the take-off is postponed by exactly what endurance demands, before bolder steps. */
#define EXACT_POSTPONEMENTS 16

typedef struct
{
  SkeinVoxelNode node;
  guint32 parent, sibling; /* the state before, and another of the same node; 0 is none */
  int departed, arrived;
  int leaves_by; /* moves begin no later than this */
  int free_until;
  guint soft_conflicts;
} State;

typedef struct
{
  SkeinVoxelNode to;
  guint32 state;
  int tick, ticks, to_go, f;
  guint soft_conflicts : 30, is_tested : 1;
  guint is_deferred : 1; /* it only improves on a state that was expanded already */
} Candidate;

typedef struct
{
  SkeinVoxelReservations *reservations; /* its own copy, whose earliest service moves on */
  SkeinVoxelWeights weights;
  GArray *states, *candidates, *edges;
  SkeinVoxelTable newest; /* from node to state */
  SkeinVoxelHeap focal, rest;
  GArray *histogram; /* of guint: the open candidates by f, from first_f on */
  int first_f, least_f, focal_f;
  gboolean avoids_conflicts;
  guint next_raise; /* the number of states at which it grows */
} Search;

static inline State *
get_state (const Search *search, guint32 number)
{
  return &g_array_index (search->states, State, number);
}

/* A move that waits in the open list. It becomes a state if it passes its test. */
static inline Candidate *
get_candidate (const Search *search, guint32 number)
{
  return &g_array_index (search->candidates, Candidate, number);
}

/* The focal list is not ordered by f, so the least f is read from a count of the candidates. */
static inline guint *
get_histogram (const Search *search, int f)
{
  guint place = MIN (f - search->first_f, MAX_HISTOGRAM);

  if (place >= search->histogram->len)
    g_array_set_size (search->histogram, 2 * place + 1);
  return &g_array_index (search->histogram, guint, place);
}

/* Ties go to the candidate nearer the goal, which keeps A* off the plateau of equal paths. */
static inline void
enter_focal (Search *search, guint32 number)
{
  const Candidate *candidate = get_candidate (search, number);
  int inflated = candidate->is_deferred ? candidate->f : candidate->to_go;
  guint64 rank = (guint64)skein_min (
      candidate->f - search->first_f + (search->weights.h_weight - 1) * inflated, (1 << 30) - 1);
  guint64 soft_conflicts =
      search->avoids_conflicts ? MIN (candidate->soft_conflicts, (1 << 12) - 1) : 0;

  /* The key has 12 bits of soft conflicts, 30 of rank and 22 of the ticks to go. */
  skein_voxel_heap_push (&search->focal,
                         soft_conflicts << 52 | rank << 22 | MIN (candidate->to_go, (1 << 22) - 1),
                         number);
}

/* Puts the candidate in the open list, unless it is too late to leave or to land. */
static inline void
offer (Search *search, Candidate candidate)
{
  int f = skein_voxel_reservations_bound (search->reservations, candidate.to.leg,
                                          candidate.tick + candidate.ticks, candidate.to_go);

  if (f >= SKEIN_VOXEL_NEVER || candidate.tick > get_state (search, candidate.state)->leaves_by)
    return;
  candidate.f = MAX (f, candidate.f);
  ++*get_histogram (search, candidate.f);
  g_array_append_val (search->candidates, candidate);
  if (candidate.f <= search->focal_f)
    enter_focal (search, search->candidates->len - 1);
  else
    skein_voxel_heap_push (&search->rest, candidate.f, search->candidates->len - 1);
}

static inline void
offer_later (Search *search, Candidate candidate, int delay)
{
  candidate.tick += delay;
  candidate.is_deferred = FALSE;
  if (!candidate.is_tested && candidate.tick <= get_state (search, candidate.state)->leaves_by)
    offer (search, candidate);
}

static void
raise_focal_bound (Search *search, int least_f)
{
  search->least_f = least_f;
  search->focal_f =
      (int)skein_min (search->weights.focal_weight * least_f + 1e-6, SKEIN_VOXEL_NEVER);
  while (search->rest.count > 0 && search->rest.entries[0].key <= (guint64)search->focal_f)
    enter_focal (search, skein_voxel_heap_pop (&search->rest).value);
}

static Candidate
take_best (Search *search)
{
  int least_f = search->least_f;
  Candidate best;

  if (search->focal.count == 0)
    least_f = (int)search->rest.entries[0].key;
  while (*get_histogram (search, least_f) == 0)
    least_f++;
  raise_focal_bound (search, least_f);
  best = *get_candidate (search, skein_voxel_heap_pop (&search->focal).value);
  --*get_histogram (search, best.f);
  return best;
}

static void
sort_focal (Search *search)
{
  g_auto (SkeinVoxelHeap) old = search->focal;

  search->focal = (SkeinVoxelHeap){ 0 };

  for (guint k = 0; k < old.count; k++)
    enter_focal (search, old.entries[k].value);
}

/* A search that drags on trades the quality of its path for speed, in two ways. */
static void
relax_order (Search *search, guint n_states)
{
  if (n_states == AVOIDING_STATES)
    search->avoids_conflicts = FALSE;
  else if (n_states == search->next_raise
           && search->weights.h_weight < search->weights.max_h_weight)
    {
      search->weights.h_weight =
          skein_min (1.05 + 3 * (search->weights.h_weight - 1), search->weights.max_h_weight);
      search->next_raise *= 2;
    }
  else
    return;
  sort_focal (search);
}

/* 0, or the ticks by which the candidate must come later to add anything to the known states. */
static inline int
find_redundancy (const Search *search, const Candidate *candidate, gboolean is_wait)
{
  int arrives = candidate->tick + candidate->ticks;

  for (guint32 k = skein_voxel_table_get (&search->newest, candidate->to.key); k != 0;
       k = get_state (search, k)->sibling)
    {
      const State *state = get_state (search, k);
      int covered = is_wait ? state->leaves_by : state->free_until;

      if (state->arrived <= arrives && arrives <= covered
          && (state->soft_conflicts <= candidate->soft_conflicts || !search->avoids_conflicts))
        return covered + 1 - arrives;
    }
  return 0;
}

/* A weighted search keeps finding slightly quicker ways to where it has been. Following each at
 * once would repeat all the work since, and the weight's bound holds if they wait for the weight
 * times f. */
static gboolean
should_defer (const Search *search, const Candidate *candidate)
{
  if (search->weights.h_weight == 1 || candidate->is_deferred || candidate->is_tested)
    return FALSE;
  for (guint32 k = skein_voxel_table_get (&search->newest, candidate->to.key); k != 0;
       k = get_state (search, k)->sibling)
    if (get_state (search, k)->arrived > candidate->tick + candidate->ticks
        && get_state (search, k)->soft_conflicts <= candidate->soft_conflicts)
      return TRUE;
  return FALSE;
}

static guint32
add_state (Search *search, const Candidate *by)
{
  const SkeinVoxelDrone *drone = search->reservations->drone;
  int lost = MAX (by->f - by->to_go - by->tick - by->ticks, by->f - search->first_f);
  int horizon = by->to.kind == SKEIN_VOXEL_READY ? SKEIN_VOXEL_NEVER
                                                 : lost + HORIZON_MOVES * drone->timing.ticks[0][0];
  State state = { .node = by->to,
                  .parent = by->state,
                  .sibling = skein_voxel_table_get (&search->newest, by->to.key),
                  .departed = by->tick,
                  .arrived = by->tick + by->ticks,
                  .soft_conflicts = by->soft_conflicts };

  /* It looks twice as far as it reaches, so that its neighbours' later moves are seen to add
   * nothing. */
  if (by->to.kind != SKEIN_VOXEL_LANDED)
    state.free_until = skein_voxel_reservations_limit_wait (
        search->reservations,
        &(SkeinVoxelStep){
            .from = by->to, .to = by->to, .tick = state.arrived, .ticks = 2 * horizon });
  state.leaves_by = MIN (state.free_until, state.arrived + horizon);
  g_array_append_val (search->states, state);
  skein_voxel_table_set (&search->newest, by->to.key, search->states->len - 1);
  return search->states->len - 1;
}

/* While the drone can wait where its service has left it, serving later gains nothing. Without
 * this, each tick lost after a long wait for the service point would reopen the whole first leg. */
static void
note_service (Search *search, const State *state)
{
  const SkeinVoxelLeg *leg = &search->reservations->drone->legs[SKEIN_VOXEL_TO_SERVICE];
  int *earliest = &search->reservations->earliest[SKEIN_VOXEL_TO_SERVICE];

  if (state->node.leg != get_state (search, state->parent)->node.leg
      && leg->low_layer == leg->high_layer && state->arrived <= *earliest
      && (state->soft_conflicts == 0 || search->weights.focal_weight == 1))
    *earliest = MAX (*earliest, state->free_until + 1);
}

static void
expand (Search *search, guint32 number, const Candidate *by)
{
  State state = *get_state (search, number);

  skein_voxel_drone_list_edges (search->reservations->drone, state.node, search->edges);
  for (guint k = 0; k < search->edges->len; k++)
    {
      const SkeinVoxelEdge *edge = &g_array_index (search->edges, SkeinVoxelEdge, k);
      Candidate next = { .to = edge->to,
                         .state = number,
                         .tick = state.arrived,
                         .ticks = edge->ticks,
                         .to_go = edge->to_go,
                         .f = by->f,
                         .soft_conflicts = state.soft_conflicts };

      offer_later (search, next, find_redundancy (search, &next, FALSE));
    }
  /* A wait that leads on to the node's next state. */
  offer (search, (Candidate){ .to = state.node,
                              .state = number,
                              .tick = state.leaves_by,
                              .ticks = 1,
                              .to_go = by->to_go,
                              .f = by->f,
                              .soft_conflicts = state.soft_conflicts });
}

/* Whether the candidate is a new state as it stands. If not, it offers what could replace it. */
static gboolean
admit (Search *search, Candidate candidate)
{
  SkeinVoxelStep step = { .from = get_state (search, candidate.state)->node,
                          .to = candidate.to,
                          .tick = candidate.tick,
                          .ticks = candidate.ticks };
  int delay = find_redundancy (search, &candidate, step.from.key == step.to.key);
  SkeinVoxelSweep sweep;
  guint soft_conflicts;

  /* note_service() may have raised its f since it was offered. */
  if (candidate.to.leg == SKEIN_VOXEL_TO_SERVICE
      && skein_voxel_reservations_bound (search->reservations, candidate.to.leg,
                                         step.tick + step.ticks, candidate.to_go)
             > candidate.f)
    {
      offer (search, candidate);
      return FALSE;
    }
  if (delay == 0 && candidate.is_tested)
    return TRUE;
  if (delay == 0 && should_defer (search, &candidate))
    {
      candidate.is_deferred = TRUE;
      offer (search, candidate);
      return FALSE;
    }
  if (delay == 0)
    {
      skein_voxel_drone_sweep (search->reservations->drone, &step, &sweep);
      delay = skein_voxel_reservations_find_delay (search->reservations, &step, &sweep);
    }
  if (delay > 0)
    {
      offer_later (search, candidate, delay);
      return FALSE;
    }
  soft_conflicts = skein_voxel_reservations_count_soft_conflicts (search->reservations, &sweep);
  if (soft_conflicts == 0)
    return TRUE;
  /* Both stay open: a tick later it may meet nobody, and now it may be the lesser evil. */
  offer_later (search, candidate, 1);
  candidate.soft_conflicts += soft_conflicts;
  candidate.is_tested = TRUE;
  offer (search, candidate);
  return FALSE;
}

static SkeinVoxelPath *
trace_back (const Search *search, guint32 last)
{
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelStep));
  SkeinVoxelPath *path;
  guint count = 0;

  for (guint32 k = last; get_state (search, k)->parent != 0; k = get_state (search, k)->parent)
    count++;
  g_array_set_size (steps, count);
  for (const State *state = get_state (search, last); count > 0;
       state = get_state (search, state->parent))
    g_array_index (steps, SkeinVoxelStep, --count) =
        (SkeinVoxelStep){ .from = get_state (search, state->parent)->node,
                          .to = state->node,
                          .tick = state->departed,
                          .ticks = state->arrived - state->departed };
  path = skein_voxel_path_new (search->reservations->drone, steps);
  path->bound = MIN (search->least_f, path->ticks);
  return skein_voxel_path_ground_waits (path, search->reservations);
}

static gsize
get_bytes (const Search *search)
{
  return search->states->len * sizeof (State)
         + search->candidates->len * (sizeof (Candidate) + sizeof (SkeinVoxelEntry))
         + skein_voxel_table_get_bytes (&search->newest);
}

static SkeinVoxelOutcome
explore (Search *search, Candidate root, SkeinVoxelBudget *budget, SkeinVoxelPath **path)
{
  raise_focal_bound (search, root.f);
  expand (search, add_state (search, &root), &root);
  for (guint turn = 1; search->focal.count + search->rest.count > 0; turn++)
    {
      Candidate best = take_best (search);
      guint32 state;

      if (turn % 32 == 0 && skein_voxel_budget_is_spent (budget, get_bytes (search)))
        return SKEIN_VOXEL_GAVE_UP;
      if (!admit (search, best))
        continue;
      state = add_state (search, &best);
      budget->nodes_expanded++;
      if (best.to.kind == SKEIN_VOXEL_LANDED)
        {
          *path = trace_back (search, state);
          return SKEIN_VOXEL_FOUND;
        }
      note_service (search, get_state (search, state));
      offer_later (search, best,
                   get_state (search, state)->free_until + 1 - get_state (search, state)->arrived);
      expand (search, state, &best);
      relax_order (search, state);
    }
  return SKEIN_VOXEL_BLOCKED;
}

static SkeinVoxelOutcome
search_from (SkeinVoxelReservations *reservations,
             SkeinVoxelWeights weights,
             int tick,
             SkeinVoxelBudget *budget,
             SkeinVoxelPath **path)
{
  const SkeinVoxelDrone *drone = reservations->drone;
  Candidate root = { .to = drone->root,
                     .state = 0,
                     .tick = tick,
                     .ticks = 0,
                     .to_go = drone->ideal,
                     .f = skein_voxel_reservations_bound (reservations, drone->root.leg, tick,
                                                          drone->ideal) };
  SkeinVoxelReservations own_reservations = *reservations;
  Search search = { .reservations = &own_reservations,
                    .weights = weights,
                    .first_f = root.f,
                    .avoids_conflicts = TRUE,
                    .next_raise = EASY_STATES + drone->ideal / drone->timing.ticks[0][0] };
  SkeinVoxelOutcome outcome;

  if (root.f >= SKEIN_VOXEL_NEVER)
    return SKEIN_VOXEL_BLOCKED;
  search.states = g_array_sized_new (FALSE, FALSE, sizeof (State), 128);
  search.candidates = g_array_sized_new (FALSE, FALSE, sizeof (Candidate), 1024);
  search.edges = g_array_sized_new (FALSE, FALSE, sizeof (SkeinVoxelEdge), 32);
  search.histogram = g_array_new (FALSE, TRUE, sizeof (guint));
  g_array_set_size (search.states, 1);

  outcome = explore (&search, root, budget, path);

  g_array_unref (search.states);
  g_array_unref (search.candidates);
  g_array_unref (search.edges);
  g_array_unref (search.histogram);
  skein_voxel_table_clear (&search.newest);
  skein_voxel_heap_clear (&search.focal);
  skein_voxel_heap_clear (&search.rest);
  return outcome;
}

/* Endurance counts from the take-off, which states do not record. But if no flight lands before
 * some tick, none that keeps its endurance takes off sooner than that long before it. */
static SkeinVoxelOutcome
search_within_endurance (SkeinVoxelReservations *reservations,
                         SkeinVoxelWeights weights,
                         SkeinVoxelBudget *budget,
                         SkeinVoxelPath **path)
{
  const SkeinVoxelDrone *drone = reservations->drone;
  int takeoff = MAX (reservations->earliest[SKEIN_VOXEL_TO_GOAL] - drone->endurance, 0), bound = 0;

  for (int turn = 0;; turn++)
    {
      g_autoptr (SkeinVoxelPath) found = NULL;
      SkeinVoxelOutcome outcome = search_from (reservations, weights, takeoff, budget, &found);

      if (outcome != SKEIN_VOXEL_FOUND)
        return outcome;
      /* Bolder steps may skip the best take-off, so their bounds prove nothing. */
      if (turn <= EXACT_POSTPONEMENTS)
        bound = MAX (bound, found->bound);
      if (found->ticks - found->steps[0].tick <= drone->endurance)
        {
          found->bound = bound;
          *path = g_steal_pointer (&found);
          return SKEIN_VOXEL_FOUND;
        }
      if (takeoff >= drone->last_takeoff && found->bound == found->ticks)
        return SKEIN_VOXEL_BLOCKED;
      if (turn >= EXACT_POSTPONEMENTS)
        takeoff += 1 << MIN (turn - EXACT_POSTPONEMENTS, 27);
      takeoff = MIN (MAX (takeoff, found->bound - drone->endurance), drone->last_takeoff);
      weights = SKEIN_VOXEL_OPTIMAL;
    }
}

SkeinVoxelOutcome
skein_voxel_search (SkeinVoxelReservations *reservations,
                    SkeinVoxelWeights weights,
                    int deadline,
                    SkeinVoxelBudget *budget,
                    SkeinVoxelPath **path)
{
  const SkeinVoxelDrone *drone = reservations->drone;
  SkeinVoxelOutcome outcome;

  g_return_val_if_fail (weights.focal_weight >= 1 && weights.h_weight >= 1, SKEIN_VOXEL_GAVE_UP);
  g_return_val_if_fail (path != NULL, SKEIN_VOXEL_GAVE_UP);

  *path = NULL;
  if (skein_voxel_budget_is_spent (budget, 0))
    return SKEIN_VOXEL_GAVE_UP;
  skein_voxel_grid_trim (drone->grid);
  drone->grid->budget = *budget;
  skein_voxel_reservations_open (reservations, deadline);
  if (drone->ideal >= SKEIN_VOXEL_NEVER)
    outcome = SKEIN_VOXEL_WALLED_OFF;
  else if (drone->ideal > drone->endurance)
    outcome = SKEIN_VOXEL_TOO_FAR;
  else if (drone->task->n_stops > 0 && reservations->latest[SKEIN_VOXEL_TO_SERVICE] < 0)
    outcome = SKEIN_VOXEL_SERVICE_CLOSED;
  else if (reservations->latest[SKEIN_VOXEL_TO_GOAL] < 0)
    outcome = SKEIN_VOXEL_GOAL_CLOSED;
  else
    outcome = search_within_endurance (reservations, weights, budget, path);

  if (!drone->grid->gave_up)
    return outcome;
  g_clear_pointer (path, skein_voxel_path_free);
  return SKEIN_VOXEL_GAVE_UP;
}

char *
skein_voxel_outcome_explain (SkeinVoxelOutcome outcome, const SkeinVoxelDrone *drone)
{
  switch (outcome)
    {
    case SKEIN_VOXEL_WALLED_OFF:
      if (drone->task->n_stops > 0
          && drone->task->stops[0].t * 1000 / drone->timing.tick_ms >= SKEIN_VOXEL_NEVER)
        return g_strdup (_ (
            "Its service lasts longer than the voxel solvers can count. Use the automatic solver."));
      return g_strdup_printf (
          _ ("No way between its places fits on voxels of %s m. Open a gap between the zones, or try smaller voxels or the automatic solver."),
          g_ascii_formatd ((char[G_ASCII_DTOSTR_BUF_SIZE]){ 0 }, G_ASCII_DTOSTR_BUF_SIZE, "%g",
                           drone->grid->voxel_m));
    case SKEIN_VOXEL_TOO_FAR:
      if (drone->battery_s < drone->task->endurance_s)
        return g_strdup_printf (
            _ ("A voxel solver counts on its battery for only %.0f s, as if it always drew the most, and its route takes longer. Use the automatic solver."),
            floor (drone->battery_s));
      return g_strdup_printf (
          _ ("Its route on voxels takes at least %.0f s, beyond its endurance of %.0f s."),
          ceil ((double)drone->ideal * drone->timing.tick_ms / 1000),
          floor (drone->task->endurance_s));
    case SKEIN_VOXEL_SERVICE_CLOSED:
      return g_strdup (
          _ ("A zone or another aircraft takes up its service point whenever it could be there."));
    case SKEIN_VOXEL_GOAL_CLOSED:
      return g_strdup (
          _ ("A zone or another aircraft takes up its goal whenever it could land there."));
    case SKEIN_VOXEL_GAVE_UP:
      return g_strdup (_ (
          "The search for its route ran out of time or memory. Allow more, or try larger voxels or the automatic solver."));
    default:
      return g_strdup (
          drone->task->airborne
              ? _ ("Zones or other aircraft block every way on from where it is.")
              : _ (
                  "Zones or other aircraft block every way within its take-off window and endurance. Allow it a longer delay."));
    }
}
