/* A* on a coarse lattice that is laid along the leg. It only proposes: the course that it finds
 * is timed over the true ground, and kept if that is quicker. */

#include "pathfinding/auto/geometry/skein-ridge.h"

#include "pathfinding/auto/geometry/skein-detour.h"

/* The leg spans STEPS cells, with BEYOND more at each end and ASIDE to each side. */
#define STEPS 20
#define BEYOND 6
#define ASIDE 16
#define COLUMNS (STEPS + 2 * BEYOND + 1)
#define ROWS (2 * ASIDE + 1)
#define START (ASIDE * COLUMNS + BEYOND)
#define GOAL (START + STEPS)
/* Climbing must cost more than this share, and this many seconds, to be worth a search. */
#define WORTH_SHARE 0.04
#define WORTH_S 3
/* Between two of the lattice's directions. */
#define USUAL_TURN_COSINE 0.9

/* The soonest that the drone can be somewhere, and the altitudes that it can then have. */
typedef struct
{
  double time_s;
  SkeinSpan z;
} Reach;

typedef struct
{
  Reach reach;
  guint from;
  gboolean is_settled;
} Node;

typedef struct
{
  SkeinScratch *scratch;
  const SkeinCourse *course;
  SkeinVec2 ahead; /* one cell */
  double cell_m;
  float ground_m[ROWS * COLUMNS]; /* NAN until needed */
  Node nodes[ROWS * COLUMNS];
} Lattice;

static SkeinVec2
get_cell (guint node)
{
  guint row = node / COLUMNS;

  return (SkeinVec2){ node % COLUMNS, row };
}

static SkeinVec2
get_place (const Lattice *lattice, guint node)
{
  SkeinVec2 cell = get_cell (node);

  if (node == GOAL)
    return skein_course_get_end (lattice->course);
  return skein_vec2_step (
      skein_vec2_step (lattice->course->points[0], lattice->ahead, cell.x - BEYOND),
      skein_vec2_left (lattice->ahead), cell.y - ASIDE);
}

static double
get_ground_m (Lattice *lattice, guint node)
{
  if (isnan (lattice->ground_m[node]))
    lattice->ground_m[node] =
        (float)skein_world_ground_m (lattice->scratch->world, get_place (lattice, node));
  return lattice->ground_m[node];
}

static double
interpolate_ground_m (Lattice *lattice, SkeinVec2 cell)
{
  guint column = MIN ((guint)cell.x, COLUMNS - 2), row = MIN ((guint)cell.y, ROWS - 2),
        node = row * COLUMNS + column;

  return skein_lerp (
      skein_lerp (get_ground_m (lattice, node), get_ground_m (lattice, node + 1), cell.x - column),
      skein_lerp (get_ground_m (lattice, node + COLUMNS),
                  get_ground_m (lattice, node + COLUMNS + 1), cell.x - column),
      cell.y - row);
}

/* Brings @reach into @band, slowing down for as long as that takes. */
static Reach
enter_band (Reach reach, SkeinSpan band, const SkeinPerformance *performance)
{
  reach.time_s += skein_max (band.from - reach.z.until, 0) / performance->climb_mps
                  + skein_max (reach.z.from - band.until, 0) / performance->descent_mps;
  reach.z = (SkeinSpan){ skein_clamp (reach.z.from, band.from, band.until),
                         skein_clamp (reach.z.until, band.from, band.until) };
  return reach;
}

static Reach
fly (Lattice *lattice, Reach reach, guint from, guint to)
{
  const SkeinPerformance *performance = lattice->scratch->task->performance;
  SkeinSpan band_m = lattice->scratch->task->band_m;
  double cells = skein_vec2_distance (get_cell (from), get_cell (to));
  guint n_parts = (guint)(cells + 0.5);
  double part_s = cells * lattice->cell_m / n_parts / performance->speed_mps;

  for (guint k = 1; k <= n_parts; k++)
    {
      double ground_m =
          k == n_parts
              ? get_ground_m (lattice, to)
              : interpolate_ground_m (
                  lattice, skein_vec2_lerp (get_cell (from), get_cell (to), (double)k / n_parts));
      SkeinSpan band = { ground_m + band_m.from,
                         ground_m + (k == n_parts && to == GOAL ? band_m.from : band_m.until) };

      reach.time_s += part_s;
      reach.z.from -= part_s * performance->descent_mps;
      reach.z.until += part_s * performance->climb_mps;
      reach = enter_band (reach, band, performance);
    }
  return reach;
}

static gboolean
is_open (const Lattice *lattice, guint from, guint to)
{
  return skein_detour_is_clear (lattice->scratch, get_place (lattice, from),
                                get_place (lattice, to));
}

static void
expand (Lattice *lattice, SkeinHeap *queue, guint from, double limit_s)
{
  static const SkeinVec2 moves[] = { { 1, 0 }, { 1, 1 }, { 2, 1 }, { 1, 2 } };
  SkeinVec2 here = get_cell (from);

  for (guint k = 0; k < 4 * G_N_ELEMENTS (moves); k++)
    {
      SkeinVec2 move = moves[k / 4], cell;
      double estimate_s;
      Reach reach;
      guint to;

      for (guint turn = 0; turn < k % 4; turn++)
        move = skein_vec2_left (move);
      cell = skein_vec2_step (here, move, 1);
      if (!skein_box_contains ((SkeinBox){ { 0, 0 }, { COLUMNS - 1, ROWS - 1 } }, cell))
        continue;
      to = (guint)cell.y * COLUMNS + (guint)cell.x;
      if (lattice->nodes[to].is_settled)
        continue;

      reach = fly (lattice, lattice->nodes[from].reach, from, to);
      estimate_s = reach.time_s
                   + skein_vec2_distance (cell, get_cell (GOAL)) * lattice->cell_m
                         / lattice->scratch->task->performance->speed_mps;
      if (estimate_s < limit_s && reach.time_s < lattice->nodes[to].reach.time_s
          && is_open (lattice, from, to))
        {
          lattice->nodes[to] = (Node){ reach, from };
          skein_heap_push (queue, (SkeinHeapEntry){ estimate_s, to });
        }
    }
}

