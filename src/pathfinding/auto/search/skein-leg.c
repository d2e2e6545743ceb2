/* Lays a profile over a course to get the path that a mission would state, and has the motion
 * model time it. */

#include "pathfinding/auto/search/skein-leg.h"

#include <string.h>

#define SAME_PLACE_M 1e-4
/* Over terrain a profile keeps a little inside the band. */
#define TOP_SLACK_M 0.2
/* How much longer than at full speed a leg is taken to last, to find the wind along it. */
#define SLOWDOWN 1.5
#define COLUMNS_S 60

typedef struct
{
  SkeinPathPoint *points;
  guint count;
} Path;

/* The altitude to which the leg must rise at a pad that is at @pad_z, that high above the ground.
 */
static double
get_top_z (const SkeinTask *task, double pad_z, double pad_height_m)
{
  return pad_z - pad_height_m + skein_task_get_column_top_m (task, pad_height_m);
}

/* The least altitudes at the ends of its course that raised pads ask for. */
static SkeinSpan
get_roof_tops_z (const SkeinTask *task, const SkeinLeg *leg)
{
  SkeinSpan tops_z = { -INFINITY, -INFINITY };

  if (leg->takes_off && task->start_height_m > 0)
    tops_z.from = get_top_z (task, leg->from.z, task->start_height_m);
  if (leg->lands && task->goal_height_m > 0)
    tops_z.until = get_top_z (task, leg->to_z, task->goal_height_m);
  return tops_z;
}

double
skein_leg_find_ceiling_m (const SkeinScratch *scratch, const SkeinCourse *course, double depart_s)
{
  const SkeinTask *task = scratch->task;
  SkeinSpan times_s = {
    depart_s, depart_s + SLOWDOWN * course->length_m / task->performance->speed_mps + COLUMNS_S
  };
  double ceiling_m;

  if (isinf (scratch->wind_limit_mps))
    return task->band_m.until;
  ceiling_m =
      skein_wind_find_ceiling_m (task->air->wind, times_s, task->band_m, scratch->wind_limit_mps);
  return ceiling_m > task->band_m.from + 2 * TOP_SLACK_M ? ceiling_m : task->band_m.until;
}

static void
add_blocks (SkeinScratch *scratch, SkeinSection *section, const SkeinBlock *more, guint n_more)
{
  SkeinBlock *blocks;

  if (n_more == 0)
    return;
  blocks = skein_arena_grow (&scratch->arena, section->blocks, section->n_blocks * sizeof *blocks,
                             (section->n_blocks + n_more) * sizeof *blocks);
  memcpy (blocks + section->n_blocks, more, n_more * sizeof *blocks);
  section->blocks = blocks;
  section->n_blocks += n_more;
}

SkeinBlock
skein_leg_make_lift (const SkeinTask *task, const SkeinLeg *leg, double height_m, double least_ramp)
{
  const SkeinPerformance *performance = task->performance;
  double lift_m = height_m - task->band_m.from;

  return (SkeinBlock){
    .at_m = { lift_m * skein_max (least_ramp, performance->speed_mps / performance->climb_mps),
              leg->course->length_m
                  - lift_m
                        * skein_max (least_ramp,
                                     performance->speed_mps / performance->descent_mps) },
    .z = { -INFINITY, height_m },
    .top_follows_ground = TRUE,
  };
}

static SkeinProfile
find_profile_in (SkeinScratch *scratch, const SkeinLeg *leg, SkeinSection section)
{
  SkeinSpan tops_z = get_roof_tops_z (scratch->task, leg);
  SkeinProfile profile;
  double from_z, to_z;

  /* Under the floor it can only go straight up or down. */
  from_z = skein_max (leg->from.z, section.ground[0].y + section.band_m.from);
  to_z = skein_max (leg->to_z, section.ground[section.n_ground - 1].y + section.band_m.from);
  profile = skein_profile_find (scratch, &section, skein_max (from_z, tops_z.from),
                                skein_max (to_z, tops_z.until));
  /* Free heights under a roof are of no use. */
  if (profile.bends != NULL && profile.bends[0].y < tops_z.from - TOP_SLACK_M)
    return (SkeinProfile){ .reached_m = 0 };
  if (profile.bends != NULL && profile.bends[profile.n_bends - 1].y < tops_z.until - TOP_SLACK_M)
    return (SkeinProfile){ .reached_m = leg->course->length_m };
  return profile;
}

SkeinProfile
skein_leg_find_profile (SkeinScratch *scratch,
                        const SkeinLeg *leg,
                        const SkeinBlock *more,
                        guint n_more)
{
  static const SkeinVec2 no_bends[1];
  SkeinSection section = leg->course->section;

  if (skein_course_is_column (leg->course))
    return (SkeinProfile){ .bends = n_more == 0 ? no_bends : NULL };
  section.band_m.until = skein_min (section.band_m.until,
                                    skein_leg_find_ceiling_m (scratch, leg->course, leg->from.t));
  add_blocks (scratch, &section, more, n_more);
  if (leg->cruise_height_m > 0)
    {
      SkeinBlock lift = skein_leg_make_lift (scratch->task, leg, leg->cruise_height_m, 0);
      SkeinSection lifted = section;
      SkeinProfile profile;

      add_blocks (scratch, &lifted, &lift, lift.at_m.from < lift.at_m.until ? 1 : 0);
      profile = find_profile_in (scratch, leg, lifted);
      if (profile.bends != NULL)
        return profile;
    }
  return find_profile_in (scratch, leg, section);
}

static void
add_point (Path *path, SkeinVec2 place, double z, double hold_s)
{
  SkeinPathPoint *last = &path->points[path->count - 1];

  if (fabs (last->x - place.x) + fabs (last->y - place.y) + fabs (last->z - z) < SAME_PLACE_M)
    last->hold_s += hold_s;
  else
    path->points[path->count++] = (SkeinPathPoint){ place.x, place.y, z, hold_s };
}

