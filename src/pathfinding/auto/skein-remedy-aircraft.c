/* The ways past another aircraft. Each is an estimate, which the next test confirms or refines. */

#include "pathfinding/auto/skein-search-private.h"

/* A remedy shifts the timing a little, so each clears the other aircraft by more than it must. */
#define SPARE_M 1.5
#define DELAY_GRAIN_S 0.05
/* Each later start is a whole new search, so there are few of them. */
#define START_GRAIN_S 0.5
/* Trouble this soon leaves an airborne drone no room for a gentle change. */
#define IMMINENT_S 6
#define N_DODGES 8
/* Waiting this much longer than the trouble in hand needs is likely to cost more than a swerve. */
#define LONG_WAIT_S 10

typedef struct
{
  SkeinSearch *search;
  const SkeinSketch *sketch;
  const SkeinHindrance *hindrance;
  double separation_m;
} Meeting;

/* The stretch of the leg on which the other is too near as seen from above, and the altitudes
 * that must be kept out of there. */
typedef struct
{
  SkeinSpan at_m, z;
} Shadow;

static void
get_move (const Meeting *meeting, guint move, SkeinPoint *from, SkeinPoint *to)
{
  skein_track_get_move (&meeting->search->trace.track, move,
                        meeting->search->world->airspace->pad_clear_s, from, to);
}

/* Returns whether these two moves cast any shadow, and @during which times. */
static gboolean
add_shadow (const Meeting *meeting,
            guint move,
            const SkeinMove *other,
            Shadow *shadow,
            SkeinSpan *during)
{
  const SkeinTrace *trace = &meeting->search->trace;
  SkeinPoint a0, a1, b0 = other->from, b1 = other->to;
  SkeinApproach above;
  SkeinMark first;
  double beside_m, room_m, z0, z1;

  get_move (meeting, move, &a0, &a1);
  a0.z = a1.z = b0.z = b1.z = 0;
  if (!skein_moves_conflict (&a0, &a1, &b0, &b1, meeting->separation_m, &above))
    return FALSE;
  first = skein_trace_locate (trace, move, above.during.from);
  if (!skein_mark_is_under_way (first) || first.leg != meeting->hindrance->mark.leg)
    return FALSE;

  beside_m = skein_max (above.distance_m - SPARE_M, 0);
  room_m = sqrt (meeting->separation_m * meeting->separation_m - beside_m * beside_m) + 0.01;
  z0 = skein_point_at_time (other->from, other->to, above.during.from).z;
  z1 = skein_point_at_time (other->from, other->to, above.during.until).z;
  shadow->at_m =
      (SkeinSpan){ skein_min (shadow->at_m.from, first.at_m),
                   skein_max (shadow->at_m.until,
                              skein_trace_locate (trace, move, above.during.until).at_m) };
  shadow->z = (SkeinSpan){ skein_min (shadow->z.from, skein_min (z0, z1) - room_m),
                           skein_max (shadow->z.until, skein_max (z0, z1) + room_m) };
  *during = above.during;
  return TRUE;
}

static void
offer_heights (const Meeting *meeting)
{
  const SkeinTrack *track = &meeting->search->trace.track;
  const SkeinMove *other = meeting->hindrance->other;
  Shadow shadow = { { INFINITY, -INFINITY }, { INFINITY, -INFINITY } };
  guint move = meeting->hindrance->move, leg = meeting->hindrance->mark.leg;
  SkeinSpan during;

  /* The shadow may go on over the next moves of either. */
  while (add_shadow (meeting, move, other, &shadow, &during))
    {
      gboolean mine_ends = during.until >= track->points[move + 1].t - 1e-9,
               other_ends = during.until >= other->to.t - 1e-9;

      if ((!mine_ends && !other_ends) || (other_ends && other->is_last))
        break;
      move += mine_ends;
      other += other_ends;
    }
  if (shadow.at_m.from > shadow.at_m.until)
    return;
  shadow.at_m = (SkeinSpan){ shadow.at_m.from - SPARE_M, shadow.at_m.until + SPARE_M };
  skein_search_offer_gate (
      meeting->search, meeting->sketch, leg,
      (SkeinGate){ .at_m = shadow.at_m, .z = shadow.z.until, .pass_above = TRUE });
  skein_search_offer_gate (meeting->search, meeting->sketch, leg,
                           (SkeinGate){ .at_m = shadow.at_m, .z = shadow.z.from });
}

