/* Each looks at what was in the way, and asks the places for those that might get past it. */

#include "pathfinding/auto/search/skein-explore.h"

/* Climbing over a zone that costs more than this makes it worth trying to go round. */
#define WORTH_S 0.5
#define WAIT_STAND_OFF_M 1.5

void
skein_explore_blockage (SkeinPlaces *places, const SkeinCourse *course, double at_m)
{
  const SkeinSection *section = &course->section;

  for (guint k = 0; k < section->n_blocks; k++)
    if (section->blocks[k].at_m.from <= at_m + 0.01 && section->blocks[k].at_m.until >= at_m - 0.01)
      skein_places_add_zone (places, section->blocks[k].volume);
  skein_places_add_beside (places, skein_course_at (course, skein_min (at_m + 1, course->length_m)),
                           skein_vec2_direction (course->points[0], course->points[1]));
}

void
skein_explore_climb (SkeinPlaces *places, const SkeinCourse *course, const SkeinProfile *profile)
{
  const SkeinSection *section = &course->section;
  SkeinVec2 chord[] = { profile->bends[0], profile->bends[profile->n_bends - 1] };
  double extra_s = -skein_motion_cruise_s (places->scratch->task->performance, course->length_m,
                                           chord[1].y - chord[0].y),
         deepest_m = 0;
  const SkeinVolume *deepest = NULL;

  for (guint k = 1; k < profile->n_bends; k++)
    extra_s += skein_motion_cruise_s (places->scratch->task->performance,
                                      profile->bends[k].x - profile->bends[k - 1].x,
                                      profile->bends[k].y - profile->bends[k - 1].y);
  for (guint k = 0; k < section->n_blocks && extra_s > WORTH_S; k++)
    {
      double at_m = (section->blocks[k].at_m.from + section->blocks[k].at_m.until) / 2,
             z = skein_line_at (chord, 2, at_m);
      SkeinSpan taken = skein_block_get_z (
          &section->blocks[k], skein_line_at (section->ground, section->n_ground, at_m));
      /* What is near an end has to be climbed most steeply. */
      double depth_m = skein_min (taken.until - z, z - taken.from)
                       / sqrt (1 + skein_min (at_m, course->length_m - at_m));

      if (depth_m > deepest_m)
        {
          deepest_m = depth_m;
          deepest = section->blocks[k].volume;
        }
    }
  if (deepest != NULL)
    skein_places_add_zone (places, deepest);
}

void
skein_explore_encounter (SkeinPlaces *places,
                         guint from_place,
                         guint to_place,
                         gboolean must_leave,
                         const SkeinEncounter *encounter)
{
  SkeinVec2 from = skein_places_get (places, from_place)->corner.at;
  SkeinVec2 to = skein_places_get (places, to_place)->corner.at;
  gboolean is_in_column = skein_places_get (places, from_place)->is_column;
  double time_s = encounter->other != NULL ? encounter->during.from : encounter->enters_s;
  SkeinVec2 met = skein_point_xy (skein_point_at_time (encounter->from, encounter->to, time_s));
  double half_width_m = places->scratch->task->performance->buffer.horizontal_m + SKEIN_MARGIN_M;
  gboolean is_at_start = skein_vec2_distance (from, met) < 2 * WAIT_STAND_OFF_M;

  if (!is_at_start)
    skein_places_add_point (
        places, skein_vec2_step (met, skein_vec2_direction (from, to), -WAIT_STAND_OFF_M),
        4 * half_width_m);
  if (encounter->other == NULL)
    {
      skein_places_add_zone (places, encounter->volume);
      if (is_at_start && is_in_column)
        skein_places_add_exits (places, encounter->volume, from);
      return;
    }
  skein_places_add_aircraft (places, encounter);
  if (is_in_column && must_leave)
    skein_places_add_ring (places, from, 1.5 * encounter->separation.horizontal_m);
}
