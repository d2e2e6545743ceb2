/* The moves from each node of a drone's graph, and the lower bounds that go with them.
 *
 * The graph is never stored: a node's moves are worked out when a search asks. The bounds are
 * admissible, which is what makes CBS and operator decomposition optimal. */

#include "pathfinding/voxel/skein-voxel-drone.h"

#include "conflict/skein-rules.h"

/* A drone this near to a shaft is in it. */
#define SAME_PLACE_M (0.98 * SKEIN_POSITION_SLACK_M)
/* Shafts this many voxels apart are joined directly. */
#define NEIGHBOUR_VOXELS 1.5

typedef struct
{
  const SkeinVoxelDrone *drone;
  const SkeinVoxelLeg *leg;
  SkeinVoxelNode from;
  int low, high; /* the layers that a move can end on */
  GArray *edges;
} Lister;

static inline int
count_layers_to_go (const SkeinVoxelLeg *leg, guint layer)
{
  if (layer < leg->low_layer)
    return (int)(leg->low_layer - layer);
  if (layer > leg->high_layer)
    return (int)(layer - leg->high_layer);
  return 0;
}

static inline gboolean
is_target (const SkeinVoxelLeg *leg, int shaft)
{
  return shaft >= (int)leg->first_target && shaft < (int)(leg->first_target + leg->n_targets);
}

/* A lower bound on the ticks from @node to the end of the flight. */
static int
estimate (const SkeinVoxelDrone *drone, SkeinVoxelNode node)
{
  const SkeinVoxelLeg *leg = &drone->legs[node.leg];
  int layers = count_layers_to_go (leg, node.layer);
  const SkeinVoxelShaft *shaft;

  if (node.kind == SKEIN_VOXEL_LANDED)
    return 0;
  if (node.kind == SKEIN_VOXEL_GRID)
    return skein_voxel_heuristic_get (leg->heuristic, node.x, node.y) + layers * leg->per_layer
           + leg->after;
  shaft = skein_voxel_drone_get_shaft (drone, node.x);
  if (is_target (leg, node.x))
    return layers * leg->per_layer + shaft->finish + leg->after;
  /* Rounding to ticks can make a change of layer free on the two moves before the grid. */
  return shaft->to_go + MAX (layers - 2, 0) * leg->per_layer;
}

static void
add_edge (const Lister *self, SkeinVoxelNode to)
{
  SkeinVoxelEdge edge = { .to = to,
                          .ticks = skein_voxel_drone_time (self->drone, self->from, to),
                          .to_go = estimate (self->drone, to) };

  if (edge.to_go < SKEIN_VOXEL_NEVER)
    g_array_append_val (self->edges, edge);
}

static void
add_on_layers (const Lister *self, SkeinVoxelKind kind, int x, int y)
{
  for (int layer = self->low; layer <= self->high; layer++)
    add_edge (self, skein_voxel_node (kind, self->from.leg, x, y, layer));
}

/* The 26 neighbours. This is the searches' innermost loop. */
static void
add_neighbours (const Lister *self)
{
  const SkeinVoxelDrone *drone = self->drone;
  const SkeinVoxelLeg *leg = self->leg;
  SkeinVoxelNode from = self->from;
  const SkeinVoxelColumn *here = skein_voxel_map_get (drone->map, from.x, from.y);
  gboolean is_flat = drone->grid->run->world->ground.terrain == NULL;
  double altitude_m = skein_voxel_column_altitude_m (here, from.layer);
  SkeinVoxelEdge edges[3 * SKEIN_VOXEL_N_DIRECTIONS];
  guint n_edges = 0;

  for (guint k = 0; k < SKEIN_VOXEL_N_DIRECTIONS; k++)
    {
      int x = from.x + skein_voxel_dx[k], y = from.y + skein_voxel_dy[k];
      const SkeinVoxelColumn *there = skein_voxel_map_get (drone->map, x, y);
      int to_go = (here->exits & 1 << k) && there->exits != 0
                      ? skein_voxel_heuristic_get (leg->heuristic, x, y) + leg->after
                      : SKEIN_VOXEL_NEVER;

      for (int layer = self->low; to_go < SKEIN_VOXEL_NEVER && layer <= self->high; layer++)
        edges[n_edges++] = (SkeinVoxelEdge){
          .to = skein_voxel_node (SKEIN_VOXEL_GRID, from.leg, x, y, layer),
          .ticks = is_flat ? drone->timing.ticks[k & 1][layer != from.layer]
                           : skein_voxel_timing_time (
                               &drone->timing, drone->grid->voxel_m * (k & 1 ? G_SQRT2 : 1),
                               skein_voxel_column_altitude_m (there, layer) - altitude_m),
          .to_go = to_go + count_layers_to_go (leg, layer) * leg->per_layer,
        };
    }
  g_array_append_vals (self->edges, edges, n_edges);
}

