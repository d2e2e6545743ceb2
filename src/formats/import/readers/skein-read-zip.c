/* ZIP archives, KMZ and workbooks among them. Each file in any other goes to the reader that its
 * ending suggests. GDAL opens files by name, and finds a Shapefile's parts beside it, so those are
 * first laid out in its file system in memory. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include "formats/io/skein-workbook.h"
#include "geo/skein-gdal.h"

#include <glib/gi18n-lib.h>

#define TEXTS "kml json geojson geojsonl gpx osm wpml"
/* Read only if they are the FAA's obstacles, which come with indexes that have the same ending. */
#define LISTS "dat"
#define MAPS "shp gpkg"
#define MAP_PARTS "shx dbf prj cpg"
/* Indexes, styles and pictures, which hold no zones and so are passed over without a note. */
#define TRIMMINGS "sbn sbx qix qmd qml qpj lyr png jpg jpeg gif svg bmp dae xsl ds_store"

/* What only describes another member. */
static gboolean
is_metadata (const char *name)
{
  return g_str_has_prefix (name, "__MACOSX/") || g_str_has_suffix (name, ".shp.xml");
}

static gboolean
has_ending (const char *name, const char *endings)
{
  const char *dot = strrchr (name, '.');
  g_autofree char *ending = g_ascii_strdown (dot != NULL ? dot + 1 : "", -1);

  return !is_metadata (name) && skein_text_is_among (ending, endings);
}

static gboolean
is_wanted (const char *name)
{

  return has_ending (name, TEXTS " " LISTS " " MAPS " " MAP_PARTS) || skein_workbook_needs (name);
}

static const SkeinZipMember *
find_member (const GArray *members, const char *suffix)
{
  for (guint k = 0; k < members->len; k++)
    {
      const SkeinZipMember *member = &g_array_index (members, SkeinZipMember, k);

      if (g_str_has_suffix (member->name, suffix) && !is_metadata (member->name)
          && member->contents != NULL)
        return member;
    }
  return NULL;
}

static gboolean
lists_obstacles (const SkeinZipMember *member)
{
  g_autofree char *head = NULL;

  if (!has_ending (member->name, LISTS) || g_bytes_get_size (member->contents) == 0)
    return FALSE;
  head = g_strndup (g_bytes_get_data (member->contents, NULL),
                    MIN (g_bytes_get_size (member->contents), SKEIN_MAX_TEXT_BYTES));
  return skein_is_dof (head);
}

/* Shows GDAL the members that it reads, in @folder, without copying them. It is loaded only if
 * there are any, and @gdal otherwise stays NULL. */
static gboolean
mount_maps (const GArray *members, const char *folder, const SkeinGdal **gdal, GError **error)
{
  for (guint k = 0; k < members->len; k++)
    {
      const SkeinZipMember *member = &g_array_index (members, SkeinZipMember, k);
      g_autofree char *path = g_strconcat (folder, "/", member->name, NULL);

      if (!has_ending (member->name, MAPS " " MAP_PARTS))
        continue;
      *gdal = skein_gdal_get (error);
      if (*gdal == NULL)
        return FALSE;
      skein_gdal_mount (*gdal, path, member->contents);
    }
  return TRUE;
}

static gboolean
read_member (SkeinImportContext *context,
             const SkeinZipMember *member,
             const char *folder,
             GError **error)
{
  g_autofree char *path = g_strconcat (folder, "/", member->name, NULL);
  char *archive_name = context->result->source_name;
  gboolean ok = TRUE;

  /* So that an error names the member too. */
  context->result->source_name = g_strconcat (archive_name, "/", member->name, NULL);
  if (has_ending (member->name, TEXTS) || lists_obstacles (member))
    ok = skein_read_text (context, member->contents, error);
  else if (has_ending (member->name, MAPS))
    {
      context->result->format = has_ending (member->name, "shp") ? "Shapefile" : "GeoPackage";
      ok = skein_read_gis (context, path, error);
    }
  else if (!is_metadata (member->name) && !has_ending (member->name, MAP_PARTS " " TRIMMINGS))
    skein_import_context_note (
        context, _ ("“%s” in the archive was not read. If it holds zones, unpack and import it."),
        member->name);
  g_free (context->result->source_name);
  context->result->source_name = archive_name;
  return ok;
}

gboolean
skein_read_zip (SkeinImportContext *context, GBytes *bytes, GError **error)
{
  g_autoptr (GArray) members = skein_zip_read (bytes, is_wanted, context->cancellable, error);
  /* Imports may run side by side. */
  g_autofree char *unique = g_uuid_string_random ();
  g_autofree char *folder = g_strconcat ("/vsimem/", unique, NULL);
  const SkeinGdal *gdal = NULL;
  gboolean ok;

  if (members == NULL)
    {
      g_prefix_error (error, "%s: ", context->result->source_name);
      return FALSE;
    }
  if (skein_workbook_get_format (members) != NULL)
    return skein_read_workbook (context, members, error);
  /* The template beside it has the same waypoints, for editing. */
  if (find_member (members, "waylines.wpml") != NULL)
    return read_member (context, find_member (members, "waylines.wpml"), folder, error);
  ok = mount_maps (members, folder, &gdal, error);
  for (guint k = 0; ok && k < members->len && skein_import_context_goes_on (context); k++)
    ok = read_member (context, &g_array_index (members, SkeinZipMember, k), folder, error);
  if (gdal != NULL)
    gdal->VSIRmdirRecursive (folder);
  if (ok && context->result->format == NULL && skein_import_context_goes_on (context))
    return skein_import_context_fail (
        context, error,
        _ ("The archive holds no KML, GeoJSON, Shapefile or GeoPackage. Unpack it, and import the files in it."));
  return ok;
}
