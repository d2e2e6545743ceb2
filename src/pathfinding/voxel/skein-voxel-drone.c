/* Lays out a drone's shafts and legs, and gives its moves their shape in space and time. The moves
 * themselves are listed in skein-voxel-edges.c. */

#include "pathfinding/voxel/skein-voxel-drone.h"

#include "conflict/skein-exit.h"

/* Slightly negative, so that a drone that starts exactly at its separation can leave. */
#define WAIVED_MARGIN_M (-0.001)
/* The middle 2 × 2 of a shaft's 4 × 4 columns. */
#define INNER_LINKS 0x0660
/* The tangent of the angle between the nearest exit and those beside it. */
#define EXIT_SPREAD 0.3
#define MAX_ZONES_LEFT 8

/* The searches count only time, so the battery is taken to drain at its fastest throughout. */
static double
find_battery_s (const SkeinTask *task)
{
  const SkeinPerformance *performance = task->performance;
  const SkeinAircraft *type = performance->type;
  double most_w;

  if (type == NULL || isinf (task->energy_wh))
    return INFINITY;

  most_w = skein_aircraft_get_power_w (type, performance->speed_mps, performance->climb_mps,
                                       performance->payload_kg);
  for (guint k = 0; k < type->power_curve->len; k++)
    {
      double airspeed_mps =
          skein_min (g_array_index (type->power_curve, SkeinPowerPoint, k).airspeed_mps,
                     performance->speed_mps);

      most_w =
          skein_max (most_w, skein_aircraft_get_power_w (type, airspeed_mps, performance->climb_mps,
                                                         performance->payload_kg));
    }
  return skein_max (task->energy_wh, 0) * 3600 / most_w;
}

SkeinVoxelDrone *
skein_voxel_drone_new (SkeinVoxelGrid *grid, const SkeinTask *task)
{
  SkeinVoxelDrone *drone = g_new0 (SkeinVoxelDrone, 1);

  drone->task = task;
  drone->grid = grid;
  drone->timing = skein_voxel_timing_new (grid, task);
  drone->start_ms = skein_voxel_to_ms (skein_task_get_start_s (task));
  drone->last_takeoff =
      task->airborne ? 0 : skein_voxel_drone_get_tick (drone, task->takeoff.until);
  drone->battery_s = find_battery_s (task);
  drone->endurance = skein_voxel_drone_get_tick (
      drone, skein_voxel_drone_get_s (drone, 0) + skein_min (task->endurance_s, drone->battery_s));
  drone->root =
      skein_voxel_node (task->airborne ? SKEIN_VOXEL_ORIGIN : SKEIN_VOXEL_READY,
                        task->n_stops > 0 ? SKEIN_VOXEL_TO_SERVICE : SKEIN_VOXEL_TO_GOAL, 0, 0, 0);
  drone->ideal = -1;
  return drone;
}

void
skein_voxel_drone_free (SkeinVoxelDrone *drone)
{
  g_clear_pointer (&drone->shafts, g_array_unref);
  for (guint k = 0; k < G_N_ELEMENTS (drone->legs); k++)
    g_clear_pointer (&drone->legs[k].seeds, g_array_unref);
  g_free (drone);
}

/* Joins the shaft to those of the @wanted columns that are open and in sight of it. */
static void
link_shaft (const SkeinVoxelDrone *drone, SkeinVoxelShaft *shaft, guint wanted, double margin_m)
{
  for (int k = 0; k < 16; k++)
    {
      int x = shaft->x + k % 4, y = shaft->y + k / 4;
      const SkeinVoxelColumn *column;

      if (!(wanted & 1 << k))
        continue;
      column = skein_voxel_map_get (drone->map, x, y);
      if (column->exits == 0
          || skein_voxel_meets_wall (drone->grid->run->world, shaft->place,
                                     skein_voxel_centre (drone->grid, x, y),
                                     drone->map->radius_m + margin_m))
        continue;
      shaft->links |= 1 << k;
      shaft->column.lift_m = MAX (shaft->column.lift_m, column->lift_m);
      shaft->column.dip_m = MAX (shaft->column.dip_m, column->dip_m);
    }
}

/* It is joined to the four columns around it; to sixteen if one of those is closed, or if the
 * drone is in the air there and cannot choose its moment. */
