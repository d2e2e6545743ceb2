/* The main window: a frame with named places that the features fill. See
 * docs/design/window.md.
 *
 * Signals: "settle", before each command runs, so that a half-typed field can be committed;
 * "point-changed", when another point of the selected item is being edited. */

#pragma once

#include "app/document/skein-workspace.h"
#include "app/map/skein-map.h"

#define SKEIN_TYPE_WINDOW (skein_window_get_type ())
G_DECLARE_FINAL_TYPE (SkeinWindow, skein_window, SKEIN, WINDOW, AdwApplicationWindow)

/* Each is a box that widgets are appended to. A widget hides itself while it has nothing to say. */
typedef enum
{
  SKEIN_SLOT_HEADER_START,
  SKEIN_SLOT_HEADER_END,
  SKEIN_SLOT_BANNER,        /* under the header bar */
  SKEIN_SLOT_BOTTOM,        /* under the map */
  SKEIN_SLOT_MAP_START,     /* floating at the map's top left, with the tools */
  SKEIN_SLOT_MAP_TOP,       /* top centre, with hints and progress */
  SKEIN_SLOT_MAP_END,       /* top right: legends */
  SKEIN_SLOT_MAP_FOOT,      /* bottom left, under the scale */
  SKEIN_SLOT_LIST,          /* the upper half of the sidebar's first page */
  SKEIN_SLOT_INSPECTOR_TOP, /* its lower half, above the selection's fields */
  SKEIN_SLOT_INSPECTOR,
  SKEIN_SLOT_WELCOME,
} SkeinSlot;

#define SKEIN_N_SLOTS 12

typedef enum
{
  SKEIN_MENU_NONE,
  SKEIN_MENU_OPEN, /* sections of the main menu: New, Open, Import */
  SKEIN_MENU_SAVE,
  SKEIN_MENU_EXPORT,
  SKEIN_MENU_EDIT, /* its Edit submenu */
  SKEIN_MENU_VIEW, /* its View submenu */
  SKEIN_MENU_APP,
  SKEIN_MENU_PLAN, /* on the Plan button */
} SkeinMenu;

#define SKEIN_N_MENUS 8

/* The action win.@name, with its menu item, its shortcut and its line in the shortcuts window. */
typedef struct
{
  const char *name;
  void (*run) (gpointer data);
  const char *label; /* marked with N_(); may have a mnemonic */
  SkeinMenu menu;
  const char *keys;    /* nullable; as in "<Control>s", alternatives apart by spaces */
  gboolean on_welcome; /* whether it works before there is a document */
} SkeinCommand;

SkeinWindow *skein_window_new (GtkApplication *application);
/* When the window closes, the workspace's jobs are cancelled and its handlers disconnected. */
SkeinWorkspace *skein_window_get_workspace (SkeinWindow *self);
SkeinMap *skein_window_get_map (SkeinWindow *self);
/* Frees @state with @free_state when the window is finalized, and finds it again by @name. */
void
skein_window_keep (SkeinWindow *self, const char *name, gpointer state, GDestroyNotify free_state);
gpointer skein_window_find (SkeinWindow *self, const char *name);

/* FALSE while the welcome page shows, which is until the workspace is first "replaced". */
gboolean skein_window_has_document (SkeinWindow *self);
void skein_window_set_heading (SkeinWindow *self, const char *title, const char *subtitle);

void skein_window_add (SkeinWindow *self, SkeinSlot slot, GtkWidget *widget);
/* Hide a page with adw_view_stack_page_set_visible(). The first two are "items" and "problems". */
AdwViewStackPage *skein_window_add_page (SkeinWindow *self,
                                         const char *name,
                                         const char *title,
                                         const char *icon,
                                         GtkWidget *widget);
void skein_window_show_page (SkeinWindow *self, const char *name);

/* @commands must be static. @group, translated, is their heading in the shortcuts window. A key
 * goes to the focused widget first, so plain letters are safe as shortcuts. */
void skein_window_add_commands (SkeinWindow *self,
                                const char *group,
                                const SkeinCommand *commands,
                                guint n_commands,
                                gpointer data);
void skein_window_enable (SkeinWindow *self, const char *command, gboolean enabled);
/* For items that are no plain command. */
GMenu *skein_window_get_menu (SkeinWindow *self, SkeinMenu menu);
void skein_window_show_shortcuts (SkeinWindow *self);

/* Commits @plan, which was made from @basis, unless the document has moved on since; then it tells
 * the user so. Returns whether it did. */
gboolean skein_window_commit_plan (SkeinWindow *self,
                                   const SkeinScenario *basis,
                                   const SkeinScenario *plan,
                                   const char *label);

/* All take plain text. A new toast replaces the one on show. */
void skein_window_toast (SkeinWindow *self, const char *text);
/* With a button that undoes the last step; the toast goes when the scenario next changes. */
void skein_window_toast_undo (SkeinWindow *self, const char *text);
void skein_window_show_error (SkeinWindow *self, const char *heading, const char *body);
