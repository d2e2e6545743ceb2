/* Shorthands for the action group that a part of the window keeps. */

#include "app/widgets/skein-actions.h"

GSimpleActionGroup *
skein_actions_new (const GActionEntry *entries, guint n_entries, gpointer owner)
{
  GSimpleActionGroup *actions = g_simple_action_group_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (actions), entries, (int)n_entries, owner);
  return actions;
}

void
skein_actions_enable (GSimpleActionGroup *actions, const char *name, gboolean enabled)
{
  g_return_if_fail (G_IS_SIMPLE_ACTION_GROUP (actions));
  g_return_if_fail (name != NULL);

  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (actions), name);

  g_return_if_fail (action != NULL);

  g_simple_action_set_enabled (G_SIMPLE_ACTION (action), enabled);
}

void
skein_menu_append_text (GMenu *menu, const char *text, const char *action, const char *target)
{
  g_return_if_fail (G_IS_MENU (menu));
  g_return_if_fail (text != NULL);
  g_return_if_fail (action != NULL);

  g_autoptr (GString) label = g_string_new (text);
  g_autoptr (GMenuItem) item = NULL;

  g_string_replace (label, "_", "__", 0);
  item = g_menu_item_new (label->str, NULL);
  g_menu_item_set_action_and_target (item, action, "s", target);
  g_menu_append_item (menu, item);
}
