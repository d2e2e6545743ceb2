/* The built-in geography, from Natural Earth. See data/base-map/README.md. */

#pragma once

#include "geo/skein-geodesy.h"
#include "geo/skein-vec.h"

typedef struct
{
  GArray *points; /* of SkeinVec2, in Mercator */
  SkeinBox box;
} SkeinOutline;

typedef struct
{
  SkeinLonLat position;
  int rank; /* 0 for the greatest cities */
  char *name, *country;
} SkeinTown;

typedef struct
{
  GArray *land, *borders; /* of SkeinOutline */
  GArray *towns;          /* of SkeinTown, by rank */
} SkeinGeography;

/* From any thread. The first call unpacks it. */
const SkeinGeography *skein_geography_get (void);
