/* Distances from points and moves to an area. Each walks the tree of the area's edges, and treats
 * those that are near in closed form. */

#include "geo/skein-shape.h"

#include <stdlib.h>

/* Up to this many, insertion is the quickest sort. */
#define FEW_SPANS 24

/* What a walk along the tree of edges asks and has found so far. */
typedef struct
{
  const SkeinShape *shape;
  SkeinPoint a, b;
  double radius_m;
  int windings[2]; /* of the outline, and of the holes */
  GArray *spans;

} Query;

static void
add_ring (GArray *edges, const GArray *ring, guint number)
{
  const SkeinVec2 *points = (const SkeinVec2 *)ring->data;
  guint first = edges->len, count = ring->len;
  double area = 0;

  for (guint k = 0; k < count; k++)
    area += skein_vec2_cross (points[k], points[(k + 1) % count]);

  /* All rings run anticlockwise, so that the windings of overlapping holes cannot cancel. */
  for (guint k = 0; k < count; k++)
    {
      guint from = area >= 0 ? k : (count - k) % count,
            to = area >= 0 ? (k + 1) % count : count - k - 1;
      SkeinEdge edge = { points[from], points[to], number, edges->len + 1 };

      if (edge.a.x != edge.b.x || edge.a.y != edge.b.y || (k == count - 1 && edges->len == first))
        g_array_append_val (edges, edge);
    }
  if (edges->len > first)
    g_array_index (edges, SkeinEdge, edges->len - 1).next = first;
}

static void
index_edges (SkeinShape *shape)
{
  g_autofree SkeinBox *boxes = g_new (SkeinBox, shape->n_edges);

  shape->box = SKEIN_BOX_EMPTY;
  for (guint k = 0; k < shape->n_edges; k++)
    {
      boxes[k] = skein_box_around (shape->edges[k].a, shape->edges[k].b);
      shape->box = skein_box_add (shape->box, shape->edges[k].a);
    }
  shape->box = skein_box_grow (shape->box, shape->reach_m);
  shape->tree = skein_box_tree_new (boxes, shape->n_edges);
}

void
skein_shape_init_polygon (SkeinShape *shape, const GPtrArray *rings)
{
  GArray *edges = g_array_new (FALSE, FALSE, sizeof (SkeinEdge));

  for (guint k = 0; k < rings->len; k++)
    add_ring (edges, rings->pdata[k], k);
  *shape = (SkeinShape){ .n_edges = edges->len };
  shape->edges = (SkeinEdge *)g_array_free (edges, FALSE);
  index_edges (shape);
}

void
skein_shape_init_disc (SkeinShape *shape, SkeinVec2 centre, double radius_m)
{
  SkeinEdge edge = { centre, centre, 0, 0 };

  *shape =
      (SkeinShape){ .edges = g_memdup2 (&edge, sizeof edge), .n_edges = 1, .reach_m = radius_m };
  index_edges (shape);
}

void
skein_shape_clear (SkeinShape *shape)
{
  g_clear_pointer (&shape->edges, g_free);
  g_clear_pointer (&shape->tree, skein_box_tree_free);
}

static gboolean
count_winding (guint item, gpointer data)
{
  Query *query = data;
  const SkeinEdge *edge = &query->shape->edges[item];
  SkeinVec2 point = skein_point_xy (query->a);
  double side =
      skein_vec2_cross (skein_vec2_sub (edge->b, edge->a), skein_vec2_sub (point, edge->a));

  if (edge->a.y <= point.y && edge->b.y > point.y && side > 0)
    query->windings[edge->ring > 0]++;
  else if (edge->a.y > point.y && edge->b.y <= point.y && side < 0)
    query->windings[edge->ring > 0]--;
  return FALSE;
}

gboolean
skein_shape_contains (const SkeinShape *shape, SkeinVec2 point)
{
  Query query = { shape, .a = { point.x, point.y } };

  if (!skein_box_contains (shape->box, point))
    return FALSE;
  if (shape->reach_m > 0)
    return skein_vec2_distance (point, shape->edges[0].a) <= shape->reach_m;
  skein_box_tree_along (shape->tree, point, (SkeinVec2){ shape->box.high.x, point.y }, 0,
                        count_winding, &query);
  return query.windings[0] != 0 ? abs (query.windings[1]) != 1 : query.windings[1] != 0;
}

static gboolean
keep_nearest (guint item, gpointer data)
{
  Query *query = data;
  const SkeinEdge *edge = &query->shape->edges[item];
  SkeinVec2 point = skein_point_xy (query->a);

  query->radius_m = skein_min (
      query->radius_m,
      skein_vec2_distance (point, skein_vec2_nearest_on_segment (point, edge->a, edge->b)));
  return FALSE;
}

