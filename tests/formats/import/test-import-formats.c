/* OpenStreetMap, Esri JSON, workbooks, missions of several makers, and what is known but not read.
 */

#include "formats/io/skein-zip.h"
#include "geo/skein-outline.h"
#include "support/skein-test-files.h"

static const SkeinImportOptions morning = { .epoch = "2031-05-12T08:00:00+02:00", .start = "0" };

static SkeinImport *
import_text (const char *text)
{
  g_autofree char *quoted = skein_test_quote (text);

  return skein_test_import (skein_test_write ("source", quoted), NULL, &morning);
}

static char *
refuse_text (const char *text)
{
  g_autofree char *quoted = skein_test_quote (text);
  g_autoptr (GBytes) bytes = g_bytes_new (quoted, strlen (quoted));
  g_autoptr (GError) error = NULL;

  g_assert_null (skein_import_parse (bytes, "source", NULL, &morning, &error));
  g_assert_true (g_str_has_prefix (error->message, "source"));
  return g_strdup (error->message);
}

/* As Overpass and editors write it: ways first, and ids in no order. */
#define OSM                                                                                                                                                                                             \
  "<?xml version='1.0'?>\n<osm version='0.6'><note>made up</note>\n"                                                                                                                                    \
  "<relation id='1'><member type='way' ref='8' role='outer'/><member type='way' ref='7' role='inner'/><tag k='type' v='multipolygon'/><tag k='building' v='yes'/><tag k='height' v='30 m'/></relation>" \
  "<way id='9'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/><tag k='building:part' v='yes'/><tag k='building:levels' v='2'/></way>"                                                              \
  "<way id='8'><nd ref='1'/><nd ref='2'/><nd ref='3'/><nd ref='1'/></way><way id='7'><nd ref='4'/><nd ref='5'/><nd ref='6'/><nd ref='4'/></way>"                                                        \
  "<way id='-6'><nd ref='1'/><nd ref='3'/><tag k='power' v='line'/></way><way id='5'><nd ref='1'/><nd ref='2'/><tag k='highway' v='path'/></way>"                                                       \
  "<node id='3' lat='47.001' lon='8'><tag k='man_made' v='mast'/><tag k='height' v='80'/></node><node id='2' lat='47' lon='8.001'><tag k='amenity' v='bench'/></node>"                                  \
  "<node id='1' lat='47' lon='8'/><node id='4' lat='47.0001' lon='8.0001'/><node id='5' lat='47.0001' lon='8.0003'/><node id='6' lat='47.0003' lon='8.0001'/>"

static void
test_osm (void)
{
  g_autoptr (SkeinImport) import = import_text (OSM "</osm>"),
                          partial = import_text (OSM "<remark>runtime error</remark></osm>");
  g_autofree char *cut = refuse_text (OSM "<node id='77' la");
  const SkeinZone *court = skein_test_imported (import, "r1"),
                  *line = skein_test_imported (import, "w-6");

  g_assert_cmpuint (import->entries->len, ==, 4);
  g_assert_true (court->rings->len == 2 && court->ceiling.height_m == 30);
  g_assert_cmpstr (court->kind, ==, "building");
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "w9"))->ceiling.height_m, ==, 8.5);
  g_assert_cmpfloat (((SkeinZone *)skein_test_imported (import, "n3"))->ceiling.height_m, ==, 80);
  g_assert_true (line->rings->len == 1 && line->ceiling.reference == SKEIN_LEVEL_NONE);
  g_assert_true (import->warnings->len == 0 && partial->warnings->len == 1);
  skein_assert_contains (cut, "damaged");
}

static void
assert_cut_buildings_are_told (const SkeinImport *import)
{
  const SkeinZone *court = skein_test_imported (import, "r1");
  SkeinBounds box = skein_ring_get_box (court->rings->pdata[0]);

  g_assert_cmpuint (import->entries->len, ==, 3);
  g_assert_true (court->rings->len == 1 && court->ceiling.height_m == 30);
  g_assert_cmpstr (court->kind, ==, "building");
  g_assert_true (box.west < 8 && box.east > 8.001 && box.south < 47 && box.north > 47.001);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_REPAIRED, "convex"), ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "too little"), ==, 2);
  g_assert_cmpstr (((SkeinImportEntry *)import->entries->pdata[0])->title, ==, "Hall (w9)");
}

