/* The places between which the safe-interval search flies, and the heights at each.
 *
 * The search starts with a few, and asks for more wherever something is in its way. So its graph
 * holds only what matters to this flight, however large the city is. */

#pragma once

#include "pathfinding/auto/search/skein-reservations.h"

#define SKEIN_MAX_HEIGHTS 12

typedef struct
{
  SkeinCorner corner; /* its normals count only if @is_corner */
  gboolean is_corner;
  gboolean is_column; /* over a pad, a stop or the origin */
  gboolean reaches_under_floor;
  gboolean is_known; /* whether the rest has been worked out */
  double lowest_m;   /* over a raised pad, the height under which there is no use in going */
  double ground_m;
  guint n_heights; /* none if zones take up all of the band */
  double *altitudes_m;
} SkeinSearchPlace;

typedef struct
{
  SkeinScratch *scratch;
  GArray *all;       /* of SkeinSearchPlace */
  GHashTable *known; /* the zones, aircraft and squares of ground that have given places */
  GArray *corners;
} SkeinPlaces;

void skein_places_init (SkeinPlaces *places, SkeinScratch *scratch);
void skein_places_clear (SkeinPlaces *places);

/* Valid until a place is added. */
static inline SkeinSearchPlace *
skein_places_get (const SkeinPlaces *places, guint number)
{
  return &g_array_index (places->all, SkeinSearchPlace, number);
}

/* Returns its number. */
guint skein_places_add_column (SkeinPlaces *places, SkeinVec2 at, gboolean reaches_under_floor);
/* Adds @at, unless another that was added so lies in the same square of that size. */
void skein_places_add_point (SkeinPlaces *places, SkeinVec2 at, double square_m);
/* The corners of a zone, and of any walls that touch it. */
void skein_places_add_zone (SkeinPlaces *places, const SkeinVolume *volume);
/* A ring round the other aircraft, where the @encounter begins. */
void skein_places_add_aircraft (SkeinPlaces *places, const SkeinEncounter *encounter);
/* A ring of @radius_m round @centre, to dodge to. */
void skein_places_add_ring (SkeinPlaces *places, SkeinVec2 centre, double radius_m);
/* The straight ways out of a zone from @inside. */
void skein_places_add_exits (SkeinPlaces *places, const SkeinVolume *volume, SkeinVec2 inside);
/* The nearest places with a free height to the left and right of @blocked, seen along @heading. */
void skein_places_add_beside (SkeinPlaces *places, SkeinVec2 blocked, SkeinVec2 heading);

/* Works out the place's heights. If it has none, the zones there are added. */
void skein_places_find_heights (SkeinPlaces *places, guint number);
