/* Ports and operations from CSV, in the forms that spreadsheets and people give it. */

#include "model/skein-aircraft-presets.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

static SkeinImport *
import_table (const char *text, const SkeinScenario *into)
{
  return skein_test_import (skein_test_write ("table.csv", text), into, NULL);
}

static void
assert_one_port (const SkeinImport *import, const char *name)
{
  const SkeinPort *port = skein_test_imported (import, name);

  g_assert_cmpuint (import->entries->len, ==, 1);
  g_assert_cmpfloat_with_epsilon (port->position.lat, 47.375, 1e-9);
  g_assert_cmpfloat_with_epsilon (port->position.lon, -8.5, 1e-9);
}

static void
test_spellings (void)
{
  static const char *const tables[] = {
    "name,lat,lon\nCafé,47.375,-8.5",
    "\xef\xbb\xbfLongitude (°),Notes,LATITUDE , Name\r\n-8.5,\"a, \"\"b\"\"\r\nc\",47.375,Café\r\n,,,\r\n\r\n",
    "Our sites, 2030;;\r;;\rName;Breitengrad;L\xe4ngengrad\rCaf\xe9;47,375;-8,5\r",
    "```csv\r\nname,lat,lon\r\nCafé,47.375,-8.5\r\n```\r\n",
    "\n~~~\nsep=;\nname;lat;lon\nCafé;47.375;-8.5\n~~~",
    "```\nname,lat,lon\nCafé,47.375,-8.5",
    "sep=|\nsite|Y|X\nCafé|47.375|−8.5\n",
    "name\tlat_deg\tlng\nCafé\t47°22′30″N\t8° 30' W\n",
    "Name,Lat,Long\nCafé,\"47,375\",\"-8,5\"\nName,Lat,Long\n",
    "name,coordinates\nCafé,\"47.375, -8.5\"\n",
    "WKT,name\nPOINT (-8.5 47.375),Café\n",
    "name,lat,lon\nCafé,472230N,00830W\n",
    "name,position\nCafé,4722.5N 0083000W\n",
    "name,lat,N/S,lon,E/W\nCafé,47.375,N,8.5,W\n",
    "name,lat,lon,hemisphere\nCafé,47.375,8.5,NW\n",
    "name,Latitude (N),Longitude (W)\nCafé,47.375,8.5\n",
    "name,lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_m,lon_s,lon_dir\nCafé,47,22,30,North,8,30,0,West\n",
    "名称,緯度,経度\nCafé,４７.３７５,-８.５\n",
  };

  for (guint k = 0; k < G_N_ELEMENTS (tables); k++)
    {
      g_autoptr (SkeinImport) import = import_table (tables[k], NULL);

      assert_one_port (import, "Café");
    }
}

static void
test_encodings (void)
{
  static const char *const cases[][3] = { { "UTF-16", "仙台" },
                                          { "CP932", "仙台みなと" },
                                          { "Windows-1251", "Порт", "Windows-1251" } };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *text = g_strdup_printf ("name,lat,lon\n%s,47.375,-8.5\n", cases[k][1]);
      gsize size;
      char *data = g_convert (text, -1, cases[k][0], "UTF-8", NULL, &size, NULL);
      g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);
      g_autoptr (SkeinImport) import =
          skein_test_import (skein_test_write_bytes ("table", bytes), NULL,
                             &(SkeinImportOptions){ .encoding = cases[k][2] });

      assert_one_port (import, cases[k][1]);
    }
}

static SkeinScenario *
new_depot (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (3000);

  scenario->epoch = g_strdup ("2030-04-01T08:00:00+09:00");
  skein_test_add_port (scenario, "depot", 0, 0, 1)->item.name = g_strdup ("North Depot");
  return scenario;
}

