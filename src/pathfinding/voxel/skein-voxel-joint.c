/* A joint node holds each drone's latest move, and the drone whose clock is earliest makes the
 * next. The others' moves are then still under way, so each pair of moves that overlap in time
 * is tested once. A node yields only the children of its own f and is then queued again
 * (Goldenberg and others, "Enhanced Partial Expansion A*", 2014). */

#include "pathfinding/voxel/skein-voxel-joint.h"

#include <stdlib.h>
#include <string.h>

/* With less endurance than this to spare, in ticks, states record when the drone took off. */
#define TIGHT_ENDURANCE 600
#define UNTESTED G_MAXUINT32
#define FORBIDDEN (G_MAXUINT32 - 1)

/* One drone at a node and a tick. Its options are listed when it first has to move on. */
typedef struct
{
  SkeinVoxelNode node;
  int tick, takeoff, to_go, f;
  guint32 first_option, n_options;
  gboolean is_listed;
} Stop;

typedef struct
{
  SkeinVoxelStep step;
  int to_go, f;
  guint32 passage; /* or UNTESTED, or FORBIDDEN */
} Option;

/* An option that the sky allows. */
typedef struct
{
  SkeinVoxelStep step;
  SkeinVoxelSweep sweep;
  guint32 stop;
  guint meetings;
  gint64 clock_ms; /* when the next move begins; G_MAXINT64 once landed */
  gint64 f_ms;
  int to_go;
} Passage;

/* What the search has unfolded of one drone's graph. */
typedef struct
{
  SkeinVoxelSky *sky;
  gboolean is_tight;
  SkeinVoxelTable stop_numbers;
  /* If it lands where another does: which, and how long after the other's landing begins its own
   * may. */
  guint rival;
  gint64 lag_ms, landing_ms;
} Member;

typedef struct
{
  guint32 parent, meetings;
  guint32 next_option; /* the mover's options before it have been tried */
  guint32 passages[];
} Node;

typedef struct
{
  Member *members;
  guint n_members;
  gint64 first_ms, max_cost_ms;
  GArray *stops, *options, *passages, *nodes, *edges;
  Node *draft;
  SkeinVoxelTable seen; /* from a node's fingerprint to one more than its meetings */
  SkeinVoxelHeap open;
} Joint;

static inline Node *
get_node (const Joint *joint, guint32 number)
{
  return (Node *)(joint->nodes->data
                  + (gsize)number * (sizeof (Node) + joint->n_members * sizeof (guint32)));
}

static inline const Passage *
get_passage (const Joint *joint, const Node *node, guint member)
{
  return &g_array_index (joint->passages, Passage, node->passages[member]);
}

/* States are told apart by fingerprints. A clash, at odds of 2⁻⁶⁴, could cost time but never
 * safety. */
static inline guint64
mix (guint64 print, guint64 value)
{
  print = (print ^ value) * 0xff51afd7ed558ccd;
  print = (print ^ print >> 32) * 0xc4ceb9fe1a85ec53;
  return print ^ print >> 29;
}

static guint32
add_passage (Joint *joint, Member *member, Passage *passage, Stop stop)
{
  const SkeinVoxelDrone *drone = member->sky->drone;
  guint64 key = mix (mix (1, stop.node.key), (guint64)stop.tick << 32 | (guint32)stop.takeoff);

  if (skein_voxel_table_get (&member->stop_numbers, key) == 0)
    {
      g_array_append_val (joint->stops, stop);
      skein_voxel_table_set (&member->stop_numbers, key, joint->stops->len);
    }
  passage->stop = skein_voxel_table_get (&member->stop_numbers, key) - 1;
  passage->clock_ms = stop.node.kind == SKEIN_VOXEL_LANDED
                          ? G_MAXINT64
                          : skein_voxel_drone_get_ms (drone, stop.tick);
  passage->f_ms = (gint64)stop.f * drone->pace.tick_ms;
  passage->to_go = stop.to_go;
  g_array_append_vals (joint->passages, passage, 1);
  return joint->passages->len - 1;
}

static int
compare_options (const void *a, const void *b)
{
  const Option *x = a, *y = b;

  if (x->f != y->f)
    return x->f - y->f;
  return (x->step.to.key > y->step.to.key) - (x->step.to.key < y->step.to.key);
}

