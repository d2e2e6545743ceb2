/* Looks for mistakes that show without planning: a port or a stop in a zone or out of bounds, pads
 * too close, a trip beyond the endurance, an outline that crosses itself. Every test is a bound
 * that no planner can beat, so an error here is certain. */

#include "config.h"

#include "app/editor/skein-lint.h"

#include "app/document/skein-finding.h"
#include "app/editor/skein-item-shapes.h"
#include "app/editor/skein-points.h"
#include "app/settings/skein-units.h"
#include "conflict/skein-world.h"
#include "model/skein-motion.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  const SkeinScenario *scenario;
  SkeinWorld *world;
  GHashTable *ports;
  GHashTable *port_buffers; /* from a port to the SkeinBuffer of its widest drone */
  GPtrArray *findings;
} Lint;

static void
note (Lint *lint, gboolean is_error, gconstpointer item, SkeinLonLat position, char *detail)
{
  SkeinFinding *finding = skein_finding_new (is_error, item, detail);

  finding->position = position;
  g_ptr_array_add (lint->findings, finding);
}

typedef struct
{
  const SkeinWorld *world;
  SkeinPoint low, high;
  SkeinBuffer buffer;
  SkeinSpan during;
  const SkeinVolume *found;
  gboolean lasts; /* whether it is active for all of @during */
} Column;

static gboolean
meets_column (guint index, gpointer data)
{
  Column *column = data;
  const SkeinVolume *volume = &column->world->volumes[index];
  const SkeinSpan *window = skein_volume_find_window (volume, column->during);
  g_autoptr (GArray) spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));

  if (window == NULL)
    return FALSE;
  skein_volume_find_near (volume, &column->world->ground, column->low, column->high, column->buffer,
                          spans);
  if (spans->len == 0)
    return FALSE;
  column->found = volume;
  column->lasts = window->from <= column->during.from && window->until >= column->during.until;
  return column->lasts;
}

/* Looks at the air that a drone must pass through: from @height_m to the airspace's floor.
 * @inside and @outside are messages; the first takes a zone's name. Returns whether it is clear. */
static gboolean
check_spot (Lint *lint,
            gconstpointer item,
            SkeinLonLat position,
            double height_m,
            SkeinBuffer buffer,
            SkeinSpan during,
            const char *inside,
            const char *outside)
{
  const SkeinAirspace *airspace = &lint->scenario->airspace;
  SkeinVec2 at = skein_world_project (lint->world, position);
  double ground_m = skein_world_ground_m (lint->world, at);
  Column column = { lint->world,
                    { at.x, at.y, ground_m + height_m, 0 },
                    { at.x, at.y, ground_m + skein_max (height_m, airspace->floor_m), 1 },
                    buffer,
                    during };
  g_autofree char *message = NULL;

  if (airspace->has_bounds && !skein_bounds_contain (airspace->bounds, position, 0))
    {
      note (lint, TRUE, item, position, g_strdup (outside));
      return FALSE;
    }
  skein_box_tree_along (lint->world->volume_tree, at, at, buffer.horizontal_m, meets_column,
                        &column);
  if (column.found == NULL)
    return TRUE;
  message = g_strdup_printf (inside, skein_item_get_title (column.found->zone));
  note (lint, column.lasts, item, position,
        g_strjoin (" ", message,
                   column.lasts ? NULL : _ ("Flights there must wait while it is active."), NULL));
  return FALSE;
}