/* The extract lacks the node 4, and the ways 2 and 3. The PBF is the same map. */
static void
test_osm_cut_by_its_edge (void)
{
  static const char pbf[] =
      "AAAADQoJT1NNSGVhZGVyGCwQIBooeJxT4vMvzg1OzkjNTdQNM9AzU+JySc0rTvXLT0ktbmJkrAAAn1AJ2AAAAAsK"
      "B09TTURhdGEYNBApGjB4nONi4mIQUhZS5GJmYmJy4mxom3uAmWHBHEYvroYLS32AjPlzGIOYGRgYAKs6CeMAAAAL"
      "CgdPU01EYXRhGEsQQhpHeJzjkuVi4OJIKs3MScnMS+diyUvMTeVirkwt5mLxSMzJEVKUYuNgd2JiYpJi5+BwYmYB"
      "Mvg4OIWYGJmkmJhZgBJsALksChUAAAAMCgdPU01EYXRhGIkBEJABGoMBeJwlyEsKwjAQAFBnJr8OLqTu6q4nELxB"
      "QYQuewPFkAZiGmqyyO0tdvXg8Z0PLHJNls2r+PD20bGarXdz5uOnhOzTEqpbIlO1X8bbleVSsl1Z+hg3RHquuX30"
      "FwMtAVJHQqqBtDYjnaCZCAD6s8EWATsUcgA9gpr+SXvils2eP6lcGiw=";
  gsize size;
  guchar *data = g_base64_decode (pbf, &size);
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);
  g_autoptr (GBytes) cut = g_bytes_new_from_bytes (bytes, 0, size - 9);
  g_autoptr (SkeinImport) binary =
      skein_test_import (skein_test_write_bytes ("map.osm.pbf", bytes), NULL, NULL);
  g_autofree char *refusal =
      skein_test_refuse_import (skein_test_write_bytes ("cut.osm.pbf", cut), NULL);
  g_autoptr (SkeinImport) import = import_text (
      "<osm version='0.6'><node id='1' lat='47' lon='8'/><node id='2' lat='47' lon='8.001'/><node id='3' lat='47.001' lon='8'/>"
      "<way id='7'><nd ref='1'/><nd ref='2'/></way><way id='8'><nd ref='2'/><nd ref='3'/><nd ref='4'/></way>"
      "<way id='9'><nd ref='1'/><nd ref='4'/><tag k='building' v='yes'/><tag k='name' v='Hall'/></way>"
      "<relation id='1'><member type='way' ref='8' role='outer'/><member type='way' ref='7' role='outer'/><member type='way' ref='2' role='inner'/>"
      "<tag k='type' v='multipolygon'/><tag k='building' v='yes'/><tag k='height' v='30'/></relation>"
      "<relation id='2'><member type='way' ref='3' role='outer'/><tag k='type' v='multipolygon'/><tag k='building' v='yes'/></relation>"
      "<relation id='3'><member type='way' ref='3' role='part'/><tag k='type' v='building'/><tag k='building' v='yes'/></relation></osm>");

  assert_cut_buildings_are_told (import);
  assert_cut_buildings_are_told (binary);
  skein_assert_contains (refusal, "cut short");
}

static void
test_esri (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "{'geometryType': 'esriGeometryPolygon', 'spatialReference': {'wkid': 102100}, 'exceededTransferLimit': true, 'features': [{'attributes': {'id': 'a'}, 'geometry': {'rings': ["
      "[[0, 0], [0, 1000], [1000, 1000], [1000, 0]], [[100, 100], [200, 100], [200, 200]], [[2000, 0], [3000, 0], [3000, 1000]]]}},"
      "{'attributes': {}, 'geometry': {'curveRings': []}}]}");
  const SkeinZone *holed = skein_test_imported (import, "a");

  g_assert_cmpuint (holed->rings->len, ==, 2);
  g_assert_cmpfloat_with_epsilon (
      g_array_index ((GArray *)holed->rings->pdata[0], SkeinLonLat, 2).lon, 0.008983, 1e-6);
  g_assert_cmpuint (((SkeinZone *)skein_test_imported (import, "a-2"))->rings->len, ==, 1);
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "curves"), ==, 1);
  g_assert_cmpuint (import->warnings->len, ==, 1);
}

#define FEATURE                                                                                    \
  "{'type': 'Feature', 'geometry': {'type': 'Polygon', 'coordinates': [[[8, 47], [8.01, 47], [8, 47.01]]]}}"

