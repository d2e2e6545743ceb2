/* In the plane of (s, w), the metres along the stretch and the seconds of the other's move, the two
 * are too near inside an ellipse. The delay that brings them to a point is linear in both. So for
 * each edge it is greatest and least where the ellipse crosses the edge's ends or the move's, or at
 * the ellipse's own two extremes. */

#include "pathfinding/auto/search/skein-stretch.h"

typedef struct
{
  const SkeinStretch *stretch;
  SkeinMeeting *meetings;
  SkeinVec2 place, velocity; /* the other's, with x along the stretch */
  double ahead_s, lasts_s;   /* of its move */
  double per_mps, radius_squared;
} Pair;

static inline void
add_to_edge (const Pair *pair, guint edge, double at_m, double flown_s)
{
  SkeinMeeting *meeting = &pair->meetings[edge];
  double delay_s = pair->ahead_s + flown_s - at_m * pair->per_mps;

  meeting->delays_s.from = skein_min (meeting->delays_s.from, delay_s);
  meeting->delays_s.until = skein_max (meeting->delays_s.until, delay_s);
  meeting->flown_s.from = skein_min (meeting->flown_s.from, flown_s);
  meeting->flown_s.until = skein_max (meeting->flown_s.until, flown_s);
}

static inline void
add_point (const Pair *pair, double at_m, double flown_s)
{
  double edge = at_m / pair->stretch->edge_m;

  if (edge >= 0 && edge < pair->stretch->n_edges)
    add_to_edge (pair, (guint)edge, at_m, flown_s);
}

static void
add_edge_ends (const Pair *pair)
{
  double speed_squared = skein_vec2_dot (pair->velocity, pair->velocity);

  for (guint k = 0; k <= pair->stretch->n_edges; k++)
    {
      double at_m = k * pair->stretch->edge_m;
      SkeinVec2 gap = { pair->place.x - at_m, pair->place.y };
      SkeinSpan flown_s = { 0, pair->lasts_s };

      if (!skein_span_keep_negative (&flown_s, speed_squared, skein_vec2_dot (gap, pair->velocity),
                                     skein_vec2_dot (gap, gap) - pair->radius_squared))
        continue;
      for (guint edge = k > 0 ? k - 1 : 0; edge <= k && edge < pair->stretch->n_edges; edge++)
        {
          add_to_edge (pair, edge, at_m, flown_s.from);
          add_to_edge (pair, edge, at_m, flown_s.until);
        }
    }
}

static void
add_move_end (const Pair *pair, double flown_s)
{
  SkeinVec2 place = skein_vec2_step (pair->place, pair->velocity, flown_s);
  double spare = pair->radius_squared - place.y * place.y;

  if (spare <= 0)
    return;
  add_point (pair, place.x - sqrt (spare), flown_s);
  add_point (pair, place.x + sqrt (spare), flown_s);
}

/* There the two just graze, and so the gap between them is square to their relative velocity. */
static void
add_extremes (const Pair *pair)
{
  SkeinVec2 drift = { pair->velocity.x - 1 / pair->per_mps, pair->velocity.y };
  double scale;

  if (fabs (drift.y) < 1e-9)
    return;
  scale = sqrt (pair->radius_squared / skein_vec2_dot (drift, drift));
  for (int side = -1; side <= 1; side += 2)
    {
      SkeinVec2 gap = { -side * scale * drift.y, side * scale * drift.x };
      double flown_s = (gap.y - pair->place.y) / drift.y;

      if (flown_s >= 0 && flown_s <= pair->lasts_s)
        add_point (pair, pair->place.x + pair->velocity.x * flown_s - gap.x, flown_s);
    }
}

static inline SkeinVec2
turn_along (const SkeinStretch *stretch, SkeinVec2 vector, double scale)
{
  return (SkeinVec2){ scale * skein_vec2_dot (stretch->heading, vector),
                      scale * skein_vec2_cross (stretch->heading, vector) };
}

void
skein_stretch_find_meetings (const SkeinStretch *stretch,
                             const SkeinMove *other,
                             double separation_m,
                             SkeinMeeting *meetings)
{
  SkeinVec2 start = skein_point_xy (other->from);
  double lasts_s = other->to.t - other->from.t;
  Pair pair = {
    .stretch = stretch,
    .meetings = meetings,
    .place = turn_along (stretch, skein_vec2_sub (start, skein_point_xy (stretch->from)), 1),
    .velocity =
        turn_along (stretch, skein_vec2_sub (skein_point_xy (other->to), start), 1 / lasts_s),
    .ahead_s = other->from.t - stretch->from.t,
    .lasts_s = lasts_s,
    .per_mps = stretch->edge_s / stretch->edge_m,
    .radius_squared = separation_m * separation_m,
  };
  double last_aside_m = pair.place.y + pair.velocity.y * lasts_s;

  for (guint k = 0; k < stretch->n_edges; k++)
    meetings[k] = (SkeinMeeting){ { INFINITY, -INFINITY }, { INFINITY, -INFINITY } };
  if (skein_min (pair.place.y, last_aside_m) >= separation_m
      || skein_max (pair.place.y, last_aside_m) <= -separation_m)
    return;
  add_edge_ends (&pair);
  add_move_end (&pair, 0);
  add_move_end (&pair, lasts_s);
  add_extremes (&pair);
}
