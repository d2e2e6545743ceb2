/* What the code and the .ui files call by name must exist: icons, actions and shortcuts. A wrong
 * name compiles, and shows only as a broken image or a dead button. */

#include "skein-ui-test.h"

/* Adds what the first group of @pattern matches, in the file at @path or in all under it. */
static void
collect (GHashTable *found, const char *path, const char *pattern)
{
  g_autoptr (GDir) listing = g_dir_open (path, 0, NULL);
  g_autoptr (GRegex) regex = NULL;
  g_autoptr (GMatchInfo) match = NULL;
  g_autofree char *text = NULL;
  const char *name;

  if (listing != NULL)
    {
      while ((name = g_dir_read_name (listing)) != NULL)
        {
          g_autofree char *child = g_build_filename (path, name, NULL);

          collect (found, child, pattern);
        }
      return;
    }
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  regex = g_regex_new (pattern, G_REGEX_MULTILINE, 0, NULL);
  for (g_regex_match (regex, text, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL))
    g_hash_table_add (found, g_match_info_fetch (match, 1));
}

/* The same as a new set, for @paths in the source tree, which are apart by spaces. */
static GHashTable *
find_all (const char *paths, const char *pattern)
{
  GHashTable *found = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_auto (GStrv) each = g_strsplit (paths, " ", -1);

  for (guint k = 0; each[k] != NULL; k++)
    collect (found, g_test_get_filename (G_TEST_DIST, each[k], NULL), pattern);
  g_assert_cmpuint (g_hash_table_size (found), >, 10);
  return found;
}

static gboolean
icon_exists (const char *name, GHashTable *from_theme)
{
  g_autofree char *path = g_strdup_printf ("/org/skein/Skein/icons/scalable/actions/%s.svg", name);

  return g_resources_get_info (path, 0, NULL, NULL, NULL)
         || g_hash_table_contains (from_theme, name);
}

static void
test_icons (void)
{
  g_autoptr (GHashTable) from_theme = find_all ("tests/app/adwaita-icons.txt", "^([a-z].*)$");
  g_autoptr (GHashTable) named = find_all ("src/app ui", "([\\w-]+-symbolic)\\b");
  g_autoptr (GList) names = NULL;

  collect (named, g_test_get_filename (G_TEST_DIST, "ui", NULL), "icon-name\">([^<]+)<");
  names = g_hash_table_get_keys (named);
  g_assert_false (icon_exists ("emblem-ok-symbolic", from_theme));
  for (const GList *link = names; link != NULL; link = link->next)
    if (!icon_exists (link->data, from_theme))
      g_test_fail_printf ("The icon %s is neither bundled nor in adwaita-icons.txt",
                          (char *)link->data);
}

static void
test_actions_exist (void)
{
  g_autoptr (GHashTable) named = find_all ("src/app ui", "\\bwin\\.([a-z][a-z-]*)");
  g_autoptr (GList) names = g_hash_table_get_keys (named);

  skein_ui_open (NULL);
  for (const GList *link = names; link != NULL; link = link->next)
    if (!g_action_group_has_action (skein_ui_actions (), link->data))
      g_test_fail_printf ("There is no action win.%s", (char *)link->data);
  skein_ui_close ();
}

/* Other programs can call them by these names, so none may go. */
static void
test_actions_stay (void)
{
  static const char *const names[] = { "about",
                                       "add-many",
                                       "add-point",
                                       "auto-plan",
                                       "before-after",
                                       "check-alone",
                                       "clear-plan",
                                       "close",
                                       "compare-solvers",
                                       "compare-strategies",
                                       "current-plan",
                                       "cut-hole",
                                       "delete",
                                       "discard-event",
                                       "duplicate",
                                       "edit-fields",
                                       "escape",
                                       "event-area",
                                       "event-circle",
                                       "event-emergency",
                                       "event-helicopter",
                                       "event-landing-site",
                                       "event-operation",
                                       "export",
                                       "export-json",
                                       "focus-map",
                                       "go-to",
                                       "import",
                                       "improve",
                                       "list-kind",
                                       "list-sort",
                                       "load-event",
                                       "load-terrain",
                                       "new",
                                       "next-event",
                                       "next-point",
                                       "open",
                                       "open-example",
                                       "open-recent",
                                       "open-terrain",
                                       "plan",
                                       "play",
                                       "preferences",
                                       "previous-event",
                                       "previous-point",
                                       "redo",
                                       "reload",
                                       "remove-point",
                                       "remove-terrain",
                                       "reroute",
                                       "save",
                                       "save-as",
                                       "save-template",
                                       "search",
                                       "select-all",
                                       "shortcuts",
                                       "show-problems",
                                       "show-terrain",
                                       "step-back",
                                       "step-forward",
                                       "take-back-event",
                                       "toggle-sidebar",
                                       "tool-bounds",
                                       "tool-circle",
                                       "tool-operation",
                                       "tool-polygon",
                                       "tool-port",
                                       "tool-select",
                                       "tool-traffic",
                                       "undo",
                                       "what-if",
                                       "whole-plan",
                                       "zoom-fit",
                                       "zoom-in",
                                       "zoom-out" };
  skein_ui_open (NULL);
  for (guint k = 0; k < G_N_ELEMENTS (names); k++)
    if (!g_action_group_has_action (skein_ui_actions (), names[k]))
      g_test_fail_printf ("There is no action win.%s", names[k]);
  g_assert_true (g_action_group_get_action_enabled (skein_ui_actions (), "import"));
  g_assert_false (g_action_group_get_action_enabled (skein_ui_actions (), "save"));
  skein_ui_activate ("new");
  g_assert_true (g_action_group_get_action_enabled (skein_ui_actions (), "save"));
  g_assert_false (g_action_group_get_action_enabled (skein_ui_actions (), "undo"));
  skein_ui_close ();
}

/* A key is written in up to three places: where it is bound, in its menu item, and in the list. */
static void
test_shortcuts_agree (void)
{
  g_autoptr (GHashTable) bound = find_all ("ui/skein-shortcuts.ui", "(?:\"trigger\">|\\|)([^|<]+)");
  g_autoptr (GHashTable) first_keys = find_all ("ui/skein-shortcuts.ui", "\"trigger\">([^|<]+)");
  g_autoptr (GHashTable) listed =
      find_all ("ui/skein-shortcuts-dialog.ui", "\"accelerator\">([^<]+)");
  g_autoptr (GHashTable) in_menus = find_all ("ui", "\"accel\">([^<]+)");
  g_autoptr (GList) menu_keys = g_hash_table_get_keys (in_menus);
  g_autoptr (GHashTable) actions = find_all ("ui/skein-shortcuts.ui", "(win\\.[a-z-]+)");
  guint n_listed = 0;
  g_autoptr (GList) keys = g_hash_table_get_keys (first_keys);

  for (const GList *link = menu_keys; link != NULL; link = link->next)
    if (!g_hash_table_contains (bound, link->data))
      g_test_fail_printf ("A menu shows %s, which is bound to nothing", (char *)link->data);
  for (const GList *link = keys; link != NULL; link = link->next)
    if (g_hash_table_contains (listed, link->data))
      n_listed++;
  g_assert_cmpuint (n_listed, ==, g_hash_table_size (actions));
}

int
main (int argc, char **argv)
{
  skein_ui_init (&argc, &argv);
  g_test_add_func ("/resources/icons", test_icons);
  g_test_add_func ("/resources/actions-exist", test_actions_exist);
  g_test_add_func ("/resources/actions-stay", test_actions_stay);
  g_test_add_func ("/resources/shortcuts-agree", test_shortcuts_agree);
  return skein_ui_run ();
}
