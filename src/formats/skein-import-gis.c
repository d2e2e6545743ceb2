/* What is read through GDAL: Shapefiles, GeoPackages and zip archives, KMZ among them. */

#include "config.h"

#include "formats/skein-importer.h"

#include "geo/skein-gdal.h"
#include "model/skein-limits.h"

#include <glib/gi18n-lib.h>

#define CHUNK_BYTES (1 << 20)

static void
read_geometry (SkeinImporter *importer,
               SkeinFeature *feature,
               const SkeinGdal *gdal,
               OGRGeometryH original,
               OGRCoordinateTransformationH transform)
{
  OGRGeometryH geometry = gdal->OGR_G_GetLinearGeometry (original, 1, NULL);
  gboolean ok =
      geometry != NULL
      && (transform == NULL || gdal->OGR_G_Transform (geometry, transform) == OGRERR_NONE);
  char *text = ok ? gdal->OGR_G_ExportToJson (geometry) : NULL;
  g_autoptr (GBytes) bytes =
      text != NULL ? g_bytes_new_with_free_func (text, strlen (text), gdal->VSIFree, text) : NULL;
  g_autoptr (SkeinJson) json = bytes != NULL ? skein_json_parse (bytes, "", NULL) : NULL;

  if (json != NULL)
    skein_read_geometry (importer, feature, json, SKEIN_JSON_ROOT);
  else
    skein_importer_skip (importer, feature,
                         _ ("Its geometry cannot be converted to WGS 84 polygons or points."));
  gdal->OGR_G_DestroyGeometry (geometry);
}

static void
read_feature (SkeinImporter *importer,
              const SkeinGdal *gdal,
              OGRFeatureH row,
              char *place,
              OGRCoordinateTransformationH transform)
{
  g_auto (SkeinFeature) feature = skein_feature_init (place);
  g_autoptr (GHashTable) properties = skein_properties_new ();
  OGRGeometryH geometry = gdal->OGR_F_GetGeometryRef (row);

  for (int k = 0; k < gdal->OGR_F_GetFieldCount (row); k++)
    if (gdal->OGR_F_IsFieldSetAndNotNull (row, k))
      skein_properties_add (properties,
                            gdal->OGR_Fld_GetNameRef (gdal->OGR_F_GetFieldDefnRef (row, k)),
                            gdal->OGR_F_GetFieldAsString (row, k));
  skein_feature_read_properties (&feature, properties);
  if (geometry != NULL)
    read_geometry (importer, &feature, gdal, geometry, transform);
  else
    skein_importer_skip (importer, &feature, _ ("It has no geometry."));
}

static gboolean
read_layer (SkeinImporter *importer, const SkeinGdal *gdal, OGRLayerH layer, GError **error)
{
  g_autofree char *name = g_utf8_make_valid (gdal->OGR_L_GetName (layer), -1), *cause = NULL;
  OGRSpatialReferenceH system = gdal->OGR_L_GetSpatialRef (layer),
                       wgs84 = skein_gdal_new_wgs84 (gdal);
  OGRCoordinateTransformationH transform =
      system != NULL ? gdal->OCTNewCoordinateTransformation (system, wgs84) : NULL;

  if (transform == NULL)
    skein_importer_note (
        importer,
        _ ("The layer “%s” has no known coordinate system (a Shapefile’s is in its .prj file), so it was read as WGS 84."),
        name);
  for (guint number = 1; !g_cancellable_is_cancelled (importer->cancellable); number++)
    {
      OGRFeatureH row;

      gdal->CPLErrorReset ();
      row = gdal->OGR_L_GetNextFeature (layer);
      if (row == NULL)
        {
          cause = gdal->CPLGetLastErrorType () >= CE_Failure
                      ? g_utf8_make_valid (gdal->CPLGetLastErrorMsg (), -1)
                      : NULL;
          break;
        }
      read_feature (importer, gdal, row, g_strdup_printf (_ ("feature %u of “%s”"), number, name),
                    transform);
      gdal->OGR_F_Destroy (row);
    }
  if (transform != NULL)
    gdal->OCTDestroyCoordinateTransformation (transform);
  gdal->OSRDestroySpatialReference (wgs84);
  return cause == NULL
         || skein_importer_fail (importer, error, _ ("The layer “%s” is damaged: %s"), name, cause);
}

