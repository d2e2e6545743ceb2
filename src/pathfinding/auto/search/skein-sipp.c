/* The queue holds work that gets dearer by stages, each with a bound that is tighter than the one
 * before, so that the dear stages are seldom reached:
 *
 *   a state      offers a line to each place that it might go to
 *   a line       is surveyed, and offers a move to each height at its end
 *   a move       is flown, and gives a state for the first safe interval that it can reach
 *
 * Whatever a line or a move runs into brings new places, to which every state then gets a line.
 *
 * Each leg has a queue of its own, and they take turns. So a leg that is hard, or a long wait at a
 * stop, does not keep the search from the legs after it. The first flight that lands is kept, and
 * the search goes on for as long as it may find a sooner one. */

#include "pathfinding/auto/search/skein-sipp.h"

#include "pathfinding/auto/search/skein-deconflict.h"
#include "pathfinding/auto/search/skein-explore.h"
#include "pathfinding/auto/search/skein-lines.h"

/* The rest of the way counts this much more than it costs, which spares most of the ties. */
#define HEURISTIC_WEIGHT 1.02
#define HASTY_WEIGHT 3.0
/* This many lines can be offered in the time of one step. */
#define LINES_PER_STEP 24
/* A smaller gain is not worth a further try. */
#define WORTH_S 0.5

/* Waits in the air are moved to the ground by searching again, this many times at most. */
#define MAX_RESTARTS 3
#define GOOD_ENOUGH_FACTOR 3
/* The height of a move that serves a stop, or lands. */
#define FINISH SKEIN_MAX_HEIGHTS

typedef struct _State State;

struct _State
{
  const State *parent;
  State *next;      /* at the same place */
  SkeinTrack track; /* that brought it here; empty at the start */
  guint place, height, leg;
  SkeinPoint at; /* and since when */
  double safe_until_s;
  double takeoff_s, waited_s;
  gboolean is_grounded, is_dominated;
};

typedef enum
{
  WORK_STATE,
  WORK_LINE,
  WORK_MOVE,
} WorkKind;

typedef struct
{
  WorkKind kind;
  const State *state;
  guint place, height;
  double not_before_s; /* of a move's departure */
} Work;

typedef struct
{
  const SkeinReservations *reservations;
  SkeinScratch *scratch;
  const SkeinTask *task;
  SkeinFindings *findings;
  guint64 n_steps, max_steps, steps_to_better;
  double longest_s, soonest_s, deadline_s;
  gboolean is_hasty;
  double *rest_s; /* for each leg, the least time from the end of its course to the landing */

  SkeinPlaces places;
  guint first_stop, first_goal; /* the places begin with the starts, and then these */
  guint n_linked;               /* places that every expanded state has a line to */
  SkeinLines lines;

  SkeinHeap *queues;   /* for each leg */
  const State *landed; /* the soonest so far */
  GArray *work;
  GPtrArray *expanded;
  GPtrArray *states; /* for each place, the first */
} Search;

static SkeinVec2
get_place (const Search *search, guint number)
{
  return skein_places_get (&search->places, number)->corner.at;
}

static gboolean
ends_leg (const Search *search, guint place, guint leg)
{
  if (leg < search->task->n_stops)
    return place == search->first_stop + leg;
  return place >= search->first_goal && place < search->first_goal + search->task->n_goals;
}

static gboolean
ends_at_via (const Search *search, guint leg)
{
  return leg < search->task->n_stops && skein_stop_is_via (search->task->stops[leg]);
}

