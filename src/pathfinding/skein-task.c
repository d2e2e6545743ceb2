/* Turns operations into tasks, and finds those that no solver need be asked about. */

#include "config.h"

#include "pathfinding/skein-task.h"

#include "conflict/skein-rules.h"

#include <glib/gi18n-lib.h>

/* An autopilot cannot cruise along the ground, whatever the floor allows. */
#define LOWEST_CRUISE_M 3.0

static gboolean
is_usable (const SkeinWorld *world, SkeinLonLat position)
{
  return skein_world_reaches (world, position)
         && (!world->airspace->has_bounds
             || skein_bounds_contain (world->airspace->bounds, position, 0));
}

static GHashTable *
project_pads (const SkeinWorld *world)
{
  GHashTable *table =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_array_unref);

  for (guint k = 0; k < world->scenario->ports->len; k++)
    {
      const SkeinPort *port = world->scenario->ports->pdata[k];
      GArray *points = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
      guint n_pads;
      const SkeinLonLat *pads = skein_port_get_pads (port, &n_pads);

      for (guint n = 0; n < n_pads; n++)
        {
          SkeinVec2 point = skein_world_project (world, pads[n]);

          if (is_usable (world, pads[n]))
            g_array_append_val (points, point);
        }
      g_hash_table_insert (table, port->item.id, points);
    }
  return table;
}

const SkeinVec2 *
skein_task_list_get_pads (const SkeinTaskList *list, const char *port, guint *n_pads)
{
  const GArray *points = g_hash_table_lookup (list->pads, port);

  *n_pads = points != NULL ? points->len : 0;
  return points != NULL ? (const SkeinVec2 *)points->data : NULL;
}

static const SkeinVec2 *
find_spots (const SkeinTaskList *list,
            const SkeinWorld *world,
            const SkeinPlace *place,
            SkeinVec2 *store,
            guint *n_spots)
{
  if (place->port != NULL)
    return skein_task_list_get_pads (list, place->port, n_spots);
  *store = skein_world_project (world, place->position);
  *n_spots = is_usable (world, place->position);
  return store;
}

typedef struct
{
  SkeinTaskList *list;
  const SkeinWorld *world;
} Listing;

static void
make_task (guint owner, guint worker, gpointer data)
{
  SkeinTaskList *list = ((Listing *)data)->list;
  const SkeinWorld *world = ((Listing *)data)->world;
  const SkeinOperation *operation = world->scenario->operations->pdata[owner];
  const SkeinPerformance *performance = &world->performances[owner];
  SkeinTask *task = &list->tasks[owner];
  double earliest_s = skein_round_up_to_ms (operation->depart_s);

  *task = (SkeinTask){
    .operation = operation,
    .performance = performance,
    .owner = owner,
    .priority = operation->priority,
    .band_m = { world->airspace->floor_m, world->airspace->ceiling_m },
    .stops = &list->stops[owner],
    .endurance_s = performance->endurance_s,
    .energy_wh = skein_motion_get_usable_wh (performance),
  };
  if (skein_motion_has_autopilot (performance))
    task->band_m.from = skein_clamp (LOWEST_CRUISE_M, task->band_m.from, task->band_m.until);
  task->takeoff.from = skein_task_round_up_s (task, operation->depart_s);
  task->takeoff.until = skein_max (earliest_s, operation->depart_s + operation->max_delay_s);
  task->starts =
      find_spots (list, world, &operation->start, &list->points[2 * owner], &task->n_starts);
  task->goals =
      find_spots (list, world, &operation->goal, &list->points[2 * owner + 1], &task->n_goals);
  if (operation->has_service)
    {
      list->stops[owner] = skein_rules_locate_stop (world, operation, &operation->service);
      task->n_stops = 1;
    }
}

SkeinTaskList *
skein_task_list_new (const SkeinWorld *world, SkeinTeam *team)
{
  guint count = world->scenario->operations->len;
  SkeinTaskList *list = g_new (SkeinTaskList, 1);

  *list = (SkeinTaskList){ g_new (SkeinTask, count), count, project_pads (world),
                           g_new (SkeinVec2, (gsize)2 * count), g_new (SkeinPoint, count) };
  skein_team_run (team, count, make_task, &(Listing){ list, world });
  return list;
}

void
skein_task_list_free (SkeinTaskList *list)
{
  g_free (list->tasks);
  g_free (list->points);
  g_free (list->stops);
  g_hash_table_unref (list->pads);
  g_free (list);
}

