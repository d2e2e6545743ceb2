/* A planner's day in the real window, from importing airspace to a plan whose approved flights have
 * not changed by a byte. With SKEIN_SCREENSHOTS set, that plan is kept there as story.json. */

#include "formats/document/skein-document.h"
#include "model/skein-aircraft-presets.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

static const char airspace[] =
    "AC CTR\nAN Sendai CTR\nAL GND\nAH FL65\nV X=38:18:36 N 140:51:36 E\nDC 3\n"
    "AC P\nAN Prison\nAL GND\nAH FL65\nV X=38:18:38 N 140:51:36 E\nDC 0.1\n";

static void
add_trip (SkeinScenario *scenario, const char *id, const char *start, const char *goal)
{
  SkeinOperation *operation = skein_test_add_operation (scenario, id, 0, 0, 0, 0);

  operation->start.port = g_strdup (start);
  operation->goal.port = g_strdup (goal);
  operation->aircraft = g_strdup (((const SkeinAircraft *)scenario->aircraft->pdata[0])->id);
}

static SkeinScenario *
new_town (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1500);
  SkeinZone *hospital = skein_test_add_box (scenario, "hospital", 740, 640, 860, 760);

  hospital->kind = g_strdup ("building");
  hospital->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 24 };
  scenario->epoch = g_strdup ("2030-04-01T08:00:00+09:00");
  g_ptr_array_add (scenario->aircraft, skein_preset_new_aircraft (SKEIN_PRESET_ARDUPILOT));
  skein_test_add_port (scenario, "depot", -1000, 0, 1);
  skein_test_add_port (scenario, "lab", 1000, 0, 1);
  add_trip (scenario, "out", "depot", "lab");
  add_trip (scenario, "back", "lab", "depot");
  return scenario;
}

static void
await_verdict (const char *verdict)
{
  skein_ui_settle ();
  skein_ui_find (verdict);
  skein_ui_settle ();
}

static void
be_rejected_and_permitted (void)
{
  skein_ui_import ("airspace.txt", airspace);
  skein_ui_keys ("F5");
  await_verdict ("2 Rejected");
  skein_ui_screenshot ("story-rejected");
  skein_ui_click ("Give It a Permit for “Sendai CTR”");
  await_verdict ("1 Rejected");

  /* The other gets one for the whole kind, by hand. */
  skein_ui_click ("Scenario");
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "back");
  skein_ui_fill ("Permits", "TMA");
  skein_ui_find ("No zone has the name, id or kind “TMA”.*");
  skein_ui_fill ("Permits", "ctr");
  skein_ui_plan ();
  skein_ui_click ("Uses permits");
  g_assert_nonnull (strstr (skein_ui_read_label ("Exemptions"), "Sendai CTR"));
  skein_ui_screenshot ("story-verdict");
  skein_ui_keys ("Escape");
}

static void
lock_flights (void)
{
  skein_ui_keys ("ctrl+m Escape ctrl+f");
  skein_ui_type ("depot lab");
  skein_ui_keys ("Return ctrl+a l");
  g_assert_true (skein_ui_flight ("out")->locked && skein_ui_flight ("back")->locked);
  skein_ui_keys ("Delete");
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, ==, 2);
  skein_ui_screenshot ("story-locked");
  skein_ui_keys ("ctrl+m Escape ctrl+0");
}

static void
add_round (void)
{
  skein_ui_keys ("p");
  skein_ui_click_map (skein_test_position (800, 700));
  skein_ui_find ("The building beneath is 24 m high.");
  skein_ui_screenshot ("story-roof");
  skein_ui_click ("Use the Roof");
  skein_ui_keys ("ctrl+m o");
  skein_ui_click_map (skein_test_position (-1000, 0));
  skein_ui_click_map (skein_test_position (-400, -700));
  skein_ui_xdotool ("keydown", "shift", NULL);
  skein_ui_click_map (skein_test_position (500, -700));
  skein_ui_xdotool ("keyup", "shift", NULL);
  skein_ui_click_map (skein_test_position (800, 700));
  skein_ui_keys ("v");
  skein_ui_fill ("Permits", "Sendai CTR");
  skein_ui_plan ();
}

/* The text of the file from the first flight up to that of the operation @next, or to their end. */
static char *
save_flights (const char *path, const char *next)
{
  g_autofree char *text = NULL,
                  *mark = g_strdup_printf ("{\"operation\": \"%s\"", next != NULL ? next : "");
  const char *from, *until;

  skein_ui_activate ("save");
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  from = strstr (text, "\"flights\"");
  until = next != NULL ? strstr (from, mark) : strstr (from, "\n  ]");
  g_assert_nonnull (until);
  while (until[-1] != '}')
    until--;
  return g_strndup (from, until - from);
}

static void
test_day (void)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");
  g_autofree char *path =
      g_build_filename (folder != NULL ? folder : skein_ui_path ("."), "story.json", NULL);
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autoptr (SkeinScenario) town = new_town ();
  g_autofree char *approved = NULL, *kept = NULL;
  const SkeinOperation *round;
  const GArray *waypoints;

  g_assert_true (skein_document_save (town, file, NULL, NULL));
  skein_ui_open (path);
  skein_ui_shrink ();
  skein_ui_activate ("zoom-fit");
  be_rejected_and_permitted ();
  lock_flights ();
  approved = save_flights (path, NULL);
  add_round ();

  skein_ui_drag_map (skein_test_position (725, 350), skein_test_position (1200, 400));
  await_verdict ("No Conflicts");
  round = skein_ui_scenario ()->operations->pdata[2];
  g_assert_cmpuint (round->stops->len, ==, 3);
  g_assert_true (g_array_index (round->stops, SkeinStop, 2).is_via);
  skein_ui_screenshot ("story-via");
  skein_ui_keys ("shift+F5");
  await_verdict ("No Conflicts");
  g_assert_cmpstr (skein_workspace_get_undo_label (skein_ui_workspace ()), ==, "Plan");

  kept = save_flights (path, "operation-3");
  g_assert_nonnull (strstr (approved, "\"back\""));
  g_assert_cmpstr (kept, ==, approved);
  waypoints = skein_ui_flight ("operation-3")->waypoints;
  g_assert_cmpfloat (g_array_index (waypoints, SkeinWaypoint, waypoints->len - 1).altitude_m, ==,
                     24);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/story/day", test_day);
  return skein_ui_run ();
}
