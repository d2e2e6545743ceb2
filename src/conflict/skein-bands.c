/* Sorts tracks by take-off, and ends a band where few of its flights reach into the next. */

#include "conflict/skein-bands.h"

/* The index of a band this large stays in the processor's cache. */
#define MIN_TRACKS 768

static int
compare_takeoffs (gconstpointer a, gconstpointer b, gpointer data)
{
  const SkeinSpan *spans = data;

  return skein_compare (spans[*(const guint *)a].from, spans[*(const guint *)b].from);
}

GArray *
skein_bands_cut (const SkeinTrack *tracks, guint n_tracks, double stays_s, guint **order)
{
  GArray *bands = g_array_new (FALSE, FALSE, sizeof (SkeinBand));
  g_autofree SkeinSpan *spans = g_new (SkeinSpan, n_tracks + 1);
  GArray *sorted = g_array_sized_new (FALSE, FALSE, sizeof (guint), n_tracks + 1);
  guint count;

  for (guint k = 0; k < n_tracks; k++)
    if (tracks[k].n_points > 0)
      {
        spans[k] = (SkeinSpan){ tracks[k].points[0].t,
                                tracks[k].points[tracks[k].n_points - 1].t + stays_s };
        g_array_append_val (sorted, k);
      }
  g_array_sort_with_data (sorted, compare_takeoffs, spans);
  count = sorted->len;
  *order = (guint *)g_array_free (sorted, FALSE);

  for (guint first = 0; first < count;)
    {
      SkeinBand band = { first, first, first, spans[(*order)[first]] };

      /* The tracks that it shares with the next band must be few beside its own. */
      while (band.last < count
             && (band.last - first < MIN_TRACKS || 4 * (band.end - band.last) > band.last - first))
        {
          band.during.until = skein_max (band.during.until, spans[(*order)[band.last++]].until);
          while (band.end < count && spans[(*order)[band.end]].from <= band.during.until)
            band.end++;
        }
      g_array_append_val (bands, band);
      first = band.last;
    }
  return bands;
}
