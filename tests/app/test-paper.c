/* The manual, the printed briefing, and the ruler. */

#include "app/exchange/skein-printout.h"
#include "app/help/skein-markdown.h"
#include "formats/export/skein-export.h"
#include "skein-ui-test.h"
#include "support/skein-test-support.h"

static gboolean
is_near (const char *address)
{
  return g_str_has_prefix (address, "near");
}

static void
test_markdown (void)
{
  g_autoptr (GArray) blocks = skein_markdown_parse (
      "## A & B\n\nOne `<*x*>`, **two**\n[*near*](near.md#a) and [far](far.md).\n\n1. First\n   line\n2. Second\n\n| K | V |\n| --- | --- |\n| `a\\|b` | |\n\n```\n a < b\n```\n",
      is_near);
  const SkeinMarkdownBlock *block = (const SkeinMarkdownBlock *)blocks->data;

  g_assert_cmpuint (blocks->len, ==, 6);
  g_assert_cmpstr (block[0].name, ==, "a--b");
  g_assert_cmpstr (
      block[1].markup, ==,
      "One <tt>&lt;*x*&gt;</tt>, <b>two</b> <a href=\"near.md#a\"><i>near</i></a> and far.");
  g_assert_cmpstr (block[2].markup, ==, "First line");
  g_assert_cmpstr (block[3].name, ==, "2.");
  g_assert_cmpstrv (block[4].rows->pdata[1], ((const char *[]){ "<tt>a|b</tt>", "", NULL }));
  g_assert_cmpstr (block[5].markup, ==, " a &lt; b");
}

/* Warnings are fatal, so this also finds bad markup and pictures that are not bundled. */
static void
turn_every_page (GtkListBox *contents)
{
  g_autoptr (GDir) folder =
      g_dir_open (g_test_get_filename (G_TEST_DIST, "docs", "using", NULL), 0, NULL);
  GtkListBoxRow *row;
  const char *name;

  for (int k = 0; (row = gtk_list_box_get_row_at_index (contents, k)) != NULL; k++)
    gtk_list_box_select_row (contents, row);
  while ((name = g_dir_read_name (folder)) != NULL)
    {
      g_autofree char *path = g_strconcat ("/org/skein/Skein/manual/using/", name, NULL);

      if (!g_resources_get_info (path, 0, NULL, NULL, NULL))
        g_test_fail_printf ("%s is not in the window's manual", name);
    }
}

static void
test_manual (void)
{
  GtkWidget *contents, *label;
  gboolean handled;

  skein_ui_open (NULL);
  skein_ui_keys ("F1");
  contents = gtk_widget_get_ancestor (skein_ui_find ("Getting started"), GTK_TYPE_LIST_BOX);
  skein_ui_assert_named ();
  skein_ui_type ("helicopter Backspace");
  SKEIN_UI_WAIT (skein_ui_lookup ("Installing") == NULL);
  label = skein_ui_find ("Tools");
  skein_ui_screenshot ("manual");
  g_signal_emit_by_name (label, "activate-link", "reviewing.md#what-if", &handled);
  skein_ui_find ("The timeline");
  skein_ui_screenshot ("manual-link");
  turn_every_page (GTK_LIST_BOX (contents));
  skein_ui_keys ("Escape");
  skein_ui_find ("Try the Example");
  skein_ui_close ();
}

static int
print_to_file (const SkeinScenario *scenario, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SkeinExport) export = skein_export_prepare (
      scenario, &(SkeinExportOptions){ .format = SKEIN_EXPORT_REPORT }, NULL, NULL);
  g_autoptr (GtkPrintOperation) operation =
      skein_printout_new (skein_export_get_bytes (export), "Test", &error);
  int n_pages;

  g_assert_no_error (error);
  g_object_set (operation, "export-filename", path, "allow-async", FALSE, NULL);
  gtk_print_operation_run (operation, GTK_PRINT_OPERATION_ACTION_EXPORT, NULL, &error);
  g_assert_no_error (error);
  g_object_get (operation, "n-pages", &n_pages, NULL);
  return n_pages;
}

static void
test_print (void)
{
  const char *folder = g_getenv ("SKEIN_SCREENSHOTS");
  g_autofree char *path =
      g_build_filename (folder != NULL ? folder : skein_ui_path ("."), "briefing.pdf", NULL);

  skein_ui_open (NULL);
  skein_ui_click ("Try the Example");
  skein_ui_fill ("Name", "<svg> & <br> </body>");
  skein_ui_plan ();
  /* The map fills most of the first page, and 64 flights more than another. */
  g_assert_cmpint (print_to_file (skein_ui_scenario (), path), >=, 3);
  skein_ui_keys ("ctrl+p");
  skein_ui_find ("Page Setup");
  skein_ui_screenshot ("print");
  skein_ui_click ("Cancel");
  skein_ui_find ("No Conflicts");
  skein_ui_close ();
}

static void
test_ruler (void)
{
  const SkeinScenario *before;
  SkeinView view;

  skein_ui_open_crossing ();
  before = skein_ui_scenario ();
  view = skein_map_get_view (skein_ui_map ());
  skein_ui_keys ("r");
  skein_ui_click_map (skein_test_position (-1000, -800));
  skein_ui_click_map (skein_test_position (1000, -800));
  skein_ui_click_map (skein_test_position (1000, 700));
  skein_ui_move (GTK_WIDGET (skein_ui_map ()),
                 skein_view_project (&view, skein_test_position (300, 1000)));
  skein_ui_screenshot ("ruler");
  skein_ui_keys ("Return");
  skein_ui_find ("The line is 3.5 km long");
  g_assert_true (skein_ui_scenario () == before);
  skein_ui_close ();
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/paper/markdown", test_markdown);
  g_test_add_func ("/paper/manual", test_manual);
  g_test_add_func ("/paper/print", test_print);
  g_test_add_func ("/paper/ruler", test_ruler);
  return skein_ui_run ();
}
