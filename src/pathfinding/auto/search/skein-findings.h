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
  double too_dear_wh;       /* the least that one took which was beyond its battery */
  gboolean met_wind;        /* one was beyond its limits of wind or airspeed */
  SkeinTrack too_bendy;     /* the first that had more slight bends than a mission can state */
  gboolean
      lacks_room_for_wings; /* no course was found for a VTOL's turns, climbs and transitions */
} SkeinFindings;

void skein_findings_init (SkeinFindings *findings, double max_cost_s);

static inline gboolean
skein_findings_has_route (const SkeinFindings *findings)
{
  return findings->best.n_points > 0;
}

/* Forgets the flights that were beyond its endurance, battery or wind. */
void skein_findings_forget_limits (SkeinFindings *findings);

/* Notes a conflict that takes @delay_s to wait out. */
void skein_findings_note (SkeinFindings *findings, const SkeinEncounter *encounter, double delay_s);

/* Whether a @track, which may be a part of a flight, keeps within the limits of wind and airspeed.
 */
gboolean skein_findings_admit_wind (SkeinFindings *findings,
                                    const SkeinScratch *scratch,
                                    const SkeinTrack *track);

/* Whether @flight keeps within those, its endurance and its battery; if not, that is noted. Its
 * last stop is done at @served_s. @energy_wh is nullable. */
gboolean skein_findings_admit (SkeinFindings *findings,
                               const SkeinScratch *scratch,
                               const SkeinTrack *flight,
                               double served_s,
                               double *energy_wh);

/* Keeps a copy of @flight if it is admitted, and cheaper than the best. Returns whether it was. */
gboolean skein_findings_offer (SkeinFindings *findings,
                               SkeinScratch *scratch,
                               const SkeinTrack *flight,
                               double served_s);
