/* Finds what first stands in a trace's way. Walls need no test: courses are laid around them. */

#include "pathfinding/auto/skein-search-private.h"

#include "conflict/skein-check.h"

/* Keeps rounded times off the edges of a zone's windows. */
#define WINDOW_MARGIN_S 0.002
#define ROUNDING_M 0.002

typedef struct
{
  SkeinSearch *search;
  SkeinPoint from, to;
  gboolean in_fleet;
  SkeinHindrance *hindrance;
} Probe;

static gboolean
is_at_origin (const Probe *probe)
{
  return probe->search->task->airborne && probe->from.t == probe->search->task->origin.t;
}

static gboolean
is_taking_off (const Probe *probe, const SkeinMove *move)
{
  return move->is_first && move->from.t >= probe->from.t
         && move->from.z
                < skein_world_ground_m (probe->search->world, skein_point_xy (move->from)) + 0.01;
}

/* A drone cannot help where it is now: it may stay that near to another, but come no nearer.
 * That other could have stayed on the ground, though. */
static gboolean
is_excused (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Probe *probe = data;
  const SkeinSky *sky = probe->search->sky;

  if (probe->in_fleet && sky->ignores != NULL && sky->ignores (move, approach, sky->ignores_data))
    return TRUE;
  return is_at_origin (probe) && approach->during.from == probe->from.t
         && approach->distance_m
                >= skein_point_distance (probe->from,
                                         skein_point_at_time (move->from, move->to, probe->from.t))
                       - ROUNDING_M
         && !is_taking_off (probe, move);
}

static void
meet_aircraft (Probe *probe, const SkeinIndex *index)
{
  const SkeinSearch *search = probe->search;
  SkeinApproach approach;
  const SkeinMove *move;

  if (index == NULL)
    return;
  probe->in_fleet = index == search->sky->fleet;
  move = skein_index_find_first (index, &probe->from, &probe->to,
                                 search->task->operation->radius_m + SKEIN_MARGIN_M, is_excused,
                                 probe, &approach);
  if (move != NULL && approach.during.from < probe->hindrance->time_s)
    *probe->hindrance = (SkeinHindrance){
      .time_s = approach.during.from,
      .culprit =
          index == search->sky->fixed
              ? skein_world_get_owner (search->world, move->owner)
              : &search->sky
                     ->tasks[probe->in_fleet ? move->owner : search->sky->members[move->owner]]
                     .operation->item,
      .other = move,
      .approach = approach,
    };
}

/* Near its own pads and service point a drone has no cheap way past a claim. */
static gboolean
is_too_dear (const SkeinMove *move, const SkeinApproach *approach, gpointer data)
{
  const Probe *probe = data;
  const SkeinTrack *track = &probe->search->trace.track;
  const SkeinTask *task = probe->search->task;
  SkeinPoint stops[] = { track->points[0], track->points[track->n_points - 1],
                         task->has_service ? task->service : track->points[0] };

  for (guint k = 0; k < G_N_ELEMENTS (stops); k++)
    if (skein_vec2_distance (skein_point_xy (stops[k]), skein_point_xy (move->from))
        < 1.1 * (task->operation->radius_m + move->radius_m))
      return TRUE;
  return FALSE;
}

static void
meet_claims (Probe *probe)
{
  const SkeinSky *sky = probe->search->sky;
  SkeinApproach approach;
  const SkeinMove *move = skein_index_find_first (
      sky->claims, &probe->from, &probe->to,
      probe->search->task->operation->radius_m + SKEIN_MARGIN_M, is_too_dear, probe, &approach);

  if (move != NULL && approach.during.from < probe->hindrance->time_s)
    *probe->hindrance =
        (SkeinHindrance){ .time_s = approach.during.from,
                          .culprit =
                              &sky->tasks[move->owner / SKEIN_CLAIMS_PER_TASK].operation->item,
                          .other = move,
                          .approach = approach };
}

static double
find_zone_radius_m (const Probe *probe, const SkeinVolume *volume)
{
  double bare_m = probe->search->task->operation->radius_m, radius_m = bare_m + SKEIN_ZONE_MARGIN_M;
  double now_m =
      is_at_origin (probe)
          ? skein_volume_distance_m (volume, &probe->search->world->ground, probe->from, radius_m)
          : radius_m;

  return now_m < radius_m && now_m > bare_m - SKEIN_CLEARANCE_SLACK_M ? now_m - ROUNDING_M
                                                                      : radius_m;
}

