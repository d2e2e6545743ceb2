/* DJI missions, read back from their archives. */

#include "formats/export/skein-export.h"
#include "formats/io/skein-zip.h"
#include "model/skein-aircraft-presets.h"
#include "model/skein-motion.h"
#include "support/skein-test-files.h"
#include "support/skein-test-support.h"

#define HOME_M 400
#define WAYLINE "Document/Folder/Placemark/"

/* One XML file: each path of elements, without prefixes, and the texts that it has in turn. */
typedef struct
{
  GHashTable *texts; /* of GPtrArray */
  GString *path;
} Elements;

static void
on_start (GMarkupParseContext *context,
          const char *name,
          const char **attributes,
          const char **values,
          gpointer data,
          GError **error)
{
  Elements *elements = data;

  g_string_append_printf (elements->path, "/%s",
                          g_str_has_prefix (name, "wpml:") ? name + strlen ("wpml:") : name);
}

static void
on_end (GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
  GString *path = ((Elements *)data)->path;

  g_string_truncate (path, strrchr (path->str, '/') - path->str);
}

static void
on_text (GMarkupParseContext *context,
         const char *text,
         gsize length,
         gpointer data,
         GError **error)
{
  Elements *elements = data;
  g_autofree char *stripped = g_strstrip (g_strndup (text, length));
  const char *path = elements->path->str + strlen ("/kml/");

  if (stripped[0] == '\0')
    return;
  if (!g_hash_table_contains (elements->texts, path))
    g_hash_table_insert (elements->texts, g_strdup (path), g_ptr_array_new_with_free_func (g_free));
  g_ptr_array_add (g_hash_table_lookup (elements->texts, path), g_steal_pointer (&stripped));
}

static gboolean
want_all (const char *name)
{
  return TRUE;
}

/* @member is 0 for the template and 1 for the waylines. */
static GHashTable *
read_member (const char *kmz_name, guint member)
{
  static const GMarkupParser parser = { .start_element = on_start,
                                        .end_element = on_end,
                                        .text = on_text };
  g_autoptr (GFile) file = g_file_new_for_path (skein_test_path (kmz_name));
  g_autoptr (GBytes) archive = g_file_load_bytes (file, NULL, NULL, NULL);
  g_autoptr (GArray) members = skein_zip_read (archive, want_all, NULL, NULL);
  g_autoptr (GString) path = g_string_new (NULL);
  Elements elements = {
    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref), path
  };
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&parser, 0, &elements, NULL);
  GBytes *xml = g_array_index (members, SkeinZipMember, member).contents;

  g_assert_cmpuint (members->len, ==, 2);
  g_assert_cmpstr (g_array_index (members, SkeinZipMember, 0).name, ==, "wpmz/template.kml");
  g_assert_cmpstr (g_array_index (members, SkeinZipMember, 1).name, ==, "wpmz/waylines.wpml");
  g_assert_true (g_markup_parse_context_parse (context, g_bytes_get_data (xml, NULL),
                                               (gssize)g_bytes_get_size (xml), NULL));
  g_assert_true (g_markup_parse_context_end_parse (context, NULL));
  return elements.texts;
}

/* @expected is the texts at @path, joined by spaces. */
static void
assert_texts (GHashTable *texts, const char *path, const char *expected)
{
  const GPtrArray *found = g_hash_table_lookup (texts, path);
  g_autoptr (GString) joined = g_string_new (NULL);

  for (guint k = 0; found != NULL && k < found->len; k++)
    g_string_append_printf (joined, "%s%s", k > 0 ? " " : "", (const char *)found->pdata[k]);
  g_assert_cmpstr (joined->str, ==, expected);
}

static double
get_plateau_m (double x_m, double y_m)
{
  return HOME_M;
}

