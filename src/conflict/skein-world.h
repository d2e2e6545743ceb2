/* A scenario's fixed parts in the planning plane. Once made it is only read, by any thread. */

#pragma once

#include "conflict/skein-index.h"
#include "conflict/skein-volume.h"
#include "model/skein-demand.h"
#include "model/skein-scenario.h"

typedef struct
{
  SkeinScenario *scenario;
  const SkeinAirspace *airspace;
  SkeinGround ground; /* holds the projection too */
  SkeinAir air;
  SkeinBox box; /* around the airspace's bounds, or around the ports and operations */

  SkeinVolume *volumes; /* the zones, but for those ignored, never active or far away */
  guint n_volumes;
  SkeinBoxTree *volume_tree; /* of their shapes' boxes */

  /* Buffers here are in the plane's metres, which can be a little shorter than true ones. */
  SkeinPerformance *performances; /* one for each operation */
  SkeinTrack *traffic;            /* one for each of the scenario's */
  SkeinBuffer *traffic_buffers;   /* likewise */
  double longest_margin_s;        /* of any of these buffers, in time */

  double spacing_m;  /* between neighbouring drones, where and when most of them fly */
  float *spacings_m; /* the same around each operation */

  /* For each operation, a bit for each volume that its permits open, or NULL if they open none.
   * Operations for which they open the same ones have the same pointer. */
  const guint8 **permitted;

  /* private */
  GHashTable *permit_sets;
  SkeinBox surely_in_bounds;
} SkeinWorld;

/* Fails if the scenario reaches too far from its centre for one plane to hold it truly. */
SkeinWorld *skein_world_new (const SkeinScenario *scenario, GError **error);
void skein_world_free (SkeinWorld *world);

static inline SkeinVec2
skein_world_project (const SkeinWorld *world, SkeinLonLat position)
{
  return skein_project (&world->ground.projection, position);
}

static inline double
skein_world_ground_m (const SkeinWorld *world, SkeinVec2 point)
{
  return skein_ground_height_m (&world->ground, point);
}

/* @permitted is one of the world's, or NULL. */
static inline gboolean
skein_world_is_permitted (const SkeinWorld *world,
                          const guint8 *permitted,
                          const SkeinVolume *volume)
{
  gsize index = volume - world->volumes;

  return permitted != NULL && (permitted[index / 8] & 1 << index % 8) != 0;
}

/* How long a place stays taken after an aircraft has left it, by the margins in time of two. */
static inline double
skein_world_find_memory_s (const SkeinWorld *world)
{
  SkeinBuffer longest = { .time_s = world->longest_margin_s };

  return 2 * skein_buffer_with_intent_room (longest).time_s;
}

/* Two aircraft have nothing to do with each other if one lands this long before the other starts.
 */
static inline double
skein_world_find_reach_s (const SkeinWorld *world)
{
  return world->airspace->pad_clear_s + skein_world_find_memory_s (world) + 1;
}

/* Whether @position is near enough to the centre to be projected truly. */
gboolean skein_world_reaches (const SkeinWorld *world, SkeinLonLat position);
gboolean skein_world_in_bounds (const SkeinWorld *world, SkeinVec2 point);
/* A box that no flight leaves. */
SkeinBox skein_world_get_limits (const SkeinWorld *world);
/* Parallels curve in the plane. Returns whether the line from @a to @b passes the northern or
 * southern bound by more than @slack_deg. @inside, which is nullable, gets the place on that bound
 * beside the farthest point. */
gboolean skein_world_find_bulge (const SkeinWorld *world,
                                 SkeinVec2 a,
                                 SkeinVec2 b,
                                 double slack_deg,
                                 SkeinVec2 *inside);

/* Whether the zone closes every height between the airspace's floor and ceiling, for all time. */
gboolean skein_world_is_wall (const SkeinWorld *world, const SkeinVolume *volume);

/* Waypoints in the plane, with points added where a geodesic curves. Clear the result. */
SkeinTrack skein_world_project_track (const SkeinWorld *world, const GArray *waypoints);
SkeinWaypoint skein_world_unproject (const SkeinWorld *world, SkeinPoint point);
/* Appends @track to @waypoints, rounded as the file holds them. A point that comes no later than
 * the last waypoint is left out. */
void
skein_world_append_waypoints (const SkeinWorld *world, const SkeinTrack *track, GArray *waypoints);

/* An empty index whose cells suit the scenario's fleet. */
SkeinIndex *skein_world_new_index (const SkeinWorld *world);
/* Enters the traffic in @index. Its owners follow the operations': the first is their count. */
void skein_world_index_traffic (const SkeinWorld *world, SkeinIndex *index);
/* The operation or traffic that an owner numbered in that way stands for. */
const SkeinItem *skein_world_get_owner (const SkeinWorld *world, guint owner);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinWorld, skein_world_free)