static void
list_options (Joint *joint, const Member *member, Stop *stop)
{
  SkeinVoxelEdge wait = { stop->node, 1, stop->to_go };

  skein_voxel_drone_list_edges (member->sky->drone, stop->node, joint->edges);
  g_array_append_val (joint->edges, wait);
  stop->is_listed = TRUE;
  stop->first_option = joint->options->len;
  for (guint k = 0; k < joint->edges->len; k++)
    {
      const SkeinVoxelEdge *edge = &g_array_index (joint->edges, SkeinVoxelEdge, k);
      int f =
          skein_voxel_sky_bound (member->sky, edge->to.leg, stop->tick + edge->ticks, edge->to_go);
      Option option = {
        { stop->node, edge->to, stop->tick, edge->ticks }, edge->to_go, MAX (f, stop->f), UNTESTED
      };

      if (f < SKEIN_VOXEL_NEVER)
        g_array_append_val (joint->options, option);
    }
  stop->n_options = joint->options->len - stop->first_option;
  if (stop->n_options > 1)
    qsort (&g_array_index (joint->options, Option, stop->first_option), stop->n_options,
           sizeof (Option), compare_options);
}

static void
test_option (Joint *joint, Member *member, Option *option, int takeoff)
{
  const SkeinVoxelStep *step = &option->step;
  Stop stop = { step->to, step->tick + step->ticks, takeoff, option->to_go, option->f };
  Passage passage = { *step };

  if (member->is_tight && step->from.kind == SKEIN_VOXEL_READY
      && step->to.kind != SKEIN_VOXEL_READY)
    stop.takeoff = step->tick;
  skein_voxel_drone_sweep (member->sky->drone, step, &passage.sweep);
  option->passage = FORBIDDEN;
  if ((step->to.kind != SKEIN_VOXEL_READY
       && option->f - stop.takeoff > member->sky->drone->endurance)
      || skein_voxel_sky_find_delay (member->sky, step, &passage.sweep) > 0)
    return;
  passage.meetings = skein_voxel_sky_count_meetings (member->sky, &passage.sweep);
  option->passage = add_passage (joint, member, &passage, stop);
}

static guint
find_mover (const Joint *joint, const Node *node)
{
  guint mover = 0;

  for (guint k = 1; k < joint->n_members; k++)
    if (get_passage (joint, node, k)->clock_ms < get_passage (joint, node, mover)->clock_ms)
      mover = k;
  return mover;
}

/* The least that one drone must be held back to land after its rival; 0 if they do not clash. */
static gint64
find_yield_ms (const Joint *joint, const Node *node, guint k)
{
  const Member *member = &joint->members[k], *rival = &joint->members[member->rival];
  const SkeinVoxelDrone *drone = member->sky->drone;
  gint64 ahead_ms = drone->start_ms + get_passage (joint, node, k)->f_ms - member->landing_ms
                    - (rival->sky->drone->start_ms + get_passage (joint, node, member->rival)->f_ms
                       - rival->landing_ms);

  if (ahead_ms >= member->lag_ms || -ahead_ms >= rival->lag_ms)
    return 0;
  if (get_passage (joint, node, k)->clock_ms == G_MAXINT64)
    return G_MAXINT32;
  return (gint64)skein_voxel_pace_cover (&drone->pace, member->lag_ms - ahead_ms)
         * drone->pace.tick_ms;
}

static gint64
sum_f_ms (const Joint *joint, const Node *node)
{
  gint64 f_ms = 0;

  for (guint k = 0; k < joint->n_members; k++)
    f_ms += get_passage (joint, node, k)->f_ms;
  return f_ms;
}

static void
enqueue (Joint *joint, guint32 number, gint64 least_ms)
{
  const Node *node = get_node (joint, number);
  gint64 f_ms = sum_f_ms (joint, node), to_go = 0;

  for (guint k = 0; k < joint->n_members; k++)
    {
      to_go += get_passage (joint, node, k)->to_go;
      if (joint->members[k].rival > k)
        f_ms += MIN (find_yield_ms (joint, node, k),
                     find_yield_ms (joint, node, joint->members[k].rival));
    }
  f_ms = MAX (f_ms, least_ms);
  if (f_ms <= joint->max_cost_ms)
    skein_voxel_heap_push (&joint->open,
                           (guint64)(f_ms - joint->first_ms) << 32
                               | MIN (node->meetings, 1023) << 22 | MIN (to_go, (1 << 22) - 1),
                           number);
}

/* A move that ends on the earliest clock can meet nothing more, so only where it ends matters. */
static void
offer_draft (Joint *joint, gint64 least_ms)
{
  const Node *draft = joint->draft;
  gint64 clock_ms = get_passage (joint, draft, find_mover (joint, draft))->clock_ms;
  guint64 print = 1;
  guint32 known;

  for (guint k = 0; k < joint->n_members; k++)
    print = mix (print, get_passage (joint, draft, k)->clock_ms == clock_ms
                            ? (guint64)1 << 32 | get_passage (joint, draft, k)->stop
                            : draft->passages[k]);
  known = skein_voxel_table_get (&joint->seen, print);
  if (known != 0 && known <= draft->meetings + 1)
    return;
  skein_voxel_table_set (&joint->seen, print, draft->meetings + 1);
  g_array_append_vals (joint->nodes, draft, 1);
  enqueue (joint, joint->nodes->len - 1, least_ms);
}

