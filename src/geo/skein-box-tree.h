/* A static tree of boxes that finds the items near a segment. */

#pragma once

#include "geo/skein-vec.h"

typedef struct _SkeinBoxTree SkeinBoxTree;

/* Returns TRUE to stop the search. */
typedef gboolean (*SkeinBoxFunc) (guint item, gpointer data);

SkeinBoxTree *skein_box_tree_new (const SkeinBox *boxes, guint n_boxes);
void skein_box_tree_free (SkeinBoxTree *tree);

/* Calls @func for each box within @reach_m of the segment, and perhaps a few more.
 * Returns whether @func stopped it. */
gboolean skein_box_tree_along (const SkeinBoxTree *tree,
                               SkeinVec2 a,
                               SkeinVec2 b,
                               double reach_m,
                               SkeinBoxFunc func,
                               gpointer data);

/* Returns whether anything in @box can be of interest. */
typedef gboolean (*SkeinBoxFilter) (SkeinBox box, gpointer data);

/* Calls @func for the items whose boxes pass @filter, roughly the nearest to @point first. Its
 * result is not used. */
void skein_box_tree_outwards (const SkeinBoxTree *tree,
                              SkeinVec2 point,
                              SkeinBoxFilter filter,
                              SkeinBoxFunc func,
                              gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinBoxTree, skein_box_tree_free)
