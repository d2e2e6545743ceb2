/* Writes the details of ASTM F3548 operational intents, and warns of what the network would refuse.
 * The volumes themselves come from skein-intent.c. */

#include "config.h"

#include "formats/export/skein-export-writers.h"

#include "formats/export/skein-intent.h"

#include <glib/gi18n-lib.h>

#define DEGREE_DECIMALS 8 /* about a millimetre */
#define PLANNING_HORIZON_DAYS 30
#define MAX_PAIRS_NAMED 20

/* What the network would refuse, among the intents written so far. */
typedef struct
{
  double now_s; /* after the epoch */
  guint n_past, n_too_early;
  GHashTable *written; /* ids */
  guint n_pairs;
  GString *pairs; /* the first few */
} Refusals;

static void
put_altitude (SkeinJsonWriter *writer, const char *name, double height_m)
{
  skein_json_begin_object (writer, name, SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "value", height_m);
  skein_json_put_string (writer, "reference", "W84");
  skein_json_put_string (writer, "units", "M");
  skein_json_end (writer);
}

static void
put_time (const SkeinExportContext *context,
          SkeinJsonWriter *writer,
          const char *name,
          double time_s)
{
  skein_json_begin_object (writer, name, SKEIN_JSON_INLINE);
  skein_export_context_put_time (context, writer, "value", time_s);
  skein_json_put_string (writer, "format", "RFC3339");
  skein_json_end (writer);
}

static void
write_outline (SkeinJsonWriter *writer, const GArray *outline)
{
  skein_json_begin_object (writer, "outline_polygon", SKEIN_JSON_INLINE);
  skein_json_begin_array (writer, "vertices", SKEIN_JSON_INLINE);
  for (guint k = 0; k < outline->len; k++)
    {
      SkeinLonLat vertex = g_array_index (outline, SkeinLonLat, k);

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_put_number (writer, "lat", skein_number_round (vertex.lat, DEGREE_DECIMALS));
      skein_json_put_number (writer, "lng", skein_number_round (vertex.lon, DEGREE_DECIMALS));
      skein_json_end (writer);
    }
  skein_json_end (writer);
  skein_json_end (writer);
}

static void
write_details (const SkeinExportContext *context, SkeinJsonWriter *writer, const GArray *volumes)
{
  skein_json_begin_object (writer, "details", SKEIN_JSON_INLINE);
  /* The standard's priority is granted by the regulator. An operation's only orders its fleet. */
  skein_json_put_number (writer, "priority", 0);
  skein_json_put_raw (writer, "off_nominal_volumes", "[]");
  skein_json_begin_array (writer, "volumes", SKEIN_JSON_LINES);
  for (guint k = 0; k < volumes->len; k++)
    {
      const SkeinIntentVolume *volume = &g_array_index (volumes, SkeinIntentVolume, k);

      skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
      skein_json_begin_object (writer, "volume", SKEIN_JSON_INLINE);
      write_outline (writer, volume->outline);
      put_altitude (writer, "altitude_lower", volume->heights_m.from);
      put_altitude (writer, "altitude_upper", volume->heights_m.until);
      skein_json_end (writer);
      put_time (context, writer, "time_start", volume->time_s.from);
      put_time (context, writer, "time_end", volume->time_s.until);
      skein_json_end (writer);
    }
  skein_json_end (writer);
  skein_json_end (writer);
}

static void
note_refusals (Refusals *refusals, const char *id, const GArray *volumes, const GPtrArray *met)
{
  double start_s = g_array_index (volumes, SkeinIntentVolume, 0).time_s.from;
  double end_s = g_array_index (volumes, SkeinIntentVolume, volumes->len - 1).time_s.until;

  if (end_s < refusals->now_s)
    refusals->n_past++;
  if (start_s > refusals->now_s + PLANNING_HORIZON_DAYS * 86400.0)
    refusals->n_too_early++;

  for (guint k = 0; k < met->len; k++)
    {
      if (g_hash_table_contains (refusals->written, met->pdata[k]))
        continue;
      if (++refusals->n_pairs > MAX_PAIRS_NAMED)
        continue;
      if (refusals->pairs->len > 0)
        g_string_append (refusals->pairs, "; ");
      g_string_append_printf (refusals->pairs, _ ("“%s” and “%s”"), id,
                              (const char *)met->pdata[k]);
    }
  g_hash_table_add (refusals->written, (gpointer)id);
}

