#include "pathfinding/auto/skein-sketch.h"

#define SAME_PLACE_M 0.1

typedef struct
{
  const SkeinTask *task;
  SkeinTrace *trace;
  SkeinPoint here;
  guint leg;
} Pen;

static void
put_point (Pen *pen, SkeinPoint point, double at_m, SkeinPhase phase)
{
  SkeinTrace *trace = pen->trace;

  if (trace->track.n_points == trace->room)
    {
      trace->room = 2 * trace->room + 32;
      trace->track.points = g_renew (SkeinPoint, trace->track.points, trace->room);
      trace->marks = g_renew (SkeinMark, trace->marks, trace->room);
    }
  trace->marks[trace->track.n_points] = (SkeinMark){ at_m, pen->leg, phase };
  trace->track.points[trace->track.n_points++] = pen->here = point;
}

static void
move_to (Pen *pen, SkeinVec2 place, double z, double at_m, SkeinPhase phase)
{
  SkeinPoint to = { place.x, place.y, z, pen->here.t };
  double length_m = skein_point_distance (pen->here, to);

  if (length_m < 0.001)
    return;
  to.t += skein_task_time_move_s (pen->task, length_m, z - pen->here.z);
  put_point (pen, to, at_m, phase);
}

static void
hover (Pen *pen, double seconds, double at_m, SkeinPhase phase)
{
  SkeinPoint to = pen->here;

  to.t += skein_round_up_to_ms (seconds);
  if (to.t > pen->here.t)
    put_point (pen, to, at_m, phase);
}

/* The first hold beyond @after_m. */
static const SkeinHold *
find_next_hold (const SkeinHold *holds, double after_m)
{
  const SkeinHold *next = NULL;

  for (; holds != NULL && holds->at_m > after_m; holds = holds->next)
    next = holds;
  return next;
}

static double
find_share (double at_m, double from_m, double until_m)
{
  return at_m >= until_m ? 1 : (at_m - from_m) / (until_m - from_m);
}

/* Stops at each corner, bend and hold, in order. */
static void
cruise (Pen *pen, const SkeinLeg *leg)
{
  const SkeinCourse *course = leg->course;
  const SkeinHold *hold = find_next_hold (leg->holds, 0);
  guint corner = 1, bend = 1;

  move_to (pen, course->points[0], leg->heights[0].z, 0, SKEIN_PHASE_LEAVING);
  while (corner < course->n_points && bend < leg->n_heights)
    {
      const SkeinHeight *heights = &leg->heights[bend - 1];
      double at_m = skein_min (skein_min (course->at_m[corner], heights[1].at_m),
                               hold != NULL ? hold->at_m : INFINITY);
      double share = find_share (at_m, course->at_m[corner - 1], course->at_m[corner]);

      move_to (pen,
               share < 1
                   ? skein_vec2_lerp (course->points[corner - 1], course->points[corner], share)
                   : course->points[corner],
               skein_lerp (heights[0].z, heights[1].z,
                           find_share (at_m, heights[0].at_m, heights[1].at_m)),
               at_m, SKEIN_PHASE_CRUISING);
      if (hold != NULL && hold->at_m == at_m)
        {
          hover (pen, hold->seconds, at_m, SKEIN_PHASE_HOLDING);
          hold = find_next_hold (leg->holds, at_m);
        }
      corner += course->at_m[corner] <= at_m;
      bend += heights[1].at_m <= at_m;
    }
}

static gboolean
fly_leg (Pen *pen, SkeinSurveyor *surveyor, SkeinLeg *leg, double to_z)
{
  const SkeinCourse *course = leg->course;
  const SkeinHold *first = find_next_hold (leg->holds, -1);

  if (first != NULL && first->at_m == 0)
    hover (pen, first->seconds, 0, SKEIN_PHASE_HOLDING);
  if (course->length_m >= SKEIN_COLUMN_WIDTH_M)
    {
      if (leg->heights == NULL)
        leg->heights =
            skein_heights_find (surveyor, course, pen->here.z, to_z, leg->gates, &leg->n_heights);
      if (leg->heights == NULL)
        return FALSE;
      cruise (pen, leg);
    }
  else if (!pen->task->airborne && !pen->task->has_service)
    move_to (pen, course->points[0], to_z + surveyor->roadmap->world->airspace->floor_m, 0,
             SKEIN_PHASE_LEAVING);
  move_to (pen, skein_course_get_end (course), to_z, course->length_m, SKEIN_PHASE_ARRIVING);
  return TRUE;
}

