/* What the parts of the search share. */

#pragma once

#include "base/skein-heap.h"
#include "pathfinding/auto/skein-search.h"
#include "pathfinding/auto/skein-sketch.h"

/* Zones are tested with a little less than the roadmap's margin, which its paths then pass. */
#define SKEIN_ZONE_MARGIN_M (0.75 * SKEIN_MARGIN_M)

/* What first stands in a sketch's way: an aircraft or a zone. */
typedef struct
{
  guint move;     /* of the trace */
  double time_s;  /* when the trouble begins */
  SkeinMark mark; /* and where */
  const SkeinItem *culprit;

  const SkeinMove *other; /* NULL for a zone */
  SkeinApproach approach;

  const SkeinVolume *volume; /* NULL for an aircraft */
  SkeinSpan window;
} SkeinHindrance;

/* A place's pads, the handiest first. */
typedef struct
{
  SkeinVec2 *pads;
  const SkeinCourse **courses; /* from each towards the rest of the flight; NULL until needed */
  guint count;
} SkeinPads;

struct _SkeinSearch
{
  const SkeinRun *run;
  const SkeinWorld *world;
  SkeinAtlas *atlas;
  SkeinSurveyor surveyor;
  SkeinTrace trace; /* of the sketch in hand */
  SkeinTrace trial;
  SkeinHeap queue;
  GArray *nodes, *roots, *meetings, *spans;
  guint64 n_steps;
  double usual_radius_m; /* that the surveyor has the shared roadmap for */

  const SkeinTask *task;
  const SkeinSky *sky;
  SkeinEffort effort;
  SkeinPads starts, goals;
  const SkeinCourse *way_home; /* from the service to the handiest goal */
  double earliest_delay_s;
  gboolean dodged;
  gboolean heeds_claims;
  double unproven_s; /* of the sketch in hand, after its hindrance */

  /* For the reason, should it fail. */
  double ideal_s;
  double too_long_s; /* the shortest flight that was beyond the endurance */
  SkeinHindrance farthest;
  double farthest_left_s; /* from there to the landing */
  gboolean met_aircraft, was_held_up;
};

/* skein-search.c. Each queues a sketch if it can be flown; @penalty_s only orders it. */
void skein_search_offer (SkeinSearch *search, SkeinSketch *sketch, double penalty_s);
void skein_search_offer_root (SkeinSearch *search, guint start_rank, double delay_s);
void skein_search_offer_hold (SkeinSearch *search,
                              const SkeinSketch *sketch,
                              guint leg,
                              double at_m,
                              double seconds);
void
skein_search_offer_gate (SkeinSearch *search, const SkeinSketch *sketch, guint leg, SkeinGate gate);
/* The leg starts afresh on @course, which is nullable. */
void skein_search_offer_course (SkeinSearch *search,
                                const SkeinSketch *sketch,
                                guint leg,
                                const SkeinCourse *course);

/* skein-hindrance.c. Tests the search's trace. */
gboolean skein_hindrance_find (SkeinSearch *search, SkeinHindrance *hindrance);

/* skein-pads.c. Ranking fails if the walls leave no way between the task's places. */
gboolean skein_pads_rank (SkeinSearch *search);
gboolean skein_pads_lay_root (SkeinSearch *search, guint start_rank, SkeinSketch *sketch);
void skein_pads_offer_others (SkeinSearch *search,
                              const SkeinSketch *sketch,
                              const SkeinHindrance *hindrance);

/* skein-remedy-aircraft.c and skein-remedy-zone.c */
void skein_remedy_aircraft (SkeinSearch *search,
                            const SkeinSketch *sketch,
                            const SkeinHindrance *hindrance);
void
skein_remedy_zone (SkeinSearch *search, const SkeinSketch *sketch, const SkeinHindrance *hindrance);

/* skein-refusal.c. Why the search failed. */
char *skein_refusal_describe (SkeinSearch *search);
