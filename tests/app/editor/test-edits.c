/* Edits, fields and the search for mistakes, without a window. */

#include "app/document/skein-finding.h"
#include "app/document/skein-workspace.h"
#include "app/editor/skein-drawing.h"
#include "app/editor/skein-edits.h"
#include "app/editor/skein-fields.h"
#include "app/editor/skein-item-summary.h"
#include "app/editor/skein-lint.h"
#include "app/editor/skein-points.h"
#include "app/editor/skein-type-edits.h"
#include "app/editor/skein-typing.h"
#include "app/settings/skein-settings.h"
#include "conflict/skein-check.h"
#include "formats/document/skein-document.h"
#include "pathfinding/skein-plan.h"
#include "support/skein-test-fleet.h"
#include "support/skein-test-support.h"

static SkeinScenario *
new_sample (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (2000);
  SkeinOperation *operation = skein_test_add_operation (scenario, "parcel", 0, 0, 900, 0);

  scenario->epoch = g_strdup ("2030-04-01T08:00:00+09:00");
  scenario->extra = g_strdup ("\"owner\":[1]");
  skein_test_add_port (scenario, "depot", -900, 0, 2);
  skein_test_add_box (scenario, "box", -200, 300, 200, 700);
  skein_test_set_service (operation, 0, -500, 30);
  operation->start.port = g_strdup ("depot");
  return scenario;
}

static SkeinLonLat
any_position (GRand *random)
{
  return skein_test_position (g_rand_double_range (random, -1900, 1900),
                              g_rand_double_range (random, -1900, 1900));
}

static void
add_anything (SkeinScenario *scenario, GRand *random)
{
  SkeinDrawingKind kind = g_rand_int_range (random, 0, SKEIN_DRAWING_BOX);
  SkeinLonLat all[] = { any_position (random), any_position (random), any_position (random) };
  g_autoptr (GArray) points = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof *all), all,
                                                   kind == SKEIN_DRAWING_CIRCLE ? 2 : 3);
  SkeinDrawing drawing = { kind, points,
                           scenario->ports->len > 0 ? ((SkeinItem *)scenario->ports->pdata[0])->id
                                                    : NULL };

  if (kind == SKEIN_DRAWING_POINT)
    skein_scenario_add (scenario, skein_drawing_to_port (&drawing, scenario));
  else if (kind == SKEIN_DRAWING_TRIP)
    skein_scenario_add (scenario, skein_drawing_to_operation (&drawing, scenario));
  else if (kind == SKEIN_DRAWING_TRACK)
    skein_scenario_add (scenario, skein_drawing_to_traffic (&drawing, scenario, 0));
  else
    skein_scenario_add (scenario, skein_drawing_to_zone (&drawing, scenario));
}

static void
reshape (SkeinScenario *scenario, SkeinItem *item, GRand *random)
{
  g_autoptr (GHashTable) ports = skein_scenario_map_ids (scenario, SKEIN_ITEM_PORT);
  guint n = skein_item_count_points (item),
        point = n > 0 ? g_rand_int_range (random, 0, (int)n) : 0;
  int choice = n > 0 ? g_rand_int_range (random, 0, 4) : 3;
  SkeinLonLat midpoint;

  if (choice == 0 && skein_item_get_midpoint (item, point, ports, &midpoint))
    skein_item_insert_point (item, point, midpoint);
  else if (choice == 1 && skein_item_can_remove_point (item, point))
    skein_item_remove_point (item, point);
  else if (choice == 2)
    skein_item_set_point (item, point, any_position (random), NULL);
  else
    skein_item_move (item, skein_test_position (0, 0), skein_test_position (50, -30));
}

