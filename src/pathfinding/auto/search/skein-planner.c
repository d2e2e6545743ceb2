/* The order of the tries, from the cheapest to the dearest. */

#include "pathfinding/auto/search/skein-planner.h"

#include "pathfinding/auto/search/skein-lattice.h"
#include "pathfinding/auto/search/skein-outlook.h"
#include "pathfinding/auto/search/skein-reasons.h"
#include "pathfinding/auto/search/skein-schedule.h"
#include "pathfinding/auto/search/skein-sipp.h"
#include "pathfinding/auto/search/skein-timetable.h"
#include "pathfinding/auto/search/skein-via.h"
#include "pathfinding/auto/search/skein-wing-schedule.h"
#include "pathfinding/skein-shortfall.h"

/* A route that costs more than this share over its bound is worth the full search. */
#define DEAR_SHARE 0.07
/* The full search must promise to gain this share, or it stops. */
#define GAIN_SHARE 0.02
/* The first full search gets this share of its steps, before the enclosure is looked at. */
#define FIRST_SHARE 8
/* The enclosure's steps are this much cheaper than the full search's. */
#define CELLS_PER_STEP 8
/* Legs with this many corners share them with others, which makes a thin crowd a thick one. */
#define WINDING_CORNERS 6
#define CACHE_LINE 64

struct _SkeinPlanner
{
  SkeinAtlas *atlas;
  SkeinScratch scratch;
  SkeinSizeClass size; /* that the scratch has the shared roadmap for */
  gboolean has_shared_roadmap;

  SkeinEffort effort;
  SkeinReservations reservations;
  SkeinItinerary itinerary;
  gboolean has_itinerary;
  gboolean
      is_beyond_limits; /* of wind or battery, on that itinerary, even with the sky to itself */
  SkeinFindings findings;
  SkeinPlannerReport report;
};

SkeinPlanner *
skein_planner_new (SkeinAtlas *atlas, const SkeinWorld *world, GCancellable *cancellable)
{
  /* Whole cache lines keep the threads off each other's. */
  SkeinPlanner *planner =
      g_aligned_alloc0 (sizeof *planner / CACHE_LINE + 1, CACHE_LINE, CACHE_LINE);

  planner->atlas = atlas;
  skein_scratch_init (&planner->scratch, world, cancellable);
  return planner;
}

void
skein_planner_free (SkeinPlanner *planner)
{
  skein_scratch_clear (&planner->scratch);
  g_aligned_free (planner);
}

static gboolean
has_era (const SkeinPlanner *planner, SkeinFit fit)
{
  return skein_span_equal (skein_scratch_get_obstacles (&planner->scratch)->during,
                           skein_atlas_get_era (planner->atlas, planner->scratch.task, fit));
}

static void
use_shared_roadmap (SkeinPlanner *planner)
{
  SkeinSizeClass size = skein_size_class_of (planner->scratch.task);

  if (planner->has_shared_roadmap && skein_size_class_equal (size, planner->size)
      && has_era (planner, SKEIN_FIT_SHARED))
    return;
  planner->scratch.roadmap =
      skein_atlas_get (planner->atlas, planner->scratch.task, SKEIN_FIT_SHARED, NULL);
  planner->size = size;
  planner->has_shared_roadmap = TRUE;
}

/* Returns whether that is another roadmap than it had. */
static gboolean
use_closer_roadmap (SkeinPlanner *planner, SkeinFit fit)
{
  if (skein_size_class_equal (skein_scratch_get_obstacles (&planner->scratch)->size, planner->size)
      && has_era (planner, fit))
    return FALSE;
  planner->scratch.roadmap = skein_atlas_get (planner->atlas, planner->scratch.task, fit, NULL);
  planner->has_shared_roadmap = FALSE;
  return TRUE;
}

static void
try_quickly (SkeinPlanner *planner, SkeinItinerary *itinerary, double lift_m)
{
  SkeinScheduleOptions options = { .max_legs = planner->effort.max_legs,
                                   .insists = planner->effort.steps_to_find > 0,
                                   .lift_m = lift_m };

  skein_schedule (&planner->reservations, itinerary, options, &planner->findings);
}

