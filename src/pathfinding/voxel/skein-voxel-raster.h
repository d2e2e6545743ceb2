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
  /* The tiles used last, by place modulo 4 × 4. Searches stay local, so this spares most
   * look-ups. */
  struct
  {
    guint64 key;
    guint8 *tile;
  } recent[16];
} SkeinVoxelRaster;

void skein_voxel_raster_init (SkeinVoxelRaster *raster, gsize cell_bytes, gsize *bytes);
void skein_voxel_raster_clear (SkeinVoxelRaster *raster);
/* For skein_voxel_raster_get() alone. */
guint8 *skein_voxel_raster_get_tile (SkeinVoxelRaster *raster, guint64 key);

/* The cell, which stays at that address until the raster is cleared. */
static inline gpointer
skein_voxel_raster_get (SkeinVoxelRaster *raster, int x, int y)
{
  guint32 tile_x = (guint32)x >> SKEIN_VOXEL_TILE_BITS,
          tile_y = (guint32)y >> SKEIN_VOXEL_TILE_BITS;
  /* Plus one, since the key 0 marks an empty slot. */
  guint64 key = ((guint64)tile_x << 32 | tile_y) + 1;
  guint slot = (tile_x & 3) << 2 | (tile_y & 3);

  if (raster->recent[slot].key != key)
    {
      raster->recent[slot].key = key;
      raster->recent[slot].tile = skein_voxel_raster_get_tile (raster, key);
    }
  return raster->recent[slot].tile
         + raster->cell_bytes
               * ((y & SKEIN_VOXEL_TILE_MASK) << SKEIN_VOXEL_TILE_BITS
                  | (x & SKEIN_VOXEL_TILE_MASK));
}
