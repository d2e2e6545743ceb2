/* GDAL, loaded on first use: linking it would add about 90 ms to every start.
 *
 * Call its functions through the table, as in gdal->GDALClose (dataset). To use another, add it
 * to the list. */

#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <glib.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

/* clang-format off */
#define SKEIN_GDAL_FUNCTIONS(F) \
  F (CPLErrorReset) \
  F (CPLGetLastErrorMsg) \
  F (CPLGetLastErrorType) \
  F (CPLQuietErrorHandler) \
  F (CPLSetConfigOption) \
  F (CPLSetErrorHandler) \
  F (GDALAllRegister) \
  F (GDALClose) \
  F (GDALDatasetGetLayer) \
  F (GDALDatasetGetLayerCount) \
  F (GDALGetGeoTransform) \
  F (GDALGetMaskBand) \
  F (GDALGetMaskFlags) \
  F (GDALGetRasterBand) \
  F (GDALGetRasterColorInterpretation) \
  F (GDALGetRasterCount) \
  F (GDALGetRasterNoDataValue) \
  F (GDALGetRasterOffset) \
  F (GDALGetRasterScale) \
  F (GDALGetRasterUnitType) \
  F (GDALGetRasterXSize) \
  F (GDALGetRasterYSize) \
  F (GDALGetSpatialRef) \
  F (GDALInvGeoTransform) \
  F (GDALOpenEx) \
  F (GDALRasterIO) \
  F (OCTDestroyCoordinateTransformation) \
  F (OCTNewCoordinateTransformation) \
  F (OCTTransformEx) \
  F (OGR_F_Destroy) \
  F (OGR_F_GetFieldAsString) \
  F (OGR_F_GetFieldCount) \
  F (OGR_F_GetFieldDefnRef) \
  F (OGR_F_GetGeometryRef) \
  F (OGR_F_IsFieldSetAndNotNull) \
  F (OGR_Fld_GetNameRef) \
  F (OGR_G_DestroyGeometry) \
  F (OGR_G_ExportToJson) \
  F (OGR_G_GetLinearGeometry) \
  F (OGR_G_Transform) \
  F (OGR_L_GetFeatureCount) \
  F (OGR_L_GetName) \
  F (OGR_L_GetNextFeature) \
  F (OGR_L_GetSpatialRef) \
  F (OSRDestroySpatialReference) \
  F (OSRGetLinearUnits) \
  F (OSRIsGeographic) \
  F (OSRNewSpatialReference) \
  F (OSRSetAxisMappingStrategy) \
  F (OSRSetFromUserInput) \
  F (VSIFCloseL) \
  F (VSIFileFromMemBuffer) \
  F (VSIFree) \
  F (VSIRmdirRecursive) \
  /* the end of the list */

#define SKEIN_GDAL_MEMBER(name) __typeof__ (name) *name; /* NOLINT(bugprone-macro-parentheses) */
/* clang-format on */

typedef struct
{
  SKEIN_GDAL_FUNCTIONS (SKEIN_GDAL_MEMBER)
} SkeinGdal;

/* For any thread. GDAL prints nothing: ask CPLGetLastErrorMsg() after a failure. */
const SkeinGdal *skein_gdal_get (GError **error);

/* Opens a local file to read, with none but @drivers, which end with NULL: other drivers can
 * follow a file's links to the network. @kind is GDAL_OF_RASTER or GDAL_OF_VECTOR. The error
 * gives the cause but not the file's name. */
GDALDatasetH skein_gdal_open (const SkeinGdal *gdal,
                              const char *path,
                              guint kind,
                              const char *const *drivers,
                              GError **error);

/* WGS 84 with the longitude first. Free it with OSRDestroySpatialReference(). */
OGRSpatialReferenceH skein_gdal_new_wgs84 (const SkeinGdal *gdal);