static void
add_shaft (SkeinVoxelDrone *drone, SkeinVec2 place)
{
  gboolean is_origin = drone->task->airborne && drone->shafts->len == 0;
  double margin_m = is_origin && drone->starts_in_margin ? WAIVED_MARGIN_M : SKEIN_MARGIN_M;
  SkeinVoxelShaft shaft = { .place = place,
                            .ground_m = skein_world_ground_m (drone->grid->run->world, place),
                            .x = (int)floor (place.x / drone->grid->voxel_m) - 1,
                            .y = (int)floor (place.y / drone->grid->voxel_m) - 1 };

  link_shaft (drone, &shaft, INNER_LINKS, margin_m);
  if (shaft.links != INNER_LINKS || is_origin)
    link_shaft (drone, &shaft, ~INNER_LINKS, margin_m);
  if (is_origin && drone->task->stays_in_column)
    shaft.links = 0;
  if (!skein_voxel_grid_set_layers (drone->grid, &shaft.column, shaft.ground_m))
    {
      shaft.column.dip_m = 0;
      skein_voxel_grid_set_layers (drone->grid, &shaft.column, shaft.ground_m);
    }
  g_array_append_val (drone->shafts, shaft);
}

/* The grid's zigzag may be too slow a way out of a zone that is closing, so the nearest point
 * outside it and one to either side get shafts, which the drone can fly straight to. */
static void
add_exits (SkeinVoxelDrone *drone, const SkeinAvoid *zones)
{
  const SkeinWorld *world = drone->grid->run->world;
  SkeinVec2 origin = skein_point_xy (drone->task->origin), nearest;
  double clearance_m = drone->map->radius_m + 2 * SKEIN_MARGIN_M;

  if (isinf (skein_exit_find_nearest_m (world, zones, origin, clearance_m, drone->grid->spans,
                                        &nearest)))
    return;
  for (int side = -1; side <= 1; side++)
    {
      SkeinVec2 heading = skein_vec2_direction (
          (SkeinVec2){ 0 },
          skein_vec2_step (nearest, skein_vec2_left (nearest), side * EXIT_SPREAD));
      SkeinVec2 way_out =
          skein_vec2_step (origin, heading,
                           skein_exit_find_distance_m (world, zones, origin, heading, clearance_m,
                                                       drone->grid->spans));

      if (skein_box_contains (drone->grid->region, way_out)
          && skein_world_in_bounds (world, way_out))
        add_shaft (drone, way_out);
    }
}

/* Adds exits from each zone that lies over or under the origin, and from all of them at once. */
static void
add_all_exits (SkeinVoxelDrone *drone)
{
  const SkeinWorld *world = drone->grid->run->world;
  SkeinVec2 origin = skein_point_xy (drone->task->origin);
  double radius_m = drone->map->radius_m + SKEIN_MARGIN_M;
  SkeinAvoid zones[MAX_ZONES_LEFT];
  guint count = 0;

  for (guint k = 0; k < world->n_volumes && count < MAX_ZONES_LEFT; k++)
    if (skein_box_contains (skein_box_grow (world->volumes[k].shape.box, radius_m), origin)
        && skein_volume_find_window (&world->volumes[k],
                                     (SkeinSpan){ drone->task->origin.t, INFINITY })
               != NULL
        && skein_shape_distance_m (&world->volumes[k].shape, origin, radius_m) < radius_m)
      {
        add_exits (drone, &(SkeinAvoid){ .next = NULL, .volume = k });
        zones[count] = (SkeinAvoid){ .next = count > 0 ? &zones[count - 1] : NULL, .volume = k };
        count++;
      }
  if (count > 1)
    add_exits (drone, &zones[count - 1]);
}

/* The columns joined to a target are where the heuristic's backward search begins. */
static void
add_seeds (const SkeinVoxelDrone *drone, SkeinVoxelLeg *leg, const SkeinVoxelShaft *shaft)
{
  for (int k = 0; k < 16; k++)
    if (shaft->links & 1 << k)
      {
        SkeinVoxelSeed seed = { .x = shaft->x + k % 4, .y = shaft->y + k / 4 };
        SkeinVec2 centre = skein_voxel_centre (drone->grid, seed.x, seed.y);
        double run_m = skein_vec2_distance (centre, shaft->place);
        int level = skein_voxel_timing_time (&drone->timing, run_m, 0);

        seed.ticks = level + shaft->finish;
        g_array_append_val (leg->seeds, seed);
        leg->reach = skein_box_add (leg->reach, (SkeinVec2){ seed.x, seed.y });
        leg->per_layer =
            MIN (leg->per_layer,
                 skein_voxel_timing_time (&drone->timing, run_m, shaft->column.step_m) - level);
      }
}

