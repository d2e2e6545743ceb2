#include "pathfinding/voxel/skein-voxel-map.h"

#include "pathfinding/voxel/skein-voxel-guide.h"

#define MAX_LAYERS 256
/* With no bounds, how far at least the grid reaches beyond the ports and operations. */
#define MIN_SURROUND_M 10e3
/* An airborne drone may start a rounding error outside the heights. */
#define HEIGHT_SLACK_M 0.14

const gint8 skein_voxel_dx[] = { 1, 1, 0, -1, -1, -1, 0, 1 };
const gint8 skein_voxel_dy[] = { 0, 1, 1, 1, 0, -1, -1, -1 };

static void
free_map (gpointer data)
{
  skein_voxel_sheet_clear (&((SkeinVoxelMap *)data)->columns);
  g_free (data);
}

SkeinVoxelAtlas *
skein_voxel_atlas_new (SkeinVoxelBudget budget, double voxel_m)
{
  const SkeinWorld *world = budget.run->world;
  SkeinVoxelAtlas *atlas = g_new0 (SkeinVoxelAtlas, 1);
  double band_m = world->airspace->ceiling_m - world->airspace->floor_m;

  atlas->run = budget.run;
  atlas->voxel_m = voxel_m;
  atlas->n_layers = (guint)skein_clamp (band_m / voxel_m + 1 + 1e-9, 1, MAX_LAYERS);
  atlas->region =
      skein_box_grow (world->box, skein_max (skein_vec2_distance (world->box.low, world->box.high),
                                             MIN_SURROUND_M));
  atlas->max_bytes = budget.max_bytes;
  atlas->budget = budget;
  atlas->maps = g_ptr_array_new_with_free_func (free_map);
  atlas->guides = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref,
                                         (GDestroyNotify)skein_voxel_guide_free);
  atlas->profile = g_array_new (FALSE, FALSE, sizeof (SkeinGroundSample));
  atlas->spans = g_array_new (FALSE, FALSE, sizeof (SkeinSpan));
  return atlas;
}

void
skein_voxel_atlas_free (SkeinVoxelAtlas *atlas)
{
  g_hash_table_unref (atlas->guides);
  g_ptr_array_unref (atlas->maps);
  g_array_unref (atlas->profile);
  g_array_unref (atlas->spans);
  g_free (atlas);
}

void
skein_voxel_atlas_trim (SkeinVoxelAtlas *atlas)
{
  atlas->gave_up = FALSE;
  if (atlas->bytes <= atlas->max_bytes / 2)
    return;
  g_hash_table_remove_all (atlas->guides);
  if (atlas->bytes > atlas->max_bytes / 4)
    g_ptr_array_set_size (atlas->maps, 0);
}

SkeinVoxelMap *
skein_voxel_atlas_get_map (SkeinVoxelAtlas *atlas, double radius_m)
{
  SkeinVoxelMap *map;

  for (guint k = 0; k < atlas->maps->len; k++)
    if (((SkeinVoxelMap *)atlas->maps->pdata[k])->radius_m == radius_m)
      return atlas->maps->pdata[k];

  map = g_new (SkeinVoxelMap, 1);
  *map = (SkeinVoxelMap){ atlas, radius_m };
  skein_voxel_sheet_init (&map->columns, sizeof (SkeinVoxelColumn), &atlas->bytes);
  g_ptr_array_add (atlas->maps, map);
  return map;
}

gboolean
skein_voxel_atlas_set_layers (const SkeinVoxelAtlas *atlas,
                              SkeinVoxelColumn *column,
                              double ground_m)
{
  const SkeinAirspace *airspace = atlas->run->world->airspace;
  double room_m = airspace->ceiling_m - airspace->floor_m - column->lift_m - column->dip_m;

  column->low_m = ground_m + airspace->floor_m + column->lift_m;
  column->step_m = (float)skein_clamp (room_m / MAX (atlas->n_layers - 1, 1), 0, atlas->voxel_m);
  return room_m >= 0;
}

