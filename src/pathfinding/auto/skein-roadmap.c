#include "pathfinding/auto/skein-roadmap.h"

/* Corners stand this much further out than paths must, so that their sides are surely clear. */
#define STAND_OFF_M 0.005
/* In a narrow gap, corners are split until they stick out no more than this. */
#define FINEST_EXCESS_M 0.003
#define MAX_EXACT_RADII 24

struct _SkeinAtlas
{
  const SkeinWorld *world;
  gboolean has_few_radii;
  GRWLock lock;
  GPtrArray *roadmaps;
};

/* What lies around a corner that is being placed. */
typedef struct
{
  const SkeinRoadmap *roadmap;
  const SkeinShape *shape;
  gboolean shape_is_wall;
  SkeinVec2 at, outward;
  double excess_m;
  gboolean blocked, in_gap;
} Survey;

static gboolean
survey_edge (guint item, gpointer data)
{
  Survey *survey = data;
  const SkeinEdge *edge = &survey->shape->edges[item];
  SkeinVec2 to_edge =
      skein_vec2_sub (skein_vec2_nearest_on_segment (survey->at, edge->a, edge->b), survey->at);
  double spare_m =
      skein_vec2_length (to_edge) - survey->shape->reach_m - survey->roadmap->clearance_m;

  survey->blocked |= survey->shape_is_wall && spare_m < 0;
  survey->in_gap |=
      fabs (spare_m) < 2 * survey->excess_m + SKEIN_CORNER_EXCESS_M * (spare_m > 0)
      && skein_vec2_dot (to_edge, survey->outward) > 0.7 * skein_vec2_length (to_edge);
  return FALSE;
}

static gboolean
survey_volume (guint item, gpointer data)
{
  Survey *survey = data;

  survey->shape = &survey->roadmap->world->volumes[item].shape;
  survey->shape_is_wall = survey->roadmap->is_wall[item];
  skein_box_tree_along (survey->shape->tree, survey->at, survey->at,
                        survey->roadmap->clearance_m + survey->shape->reach_m
                            + 3 * SKEIN_CORNER_EXCESS_M,
                        survey_edge, survey);
  return FALSE;
}

static SkeinVec2
rotate (SkeinVec2 v, double angle)
{
  return skein_vec2_step ((SkeinVec2){ v.x * cos (angle), v.y * cos (angle) }, skein_vec2_left (v),
                          sin (angle));
}

/* Rounds @vertex anticlockwise from the normal @before through @angle, with one corner where
 * there is room. Facing another zone it takes more, so as not to close a gap. */
static void
add_corner (const SkeinRoadmap *roadmap,
            GArray *corners,
            guint volume,
            SkeinVec2 vertex,
            SkeinVec2 before,
            double angle)
{
  const SkeinWorld *world = roadmap->world;
  double arc_m = roadmap->clearance_m + world->volumes[volume].shape.reach_m + STAND_OFF_M;
  SkeinVec2 outward = rotate (before, angle / 2);
  Survey survey = { roadmap, .outward = outward, .excess_m = arc_m / cos (angle / 2) - arc_m };
  SkeinCorner corner = { skein_vec2_step (vertex, outward, arc_m + survey.excess_m), before,
                         rotate (before, angle), volume };
  gboolean inside = skein_world_in_bounds (world, corner.at);

  if (!inside
      && !skein_world_in_bounds (world, skein_vec2_step (vertex, outward, arc_m - survey.excess_m)))
    return;
  survey.at = corner.at;
  skein_box_tree_along (world->volume_tree, corner.at, corner.at,
                        roadmap->clearance_m + 3 * SKEIN_CORNER_EXCESS_M, survey_volume, &survey);
  if ((survey.in_gap || !inside) && survey.excess_m > FINEST_EXCESS_M)
    {
      add_corner (roadmap, corners, volume, vertex, before, angle / 2);
      add_corner (roadmap, corners, volume, vertex, outward, angle / 2);
    }
  else if (inside && !survey.blocked
           && !skein_shape_contains (&world->volumes[volume].shape, corner.at))
    g_array_append_val (corners, corner);
}