gboolean
skein_sketch_fly (SkeinSketch *sketch,
                  SkeinSurveyor *surveyor,
                  const SkeinTask *task,
                  SkeinTrace *trace)
{
  const SkeinCourse *first = sketch->legs[0].course,
                    *last = sketch->legs[skein_task_get_last_leg (task)].course;
  Pen pen = { task, trace };

  trace->track.n_points = 0;
  put_point (&pen,
             task->airborne
                 ? task->origin
                 : (SkeinPoint){ first->points[0].x, first->points[0].y, first->ground[0].z,
                                 task->takeoff.from + skein_round_up_to_ms (sketch->delay_s) },
             0, SKEIN_PHASE_LEAVING);
  if (task->has_service)
    {
      if (!fly_leg (&pen, surveyor, &sketch->legs[0], task->service.z))
        return FALSE;
      hover (&pen, task->service.t, first->length_m, SKEIN_PHASE_ARRIVING);
      pen.leg = 1;
    }
  if (!fly_leg (&pen, surveyor, &sketch->legs[pen.leg], last->ground[last->n_ground - 1].z))
    return FALSE;
  /* Even a flight that goes nowhere has two waypoints. */
  if (trace->track.n_points == 1)
    hover (&pen, 0.001, 0, SKEIN_PHASE_ARRIVING);
  return TRUE;
}

void
skein_leg_set_course (SkeinLeg *leg, const SkeinCourse *course)
{
  leg->course = course;
  leg->heights = NULL;
}

void
skein_leg_add_gate (SkeinLeg *leg, SkeinArena *arena, SkeinGate gate)
{
  gate.next = leg->gates;
  leg->gates = skein_arena_dup (arena, &gate, sizeof gate);
  leg->heights = NULL;
}

/* @holds with a wait of @seconds at @at_m, and that much less waiting after it. @seconds keeps
 * what the later holds could not make up for. */
static const SkeinHold *
insert_hold (SkeinArena *arena, const SkeinHold *holds, double at_m, double *seconds)
{
  SkeinHold hold = { holds, at_m, *seconds };

  if (holds != NULL && holds->at_m > at_m + SAME_PLACE_M)
    {
      hold = (SkeinHold){ insert_hold (arena, holds->next, at_m, seconds), holds->at_m };
      hold.seconds = holds->seconds - *seconds;
      *seconds = skein_max (-hold.seconds, 0);
    }
  else if (holds != NULL && holds->at_m >= at_m - SAME_PLACE_M)
    hold = (SkeinHold){ holds->next, holds->at_m, holds->seconds + *seconds };
  return hold.seconds > 0 && hold.at_m >= 0 ? skein_arena_dup (arena, &hold, sizeof hold)
                                            : hold.next;
}

void
skein_sketch_add_hold (SkeinSketch *sketch,
                       SkeinArena *arena,
                       guint leg,
                       double at_m,
                       double seconds)
{
  sketch->legs[leg].holds = insert_hold (arena, sketch->legs[leg].holds, at_m, &seconds);
  if (leg == 0)
    sketch->legs[1].holds = insert_hold (arena, sketch->legs[1].holds, -1, &seconds);
}

double
skein_sketch_get_wait_s (const SkeinSketch *sketch, SkeinMark until)
{
  double wait_s = sketch->delay_s;

  for (guint leg = 0; leg <= until.leg; leg++)
    for (const SkeinHold *hold = sketch->legs[leg].holds; hold != NULL; hold = hold->next)
      wait_s += leg < until.leg || hold->at_m <= until.at_m ? hold->seconds : 0;
  return wait_s;
}

SkeinMark
skein_trace_locate (const SkeinTrace *trace, guint move, double time_s)
{
  const SkeinPoint *points = &trace->track.points[move];
  SkeinMark mark;

  if (move + 1 == trace->track.n_points)
    return (SkeinMark){ trace->marks[move].at_m, trace->marks[move].leg, SKEIN_PHASE_ARRIVING };
  mark = trace->marks[move + 1];
  mark.at_m =
      skein_lerp (trace->marks[move].leg == mark.leg ? trace->marks[move].at_m : 0, mark.at_m,
                  skein_clamp ((time_s - points[0].t) / (points[1].t - points[0].t), 0, 1));
  return mark;
}

double
skein_trace_find_time_s (const SkeinTrace *trace, guint leg, double at_m)
{
  for (guint k = 1; k < trace->track.n_points; k++)
    {
      const SkeinMark *mark = &trace->marks[k];

      if (mark->leg == leg && mark->at_m > at_m)
        return skein_lerp (trace->track.points[k - 1].t, trace->track.points[k].t,
                           find_share (at_m, mark[-1].leg == leg ? mark[-1].at_m : 0, mark->at_m));
    }
  return skein_trace_get_end_s (trace);
}

void
skein_trace_clear (SkeinTrace *trace)
{
  skein_track_clear (&trace->track);
  g_clear_pointer (&trace->marks, g_free);
  trace->room = 0;
}
