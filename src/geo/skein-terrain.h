/* A grid of ground heights in longitude and latitude. */

#pragma once

#include "geo/skein-geodesy.h"

/* Shared between snapshots: fill a new one in, and never change it afterwards. */
typedef struct
{
  char *source;        /* nullable; where the heights came from */
  SkeinBounds bounds;  /* the outer samples lie on them */
  guint columns, rows; /* two or more each */
  double *heights_m;   /* row by row from the north-west corner */
  char *extra;         /* nullable; members of the file that Skein does not know, as JSON */
} SkeinTerrain;

/* All its heights are 0. */
SkeinTerrain *skein_terrain_new (SkeinBounds bounds, guint columns, guint rows);
SkeinTerrain *skein_terrain_ref (SkeinTerrain *terrain);
void skein_terrain_unref (SkeinTerrain *terrain);

/* The fractional column and row of @position; outside the bounds they lie off the grid. */
void skein_terrain_locate (const SkeinTerrain *terrain,
                           SkeinLonLat position,
                           double *column,
                           double *row);
/* Bilinear between samples, and the edge value outside. */
double skein_terrain_sample_m (const SkeinTerrain *terrain, double column, double row);
/* The same by position. No @terrain is flat ground at 0 m. */
double skein_terrain_height_m (const SkeinTerrain *terrain, SkeinLonLat position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinTerrain, skein_terrain_unref)