static void
test_pages (void)
{
  static const struct
  {
    const char *text;
    guint n_zones, n_warnings;
  } cases[] = {
    { "{'numberMatched': 5, 'features': [" FEATURE "]}", 1, 1 },
    { "{'numberMatched': 1, 'features': [" FEATURE "]}", 1, 0 },
    { "{'links': [{'rel': 'next'}], 'features': [" FEATURE "]}", 1, 1 },
    { "{'totalCount': 700, 'items': [" FEATURE "]}", 1, 1 },
    { "{'exceededTransferLimit': false, 'features': [" FEATURE "]}", 1, 0 },
    { "\x1e" FEATURE "\n\x1e" FEATURE "\n", 2, 0 },
    { "{'features': [" FEATURE "]}\r\n\r\n{'features': [" FEATURE "," FEATURE "]}", 3, 0 },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (SkeinImport) import = import_text (cases[k].text);

      g_assert_cmpuint (import->entries->len, ==, cases[k].n_zones);
      g_assert_cmpuint (import->warnings->len, ==, cases[k].n_warnings);
    }
}

/* GDAL's own tool writes the dates, times and numbers as cells of those types. */
static void
test_workbooks (void)
{
  static const char *const names[] = { "book.xlsx", "book.ods" };

  if (!skein_test_require ("ogr2ogr"))
    return;
  skein_test_write (
      "orders.csv",
      "Order,Pickup lat,Pickup lon,To lat,To lon,Date,Time,Weight (g)\n\"a \"\"1\"\"\",47.125,8,47.1,8.1,2031-05-13,09:30:00,1500\n");
  skein_test_write ("orders.csvt", "String,Real,Real,Real,Real,Date,Time,Integer\n");
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    {
      g_autoptr (SkeinImport) import = NULL;
      const SkeinOperation *operation;

      g_assert_cmpint (
          skein_test_run ((const char *[]){ "ogr2ogr", names[k], "orders.csv", NULL }, NULL, NULL),
          ==, 0);
      import = skein_test_import (skein_test_path (names[k]), NULL, &morning);
      operation = skein_test_imported (import, "a \"1\"");
      g_assert_cmpfloat (operation->start.position.lat, ==, 47.125);
      g_assert_cmpfloat (operation->depart_s, ==, 91800);
      g_assert_cmpfloat (operation->payload_kg, ==, 1.5);
    }
}

/* @parts are the name of each member and then its text. */
static SkeinImport *
import_archive (const char *const *parts, GError **error)
{
  SkeinZipMember members[5] = { 0 };
  g_autoptr (GBytes) archive = NULL;
  gsize count = 0;

  for (; parts[2 * count] != NULL; count++)
    members[count] = (SkeinZipMember){ (char *)parts[2 * count],
                                       g_bytes_new_static (parts[2 * count + 1],
                                                           strlen (parts[2 * count + 1])) };
  archive = skein_zip_write (members, count, NULL);
  for (gsize k = 0; k < count; k++)
    g_bytes_unref (members[k].contents);
  return skein_import_parse (archive, "book", NULL,
                             &(SkeinImportOptions){ .epoch = "2030-04-01T08:00:00Z" }, error);
}

static void
test_too_many_sheets (void)
{
  g_autoptr (GString) book = g_string_new ("<workbook>");
  g_autoptr (GError) error = NULL;

  for (guint k = 0; k <= 1000; k++)
    g_string_append (book, "<sheet/>");
  g_string_append (book, "</workbook>");
  g_assert_null (import_archive ((const char *[]){ "xl/workbook.xml", book->str, NULL }, &error));
  skein_assert_contains (error->message, "more than 1000 sheets");
}

static void
assert_two_departures (SkeinImport *import)
{
  g_assert_cmpuint (import->entries->len, ==, 2);
  g_assert_cmpfloat (((SkeinOperation *)skein_test_imported (import, "operation-1"))->depart_s, ==,
                     5400);
  g_assert_cmpfloat (((SkeinOperation *)skein_test_imported (import, "operation-2"))->depart_s, ==,
                     5400);
  skein_import_free (import);
}

