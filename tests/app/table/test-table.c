/* The table of operations and the clipboard, as a user meets them in the window. */

#include "skein-ui-test.h"

#include "support/skein-test-support.h"

static const SkeinOperation *
get_operation (guint index)
{
  g_assert_cmpuint (index, <, skein_ui_scenario ()->operations->len);
  return skein_ui_scenario ()->operations->pdata[index];
}

static void
open_two (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (1000);

  skein_test_add_port (scenario, "depot", 0, 0, 1);
  skein_test_add_port (scenario, "clinic", 500, 0, 1);
  skein_test_add_operation (scenario, "late", 0, 0, 500, 300)->depart_s = 600;
  skein_test_add_operation (scenario, "early", 0, 0, 500, -300)->start.port = g_strdup ("depot");
  skein_ui_open_scenario (scenario);
}

static void
test_editing (void)
{
  open_two ();
  skein_ui_keys ("ctrl+t");
  skein_ui_find ("2 operations");
  skein_ui_click ("Departs");
  skein_ui_keys ("Tab");
  skein_ui_click_at (skein_ui_find ("Select rows to edit them*"), (SkeinVec2){ 40, 62 });
  SKEIN_UI_WAIT (skein_workspace_get_selected (skein_ui_workspace ()) == &get_operation (1)->item);

  skein_ui_type ("noon");
  skein_ui_keys ("Return");
  skein_ui_find ("Enter a time such as*");
  skein_ui_screenshot ("table-refusal");
  skein_ui_keys ("Escape ctrl+a");
  skein_ui_type ("+30 min");
  skein_ui_keys ("Return");
  SKEIN_UI_WAIT (get_operation (0)->depart_s == 2400 && get_operation (1)->depart_s == 1800);

  skein_ui_click ("Repeat");
  skein_ui_find ("Add Repeats");
  skein_ui_screenshot ("table-repeat");
  skein_ui_click ("Add Repeats");
  skein_ui_find ("8 operations");
  skein_ui_keys ("ctrl+z");
  skein_ui_find ("2 operations");

  gdk_clipboard_set_text (
      gdk_display_get_clipboard (gdk_display_get_default ()),
      "Name\tFrom\tTo\tStops\nBlood\tdepot\tclinic\t38.301 140.851; 38.302 140.852 30\n");
  skein_ui_keys ("ctrl+v");
  skein_ui_find ("3 operations");
  g_assert_cmpuint (get_operation (2)->stops->len, ==, 2);
  skein_ui_assert_named ();
  skein_ui_screenshot ("table");
  skein_ui_close ();
}

static void
test_copy_to_another_window (void)
{
  open_two ();
  skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "early");
  skein_ui_keys ("ctrl+c");
  SKEIN_UI_WAIT (gdk_clipboard_is_local (gdk_display_get_clipboard (gdk_display_get_default ())));
  skein_ui_close ();

  skein_ui_open_scenario (skein_test_scenario_new (1000));
  skein_ui_keys ("ctrl+v");
  skein_ui_find ("2 items pasted");
  g_assert_cmpstr (get_operation (0)->start.port, ==, "depot");
  g_assert_cmpuint (skein_ui_scenario ()->ports->len, ==, 1);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/table/editing", test_editing);
  g_test_add_func ("/table/copy-to-another-window", test_copy_to_another_window);
  return skein_ui_run ();
}
