/* Chooses among a port's pads. The next one is tried only when there is trouble near the last. */

#include "pathfinding/auto/skein-search-private.h"

#include <string.h>

/* Trouble this near to a pad may not be met from another. */
#define VICINITY_M 150

static void
sort_pads (SkeinPads *pads, SkeinVec2 toward)
{
  for (guint k = 1; k < pads->count; k++)
    {
      SkeinVec2 pad = pads->pads[k], gap = skein_vec2_sub (pad, toward);
      const SkeinCourse *course = pads->courses[k];
      guint place = k;

      for (; place > 0; place--)
        {
          SkeinVec2 other = skein_vec2_sub (pads->pads[place - 1], toward);

          if (skein_vec2_dot (other, other) <= skein_vec2_dot (gap, gap))
            break;
          pads->pads[place] = pads->pads[place - 1];
          pads->courses[place] = pads->courses[place - 1];
        }
      pads->pads[place] = pad;
      pads->courses[place] = course;
    }
}

static void
list_pads (SkeinSearch *search, SkeinPads *pads, const SkeinVec2 *spots, guint n_spots)
{
  SkeinArena *arena = &search->surveyor.arena;

  *pads = (SkeinPads){ skein_arena_dup (arena, spots, n_spots * sizeof *spots),
                       skein_arena_new (arena, const SkeinCourse *, n_spots), n_spots };
  memset (pads->courses, 0, n_spots * sizeof *pads->courses);
}

static void
drop_first (SkeinPads *pads)
{
  pads->pads++;
  pads->courses++;
  pads->count--;
}

/* The course from a pad to @target. */
static const SkeinCourse *
get_course (SkeinSearch *search, SkeinPads *pads, guint rank, SkeinVec2 target)
{
  if (pads->courses[rank] == NULL)
    pads->courses[rank] =
        skein_course_find (&search->surveyor, pads->pads[rank], NULL, target, NULL);
  return pads->courses[rank];
}

/* Ranks by the way to @target, which may set out in quite another direction. */
static gboolean
rank_toward (SkeinSearch *search, SkeinPads *pads, SkeinVec2 target)
{
  sort_pads (pads, target);
  while (pads->count > 0 && get_course (search, pads, 0, target) == NULL)
    drop_first (pads);
  if (pads->count > 1 && pads->courses[0]->n_points > 2)
    {
      sort_pads (pads, pads->courses[0]->points[1]);
      while (get_course (search, pads, 0, target) == NULL)
        drop_first (pads);
    }
  return pads->count > 0;
}

static gboolean
rank_without_service (SkeinSearch *search)
{
  SkeinPads *goals = &search->goals, starts = search->starts;

  sort_pads (goals, starts.pads[0]);
  for (; goals->count > 0; drop_first (goals))
    {
      search->starts = starts;
      memset (starts.courses, 0, starts.count * sizeof *starts.courses);
      if (!rank_toward (search, &search->starts, goals->pads[0]))
        continue;
      if (goals->count > 1 && search->starts.courses[0]->n_points > 2)
        {
          SkeinPads reranked;

          list_pads (search, &reranked, goals->pads, goals->count);
          if (rank_toward (search, &reranked, search->starts.pads[0]))
            *goals = reranked;
          memset (search->starts.courses, 0, search->starts.count * sizeof *starts.courses);
        }
      return TRUE;
    }
  return FALSE;
}

gboolean
skein_pads_rank (SkeinSearch *search)
{
  const SkeinTask *task = search->task;
  SkeinVec2 origin = skein_point_xy (task->origin), service = skein_point_xy (task->service);

  list_pads (search, &search->starts, task->airborne ? &origin : task->starts,
             task->airborne ? 1 : task->n_starts);
  list_pads (search, &search->goals, task->goals, task->n_goals);
  if (!task->has_service)
    return rank_without_service (search);
  if (!rank_toward (search, &search->starts, service))
    return FALSE;
  /* A round trip comes back the way it went. */
  if (!task->airborne && task->starts == task->goals)
    search->goals = search->starts;
  else if (!rank_toward (search, &search->goals, service))
    return FALSE;
  search->way_home = skein_course_reverse (&search->surveyor, search->goals.courses[0]);
  return TRUE;
}

gboolean
skein_pads_lay_root (SkeinSearch *search, guint start_rank, SkeinSketch *sketch)
{
  const SkeinTask *task = search->task;

  *sketch = (SkeinSketch){ .start_rank = start_rank };
  sketch->legs[0].course =
      get_course (search, &search->starts, start_rank,
                  task->has_service ? skein_point_xy (task->service) : search->goals.pads[0]);
  sketch->legs[1].course = task->has_service ? search->way_home : NULL;
  return sketch->legs[0].course != NULL;
}

static const SkeinCourse *
redirect (SkeinSearch *search, const SkeinCourse *course, guint goal_rank)
{
  const SkeinCourse *outward;

  if (!search->task->has_service || course->avoid != NULL || course->has_lead)
    return skein_course_find (&search->surveyor, course->points[0], skein_course_get_lead (course),
                              search->goals.pads[goal_rank], course->avoid);
  outward = get_course (search, &search->goals, goal_rank, course->points[0]);
  return outward != NULL ? skein_course_reverse (&search->surveyor, outward) : NULL;
}

void
skein_pads_offer_others (SkeinSearch *search,
                         const SkeinSketch *sketch,
                         const SkeinHindrance *hindrance)
{
  guint last = skein_task_get_last_leg (search->task);
  const SkeinCourse *course = NULL;
  SkeinSketch child = *sketch;

  if (hindrance->mark.leg == 0 && hindrance->mark.at_m < VICINITY_M
      && sketch->start_rank + 1 < search->starts.count)
    skein_search_offer_root (search, sketch->start_rank + 1, search->earliest_delay_s);

  if (hindrance->mark.leg != last
      || (hindrance->other != NULL
          && hindrance->mark.at_m < sketch->legs[last].course->length_m - VICINITY_M / 2.0))
    return;
  while (course == NULL && ++child.goal_rank < search->goals.count)
    course = redirect (search, sketch->legs[last].course, child.goal_rank);
  if (course == NULL)
    return;
  skein_leg_set_course (&child.legs[last], course);
  child.legs[last].holds = NULL;
  skein_search_offer (search, &child, 0);
}