static void
test_operations (void)
{
  g_autoptr (SkeinScenario) into = new_depot ();
  g_autoptr (SkeinImport) import = import_table (
      "ID;From;To;Goal lat;Goal lon;Delivery Latitude;Delivery Longitude;Departure;Speed (km/h);Endurance [min];max_delay_s\n"
      "a;north depot;depot;;;38,32;140,87;08:30;54;20;1.200\n"
      "b;depot;;38,3;140,85;;;2030-04-01 09:00:10;12 m/s;;\n"
      "a;depot;depot;;;;;90,5;;;\n"
      "lost;nowhere;depot;;;;;;;;\n"
      "fast;depot;depot;;;;;;5000;;\n"
      "vague;depot;depot;;;;;01/04/2030 09:00;;;\n"
      "serial;depot;depot;;;;;47574,354167;;;\n",
      into);
  const SkeinOperation *a = skein_test_imported (import, "a"),
                       *b = skein_test_imported (import, "b");

  g_assert_cmpstr (a->start.port, ==, "depot");
  g_assert_true (a->has_service && a->service.position.lon == 140.87);
  g_assert_true (a->depart_s == 1800 && a->speed_mps == 15 && a->endurance_s == 1200
                 && a->max_delay_s == 1200);
  g_assert_true (!b->has_service && b->goal.port == NULL && b->goal.position.lat == 38.3);
  g_assert_true (b->depart_s == 3610 && b->speed_mps == 12);
  g_assert_cmpfloat (((SkeinOperation *)skein_test_imported (import, "a-2"))->depart_s, ==, 90.5);
  g_assert_cmpuint (skein_import_count (import, NULL).skipped, ==, 4);
  g_assert_cmpuint (
      skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "“nowhere” under “From”"), ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_REPAIRED, "id was in use"), ==,
                    1);
}

/* The epoch is 08:00 +09:00 on 1 April 2030. NAN is a row that must be skipped. */
static void
test_departures (void)
{
  static const struct
  {
    const char *header, *first, *second;
    double first_s;
  } cases[] = {
    { "Departure", "0930", "1000", 5400 },
    { "Departure", "930", "1430", 5400 },
    { "Departure", "930", "08:00", NAN },
    { "Departure", "930", "75", 930 },
    { "Departure (s)", "0930", "0", 930 },
    { "depart", "1430", "0", 1430 },
    { "Time", "14.30", "9.00", 23400 },
    { "Time", "14.3", "9.15", 23400 },
    { "Time", "0.395833333", "08:00", NAN },
    { "Time", "9h30", "10h", 5400 },
    { "Time", "0930 hrs", "2 pm", 5400 },
    { "Time", "2:30 p.m.", "20 min", 23400 },
    { "Time", "0030Z", "08:00", 5400 },
    { "Time", "09:30 or so", "08:00", NAN },
    { "Time", "09:30-11:00", "08:00", NAN },
    { "Time", "2030-04-01 0930-1100 JST", "08:00", NAN },
    { "Time", "09:30:00-11:00:00", "08:00", NAN },
    { "Time", "2030-03-31T19:30-05:00", "08:00", 5400 },
    { "Time", "2030-03-31 19:30:00-05", "08:00", 5400 },
    { "Time", "20m", "20 min", NAN },
    { "ETD UTC+8", "0830", "0900", 5400 },
    { "Planned departure [Asia/Kolkata]", "06:00", "07:00", 5400 },
    { "Departure (JST)", "09:30", "10:00", 5400 },
    { "Departure (CST)", "09:30", "10:00Z", NAN },
    { "Departure", "2 April 2030 09:30", "08:00", 91800 },
    { "Departure", "\"Tue, Apr 2nd, 2030 9:30 AM\"", "08:00", 91800 },
    { "Departure", "02-APR-30 0930", "08:00", 91800 },
    { "Departure", "2030年4月2日 9時30分", "08:00", 91800 },
    { "Departure", "02/04/2030 09:30", "13/04/2030 09:30", 91800 },
    { "Departure", "04/02/2030 09:30", "04/13/2030 09:30", 91800 },
    { "Departure", "02/04/2030 09:30", "04/04/2030 09:30", NAN },
    { "Departure (dd/mm/yyyy)", "02/04/2030 09:30", "08:00", 91800 },
    { "Date,Time", "2.4.2030,930", "2.4.2030,0", 91800 },
    { "Date,Time", "31 February 2030,09:30", ",09:30", NAN },
    { "Date,Time,Time zone", "20300402,00:30,UTC", ",09:30,", 91800 },
  };
  g_autoptr (SkeinScenario) into = new_depot ();

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *text = g_strdup_printf ("from,to,%s\ndepot,depot,%s\ndepot,depot,%s\n",
                                               cases[k].header, cases[k].first, cases[k].second);
      g_autoptr (SkeinImport) import = import_table (text, into);
      const SkeinOperation *first =
          (SkeinOperation *)((SkeinImportEntry *)import->entries->pdata[0])->item;

      if (first != NULL ? first->depart_s != cases[k].first_s : !isnan (cases[k].first_s))
        g_error ("%s departs at %g s", text, first != NULL ? first->depart_s : NAN);
      g_assert_nonnull (((SkeinImportEntry *)import->entries->pdata[1])->item);
    }
}

