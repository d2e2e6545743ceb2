/* Casts a fan of rays and one at the nearest edge, and refines the one that is out soonest. */

#include "conflict/skein-exit.h"

#define N_RAYS 24
#define N_REFINEMENTS 4

typedef struct
{
  const SkeinWorld *world;
  const SkeinAvoid *zones;
  SkeinVec2 from, to;
  double clearance_m;
  GArray *spans;
  double best_m, best_angle;
} Fan;

gboolean
skein_avoid_contains (const SkeinAvoid *avoid, guint volume)
{
  while (avoid != NULL && avoid->volume != volume)
    avoid = avoid->next;
  return avoid != NULL;
}

double
skein_exit_find_distance_m (const SkeinWorld *world,
                            const SkeinAvoid *zones,
                            SkeinVec2 from,
                            SkeinVec2 heading,
                            double clearance_m,
                            GArray *spans)
{
  double length_m = 4 * clearance_m;
  SkeinVec2 to;

  for (const SkeinAvoid *zone = zones; zone != NULL; zone = zone->next)
    {
      SkeinBox box = world->volumes[zone->volume].shape.box;

      length_m += skein_vec2_distance (box.low, box.high) + 2 * clearance_m;
    }
  to = skein_vec2_step (from, heading, length_m);
  g_array_set_size (spans, 0);
  for (const SkeinAvoid *zone = zones; zone != NULL; zone = zone->next)
    skein_shape_find_near (&world->volumes[zone->volume].shape, (SkeinPoint){ from.x, from.y },
                           (SkeinPoint){ to.x, to.y }, clearance_m, spans);
  skein_spans_merge (spans);
  return spans->len > 0 && g_array_index (spans, SkeinSpan, 0).from <= 0
             ? g_array_index (spans, SkeinSpan, 0).until * length_m
             : 0;
}

static gboolean
wall_blocks (guint item, gpointer data)
{
  const Fan *fan = data;
  const SkeinVolume *volume = &fan->world->volumes[item];

  return skein_world_is_wall (fan->world, volume)
         && skein_shape_edges_block (&volume->shape, fan->from, fan->to, fan->clearance_m);
}

static void
try_angle (Fan *fan, double angle)
{
  SkeinVec2 heading = { cos (angle), sin (angle) };
  double distance_m = skein_exit_find_distance_m (fan->world, fan->zones, fan->from, heading,
                                                  fan->clearance_m, fan->spans);

  fan->to = skein_vec2_step (fan->from, heading, distance_m + SKEIN_EXIT_BEYOND_M);
  if (distance_m < fan->best_m && skein_world_in_bounds (fan->world, fan->to)
      && !skein_box_tree_along (fan->world->volume_tree, fan->from, fan->to, fan->clearance_m,
                                wall_blocks, fan))
    {
      fan->best_m = distance_m;
      fan->best_angle = angle;
    }
}

/* The fan could miss a small hole or a narrow inlet, so the nearest edge gets a ray of its own. */
static void
try_nearest_edge (Fan *fan, const SkeinShape *shape)
{
  SkeinVec2 way = { INFINITY, 0 };

  for (guint k = 0; k < shape->n_edges; k++)
    {
      SkeinVec2 to_edge = skein_vec2_sub (
          skein_vec2_nearest_on_segment (fan->from, shape->edges[k].a, shape->edges[k].b),
          fan->from);

      way = skein_vec2_dot (to_edge, to_edge) < skein_vec2_dot (way, way) ? to_edge : way;
    }
  try_angle (fan,
             atan2 (way.y, way.x)
                 + (shape->reach_m == 0 && skein_shape_contains (shape, fan->from) ? 0 : G_PI));
}

double
skein_exit_find_nearest_m (const SkeinWorld *world,
                           const SkeinAvoid *zones,
                           SkeinVec2 from,
                           double clearance_m,
                           GArray *spans,
                           SkeinVec2 *heading)
{
  Fan fan = { world, zones, from, from, clearance_m, spans, INFINITY };
  double step = 2 * G_PI / N_RAYS;

  for (const SkeinAvoid *zone = zones; zone != NULL; zone = zone->next)
    try_nearest_edge (&fan, &world->volumes[zone->volume].shape);
  for (int k = 0; k < N_RAYS; k++)
    try_angle (&fan, k * step);
  for (int k = 0; k < N_REFINEMENTS; k++)
    {
      double around = fan.best_angle;

      step /= 2;
      try_angle (&fan, around - step);
      try_angle (&fan, around + step);
    }
  *heading = (SkeinVec2){ cos (fan.best_angle), sin (fan.best_angle) };
  return fan.best_m;
}