/* A search for a zone that is closed for good and is too near a vertical line. */
typedef struct
{
  const SkeinWorld *world;
  const SkeinTask *task;
  SkeinVec2 spot;
  SkeinSpan heights_m; /* above ground */
  SkeinBuffer buffer;
  const SkeinVolume *found;
} Column;

static gboolean
closes_column (guint item, gpointer data)
{
  Column *column = data;
  const SkeinVolume *volume = &column->world->volumes[item];
  SkeinSpan window = g_array_index (volume->windows, SkeinSpan, volume->windows->len - 1);
  g_autoptr (GArray) spans = NULL;
  double ground_m;

  if (window.from > skein_task_get_start_s (column->task)
      || skein_task_get_grace_s (column->task, volume) > -INFINITY || isfinite (window.until)
      || skein_shape_distance_m (&volume->shape, column->spot, column->buffer.horizontal_m)
             >= column->buffer.horizontal_m)
    return FALSE;
  spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  ground_m = skein_world_ground_m (column->world, column->spot);
  skein_volume_find_near (
      volume, &column->world->ground,
      (SkeinPoint){ column->spot.x, column->spot.y, ground_m + column->heights_m.from, 0 },
      (SkeinPoint){ column->spot.x, column->spot.y, ground_m + column->heights_m.until, 1 },
      column->buffer, spans);
  column->found = spans->len > 0 ? volume : NULL;
  return spans->len > 0;
}

/* A zone that closes the column over the last of @spots, if each has one. */
static char *
find_closing_zone (const SkeinTask *task,
                   const SkeinWorld *world,
                   const SkeinVec2 *spots,
                   guint n_spots,
                   SkeinSpan heights_m)
{
  Column column = { world, task, .heights_m = heights_m, .buffer = task->performance->buffer };

  for (guint k = 0; k < n_spots; k++)
    {
      column.spot = spots[k];
      if (!skein_box_tree_along (world->volume_tree, spots[k], spots[k], column.buffer.horizontal_m,
                                 closes_column, &column))
        return NULL;
    }
  return column.found != NULL ? skein_item_dup_label (column.found->zone) : NULL;
}

static char *
find_stop_obstacle (const SkeinTask *task, const SkeinWorld *world, SkeinPoint stop)
{
  SkeinVec2 spot = skein_point_xy (stop);
  g_autofree char *zone = NULL;
  double height_m;

  if (!skein_world_in_bounds (world, spot))
    return g_strdup (_ ("Its service point is outside the airspace’s bounds."));
  height_m = stop.z - skein_world_ground_m (world, spot);
  if (height_m > task->band_m.until + 0.01)
    return g_strdup_printf (
        _ ("Its service height of %.0f m is above the airspace’s ceiling of %.0f m."), height_m,
        task->band_m.until);
  zone = find_closing_zone (task, world, &spot, 1,
                            (SkeinSpan){ height_m, skein_max (height_m, task->band_m.from) });
  if (zone != NULL)
    return g_strdup_printf (
        _ ("Its service point is inside zone %s, or within the drone’s radius of it."), zone);
  return NULL;
}

static double
find_gap_m (const SkeinVec2 *from, guint n_from, const SkeinVec2 *to, guint n_to)
{
  double squared = INFINITY;

  for (guint i = 0; i < n_from; i++)
    for (guint j = 0; j < n_to; j++)
      squared = skein_min (squared, skein_vec2_dot (skein_vec2_sub (from[i], to[j]),
                                                    skein_vec2_sub (from[i], to[j])));
  return sqrt (squared);
}

/* The time on straight lines, leaving out the climbs. */
static double
find_least_time_s (const SkeinTask *task)
{
  SkeinVec2 place = skein_point_xy (task->origin);
  const SkeinVec2 *from = task->airborne ? &place : task->starts;
  guint n_from = task->airborne ? 1 : task->n_starts;
  double length_m = 0, hovers_s = 0;

  for (guint k = 0; k < task->n_stops; k++)
    {
      SkeinVec2 stop = skein_point_xy (task->stops[k]);

      length_m += find_gap_m (from, n_from, &stop, 1);
      hovers_s += task->stops[k].t;
      place = stop;
      from = &place;
      n_from = 1;
    }
  length_m += find_gap_m (from, n_from, task->goals, task->n_goals);
  return length_m / task->performance->speed_mps + hovers_s;
}

static double
find_least_power_w (const SkeinAircraft *type)
{
  double least_w = INFINITY;

  for (guint k = 0; k < type->power_curve->len; k++)
    least_w = skein_min (least_w, g_array_index (type->power_curve, SkeinPowerPoint, k).power_w);
  return least_w;
}

