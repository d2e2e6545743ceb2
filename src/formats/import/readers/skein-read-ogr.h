/* What the readers that go through GDAL share. */

#pragma once

#include "formats/import/skein-import-context.h"
#include "geo/skein-gdal.h"

typedef struct
{
  const SkeinGdal *gdal;
  GDALDatasetH dataset;
  char *mounted; /* its name in GDAL's file system in memory; nullable */
} SkeinOgrFile;

/* Opens the local @path; or @bytes, which must outlive @file, if they are given, and then @path is
 * a name with the ending that the driver expects. @drivers ends with NULL. */
gboolean skein_ogr_open (SkeinImportContext *context,
                         SkeinOgrFile *file,
                         const char *path,
                         GBytes *bytes,
                         const char *const *drivers,
                         GError **error);
void skein_ogr_clear (SkeinOgrFile *file);
/* Fails if GDAL has met an error since CPLErrorReset(), as in a file that is cut short. */
gboolean
skein_ogr_check (const SkeinImportContext *context, const SkeinOgrFile *file, GError **error);
/* NULL if @row has no such field, or no value in it. It lasts until the next call. */
const char *skein_ogr_get_text (const SkeinOgrFile *file, OGRFeatureH row, const char *field);
/* Reads its attributes and adds its geometry. @transform leads to WGS 84, and is nullable. */
void skein_ogr_read_feature (SkeinImportContext *context,
                             SkeinFeature *feature,
                             const SkeinOgrFile *file,
                             OGRFeatureH row,
                             OGRCoordinateTransformationH transform);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SkeinOgrFile, skein_ogr_clear)
