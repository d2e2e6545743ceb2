/* The one test of aircraft against aircraft: exact, in continuous time. */

#pragma once

#include "geo/skein-vec.h"

/* A path through space and time, flown steadily between its points. */
typedef struct
{
  SkeinPoint *points; /* times increase */
  guint n_points;
} SkeinTrack;

typedef struct
{
  double distance_m, time_s; /* the closest point of approach */
  SkeinSpan during;          /* while they are too near */
} SkeinApproach;

/* Whether the moves from @a0 to @a1 and from @b0 to @b1 come nearer than @separation_m while
 * both are under way. Moves that share only an instant do not. @approach is nullable. */
gboolean skein_moves_conflict (const SkeinPoint *a0,
                               const SkeinPoint *a1,
                               const SkeinPoint *b0,
                               const SkeinPoint *b1,
                               double separation_m,
                               SkeinApproach *approach);

/* The same for two tracks, each of which stays on its last point for a while. It reports the
 * first pair of moves that conflict. */
gboolean skein_tracks_conflict (const SkeinTrack *a,
                                double a_stays_s,
                                const SkeinTrack *b,
                                double b_stays_s,
                                double separation_m,
                                SkeinApproach *approach);

/* The move that starts at point @k. The last point's is its stay there, of @stays_s. */
static inline void
skein_track_get_move (const SkeinTrack *track,
                      guint k,
                      double stays_s,
                      SkeinPoint *from,
                      SkeinPoint *to)
{
  *from = track->points[k];
  *to = k + 1 < track->n_points ? track->points[k + 1]
                                : (SkeinPoint){ from->x, from->y, from->z, from->t + stays_s };
}

/* The place at @time_s, held at the ends. */
SkeinPoint skein_track_at (const SkeinTrack *track, double time_s);
double skein_track_get_length_m (const SkeinTrack *track);
SkeinTrack skein_track_copy (const SkeinTrack *track);
void skein_track_clear (SkeinTrack *track);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinTrack, skein_track_clear)