double
skein_task_find_longest_s (const SkeinTask *task)
{
  if (isinf (task->energy_wh))
    return task->endurance_s;
  return skein_min (task->endurance_s,
                    task->energy_wh * 3600 / find_least_power_w (task->performance->type));
}

double
skein_task_find_energy_wh (const SkeinTask *task, const SkeinTrack *track, double served_s)
{
  double unloaded_s = task->n_stops > 0 ? served_s : INFINITY;

  return skein_motion_find_energy_wh (task->performance, track->points, track->n_points,
                                      task->is_unloaded ? -INFINITY : unloaded_s);
}

/* Power over speed is least at a point of the curve, or at the top speed. */
static double
find_least_joules_per_m (const SkeinPerformance *performance)
{
  const SkeinAircraft *type = performance->type;
  double least =
      skein_aircraft_get_power_w (type, performance->speed_mps, 0, 0) / performance->speed_mps;

  for (guint k = 0; k < type->power_curve->len; k++)
    {
      SkeinPowerPoint point = g_array_index (type->power_curve, SkeinPowerPoint, k);

      if (point.airspeed_mps > 0 && point.airspeed_mps < performance->speed_mps)
        least = skein_min (least, point.power_w / point.airspeed_mps);
    }
  return least;
}

char *
skein_task_find_shortfall (const SkeinTask *task, double least_m, double least_s)
{
  const SkeinPerformance *performance = task->performance;
  double in_place_s = least_s - least_m / performance->speed_mps, needs_wh;

  if (least_s > task->endurance_s)
    return g_strdup_printf (
        _ ("It needs at least %.0f s of flight, but its endurance leaves %.0f s."), ceil (least_s),
        floor (task->endurance_s));
  if (isinf (task->energy_wh))
    return NULL;
  needs_wh = (least_m * find_least_joules_per_m (performance)
              + in_place_s * find_least_power_w (performance->type))
             / 3600;
  if (needs_wh <= task->energy_wh)
    return NULL;
  return g_strdup_printf (
      _ ("It needs at least %.0f Wh, but its battery has %.0f Wh above the reserve."),
      ceil (needs_wh), floor (task->energy_wh));
}

char *
skein_task_find_obstacle (const SkeinTask *task, const SkeinWorld *world)
{
  SkeinSpan column_m = { 0, task->band_m.from };
  double longest_s = skein_task_find_longest_s (task);
  g_autofree char *zone = NULL;
  char *obstacle;

  if (!task->airborne && task->n_starts == 0)
    return g_strdup (_ ("Its start is outside the airspace’s bounds."));
  if (!task->airborne && task->takeoff.until < task->takeoff.from
      && task->takeoff.from - task->operation->depart_s < 1)
    return g_strdup (_ (
        "Its autopilot takes off on a whole second, and its allowed delay holds none. Allow it a second more."));
  if (!task->airborne && task->takeoff.until < task->takeoff.from)
    return g_strdup_printf (_ ("It had to take off by %.0f s, which has passed."),
                            task->takeoff.until);
  if (task->n_goals == 0)
    return g_strdup (_ ("Its goal is outside the airspace’s bounds."));
  if (!task->airborne
      && (zone = find_closing_zone (task, world, task->starts, task->n_starts, column_m)) != NULL)
    return g_strdup_printf (
        _ ("Its start is inside or under zone %s, or within the drone’s radius of it."), zone);
  if ((zone = find_closing_zone (task, world, task->goals, task->n_goals, column_m)) != NULL)
    return g_strdup_printf (
        _ ("Its goal is inside or under zone %s, or within the drone’s radius of it."), zone);
  for (guint k = 0; k < task->n_stops; k++)
    if ((obstacle = find_stop_obstacle (task, world, task->stops[k])) != NULL)
      return obstacle;
  if (isfinite (longest_s) && find_least_time_s (task) > longest_s)
    return skein_task_find_shortfall (task, 0, find_least_time_s (task));
  return NULL;
}

void
skein_route_clear (SkeinRoute *route)
{
  skein_track_clear (&route->track);
  g_clear_pointer (&route->rejected, g_free);
  route->gave_up = FALSE;
}

void
skein_routes_free (SkeinRoute *routes, guint n_routes)
{
  for (guint k = 0; k < n_routes; k++)
    skein_route_clear (&routes[k]);
  g_free (routes);
}