/* The least time from a place to the landing. @z is NAN if it is not known. */
static double
estimate_s (const Search *search, SkeinVec2 at, double z, guint leg)
{
  const SkeinTask *task = search->task;
  guint first = leg < task->n_stops ? search->first_stop + leg : search->first_goal;
  guint count = leg < task->n_stops ? 1 : task->n_goals;
  double least_s = INFINITY;

  if (leg > task->n_stops)
    return 0;
  if (ends_at_via (search, leg))
    return skein_vec2_distance (at, get_place (search, first)) / task->performance->speed_mps
           + search->rest_s[leg];
  for (guint k = first; k < first + count; k++)
    {
      const SkeinSearchPlace *end = skein_places_get (&search->places, k);
      double run_m = skein_vec2_distance (at, end->corner.at),
             floor_m = end->ground_m + task->band_m.from;
      double end_z = leg < task->n_stops ? task->stops[leg].z : end->ground_m + task->goal_height_m;
      double top_z = run_m < SKEIN_COLUMN_WIDTH_M ? end_z : skein_max (end_z, floor_m);

      least_s = skein_min (
          least_s, skein_motion_cruise_s (task->performance, run_m, isnan (z) ? 0 : top_z - z)
                       + skein_motion_cruise_s (task->performance, 0, end_z - top_z));
    }
  return least_s + search->rest_s[leg];
}

/* The latest landing that is of any use to a flight through @state. Its waits so far could be made
 * on the ground. */
static double
get_deadline_s (const Search *search, const State *state)
{
  double latest_takeoff_s = search->task->airborne ? state->takeoff_s : search->task->takeoff.until;

  return skein_min (search->deadline_s, latest_takeoff_s + search->longest_s);
}

static void
push (Search *search, Work work, double arrives_s, double rest_s)
{
  if (arrives_s + rest_s > get_deadline_s (search, work.state))
    return;
  skein_heap_push (
      &search->queues[work.state->leg],
      (SkeinHeapEntry){ arrives_s + (search->is_hasty ? HASTY_WEIGHT : HEURISTIC_WEIGHT) * rest_s,
                        search->work->len });
  g_array_append_val (search->work, work);
}

static gboolean
may_link (const SkeinSearchPlace *from, const SkeinSearchPlace *to)
{
  /* A column can stand over or under the very zone whose corner it is. */
  if (from->is_column || to->is_column)
    return TRUE;
  return (!from->is_corner || skein_corner_faces (&from->corner, to->corner.at))
         && (!to->is_corner || skein_corner_faces (&to->corner, from->corner.at));
}

static void
offer_lines (Search *search, const State *state, guint first, guint end)
{
  const SkeinSearchPlace *from = skein_places_get (&search->places, state->place);
  double speed_mps = search->task->performance->speed_mps;
  double depth_m = from->ground_m + search->task->band_m.from - state->at.z;
  double climb_s = depth_m > 1 ? skein_motion_cruise_s (search->task->performance, 0, depth_m) : 0;
  guint n_before = search->work->len;

  for (guint number = first; number < end; number++)
    {
      const SkeinSearchPlace *to = skein_places_get (&search->places, number);
      double run_m;

      /* Every way from a pad begins with the same climb, whose times are best found once. */
      if (state->is_grounded && number != state->place)
        continue;
      if (!may_link (from, to) || (to->is_known && to->n_heights == 0 && !to->is_column))
        continue;
      run_m = skein_vec2_distance (from->corner.at, to->corner.at);
      push (search, (Work){ WORK_LINE, state, number },
            state->at.t + run_m / speed_mps + (run_m > 1 ? climb_s : 0),
            estimate_s (search, to->corner.at, NAN, state->leg));
    }
  search->n_steps +=
      (end - first) / LINES_PER_STEP / 8 + (search->work->len - n_before) / LINES_PER_STEP;
}

static void
link_new_places (Search *search)
{
  guint first = search->n_linked, end = search->places.all->len;

  if (first == end)
    return;
  search->n_linked = end;
  g_ptr_array_set_size (search->states, (int)end);
  for (guint k = 0; k < search->expanded->len; k++)
    if (!((const State *)search->expanded->pdata[k])->is_dominated)
      offer_lines (search, search->expanded->pdata[k], first, end);
}

static double
get_altitude_m (const Search *search, guint place, guint height, guint leg)
{
  if (height != FINISH)
    return skein_places_get (&search->places, place)->altitudes_m[height];
  return leg < search->task->n_stops
             ? search->task->stops[leg].z
             : skein_places_get (&search->places, place)->ground_m + search->task->goal_height_m;
}

