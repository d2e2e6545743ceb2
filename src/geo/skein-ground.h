/* The terrain as seen from the planning plane. */

#pragma once

#include "geo/skein-projection.h"
#include "geo/skein-terrain.h"

/* The most by which a profile differs from the ground between two of its samples. */
#define SKEIN_PROFILE_ERROR_M 0.04

typedef struct
{
  SkeinProjection projection;
  const SkeinTerrain *terrain; /* NULL: flat, at 0 m */
} SkeinGround;

typedef struct
{
  double share; /* of the way along the segment */
  double height_m;
} SkeinGroundSample;

double skein_ground_height_m (const SkeinGround *ground, SkeinVec2 point);

/* Bounds on the ground's height within @box. They close in as the box shrinks. */
SkeinSpan skein_ground_find_range (const SkeinGround *ground, SkeinBox box);

/* Replaces @samples, of SkeinGroundSample, with the ground from @a to @b, both included.
 * Every crease of the grid gets a sample, so no ridge slips between two. */
void skein_ground_profile (const SkeinGround *ground, SkeinVec2 a, SkeinVec2 b, GArray *samples);

/* The least and greatest height above ground from @a to @b, each with the profile's error.
 * @profile is room to work in, and may be NULL on flat ground. */
SkeinSpan
skein_ground_find_heights (const SkeinGround *ground, SkeinPoint a, SkeinPoint b, GArray *profile);
