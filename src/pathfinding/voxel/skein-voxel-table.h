/* The two containers in the searches' inner loops, where GLib's would box every key. */

#pragma once

#include <glib.h>

typedef struct
{
  guint64 key;
  guint32 value;
} SkeinVoxelEntry;

/* From 64-bit keys to values other than 0. All zero is an empty table. */
typedef struct
{
  SkeinVoxelEntry *entries;
  guint count, bits;
} SkeinVoxelTable;

/* Yields the least key first; a key packs a search's rank and its tie-breaks into 64 bits. One
 * comparison orders two entries, where SkeinHeap's three make the solvers a fifth slower. All
 * zero is an empty heap. */
typedef struct
{
  SkeinVoxelEntry *entries;
  guint count, room;
} SkeinVoxelHeap;

/* The value of @key, or 0. */
guint32 skein_voxel_table_get (const SkeinVoxelTable *table, guint64 key);
void skein_voxel_table_set (SkeinVoxelTable *table, guint64 key, guint32 value);
gsize skein_voxel_table_get_bytes (const SkeinVoxelTable *table);
void skein_voxel_table_clear (SkeinVoxelTable *table);

void skein_voxel_heap_push (SkeinVoxelHeap *heap, guint64 key, guint32 value);
/* The heap must not be empty. */
SkeinVoxelEntry skein_voxel_heap_pop (SkeinVoxelHeap *heap);
void skein_voxel_heap_clear (SkeinVoxelHeap *heap);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinVoxelHeap, skein_voxel_heap_clear)
