/* Every wall's edges are in one tree, each with the corners at its end. To find what is in sight
 * of a point, the tree is walked outwards from it, and edges hide what lies behind them. So in a
 * city the work depends on the nearest streets, and not on the size of the map. */

#include "pathfinding/auto/geometry/skein-roadmap.h"

#include "pathfinding/auto/geometry/skein-horizon.h"

/* With fewer corners than this, trying them all is quicker than walking the tree. */
#define FEW_CORNERS 768
/* An end's list is used only once, so sifting it has to save more. */
#define FEW_CORNERS_FOR_END 4096
/* Edges are drawn out by this share of the clearance, which closes the cracks between them. */
#define OVERLAP 0.85
#define TANGENT_SLACK_M 1e-4

struct _SkeinWallEdge
{
  SkeinVec2 a, b;
  double reach_m;
  guint first_corner, n_corners;
  gboolean is_permanent;
};

/* The corners of one wall, while they are being made. */
typedef struct
{
  const SkeinObstacles *obstacles;
  const SkeinVolume *volume;
  SkeinWallEdge *edges;
  GArray *corners;
} Wall;

/* A look around from a corner or from the end of a leg. */
typedef struct
{
  const SkeinRoadmap *roadmap;
  const SkeinCorner *corner; /* NULL for an end */
  SkeinHorizon horizon;
  GArray *found;
} View;

typedef struct
{
  const SkeinRoadmap *roadmap;
  SkeinVec2 a, b;
  double clearance_m;
} Sightline;

static void
round_wall (guint item, guint worker, gpointer data)
{
  Wall *wall = (Wall *)data + item;
  const SkeinShape *shape = &wall->volume->shape;
  gboolean is_permanent =
      skein_obstacles_get_kind (wall->obstacles, wall->volume) == SKEIN_OBSTACLE_WALL;

  wall->corners = g_array_sized_new (FALSE, FALSE, sizeof (SkeinCorner), 16);
  for (guint k = 0; k < shape->n_edges; k++)
    {
      guint first = wall->corners->len;

      skein_corners_add (wall->corners, wall->obstacles, shape, k,
                         wall->obstacles->size.buffer.horizontal_m);
      wall->edges[k] = (SkeinWallEdge){ .a = shape->edges[k].a,
                                        .b = shape->edges[k].b,
                                        .reach_m = shape->reach_m,
                                        .first_corner = first,
                                        .n_corners = wall->corners->len - first,
                                        .is_permanent = is_permanent };
    }
}

static void
gather_corners (SkeinRoadmap *roadmap, Wall *walls, guint n_walls)
{
  guint room = 0;

  for (guint k = 0; k < n_walls; k++)
    room += walls[k].corners->len;
  roadmap->corners = g_new (SkeinCorner, room);
  roadmap->owners = g_new (const SkeinVolume *, room);
  roadmap->links = g_malloc0_n (room, sizeof *roadmap->links);
  for (guint k = 0; k < n_walls; k++)
    {
      for (guint n = 0; n < walls[k].volume->shape.n_edges; n++)
        walls[k].edges[n].first_corner += roadmap->n_corners;
      for (guint n = 0; n < walls[k].corners->len; n++)
        {
          roadmap->corners[roadmap->n_corners] = g_array_index (walls[k].corners, SkeinCorner, n);
          roadmap->owners[roadmap->n_corners++] = walls[k].volume;
        }
      if (k < roadmap->obstacles.walls.count)
        roadmap->n_permanent = roadmap->n_corners;
      g_array_unref (walls[k].corners);
    }
}

static void
index_edges (SkeinRoadmap *roadmap, guint n_edges)
{
  g_autofree SkeinBox *boxes = g_new (SkeinBox, n_edges);

  for (guint k = 0; k < n_edges; k++)
    {
      const SkeinWallEdge *edge = &roadmap->edges[k];

      boxes[k] = skein_box_grow (skein_box_around (edge->a, edge->b), edge->reach_m);
      for (guint n = 0; n < edge->n_corners; n++)
        boxes[k] = skein_box_add (boxes[k], roadmap->corners[edge->first_corner + n].at);
    }
  roadmap->edge_tree = skein_box_tree_new (boxes, n_edges);
}

SkeinRoadmap *
skein_roadmap_new (const SkeinWorld *world, SkeinSizeClass size, SkeinSpan during, SkeinTeam *team)
{
  SkeinRoadmap *roadmap = g_new0 (SkeinRoadmap, 1);
  const SkeinObstacles *obstacles = &roadmap->obstacles;
  g_autofree Wall *walls = NULL;
  guint n_walls, n_edges = 0;

  skein_obstacles_init (&roadmap->obstacles, world, size, during);
  n_walls = obstacles->walls.count + obstacles->timed_walls.count;
  walls = g_new (Wall, n_walls);
  for (guint k = 0; k < n_walls; k++)
    {
      walls[k].obstacles = obstacles;
      walls[k].volume = k < obstacles->walls.count
                            ? obstacles->walls.volumes[k]
                            : obstacles->timed_walls.volumes[k - obstacles->walls.count];
      n_edges += walls[k].volume->shape.n_edges;
    }
  roadmap->edges = g_new (SkeinWallEdge, n_edges);
  for (guint k = 0, first = 0; k < n_walls; k++)
    {
      walls[k].edges = roadmap->edges + first;
      first += walls[k].volume->shape.n_edges;
    }
  skein_team_run (team, n_walls, round_wall, walls);
  gather_corners (roadmap, walls, n_walls);
  index_edges (roadmap, n_edges);
  return roadmap;
}