static gboolean
meet_zone (guint item, gpointer data)
{
  Probe *probe = data;
  SkeinSearch *search = probe->search;
  const SkeinVolume *volume = &search->world->volumes[item];
  double heed_from_s;

  if (search->surveyor.roadmap->is_wall[item])
    return FALSE;
  heed_from_s = skein_task_get_grace_s (search->task, volume);
  if (probe->to.t <= heed_from_s
      || skein_volume_find_window (
             volume, (SkeinSpan){ probe->from.t - WINDOW_MARGIN_S, probe->to.t + WINDOW_MARGIN_S })
             == NULL)
    return FALSE;

  skein_volume_find_near (volume, &search->world->ground, probe->from, probe->to,
                          find_zone_radius_m (probe, volume), search->spans);
  for (guint k = 0; k < search->spans->len; k++)
    {
      SkeinSpan near = g_array_index (search->spans, SkeinSpan, k);
      const SkeinSpan *window;

      near.from = skein_max (near.from, heed_from_s);
      window = near.from < near.until ? skein_volume_find_window (
                   volume, (SkeinSpan){ near.from - WINDOW_MARGIN_S, near.until + WINDOW_MARGIN_S })
                                      : NULL;
      if (window != NULL
          && skein_clamp (window->from, near.from, near.until) < probe->hindrance->time_s)
        *probe->hindrance =
            (SkeinHindrance){ .time_s = skein_clamp (window->from, near.from, near.until),
                              .culprit = &volume->zone->item,
                              .volume = volume,
                              .window = *window };
    }
  return FALSE;
}

static void
meet_zones (Probe *probe)
{
  const SkeinSearch *search = probe->search;

  skein_box_tree_along (search->world->volume_tree, skein_point_xy (probe->from),
                        skein_point_xy (probe->to), search->surveyor.roadmap->clearance_m,
                        meet_zone, probe);
}

/* What a pass over the trace looks for. */
typedef enum
{
  PASS_ZONES,
  PASS_COLUMNS, /* aircraft at the pads and the service point */
  PASS_CRUISE,  /* aircraft elsewhere */
} Pass;

static gboolean
run_pass (Probe *probe, Pass pass)
{
  const SkeinSearch *search = probe->search;
  const SkeinTrace *trace = &search->trace;

  for (guint k = 0; k < trace->track.n_points - (pass == PASS_ZONES); k++)
    {
      gboolean in_column =
          k + 1 == trace->track.n_points || !skein_mark_is_under_way (trace->marks[k + 1]);

      if (pass != PASS_ZONES && in_column != (pass == PASS_COLUMNS))
        continue;
      skein_track_get_move (&trace->track, k, search->world->airspace->pad_clear_s, &probe->from,
                            &probe->to);
      if (pass == PASS_ZONES)
        meet_zones (probe);
      else
        {
          meet_aircraft (probe, search->sky->fixed);
          meet_aircraft (probe, search->sky->fleet);
          meet_aircraft (probe, search->sky->newly);
        }
      if (pass == PASS_CRUISE && search->heeds_claims)
        meet_claims (probe);
      if (probe->hindrance->culprit != NULL)
        {
          probe->hindrance->move = k;
          probe->hindrance->mark = skein_trace_locate (trace, k, probe->hindrance->time_s);
          return TRUE;
        }
    }
  return FALSE;
}

/* The remedies for zones, and then those for columns, upset the timing of all that follows. So
 * they come first, and the small changes that get past aircraft in cruise come last. */
gboolean
skein_hindrance_find (SkeinSearch *search, SkeinHindrance *hindrance)
{
  Probe probe = { search, .hindrance = hindrance };

  *hindrance = (SkeinHindrance){ .time_s = INFINITY };
  return (search->surveyor.roadmap->n_walls < search->world->n_volumes
          && run_pass (&probe, PASS_ZONES))
         || run_pass (&probe, PASS_COLUMNS) || run_pass (&probe, PASS_CRUISE);
}