/* NULL if the field refuses the text. */
static SkeinScenario *
type_anything (const SkeinScenario *scenario, const GPtrArray *items, GRand *random)
{
  static const char *const texts[] = { "",
                                       "0",
                                       "3",
                                       "45",
                                       "-20",
                                       "200",
                                       "99999999999",
                                       "08:10",
                                       "07:00 -1 d",
                                       "8:00-9:00, 10:00-",
                                       "never",
                                       "38.31 140.86",
                                       "depot",
                                       "parcel",
                                       "a\"b\\",
                                       "Sea level",
                                       "DJI FlyCart 30",
                                       "Well Clear",
                                       "Sphere",
                                       "2031-01-02 9:30",
                                       "140.8 38.2 140.9 38.4" };
  const SkeinField *fields = skein_fields_get (items->len > 0 ? ((SkeinItem *)items->pdata[0])->kind
                                                              : SKEIN_FIELDS_OF_SCENARIO),
                   *field;
  SkeinScenario *edited = NULL;
  int n = 0;

  while (fields[n].label != NULL)
    n++;
  field = &fields[g_rand_int_range (random, 0, n)];
  for (guint k = 0; edited == NULL && k < 10 && skein_field_applies (field, scenario, items, 0);
       k++)
    edited = skein_field_edit (field, scenario, items, 0,
                               texts[g_rand_int_range (random, 0, G_N_ELEMENTS (texts))], NULL);
  return edited;
}

static SkeinScenario *
edit_anyhow (const SkeinScenario *scenario, GRand *random)
{
  const GPtrArray *list = scenario->items[g_rand_int_range (random, 0, SKEIN_N_ITEM_KINDS)];
  g_autoptr (SkeinScenario) edited = skein_scenario_copy (scenario);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();
  g_autoptr (GPtrArray) copies = NULL;
  int choice = g_rand_int_range (random, 0, 12);

  for (guint k = 0; k < list->len; k++)
    if (g_rand_double (random) < 1.2 / list->len)
      g_ptr_array_add (items, list->pdata[k]);
  if (choice < 5)
    return type_anything (scenario, items, random);
  if (choice == 5)
    return skein_plan (scenario, &(SkeinSolverOptions){ .n_threads = 1 }, NULL, NULL, NULL);
  if (choice == 6)
    skein_edit_delete (edited, items);
  else if (choice == 7)
    copies = skein_edit_duplicate (edited, items, 50);
  else if (choice < 10)
    add_anything (edited, random);
  else
    {
      copies = skein_edit_detach (edited, items, FALSE);
      for (guint k = 0; k < copies->len; k++)
        reshape (edited, copies->pdata[k], random);
    }
  return g_steal_pointer (&edited);
}

static void
assert_is (SkeinWorkspace *workspace, GBytes *expected)
{
  g_autoptr (GBytes) bytes = skein_document_serialize (skein_workspace_get_scenario (workspace));

  g_assert_true (g_bytes_equal (bytes, expected));
}

/* Texts are compared, not snapshots, so an edit that reached into a shared item would show. */
static void
edit_and_undo (guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (SkeinWorkspace) workspace = skein_workspace_new ();
  g_autoptr (GPtrArray) history = g_ptr_array_new_with_free_func ((GDestroyNotify)g_bytes_unref);

  skein_workspace_replace (workspace, new_sample ());
  g_ptr_array_add (history, skein_document_serialize (skein_workspace_get_scenario (workspace)));
  while (history->len < 40)
    {
      SkeinScenario *edited = edit_anyhow (skein_workspace_get_scenario (workspace), random);
      g_autoptr (SkeinScenario) reread = NULL;
      g_autoptr (GError) error = NULL;

      if (edited == NULL)
        continue;
      skein_workspace_commit (workspace, edited, SKEIN_COMMIT_EDIT, "Edit");
      g_ptr_array_add (history, skein_document_serialize (edited));
      /* No edit may make a document that could be saved but not opened. */
      reread = skein_document_parse (history->pdata[history->len - 1], "edited", &error);
      g_assert_no_error (error);
      if (g_rand_int_range (random, 0, 8) > 0)
        continue;
      skein_workspace_undo (workspace);
      g_ptr_array_remove_index (history, history->len - 1);
    }
  for (guint k = history->len - 1; k > 0; k--)
    {
      skein_workspace_undo (workspace);
      assert_is (workspace, history->pdata[k - 1]);
    }
  g_assert_false (skein_workspace_is_modified (workspace));
  for (guint k = 1; k < history->len; k++)
    {
      skein_workspace_redo (workspace);
      assert_is (workspace, history->pdata[k]);
    }
}

static void
test_undo_restores (void)
{
  for (guint32 seed = 1; seed <= (g_test_thorough () ? 3000 : 100); seed++)
    edit_and_undo (seed);
}

