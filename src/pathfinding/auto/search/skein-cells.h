/* The squares of the enclosure's quadtree, and the heights that are free in each. */

#pragma once

#include "pathfinding/auto/search/skein-deadlines.h"

/* The smallest squares are a metre from corner to corner. A route with a metre to spare passes
 * only through such squares as are wholly free. */
#define SKEIN_FINEST_CELL_M 0.7

typedef struct _SkeinCell SkeinCell;
typedef struct _SkeinLayer SkeinLayer;

/* Heights above the ground in one square that obstacles do not surely take up. */
struct _SkeinLayer
{
  SkeinCell *cell;
  SkeinSpan open_m;
  SkeinSpan sure_m; /* the largest part that is free all over the square; may be empty */

  /* For the search. */
  guint visit;
  double length_m;
  SkeinLayer *from;
};

struct _SkeinCell
{
  SkeinVec2 centre;
  double size_m;
  SkeinCell *children; /* four, or NULL */
  SkeinLayer *layers;
  guint n_layers;
  const SkeinItem *blockers[2]; /* some of what takes up heights all over it; nullable */
  gboolean is_too_far;
};

typedef struct
{
  SkeinScratch *scratch;
  SkeinLegTimes times;
  SkeinEnds from, to;
  SkeinCell root;
  guint n_steps;

  /* private */
  GArray *sure, *possible;
} SkeinCells;

void skein_cells_init (SkeinCells *cells,
                       SkeinScratch *scratch,
                       SkeinEnds from,
                       SkeinEnds to,
                       SkeinLegTimes times);
void skein_cells_clear (SkeinCells *cells);

/* Returns FALSE if it is split already, or as small as can be. */
gboolean skein_cells_split (SkeinCells *cells, SkeinCell *cell);
SkeinCell *skein_cells_find (SkeinCells *cells, SkeinVec2 point);
/* Replaces @neighbours with the undivided squares that share a side with @cell. */
void skein_cells_list_neighbours (SkeinCells *cells, const SkeinCell *cell, GPtrArray *neighbours);
