/* The ways past a zone that is not a wall: over, under, around, after it lifts, or out in time. */

#include "pathfinding/auto/skein-search-private.h"

#include "conflict/skein-exit.h"

#define N_EXITS 16
#define N_OFFERED_EXITS 4
#define STAND_BACK_M 0.5

typedef struct
{
  SkeinSearch *search;
  const SkeinSketch *sketch;
  const SkeinHindrance *hindrance;
  guint volume;
  double clearance_m;
} Closure;

/* The stretch of @course around @at_m that is too near the zone, as seen from above. */
static SkeinSpan
find_passage (const Closure *closure, const SkeinCourse *course, double at_m)
{
  GArray *spans = g_array_set_size (closure->search->spans, 0);

  for (guint k = 1; k < course->n_points; k++)
    {
      guint first = spans->len;

      skein_shape_find_near (&closure->hindrance->volume->shape,
                             (SkeinPoint){ course->points[k - 1].x, course->points[k - 1].y },
                             (SkeinPoint){ course->points[k].x, course->points[k].y },
                             closure->clearance_m - 0.001, spans);
      for (guint n = first; n < spans->len; n++)
        {
          SkeinSpan *span = &g_array_index (spans, SkeinSpan, n);

          *span = (SkeinSpan){ skein_lerp (course->at_m[k - 1], course->at_m[k], span->from),
                               skein_lerp (course->at_m[k - 1], course->at_m[k], span->until) };
        }
    }
  skein_spans_merge (spans);
  for (guint k = 0; k < spans->len; k++)
    if (g_array_index (spans, SkeinSpan, k).until >= at_m - 0.01)
      return g_array_index (spans, SkeinSpan, k);
  return (SkeinSpan){ at_m, at_m };
}

static void
offer_level (const Closure *closure,
             SkeinSpan passage,
             const SkeinLevel *level,
             gboolean pass_above)
{
  /* The gate and the test each take their own samples of the ground. */
  double room_m =
      closure->clearance_m
      + (closure->search->world->ground.terrain != NULL ? 2 * SKEIN_PROFILE_ERROR_M : 0);

  if (level->reference != SKEIN_LEVEL_NONE)
    skein_search_offer_gate (closure->search, closure->sketch, closure->hindrance->mark.leg,
                             (SkeinGate){ NULL, passage,
                                          level->height_m + (pass_above ? room_m : -room_m),
                                          pass_above, level->reference == SKEIN_LEVEL_AGL });
}

static void
offer_waits (const Closure *closure, SkeinSpan passage)
{
  SkeinSearch *search = closure->search;
  guint leg = closure->hindrance->mark.leg;
  double enters_s, late_s;

  if (leg == 1 && passage.from <= 0)
    passage = find_passage (closure, closure->sketch->legs[--leg].course,
                            closure->sketch->legs[0].course->length_m);
  enters_s = passage.from > 0 ? skein_trace_find_time_s (&search->trace, leg, passage.from)
                              : search->trace.track.points[0].t;
  late_s = skein_max (closure->hindrance->window.until - enters_s, 0) + 0.02;

  skein_search_offer_root (
      search, closure->sketch->start_rank,
      skein_sketch_get_wait_s (closure->sketch, (SkeinMark){ passage.from, leg }) + late_s);
  if (passage.from > 0)
    skein_search_offer_hold (search, closure->sketch, leg,
                             passage.from - skein_min (STAND_BACK_M, passage.from / 2), late_s);
}

static gboolean
is_inside (const Closure *closure, SkeinVec2 point)
{
  return skein_shape_distance_m (&closure->hindrance->volume->shape, point, closure->clearance_m)
         < closure->clearance_m;
}

static const SkeinAvoid *
add_avoided (const Closure *closure, const SkeinAvoid *avoid, guint volume)
{
  SkeinAvoid more = { avoid, volume };

  return skein_avoid_contains (avoid, volume)
             ? avoid
             : skein_arena_dup (&closure->search->surveyor.arena, &more, sizeof more);
}

/* Leaving one zone into the next is no way out. */
static const SkeinAvoid *
list_zones_to_leave (const Closure *closure, const SkeinCourse *course)
{
  const SkeinTask *task = closure->search->task;
  const SkeinAvoid *zones = add_avoided (closure, course->avoid, closure->volume);

  for (guint k = 0; k < task->n_graces && closure->hindrance->mark.leg == 0; k++)
    zones = add_avoided (closure, zones, task->graces[k].volume - closure->search->world->volumes);
  return zones;
}

/* Those of @zones that a course to @end can stay out of. To reach an end in one of the others the
 * drone goes out, waits and comes back. */
