/* A binary heap with a total order, so that no search depends on the order of its pushes. */

#pragma once

#include <glib.h>

typedef struct
{
  double key;
  guint item, from;
} SkeinHeapEntry;

/* A zeroed heap is ready for use. Free its entries with g_free(). */
typedef struct
{
  SkeinHeapEntry *entries;
  guint count, room;
} SkeinHeap;

static inline gboolean
skein_heap_entry_precedes (SkeinHeapEntry a, SkeinHeapEntry b)
{
  if (G_LIKELY (a.key != b.key))
    return a.key < b.key;
  return a.item != b.item ? a.item < b.item : a.from < b.from;
}

/* Adds at the end, for a heap that is used as a plain list. */
static inline void
skein_heap_append (SkeinHeap *heap, SkeinHeapEntry entry)
{
  if (heap->count == heap->room)
    {
      heap->room = 2 * heap->room + 64;
      heap->entries = g_renew (SkeinHeapEntry, heap->entries, heap->room);
    }
  heap->entries[heap->count++] = entry;
}

static inline void
skein_heap_push (SkeinHeap *heap, SkeinHeapEntry entry)
{
  guint place = heap->count;

  skein_heap_append (heap, entry);
  for (; place > 0 && skein_heap_entry_precedes (entry, heap->entries[(place - 1) / 2]);
       place = (place - 1) / 2)
    heap->entries[place] = heap->entries[(place - 1) / 2];
  heap->entries[place] = entry;
}

static inline SkeinHeapEntry
skein_heap_pop (SkeinHeap *heap)
{
  SkeinHeapEntry *entries = heap->entries, first, last;
  guint place = 0;

  g_assert (entries != NULL && heap->count > 0);
  first = entries[0];
  last = entries[--heap->count];

  for (guint child = 1; child < heap->count; child = 2 * place + 1)
    {
      child +=
          child + 1 < heap->count && skein_heap_entry_precedes (entries[child + 1], entries[child]);
      if (!skein_heap_entry_precedes (entries[child], last))
        break;
      entries[place] = entries[child];
      place = child;
    }
  entries[place] = last;
  return first;
}
