/* When a few edges in a row, all on one straight line, would meet another aircraft as seen from
 * above. It gives what skein_moves_find_delays() would for each, at a fraction of the cost. */

#pragma once

#include "conflict/skein-index.h"

#define SKEIN_STRETCH_EDGES 5

typedef struct
{
  SkeinPoint from;   /* where and when the first edge begins */
  SkeinVec2 heading; /* a unit vector */
  double edge_m, edge_s;
  guint n_edges;
} SkeinStretch;

/* How one edge meets the aircraft. Both spans run backwards if it never does. */
typedef struct
{
  SkeinSpan delays_s; /* of the stretch, early ones negative */
  SkeinSpan flown_s;  /* of the other's move, at those meetings; roughly */
} SkeinMeeting;

/* Fills in one of @meetings for each edge. */
void skein_stretch_find_meetings (const SkeinStretch *stretch,
                                  const SkeinMove *other,
                                  double separation_m,
                                  SkeinMeeting *meetings);
