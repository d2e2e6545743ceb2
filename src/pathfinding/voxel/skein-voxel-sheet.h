/* An endless grid of cells that start as zeros, and take memory only where they are touched. */

#pragma once

#include "pathfinding/voxel/skein-voxel-table.h"

#define SKEIN_VOXEL_TILE_BITS 4
#define SKEIN_VOXEL_TILE_MASK ((1 << SKEIN_VOXEL_TILE_BITS) - 1)

typedef struct
{
  gsize cell_bytes;
  gsize *bytes; /* the account that its memory is charged to */
  GPtrArray *tiles;
  SkeinVoxelTable places;
  struct
  {
    guint64 key;
    guint8 *tile;
  } recent[16];
} SkeinVoxelSheet;

void skein_voxel_sheet_init (SkeinVoxelSheet *sheet, gsize cell_bytes, gsize *bytes);
void skein_voxel_sheet_clear (SkeinVoxelSheet *sheet);
guint8 *skein_voxel_sheet_get_tile (SkeinVoxelSheet *sheet, guint64 key);

static inline gpointer
skein_voxel_sheet_get (SkeinVoxelSheet *sheet, int x, int y)
{
  guint32 tile_x = (guint32)x >> SKEIN_VOXEL_TILE_BITS,
          tile_y = (guint32)y >> SKEIN_VOXEL_TILE_BITS;
  guint64 key = ((guint64)tile_x << 32 | tile_y) + 1;
  guint slot = (tile_x & 3) << 2 | (tile_y & 3);

  if (sheet->recent[slot].key != key)
    {
      sheet->recent[slot].key = key;
      sheet->recent[slot].tile = skein_voxel_sheet_get_tile (sheet, key);
    }
  return sheet->recent[slot].tile
         + sheet->cell_bytes
               * ((y & SKEIN_VOXEL_TILE_MASK) << SKEIN_VOXEL_TILE_BITS
                  | (x & SKEIN_VOXEL_TILE_MASK));
}