static gboolean
is_under_floor (const Search *search, guint number, double z)
{
  const SkeinSearchPlace *place = skein_places_get (&search->places, number);

  return place->reaches_under_floor && z < place->ground_m + search->task->band_m.from - 0.01;
}

/* A flight may be under the floor only over the pads that it uses. So where a port has several, it
 * does not go down over one that it might have left from, nor up from one that it might land on. */
static gboolean
dips_at_other_pad (const Search *search, const State *state, guint place, double z)
{
  gboolean was_under = is_under_floor (search, state->place, state->at.z),
           is_under = is_under_floor (search, place, z);

  if (place == state->place && was_under && is_under)
    return FALSE;
  return (was_under && state->place >= search->first_goal && search->task->n_goals > 1)
         || (is_under && place < search->first_stop && search->first_stop > 1);
}

/* The least time that @move takes, if it ends at the altitude @z. */
static double
bound_move_s (const Search *search, const Work *move, double z)
{
  SkeinPoint from = move->state->at;
  double run_m = skein_vec2_distance (skein_point_xy (from), get_place (search, move->place));

  return skein_motion_cruise_s (search->task->performance, run_m, z - from.z);
}

static void
offer_move (Search *search, Work move)
{
  const State *state = move.state;
  SkeinVec2 at = get_place (search, move.place);
  double z = get_altitude_m (search, move.place, move.height, state->leg);
  double lasts_s = bound_move_s (search, &move, z);

  if (move.not_before_s <= state->safe_until_s && !dips_at_other_pad (search, state, move.place, z))
    push (search, move, move.not_before_s + lasts_s, estimate_s (search, at, z, state->leg));
}

static void
survey_line (Search *search, const Work *work)
{
  const State *state = work->state;
  Work move = { WORK_MOVE, state, work->place, FINISH, state->at.t };

  if (skein_lines_get (&search->lines, state->place, work->place)->course == NULL)
    return;
  skein_places_find_heights (&search->places, work->place);
  if (ends_leg (search, work->place, state->leg) && !ends_at_via (search, state->leg))
    offer_move (search, move);
  /* A service or a landing that is under way must not be broken off. */
  if (state->parent == NULL && search->task->stays_in_column)
    return;
  for (move.height = 0; move.height < skein_places_get (&search->places, work->place)->n_heights;
       move.height++)
    if (work->place != state->place
        || fabs (get_altitude_m (search, move.place, move.height, 0) - state->at.z) > 0.01)
      offer_move (search, move);
}

static guint
get_next_leg (const Search *search, const Work *move)
{
  guint leg = move->state->leg;
  gboolean passes_via = ends_at_via (search, leg) && ends_leg (search, move->place, leg);

  return move->height == FINISH || passes_via ? leg + 1 : leg;
}

/* A state that the move's end is in at @time_s, or NULL. */
static const State *
find_state (const Search *search, const Work *move, double time_s)
{
  for (const State *state = search->states->pdata[move->place]; state != NULL; state = state->next)
    if (state->height == move->height && state->leg == get_next_leg (search, move)
        && state->at.t <= time_s + 1e-6 && time_s <= state->safe_until_s)
      return state;
  return NULL;
}

static void
note_landing (Search *search, const State *state)
{
  double start_s = skein_task_get_start_s (search->task);

  if (state->at.t > get_deadline_s (search, state)
      || (search->landed != NULL && search->landed->at.t <= state->at.t))
    return;
  /* The first to land has often just waited for everything to be over, which is no reason to stop.
   */
  if (state->at.t - start_s < GOOD_ENOUGH_FACTOR * (search->soonest_s - start_s))
    search->max_steps = MIN (search->max_steps, search->n_steps + search->steps_to_better);
  search->landed = state;
}