static void
test_numbers (void)
{
  static const struct
  {
    const char *text;
    SkeinUnit unit;
    double value;
  } cases[] = {
    { "12,5", SKEIN_UNIT_LENGTH, 12.5 },   { "1.5 km", SKEIN_UNIT_LENGTH, 1500 },
    { "100ft", SKEIN_UNIT_LENGTH, 30.48 }, { "１２", SKEIN_UNIT_COUNT, 12 },
    { "25", SKEIN_UNIT_MINUTES, 1500 },    { "90 s", SKEIN_UNIT_MINUTES, 90 },
    { "1,500", SKEIN_UNIT_LENGTH, NAN },   { "5 min", SKEIN_UNIT_LENGTH, NAN },
    { "2.5", SKEIN_UNIT_COUNT, NAN },      { "-1", SKEIN_UNIT_NONE, NAN },
    { "nan", SKEIN_UNIT_NONE, NAN },       { "", SKEIN_UNIT_NONE, NAN },
  };

  double value;

  for (guint k = 0; k < G_N_ELEMENTS (cases); k++)
    {
      g_assert_cmpint (skein_typed_number (cases[k].text, cases[k].unit, 0, 1e4, &value, NULL), ==,
                       !isnan (cases[k].value));
      g_assert_true (isnan (cases[k].value) || fabs (value - cases[k].value) < 1e-9);
    }
  g_settings_set_boolean (skein_settings_get (), "use-feet", TRUE);
  g_assert_true (skein_typed_number ("400", SKEIN_UNIT_LENGTH, 0, 1e4, &value, NULL));
  g_assert_cmpfloat_with_epsilon (value, 121.92, 1e-9);
  g_settings_reset (skein_settings_get (), "use-feet");
}

static void
test_periods (void)
{
  g_autoptr (SkeinScenario) scenario = new_sample ();
  g_autoptr (GArray) spans = NULL;
  g_autofree char *text = NULL;

  g_assert_true (
      skein_typed_periods ("-7:30, 8:15 to 09:00:30; 22:00-06:00 +1 d", scenario, &spans, NULL));
  g_assert_cmpfloat (g_array_index (spans, SkeinSpan, 0).until, ==, -1800);
  g_assert_cmpfloat (g_array_index (spans, SkeinSpan, 2).until, ==, 22 * 3600);
  text = skein_type_out_periods (scenario, spans);
  g_assert_cmpstr (text, ==, "–07:30:00, 08:15:00–09:00:30, 22:00:00–06:00:00 +1 d");
  g_assert_true (skein_typed_periods (text, scenario, &spans, NULL));
  g_assert_false (skein_typed_periods ("22:00-06:00", scenario, &spans, NULL));
  g_assert_cmpuint (spans->len, ==, 3);
}

static void
test_ports_keep_their_operations (void)
{
  g_autoptr (SkeinScenario) scenario = new_sample ();
  g_autoptr (GPtrArray) copies = NULL;
  g_autoptr (GPtrArray) ports = g_ptr_array_new_with_free_func (skein_item_unref);

  g_ptr_array_add (ports, skein_item_ref (scenario->ports->pdata[0]));
  copies = skein_edit_detach (scenario, ports, FALSE);
  skein_edit_set_id (scenario, copies->pdata[0], "hub");
  g_assert_cmpstr (((SkeinOperation *)scenario->operations->pdata[0])->start.port, ==, "hub");
  skein_edit_delete (scenario, copies);
  g_assert_null (((SkeinOperation *)scenario->operations->pdata[0])->start.port);
  g_assert_cmpfloat_with_epsilon (
      skein_test_metres (((SkeinOperation *)scenario->operations->pdata[0])->start.position).x,
      -900, 0.1);
}

static void
assert_only_finding (const SkeinScenario *scenario,
                     const char *id,
                     gboolean is_error,
                     const char *words)
{
  g_autoptr (GPtrArray) findings = skein_lint (scenario, NULL);

  g_assert_cmpuint (findings->len, ==, id != NULL);
  if (id == NULL)
    return;
  g_assert_cmpstr (((SkeinFinding *)findings->pdata[0])->id, ==, id);
  g_assert_cmpint (((SkeinFinding *)findings->pdata[0])->is_error, ==, is_error);
  g_assert_nonnull (strstr (((SkeinFinding *)findings->pdata[0])->detail, words));
}

