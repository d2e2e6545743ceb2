/* A stretch of a flight, and the prism that holds its buffer. For skein-intent.c.
 *
 * Seen from above, the buffer sweeps a capsule around the chord from the piece's start to its end.
 * The outline is the rectangle around that capsule, with a corner trimmed off wherever it would
 * reach into a neighbour:
 *
 *     +---------------------.
 *     |  .---------------.   \    neighbour
 *     | (  from ----- to  )   |
 *     |  `---------------'    |
 *     +-----------------------+
 */

#pragma once

#include "geo/skein-vec.h"
#include "model/skein-buffer.h"

#define SKEIN_PIECE_PLAIN_VERTICES 4

/* A flight in the plane, with heights above the ellipsoid. */
typedef struct
{
  GArray *points; /* of SkeinPoint, by increasing time */
  SkeinBuffer buffer;
} SkeinIntentPath;

typedef struct
{
  SkeinPoint from, to;
  guint first_inner, n_inner; /* the path's points that lie between the two */
  double stray_m;             /* how far those are from the chord, at most */
  guint farthest;             /* the one that is so far */
  double reach_m;             /* the capsule's radius */
  SkeinSpan heights_m, time_s;
  SkeinBox box;  /* around the outline, and the gap that it keeps */
  GArray *trims; /* of double: the outward direction of each extra side, in radians; nullable */
} SkeinIntentPiece;

/* The whole of a path of two points or more. */
SkeinIntentPiece skein_intent_piece_init (const SkeinIntentPath *path);
void skein_intent_piece_clear (gpointer piece);
/* Cuts a piece that has no trims. @piece becomes the first part, and the second is returned. */
SkeinIntentPiece skein_intent_piece_split (SkeinIntentPiece *piece, const SkeinIntentPath *path);

/* Whether it claims so much more than its buffer needs that it should be cut in any case. */
gboolean skein_intent_piece_is_coarse (const SkeinIntentPiece *piece, const SkeinIntentPath *path);
/* Whether all of @piece is over before @other starts. */
gboolean skein_intent_piece_precedes (const SkeinIntentPiece *piece, const SkeinIntentPiece *other);

/* For two pieces that are there at the same time: whether no trimming could part them. */
gboolean skein_intent_pieces_meet (const SkeinIntentPiece *a, const SkeinIntentPiece *b);
/* Parts the outlines of two such pieces that do not meet. Each may gain a vertex. */
void skein_intent_pieces_trim (SkeinIntentPiece *a, SkeinIntentPiece *b);

guint skein_intent_piece_count_vertices (const SkeinIntentPiece *piece);
/* Returns a new array of SkeinVec2, anticlockwise. */
GArray *skein_intent_piece_dup_outline (const SkeinIntentPiece *piece);
