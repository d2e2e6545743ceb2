/* Knows what is not there to be read: formats that Skein does not import, which are named with a
 * way to convert them, and the features that a server says it left out of a download. */

#include "config.h"

#include "formats/import/skein-import-context.h"

#include <glib/gi18n-lib.h>

#define SNIFF_BYTES 4096

#define USE_GIS N_ ("Convert it to GeoJSON or a GeoPackage, with QGIS or ogr2ogr.")
#define USE_AIRSPACE N_ ("Ask its publisher for ED-269, ED-318, GeoJSON or OpenAir.")

static gboolean
fail_unread (const SkeinImportContext *context,
             const char *format,
             const char *advice,
             GError **error)
{
  return skein_import_context_fail (
      context, error, _ ("This is %s, which Skein does not import. %s"), _ (format), _ (advice));
}

gboolean
skein_import_context_check_binary (const SkeinImportContext *context,
                                   const void *head,
                                   gsize size,
                                   GError **error)
{
  static const struct
  {
    char magic[4];
    const char *format, *advice;
  } formats[] = {
    { { '\xd0', '\xcf', '\x11', '\xe0' },
      N_ ("an old or encrypted Office file, such as .xls"),
      N_ ("Save it as .xlsx, .ods or CSV.") },
    { { '%', 'P', 'D', 'F' }, "PDF", USE_AIRSPACE },
    { { 'P', 'A', 'R', '1' }, "Parquet", USE_GIS },
    { { 'f', 'g', 'b', 3 }, "FlatGeobuf", USE_GIS },
    { { 'I', 'I', '*', 0 }, "TIFF", N_ ("If it holds heights, load it as terrain.") },
    { { 'M', 'M', 0, '*' }, "TIFF", N_ ("If it holds heights, load it as terrain.") },
    { { '\x1f', '\x8b', 8, 0 }, "gzip", N_ ("Unpack it first.") },
    { { '\x1f', '\x8b', 8, 8 }, "gzip", N_ ("Unpack it first.") },
    { { 'B', 'Z', 'h', '9' }, "bzip2", N_ ("Unpack it first.") },
  };

  for (guint k = 0; size >= sizeof formats->magic && k < G_N_ELEMENTS (formats); k++)
    if (memcmp (head, formats[k].magic, sizeof formats->magic) == 0)
      return fail_unread (context, formats[k].format, formats[k].advice, error);
  return TRUE;
}

gboolean
skein_import_context_check_text (const SkeinImportContext *context,
                                 const char *text,
                                 GError **error)
{
  static struct
  {
    const char *pattern, *format, *advice;
    GRegex *regex;
  } formats[] = {
    { "^\\s*(?=<).*(?:aixm\\.aero|<AIXM-Snapshot|<OFMX-Snapshot)", "AIXM", USE_AIRSPACE },
    { "^\\s*(?=<).*<OPENAIP", N_ ("OpenAIP’s old XML"),
      N_ ("Download its JSON or GeoJSON instead.") },
    { "^\\s*(?=<).*opengis\\.net/citygml", "CityGML", USE_GIS },
    { "^\\s*<(?!.*<kml).*opengis\\.net/(?:gml|wfs)", "GML", USE_GIS },
    { "^[^<]*?(?:\\bNOTAM[NRC]\\s|(?:^|\\s)Q\\) ?[A-Z]{4}/Q|(?:^|\\n)![A-Z]{3} [0-9]+/[0-9]{3,4} )",
      N_ ("NOTAM text"),
      N_ ("Draw its zones, or list them in a table with lat, lon and radius_m.") },
    { "^[^\\n]*\\n\\S+\\n(?:\\s+[-+0-9.E]+\\s+[-+0-9.E]+\\s*?\\n){3}", N_ ("an Osmosis polygon"),
      N_ ("Convert it to GeoJSON.") },
  };
  g_autofree char *head = g_utf8_make_valid (text, strnlen (text, SNIFF_BYTES));

  for (guint k = 0; k < G_N_ELEMENTS (formats); k++)
    {
      g_autofree char *pattern = g_strconcat ("(?s)", formats[k].pattern, NULL);
      g_autoptr (GMatchInfo) match = skein_text_search (&formats[k].regex, pattern, head);

      if (match != NULL)
        return fail_unread (context, formats[k].format, formats[k].advice, error);
    }
  return TRUE;
}

static gboolean
has_next_link (SkeinJson *json, SkeinJsonNode page)
{
  SkeinJsonNode links = skein_loose_member (json, page, "links");

  for (SkeinJsonNode link = skein_loose_first (json, links); link;
       link = skein_loose_next (json, links, link))
    if (skein_json_equals (json, skein_loose_member (json, link, "rel"), "next"))
      return TRUE;
  return FALSE;
}

/* In the words of ArcGIS, OpenAIP, WFS and OGC API Features. */
static void
check_complete (SkeinImportContext *context, SkeinJson *json)
{
  static const char *const totals[] = { "totalCount", "numberMatched", "totalFeatures" };
  SkeinJsonNode root = SKEIN_JSON_ROOT;
  g_autofree char *beside = skein_loose_dup_text (json, root, "exceededTransferLimit");
  g_autofree char *within = skein_loose_dup_text (
      json, skein_loose_member (json, root, "properties"), "exceededTransferLimit");
  guint count = skein_json_count (json, skein_find_features (json));
  double total = NAN;

  for (guint k = 0; k < G_N_ELEMENTS (totals) && isnan (total); k++)
    total = skein_loose_number (json, skein_loose_member (json, root, totals[k]));
  if (total > count)
    skein_import_context_warn (
        context,
        _ ("This download was cut short: the server left features out, and sent %u of %.0f. Fetch the other pages, or a smaller area."),
        count, total);
  else if (g_strcmp0 (beside, "true") == 0 || g_strcmp0 (within, "true") == 0
           || (isnan (total)
               && (has_next_link (json, root) || skein_loose_member (json, root, "nextPage"))))
    skein_import_context_warn (
        context,
        _ ("This download was cut short: the server left features out. Fetch the other pages, or a smaller area."));
}

gboolean
skein_import_context_check_json (SkeinImportContext *context, SkeinJson *json, GError **error)
{
  SkeinJsonNode type = skein_loose_member (json, SKEIN_JSON_ROOT, "type");
  g_autofree char *message =
      skein_loose_dup_text (json, skein_loose_member (json, SKEIN_JSON_ROOT, "error"), "message");

  if (message != NULL)
    return skein_import_context_fail (context, error, _ ("This is a server’s error, not data: %s"),
                                      skein_text_shorten (message));
  if (skein_json_equals (json, type, "Topology"))
    return fail_unread (context, "TopoJSON", USE_GIS, error);
  if (skein_json_equals (json, type, "CityJSON"))
    return fail_unread (context, "CityJSON", USE_GIS, error);
  if (skein_loose_member (json, SKEIN_JSON_ROOT, "osm3s"))
    return fail_unread (context, N_ ("Overpass’s JSON"),
                        N_ ("Export it as GeoJSON, or ask for XML."), error);
  check_complete (context, json);
  return TRUE;
}
