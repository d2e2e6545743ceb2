/* Cuts a vertex's arc into equal parts with one corner each, and halves a part again while its
 * corner would narrow a gap between walls. */

#include "pathfinding/auto/geometry/skein-corners.h"

/* Corners stand this much further out than paths must, so that their sides are surely clear. */
#define STAND_OFF_M 0.005
/* In a narrow gap, corners are split until they stick out no more than this. */
#define FINEST_EXCESS_M 0.003
/* A wall faces a corner if it lies within 45 degrees of straight out. */
#define FACING_COSINE 0.7

/* The arc round one vertex. */
typedef struct
{
  GArray *corners;
  const SkeinObstacles *obstacles;
  const SkeinShape *shape;
  SkeinVec2 vertex;
  double radius_m;
} Arc;

/* What lies around a corner that is being placed. */
typedef struct
{
  const SkeinZoneSet *set;
  const SkeinShape *shape;
  double clearance_m;
  SkeinVec2 at, outward;
  double excess_m;
  gboolean is_too_near, is_in_gap;
} Surroundings;

static gboolean
look_at_edge (guint item, gpointer data)
{
  Surroundings *around = data;
  const SkeinEdge *edge = &around->shape->edges[item];
  SkeinVec2 to_edge =
      skein_vec2_sub (skein_vec2_nearest_on_segment (around->at, edge->a, edge->b), around->at);
  double distance_m = skein_vec2_length (to_edge);
  double spare_m = distance_m - around->shape->reach_m - around->clearance_m;
  double gap_m = spare_m > 0 ? 2 * around->excess_m + SKEIN_CORNER_EXCESS_M : 2 * around->excess_m;

  if (spare_m < 0)
    around->is_too_near = TRUE;
  if (fabs (spare_m) < gap_m
      && skein_vec2_dot (to_edge, around->outward) > FACING_COSINE * distance_m)
    around->is_in_gap = TRUE;
  return FALSE;
}

static gboolean
look_at_zone (guint item, gpointer data)
{
  Surroundings *around = data;

  around->shape = &around->set->volumes[item]->shape;
  skein_box_tree_along (around->shape->tree, around->at, around->at,
                        around->clearance_m + around->shape->reach_m + 3 * SKEIN_CORNER_EXCESS_M,
                        look_at_edge, around);
  return FALSE;
}

static void
look_at_set (Surroundings *around, const SkeinZoneSet *set)
{
  around->set = set;
  skein_box_tree_along (set->tree, around->at, around->at,
                        around->clearance_m + 3 * SKEIN_CORNER_EXCESS_M, look_at_zone, around);
}

static SkeinVec2
rotate (SkeinVec2 v, double angle)
{
  return skein_vec2_step ((SkeinVec2){ v.x * cos (angle), v.y * cos (angle) }, skein_vec2_left (v),
                          sin (angle));
}

/* Covers the arc anticlockwise from the normal @before through @angle. */
static void
add_part (const Arc *arc, SkeinVec2 before, double angle)
{
  const SkeinWorld *world = arc->obstacles->world;
  SkeinVec2 outward = rotate (before, angle / 2);
  double excess_m = arc->radius_m / cos (angle / 2) - arc->radius_m;
  SkeinCorner corner = { skein_vec2_step (arc->vertex, outward, arc->radius_m + excess_m), before,
                         rotate (before, angle) };
  Surroundings around = { .clearance_m = arc->obstacles->size.buffer.horizontal_m,
                          .at = corner.at,
                          .outward = outward,
                          .excess_m = excess_m };
  gboolean is_inside = skein_world_in_bounds (world, corner.at), is_blocked;

  if (!is_inside
      && !skein_world_in_bounds (world,
                                 skein_vec2_step (arc->vertex, outward, arc->radius_m - excess_m)))
    return;
  look_at_set (&around, &arc->obstacles->walls);
  is_blocked = around.is_too_near;
  look_at_set (&around, &arc->obstacles->timed_walls);

  if ((around.is_in_gap || !is_inside) && excess_m > FINEST_EXCESS_M)
    {
      add_part (arc, before, angle / 2);
      add_part (arc, outward, angle / 2);
    }
  else if (is_inside && !is_blocked && !skein_shape_contains (arc->shape, corner.at))
    g_array_append_val (arc->corners, corner);
}

void
skein_corners_add (GArray *corners,
                   const SkeinObstacles *obstacles,
                   const SkeinShape *shape,
                   guint edge,
                   double clearance_m)
{
  const SkeinEdge *in = &shape->edges[edge], *out = &shape->edges[in->next];
  Arc arc = { corners, obstacles, shape, in->b, clearance_m + shape->reach_m + STAND_OFF_M };
  SkeinVec2 came = skein_vec2_direction (in->a, in->b),
            goes = skein_vec2_direction (out->a, out->b);
  double turn =
      in == out ? 2 * G_PI : atan2 (skein_vec2_cross (came, goes), skein_vec2_dot (came, goes));
  double widest =
      skein_min (2 * acos (arc.radius_m / (arc.radius_m + SKEIN_CORNER_EXCESS_M)), G_PI / 2);
  guint count = (guint)ceil (fabs (turn) / widest);
  /* The outside of the turn, whichever way it goes; corners that fall in the zone are dropped.
   * That serves holes and outlines that cross themselves alike. */
  SkeinVec2 first = turn > 0 ? (SkeinVec2){ came.y, -came.x } : skein_vec2_left (goes);

  for (guint k = 0; k < count; k++)
    add_part (&arc, rotate (first, fabs (turn) * k / count), fabs (turn) / count);
}