/* East to a service 10 m up, and then north, with the times of @preset. */
/* It takes @type. */
static SkeinScenario *
new_plan_of (SkeinAircraft *type)
{
  static const SkeinPathPoint path[] = {
    { 0, 0, HOME_M },        { 0, 0, HOME_M + 40 },
    { 600, 0, HOME_M + 40 }, { 600, 0, HOME_M + 10, .hold_s = 20 },
    { 600, 0, HOME_M + 40 }, { 600, 300, HOME_M + 40 },
    { 600, 300, HOME_M },
  };
  SkeinScenario *plan = skein_test_scenario_new (1000);

  SkeinPerformance performance = skein_aircraft_get_performance (type);
  SkeinOperation *operation = skein_test_add_operation (plan, "a", 0, 0, 600, 300);
  SkeinFlight *flight = skein_flight_new ("a");
  g_autoptr (GArray) track = g_array_new (FALSE, FALSE, sizeof (SkeinPoint));

  plan->epoch = g_strdup ("2030-04-01T08:00:00+09:00");
  skein_test_set_terrain (plan, 1000, get_plateau_m);
  g_ptr_array_add (plan->aircraft, type);
  operation->aircraft = g_strdup (type->id);
  skein_test_set_service (operation, 600, 0, 20);
  operation->service.height_m = 10;
  skein_motion_fly (&performance, &(SkeinMotionStart){ .time_s = 90 }, path, G_N_ELEMENTS (path),
                    track, NULL);
  for (guint k = 0; k < track->len; k++)
    {
      SkeinPoint at = g_array_index (track, SkeinPoint, k);
      SkeinWaypoint waypoint = skein_waypoint_round (skein_test_waypoint (at.x, at.y, at.z, at.t));

      g_array_append_val (flight->waypoints, waypoint);
    }
  g_ptr_array_add (plan->flights, flight);
  return plan;
}

static SkeinScenario *
new_plan (SkeinPreset preset)
{
  return new_plan_of (skein_preset_new_aircraft (preset));
}

/* Returns the sheet, which repeats the warnings. */
static char *
export_missions (const SkeinScenario *plan)
{
  g_autoptr (GFile) target = g_file_new_for_path (skein_test_path ("dji"));
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinExport) export = skein_export_prepare (
      plan, &(SkeinExportOptions){ .format = SKEIN_EXPORT_DJI }, NULL, &error);

  g_assert_no_error (error);
  g_assert_true (skein_export_write (export, target, NULL, NULL));
  return skein_test_read ("dji/mission-sheet.txt");
}

static void
test_mission (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_PRESET_MATRICE_300);
  g_autofree char *sheet = export_missions (plan);
  g_autoptr (GHashTable) template = read_member ("dji/a.kmz", 0);
  g_autoptr (GHashTable) waylines = read_member ("dji/a.kmz", 1);
  const GPtrArray *coordinates = g_hash_table_lookup (waylines, WAYLINE "Point/coordinates");
  SkeinLonLat goal = skein_test_position (600, 300);
  g_autofree char *goal_text = g_strdup_printf ("%.7f,%.7f", goal.lon, goal.lat);

  assert_texts (waylines, WAYLINE "index", "0 1 2 3 4");
  assert_texts (waylines, WAYLINE "executeHeight", "40 40 10 40 40");
  assert_texts (waylines, WAYLINE "waypointSpeed", "15 3 5 15 15");
  assert_texts (waylines, WAYLINE "actionGroup/actionGroupStartIndex", "2");
  assert_texts (waylines, WAYLINE "actionGroup/action/actionActuatorFuncParam/hoverTime", "20");
  g_assert_cmpstr (coordinates->pdata[4], ==, goal_text);
  assert_texts (waylines, "Document/Folder/executeHeightMode", "relativeToStartPoint");
  assert_texts (waylines, "Document/missionConfig/finishAction", "autoLand");
  assert_texts (waylines, "Document/missionConfig/takeOffSecurityHeight", "40");
  assert_texts (waylines, "Document/missionConfig/droneInfo/droneEnumValue", "60");
  assert_texts (template, WAYLINE "height", "40 40 10 40 40");
  assert_texts (template, WAYLINE "actionGroup/action/actionActuatorFunc", "hover");
  assert_texts (template, "Document/Folder/templateType", "waypoint");

  skein_assert_contains (sheet, "2030-04-01T08:01:30+09:00  a.kmz");
  skein_assert_contains (sheet, "have not been flown");
  g_assert_null (strstr (sheet, "\n- 1 "));
}

/* Bounds that are too wide for one plane do not centre the one that it was planned in. */
static void
test_wide_bounds (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_PRESET_MATRICE_300);
  g_autofree char *narrow = export_missions (plan), *wide = NULL;

  plan->airspace.bounds.west -= 100;
  wide = export_missions (plan);
  g_assert_cmpstr (wide, ==, narrow);
}

