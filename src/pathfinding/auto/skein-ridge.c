/* A* on a coarse lattice that is laid along the leg. It only proposes: the course that it finds
 * is timed over the true ground, and kept if that is quicker. */

#include "pathfinding/auto/skein-ridge.h"

#include "base/skein-heap.h"
#include "pathfinding/auto/skein-heights.h"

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
  SkeinSurveyor *surveyor;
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
        (float)skein_world_ground_m (lattice->surveyor->roadmap->world, get_place (lattice, node));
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
enter_band (Reach reach, SkeinSpan band, double climb_mps)
{
  reach.time_s +=
      skein_max (skein_max (band.from - reach.z.until, reach.z.from - band.until), 0) / climb_mps;
  reach.z = (SkeinSpan){ skein_clamp (reach.z.from, band.from, band.until),
                         skein_clamp (reach.z.until, band.from, band.until) };
  return reach;
}

static Reach
fly (Lattice *lattice, Reach reach, guint from, guint to)
{
  const SkeinOperation *operation = lattice->surveyor->operation;
  const SkeinAirspace *airspace = lattice->surveyor->roadmap->world->airspace;
  double cells = skein_vec2_distance (get_cell (from), get_cell (to));
  guint n_parts = (guint)(cells + 0.5);
  double part_s = cells * lattice->cell_m / n_parts / operation->speed_mps,
         rise_m = part_s * operation->climb_mps;

  for (guint k = 1; k <= n_parts; k++)
    {
      double ground_m =
          k == n_parts
              ? get_ground_m (lattice, to)
              : interpolate_ground_m (
                  lattice, skein_vec2_lerp (get_cell (from), get_cell (to), (double)k / n_parts));
      SkeinSpan band = {
        ground_m + airspace->floor_m,
        ground_m + (k == n_parts && to == GOAL ? airspace->floor_m : airspace->ceiling_m)
      };

      reach = enter_band (
          (Reach){ reach.time_s + part_s, { reach.z.from - rise_m, reach.z.until + rise_m } }, band,
          operation->climb_mps);
    }
  return reach;
}

static gboolean
is_open (const Lattice *lattice, guint from, guint to)
{
  return skein_surveyor_can_fly (lattice->surveyor, get_place (lattice, from),
                                 get_place (lattice, to), lattice->course->avoid);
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
                         / lattice->surveyor->operation->speed_mps;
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
  double floor_z =
      lattice->course->ground[0].z + lattice->surveyor->roadmap->world->airspace->floor_m;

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
  SkeinCourse *course;
  double time_s = lattice->nodes[GOAL].reach.time_s;

  for (guint node = GOAL; count == 0 || *path != START; node = lattice->nodes[node].from, count++)
    *--path = node;
  for (guint k = 1; k + 1 < count; k++)
    {
      double without_s = time_path_s (lattice, path, count, k);

      if (without_s > time_s + 0.1 || !is_open (lattice, path[k - 1], path[k + 1]))
        continue;
      time_s = without_s;
      for (guint n = k--; n + 1 < count; n++)
        path[n] = path[n + 1];
      count--;
    }

  points = skein_arena_new (&lattice->surveyor->arena, SkeinVec2, count);
  for (guint k = 0; k < count; k++)
    points[k] = get_place (lattice, path[k]);
  course = skein_course_new (lattice->surveyor, points, count);
  course->avoid = lattice->course->avoid;
  return course;
}

/* From floor to floor, over the true ground. */
static double
time_course_s (SkeinSurveyor *surveyor, const SkeinCourse *course)
{
  guint count;
  const SkeinHeight *heights =
      skein_heights_find (surveyor, course, -INFINITY, -INFINITY, NULL, &count);
  double time_s = 0;

  for (guint k = 1; k < count; k++)
    {
      double rise_m = fabs (heights[k].z - heights[k - 1].z);

      time_s += skein_max (hypot (heights[k].at_m - heights[k - 1].at_m, rise_m)
                               / surveyor->operation->speed_mps,
                           rise_m / surveyor->operation->climb_mps);
    }
  return time_s;
}

const SkeinCourse *
skein_ridge_go_round (SkeinSurveyor *surveyor, const SkeinCourse *course)
{
  const SkeinOperation *operation = surveyor->operation;
  SkeinVec2 span = skein_vec2_sub (skein_course_get_end (course), course->points[0]);
  double rise_m = fabs (course->ground[course->n_ground - 1].z - course->ground[0].z);
  double least_s = skein_max (hypot (course->length_m, rise_m) / operation->speed_mps,
                              rise_m / operation->climb_mps),
         time_s;
  g_autofree Lattice *lattice = NULL;
  const SkeinCourse *round;

  if (skein_vec2_length (span) < STEPS)
    return course;
  time_s = time_course_s (surveyor, course);
  if (time_s < least_s * (1 + WORTH_SHARE) + WORTH_S)
    return course;

  lattice = g_new (Lattice, 1);
  lattice->surveyor = surveyor;
  lattice->course = course;
  lattice->ahead = (SkeinVec2){ span.x / STEPS, span.y / STEPS };
  lattice->cell_m = skein_vec2_length (lattice->ahead);
  if (!search (lattice, time_s))
    return course;
  round = lay_course (lattice);
  return time_course_s (surveyor, round) < time_s ? round : course;
}
