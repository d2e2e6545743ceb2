/* GDAL shows each message of a GRIB file as a band. The wind's bands are read at one place, between
 * the four nearest points, and paired by their time and height. */

#include "config.h"

#include "weather/skein-grib.h"

#include "base/skein-error.h"
#include "base/skein-limits.h"
#include "base/skein-scan.h"
#include "geo/skein-gdal.h"
#include "weather/skein-grib-grid.h"

#include <glib/gi18n-lib.h>

#define NORTH_STEP_DEG 1e-3
#define MAX_POINTS 50e6 /* of a grid, which GDAL unpacks whole */

typedef enum
{
  PART_U,
  PART_SPEED,
  PART_V,       /* pairs with PART_U */
  PART_BEARING, /* pairs with PART_SPEED */
  PART_GUST,
} Part;

typedef struct
{
  Part part;
  double unix_s, height_m, value;
  gboolean is_paired;
} Value;

typedef struct
{
  const SkeinGdal *gdal;
  GDALDatasetH dataset;
  GArray *fields;          /* a SkeinGribField for each band */
  int columns[2], rows[2]; /* round the place */
  SkeinVec2 share;         /* of the way from the first of each to the second */
  SkeinVec2 north;         /* true north, along the axes of the wind's components */
} Grib;

/* Beyond the outer points, up to half a step, their values hold. */
static gboolean
bracket (double index, int count, gboolean wraps, int pair[2], double *share)
{
  if (!(index >= -0.5 && index <= count - 0.5))
    return FALSE;
  *share = index - floor (index);
  for (int k = 0; k < 2; k++)
    {
      int at = (int)floor (index) + k;

      pair[k] = wraps ? (at + count) % count : CLAMP (at, 0, count - 1);
    }
  return TRUE;
}

/* Into the file's system. Returns FALSE if it has no such place. */
static gboolean
transform (const Grib *grib, OGRSpatialReferenceH system, double x[2], double y[2])
{
  const SkeinGdal *gdal = grib->gdal;
  OGRSpatialReferenceH wgs84 = skein_gdal_new_wgs84 (gdal);
  OGRCoordinateTransformationH into_file = gdal->OCTNewCoordinateTransformation (wgs84, system);
  int done[2] = { FALSE, FALSE };

  if (into_file != NULL)
    {
      gdal->OCTTransformEx (into_file, 2, x, y, NULL, done);
      gdal->OCTDestroyCoordinateTransformation (into_file);
    }
  gdal->OSRDestroySpatialReference (wgs84);
  return done[0] && done[1];
}

static gboolean
locate (Grib *grib, SkeinLonLat position, gboolean follows_grid, GError **error)
{
  const SkeinGdal *gdal = grib->gdal;
  OGRSpatialReferenceH system = gdal->GDALGetSpatialRef (grib->dataset);
  int width = gdal->GDALGetRasterXSize (grib->dataset);
  int height = gdal->GDALGetRasterYSize (grib->dataset);
  double x[] = { position.lon, position.lon },
         y[] = { position.lat, position.lat + NORTH_STEP_DEG };
  double to_map[6];
  gboolean is_found, wraps = FALSE;
  SkeinVec2 north;

  if (system == NULL || gdal->GDALGetGeoTransform (grib->dataset, to_map) != CE_None
      || (double)width * height > MAX_POINTS)
    return skein_fail (error, SKEIN_ERROR_UNSUPPORTED, _ ("its kind of grid cannot be read"));
  is_found = transform (grib, system, x, y);
  north = (SkeinVec2){ x[1] - x[0], y[1] - y[0] };
  if (gdal->OSRIsGeographic (system))
    {
      /* Longitudes may run from 0 to 360, and all round the Earth. */
      double middle = to_map[0] + to_map[1] * width / 2;

      north.x = skein_lon_wrap (north.x) * cos (y[0] * G_PI / 180);
      x[0] = middle + skein_lon_wrap (x[0] - middle);
      wraps = fabs (fabs (to_map[1]) * width - 360) < fabs (to_map[1]) / 2;
    }
  grib->north = follows_grid
                    ? skein_vec2_step ((SkeinVec2){ 0, 0 }, north, 1 / skein_vec2_length (north))
                    : (SkeinVec2){ 0, 1 };
  if (is_found
      && bracket ((x[0] - to_map[0]) / to_map[1] - 0.5, width, wraps, grib->columns, &grib->share.x)
      && bracket ((y[0] - to_map[3]) / to_map[5] - 0.5, height, FALSE, grib->rows, &grib->share.y))
    return TRUE;
  return skein_fail (
      error, SKEIN_ERROR_INVALID,
      _ ("the forecast does not cover the plan’s place, which lies outside its grid"));
}