static void
add_arc (const SkeinRoadmap *roadmap,
         GArray *corners,
         guint volume,
         SkeinVec2 vertex,
         SkeinVec2 before,
         double angle)
{
  double arc_m = roadmap->clearance_m + roadmap->world->volumes[volume].shape.reach_m;
  double widest = skein_min (2 * acos (arc_m / (arc_m + SKEIN_CORNER_EXCESS_M)), G_PI / 2);
  guint count = (guint)ceil (angle / widest);

  for (guint k = 0; k < count; k++)
    add_corner (roadmap, corners, volume, vertex, rotate (before, angle * k / count),
                angle / count);
}

static void
add_volume (const SkeinRoadmap *roadmap, GArray *corners, guint volume)
{
  const SkeinShape *shape = &roadmap->world->volumes[volume].shape;

  for (guint k = 0; k < shape->n_edges; k++)
    {
      const SkeinEdge *edge = &shape->edges[k], *next = &shape->edges[edge->next];
      SkeinVec2 in = skein_vec2_direction (edge->a, edge->b),
                out = skein_vec2_direction (next->a, next->b);
      double turn =
          edge == next ? 2 * G_PI : atan2 (skein_vec2_cross (in, out), skein_vec2_dot (in, out));

      /* The outside of the turn, whichever way it goes; corners that fall in the zone are dropped.
       * That serves holes and outlines that cross themselves alike. */
      add_arc (roadmap, corners, volume, edge->b,
               turn > 0 ? (SkeinVec2){ in.y, -in.x } : skein_vec2_left (out), fabs (turn));
    }
}

typedef struct
{
  const SkeinRoadmap *roadmap;
  GArray **corners; /* for each volume */
} Rounding;

static void
round_volume (guint item, guint worker, gpointer data)
{
  Rounding *rounding = data;

  rounding->corners[item] = g_array_sized_new (FALSE, FALSE, sizeof (SkeinCorner), 16);
  add_volume (rounding->roadmap, rounding->corners[item], item);
}

static SkeinRoadmap *
roadmap_new (const SkeinWorld *world, double clearance_m, SkeinTeam *team)
{
  SkeinRoadmap *roadmap = g_new0 (SkeinRoadmap, 1);
  GArray *corners = g_array_new (FALSE, FALSE, sizeof (SkeinCorner));
  g_autofree GArray **parts = g_new (GArray *, world->n_volumes);

  roadmap->world = world;
  roadmap->clearance_m = clearance_m;
  roadmap->is_wall = g_new (gboolean, world->n_volumes);
  roadmap->first_corner = g_new0 (guint, world->n_volumes + 1);
  for (guint k = 0; k < world->n_volumes; k++)
    roadmap->is_wall[k] = skein_world_is_wall (world, &world->volumes[k]);
  skein_team_run (team, world->n_volumes, round_volume, &(Rounding){ roadmap, parts });
  for (guint k = 0; k < world->n_volumes; k++)
    {
      roadmap->n_walls += roadmap->is_wall[k];
      g_array_append_vals (corners, parts[k]->data, parts[k]->len);
      g_array_unref (parts[k]);
      roadmap->first_corner[k + 1] = corners->len;
    }
  roadmap->n_corners = corners->len;
  roadmap->corners = (SkeinCorner *)g_array_free (corners, FALSE);
  roadmap->links = g_malloc0_n (roadmap->n_corners, sizeof *roadmap->links);
  return roadmap;
}

static void
roadmap_free (gpointer data)
{
  SkeinRoadmap *roadmap = data;

  for (guint k = 0; k < roadmap->n_corners; k++)
    g_free (roadmap->links[k]);
  g_free (roadmap->links);
  g_free (roadmap->corners);
  g_free (roadmap->first_corner);
  g_free (roadmap->is_wall);
  g_free (roadmap);
}

