/* Esri's JSON, as an ArcGIS server answers a query. GDAL's driver is not used, since it refuses a
 * file without a list of its fields. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include <glib/gi18n-lib.h>

static gboolean
may_lie_within (const GArray *hole, const GArray *outline)
{
  SkeinBounds inner = skein_ring_get_box (hole), outer = skein_ring_get_box (outline);

  return inner.west >= outer.west && inner.east <= outer.east && inner.south >= outer.south
         && inner.north <= outer.north;
}

/* Outlines run clockwise, and holes the other way after theirs. A ring that cannot be a hole of
 * the outline before it is an outline, however it runs. */
static void
read_rings (SkeinImportContext *context,
            SkeinFeature *feature,
            SkeinJson *json,
            SkeinJsonNode rings)
{
  GPtrArray *polygon = skein_polygon_new ();

  for (SkeinJsonNode node = skein_json_first (json, rings);
       node && skein_import_context_goes_on (context); node = skein_json_next (json, node))
    {
      GArray *ring = skein_read_ring (context, feature, json, node);
      const GArray *outline = polygon->len > 0 ? polygon->pdata[0] : NULL;

      if (outline != NULL
          && (ring->len < 3 || outline->len < 3 || !(skein_ring_get_area (ring) > 0)
              || !may_lie_within (ring, outline)))
        {
          skein_import_context_add_polygon (context, feature, polygon);
          polygon = skein_polygon_new ();
        }
      g_ptr_array_add (polygon, ring);
    }
  skein_import_context_add_polygon (context, feature, polygon);
}

static void
read_geometry (SkeinImportContext *context,
               SkeinFeature *feature,
               SkeinJson *json,
               SkeinJsonNode geometry)
{
  SkeinJsonNode rings = skein_loose_member (json, geometry, "rings"),
                x = skein_loose_member (json, geometry, "x");
  SkeinJsonNode path = skein_json_first (json, skein_loose_member (json, geometry, "paths"));
  SkeinJsonNode points = skein_loose_member (json, geometry, "points");

  if (rings != SKEIN_JSON_NONE)
    read_rings (context, feature, json, rings);
  else if (x != SKEIN_JSON_NONE)
    skein_import_context_add_point (
        context, feature,
        skein_import_context_position (
            context, feature, skein_loose_number (json, x),
            skein_loose_number (json, skein_loose_member (json, geometry, "y"))));
  else if (skein_json_count (json, points) > 0)
    {
      g_autoptr (GArray) ring = skein_read_ring (context, feature, json, points);

      for (guint k = 0; k < ring->len; k++)
        skein_import_context_add_point (context, feature, g_array_index (ring, SkeinLonLat, k));
    }
  else if (path != SKEIN_JSON_NONE)
    for (; path && skein_import_context_goes_on (context); path = skein_json_next (json, path))
      skein_import_context_add_line (context, feature,
                                     skein_read_ring (context, feature, json, path));
  else if (skein_loose_member (json, geometry, "curveRings")
           || skein_loose_member (json, geometry, "curvePaths"))
    skein_import_context_skip (
        context, feature, _ ("It has true curves. Download it again without returnTrueCurves."));
  else
    skein_import_context_skip (context, feature, _ ("It has no geometry."));
}

/* NULL if the file names none. */
static char *
dup_system (SkeinJson *json, SkeinJsonNode holder)
{
  SkeinJsonNode reference = skein_loose_member (json, holder, "spatialReference");
  SkeinJsonNode latest = skein_loose_member (json, reference, "latestWkid");
  double code =
      skein_loose_number (json, latest ? latest : skein_loose_member (json, reference, "wkid"));
  g_autofree char *text = skein_loose_dup_text (json, reference, "wkt");

  /* Esri's own codes lie above EPSG's. */
  if (code == 102100 || code == 102113)
    return g_strdup ("EPSG:3857");
  if (code > 0 && code < 1e6)
    return g_strdup_printf ("%s:%.0f", code < 32768 ? "EPSG" : "ESRI", code);
  /* Anything else, PROJ might take for the name of a file. */
  if (text != NULL && (g_str_has_prefix (text, "PROJCS[") || g_str_has_prefix (text, "GEOGCS[")))
    return g_steal_pointer (&text);
  return NULL;
}

gboolean
skein_is_esri (SkeinJson *json)
{
  SkeinJsonNode first =
      skein_loose_first (json, skein_loose_member (json, SKEIN_JSON_ROOT, "features"));

  return skein_loose_member (json, SKEIN_JSON_ROOT, "geometryType")
         || (skein_loose_member (json, first, "attributes")
             && !skein_loose_member (json, first, "type"));
}

gboolean
skein_read_esri (SkeinImportContext *context, SkeinJson *json, GError **error)
{
  SkeinJsonNode list = skein_loose_member (json, SKEIN_JSON_ROOT, "features"),
                node = skein_loose_first (json, list);
  g_autofree char *system = dup_system (json, SKEIN_JSON_ROOT);

  context->result->format = "Esri JSON";
  if (system == NULL)
    system = dup_system (json, skein_loose_member (json, node, "geometry"));
  if (!skein_import_context_set_system (context, system, error))
    return FALSE;
  skein_import_context_expect (context, skein_json_count (json, list), 0);
  for (guint k = 1; node && skein_import_context_goes_on (context);
       node = skein_loose_next (json, list, node))
    {
      g_auto (SkeinFeature) feature = skein_feature_init (g_strdup_printf (_ ("feature %u"), k++));

      skein_read_properties (context, &feature, json,
                             skein_loose_member (json, node, "attributes"));
      read_geometry (context, &feature, json, skein_loose_member (json, node, "geometry"));
    }
  return skein_import_context_set_system (context, NULL, error);
}
