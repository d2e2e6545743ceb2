/* OpenStreetMap's XML and PBF, through GDAL, which joins nodes into ways and ways into outlines.
 * Of all that is on the map, only buildings and obstacles are taken. */

#include "config.h"

#include "formats/import/readers/skein-read-ogr.h"

#include <glib/gi18n-lib.h>

#define SETTINGS_PATH "/vsimem/skein-osm.ini"
#define LAYER(name)                                                                                \
  "[" name "]\nosm_id=yes\nother_tags=no\n"                                                        \
  "attributes=name,building,building:part,man_made,power,aerialway,generator:source,height,"       \
  "building:height,building:levels,roof:levels,roof:height,rotor:diameter\n"

static gpointer
configure (gpointer data)
{
  /* Closed ways come as lines. As polygons, GDAL would drop those that a relation has as its
   * outline, even if it then drops the relation too. */
  static const char settings[] =
      "closed_ways_are_polygons=none\nattribute_name_laundering=no\n" LAYER ("points")
          LAYER ("lines") LAYER ("multipolygons");
  const SkeinGdal *gdal = data;
  g_autoptr (GBytes) bytes = g_bytes_new_static (settings, strlen (settings));

  skein_gdal_mount (gdal, SETTINGS_PATH, bytes);
  gdal->CPLSetConfigOption ("OSM_CONFIG_FILE", SETTINGS_PATH);
  /* The faster index needs rising ids, which an editor's files do not have. */
  gdal->CPLSetConfigOption ("OSM_USE_CUSTOM_INDEXING", "NO");
  return NULL;
}

static gboolean
is_structure (const SkeinOgrFile *file, OGRFeatureH row)
{
  static const char *const tags[][2] = {
    { "building", "building" },   { "building:part", "buildingpart" },
    { "man_made", "manmade" },    { "power", "power" },
    { "aerialway", "aerialway" }, { "generator:source", "generatorsource" },
  };

  for (guint k = 0; k < G_N_ELEMENTS (tags); k++)
    {
      const char *value = skein_ogr_get_text (file, row, tags[k][0]);

      if (value != NULL && skein_attribute_find_thing (tags[k][1], value) >= SKEIN_THING_OBSTACLE)
        return TRUE;
    }
  return FALSE;
}

/* Nodes, ways and relations are numbered apart, so an id needs their letter. */
static char *
dup_id (const SkeinOgrFile *file, OGRFeatureH row, OGRLayerH layer)
{
  const char *name = file->gdal->OGR_L_GetName (layer),
             *way = skein_ogr_get_text (file, row, "osm_way_id");

  if (way != NULL)
    return g_strconcat ("w", way, NULL);
  if (g_str_equal (name, "multipolygons"))
    return g_strconcat ("r", skein_ogr_get_text (file, row, "osm_id"), NULL);
  return g_strconcat (g_str_equal (name, "points") ? "n" : "w",
                      skein_ogr_get_text (file, row, "osm_id"), NULL);
}

static gboolean
fail_cut_short (const SkeinImportContext *context, GError **error)
{
  return skein_import_context_fail (context, error,
                                    _ ("The file is damaged or cut short. Download it again."));
}

static gboolean
read_map (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  static GOnce once = G_ONCE_INIT;
  const SkeinGdal *gdal = skein_gdal_get (error);
  g_auto (SkeinOgrFile) file = { .gdal = NULL };

  context->result->format = "OpenStreetMap";
  if (gdal == NULL)
    return FALSE;
  g_once (&once, configure, (gpointer)gdal);
  if (!skein_ogr_open (context, &file, "map.osm", bytes, (const char *[]){ "OSM", NULL }, error))
    return FALSE;
  skein_import_context_note (
      context,
      _ ("Only buildings, masts, towers and overhead lines were taken. Those that cross the edge of the extract may be cut or missing."));
  while (skein_import_context_goes_on (context))
    {
      OGRLayerH layer = NULL;
      OGRFeatureH row;

      gdal->CPLErrorReset ();
      row = gdal->GDALDatasetGetNextFeature (file.dataset, &layer, NULL, NULL, NULL);
      /* After a fault in the file, GDAL still hands out what it had read. Other errors are about
       * one outline, which is mended later. */
      if (row == NULL || strstr (gdal->CPLGetLastErrorMsg (), "parsing") != NULL)
        {
          gdal->OGR_F_Destroy (row);
          return skein_ogr_check (context, &file, error)
                 && (row == NULL || fail_cut_short (context, error));
        }
      if (is_structure (&file, row))
        {
          g_auto (SkeinFeature) feature = skein_feature_init (dup_id (&file, row, layer));

          feature.id = g_strdup (feature.place);
          skein_ogr_read_feature (context, &feature, &file, row, NULL);
        }
      gdal->OGR_F_Destroy (row);
    }
  return TRUE;
}

