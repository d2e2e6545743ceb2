/* From one table of commands to actions, menus, shortcuts and the shortcuts window. */

#include "config.h"

#include "app/skein-window-private.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  const SkeinCommand *command;
  const char *group; /* interned */
  gpointer data;
  gboolean enabled;
} Entry;

static void
add_section (GMenu *menu, GMenu *section)
{
  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
}

void
skein_window_init_commands (SkeinWindow *self)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) submenus = g_menu_new ();

  self->commands = g_ptr_array_new_with_free_func (g_free);
  self->shortcuts = GTK_SHORTCUT_CONTROLLER (gtk_shortcut_controller_new ());
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (self->shortcuts));
  for (guint k = 0; k < SKEIN_N_MENUS; k++)
    self->menus[k] = g_menu_new ();
  add_section (menu, self->menus[SKEIN_MENU_OPEN]);
  add_section (menu, self->menus[SKEIN_MENU_SAVE]);
  add_section (menu, self->menus[SKEIN_MENU_EXPORT]);
  g_menu_append_submenu (submenus, _ ("E_dit"), G_MENU_MODEL (self->menus[SKEIN_MENU_EDIT]));
  g_menu_append_submenu (submenus, _ ("_View"), G_MENU_MODEL (self->menus[SKEIN_MENU_VIEW]));
  add_section (menu, submenus);
  add_section (menu, self->menus[SKEIN_MENU_APP]);
  gtk_menu_button_set_menu_model (self->menu_button, G_MENU_MODEL (menu));
}

static void
update_entry (const Entry *entry)
{
  GAction *action = g_action_map_lookup_action (G_ACTION_MAP (entry->window), entry->command->name);

  if (action != NULL)
    g_simple_action_set_enabled (
        G_SIMPLE_ACTION (action),
        entry->enabled && (entry->command->on_welcome || entry->window->has_document));
}

void
skein_window_update_commands (SkeinWindow *self)
{
  for (guint k = 0; k < self->commands->len; k++)
    update_entry (self->commands->pdata[k]);
}

void
skein_window_enable (SkeinWindow *self, const char *command, gboolean enabled)
{
  for (guint k = 0; k < self->commands->len; k++)
    {
      Entry *entry = self->commands->pdata[k];

      if (!g_str_equal (entry->command->name, command))
        continue;
      entry->enabled = enabled;
      update_entry (entry);
    }
}

static void
on_activate (Entry *entry)
{
  g_signal_emit_by_name (entry->window, "settle");
  /* The field that was committed may have taken away what the command needs. */
  if (entry->enabled)
    entry->command->run (entry->data);
}

/* A text field lets some of its own keys go on to the window, such as Ctrl+A while it is empty. */
static gboolean
run_unless_typing (GtkWidget *window, GVariant *arguments, gpointer action)
{
  return !GTK_IS_EDITABLE (gtk_root_get_focus (GTK_ROOT (window)))
         && gtk_shortcut_action_activate (action, 0, window, NULL);
}

static GtkShortcut *
new_shortcut (const char *keys, const char *action_name)
{
  GtkShortcutTrigger *trigger = gtk_shortcut_trigger_parse_string (keys);
  GtkShortcutAction *action = gtk_named_action_new (action_name);
  guint key = gtk_keyval_trigger_get_keyval (GTK_KEYVAL_TRIGGER (trigger));
  gboolean is_plain =
      (gtk_keyval_trigger_get_modifiers (GTK_KEYVAL_TRIGGER (trigger)) & ~GDK_SHIFT_MASK) == 0;

  if (is_plain ? key != GDK_KEY_Escape && (key < GDK_KEY_F1 || key > GDK_KEY_F12)
               : key == GDK_KEY_a)
    action = gtk_callback_action_new (run_unless_typing, action, g_object_unref);
  return gtk_shortcut_new (trigger, action);
}

/* Function keys are taken on their way down, or the panes would keep F6 and F8 to themselves. */
static void
add_shortcut (SkeinWindow *self, const char *keys, const char *action_name)
{
  GtkEventController *early;

  if (keys[0] != 'F' || !g_ascii_isdigit (keys[1]))
    {
      gtk_shortcut_controller_add_shortcut (self->shortcuts, new_shortcut (keys, action_name));
      return;
    }
  early = gtk_shortcut_controller_new ();
  gtk_event_controller_set_propagation_phase (early, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (early),
                                        new_shortcut (keys, action_name));
  gtk_widget_add_controller (GTK_WIDGET (self), early);
}