static void
test_unused_times (void)
{
  g_autoptr (SkeinScenario) into = new_depot ();
  const char *path = skein_test_write ("table.csv", "from,to,Wanneer\ndepot,depot,09:30\n");
  g_autoptr (SkeinImport) blind = skein_test_import (path, into, NULL);
  g_autoptr (SkeinImport) told = skein_test_import (
      path, into, &(SkeinImportOptions){ .columns = (const char *[]){ "Wanneer=depart", NULL } });

  g_assert_true (blind->warnings->len == 1 && told->warnings->len == 0);
  g_assert_cmpfloat (((SkeinOperation *)skein_test_imported (told, "operation-1"))->depart_s, ==,
                     5400);
}

static void
test_orders (void)
{
  g_autoptr (SkeinScenario) into = new_depot ();
  g_autoptr (SkeinImport) direct = NULL, round = NULL;
  const SkeinOperation *operation;
  const SkeinStop *stops;
  guint n_stops;

  skein_test_add_port (into, "clinic", 500, 0, 1);
  g_ptr_array_add (into->aircraft, skein_preset_new_aircraft (SKEIN_PRESET_PX4));
  direct = import_table ("Order ID,Pick-up,Drop-off\na,depot,clinic\n", into);
  operation = skein_test_imported (direct, "a");
  g_assert_true (g_str_equal (operation->goal.port, "clinic") && !operation->has_service);

  round = import_table (
      "id,depot,pickup,stops,dropoff,aircraft,payload_kg,permits,floor_m,ceiling_m\n"
      "a,depot,clinic,38.3 140.8; 38.31 140.81 20 45,\"38.32, 140.82\",PX4 quadcopter,1.5,CTR; A,40,90\n"
      "b,depot,clinic,,,glider,,,,\nc,depot,clinic,38.3,,,,,,\nd,depot,clinic,,,,,,90,40\n"
      "e,depot,clinic,38.3 140.8 38.31 140.81,,,,,,\n",
      into);
  operation = skein_test_imported (round, "a");
  stops = skein_operation_get_stops (operation, &n_stops);
  g_assert_cmpuint (n_stops, ==, 4);
  g_assert_true (!stops[0].is_via && stops[1].is_via && stops[2].duration_s == 20
                 && stops[2].height_m == 45 && stops[3].position.lat == 38.32);
  g_assert_cmpstr (operation->goal.port, ==, "depot");
  g_assert_cmpstr (operation->aircraft, ==, ((SkeinAircraft *)into->aircraft->pdata[0])->id);
  g_assert_cmpstrv (operation->permits, ((const char *[]){ "CTR", "A", NULL }));
  g_assert_true (operation->payload_kg == 1.5 && operation->floor_m == 40
                 && operation->ceiling_m == 90);
  g_assert_cmpuint (skein_import_count (round, NULL).skipped, ==, 4);
}

static void
test_units_must_fit (void)
{
  g_autoptr (SkeinScenario) into = new_depot ();
  g_autoptr (SkeinImport) import = import_table (
      "id,from,to,Max delay (m),payload,Climb (ft/min)\n"
      "a,depot,depot,15 min,2 lb,600\nb,depot,depot,15,,\nc,depot,depot,,2 ft,\nd,depot,depot,,,3 m\n",
      into);
  const char *path = skein_test_write ("band.csv", "from,to,top\ndepot,depot,100\n");

  g_assert_cmpfloat (((SkeinOperation *)skein_test_imported (import, "a"))->max_delay_s, ==, 900);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "does not fit"), ==, 3);

  for (guint k = 0; k < 2; k++)
    {
      g_autoptr (GFile) file = g_file_new_for_path (path);
      g_autoptr (GError) error = NULL;
      const char *columns[] = { k == 0 ? "top=ceiling:m:AMSL" : "top=floor:FL", NULL };

      g_assert_null (skein_import_read (file, into, &(SkeinImportOptions){ .columns = columns },
                                        NULL, &error));
      skein_assert_contains (error->message, "above the ground");
    }
}

