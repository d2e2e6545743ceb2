/* Rerouting where no good route is left, and rerouting of aircraft that have to brake first. */

#include "support/skein-test-files.h"
#include "support/skein-test-planning.h"

static GFile *
get_case (const char *name)
{
  return g_file_new_for_path (
      g_test_get_filename (G_TEST_DIST, "tests", "reroute", "data", name, NULL));
}

/* Plans the first file, and applies the others as events. */
static SkeinScenario *
play (const char *const *names)
{
  g_autoptr (GFile) first = get_case (names[0]);
  g_autoptr (SkeinScenario) scenario = skein_document_load (first, NULL, NULL);
  SkeinScenario *plan = skein_test_plan (scenario);

  skein_test_set_centre ((SkeinLonLat){ 8.5, 47 });
  while (*++names != NULL)
    {
      g_autoptr (GFile) file = get_case (*names);
      g_autoptr (SkeinEvent) event = skein_event_load (file, NULL, NULL, NULL);
      g_autoptr (SkeinScenario) before = plan;

      plan = skein_test_reroute (before, event, SKEIN_STRATEGY_UAVREROUTE);
      skein_test_assert_honest (plan, 0.02);
    }
  return plan;
}

static const SkeinConflict *
get_only_conflict (const SkeinScenario *plan)
{
  g_assert_cmpuint (plan->conflicts->len, ==, 1);
  return plan->conflicts->pdata[0];
}

static void
test_head_on (void)
{
  g_autoptr (SkeinScenario) plan =
      play ((const char *[]){ "head-on.json", "head-on-event.json", NULL });

  g_assert_cmpfloat (get_only_conflict (plan)->distance_m, >, 60);
}

static void
test_emergency_lasts (void)
{
  g_autoptr (SkeinScenario) plan = play ((const char *[]){
      "emergency.json", "emergency-event-1.json", "emergency-event-2.json", NULL });

  g_assert_cmpstr (skein_test_get_flight (plan, "a")->diverted_to, ==, "B");
  g_assert_cmpfloat (skein_test_get_landing_s (plan, "a"), <, 150);
}

/* "a" is in a lane 60 m wide at 40 s, and a helicopter that fills the lane comes down it. */
static SkeinScenario *
meet_in_lane (gboolean is_between_buildings)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2000);
  g_autoptr (SkeinScenario) additions = skein_scenario_new ();
  g_autoptr (SkeinScenario) plan = NULL;
  g_autoptr (SkeinEvent) event = NULL;
  SkeinZone *sides[] = { skein_test_add_box (scenario, "north", -250, 30, 250, 230),
                         skein_test_add_box (scenario, "south", -250, -230, 250, -30) };

  for (guint k = 0; k < G_N_ELEMENTS (sides) && is_between_buildings; k++)
    sides[k]->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 300 };
  scenario->airspace.ceiling_m = 50;
  skein_test_add_operation (scenario, "a", -510, 0, 900, 0);
  plan = skein_test_plan (scenario);
  skein_test_add_traffic (additions, "heli", 60, (SkeinPoint){ 500, 0, 40, 40 },
                          (SkeinPoint){ -1500, 0, 40, 80 });
  event = skein_test_event_new (40, additions);
  return skein_test_reroute (plan, event, SKEIN_STRATEGY_UAVREROUTE);
}

static void
test_zone_before_aircraft (void)
{
  g_autoptr (SkeinScenario) plan = meet_in_lane (FALSE);

  skein_test_assert_honest (plan, 0.02);
  g_assert_cmpint (get_only_conflict (plan)->kind, ==, SKEIN_CONFLICT_ZONE);
}

static void
test_never_into_a_building (void)
{
  g_autoptr (SkeinScenario) plan = meet_in_lane (TRUE);

  skein_test_assert_honest (plan, 0.02);
  g_assert_cmpint (get_only_conflict (plan)->kind, ==, SKEIN_CONFLICT_SEPARATION);
  /* The lane lets it 20 m off the middle. */
  g_assert_cmpfloat (get_only_conflict (plan)->distance_m, >, 15);
}

