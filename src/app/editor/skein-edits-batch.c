/* Makes many operations at once. Service points are drawn evenly from a ring around the port, and
 * drawn again while they fall in a zone or out of bounds. */

#include "config.h"

#include "app/editor/skein-edits.h"

#include "app/editor/skein-points.h"
#include "base/skein-error.h"
#include "conflict/skein-world.h"

#include <glib/gi18n-lib.h>

#define MAX_TRIES 500
#define NEAREST_SHARE 0.15 /* of the range: nearer than that is the port's own doorstep */
#define CLEARANCE_M 5

typedef struct
{
  const SkeinWorld *world;
  SkeinPoint point;
  double reach_m;
} Probe;

static gboolean
is_in_the_way (guint volume, gpointer data)
{
  const Probe *probe = data;

  return skein_volume_distance_m (&probe->world->volumes[volume], &probe->world->ground,
                                  probe->point, probe->reach_m)
         < probe->reach_m;
}

static gboolean
is_clear (const SkeinWorld *world, SkeinLonLat position, double radius_m)
{
  SkeinVec2 at = skein_world_project (world, position);
  Probe probe = { world,
                  { at.x, at.y, skein_world_ground_m (world, at) + world->airspace->floor_m },
                  radius_m + CLEARANCE_M };

  return (!world->airspace->has_bounds
          || skein_bounds_contain (world->airspace->bounds, position, 0))
         && !skein_box_tree_along (world->volume_tree, at, at, probe.reach_m, is_in_the_way,
                                   &probe);
}

static gboolean
scatter (const SkeinWorld *world,
         const SkeinBatch *batch,
         const SkeinPort *port,
         GRand *random,
         SkeinOperation *operation)
{
  double radius_m = skein_scenario_get_performance (world->scenario, operation).buffer.horizontal_m;
  SkeinLonLat *position = &operation->service.position;

  for (guint k = 0; k < MAX_TRIES; k++)
    {
      double distance_m =
          batch->range_m * sqrt (g_rand_double_range (random, NEAREST_SHARE * NEAREST_SHARE, 1));

      *position = skein_position_round (
          skein_geodesic_step (port->position, g_rand_double_range (random, 0, 360), distance_m));
      if (is_clear (world, *position, radius_m))
        return TRUE;
    }
  return FALSE;
}

GPtrArray *
skein_edit_add_batch (SkeinScenario *scenario, const SkeinBatch *batch, GError **error)
{
  g_return_val_if_fail (scenario != NULL, NULL);
  g_return_val_if_fail (batch != NULL, NULL);

  g_autoptr (SkeinScenario) before = skein_scenario_copy (scenario);
  g_autoptr (SkeinWorld) world = skein_world_new (before, error);
  g_autoptr (GRand) random = g_rand_new_with_seed (batch->seed);
  g_autoptr (GPtrArray) added = g_ptr_array_new ();
  g_auto (SkeinNamer) namer = skein_namer_for (scenario, SKEIN_ITEM_OPERATION);
  guint n_ports = batch->ports->len;

  for (guint k = 0; world != NULL && k < batch->count; k++)
    {
      const SkeinPort *start = batch->ports->pdata[k % n_ports], *goal = start;
      g_autoptr (SkeinOperation) operation = skein_operation_new (NULL);

      operation->aircraft = g_strdup (batch->aircraft);
      if (batch->between_ports)
        goal = batch->ports->pdata[(k + g_rand_int_range (random, 1, (int)n_ports)) % n_ports];
      else if (!scatter (world, batch, start, random, operation))
        {
          skein_fail (
              error, SKEIN_ERROR_FAILED,
              _ ("Within that range of “%s” there is no room in the airspace that is clear of zones."),
              skein_item_get_title (start));
          return NULL;
        }
      skein_namer_name (&namer, operation);
      operation->start.port = g_strdup (start->item.id);
      operation->goal.port = g_strdup (goal->item.id);
      operation->has_service = !batch->between_ports;
      operation->service.duration_s = batch->service_s;
      operation->depart_s =
          round (skein_lerp (batch->period.from, batch->period.until, (double)k / batch->count));
      g_ptr_array_add (added, operation);
      skein_scenario_add (scenario, g_steal_pointer (&operation));
    }
  return world != NULL ? g_steal_pointer (&added) : NULL;
}
