/* ASTM F3548 operational intent details: a chain of 4D volumes around each flight. */

#include "config.h"

#include "base/skein-error.h"
#include "formats/export/skein-export-context.h"
#include "geo/skein-geoid.h"

#include <glib/gi18n-lib.h>

/* Short volumes leave more airspace to others. */
#define PIECE_S 30.0
#define PIECE_M 2000.0
#define PIECE_RISE_M 30.0
#define MAX_VOLUMES 2500 /* of four vertices each, within the standard's 10,000 */
#define MARGIN_M 0.5     /* for rounding, and for the geoid's bends within a volume */

typedef struct
{
  const SkeinExportContext *context;
  SkeinJsonWriter *writer;
  SkeinGeoid *geoid;
} Chain;

static void
put_point (SkeinJsonWriter *writer, const char *name, SkeinLonLat position)
{
  skein_json_begin_object (writer, name, SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "lat", skein_number_round (position.lat, 7));
  skein_json_put_number (writer, "lng", skein_number_round (position.lon, 7));
  skein_json_end (writer);
}

static void
put_length (SkeinJsonWriter *writer, const char *name, double length_m, const char *reference)
{
  skein_json_begin_object (writer, name, SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "value", skein_number_round (length_m, 2));
  skein_json_put_string (writer, "reference", reference);
  skein_json_put_string (writer, "units", "M");
  skein_json_end (writer);
}

static void
put_time (const Chain *chain, const char *name, double time_s)
{
  skein_json_begin_object (chain->writer, name, SKEIN_JSON_INLINE);
  skein_export_context_put_time (chain->context, chain->writer, "value", time_s);
  skein_json_put_string (chain->writer, "format", "RFC3339");
  skein_json_end (chain->writer);
}

static void
write_outline (SkeinJsonWriter *writer, SkeinLonLat a, SkeinLonLat b, double reach_m)
{
  double length_m = skein_geodesic_distance_m (a, b);

  if (length_m < 1)
    {
      skein_json_begin_object (writer, "outline_circle", SKEIN_JSON_INLINE);
      put_point (writer, "center", a);
      put_length (writer, "radius", reach_m + length_m, NULL);
      skein_json_end (writer);
      return;
    }
  skein_json_begin_object (writer, "outline_polygon", SKEIN_JSON_INLINE);
  skein_json_begin_array (writer, "vertices", SKEIN_JSON_INLINE);
  for (guint k = 0; k < 4; k++)
    {
      SkeinLonLat end = k < 2 ? a : b, other = k < 2 ? b : a;

      put_point (writer, NULL,
                 skein_geodesic_step (
                     end, skein_geodesic_bearing_deg (end, other) + (k % 2 == 0 ? -135 : 135),
                     reach_m * G_SQRT2));
    }
  skein_json_end (writer);
  skein_json_end (writer);
}

static void
write_volume (const Chain *chain, SkeinWaypoint from, SkeinWaypoint to, double radius_m)
{
  SkeinJsonWriter *writer = chain->writer;
  SkeinLonLat a = skein_waypoint_position (from), b = skein_waypoint_position (to);
  double from_m = from.altitude_m + skein_geoid_height_m (chain->geoid, a);
  double to_m = to.altitude_m + skein_geoid_height_m (chain->geoid, b);
  double reach_m = radius_m + MARGIN_M;

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_begin_object (writer, "volume", SKEIN_JSON_INLINE);
  write_outline (writer, a, b, reach_m);
  put_length (writer, "altitude_lower", skein_min (from_m, to_m) - reach_m, "W84");
  put_length (writer, "altitude_upper", skein_max (from_m, to_m) + reach_m, "W84");
  skein_json_end (writer);
  /* Whole seconds, outwards, so that neighbours overlap and no reader's rounding opens a gap. */
  put_time (chain, "time_start", floor (from.time_s - 0.001));
  put_time (chain, "time_end", ceil (to.time_s + 0.001));
  skein_json_end (writer);
}

