/* How long the main thread works on each edit of a scenario with 20,000 operations, before the
 * frame that shows it. It counts that thread's processor time, so other programs matter little. */

#include "app/editor/skein-edits.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

#include <time.h>

#define N_OPERATIONS 20000

static double
get_thread_ms (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

#define TIME(what, statement)                                                                      \
  G_STMT_START                                                                                     \
  {                                                                                                \
    double start_ms = (skein_ui_settle (), get_thread_ms ());                                      \
    statement;                                                                                     \
    g_print ("# %-24s %4.0f ms\n", what, get_thread_ms () - start_ms);                             \
  }                                                                                                \
  G_STMT_END

static void
enter (const char *field, const char *text)
{
  GtkEditable *entry = GTK_EDITABLE (skein_ui_lookup (field));

  gtk_editable_set_text (entry, text);
  g_signal_emit_by_name (gtk_editable_get_delegate (entry), "activate");
}

static SkeinScenario *
new_city (void)
{
  SkeinScenario *scenario = skein_test_scenario_new (5000);
  SkeinBatch batch = { N_OPERATIONS, scenario->ports, { 0, 43200 }, FALSE, 3000, 30, NULL, 1 };

  for (int k = 0; k < 20; k++)
    {
      g_autofree char *id = g_strdup_printf ("port-%d", k);

      skein_test_add_port (scenario, id, 3500 * cos (k), 3500 * sin (k), 8);
    }
  g_ptr_array_unref (skein_edit_add_batch (scenario, &batch, NULL));
  return scenario;
}

static void
bench_editing (void)
{
  GtkWidget *window = GTK_WIDGET (skein_ui_open_scenario (new_city ()));

  TIME ("select one",
        skein_workspace_select (skein_ui_workspace (), SKEIN_ITEM_OPERATION, "operation-15000"));
  TIME ("edit one", enter ("Speed", "20"));
  TIME ("undo", gtk_widget_activate_action (window, "win.undo", NULL));
  TIME ("sort by name", gtk_widget_activate_action (window, "win.list-sort", "i", 1));
  TIME ("edit one, sorted", enter ("Speed", "21"));
  TIME ("search", enter ("GtkSearchEntry", "operation port"));
  TIME ("select all", gtk_widget_activate_action (window, "win.select-all", NULL));
  TIME ("edit all", enter ("Speed", "22"));
  g_assert_cmpfloat (((SkeinOperation *)skein_ui_scenario ()->operations->pdata[0])->speed_mps, ==,
                     22);
  TIME ("delete all", gtk_widget_activate_action (window, "win.delete", NULL));
  g_assert_cmpuint (skein_ui_scenario ()->operations->len, ==, 0);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/bench/editing", bench_editing);
  return skein_ui_run ();
}