static void
test_lint (void)
{
  g_autoptr (SkeinScenario) scenario = new_sample ();
  SkeinOperation *operation = scenario->operations->pdata[0];
  SkeinZone *zone = scenario->zones->pdata[0];

  assert_only_finding (scenario, NULL, FALSE, NULL);
  operation->service.position = skein_test_position (0, 500);
  assert_only_finding (scenario, "parcel", TRUE, "service point");
  skein_zone_add_window (zone, 100, 200);
  assert_only_finding (scenario, "parcel", FALSE, "must wait");
  zone->floor = (SkeinLevel){ SKEIN_LEVEL_AGL, 100 };
  assert_only_finding (scenario, NULL, FALSE, NULL);
  operation->endurance_s = 120;
  assert_only_finding (scenario, "parcel", TRUE, "endurance");
  operation->endurance_s = INFINITY;
  skein_port_lay_out_pads (scenario->ports->pdata[0], 4, 15);
  assert_only_finding (scenario, "depot", FALSE, "15 m apart");
  operation->radius_m = 5;
  skein_item_set_point (&zone->item, 0, skein_test_position (600, 500), NULL);
  assert_only_finding (scenario, "box", FALSE, "crosses itself");
}

static void
test_lint_knows_permits_and_roofs (void)
{
  g_autoptr (SkeinScenario) scenario = new_sample ();
  SkeinOperation *operation = scenario->operations->pdata[0];
  SkeinPort *depot = scenario->ports->pdata[0];
  SkeinZone *house =
      skein_test_add_circle (scenario, "house", -900, skein_test_metres (depot->position).y, 60);

  house->ceiling = (SkeinLevel){ SKEIN_LEVEL_AGL, 15 };
  assert_only_finding (scenario, "depot", TRUE, "too near the zone “house”");
  skein_operation_set_permit (operation, "house", TRUE);
  assert_only_finding (scenario, NULL, FALSE, NULL);
  skein_operation_set_permit (operation, "house", FALSE);
  depot->height_m = 15;
  skein_operation_insert_stop (operation, 0, skein_stop_via (depot->position));
  assert_only_finding (scenario, NULL, FALSE, NULL);
  skein_operation_insert_stop (operation, 0, skein_stop_via (skein_test_position (0, 500)));
  assert_only_finding (scenario, "parcel", TRUE, "One of its stops");
  operation->ceiling_m = 20;
  depot->height_m = 0;
  house->ignored = TRUE;
  assert_only_finding (scenario, "parcel", TRUE, "none of the airspace’s heights");
}

static double
hill_m (double x_m, double y_m)
{
  return skein_max (900 - hypot (x_m, y_m), 200);
}

static void
test_lint_finds_the_underground (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1500);

  skein_test_set_terrain (scenario, 50, hill_m);
  skein_test_add_circle (scenario, "summit", 0, 0, 100)->ceiling =
      (SkeinLevel){ SKEIN_LEVEL_AMSL, 150 };
  assert_only_finding (scenario, "summit", FALSE, "under the ground");
  g_ptr_array_set_size (scenario->zones, 0);
  skein_test_add_traffic (scenario, "helicopter", 50, (SkeinPoint){ -1200, 0, 275, 0 },
                          (SkeinPoint){ 1200, 0, 275, 60 });
  assert_only_finding (scenario, "helicopter", FALSE, "under the ground");
}

static void
test_batch_is_flyable (void)
{
  g_autoptr (SkeinScenario) scenario = new_sample ();
  SkeinBatch batch = { 60, scenario->ports, { 0, 3600 }, FALSE, 2500, 20, NULL, 1 };
  g_autoptr (GPtrArray) added = skein_edit_add_batch (scenario, &batch, NULL);
  g_autoptr (SkeinScenario) plan =
      skein_plan (scenario, &(SkeinSolverOptions){ 0 }, NULL, NULL, NULL);

  g_assert_cmpuint (added->len, ==, 60);
  g_assert_cmpfloat (((SkeinOperation *)added->pdata[59])->depart_s, ==, 3540);
  assert_only_finding (scenario, NULL, FALSE, NULL);
  g_assert_cmpuint (skein_scenario_count_rejected (plan), ==, 0);
  skein_test_add_circle (scenario, "everywhere", 0, 0, 9000);
  g_assert_null (skein_edit_add_batch (scenario, &batch, NULL));
}

