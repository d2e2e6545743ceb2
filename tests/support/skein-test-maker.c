/* Tests name seeds, so any change to the order of the draws here makes them test something else. */

#include "support/skein-test-maker.h"

#include "support/skein-test-fleet.h"
#include "support/skein-test-wind.h"

#define HALF_M 600

static double
between (SkeinTestMaker *maker, double low, double high)
{
  return g_rand_double_range (maker->rand, low, high);
}

static gboolean
one_in (SkeinTestMaker *maker, int odds)
{
  return g_rand_int_range (maker->rand, 0, odds) == 0;
}

/* On a coarse grid as often as not, so that things touch, coincide and leave exact gaps. */
static double
coordinate (SkeinTestMaker *maker)
{
  double value = between (maker, -0.9 * HALF_M, 0.9 * HALF_M);

  return one_in (maker, 2) ? 20 * round (value / 20) : value;
}

static const char *
next_id (SkeinTestMaker *maker)
{
  g_snprintf (maker->id, sizeof maker->id, "i%u", maker->n_ids++);
  return maker->id;
}

static void
add_zone (SkeinTestMaker *maker, double now_s)
{
  double x = coordinate (maker), y = coordinate (maker);
  double width = 20 * round (between (maker, 1, 14)), height = 20 * round (between (maker, 1, 14));
  SkeinZone *zone =
      one_in (maker, 4)
          ? skein_test_add_circle (maker->scenario, next_id (maker), x, y, width / 2)
          : skein_test_add_box (maker->scenario, next_id (maker), x, y, x + width, y + height);

  if (!skein_zone_is_circle (zone) && width > 100 && height > 100 && one_in (maker, 2))
    skein_test_add_box_ring (zone, x + 20, y + 20, x + width - 20, y + height - 20);
  if (one_in (maker, 3))
    zone->ceiling = (SkeinLevel){ one_in (maker, 3) ? SKEIN_LEVEL_AMSL : SKEIN_LEVEL_AGL,
                                  between (maker, 60, 130) };
  if (one_in (maker, 4))
    zone->floor = (SkeinLevel){ SKEIN_LEVEL_AGL, between (maker, 20, 60) };
  if (maker->uses_version_2)
    {
      zone->kind = g_strdup (one_in (maker, 3) ? "CTR" : NULL);
      zone->ignored = one_in (maker, 10);
    }
  for (double from_s = now_s;
       now_s > 0 ? zone->active == NULL || one_in (maker, 4) : one_in (maker, 3);)
    {
      double until_s;

      from_s += one_in (maker, 3) ? 0 : between (maker, 0, 60);
      until_s = from_s + between (maker, 1, 200);
      skein_zone_add_window (zone, from_s, one_in (maker, 3) ? INFINITY : until_s);
      from_s = until_s;
    }
}

/* A few streets, some too narrow to fly along, of houses and towers. */
static void
add_buildings (SkeinTestMaker *maker)
{
  double west = coordinate (maker) / 2 - 150, south = coordinate (maker) / 2 - 150;

  for (int row = 0; row < 6; row++)
    for (int column = 0; column < 6; column++)
      {
        double x = west + 60 * column, y = south + 60 * row;
        double width = between (maker, 10, 58), depth = between (maker, 10, 58);
        SkeinZone *zone =
            skein_test_add_box (maker->scenario, next_id (maker), x, y, x + width, y + depth);

        zone->kind = g_strdup ("building");
        zone->ceiling =
            (SkeinLevel){ SKEIN_LEVEL_AGL, between (maker, 5, one_in (maker, 5) ? 180 : 45) };
      }
}

static void
add_port (SkeinTestMaker *maker)
{
  g_autofree char *id = g_strdup_printf ("port-%u", maker->n_ports++);
  double x = coordinate (maker), y = coordinate (maker);
  SkeinPort *port = skein_test_add_port (maker->scenario, id, x, y, (guint)between (maker, 1, 5));

  if (!maker->uses_version_2 || one_in (maker, 3))
    return;
  port->height_m = round (between (maker, 1, 70));
  if (!one_in (maker, 4))
    skein_test_add_box (maker->scenario, next_id (maker), x - 20, y - 20,
                        x + between (maker, 0, 120), y + 20)
        ->ceiling =
        (SkeinLevel){ SKEIN_LEVEL_AGL,
                      port->height_m - (one_in (maker, 3) ? between (maker, 0, 1) : 0) };
}

static SkeinPlace
make_place (SkeinTestMaker *maker)
{
  double x = coordinate (maker), y = coordinate (maker);

  return (SkeinPlace){ one_in (maker, 2) || (maker->has_drones && !one_in (maker, 10))
                           ? g_strdup_printf ("port-%u", (guint)between (maker, 0, maker->n_ports))
                           : NULL,
                       skein_test_position (x, y) };
}