static void
check_port (Lint *lint, const SkeinPort *port)
{
  const SkeinBuffer *widest = g_hash_table_lookup (lint->port_buffers, port);
  SkeinBuffer buffer = widest != NULL ? *widest : skein_buffer_sphere (SKEIN_DEFAULT_RADIUS_M);
  double spacing_m = skein_port_get_spacing_m (port);
  double needed_m = 2 * skein_buffer_with_intent_room (buffer).horizontal_m;
  guint n_pads;
  const SkeinLonLat *pads = skein_port_get_pads (port, &n_pads);

  for (guint k = 0; k < n_pads; k++)
    if (!check_spot (lint, port, pads[k], 0, buffer, (SkeinSpan){ -INFINITY, INFINITY },
                     _ ("The port is in or too near the zone “%s”."),
                     _ ("The port lies outside the airspace’s bounds.")))
      break;
  if (spacing_m < needed_m)
    {
      g_autofree char *spacing = skein_show_length (spacing_m),
                      *needed = skein_show_length (needed_m);

      note (lint, FALSE, port, port->position,
            g_strdup_printf (_ ("Its pads are %s apart, but drones need %s to use them at once."),
                             spacing, needed));
    }
}

/* How far a port's pads lie from its position, by which a trip may be shorter than it looks. */
static double
get_reach_m (const Lint *lint, const SkeinPlace *place, SkeinVec2 centre)
{
  const SkeinPort *port =
      place->port != NULL ? g_hash_table_lookup (lint->ports, place->port) : NULL;
  double reach_m = 0;

  for (guint k = 0; port != NULL && k < port->pads->len; k++)
    reach_m = skein_max (
        reach_m,
        skein_vec2_distance (
            centre, skein_world_project (lint->world, g_array_index (port->pads, SkeinLonLat, k))));
  return reach_m;
}

/* No flight can be quicker than this: straight lines, and the climbs that the rules demand. */
static double
get_least_duration_s (const Lint *lint,
                      const SkeinOperation *operation,
                      const SkeinPerformance *performance,
                      const SkeinLonLat *stops,
                      guint n_stops)
{
  double floor_m = lint->scenario->airspace.floor_m, length_m = 0, climb_m = floor_m;
  SkeinVec2 first = skein_world_project (lint->world, stops[0]), last = first;

  for (guint k = 1; k < n_stops; k++)
    {
      SkeinVec2 next = skein_world_project (lint->world, stops[k]);

      length_m += skein_vec2_distance (last, next);
      last = next;
    }
  length_m -=
      get_reach_m (lint, &operation->start, first) + get_reach_m (lint, &operation->goal, last);
  if (operation->has_service && operation->service.height_m < floor_m)
    climb_m += floor_m - operation->service.height_m;
  return (length_m > 0 ? skein_motion_cruise_s (performance, length_m, 0)
                             + skein_motion_cruise_s (performance, 0, climb_m)
                             + skein_motion_cruise_s (performance, 0, -climb_m)
                       : 0)
         + (operation->has_service ? operation->service.duration_s : 0);
}

static void
note_buffer (Lint *lint, const SkeinPlace *place, SkeinBuffer buffer)
{
  SkeinPort *port = g_hash_table_lookup (lint->ports, place->port);
  const SkeinBuffer *widest = g_hash_table_lookup (lint->port_buffers, port);

  if (widest == NULL || widest->horizontal_m < buffer.horizontal_m)
    g_hash_table_insert (lint->port_buffers, port, g_memdup2 (&buffer, sizeof buffer));
}