static void
lay_out_leg (SkeinVoxelDrone *drone,
             SkeinVoxelLegKind kind,
             const SkeinVec2 *targets,
             guint n_targets)
{
  SkeinVoxelLeg *leg = &drone->legs[kind];
  const SkeinVoxelTiming *timing = &drone->timing;

  *leg = (SkeinVoxelLeg){ .first_target = drone->shafts->len,
                          .n_targets = n_targets,
                          .reach = SKEIN_BOX_EMPTY,
                          .seeds = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelSeed)) };
  /* On a slope a change of layer can make a move quicker. */
  if (drone->grid->run->world->ground.terrain == NULL)
    leg->per_layer =
        MIN (timing->ticks[0][1] - timing->ticks[0][0], timing->ticks[1][1] - timing->ticks[1][0]);
  for (guint k = 0; k < n_targets; k++)
    {
      int number = (int)drone->shafts->len;
      SkeinVoxelShaft *shaft;

      add_shaft (drone, targets[k]);
      shaft = skein_voxel_drone_get_shaft (drone, number);
      if (kind == SKEIN_VOXEL_TO_SERVICE && shaft->column.step_m > 0)
        {
          double layer =
              skein_clamp ((drone->task->stops[0].z - shaft->column.low_m) / shaft->column.step_m,
                           0, drone->grid->n_layers - 1);

          leg->low_layer = (guint)floor (layer + 1e-3);
          leg->high_layer = (guint)ceil (layer - 1e-3);
        }
      shaft->finish = SKEIN_VOXEL_NEVER;
      for (guint layer = leg->low_layer; layer <= leg->high_layer; layer++)
        {
          SkeinVoxelNode to = skein_voxel_node (kind == SKEIN_VOXEL_TO_GOAL ? SKEIN_VOXEL_LANDED
                                                                            : SKEIN_VOXEL_SHAFT,
                                                SKEIN_VOXEL_TO_GOAL, number, 0, layer);
          int ticks = skein_voxel_drone_time (
              drone, skein_voxel_node (SKEIN_VOXEL_SHAFT, kind, number, 0, layer), to);

          shaft->finish = MIN (shaft->finish, ticks);
        }
      add_seeds (drone, leg, shaft);
    }
}

static void
lay_out (SkeinVoxelDrone *drone)
{
  const SkeinTask *task = drone->task;
  SkeinVec2 origin = skein_point_xy (task->origin), service = skein_point_xy (task->stops[0]);

  drone->shafts = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelShaft));
  if (task->airborne)
    add_shaft (drone, origin);
  if (task->airborne && !task->stays_in_column)
    add_all_exits (drone);
  for (guint k = 0; !task->airborne && k < task->n_starts; k++)
    add_shaft (drone, task->starts[k]);
  drone->n_sources = drone->shafts->len;
  if (task->n_stops > 0)
    lay_out_leg (drone, SKEIN_VOXEL_TO_SERVICE, &service, 1);
  lay_out_leg (drone, SKEIN_VOXEL_TO_GOAL, task->goals, task->n_goals);
}

void
skein_voxel_drone_attach (SkeinVoxelDrone *drone)
{
  g_return_if_fail (drone != NULL);

  drone->map =
      skein_voxel_grid_get_map (drone->grid, drone->task->performance->buffer.horizontal_m);
  if (drone->shafts == NULL)
    lay_out (drone);
  for (guint k = drone->root.leg; k <= SKEIN_VOXEL_TO_GOAL; k++)
    drone->legs[k].heuristic = skein_voxel_heuristic_find (
        drone->map, &drone->timing, drone->legs[k].seeds,
        skein_voxel_drone_get_shaft (drone, k == drone->root.leg ? 0 : drone->n_sources)->place);
  if (drone->ideal >= 0 && drone->ideal < SKEIN_VOXEL_NEVER)
    return;
  skein_voxel_drone_estimate (drone);
  if (drone->ideal < SKEIN_VOXEL_NEVER)
    skein_voxel_drone_find_gaps (drone);
  /* What a heuristic says after giving up must not be kept. */
  if (drone->grid->gave_up)
    drone->ideal = SKEIN_VOXEL_NEVER;
}

