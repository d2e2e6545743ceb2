/* The zones as EUROCAE ED-318. */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "base/skein-scan.h"
#include "formats/io/skein-json.h"

#include <glib/gi18n-lib.h>

#define MAX_IDENTIFIER_CHARS 7
#define MAX_TEXT_CHARS 200
#define NO_CEILING_M 99999
#define NO_COUNTRY "XXX"

void
skein_write_applicability (const SkeinExportContext *context,
                           SkeinJsonWriter *writer,
                           const SkeinZone *zone)
{
  if (zone->active == NULL || zone->active->len == 0 || context->epoch == NULL)
    return;
  skein_json_begin_array (writer, "limitedApplicability", SKEIN_JSON_INLINE);
  for (guint k = 0; k < zone->active->len; k++)
    {
      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_export_context_put_time (context, writer, "startDateTime",
                                     g_array_index (zone->active, SkeinSpan, k).from);
      skein_export_context_put_time (context, writer, "endDateTime",
                                     g_array_index (zone->active, SkeinSpan, k).until);
      skein_json_end (writer);
    }
  skein_json_end (writer);
}

/* What importing noted of a zone lies among its unknown members. */
static char *
dup_extra_text (const SkeinZone *zone, const char *name)
{
  char *text = g_strconcat ("{", zone->item.extra != NULL ? zone->item.extra : "", "}", NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));
  g_autoptr (SkeinJson) json = skein_json_parse (bytes, "", NULL);

  return json != NULL
             ? skein_json_dup_string (json, skein_json_member (json, SKEIN_JSON_ROOT, name))
             : NULL;
}

static gboolean
is_country (const char *text)
{
  return text != NULL && strlen (text) == 3 && g_ascii_isalpha (text[0])
         && g_ascii_isalpha (text[1]) && g_ascii_isalpha (text[2]);
}

static char *
dup_shortened (const char *text)
{
  return text != NULL ? g_utf8_substring (text, 0, MIN (g_utf8_strlen (text, -1), MAX_TEXT_CHARS))
                      : NULL;
}

typedef struct
{
  SkeinExportContext *context;
  SkeinJsonWriter *writer;
  GHashTable *zones; /* by id */
  guint last_number, n_without_country, n_never_active;
} Lister;

static char *
dup_identifier (Lister *lister, const char *id)
{
  char *identifier = g_strdup (id);

  while (g_utf8_strlen (identifier, -1) > MAX_IDENTIFIER_CHARS
         || (!g_str_equal (identifier, id) && g_hash_table_contains (lister->zones, identifier)))
    {
      g_free (identifier);
      identifier = g_strdup_printf ("Z%06X", ++lister->last_number);
    }
  return identifier;
}

static void
write_properties (Lister *lister, const SkeinZone *zone)
{
  SkeinJsonWriter *writer = lister->writer;
  g_autofree char *identifier = dup_identifier (lister, zone->item.id),
                  *name = dup_shortened (zone->item.name);
  const char *kind = zone->kind;
  g_autofree char *own = dup_extra_text (zone, "country");
  const char *given = is_country (own) ? own : lister->context->options->country;
  g_autofree char *country = g_ascii_strup (given != NULL ? given : NO_COUNTRY, -1);

  lister->n_without_country += given == NULL;
  skein_json_begin_object (writer, "properties", SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "identifier", identifier);
  skein_json_put_string (writer, "country", country);
  if (name != NULL)
    {
      skein_json_begin_array (writer, "name", SKEIN_JSON_INLINE);
      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "text", name);
      skein_json_put_string (writer, "lang", "und");
      skein_json_end (writer);
      skein_json_end (writer);
    }
  skein_json_put_string (
      writer, "type",
      skein_text_is_among (kind, "USPACE REQ_AUTHORIZATION CONDITIONAL NO_RESTRICTION")
          ? kind
          : "PROHIBITED");
  skein_json_put_string (writer, "variant", "COMMON");
  skein_json_put_raw (writer, "zoneAuthority", "[{\"purpose\": \"INFORMATION\"}]");
  skein_write_applicability (lister->context, writer, zone);
  skein_json_begin_object (writer, "extendedProperties", SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "skeinId", zone->item.id);
  skein_json_end (writer);
  skein_json_end (writer);
}

