/* QGroundControl's two formats, the JSON .plan and the tabular WPL. Fences become zones and rally
 * points ports. The mission's items go to skein-import-mission.c, which makes traffic of them. */

#include "config.h"

#include "formats/import/skein-import-mission.h"

#include <glib/gi18n-lib.h>

/* How far a keep-in fence's zone reaches: beyond any flight that comes near the fence. */
#define SURROUND_DEG 5.0
#define WPL_FIELDS 12

/* Takes @ring. */
static void
add_fence (SkeinImportContext *context, SkeinFeature *feature, GArray *ring, gboolean keeps_in)
{
  GPtrArray *polygon = skein_polygon_new ();

  g_ptr_array_add (polygon, ring);
  if (keeps_in && ring->len >= 3)
    {
      SkeinBounds box;

      skein_polygon_unwrap (polygon);
      box = skein_ring_get_box (ring);
      g_ptr_array_insert (polygon, 0,
                          skein_ring_new_box ((SkeinBounds){
                              box.west - SURROUND_DEG, skein_max (box.south - SURROUND_DEG, -90),
                              box.east + SURROUND_DEG, skein_min (box.north + SURROUND_DEG, 90) }));
      skein_feature_remark (
          feature, SKEIN_IMPORT_TAKEN,
          _ ("It is a fence to stay inside, so the zone is all that lies around it."));
    }
  skein_import_context_add_polygon (context, feature, polygon);
}

static void
add_round_fence (SkeinImportContext *context,
                 SkeinFeature *feature,
                 SkeinLonLat centre,
                 double radius_m,
                 gboolean keeps_in)
{
  if (keeps_in && radius_m > 0 && radius_m <= SKEIN_MAX_IMPORT_RADIUS_M)
    {
      GArray *ring = skein_ring_new_circle (centre, radius_m, FALSE);

      skein_import_context_count_points (context, ring->len);
      add_fence (context, feature, ring, TRUE);
    }
  else
    skein_import_context_add_circle (context, feature, centre, radius_m);
}

static SkeinFeature
describe_fence (guint number, gboolean keeps_in)
{
  SkeinFeature feature = skein_feature_init (g_strdup_printf (_ ("fence %u"), number));

  feature.kind = g_strdup (keeps_in ? "keep-in" : "keep-out");
  feature.id = g_strdup_printf ("fence-%u", number);
  return feature;
}

static void
add_rally_point (SkeinImportContext *context, guint number, double lat, double lon)
{
  g_auto (SkeinFeature) feature =
      skein_feature_init (g_strdup_printf (_ ("rally point %u"), number));

  feature.id = g_strdup_printf ("rally-%u", number);
  skein_import_context_add_port (context, &feature,
                                 skein_import_context_position (context, &feature, lon, lat));
}

static void
read_numbers (SkeinJson *json, SkeinJsonNode list, double *values, guint count)
{
  SkeinJsonNode node = skein_json_first (json, list);

  for (guint k = 0; k < count; k++, node = skein_json_next (json, node))
    values[k] = skein_loose_number (json, node);
}

static int
to_code (double value)
{
  return value >= 0 && value <= G_MAXUINT16 ? (int)value : -1;
}

static void
read_items (SkeinFeature *feature, SkeinJson *json, SkeinJsonNode list, GArray *items)
{
  for (SkeinJsonNode node = skein_json_first (json, list); node;
       node = skein_json_next (json, node))
    {
      SkeinJsonNode coordinate = skein_loose_member (json, node, "coordinate");
      SkeinJsonNode pattern = skein_loose_member (
          json, skein_loose_member (json, node, "TransectStyleComplexItem"), "Items");
      SkeinMavItem item = {
        .command = to_code (skein_loose_number (json, skein_loose_member (json, node, "command"))),
        .frame = to_code (skein_loose_number (json, skein_loose_member (json, node, "frame")))
      };
      double values[7];

      if (item.command < 0)
        {
          if (pattern == SKEIN_JSON_NONE)
            skein_feature_remark (
                feature, SKEIN_IMPORT_SKIPPED,
                _ ("It has a pattern, such as a structure scan, whose waypoints are not in the file. Save it as WPL from the ground station."));
          read_items (feature, json, pattern, items);
          continue;
        }
      read_numbers (json, skein_loose_member (json, node, "params"), values, 7);
      if (coordinate != SKEIN_JSON_NONE)
        read_numbers (json, coordinate, values + 4, 3);
      item = (SkeinMavItem){ .command = item.command,
                             .frame = item.frame,
                             .params = { values[0], values[1], values[2], values[3] },
                             .lat = values[4],
                             .lon = values[5],
                             .altitude_m = values[6],
                             .number = to_code (skein_loose_number (
                                 json, skein_loose_member (json, node, "doJumpId"))) };
      g_array_append_val (items, item);
    }
}

