/* The raster is cut into tiles of 16 × 16 cells, which a hash table finds by their place. */

#include "pathfinding/voxel/skein-voxel-raster.h"

void
skein_voxel_raster_init (SkeinVoxelRaster *raster, gsize cell_bytes, gsize *bytes)
{
  *raster = (SkeinVoxelRaster){ .cell_bytes = cell_bytes,
                                .bytes = bytes,
                                .tiles = g_ptr_array_new_with_free_func (g_free) };
}

void
skein_voxel_raster_clear (SkeinVoxelRaster *raster)
{
  *raster->bytes -= raster->tiles->len * (raster->cell_bytes << 2 * SKEIN_VOXEL_TILE_BITS);
  g_ptr_array_unref (raster->tiles);
  skein_voxel_table_clear (&raster->places);
}

guint8 *
skein_voxel_raster_get_tile (SkeinVoxelRaster *raster, guint64 key)
{
  guint32 number = skein_voxel_table_get (&raster->places, key);

  if (number == 0)
    {
      gsize size = raster->cell_bytes << 2 * SKEIN_VOXEL_TILE_BITS;

      g_ptr_array_add (raster->tiles, g_malloc0 (size));
      *raster->bytes += size;
      number = raster->tiles->len;
      skein_voxel_table_set (&raster->places, key, number);
    }
  return raster->tiles->pdata[number - 1];
}
