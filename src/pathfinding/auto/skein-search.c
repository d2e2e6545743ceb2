#include "pathfinding/auto/skein-search-private.h"

#define STEPS_PER_DOUBLING 8
#define MAX_GREED 2.0
#define MAX_REPEATS 2
#define LONGEST_BLIND_HOVER_S 50
/* The last stretch of a queue may still have gaps. */
#define QUEUE_TAIL_S 60
/* Starts that are nearer together than this are taken as one. */
#define SAME_START_S 0.2

typedef struct
{
  SkeinSketch sketch;
  double cost_s; /* with its penalty */
  double unproven_s;
} Node;

typedef struct
{
  guint start_rank;
  double delay_s;
} Root;

/* Where a sketch met an aircraft. */
typedef struct
{
  const SkeinItem *culprit;
  SkeinPoint place;
  double distance_m;
} Meeting;

SkeinSearch *
skein_search_new (const SkeinRun *run, SkeinAtlas *atlas)
{
  SkeinSearch *search = g_aligned_alloc0 (1, sizeof *search + 64 - sizeof *search % 64, 64);

  search->run = run;
  search->world = run->world;
  search->atlas = atlas;
  skein_surveyor_init (&search->surveyor);
  search->nodes = g_array_new (FALSE, FALSE, sizeof (Node));
  search->roots = g_array_new (FALSE, FALSE, sizeof (Root));
  search->meetings = g_array_new (FALSE, FALSE, sizeof (Meeting));
  search->spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  return search;
}

void
skein_search_free (SkeinSearch *search)
{
  skein_surveyor_clear (&search->surveyor);
  skein_trace_clear (&search->trace);
  skein_trace_clear (&search->trial);
  g_free (search->queue.entries);
  g_array_unref (search->nodes);
  g_array_unref (search->roots);
  g_array_unref (search->meetings);
  g_array_unref (search->spans);
  g_aligned_free (search);
}

static void
enqueue (SkeinSearch *search, guint number)
{
  const Node *node = &g_array_index (search->nodes, Node, number);

  skein_heap_push (
      &search->queue,
      (SkeinHeapEntry){ node->cost_s + search->effort.greed * node->unproven_s, number });
}

void
skein_search_offer (SkeinSearch *search, SkeinSketch *sketch, double penalty_s)
{
  double cost_s, airborne_s;
  Node node;

  if (!skein_sketch_fly (sketch, &search->surveyor, search->task, &search->trial))
    return;
  cost_s = skein_trace_get_end_s (&search->trial) - skein_task_get_start_s (search->task);
  airborne_s = skein_trace_get_end_s (&search->trial) - search->trial.track.points[0].t;
  search->ideal_s = skein_min (search->ideal_s, airborne_s);
  if (airborne_s > search->task->endurance_s)
    search->too_long_s = skein_min (search->too_long_s, airborne_s);
  if (airborne_s > search->task->endurance_s || cost_s > search->effort.max_cost_s)
    return;

  node = (Node){ *sketch, cost_s + penalty_s, search->unproven_s };
  g_array_append_val (search->nodes, node);
  enqueue (search, search->nodes->len - 1);
}

void
skein_search_offer_root (SkeinSearch *search, guint start_rank, double delay_s)
{
  const SkeinTask *task = search->task;
  /* A wait that is too long for the ground is finished in the air. */
  Root root = { start_rank,
                task->airborne
                    ? delay_s
                    : skein_min (delay_s, floor ((task->takeoff.until - task->takeoff.from) * 1000)
                                              / 1000) };
  SkeinSketch sketch;

  for (guint k = 0; k < search->roots->len; k++)
    {
      const Root *known = &g_array_index (search->roots, Root, k);

      if (known->start_rank == start_rank && known->delay_s >= root.delay_s
          && known->delay_s <= root.delay_s + SAME_START_S)
        return;
    }
  g_array_append_val (search->roots, root);
  if (!skein_pads_lay_root (search, start_rank, &sketch))
    {
      if (start_rank + 1 < search->starts.count)
        skein_search_offer_root (search, start_rank + 1, delay_s);
      return;
    }
  /* A drone in the air waits where it is. */
  if (task->airborne)
    skein_sketch_add_hold (&sketch, &search->surveyor.arena, 0, 0, root.delay_s);
  else
    sketch.delay_s = root.delay_s;

  skein_search_offer (search, &sketch, 0);
}

void
skein_search_offer_hold (SkeinSearch *search,
                         const SkeinSketch *sketch,
                         guint leg,
                         double at_m,
                         double seconds)
{
  SkeinSketch child = *sketch;

  if (at_m <= 0 && leg == 0 && !search->task->airborne)
    return;
  skein_sketch_add_hold (&child, &search->surveyor.arena, leg, skein_max (at_m, 0), seconds);
  /* Hovering takes energy and room, so the same wait on the ground comes first. */
  skein_search_offer (search, &child, 0.1 + 0.02 * seconds);
}

