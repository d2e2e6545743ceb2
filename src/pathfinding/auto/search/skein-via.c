/* Reads the courses off a route, and has the quick try fly them as a task that has only the hovers
 * for its stops. That try may take another way, so its result counts only if it passes them all. */

#include "pathfinding/auto/search/skein-via.h"

/* A point of a track that is nearer than this to the line between its neighbours is no corner. */
#define STRAIGHT_M 1e-3

static gboolean
is_via_point (const SkeinTask *task, SkeinVec2 place)
{
  for (guint k = 0; k < task->n_stops; k++)
    if (skein_vec2_distance (skein_point_xy (task->stops[k]), place) < SKEIN_COLUMN_WIDTH_M)
      return TRUE;
  return FALSE;
}

static void
add_corner (const SkeinTask *task, GArray *corners, SkeinVec2 next)
{
  SkeinVec2 *last = &g_array_index (corners, SkeinVec2, corners->len - 1);

  if (skein_vec2_distance (*last, next) < STRAIGHT_M)
    return;
  if (corners->len > 1 && !is_via_point (task, *last)
      && skein_vec2_distance (*last, skein_vec2_nearest_on_segment (*last, last[-1], next))
             < STRAIGHT_M)
    *last = next;
  else
    g_array_append_val (corners, next);
}

/* The way that @track takes from the place @from, which it is at by @during.from, to @to. */
static const SkeinCourse *
trace_course (SkeinScratch *scratch,
              const SkeinTrack *track,
              SkeinSpan during,
              SkeinVec2 from,
              SkeinVec2 to)
{
  g_autoptr (GArray) corners = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));

  g_array_append_val (corners, from);
  for (guint k = 0; k < track->n_points; k++)
    if (track->points[k].t > during.from && track->points[k].t < during.until)
      add_corner (scratch->task, corners, skein_point_xy (track->points[k]));
  add_corner (scratch->task, corners, to);
  if (corners->len == 1)
    g_array_append_val (corners, to);
  return skein_course_new (scratch, (SkeinVec2 *)corners->data, corners->len, SKEIN_COURSE_ROUNDED);
}

/* Fills in the hovers of the scratch's task, and a course to each and to the goal. Returns how many
 * hovers there are. */
static guint
join_legs (SkeinScratch *scratch,
           const SkeinTrack *track,
           SkeinPoint *hovers,
           const SkeinCourse **courses)
{
  const SkeinTask *task = scratch->task;
  SkeinVec2 from = skein_point_xy (track->points[0]);
  SkeinSpan during = { track->points[0].t, track->points[0].t };
  guint n_hovers = 0;

  for (guint k = 0; k < task->n_stops; k++)
    {
      during.until = skein_rules_find_visit (track, task->stops[k], during.until).done_s;
      if (skein_stop_is_via (task->stops[k]))
        continue;
      courses[n_hovers] =
          trace_course (scratch, track, during, from, skein_point_xy (task->stops[k]));
      hovers[n_hovers++] = task->stops[k];
      from = skein_point_xy (task->stops[k]);
      during.from = during.until;
    }
  during.until = INFINITY;
  courses[n_hovers] =
      trace_course (scratch, track, during, from, skein_point_xy (skein_track_get_end (track)));
  return n_hovers;
}

/* INFINITY if @track misses one. */
static double
find_last_stop_done_s (const SkeinTask *task, const SkeinTrack *track)
{
  double done_s = track->points[0].t;

  for (guint k = 0; k < task->n_stops && isfinite (done_s); k++)
    done_s = skein_rules_find_visit (track, task->stops[k], done_s).done_s;
  return done_s;
}

static gboolean
has_via (const SkeinTask *task)
{
  for (guint k = 0; k < task->n_stops; k++)
    if (skein_stop_is_via (task->stops[k]))
      return TRUE;
  return FALSE;
}

void
skein_via_fly_through (const SkeinReservations *reservations,
                       SkeinScheduleOptions options,
                       SkeinFindings *findings)
{
  SkeinScratch *scratch = reservations->scratch;
  const SkeinTask *task = scratch->task;
  const SkeinCourse **courses;
  SkeinItinerary itinerary;
  SkeinFindings found;
  SkeinPoint *hovers;
  SkeinTask through;
  double done_s;

  if (!has_via (task))
    return;
  hovers = skein_arena_new (&scratch->arena, SkeinPoint, task->n_stops);
  courses = skein_arena_new (&scratch->arena, const SkeinCourse *, task->n_stops);
  through = *task;
  through.stops = hovers;
  through.n_stops = join_legs (scratch, &findings->best, hovers, courses);

  scratch->task = &through;
  skein_findings_init (&found, findings->max_cost_s);
  skein_itinerary_init_along (&itinerary, scratch, courses);
  skein_schedule (reservations, &itinerary, options, &found);
  scratch->task = task;

  if (skein_findings_has_route (&found)
      && isfinite (done_s = find_last_stop_done_s (task, &found.best)))
    skein_findings_offer (findings, scratch, &found.best, done_s);
}