static void
add_vertical (const Lister *self)
{
  for (int layer = self->low; layer <= self->high; layer++)
    if (layer != self->from.layer)
      add_edge (self, skein_voxel_node (self->from.kind, self->from.leg, self->from.x, self->from.y,
                                        layer));
}

/* From the grid into the target shafts that this column is joined to. */
static void
add_entries (const Lister *self)
{
  const SkeinVoxelLeg *leg = self->leg;

  if (!skein_box_contains (leg->reach, (SkeinVec2){ self->from.x, self->from.y }))
    return;
  for (guint k = leg->first_target; k < leg->first_target + leg->n_targets; k++)
    {
      const SkeinVoxelShaft *shaft = skein_voxel_drone_get_shaft (self->drone, k);
      guint x = self->from.x - shaft->x, y = self->from.y - shaft->y;

      if (x < 4 && y < 4 && (shaft->links & 1 << (4 * y + x)))
        add_on_layers (self, SKEIN_VOXEL_SHAFT, (int)k, 0);
    }
}

static double
distance_to_shaft_m (const SkeinVoxelDrone *drone, SkeinVec2 place, guint number)
{
  return skein_vec2_distance (place, skein_voxel_drone_get_shaft (drone, number)->place);
}

/* Whether a source shaft leads straight to another shaft: a target nearby, or a zone's exit. */
static gboolean
leads_to (const SkeinVoxelDrone *drone, const SkeinVoxelLeg *leg, guint source, guint other)
{
  gboolean is_origin = drone->task->airborne && source == 0;

  if (!is_target (leg, (int)other))
    return is_origin && other > 0 && other < drone->n_sources;
  return distance_to_shaft_m (drone, skein_voxel_drone_get_shaft (drone, source)->place, other)
         <= (is_origin && drone->task->stays_in_column ? SAME_PLACE_M
                                                       : NEIGHBOUR_VOXELS * drone->grid->voxel_m);
}

/* From a source shaft onto the grid, or straight into another shaft. */
static void
add_departures (const Lister *self)
{
  const SkeinVoxelShaft *shaft = skein_voxel_drone_get_shaft (self->drone, self->from.x);

  for (int k = 0; k < 16; k++)
    if (shaft->links & 1 << k)
      add_on_layers (self, SKEIN_VOXEL_GRID, shaft->x + k % 4, shaft->y + k / 4);
  for (guint k = 0; k < self->drone->shafts->len; k++)
    if (leads_to (self->drone, self->leg, self->from.x, k))
      add_on_layers (self, SKEIN_VOXEL_SHAFT, (int)k, 0);
}

/* Where the service or the landing in a target shaft leaves the drone. */
static SkeinVoxelNode
get_leg_end (guint leg, guint shaft, guint layer)
{
  return skein_voxel_node (leg == SKEIN_VOXEL_TO_GOAL ? SKEIN_VOXEL_LANDED : SKEIN_VOXEL_SHAFT,
                           SKEIN_VOXEL_TO_GOAL, (int)shaft, 0, layer);
}

static gboolean
starts_in_shaft (const SkeinVoxelDrone *drone, guint leg, guint shaft)
{
  return drone->task->airborne && leg == drone->root.leg
         && distance_to_shaft_m (drone, skein_point_xy (drone->task->origin), shaft)
                <= SAME_PLACE_M;
}

/* An airborne drone is between layers, and may join any that is within one of it. */
static void
add_from_origin (Lister *self)
{
  const SkeinVoxelDrone *drone = self->drone;
  const SkeinVoxelShaft *shaft = skein_voxel_drone_get_shaft (drone, 0);
  const SkeinVoxelLeg *leg = self->leg;
  double top = drone->grid->n_layers - 1;
  double layer =
      (drone->task->origin.z - shaft->column.low_m) / skein_max (shaft->column.step_m, 1e-3);

  self->low = (int)skein_clamp (ceil (layer - 1.001), 0, top);
  self->high = (int)skein_clamp (floor (layer + 1.001), 0, top);
  /* A service under way must not be broken off. */
  if (!drone->task->stays_in_column || drone->task->n_stops == 0
      || skein_point_distance (drone->task->origin, drone->task->stops[0]) > SAME_PLACE_M)
    {
      add_on_layers (self, SKEIN_VOXEL_SHAFT, 0, 0);
      if (drone->task->origin.z - shaft->ground_m
          > drone->grid->run->world->airspace->floor_m - SAME_PLACE_M)
        add_departures (self);
    }
  for (guint k = leg->first_target; k < leg->first_target + leg->n_targets; k++)
    for (guint n = leg->low_layer;
         n <= leg->high_layer && starts_in_shaft (drone, self->from.leg, k); n++)
      add_edge (self, get_leg_end (self->from.leg, k, n));
}

