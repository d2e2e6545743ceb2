/* Reads a VTOL's stages from its track alone, so that a flight which was rerouted, edited or
 * planned elsewhere gets a mission too. */

#include "config.h"

#include "formats/export/skein-vtol-stages.h"

#define STILL_M 0.05 /* far more than rounding in the file moves a point */
/* A mission states one airspeed for a leg, so the wind must change little along it. */
#define MAX_LEG_M 1000
#define MAX_PARTS 500
/* A shorter passage has no room for two transitions. */
#define MIN_WING_PASSAGE_M 250
#define MAX_ROTOR_SPEED_MPS (SKEIN_VTOL_ROTOR_SPEED_MPS + 0.5)
#define NEARLY_STRAIGHT_M 3
#define ROLL_OUT_M_PER_RAD 95 /* how far past a corner the turn goes on */
#define MIN_SPACING_M 50      /* a waypoint that is nearer to a corner delays the turn */

double
skein_vtol_get_cruise_mps (const SkeinPerformance *performance)
{
  return skein_min (performance->type->airspeed_mps, performance->type->speed_mps);
}

static double
measure_run_m (SkeinPoint from, SkeinPoint to)
{
  return hypot (to.x - from.x, to.y - from.y);
}

static SkeinVtolMark *
get_mark (const SkeinVtolStage *stage, guint index)
{
  return &g_array_index (stage->marks, SkeinVtolMark, index);
}

/* Points on the way up or down are dropped. */
static void
add_level (GArray *levels, SkeinPoint at)
{
  SkeinVtolLevel level = { .z = at.z, .time_s = { at.t, at.t } };
  SkeinVtolLevel *last =
      levels->len > 0 ? &g_array_index (levels, SkeinVtolLevel, levels->len - 1) : NULL;

  if (last != NULL && fabs (at.z - last->z) < STILL_M)
    last->time_s.until = at.t;
  else if (last != NULL && levels->len > 1 && last->time_s.until == last->time_s.from
           && (at.z > last->z) == (last->z > last[-1].z))
    *last = level;
  else
    g_array_append_val (levels, level);
}

static void
add_wind (const SkeinAirStep *step, gpointer data)
{
  SkeinVec2 *sum_m = data;
  double half_s = (step->time_s.until - step->time_s.from) / 2;

  sum_m->x += (step->first_wind_mps.x + step->last_wind_mps.x) * half_s;
  sum_m->y += (step->first_wind_mps.y + step->last_wind_mps.y) * half_s;
}

static void
add_mark (SkeinVtolStage *stage, const SkeinAir *air, SkeinPoint to)
{
  SkeinVtolMark before = *get_mark (stage, stage->marks->len - 1), mark = { .at = to };
  SkeinVec2 run_m = { to.x - before.at.x, to.y - before.at.y }, blown_m = { 0, 0 };
  double length_m = hypot (run_m.x, run_m.y), lasts_s = to.t - before.at.t;

  skein_air_walk (air, (SkeinPoint[]){ before.at, to }, 2, add_wind, &blown_m);
  mark.along_m = before.along_m + length_m;
  mark.direction = (SkeinVec2){ run_m.x / length_m, run_m.y / length_m };
  mark.wind_mps = (SkeinVec2){ blown_m.x / lasts_s, blown_m.y / lasts_s };
  mark.airspeed_mps = skein_vec2_distance (run_m, blown_m) / lasts_s;
  g_array_append_val (stage->marks, mark);
}

static void
add_leg (SkeinVtolStage *stage, const SkeinAir *air, SkeinPoint from, SkeinPoint to)
{
  guint n_parts = (guint)skein_min (measure_run_m (from, to) / MAX_LEG_M + 1, MAX_PARTS);

  if (stage->marks->len == 0)
    g_array_append_vals (stage->marks, &(SkeinVtolMark){ .at = from }, 1);
  for (guint k = 1; k <= n_parts; k++)
    add_mark (stage, air, skein_point_lerp (from, to, (double)k / n_parts));
}

