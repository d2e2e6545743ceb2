/* When a zone closes over a service point or a goal, the leg cannot end until the zone has lifted
 * and the drone has flown in from its edge. A search that did not know would try every place that
 * the drone could reach in the meantime. */

#include "conflict/skein-exit.h"
#include "pathfinding/voxel/skein-voxel-drone.h"

/* No move that starts on the grid is longer, in voxels. */
#define LONGEST_MOVE 3

typedef struct
{
  SkeinVoxelDrone *drone;
  SkeinVoxelLegKind kind;
  const SkeinVolume *volume;
  double radius_m;
  GArray *edges;
  gint64 least_ms; /* from entering the zone to the end of the leg */
} Closure;

static gboolean
is_near (const Closure *closure, SkeinVec2 place, double radius_m)
{
  return skein_shape_distance_m (&closure->volume->shape, place, radius_m) < radius_m;
}

/* Whether the zone closes every target of the leg, at all heights but not for all time. */
static gboolean
covers_targets (const Closure *closure)
{
  const SkeinVoxelLeg *leg = &closure->drone->legs[closure->kind];
  const SkeinWorld *world = closure->drone->grid->run->world;

  for (guint k = leg->first_target; k < leg->first_target + leg->n_targets; k++)
    if (!is_near (closure, skein_voxel_drone_get_shaft (closure->drone, k)->place,
                  closure->drone->map->radius_m))
      return FALSE;
  return closure->volume->zone->floor.reference == SKEIN_LEVEL_NONE
         && closure->volume->zone->ceiling.reference == SKEIN_LEVEL_NONE
         && !skein_world_is_wall (world, closure->volume);
}

/* Times the ways into the zone from a node that is outside it, or on the ground, and lowers the
 * closure's least time to the quickest. */
static void
try_entries (Closure *closure, SkeinVoxelNode node)
{
  const SkeinVoxelDrone *drone = closure->drone;
  GArray *spans = drone->grid->spans;

  skein_voxel_drone_list_edges (drone, node, closure->edges);
  for (guint k = 0; k < closure->edges->len; k++)
    {
      const SkeinVoxelEdge *edge = &g_array_index (closure->edges, SkeinVoxelEdge, k);
      gint64 rest_ms =
          (gint64)(edge->to_go - drone->legs[closure->kind].after) * drone->timing.tick_ms;
      SkeinVoxelSweep sweep;

      if (rest_ms >= closure->least_ms)
        continue;
      skein_voxel_drone_sweep (
          drone, &(SkeinVoxelStep){ .from = node, .to = edge->to, .tick = 0, .ticks = edge->ticks },
          &sweep);
      skein_volume_find_near (closure->volume, &drone->grid->run->world->ground, sweep.points[0],
                              sweep.points[1], skein_buffer_grow (sweep.buffer, sweep.margin_m),
                              spans);
      if (spans->len == 0)
        continue;
      rest_ms += (gint64)((sweep.points[1].t - g_array_index (spans, SkeinSpan, 0).from) * 1000);

      closure->least_ms = MIN (closure->least_ms, rest_ms);
    }
}

/* Only the columns within reach of the targets are tried. From further off it takes at least a
 * straight flight of that length. */
static void
try_grid (Closure *closure, guint leg)
{
  const SkeinVoxelDrone *drone = closure->drone;
  const SkeinVoxelGrid *grid = drone->grid;
  const SkeinVoxelShaft *target =
      skein_voxel_drone_get_shaft (drone, drone->legs[leg].first_target);
  SkeinAvoid zone = { .next = NULL, .volume = closure->volume - grid->run->world->volumes };
  SkeinVec2 heading;
  double depth_m = skein_exit_find_nearest_m (grid->run->world, &zone, target->place,
                                              closure->radius_m, grid->spans, &heading);
  double reach = ceil (skein_min (1.3 * depth_m / grid->voxel_m, 200)) + 3 * LONGEST_MOVE;
  SkeinBox box = skein_box_grow (drone->legs[leg].reach, reach);
  int beyond = target->finish + drone->legs[leg].after - drone->legs[closure->kind].after;

  closure->least_ms = MIN (closure->least_ms, (gint64)((reach - LONGEST_MOVE) * grid->voxel_m
                                                       / drone->task->performance->speed_mps * 1000)
                                                  + (gint64)beyond * drone->timing.tick_ms);
  for (int y = (int)box.low.y; y <= (int)box.high.y; y++)
    for (int x = (int)box.low.x; x <= (int)box.high.x; x++)
      {
        double limit_m = closure->radius_m + LONGEST_MOVE * grid->voxel_m;
        double distance_m = skein_shape_distance_m (&closure->volume->shape,
                                                    skein_voxel_centre (grid, x, y), limit_m);

        if (distance_m < closure->radius_m || distance_m >= limit_m
            || skein_voxel_map_get (drone->map, x, y)->exits == 0)
          continue;
        for (guint layer = 0; layer < grid->n_layers; layer++)
          try_entries (closure, skein_voxel_node (SKEIN_VOXEL_GRID, leg, x, y, layer));
      }
}

