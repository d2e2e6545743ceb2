/* Ports and operations from CSV, in the forms that spreadsheets and people give it. */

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
    "sep=|\nsite|Y|X\nCafé|47.375|−8.5\n",
    "name\tlat_deg\tlng\nCafé\t47°22′30″N\t8° 30' W\n",
    "Name,Lat,Long\nCafé,\"47,375\",\"-8,5\"\nName,Lat,Long\n",
    "name,coordinates\nCafé,\"47.375, -8.5\"\n",
    "WKT,name\nPOINT (-8.5 47.375),Café\n",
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
  g_test_add_func ("/import/tables/template", test_template);
  g_test_add_func ("/import/tables/refusals", test_refusals);
  return g_test_run ();
}
