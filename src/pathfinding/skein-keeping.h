/* Which flights of an earlier plan stay exactly as they are. */

#pragma once

#include "pathfinding/skein-solver.h"

typedef struct
{
  const SkeinFlight **flights; /* for each operation, its earlier flight or NULL */
  gboolean *is_kept;           /* likewise */
  /* Likewise: whether the finished plan must be checked for it. NULL if it must for all. */
  gboolean *is_suspect;
  guint n_kept;
} SkeinKeeping;

/* Keeps the locked flights of the run's scenario, and if its options say so, all that are valid.
 * A locked flight is kept even in a conflict, which the plan then declares. It fails if one breaks
 * a rule of its own, since a plan has no way to declare that. */
gboolean skein_keeping_init (SkeinKeeping *keeping, const SkeinRun *run, GError **error);
void skein_keeping_clear (SkeinKeeping *keeping);

/* Enters in @index the kept flights that could matter to an aircraft in the air at any of the
 * merged @times. With NULL it enters all. */
void skein_keeping_index (const SkeinKeeping *keeping,
                          const SkeinRun *run,
                          const GArray *times,
                          SkeinIndex *index);