/* The last way in is on this leg, or on the one before if the service point is in the zone too. */
static void
time_way_in (Closure *closure)
{
  const SkeinVoxelDrone *drone = closure->drone;
  guint first = closure->kind;

  if (drone->task->n_stops > 0
      && is_near (closure, skein_point_xy (drone->task->stops[0]), closure->radius_m))
    first = SKEIN_VOXEL_TO_SERVICE;
  if (first == drone->root.leg
      && (!drone->task->airborne
          || !is_near (closure, skein_point_xy (drone->task->origin), drone->map->radius_m - 0.01)))
    try_entries (closure, drone->root);
  for (guint leg = first; leg <= closure->kind; leg++)
    {
      /* A second leg has one source, the service's shaft, which follows those of the first. */
      guint first_source = leg == drone->root.leg ? 0 : drone->n_sources;
      guint end = leg == drone->root.leg ? drone->n_sources : drone->n_sources + 1;

      for (guint k = first_source; k < end; k++)
        {
          if (is_near (closure, skein_voxel_drone_get_shaft (drone, k)->place,
                       drone->map->radius_m - 0.01))
            continue;
          for (guint layer = 0; layer < drone->grid->n_layers; layer++)
            try_entries (closure, skein_voxel_node (SKEIN_VOXEL_SHAFT, leg, (int)k, 0, layer));
        }
      if (drone->legs[leg].seeds->len > 0)
        try_grid (closure, leg);
    }
}

/* At least this long before the zone closes the service must end, unless the goal is in it too. */
static double
time_way_out_s (const Closure *closure)
{
  const SkeinVoxelDrone *drone = closure->drone;
  const SkeinShape *shape = &closure->volume->shape;
  SkeinVec2 service = skein_point_xy (drone->task->stops[0]);
  double depth_m = INFINITY;

  if (closure->kind != SKEIN_VOXEL_TO_SERVICE || !skein_shape_contains (shape, service))
    return 0;
  for (guint k = 0; k < shape->n_edges; k++)
    depth_m = skein_min (
        depth_m, skein_vec2_distance (service, skein_vec2_nearest_on_segment (
                                                   service, shape->edges[k].a, shape->edges[k].b)));
  depth_m = fabs (shape->reach_m - depth_m) + drone->map->radius_m;
  for (guint k = 0; k < drone->task->n_goals; k++)
    depth_m = skein_min (depth_m, skein_vec2_distance (service, drone->task->goals[k]));
  return depth_m / drone->task->performance->speed_mps;
}

/* Keeps the gaps in order. */
static void
add_gap (SkeinVoxelLeg *leg, SkeinVoxelGap gap)
{
  guint place = leg->n_gaps++;

  for (; place > 0 && leg->gaps[place - 1].after > gap.after; place--)
    leg->gaps[place] = leg->gaps[place - 1];
  leg->gaps[place] = gap;
}

/* Adds a gap for each window of one zone: from the last tick at which the leg can end before the
 * window, to the first at which it can after it. */
static gboolean
add_gaps (guint item, gpointer data)
{
  Closure *closure = data;
  SkeinVoxelDrone *drone = closure->drone;
  SkeinVoxelLeg *leg = &drone->legs[closure->kind];
  SkeinSpan rest = { skein_voxel_drone_get_s (drone, 0),
                     skein_voxel_drone_get_s (drone, drone->last_takeoff + drone->endurance) };
  double margin_s = drone->task->performance->buffer.time_s;
  const SkeinSpan *window;

  closure->volume = &drone->grid->run->world->volumes[item];
  closure->least_ms = G_MAXINT64;
  if (!covers_targets (closure))
    return FALSE;
  rest.from = skein_max (rest.from, skein_task_get_grace_s (drone->task, closure->volume)) + 0.001;
  while (leg->n_gaps < SKEIN_VOXEL_MAX_GAPS && rest.from < rest.until
         && (window = skein_volume_find_window (closure->volume, rest)) != NULL)
    {
      SkeinVoxelGap gap = { .after = skein_voxel_drone_get_tick (
                                drone, skein_max (window->from - margin_s, rest.from)
                                           - time_way_out_s (closure)),
                            .until = SKEIN_VOXEL_NEVER };

      if (window->until < rest.until && closure->least_ms == G_MAXINT64)
        time_way_in (closure);
      if (window->until < rest.until && closure->least_ms < G_MAXINT64)
        gap.until = skein_voxel_timing_cover (&drone->timing,
                                              (gint64)floor ((window->until + margin_s) * 1000)
                                                  - drone->start_ms + closure->least_ms);
      add_gap (leg, gap);
      rest.from = window->until;
    }
  return FALSE;
}

void
skein_voxel_drone_find_gaps (SkeinVoxelDrone *drone)
{
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelEdge));
  Closure closure = { .drone = drone,
                      .radius_m = drone->map->radius_m + SKEIN_MARGIN_M,
                      .edges = edges };

  for (closure.kind = drone->root.leg; closure.kind <= SKEIN_VOXEL_TO_GOAL; closure.kind++)
    {
      SkeinVec2 place =
          skein_voxel_drone_get_shaft (drone, drone->legs[closure.kind].first_target)->place;

      drone->legs[closure.kind].n_gaps = 0;
      skein_box_tree_along (drone->grid->run->world->volume_tree, place, place, closure.radius_m,
                            add_gaps, &closure);
    }
}