void
skein_search_offer_gate (SkeinSearch *search, const SkeinSketch *sketch, guint leg, SkeinGate gate)
{
  SkeinSketch child = *sketch;

  if (sketch->legs[leg].course->length_m < SKEIN_COLUMN_WIDTH_M)
    return;
  for (const SkeinGate *known = sketch->legs[leg].gates; known != NULL; known = known->next)
    if (known->z == gate.z && known->pass_above == gate.pass_above
        && known->at_m.from <= gate.at_m.from && known->at_m.until >= gate.at_m.until)
      return;
  skein_leg_add_gate (&child.legs[leg], &search->surveyor.arena, gate);
  skein_search_offer (search, &child, 0);
}

void
skein_search_offer_course (SkeinSearch *search,
                           const SkeinSketch *sketch,
                           guint leg,
                           const SkeinCourse *course)
{
  SkeinSketch child = *sketch;

  if (course == NULL)
    return;
  child.legs[leg] = (SkeinLeg){ course };
  child.legs[1].holds = NULL;
  skein_search_offer (search, &child, 0);
}

static void
double_greed (SkeinSearch *search)
{
  guint count = search->queue.count;

  search->effort.greed = skein_min (2 * search->effort.greed, MAX_GREED);
  search->queue.count = 0;
  /* Pushing entry k touches none after it, so the heap can be rebuilt in place. */
  for (guint k = 0; k < count; k++)
    enqueue (search, search->queue.entries[k].item);
}

/* Sketches that differ only in how they got past earlier trouble meet the same later trouble, and
 * need the same remedies. The first to get there stand for them all. */
static gboolean
is_repeat (SkeinSearch *search, const SkeinHindrance *hindrance)
{
  const SkeinTrack *track = &search->trace.track;
  Meeting meeting = { hindrance->culprit, skein_track_at (track, hindrance->time_s),
                      hindrance->approach.distance_m };
  double near_m = search->task->operation->radius_m * 0.5;
  guint count = 0;

  for (guint k = 0; k < search->meetings->len; k++)
    {
      const Meeting *known = &g_array_index (search->meetings, Meeting, k);

      count += known->culprit == meeting.culprit && fabs (known->place.t - meeting.place.t) < 1
               && fabs (known->distance_m - meeting.distance_m) < near_m
               && skein_point_distance (known->place, meeting.place) < near_m;
    }
  if (count >= MAX_REPEATS)
    return TRUE;
  g_array_append_val (search->meetings, meeting);
  return FALSE;
}

static void
expand (SkeinSearch *search, const SkeinSketch *sketch, const SkeinHindrance *hindrance)
{
  double end_s = skein_trace_get_end_s (&search->trace);
  gboolean in_cruise = hindrance->other != NULL && skein_mark_is_under_way (hindrance->mark);

  search->unproven_s = end_s - (in_cruise ? hindrance->time_s : search->trace.track.points[0].t);
  search->met_aircraft |= hindrance->other != NULL;
  if (end_s - hindrance->time_s < search->farthest_left_s)
    {
      search->farthest = *hindrance;
      search->farthest_left_s = end_s - hindrance->time_s;
    }
  if (hindrance->other != NULL && is_repeat (search, hindrance) && search->queue.count > 0)
    return;
  if (hindrance->other != NULL)
    skein_remedy_aircraft (search, sketch, hindrance);
  else
    skein_remedy_zone (search, sketch, hindrance);
  skein_pads_offer_others (search, sketch, hindrance);
}

/* On success the flight is in the search's trace. */
static gboolean
search_from (SkeinSearch *search, double delay_s, SkeinEffort effort)
{
  search->effort = effort;
  search->earliest_delay_s = delay_s;
  search->unproven_s = 0;
  search->dodged = FALSE;
  search->queue.count = search->nodes->len = search->roots->len = search->meetings->len = 0;
  for (guint rank = 0;
       rank < search->starts.count && search->queue.count == 0 && (rank == 0 || effort.insists);
       rank++)
    skein_search_offer_root (search, rank, delay_s);

  for (guint step = 1; step <= effort.max_steps && search->queue.count > 0; step++)
    {
      SkeinSketch sketch =
          g_array_index (search->nodes, Node, skein_heap_pop (&search->queue).item).sketch;
      SkeinHindrance hindrance;

      search->n_steps++;

      skein_sketch_fly (&sketch, &search->surveyor, search->task, &search->trace);
      if (!skein_hindrance_find (search, &hindrance))
        return TRUE;

      expand (search, &sketch, &hindrance);
      if (step % STEPS_PER_DOUBLING == 0 && search->effort.greed < MAX_GREED)
        double_greed (search);
      if (step % 64 == 0 && g_cancellable_is_cancelled (search->run->cancellable))
        break;
    }
  return FALSE;
}