/* A date keeps its time, in either calendar, and 930 that is shown as 0930 is a clock. */
static void
test_excel_cells (void)
{
  for (guint is_mac = 0; is_mac < 2; is_mac++)
    {
      g_autofree char *book = g_strdup_printf (
          "<workbook><workbookPr date1904='%u'/><sheets><sheet name='Orders' r:id='a'/></sheets></workbook>",
          is_mac);
      g_autofree char *sheet = g_strdup_printf (
          "<worksheet><row r='2'><c r='B2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='inlineStr'><is><t>Time</t></is></c></row><row><c r='B3' t='s'><v>2</v></c><c t='s'><v>2</v></c><c s='1'><f>1+1</f><v>%u.395833333336</v></c></row><row><c r='B4' t='s'><v>2</v></c><c t='s'><v>2</v></c><c s='2'><v>930</v></c></row></worksheet>",
          is_mac ? 47574u - 1462 : 47574u);

      assert_two_departures (import_archive (
          (const char *[]){
              "xl/workbook.xml", book, "xl/_rels/workbook.xml.rels",
              "<Relationships><Relationship Id='a' Target='sheet.xml'/></Relationships>",
              "xl/styles.xml",
              "<styleSheet><numFmt numFmtId='164' formatCode='yyyy-mm-dd h:mm'/><numFmt numFmtId='165' formatCode='0000'/><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>",
              "xl/sharedStrings.xml",
              "<sst><si><t>from</t></si><si><r><t>t</t></r><r><t>o</t></r><rPh><t>x</t></rPh></si><si><t>47 8</t></si></sst>",
              "xl/sheet.xml", sheet, NULL },
          NULL));
    }
}

/* Programs other than spreadsheets save a formula without its result. That is no empty cell. */
static void
test_formula_without_result (void)
{
  const char *sheet =
      "<worksheet><row><c><v>from</v></c><c><v>to</v></c><c><v>payload_kg</v></c></row>"
      "<row><c><v>47 8</v></c><c><v>47.01 8</v></c><c><f>1+2</f><v/></c></row>"
      "<row><c><v>47 8</v></c><c><v>47.02 8</v></c><c t='str'><f>T(0)</f><v/></c></row>"
      "<row><c><v>47 8</v></c><c><v>47.03 8</v></c><c/></row></worksheet>";
  g_autoptr (SkeinImport) import = import_archive (
      (const char *[]){ "xl/workbook.xml", "<workbook><sheet name='Orders' r:id='a'/></workbook>",
                        "xl/_rels/workbook.xml.rels", "<Relationship Id='a' Target='sheet.xml'/>",
                        "xl/sheet.xml", sheet, NULL },
      NULL);

  g_assert_cmpuint (
      skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, "“=…” under “payload_kg”"), ==, 1);
}

#define ODS_TYPE "mimetype", "application/vnd.oasis.opendocument.spreadsheet"

static void
assert_merges_are_read (SkeinImport *import)
{
  static const char *const ids[] = { "a", "b", "c", "d" };
  static const double payloads_kg[] = { 2, 2, 2, 0 };

  g_assert_cmpuint (import->entries->len, ==, G_N_ELEMENTS (ids));
  g_assert_cmpuint (skein_test_count_remarks (import, SKEIN_IMPORT_SKIPPED, ""), ==, 0);
  for (guint k = 0; k < G_N_ELEMENTS (ids); k++)
    {
      const SkeinOperation *operation = skein_test_imported (import, ids[k]);

      g_assert_cmpfloat (operation->payload_kg, ==, payloads_kg[k]);
      g_assert_cmpfloat (operation->max_delay_s, !=, 2);
      g_assert_cmpfloat (operation->depart_s, ==, 5400);
    }
  skein_import_free (import);
}

/* Under a tall title, the payload covers three rows and the delay beside it, and hides a 9. The
 * places and the time run to the sheet's last row. */