static void
write_geometry (SkeinJsonWriter *writer, const SkeinZone *zone)
{
  skein_json_begin_object (writer, "geometry", SKEIN_JSON_INLINE);
  skein_json_begin_object (writer, "layer", SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "lower",
                         zone->floor.reference != SKEIN_LEVEL_NONE ? zone->floor.height_m : 0);
  skein_json_put_string (writer, "lowerReference",
                         zone->floor.reference == SKEIN_LEVEL_AMSL ? "AMSL" : "AGL");
  skein_json_put_number (writer, "upper",
                         zone->ceiling.reference != SKEIN_LEVEL_NONE ? zone->ceiling.height_m
                                                                     : NO_CEILING_M);
  skein_json_put_string (writer, "upperReference",
                         zone->ceiling.reference == SKEIN_LEVEL_AMSL ? "AMSL" : "AGL");
  skein_json_put_string (writer, "uom", "m");
  skein_json_end (writer);
  if (skein_zone_is_circle (zone))
    {
      skein_json_put_string (writer, "type", "Point");
      skein_json_put_position (writer, "coordinates", zone->centre);
      skein_json_begin_object (writer, "extent", SKEIN_JSON_INLINE);
      skein_json_put_string (writer, "subType", "Circle");
      skein_json_put_number (writer, "radius", zone->radius_m);
      skein_json_end (writer);
    }
  else
    skein_write_polygons (writer, zone);
  skein_json_end (writer);
}

static void
write_zone (Lister *lister, const SkeinZone *zone)
{
  /* ED-318 would read an empty list of periods as always. */
  if (zone->active != NULL && zone->active->len == 0)
    {
      lister->n_never_active++;
      return;
    }
  skein_json_begin_object (lister->writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (lister->writer, "type", "Feature");
  write_properties (lister, zone);
  write_geometry (lister->writer, zone);
  skein_json_end (lister->writer);
}

gboolean
skein_write_ed318 (SkeinExportContext *context, GError **error)
{
  const GPtrArray *zones = context->scenario->zones;
  const char *country = context->options->country;
  g_autoptr (GHashTable) ids = skein_scenario_map_ids (context->scenario, SKEIN_ITEM_ZONE);
  g_autofree char *name = dup_shortened (context->scenario->name);
  Lister lister = { context, NULL, ids };

  if (country != NULL && !is_country (country))
    return skein_fail (error, SKEIN_ERROR_INVALID,
                       _ ("A country is three letters, such as JPN, not “%s”."), country);
  lister.writer = skein_json_writer_new ();
  skein_json_begin_object (lister.writer, NULL, SKEIN_JSON_LINES);
  skein_json_put_string (lister.writer, "type", "FeatureCollection");
  skein_json_put_string (lister.writer, "name", name);
  skein_json_begin_array (lister.writer, "features", SKEIN_JSON_LINES);
  for (guint k = 0; k < zones->len; k++)
    write_zone (&lister, zones->pdata[k]);
  skein_export_context_add_file (context, NULL, skein_json_writer_finish (lister.writer));

  if (zones->len == 0)
    skein_export_context_warn (context, _ ("The scenario has no zones."));
  if (lister.n_without_country > 0)
    skein_export_context_warn (context, _ ("No country was given, so zones without one have “%s”."),
                               NO_COUNTRY);
  if (lister.n_never_active > 0)
    skein_export_context_warn (
        context,
        g_dngettext (GETTEXT_PACKAGE,
                     "%u zone is never active, which ED-318 cannot say, and was left out.",
                     "%u zones are never active, which ED-318 cannot say, and were left out.",
                     lister.n_never_active),
        lister.n_never_active);
  return TRUE;
}