static const State *
add_state (Search *search, State fresh)
{
  State *state = skein_arena_dup (&search->scratch->arena, &fresh, sizeof fresh);

  state->next = search->states->pdata[state->place];
  search->states->pdata[state->place] = state;
  for (State *other = state->next; other != NULL; other = other->next)
    if (other->height == state->height && other->leg == state->leg && other->at.t > state->at.t
        && other->at.t <= state->safe_until_s && !other->is_grounded)
      other->is_dominated = TRUE;
  if (state->leg > search->task->n_stops)
    note_landing (search, state);
  else
    push (search, (Work){ WORK_STATE, state }, state->at.t,
          estimate_s (search, skein_point_xy (state->at), state->at.z, state->leg));
  return state;
}

/* Returns until when its end is safe. */
static double
arrive (Search *search, const Work *move, SkeinTrack track)
{
  const State *parent = move->state, *known;
  State state = { parent,
                  NULL,
                  track,
                  move->place,
                  move->height,
                  get_next_leg (search, move),
                  skein_track_get_end (&track) };

  known = find_state (search, move, state.at.t);
  if (known != NULL)
    return known->safe_until_s;
  state.takeoff_s = parent->is_grounded ? track.points[0].t : parent->takeoff_s;
  state.waited_s = parent->is_grounded ? 0 : parent->waited_s + track.points[0].t - parent->at.t;
  state.safe_until_s = state.leg > search->task->n_stops
                           ? INFINITY
                           : skein_reservations_find_unsafe_s (search->reservations, state.at,
                                                               get_deadline_s (search, parent));
  return add_state (search, state)->safe_until_s;
}

static SkeinLeg
lay_leg (const Search *search, const Work *move, const SkeinCourse *course)
{
  const SkeinTask *task = search->task;
  const State *state = move->state;
  SkeinLeg leg = { course, state->at, state->is_grounded,
                   get_altitude_m (search, move->place, move->height, state->leg) };

  leg.from.t += skein_task_round_up_s (task, move->not_before_s - state->at.t);
  leg.lands = move->height == FINISH && state->leg == task->n_stops;
  if (move->height == FINISH && !leg.lands)
    leg.hover_s = skein_leg_get_hover_s (task, task->stops[state->leg].t);
  else if (skein_motion_has_autopilot (task->performance))
    leg.hover_s = skein_leg_get_hover_s (task, 0);
  return leg;
}

/* Finds the heights along the move's line. Returns FALSE if the zones leave none. */
static gboolean
find_profile (Search *search, const Work *move, SkeinLeg *leg, SkeinProfile *profile)
{
  SkeinLine *line = skein_lines_get (&search->lines, move->state->place, move->place);

  *leg = lay_leg (search, move, line->course);
  *profile = skein_leg_find_profile (search->scratch, leg, NULL, 0);
  search->n_steps += 1 + leg->course->section.n_blocks / 8;
  if (profile->bends == NULL && line->rounded == NULL
      && search->task->performance->buffer.is_sphere)
    {
      line->course = line->rounded =
          skein_course_new (search->scratch, line->course->points, 2, SKEIN_COURSE_ROUNDED);
      leg->course = line->course;
      *profile = skein_leg_find_profile (search->scratch, leg, NULL, 0);
      search->n_steps += 1 + leg->course->section.n_blocks / 4;
    }
  if (profile->bends == NULL)
    {
      skein_explore_blockage (&search->places, line->course, profile->reached_m);
      line->course = NULL;
      return FALSE;
    }
  /* Among thousands of buildings, looking round each could keep it from finding any route. */
  if (profile->n_bends > 2 && !search->is_hasty)
    skein_explore_climb (&search->places, leg->course, profile);
  return TRUE;
}

static SkeinTrack
shift_track (SkeinTrack track, double by_s)
{
  for (guint k = 0; k < track.n_points; k++)
    track.points[k].t += by_s;
  return track;
}