static SkeinLonLat
read_lat_lon (SkeinImportContext *context,
              SkeinFeature *feature,
              SkeinJson *json,
              SkeinJsonNode list)
{
  double values[2];

  read_numbers (json, list, values, 2);
  return skein_import_context_position (context, feature, values[1], values[0]);
}

static void
read_fence (SkeinImportContext *context,
            SkeinJson *json,
            SkeinJsonNode object,
            SkeinJsonNode home,
            guint number)
{
  g_autofree char *inclusion = skein_loose_dup_text (json, object, "inclusion");
  gboolean keeps_in = g_strcmp0 (inclusion, "false") != 0;
  g_auto (SkeinFeature) feature = describe_fence (number, keeps_in);
  SkeinJsonNode circle = skein_loose_member (json, object, "circle"),
                centre = skein_loose_member (json, circle, "center");
  GArray *ring;

  if (circle != SKEIN_JSON_NONE)
    {
      add_round_fence (
          context, &feature,
          read_lat_lon (context, &feature, json, centre != SKEIN_JSON_NONE ? centre : home),
          skein_loose_number (json, skein_loose_member (json, circle, "radius")), keeps_in);
      return;
    }
  ring = skein_ring_new ();
  for (SkeinJsonNode node = skein_json_first (json, skein_loose_member (json, object, "polygon"));
       node; node = skein_json_next (json, node))
    {
      SkeinLonLat corner = read_lat_lon (context, &feature, json, node);

      g_array_append_val (ring, corner);
    }
  add_fence (context, &feature, ring, keeps_in);
}

static void
read_plan_mission (SkeinImportContext *context, SkeinJson *json, SkeinJsonNode object)
{
  g_auto (SkeinFeature) feature = skein_mission_describe ();
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
  double vehicle = skein_loose_number (json, skein_loose_member (json, object, "vehicleType")),
         home[3];
  double firmware = skein_loose_number (json, skein_loose_member (json, object, "firmwareType"));
  /* MAV_TYPE 1 is a fixed wing, and 19 to 25 are the kinds of VTOL. */
  gboolean has_wings = vehicle == 1 || (vehicle >= 19 && vehicle <= 25);
  double speed_mps = skein_loose_number (
      json, skein_loose_member (json, object, has_wings ? "cruiseSpeed" : "hoverSpeed"));

  read_numbers (json, skein_loose_member (json, object, "plannedHomePosition"), home, 3);
  if (!skein_import_context_expect (
          context, skein_json_count (json, skein_loose_member (json, object, "items")), 0))
    return;
  read_items (&feature, json, skein_loose_member (json, object, "items"), items);
  if (items->len > 0 || feature.problem != NULL)
    skein_import_context_add_mission (
        context, &feature,
        &(SkeinMission){ .home = { .lat = home[0], .lon = home[1], .altitude_m = home[2] },
                         .speed_mps = speed_mps,
                         .items = items,
                         .is_for_ardupilot = firmware == SKEIN_FIRMWARE_ARDUPILOT });
}

gboolean
skein_read_qgc_plan (SkeinImportContext *context, SkeinJson *json, GError **error)
{
  SkeinJsonNode mission = skein_loose_member (json, SKEIN_JSON_ROOT, "mission");
  SkeinJsonNode home = skein_loose_member (json, mission, "plannedHomePosition");
  SkeinJsonNode fences = skein_loose_member (json, SKEIN_JSON_ROOT, "geoFence");
  SkeinJsonNode rally = skein_loose_member (
      json, skein_loose_member (json, SKEIN_JSON_ROOT, "rallyPoints"), "points");
  guint n_fences = 0, n_rally_points = 0;

  context->result->format = "QGroundControl";
  context->has_geodesic_edges = TRUE;
  /* Version 1 has a single polygon to stay inside. */
  if (skein_json_count (json, skein_loose_member (json, fences, "polygon")) > 0)
    read_fence (context, json, fences, home, ++n_fences);
  for (guint k = 0; k < 2; k++)
    for (SkeinJsonNode node = skein_json_first (
             json, skein_loose_member (json, fences, k == 0 ? "polygons" : "circles"));
         node && skein_import_context_goes_on (context); node = skein_json_next (json, node))
      read_fence (context, json, node, home, ++n_fences);
  skein_import_context_expect (context, skein_json_count (json, rally), 0);
  for (SkeinJsonNode node = skein_json_first (json, rally);
       node && skein_import_context_goes_on (context); node = skein_json_next (json, node))
    {
      SkeinJsonNode coordinate = skein_loose_member (json, node, "coordinate");
      double values[2];

      read_numbers (json, coordinate != SKEIN_JSON_NONE ? coordinate : node, values, 2);
      add_rally_point (context, ++n_rally_points, values[0], values[1]);
    }
  read_plan_mission (context, json, mission);
  return TRUE;
}

/* Its fields are index, current, frame, command, four parameters, latitude, longitude, altitude and
 * autocontinue. */
