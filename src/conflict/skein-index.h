/* The space-time index: which aircraft are near a move, while it is flown.
 * Any number of threads may ask at once, while none adds or removes. */

#pragma once

#include "base/skein-parallel.h"
#include "conflict/skein-separation.h"

typedef struct _SkeinIndex SkeinIndex;

/* One steady move of an aircraft. An owner's moves lie one after another in memory. */
typedef struct
{
  SkeinPoint from, to;
  SkeinBuffer buffer;
  guint owner;

} SkeinMove;

/* Returns TRUE to stop the search. @move is valid until the index changes. */
typedef gboolean (*SkeinMoveFunc) (const SkeinMove *move,
                                   const SkeinApproach *approach,
                                   gpointer data);

/* @spacing_m is the usual distance between neighbouring aircraft. It affects only speed. */
SkeinIndex *skein_index_new (double spacing_m);
/* The same, but quicker with about @n_owners. */
SkeinIndex *skein_index_sized_new (double spacing_m, guint n_owners);
void skein_index_free (SkeinIndex *index);

/* Enters @track in place of any that @owner had. Owners are small numbers, such as the indices
 * of an array. The aircraft stays on its last point for @stays_s. */
void skein_index_add (SkeinIndex *index,
                      guint owner,
                      const SkeinTrack *track,
                      SkeinBuffer buffer,
                      double stays_s);
/* The same for a track that ends in the air. Its moves are reported as @other_owner's, but stay
 * when that one is removed. */
void skein_index_add_for (SkeinIndex *index,
                          guint owner,
                          guint other_owner,
                          const SkeinTrack *track,
                          SkeinBuffer buffer);
void skein_index_remove (SkeinIndex *index, guint owner);

/* Adding in two steps, for many tracks at once. Between them the index may only be staged to,
 * once for each owner. @team is nullable. */
void skein_index_stage (SkeinIndex *index,
                        guint owner,
                        const SkeinTrack *track,
                        SkeinBuffer buffer,
                        double stays_s);
void skein_index_commit (SkeinIndex *index, SkeinTeam *team);

/* Calls @func for the moves that conflict with an aircraft of that @buffer going from @from to @to,
 * early ones first but in no exact order, and some more than once. With no @func it stops at
 * the first. Returns whether it stopped. */
gboolean skein_index_find (const SkeinIndex *index,
                           const SkeinPoint *from,
                           const SkeinPoint *to,
                           SkeinBuffer buffer,
                           SkeinMoveFunc func,
                           gpointer data);

/* Calls @func for each move that conflicts, and for a few more that come
 * close. It leaves the exact test to @func, and so gives it no approach. */
gboolean skein_index_find_near (const SkeinIndex *index,
                                const SkeinPoint *from,
                                const SkeinPoint *to,
                                SkeinBuffer buffer,
                                SkeinMoveFunc func,
                                gpointer data);

/* The same as skein_index_find(), along a whole track. */
gboolean skein_index_find_along (const SkeinIndex *index,
                                 const SkeinTrack *track,
                                 SkeinBuffer buffer,
                                 double stays_s,
                                 SkeinMoveFunc func,
                                 gpointer data);

/* The same along an owner's own track, for the owners that lie after it in memory: in an index
 * where each was entered once, those entered later. So each pair is met from one side only. */
void skein_index_find_later (const SkeinIndex *index,
                             guint owner,
                             SkeinBuffer buffer,
                             SkeinMoveFunc func,
                             gpointer data);

/* A time by which every move that was ever entered is over. */
double skein_index_get_end_s (const SkeinIndex *index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinIndex, skein_index_free)
