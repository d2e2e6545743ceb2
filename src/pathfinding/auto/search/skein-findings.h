/* What the searches for one task have found, and have learnt on the way. */

#pragma once

#include "pathfinding/auto/search/skein-reservations.h"

typedef struct
{
  double max_cost_s; /* a route must cost less than this */
  SkeinTrack best;   /* the cheapest flight so far, in the scratch's arena; or empty */

  gboolean met_drone;
  /* It met something that stays put for long, which it might be quicker to go round. */
  gboolean met_obstacle;
  const SkeinItem *culprit; /* what last held it up; nullable */
  double too_long_s;        /* the shortest flight that was beyond its endurance or battery */
} SkeinFindings;

void skein_findings_init (SkeinFindings *findings, double max_cost_s);

static inline gboolean
skein_findings_has_route (const SkeinFindings *findings)
{
  return findings->best.n_points > 0;
}

/* Notes a conflict that takes @delay_s to wait out. */
void skein_findings_note (SkeinFindings *findings, const SkeinEncounter *encounter, double delay_s);

/* Keeps a copy of @flight if it is within the task's endurance and battery, and cheaper than the
 * best. Its last stop is done at @served_s. Returns whether it was kept. */
gboolean skein_findings_offer (SkeinFindings *findings,
                               SkeinScratch *scratch,
                               const SkeinTrack *flight,
                               double served_s);
