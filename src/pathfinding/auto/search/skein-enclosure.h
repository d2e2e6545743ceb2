/* Shows that zones shut one end of a leg off from the other, or else finds a gap between them.
 *
 * It is hierarchical cell decomposition (Zhu and Latombe, "New heuristic algorithms for efficient
 * hierarchical path planning", 1991) in a quadtree, with a list of free heights for each square. */

#pragma once

#include "pathfinding/auto/search/skein-deadlines.h"

typedef enum
{
  SKEIN_ENCLOSURE_UNKNOWN, /* it ran out of effort */
  SKEIN_ENCLOSURE_OPEN,
  SKEIN_ENCLOSURE_SHUT, /* no route that has a metre to spare can pass */
} SkeinEnclosureVerdict;

typedef struct
{
  SkeinEnclosureVerdict verdict;
  /* If it is shut, the zones and traffic that shut it, the nearest to the straight line first. */
  GPtrArray *culprits;
  gboolean is_too_far; /* it would be open, but for the time that the way round takes */
  GArray *way;         /* if it is open, of SkeinVec2: places along the way through */
} SkeinEnclosure;

void skein_enclosure_find (SkeinEnclosure *enclosure,
                           SkeinScratch *scratch,
                           guint leg,
                           SkeinLegTimes times,
                           guint max_steps);
void skein_enclosure_clear (SkeinEnclosure *enclosure);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinEnclosure, skein_enclosure_clear)
