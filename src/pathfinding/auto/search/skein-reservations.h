/* Everything that comes and goes, as one task meets it: the other aircraft and the timed zones. */

#pragma once

#include "pathfinding/auto/geometry/skein-scratch.h"

/* The aircraft to keep clear of. Each index is nullable. */
typedef struct
{
  const SkeinIndex *fixed; /* owners are the world's */
  /* An owner k is the route of tasks[k], and n_tasks + k its lead. */
  const SkeinIndex *fleet;
  const SkeinIndex *trial; /* owners index @members, which index @tasks */
  const guint *members;
  /* Where drones that are yet to be planned expect to hover, take off and land. Others keep out of
   * these in cruise if that comes cheap. */
  const SkeinIndex *claims;
  const SkeinTask *tasks;
  guint n_tasks;
  SkeinMoveFunc ignores; /* routes in @fleet that do not count; nullable */
  gpointer ignores_data;
} SkeinReservationTable;

typedef struct
{
  SkeinScratch *scratch;
  const SkeinReservationTable *table;
  SkeinBuffer buffer; /* the task's, with the planner's margin */
  SkeinBuffer room;   /* what each of two typed drones keeps besides, for its intent */
  double end_s;       /* nothing changes after this */
  /* It starts so near to another that its first move cannot keep the margin. */
  gboolean starts_tight;
} SkeinReservations;

/* A conflict of one move, with an aircraft or with a zone. */
typedef struct
{
  SkeinPoint from, to;
  SkeinSpan during;
  const SkeinItem *culprit;

  const SkeinMove *other; /* NULL for a zone */
  SkeinBuffer separation;

  const SkeinVolume *volume; /* NULL for an aircraft */
  SkeinSpan window;
  double enters_s; /* when the move comes near the zone, active or not */
} SkeinEncounter;

/* Returns TRUE to stop. */
typedef gboolean (*SkeinEncounterFunc) (const SkeinEncounter *encounter, gpointer data);

void skein_reservations_init (SkeinReservations *reservations,
                              SkeinScratch *scratch,
                              const SkeinReservationTable *table);
/* A copy that keeps no margin, for showing that even then there is no way. */
SkeinReservations skein_reservations_bare (const SkeinReservations *reservations);

/* Calls @func for each conflict of the move, some more than once. A move straight up or down is
 * also tested against the permanent zones, which a course takes care of for the others. Returns
 * whether @func stopped it. */
gboolean skein_reservations_find (const SkeinReservations *reservations,
                                  SkeinPoint from,
                                  SkeinPoint to,
                                  SkeinEncounterFunc func,
                                  gpointer data);

/* Calls @func for the aircraft that come within @spare_m more than their separation, as seen from
 * above, and for a few more. It has no @during. */
void skein_reservations_find_near (const SkeinReservations *reservations,
                                   SkeinPoint from,
                                   SkeinPoint to,
                                   double spare_m,
                                   SkeinEncounterFunc func,
                                   gpointer data);
/* Calls @func for each claim that the move passes through. */
void skein_reservations_find_claims (const SkeinReservations *reservations,
                                     SkeinPoint from,
                                     SkeinPoint to,
                                     SkeinEncounterFunc func,
                                     gpointer data);

/* How much later the move must be for this conflict to be gone; INFINITY if it never is. */
double skein_encounter_find_delay_s (const SkeinEncounter *encounter);

/* 0 if @track is clear when flown @shift_s later, with a stay of @stays_s at its end. Otherwise a
 * further delay that it needs at least, and in @worst, which is nullable, the reason. */
double skein_reservations_find_delay_s (const SkeinReservations *reservations,
                                        const SkeinTrack *track,
                                        double shift_s,
                                        double stays_s,
                                        SkeinEncounter *worst);

/* The first time from @point's on at which an aircraft cannot be there; INFINITY if there is none
 * until @limit_s. */
double skein_reservations_find_unsafe_s (const SkeinReservations *reservations,
                                         SkeinPoint point,
                                         double limit_s);
