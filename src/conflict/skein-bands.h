/* Cuts a long schedule into bands of time, whose conflicts can be looked for apart. */

#pragma once

#include "conflict/skein-separation.h"

/* Places in the order of take-off. Each track from @first up to @last can meet only those of the
 * later ones that come before @end. */
typedef struct
{
  guint first, last, end;
  SkeinSpan during;
} SkeinBand;

/* Returns the bands, and in @order the indices of the tracks that have points, by take-off. Tracks
 * can meet if one begins within @stays_s of the other's end. */
GArray *skein_bands_cut (const SkeinTrack *tracks, guint n_tracks, double stays_s, guint **order);
