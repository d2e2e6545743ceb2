/* A binary heap with a total order, so that no search depends on the order of its pushes. */

#pragma once

#include <glib.h>

typedef struct
{
  double key;
  guint item, from;
} SkeinEntry;

/* A zeroed queue is ready for use. Free its entries with g_free(). */
typedef struct
{
  SkeinEntry *entries;
  guint count, room;
} SkeinQueue;

static inline gboolean
skein_entry_precedes (SkeinEntry a, SkeinEntry b)
{
  if (G_LIKELY (a.key != b.key))
    return a.key < b.key;
  return a.item != b.item ? a.item < b.item : a.from < b.from;
}

/* Adds at the end, for a queue that is used as a plain list. */
static inline void
skein_queue_append (SkeinQueue *queue, SkeinEntry entry)
{
  if (queue->count == queue->room)
    {
      queue->room = 2 * queue->room + 64;
      queue->entries = g_renew (SkeinEntry, queue->entries, queue->room);
    }
  queue->entries[queue->count++] = entry;
}

static inline void
skein_queue_push (SkeinQueue *queue, SkeinEntry entry)
{
  guint place = queue->count;

  skein_queue_append (queue, entry);
  for (; place > 0 && skein_entry_precedes (entry, queue->entries[(place - 1) / 2]);
       place = (place - 1) / 2)
    queue->entries[place] = queue->entries[(place - 1) / 2];
  queue->entries[place] = entry;
}

static inline SkeinEntry
skein_queue_pop (SkeinQueue *queue)
{
  SkeinEntry *entries = queue->entries, first, last;
  guint place = 0;

  g_assert (entries != NULL && queue->count > 0);
  first = entries[0];
  last = entries[--queue->count];

  for (guint child = 1; child < queue->count; child = 2 * place + 1)
    {
      child +=
          child + 1 < queue->count && skein_entry_precedes (entries[child + 1], entries[child]);
      if (!skein_entry_precedes (entries[child], last))
        break;
      entries[place] = entries[child];
      place = child;
    }
  entries[place] = last;
  return first;
}