static void
test_second_table (void)
{
  static const char *const cases[][2] = {
    { "name,lat,lon\na,47,8\n\nid,name,lat,lon\nb,b,47,9\n", "line 1 begins another table" },
    { "lat,lon,radius_m\n47,8,500\nlat,lon,radius_km\n47,9,1\n", "line 3 begins another table" },
    { "name,lat,lon\na,47,8\nname,lat,lon\nb,47,9\n" },
    { "By latitude and longitude\n\nname,lat,lon\na,47,8\n" },
    { "name,lat,lon\nName,Breite,Länge\na,47,8\n" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (SkeinImport) import = import_table (cases[k][0], NULL);

      g_assert_cmpuint (import->warnings->len, ==, cases[k][1] != NULL);
      if (cases[k][1] != NULL)
        skein_assert_contains (import->warnings->pdata[0], cases[k][1]);
    }
}

static void
test_zones (void)
{
  g_autoptr (SkeinImport) import = import_table (
      "Name;Breite;Länge;Radius (m);Höhe (m)\na;47,5;8,5;1.500;80,5\nb;47,5;8,5;;\n", NULL);
  const SkeinZone *zone = skein_test_imported (import, "a");

  g_assert_true (zone->radius_m == 1500 && zone->ceiling.height_m == 80.5);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "no radius"), ==, 1);
}

static void
test_template (void)
{
  g_autoptr (SkeinScenario) depot = new_depot ();

  for (guint k = 0; k < 2; k++)
    {
      const SkeinScenario *into = k == 0 ? depot : NULL;
      g_autoptr (GBytes) table = skein_import_new_template (into);
      g_autoptr (SkeinImport) import =
          skein_test_import (skein_test_write_bytes ("template.csv", table), into, NULL);
      const SkeinOperation *operation = skein_test_imported (import, "example-1");

      g_assert_cmpuint (import->notes->len, ==, 0);
      g_assert_cmpstr (operation->goal.port, ==, k == 0 ? "depot" : NULL);
      g_assert_true (operation->service.duration_s == 30 && operation->radius_m == 10);
    }
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "name,lat,lon\na,6674000,383000\n",
      "line 2 has longitude 383000 and latitude 6674000. These are projected" },
    { "name,Easting,Northing\na,551118,187780\n", "projected" },
    { "name,lat,lon\na,140.8,38.3\n", "swapped" },
    { "name,lat,lon\na,-77.0,38.9\n", "swapped" },
    { "name,lat,lon\na,47,375,8,5\n", "more cells than the header" },
    { "name,lat,lon\n\"a,47,8\nb,47,8\n", "quote on line 2" },
    { "name,town\na,b\n", "“lat” and “lon”" },
    { "start_lat,start_lon\n1,2\n", "none for the goal" },
    { "start_lat;start_lon;goal_lat;goal_lon;endurance\n1;2;1;3;1.200\n", "thousands separator" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *message =
          skein_test_refuse_import (skein_test_write ("bad.csv", cases[k][0]), NULL);

      skein_assert_contains (message, cases[k][1]);
    }
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/import/tables/spellings", test_spellings);
  g_test_add_func ("/import/tables/encodings", test_encodings);
  g_test_add_func ("/import/tables/operations", test_operations);
  g_test_add_func ("/import/tables/departures", test_departures);
  g_test_add_func ("/import/tables/unused-times", test_unused_times);
  g_test_add_func ("/import/tables/orders", test_orders);
  g_test_add_func ("/import/tables/units-must-fit", test_units_must_fit);
  g_test_add_func ("/import/tables/second-table", test_second_table);
  g_test_add_func ("/import/tables/zones", test_zones);
  g_test_add_func ("/import/tables/template", test_template);
  g_test_add_func ("/import/tables/refusals", test_refusals);
  return g_test_run ();
}