static gboolean
needs_wings (const SkeinVtolStage *stage, double transition_m)
{
  double length_m = skein_vtol_stage_get_length_m (stage), fastest_mps = 0;

  for (guint k = 1; k < stage->marks->len; k++)
    {
      const SkeinVtolMark *from = get_mark (stage, k - 1), *to = get_mark (stage, k);

      fastest_mps =
          skein_max (fastest_mps, (to->along_m - from->along_m) / (to->at.t - from->at.t));
    }
  return length_m >= MIN_WING_PASSAGE_M
         && (length_m > 2 * transition_m || fastest_mps > MAX_ROTOR_SPEED_MPS);
}

/* Tells the transitions from the cruise, and gives them its airspeed. */
static void
mark_cruise (SkeinVtolStage *stage, const SkeinPerformance *performance)
{
  double transition_m = performance->type->transition_m;
  double length_m = skein_vtol_stage_get_length_m (stage);
  double airspeed_mps = skein_vtol_get_cruise_mps (performance);

  for (guint k = stage->marks->len - 1; k > 0; k--)
    {
      SkeinVtolMark *mark = get_mark (stage, k);
      double middle_m = (mark[-1].along_m + mark->along_m) / 2;

      mark->is_cruise = middle_m > transition_m && middle_m < length_m - transition_m;
      if (mark->is_cruise)
        airspeed_mps = mark->airspeed_mps;
    }
  for (guint k = 1; k < stage->marks->len; k++)
    if (get_mark (stage, k)->is_cruise)
      airspeed_mps = get_mark (stage, k)->airspeed_mps;
    else
      get_mark (stage, k)->airspeed_mps = airspeed_mps;
}

static void
clear_stage (gpointer data)
{
  SkeinVtolStage *stage = data;

  g_array_unref (stage->levels);
  g_array_unref (stage->marks);
}

static SkeinVtolStage *
begin_stage (GArray *stages, SkeinPoint at)
{
  SkeinVtolStage stage = { .place = skein_point_xy (at),
                           .levels = g_array_new (FALSE, FALSE, sizeof (SkeinVtolLevel)),
                           .marks = g_array_new (FALSE, FALSE, sizeof (SkeinVtolMark)) };

  add_level (stage.levels, at);
  g_array_append_val (stages, stage);
  return &g_array_index (stages, SkeinVtolStage, stages->len - 1);
}

GArray *
skein_vtol_stages_new (const SkeinPerformance *performance,
                       const SkeinAir *air,
                       const GArray *track)
{
  const SkeinPoint *points = (const SkeinPoint *)track->data;
  GArray *stages = g_array_new (FALSE, FALSE, sizeof (SkeinVtolStage));
  SkeinVtolStage *stage = begin_stage (stages, points[0]);

  g_array_set_clear_func (stages, clear_stage);
  for (guint k = 1; k < track->len; k++)
    {
      SkeinVec2 wind_mps;

      if (measure_run_m (points[k - 1], points[k]) < STILL_M)
        {
          add_level (stage->levels, points[k]);
          continue;
        }
      add_leg (stage, air, points[k - 1], points[k]);
      if (k + 1 < track->len && measure_run_m (points[k], points[k + 1]) >= STILL_M)
        continue;
      stage->is_on_wings = needs_wings (stage, performance->type->transition_m);
      mark_cruise (stage, performance);
      wind_mps = get_mark (stage, stage->marks->len - 1)->wind_mps;
      stage = begin_stage (stages, points[k]);
      stage->wind_mps = hypot (wind_mps.x, wind_mps.y);
    }
  return stages;
}

double
skein_vtol_stage_get_length_m (const SkeinVtolStage *stage)
{
  return get_mark (stage, stage->marks->len - 1)->along_m;
}

SkeinVtolMark
skein_vtol_stage_at (const SkeinVtolStage *stage, double along_m)
{
  const SkeinVtolMark *to = get_mark (stage, 1), *last = get_mark (stage, stage->marks->len - 1);
  SkeinVtolMark mark;

  while (to < last && to->along_m < along_m)
    to++;
  mark = *to;
  mark.along_m = skein_clamp (along_m, 0, last->along_m);
  mark.at = skein_point_lerp (to[-1].at, to->at,
                              (mark.along_m - to[-1].along_m) / (to->along_m - to[-1].along_m));
  return mark;
}

