/* Puts a failed search into words that a planner can act on. */

#include "config.h"

#include "pathfinding/auto/skein-search-private.h"

#include <glib/gi18n-lib.h>

#define MAX_NAMED 4

typedef struct
{
  const SkeinRoadmap *roadmap;
  SkeinVec2 a, b;
  GPtrArray *labels;
} Line;

static gboolean
name_wall (guint item, gpointer data)
{
  Line *line = data;
  const SkeinVolume *volume = &line->roadmap->world->volumes[item];

  if (line->roadmap->is_wall[item]
      && (skein_shape_edges_block (&volume->shape, line->a, line->b, line->roadmap->clearance_m)
          || skein_shape_contains (&volume->shape, line->a)))
    g_ptr_array_add (line->labels, skein_item_dup_label (volume->zone));
  return line->labels->len == MAX_NAMED;
}

/* The walls on the straight line, among which is the one that shuts an end in. */
static char *
list_walls (const SkeinSearch *search, SkeinVec2 a, SkeinVec2 b)
{
  g_autoptr (GPtrArray) labels = g_ptr_array_new_with_free_func (g_free);
  Line line = { search->surveyor.roadmap, a, b, labels };

  skein_box_tree_along (search->world->volume_tree, a, b, line.roadmap->clearance_m, name_wall,
                        &line);
  g_ptr_array_add (labels, NULL);
  return g_strjoinv (", ", (char **)labels->pdata);
}

static char *
describe_walls (const SkeinSearch *search)
{
  const SkeinTask *task = search->task;
  SkeinVec2 start = task->airborne ? skein_point_xy (task->origin) : task->starts[0],
            service = skein_point_xy (task->service);
  gboolean reaches_service = task->has_service && search->starts.count > 0;
  g_autofree char *walls =
      list_walls (search, reaches_service ? service : start,
                  task->has_service && !reaches_service ? service : task->goals[0]);

  if (task->has_service && !reaches_service)
    return g_strdup_printf (
        _ ("No gap between the zones is wide enough to reach its service point. In the way: %s."),
        walls);
  return g_strdup_printf (
      _ ("No gap between the zones is wide enough to reach its goal. In the way: %s."), walls);
}

static char *
describe_zone (const SkeinSearch *search, const char *label)
{
  const SkeinHindrance *hindrance = &search->farthest;

  if (isfinite (hindrance->window.until))
    return g_strdup_printf (
        _ ("Zone %s is in its way until %.0f s, longer than its allowed delay and endurance let it wait."),
        label, hindrance->window.until);
  if (hindrance->mark.phase == SKEIN_PHASE_ARRIVING
      && hindrance->mark.leg == skein_task_get_last_leg (search->task))
    return g_strdup_printf (_ ("Zone %s closes its goal before it can land there."), label);
  if (search->task->has_service
      && skein_shape_distance_m (&hindrance->volume->shape, skein_point_xy (search->task->service),
                                 INFINITY)
             < search->surveyor.roadmap->clearance_m
      && isfinite (hindrance->window.from))
    return g_strdup_printf (
        _ ("Zone %s closes its service point before it can have served and left."), label);
  if (isfinite (search->too_long_s))
    return g_strdup_printf (
        _ ("The way past zone %s takes at least %.0f s, but its endurance leaves %.0f s."), label,
        ceil (search->too_long_s), floor (search->task->endurance_s));
  return g_strdup_printf (_ ("Zone %s is in its way, with no room over, under or around it."),
                          label);
}

char *
skein_refusal_describe (SkeinSearch *search)
{
  g_autofree char *label =
      search->farthest.culprit != NULL ? skein_item_dup_label (search->farthest.culprit) : NULL;

  if (isinf (search->ideal_s))
    return describe_walls (search);
  if (label == NULL && isfinite (search->too_long_s))
    return skein_task_describe_too_long (search->task, search->too_long_s);
  if (label == NULL)
    return g_strdup (_ ("It has no route within the cost that was allowed."));
  if (search->farthest.volume != NULL)
    return describe_zone (search, label);
  return g_strdup_printf (
      _ ("No way past %s was found at %.0f s. Allow it more delay or endurance, or raise its priority."),
      label, search->farthest.time_s);
}
