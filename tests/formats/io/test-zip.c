/* ZIP archives, and Shapefiles with and without one. test-limits.c has the hostile ones. */

#include "formats/io/skein-zip.h"
#include "support/skein-test-files.h"

#define ZONE "{\"type\": \"Polygon\", \"coordinates\": [[[8, 47], [8.1, 47], [8, 47.1], [8, 47]]]}"

static GBytes *
make_archive (void)
{
  g_autoptr (GBytes) zone = g_bytes_new_static (ZONE, strlen (ZONE));
  g_autoptr (GBytes) empty = g_bytes_new (NULL, 0);
  SkeinZipMember members[] = { { .name = "wpmz/区域.json", .contents = zone },
                               { .name = "empty.txt", .contents = empty } };

  return skein_zip_write (members, G_N_ELEMENTS (members), NULL);
}

static gboolean
is_json (const char *name)
{
  return g_str_has_suffix (name, ".json");
}

/* The test has not called setlocale(), so its character set is ASCII. */
static void
test_round_trip (void)
{
  g_autoptr (GBytes) archive = make_archive ();
  g_autoptr (GArray) members = skein_zip_read (archive, is_json, NULL, NULL);
  const SkeinZipMember *member = (const SkeinZipMember *)members->data;

  g_assert_cmpuint (members->len, ==, 2);
  g_assert_cmpstr (member[0].name, ==, "wpmz/区域.json");
  g_assert_cmpmem (g_bytes_get_data (member[0].contents, NULL),
                   g_bytes_get_size (member[0].contents), ZONE, strlen (ZONE));
  g_assert_cmpstr (member[1].name, ==, "empty.txt");
  g_assert_null (member[1].contents);
}

/* Whatever byte is changed, a file comes out right or not at all. */
static void
test_damage (void)
{
  g_autoptr (GBytes) archive = make_archive ();
  g_autoptr (GBytes) zone = g_bytes_new_static (ZONE, strlen (ZONE));
  gsize size = g_bytes_get_size (archive);
  guint n_refused = 0;

  for (gsize k = 0; k < size; k++)
    {
      guint8 *data = g_memdup2 (g_bytes_get_data (archive, NULL), size);
      g_autoptr (GBytes) damaged = NULL;
      g_autoptr (GArray) members = NULL;

      data[k] ^= 0x10;
      damaged = g_bytes_new_take (data, size);
      members = skein_zip_read (damaged, is_json, NULL, NULL);
      if (members == NULL)
        n_refused++;
      else if (g_array_index (members, SkeinZipMember, 0).contents != NULL)
        g_assert_true (g_bytes_equal (g_array_index (members, SkeinZipMember, 0).contents, zone));
    }
  g_assert_cmpuint (n_refused, >, 50);
}

static void
test_other_reader (void)
{
  g_autoptr (GBytes) archive = make_archive ();
  g_autofree char *out = NULL;

  if (!skein_test_require ("ogrinfo"))
    return;
  skein_test_write_bytes ("a.zip", archive);
  g_assert_cmpint (
      skein_test_run ((const char *[]){ "ogrinfo", "-al", "/vsizip/a.zip/wpmz/区域.json", NULL },
                      &out, NULL),
      ==, 0);
  skein_assert_contains (out, "POLYGON ((8 47,8.1 47");
}

/* As the document portal shows it: the header of a Shapefile, and nothing beside it. */
static void
test_lone_shapefile (void)
{
  static const char header[100] = "\0\0\x27\x0a";
  g_autoptr (GBytes) bytes = g_bytes_new_static (header, sizeof header);
  g_autofree char *message =
      skein_test_refuse_import (skein_test_write_bytes ("lone.shp", bytes), NULL);

  skein_assert_contains (message, "Put them all in a ZIP archive");
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/zip/round-trip", test_round_trip);
  g_test_add_func ("/zip/damage", test_damage);
  g_test_add_func ("/zip/other-reader", test_other_reader);
  g_test_add_func ("/zip/lone-shapefile", test_lone_shapefile);
  return g_test_run ();
}
