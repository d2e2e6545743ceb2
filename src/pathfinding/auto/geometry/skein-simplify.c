/* There are two ways to lose a bend. One is dropped if its neighbours can see each other. Two that
 * turn the same way are merged into the point where the segments outside them meet:
 *
 *                 x
 *               .   .
 *             b-------c
 *           /           \
 *         a               d                                                                     */

#include "pathfinding/auto/geometry/skein-simplify.h"

static double
time_known_s (const SkeinSimplifier *simplifier, const SkeinVec2 *points, guint count)
{
  double time_s = 0;

  for (guint k = 1; k < count; k++)
    time_s += simplifier->time_s (points[k - 1], points[k], FALSE, simplifier->data);
  return time_s;
}

static gboolean
can_drop (const SkeinSimplifier *simplifier, const SkeinVec2 points[3])
{
  return simplifier->time_s (points[0], points[2], TRUE, simplifier->data)
         <= time_known_s (simplifier, points, 3) + 1e-9;
}

static gboolean
can_merge (const SkeinSimplifier *simplifier, const SkeinVec2 points[4], SkeinVec2 *merged)
{
  SkeinVec2 in = skein_vec2_sub (points[1], points[0]), out = skein_vec2_sub (points[3], points[2]);
  SkeinVec2 between = skein_vec2_sub (points[2], points[1]);
  double turn = skein_vec2_cross (in, out);
  SkeinVec2 over[3];

  if (skein_vec2_cross (in, between) * turn <= 0 || skein_vec2_cross (between, out) * turn <= 0)
    return FALSE;
  *merged = skein_vec2_step (points[1], in, skein_vec2_cross (between, out) / turn);
  over[0] = points[1];
  over[1] = *merged;
  over[2] = points[2];
  /* Only the two extensions are new. */
  return time_known_s (simplifier, over, 3)
             <= time_known_s (simplifier, points + 1, 2) + simplifier->bend_s
         && isfinite (simplifier->time_s (points[1], *merged, TRUE, simplifier->data))
         && isfinite (simplifier->time_s (*merged, points[2], TRUE, simplifier->data));
}

guint
skein_simplify (const SkeinSimplifier *simplifier, SkeinVec2 *points, guint count)
{
  guint kept = MIN (count, 2);

  /* The kept points are a stack, whose top is looked at again after each change. */
  for (guint next = 2; next < count; next++)
    {
      SkeinVec2 merged;

      points[kept++] = points[next];
      while (kept >= 3)
        {
          if (can_drop (simplifier, &points[kept - 3]))
            points[kept - 2] = points[kept - 1];
          else if (kept >= 4 && can_merge (simplifier, &points[kept - 4], &merged))
            {
              points[kept - 3] = merged;
              points[kept - 2] = points[kept - 1];
            }
          else
            break;
          kept--;
        }
    }
  return kept;
}
