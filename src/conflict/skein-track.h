/* A path through space and time in the planning plane, flown steadily between its points. */

#pragma once

#include "geo/skein-vec.h"

typedef struct
{
  SkeinPoint *points; /* times increase */
  guint n_points;
} SkeinTrack;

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

/* The track must have a point. */
static inline SkeinPoint
skein_track_get_end (const SkeinTrack *track)
{
  return track->points[track->n_points - 1];
}

/* Borrows an array of SkeinPoint, until that changes. */
static inline SkeinTrack
skein_track_view (const GArray *points)
{
  return (SkeinTrack){ (SkeinPoint *)points->data, points->len };
}

/* The place at @time_s, held at the ends. */
SkeinPoint skein_track_at (const SkeinTrack *track, double time_s);
double skein_track_get_length_m (const SkeinTrack *track);
SkeinTrack skein_track_copy (const SkeinTrack *track);
/* A new track: where @track is at @time_s, and its points after that. */
SkeinTrack skein_track_copy_from (const SkeinTrack *track, double time_s);
/* A new track: the points of @first that come before @second begins, and then @second. */
SkeinTrack skein_track_join (const SkeinTrack *first, const SkeinTrack *second);
void skein_track_clear (SkeinTrack *track);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinTrack, skein_track_clear)
