/* The flight is cut into edges. Each has a word for each layer, whose bit k says that the edge is
 * free for a drone that comes to it k ticks late. What can be reached is then carried from edge to
 * edge by shifts and masks: a wait or a ramp to the next layer moves a bit up.
 *
 *     layer 2   . . . ___ . . . .
 *     layer 1   . __ / # \______        # taken, at this delay
 *     layer 0   _/ # . # . # . . \_
 *
 * If nothing gets through, the same is tried with a later take-off. */

#include "pathfinding/auto/search/skein-lattice.h"

#include "pathfinding/auto/search/skein-stretch.h"

#define MAX_LAYERS 8
#define N_DELAYS 32
#define ALL_DELAYS G_MAXUINT32
#define MAX_EDGES 4096
/* A tick is what a ramp of 45 degrees adds: the time to fly this share of the layers' pitch. */
#define TICK_PITCHES 0.415
/* Each sweep takes off this much later than the last. */
#define LATER_TICKS 24
#define MAX_SWEEPS 64
/* The lowest layer is kept for stops and pads, but within this many pitches of the drone's own. */
#define FLOOR_PITCHES 7.5

typedef guint32 Delays;

typedef struct
{
  SkeinPoint from, to; /* on the lowest layer, with no delay */
  guint open_layers;   /* a bit for each that zones leave */
  gboolean cruises, turns, may_wait;
  guint ramp_ticks; /* that going to the next layer adds */
  guint base;       /* the delay that bit 0 stands for */

  Delays free[MAX_LAYERS];
  Delays reached[MAX_LAYERS]; /* on coming to it */
  Delays left[MAX_LAYERS];    /* the same after any wait */
} Edge;

typedef struct
{
  guint edge, layer, delay;
} State;

typedef struct
{
  const SkeinReservations *reservations;
  SkeinScratch *scratch;
  double floor_z, pitch_m, tick_s;
  guint n_layers;
  Edge *edges; /* and one more, that holds what reaches the end */
  guint n_edges;
  guint n_served;   /* edges up to the end of the last stop */
  double takeoff_s; /* with no delay */

  /* What is being surveyed. */
  Edge *edge;
  SkeinStretch stretch;
} Lattice;

static Edge *
add_edge (Lattice *lattice, SkeinPoint *place, SkeinPoint to, double lasts_s)
{
  Edge *edge = &lattice->edges[lattice->n_edges++];

  to.t = place->t + skein_round_up_to_ms (lasts_s);
  edge->from = *place;
  edge->to = *place = to;
  edge->open_layers = 1;
  edge->cruises = FALSE;
  edge->turns = edge->may_wait = TRUE;
  return edge;
}

static void
add_column (Lattice *lattice, SkeinPoint *place, double z)
{
  add_edge (lattice, place, (SkeinPoint){ place->x, place->y, z },
            skein_motion_cruise_s (lattice->scratch->task->performance, 0, z - place->z));
}

static guint
get_layers_between (const Lattice *lattice, SkeinSpan z)
{
  double per_m = 1 / lattice->pitch_m;
  /* Adding 1 keeps the casts from rounding towards zero. */
  guint first = (guint)skein_clamp ((z.from - lattice->floor_z) * per_m + 1, 0, MAX_LAYERS);
  guint end = (guint)skein_clamp ((z.until - lattice->floor_z) * per_m + 1, 0, MAX_LAYERS);

  return ((1U << end) - 1) & ~((1U << first) - 1);
}

static guint
find_open_layers (const Lattice *lattice, const SkeinSection *section, SkeinSpan at_m)
{
  guint open = (1U << lattice->n_layers) - 1;

  for (const SkeinBlock *block = section->blocks; block < section->blocks + section->n_blocks;
       block++)
    if (block->at_m.from < at_m.until && block->at_m.until > at_m.from)
      /* With a little to spare, no block fits between two layers. */
      open &=
          ~get_layers_between (lattice, (SkeinSpan){ block->z.from - 0.1, block->z.until + 0.1 });
  return open;
}

static guint
count_ramp_ticks (const Lattice *lattice, double run_m)
{
  const SkeinPerformance *performance = lattice->scratch->task->performance;
  double extra_s =
      skein_motion_cruise_s (performance, run_m, lattice->pitch_m) - run_m / performance->speed_mps;

  return (guint)skein_min (ceil (extra_s / lattice->tick_s), N_DELAYS);
}