static SkeinStop
make_stop (SkeinTestMaker *maker, const SkeinOperation *operation)
{
  double x = coordinate (maker), y = coordinate (maker);
  SkeinStop stop = skein_stop_via (skein_test_position (x, y));

  if (one_in (maker, 6))
    stop.position = one_in (maker, 2) ? operation->service.position : operation->start.position;
  if (one_in (maker, 2))
    return stop;
  stop = skein_stop_hover (stop.position, one_in (maker, 4) ? 0 : between (maker, 0, 20));
  stop.height_m = one_in (maker, 3) ? between (maker, 0, 60) : NAN;
  return stop;
}

static void
add_version_2 (SkeinTestMaker *maker, SkeinOperation *operation)
{
  g_autofree char *zone = g_strdup_printf ("i%u", (guint)between (maker, 0, maker->n_ids));

  if (!operation->has_service)
    operation->service.position = operation->goal.position;
  for (guint k = one_in (maker, 2) ? 0 : (guint)between (maker, 1, 4); k > 0; k--)
    skein_operation_insert_stop (operation, 0, make_stop (maker, operation));
  skein_operation_set_permit (operation, "CTR", one_in (maker, 3));
  skein_operation_set_permit (operation, zone, one_in (maker, 3));
  if (one_in (maker, 5))
    operation->floor_m = between (maker, 0, 60);
  if (one_in (maker, 5))
    operation->ceiling_m = between (maker, 60, 140);
}

static void
add_operation (SkeinTestMaker *maker, double now_s)
{
  SkeinOperation *operation =
      skein_test_add_operation (maker->scenario, next_id (maker), 0, 0, 0, 0);
  double x = coordinate (maker), y = coordinate (maker);

  operation->start = make_place (maker);
  operation->goal = make_place (maker);
  if (!one_in (maker, 3))
    skein_test_set_service (operation, x, y, one_in (maker, 4) ? 0 : between (maker, 0, 40));
  operation->service.height_m = one_in (maker, 3) ? between (maker, 0, 60) : NAN;
  operation->depart_s = now_s + (one_in (maker, 2) ? 0 : between (maker, 0, 60));
  operation->max_delay_s = one_in (maker, 5) ? between (maker, 0, 10) : 900;
  operation->speed_mps = between (maker, 5, 30);
  operation->climb_mps = between (maker, 1, 10);
  operation->radius_m = one_in (maker, 2) ? 10 : round (between (maker, 2, 25));
  operation->endurance_s = one_in (maker, 3) ? between (maker, 60, 400) : INFINITY;
  operation->priority = one_in (maker, 5);
  if (maker->uses_version_2)
    add_version_2 (maker, operation);
  if (maker->n_types > 0 && !one_in (maker, 6))
    operation->aircraft = g_strdup_printf ("type-%u", (guint)between (maker, 0, maker->n_types));
  if (maker->has_weather && operation->aircraft != NULL)
    operation->payload_kg = between (maker, 0, 1.5);
}

static void
add_limits (SkeinTestMaker *maker, SkeinAircraft *type)
{
  SkeinPowerPoint curve[] = { { 0, 500 }, { 9, 420 }, { 25, 0 } };

  curve[2].power_w = between (maker, 450, 1800);
  type->airspeed_mps = one_in (maker, 5) ? INFINITY : between (maker, 8, 22);
  type->max_wind_mps = one_in (maker, 3) ? INFINITY : between (maker, 6, 14);
  if (one_in (maker, 4))
    return;
  g_array_append_vals (type->power_curve, curve, G_N_ELEMENTS (curve));
  type->mass_kg = 4;
  type->battery_wh = between (maker, 25, 110);
  type->reserve = one_in (maker, 5) ? 0 : 0.2;
}

static void
add_wings (SkeinTestMaker *maker, SkeinAircraft *type)
{
  double top_mps = MIN (type->speed_mps, type->airspeed_mps);

  type->kind = SKEIN_AIRCRAFT_VTOL;
  type->min_airspeed_mps = one_in (maker, 8) ? top_mps : between (maker, 0.5, 0.9) * top_mps;
  type->turn_radius_m = one_in (maker, 4) ? 110 : between (maker, 1, 70);
  type->transition_m = one_in (maker, 4) ? 150 : between (maker, 1, 120);
  if (isfinite (type->airspeed_mps))
    type->speed_mps = MAX (type->speed_mps, type->airspeed_mps + between (maker, 0, 12));
}

static void
add_type (SkeinTestMaker *maker)
{
  g_autofree char *id = g_strdup_printf ("type-%u", maker->n_types++);
  SkeinAircraft *type = skein_aircraft_new (id);

  type->autopilot = (SkeinAutopilot)between (maker, 0, SKEIN_N_AUTOPILOTS);
  type->motion = skein_motion_parameters_get_defaults (type->autopilot);
  type->speed_mps = between (maker, 5, 25);
  type->climb_mps = between (maker, 1, 6);
  type->descent_mps = between (maker, 1, 4);
  type->buffer.horizontal_m = round (between (maker, 2, 20));
  type->buffer.vertical_m = round (between (maker, 2, 10));
  type->buffer.time_s = round (between (maker, 0, 5));
  if (maker->has_weather)
    add_limits (maker, type);
  if (maker->has_wings && (maker->n_types == 1 || one_in (maker, 3)))
    add_wings (maker, type);
  g_ptr_array_add (maker->scenario->aircraft, type);
}

