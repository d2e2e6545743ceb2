/* A* on the roadmap. Most links are never needed, so a link's line of sight is tested only when
 * it comes to the front of the queue. */

#include "pathfinding/auto/skein-detour.h"

#include "base/skein-heap.h"

#define START G_MAXUINT
#define GOAL (G_MAXUINT - 1)
#define PATIENCE 300
/* The horizon starts this share beyond the straight way, and the share then doubles. */
#define FIRST_EXCESS 0.03

typedef struct
{
  guint visit; /* the search that reached it */
  guint from;
  double length_m;
  SkeinLinks *links;
} Reached;

struct _SkeinDetour
{
  SkeinHeap queue;
  /* Most ways are too long ever to be tried. Those beyond the horizon wait here, in no order. */
  SkeinHeap beyond;
  double horizon_m;
  Reached *reached; /* for each corner */
  guint room, visit;
  GArray *path;

  const SkeinRoadmap *roadmap;
  const SkeinAvoid *avoid;
  SkeinVec2 from, to;
  double from_clearance_m, to_clearance_m;
};

SkeinDetour *
skein_detour_new (void)
{
  SkeinDetour *detour = g_new0 (SkeinDetour, 1);

  detour->path = g_array_new (FALSE, FALSE, sizeof (SkeinVec2));
  return detour;
}

void
skein_detour_free (SkeinDetour *detour)
{
  g_free (detour->queue.entries);
  g_free (detour->beyond.entries);
  g_free (detour->reached);
  g_array_unref (detour->path);
  g_free (detour);
}

static gboolean
avoided_blocks (const SkeinRoadmap *roadmap,
                SkeinVec2 a,
                SkeinVec2 b,
                const SkeinAvoid *avoid,
                double clearance_m)
{
  while (avoid != NULL
         && !skein_shape_edges_block (&roadmap->world->volumes[avoid->volume].shape, a, b,
                                      clearance_m))
    avoid = avoid->next;
  return avoid != NULL;
}

static gboolean
is_clear (const SkeinRoadmap *roadmap,
          SkeinVec2 a,
          SkeinVec2 b,
          const SkeinAvoid *avoid,
          double clearance_m)
{
  return !avoided_blocks (roadmap, a, b, avoid, clearance_m)
         && !skein_roadmap_is_blocked (roadmap, a, b, clearance_m);
}

gboolean
skein_detour_is_clear (const SkeinRoadmap *roadmap,
                       SkeinVec2 a,
                       SkeinVec2 b,
                       const SkeinAvoid *avoid)
{
  return is_clear (roadmap, a, b, avoid, roadmap->clearance_m);
}

static gboolean
is_obstacle (const SkeinDetour *detour, guint volume)
{
  return detour->roadmap->is_wall[volume] || skein_avoid_contains (detour->avoid, volume);
}

/* An end may lie between a corner and its arc, from where no line quite touches. */
static gboolean
faces_end (const SkeinCorner *corner, SkeinVec2 end)
{
  return skein_corner_is_tangent (corner, end, SKEIN_CORNER_EXCESS_M + 2 * SKEIN_MARGIN_M);
}

static inline void
offer (SkeinDetour *detour, SkeinHeapEntry entry)
{
  if (entry.key <= detour->horizon_m)
    skein_heap_push (&detour->queue, entry);
  else
    skein_heap_append (&detour->beyond, entry);
}

static gboolean
is_reached (const SkeinDetour *detour, guint corner)
{
  return corner != GOAL && detour->reached[corner].visit == detour->visit;
}

/* Moves the horizon out until there is a way to try. Returns FALSE if none is left. */
static gboolean
refill (SkeinDetour *detour)
{
  while (detour->queue.count == 0 && detour->beyond.count > 0)
    {
      guint count = detour->beyond.count;

      detour->horizon_m =
          2 * detour->horizon_m - skein_vec2_distance (detour->from, detour->to) + 1;
      detour->beyond.count = 0;
      for (guint k = 0; k < count; k++)
        if (!is_reached (detour, detour->beyond.entries[k].item))
          offer (detour, detour->beyond.entries[k]);
    }
  return detour->queue.count > 0;
}