gboolean
skein_voxel_keeps_heights (const SkeinWorld *world, SkeinPoint a, SkeinPoint b, GArray *profile)
{
  SkeinSpan heights = skein_ground_find_heights (&world->ground, a, b, profile);

  return heights.from >= world->airspace->floor_m - HEIGHT_SLACK_M
         && heights.until <= world->airspace->ceiling_m + HEIGHT_SLACK_M;
}

typedef struct
{
  const SkeinWorld *world;
  SkeinVec2 a, b;
  double radius_m;
  gboolean near_wall, near_zone;
} Probe;

static gboolean
test_wall (guint item, gpointer data)
{
  const Probe *probe = data;
  const SkeinVolume *volume = &probe->world->volumes[item];

  return skein_world_is_wall (probe->world, volume)
         && (skein_shape_edges_block (&volume->shape, probe->a, probe->b, probe->radius_m)
             || skein_shape_contains (&volume->shape, probe->a));
}

gboolean
skein_voxel_meets_wall (const SkeinWorld *world, SkeinVec2 a, SkeinVec2 b, double radius_m)
{
  Probe probe = { world, a, b, radius_m };

  return skein_box_tree_along (world->volume_tree, a, b, radius_m, test_wall, &probe);
}

static gboolean
note_nearness (guint item, gpointer data)
{
  Probe *probe = data;
  const SkeinVolume *volume = &probe->world->volumes[item];

  if (skein_shape_distance_m (&volume->shape, probe->a, probe->radius_m) < probe->radius_m)
    *(skein_world_is_wall (probe->world, volume) ? &probe->near_wall : &probe->near_zone) = TRUE;
  return FALSE;
}

/* If both ends of a move keep clear of the ground's greatest bulge over their chord, all of it
 * does. */
static void
measure_bulges (const SkeinVoxelAtlas *atlas, SkeinVoxelColumn *column, int x, int y)
{
  SkeinVec2 centre = skein_voxel_centre (atlas, x, y);

  for (guint k = 0; k < SKEIN_VOXEL_N_DIRECTIONS; k++)
    {
      const SkeinGroundSample *samples;
      guint last;

      skein_ground_profile (
          &atlas->run->world->ground, centre,
          skein_voxel_centre (atlas, x + skein_voxel_dx[k], y + skein_voxel_dy[k]), atlas->profile);
      samples = (const SkeinGroundSample *)atlas->profile->data;
      last = atlas->profile->len - 1;
      for (guint n = 1; n < last; n++)
        {
          double bulge_m =
              samples[n].height_m
              - skein_lerp (samples[0].height_m, samples[last].height_m, samples[n].share);

          column->lift_m = (float)skein_max (column->lift_m, bulge_m);
          column->dip_m = (float)skein_max (column->dip_m, -bulge_m);
        }
    }
}

void
skein_voxel_map_survey (SkeinVoxelMap *map, SkeinVoxelColumn *column, int x, int y)
{
  const SkeinVoxelAtlas *atlas = map->atlas;
  const SkeinWorld *world = atlas->run->world;
  SkeinVec2 centre = skein_voxel_centre (atlas, x, y);
  double radius_m = map->radius_m + SKEIN_MARGIN_M;
  Probe probe = { world, centre, centre, radius_m + 1.5 * atlas->voxel_m };

  column->is_known = TRUE;
  if (!skein_box_contains (atlas->region, centre) || !skein_world_in_bounds (world, centre))
    return;
  skein_box_tree_along (world->volume_tree, centre, centre, probe.radius_m, note_nearness, &probe);
  if (probe.near_wall && skein_voxel_meets_wall (world, centre, centre, radius_m))
    return;
  if (world->ground.terrain != NULL)
    measure_bulges (atlas, column, x, y);
  if (!skein_voxel_atlas_set_layers (atlas, column, skein_world_ground_m (world, centre)))
    return;

  column->is_near_zone = probe.near_zone;
  for (guint k = 0; k < SKEIN_VOXEL_N_DIRECTIONS; k++)
    if (!probe.near_wall
        || !skein_voxel_meets_wall (
            world, centre, skein_voxel_centre (atlas, x + skein_voxel_dx[k], y + skein_voxel_dy[k]),
            radius_m))
      column->exits |= 1 << k;
}
