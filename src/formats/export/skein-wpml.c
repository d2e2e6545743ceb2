/* Writes WPML, with the elements in the order of the sample in DJI's Payload SDK. The numbers of
 * aircraft and cameras are from the reference in DJI's Cloud API. No text here is the user's. */

#include "formats/export/skein-wpml.h"

#include "formats/io/skein-json-writer.h"

#define TURN_MODE "toPointAndStopWithDiscontinuityCurvature"
#define MIN_TAKEOFF_HEIGHT_M 1.2
#define MIN_RETURN_HEIGHT_M 2
#define MAX_HEIGHT_M 1500

/* The Matrice 300 and 350 carry any of several cameras; 42 is the H20. */
static const struct
{
  int drone, variant, camera;
} models[SKEIN_N_DJI_MODELS] = {
  [SKEIN_DJI_UNKNOWN] = { .drone = 77, .variant = 0, .camera = 66 },
  [SKEIN_DJI_M300] = { .drone = 60, .variant = 0, .camera = 42 },
  [SKEIN_DJI_M350] = { .drone = 89, .variant = 0, .camera = 42 },
  [SKEIN_DJI_M30] = { .drone = 67, .variant = 0, .camera = 52 },
  [SKEIN_DJI_M30T] = { .drone = 67, .variant = 1, .camera = 53 },
  [SKEIN_DJI_M3E] = { .drone = 77, .variant = 0, .camera = 66 },
  [SKEIN_DJI_M3T] = { .drone = 77, .variant = 1, .camera = 67 },
  [SKEIN_DJI_M3M] = { .drone = 77, .variant = 2, .camera = 68 },
  [SKEIN_DJI_M3D] = { .drone = 91, .variant = 0, .camera = 80 },
  [SKEIN_DJI_M3TD] = { .drone = 91, .variant = 1, .camera = 81 },
};

typedef struct
{
  GString *text;
  const char *open[8]; /* the tags that are not closed yet */
  int depth;
} Xml;

static void
begin (Xml *xml, const char *tag)
{
  g_assert (xml->depth < (int)G_N_ELEMENTS (xml->open));

  g_string_append_printf (xml->text, "%*s<%s>\n", 2 * xml->depth, "", tag);
  xml->open[xml->depth++] = tag;
}

static void
end (Xml *xml)
{
  xml->depth--;
  g_string_append_printf (xml->text, "%*s</%s>\n", 2 * xml->depth, "", xml->open[xml->depth]);
}

static void
put_word (Xml *xml, const char *name, const char *word)
{
  g_string_append_printf (xml->text, "%*s<wpml:%s>%s</wpml:%s>\n", 2 * xml->depth, "", name, word,
                          name);
}

static void
put_number (Xml *xml, const char *name, double value)
{
  char number[SKEIN_NUMBER_SIZE];

  put_word (xml, name, skein_number_format (number, skein_number_round (value, 3)));
}

static void
put_speed (Xml *xml, const char *name, double speed_mps)
{
  put_number (xml, name,
              skein_clamp (speed_mps, SKEIN_WPML_MIN_SPEED_MPS, SKEIN_WPML_MAX_SPEED_MPS));
}

static Xml
begin_file (void)
{
  Xml xml = { .open = { "kml" }, .depth = 1 };

  xml.text = g_string_new (
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<kml xmlns=\"http://www.opengis.net/kml/2.2\" xmlns:wpml=\"http://www.dji.com/wpmz/1.0.3\">\n");
  begin (&xml, "Document");
  return xml;
}

static GBytes *
finish_file (Xml *xml)
{
  while (xml->depth > 0)
    end (xml);
  return g_string_free_to_bytes (xml->text);
}

static const SkeinWpmlPoint *
get_point (const SkeinWpmlMission *mission, guint index)
{
  return &g_array_index (mission->points, SkeinWpmlPoint, index);
}

static double
get_height_m (const SkeinWpmlMission *mission, guint index)
{
  return get_point (mission, index)->at.altitude_m - mission->home_m;
}