static void
warn_of_refusals (SkeinExportContext *context, Refusals *refusals)
{
  if (refusals->n_pairs > MAX_PAIRS_NAMED)
    g_string_append (refusals->pairs, "; …");
  if (refusals->n_pairs > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "The intents of %u pair of flights meet or touch, so the network may refuse one of the two: %s. In the file, “meets” lists them for each intent.",
            "The intents of %u pairs of flights meet or touch, so the network may refuse one of each: %s. In the file, “meets” lists them for each intent.",
            refusals->n_pairs),
        refusals->n_pairs, refusals->pairs->str);
  if (refusals->n_past > 0)
    skein_export_context_warn (
        context,
        g_dngettext (GETTEXT_PACKAGE, "%u intent lies in the past, so the network would refuse it.",
                     "%u intents lie in the past, so the network would refuse them.",
                     refusals->n_past),
        refusals->n_past);
  if (refusals->n_too_early > 0)
    skein_export_context_warn (
        context,
        g_dngettext (
            GETTEXT_PACKAGE,
            "%u intent starts more than %d days from now, so the network would refuse it today.",
            "%u intents start more than %d days from now, so the network would refuse them today.",
            refusals->n_too_early),
        refusals->n_too_early, PLANNING_HORIZON_DAYS);
}

static void
write_intent (const SkeinExportContext *context,
              SkeinJsonWriter *writer,
              const SkeinIntents *intents,
              const SkeinSortie *sortie,
              Refusals *refusals)
{
  const SkeinItem *operation = &sortie->operation->item;
  g_autoptr (GArray) volumes = skein_intents_dup_volumes (intents, operation->id);
  const GPtrArray *met = skein_intents_get_met (intents, operation->id);

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "operation", operation->id);
  skein_json_put_string (writer, "name", operation->name);
  skein_json_put_string (writer, "status", skein_sortie_get_status (sortie));
  if (met->len > 0)
    skein_json_put_strings (writer, "meets", (const char *const *)met->pdata, met->len);
  write_details (context, writer, volumes);
  skein_json_end (writer);
  note_refusals (refusals, operation->id, volumes, met);
}

gboolean
skein_write_f3548 (SkeinExportContext *context, GError **error)
{
  g_autoptr (SkeinIntents) intents =
      skein_intents_new (context->scenario, context->cancellable, error);
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autoptr (GHashTable) written = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GString) pairs = g_string_new (NULL);
  Refusals refusals = {
    .now_s = (double)g_date_time_difference (now, context->epoch) / G_TIME_SPAN_SECOND,
    .written = written,
    .pairs = pairs,
  };
  SkeinJsonWriter *writer;

  if (intents == NULL)
    return FALSE;
  if (context->scenario->terrain == NULL)
    skein_export_context_warn (
        context,
        _ ("The plan has no terrain, so these heights are true only where the ground is at sea level."));

  writer = skein_json_writer_new ();
  skein_json_begin_object (writer, NULL, SKEIN_JSON_LINES);
  skein_json_begin_array (writer, "operational_intents", SKEIN_JSON_LINES);
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);

      if (skein_flight_is_flown (sortie->flight))
        write_intent (context, writer, intents, sortie, &refusals);
    }
  skein_json_end (writer);
  warn_of_refusals (context, &refusals);
  skein_export_context_put_warnings (context, writer);
  skein_export_context_add_file (context, NULL, skein_json_writer_finish (writer));
  return TRUE;
}