static void
test_other_aircraft (void)
{
  g_autoptr (SkeinScenario) ardupilot = new_plan (SKEIN_PRESET_ARDUPILOT);
  g_autoptr (SkeinScenario) sphere = new_plan (SKEIN_PRESET_IDEAL);
  g_autoptr (SkeinScenario) fast = NULL;
  SkeinAircraft *fast_type = skein_preset_new_aircraft (SKEIN_PRESET_MATRICE_300);
  g_autofree char *ardupilot_sheet = export_missions (ardupilot);
  g_autofree char *fast_sheet = NULL, *sphere_sheet = NULL;
  g_autoptr (GHashTable) waylines = NULL;

  skein_assert_contains (ardupilot_sheet, "not planned for a DJI aircraft");
  skein_assert_contains (ardupilot_sheet, "names a Mavic 3E");

  fast_type->speed_mps = 20;
  fast = new_plan_of (fast_type);
  fast_sheet = export_missions (fast);
  skein_assert_contains (fast_sheet, "outside the 1 to 15 m/s");

  g_clear_pointer (&((SkeinOperation *)sphere->operations->pdata[0])->aircraft, g_free);
  sphere_sheet = export_missions (sphere);
  waylines = read_member ("dji/a.kmz", 1);
  skein_assert_contains (sphere_sheet, "no margin for timing");
  assert_texts (waylines, WAYLINE "executeHeight", "40 40 10 40 40");
  assert_texts (waylines, WAYLINE "actionGroup/action/actionActuatorFuncParam/hoverTime", "20");
}

static void
test_tight_buffer_is_told (void)
{
  g_autoptr (SkeinScenario) plan = new_plan (SKEIN_PRESET_MATRICE_300);
  g_autofree char *roomy = export_missions (plan), *tight = NULL;

  ((SkeinAircraft *)plan->aircraft->pdata[0])->buffer.time_s = 0;
  tight = export_missions (plan);
  g_assert_null (strstr (roomy, "buffer too small"));
  skein_assert_contains (tight, "buffer too small");
}

/* The ideal aircraft is at its service from 144 s to 164 s, and starts to land at 190 s. */
static void
test_rest_of_flight (void)
{
  static const struct
  {
    double at_s;
    guint n_points;
    double first_height_m, hover_s;
  } cases[] = {
    { 94, 6, 20, 20 }, { 120, 5, 40, 20 }, { 150, 3, 10, 14 }, { 180, 2, 40, 0 }, { 194, 2, 20, 0 }
  };

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_autoptr (SkeinScenario) plan = new_plan (SKEIN_PRESET_IDEAL);
      SkeinEventRecord *record = skein_event_record_new (cases[k].at_s);
      SkeinChange change = { .operation = g_strdup ("a") };
      g_autoptr (GHashTable) waylines = NULL;
      const GPtrArray *heights, *hovers;

      g_array_append_val (record->changes, change);
      g_ptr_array_add (plan->events, record);
      g_free (export_missions (plan));
      waylines = read_member ("dji/a~rest.kmz", 1);
      heights = g_hash_table_lookup (waylines, WAYLINE "executeHeight");
      hovers = g_hash_table_lookup (waylines,
                                    WAYLINE "actionGroup/action/actionActuatorFuncParam/hoverTime");
      g_assert_cmpuint (heights->len, ==, cases[k].n_points);
      g_assert_cmpfloat_with_epsilon (g_ascii_strtod (heights->pdata[0], NULL),
                                      cases[k].first_height_m, 0.2);
      g_assert_cmpfloat_with_epsilon (hovers != NULL ? g_ascii_strtod (hovers->pdata[0], NULL) : 0,
                                      cases[k].hover_s, 0.1);
    }
}

int
main (int argc, char **argv)
{
  skein_test_init_files (&argc, &argv);
  g_test_add_func ("/dji/mission", test_mission);
  g_test_add_func ("/dji/wide-bounds", test_wide_bounds);
  g_test_add_func ("/dji/other-aircraft", test_other_aircraft);
  g_test_add_func ("/dji/tight-buffer-is-told", test_tight_buffer_is_told);
  g_test_add_func ("/dji/rest-of-flight", test_rest_of_flight);
  return g_test_run ();
}
