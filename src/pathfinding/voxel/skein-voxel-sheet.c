#include "pathfinding/voxel/skein-voxel-sheet.h"

void
skein_voxel_sheet_init (SkeinVoxelSheet *sheet, gsize cell_bytes, gsize *bytes)
{
  *sheet = (SkeinVoxelSheet){ cell_bytes, bytes, g_ptr_array_new_with_free_func (g_free) };
}

void
skein_voxel_sheet_clear (SkeinVoxelSheet *sheet)
{
  *sheet->bytes -= sheet->tiles->len * (sheet->cell_bytes << 2 * SKEIN_VOXEL_TILE_BITS);
  g_ptr_array_unref (sheet->tiles);
  skein_voxel_table_clear (&sheet->places);
}

guint8 *
skein_voxel_sheet_get_tile (SkeinVoxelSheet *sheet, guint64 key)
{
  guint32 number = skein_voxel_table_get (&sheet->places, key);

  if (number == 0)
    {
      gsize size = sheet->cell_bytes << 2 * SKEIN_VOXEL_TILE_BITS;

      g_ptr_array_add (sheet->tiles, g_malloc0 (size));
      *sheet->bytes += size;
      number = sheet->tiles->len;
      skein_voxel_table_set (&sheet->places, key, number);
    }
  return sheet->tiles->pdata[number - 1];
}