/* The point at @time_s. The search starts at the mark @next, and leaves it at the leg's end. */
static SkeinVtolMark
advance_to (const SkeinVtolStage *stage, guint *next, double time_s)
{
  const SkeinVtolMark *to;
  SkeinVtolMark mark;
  double share;

  while (*next + 1 < stage->marks->len && get_mark (stage, *next)->at.t < time_s)
    ++*next;
  to = get_mark (stage, *next);
  share = skein_clamp ((time_s - to[-1].at.t) / (to->at.t - to[-1].at.t), 0, 1);
  mark = *to;
  mark.at = skein_point_lerp (to[-1].at, to->at, share);
  mark.along_m = skein_lerp (to[-1].along_m, to->along_m, share);
  return mark;
}

void
skein_vtol_stage_lead_heights (SkeinVtolStage *stage, double lead_s)
{
  GArray *led = g_array_new (FALSE, FALSE, sizeof (SkeinVtolMark));
  guint behind = 1, ahead = 1, n_copied = 0;

  /* Each change of slope comes sooner, and needs a mark there. */
  for (guint k = 1; k + 1 < stage->marks->len; k++)
    {
      SkeinVtolMark early = advance_to (stage, &behind, get_mark (stage, k)->at.t - lead_s);

      g_array_append_vals (led, get_mark (stage, n_copied), behind - n_copied);
      n_copied = behind;
      if (early.along_m - g_array_index (led, SkeinVtolMark, led->len - 1).along_m >= MIN_SPACING_M
          && get_mark (stage, behind)->along_m - early.along_m >= MIN_SPACING_M)
        g_array_append_val (led, early);
    }
  g_array_append_vals (led, get_mark (stage, n_copied), stage->marks->len - n_copied);

  for (guint k = 1; k < led->len; k++)
    {
      SkeinPoint *at = &g_array_index (led, SkeinVtolMark, k).at;

      at->z = advance_to (stage, &ahead, at->t + lead_s).at.z;
    }
  g_array_unref (stage->marks);
  stage->marks = led;
}

double
skein_vtol_stage_slow_down (SkeinVtolStage *stage, double along_m, double airspeed_mps)
{
  SkeinVtolMark at = skein_vtol_stage_at (stage, along_m);
  guint first = 1;

  while (first + 1 < stage->marks->len && get_mark (stage, first)->along_m <= along_m)
    first++;
  at.along_m = skein_min (at.along_m, get_mark (stage, first)->along_m - MIN_SPACING_M);
  if (at.along_m - get_mark (stage, first - 1)->along_m >= MIN_SPACING_M)
    {
      at = skein_vtol_stage_at (stage, at.along_m);
      g_array_insert_val (stage->marks, first, at);
      first++;
    }
  for (guint k = first; k < stage->marks->len; k++)
    {
      get_mark (stage, k)->airspeed_mps =
          skein_min (get_mark (stage, k)->airspeed_mps, airspeed_mps);
      get_mark (stage, k)->is_cruise = FALSE;
    }
  return get_mark (stage, first - 1)->along_m;
}

double
skein_vtol_stage_find_final_m (const SkeinVtolStage *stage)
{
  const SkeinVtolMark *last = get_mark (stage, stage->marks->len - 1);

  for (const SkeinVtolMark *mark = last; mark > get_mark (stage, 0); mark--)
    {
      double aside_m = fabs ((mark[-1].at.x - last->at.x) * last->direction.y
                             - (mark[-1].at.y - last->at.y) * last->direction.x);
      double turn_sine =
          fabs (mark->direction.x * last->direction.y - mark->direction.y * last->direction.x);

      /* It leaves the line on this leg, and the more slowly, the less that is turned. */
      if (aside_m > NEARLY_STRAIGHT_M)
        return last->along_m - mark[-1].along_m - (aside_m - NEARLY_STRAIGHT_M) / turn_sine
               - ROLL_OUT_M_PER_RAD * asin (skein_min (turn_sine, 1));
    }
  return last->along_m;
}

gboolean
skein_vtol_stage_bends_at (const SkeinVtolStage *stage, guint index)
{
  const SkeinVtolMark *mark = get_mark (stage, index);
  double share = (mark->along_m - mark[-1].along_m) / (mark[1].along_m - mark[-1].along_m);

  return skein_point_distance (mark->at, skein_point_lerp (mark[-1].at, mark[1].at, share))
         > STILL_M;
}
