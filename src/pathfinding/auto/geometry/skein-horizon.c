/* Directions are measured along a diamond around the eye, not along a circle, which needs one
 * division in place of an arc tangent. */

#include "pathfinding/auto/geometry/skein-horizon.h"

#define WRAP(sector) ((sector) & (SKEIN_HORIZON_SECTORS - 1))

enum
{
  QUARTER = SKEIN_HORIZON_SECTORS / 4
};

static inline guint
find_sector (SkeinVec2 direction)
{
  double north = direction.y / (fabs (direction.x) + fabs (direction.y) + 1e-300);
  double quarters = direction.x >= 0 ? 4 + north : 2 - north;

  return WRAP ((guint)(quarters * QUARTER));
}

/* The direction in which @sector begins. It is not of unit length. */
static inline SkeinVec2
get_ray (guint sector)
{
  double share = (double)(sector % QUARTER) / QUARTER;

  switch (WRAP (sector) / QUARTER)
    {
    case 0:
      return (SkeinVec2){ 1 - share, share };
    case 1:
      return (SkeinVec2){ -share, 1 - share };
    case 2:
      return (SkeinVec2){ share - 1, -share };
    default:
      return (SkeinVec2){ share, share - 1 };
    }
}

void
skein_horizon_init (SkeinHorizon *horizon, SkeinVec2 eye, gboolean is_open)
{
  horizon->eye = eye;
  for (guint k = 0; k < SKEIN_HORIZON_SECTORS; k++)
    horizon->depths_m[k] = is_open ? INFINITY : 0;
}

void
skein_horizon_open (SkeinHorizon *horizon, SkeinVec2 first, SkeinVec2 last)
{
  /* One more on each side, for lines that lie on the border. */
  guint from = WRAP (find_sector (first) - 1), count = WRAP (find_sector (last) + 1 - from);

  for (guint k = 0; k <= count; k++)
    horizon->depths_m[WRAP (from + k)] = INFINITY;
}

void
skein_horizon_add_wall (SkeinHorizon *horizon, SkeinVec2 a, SkeinVec2 b)
{
  SkeinVec2 right = skein_vec2_sub (a, horizon->eye), left = skein_vec2_sub (b, horizon->eye);
  SkeinVec2 along = skein_vec2_sub (b, a);
  double area = skein_vec2_cross (right, left);
  guint first = find_sector (area > 0 ? right : left);
  guint count = WRAP (find_sector (area > 0 ? left : right) - first);

  /* A wall that is seen edge on hides nothing. */
  if (fabs (area) < 1e-3 || count > SKEIN_HORIZON_SECTORS / 2)
    return;
  /* It covers its first and last sectors only in part. */
  for (guint sector = first + 1; sector < first + count; sector++)
    {
      float *depth_m = &horizon->depths_m[WRAP (sector)];
      double farthest_m = 0;

      if (*depth_m == 0)
        continue;
      for (guint side = 0; side < 2; side++)
        {
          SkeinVec2 ray = get_ray (sector + side);

          farthest_m = skein_max (farthest_m, fabs (area / skein_vec2_cross (ray, along))
                                                  * skein_vec2_length (ray));
        }
      *depth_m = (float)skein_min (*depth_m, farthest_m);
    }
}

gboolean
skein_horizon_may_see (const SkeinHorizon *horizon, SkeinVec2 point)
{
  SkeinVec2 line = skein_vec2_sub (point, horizon->eye);
  double depth_m = horizon->depths_m[find_sector (line)];

  return skein_vec2_dot (line, line) <= depth_m * depth_m;
}

gboolean
skein_horizon_may_see_box (const SkeinHorizon *horizon, SkeinBox box)
{
  SkeinVec2 low = skein_vec2_sub (box.low, horizon->eye),
            high = skein_vec2_sub (box.high, horizon->eye);
  SkeinVec2 corners[] = { low, { high.x, low.y }, high, { low.x, high.y } };
  SkeinVec2 nearest = { skein_clamp (0, low.x, high.x), skein_clamp (0, low.y, high.y) };
  SkeinVec2 right = low, left = low;
  float distance_m = (float)(0.999 * skein_vec2_length (nearest));
  guint first, count;

  if (distance_m < 1)
    return TRUE;
  for (guint k = 1; k < G_N_ELEMENTS (corners); k++)
    {
      if (skein_vec2_cross (right, corners[k]) < 0)
        right = corners[k];
      if (skein_vec2_cross (left, corners[k]) > 0)
        left = corners[k];
    }
  first = find_sector (right);
  count = WRAP (find_sector (left) - first);
  for (guint k = 0; k <= count; k++)
    if (horizon->depths_m[WRAP (first + k)] >= distance_m)
      return TRUE;
  return FALSE;
}