SkeinPoint
skein_voxel_drone_locate (const SkeinVoxelDrone *drone, SkeinVoxelNode node)
{
  const SkeinVoxelShaft *shaft;

  if (node.kind == SKEIN_VOXEL_ORIGIN)
    return drone->task->origin;
  if (node.kind == SKEIN_VOXEL_GRID)
    {
      SkeinVoxelMap *map =
          skein_voxel_grid_get_map (drone->grid, drone->task->performance->buffer.horizontal_m);
      SkeinVec2 centre = skein_voxel_centre (drone->grid, node.x, node.y);

      return (SkeinPoint){ centre.x, centre.y,
                           skein_voxel_column_altitude_m (skein_voxel_map_get (map, node.x, node.y),
                                                          node.layer) };
    }
  shaft = skein_voxel_drone_get_shaft (drone, node.x);
  return (SkeinPoint){ shaft->place.x, shaft->place.y,
                       node.kind == SKEIN_VOXEL_SHAFT
                           ? skein_voxel_column_altitude_m (&shaft->column, node.layer)
                           : shaft->ground_m };
}

/* Where a move begins: a take-off does on the pad under the shaft that it leads to. */
static SkeinPoint
locate_start (const SkeinVoxelDrone *drone, SkeinVoxelNode from, SkeinVoxelNode to)
{
  if (from.kind == SKEIN_VOXEL_READY)
    from.x = to.x;
  return skein_voxel_drone_locate (drone, from);
}

/* 0 if the two are one place. */
static gint64
time_line_ms (const SkeinTask *task, SkeinPoint a, SkeinPoint b)
{
  double length_m = skein_point_distance (a, b);

  return length_m < 1e-4 ? 0
                         : skein_voxel_to_ms (skein_task_time_move_s (task, length_m, b.z - a.z));
}

int
skein_voxel_drone_time (const SkeinVoxelDrone *drone, SkeinVoxelNode from, SkeinVoxelNode to)
{
  const SkeinTask *task = drone->task;
  SkeinPoint a = locate_start (drone, from, to), b = skein_voxel_drone_locate (drone, to);

  if (from.leg == to.leg)
    return skein_voxel_timing_time (
        &drone->timing, skein_vec2_distance (skein_point_xy (a), skein_point_xy (b)), b.z - a.z);
  return skein_voxel_timing_cover (&drone->timing,
                                   time_line_ms (task, a, task->stops[0])
                                       + MAX (skein_voxel_to_ms (task->stops[0].t), 1)
                                       + time_line_ms (task, task->stops[0], b));
}

static inline void
add_point (SkeinVoxelSweep *sweep, SkeinPoint point, gint64 ms)
{
  point.t = (double)ms / 1000;
  if (sweep->n_points == 0 || point.t > sweep->points[sweep->n_points - 1].t)
    sweep->points[sweep->n_points++] = point;
}

void
skein_voxel_drone_sweep (const SkeinVoxelDrone *drone,
                         const SkeinVoxelStep *step,
                         SkeinVoxelSweep *sweep)
{
  const SkeinTask *task = drone->task;
  gint64 begin_ms = skein_voxel_drone_get_ms (drone, step->tick),
         end_ms = skein_voxel_drone_get_ms (drone, step->tick + step->ticks);
  gboolean at_origin = step->from.kind != SKEIN_VOXEL_GRID && step->from.x == 0;
  SkeinPoint a, b;

  sweep->n_points = 0;
  sweep->buffer = task->performance->buffer;
  sweep->margin_m = drone->starts_in_margin && at_origin ? WAIVED_MARGIN_M : SKEIN_MARGIN_M;
  if (step->to.kind == SKEIN_VOXEL_READY)
    return;

  a = locate_start (drone, step->from, step->to);
  b = skein_voxel_drone_locate (drone, step->to);
  add_point (sweep, a, begin_ms);
  if (step->from.leg != step->to.leg)
    {
      add_point (sweep, task->stops[0], begin_ms + time_line_ms (task, a, task->stops[0]));
      add_point (sweep, task->stops[0], end_ms - time_line_ms (task, task->stops[0], b));
    }
  add_point (sweep, b, end_ms);
  if (step->to.kind == SKEIN_VOXEL_LANDED)
    add_point (sweep, b,
               end_ms + (gint64)ceil (drone->grid->run->world->airspace->pad_clear_s * 1000));
}
