/* Fills the thesis's map by rejection sampling: zones, then ports, then operations, each drawn
 * until it is clear of what is there. The order of the draws is part of what a seed means, so
 * changing it changes every generated file. */

#include "config.h"

#include "experiment/skein-generate.h"

#include "base/skein-error.h"
#include "conflict/skein-world.h"

#include <glib/gi18n-lib.h>

#define UTM_MERIDIAN_DEG 141
#define UTM_SCALE 0.9996
#define UTM_FALSE_EASTING_M 500000

#define THESIS_MAP ((SkeinBox){ { 482604, 4235254 }, { 492604, 4245254 } })
#define THESIS_CEILING_M 150
#define THESIS_SPEED_MPS 15
#define THESIS_N_PORTS 15
#define THESIS_N_PADS 10
#define THESIS_LEG_M ((SkeinSpan){ 1000, 2000 })

/* The thesis leaves these open. */
#define ZONE_RADIUS_M ((SkeinSpan){ 100, 400 })
#define ZONE_GAP_M 100
#define SPOT_CLEARANCE_M 45
#define PAD_SPACING_M 30
#define PORT_RADIUS_M 130
#define SERVICE_S 10

#define MAX_TRIES 10000
/* Discs whose centres are this far apart never meet. */
#define SQUARE_M (2 * ZONE_RADIUS_M.until + ZONE_GAP_M)

typedef struct
{
  SkeinVec2 centre;
  double radius_m;
} Disc;

/* A map being filled, in UTM or in the plane of a scenario that exists. */
typedef struct
{
  GRand *random;
  const SkeinWorld *world; /* NULL in UTM */
  SkeinBox box;
  /* Of Disc: around those placed so far. A large map has many zones, so they go by squares. */
  GHashTable *zones;
  GArray *ports;
  GPtrArray **items;
  char *prefix; /* of ids */
  gboolean is_full;
} Map;

static void
map_clear (Map *map)
{
  g_rand_free (map->random);
  g_hash_table_unref (map->zones);
  g_array_unref (map->ports);
  g_free (map->prefix);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Map, map_clear)

/* An event draws from another stream than the scenario with the same seed. */
static Map
map_new (guint32 seed, const SkeinWorld *world, GPtrArray **items, char *prefix)
{
  guint32 seeds[] = { seed, world != NULL };

  return (Map){ .random = g_rand_new_with_seed_array (seeds, 2),
                .world = world,
                .box = world != NULL ? world->box : THESIS_MAP,
                .zones = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify)g_array_unref),
                .ports = g_array_new (FALSE, FALSE, sizeof (Disc)),
                .items = items,
                .prefix = prefix };
}

SkeinLonLat
skein_generate_from_utm (SkeinVec2 utm)
{
  SkeinProjection zone = skein_projection_at ((SkeinLonLat){ UTM_MERIDIAN_DEG, 0 });

  return skein_unproject (
      &zone, (SkeinVec2){ (utm.x - UTM_FALSE_EASTING_M) / UTM_SCALE, utm.y / UTM_SCALE });
}

/* To the seven decimals that files hold. */
static SkeinLonLat
locate (const Map *map, SkeinVec2 point)
{
  SkeinLonLat exact = map->world != NULL ? skein_unproject (&map->world->ground.projection, point)
                                         : skein_generate_from_utm (point);

  return (SkeinLonLat){ rint (exact.lon * 1e7) / 1e7, rint (exact.lat * 1e7) / 1e7 };
}

static double
draw (const Map *map, double low, double high)
{
  return g_rand_double_range (map->random, low, high);
}

/* The thesis's generator A: whole metres, uniform over the map. */
static SkeinVec2
draw_anywhere (const Map *map)
{
  double x = floor (draw (map, map->box.low.x, map->box.high.x));

  return (SkeinVec2){ x, floor (draw (map, map->box.low.y, map->box.high.y)) };
}

/* Its generator B: uniform over the area between two circles. */
static SkeinVec2
draw_around (const Map *map, SkeinVec2 centre, SkeinSpan radii_m)
{
  double radius_m = sqrt (draw (map, radii_m.from * radii_m.from, radii_m.until * radii_m.until));
  double angle = draw (map, 0, 2 * G_PI);

  return skein_vec2_step (centre, (SkeinVec2){ cos (angle), sin (angle) }, radius_m);
}