static void
try_passage (Joint *joint, guint32 parent, guint mover, guint32 number, gint64 least_ms)
{
  const Node *node = get_node (joint, parent);
  const Passage *passage = &g_array_index (joint->passages, Passage, number);

  for (guint k = 0; k < joint->n_members; k++)
    if (k != mover
        && skein_voxel_sweeps_conflict (&passage->sweep, &get_passage (joint, node, k)->sweep,
                                        NULL))
      return;
  memcpy (joint->draft->passages, node->passages, joint->n_members * sizeof (guint32));
  joint->draft->passages[mover] = number;
  joint->draft->parent = parent;
  joint->draft->meetings = node->meetings + passage->meetings;
  offer_draft (joint, least_ms);
}

static void
expand (Joint *joint, guint32 number, guint mover, gint64 f_ms)
{
  Member *member = &joint->members[mover];
  const Passage *last = get_passage (joint, get_node (joint, number), mover);
  gint64 others_ms = sum_f_ms (joint, get_node (joint, number)) - last->f_ms;
  Stop stop;

  if (!g_array_index (joint->stops, Stop, last->stop).is_listed)
    list_options (joint, member, &g_array_index (joint->stops, Stop, last->stop));
  stop = g_array_index (joint->stops, Stop, last->stop);
  for (guint k = get_node (joint, number)->next_option; k < stop.n_options; k++)
    {
      Option *option = &g_array_index (joint->options, Option, stop.first_option + k);
      gint64 child_ms = others_ms + (gint64)option->f * member->sky->drone->pace.tick_ms;

      if (child_ms > f_ms)
        {
          get_node (joint, number)->next_option = k;
          enqueue (joint, number, child_ms);
          return;
        }
      if (option->passage == UNTESTED)
        test_option (joint, member, option, stop.takeoff);
      if (option->passage != FORBIDDEN)
        try_passage (joint, number, mover, option->passage, f_ms);
    }
}

static SkeinVoxelPath *
trace_back (const Joint *joint, guint32 last, guint member)
{
  g_autoptr (GArray) steps = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelStep));

  for (guint32 k = last; k != 0; k = get_node (joint, k)->parent)
    {
      const Node *node = get_node (joint, k);

      if (node->passages[member] != get_node (joint, node->parent)->passages[member])
        g_array_prepend_vals (steps, &get_passage (joint, node, member)->step, 1);
    }
  return skein_voxel_path_new (joint->members[member].sky->drone, steps);
}

static gsize
get_bytes (const Joint *joint)
{
  return joint->stops->len * (sizeof (Stop) + 3 * sizeof (SkeinVoxelEntry))
         + joint->options->len * sizeof (Option) + joint->passages->len * sizeof (Passage)
         + joint->nodes->len * (g_array_get_element_size (joint->nodes) + sizeof (SkeinVoxelEntry))
         + skein_voxel_table_get_bytes (&joint->seen);
}

static SkeinVoxelOutcome
explore (Joint *joint, SkeinVoxelBudget *budget, SkeinVoxelPath **paths)
{
  joint->first_ms = sum_f_ms (joint, joint->draft);
  joint->max_cost_ms = MIN (joint->max_cost_ms, joint->first_ms + G_MAXINT32);
  offer_draft (joint, 0);
  while (joint->open.count > 0)
    {
      SkeinVoxelEntry best = skein_voxel_heap_pop (&joint->open);
      guint mover = find_mover (joint, get_node (joint, best.value));

      if (get_passage (joint, get_node (joint, best.value), mover)->clock_ms == G_MAXINT64)
        {
          for (guint k = 0; k < joint->n_members; k++)
            paths[k] = trace_back (joint, best.value, k);
          return SKEIN_VOXEL_FOUND;
        }
      if (++budget->nodes_expanded % 1024 == 0
          && skein_voxel_budget_is_spent (budget, get_bytes (joint)))
        return SKEIN_VOXEL_GAVE_UP;
      expand (joint, best.value, mover, joint->first_ms + (gint64)(best.key >> 32));
      if (joint->members[0].sky->drone->atlas->gave_up)
        return SKEIN_VOXEL_GAVE_UP;
    }
  return SKEIN_VOXEL_BLOCKED;
}