void
skein_roadmap_free (SkeinRoadmap *roadmap)
{
  for (guint k = 0; k < roadmap->n_corners; k++)
    g_free (roadmap->links[k]);
  g_free (roadmap->links);
  g_free (roadmap->corners);
  g_free (roadmap->owners);
  g_free (roadmap->edges);
  skein_box_tree_free (roadmap->edge_tree);
  skein_obstacles_clear (&roadmap->obstacles);
  g_free (roadmap);
}

static inline gboolean
touches (const View *view, const SkeinCorner *other)
{
  if (view->corner == NULL)
    return skein_corner_faces (other, view->horizon.eye);
  return skein_corner_is_tangent (view->corner, other->at, TANGENT_SLACK_M)
         && skein_corner_is_tangent (other, view->corner->at, TANGENT_SLACK_M)
         && other != view->corner;
}

static gboolean
may_see_box (SkeinBox box, gpointer data)
{
  return skein_horizon_may_see_box (&((const View *)data)->horizon, box);
}

static gboolean
view_edge (guint item, gpointer data)
{
  View *view = data;
  const SkeinWallEdge *edge = &view->roadmap->edges[item];
  double overlap_m = edge->reach_m + OVERLAP * skein_roadmap_get_clearance_m (view->roadmap);
  SkeinVec2 along;

  for (guint k = edge->first_corner; k < edge->first_corner + edge->n_corners; k++)
    if (touches (view, &view->roadmap->corners[k])
        && skein_horizon_may_see (&view->horizon, view->roadmap->corners[k].at))
      g_array_append_val (view->found, k);
  if (!edge->is_permanent)
    return FALSE;

  /* A disc hides what its diameter does. */
  along = edge->reach_m > 0 ? skein_vec2_left (skein_vec2_direction (view->horizon.eye, edge->a))
                            : skein_vec2_direction (edge->a, edge->b);
  skein_horizon_add_wall (&view->horizon, skein_vec2_step (edge->a, along, -overlap_m),
                          skein_vec2_step (edge->b, along, overlap_m));
  return FALSE;
}

static void
look_around (View *view, SkeinVec2 eye)
{
  const SkeinRoadmap *roadmap = view->roadmap;
  const SkeinCorner *corner = view->corner;

  g_array_set_size (view->found, 0);
  if (roadmap->n_corners < (corner != NULL ? FEW_CORNERS : FEW_CORNERS_FOR_END))
    {
      view->horizon.eye = eye;
      for (guint k = 0; k < roadmap->n_corners; k++)
        if (touches (view, &roadmap->corners[k]))
          g_array_append_val (view->found, k);
      return;
    }

  skein_horizon_init (&view->horizon, eye, corner == NULL);
  if (corner != NULL)
    {
      SkeinVec2 first = skein_vec2_left (corner->before), last = skein_vec2_left (corner->after);

      skein_horizon_open (&view->horizon, first, last);
      skein_horizon_open (&view->horizon, (SkeinVec2){ -first.x, -first.y },
                          (SkeinVec2){ -last.x, -last.y });
    }
  skein_box_tree_outwards (roadmap->edge_tree, eye, may_see_box, view_edge, view);
}

static SkeinLinks *
find_links (const SkeinRoadmap *roadmap, const SkeinCorner *from)
{
  g_autoptr (GArray) found = g_array_sized_new (FALSE, FALSE, sizeof (guint), 64);
  View view = { .roadmap = roadmap, .corner = from, .found = found };
  SkeinLinks *links;
  guint n_behind = 0;

  look_around (&view, from->at);
  links = g_malloc (sizeof *links + found->len * sizeof (SkeinLink));
  links->count = found->len;
  links->n_ahead = 0;
  for (guint k = 0; k < found->len; k++)
    {
      guint corner = g_array_index (found, guint, k);
      SkeinVec2 line = skein_vec2_sub (roadmap->corners[corner].at, from->at);
      SkeinLink *link = skein_corner_is_ahead (from, line)
                            ? &links->links[links->n_ahead++]
                            : &links->links[links->count - ++n_behind];

      link->length_m = skein_vec2_length (line);
      link->corner = corner;
      atomic_init (&link->sight, SKEIN_SIGHT_UNKNOWN);
    }
  return links;
}

SkeinLinks *
skein_roadmap_get_links (const SkeinRoadmap *roadmap, guint corner)
{
  SkeinLinks *links = atomic_load_explicit (&roadmap->links[corner], memory_order_acquire), *mine;

  if (links != NULL)
    return links;
  mine = find_links (roadmap, &roadmap->corners[corner]);
  if (atomic_compare_exchange_strong (&roadmap->links[corner], &links, mine))
    return mine;
  g_free (mine);
  return links;
}

void
skein_roadmap_list_facing (const SkeinRoadmap *roadmap, SkeinVec2 end, GArray *corners)
{
  View view = { .roadmap = roadmap, .found = corners };

  look_around (&view, end);
}

static gboolean
edge_blocks (guint item, gpointer data)
{
  const Sightline *line = data;
  const SkeinWallEdge *edge = &line->roadmap->edges[item];

  return edge->is_permanent
         && skein_segments_are_near (line->a, line->b, edge->a, edge->b,
                                     line->clearance_m + edge->reach_m);
}

gboolean
skein_roadmap_is_blocked (const SkeinRoadmap *roadmap, SkeinVec2 a, SkeinVec2 b, double clearance_m)
{
  Sightline line = { roadmap, a, b, clearance_m };

  return skein_box_tree_along (roadmap->edge_tree, a, b, clearance_m, edge_blocks, &line);
}
