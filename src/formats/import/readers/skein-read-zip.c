/* Zip archives, KMZ among them, which GDAL unpacks. */

#define _LARGEFILE64_SOURCE /* for VSIStatBufL */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "base/skein-limits.h"
#include "geo/skein-gdal.h"

#include <glib/gi18n-lib.h>

#define MAX_MEMBERS 5000
/* Maps unpack to some tens of times their size. Up to a point, any ratio is harmless. */
#define MAX_RATIO 200
#define HARMLESS_BYTES (64 << 20)

#define TEXTS "kml json geojson"
#define MAPS "shp gpkg"
#define MAP_PARTS "shx dbf prj cpg"
#define TRIMMINGS "sbn sbx qix qmd qml qpj lyr png jpg jpeg gif svg bmp dae xsl ds_store"

/* In lower case. NULL for a folder, and for what only describes another member. */
static char *
dup_suffix (const char *name)
{
  const char *dot = strrchr (name, '.');

  if (g_str_has_prefix (name, "__MACOSX/") || g_str_has_suffix (name, "/")
      || g_str_has_suffix (name, ".shp.xml"))
    return NULL;
  return g_ascii_strdown (dot != NULL ? dot + 1 : "", -1);
}

/* What the archive says, beyond which nothing is unpacked. */
static guint64
get_size (const SkeinGdal *gdal, const char *path)
{
  VSIStatBufL status;

  return gdal->VSIStatL (path, &status) == 0 ? (guint64)status.st_size : 0;
}

static gboolean
check_unpacked_size (SkeinImportContext *context,
                     const SkeinGdal *gdal,
                     const char *archive,
                     char **names,
                     gsize packed_size,
                     GError **error)
{
  double limit =
             skein_clamp ((double)packed_size * MAX_RATIO, HARMLESS_BYTES, SKEIN_MAX_FILE_BYTES),
         total = 0;
  g_autofree char *shown = NULL;

  for (guint k = 0; names != NULL && names[k] != NULL; k++)
    {
      g_autofree char *path = g_strconcat (archive, "/", names[k], NULL),
                      *suffix = dup_suffix (names[k]);

      if (skein_scan_is_among (suffix, TEXTS " " MAPS " " MAP_PARTS))
        total += get_size (gdal, path);
    }
  if (total <= limit)
    return TRUE;
  shown = g_format_size_full (limit, G_FORMAT_SIZE_IEC_UNITS);
  return skein_fail (error, SKEIN_ERROR_LIMIT,
                     _ ("%s: It unpacks to more than %s, the limit for an archive of its size."),
                     context->result->source_name, shown);
}

static gboolean
read_text_member (SkeinImportContext *context,
                  const SkeinGdal *gdal,
                  const char *path,
                  GError **error)
{
  gsize size = get_size (gdal, path);
  VSILFILE *stream = gdal->VSIFOpenL (path, "rb");
  char *data = g_malloc (size + 1);
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, size);
  gboolean is_whole = stream != NULL && gdal->VSIFReadL (data, 1, size + 1, stream) == size;

  if (stream != NULL)
    gdal->VSIFCloseL (stream);
  return is_whole ? skein_read_text (context, bytes, error)
                  : skein_import_context_fail (context, error,
                                               _ ("The archive is damaged or encrypted."));
}

static gboolean
read_member (SkeinImportContext *context,
             const SkeinGdal *gdal,
             const char *archive,
             const char *name,
             GError **error)
{
  g_autofree char *path = g_strconcat (archive, "/", name, NULL);
  g_autofree char *suffix = dup_suffix (name);
  g_autofree char *shown = g_utf8_make_valid (name, -1);
  char *archive_name = context->result->source_name;
  gboolean ok = TRUE;

  if (suffix == NULL)
    return TRUE;
  context->result->source_name = g_strconcat (archive_name, "/", shown, NULL);
  if (skein_scan_is_among (suffix, TEXTS))
    ok = read_text_member (context, gdal, path, error);
  else if (skein_scan_is_among (suffix, MAPS))
    {
      context->result->format = g_str_equal (suffix, "shp") ? "Shapefile" : "GeoPackage";
      ok = skein_read_gis (context, path, error);
    }
  else if (!skein_scan_is_among (suffix, MAP_PARTS " " TRIMMINGS))
    skein_import_context_note (
        context, _ ("“%s” in the archive was not read. If it holds zones, unpack and import it."),
        shown);
  g_free (context->result->source_name);
  context->result->source_name = archive_name;
  return ok;
}

/* Counts the marks that start the entries of the directory, before GDAL builds its tree of them. */
static gboolean
check_members (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  gsize size, count = 0;
  const char *data = g_bytes_get_data (bytes, &size), *end = data + size - 3;

  for (const char *c = data; c < end && (c = memchr (c, 'P', end - c)) != NULL; c++)
    count += memcmp (c, "PK\1\2", 4) == 0;
  return count <= MAX_MEMBERS
         || skein_fail (error, SKEIN_ERROR_LIMIT, _ ("%s: The archive holds more than %u files."),
                        context->result->source_name, MAX_MEMBERS);
}

gboolean
skein_read_zip (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  const SkeinGdal *gdal = skein_gdal_get (error);
  /* GDAL remembers an archive's list of files by its name. */
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *memory = g_strdup_printf ("/vsimem/%s.zip", unique);
  g_autofree char *archive = g_strconcat ("/vsizip/", memory, NULL);
  gboolean ok;
  char **names;

  if (gdal == NULL || !check_members (context, bytes, error))
    return FALSE;
  gdal->VSIFCloseL (gdal->VSIFileFromMemBuffer (memory, (GByte *)g_bytes_get_data (bytes, NULL),
                                                g_bytes_get_size (bytes), FALSE));
  names = gdal->VSIReadDirRecursive (archive);
  ok = check_unpacked_size (context, gdal, archive, names, g_bytes_get_size (bytes), error);
  for (guint k = 0;
       ok && names != NULL && names[k] != NULL && skein_import_context_goes_on (context); k++)
    ok = read_member (context, gdal, archive, names[k], error);
  if (ok && context->result->format == NULL && skein_import_context_goes_on (context))
    ok = skein_import_context_fail (
        context, error, "%s",
        names == NULL
            ? _ ("The archive is damaged or empty.")
            : _ (
                "The archive holds no KML, GeoJSON, Shapefile or GeoPackage. If it is a spreadsheet, save it as CSV."));
  gdal->CSLDestroy (names);
  gdal->VSIUnlink (memory);
  return ok;
}
