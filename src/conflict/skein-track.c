/* Looking up, measuring and copying tracks. */

#include "conflict/skein-track.h"

SkeinPoint
skein_track_at (const SkeinTrack *track, double time_s)
{
  const SkeinPoint *before = track->points, *after = before + track->n_points - 1;
  SkeinPoint place;

  g_return_val_if_fail (track->n_points > 0, (SkeinPoint){ 0 });

  while (after - before > 1)
    {
      const SkeinPoint *middle = before + (after - before) / 2;

      if (middle->t <= time_s)
        before = middle;
      else
        after = middle;
    }
  place = skein_point_at_time (*before, *after, skein_clamp (time_s, before->t, after->t));
  place.t = time_s;
  return place;
}

double
skein_track_get_length_m (const SkeinTrack *track)
{
  double length_m = 0;

  for (guint k = 1; k < track->n_points; k++)
    length_m += skein_point_distance (track->points[k - 1], track->points[k]);
  return length_m;
}

SkeinTrack
skein_track_copy (const SkeinTrack *track)
{
  return (SkeinTrack){ g_memdup2 (track->points, track->n_points * sizeof (SkeinPoint)),
                       track->n_points };
}

SkeinTrack
skein_track_copy_from (const SkeinTrack *track, double time_s)
{
  SkeinTrack rest = { g_new (SkeinPoint, track->n_points + 1), 1 };

  rest.points[0] = skein_track_at (track, time_s);
  for (guint k = 0; k < track->n_points; k++)
    if (track->points[k].t > time_s)
      rest.points[rest.n_points++] = track->points[k];
  return rest;
}

SkeinTrack
skein_track_join (const SkeinTrack *first, const SkeinTrack *second)
{
  SkeinTrack joined = { 0 };

  g_return_val_if_fail (second->n_points > 0, joined);

  joined.points = g_new (SkeinPoint, first->n_points + second->n_points);
  for (guint k = 0; k < first->n_points && first->points[k].t < second->points[0].t; k++)
    joined.points[joined.n_points++] = first->points[k];
  for (guint k = 0; k < second->n_points; k++)
    joined.points[joined.n_points++] = second->points[k];
  return joined;
}

void
skein_track_clear (SkeinTrack *track)
{
  g_clear_pointer (&track->points, g_free);
  track->n_points = 0;
}