/* Starts afresh at later and later times between these delays, while it runs out of steps. */
static gboolean
search_later (SkeinSearch *search, SkeinEffort effort, SkeinSpan delays)
{
  for (double later_s = 0; delays.from + later_s < delays.until
                           && !g_cancellable_is_cancelled (search->run->cancellable);)
    {
      later_s = 1.5 * later_s + 10;
      if (search_from (search, skein_min (delays.from + later_s, delays.until), effort))
        return TRUE;
      if (search->queue.count == 0)
        break;
    }
  return FALSE;
}

/* A crowd thins out, so a search that ran out of steps is tried again later: first from the end
 * of a queue that is known, and then before that. */
static gboolean
insist (SkeinSearch *search, SkeinEffort effort)
{
  double latest_s = search->task->airborne
                        ? LONGEST_BLIND_HOVER_S
                        : search->task->takeoff.until - search->task->takeoff.from;
  double queue_s = skein_clamp (
      skein_max (effort.queues.takeoff_s, effort.queues.landing_s - search->ideal_s) - QUEUE_TAIL_S,
      0, latest_s);

  if (search->queue.count == 0)
    return FALSE;
  search->was_held_up = search->met_aircraft;
  return search_later (search, effort, (SkeinSpan){ queue_s, latest_s })
         || search_later (search, effort, (SkeinSpan){ 0, queue_s });
}

static gboolean
use_roadmap (SkeinSearch *search, gboolean exact)
{
  double radius_m = search->task->operation->radius_m;
  const SkeinRoadmap *roadmap = search->surveyor.roadmap;

  if (exact && roadmap->clearance_m == radius_m + SKEIN_MARGIN_M)
    return FALSE;
  if (exact || search->usual_radius_m != radius_m)
    {
      search->surveyor.roadmap = skein_atlas_get (search->atlas, radius_m, exact, NULL);
      search->usual_radius_m = exact ? 0 : radius_m;
    }
  return TRUE;
}

static void
set_lift (SkeinSearch *search, double ramp)
{
  const SkeinOperation *operation = search->task->operation;
  double lift_m = 2 * operation->radius_m + 0.2;
  gboolean has_room =
      search->world->airspace->ceiling_m - search->world->airspace->floor_m >= 2 * lift_m;

  search->surveyor.lift_m = ramp > 0 && has_room && search->task->n_graces == 0 ? lift_m : 0;
  search->surveyor.ramp_m = lift_m * skein_max (ramp, operation->speed_mps / operation->climb_mps);
}

static gboolean
search_on_roadmap (SkeinSearch *search, SkeinEffort effort)
{
  /* Courses are compared as they are with no lift. */
  set_lift (search, 0);
  if (!skein_pads_rank (search))
    return FALSE;
  set_lift (search, effort.ramp);
  search->heeds_claims = search->sky->claims != NULL;
  if (search_from (search, 0, effort))
    return TRUE;
  if (!effort.insists)
    return FALSE;
  if (search->surveyor.lift_m > 0 || search->heeds_claims)
    {
      search->heeds_claims = FALSE;
      set_lift (search, 0);
      if (search_from (search, 0, effort))
        return TRUE;
    }
  return insist (search, effort);
}

gboolean
skein_search_run (SkeinSearch *search,
                  const SkeinTask *task,
                  const SkeinSky *sky,
                  SkeinEffort effort,
                  SkeinRoute *route)
{
  gboolean found = FALSE;

  skein_arena_reset (&search->surveyor.arena);
  search->surveyor.operation = task->operation;
  search->task = task;
  search->sky = sky;
  search->ideal_s = search->too_long_s = search->farthest_left_s = INFINITY;
  search->farthest.culprit = NULL;
  search->met_aircraft = search->was_held_up = FALSE;

  for (int exact = 0; exact < 2 && !found && use_roadmap (search, exact); exact++)
    found = search_on_roadmap (search, effort);

  if (found)
    route->track = skein_track_copy (&search->trace.track);
  else if (effort.insists)
    route->rejected = skein_refusal_describe (search);
  return found;
}

gboolean
skein_search_met_aircraft (const SkeinSearch *search)
{
  return search->met_aircraft;
}

gboolean
skein_search_was_held_up (const SkeinSearch *search)
{
  return search->was_held_up;
}

double
skein_search_get_ideal_s (const SkeinSearch *search)
{
  return search->ideal_s;
}

guint64
skein_search_take_steps (SkeinSearch *search)
{
  guint64 n_steps = search->n_steps;

  search->n_steps = 0;
  return n_steps;
}