static gboolean
is_in_thick_crowd (const SkeinPlanner *planner)
{
  guint n_corners = 0;

  for (guint leg = 0; leg < planner->itinerary.n_legs; leg++)
    n_corners = MAX (n_corners, planner->itinerary.courses[leg]->n_points - 2);
  return planner->effort.crowd == SKEIN_CROWD_THICK
         || (planner->effort.crowd == SKEIN_CROWD_THIN && n_corners >= WINDING_CORNERS);
}

/* Tries other times and a slower pace. It ends up set for the first that flies, or else for the one
 * with the most to spare. */
static void
try_prospects (SkeinPlanner *planner)
{
  SkeinFindings *findings = &planner->findings;
  SkeinProspect chosen = { planner->scratch.earliest_s, planner->scratch.pace.is_frugal };
  g_autoptr (GArray) prospects = skein_outlook_list (&planner->itinerary, findings);
  gboolean had_route = skein_findings_has_route (findings);
  double cost_s = findings->max_cost_s;

  planner->is_beyond_limits = prospects->len == 0 && !had_route;
  /* What fell short at other times says nothing of why these might. */
  if (prospects->len > 0)
    skein_findings_forget_limits (findings);
  for (guint k = 0; k < prospects->len && findings->max_cost_s == cost_s; k++)
    {
      SkeinProspect prospect = g_array_index (prospects, SkeinProspect, k);

      if (prospect.landing_s - skein_task_get_start_s (planner->scratch.task) >= cost_s)
        break;
      skein_outlook_adopt (&planner->itinerary, prospect);
      try_quickly (planner, &planner->itinerary, planner->effort.lift_m);
      if (!had_route || findings->max_cost_s < cost_s)
        chosen = prospect;
    }
  skein_outlook_adopt (&planner->itinerary, chosen);
}

static gboolean
may_do_better_otherwise (const SkeinPlanner *planner)
{
  const SkeinFindings *findings = &planner->findings;

  if (skein_findings_has_route (findings))
    return skein_outlook_may_pay_to_wait (&planner->itinerary,
                                          skein_track_get_end (&findings->best).t);
  return findings->met_wind || isfinite (planner->scratch.wind_limit_mps)
         || (isfinite (findings->too_long_s) && planner->scratch.task->performance->type != NULL);
}

static void
try_itinerary (SkeinPlanner *planner)
{
  const SkeinTask *task = planner->scratch.task;

  planner->has_itinerary = skein_itinerary_init (&planner->itinerary, &planner->scratch);
  if (!planner->has_itinerary)
    return;
  skein_outlook_adopt (&planner->itinerary,
                       (SkeinProspect){ skein_task_get_start_s (task), task->is_frugal });
  if (is_in_thick_crowd (planner) && skein_lattice_fits (&planner->scratch))
    skein_lattice_search (&planner->reservations, &planner->itinerary, &planner->findings);
  if (!skein_findings_has_route (&planner->findings))
    try_quickly (planner, &planner->itinerary, planner->effort.lift_m);
  if (may_do_better_otherwise (planner))
    try_prospects (planner);
}

static double
find_alone_s (SkeinPlanner *planner)
{
  const SkeinTask *task = planner->scratch.task;
  double alone_s = 0;

  for (guint leg = 0; leg <= task->n_stops; leg++)
    alone_s += skein_itinerary_get_duration_s (&planner->itinerary, leg)
               + (leg < task->n_stops ? task->stops[leg].t : 0);
  return alone_s;
}

/* What the itinerary would cost with nothing but the ground under it. It is no strict bound: over
 * terrain, and for an autopilot, it counts what no other course would be likely to save. */
static double
find_bare_s (SkeinPlanner *planner)
{
  SkeinScratch *scratch = &planner->scratch;
  const SkeinItinerary *itinerary = &planner->itinerary;
  double bare_s = itinerary->least_s;

  for (guint leg = 0; leg < itinerary->n_legs; leg++)
    {
      SkeinCourse course = *itinerary->courses[leg];
      double depart_s = scratch->pace.air->wind != NULL ? scratch->earliest_s : 0;
      SkeinLeg alone = skein_task_make_leg (scratch, leg, &course, depart_s);
      SkeinProfile profile;
      SkeinTrack track;

      course.section.n_blocks = 0;
      profile = skein_leg_find_profile (scratch, &alone, NULL, 0);
      if (profile.bends == NULL)
        continue;
      track = skein_leg_fly (scratch, &alone, &profile);
      bare_s += skein_track_get_end (&track).t - depart_s - alone.hover_s
                - skein_task_bound_leg_s (scratch, leg, course.length_m);
    }
  return bare_s;
}

