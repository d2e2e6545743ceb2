/* Opens files with GDAL, and turns its features into Skein's: each geometry has its curves made
 * straight and is converted to WGS 84. */

#include "config.h"

#include "formats/import/readers/skein-read-ogr.h"

#include "formats/io/skein-json-writer.h"

#include <glib/gi18n-lib.h>

#define DEGREE_DECIMALS 9 /* a tenth of a millimetre */

gboolean
skein_ogr_open (SkeinImportContext *context,
                SkeinOgrFile *file,
                const char *path,
                GBytes *bytes,
                const char *const *drivers,
                GError **error)
{
  *file = (SkeinOgrFile){ .gdal = skein_gdal_get (error) };
  if (file->gdal != NULL && bytes != NULL)
    {
      /* Imports may run side by side. */
      g_autofree char *unique = g_uuid_string_random ();

      file->mounted = g_strconcat ("/vsimem/", unique, "-", path, NULL);
      skein_gdal_mount (file->gdal, file->mounted, bytes);
    }
  if (file->gdal != NULL)
    file->dataset = skein_gdal_open (file->gdal, bytes != NULL ? file->mounted : path,
                                     GDAL_OF_VECTOR, drivers, error);
  if (file->dataset != NULL)
    return TRUE;
  /* The name in memory means nothing to the user. */
  if (error != NULL && file->mounted != NULL && strstr ((*error)->message, file->mounted) != NULL)
    {
      g_clear_error (error);
      skein_fail (error, SKEIN_ERROR_INVALID, _ ("the file is damaged, or not in a known format"));
    }
  g_prefix_error (error, "%s: ", context->result->source_name);
  return FALSE;
}

void
skein_ogr_clear (SkeinOgrFile *file)
{
  if (file->dataset != NULL)
    file->gdal->GDALClose (file->dataset);
  if (file->mounted != NULL)
    file->gdal->VSIUnlink (file->mounted);
  g_free (file->mounted);
}

gboolean
skein_ogr_check (const SkeinImportContext *context, const SkeinOgrFile *file, GError **error)
{
  g_autofree char *cause = NULL;

  if (file->gdal->CPLGetLastErrorType () < CE_Failure)
    return TRUE;
  cause = skein_text_shorten (g_utf8_make_valid (file->gdal->CPLGetLastErrorMsg (), -1));
  return skein_import_context_fail (context, error, _ ("The file is damaged or cut short: %s"),
                                    cause);
}

const char *
skein_ogr_get_text (const SkeinOgrFile *file, OGRFeatureH row, const char *field)
{
  int index = file->gdal->OGR_F_GetFieldIndex (row, field);

  return index >= 0 && file->gdal->OGR_F_IsFieldSetAndNotNull (row, index)
             ? file->gdal->OGR_F_GetFieldAsString (row, index)
             : NULL;
}

static GArray *
read_points (SkeinImportContext *context,
             SkeinFeature *feature,
             const SkeinGdal *gdal,
             OGRGeometryH geometry)
{
  GArray *ring = skein_ring_new ();
  int count = gdal->OGR_G_GetPointCount (geometry);
  SkeinLonLat *p;

  if (count == 0)
    return ring;
  p = (SkeinLonLat *)g_array_set_size (ring, count)->data;
  gdal->OGR_G_GetPoints (geometry, &p->lon, sizeof *p, &p->lat, sizeof *p, NULL, 0);
  for (int k = 0; k < count; k++)
    {
      p[k] = skein_import_context_position (context, feature, p[k].lon, p[k].lat);
      p[k] = (SkeinLonLat){ skein_number_round (p[k].lon, DEGREE_DECIMALS),
                            skein_number_round (p[k].lat, DEGREE_DECIMALS) };
    }
  return ring;
}

static void
read_shape (SkeinImportContext *context,
            SkeinFeature *feature,
            const SkeinGdal *gdal,
            OGRGeometryH geometry)
{
  OGRwkbGeometryType type = gdal->OGR_GT_Flatten (gdal->OGR_G_GetGeometryType (geometry));
  int n_parts = gdal->OGR_G_GetGeometryCount (geometry);

  if (gdal->OGR_G_IsEmpty (geometry))
    skein_import_context_skip (context, feature, _ ("It has no geometry."));
  else if (type == wkbPoint)
    {
      g_autoptr (GArray) point = read_points (context, feature, gdal, geometry);

      skein_import_context_add_point (context, feature, g_array_index (point, SkeinLonLat, 0));
    }
  else if (type == wkbLineString)
    skein_import_context_add_line (context, feature,
                                   read_points (context, feature, gdal, geometry));
  else if (type == wkbPolygon)
    {
      GPtrArray *polygon = skein_polygon_new ();

      for (int k = 0; k < n_parts; k++)
        g_ptr_array_add (polygon, read_points (context, feature, gdal,
                                               gdal->OGR_G_GetGeometryRef (geometry, k)));
      skein_import_context_add_polygon (context, feature, polygon);
    }
  else if (type >= wkbMultiPoint && type <= wkbGeometryCollection)
    for (int k = 0; k < n_parts && skein_import_context_goes_on (context); k++)
      read_shape (context, feature, gdal, gdal->OGR_G_GetGeometryRef (geometry, k));
  else
    skein_import_context_skip (context, feature, _ ("Its geometry is of an unknown type."));
}

static void
read_geometry (SkeinImportContext *context,
               SkeinFeature *feature,
               const SkeinGdal *gdal,
               OGRGeometryH geometry,
               OGRCoordinateTransformationH transform)
{
  OGRGeometryH straight = NULL;

  if (gdal->OGR_G_HasCurveGeometry (geometry, FALSE))
    geometry = straight = gdal->OGR_G_GetLinearGeometry (geometry, 1, NULL);
  if (geometry != NULL
      && (transform == NULL || gdal->OGR_G_Transform (geometry, transform) == OGRERR_NONE))
    read_shape (context, feature, gdal, geometry);
  else
    skein_import_context_skip (
        context, feature, _ ("Its geometry cannot be converted to WGS 84 polygons or points."));
  gdal->OGR_G_DestroyGeometry (straight);
}

void
skein_ogr_read_feature (SkeinImportContext *context,
                        SkeinFeature *feature,
                        const SkeinOgrFile *file,
                        OGRFeatureH row,
                        OGRCoordinateTransformationH transform)
{
  const SkeinGdal *gdal = file->gdal;
  g_autoptr (GArray) properties = skein_properties_new ();
  OGRGeometryH geometry = gdal->OGR_F_GetGeometryRef (row);

  for (int k = 0; k < gdal->OGR_F_GetFieldCount (row); k++)
    skein_properties_add (
        context, properties, gdal->OGR_Fld_GetNameRef (gdal->OGR_F_GetFieldDefnRef (row, k)),
        gdal->OGR_F_IsFieldSetAndNotNull (row, k) ? gdal->OGR_F_GetFieldAsString (row, k) : NULL);
  skein_feature_read_properties (context, feature, properties);
  if (geometry != NULL)
    read_geometry (context, feature, gdal, geometry, transform);
  else
    skein_import_context_skip (context, feature, _ ("It has no geometry."));
}
