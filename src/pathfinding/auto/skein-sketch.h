/* A flight in the making: its courses, and the few decisions that fix its heights and timing. */

#pragma once

#include "pathfinding/auto/skein-heights.h"

/* A hover on the way. At 0 m it comes before any climb. The list is in falling order of @at_m. */
typedef struct _SkeinHold
{
  const struct _SkeinHold *next;
  double at_m, seconds;
} SkeinHold;

typedef struct
{
  const SkeinCourse *course;
  const SkeinGate *gates;
  const SkeinHold *holds;
  const SkeinHeight *heights; /* follow from the course and gates; NULL until worked out */
  guint n_heights;
} SkeinLeg;

typedef struct
{
  SkeinLeg legs[2];            /* the second only after a service */
  guint start_rank, goal_rank; /* which pads, the handiest first */
  double delay_s;              /* on the ground */
} SkeinSketch;

typedef enum
{
  SKEIN_PHASE_LEAVING, /* in the column where the leg starts */
  SKEIN_PHASE_CRUISING,
  SKEIN_PHASE_HOLDING,
  SKEIN_PHASE_ARRIVING, /* in the column where it ends, serving or landed too */
} SkeinPhase;

/* Where in the sketch a point of its track lies, and what kind of move ends there. */
typedef struct
{
  double at_m;
  guint leg;
  SkeinPhase phase;
} SkeinMark;

static inline gboolean
skein_mark_is_under_way (SkeinMark mark)
{
  return mark.phase == SKEIN_PHASE_CRUISING || mark.phase == SKEIN_PHASE_HOLDING;
}

/* A sketch flown out. A zeroed one is ready for use. */
typedef struct
{
  SkeinTrack track;
  SkeinMark *marks;
  guint room;
} SkeinTrace;

static inline guint
skein_task_get_last_leg (const SkeinTask *task)
{
  return task->has_service ? 1 : 0;
}

/* Works out any missing heights, and flies @sketch at full speed into @trace.
 * Returns FALSE if its gates leave no way. */
gboolean skein_sketch_fly (SkeinSketch *sketch,
                           SkeinSurveyor *surveyor,
                           const SkeinTask *task,
                           SkeinTrace *trace);

void skein_leg_set_course (SkeinLeg *leg, const SkeinCourse *course);
void skein_leg_add_gate (SkeinLeg *leg, SkeinArena *arena, SkeinGate gate);
/* Later holds are shortened by as much, which keeps the timing after them. */
void skein_sketch_add_hold (SkeinSketch *sketch,
                            SkeinArena *arena,
                            guint leg,
                            double at_m,
                            double seconds);

/* How long it has waited, on the ground and in the air, when it has come that far. */
double skein_sketch_get_wait_s (const SkeinSketch *sketch, SkeinMark until);

/* The place in the sketch at @time_s, during the move that starts at point @move. */
SkeinMark skein_trace_locate (const SkeinTrace *trace, guint move, double time_s);
/* When the drone goes on from @at_m of @leg. */
double skein_trace_find_time_s (const SkeinTrace *trace, guint leg, double at_m);

static inline double
skein_trace_get_end_s (const SkeinTrace *trace)
{
  return trace->track.points[trace->track.n_points - 1].t;
}

void skein_trace_clear (SkeinTrace *trace);
