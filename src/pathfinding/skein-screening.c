/* Looks at a task's heights, times and places in turn. The reason tells of the first fault, but
 * the zones over all its places are blamed, so that it can be given every permit at once. */

#include "config.h"

#include "pathfinding/skein-screening.h"

#include "pathfinding/skein-shortfall.h"

#include <glib/gi18n-lib.h>

/* An autopilot takes off and lands straight up and down, by at least this much. */
#define LEAST_LIFT_M 1.0

typedef struct
{
  const SkeinTask *task;
  const SkeinWorld *world;
  SkeinRoute *route;
} Screening;

/* A search for the zones that are closed for good and are too near a vertical line. */
typedef struct
{
  const Screening *screening;
  SkeinVec2 spot;
  SkeinSpan heights_m;  /* above ground */
  gboolean needs_whole; /* a zone counts only if it is too near all of the line */
  GPtrArray *found;     /* of SkeinZone; NULL until there is one */
} Column;

G_GNUC_PRINTF (2, 3)
static void
reject (const Screening *self, const char *format, ...)
{
  va_list arguments;

  if (self->route->rejected != NULL)
    return;
  va_start (arguments, format);
  self->route->rejected = g_strdup_vprintf (format, arguments);
  va_end (arguments);
}

static gboolean
note_if_closing (guint item, gpointer data)
{
  Column *column = data;
  const SkeinTask *task = column->screening->task;
  const SkeinWorld *world = column->screening->world;
  const SkeinVolume *volume = &world->volumes[item];
  SkeinBuffer buffer = task->performance->buffer;
  SkeinSpan window = g_array_index (volume->windows, SkeinSpan, volume->windows->len - 1);
  SkeinPoint low = { column->spot.x, column->spot.y, column->heights_m.from, 0 };
  SkeinPoint high = { column->spot.x, column->spot.y, column->heights_m.until, 1 };
  g_autoptr (GArray) spans = NULL;

  if (window.from > skein_task_get_start_s (task) || isfinite (window.until)
      || skein_task_get_grace_s (task, volume) > -INFINITY
      || skein_shape_distance_m (&volume->shape, column->spot, buffer.horizontal_m)
             >= buffer.horizontal_m
      || !skein_task_is_bound (task, world, volume, low, high))
    return FALSE;
  spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  low.z += skein_world_ground_m (world, column->spot);
  high.z += skein_world_ground_m (world, column->spot);
  skein_volume_find_near (volume, &world->ground, low, high, buffer, spans);
  if (spans->len == 0
      || (column->needs_whole
          && g_array_index (spans, SkeinSpan, 0).until - g_array_index (spans, SkeinSpan, 0).from
                 < 1))
    return FALSE;

  if (column->found == NULL)
    column->found = g_ptr_array_new ();
  g_ptr_array_add (column->found, volume->zone);
  return FALSE;
}

/* If zones close the column over each of @spots, blames those of the spot with the fewest, and
 * returns the label of one. */
static char *
find_closing_zone (Column column, const SkeinVec2 *spots, guint n_spots)
{
  const Screening *self = column.screening;
  g_autoptr (GPtrArray) fewest = NULL;

  for (guint k = 0; k < n_spots; k++)
    {
      column.spot = spots[k];
      skein_box_tree_along (self->world->volume_tree, spots[k], spots[k],
                            self->task->performance->buffer.horizontal_m, note_if_closing, &column);
      if (column.found == NULL)
        return NULL;
      if (fewest == NULL || column.found->len <= fewest->len)
        {
          g_clear_pointer (&fewest, g_ptr_array_unref);
          fewest = g_steal_pointer (&column.found);
        }
      g_clear_pointer (&column.found, g_ptr_array_unref);
    }
  for (guint k = 0; fewest != NULL && k < fewest->len; k++)
    skein_route_blame (self->route, fewest->pdata[k]);
  return fewest != NULL ? skein_item_dup_label (fewest->pdata[0]) : NULL;
}

static char *
find_zone_over_pads (const Screening *self, const SkeinVec2 *pads, guint n_pads, double height_m)
{
  SkeinSpan heights_m = { height_m, skein_max (height_m, self->task->band_m.from) };

  return find_closing_zone ((Column){ self, .heights_m = heights_m }, pads, n_pads);
}