static double
find_top_speed_mps (const SkeinWpmlMission *mission)
{
  double top_mps = 0;

  for (guint k = 0; k < mission->points->len; k++)
    top_mps = skein_max (top_mps, get_point (mission, k)->speed_mps);
  return top_mps;
}

static void
write_config (Xml *xml, const SkeinWpmlMission *mission)
{
  double highest_m = 0;

  for (guint k = 0; k < mission->points->len; k++)
    highest_m = skein_max (highest_m, get_height_m (mission, k));

  begin (xml, "wpml:missionConfig");
  put_word (xml, "flyToWaylineMode", "safely");
  put_word (xml, "finishAction", "autoLand");
  /* Only the planned route is known to be free, so it keeps to that without its radio link. */
  put_word (xml, "exitOnRCLost", "goContinue");
  put_word (xml, "executeRCLostAction", "hover");
  put_number (xml, "takeOffSecurityHeight",
              skein_clamp (get_height_m (mission, 0), MIN_TAKEOFF_HEIGHT_M, MAX_HEIGHT_M));
  put_speed (xml, "globalTransitionalSpeed", find_top_speed_mps (mission));
  put_number (xml, "globalRTHHeight", skein_clamp (highest_m, MIN_RETURN_HEIGHT_M, MAX_HEIGHT_M));
  begin (xml, "wpml:droneInfo");
  put_number (xml, "droneEnumValue", models[mission->model].drone);
  put_number (xml, "droneSubEnumValue", models[mission->model].variant);
  end (xml);
  begin (xml, "wpml:payloadInfo");
  put_number (xml, "payloadEnumValue", models[mission->model].camera);
  put_number (xml, "payloadSubEnumValue", 0);
  put_number (xml, "payloadPositionIndex", 0);
  end (xml);
  end (xml);
}

static void
begin_placemark (Xml *xml, const SkeinWpmlMission *mission, guint index)
{
  SkeinWaypoint at = get_point (mission, index)->at;
  char lon[SKEIN_NUMBER_SIZE], lat[SKEIN_NUMBER_SIZE];

  begin (xml, "Placemark");
  begin (xml, "Point");
  g_string_append_printf (xml->text, "%*s<coordinates>%s,%s</coordinates>\n", 2 * xml->depth, "",
                          g_ascii_formatd (lon, sizeof lon, "%.7f", at.lon),
                          g_ascii_formatd (lat, sizeof lat, "%.7f", at.lat));
  end (xml);
  put_number (xml, "index", index);
}

/* @n_groups counts the hovers so far, which are numbered from 0. */
static void
end_placemark (Xml *xml, const SkeinWpmlMission *mission, guint index, guint *n_groups)
{
  double hover_s = get_point (mission, index)->hover_s;

  put_number (xml, "useStraightLine", 1);
  if (hover_s > 0)
    {
      begin (xml, "wpml:actionGroup");
      put_number (xml, "actionGroupId", (*n_groups)++);
      put_number (xml, "actionGroupStartIndex", index);
      put_number (xml, "actionGroupEndIndex", index);
      put_word (xml, "actionGroupMode", "sequence");
      begin (xml, "wpml:actionTrigger");
      put_word (xml, "actionTriggerType", "reachPoint");
      end (xml);
      begin (xml, "wpml:action");
      put_number (xml, "actionId", 0);
      put_word (xml, "actionActuatorFunc", "hover");
      begin (xml, "wpml:actionActuatorFuncParam");
      put_number (xml, "hoverTime", hover_s);
      end (xml);
      end (xml);
      end (xml);
    }
  end (xml);
}

static void
write_heading (Xml *xml, const char *tag, gboolean is_flown)
{
  begin (xml, tag);
  put_word (xml, "waypointHeadingMode", "followWayline");
  put_number (xml, "waypointHeadingAngle", 0);
  put_word (xml, "waypointPoiPoint", "0.000000,0.000000,0.000000");
  if (is_flown)
    put_number (xml, "waypointHeadingAngleEnable", 0);
  put_word (xml, "waypointHeadingPathMode", "followBadArc");
  put_number (xml, "waypointHeadingPoiIndex", 0);
  end (xml);
}