static SkeinWaypoint
point_between (SkeinWaypoint from, SkeinWaypoint to, double share)
{
  SkeinLonLat p =
      skein_geodesic_lerp (skein_waypoint_position (from), skein_waypoint_position (to), share);

  return (SkeinWaypoint){ p.lon, p.lat, skein_lerp (from.altitude_m, to.altitude_m, share),
                          skein_lerp (from.time_s, to.time_s, share) };
}

static guint
count_pieces (SkeinWaypoint from, SkeinWaypoint to, guint most)
{
  double length_m =
      skein_geodesic_distance_m (skein_waypoint_position (from), skein_waypoint_position (to));
  double wanted = skein_max (
      (to.time_s - from.time_s) / PIECE_S,
      skein_max (length_m / PIECE_M, fabs (to.altitude_m - from.altitude_m) / PIECE_RISE_M));

  return length_m < 1 ? 1 : (guint)skein_clamp (ceil (wanted), 1, MAX (most, 1));
}

static void
write_intent (const Chain *chain, const SkeinSortie *sortie)
{
  SkeinJsonWriter *writer = chain->writer;
  const SkeinOperation *operation = sortie->operation;
  const SkeinWaypoint *at = (const SkeinWaypoint *)sortie->flight->waypoints->data;
  guint n_legs = sortie->flight->waypoints->len - 1;
  SkeinWaypoint cleared = at[n_legs];

  skein_json_begin_object (writer, NULL, SKEIN_JSON_INLINE);
  skein_json_put_string (writer, "operation", operation->item.id);
  skein_json_put_string (writer, "name", operation->item.name);
  skein_json_put_string (writer, "status", skein_sortie_get_status (sortie));
  skein_json_begin_object (writer, "details", SKEIN_JSON_INLINE);
  skein_json_put_number (writer, "priority", round (operation->priority));
  skein_json_put_raw (writer, "off_nominal_volumes", "[]");
  skein_json_begin_array (writer, "volumes", SKEIN_JSON_LINES);
  for (guint k = 0; k < n_legs; k++)
    {
      guint count = count_pieces (at[k], at[k + 1], (MAX_VOLUMES - 1) / n_legs);

      for (guint n = 0; n < count; n++)
        write_volume (chain, point_between (at[k], at[k + 1], (double)n / count),
                      point_between (at[k], at[k + 1], (n + 1.0) / count), operation->radius_m);
    }
  cleared.time_s += chain->context->scenario->airspace.pad_clear_s;
  if (cleared.time_s > at[n_legs].time_s)
    write_volume (chain, at[n_legs], cleared, operation->radius_m);
  for (guint k = 0; k < 3; k++)
    skein_json_end (writer);
}

gboolean
skein_write_f3548 (SkeinExportContext *context, GError **error)
{
  g_autoptr (SkeinGeoid) geoid = skein_geoid_new (error);
  Chain chain = { context, NULL, geoid };

  if (geoid == NULL)
    return FALSE;
  if (context->scenario->terrain == NULL)
    skein_export_context_warn (
        context,
        _ ("The plan has no terrain, so these heights are true only where the ground is at sea level."));
  chain.writer = skein_json_writer_new ();
  skein_json_begin_object (chain.writer, NULL, SKEIN_JSON_LINES);
  skein_json_begin_array (chain.writer, "operational_intents", SKEIN_JSON_LINES);
  for (guint k = 0; k < context->sorties->len; k++)
    {
      const SkeinSortie *sortie = &g_array_index (context->sorties, SkeinSortie, k);

      if (!skein_flight_is_flown (sortie->flight))
        continue;
      write_intent (&chain, sortie);
      if (sortie->flight->waypoints->len > MAX_VOLUMES)
        skein_export_context_warn (
            context, _ ("The intent of “%s” may have more than the standard’s 10,000 vertices."),
            sortie->flight->operation);
    }
  skein_json_end (chain.writer);
  skein_export_context_put_warnings (context, chain.writer);
  skein_export_context_add_file (context, NULL, skein_json_writer_finish (chain.writer));
  return TRUE;
}