static gboolean
search (Lattice *lattice, double limit_s)
{
  SkeinHeap queue = { 0 };
  double floor_z = lattice->course->section.ground[0].y + lattice->scratch->task->band_m.from;

  for (guint k = 0; k < ROWS * COLUMNS; k++)
    {
      lattice->ground_m[k] = NAN;
      lattice->nodes[k] = (Node){ { INFINITY } };
    }
  lattice->nodes[START].reach = (Reach){ 0, { floor_z, floor_z } };
  skein_heap_push (&queue, (SkeinHeapEntry){ 0, START });
  while (queue.count > 0 && !lattice->nodes[GOAL].is_settled)
    {
      guint node = skein_heap_pop (&queue).item;

      if (lattice->nodes[node].is_settled)
        continue;
      lattice->nodes[node].is_settled = TRUE;
      expand (lattice, &queue, node, limit_s);
    }
  g_free (queue.entries);
  return lattice->nodes[GOAL].is_settled;
}

static double
time_path_s (Lattice *lattice, const guint *path, guint count, guint skipped)
{
  Reach reach = lattice->nodes[START].reach;

  for (guint k = 1, from = START; k < count; k++)
    if (k != skipped)
      {
        reach = fly (lattice, reach, from, path[k]);
        from = path[k];
      }
  return reach.time_s;
}

/* The lattice's path, less each node that it is no slower without. */
static const SkeinCourse *
lay_course (Lattice *lattice)
{
  guint nodes[ROWS * COLUMNS], *path = nodes + G_N_ELEMENTS (nodes), count = 0;
  SkeinVec2 *points;
  double turn_s = skein_motion_turn_s (lattice->scratch->task->performance, USUAL_TURN_COSINE);
  double time_s = lattice->nodes[GOAL].reach.time_s;

  for (guint node = GOAL; count == 0 || *path != START; node = lattice->nodes[node].from)
    {
      *--path = node;
      count++;
    }
  for (guint k = 1; k + 1 < count; k++)
    {
      double without_s = time_path_s (lattice, path, count, k);

      if (without_s > time_s + 0.1 + turn_s || !is_open (lattice, path[k - 1], path[k + 1]))
        continue;
      time_s = without_s;
      for (guint n = k--; n + 1 < count; n++)
        path[n] = path[n + 1];
      count--;
    }

  points = skein_arena_new (&lattice->scratch->arena, SkeinVec2, count);
  for (guint k = 0; k < count; k++)
    points[k] = get_place (lattice, path[k]);
  return skein_course_new (lattice->scratch, points, count, SKEIN_COURSE_BOXES);
}

/* From floor to floor, over the true ground, and with or without the zones. */
static double
time_course_s (SkeinScratch *scratch, const SkeinCourse *course, gboolean has_zones)
{
  const SkeinPerformance *performance = scratch->task->performance;
  SkeinSection section = course->section;
  SkeinProfile profile;
  double time_s = 0;

  if (!has_zones)
    section.n_blocks = 0;
  profile = skein_profile_find (scratch, &section, section.ground[0].y + section.band_m.from,
                                section.ground[section.n_ground - 1].y + section.band_m.from);
  if (profile.bends == NULL)
    return INFINITY;
  for (guint k = 1; k < profile.n_bends; k++)
    {
      SkeinVec2 move = skein_vec2_sub (profile.bends[k], profile.bends[k - 1]);

      time_s += skein_motion_cruise_s (performance, move.x, move.y);
    }
  return time_s + (course->n_points - 2) * skein_motion_turn_s (performance, USUAL_TURN_COSINE);
}

const SkeinCourse *
skein_ridge_go_round (SkeinScratch *scratch, const SkeinCourse *course)
{
  SkeinVec2 span = skein_vec2_sub (skein_course_get_end (course), course->points[0]);
  const SkeinSection *section = &course->section;
  g_autofree Lattice *lattice = NULL;
  const SkeinCourse *round;
  double least_s, time_s;

  if (scratch->world->ground.terrain == NULL || skein_vec2_length (span) < STEPS)
    return course;
  least_s = skein_motion_cruise_s (scratch->task->performance, course->length_m,
                                   section->ground[section->n_ground - 1].y - section->ground[0].y);
  time_s = time_course_s (scratch, course, FALSE);
  if (time_s < least_s * (1 + WORTH_SHARE) + WORTH_S)
    return course;

  lattice = g_new (Lattice, 1);
  lattice->scratch = scratch;
  lattice->course = course;
  lattice->ahead = (SkeinVec2){ span.x / STEPS, span.y / STEPS };
  lattice->cell_m = skein_vec2_length (lattice->ahead);
  if (!search (lattice, time_s))
    return course;
  round = lay_course (lattice);
  return time_course_s (scratch, round, TRUE) < time_course_s (scratch, course, TRUE) ? round
                                                                                      : course;
}