static void
add_course (Lattice *lattice, SkeinPoint *place, const SkeinCourse *course)
{
  for (guint k = 1; k < course->n_points; k++)
    {
      double length_m = course->at_m[k] - course->at_m[k - 1];
      guint count = (guint)skein_max (length_m / lattice->pitch_m, 1);
      double run_m = length_m / count;

      for (guint n = 0; n < count && run_m > 0; n++)
        {
          SkeinVec2 to =
              skein_vec2_lerp (course->points[k - 1], course->points[k], (n + 1.0) / count);
          double at_m = course->at_m[k - 1] + n * run_m;
          Edge *edge = add_edge (lattice, place, (SkeinPoint){ to.x, to.y, lattice->floor_z },
                                 run_m / lattice->scratch->task->performance->speed_mps);

          edge->open_layers =
              find_open_layers (lattice, &course->section, (SkeinSpan){ at_m, at_m + run_m });
          if (at_m > FLOOR_PITCHES * lattice->pitch_m
              && at_m + run_m < course->length_m - FLOOR_PITCHES * lattice->pitch_m
              && lattice->n_layers > 3)
            edge->open_layers &= ~1U;
          edge->cruises = TRUE;
          edge->turns = n == 0;
          edge->ramp_ticks = count_ramp_ticks (lattice, run_m);
        }
    }
}

/* Returns FALSE for a flight that does not fit the lattice. */
static gboolean
lay_edges (Lattice *lattice, const SkeinItinerary *itinerary)
{
  SkeinScratch *scratch = lattice->scratch;
  SkeinPoint place = skein_task_make_leg (scratch, 0, itinerary->courses[0], 0).from;
  double room = 4;

  for (guint leg = 0; leg < itinerary->n_legs; leg++)
    room +=
        itinerary->courses[leg]->n_points + itinerary->courses[leg]->length_m / lattice->pitch_m;
  if (room > MAX_EDGES || place.z >= lattice->floor_z)
    return FALSE;
  lattice->edges = skein_arena_new (&scratch->arena, Edge, (guint)room + 1);
  add_column (lattice, &place, lattice->floor_z);
  lattice->edges[0].may_wait = FALSE;
  for (guint number = 0; number < itinerary->n_legs; number++)
    {
      SkeinLeg leg = skein_task_make_leg (scratch, number, itinerary->courses[number], 0);

      if (skein_course_is_column (leg.course)
          || (leg.lands ? leg.to_z >= lattice->floor_z : leg.to_z != lattice->floor_z))
        return FALSE;
      add_course (lattice, &place, leg.course);
      if (leg.lands)
        add_column (lattice, &place, leg.to_z);
      else
        {
          add_edge (lattice, &place, place, leg.hover_s);
          lattice->n_served = lattice->n_edges;
        }
    }
  add_edge (lattice, &place, place, skein_max (scratch->world->airspace->pad_clear_s, 0.001))
      ->may_wait = FALSE;
  lattice->edges[lattice->n_edges].turns = TRUE;
  return TRUE;
}

static double
get_offset_s (const Lattice *lattice, guint delay)
{
  return lattice->takeoff_s + delay * lattice->tick_s;
}

/* One that lies between two ticks takes the first, so that no wait slips through it. */
static Delays
get_delays_between (const Lattice *lattice, SkeinSpan delays_s)
{
  double from = delays_s.from / lattice->tick_s, until = delays_s.until / lattice->tick_s;
  guint first, last;

  if (until < 0 || from >= N_DELAYS - 1)
    return 0;
  last = (guint)skein_min (until, N_DELAYS - 1);
  first = from < 0 ? 0 : MIN ((guint)from + 1, last);
  return (ALL_DELAYS >> (N_DELAYS - 1 - last)) & (ALL_DELAYS << first);
}

static gboolean
mark_in_place (const SkeinEncounter *encounter, gpointer data)
{
  Lattice *lattice = data;
  SkeinPoint from = lattice->edge->from, to = lattice->edge->to;
  SkeinSpan delays_s;

  from.t += get_offset_s (lattice, lattice->edge->base);
  to.t += get_offset_s (lattice, lattice->edge->base);
  if (skein_moves_find_delays (&from, &to, &encounter->other->from, &encounter->other->to,
                               encounter->separation, &delays_s))
    lattice->edge->free[0] &= ~get_delays_between (lattice, delays_s);
  return FALSE;
}