static SkeinVec2
get_velocity (SkeinPoint from, SkeinPoint to)
{
  return (SkeinVec2){ (to.x - from.x) / (to.t - from.t), (to.y - from.y) / (to.t - from.t) };
}

static void
offer_sidesteps (const Meeting *meeting)
{
  const SkeinHindrance *hindrance = meeting->hindrance;
  SkeinSearch *search = meeting->search;
  const SkeinPoint *move = &search->trace.track.points[hindrance->move];
  const SkeinCourse *course = meeting->sketch->legs[hindrance->mark.leg].course;
  double at_m =
      skein_trace_locate (&search->trace, hindrance->move, hindrance->approach.time_s).at_m;
  const SkeinVec2 *segment = &course->points[skein_course_find_segment (course, at_m)];
  SkeinPoint mine = skein_point_at_time (move[0], move[1], hindrance->approach.time_s),
             other = skein_point_at_time (hindrance->other->from, hindrance->other->to, mine.t);
  SkeinVec2 aside = skein_vec2_left (skein_vec2_direction (segment[0], segment[1]));
  SkeinVec2 drift = skein_vec2_sub (get_velocity (move[0], move[1]),
                                    get_velocity (hindrance->other->from, hindrance->other->to));
  /* Only the part of a step that lies across the relative motion widens the miss. */
  SkeinVec2 across = skein_vec2_length (drift) > 1
                         ? skein_vec2_left (skein_vec2_direction ((SkeinVec2){ 0, 0 }, drift))
                         : aside;
  double miss_m =
      skein_vec2_dot (skein_vec2_sub (skein_point_xy (mine), skein_point_xy (other)), across);
  double needed_m = sqrt (skein_max (meeting->separation_m * meeting->separation_m
                                         - (mine.z - other.z) * (mine.z - other.z),
                                     0))
                    + SPARE_M;
  double gain = skein_vec2_dot (aside, across);

  for (int side = -1; side <= 1 && fabs (gain) > 0.3; side += 2)
    {
      SkeinSketch child = *meeting->sketch;
      const SkeinCourse *bent = skein_course_bend (
          &search->surveyor, course, at_m,
          skein_vec2_step (skein_point_xy (mine), aside, (side * needed_m - miss_m) / gain),
          meeting->separation_m / 4);

      if (bent == NULL)
        continue;
      skein_leg_set_course (&child.legs[hindrance->mark.leg], bent);
      skein_search_offer (search, &child, 0);
    }
}

static gboolean
conflicts_if_late (const Meeting *meeting, guint move, const SkeinMove *other, double late_s)
{
  SkeinPoint from, to;

  get_move (meeting, move, &from, &to);
  from.t += late_s;
  to.t += late_s;
  return skein_moves_conflict (&from, &to, &other->from, &other->to, meeting->separation_m, NULL);
}

/* The delays at which two moves conflict form one interval. Returns its end. */
static double
outwait (const Meeting *meeting, guint move, const SkeinMove *other, double late_s)
{
  double step_s = 2;

  while (conflicts_if_late (meeting, move, other, late_s + step_s))
    {
      late_s += step_s;
      step_s *= 2;
    }
  while (step_s > DELAY_GRAIN_S)
    {
      step_s /= 2;
      late_s += conflicts_if_late (meeting, move, other, late_s + step_s) ? step_s : 0;
    }
  return late_s + step_s;
}

/* How much later the drone must come for the other aircraft to have gone from its move, and if
 * @is_thorough from the moves around that one too. */
static double
find_delay_s (const Meeting *meeting, gboolean is_thorough)
{
  const SkeinHindrance *hindrance = meeting->hindrance;
  guint first = hindrance->move - (is_thorough && hindrance->move > 0),
        last = MIN (hindrance->move + 2 * is_thorough, meeting->search->trace.track.n_points - 1);
  double late_s = outwait (meeting, hindrance->move, hindrance->other, 0), before_s;

  do
    {
      before_s = late_s;
      for (const SkeinMove *other = hindrance->other; other < hindrance->other + 4; other++)
        {
          for (guint move = first; move <= last; move++)
            if (conflicts_if_late (meeting, move, other, late_s))
              late_s = outwait (meeting, move, other, late_s);
          if (other->is_last)
            break;
        }
    }
  while (late_s > before_s);
  return late_s;
}