static gboolean
meets_disc (const GArray *discs, SkeinVec2 centre, double radius_m)
{
  for (guint k = 0; discs != NULL && k < discs->len; k++)
    if (skein_vec2_distance (g_array_index (discs, Disc, k).centre, centre)
        < g_array_index (discs, Disc, k).radius_m + radius_m)
      return TRUE;
  return FALSE;
}

/* The key of the square that holds @point, or of one beside it. */
static gpointer
find_square (const Map *map, SkeinVec2 point, int east, int north)
{
  SkeinVec2 offset = skein_vec2_sub (point, map->box.low);

  return GINT_TO_POINTER (((int)(offset.x / SQUARE_M) + east) * 4099 + (int)(offset.y / SQUARE_M)
                          + north);
}

typedef struct
{
  const SkeinWorld *world;
  Disc disc;
} Probe;

static gboolean
meets_volume (guint item, gpointer data)
{
  const Probe *probe = data;

  return skein_shape_distance_m (&probe->world->volumes[item].shape, probe->disc.centre,
                                 probe->disc.radius_m)
         < probe->disc.radius_m;
}

static gboolean
is_free (const Map *map, SkeinVec2 centre, double radius_m)
{
  Probe probe = { .world = map->world, .disc = { .centre = centre, .radius_m = radius_m } };

  if (!skein_box_contains (skein_box_grow (map->box, -radius_m), centre))
    return FALSE;
  for (int k = 0; k < 9; k++)
    if (meets_disc (
            g_hash_table_lookup (map->zones, find_square (map, centre, k % 3 - 1, k / 3 - 1)),
            centre, radius_m))
      return FALSE;
  return map->world == NULL
         || (skein_world_in_bounds (map->world, centre)
             && !skein_box_tree_along (map->world->volume_tree, centre, centre, radius_m,
                                       meets_volume, &probe));
}

/* Short enough on a small map that there is room for it from anywhere. */
static SkeinSpan
get_leg_m (const Map *map)
{
  double scale =
      skein_min (skein_vec2_distance (map->box.low, map->box.high) / 3 / THESIS_LEG_M.until, 1);

  return (SkeinSpan){ THESIS_LEG_M.from * scale, THESIS_LEG_M.until * scale };
}

/* A place clear of zones, a leg away from @from, or anywhere if that is NULL. */
static SkeinVec2
draw_spot (Map *map, const SkeinVec2 *from)
{
  for (guint k = 0; k < MAX_TRIES; k++)
    {
      SkeinVec2 spot =
          from != NULL ? draw_around (map, *from, get_leg_m (map)) : draw_anywhere (map);

      if (is_free (map, spot, SPOT_CLEARANCE_M))
        return spot;
    }
  map->is_full = TRUE;
  return map->box.low;
}

static char *
name_next (const Map *map, SkeinItemKind kind, const char *noun)
{
  return g_strdup_printf ("%s%s-%u", map->prefix, noun, map->items[kind]->len + 1);
}

/* Corners on a circle make a convex outline. Returns its area. */
static double
add_zone (Map *map, Disc disc)
{
  g_autofree char *id = name_next (map, SKEIN_ITEM_ZONE, "zone");
  SkeinZone *zone = skein_zone_new (id);
  GArray *ring = skein_zone_add_ring (zone);
  gpointer square = find_square (map, disc.centre, 0, 0);
  int n_corners = g_rand_int_range (map->random, 4, 9);
  double first = draw (map, 0, 2 * G_PI), angle = first, area = 0;

  for (int k = 1; k <= n_corners; k++)
    {
      double next =
          first + 2 * G_PI * (k + (k < n_corners ? draw (map, -0.25, 0.25) : 0)) / n_corners;
      SkeinLonLat corner =
          locate (map, skein_vec2_step (disc.centre, (SkeinVec2){ cos (angle), sin (angle) },
                                        disc.radius_m));

      g_array_append_val (ring, corner);
      area += disc.radius_m * disc.radius_m * sin (next - angle) / 2;
      angle = next;
    }
  if (!g_hash_table_contains (map->zones, square))
    g_hash_table_insert (map->zones, square, g_array_new (FALSE, FALSE, sizeof (Disc)));
  g_array_append_val (g_hash_table_lookup (map->zones, square), disc);
  g_ptr_array_add (map->items[SKEIN_ITEM_ZONE], zone);
  return area;
}