/* An aircraft takes the whole of each layer that it comes near in height. */
static gboolean
mark_in_cruise (const SkeinEncounter *encounter, gpointer data)
{
  Lattice *lattice = data;
  const SkeinMove *other = encounter->other;
  double climb_mps = (other->to.z - other->from.z) / (other->to.t - other->from.t);
  double reach_m = encounter->separation.vertical_m, margin_s = encounter->separation.time_s;
  SkeinMeeting meetings[SKEIN_STRETCH_EDGES];

  skein_stretch_find_meetings (&lattice->stretch, other, encounter->separation.horizontal_m,
                               meetings);
  for (guint k = 0; k < lattice->stretch.n_edges; k++)
    {
      SkeinSpan delays_s = meetings[k].delays_s;
      double first_z, last_z;
      Delays taken;

      if (delays_s.from > delays_s.until)
        continue;
      first_z = other->from.z + climb_mps * meetings[k].flown_s.from;
      last_z = other->from.z + climb_mps * meetings[k].flown_s.until;
      taken = get_delays_between (
          lattice, (SkeinSpan){ delays_s.from - margin_s, delays_s.until + margin_s });
      for (guint layers =
               get_layers_between (lattice, (SkeinSpan){ skein_min (first_z, last_z) - reach_m,
                                                         skein_max (first_z, last_z) + reach_m });
           layers != 0; layers &= layers - 1)
        lattice->edge[k].free[__builtin_ctz (layers)] &= ~taken;
    }
  return FALSE;
}

/* Finds what is free on @edge and on the next few that go straight on. Returns how many that is. */
static guint
survey (Lattice *lattice, Edge *edge, guint base)
{
  SkeinVec2 a = skein_point_xy (edge->from), b;
  SkeinPoint first, last;
  guint count = 1;

  while (count < SKEIN_STRETCH_EDGES && !edge[count].turns)
    count++;
  b = skein_point_xy (edge[count - 1].to);
  for (guint k = 0; k < count; k++)
    {
      edge[k].base = base;
      for (guint layer = 0; layer < MAX_LAYERS; layer++)
        edge[k].free[layer] = (edge[k].open_layers >> layer & 1) != 0 ? ALL_DELAYS : 0;
    }
  lattice->edge = edge;
  lattice->stretch =
      (SkeinStretch){ .from = { a.x, a.y, 0, get_offset_s (lattice, base) + edge->from.t },
                      .heading = skein_vec2_direction (a, b),
                      .edge_m = skein_vec2_distance (a, b) / count,
                      .edge_s = edge->to.t - edge->from.t,
                      .n_edges = count };
  first = last = (SkeinPoint){ (a.x + b.x) / 2, (a.y + b.y) / 2 };
  first.t = lattice->stretch.from.t;
  last.t = get_offset_s (lattice, base + N_DELAYS) + edge[count - 1].to.t;
  skein_reservations_find_near (lattice->reservations, first, last, skein_vec2_distance (a, b) / 2,
                                edge->cruises ? mark_in_cruise : mark_in_place, lattice);
  lattice->scratch->n_steps++;
  return count;
}

/* The delays at the end of a ramp from @layer to @next. Both must be free for all of it. */
static Delays
fly_ramp (const Edge *edge, guint layer, guint next)
{
  Delays both = edge->free[layer] & edge->free[next], delays = edge->left[layer] & both;

  for (guint k = 0; k < edge->ramp_ticks; k++)
    delays = delays << 1 & both;
  return delays;
}

/* Returns the delays at which any layer gets through. */
static Delays
cross_edge (const Lattice *lattice, Edge *edge)
{
  Delays *next = edge[1].reached, any = 0;

  for (guint layer = 0; layer < lattice->n_layers; layer++)
    {
      Delays free = edge->free[layer], now = edge->reached[layer] & free;

      /* The carry of the sum runs from each reached bit to the end of its free stretch. */
      next[layer] = edge->left[layer] = edge->may_wait ? (((free + now) ^ free) | now) & free : now;
      any |= next[layer];
    }
  for (guint layer = 1; layer < lattice->n_layers && edge->cruises; layer++)
    {
      next[layer] |= fly_ramp (edge, layer - 1, layer);
      next[layer - 1] |= fly_ramp (edge, layer, layer - 1);
    }
  return any;
}

/* Returns the delays at which it can land. */
static Delays
sweep (Lattice *lattice)
{
  Delays any = get_delays_between (
      lattice, (SkeinSpan){ -1, lattice->scratch->task->takeoff.until - lattice->takeoff_s });

  for (guint layer = 0; layer < MAX_LAYERS; layer++)
    lattice->edges[0].reached[layer] = layer == 0 ? any : 0;
  for (guint k = 0, n_surveyed = 0, base = 0; k < lattice->n_edges && any != 0; k++)
    {
      Edge *edge = &lattice->edges[k];

      if (k == n_surveyed)
        {
          /* The words move on with the least delay that is left. */
          base += __builtin_ctz (any);
          for (guint layer = 0; layer < lattice->n_layers; layer++)
            edge->reached[layer] >>= __builtin_ctz (any);
          n_surveyed += survey (lattice, edge, base);
        }
      any = cross_edge (lattice, edge);
    }
  return any;
}