static const SkeinHold *
drop_hold (SkeinArena *arena, const SkeinHold *holds, double at_m, double *seconds)
{
  SkeinHold kept = *holds;

  *seconds = holds->seconds;
  if (holds->next == NULL || holds->at_m <= at_m + 0.01)
    return holds->next;
  kept.next = drop_hold (arena, holds->next, at_m, seconds);
  return skein_arena_dup (arena, &kept, sizeof kept);
}

/* The hover itself is in the way, so it is made a little earlier, or later if it cannot be. */
static void
offer_moved_hold (const Meeting *meeting)
{
  SkeinMark mark = meeting->hindrance->mark;
  SkeinSketch without = *meeting->sketch;
  SkeinLeg *leg = &without.legs[mark.leg];
  double seconds, shift_m = 1.5 * meeting->separation_m;

  leg->holds = drop_hold (&meeting->search->surveyor.arena, leg->holds, mark.at_m, &seconds);
  if (mark.at_m > 0)
    skein_search_offer_hold (meeting->search, &without, mark.leg, mark.at_m - shift_m, seconds);
  else if (shift_m < leg->course->length_m)
    skein_search_offer_hold (meeting->search, &without, mark.leg, shift_m, seconds);
}

static void
offer_waits (const Meeting *meeting, double late_s)
{
  SkeinMark mark = meeting->hindrance->mark;
  double back_m =
      mark.phase == SKEIN_PHASE_ARRIVING
          ? skein_clamp (mark.at_m / 2, meeting->separation_m + 1, 3 * meeting->separation_m)
          : meeting->separation_m / 2;

  skein_search_offer_root (
      meeting->search, meeting->sketch->start_rank,
      ceil ((skein_sketch_get_wait_s (meeting->sketch, mark) + late_s) / START_GRAIN_S)
          * START_GRAIN_S);
  if (mark.phase == SKEIN_PHASE_HOLDING)
    offer_moved_hold (meeting);
  else
    skein_search_offer_hold (meeting->search, meeting->sketch, mark.leg, mark.at_m - back_m,
                             late_s);
  /* Trouble on leaving the service may have to be waited out before coming to it. */
  if (mark.leg == 1 && mark.at_m < meeting->separation_m)
    skein_search_offer_hold (meeting->search, meeting->sketch, 0,
                             meeting->sketch->legs[0].course->length_m - meeting->separation_m - 1,
                             late_s + meeting->search->task->service.t);
}

static void
offer_dodges (const Meeting *meeting)
{
  const SkeinCourse *course = meeting->sketch->legs[0].course;

  for (int k = 0; k < N_DODGES; k++)
    {
      SkeinVec2 heading = { cos (2 * G_PI * k / N_DODGES), sin (2 * G_PI * k / N_DODGES) };
      SkeinVec2 lead = skein_vec2_step (course->points[0], heading, 1.5 * meeting->separation_m);

      skein_search_offer_course (meeting->search, meeting->sketch, 0,
                                 skein_course_find (&meeting->search->surveyor, course->points[0],
                                                    &lead, skein_course_get_end (course),
                                                    course->avoid));
    }
}

void
skein_remedy_aircraft (SkeinSearch *search,
                       const SkeinSketch *sketch,
                       const SkeinHindrance *hindrance)
{
  Meeting meeting = { search, sketch, hindrance,
                      search->task->operation->radius_m + SKEIN_MARGIN_M
                          + hindrance->other->radius_m };
  const SkeinTask *task = search->task;
  double thorough_s = find_delay_s (&meeting, TRUE),
         least_s = thorough_s > LONG_WAIT_S ? find_delay_s (&meeting, FALSE) : thorough_s;

  if (skein_mark_is_under_way (hindrance->mark)
      && sketch->legs[hindrance->mark.leg].course->length_m >= SKEIN_COLUMN_WIDTH_M)
    {
      offer_heights (&meeting);
      offer_sidesteps (&meeting);
    }
  offer_waits (&meeting, thorough_s);
  /* One that leaves along the drone's own way in takes the whole leg to outwait. */
  if (thorough_s > least_s + LONG_WAIT_S)
    offer_waits (&meeting, least_s);
  if (task->airborne && !task->stays_in_column && !search->dodged && hindrance->mark.leg == 0
      && (hindrance->time_s < task->origin.t + IMMINENT_S || hindrance->mark.at_m == 0))
    {
      search->dodged = TRUE;
      offer_dodges (&meeting);
    }
}