static void
add_zones (Map *map, double share)
{
  SkeinVec2 size = skein_vec2_sub (map->box.high, map->box.low);
  double scale = skein_min (skein_min (size.x, size.y) / (12 * ZONE_RADIUS_M.until), 1);
  double wanted = share * size.x * size.y;

  for (guint tries = 0; wanted > 0 && !map->is_full;)
    {
      Disc disc = { .centre = draw_anywhere (map), .radius_m = 0 };

      disc.radius_m = scale * draw (map, ZONE_RADIUS_M.from, ZONE_RADIUS_M.until);
      if (is_free (map, disc.centre, disc.radius_m + ZONE_GAP_M))
        {
          wanted -= add_zone (map, disc);
          tries = 0;
        }
      tries++;
      map->is_full = tries > MAX_TRIES;
    }
}

/* Two rows of pads. */
static void
add_port (Map *map, SkeinVec2 centre, const char *noun)
{
  g_autofree char *id = name_next (map, SKEIN_ITEM_PORT, noun);
  SkeinPort *port = skein_port_new (id);
  Disc disc = { .centre = centre, .radius_m = PORT_RADIUS_M };
  int per_row = THESIS_N_PADS / 2;

  port->position = locate (map, centre);
  for (int row = 0; row < 2; row++)
    for (int k = 0; k < per_row; k++)
      {
        SkeinLonLat pad =
            locate (map, skein_vec2_step (centre, (SkeinVec2){ k - (per_row - 1) / 2.0, row - 0.5 },
                                          PAD_SPACING_M));

        g_array_append_val (port->pads, pad);
      }
  g_array_append_val (map->ports, disc);
  g_ptr_array_add (map->items[SKEIN_ITEM_PORT], port);
}

static void
add_ports (Map *map, guint count, const char *noun)
{
  for (guint tries = 0; map->ports->len < count && !map->is_full;)
    {
      SkeinVec2 centre = draw_anywhere (map);

      if (is_free (map, centre, PORT_RADIUS_M) && !meets_disc (map->ports, centre, PORT_RADIUS_M))
        {
          add_port (map, centre, noun);
          tries = 0;
        }
      tries++;
      map->is_full = tries > MAX_TRIES;
    }
}

static SkeinOperation *
add_operation (Map *map, SkeinFleetKind kind, gboolean one_leg)
{
  g_autofree char *id = name_next (map, SKEIN_ITEM_OPERATION, "operation");
  SkeinOperation *operation = skein_operation_new (id);
  SkeinVec2 start, service;

  g_ptr_array_add (map->items[SKEIN_ITEM_OPERATION], operation);
  operation->speed_mps = operation->climb_mps = THESIS_SPEED_MPS;
  if (kind == SKEIN_FLEET_PORTS)
    {
      int port = g_rand_int_range (map->random, 0, (int)map->ports->len);

      start = g_array_index (map->ports, Disc, port).centre;
      operation->start.port =
          g_strdup (((SkeinItem *)map->items[SKEIN_ITEM_PORT]->pdata[port])->id);
    }
  else
    {
      start = draw_spot (map, NULL);
      operation->start.position = locate (map, start);
    }

  service = draw_spot (map, &start);
  if (one_leg)
    {
      operation->goal.position = locate (map, service);
      return operation;
    }
  operation->has_service = TRUE;
  operation->service.position = locate (map, service);
  operation->service.duration_s = SERVICE_S;
  if (kind == SKEIN_FLEET_PORTS)
    operation->goal.port = g_strdup (operation->start.port);
  else
    operation->goal.position = locate (map, draw_spot (map, &service));
  return operation;
}

static gboolean
check_room (const Map *map, GError **error)
{
  return !map->is_full
         || skein_fail (
             error, SKEIN_ERROR_UNSUPPORTED,
             _ ("The map has no room for that many zones, landing sites or operations; ask for a smaller share or fewer"));
}

SkeinScenarioRecipe
skein_scenario_recipe_default (void)
{
  return (SkeinScenarioRecipe){
    .kind = SKEIN_FLEET_OPEN, .seed = 1, .n_operations = 100, .share = 0.05
  };
}