static void
check_operation (Lint *lint, const SkeinOperation *operation)
{
  SkeinPerformance performance = skein_scenario_get_performance (lint->scenario, operation);
  const SkeinAirspace *airspace = &lint->scenario->airspace;
  SkeinLonLat stops[SKEIN_MAX_PLACES];
  guint n = skein_operation_get_places (operation, lint->ports, stops);
  double least_s = get_least_duration_s (lint, operation, &performance, stops, n),
         latest_s = operation->depart_s + operation->max_delay_s;
  double service_m =
      isnan (operation->service.height_m) ? airspace->floor_m : operation->service.height_m;
  SkeinSpan leaving = { operation->depart_s, latest_s + 1 },
            flying = { operation->depart_s,
                       latest_s + skein_min (operation->endurance_s, 2 * least_s) + 1 };

  if (operation->start.port != NULL)
    note_buffer (lint, &operation->start, performance.buffer);
  else
    check_spot (lint, operation, stops[0], 0, performance.buffer, leaving,
                _ ("It starts in or too near the zone “%s”."),
                _ ("It starts outside the airspace’s bounds."));
  if (operation->goal.port != NULL)
    note_buffer (lint, &operation->goal, performance.buffer);
  else
    check_spot (lint, operation, stops[n - 1], 0, performance.buffer, flying,
                _ ("It lands in or too near the zone “%s”."),
                _ ("It lands outside the airspace’s bounds."));
  if (operation->has_service)
    check_spot (lint, operation, stops[1], service_m, performance.buffer, flying,
                _ ("Its service point is in or too near the zone “%s”."),
                _ ("Its service point is outside the airspace’s bounds."));
  if (operation->has_service && service_m > airspace->ceiling_m)
    note (lint, TRUE, operation, stops[1],
          g_strdup (_ ("Its service height is above the airspace’s ceiling.")));
  if (least_s > operation->endurance_s)
    {
      g_autofree char *least = skein_show_duration (least_s),
                      *endurance = skein_show_duration (operation->endurance_s);

      note (lint, TRUE, operation, stops[1],
            g_strdup_printf (_ ("The trip takes %s at the least, but its endurance is %s."), least,
                             endurance));
    }
}

typedef struct
{
  const SkeinShape *shape;
  const SkeinEdge *edge;
  SkeinVec2 crossing;
} Crossing;

/* Edges that only touch do not cross. */
static gboolean
crosses (guint index, gpointer data)
{
  Crossing *search = data;
  const SkeinEdge *edge = search->edge, *other = &search->shape->edges[index];
  SkeinVec2 along = skein_vec2_sub (edge->b, edge->a), across = skein_vec2_sub (other->b, other->a),
            between = skein_vec2_sub (other->a, edge->a);
  double turn = skein_vec2_cross (along, across), slack = 1e-9;
  double share = skein_vec2_cross (between, across) / turn,
         other_share = skein_vec2_cross (between, along) / turn;

  search->crossing = skein_vec2_step (edge->a, along, share);
  return fabs (turn) > 1e-6 && share > slack && share < 1 - slack && other_share > slack
         && other_share < 1 - slack;
}

static void
check_outline (Lint *lint, const SkeinVolume *volume)
{
  for (guint k = 0; volume->shape.n_edges > 3 && k < volume->shape.n_edges; k++)
    {
      Crossing search = { &volume->shape, &volume->shape.edges[k] };

      if (!skein_box_tree_along (volume->shape.tree, search.edge->a, search.edge->b, 0, crosses,
                                 &search))
        continue;
      note (
          lint, FALSE, volume->zone,
          skein_unproject (&lint->world->ground.projection, search.crossing),
          g_strdup (_ (
              "Its outline crosses itself or a hole. Every loop of the outline counts as inside.")));
      return;
    }
}

GPtrArray *
skein_lint (const SkeinScenario *scenario, GCancellable *cancellable)
{
  g_return_val_if_fail (scenario != NULL, NULL);

  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinWorld) world = skein_world_new (scenario, &error);
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  g_autoptr (GHashTable) port_buffers = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  Lint lint = { scenario, world, ports, port_buffers,
                g_ptr_array_new_with_free_func (g_object_unref) };

  if (world == NULL)
    {
      g_ptr_array_add (lint.findings, skein_finding_new (TRUE, NULL, g_strdup (error->message)));
      return lint.findings;
    }
  for (guint k = 0; k < scenario->operations->len && !g_cancellable_is_cancelled (cancellable); k++)
    check_operation (&lint, scenario->operations->pdata[k]);
  for (guint k = 0; k < scenario->ports->len; k++)
    check_port (&lint, scenario->ports->pdata[k]);
  for (guint k = 0; k < world->n_volumes && !g_cancellable_is_cancelled (cancellable); k++)
    check_outline (&lint, &world->volumes[k]);
  return lint.findings;
}