static gboolean
is_worth_bettering (SkeinPlanner *planner)
{
  const SkeinFindings *findings = &planner->findings;
  /* No other way gets round the wind that it waits for. */
  double cost_s = findings->max_cost_s
                  - (planner->scratch.earliest_s - skein_task_get_start_s (planner->scratch.task));
  double bare_s, wait_s;

  if (planner->effort.steps_to_better == 0
      || cost_s <= (1 + DEAR_SHARE) * planner->itinerary.least_s)
    return FALSE;
  bare_s = find_bare_s (planner);
  if (!findings->met_obstacle)
    return find_alone_s (planner) > (1 + DEAR_SHARE) * bare_s;
  /* No other way gets round a queue at a pad or a stop. */
  wait_s = skein_timetable_find_wait_s (&planner->reservations, &planner->itinerary);
  return cost_s > (1 + DEAR_SHARE) * (bare_s + (isfinite (wait_s) ? wait_s : 0));
}

static GArray *
list_hints (const SkeinPlanner *planner)
{
  GArray *hints = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));

  for (guint leg = 0; planner->has_itinerary && leg < planner->itinerary.n_legs; leg++)
    g_array_append_vals (hints, planner->itinerary.courses[leg]->points + 1,
                         planner->itinerary.courses[leg]->n_points - 2);
  return hints;
}

static void
try_courses (SkeinPlanner *planner, const SkeinCourse **courses)
{
  SkeinItinerary along;

  skein_itinerary_init_along (&along, &planner->scratch, courses);
  try_quickly (planner, &along, 0);
}

/* The same courses with fewer corners, or NULL if they have none to lose. */
static const SkeinCourse **
smooth_courses (SkeinScratch *scratch, const SkeinCourse **courses)
{
  guint n_legs = scratch->task->n_stops + 1;
  const SkeinCourse **smooth =
      skein_arena_dup (&scratch->arena, courses, n_legs * sizeof (gpointer));
  gboolean is_changed = FALSE;

  for (guint leg = 0; leg < n_legs; leg++)
    {
      const SkeinCourse *merged = skein_course_merge_corners (scratch, courses[leg]);

      is_changed |= merged != courses[leg];
      smooth[leg] = merged;
    }
  return is_changed ? smooth : NULL;
}

/* The full search stops at every place, and is tied to the heights there. Along its courses, the
 * quick try can pull the heights taut and leave out the stops. */
static void
search_fully (SkeinPlanner *planner, SkeinSippOptions options)
{
  SkeinFindings *findings = &planner->findings;
  double cost_s = findings->max_cost_s;
  gboolean has_route = skein_findings_has_route (findings);
  const SkeinPoint *before = findings->best.points;
  const SkeinCourse **courses, **smooth;

  if (has_route)
    findings->max_cost_s *= 1 - GAIN_SHARE;
  courses = skein_sipp (&planner->reservations, options, findings);
  if (findings->best.points == before)
    findings->max_cost_s = cost_s;
  if (courses == NULL)
    return;
  try_courses (planner, courses);
  if ((smooth = smooth_courses (&planner->scratch, courses)) != NULL)
    try_courses (planner, smooth);
}

/* Returns the reason if some leg is shut. Otherwise adds the ways through to @hints. */
static char *
find_enclosure (SkeinPlanner *planner,
                const SkeinDeadlines *deadlines,
                GArray *hints,
                SkeinRoute *route)
{
  SkeinScratch *scratch = &planner->scratch;

  for (guint leg = 0; leg <= scratch->task->n_stops; leg++)
    {
      g_auto (SkeinEnclosure) enclosure = { 0 };

      skein_enclosure_find (&enclosure, scratch, leg, deadlines->legs[leg],
                            CELLS_PER_STEP * planner->effort.steps_to_find);
      if (enclosure.verdict == SKEIN_ENCLOSURE_SHUT)
        {
          for (guint k = 0; k < enclosure.culprits->len; k++)
            skein_route_blame (route, enclosure.culprits->pdata[k]);
          return skein_reason_for_enclosure (scratch, leg, &enclosure, deadlines->legs[leg]);
        }
      if (enclosure.way != NULL)
        g_array_append_vals (hints, enclosure.way->data, enclosure.way->len);
    }
  return NULL;
}