static const char *
get_item (const Grib *grib, GDALRasterBandH band, const char *name)
{
  const char *text = grib->gdal->GDALGetMetadataItem (band, name, NULL);

  return text != NULL ? text : "";
}

/* Fills in all but the value. Returns FALSE for a band that is not the wind above the ground. */
static gboolean
identify (const Grib *grib, GDALRasterBandH band, Value *value)
{
  /* By Part: GDAL's names for WMO's quantities, and for those of ECMWF and of NDFD. */
  static const char *const names[] = { "UGRD U 10U 100U", "WIND WindSpd", "VGRD V 10V 100V",
                                       "WDIR WindDir", "GUST WindGust 10FG" };
  const char *element = get_item (grib, band, "GRIB_ELEMENT");
  const char *level = get_item (grib, band, "GRIB_SHORT_NAME");

  value->unix_s = g_ascii_strtod (get_item (grib, band, "GRIB_VALID_TIME"), NULL);
  if (g_ascii_isdigit (element[0]))
    value->height_m = g_ascii_strtod (element, NULL);
  else
    value->height_m = g_str_has_suffix (level, "-HTGL") ? g_ascii_strtod (level, NULL) : NAN;
  for (guint part = 0; part < G_N_ELEMENTS (names); part++)
    if (skein_text_is_among (element, names[part]))
      {
        value->part = part;
        return isfinite (value->unix_s) && (part == PART_GUST || !isnan (value->height_m));
      }
  return FALSE;
}

/* NAN if a point that counts has none. A bearing is the nearest point's, since it has no mean.
 * @constant replaces GDAL's values unless it is NAN: in edition 1 GDAL multiplies a constant by the
 * binary scale, which is meant for differences only, and so makes a gale a calm. */
static gboolean
sample (const Grib *grib, GDALRasterBandH band, double constant, Value *value)
{
  gboolean is_bearing = value->part == PART_BEARING;
  SkeinVec2 share =
      is_bearing ? (SkeinVec2){ round (grib->share.x), round (grib->share.y) } : grib->share;
  int has_mark;
  double mark = grib->gdal->GDALGetRasterNoDataValue (band, &has_mark);

  value->value = 0;
  for (guint k = 0; k < 4; k++)
    {
      double weight = (k % 2 ? share.x : 1 - share.x) * (k / 2 ? share.y : 1 - share.y), point;

      if (grib->gdal->GDALRasterIO (band, GF_Read, grib->columns[k % 2], grib->rows[k / 2], 1, 1,
                                    &point, 1, 1, GDT_Float64, 0, 0)
          != CE_None)
        return FALSE;
      if (has_mark && point == mark)
        point = NAN;
      else if (!isnan (constant))
        point = constant;
      if (fabs (point) > (is_bearing ? 360 : SKEIN_MAX_WIND_MPS))
        point = NAN;
      if (weight > 0)
        value->value += weight * point;
    }
  return TRUE;
}

static gboolean
fail_unreadable (GError **error)
{
  return skein_fail (
      error, SKEIN_ERROR_UNSUPPORTED,
      _ ("it is damaged, or has a grid or a packing that this system’s GDAL cannot read"));
}