static gboolean
has_delay (const Edge *edge, Delays delays, guint delay)
{
  return delay - edge->base < N_DELAYS && (delays >> (delay - edge->base) & 1) != 0;
}

/* The state from which it leaves, to come to @state. It keeps as high as costs nothing, since the
 * low layers are where others stop. */
static State
step_back (const Lattice *lattice, State state)
{
  guint number = state.edge - 1, above = state.layer + 1;
  const Edge *edge = &lattice->edges[number];

  if (edge->cruises && above < lattice->n_layers
      && has_delay (edge, fly_ramp (edge, above, state.layer), state.delay))
    return (State){ number, above, state.delay - edge->ramp_ticks };
  if (has_delay (edge, edge->left[state.layer], state.delay))
    return (State){ number, state.layer, state.delay };
  return (State){ number, state.layer - 1, state.delay - edge->ramp_ticks };
}

static SkeinPoint
locate (const Lattice *lattice, State state)
{
  SkeinPoint point = lattice->edges[state.edge].from;

  point.z += state.layer * lattice->pitch_m;
  point.t += get_offset_s (lattice, state.delay);
  return point;
}

static void
prepend (GArray *points, SkeinPoint point)
{
  g_array_prepend_val (points, point);
}

/* Fills @points, and returns when the last stop is done. Each wait is made as early as can be, and
 * so mostly on the ground. */
static double
trace_back (const Lattice *lattice, Delays landings, GArray *points)
{
  /* The last edge is the stay on the pad, which a track leaves out. */
  State state = { lattice->n_edges - 1, 0,
                  lattice->edges[lattice->n_edges - 1].base + __builtin_ctz (landings) };
  gboolean bends = TRUE;
  double served_s = -INFINITY;

  while (state.edge > 0)
    {
      State leaves = step_back (lattice, state);
      const Edge *edge = &lattice->edges[leaves.edge];

      if (state.edge == lattice->n_served)
        served_s = locate (lattice, state).t;
      if (bends || leaves.layer != state.layer)
        prepend (points, locate (lattice, state));
      bends = edge->turns || leaves.layer != state.layer;
      state = leaves;
      while (!has_delay (edge, edge->reached[state.layer], state.delay))
        state.delay--;
      if (state.delay < leaves.delay || state.edge == 0)
        {
          prepend (points, locate (lattice, leaves));
          bends = TRUE;
        }
    }
  return served_s;
}

static void
offer_flight (const Lattice *lattice, Delays landings, SkeinFindings *findings)
{
  SkeinScratch *scratch = lattice->scratch;
  double served_s = trace_back (lattice, landings, g_array_set_size (scratch->track, 0));
  SkeinTrack track = skein_track_view (scratch->track);

  /* The lattice knows nothing of timed zones. */
  if (skein_reservations_find_delay_s (lattice->reservations, &track, 0,
                                       scratch->world->airspace->pad_clear_s, NULL)
      == 0)
    skein_findings_offer (findings, scratch, &track, served_s);
}

gboolean
skein_lattice_fits (const SkeinScratch *scratch)
{
  const SkeinPerformance *performance = scratch->task->performance;

  return !scratch->task->airborne && performance->buffer.is_sphere
         && scratch->world->ground.terrain == NULL
         && performance->climb_mps >= performance->speed_mps / G_SQRT2;
}

void
skein_lattice_search (const SkeinReservations *reservations,
                      SkeinItinerary *itinerary,
                      SkeinFindings *findings)
{
  SkeinScratch *scratch = reservations->scratch;
  const SkeinTask *task = scratch->task;
  Lattice lattice = { .reservations = reservations,
                      .scratch = scratch,
                      .floor_z = task->band_m.from,
                      .pitch_m = 2 * reservations->buffer.vertical_m - SKEIN_MARGIN_M + 0.01,
                      .takeoff_s = task->takeoff.from };
  Delays landings = 0;

  g_return_if_fail (skein_lattice_fits (scratch));

  lattice.tick_s =
      skein_round_up_to_ms (TICK_PITCHES * lattice.pitch_m / task->performance->speed_mps);
  lattice.n_layers =
      (guint)skein_min ((task->band_m.until - task->band_m.from) / lattice.pitch_m + 1, MAX_LAYERS);
  if (!lay_edges (&lattice, itinerary))
    return;
  for (guint k = 0; k < MAX_SWEEPS && lattice.takeoff_s <= task->takeoff.until; k++)
    {
      landings = sweep (&lattice);
      if (landings != 0 || g_cancellable_is_cancelled (scratch->cancellable))
        break;
      lattice.takeoff_s += LATER_TICKS * lattice.tick_s;
    }
  findings->met_drone = TRUE;
  if (landings != 0)
    offer_flight (&lattice, landings, findings);
}