static gboolean
is_level (const SkeinItinerary *itinerary)
{
  for (guint leg = 0; leg < itinerary->n_legs; leg++)
    if (itinerary->courses[leg]->section.n_blocks > 0)
      return FALSE;
  return itinerary->scratch->world->ground.terrain == NULL;
}

/* Returns the reason if its endurance, its battery or its @deadlines make the task impossible. */
static char *
find_lack_of_time (SkeinPlanner *planner, SkeinDeadlines *deadlines, SkeinRoute *route)
{
  const SkeinTask *task = planner->scratch.task;
  char *reason;

  if (planner->has_itinerary
      && (reason = skein_task_find_shortfall (task, planner->itinerary.least_m,
                                              planner->itinerary.least_s))
             != NULL)
    return reason;
  *deadlines = skein_deadlines_find (&planner->reservations);
  if (deadlines->missed == SKEIN_MISSED_NOTHING)
    return NULL;
  planner->findings.met_drone |=
      deadlines->culprit != NULL && deadlines->culprit->kind == SKEIN_ITEM_OPERATION;
  skein_route_blame (route, deadlines->culprit);
  return skein_reason_for_deadlines (task, deadlines);
}

/* For a task that the quick try could not fly. If it is impossible, returns the reason and
 * blames the zones in @route. */
static char *
settle (SkeinPlanner *planner, SkeinRoute *route)
{
  const SkeinTask *task = planner->scratch.task;
  guint max_steps = planner->effort.steps_to_find;
  g_autoptr (GArray) hints = list_hints (planner);
  /* Passing drones enclose nothing, and the fleet has a better cure for them: to ask one to move.
   */
  gboolean is_only_crowded_out = planner->has_itinerary && !planner->findings.met_obstacle
                                 && isinf (planner->findings.too_long_s);
  SkeinDeadlines deadlines;
  char *reason;

  if ((reason = find_lack_of_time (planner, &deadlines, route)) != NULL)
    return reason;

  /* The full search finds other ways, but looks for no kinder wind. It is of use only if a way
   * round something may be cheaper than one over it. */
  if (planner->is_beyond_limits && is_level (&planner->itinerary))
    return NULL;
  if (planner->has_itinerary || task->n_graces > 0)
    search_fully (planner, (SkeinSippOptions){ max_steps / FIRST_SHARE,
                                               is_only_crowded_out
                                                   ? planner->effort.steps_to_better / FIRST_SHARE
                                                   : planner->effort.steps_to_better,
                                               deadlines.soonest_s, hints });
  if (skein_findings_has_route (&planner->findings) || is_only_crowded_out)
    return NULL;
  reason = find_enclosure (planner, &deadlines, hints, route);
  if (reason != NULL)
    return reason;

  /* Any route is better than none, and gives the last search a cost to beat. */
  search_fully (planner, (SkeinSippOptions){ max_steps / 2, 0, deadlines.soonest_s, hints,
                                             .is_hasty = TRUE });
  max_steps = skein_findings_has_route (&planner->findings) ? planner->effort.steps_to_better
                                                            : max_steps / 2;
  search_fully (planner, (SkeinSippOptions){ max_steps, planner->effort.steps_to_better,
                                             deadlines.soonest_s, hints });
  return NULL;
}

/* Leaves its route in the findings, or a reason in @route. Returns the report's time alone. */
static double
plan_on_rotors (SkeinPlanner *planner, SkeinRoute *route)
{
  SkeinFindings *findings = &planner->findings;
  SkeinEffort effort = planner->effort;

  try_itinerary (planner);
  /* Had it known that zones lift before it lands, it might have done better. */
  if (skein_findings_has_route (findings)
      && skein_track_get_end (&findings->best).t
             > skein_scratch_get_obstacles (&planner->scratch)->during.until
      && use_closer_roadmap (planner, SKEIN_FIT_EXACT))
    try_itinerary (planner);
  if (!skein_findings_has_route (findings) && effort.steps_to_find > 0)
    {
      if (use_closer_roadmap (planner, SKEIN_FIT_EXACT))
        try_itinerary (planner);
      if (!skein_findings_has_route (findings))
        route->rejected = settle (planner, route);
    }
  else if (skein_findings_has_route (findings) && is_worth_bettering (planner))
    {
      g_autoptr (GArray) hints = list_hints (planner);

      use_closer_roadmap (planner, has_era (planner, SKEIN_FIT_EXACT) ? SKEIN_FIT_EXACT
                                                                      : SKEIN_FIT_OWN_SIZE);
      search_fully (planner, (SkeinSippOptions){ effort.steps_to_better, effort.steps_to_better,
                                                 -INFINITY, hints });
    }

  if (!skein_findings_has_route (findings))
    return 0;
  skein_via_fly_through (
      &planner->reservations,
      (SkeinScheduleOptions){ .max_legs = effort.max_legs, .lift_m = effort.lift_m }, findings);
  return findings->met_drone && planner->has_itinerary ? find_alone_s (planner) : 0;
}

