/* The voxel grid: columns of voxels that follow the ground, worked out only where a search goes. */

#pragma once

#include "pathfinding/skein-solver.h"
#include "pathfinding/voxel/skein-voxel-table.h"

#define SKEIN_VOXEL_TILE_BITS 4
#define SKEIN_VOXEL_TILE_MASK ((1 << SKEIN_VOXEL_TILE_BITS) - 1)
#define SKEIN_VOXEL_N_DIRECTIONS 8

/* Anticlockwise from east, so the odd ones are diagonal. */
extern const gint8 skein_voxel_dx[SKEIN_VOXEL_N_DIRECTIONS],
    skein_voxel_dy[SKEIN_VOXEL_N_DIRECTIONS];

/* An endless grid of cells that start as zeros, and take memory only where they are touched. */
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

/* All that a solver has learnt of the world. */
typedef struct
{
  const SkeinRun *run;
  double voxel_m;
  guint n_layers;
  SkeinBox region;
  gsize bytes, max_bytes;
  gboolean overflowed; /* a guide gave up for want of memory, since the last trim */
  GPtrArray *maps;
  GHashTable *guides;
  GArray *profile, *spans; /* scratch */
} SkeinVoxelAtlas;

typedef struct
{
  double low_m;        /* the altitude of the lowest layer */
  float step_m;        /* from one layer to the next */
  float lift_m, dip_m; /* how far it keeps from floor and ceiling, for the ground's bulges */
  guint8 is_known;
  guint8 exits;        /* a bit for each direction that no wall closes; none if it is closed */
  guint8 is_near_zone; /* its moves may meet a zone that is not a wall */
} SkeinVoxelColumn;

/* The grid as drones of one radius see it. */
typedef struct
{
  SkeinVoxelAtlas *atlas;
  double radius_m;
  SkeinVoxelSheet columns;
} SkeinVoxelMap;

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

SkeinVoxelAtlas *skein_voxel_atlas_new (const SkeinRun *run, double voxel_m, gsize max_bytes);
void skein_voxel_atlas_free (SkeinVoxelAtlas *atlas);
/* Forgets every map and guide if they have grown too large. No search may be under way. */
void skein_voxel_atlas_trim (SkeinVoxelAtlas *atlas);
SkeinVoxelMap *skein_voxel_atlas_get_map (SkeinVoxelAtlas *atlas, double radius_m);

/* The layers over ground at @ground_m. Returns FALSE if there is no room for any. */
gboolean skein_voxel_atlas_set_layers (const SkeinVoxelAtlas *atlas,
                                       SkeinVoxelColumn *column,
                                       double ground_m);
/* Whether the whole move stays between floor and ceiling. @profile is scratch. */
gboolean
skein_voxel_keeps_heights (const SkeinWorld *world, SkeinPoint a, SkeinPoint b, GArray *profile);
/* Whether a zone that closes all heights for all time is nearer than @radius_m to the line. */
gboolean
skein_voxel_meets_wall (const SkeinWorld *world, SkeinVec2 a, SkeinVec2 b, double radius_m);

void skein_voxel_map_survey (SkeinVoxelMap *map, SkeinVoxelColumn *column, int x, int y);

static inline const SkeinVoxelColumn *
skein_voxel_map_get (SkeinVoxelMap *map, int x, int y)
{
  SkeinVoxelColumn *column = skein_voxel_sheet_get (&map->columns, x, y);

  if (G_UNLIKELY (!column->is_known))
    skein_voxel_map_survey (map, column, x, y);
  return column;
}

static inline SkeinVec2
skein_voxel_centre (const SkeinVoxelAtlas *atlas, int x, int y)
{
  return (SkeinVec2){ x * atlas->voxel_m, y * atlas->voxel_m };
}

static inline double
skein_voxel_column_altitude_m (const SkeinVoxelColumn *column, guint layer)
{
  return column->low_m + (double)column->step_m * layer;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SkeinVoxelAtlas, skein_voxel_atlas_free)
