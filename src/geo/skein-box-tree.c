/* A bounding volume hierarchy, built from the top down, with up to four items under a branch. */

#include "geo/skein-box-tree.h"

#define NO_ITEM G_MAXUINT

/* Nodes lie in depth-first order, so a search is one loop with no stack. */
typedef struct
{
  SkeinVec2 centre, half;
  guint item;  /* NO_ITEM in a branch */
  guint after; /* the first node that is not below this one */
} Node;

struct _SkeinBoxTree
{
  Node *nodes;
  guint n_nodes;
};

static Node
node_around (SkeinBox box, guint item)
{
  return (Node){ .centre = skein_vec2_lerp (box.low, box.high, 0.5),
                 .half = { (box.high.x - box.low.x) / 2, (box.high.y - box.low.y) / 2 },
                 .item = item };
}

/* Parts @leaves at the middle of their centres' longer side. Returns the size of the first part. */
static guint
split (Node *leaves, guint count)
{
  SkeinBox centres = SKEIN_BOX_EMPTY;
  SkeinVec2 middle;
  gboolean by_x;
  guint first = 0;

  for (guint k = 0; k < count; k++)
    centres = skein_box_add (centres, leaves[k].centre);
  middle = skein_vec2_lerp (centres.low, centres.high, 0.5);
  by_x = centres.high.x - centres.low.x > centres.high.y - centres.low.y;

  for (guint k = 0; k < count; k++)
    {
      Node leaf = leaves[k];

      if (by_x ? leaf.centre.x < middle.x : leaf.centre.y < middle.y)
        {
          leaves[k] = leaves[first];
          leaves[first++] = leaf;
        }
    }
  /* A lopsided part would make the tree deep. */
  return CLAMP (first, count / 8 + 1, count - count / 8 - 1);
}

static void
build (SkeinBoxTree *tree, Node *leaves, guint count)
{
  SkeinBox box = SKEIN_BOX_EMPTY;
  guint branch = tree->n_nodes++;

  for (guint k = 0; k < count; k++)
    {
      box = skein_box_add (box, skein_vec2_step (leaves[k].centre, leaves[k].half, -1));
      box = skein_box_add (box, skein_vec2_step (leaves[k].centre, leaves[k].half, 1));
    }
  tree->nodes[branch] = node_around (box, NO_ITEM);

  if (count > 4)
    {
      guint first = split (leaves, count);

      build (tree, leaves, first);
      build (tree, leaves + first, count - first);
    }
  else
    {
      for (guint k = 0; k < count; k++)
        {
          leaves[k].after = tree->n_nodes + 1;
          tree->nodes[tree->n_nodes++] = leaves[k];
        }
    }
  tree->nodes[branch].after = tree->n_nodes;
}

SkeinBoxTree *
skein_box_tree_new (const SkeinBox *boxes, guint n_boxes)
{
  SkeinBoxTree *tree = g_new0 (SkeinBoxTree, 1);
  g_autofree Node *leaves = g_new (Node, n_boxes);

  for (guint k = 0; k < n_boxes; k++)
    leaves[k] = node_around (boxes[k], k);
  tree->nodes = g_new (Node, (gsize)3 * n_boxes);
  if (n_boxes > 0)
    build (tree, leaves, n_boxes);
  tree->nodes = g_renew (Node, tree->nodes, tree->n_nodes);
  return tree;
}

void
skein_box_tree_free (SkeinBoxTree *tree)
{
  g_free (tree->nodes);
  g_free (tree);
}

gboolean
skein_box_tree_along (const SkeinBoxTree *tree,
                      SkeinVec2 a,
                      SkeinVec2 b,
                      double reach_m,
                      SkeinBoxFunc func,
                      gpointer data)
{
  SkeinVec2 middle = skein_vec2_lerp (a, b, 0.5), along = skein_vec2_sub (b, middle);
  SkeinVec2 half = { fabs (along.x), fabs (along.y) };
  double reach = reach_m + 1e-6, sideways = reach * skein_vec2_length (along);

  for (guint k = 0; k < tree->n_nodes;)
    {
      const Node *node = &tree->nodes[k];
      SkeinVec2 offset = skein_vec2_sub (node->centre, middle);
      /* The three axes that can separate a box from a segment. */
      gboolean apart = (fabs (offset.x) > node->half.x + half.x + reach)
                       | (fabs (offset.y) > node->half.y + half.y + reach)
                       | (fabs (skein_vec2_cross (along, offset))
                          > half.x * node->half.y + half.y * node->half.x + sideways);

      if (!apart && node->item != NO_ITEM && func (node->item, data))
        return TRUE;
      k = apart ? node->after : k + 1;
    }
  return FALSE;
}

typedef struct
{
  const Node *nodes;
  SkeinVec2 point;
  SkeinBoxFilter filter;
  SkeinBoxFunc func;
  gpointer data;
} Outwards;

static double
find_gap_m (const Node *node, SkeinVec2 point)
{
  return skein_max (fabs (node->centre.x - point.x) - node->half.x,
                    fabs (node->centre.y - point.y) - node->half.y);
}

static void
visit_outwards (const Outwards *walk, guint number)
{
  const Node *node = &walk->nodes[number];
  SkeinBox box = { skein_vec2_step (node->centre, node->half, -1),
                   skein_vec2_step (node->centre, node->half, 1) };
  guint first = number + 1, second;

  if (!walk->filter (box, walk->data))
    return;
  if (node->item != NO_ITEM)
    {
      walk->func (node->item, walk->data);
      return;
    }
  if (walk->nodes[first].item != NO_ITEM)
    {
      for (guint leaf = first; leaf < node->after; leaf++)
        visit_outwards (walk, leaf);
      return;
    }

  second = walk->nodes[first].after;
  if (find_gap_m (&walk->nodes[second], walk->point)
      < find_gap_m (&walk->nodes[first], walk->point))
    {
      first = second;
      second = number + 1;
    }
  visit_outwards (walk, first);
  visit_outwards (walk, second);
}

void
skein_box_tree_outwards (const SkeinBoxTree *tree,
                         SkeinVec2 point,
                         SkeinBoxFilter filter,
                         SkeinBoxFunc func,
                         gpointer data)
{
  if (tree->n_nodes > 0)
    visit_outwards (&(Outwards){ tree->nodes, point, filter, func, data }, 0);
}
