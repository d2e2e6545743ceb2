/* A hash table with open addressing and linear probing, kept at most half full, and a binary
 * heap. */

#include "pathfinding/voxel/skein-voxel-table.h"

/* The entry with that key, or the free one for it. */
static inline SkeinVoxelEntry *
find_entry (const SkeinVoxelTable *table, guint64 key)
{
  gsize mask = ((gsize)1 << table->bits) - 1;
  gsize place = ((key ^ key >> 29) * 0x9e3779b97f4a7c15) >> (64 - table->bits);

  while (table->entries[place].value != 0 && table->entries[place].key != key)
    place = (place + 1) & mask;
  return &table->entries[place];
}

guint32
skein_voxel_table_get (const SkeinVoxelTable *table, guint64 key)
{
  return table->count > 0 ? find_entry (table, key)->value : 0;
}

static void
grow_table (SkeinVoxelTable *table)
{
  g_autofree SkeinVoxelEntry *old = table->entries;
  gsize old_size = old != NULL ? (gsize)1 << table->bits : 0;

  table->bits = MAX (table->bits + 1, 6);
  table->entries = g_new0 (SkeinVoxelEntry, (gsize)1 << table->bits);
  for (gsize k = 0; k < old_size; k++)
    if (old[k].value != 0)
      *find_entry (table, old[k].key) = old[k];
}

void
skein_voxel_table_set (SkeinVoxelTable *table, guint64 key, guint32 value)
{
  SkeinVoxelEntry *entry;

  if (2 * ((gsize)table->count + 1) > (gsize)1 << table->bits)
    grow_table (table);
  entry = find_entry (table, key);
  if (entry->value == 0)
    table->count++;
  *entry = (SkeinVoxelEntry){ .key = key, .value = value };
}

gsize
skein_voxel_table_get_bytes (const SkeinVoxelTable *table)
{
  return sizeof (SkeinVoxelEntry) << table->bits;
}

void
skein_voxel_table_clear (SkeinVoxelTable *table)
{
  g_free (table->entries);
  *table = (SkeinVoxelTable){ 0 };
}

static inline void
sift_up (SkeinVoxelHeap *heap, guint place, SkeinVoxelEntry entry)
{
  for (; place > 0 && entry.key < heap->entries[(place - 1) / 2].key; place = (place - 1) / 2)
    heap->entries[place] = heap->entries[(place - 1) / 2];
  heap->entries[place] = entry;
}

void
skein_voxel_heap_push (SkeinVoxelHeap *heap, guint64 key, guint32 value)
{
  if (heap->count == heap->room)
    {
      heap->room = MAX (2 * heap->room, 256);
      heap->entries = g_renew (SkeinVoxelEntry, heap->entries, heap->room);
    }
  sift_up (heap, heap->count++, (SkeinVoxelEntry){ .key = key, .value = value });
}

/* The hole sinks to a leaf before it is filled, which spares a badly predicted branch a level. */
SkeinVoxelEntry
skein_voxel_heap_pop (SkeinVoxelHeap *heap)
{
  SkeinVoxelEntry least = heap->entries[0], last = heap->entries[--heap->count];
  guint hole = 0;

  for (guint child = 1; child < heap->count; hole = child, child = 2 * child + 1)
    {
      /* The lesser child, by addition: a branch here would be a coin toss for the processor. */
      child += heap->entries[child + 1].key < heap->entries[child].key;
      heap->entries[hole] = heap->entries[child];
    }
  if (hole < heap->count)
    sift_up (heap, hole, last);
  return least;
}

void
skein_voxel_heap_clear (SkeinVoxelHeap *heap)
{
  g_free (heap->entries);
  *heap = (SkeinVoxelHeap){ 0 };
}
