#include "conflict/skein-separation.h"

#define INSTANT_S 1e-6

gboolean
skein_moves_conflict (const SkeinPoint *a0,
                      const SkeinPoint *a1,
                      const SkeinPoint *b0,
                      const SkeinPoint *b1,
                      double separation_m,
                      SkeinApproach *approach)
{
  double begin_s = skein_max (a0->t, b0->t), lasts_s = skein_min (a1->t, b1->t) - begin_s;
  double per_a, per_b, into_a, into_b, squared, along, speed, nearest_s;
  double va[3], vb[3], offset[3], drift[3];
  SkeinSpan during = { 0, lasts_s };

  if (lasts_s <= INSTANT_S)
    return FALSE;

  per_a = 1 / (a1->t - a0->t);
  per_b = 1 / (b1->t - b0->t);
  into_a = begin_s - a0->t;
  into_b = begin_s - b0->t;
  va[0] = (a1->x - a0->x) * per_a;
  va[1] = (a1->y - a0->y) * per_a;
  va[2] = (a1->z - a0->z) * per_a;
  vb[0] = (b1->x - b0->x) * per_b;
  vb[1] = (b1->y - b0->y) * per_b;
  vb[2] = (b1->z - b0->z) * per_b;
  offset[0] = a0->x - b0->x;
  offset[1] = a0->y - b0->y;
  offset[2] = a0->z - b0->z;
  squared = along = speed = 0;
  for (int k = 0; k < 3; k++)
    {
      offset[k] += va[k] * into_a - vb[k] * into_b;
      drift[k] = va[k] - vb[k];
      squared += offset[k] * offset[k];
      along += offset[k] * drift[k];
      speed += drift[k] * drift[k];
    }

  if (!skein_span_keep_negative (&during, speed, along, squared - separation_m * separation_m))
    return FALSE;
  if (approach != NULL)
    {
      nearest_s = speed > 1e-18 ? skein_clamp (-along / speed, 0, lasts_s) : 0;
      *approach = (SkeinApproach){
        .distance_m = sqrt (skein_max (squared + nearest_s * (2 * along + nearest_s * speed), 0)),
        .time_s = begin_s + nearest_s,
        .during = { begin_s + during.from, begin_s + during.until },
      };
    }
  return TRUE;
}

gboolean
skein_tracks_conflict (const SkeinTrack *a,
                       double a_stays_s,
                       const SkeinTrack *b,
                       double b_stays_s,
                       double separation_m,
                       SkeinApproach *approach)
{
  guint i = 0, j = 0;

  while (i < a->n_points && j < b->n_points)
    {
      SkeinPoint a0, a1, b0, b1;

      skein_track_get_move (a, i, a_stays_s, &a0, &a1);
      skein_track_get_move (b, j, b_stays_s, &b0, &b1);
      if (skein_moves_conflict (&a0, &a1, &b0, &b1, separation_m, approach))
        return TRUE;
      if (a1.t < b1.t)
        i++;
      else
        j++;
    }
  return FALSE;
}

SkeinPoint
skein_track_at (const SkeinTrack *track, double time_s)
{
  const SkeinPoint *a = track->points, *b = a + track->n_points - 1;
  SkeinPoint place;

  while (b - a > 1)
    {
      const SkeinPoint *middle = a + (b - a) / 2;

      *(middle->t <= time_s ? &a : &b) = middle;
    }
  place = skein_point_at_time (*a, *b, skein_clamp (time_s, a->t, b->t));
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

void
skein_track_clear (SkeinTrack *track)
{
  g_clear_pointer (&track->points, g_free);
  track->n_points = 0;
}