static void
add_traffic (SkeinTestMaker *maker, double now_s)
{
  SkeinTraffic *traffic = skein_traffic_new (next_id (maker));
  double time_s = now_s + between (maker, 0, 30);

  traffic->radius_m = between (maker, 10, 80);
  for (int k = 0; k < 3; k++)
    {
      double x = coordinate (maker), y = coordinate (maker);
      SkeinWaypoint waypoint = skein_test_waypoint (x, y, between (maker, 20, 150), time_s);

      g_array_append_val (traffic->waypoints, waypoint);
      time_s += between (maker, 30, 60);
    }
  skein_scenario_add (maker->scenario, traffic);
}

static double
cliffs_m (double x_m, double y_m)
{
  return (x_m + y_m / 3 > 100 ? 140 : 0) + 25 * sin (x_m / 70) * cos (y_m / 50);
}

static void
add_items (SkeinTestMaker *maker, double now_s, guint n_zones, guint n_operations)
{
  add_port (maker);
  for (guint k = (guint)between (maker, 0, n_zones); k > 0; k--)
    add_zone (maker, now_s);
  for (guint k = (guint)between (maker, 0, n_operations); k > 0; k--)
    add_operation (maker, now_s);
  if (one_in (maker, 4))
    add_traffic (maker, now_s);
}

SkeinScenario *
skein_test_make_scenario (SkeinTestMaker *maker, guint n_types)
{
  SkeinScenario *scenario = maker->scenario = skein_test_scenario_new (HALF_M);

  scenario->airspace.floor_m = one_in (maker, 8) ? 0 : 30;
  scenario->airspace.ceiling_m = one_in (maker, 4) ? between (maker, 32, 70) : 120;
  scenario->airspace.pad_clear_s = one_in (maker, 4) ? 0 : 10;
  if (one_in (maker, 4))
    skein_test_set_terrain (scenario, 40, cliffs_m);
  if (maker->has_weather && !one_in (maker, 5))
    scenario->wind = skein_test_wind_at_random (maker->rand, between (maker, 2, 13));
  while (maker->n_types < n_types)
    add_type (maker);
  add_port (maker);
  add_operation (maker, 0);
  add_items (maker, 0, 10, maker->uses_version_2 ? 16 : 24);
  if (one_in (maker, 5))
    add_buildings (maker);
  return scenario;
}

SkeinEvent *
skein_test_make_event (SkeinTestMaker *maker, const SkeinScenario *plan, double at_s)
{
  g_autoptr (SkeinScenario) additions = maker->scenario = skein_scenario_new ();
  SkeinEvent *event = skein_event_new (at_s);

  add_items (maker, at_s, 4, 3);
  for (guint kind = 0; kind < SKEIN_N_ITEM_KINDS; kind++)
    g_ptr_array_extend (event->items[kind], additions->items[kind],
                        (GCopyFunc)(GCallback)skein_item_ref, NULL);
  if (maker->has_weather && one_in (maker, 2))
    event->wind = skein_test_wind_at_random (maker->rand, between (maker, 2, 18));
  if (one_in (maker, 3))
    g_ptr_array_add (
        event->emergencies,
        g_strdup (
            ((SkeinItem *)plan->operations->pdata[(guint)between (maker, 0, plan->operations->len)])
                ->id));
  return event;
}

void
skein_test_make_drones (SkeinTestMaker *maker, SkeinScenario *scenario)
{
  add_port (maker);
  for (guint k = (guint)between (maker, 1, 7); k > 0; k--)
    {
      g_autofree char *type =
          g_strdup_printf ("type-%u", (guint)between (maker, 0, maker->n_types));
      g_autofree char *port =
          g_strdup_printf ("port-%u", (guint)between (maker, 0, maker->n_ports));
      SkeinAirframe *drone = skein_airframe_new (next_id (maker), type, port);

      drone->ready_s = one_in (maker, 3) ? between (maker, -50, 200) : 0;
      drone->turnaround_s = one_in (maker, 4) ? 0 : between (maker, 0, 60);
      g_ptr_array_add (scenario->drones, drone);
      if (one_in (maker, 3))
        skein_scenario_give_operation (
            scenario, (guint)between (maker, 0, scenario->operations->len), drone->id);
    }
}

SkeinScenario *
skein_test_make_edit (SkeinTestMaker *maker, const SkeinScenario *plan, gboolean adds_zone)
{
  SkeinScenario *edited = maker->scenario = skein_scenario_copy (plan);

  for (guint k = 0; k < plan->flights->len; k++)
    if (skein_flight_is_flown (plan->flights->pdata[k]) && one_in (maker, 4))
      skein_test_lock (edited, ((SkeinFlight *)plan->flights->pdata[k])->operation);
  add_operation (maker, 0);
  if (adds_zone)
    add_zone (maker, 0);
  return edited;
}
