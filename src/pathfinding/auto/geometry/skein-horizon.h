/* How far one can see from a point in each direction, given the walls that have been entered.
 *
 * It is a coarse depth buffer that errs on the side of seeing. Its use is to skip whole districts
 * when looking for the corners that are in sight. */

#pragma once

#include "geo/skein-vec.h"

#define SKEIN_HORIZON_SECTORS 256

typedef struct
{
  SkeinVec2 eye;
  float depths_m[SKEIN_HORIZON_SECTORS];
} SkeinHorizon;

/* Starts with every direction shut, or with all open. */
void skein_horizon_init (SkeinHorizon *horizon, SkeinVec2 eye, gboolean is_open);
/* Opens the directions from @first anticlockwise to @last. */
void skein_horizon_open (SkeinHorizon *horizon, SkeinVec2 first, SkeinVec2 last);
/* Hides what lies behind the segment. */
void skein_horizon_add_wall (SkeinHorizon *horizon, SkeinVec2 a, SkeinVec2 b);

gboolean skein_horizon_may_see (const SkeinHorizon *horizon, SkeinVec2 point);
gboolean skein_horizon_may_see_box (const SkeinHorizon *horizon, SkeinBox box);
