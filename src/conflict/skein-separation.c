/* Two spheres are compared at one moment, and are too near while a quadratic in time is negative.
 *
 * Everything else is worked out in the plane of (u, w), the seconds that each aircraft has flown
 * of its move. The two moves make a rectangle there. The margin in time and a cylinder's height
 * each cut a strip from it, which leaves a convex polygon; the pairs that are too near sideways
 * form an ellipse. The aircraft conflict where the two overlap:
 *
 *     w |      /  ___ /
 *       |     / /####/\        # too near, in place and in time
 *       |    / |####/  |
 *       |   /   \##/__/
 *       +------------------ u */

#include "conflict/skein-separation.h"

#define INSTANT_S 1e-6
/* A rectangle gains at most one corner from each of four cuts. */
#define MAX_CORNERS 8

typedef struct
{
  double x, y, z;
} Vec3;

/* The first aircraft is at offset + first·u - second·w from the other. */
typedef struct
{
  Vec3 offset, first, second;
  double ahead_s; /* how much later the second move begins */
  double radius_m;
  SkeinVec2 corners[MAX_CORNERS]; /* anticlockwise, as (u, w) */
  guint n_corners;
} Encounter;

/* The extent of the overlap. */
typedef struct
{
  SkeinBox box;
  SkeinSpan lag_s; /* of w - u */
  double least_squared;
  SkeinVec2 nearest;
} Overlap;