static void
test_merged_cells (void)
{
  const char *xlsx =
      "<worksheet><row><c><v>Orders</v></c></row>"
      "<row r='3'><c><v>id</v></c><c><v>from</v></c><c><v>to</v></c><c><v>payload_kg</v></c><c><v>max_delay_s</v></c><c><v>depart</v></c></row>"
      "<row><c><v>a</v></c><c><v>47 8</v></c><c><v>47.01 8</v></c><c><v>2</v></c><c/><c><v>9:30</v></c></row>"
      "<row><c><v>b</v></c></row><row><c><v>c</v></c><c r='D6'><v>9</v></c></row><row><c><v>d</v></c></row>"
      "<mergeCell ref='F4:F1048576'/><mergeCell ref='D4:E6'/><mergeCell ref='A1:F2'/><mergeCell ref='B4:B1048576'/><mergeCell ref='C4:C1048576'/></worksheet>";
  const char *ods =
      "<table><table-row><table-cell value='Orders' number-rows-spanned='2' number-columns-spanned='6'/></table-row><table-row/>"
      "<table-row><table-cell value='id'/><table-cell value='from'/><table-cell value='to'/><table-cell value='payload_kg'/><table-cell value='max_delay_s'/><table-cell value='depart'/></table-row>"
      "<table-row><table-cell value='a'/><table-cell value='47 8' number-columns-repeated='2' number-rows-spanned='1048573'/><table-cell value='2' number-rows-spanned='3' number-columns-spanned='2'/><covered-table-cell/><table-cell value='9:30' number-rows-spanned='1048573'/></table-row>"
      "<table-row><table-cell value='b'/></table-row>"
      "<table-row><table-cell value='c'/><covered-table-cell number-columns-repeated='2'/><covered-table-cell value='9'/></table-row>"
      "<table-row><table-cell value='d'/></table-row></table>";

  assert_merges_are_read (import_archive (
      (const char *[]){ "xl/workbook.xml", "<workbook><sheet name='Orders' r:id='a'/></workbook>",
                        "xl/_rels/workbook.xml.rels", "<Relationship Id='a' Target='sheet.xml'/>",
                        "xl/sheet.xml", xlsx, NULL },
      NULL));
  assert_merges_are_read (
      import_archive ((const char *[]){ ODS_TYPE, "content.xml", ods, NULL }, NULL));
}

static void
test_repeated_cells (void)
{
  g_autoptr (GError) error = NULL;

  assert_two_departures (import_archive (
      (const char *[]){
          ODS_TYPE, "content.xml",
          "<content><table name='Orders'><table-row><table-cell><p>from</p></table-cell><table-cell><p>to</p><annotation><p>x</p></annotation></table-cell><table-cell><p>Date</p></table-cell><table-cell><p>Time</p></table-cell></table-row><table-row number-rows-repeated='2'><table-cell number-columns-repeated='2'><p>47<s/>8</p></table-cell><table-cell date-value='2030-04-01'><p>1/4</p></table-cell><table-cell time-value='PT09H30M00S'/></table-row><table-row number-rows-repeated='1048000'><table-cell number-columns-repeated='1024'/></table-row></table></content>",
          NULL },
      NULL));
  g_assert_null (import_archive (
      (const char *[]){
          ODS_TYPE, "content.xml",
          "<table><table-row number-rows-repeated='999999999'><table-cell value='1'/></table-row></table>",
          NULL },
      &error));
  skein_assert_contains (error->message, "at most");
}

static SkeinWaypoint
get_waypoint (const SkeinImport *import, guint index)
{
  const GArray *track = ((SkeinTraffic *)skein_test_imported (import, "mission"))->waypoints;

  return g_array_index (track, SkeinWaypoint, MIN (index, track->len - 1));
}

/* 0.009 degrees of latitude are 1,000.5 m here. */
static void
test_litchi (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "Survey\nlatitude,longitude,altitude(ft),curvesize(ft),actiontype1,actionparam1,speed(m/s)\n47,8,100,0,0,4000,10\n47.009,8,100,0,-1,0,0\n,,\n");

  g_assert_cmpfloat (get_waypoint (import, 1).altitude_m, ==, 30.48);
  g_assert_cmpfloat_with_epsilon (get_waypoint (import, G_MAXUINT).time_s, 30.48 / 2.5 + 4 + 100.05,
                                  0.1);
}

#define WAYPOINT(lat, more)                                                                        \
  "<Placemark><Point><coordinates> 8," lat                                                         \
  " </coordinates></Point><wpml:executeHeight>100</wpml:executeHeight>" more "</Placemark>"

