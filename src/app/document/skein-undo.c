/* Undo and Redo. */

#include "config.h"

#include "app/skein-features.h"
#include "app/widgets/skein-widgets.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SkeinWindow *window;
  SkeinWorkspace *workspace;
  GtkWidget *undo, *redo;
} History;

static void
update (History *history)
{
  const char *undo = skein_workspace_get_undo_label (history->workspace);
  const char *redo = skein_workspace_get_redo_label (history->workspace);
  g_autofree char *undo_tip = undo != NULL ? g_strdup_printf (_ ("Undo “%s”"), undo) : NULL;
  g_autofree char *redo_tip = redo != NULL ? g_strdup_printf (_ ("Redo “%s”"), redo) : NULL;

  skein_window_enable (history->window, "undo", undo != NULL);
  skein_window_enable (history->window, "redo", redo != NULL);
  gtk_widget_set_tooltip_text (history->undo, undo != NULL ? undo_tip : _ ("Undo"));
  gtk_widget_set_tooltip_text (history->redo, redo != NULL ? redo_tip : _ ("Redo"));
}

static void
run_undo (gpointer history)
{
  skein_workspace_undo (((History *)history)->workspace);
}

static void
run_redo (gpointer history)
{
  skein_workspace_redo (((History *)history)->workspace);
}

void
skein_undo_attach (SkeinWindow *window)
{
  static const SkeinCommand commands[] = {
    { "undo", run_undo, N_ ("_Undo"), SKEIN_MENU_EDIT, "<Control>z" },
    { "redo", run_redo, N_ ("_Redo"), SKEIN_MENU_EDIT, "<Control><Shift>z <Control>y" },
  };
  History *history = g_new (History, 1);

  *history = (History){ window, skein_window_get_workspace (window),
                        skein_icon_button_new ("edit-undo-symbolic", _ ("Undo"), "win.undo"),
                        skein_icon_button_new ("edit-redo-symbolic", _ ("Redo"), "win.redo") };
  skein_window_keep (window, "history", history, g_free);
  skein_window_add_commands (window, _ ("Editing"), commands, G_N_ELEMENTS (commands), history);
  skein_window_add (window, SKEIN_SLOT_HEADER_START, history->undo);
  skein_window_add (window, SKEIN_SLOT_HEADER_START, history->redo);
  g_signal_connect_swapped (history->workspace, "changed", G_CALLBACK (update), history);
  update (history);
}
