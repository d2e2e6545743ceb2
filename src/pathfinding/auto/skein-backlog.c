#include "pathfinding/auto/skein-backlog.h"

#define MAX_REFUSALS 8

typedef struct
{
  SkeinVec2 place;   /* the first pad */
  SkeinSpan during;  /* from the departure of the last in the queue, to its turn */
  SkeinSpan refused; /* the take-off window of the last that was turned away */
  guint n_refusals;  /* in a row */
} Queue;

struct _SkeinBacklog
{
  GHashTable *starts, *goals; /* sets of Queue */
};

static guint
hash_place (gconstpointer key)
{
  const SkeinVec2 *place = key;

  return (guint)(gint64)place->x * 31 + (guint)(gint64)place->y;
}

static gboolean
places_equal (gconstpointer a, gconstpointer b)
{
  return skein_vec2_distance (*(const SkeinVec2 *)a, *(const SkeinVec2 *)b) == 0;
}

SkeinBacklog *
skein_backlog_new (void)
{
  SkeinBacklog *backlog = g_new (SkeinBacklog, 1);

  backlog->starts = g_hash_table_new_full (hash_place, places_equal, g_free, NULL);
  backlog->goals = g_hash_table_new_full (hash_place, places_equal, g_free, NULL);
  return backlog;
}

void
skein_backlog_free (SkeinBacklog *backlog)
{
  g_hash_table_unref (backlog->starts);
  g_hash_table_unref (backlog->goals);
  g_free (backlog);
}

/* @turn is NULL for a task that was turned away. */
static void
note_at (GHashTable *queues, const SkeinVec2 *place, const SkeinTask *task, const SkeinPoint *turn)
{
  Queue *queue = g_hash_table_lookup (queues, place);

  if (queue == NULL)
    {
      queue = g_memdup2 (&(Queue){ *place, { INFINITY, -INFINITY } }, sizeof *queue);
      g_hash_table_add (queues, queue);
    }
  queue->n_refusals = turn != NULL ? 0 : queue->n_refusals + 1;
  if (turn != NULL)
    queue->during = (SkeinSpan){ task->takeoff.from, turn->t };
  else
    queue->refused = task->takeoff;
}

void
skein_backlog_note (SkeinBacklog *backlog, const SkeinTask *task, const SkeinRoute *route)
{
  const SkeinTrack *track = &route->track;
  gboolean is_flown = skein_route_is_flown (route);

  if (task->airborne)
    return;
  note_at (backlog->starts, task->starts, task, is_flown ? &track->points[0] : NULL);
  note_at (backlog->goals, task->goals, task,
           is_flown ? &track->points[track->n_points - 1] : NULL);
}

static double
find_end_s (GHashTable *queues, const SkeinVec2 *place, const SkeinTask *task)
{
  const Queue *queue = task->airborne ? NULL : g_hash_table_lookup (queues, place);

  return queue != NULL && queue->during.from <= task->takeoff.from
             ? skein_max (queue->during.until - task->takeoff.from, 0)
             : 0;
}

SkeinQueueEnds
skein_backlog_get_ends (const SkeinBacklog *backlog, const SkeinTask *task)
{
  return (SkeinQueueEnds){ find_end_s (backlog->starts, task->starts, task),
                           find_end_s (backlog->goals, task->goals, task) };
}

static gboolean
is_full_at (GHashTable *queues, const SkeinVec2 *place, const SkeinTask *task)
{
  const Queue *queue = g_hash_table_lookup (queues, place);

  return queue != NULL && queue->n_refusals >= MAX_REFUSALS
         && queue->refused.from <= task->takeoff.from
         && queue->refused.until >= task->takeoff.until;
}

gboolean
skein_backlog_is_full (const SkeinBacklog *backlog, const SkeinTask *task)
{
  return !task->airborne
         && (is_full_at (backlog->starts, task->starts, task)
             || is_full_at (backlog->goals, task->goals, task));
}
