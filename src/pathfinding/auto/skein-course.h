/* One leg of a flight as seen from above, with the ground beneath it. */

#pragma once

#include "pathfinding/auto/skein-arena.h"
#include "pathfinding/auto/skein-detour.h"

/* A leg shorter than this stays in one column, and never cruises. */
#define SKEIN_COLUMN_WIDTH_M 0.25

/* An altitude at a distance along a course. */
typedef struct
{
  double at_m, z;
} SkeinHeight;

typedef struct
{
  const SkeinVec2 *points;
  const double *at_m; /* for each point */
  guint n_points;
  double length_m;
  const SkeinHeight *ground;
  guint n_ground;

  const SkeinAvoid *avoid; /* the zones that it was laid around, besides the walls */
  gboolean has_lead;       /* its second point is a way out of trouble, to be kept */
} SkeinCourse;

/* What one thread needs to lay courses. They live until the arena is reset. */
typedef struct
{
  SkeinArena arena;
  SkeinDetour *detour;
  GArray *corners, *profile;
  gpointer scratch;
  gsize scratch_bytes;
  const SkeinRoadmap *roadmap; /* for the drone in hand */
  const SkeinOperation *operation;
  /* If positive, legs cruise at least this far over the floor, from @ramp_m after their start
   * until as far before their end, unless they must pass under something there. */
  double lift_m, ramp_m;
} SkeinSurveyor;

void skein_surveyor_init (SkeinSurveyor *surveyor);
void skein_surveyor_clear (SkeinSurveyor *surveyor);
/* Memory until the next call, which keeps its contents as realloc() does. */
gpointer skein_surveyor_borrow (SkeinSurveyor *surveyor, gsize n_bytes);

/* Whether the line from @a, which is in the bounds, to @b stays in them and clear of the zones. */
gboolean skein_surveyor_can_fly (const SkeinSurveyor *surveyor,
                                 SkeinVec2 a,
                                 SkeinVec2 b,
                                 const SkeinAvoid *avoid);

/* The quickest course, going first straight to @lead if there is one. NULL if there is none. */
const SkeinCourse *skein_course_find (SkeinSurveyor *surveyor,
                                      SkeinVec2 from,
                                      const SkeinVec2 *lead,
                                      SkeinVec2 to,
                                      const SkeinAvoid *avoid);
/* The course through exactly these points, which are copied. */
SkeinCourse *skein_course_new (SkeinSurveyor *surveyor, const SkeinVec2 *points, guint n_points);
const SkeinCourse *skein_course_reverse (SkeinSurveyor *surveyor, const SkeinCourse *course);
/* @course drawn aside through @via at @at_m, in place of its points within @within_m of there.
 * NULL if that meets a zone or leaves the bounds. */
const SkeinCourse *skein_course_bend (SkeinSurveyor *surveyor,
                                      const SkeinCourse *course,
                                      double at_m,
                                      SkeinVec2 via,
                                      double within_m);

/* The index of the point that starts the segment at @at_m. */
guint skein_course_find_segment (const SkeinCourse *course, double at_m);

static inline SkeinVec2
skein_course_get_end (const SkeinCourse *course)
{
  return course->points[course->n_points - 1];
}

static inline const SkeinVec2 *
skein_course_get_lead (const SkeinCourse *course)
{
  return course->has_lead ? &course->points[1] : NULL;
}