double
skein_shape_distance_m (const SkeinShape *shape, SkeinVec2 point, double limit_m)
{
  Query query = { shape, .a = { point.x, point.y }, .radius_m = INFINITY };

  if (skein_shape_contains (shape, point))
    return 0;
  skein_box_tree_along (shape->tree, point, point, skein_min (limit_m + shape->reach_m, 1e9),
                        keep_nearest, &query);
  return skein_min (query.radius_m - shape->reach_m, limit_m);
}

double
skein_shape_signed_distance_m (const SkeinShape *shape, SkeinVec2 point, double limit_m)
{
  Query query = { shape, .a = { point.x, point.y }, .radius_m = limit_m };

  if (shape->reach_m > 0)
    return skein_clamp (skein_vec2_distance (point, shape->edges[0].a) - shape->reach_m, -limit_m,
                        limit_m);
  skein_box_tree_along (shape->tree, point, point, skein_min (limit_m, 1e9), keep_nearest, &query);
  return skein_shape_contains (shape, point) ? -query.radius_m : query.radius_m;
}

static gboolean
is_within (SkeinVec2 p, SkeinVec2 a, SkeinVec2 b, double radius_m)
{
  SkeinVec2 gap = skein_vec2_sub (p, skein_vec2_nearest_on_segment (p, a, b));

  return skein_vec2_dot (gap, gap) < radius_m * radius_m;
}

gboolean
skein_segments_are_near (SkeinVec2 a, SkeinVec2 b, SkeinVec2 c, SkeinVec2 d, double radius_m)
{
  SkeinVec2 first = skein_vec2_sub (b, a), second = skein_vec2_sub (d, c);
  double c_side = skein_vec2_cross (first, skein_vec2_sub (c, a));
  double d_side = skein_vec2_cross (first, skein_vec2_sub (d, a));
  double a_side = skein_vec2_cross (second, skein_vec2_sub (a, c));
  double b_side = skein_vec2_cross (second, skein_vec2_sub (b, c));

  if (c_side * d_side < 0 && a_side * b_side < 0)
    return TRUE;
  return is_within (c, a, b, radius_m) || is_within (d, a, b, radius_m)
         || is_within (a, c, d, radius_m) || is_within (b, c, d, radius_m);
}

static gboolean
edge_blocks (guint item, gpointer data)
{
  const Query *query = data;
  const SkeinEdge *edge = &query->shape->edges[item];

  return skein_segments_are_near (skein_point_xy (query->a), skein_point_xy (query->b), edge->a,
                                  edge->b, query->radius_m);
}

gboolean
skein_shape_edges_block (const SkeinShape *shape, SkeinVec2 a, SkeinVec2 b, double radius_m)
{
  Query query = { shape, { a.x, a.y }, { b.x, b.y }, radius_m + shape->reach_m };

  return skein_box_tree_along (shape->tree, a, b, query.radius_m, edge_blocks, &query);
}

/* Adds the shares at which the vector @offset + @drift * share is shorter than the radius. */
static void
add_if_near (Query *query, SkeinSpan span, SkeinVec2 offset, SkeinVec2 drift)
{
  double z = query->a.z, rise = query->b.z - query->a.z;

  if (skein_span_keep_negative (&span, skein_vec2_dot (drift, drift) + rise * rise,
                                skein_vec2_dot (offset, drift) + z * rise,
                                skein_vec2_dot (offset, offset) + z * z
                                    - query->radius_m * query->radius_m))
    g_array_append_val (query->spans, span);
}

/* Near an edge is near its first vertex or beside it; its second vertex starts another edge. */
static gboolean
add_near_edge (guint item, gpointer data)
{
  Query *query = data;
  const SkeinEdge *edge = &query->shape->edges[item];
  SkeinVec2 offset = skein_vec2_sub (skein_point_xy (query->a), edge->a);
  SkeinVec2 move = skein_vec2_sub (skein_point_xy (query->b), skein_point_xy (query->a));
  SkeinVec2 along = skein_vec2_direction (edge->a, edge->b);
  double across = skein_vec2_cross (along, offset), crossing = skein_vec2_cross (along, move);
  SkeinSpan beside = { 0, 1 };

  add_if_near (query, beside, offset, move);
  if (skein_span_keep_between (&beside, skein_vec2_dot (along, offset),
                               skein_vec2_dot (along, move), 0,
                               skein_vec2_distance (edge->a, edge->b)))
    add_if_near (query, beside, (SkeinVec2){ across, 0 }, (SkeinVec2){ crossing, 0 });
  return FALSE;
}

/* A cut where the edge's line is crossed beyond its ends does no harm. */
static gboolean
add_cut (guint item, gpointer data)
{
  Query *query = data;
  const SkeinEdge *edge = &query->shape->edges[item];
  SkeinVec2 along = skein_vec2_sub (edge->b, edge->a);
  double from = skein_vec2_cross (along, skein_vec2_sub (skein_point_xy (query->a), edge->a));
  double to = skein_vec2_cross (along, skein_vec2_sub (skein_point_xy (query->b), edge->a));

  if (from * to < 0)
    {
      SkeinSpan cut = { from / (from - to), from / (from - to) };

      g_array_append_val (query->spans, cut);
    }
  return FALSE;
}