/* The course's corners, the profile's bends and the hold, in order, but for the ends. */
static void
add_cruise (Path *path, const SkeinLeg *leg, const SkeinProfile *profile)
{
  const SkeinCourse *course = leg->course;
  double hold_at_m = leg->hold_s > 0 ? leg->hold_at_m : INFINITY;
  guint corner = 1, bend = 1;

  for (;;)
    {
      double at_m = skein_min (skein_min (course->at_m[corner], profile->bends[bend].x), hold_at_m);
      double part_m = course->at_m[corner] - course->at_m[corner - 1];

      if (at_m >= course->length_m)
        return;
      add_point (path,
                 skein_vec2_lerp (course->points[corner], course->points[corner - 1],
                                  part_m > 0 ? (course->at_m[corner] - at_m) / part_m : 0),
                 skein_line_at (&profile->bends[bend - 1], 2, at_m),
                 at_m == hold_at_m ? leg->hold_s : 0);
      if (at_m == hold_at_m)
        hold_at_m = INFINITY;
      if (at_m == course->at_m[corner])
        corner++;
      if (at_m == profile->bends[bend].x)
        bend++;
    }
}

/* The top of a leg that goes straight up and down, if neither of its ends is that. */
static void
add_column (Path *path, const SkeinTask *task, const SkeinLeg *leg)
{
  SkeinSpan tops_z = get_roof_tops_z (task, leg);
  double top_z = skein_max (tops_z.from, tops_z.until);

  if (leg->takes_off && leg->lands)
    top_z = skein_max (top_z, get_top_z (task, leg->from.z, task->start_height_m));
  if (leg->ends_at_via)
    top_z = skein_max (top_z, leg->to_z);
  if (top_z > leg->from.z && top_z >= leg->to_z)
    add_point (path, skein_point_xy (leg->from), top_z, 0);
}

/* Whether all that a drone has flown before an event, and since, is at @place. */
static gboolean
has_stayed_at (const SkeinTask *task, SkeinPoint place)
{
  const SkeinTrack *old = &task->old_track;

  for (guint k = 0; k < old->n_points && old->points[k].t <= task->lead.points[0].t; k++)
    if (skein_point_distance (old->points[k], place) >= SAME_PLACE_M)
      return FALSE;
  return skein_point_distance (task->origin, place) < SAME_PLACE_M;
}

/* With a floor of 0, a first stop can be on the pad itself. The rotors then spool up after it. */
static gboolean
follows_stop_on_pad (const SkeinScratch *scratch, const SkeinLeg *leg)
{
  const SkeinTask *task = scratch->task;
  SkeinPoint pad;

  if (task->airborne)
    return task->old_track.n_points > 0 && task->lead.n_points > 0
           && has_stayed_at (task, leg->from);
  if (task->n_stops == 0 || task->n_starts != 1
      || !(skein_point_distance (leg->from, task->stops[0]) < SAME_PLACE_M))
    return FALSE;
  pad =
      (SkeinPoint){ task->starts[0].x, task->starts[0].y,
                    skein_world_ground_m (scratch->world, task->starts[0]) + task->start_height_m };
  return skein_point_distance (leg->from, pad) < SAME_PLACE_M;
}

SkeinTrack
skein_leg_fly (SkeinScratch *scratch, const SkeinLeg *leg, const SkeinProfile *profile)
{
  const SkeinCourse *course = leg->course;
  const SkeinTask *task = scratch->task;
  SkeinMotionStart start = { .time_s = leg->from.t,
                             .airborne = !leg->takes_off && !follows_stop_on_pad (scratch, leg) };
  Path path = {
    skein_arena_new (&scratch->arena, SkeinPathPoint, course->n_points + profile->n_bends + 4), 1
  };
  SkeinVec2 place = skein_point_xy (leg->from);
  GArray *points = scratch->track;

  path.points[0] = (SkeinPathPoint){ place.x, place.y, leg->from.z };
  if (!skein_course_is_column (course))
    {
      add_point (&path, place, profile->bends[0].y, 0);
      add_cruise (&path, leg, profile);
      place = skein_course_get_end (course);
      add_point (&path, place, profile->bends[profile->n_bends - 1].y, 0);
    }
  else
    add_column (&path, task, leg);
  add_point (&path, place, leg->ends_at_via ? path.points[path.count - 1].z : leg->to_z,
             leg->lands ? 0 : leg->hover_s);
  /* A flight has two waypoints, even if it goes nowhere. */
  if (path.count == 1 && path.points[0].hold_s == 0)
    path.points[0].hold_s = skein_motion_get_step_s (task->performance);

  scratch->n_steps++;
  skein_pace_fly (&scratch->pace, &start, path.points, path.count, points);
  return (SkeinTrack){
    skein_arena_dup (&scratch->arena, points->data, points->len * sizeof (SkeinPoint)), points->len
  };
}

static gboolean
is_same_place (SkeinPoint a, SkeinPoint b)
{
  return a.x == b.x && a.y == b.y && a.z == b.z;
}

void
skein_leg_append (GArray *flight, const SkeinTrack *track)
{
  for (guint k = 0; k < track->n_points; k++)
    {
      SkeinPoint *points = (SkeinPoint *)flight->data, next = track->points[k];
      guint count = flight->len;

      if (count > 0 && next.t <= points[count - 1].t + 1e-6)
        continue;
      /* One hover is written as two points, however it came about. */
      if (k == 0 && count > 1 && is_same_place (points[count - 1], next)
          && is_same_place (points[count - 2], next))
        points[count - 1] = next;
      else
        g_array_append_val (flight, next);
    }
}
