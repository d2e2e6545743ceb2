/* Shapefiles and GeoPackages, through GDAL: every feature of every layer. */

#include "config.h"

#include "formats/import/readers/skein-read-ogr.h"

#include <glib/gi18n-lib.h>

static gboolean
read_features (SkeinImportContext *context,
               const SkeinOgrFile *file,
               OGRLayerH layer,
               const char *name,
               OGRCoordinateTransformationH transform,
               GError **error)
{
  const SkeinGdal *gdal = file->gdal;
  const char *place = _ ("feature %u of “%s”");

  skein_import_context_expect (context, MAX (gdal->OGR_L_GetFeatureCount (layer, FALSE), 0), 0);
  for (guint number = 1; skein_import_context_goes_on (context); number++)
    {
      g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (place, number, name));
      OGRFeatureH row;

      gdal->CPLErrorReset ();
      row = gdal->OGR_L_GetNextFeature (layer);
      if (row == NULL)
        return skein_ogr_check (context, file, error);
      skein_ogr_read_feature (context, &feature, file, row, transform);
      gdal->OGR_F_Destroy (row);
    }
  return TRUE;
}

static gboolean
read_layer (SkeinImportContext *context, const SkeinOgrFile *file, OGRLayerH layer, GError **error)
{
  const SkeinGdal *gdal = file->gdal;
  g_autofree char *name = g_utf8_make_valid (gdal->OGR_L_GetName (layer), -1);
  OGRSpatialReferenceH system = gdal->OGR_L_GetSpatialRef (layer),
                       wgs84 = skein_gdal_new_wgs84 (gdal);
  OGRCoordinateTransformationH transform =
      system != NULL ? gdal->OCTNewCoordinateTransformation (system, wgs84) : NULL;
  gboolean ok;

  if (transform == NULL)
    skein_import_context_note (
        context,
        _ ("The layer “%s” has no known coordinate system (a Shapefile’s is in its .prj file), so it was read as WGS 84."),
        name);
  ok = read_features (context, file, layer, name, transform, error);
  if (transform != NULL)
    gdal->OCTDestroyCoordinateTransformation (transform);
  gdal->OSRDestroySpatialReference (wgs84);
  return ok;
}

gboolean
skein_read_gis (SkeinImportContext *context, const char *path, GError **error)
{
  g_auto (SkeinOgrFile) file = { .gdal = NULL };
  gboolean ok = skein_ogr_open (context, &file, path, NULL,
                                (const char *[]){ "ESRI Shapefile", "GPKG", NULL }, error);

  for (int k = 0; ok && k < file.gdal->GDALDatasetGetLayerCount (file.dataset); k++)
    ok = read_layer (context, &file, file.gdal->GDALDatasetGetLayer (file.dataset, k), error);
  return ok;
}