gboolean
skein_read_gis (SkeinImporter *importer, const char *path, GError **error)
{
  static const char *const drivers[] = { "ESRI Shapefile", "GPKG", NULL };
  const SkeinGdal *gdal = skein_gdal_get (error);
  GDALDatasetH dataset =
      gdal != NULL ? skein_gdal_open (gdal, path, GDAL_OF_VECTOR, drivers, error) : NULL;
  gboolean ok = TRUE;

  if (dataset == NULL)
    {
      g_prefix_error (error, "%s: ", importer->result->source_name);
      return FALSE;
    }
  for (int k = 0; ok && k < gdal->GDALDatasetGetLayerCount (dataset); k++)
    ok = read_layer (importer, gdal, gdal->GDALDatasetGetLayer (dataset, k), error);
  gdal->GDALClose (dataset);
  return ok;
}

static gboolean
read_text_member (SkeinImporter *importer, const SkeinGdal *gdal, const char *path, GError **error)
{
  VSILFILE *stream = gdal->VSIFOpenL (path, "rb");
  g_autoptr (GByteArray) data = g_byte_array_new ();
  g_autoptr (GBytes) bytes = NULL;
  gsize count = CHUNK_BYTES;

  if (stream == NULL)
    return skein_importer_fail (importer, error, _ ("The archive is damaged or encrypted."));
  while (count == CHUNK_BYTES && data->len <= SKEIN_MAX_FILE_BYTES)
    {
      guint length = data->len;

      g_byte_array_set_size (data, length + CHUNK_BYTES);
      count = gdal->VSIFReadL (data->data + length, 1, CHUNK_BYTES, stream);
      g_byte_array_set_size (data, length + count);
    }
  gdal->VSIFCloseL (stream);
  if (data->len > SKEIN_MAX_FILE_BYTES)
    return skein_importer_fail (importer, error, _ ("Unpacked, the file is too large."));
  bytes = g_bytes_new_static (data->data, data->len);
  return skein_read_text (importer, bytes, error);
}

static gboolean
read_member (SkeinImporter *importer,
             const SkeinGdal *gdal,
             const char *archive,
             const char *name,
             GError **error)
{
  g_autofree char *path = g_strconcat (archive, "/", name, NULL);
  g_autofree char *suffix =
      g_ascii_strdown (strrchr (name, '.') != NULL ? strrchr (name, '.') + 1 : "", -1);
  g_autofree char *shown = g_utf8_make_valid (name, -1);
  char *archive_name = importer->result->source_name;
  gboolean ok = TRUE;

  if (g_str_has_prefix (name, "__MACOSX/"))
    return TRUE;
  importer->result->source_name = g_strconcat (archive_name, "/", shown, NULL);
  if (skein_scan_is_among (suffix, "kml json geojson"))
    ok = read_text_member (importer, gdal, path, error);
  else if (skein_scan_is_among (suffix, "shp gpkg"))
    {
      importer->result->format = g_str_equal (suffix, "shp") ? "Shapefile" : "GeoPackage";
      ok = skein_read_gis (importer, path, error);
    }
  else if (skein_scan_is_among (suffix, "kmz zip txt csv air openair"))
    skein_importer_note (
        importer, _ ("“%s” in the archive was not read. If it holds zones, unpack and import it."),
        shown);
  g_free (importer->result->source_name);
  importer->result->source_name = archive_name;
  return ok;
}

gboolean
skein_read_zip (SkeinImporter *importer, GBytes *bytes, GError **error)
{
  const SkeinGdal *gdal = skein_gdal_get (error);
  /* GDAL remembers an archive's list of files by its name. */
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *memory = g_strdup_printf ("/vsimem/%s.zip", unique);
  g_autofree char *archive = g_strconcat ("/vsizip/", memory, NULL);
  gboolean ok = TRUE;
  char **names;

  if (gdal == NULL)
    return FALSE;
  gdal->VSIFCloseL (gdal->VSIFileFromMemBuffer (memory, (GByte *)g_bytes_get_data (bytes, NULL),
                                                g_bytes_get_size (bytes), FALSE));
  names = gdal->VSIReadDirRecursive (archive);
  for (guint k = 0; ok && names != NULL && names[k] != NULL; k++)
    ok = read_member (importer, gdal, archive, names[k], error);
  if (ok && importer->result->format == NULL)
    ok = skein_importer_fail (
        importer, error, "%s",
        names == NULL
            ? _ ("The archive is damaged or empty.")
            : _ (
                "The archive holds no KML, GeoJSON, Shapefile or GeoPackage. If it is a spreadsheet, save it as CSV."));
  gdal->CSLDestroy (names);
  gdal->VSIUnlink (memory);
  return ok;
}