void
skein_voxel_drone_list_edges (const SkeinVoxelDrone *drone, SkeinVoxelNode node, GArray *edges)
{
  Lister self = { .drone = drone,
                  .leg = &drone->legs[node.leg],
                  .from = node,
                  .low = MAX (node.layer - 1, 0),
                  .high = MIN (node.layer + 1, (int)drone->grid->n_layers - 1),
                  .edges = edges };

  g_array_set_size (edges, 0);
  switch (node.kind)
    {
    case SKEIN_VOXEL_GRID:
      add_neighbours (&self);
      add_vertical (&self);
      add_entries (&self);
      break;
    case SKEIN_VOXEL_SHAFT:
      add_vertical (&self);
      if (!is_target (self.leg, node.x))
        add_departures (&self);
      else if (count_layers_to_go (self.leg, node.layer) == 0)
        add_edge (&self, get_leg_end (node.leg, node.x, node.layer));
      break;
    case SKEIN_VOXEL_READY:
      for (guint k = 0; k < drone->n_sources; k++)
        add_edge (&self, skein_voxel_node (SKEIN_VOXEL_SHAFT, node.leg, (int)k, 0, 0));
      break;
    case SKEIN_VOXEL_ORIGIN:
      add_from_origin (&self);
      break;
    default:
      break;
    }
}

void
skein_voxel_drone_list_endings (const SkeinVoxelDrone *drone, SkeinVoxelLegKind kind, GArray *steps)
{
  const SkeinVoxelLeg *leg = &drone->legs[kind];

  g_array_set_size (steps, 0);
  for (guint k = leg->first_target; k < leg->first_target + leg->n_targets; k++)
    for (guint layer = leg->low_layer; layer <= leg->high_layer; layer++)
      {
        SkeinVoxelNode starts[] = { skein_voxel_node (SKEIN_VOXEL_SHAFT, kind, (int)k, 0, layer),
                                    drone->root };
        int n_starts = starts_in_shaft (drone, kind, k) ? 2 : 1;

        for (int n = 0; n < n_starts; n++)
          {
            SkeinVoxelStep step = { .from = starts[n], .to = get_leg_end (kind, k, layer) };

            step.ticks = skein_voxel_drone_time (drone, step.from, step.to);
            g_array_append_val (steps, step);
          }
      }
}

/* A lower bound on the ticks from @shaft to the end of the flight, by way of @next. */
static int
estimate_through (const SkeinVoxelDrone *drone, const SkeinVoxelShaft *shaft, SkeinVoxelNode next)
{
  double run_m =
      skein_vec2_distance (shaft->place, skein_point_xy (skein_voxel_drone_locate (drone, next)));

  return skein_voxel_timing_time (&drone->timing, run_m, 0) + estimate (drone, next);
}

static void
estimate_source (SkeinVoxelDrone *drone, SkeinVoxelLegKind kind, guint number)
{
  const SkeinVoxelLeg *leg = &drone->legs[kind];
  SkeinVoxelShaft *shaft = skein_voxel_drone_get_shaft (drone, number);
  int least = SKEIN_VOXEL_NEVER;

  for (int k = 0; k < 16; k++)
    if (shaft->links & 1 << k)
      {
        SkeinVoxelNode column = skein_voxel_node (SKEIN_VOXEL_GRID, kind, shaft->x + k % 4,
                                                  shaft->y + k / 4, leg->low_layer);
        int ticks = estimate_through (drone, shaft, column);

        least = MIN (least, ticks);
      }
  for (guint k = 0; k < drone->shafts->len; k++)
    if (leads_to (drone, leg, number, k))
      {
        SkeinVoxelNode other =
            skein_voxel_node (SKEIN_VOXEL_SHAFT, kind, (int)k, 0, leg->low_layer);
        int ticks = estimate_through (drone, shaft, other);

        least = MIN (least, ticks);
      }
  shaft->to_go = least;
}

void
skein_voxel_drone_estimate (SkeinVoxelDrone *drone)
{
  g_autoptr (GArray) edges = g_array_new (FALSE, FALSE, sizeof (SkeinVoxelEdge));

  if (drone->task->n_stops > 0)
    {
      estimate_source (drone, SKEIN_VOXEL_TO_GOAL, drone->n_sources);
      drone->legs[SKEIN_VOXEL_TO_SERVICE].after =
          skein_voxel_drone_get_shaft (drone, drone->n_sources)->to_go;
    }
  /* Backwards, since an origin leads to the exits after it. */
  for (guint k = drone->n_sources; k > 0; k--)
    estimate_source (drone, drone->root.leg, k - 1);

  drone->ideal = SKEIN_VOXEL_NEVER;
  skein_voxel_drone_list_edges (drone, drone->root, edges);
  for (guint k = 0; k < edges->len; k++)
    {
      const SkeinVoxelEdge *edge = &g_array_index (edges, SkeinVoxelEdge, k);

      drone->ideal = MIN (drone->ideal, edge->ticks + edge->to_go);
    }
}