static void
test_wpml (void)
{
  g_autoptr (SkeinImport) import = import_text (
      "<kml xmlns:wpml='x'><wpml:finishAction>autoLand</wpml:finishAction><Folder><wpml:executeHeightMode>WGS84</wpml:executeHeightMode><wpml:autoFlightSpeed>10</wpml:autoFlightSpeed>" WAYPOINT (
          "47", "<wpml:hoverTime>7</wpml:hoverTime>") WAYPOINT ("47.009", "") "</Folder></kml>");
  g_autofree char *template = refuse_text (
      "<kml xmlns:wpml='x'><Placemark><Point><coordinates>8,47</coordinates></Point></Placemark></kml>");

  /* Sea level is 48 m above the ellipsoid there. */
  g_assert_cmpfloat_with_epsilon (get_waypoint (import, 1).altitude_m, 52, 1);
  g_assert_cmpfloat_with_epsilon (get_waypoint (import, 3).time_s - get_waypoint (import, 1).time_s,
                                  7 + 100.05, 0.1);
  g_assert_cmpfloat (get_waypoint (import, G_MAXUINT).altitude_m, ==, 0);
  skein_assert_contains (template, "waylines.wpml");
}

#define WPL                                                                                        \
  "QGC WPL 110\n0 1 0 16 0 0 0 0 47 8 0 1\n1 0 3 16 0 0 0 0 47 8 25 1\n2 0 3 16 0 0 0 0 47.009 8 25 1\n"
#define JUMP(number, to, count) number " 0 0 177 " to " " count " 0 0 0 0 0 1\n"

static void
test_jumps (void)
{
  static const char *const refused[][2] = {
    { WPL JUMP ("3", "1", "-1"), "without end" },
    { WPL JUMP ("3", "1", "1e9"), "without end" },
    { WPL JUMP ("3", "9", "1"), "no item" },
    { WPL JUMP ("3", "1", "1") JUMP ("4", "1", "1"), "inside another" },
  };
  g_autoptr (SkeinImport) import = import_text (WPL JUMP ("3", "1", "2"));

  g_assert_cmpfloat_with_epsilon (get_waypoint (import, G_MAXUINT).time_s, 10 + 5 * 100.05, 0.1);
  for (guint k = 0; k < G_N_ELEMENTS (refused); k++)
    {
      g_autofree char *message = refuse_text (refused[k][0]);

      skein_assert_contains (message, refused[k][1]);
    }
}

static void
test_unread (void)
{
  static const char *const cases[][2] = {
    { "<?xml version='1.0'?>\n<m:AIXMBasicMessage xmlns:gml='http://www.opengis.net/gml/3.2' xmlns:m='http://www.aixm.aero/schema/5.1/message'/>",
      "This is AIXM" },
    { "<AIXM-Snapshot version='4.5'/>", "This is AIXM" },
    { "<c:CityModel xmlns:c='http://www.opengis.net/citygml/2.0'/>", "This is CityGML" },
    { "A0001/31 NOTAMN\nQ) ZZZZ/QRTCA/IV/BO/W/000/020/5200N02101E002\nA) ZZZZ\n",
      "This is NOTAM text" },
    { "!FDC 1/0001 ZZZ AIRSPACE TEMPORARY FLIGHT RESTRICTIONS", "This is NOTAM text" },
    { "town\n1\n  8.0 47.0\n  8.1 47.0\n  8.0 47.1\nEND\nEND\n", "Osmosis" },
    { "{'type': 'Topology', 'objects': {}}", "This is TopoJSON" },
    { "{'error': {'code': 499, 'message': 'Token Required'}}", "Token Required" },
    { "%PDF-1.7", "This is PDF" },
    { "<gpx version='1.1'><wpt lat='47' lon='8'/><trk><trkseg><trkpt lat='47' lo", "damaged" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autofree char *message = refuse_text (cases[k][0]);

      skein_assert_contains (message, cases[k][1]);
    }
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/import/formats/osm", test_osm);
  g_test_add_func ("/import/formats/osm-cut-by-its-edge", test_osm_cut_by_its_edge);
  g_test_add_func ("/import/formats/esri", test_esri);
  g_test_add_func ("/import/formats/pages", test_pages);
  g_test_add_func ("/import/formats/workbooks", test_workbooks);
  g_test_add_func ("/import/formats/merged-cells", test_merged_cells);
  g_test_add_func ("/import/formats/excel-cells", test_excel_cells);
  g_test_add_func ("/import/formats/too-many-sheets", test_too_many_sheets);
  g_test_add_func ("/import/formats/formula-without-result", test_formula_without_result);
  g_test_add_func ("/import/formats/repeated-cells", test_repeated_cells);
  g_test_add_func ("/import/formats/litchi", test_litchi);
  g_test_add_func ("/import/formats/wpml", test_wpml);
  g_test_add_func ("/import/formats/jumps", test_jumps);
  g_test_add_func ("/import/formats/unread", test_unread);
  return g_test_run ();
}