static SkeinLinks *
find_links (const SkeinRoadmap *roadmap, guint corner)
{
  const SkeinCorner *corners = roadmap->corners, *from = &corners[corner];
  g_autofree guint *touched = g_new (guint, roadmap->n_corners);
  guint count = 0, n_ahead = 0;
  SkeinLinks *links;

  for (guint k = 0; k < roadmap->n_corners; k++)
    if (skein_corner_is_tangent (from, corners[k].at, 1e-4)
        && skein_corner_is_tangent (&corners[k], from->at, 1e-4) && k != corner)
      {
        touched[count++] = k;
        n_ahead += skein_corner_is_ahead (from, skein_vec2_sub (corners[k].at, from->at));
      }

  links = g_malloc (sizeof *links + count * sizeof (SkeinLink));
  links->count = n_ahead;
  links->n_ahead = 0;
  for (guint k = 0; k < count; k++)
    {
      gboolean is_ahead =
          skein_corner_is_ahead (from, skein_vec2_sub (corners[touched[k]].at, from->at));
      SkeinLink *link = &links->links[is_ahead ? links->n_ahead++ : links->count++];

      link->corner = touched[k];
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
  mine = find_links (roadmap, corner);
  if (atomic_compare_exchange_strong (&roadmap->links[corner], &links, mine))
    return mine;
  g_free (mine);
  return links;
}

typedef struct
{
  const SkeinRoadmap *roadmap;
  SkeinVec2 a, b;
  double clearance_m;
} Sightline;

static gboolean
wall_blocks (guint item, gpointer data)
{
  const Sightline *line = data;

  return line->roadmap->is_wall[item]
         && skein_shape_edges_block (&line->roadmap->world->volumes[item].shape, line->a, line->b,
                                     line->clearance_m);
}

gboolean
skein_roadmap_is_blocked (const SkeinRoadmap *roadmap, SkeinVec2 a, SkeinVec2 b, double clearance_m)
{
  Sightline line = { roadmap, a, b, clearance_m };

  return skein_box_tree_along (roadmap->world->volume_tree, a, b, clearance_m, wall_blocks, &line);
}

static gboolean
wall_holds (guint item, gpointer data)
{
  const Sightline *line = data;

  return line->roadmap->is_wall[item]
         && skein_shape_distance_m (&line->roadmap->world->volumes[item].shape, line->a,
                                    line->clearance_m)
                < line->clearance_m;
}

gboolean
skein_roadmap_is_in_wall (const SkeinRoadmap *roadmap, SkeinVec2 point, double clearance_m)
{
  Sightline line = { roadmap, point, point, clearance_m };

  return skein_box_tree_along (roadmap->world->volume_tree, point, point, clearance_m, wall_holds,
                               &line);
}

static gboolean
has_few_radii (const GPtrArray *operations)
{
  double radii[MAX_EXACT_RADII];
  guint count = 0;

  for (guint k = 0; k < operations->len; k++)
    {
      double radius_m = ((const SkeinOperation *)operations->pdata[k])->radius_m;
      guint n = 0;

      while (n < count && radii[n] != radius_m)
        n++;
      if (n == MAX_EXACT_RADII)
        return FALSE;
      if (n == count)
        radii[count++] = radius_m;
    }
  return TRUE;
}

SkeinAtlas *
skein_atlas_new (const SkeinWorld *world)
{
  SkeinAtlas *atlas = g_new0 (SkeinAtlas, 1);

  atlas->world = world;
  atlas->has_few_radii = has_few_radii (world->scenario->operations);
  atlas->roadmaps = g_ptr_array_new_with_free_func (roadmap_free);
  g_rw_lock_init (&atlas->lock);
  return atlas;
}

void
skein_atlas_free (SkeinAtlas *atlas)
{
  g_ptr_array_unref (atlas->roadmaps);
  g_rw_lock_clear (&atlas->lock);
  g_free (atlas);
}

static SkeinRoadmap *
find_roadmap (const SkeinAtlas *atlas, double clearance_m)
{
  for (guint k = 0; k < atlas->roadmaps->len; k++)
    if (((SkeinRoadmap *)atlas->roadmaps->pdata[k])->clearance_m == clearance_m)
      return atlas->roadmaps->pdata[k];
  return NULL;
}

const SkeinRoadmap *
skein_atlas_get (SkeinAtlas *atlas, double radius_m, gboolean exact, SkeinTeam *team)
{
  double clearance_m =
      SKEIN_MARGIN_M
      + (exact || atlas->has_few_radii ? radius_m : exp2 (ceil (log2 (radius_m) * 12) / 12));
  SkeinRoadmap *roadmap;

  g_rw_lock_reader_lock (&atlas->lock);
  roadmap = find_roadmap (atlas, clearance_m);
  g_rw_lock_reader_unlock (&atlas->lock);
  if (roadmap != NULL)
    return roadmap;

  g_rw_lock_writer_lock (&atlas->lock);
  roadmap = find_roadmap (atlas, clearance_m);
  if (roadmap == NULL)
    {
      roadmap = roadmap_new (atlas->world, clearance_m, team);
      g_ptr_array_add (atlas->roadmaps, roadmap);
    }
  g_rw_lock_writer_unlock (&atlas->lock);
  return roadmap;
}
