/* GPX, through GDAL. Waypoints are points like any others, and each track is an aircraft. */

#include "config.h"

#include "formats/import/readers/skein-read-ogr.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinImportContext *context;
  const SkeinOgrFile *file;
  GPtrArray *track_names; /* with NULL for one that has none */
  SkeinFeature track;     /* whose points are being read */
  int track_number;
  GArray *fixes;
} Reader;

static char *
dup_name (const Reader *reader, OGRFeatureH row)
{
  const char *name = skein_ogr_get_text (reader->file, row, "name");

  return name != NULL ? g_utf8_make_valid (name, -1) : NULL;
}

static SkeinLonLat
read_position (const Reader *reader, SkeinFeature *feature, OGRFeatureH row)
{
  const SkeinGdal *gdal = reader->file->gdal;
  OGRGeometryH point = gdal->OGR_F_GetGeometryRef (row);
  double x = NAN, y = NAN;

  if (point != NULL && gdal->OGR_G_GetPointCount (point) == 1)
    gdal->OGR_G_GetPoints (point, &x, sizeof x, &y, sizeof y, NULL, 0);
  return skein_import_context_position (reader->context, feature, x, y);
}

static void
read_waypoint (Reader *reader, OGRFeatureH row, guint number)
{
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("waypoint %u"), number));
  g_autoptr (GArray) properties = skein_properties_new ();

  feature.name = dup_name (reader, row);
  skein_properties_add (reader->context, properties, "type",
                        skein_ogr_get_text (reader->file, row, "type"));
  skein_feature_read_properties (reader->context, &feature, properties);
  skein_import_context_add_point (reader->context, &feature, read_position (reader, &feature, row));
}

static void
read_route (Reader *reader, OGRFeatureH row, guint number)
{
  g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("route %u"), number));

  feature.name = dup_name (reader, row);
  skein_import_context_skip (reader->context, &feature,
                             _ ("It is a route, which has no times. Only tracks become traffic."));
}

static void
read_track_name (Reader *reader, OGRFeatureH row, guint number)
{
  g_ptr_array_add (reader->track_names, dup_name (reader, row));
}

static void
finish_track (Reader *reader)
{
  if (reader->fixes->len > 0)
    skein_import_context_add_track (reader->context, &reader->track, reader->fixes);
  skein_feature_clear (&reader->track);
  g_array_set_size (reader->fixes, 0);
}

static void
read_track_point (Reader *reader, OGRFeatureH row, guint number)
{
  int track = reader->file->gdal->OGR_F_GetFieldAsInteger (row, 0);
  SkeinFix fix = { .at.altitude_m =
                       skein_scan_number (skein_ogr_get_text (reader->file, row, "ele")) };
  const char *time = skein_ogr_get_text (reader->file, row, "time");
  SkeinLonLat position;

  if (reader->fixes->len == 0 || track != reader->track_number)
    {
      finish_track (reader);
      reader->track_number = track;
      reader->track = skein_feature_init (g_strdup_printf (_ ("track %u"), (guint)track + 1));
      if ((guint)track < reader->track_names->len)
        reader->track.name = g_strdup (reader->track_names->pdata[track]);
    }
  if (time != NULL)
    fix.at.time_s = skein_import_context_read_fix_time (reader->context, &reader->track, time);
  else
    fix.at.time_s = NAN;
  position = read_position (reader, &reader->track, row);
  fix.at.lon = position.lon;
  fix.at.lat = position.lat;
  g_array_append_val (reader->fixes, fix);
}

static gboolean
read_layer (Reader *reader,
            const char *name,
            void (*read) (Reader *, OGRFeatureH, guint),
            GError **error)
{
  const SkeinGdal *gdal = reader->file->gdal;
  OGRLayerH layer = gdal->GDALDatasetGetLayerByName (reader->file->dataset, name);

  for (guint number = 1; layer != NULL && skein_import_context_goes_on (reader->context); number++)
    {
      OGRFeatureH row;

      gdal->CPLErrorReset ();
      row = gdal->OGR_L_GetNextFeature (layer);
      /* A layer that meets an error still hands out what it had read. */
      if (!skein_ogr_check (reader->context, reader->file, error))
        {
          gdal->OGR_F_Destroy (row);
          return FALSE;
        }
      if (row == NULL)
        break;
      read (reader, row, number);
      gdal->OGR_F_Destroy (row);
    }
  return TRUE;
}

gboolean
skein_read_gpx (SkeinImportContext *context, const char *text, GError **error)
{
  /* The text is UTF-8 by now, whatever its declaration says. */
  const char *root = strstr (text, "<gpx");
  g_autoptr (GBytes) bytes = g_bytes_new_static (root, strlen (root));
  g_autoptr (GPtrArray) track_names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) fixes = g_array_new (FALSE, FALSE, sizeof (SkeinFix));
  g_auto (SkeinOgrFile) file = { .gdal = NULL };
  Reader reader = { .context = context, .file = &file, .track_names = track_names, .fixes = fixes };
  gboolean ok;

  context->result->format = "GPX";
  ok = skein_ogr_open (context, &file, "track.gpx", bytes, (const char *[]){ "GPX", NULL }, error)
       && read_layer (&reader, "waypoints", read_waypoint, error)
       && read_layer (&reader, "routes", read_route, error)
       && read_layer (&reader, "tracks", read_track_name, error)
       && read_layer (&reader, "track_points", read_track_point, error);
  finish_track (&reader);
  return ok;
}