/* How much later than it is @track is first clear, if the drone can wait that long. */
static double
find_wait_s (Search *search, const Work *move, const SkeinLeg *leg, const SkeinTrack *track)
{
  double stays_s = skein_leg_get_stay_s (search->scratch, leg), wait_s = 0, delay_s;
  double longest_s =
      skein_min (move->state->safe_until_s - leg->from.t,
                 get_deadline_s (search, move->state) - skein_track_get_end (track).t);
  SkeinEncounter worst;

  while (wait_s <= longest_s && isfinite (wait_s)
         && (delay_s = skein_reservations_find_delay_s (search->reservations, track, wait_s,
                                                        stays_s, &worst))
                > 0)
    {
      search->n_steps++;
      if (wait_s == 0 || isinf (delay_s))
        {
          skein_findings_note (search->findings, &worst, delay_s);
          skein_explore_encounter (&search->places, move->state->place, move->place,
                                   isfinite (move->state->safe_until_s), &worst);
        }
      wait_s = skein_task_round_up_s (search->task, wait_s + delay_s);
    }
  return wait_s <= longest_s ? wait_s : INFINITY;
}

static void
offer_next_interval (Search *search, Work move, double safe_until_s, double lasts_s)
{
  if (isinf (safe_until_s))
    return;
  move.not_before_s = skein_max (safe_until_s - lasts_s, move.not_before_s) + 0.01;
  offer_move (search, move);
}

static void
fly_move (Search *search, const Work *move)
{
  const State *state = move->state, *known;
  double z = get_altitude_m (search, move->place, move->height, state->leg);
  double lasts_s = bound_move_s (search, move, z), wait_s;
  SkeinProfile profile;
  SkeinTrack track;
  SkeinLeg leg;

  known = move->height != FINISH ? find_state (search, move, move->not_before_s + lasts_s) : NULL;
  if (known != NULL)
    {
      offer_next_interval (search, *move, known->safe_until_s, lasts_s);
      return;
    }
  if (skein_lines_get (&search->lines, state->place, move->place)->course == NULL
      || !find_profile (search, move, &leg, &profile) || leg.from.t > state->safe_until_s)
    return;

  track = skein_leg_fly (search->scratch, &leg, &profile);
  lasts_s = skein_track_get_end (&track).t - leg.from.t;
  wait_s = find_wait_s (search, move, &leg, &track);
  if (wait_s > WORTH_S && !skein_course_is_column (leg.course))
    {
      SkeinDeconflicted over = skein_deconflict (search->reservations, &leg, 0);

      search->n_steps += 3;
      if (over.track.n_points > 0
          && skein_findings_admit_wind (search->findings, search->scratch, &over.track))
        arrive (search, move, over.track);
    }
  if (isinf (wait_s))
    return;
  track = shift_track (track, wait_s);
  if (skein_findings_admit_wind (search->findings, search->scratch, &track))
    offer_next_interval (search, *move, arrive (search, move, track), lasts_s);
  /* The wind has changed by then, and so must its speed. */
  else if (wait_s > 0)
    offer_move (search, (Work){ WORK_MOVE, state, move->place, move->height, track.points[0].t });
}

static void
add_starts (Search *search, double from_s)
{
  const SkeinTask *task = search->task;

  for (guint k = 0; k < search->first_stop; k++)
    {
      const SkeinSearchPlace *place = skein_places_get (&search->places, k);
      State start = { .place = k,
                      .height = FINISH,
                      .at = task->origin,
                      .takeoff_s = from_s,
                      .is_grounded = !task->airborne };

      if (task->airborne)
        start.safe_until_s =
            task->stays_in_column && task->n_stops > 0
                ? from_s
                : skein_reservations_find_unsafe_s (search->reservations, task->origin,
                                                    get_deadline_s (search, &start));
      else
        {
          start.at = (SkeinPoint){ place->corner.at.x, place->corner.at.y,
                                   place->ground_m + task->start_height_m, from_s };
          start.safe_until_s = task->takeoff.until;
        }
      add_state (search, start);
    }
}

/* Whether the leg's queue may still lead to a sooner landing. */
static gboolean
is_promising (const Search *search, guint leg)
{
  const SkeinHeap *queue = &search->queues[leg];

  return queue->count > 0
         && (search->landed == NULL
             || skein_max (queue->entries[0].key, search->soonest_s + WORTH_S)
                    < search->landed->at.t);
}