static void
leave_start (SkeinDetour *detour)
{
  const SkeinRoadmap *roadmap = detour->roadmap;

  for (guint volume = 0; volume < roadmap->world->n_volumes; volume++)
    {
      if (!is_obstacle (detour, volume))
        continue;
      for (guint k = roadmap->first_corner[volume]; k < roadmap->first_corner[volume + 1]; k++)
        {
          SkeinVec2 at = roadmap->corners[k].at;

          if (faces_end (&roadmap->corners[k], detour->from))
            offer (detour, (SkeinHeapEntry){ skein_vec2_distance (detour->from, at)
                                                 + skein_vec2_distance (at, detour->to),
                                             k, START });
        }
    }
}

static SkeinVec2
get_place (const SkeinDetour *detour, guint corner)
{
  return corner == START ? detour->from : detour->roadmap->corners[corner].at;
}

static void
leave_corner (SkeinDetour *detour, guint corner, guint from)
{
  const SkeinCorner *corners = detour->roadmap->corners, *here = &corners[corner];
  Reached *reached = &detour->reached[corner];
  SkeinVec2 came = skein_vec2_sub (here->at, get_place (detour, from));
  SkeinLinks *links = skein_roadmap_get_links (detour->roadmap, corner);
  guint first = 0, last = links->count;

  *reached =
      (Reached){ detour->visit, from,
                 (from == START ? 0 : detour->reached[from].length_m) + skein_vec2_length (came),
                 links };
  if (faces_end (here, detour->to))
    offer (detour, (SkeinHeapEntry){ reached->length_m + skein_vec2_distance (here->at, detour->to),
                                     GOAL, corner });

  /* A shortest path never turns back at a corner. From the start, or from too near, its way
   * past the corner cannot be told. */
  if (from != START && skein_vec2_length (came) > SKEIN_MARGIN_M)
    *(skein_corner_is_ahead (here, came) ? &last : &first) = reached->links->n_ahead;
  for (guint k = first; k < last; k++)
    {
      SkeinLink *link = &reached->links->links[k];
      const SkeinCorner *there = &corners[link->corner];

      if (atomic_load_explicit (&link->sight, memory_order_relaxed) != SKEIN_SIGHT_BLOCKED
          && !is_reached (detour, link->corner) && is_obstacle (detour, there->volume))
        offer (detour,
               (SkeinHeapEntry){ reached->length_m + skein_vec2_distance (here->at, there->at)
                                     + skein_vec2_distance (there->at, detour->to),
                                 link->corner, corner });
    }
}

static SkeinLink *
find_link (SkeinLinks *links, gboolean is_ahead, guint corner)
{
  guint low = is_ahead ? 0 : links->n_ahead, high = (is_ahead ? links->n_ahead : links->count) - 1;

  while (low < high)
    {
      guint middle = (low + high) / 2;

      if (links->links[middle].corner < corner)
        low = middle + 1;
      else
        high = middle;
    }
  return &links->links[low];
}

static gboolean
can_take (const SkeinDetour *detour, SkeinHeapEntry entry)
{
  const SkeinRoadmap *roadmap = detour->roadmap;
  SkeinVec2 a = get_place (detour, entry.from),
            b = entry.item == GOAL ? detour->to : get_place (detour, entry.item);
  SkeinLink *link;
  SkeinSight sight;

  if (entry.from == START || entry.item == GOAL)
    return is_clear (roadmap, a, b, detour->avoid,
                     entry.from == START ? detour->from_clearance_m : detour->to_clearance_m);

  link = find_link (detour->reached[entry.from].links,
                    skein_corner_is_ahead (&roadmap->corners[entry.from], skein_vec2_sub (b, a)),
                    entry.item);
  sight = atomic_load_explicit (&link->sight, memory_order_relaxed);
  if (sight == SKEIN_SIGHT_UNKNOWN)
    {
      sight = skein_roadmap_is_blocked (roadmap, a, b, roadmap->clearance_m) ? SKEIN_SIGHT_BLOCKED
                                                                             : SKEIN_SIGHT_CLEAR;
      atomic_store_explicit (&link->sight, sight, memory_order_relaxed);
    }
  return sight == SKEIN_SIGHT_CLEAR
         && !avoided_blocks (roadmap, a, b, detour->avoid, roadmap->clearance_m);
}

