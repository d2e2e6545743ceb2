#include "pathfinding/auto/skein-course.h"

#include "pathfinding/auto/skein-ridge.h"

#include <string.h>

/* About 20 cm, under half of what the checker allows. */
#define BULGE_SLACK_DEG 2e-6
#define MAX_HALVINGS 10

void
skein_surveyor_init (SkeinSurveyor *surveyor)
{
  *surveyor = (SkeinSurveyor){ .detour = skein_detour_new (),
                               .corners = g_array_new (FALSE, FALSE, sizeof (SkeinVec2)),
                               .profile = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample)) };
}

void
skein_surveyor_clear (SkeinSurveyor *surveyor)
{
  skein_arena_clear (&surveyor->arena);
  skein_detour_free (surveyor->detour);
  g_array_unref (surveyor->corners);
  g_array_unref (surveyor->profile);
  g_free (surveyor->scratch);
}

gpointer
skein_surveyor_borrow (SkeinSurveyor *surveyor, gsize n_bytes)
{
  if (n_bytes > surveyor->scratch_bytes)
    {
      surveyor->scratch_bytes = 2 * n_bytes;
      surveyor->scratch = g_realloc (surveyor->scratch, surveyor->scratch_bytes);
    }
  return surveyor->scratch;
}

static void
survey_ground (SkeinSurveyor *surveyor, SkeinCourse *course)
{
  const SkeinGround *ground = &surveyor->roadmap->world->ground;
  SkeinHeight flat[] = { { 0, 0 }, { course->length_m, 0 } }, *samples = flat;
  guint count = 0;

  if (ground->terrain == NULL)
    {
      course->ground = skein_arena_dup (&surveyor->arena, flat, sizeof flat);
      course->n_ground = 2;
      return;
    }
  for (guint k = 1; k < course->n_points; k++)
    {
      skein_ground_profile (ground, course->points[k - 1], course->points[k], surveyor->profile);
      samples =
          skein_surveyor_borrow (surveyor, (count + surveyor->profile->len) * sizeof *samples);
      for (guint n = k > 1; n < surveyor->profile->len; n++)
        {
          SkeinGroundSample sample = g_array_index (surveyor->profile, SkeinGroundSample, n);

          samples[count++] =
              (SkeinHeight){ skein_lerp (course->at_m[k - 1], course->at_m[k], sample.share),
                             sample.height_m };
        }
    }
  samples[count - 1].at_m = course->length_m;
  course->ground = skein_arena_dup (&surveyor->arena, samples, count * sizeof (SkeinHeight));
  course->n_ground = count;
}

/* Takes @points, which are in the arena. */
static SkeinCourse *
measure (SkeinSurveyor *surveyor, const SkeinVec2 *points, guint n_points)
{
  SkeinCourse *course = skein_arena_new (&surveyor->arena, SkeinCourse, 1);
  double *at_m = skein_arena_new (&surveyor->arena, double, n_points);

  at_m[0] = 0;
  for (guint k = 1; k < n_points; k++)
    at_m[k] = at_m[k - 1] + skein_vec2_distance (points[k - 1], points[k]);
  *course = (SkeinCourse){ points, at_m, n_points, at_m[n_points - 1] };
  return course;
}

SkeinCourse *
skein_course_new (SkeinSurveyor *surveyor, const SkeinVec2 *points, guint n_points)
{
  SkeinCourse *course = measure (
      surveyor, skein_arena_dup (&surveyor->arena, points, n_points * sizeof *points), n_points);

  survey_ground (surveyor, course);
  return course;
}

gboolean
skein_surveyor_can_fly (const SkeinSurveyor *surveyor,
                        SkeinVec2 a,
                        SkeinVec2 b,
                        const SkeinAvoid *avoid)
{
  return skein_world_in_bounds (surveyor->roadmap->world, b)
         && skein_detour_is_clear (surveyor->roadmap, a, b, avoid)
         && !skein_world_find_bulge (surveyor->roadmap->world, a, b, BULGE_SLACK_DEG, NULL);
}

/* Appends the way on to @to, bent along the bounds where the straight one would bulge out of them.
 * Returns FALSE if a zone stands in the bent way. */