/* A multirotor can do all that a VTOL can, so what is impossible for it is for a VTOL too. */
static char *
find_proof_for_wings (SkeinPlanner *planner, SkeinRoute *route)
{
  g_autoptr (GArray) hints = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  const SkeinFindings *findings = &planner->findings;
  SkeinDeadlines deadlines;
  char *reason;

  planner->has_itinerary = skein_itinerary_init (&planner->itinerary, &planner->scratch);
  if ((reason = find_lack_of_time (planner, &deadlines, route)) != NULL)
    return reason;
  if (isfinite (findings->too_long_s) || (findings->met_drone && !findings->met_obstacle))
    return NULL;
  return find_enclosure (planner, &deadlines, hints, route);
}

/* The same for a VTOL. Rerouting has no use for the reason why one in the air has no route. */
static double
plan_on_wings (SkeinPlanner *planner, SkeinRoute *route)
{
  SkeinFindings *findings = &planner->findings;
  SkeinEffort effort = planner->effort;
  SkeinWingOptions options = { effort.max_legs, effort.steps_to_find, effort.lift_m };
  gboolean is_airborne = planner->scratch.task->airborne;
  double alone_s;

  /* It may be in a zone that its era takes for a wall. */
  if (is_airborne)
    use_closer_roadmap (planner, SKEIN_FIT_EXACT);
  alone_s = skein_wing_schedule (&planner->reservations, options, findings);
  if (!skein_findings_has_route (findings) && effort.steps_to_find > 0 && !is_airborne)
    {
      if (use_closer_roadmap (planner, SKEIN_FIT_EXACT))
        alone_s = skein_wing_schedule (&planner->reservations, options, findings);
      if (!skein_findings_has_route (findings))
        route->rejected = find_proof_for_wings (planner, route);
    }
  return skein_findings_has_route (findings) && findings->met_drone ? alone_s : 0;
}

gboolean
skein_planner_run (SkeinPlanner *planner,
                   const SkeinTask *task,
                   const SkeinReservationTable *table,
                   SkeinEffort effort,
                   SkeinRoute *route)
{
  SkeinFindings *findings = &planner->findings;

  g_return_val_if_fail (!skein_route_is_flown (route) && route->rejected == NULL, FALSE);

  skein_scratch_begin (&planner->scratch, task);
  planner->effort = effort;
  planner->is_beyond_limits = FALSE;
  use_shared_roadmap (planner);
  skein_reservations_init (&planner->reservations, &planner->scratch, table);
  skein_findings_init (findings, effort.max_cost_s);

  planner->report.alone_s = skein_aircraft_has_wings (task->performance->type)
                                ? plan_on_wings (planner, route)
                                : plan_on_rotors (planner, route);
  planner->report.met_drone = findings->met_drone;
  if (skein_findings_has_route (findings))
    route->track = skein_track_copy (&findings->best);
  /* A drone in the air cannot be turned away. The check reports such a flight. */
  else if (task->airborne && effort.steps_to_find > 0 && findings->too_bendy.n_points > 0
           && route->rejected == NULL)
    route->track = skein_track_copy (&findings->too_bendy);
  else if (route->rejected == NULL && effort.steps_to_find > 0)
    {
      route->rejected = skein_reason_for_giving_up (&planner->scratch, findings);
      route->gave_up = TRUE;
      skein_route_blame (route, findings->culprit);
    }
  return skein_route_is_flown (route);
}

SkeinPlannerReport
skein_planner_get_report (const SkeinPlanner *planner)
{
  return planner->report;
}

guint64
skein_planner_take_steps (SkeinPlanner *planner)
{
  guint64 n_steps = planner->scratch.n_steps;

  planner->scratch.n_steps = 0;
  return n_steps;
}
