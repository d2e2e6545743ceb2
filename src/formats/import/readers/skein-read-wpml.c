/* DJI's waylines (WPML), the flown part of a mission's KMZ. Its placemarks become MAVLink's items,
 * of which skein-import-mission.c makes traffic. Several waylines are flown one after another. */

#include "config.h"

#include "formats/import/skein-import-mission.h"

#include "base/skein-limits.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinImportContext *context;
  SkeinFeature *feature;
  GArray *items;
  GString *text; /* since the last tag */
  guint depth;
  char *finish_action, *height_mode;
  double cruise_mps;
  SkeinMavItem waypoint;
  double speed_mps; /* from that waypoint on */
} Reader;

gboolean
skein_is_wpml (const char *text)
{
  g_autofree char *head = g_strndup (text, SKEIN_MAX_TEXT_BYTES);

  return strstr (head, "xmlns:wpml") != NULL;
}

static void
set_frame (Reader *reader, SkeinMavItem *item)
{
  SkeinImportContext *context = reader->context;
  const char *mode = reader->height_mode;

  if (g_strcmp0 (mode, "relativeToStartPoint") == 0)
    item->frame = SKEIN_FRAME_HOME;
  else if (skein_text_is_among (mode, "realTimeFollowSurface aboveGroundLevel"))
    item->frame = SKEIN_FRAME_TERRAIN;
  else if (skein_text_is_among (mode, "WGS84 EGM96"))
    item->frame = SKEIN_FRAME_SEA;
  else
    skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It does not say what its heights are above."));
  if (g_strcmp0 (mode, "WGS84") != 0 || reader->feature->problem != NULL)
    return;
  if (context->geoid == NULL)
    context->geoid = skein_geoid_new (NULL);
  if (context->geoid != NULL)
    item->altitude_m -=
        skein_geoid_height_m (context->geoid, (SkeinLonLat){ item->lon, item->lat });
  else
    skein_feature_remark (
        reader->feature, SKEIN_IMPORT_SKIPPED,
        _ ("Its heights are above the ellipsoid, and the geoid grid is not installed."));
}

static void
finish_waypoint (Reader *reader)
{
  SkeinMavItem *item = &reader->waypoint;

  if (isnan (item->altitude_m))
    skein_feature_remark (
        reader->feature, SKEIN_IMPORT_SKIPPED,
        _ ("It is only the template of a DJI mission. Import the KMZ that also holds waylines.wpml."));
  else if (!(fabs (item->lon) <= 180 && fabs (item->lat) <= 90))
    skein_feature_remark (reader->feature, SKEIN_IMPORT_SKIPPED,
                          _ ("A coordinate is missing or cannot be read."));
  set_frame (reader, item);
  g_array_append_vals (reader->items, item, 1);
  skein_mission_add_speed (reader->items,
                           reader->speed_mps > 0 ? reader->speed_mps : reader->cruise_mps);
  skein_import_context_expect (reader->context, reader->items->len / 2, 0);
}

static void
on_start (GMarkupParseContext *markup,
          const char *tag,
          const char **names,
          const char **values,
          gpointer data,
          GError **error)
{
  Reader *reader = data;

  g_string_truncate (reader->text, 0);
  if (g_str_equal (tag, "Placemark"))
    {
      reader->waypoint = (SkeinMavItem){
        .command = SKEIN_MAV_WAYPOINT, .lat = NAN, .lon = NAN, .altitude_m = NAN
      };
      reader->speed_mps = NAN;
    }
  if (++reader->depth > SKEIN_MAX_NESTING)
    skein_fail (error, SKEIN_ERROR_LIMIT, _ ("Elements are nested too deeply."));
}

static void
read_coordinates (SkeinMavItem *item, const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text, ",", 4);

  if (g_strv_length (parts) < 2 || g_strv_length (parts) > 3)
    return;
  item->lon = skein_scan_number (parts[0]);
  item->lat = skein_scan_number (parts[1]);
}

static void
replace (char **old, const char *text)
{
  g_free (*old);
  *old = g_strdup (text);
}

static void
on_end (GMarkupParseContext *markup, const char *tag, gpointer data, GError **error)
{
  Reader *reader = data;
  const char *text = g_strstrip (reader->text->str);

  reader->depth--;
  if (g_str_equal (tag, "Placemark"))
    finish_waypoint (reader);
  else if (g_str_equal (tag, "coordinates"))
    read_coordinates (&reader->waypoint, text);
  else if (g_str_equal (tag, "wpml:executeHeight"))
    reader->waypoint.altitude_m = skein_scan_number (text);
  else if (g_str_equal (tag, "wpml:hoverTime") && skein_scan_number (text) > 0)
    reader->waypoint.params[0] += skein_scan_number (text);
  else if (g_str_equal (tag, "wpml:waypointSpeed"))
    reader->speed_mps = skein_scan_number (text);
  else if (g_str_equal (tag, "wpml:autoFlightSpeed"))
    reader->cruise_mps = skein_scan_number (text);
  else if (g_str_equal (tag, "wpml:executeHeightMode"))
    replace (&reader->height_mode, text);
  else if (g_str_equal (tag, "wpml:finishAction"))
    replace (&reader->finish_action, text);
  g_string_truncate (reader->text, 0);
  if (!skein_import_context_goes_on (reader->context))
    skein_fail (error, SKEIN_ERROR_FAILED, "stopped");
}

static void
on_text (GMarkupParseContext *markup, const char *text, gsize length, gpointer data, GError **error)
{
  g_string_append_len (((Reader *)data)->text, text, length);
}

static void
add_ending (GArray *items, const char *action)
{
  SkeinMavItem last;

  if (items->len == 0 || !skein_text_is_among (action, "goHome autoLand gotoFirstWaypoint"))
    return;
  if (g_str_equal (action, "gotoFirstWaypoint"))
    last = g_array_index (items, SkeinMavItem, 0);
  else
    last = (SkeinMavItem){ .command =
                               g_str_equal (action, "goHome") ? SKEIN_MAV_RETURN : SKEIN_MAV_LAND };
  g_array_append_val (items, last);
}

gboolean
skein_read_wpml (SkeinImportContext *context, const char *text, GError **error)
{
  static const GMarkupParser parser = { on_start, on_end, on_text };
  g_auto (SkeinFeature) feature = skein_mission_describe ();
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
  g_autoptr (GString) buffer = g_string_new (NULL);
  Reader reader = { .context = context, .feature = &feature, .items = items, .text = buffer };
  gboolean ok;

  context->result->format = "DJI WPML";
  ok = skein_import_context_parse_xml (context, &parser, &reader, text, error);
  add_ending (items, reader.finish_action);
  if (ok)
    skein_mission_add_from_first_waypoint (context, &feature, items);
  g_free (reader.finish_action);
  g_free (reader.height_mode);
  return ok;
}