static void
screen_ends (const Screening *self)
{
  const SkeinTask *task = self->task;
  g_autofree char *over_start =
      task->airborne
          ? NULL
          : find_zone_over_pads (self, task->starts, task->n_starts, task->start_height_m);
  g_autofree char *over_goal =
      find_zone_over_pads (self, task->goals, task->n_goals, task->goal_height_m);

  if (over_start != NULL)
    reject (self,
            _ ("Its start is inside or under zone %s, or too near it for the drone to keep clear."),
            over_start);
  if (over_goal != NULL)
    reject (self,
            _ ("Its goal is inside or under zone %s, or too near it for the drone to keep clear."),
            over_goal);
}

static void
screen_stop (const Screening *self, guint index)
{
  const SkeinTask *task = self->task;
  gboolean is_service = task->operation->has_service;
  SkeinPoint stop = task->stops[index];
  SkeinVec2 spot = skein_point_xy (stop);
  Column column = { self, .heights_m = task->band_m, .needs_whole = TRUE };
  g_autofree char *zone = NULL;
  double height_m;

  if (!skein_world_in_bounds (self->world, spot))
    {
      if (is_service)
        reject (self, _ ("Its service point is outside the airspace’s bounds."));
      else
        reject (self, _ ("Its stop %u is outside the airspace’s bounds."),
                skein_task_number_stop (task, self->world, index));
      return;
    }
  height_m = stop.z - skein_world_ground_m (self->world, spot);
  if (height_m > task->band_m.until + 0.01)
    {
      if (is_service)
        reject (self, _ ("Its service height of %.0f m is above the ceiling of %.0f m."), height_m,
                task->band_m.until);
      else
        reject (self, _ ("Its stop %u is %.0f m high, above the ceiling of %.0f m."),
                skein_task_number_stop (task, self->world, index), height_m, task->band_m.until);
      return;
    }

  if (!skein_stop_is_via (stop))
    column = (Column){ self, .heights_m = { height_m, skein_max (height_m, task->band_m.from) } };
  zone = find_closing_zone (column, &spot, 1);
  if (zone != NULL && is_service)
    reject (self,
            _ ("Its service point is inside zone %s, or too near it for the drone to keep clear."),
            zone);
  else if (zone != NULL)
    reject (self, _ ("Its stop %u is inside zone %s, or too near it for the drone to keep clear."),
            skein_task_number_stop (task, self->world, index), zone);
}

static void
screen_heights (const Screening *self)
{
  const SkeinTask *task = self->task;
  const SkeinAirspace *airspace = self->world->airspace;
  double pad_m = skein_max (task->airborne ? 0 : task->start_height_m, task->goal_height_m);

  if (task->band_m.from > task->band_m.until)
    reject (
        self,
        _ ("Its own floor and ceiling leave it none of the airspace’s heights, from %.0f m to %.0f m."),
        airspace->floor_m, airspace->ceiling_m);
  else if (pad_m > task->band_m.until)
    reject (self, _ ("It uses a pad that is %.1f m high, above the ceiling of %.1f m."), pad_m,
            task->band_m.until);
  else if (pad_m > 0 && skein_motion_has_autopilot (task->performance)
           && pad_m + LEAST_LIFT_M > task->band_m.until)
    reject (
        self,
        _ ("It uses a pad that is %.1f m high, and the ceiling of %.1f m leaves its autopilot no room to take off or land there."),
        pad_m, task->band_m.until);
}

static void
screen_takeoff (const Screening *self)
{
  const SkeinTask *task = self->task;

  if (task->n_starts == 0)
    reject (self, _ ("Its start is outside the airspace’s bounds."));
  else if (task->takeoff.until < task->takeoff.from
           && task->takeoff.from - task->operation->depart_s < 1)
    reject (
        self,
        _ ("Its autopilot takes off on a whole second, and its allowed delay holds none. Allow it a second more."));
  else if (task->takeoff.until < task->takeoff.from)
    {
      g_autofree char *latest = skein_operation_dup_moment (task->operation, task->takeoff.until);

      reject (self, _ ("It had to take off by %s, which has passed."), latest);
    }
}

gboolean
skein_screen_task (const SkeinTask *task, const SkeinWorld *world, SkeinRoute *route)
{
  const Screening self = { task, world, route };

  screen_heights (&self);
  if (!task->airborne)
    screen_takeoff (&self);
  if (task->n_goals == 0)
    reject (&self, _ ("Its goal is outside the airspace’s bounds."));
  if (route->rejected != NULL)
    return TRUE;

  screen_ends (&self);
  for (guint k = 0; k < task->n_stops; k++)
    screen_stop (&self, k);
  if (route->rejected == NULL)
    route->rejected = skein_task_find_too_much_wind (task);
  if (route->rejected == NULL)
    route->rejected = skein_task_find_shortfall (task, 0, 0);
  return route->rejected != NULL;
}