static inline double
dot (Vec3 a, Vec3 b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3
step (Vec3 from, Vec3 direction, double factor)
{
  return (Vec3){ from.x + direction.x * factor, from.y + direction.y * factor,
                 from.z + direction.z * factor };
}

static inline Vec3
get_velocity (const SkeinPoint *from, const SkeinPoint *to)
{
  double per_s = to->t > from->t ? 1 / (to->t - from->t) : 0;

  return (Vec3){ (to->x - from->x) * per_s, (to->y - from->y) * per_s, (to->z - from->z) * per_s };
}

static inline Vec3
get_gap (const Encounter *encounter, SkeinVec2 at)
{
  return step (step (encounter->offset, encounter->first, at.x), encounter->second, -at.y);
}

/* Keeps the part of the polygon where @normal · (u, w) is at most @limit. */
static void
cut (Encounter *encounter, SkeinVec2 normal, double limit)
{
  SkeinVec2 kept[2 * MAX_CORNERS];
  guint count = 0;

  for (guint k = 0; k < encounter->n_corners; k++)
    {
      SkeinVec2 p = encounter->corners[k];
      SkeinVec2 q = encounter->corners[k + 1 < encounter->n_corners ? k + 1 : 0];
      double here = skein_vec2_dot (normal, p) - limit, there = skein_vec2_dot (normal, q) - limit;

      if (here <= 0)
        kept[count++] = p;
      if (here * there < 0)
        kept[count++] = skein_vec2_lerp (p, q, here / (here - there));
    }
  encounter->n_corners = MIN (count, MAX_CORNERS);
  for (guint k = 0; k < encounter->n_corners; k++)
    encounter->corners[k] = kept[k];
}

/* Keeps the part where @value + @rates · (u, w) is within @limit of zero. */
static void
cut_strip (Encounter *encounter, double value, SkeinVec2 rates, double limit)
{
  cut (encounter, rates, limit - value);
  cut (encounter, (SkeinVec2){ -rates.x, -rates.y }, limit + value);
}

static void
encounter_init (Encounter *encounter,
                const SkeinPoint *a0,
                const SkeinPoint *a1,
                const SkeinPoint *b0,
                const SkeinPoint *b1,
                SkeinBuffer separation)
{
  encounter->offset = (Vec3){ a0->x - b0->x, a0->y - b0->y, a0->z - b0->z };
  encounter->first = get_velocity (a0, a1);
  encounter->second = get_velocity (b0, b1);
  encounter->ahead_s = b0->t - a0->t;
  encounter->radius_m = separation.horizontal_m;
  encounter->corners[0] = (SkeinVec2){ 0, 0 };
  encounter->corners[1] = (SkeinVec2){ a1->t - a0->t, 0 };
  encounter->corners[2] = (SkeinVec2){ a1->t - a0->t, b1->t - b0->t };
  encounter->corners[3] = (SkeinVec2){ 0, b1->t - b0->t };
  encounter->n_corners = 4;
  if (separation.is_sphere)
    return;

  /* Aircraft that are exactly their separation apart in height keep it. */
  if (isfinite (separation.vertical_m))
    cut_strip (encounter, encounter->offset.z,
               (SkeinVec2){ encounter->first.z, -encounter->second.z },
               separation.vertical_m - 1e-9);
  encounter->offset.z = encounter->first.z = encounter->second.z = 0;
}

static void
overlap_add (Overlap *overlap, SkeinVec2 at)
{
  overlap->box = skein_box_add (overlap->box, at);
  overlap->lag_s.from = skein_min (overlap->lag_s.from, at.y - at.x);
  overlap->lag_s.until = skein_max (overlap->lag_s.until, at.y - at.x);
}

static void
overlap_note_distance (Overlap *overlap, const Encounter *encounter, SkeinVec2 at)
{
  Vec3 gap = get_gap (encounter, at);

  if (dot (gap, gap) < overlap->least_squared)
    {
      overlap->least_squared = dot (gap, gap);
      overlap->nearest = at;
    }
}

/* Adds the stretch of the polygon's edge from @p to @q that lies in the ellipse. */
static void
overlap_add_edge (Overlap *overlap, const Encounter *encounter, SkeinVec2 p, SkeinVec2 q)
{
  Vec3 gap = get_gap (encounter, p), drift = step (get_gap (encounter, q), gap, -1);
  double along = dot (gap, drift), squared = dot (drift, drift);
  SkeinSpan inside = { 0, 1 };

  if (!skein_span_keep_negative (&inside, squared, along,
                                 dot (gap, gap) - encounter->radius_m * encounter->radius_m))
    return;
  overlap_add (overlap, skein_vec2_lerp (p, q, inside.from));
  overlap_add (overlap, skein_vec2_lerp (p, q, inside.until));
  overlap_note_distance (
      overlap, encounter,
      skein_vec2_lerp (p, q, squared > 1e-18 ? skein_clamp (-along / squared, 0, 1) : 0));
}

static gboolean
polygon_contains (const Encounter *encounter, SkeinVec2 at)
{
  for (guint k = 0; k < encounter->n_corners; k++)
    {
      SkeinVec2 p = encounter->corners[k];
      SkeinVec2 q = encounter->corners[k + 1 < encounter->n_corners ? k + 1 : 0];
      SkeinVec2 edge = skein_vec2_sub (q, p);

      /* A cut can leave two corners so near that the edge between them has no true direction. */
      if (skein_vec2_cross (edge, skein_vec2_sub (at, p)) < 0
          && skein_vec2_dot (edge, edge) > 1e-18)
        return FALSE;
    }
  return TRUE;
}

/* Adds the ellipse's centre, and its extremes in u, w and w - u, where they lie in the polygon.
 * If the moves are parallel the ellipse is a strip, whose extremes all lie on the edges. */
static void
overlap_add_ellipse (Overlap *overlap, const Encounter *encounter)
{
  static const SkeinVec2 directions[] = { { 1, 0 }, { 0, 1 }, { -1, 1 } };
  double uu = dot (encounter->first, encounter->first);
  double ww = dot (encounter->second, encounter->second);
  double uw = dot (encounter->first, encounter->second), determinant = uu * ww - uw * uw;
  double u = -dot (encounter->offset, encounter->first);
  double w = dot (encounter->offset, encounter->second), spare;
  SkeinVec2 centre;
  Vec3 gap;

  if (determinant <= 1e-12 * uu * ww || determinant < 1e-24)
    return;
  centre = (SkeinVec2){ (ww * u + uw * w) / determinant, (uw * u + uu * w) / determinant };
  gap = get_gap (encounter, centre);
  spare = encounter->radius_m * encounter->radius_m - dot (gap, gap);
  if (spare <= 0)
    return;
  if (polygon_contains (encounter, centre))
    {
      overlap_add (overlap, centre);
      overlap_note_distance (overlap, encounter, centre);
    }
  else if (overlap->box.low.x > overlap->box.high.x)
    return;

  for (guint k = 0; k < G_N_ELEMENTS (directions); k++)
    {
      SkeinVec2 d = directions[k];
      SkeinVec2 axis = { (ww * d.x + uw * d.y) / determinant, (uw * d.x + uu * d.y) / determinant };
      double reach = sqrt (spare / skein_vec2_dot (d, axis));

      for (int side = -1; side <= 1; side += 2)
        if (polygon_contains (encounter, skein_vec2_step (centre, axis, side * reach)))
          overlap_add (overlap, skein_vec2_step (centre, axis, side * reach));
    }
}

static gboolean
find_overlap (const Encounter *encounter, Overlap *overlap)
{
  *overlap = (Overlap){ .box = SKEIN_BOX_EMPTY,
                        .lag_s = { INFINITY, -INFINITY },
                        .least_squared = INFINITY };
  for (guint k = 0; k < encounter->n_corners; k++)
    overlap_add_edge (overlap, encounter, encounter->corners[k],
                      encounter->corners[k + 1 < encounter->n_corners ? k + 1 : 0]);
  if (encounter->n_corners >= 3)
    overlap_add_ellipse (overlap, encounter);
  return overlap->box.low.x <= overlap->box.high.x;
}

static gboolean
conflict_within_margin (const SkeinPoint *a0,
                        const SkeinPoint *a1,
                        const SkeinPoint *b0,
                        const SkeinPoint *b1,
                        SkeinBuffer separation,
                        SkeinApproach *approach)
{
  double margin_s = skein_max (separation.time_s - INSTANT_S, INSTANT_S);
  Encounter encounter;
  Overlap overlap;

  if (b0->t - a1->t >= margin_s || a0->t - b1->t >= margin_s)
    return FALSE;
  encounter_init (&encounter, a0, a1, b0, b1, separation);
  cut_strip (&encounter, encounter.ahead_s, (SkeinVec2){ -1, 1 }, margin_s);
  if (!find_overlap (&encounter, &overlap))
    return FALSE;
  if (approach != NULL)
    *approach = (SkeinApproach){
      .distance_m = sqrt (overlap.least_squared),
      .time_s = a0->t + overlap.nearest.x,
      .during = { a0->t + overlap.box.low.x, a0->t + overlap.box.high.x },
      .other_during = { b0->t + overlap.box.low.y, b0->t + overlap.box.high.y },
    };
  return TRUE;
}

static gboolean
conflict_at_one_moment (const SkeinPoint *a0,
                        const SkeinPoint *a1,
                        const SkeinPoint *b0,
                        const SkeinPoint *b1,
                        SkeinBuffer separation,
                        SkeinApproach *approach)
{
  double begin_s = skein_max (a0->t, b0->t), lasts_s = skein_min (a1->t, b1->t) - begin_s;
  double along, speed, nearest_s;
  SkeinSpan during = { 0, lasts_s };
  Vec3 first, second, gap, drift;

  if (lasts_s <= INSTANT_S)
    return FALSE;
  first = get_velocity (a0, a1);
  second = get_velocity (b0, b1);
  gap = (Vec3){ a0->x - b0->x, a0->y - b0->y, a0->z - b0->z };
  gap = step (step (gap, first, begin_s - a0->t), second, b0->t - begin_s);
  drift = step (first, second, -1);
  if (!separation.is_sphere)
    {
      double height_m = separation.vertical_m - 1e-9;

      if (!skein_span_keep_between (&during, gap.z, drift.z, -height_m, height_m))
        return FALSE;
      gap.z = drift.z = 0;
    }

  along = dot (gap, drift);
  speed = dot (drift, drift);
  if (!skein_span_keep_negative (&during, speed, along,
                                 dot (gap, gap)
                                     - separation.horizontal_m * separation.horizontal_m))
    return FALSE;
  if (approach == NULL)
    return TRUE;
  nearest_s = speed > 1e-18 ? skein_clamp (-along / speed, during.from, during.until) : during.from;
  gap = step (gap, drift, nearest_s);
  approach->distance_m = sqrt (dot (gap, gap));
  approach->time_s = begin_s + nearest_s;
  approach->during = (SkeinSpan){ begin_s + during.from, begin_s + during.until };
  approach->other_during = approach->during;
  return TRUE;
}

gboolean
skein_moves_conflict (const SkeinPoint *a0,
                      const SkeinPoint *a1,
                      const SkeinPoint *b0,
                      const SkeinPoint *b1,
                      SkeinBuffer separation,
                      SkeinApproach *approach)
{
  if (separation.time_s > 0)
    return conflict_within_margin (a0, a1, b0, b1, separation, approach);
  return conflict_at_one_moment (a0, a1, b0, b1, separation, approach);
}

gboolean
skein_moves_find_delays (const SkeinPoint *a0,
                         const SkeinPoint *a1,
                         const SkeinPoint *b0,
                         const SkeinPoint *b1,
                         SkeinBuffer separation,
                         SkeinSpan *delays)
{
  Encounter encounter;
  Overlap overlap;

  encounter_init (&encounter, a0, a1, b0, b1, separation);
  if (!find_overlap (&encounter, &overlap))
    return FALSE;
  delays->from = encounter.ahead_s + overlap.lag_s.from - separation.time_s;
  delays->until = encounter.ahead_s + overlap.lag_s.until + separation.time_s;
  return TRUE;
}

static gboolean
boxes_are_near (const SkeinPoint *a0,
                const SkeinPoint *a1,
                const SkeinPoint *b0,
                const SkeinPoint *b1,
                double reach_m)
{
  SkeinBox first = skein_box_around (skein_point_xy (*a0), skein_point_xy (*a1));

  return skein_box_overlaps (skein_box_grow (first, reach_m),
                             skein_box_around (skein_point_xy (*b0), skein_point_xy (*b1)));
}

gboolean
skein_tracks_conflict (const SkeinTrack *a,
                       double a_stays_s,
                       const SkeinTrack *b,
                       double b_stays_s,
                       SkeinBuffer separation)
{
  guint first = 0; /* of b's moves, the first that is not yet over */

  for (guint i = 0; i < a->n_points; i++)
    {
      SkeinPoint a0, a1, b0, b1;

      skein_track_get_move (a, i, a_stays_s, &a0, &a1);
      while (first + 1 < b->n_points && b->points[first + 1].t < a0.t - separation.time_s)
        first++;
      for (guint j = first; j < b->n_points && b->points[j].t <= a1.t + separation.time_s; j++)
        {
          skein_track_get_move (b, j, b_stays_s, &b0, &b1);
          if (boxes_are_near (&a0, &a1, &b0, &b1, separation.horizontal_m)
              && skein_moves_conflict (&a0, &a1, &b0, &b1, separation, NULL))
            return TRUE;
        }
    }
  return FALSE;
}