static SkeinScenario *
plan_crowd (guint32 seed, guint count, gboolean have_autopilots)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (900);
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);

  for (guint k = 0; k < count; k++)
    {
      g_autofree char *id = g_strdup_printf ("op-%u", k);
      double angle = g_rand_double_range (rand, 0, 2 * G_PI),
             across = angle + g_rand_double_range (rand, 2.6, 3.7);
      double from_m = g_rand_double_range (rand, 500, 800),
             to_m = g_rand_double_range (rand, 500, 800);

      skein_test_add_operation (scenario, id, from_m * cos (angle), from_m * sin (angle),
                                to_m * cos (across), to_m * sin (across));
    }
  if (have_autopilots)
    {
      SkeinAircraft *type = skein_test_equip (
          scenario, (SkeinBuffer){ .horizontal_m = 10, .vertical_m = 5, .time_s = 3 });

      type->speed_mps = 10;
      type->autopilot = SKEIN_AUTOPILOT_ARDUPILOT;
      type->motion = skein_motion_parameters_get_defaults (type->autopilot);
    }
  return skein_test_plan (scenario);
}

static SkeinEvent *
close_middle (void)
{
  g_autoptr (SkeinScenario) additions = skein_scenario_new ();

  skein_zone_add_window (skein_test_add_circle (additions, "closure", 60, 0, 150), 45, 2000);
  return skein_test_event_new (20, additions);
}

static void
test_crowd_of_autopilots (void)
{
  g_autoptr (SkeinScenario) plan = plan_crowd (1, 90, TRUE);
  g_autoptr (SkeinEvent) event = close_middle ();
  g_autoptr (SkeinScenario) after = skein_test_reroute (plan, event, SKEIN_STRATEGY_UAVREROUTE);

  g_assert_cmpuint (((SkeinEventRecord *)after->events->pdata[0])->changes->len, >, 48);
  skein_test_assert_clean (after);
  /* None waits for the closure to lift. */
  g_assert_cmpfloat (skein_plan_summarise (after).makespan_s, <, 600);
  skein_test_assert_past_kept (plan, after, event->at_s);
}

/* "a" has passed over the pad three seconds before the event, and may really be six seconds late.
 */
static void
test_newcomer_keeps_clear_of_the_past (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (2000);
  g_autoptr (SkeinScenario) additions = skein_scenario_new ();
  g_autoptr (SkeinScenario) plan = NULL, after = NULL;
  g_autoptr (SkeinEvent) event = NULL;
  SkeinOperation *newcomer = skein_test_add_operation (additions, "b", 0, 0, 0, 900);

  skein_test_add_operation (scenario, "a", -600, 0, 900, 0);
  skein_test_equip (scenario, (SkeinBuffer){ .horizontal_m = 10, .vertical_m = 5, .time_s = 6 });
  plan = skein_test_plan (scenario);
  newcomer->depart_s = 49;
  newcomer->climb_mps = 15;
  event = skein_test_event_new (49, additions);
  after = skein_test_reroute (plan, event, SKEIN_STRATEGY_UAVREROUTE);
  skein_test_assert_clean (after);
}

static gboolean
is_recorded (const SkeinScenario *plan, const char *id)
{
  const GArray *changes = ((SkeinEventRecord *)plan->events->pdata[0])->changes;

  for (guint k = 0; k < changes->len; k++)
    if (g_str_equal (g_array_index (changes, SkeinChange, k).operation, id))
      return TRUE;
  return FALSE;
}

static void
test_records_just_what_changed (void)
{
  g_autoptr (SkeinEvent) event = close_middle ();

  for (guint32 seed = 1; seed <= 4; seed++)
    {
      g_autoptr (SkeinScenario) plan = plan_crowd (seed, 30, seed == 4);

      for (SkeinStrategy strategy = 0; strategy < SKEIN_N_STRATEGIES; strategy++)
        {
          g_autoptr (SkeinScenario) after = skein_test_reroute (plan, event, strategy);

          for (guint k = 0; k < plan->operations->len; k++)
            {
              const char *id = ((SkeinItem *)plan->operations->pdata[k])->id;

              g_assert_null (skein_test_get_flight (after, id)->rejected);
              g_assert_cmpint (is_recorded (after, id), !=,
                               skein_test_flies_alike (plan, after, id));
            }
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/harm/zone-before-aircraft", test_zone_before_aircraft);
  g_test_add_func ("/harm/never-into-a-building", test_never_into_a_building);
  g_test_add_func ("/harm/crowd-of-autopilots", test_crowd_of_autopilots);
  g_test_add_func ("/harm/records-just-what-changed", test_records_just_what_changed);
  g_test_add_func ("/harm/newcomer-keeps-clear-of-the-past", test_newcomer_keeps_clear_of_the_past);
  g_test_add_func ("/harm/head-on", test_head_on);
  g_test_add_func ("/harm/emergency-lasts", test_emergency_lasts);
  return g_test_run ();
}