static void
take_step (Search *search, guint leg)
{
  Work work = g_array_index (search->work, Work, skein_heap_pop (&search->queues[leg]).item);

  if (work.state->is_dominated)
    return;
  if (work.kind == WORK_LINE)
    survey_line (search, &work);
  else if (work.kind == WORK_MOVE)
    fly_move (search, &work);
  else
    {
      g_ptr_array_add (search->expanded, (gpointer)work.state);
      offer_lines (search, work.state, 0, search->n_linked);
    }
  link_new_places (search);
}

/* Returns the state that has landed, or NULL. The places and lines are kept from run to run. */
static const State *
run (Search *search, double from_s)
{
  gboolean goes_on = TRUE;

  for (guint leg = 0; leg <= search->task->n_stops; leg++)
    search->queues[leg].count = 0;
  g_array_set_size (search->work, 0);
  g_ptr_array_set_size (search->expanded, 0);
  g_ptr_array_set_size (search->states, 0);
  search->landed = NULL;
  search->n_linked = 0;
  link_new_places (search);
  add_starts (search, from_s);

  for (guint round = 0; goes_on && search->n_steps < search->max_steps
                        && !g_cancellable_is_cancelled (search->scratch->cancellable);
       round++)
    {
      goes_on = FALSE;
      for (guint leg = 0; leg <= search->task->n_stops; leg++)
        if (is_promising (search, leg))
          {
            take_step (search, leg);
            goes_on = TRUE;
          }
      /* Work that is turned down at once takes time too. */
      if (round % LINES_PER_STEP == 0)
        search->n_steps++;
    }
  return search->landed;
}

static GPtrArray *
list_states (const State *last)
{
  GPtrArray *states = g_ptr_array_new ();

  for (const State *state = last; state != NULL; state = state->parent)
    g_ptr_array_insert (states, 0, (gpointer)state);
  return states;
}

static gboolean
offer_flight (Search *search, const State *last)
{
  g_autoptr (GPtrArray) states = list_states (last);
  GArray *flight = g_array_set_size (search->scratch->track, 0);
  double served_s = -INFINITY;
  SkeinTrack track;

  if (search->task->airborne)
    g_array_append_val (flight, search->task->origin);
  for (guint k = 1; k < states->len; k++)
    {
      const State *state = states->pdata[k];

      skein_leg_append (flight, &state->track);
      if (state->leg > state->parent->leg && state != last)
        served_s = state->at.t;
    }
  track = skein_track_view (flight);
  return skein_findings_offer (search->findings, search->scratch, &track, served_s);
}

static const SkeinCourse **
list_courses (Search *search, const State *last)
{
  SkeinScratch *scratch = search->scratch;
  const SkeinCourse **courses =
      skein_arena_new (&scratch->arena, const SkeinCourse *, search->task->n_stops + 1);
  g_autoptr (GPtrArray) states = list_states (last);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  SkeinCourseDetail detail = SKEIN_COURSE_BOXES;

  for (guint k = 0; k < states->len; k++)
    {
      const State *state = states->pdata[k];
      SkeinVec2 at = get_place (search, state->place);

      if (k == 0 || state->place != state->parent->place
          || (state->leg > state->parent->leg && points->len == 1))
        g_array_append_val (points, at);
      if (k > 0
          && skein_lines_get (&search->lines, state->parent->place, state->place)->rounded != NULL)
        detail = SKEIN_COURSE_ROUNDED;
      if (k == 0 || state->leg == state->parent->leg)
        continue;
      courses[state->leg - 1] =
          skein_course_new (scratch, (SkeinVec2 *)points->data, points->len, detail);
      g_array_set_size (points, 0);
      g_array_append_val (points, at);
      detail = SKEIN_COURSE_BOXES;
    }
  return courses;
}

static void
add_pad (Search *search, SkeinVec2 pad, double height_m)
{
  guint number = skein_places_add_column (&search->places, pad, height_m == 0);

  skein_places_get (&search->places, number)->lowest_m =
      skein_task_get_column_top_m (search->task, height_m);
}

