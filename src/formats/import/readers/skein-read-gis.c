/* Shapefiles and GeoPackages, through GDAL. Each geometry has its curves made straight, is
 * converted to WGS 84, and goes on as GeoJSON, so that one reader handles all shapes. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "geo/skein-gdal.h"

#include <glib/gi18n-lib.h>

static void
read_geometry (SkeinImportContext *context,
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
    skein_read_geometry (context, feature, json, SKEIN_JSON_ROOT);
  else
    skein_import_context_skip (
        context, feature, _ ("Its geometry cannot be converted to WGS 84 polygons or points."));
  gdal->OGR_G_DestroyGeometry (geometry);
}

static void
read_feature (SkeinImportContext *context,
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
    read_geometry (context, &feature, gdal, geometry, transform);
  else
    skein_import_context_skip (context, &feature, _ ("It has no geometry."));
}

static gboolean
read_layer (SkeinImportContext *context, const SkeinGdal *gdal, OGRLayerH layer, GError **error)
{
  g_autofree char *name = g_utf8_make_valid (gdal->OGR_L_GetName (layer), -1), *cause = NULL;
  OGRSpatialReferenceH system = gdal->OGR_L_GetSpatialRef (layer),
                       wgs84 = skein_gdal_new_wgs84 (gdal);
  OGRCoordinateTransformationH transform =
      system != NULL ? gdal->OCTNewCoordinateTransformation (system, wgs84) : NULL;

  if (transform == NULL)
    skein_import_context_note (
        context,
        _ ("The layer “%s” has no known coordinate system (a Shapefile’s is in its .prj file), so it was read as WGS 84."),
        name);
  skein_import_context_expect (context, MAX (gdal->OGR_L_GetFeatureCount (layer, FALSE), 0), 0);
  for (guint number = 1; skein_import_context_goes_on (context); number++)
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
      read_feature (context, gdal, row, g_strdup_printf (_ ("feature %u of “%s”"), number, name),
                    transform);
      gdal->OGR_F_Destroy (row);
    }
  if (transform != NULL)
    gdal->OCTDestroyCoordinateTransformation (transform);
  gdal->OSRDestroySpatialReference (wgs84);
  return cause == NULL
         || skein_import_context_fail (context, error, _ ("The layer “%s” is damaged: %s"), name,
                                       cause);
}

gboolean
skein_read_gis (SkeinImportContext *context, const char *path, GError **error)
{
  static const char *const drivers[] = { "ESRI Shapefile", "GPKG", NULL };
  const SkeinGdal *gdal = skein_gdal_get (error);
  GDALDatasetH dataset =
      gdal != NULL ? skein_gdal_open (gdal, path, GDAL_OF_VECTOR, drivers, error) : NULL;
  gboolean ok = TRUE;

  if (dataset == NULL)
    {
      g_prefix_error (error, "%s: ", context->result->source_name);
      return FALSE;
    }
  for (int k = 0; ok && k < gdal->GDALDatasetGetLayerCount (dataset); k++)
    ok = read_layer (context, gdal, gdal->GDALDatasetGetLayer (dataset, k), error);
  gdal->GDALClose (dataset);
  return ok;
}