static const SkeinAvoid *
keep_avoidable (const Closure *closure, const SkeinAvoid *zones, SkeinVec2 end)
{
  const SkeinAvoid *avoid = NULL;

  for (; zones != NULL; zones = zones->next)
    if (skein_shape_distance_m (&closure->search->world->volumes[zones->volume].shape, end,
                                closure->clearance_m)
        >= closure->clearance_m)
      avoid = add_avoided (closure, avoid, zones->volume);
  return avoid;
}

static void
offer_exit (const Closure *closure, const SkeinAvoid *avoid, SkeinVec2 heading, double distance_m)
{
  guint leg = closure->hindrance->mark.leg;
  const SkeinCourse *course = closure->sketch->legs[leg].course;
  SkeinVec2 lead = skein_vec2_step (course->points[0], heading, distance_m + SKEIN_EXIT_BEYOND_M);

  skein_search_offer_course (closure->search, closure->sketch, leg,
                             skein_course_find (&closure->search->surveyor, course->points[0],
                                                &lead, skein_course_get_end (course), avoid));
}

/* The leg starts in the zone. Any straight way out will do that is flown before it closes. */
static void
offer_exits (const Closure *closure)
{
  SkeinSearch *search = closure->search;
  const SkeinHindrance *hindrance = closure->hindrance;
  const SkeinCourse *course = closure->sketch->legs[hindrance->mark.leg].course;
  const SkeinAvoid *zones = list_zones_to_leave (closure, course);
  const SkeinAvoid *avoid = keep_avoidable (closure, zones, skein_course_get_end (course));
  double closes_s =
      skein_max (hindrance->window.from, skein_task_get_grace_s (search->task, hindrance->volume));
  double range_m =
      course->length_m < SKEIN_COLUMN_WIDTH_M
          ? INFINITY
          : (closes_s - skein_trace_find_time_s (&search->trace, hindrance->mark.leg, 0))
                * search->task->operation->speed_mps;
  SkeinVec2 onward = skein_vec2_direction (course->points[0], course->points[1]), heading;
  double distance_m;

  if (range_m < 0)
    return;
  for (int k = 0, n_offered = 0; k < N_EXITS && n_offered < N_OFFERED_EXITS; k++)
    {
      /* Straight on first, and then more and more to either side. */
      int turn = k % 2 == 1 ? (k + 1) / 2 : -k / 2;
      double angle = atan2 (onward.y, onward.x) + 2 * G_PI * turn / N_EXITS;

      heading = (SkeinVec2){ cos (angle), sin (angle) };
      distance_m = skein_exit_find_distance_m (search->world, zones, course->points[0], heading,
                                               closure->clearance_m, search->spans);
      if (distance_m > range_m)
        continue;
      offer_exit (closure, avoid, heading, distance_m);
      n_offered++;
    }
  distance_m = skein_exit_find_nearest_m (search->world, zones, course->points[0],
                                          closure->clearance_m, search->spans, &heading);
  if (distance_m <= range_m && isfinite (distance_m))
    offer_exit (closure, avoid, heading, distance_m);
}

static void
offer_courses (const Closure *closure, SkeinSpan passage)
{
  SkeinSearch *search = closure->search;
  guint leg = closure->hindrance->mark.leg;
  const SkeinCourse *course = closure->sketch->legs[leg].course;
  const SkeinVec2 *lead = skein_course_get_lead (course);
  gboolean starts_inside = is_inside (closure, course->points[0]);

  if (leg == 0 && search->task->stays_in_column)
    return;
  if (starts_inside && (lead == NULL || is_inside (closure, *lead)))
    {
      if (passage.from <= 0 || !is_inside (closure, skein_course_get_end (course)))
        offer_exits (closure);
      return;
    }
  if (is_inside (closure, skein_course_get_end (course))
      || skein_avoid_contains (course->avoid, closure->volume))
    return;
  if (lead != NULL && is_inside (closure, *lead))
    lead = NULL;
  skein_search_offer_course (
      search, closure->sketch, leg,
      skein_course_find (&search->surveyor, course->points[0], lead, skein_course_get_end (course),
                         add_avoided (closure, course->avoid, closure->volume)));
}

void
skein_remedy_zone (SkeinSearch *search, const SkeinSketch *sketch, const SkeinHindrance *hindrance)
{
  Closure closure = { search, sketch, hindrance, hindrance->volume - search->world->volumes,
                      search->surveyor.roadmap->clearance_m };
  SkeinSpan passage =
      find_passage (&closure, sketch->legs[hindrance->mark.leg].course, hindrance->mark.at_m);

  if (hindrance->mark.phase != SKEIN_PHASE_ARRIVING)
    {
      offer_level (&closure, passage, &hindrance->volume->zone->ceiling, TRUE);
      offer_level (&closure, passage, &hindrance->volume->zone->floor, FALSE);
    }
  if (isfinite (hindrance->window.until))
    offer_waits (&closure, passage);
  offer_courses (&closure, passage);
}