static gboolean
read_values (const Grib *grib, GArray *values, GCancellable *cancellable, GError **error)
{
  if (grib->gdal->GDALGetRasterCount (grib->dataset) != (int)grib->fields->len)
    return fail_unreadable (error);
  for (guint k = 0; k < grib->fields->len; k++)
    {
      const SkeinGribField *field = &g_array_index (grib->fields, SkeinGribField, k);
      GDALRasterBandH band = grib->gdal->GDALGetRasterBand (grib->dataset, (int)k + 1);
      Value value = { 0 };

      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return FALSE;
      if (!identify (grib, band, &value))
        continue;
      /* The standard and GDAL divide a constant by the decimal scale; ecCodes does not. */
      if (field->has_decimal_scale && fabs (field->constant) > 0)
        return skein_fail (
            error, SKEIN_ERROR_UNSUPPORTED,
            _ ("message %u has one value for all its points and a decimal scale, which programs read as different winds; save it with a decimal scale factor of 0"),
            field->message);
      if (!sample (grib, band, field->constant, &value))
        return skein_fail (error, SKEIN_ERROR_INVALID,
                           _ ("message %d is damaged, or packed in a way that GDAL cannot unpack"),
                           (int)field->message);
      g_array_append_val (values, value);
    }
  return TRUE;
}

/* The first unused value that completes @first, or NAN. */
static double
take_partner (GArray *values, const Value *first)
{
  for (guint k = 0; k < values->len; k++)
    {
      Value *other = &g_array_index (values, Value, k);

      if (other->part == (first->part == PART_U ? PART_V : PART_BEARING) && !other->is_paired
          && other->unix_s == first->unix_s && other->height_m == first->height_m)
        {
          other->is_paired = TRUE;
          return other->value;
        }
    }
  return NAN;
}

/* Returns how many winds had both their parts. */
static guint
add_winds (SkeinForecast *forecast, const Grib *grib, GArray *values)
{
  SkeinVec2 north = grib->north;
  guint n_paired = 0;

  for (guint k = 0; k < values->len; k++)
    {
      const Value *first = &g_array_index (values, Value, k);
      double second;

      if (first->part == PART_GUST)
        skein_forecast_add_gust (forecast, first->unix_s, first->value);
      if (first->part != PART_U && first->part != PART_SPEED)
        continue;
      second = take_partner (values, first);
      if (first->part == PART_U)
        skein_forecast_add (forecast, first->unix_s, first->height_m,
                            (SkeinVec2){ first->value * north.y - second * north.x,
                                         first->value * north.x + second * north.y });
      else if (!isnan (second))
        skein_forecast_add (forecast, first->unix_s, first->height_m,
                            skein_wind_from_bearing (first->value, second));
    }
  for (guint k = 0; k < values->len; k++)
    n_paired += g_array_index (values, Value, k).is_paired ? 1 : 0;
  return n_paired;
}

static gboolean
read_dataset (SkeinForecast *forecast,
              Grib *grib,
              gboolean follows_grid,
              GCancellable *cancellable,
              GError **error)
{
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (Value));

  if (!locate (grib, forecast->position, follows_grid, error)
      || !read_values (grib, values, cancellable, error))
    return FALSE;
  if (add_winds (forecast, grib, values) == 0)
    return skein_fail (
        error, SKEIN_ERROR_INVALID,
        _ ("it has no wind at a height above the ground, such as UGRD and VGRD at 10 m; pressure levels are not read"));
  return TRUE;
}

gboolean
skein_grib_read (SkeinForecast *forecast, GBytes *bytes, GCancellable *cancellable, GError **error)
{
  g_autofree char *path = g_strdup_printf ("/vsimem/forecast-%p.grib", (void *)forecast);
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (SkeinGribField));
  Grib grib = { .fields = fields };
  gboolean follows_grid, is_read = FALSE;

  if (!skein_grib_scan (bytes, fields, &follows_grid, error))
    return FALSE;
  grib.gdal = skein_gdal_get (error);
  if (grib.gdal == NULL)
    return FALSE;
  skein_gdal_mount (grib.gdal, path, bytes);
  grib.dataset =
      skein_gdal_open (grib.gdal, path, GDAL_OF_RASTER, (const char *[]){ "GRIB", NULL }, NULL);
  if (grib.dataset == NULL)
    fail_unreadable (error);
  else
    {
      is_read = read_dataset (forecast, &grib, follows_grid, cancellable, error);
      grib.gdal->GDALClose (grib.dataset);
    }
  grib.gdal->VSIUnlink (path);
  return is_read;
}