static void
offer (SkeinWindow *self, const SkeinCommand *command)
{
  g_autofree char *action = g_strconcat ("win.", command->name, NULL);
  g_autoptr (GMenuItem) item = g_menu_item_new (_ (command->label), action);
  g_auto (GStrv) keys = g_strsplit (command->keys != NULL ? command->keys : "", " ", -1);

  for (guint k = 0; keys[k] != NULL; k++)
    add_shortcut (self, keys[k], action);
  if (keys[0] != NULL)
    g_menu_item_set_attribute (item, "accel", "s", keys[0]);
  g_menu_append_item (self->menus[command->menu], item);
}

void
skein_window_add_commands (SkeinWindow *self,
                           const char *group,
                           const SkeinCommand *commands,
                           guint n_commands,
                           gpointer data)
{
  for (guint k = 0; k < n_commands; k++)
    {
      g_autoptr (GSimpleAction) action = g_simple_action_new (commands[k].name, NULL);
      Entry *entry = g_new (Entry, 1);

      *entry = (Entry){ self, &commands[k], g_intern_string (group), data, TRUE };
      g_ptr_array_add (self->commands, entry);
      g_signal_connect_swapped (action, "activate", G_CALLBACK (on_activate), entry);
      g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
      update_entry (entry);
      offer (self, &commands[k]);
    }
}

GMenu *
skein_window_get_menu (SkeinWindow *self, SkeinMenu menu)
{
  return self->menus[menu];
}

static void
append_markup (GString *xml, const char *format, const char *first, const char *second)
{
  g_autofree char *markup = g_markup_printf_escaped (format, first, second);

  g_string_append (xml, markup);
}

static void
describe_keys (GString *xml, const char *title, const char *keys)
{
  append_markup (xml,
                 "<child><object class='GtkShortcutsShortcut'><property name='title'>%s</property>"
                 "<property name='accelerator'>%s</property></object></child>",
                 title, keys);
}

static void
begin_group (GString *xml, const char *title)
{
  append_markup (xml, "<child><object class='%s'><property name='title'>%s</property>",
                 "GtkShortcutsGroup", title);
}

/* These are no commands: the map handles them while it has the focus. */
static void
describe_map_keys (GString *xml)
{
  begin_group (xml, _ ("While the Map Has the Focus"));
  describe_keys (xml, _ ("Move the Map"), "Left Right");
  describe_keys (xml, _ ("Move It Finely"), "<Shift>Right");
  describe_keys (xml, _ ("Move the Selection"), "<Control>Right");
  describe_keys (xml, _ ("Click at the Crosshair"), "space");
  describe_keys (xml, _ ("Finish Drawing"), "Return");
  describe_keys (xml, _ ("Take Back a Point"), "BackSpace");
  g_string_append (xml, "</object></child>");
}

static void
describe_group (SkeinWindow *self, GString *xml, const char *group)
{
  begin_group (xml, group);
  for (guint k = 0; k < self->commands->len; k++)
    {
      const Entry *entry = self->commands->pdata[k];
      g_autoptr (GString) title = g_string_new (_ (entry->command->label));
      g_autofree char *keys = NULL;

      if (entry->group != group || entry->command->keys == NULL)
        continue;
      g_string_replace (title, "_", "", 0);
      g_string_replace (title, "…", "", 0);
      keys = g_strndup (entry->command->keys, strcspn (entry->command->keys, " "));
      describe_keys (xml, title->str, keys);
    }
  g_string_append (xml, "</object></child>");
}

/* Before GTK 4.14, a shortcuts window can be filled by GtkBuilder only. */
void
skein_window_show_shortcuts (SkeinWindow *self)
{
  g_autoptr (GString) xml = g_string_new (
      "<interface><object class='GtkShortcutsWindow' id='window'><property name='modal'>1</property>"
      "<child><object class='GtkShortcutsSection'><property name='max-height'>10</property>");
  g_autoptr (GHashTable) groups = g_hash_table_new (NULL, NULL);
  g_autoptr (GtkBuilder) builder = NULL;
  GtkWindow *window;

  for (guint k = 0; k < self->commands->len; k++)
    {
      const Entry *entry = self->commands->pdata[k];

      if (entry->command->keys != NULL && g_hash_table_add (groups, (gpointer)entry->group))
        describe_group (self, xml, entry->group);
    }
  describe_map_keys (xml);
  g_string_append (xml, "</object></child></object></interface>");
  builder = gtk_builder_new_from_string (xml->str, -1);
  window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));
  gtk_window_set_transient_for (window, GTK_WINDOW (self));
  gtk_window_set_destroy_with_parent (window, TRUE);
  gtk_window_present (window);
}