static void
write_template_settings (Xml *xml, const SkeinWpmlMission *mission)
{
  put_word (xml, "templateType", "waypoint");
  put_number (xml, "templateId", 0);
  begin (xml, "wpml:waylineCoordinateSysParam");
  put_word (xml, "coordinateMode", "WGS84");
  put_word (xml, "heightMode", "relativeToStartPoint");
  put_word (xml, "positioningType", "GPS");
  end (xml);
  put_speed (xml, "autoFlightSpeed", find_top_speed_mps (mission));
  put_number (xml, "globalHeight", get_height_m (mission, 0));
  put_number (xml, "caliFlightEnable", 0);
  put_word (xml, "gimbalPitchMode", "manual");
  write_heading (xml, "wpml:globalWaypointHeadingParam", FALSE);
  put_word (xml, "globalWaypointTurnMode", TURN_MODE);
  put_number (xml, "globalUseStraightLine", 1);
}

GBytes *
skein_wpml_write_template (const SkeinWpmlMission *mission)
{
  guint n_groups = 0;
  Xml xml;

  g_return_val_if_fail (mission != NULL && mission->points->len >= 2, NULL);

  xml = begin_file ();
  put_number (&xml, "createTime", (double)mission->created_ms);
  put_number (&xml, "updateTime", (double)mission->created_ms);
  write_config (&xml, mission);
  begin (&xml, "Folder");
  write_template_settings (&xml, mission);
  for (guint k = 0; k < mission->points->len; k++)
    {
      begin_placemark (&xml, mission, k);
      /* In this height mode both count from the take-off point. */
      put_number (&xml, "ellipsoidHeight", get_height_m (mission, k));
      put_number (&xml, "height", get_height_m (mission, k));
      put_speed (&xml, "waypointSpeed", get_point (mission, k)->speed_mps);
      put_number (&xml, "useGlobalHeight", 0);
      put_number (&xml, "useGlobalSpeed", 0);
      put_number (&xml, "useGlobalHeadingParam", 1);
      put_number (&xml, "useGlobalTurnParam", 1);
      end_placemark (&xml, mission, k, &n_groups);
    }
  begin (&xml, "wpml:payloadParam");
  put_number (&xml, "payloadPositionIndex", 0);
  return finish_file (&xml);
}

static double
measure_length_m (const SkeinWpmlMission *mission)
{
  double length_m = 0;

  for (guint k = 1; k < mission->points->len; k++)
    length_m +=
        skein_waypoint_distance_m (get_point (mission, k - 1)->at, get_point (mission, k)->at);
  return length_m;
}

GBytes *
skein_wpml_write_waylines (const SkeinWpmlMission *mission)
{
  const SkeinWpmlPoint *last;
  guint n_groups = 0;
  Xml xml;

  g_return_val_if_fail (mission != NULL && mission->points->len >= 2, NULL);

  last = get_point (mission, mission->points->len - 1);
  xml = begin_file ();
  write_config (&xml, mission);
  begin (&xml, "Folder");
  put_number (&xml, "templateId", 0);
  put_word (&xml, "executeHeightMode", "relativeToStartPoint");
  put_number (&xml, "waylineId", 0);
  put_number (&xml, "distance", measure_length_m (mission));
  put_number (&xml, "duration",
              last->at.time_s + last->hover_s - get_point (mission, 0)->at.time_s);
  put_speed (&xml, "autoFlightSpeed", find_top_speed_mps (mission));
  for (guint k = 0; k < mission->points->len; k++)
    {
      begin_placemark (&xml, mission, k);
      put_number (&xml, "executeHeight", get_height_m (mission, k));
      put_speed (&xml, "waypointSpeed", get_point (mission, k)->speed_mps);
      write_heading (&xml, "wpml:waypointHeadingParam", TRUE);
      begin (&xml, "wpml:waypointTurnParam");
      put_word (&xml, "waypointTurnMode", TURN_MODE);
      put_number (&xml, "waypointTurnDampingDist", 0);
      end (&xml);
      end_placemark (&xml, mission, k, &n_groups);
    }
  return finish_file (&xml);
}