static gboolean
hug_bounds (SkeinSurveyor *surveyor, SkeinVec2 to, const SkeinAvoid *avoid, guint depth)
{
  SkeinVec2 from = g_array_index (surveyor->corners, SkeinVec2, surveyor->corners->len - 1), via;

  if (depth < MAX_HALVINGS
      && skein_world_find_bulge (surveyor->roadmap->world, from, to, BULGE_SLACK_DEG, &via)
      && skein_min (skein_vec2_distance (from, via), skein_vec2_distance (via, to)) > 1)
    return hug_bounds (surveyor, via, avoid, depth + 1)
           && hug_bounds (surveyor, to, avoid, depth + 1);
  g_array_append_val (surveyor->corners, to);
  return depth == 0 || skein_detour_is_clear (surveyor->roadmap, from, to, avoid);
}

const SkeinCourse *
skein_course_find (SkeinSurveyor *surveyor,
                   SkeinVec2 from,
                   const SkeinVec2 *lead,
                   SkeinVec2 to,
                   const SkeinAvoid *avoid)
{
  GArray *corners = g_array_set_size (surveyor->corners, 0);
  guint n_found;
  const SkeinVec2 *found;
  SkeinCourse *course;

  if (lead != NULL && !skein_surveyor_can_fly (surveyor, from, *lead, NULL))
    return NULL;
  found = skein_detour_find (surveyor->detour, surveyor->roadmap, lead != NULL ? *lead : from, to,
                             avoid, &n_found);
  if (found == NULL)
    return NULL;

  if (lead != NULL)
    g_array_append_val (corners, from);
  g_array_append_val (corners, found[0]);
  for (guint k = 1; k < n_found; k++)
    if (!hug_bounds (surveyor, found[k], avoid, 0))
      return NULL;
  course = skein_course_new (surveyor, (const SkeinVec2 *)corners->data, corners->len);
  course->avoid = avoid;
  course->has_lead = lead != NULL;
  return lead == NULL && surveyor->roadmap->world->ground.terrain != NULL
             ? skein_ridge_go_round (surveyor, course)
             : course;
}

const SkeinCourse *
skein_course_reverse (SkeinSurveyor *surveyor, const SkeinCourse *course)
{
  SkeinVec2 *points = skein_arena_new (&surveyor->arena, SkeinVec2, course->n_points);
  SkeinHeight *ground = skein_arena_new (&surveyor->arena, SkeinHeight, course->n_ground);
  SkeinCourse *reverse;

  for (guint k = 0; k < course->n_points; k++)
    points[k] = course->points[course->n_points - 1 - k];
  reverse = measure (surveyor, points, course->n_points);
  for (guint k = 0; k < course->n_ground; k++)
    {
      SkeinHeight sample = course->ground[course->n_ground - 1 - k];

      ground[k] = (SkeinHeight){ course->length_m - sample.at_m, sample.z };
    }
  ground[course->n_ground - 1].at_m = reverse->length_m;
  reverse->ground = ground;
  reverse->n_ground = course->n_ground;
  reverse->avoid = course->avoid;
  return reverse;
}

guint
skein_course_find_segment (const SkeinCourse *course, double at_m)
{
  guint k = 0;

  while (k + 2 < course->n_points && course->at_m[k + 1] <= at_m)
    k++;
  return k;
}

const SkeinCourse *
skein_course_bend (SkeinSurveyor *surveyor,
                   const SkeinCourse *course,
                   double at_m,
                   SkeinVec2 via,
                   double within_m)
{
  guint before = skein_course_find_segment (course, at_m - within_m),
        after = skein_course_find_segment (course, at_m + within_m) + 1;
  guint n_points = before + 2 + course->n_points - after;
  /* The way out of a zone cannot be kept clear of that zone. */
  const SkeinAvoid *avoid = course->has_lead && before == 0 ? NULL : course->avoid;
  SkeinVec2 *points;
  SkeinCourse *bent;

  if (!skein_surveyor_can_fly (surveyor, course->points[before], via, avoid)
      || !skein_surveyor_can_fly (surveyor, course->points[after], via, avoid))
    return NULL;

  points = skein_arena_new (&surveyor->arena, SkeinVec2, n_points);
  memcpy (points, course->points, (before + 1) * sizeof *points);
  points[before + 1] = via;
  memcpy (points + before + 2, course->points + after, (course->n_points - after) * sizeof *points);
  bent = measure (surveyor, points, n_points);
  survey_ground (surveyor, bent);
  bent->avoid = course->avoid;
  bent->has_lead = course->has_lead && before > 0;
  return bent;
}
