/* What GDAL does not tell of a GRIB file, read from the messages themselves. */

#pragma once

#include <glib.h>

/* One quantity at one time and height: a band, to GDAL. A message of edition 2 may have several. */
typedef struct
{
  guint message;   /* its number, from 1 */
  double constant; /* NAN, unless the field is packed as one value for all its points */
  gboolean has_decimal_scale;
} SkeinGribField;

/* Whether a GRIB message begins at or near the start of @bytes. */
gboolean skein_is_grib (GBytes *bytes);

/* Fails if a message is cut short or has another grid than the first: GDAL would pass over the one,
 * and misplace the other. @follows_grid is set if the wind's components lie along the grid's axes,
 * and not towards east and north. Appends each SkeinGribField to @fields. */
gboolean skein_grib_scan (GBytes *bytes, GArray *fields, gboolean *follows_grid, GError **error);