static int
compare_spans (gconstpointer a, gconstpointer b)
{
  return skein_compare (((const SkeinSpan *)a)->from, ((const SkeinSpan *)b)->from);
}

static void
sort_spans (SkeinSpan *spans, guint count)
{
  if (count > FEW_SPANS)
    {
      qsort (spans, count, sizeof *spans, compare_spans);
      return;
    }
  for (guint k = 1; k < count; k++)
    {
      SkeinSpan span = spans[k];
      guint place = k;

      for (; place > 0 && spans[place - 1].from > span.from; place--)
        spans[place] = spans[place - 1];
      spans[place] = span;
    }
}

/* Between two crossings of the outline a move is wholly inside or outside, and one point tells
 * which. */
static void
find_near_polygon (Query *query)
{
  SkeinVec2 a = skein_point_xy (query->a), b = skein_point_xy (query->b), none = { 0, 0 };
  GArray *spans = query->spans;
  guint first = spans->len, n_cuts;
  SkeinSpan between = { 0, 0 };

  /* The cuts are kept in front of the results, to spare an array. */
  skein_box_tree_along (query->shape->tree, a, b, 0, add_cut, query);
  n_cuts = spans->len - first;
  if (n_cuts > 1)
    sort_spans (&g_array_index (spans, SkeinSpan, first), n_cuts);
  for (guint k = 0; k <= n_cuts; k++)
    {
      between.from = between.until;
      between.until = k < n_cuts ? g_array_index (spans, SkeinSpan, first + k).from : 1;
      if (skein_shape_contains (query->shape,
                                skein_vec2_lerp (a, b, (between.from + between.until) / 2)))
        add_if_near (query, between, none, none);
    }
  if (n_cuts > 0)
    g_array_remove_range (spans, first, n_cuts);
  skein_box_tree_along (query->shape->tree, a, b, query->radius_m, add_near_edge, query);
}

static double
distance_to_disc (const Query *query, double share)
{
  SkeinPoint p = skein_point_lerp (query->a, query->b, share);
  double beside = skein_max (skein_vec2_distance (skein_point_xy (p), query->shape->edges[0].a)
                                 - query->shape->reach_m,
                             0);

  return sqrt (beside * beside + p.z * p.z);
}

static double
bisect_rim (const Query *query, double near, double far)
{
  if (distance_to_disc (query, far) < query->radius_m)
    return far;
  for (int k = 0; k < 44; k++)
    {
      double middle = (near + far) / 2;

      if (distance_to_disc (query, middle) < query->radius_m)
        near = middle;
      else
        far = middle;
    }
  return far;
}

/* Over the rim the equation is a quartic, but the distance is convex and so easily searched. */
static void
find_near_disc (Query *query)
{
  SkeinVec2 offset = skein_vec2_sub (skein_point_xy (query->a), query->shape->edges[0].a);
  SkeinVec2 move = skein_vec2_sub (skein_point_xy (query->b), skein_point_xy (query->a));
  double outer_m = query->shape->reach_m + query->radius_m;
  SkeinSpan span = { 0, 1 }, nearest;

  if (!skein_span_keep_negative (&span, skein_vec2_dot (move, move), skein_vec2_dot (offset, move),
                                 skein_vec2_dot (offset, offset) - outer_m * outer_m))
    return;
  if (query->a.z > 0 || query->b.z > 0)
    {
      nearest = span;
      for (int k = 0; k < 70; k++)
        {
          double left = skein_lerp (nearest.from, nearest.until, 0.4),
                 right = skein_lerp (nearest.from, nearest.until, 0.6);

          if (distance_to_disc (query, left) < distance_to_disc (query, right))
            nearest.until = right;
          else
            nearest.from = left;
        }
      if (distance_to_disc (query, nearest.from) >= query->radius_m)
        return;
      span = (SkeinSpan){ bisect_rim (query, nearest.from, span.from),
                          bisect_rim (query, nearest.from, span.until) };
    }
  g_array_append_val (query->spans, span);
}

void
skein_shape_find_near (const SkeinShape *shape,
                       SkeinPoint a,
                       SkeinPoint b,
                       double radius_m,
                       GArray *spans)
{
  Query query = { shape, a, b, radius_m, .spans = spans };

  if (skein_min (a.z, b.z) >= radius_m)
    return;
  if (shape->reach_m > 0)
    find_near_disc (&query);
  else
    find_near_polygon (&query);
}

void
skein_spans_merge (GArray *spans)
{
  SkeinSpan *all = (SkeinSpan *)spans->data;
  guint last = 0;

  if (spans->len < 2)
    return;
  sort_spans (all, spans->len);
  for (guint k = 1; k < spans->len; k++)
    {
      if (all[k].from <= all[last].until + 1e-9)
        all[last].until = skein_max (all[last].until, all[k].until);
      else
        all[++last] = all[k];
    }
  g_array_set_size (spans, last + 1);
}