static gboolean
parse_row (const char *line, SkeinMavItem *item)
{
  /* Between tabs or semicolons, a comma can only be a decimal mark. */
  gboolean has_tabs = strpbrk (line, "\t;") != NULL;
  g_autofree char *dotted = g_strdelimit (g_strdup (line), has_tabs ? "," : "", '.');
  g_auto (GStrv) fields = g_strsplit_set (dotted, "\t ,;", -1);
  double v[WPL_FIELDS];
  guint count = 0;

  for (guint k = 0; fields[k] != NULL; k++)
    {
      if (fields[k][0] == '\0')
        continue;
      if (count == WPL_FIELDS)
        return FALSE;
      v[count] = skein_scan_number (fields[k]);
      if (isnan (v[count++]) && g_ascii_strcasecmp (fields[k], "nan") != 0)
        return FALSE;
    }
  if (count == WPL_FIELDS)
    *item = (SkeinMavItem){ .command = to_code (v[3]),
                            .frame = to_code (v[2]),
                            .params = { v[4], v[5], v[6], v[7] },
                            .lat = v[8],
                            .lon = v[9],
                            .altitude_m = v[10],
                            .number = to_code (v[0]) };
  return count == WPL_FIELDS;
}

/* Returns how many of the @count items belong to the fence. */
static guint
add_wpl_fence (SkeinImportContext *context, const SkeinMavItem *items, guint count, guint number)
{
  gboolean keeps_in =
      items->command == SKEIN_MAV_KEEP_IN_VERTEX || items->command == SKEIN_MAV_KEEP_IN_CIRCLE;
  g_auto (SkeinFeature) feature = describe_fence (number, keeps_in);
  GArray *ring;
  guint k = 0;

  if (items->command >= SKEIN_MAV_KEEP_IN_CIRCLE)
    {
      add_round_fence (context, &feature,
                       skein_import_context_position (context, &feature, items->lon, items->lat),
                       items->params[0], keeps_in);
      return 1;
    }
  ring = skein_ring_new ();
  for (; k == 0 || (k < count && k < items->params[0] && items[k].command == items->command); k++)
    {
      SkeinLonLat corner =
          skein_import_context_position (context, &feature, items[k].lon, items[k].lat);

      g_array_append_val (ring, corner);
    }
  if (k != items->params[0])
    skein_feature_remark (&feature, SKEIN_IMPORT_SKIPPED,
                          _ ("It does not have as many corners as it says."));
  add_fence (context, &feature, ring, keeps_in);
  return k;
}

static void
add_wpl_rows (SkeinImportContext *context, const GArray *rows, gboolean has_home)
{
  g_auto (SkeinFeature) feature = skein_mission_describe ();
  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
  /* WPL names no autopilot, but it is the format of ArduPilot's ground stations. */
  SkeinMission mission = {
    .home = { .altitude_m = NAN }, .speed_mps = NAN, .items = items, .is_for_ardupilot = TRUE
  };
  guint n_fences = 0, n_rally_points = 0;

  for (guint k = 0; k < rows->len && skein_import_context_goes_on (context); k++)
    {
      const SkeinMavItem *row = &g_array_index (rows, SkeinMavItem, k);

      if (row->command == SKEIN_MAV_RALLY)
        add_rally_point (context, ++n_rally_points, row->lat, row->lon);
      else if (row->command >= SKEIN_MAV_KEEP_IN_VERTEX
               && row->command <= SKEIN_MAV_KEEP_OUT_CIRCLE)
        k += add_wpl_fence (context, row, rows->len - k, ++n_fences) - 1;
      else if (k == 0 && has_home && row->command <= SKEIN_MAV_WAYPOINT)
        mission.home = *row;
      else if (row->command != SKEIN_MAV_FENCE_RETURN)
        g_array_append_vals (items, row, 1);
    }
  if (items->len > 0)
    skein_import_context_add_mission (context, &feature, &mission);
}

gboolean
skein_read_wpl (SkeinImportContext *context, const char *text, GError **error)
{
  g_autoptr (GArray) rows = g_array_new (FALSE, FALSE, sizeof (SkeinMavItem));
  const char *rest = text;

  context->result->format = "WPL";
  context->has_geodesic_edges = TRUE;
  skein_import_context_expect (context, skein_count_lines (text, NULL), 0);
  for (guint k = 0; *rest != '\0' && skein_import_context_goes_on (context); k++)
    {
      g_autofree char *line = g_strstrip (skein_take_line (&rest));
      SkeinMavItem row;

      if (line[0] == '\0' || line[0] == '#' || g_str_has_prefix (line, "QGC WPL"))
        continue;
      if (!parse_row (line, &row))
        return skein_import_context_fail (
            context, error, _ ("Line %u is not a mission item, which has 12 numbers."), k + 1);
      g_array_append_val (rows, row);
    }
  add_wpl_rows (context, rows, strstr (text, "QGC WPL 120") == NULL);
  return TRUE;
}