static void
test_summary_names_references (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  SkeinZone *zone = skein_test_add_circle (scenario, "zone", 0, 0, 100);
  g_autofree char *summary = NULL;

  zone->floor = (SkeinLevel){ SKEIN_LEVEL_AGL, 120 };
  zone->ceiling = (SkeinLevel){ SKEIN_LEVEL_AMSL, 900 };
  summary = skein_item_dup_summary (scenario, &zone->item);
  g_assert_cmpstr (summary, ==, "Always · 120 m AGL to 900 m AMSL");
}

static void
test_deleting_breaks_a_rota (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_ferried_plan_new (),
                            after = skein_scenario_copy (plan);
  g_autoptr (GPtrArray) items = g_ptr_array_new ();
  g_autoptr (SkeinVerdict) verdict = NULL;

  g_ptr_array_add (items, skein_scenario_find (plan, SKEIN_ITEM_OPERATION, "a", NULL));
  skein_edit_delete (after, items);
  verdict = skein_check (after, NULL, NULL);
  g_assert_cmpuint (verdict->faults->len, >, 0);
  g_assert_cmpint (skein_edit_get_kind_of_deletion (after, items), ==, SKEIN_COMMIT_RESHAPE);

  g_ptr_array_set_size (after->drones, 0);
  g_assert_cmpint (skein_edit_get_kind_of_deletion (after, items), ==, SKEIN_COMMIT_KEEP);
}

/* A new id leaves the plan current, and the linter looks at it as it was before its events. */
static void
test_renaming_a_type_after_an_event (void)
{
  g_autoptr (SkeinScenario) plan = skein_test_ferried_plan_new (), after = NULL, earlier = NULL;
  g_autoptr (SkeinEvent) event = skein_event_new (30);
  SkeinAircraft *type = skein_aircraft_copy (plan->aircraft->pdata[0]);
  g_autoptr (GPtrArray) findings = NULL;

  g_ptr_array_add (event->emergencies, g_strdup ("a"));
  after = skein_dispatch_reroute (plan, event, &(SkeinRerouteOptions){ 0 }, NULL, NULL, NULL);
  g_assert_cmpuint (((SkeinEventRecord *)after->events->pdata[0])->dropped_ferries->len, ==, 1);
  g_free (type->id);
  type->id = g_strdup ("renamed");
  skein_edit_replace_type (after, 0, type);

  earlier = skein_reroute_rewind (after, 0);
  findings = skein_lint (earlier, NULL);
  g_assert_cmpuint (findings->len, ==, 0);
}

/* The next zone that is drawn may get the deleted one's id. */
static void
test_permit_goes_with_its_zone (void)
{
  g_autoptr (SkeinScenario) scenario = skein_test_scenario_new (1000);
  SkeinOperation *operation = skein_test_add_operation (scenario, "a", -500, 0, 500, 0);
  g_autoptr (GPtrArray) doomed = g_ptr_array_new ();

  g_ptr_array_add (doomed, skein_test_add_circle (scenario, "zone-1", 0, 0, 100));
  skein_operation_set_permit (operation, "zone-1", TRUE);
  skein_operation_set_permit (operation, "CTR", TRUE);
  skein_edit_delete (scenario, doomed);
  operation = scenario->operations->pdata[0];
  g_assert_cmpstrv (operation->permits, ((const char *[]){ "CTR", NULL }));
}

int
main (int argc, char **argv)
{
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edits/undo-restores", test_undo_restores);
  g_test_add_func ("/edits/numbers", test_numbers);
  g_test_add_func ("/edits/periods", test_periods);
  g_test_add_func ("/edits/ports-keep-their-operations", test_ports_keep_their_operations);
  g_test_add_func ("/edits/lint", test_lint);
  g_test_add_func ("/edits/lint-knows-permits-and-roofs", test_lint_knows_permits_and_roofs);
  g_test_add_func ("/edits/lint-finds-the-underground", test_lint_finds_the_underground);
  g_test_add_func ("/edits/batch-is-flyable", test_batch_is_flyable);
  g_test_add_func ("/edits/summary-names-references", test_summary_names_references);
  g_test_add_func ("/edits/deleting-breaks-a-rota", test_deleting_breaks_a_rota);
  g_test_add_func ("/edits/renaming-a-type-after-an-event", test_renaming_a_type_after_an_event);
  g_test_add_func ("/edits/permit-goes-with-its-zone", test_permit_goes_with_its_zone);
  return g_test_run ();
}