/* The drone's landing, if it has only one, as if that began at time 0. */
static gboolean
find_only_landing (Member *member, SkeinVoxelSweep *sweep)
{
  const SkeinVoxelDrone *drone = member->sky->drone;
  g_autoptr (GArray) endings = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelStep));

  skein_voxel_drone_list_endings (drone, SKEIN_VOXEL_TO_GOAL, endings);
  if (endings->len != 1)
    return FALSE;
  skein_voxel_drone_sweep (drone, (const SkeinVoxelStep *)endings->data, sweep);
  for (guint k = 0; k < sweep->n_points; k++)
    sweep->points[k].t -= skein_voxel_drone_get_s (drone, 0);
  member->landing_ms =
      (gint64)g_array_index (endings, SkeinVoxelStep, 0).ticks * drone->pace.tick_ms;
  return TRUE;
}

/* Two drones that land on one spot must do so many seconds apart. Unless the heuristic knows,
 * the search tries every way of wasting less time than that. */
static void
pair_rivals (Joint *joint)
{
  g_autofree SkeinVoxelSweep *landings = g_new0 (SkeinVoxelSweep, joint->n_members);

  for (guint a = 0; a < joint->n_members; a++)
    {
      Member *member = &joint->members[a];

      member->rival = a;
      if (!find_only_landing (member, &landings[a]))
        continue;
      for (guint b = 0; b < a && member->rival == a; b++)
        if (joint->members[b].rival == b
            && skein_voxel_sweeps_conflict (&landings[a], &landings[b], NULL))
          {
            member->rival = b;
            member->lag_ms = skein_voxel_sweeps_find_lag_ms (&landings[a], &landings[b]);
            joint->members[b].rival = a;
            joint->members[b].lag_ms = skein_voxel_sweeps_find_lag_ms (&landings[b], &landings[a]);
          }
    }
}

/* Each drone's cheapest path alone is the heuristic's floor. */
static SkeinVoxelOutcome
add_members (Joint *joint, SkeinVoxelSky *skies, SkeinVoxelBudget *budget)
{
  for (guint k = 0; k < joint->n_members; k++)
    {
      const SkeinVoxelDrone *drone = skies[k].drone;
      g_autoptr (SkeinVoxelPath) alone = NULL;
      SkeinVoxelOutcome outcome =
          skein_voxel_search (&skies[k], SKEIN_VOXEL_OPTIMAL, SKEIN_VOXEL_NEVER, budget, &alone);

      if (outcome != SKEIN_VOXEL_FOUND)
        return outcome;
      skies[k].earliest[SKEIN_VOXEL_TO_GOAL] = alone->bound;
      joint->members[k].sky = &skies[k];
      joint->members[k].is_tight = drone->endurance - alone->ticks < TIGHT_ENDURANCE;
      joint->draft->passages[k] =
          add_passage (joint, &joint->members[k], &(Passage){ 0 },
                       (Stop){ drone->root, .to_go = drone->ideal, .f = alone->bound });
    }
  for (guint k = 0; k < joint->n_members; k++)
    skein_voxel_drone_attach (skies[k].drone);
  pair_rivals (joint);
  return SKEIN_VOXEL_FOUND;
}

SkeinVoxelOutcome
skein_voxel_search_jointly (SkeinVoxelSky *skies,
                            guint n_drones,
                            gint64 max_cost_ms,
                            SkeinVoxelBudget *budget,
                            SkeinVoxelPath **paths)
{
  guint node_bytes = sizeof (Node) + n_drones * sizeof (guint32);
  g_autofree Member *members = g_new0 (Member, n_drones);
  g_autofree Node *draft = g_malloc0 (node_bytes);
  g_autoptr (GArray) stops = g_array_new (FALSE, FALSE, sizeof (Stop));
  g_autoptr (GArray) options = g_array_new (FALSE, FALSE, sizeof (Option));
  g_autoptr (GArray) passages = g_array_new (FALSE, FALSE, sizeof (Passage));
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, node_bytes);
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelEdge));
  Joint joint = {
    members, n_drones, 0, max_cost_ms, stops, options, passages, nodes, edges, draft
  };
  SkeinVoxelOutcome outcome;

  g_return_val_if_fail (n_drones > 0, SKEIN_VOXEL_FOUND);

  outcome = add_members (&joint, skies, budget);
  if (outcome == SKEIN_VOXEL_FOUND)
    outcome = explore (&joint, budget, paths);

  for (guint k = 0; k < n_drones; k++)
    skein_voxel_table_clear (&members[k].stop_numbers);
  skein_voxel_table_clear (&joint.seen);
  skein_voxel_heap_clear (&joint.open);
  return outcome;
}