SkeinEventRecipe
skein_event_recipe_default (void)
{
  return (SkeinEventRecipe){
    .seed = 1, .at_s = 40, .notice_s = 35, .lasts_s = INFINITY, .share = 0.05, .n_sites = 5
  };
}

SkeinScenario *
skein_generate_scenario (const SkeinScenarioRecipe *recipe, GError **error)
{
  g_autoptr (SkeinScenario) scenario = skein_scenario_new ();
  g_auto (Map) map = map_new (recipe->seed, NULL, scenario->items, g_strdup (""));
  SkeinLonLat corner = locate (&map, map.box.low);
  SkeinBounds bounds = { corner.lon, corner.lat, corner.lon, corner.lat };

  bounds = skein_bounds_add (bounds, locate (&map, map.box.high));
  bounds = skein_bounds_add (bounds, locate (&map, (SkeinVec2){ map.box.low.x, map.box.high.y }));
  scenario->airspace.bounds =
      skein_bounds_add (bounds, locate (&map, (SkeinVec2){ map.box.high.x, map.box.low.y }));
  scenario->airspace.has_bounds = TRUE;
  scenario->airspace.ceiling_m = THESIS_CEILING_M;
  scenario->name = g_strdup_printf (recipe->kind == SKEIN_FLEET_PORTS ? _ ("Drone ports, seed %u")
                                                                      : _ ("Open map, seed %u"),
                                    recipe->seed);
  scenario->epoch = g_strdup ("2030-04-01T08:00:00+09:00");

  add_zones (&map, recipe->share);
  add_ports (&map, recipe->kind == SKEIN_FLEET_PORTS ? THESIS_N_PORTS : 0, "port");
  for (guint k = 0; k < recipe->n_operations && !map.is_full; k++)
    add_operation (&map, recipe->kind, recipe->one_leg);
  return check_room (&map, error) ? g_steal_pointer (&scenario) : NULL;
}

static gboolean
is_prefix_taken (const SkeinScenario *scenario, const char *prefix)
{
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    for (guint k = 0; k < scenario->items[kind]->len; k++)
      if (g_str_has_prefix (((const SkeinItem *)scenario->items[kind]->pdata[k])->id, prefix))
        return TRUE;
  return FALSE;
}

/* A prefix for ids that nothing in the scenario has, so that events can follow each other. */
static char *
choose_prefix (const SkeinScenario *scenario)
{
  for (guint number = scenario->events->len + 1;; number++)
    {
      g_autofree char *prefix = g_strdup_printf ("event-%u-", number);

      if (!is_prefix_taken (scenario, prefix))
        return g_steal_pointer (&prefix);
    }
}

static SkeinEvent *
fill_event (const SkeinWorld *world, const SkeinEventRecipe *recipe, GError **error)
{
  g_autoptr (SkeinEvent) event = skein_event_new (recipe->at_s);
  g_auto (Map) map = map_new (recipe->seed, world, event->items, choose_prefix (world->scenario));
  double closes_s = recipe->at_s + recipe->notice_s;

  add_zones (&map, recipe->share);
  for (guint k = 0; k < event->items[SKEIN_ITEM_ZONE]->len; k++)
    skein_zone_add_window (event->items[SKEIN_ITEM_ZONE]->pdata[k], closes_s,
                           closes_s + recipe->lasts_s);
  add_ports (&map, recipe->n_sites, "site");
  for (guint k = 0; k < recipe->n_operations && !map.is_full; k++)
    add_operation (&map, SKEIN_FLEET_OPEN, FALSE)->depart_s = recipe->at_s;
  return check_room (&map, error) ? g_steal_pointer (&event) : NULL;
}

SkeinEvent *
skein_generate_event (const SkeinScenario *scenario, const SkeinEventRecipe *recipe, GError **error)
{
  g_autoptr (SkeinWorld) world = NULL;
  SkeinBounds extent;

  g_return_val_if_fail (scenario != NULL && recipe != NULL, NULL);

  if (!skein_scenario_get_extent (scenario, &extent))
    {
      skein_fail (error, SKEIN_ERROR_INVALID,
                  _ ("The scenario is empty, so there is no map to put an event on"));
      return NULL;
    }
  world = skein_world_new (scenario, error);
  return world != NULL ? fill_event (world, recipe, error) : NULL;
}