/* A number of Protocol Buffers: seven bits to a byte, the lowest first. */
static guint64
read_varint (const guchar **at, const guchar *end)
{
  guint64 value = 0;

  for (guint shift = 0; *at < end && shift < 64; shift += 7)
    {
      guchar byte = *(*at)++;

      value |= (guint64)(byte & 0x7f) << shift;
      if (byte < 0x80)
        break;
    }
  return value;
}

/* The size of the block that follows a header, which is its only field that is a number. */
static guint64
read_block_size (const guchar *at, const guchar *end)
{
  while (at < end)
    {
      gboolean is_number = (read_varint (&at, end) & 7) == 0;
      guint64 value = read_varint (&at, end);

      if (is_number)
        return value;
      at += MIN (value, (guint64)(end - at));
    }
  return G_MAXUINT64;
}

/* GDAL takes a file that ends within a block for one that ends before it, and buildings come last.
 */
gboolean
skein_read_osm_pbf (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  const guchar *at = g_bytes_get_data (bytes, NULL), *end = at + g_bytes_get_size (bytes);

  while (at < end)
    {
      guint32 header_size;
      guint64 block_size;

      if (end - at < (gssize)sizeof header_size)
        return fail_cut_short (context, error);
      memcpy (&header_size, at, sizeof header_size);
      header_size = GUINT32_FROM_BE (header_size);
      at += sizeof header_size;
      if (header_size > (gsize)(end - at))
        return fail_cut_short (context, error);
      block_size = read_block_size (at, at + header_size);
      at += header_size;
      if (block_size > (guint64)(end - at))
        return fail_cut_short (context, error);
      at += block_size;
    }
  return read_map (context, bytes, error);
}

/* The rank of the element that starts at @tag, in the order that GDAL needs; or -1. */
static int
rank_element (const char *tag)
{
  static const char *const starts[] = { "<node", "<way", "<relation" };

  for (guint k = 0; k < G_N_ELEMENTS (starts); k++)
    if (strncmp (tag, starts[k], strlen (starts[k])) == 0
        && g_ascii_isspace (tag[strlen (starts[k])]))
      return k;
  return -1;
}

/* Overpass writes ways before their nodes, and GDAL would drop those without a word. */
static GBytes *
put_in_order (const char *text)
{
  GString *ordered = g_string_new ("<?xml version=\"1.0\"?><osm version=\"0.6\">");
  const char *end = g_strrstr (text, "</osm>");

  for (int rank = 0; rank < 3; rank++)
    {
      int current = -1;

      for (const char *c = strchr (text, '<'); c != NULL && c != end;)
        {
          const char *next = strchr (c + 1, '<');

          if (rank_element (c) >= 0)
            current = rank_element (c);
          if (current == rank)
            g_string_append_len (ordered, c, next != NULL ? next - c : -1);
          c = next;
        }
    }
  return g_string_free_to_bytes (g_string_append (ordered, end != NULL ? end : ""));
}

gboolean
skein_read_osm_xml (SkeinImportContext *context, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = put_in_order (text);

  if (strstr (text, "</osm>") == NULL)
    return fail_cut_short (context, error);
  if (strstr (text, "<remark>") != NULL)
    skein_import_context_warn (
        context,
        _ ("This download is incomplete: the server says that it stopped early. Fetch a smaller area."));
  if (strstr (text, "<way") != NULL && strstr (text, "<node") == NULL)
    return skein_import_context_fail (
        context, error,
        _ ("It has ways, but not their nodes. From Overpass, ask for “(._;>;); out;”, or export GeoJSON."));
  return read_map (context, bytes, error);
}