static void
add_ends (Search *search)
{
  const SkeinTask *task = search->task;
  SkeinVec2 origin;
  SkeinEnds starts = skein_task_get_sources (task, 0, &origin);

  /* A drone that is rerouted in cruise is over no pad. */
  for (guint k = 0; k < starts.count; k++)
    if (task->airborne)
      skein_places_add_column (&search->places, starts.points[k], FALSE);
    else
      add_pad (search, starts.points[k], task->start_height_m);
  search->first_stop = starts.count;
  for (guint k = 0; k < task->n_stops; k++)
    skein_places_add_column (&search->places, skein_point_xy (task->stops[k]),
                             !ends_at_via (search, k));
  search->first_goal = search->first_stop + task->n_stops;
  for (guint k = 0; k < task->n_goals; k++)
    add_pad (search, task->goals[k], task->goal_height_m);
  for (guint k = 0; k < search->first_goal + task->n_goals; k++)
    skein_places_find_heights (&search->places, k);

  search->rest_s = skein_arena_new (&search->scratch->arena, double, task->n_stops + 1);
  search->rest_s[task->n_stops] = 0;
  for (guint leg = task->n_stops; leg > 0; leg--)
    search->rest_s[leg - 1] =
        task->stops[leg - 1].t
        + skein_task_bound_leg_s (search->scratch, leg, skein_task_find_gap_m (task, leg))
        + search->rest_s[leg];
}

/* A flight that waits in the air may do as well, on less energy, by taking off later. */
static const State *
run_with_restarts (Search *search)
{
  const SkeinTask *task = search->task;
  double from_s = search->scratch->earliest_s;
  const State *best = NULL;

  for (guint n_restarts = 0; n_restarts <= MAX_RESTARTS; n_restarts++)
    {
      const State *last = run (search, from_s);
      double later_s;

      if (last == NULL)
        break;
      if (offer_flight (search, last) || best == NULL)
        best = last;
      later_s = skein_min (floor (last->takeoff_s + last->waited_s), floor (task->takeoff.until));
      if (task->airborne || later_s < from_s + 1)
        break;
      from_s = later_s;
      search->max_steps += search->n_steps;
      /* It may cost a little more, and still be the better flight. */
      if (skein_findings_has_route (search->findings)
          && skein_track_get_end (&search->findings->best).t == last->at.t)
        {
          search->findings->max_cost_s += WORTH_S;
          search->deadline_s = last->at.t + WORTH_S;
        }
    }
  return best;
}

const SkeinCourse **
skein_sipp (const SkeinReservations *reservations,
            SkeinSippOptions options,
            SkeinFindings *findings)
{
  SkeinScratch *scratch = reservations->scratch;
  const SkeinTask *task = scratch->task;
  g_autoptr (GArray) work = g_array_new (FALSE, FALSE, sizeof (Work));
  g_autoptr (GPtrArray) expanded = g_ptr_array_new (), states = g_ptr_array_new ();
  Search search = {
    .reservations = reservations,
    .scratch = scratch,
    .task = task,
    .findings = findings,
    .max_steps = options.max_steps,
    .steps_to_better = options.steps_to_better,
    .soonest_s = options.soonest_s,
    .is_hasty = options.is_hasty,
    .queues = g_new0 (SkeinHeap, task->n_stops + 1),
    .longest_s = skein_task_find_longest_s (task),
    .deadline_s = skein_task_get_start_s (task) + findings->max_cost_s,
    .work = work,
    .expanded = expanded,
    .states = states,
  };
  const SkeinCourse **courses = NULL;
  const State *last;

  skein_places_init (&search.places, scratch);
  skein_lines_init (&search.lines, &search.places, &search.n_steps);
  add_ends (&search);
  for (guint k = 0; options.hints != NULL && k < options.hints->len; k++)
    skein_places_add_point (&search.places, g_array_index (options.hints, SkeinVec2, k), 0.25);
  last = run_with_restarts (&search);
  if (last != NULL)
    courses = list_courses (&search, last);
  skein_lines_clear (&search.lines);
  skein_places_clear (&search.places);
  for (guint leg = 0; leg <= task->n_stops; leg++)
    g_free (search.queues[leg].entries);
  g_free (search.queues);
  return courses;
}
