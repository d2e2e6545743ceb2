/* Drives the real window as a person does. The app runs in the test's own process, offline, on an
 * X server of its own, with scratch folders and fatal warnings; xdotool moves the pointer and
 * presses the keys. Whatever waits, fails the test if it waits in vain. */

#pragma once

#include "app/skein-window.h"

#include <libsoup/soup.h>

/* In place of g_test_init(). Afterwards, return skein_ui_run() from main(). */
void skein_ui_init (int *argc, char ***argv);
int skein_ui_run (void);

/* Opens a window with default settings, on the welcome page or else on the file at @path. */
SkeinWindow *skein_ui_open (const char *path);
/* The same, on @scenario, whose reference it takes. */
SkeinWindow *skein_ui_open_scenario (SkeinScenario *scenario);
/* Starts the built program on this display, and gives its window the keyboard once that is called
 * @title. A sanitizer's report shows in how the process ends. NULL ends the arguments. */
GSubprocess *skein_ui_spawn (const char *title, const char *first, ...) G_GNUC_NULL_TERMINATED;
/* Destroys the window and its dialogs, without asking. Fails if the window is not freed. */
void skein_ui_close (void);
/* The object that has @id in ui/skein-window.ui, if the window binds it. */
gpointer skein_ui_part (const char *id);
SkeinWorkspace *skein_ui_workspace (void);
SkeinMap *skein_ui_map (void);
const SkeinScenario *skein_ui_scenario (void);
double skein_ui_playhead_s (void);
GActionGroup *skein_ui_actions (void);
/* Activates win.@action, which must be enabled, and settles. */
void skein_ui_activate (const char *action);
/* Makes the window as small as it has to work at: 1024 × 600. */
void skein_ui_shrink (void);
/* Opens three operations. Alone, "east" and "north" meet over the centre; "aside" is far off. */
void skein_ui_open_crossing (void);
/* The flight of the operation @id, which must have one. */
const SkeinFlight *skein_ui_flight (const char *id);
/* Imports a file called @name that holds @text, and adds all of it. */
void skein_ui_import (const char *name, const char *text);
/* Presses Plan, and waits for a plan with no conflicts. */
void skein_ui_plan (void);
/* A safe plan with so much waiting for pads that improving it takes long. */
SkeinScenario *skein_ui_new_crowded_plan (void);
/* A path in the test's scratch folder, which lives until the end. */
const char *skein_ui_path (const char *name);
/* Starts a web server on loopback, in the main loop, until the end. Returns its address. */
char *skein_ui_serve (SoupServerCallback serve);

/* Runs the main loop until @condition holds. */
#define SKEIN_UI_WAIT(condition)                                                                   \
  for (gint64 since_us = g_get_monotonic_time (); !(condition);)                                   \
  skein_ui_keep_waiting (since_us, #condition, G_STRLOC)
void skein_ui_keep_waiting (gint64 since_us, const char *what, const char *where);
/* Runs the main loop until no job runs and every layer is drawn. */
void skein_ui_settle (void);

/* A widget on show in any window whose label, tooltip, placeholder or widget name is @text, the
 * mnemonic's underscore aside. A trailing * matches any ending. NULL if there is none. */
GtkWidget *skein_ui_lookup (const char *text);
/* The same, but waits for it. */
GtkWidget *skein_ui_find (const char *text);
/* The text of the label that is found by @name. */
const char *skein_ui_read_label (const char *name);

/* Finds the widget, scrolls it into view and clicks its centre. */
void skein_ui_click (const char *text);
/* @at is in @widget's coordinates. */
void skein_ui_move (GtkWidget *widget, SkeinVec2 at);
void skein_ui_click_at (GtkWidget *widget, SkeinVec2 at);
void skein_ui_drag (GtkWidget *widget, SkeinVec2 from, SkeinVec2 to);
void skein_ui_click_map (SkeinLonLat position);
void skein_ui_double_click_map (SkeinLonLat position);
void skein_ui_drag_map (SkeinLonLat from, SkeinLonLat to);
/* Keys as xdotool names them, apart by spaces: "ctrl+s Return". They go to the newest window. */
void skein_ui_keys (const char *keys);
void skein_ui_type (const char *text);
/* Clicks the field called @name, replaces its text and presses Enter. */
void skein_ui_fill (const char *name, const char *text);
/* Drops the files at @paths, which end with NULL, as a file manager would. */
void skein_ui_drop (const char *const *paths);
/* Answers the file chooser that is opening, and agrees to replace a file. With a @path that ends
 * in a slash, it chooses @n_files, all that the folder has. */
void skein_ui_answer_chooser (const char *path, guint n_files);
/* The same for one file, and then settles. */
void skein_ui_choose_file (const char *path);
/* Any other xdotool command; NULL ends the arguments. */
void skein_ui_xdotool (const char *first, ...) G_GNUC_NULL_TERMINATED;

/* The colour of the map at @pixel, as ARGB. */
guint32 skein_ui_get_pixel (SkeinVec2 pixel);
/* Fails if a control on show has no accessible name. */
void skein_ui_assert_named (void);
/* If SKEIN_SCREENSHOTS names a folder, saves the newest window there as @name.png. */
void skein_ui_screenshot (const char *name);