/* Finds the last corner of the shortest path. If it gives up, the queue is not empty. */
static gboolean
search (SkeinDetour *detour, guint max_corners, guint *last)
{
  if (detour->room < detour->roadmap->n_corners || detour->visit == G_MAXUINT)
    {
      g_free (detour->reached);
      detour->room = detour->roadmap->n_corners;
      detour->reached = g_new0 (Reached, detour->room);
      detour->visit = 0;
    }
  detour->visit++;
  detour->queue.count = detour->beyond.count = 0;
  detour->horizon_m = (1 + FIRST_EXCESS) * skein_vec2_distance (detour->from, detour->to);

  leave_start (detour);
  for (guint n_corners = 0; refill (detour) && n_corners < max_corners;)
    {
      SkeinHeapEntry entry = skein_heap_pop (&detour->queue);

      if (is_reached (detour, entry.item) || !can_take (detour, entry))
        continue;
      *last = entry.from;
      if (entry.item == GOAL)
        return TRUE;
      leave_corner (detour, entry.item, entry.from);
      n_corners++;
    }
  return FALSE;
}

static void
swap_ends (SkeinDetour *detour)
{
  SkeinDetour before = *detour;

  detour->from = before.to;
  detour->to = before.from;
  detour->from_clearance_m = before.to_clearance_m;
  detour->to_clearance_m = before.from_clearance_m;
}

/* To learn from outside that a goal is shut in takes the whole map, and from inside only its
 * pocket. So a long search first looks back from the goal. */
static gboolean
search_warily (SkeinDetour *detour, guint *last)
{
  gboolean is_shut_in;

  if (search (detour, PATIENCE, last))
    return TRUE;
  if (detour->queue.count == 0)
    return FALSE;
  swap_ends (detour);
  is_shut_in = !search (detour, 2 * PATIENCE, last) && detour->queue.count == 0;
  swap_ends (detour);
  return !is_shut_in && search (detour, G_MAXUINT, last);
}

/* An end that keeps the rule, but not the margin, may be left or reached without the margin.
 * Returns 0 for one that is in a wall. */
static double
find_end_clearance_m (const SkeinRoadmap *roadmap, SkeinVec2 end)
{
  double bare_m = roadmap->clearance_m - SKEIN_MARGIN_M - 0.001;

  if (!skein_roadmap_is_in_wall (roadmap, end, roadmap->clearance_m))
    return roadmap->clearance_m;
  if (!skein_roadmap_is_in_wall (roadmap, end, bare_m + SKEIN_MARGIN_M / 2))
    return bare_m + SKEIN_MARGIN_M / 2;
  return skein_roadmap_is_in_wall (roadmap, end, bare_m) ? 0 : bare_m;
}

const SkeinVec2 *
skein_detour_find (SkeinDetour *detour,
                   const SkeinRoadmap *roadmap,
                   SkeinVec2 from,
                   SkeinVec2 to,
                   const SkeinAvoid *avoid,
                   guint *n_points)
{
  guint last = START, count = 2;
  SkeinVec2 *points;

  detour->roadmap = roadmap;
  detour->avoid = avoid;
  detour->from = from;
  detour->to = to;
  detour->from_clearance_m = find_end_clearance_m (roadmap, from);
  detour->to_clearance_m = find_end_clearance_m (roadmap, to);
  if (detour->from_clearance_m == 0 || detour->to_clearance_m == 0)
    return NULL;
  if (!is_clear (roadmap, from, to, avoid,
                 skein_min (detour->from_clearance_m, detour->to_clearance_m))
      && !search_warily (detour, &last))
    return NULL;

  for (guint corner = last; corner != START; corner = detour->reached[corner].from)
    count++;
  *n_points = count;
  points = (SkeinVec2 *)g_array_set_size (detour->path, count)->data;
  points[--count] = to;
  for (guint corner = last; corner != START; corner = detour->reached[corner].from)
    points[--count] = roadmap->corners[corner].at;
  points[0] = from;
  return points;
}
